//! Chains of groups that are large enough for short labels and moved base points, against plain searches.

use std::collections::BTreeSet;

use super::chain_of;
use crate::chain::{Alphabet, Draft, Word};
use crate::context::{Budget, Context};
use crate::kind::tests::each_seed;
use crate::recognize::Witnesses;
use crate::subgroup::Points;
use crate::{Factored, Group, Perm};

#[test]
fn a_chain_has_the_order_of_its_group_and_labels_that_fix_the_points_above() {
    let orders =
        [("AGL(2,17)", 22_639_104), ("PSL(2,251)", 7_906_500), ("Dihedral(5040)", 10_080), ("GL(3,7)", 33_784_128)];
    each_seed(6, |seed, _| {
        for (name, order) in orders {
            let chain = chain_of(name, &mut Context::seeded(seed));
            assert_eq!(*chain.order(), Factored::of(order), "{name}");
            for (level, tree) in chain.trees().enumerate() {
                assert!(tree.root() == chain.base()[level] && tree.depth() as f64 <= 2.0 * chain.order().log2());
                for &letter in tree.letters() {
                    assert_eq!(chain.images(&[letter], &chain.base()[..level]), chain.base()[..level], "{name}");
                }
            }
            assert!(
                Group::named(name)?
                    .generators()?
                    .iter()
                    .all(|perm| { chain.factor(perm, &Context::seeded(0)).is_ok_and(|word| word.is_some()) })
            );
        }
        Ok(())
    });
}

#[test]
fn suborbits_are_the_orbits_of_the_deeper_group_on_few_points_and_on_many() {
    each_seed(4, |seed, _| {
        let mut cx = Context::seeded(seed);
        for name in ["Direct(M24,C300)", "Direct(A6,C100)", "Wreath(S4,S9)", "AGL(3,3)", "Direct(GL(2,5),PSL(2,251))"] {
            let chain = chain_of(name, &mut cx);
            for (outer, below) in (0..chain.base().len()).flat_map(|outer| [(outer, 1), (outer, 2)]) {
                let (found, tables) =
                    (chain.suborbits(outer, outer + below, &mut cx)?, chain.generator_tables(outer + below));
                assert_eq!(found.points().len(), chain.tree(outer).orbit().len());
                for &point in chain.tree(outer).orbit() {
                    let plain: BTreeSet<u32> =
                        Points::orbit(chain.degree(), &[point], &tables, &cx)?.list().iter().copied().collect();
                    assert!(
                        plain.iter().eq(found.class(found.class_of(point))),
                        "{name}, level {outer}, point {point}"
                    );
                }
            }
        }
        Ok(())
    });
}

#[test]
fn a_short_orbit_beside_a_long_one_does_not_multiply_the_probes() {
    let group = Group::named("Direct(PSL(2,10007),A12)").unwrap();
    for seed in 0..3 {
        let mut cx = Context::seeded(seed);
        let mut draft = Draft::of(group.degree(), group.generators().unwrap(), &mut cx).unwrap();
        let chain = draft.prove_unless(&|_| false, &mut Budget::new(1e-9), &Witnesses::default(), &mut cx).unwrap();
        assert_eq!(chain.unwrap().order(), &group.factored_order().unwrap());
        assert!(draft.probes.len() < 100, "{} probes", draft.probes.len());
    }
}

#[test]
fn an_involution_shares_its_table_with_its_inverse() {
    let mut alphabet = Alphabet::new(3);
    let perms = [Perm::from_images(vec![1, 0, 2]).unwrap(), Perm::from_images(vec![1, 2, 0]).unwrap()];
    alphabet.add_generators(&perms, 0, &mut Context::seeded(0)).unwrap();
    assert_eq!([0, 1, 2, 3].map(|letter| alphabet.is_repeat(letter)), [false, true, false, false]);
}

#[test]
fn a_word_with_long_runs_has_the_product_of_its_letters() {
    let mut cx = Context::seeded(3);
    let chain = chain_of("M24", &mut cx);
    for runs in (0..60).map(|trial| 1 + trial % 5) {
        let mut run = || vec![cx.below(2 * chain.recipes().len()) as u32; 1 + cx.below(20)];
        let word = (0..runs).fold(Word::default(), |word, _| word.then(&run()));
        assert_eq!(chain.product(&word, &cx), Ok(chain.evaluate(&word)));
    }
}

/// Under test, a degree of 2^14 counts as huge. The given generators reach the powers of a determinant slowly.
#[test]
fn a_chain_of_huge_degree_has_few_labels_and_trees_within_the_bound() {
    each_seed(3, |seed, _| {
        for name in ["AGL(2,131)", "PSL(2,20011)"] {
            let (group, mut cx) = (Group::named(name)?, Context::seeded(seed));
            let draft = Draft::of(group.degree(), group.generators()?, &mut cx)?;
            let chain = draft.finish(&group.factored_order()?, &mut cx)?;
            assert!(chain.recipes().len() <= 12, "{name}: {}", chain.recipes().len());
            assert!(chain.trees().all(|tree| tree.depth() as f64 <= 2.0 * chain.order().log2()), "{name}");
        }
        Ok(())
    });
}

#[test]
fn p_elements_are_those_whose_order_has_no_other_prime() {
    each_seed(4, |seed, _| {
        let mut cx = Context::seeded(seed);
        for name in ["Cyclic(64)", "Dihedral(81)", "Wreath(S4,S3)", "AGL(2,5)"] {
            let chain = chain_of(name, &mut cx);
            for prime in [2, 3, 5, 7, 101].repeat(8) {
                let word = chain.random(&mut cx);
                let order = Group::new(vec![chain.evaluate(&word)]).factored_order()?;
                let expected = order.primes().all(|other| other == prime);
                assert_eq!(chain.is_p_element(word, prime, &cx)?, expected, "{name}, {prime}");
            }
        }
        Ok(())
    });
}

/// Each generator moves the first base point, so that only probes can show what happens on the short orbit.
#[test]
fn probes_on_a_short_orbit_find_its_constituent() {
    let missed = std::cell::Cell::new(0);
    each_seed(6, |seed, _| {
        let (mut cx, short) = (Context::seeded(seed), Group::named("Wreath(S4,S5)")?);
        let beside = |perm: &Perm| Perm::side_by_side(&[Perm::rotation(10_007, 1), perm.with_degree(20)]);
        let generators = short.generators()?.iter().map(beside).collect::<crate::Result<Vec<_>>>()?;
        let (mut draft, order) = (Draft::of(10_027, &generators, &mut cx)?, short.factored_order()?);
        draft.settle(&mut cx)?;
        missed.set(missed.get() + usize::from(!order.divides(&draft.size())));
        draft.probe_short_orbits(&mut cx)?;
        draft.settle(&mut cx)?;
        assert_eq!(draft.size(), &order * &Factored::of(10_007));
        Ok(())
    });
    assert!(missed.get() >= 3, "{missed:?}");
}

/// Each generator acts on one factor, so that the shortest words of a level often lie in a later one.
#[test]
fn the_base_of_a_direct_product_uses_up_its_first_orbit_first() {
    let in_order = std::cell::Cell::new(0);
    each_seed(20, |seed, _| {
        let (mut cx, group) = (Context::seeded(seed), Group::named("Direct(AGL(3,5),PGL(2,127),GL(3,5))")?);
        let chain =
            Draft::of(group.degree(), group.generators()?, &mut cx)?.finish(&group.factored_order()?, &mut cx)?;
        in_order.update(|count| count + usize::from(matches!(chain.levels_of_first_orbit(&mut cx), Ok(Some(_)))));
        Ok(())
    });
    assert!(in_order.get() >= 16, "{in_order:?}");
}
