//! Groups of special shapes, for which the building of a kind has a way of its own.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::layers::{CHARACTERISTIC, same};
use super::{CHAIN, LAYERS, each_seed, groups, held};
use crate::{Factored, Group, Options, Perm, Result};

/// Large primes take powers of labels, and several primes share their letters.
#[test]
fn groups_with_many_large_primes_answer_as_in_a_chain() {
    const PIECES: [&str; 7] = ["C11", "C26", "C51", "Dihedral(19)", "AGL(1,11)", "AGL(1,13)", "Wreath(C11,S3)"];
    each_seed(20, |seed, rng| {
        let names: Vec<&str> = (0..rng.random_range(2..5)).map(|_| *PIECES.choose(rng).unwrap()).collect();
        let whole = Group::named(&format!("Direct({})", names.join(",")))?;
        let words: Vec<Perm> =
            (0..rng.random_range(1..4)).map(|_| groups::word(whole.generators().unwrap(), rng)).collect();
        let [layers, chain] = [LAYERS, CHAIN].map(|long_base| held(whole.degree(), &words, long_base, seed));
        for (what, call) in CHARACTERISTIC {
            let (found, expected) = (call(&layers)?, call(&chain)?);
            assert_eq!(found.len(), expected.len(), "{what}");
            found.iter().zip(&expected).try_for_each(|(found, expected)| same(what, found, expected))?;
        }
        let member = chain.random_element(rng)?;
        assert_eq!(layers.straight_line_program(&member)?.evaluate_perms(&words)?, member);
        Ok(())
    });
}

#[test]
fn equal_factors_are_built_once_and_stay_apart() -> Result<()> {
    let copies = |count| Group::named(&format!("Direct({})", vec!["S4"; count].join(",")));
    let [few, many] = [copies(40)?, copies(400)?].map(|group| group.with_options(Options::new().seed(1)));
    assert_eq!(many.factored_order()?, Factored::of(24).pow(400));
    few.order()?;
    assert!(many.statistics().sifts <= 2 * few.statistics().sifts);
    assert_eq!(many.pointwise_stabilizer(&[0])?.factored_order()?, &Factored::of(24).pow(399) * &Factored::of(6));
    Ok(())
}

/// A transposition and a cycle of the letters mix the subsets slowly.
#[test]
fn subsets_are_recognized_behind_slow_generators() {
    each_seed(8, |seed, _| {
        let named = Group::named("Subsets(S70,3)")?;
        let mut generators = named.generators()?.to_vec();
        if seed % 2 == 1 {
            // Each generator now moves most points, and only their quotient is slow.
            generators.sort_by_key(|perm| perm.order());
            generators[0] = &generators[1] * &generators[0];
        }
        let group = Group::with_degree(named.degree(), generators)?.with_options(Options::new().seed(seed));
        assert_eq!(group.factored_order()?, Factored::factorial(70));
        assert!(group.statistics().peak_bytes < 400 * group.degree() as u64, "{:?}", group.statistics());
        Ok(())
    });
}
