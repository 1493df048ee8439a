//! Groups of special shapes, for which the building of a kind has a way of its own.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::layers::{CHARACTERISTIC, same};
use super::{CHAIN, LAYERS, each_seed, groups, held};
use crate::chain::Draft;
use crate::context::{Budget, Context};
use crate::kind::builder::Builder;
use crate::layers::Sketch;
use crate::perm::Element;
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

/// A false order, as an incomplete chain would give, must not end the growth of the layers.
#[test]
fn a_chain_that_goes_on_gives_layers_their_order() {
    const BLOCKS: [&str; 5] = ["AGL(1,13)", "AGL(2,3)", "Dihedral(11)", "GL(2,3)", "AGammaL(1,8)"];
    each_seed(20, |seed, rng| {
        let whole = Group::named(&format!("Wreath({},S{})", BLOCKS.choose(rng).unwrap(), rng.random_range(4..8)))?;
        let words: Vec<Perm> = (0..3).map(|_| groups::word(whole.generators().unwrap(), rng)).collect();
        let (degree, cx, budget) = (whole.degree(), &mut Context::seeded(seed), &mut Budget::new(1e-9));
        let (order, elements) = (held(degree, &words, CHAIN, seed).factored_order()?, Element::all_of(&words));
        for (lookups, expected) in [(1e12, Some(order.clone())), (1.0, None)] {
            let mut builder = Builder::new(Draft::of(degree, &words, cx)?, 1);
            if builder.complete(budget, cx)?.is_none() {
                assert_eq!(builder.order_within(order.log2(), lookups, budget, cx)?, expected);
            }
        }
        for claimed in [order.clone(), Factored::of(1), &order * &Factored::of(2)] {
            assert_eq!(Sketch::new(degree, &elements, cx)?.complete(Some(&claimed), budget, cx)?.order(), order);
        }
        Ok(())
    });
}

#[test]
fn an_order_that_is_proved_in_layers_is_that_of_the_chain() {
    const BLOCKS: [&str; 5] = ["C7", "C11", "Dihedral(7)", "PSL(2,7)", "PGL(2,5)"];
    let taken = std::cell::Cell::new(0);
    each_seed(20, |seed, rng| {
        let top = ["S10", "C11", "M11", "Dihedral(10)"].choose(rng).unwrap();
        let whole = Group::named(&format!("Wreath({},{top})", BLOCKS.choose(rng).unwrap()))?;
        let words = (0..2).map(|_| whole.random_element(rng)).collect::<Result<Vec<Perm>>>()?;
        let (degree, cx) = (whole.degree(), &mut Context::seeded(seed));
        let mut draft = Draft::of(degree, &words, cx)?;
        // The tower may lack its last levels.
        draft.grow_until(|tower| seed % 2 == 0 && tower.base().len() > 10, cx)?;
        if let Some(body) = Builder::new(draft, CHAIN).proved_in_layers(&words, cx)? {
            assert_eq!(*body.order(), held(degree, &words, CHAIN, 0).factored_order()?);
            taken.update(|count| count + 1);
        }
        Ok(())
    });
    assert!(taken.get() >= 8, "{taken:?}");
}

/// The unit vectors of these groups have short orbits, so that the rest acts on few vectors.
#[test]
fn affine_groups_with_small_stabilizers_answer_as_in_a_chain() {
    const PIECES: [&str; 4] = ["Dihedral(13)", "ProductWreath(Dihedral(5),C2)", "ProductWreath(S3,C3)", "AGL(2,3)"];
    each_seed(12, |seed, rng| {
        let whole = Group::named(&format!("Wreath({},S3)", PIECES.choose(rng).unwrap()))?;
        let words: Vec<Perm> = (0..2).map(|_| groups::word(whole.generators().unwrap(), rng)).collect();
        let [layers, chain] = [LAYERS, CHAIN].map(|long_base| held(whole.degree(), &words, long_base, seed));
        same("Fitting", &layers.fitting_subgroup()?, &chain.fitting_subgroup()?)?;
        same("socle", &layers.socle()?, &chain.socle()?)?;
        for element in [chain.random_element(rng)?, whole.random_element(rng)?, crate::Perm::from_cycles(&[[0, 1]])?] {
            assert_eq!(layers.contains(&element)?, chain.contains(&element)?);
        }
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
