//! Statistical tests of the error bound and of random elements. `SMALLBASE_TEST_SCALE` multiplies the trials.

mod traps;

use std::collections::HashMap;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::{Certainty, Group, Operation, Perm};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::options;

fn scaled(count: u64) -> u64 {
    count * std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn at_error(group: &Group, error: f64, seed: u64) -> Group {
    group.clone().with_options(options(seed).error_bound(error).unwrap())
}

#[test]
fn no_trap_refutes_the_promised_bound() {
    let mut unproved = 0;
    for (name, group) in traps::all() {
        for (error, operation) in [(0.25, Operation::Radical), (0.1, Operation::Center), (0.01, Operation::Order)] {
            let rate = at_error(&group, error, 1).error_rate(operation, scaled(60)).unwrap();
            assert!(!rate.is_refuted(), "{name}: {rate:?}");
            unproved += rate.trials - rate.proved;
        }
    }
    assert!(unproved > scaled(600), "the random test must be what is measured, but ran {unproved} times");
}

#[test]
fn cheap_proofs_replace_the_random_test_at_the_default_bound_except_where_it_is_measured() {
    for name in ["M24", "Direct(M24,GL(3,7))", "AGL(3,5)", "Sp(6,2)", "Wreath(PSL(2,7),S4)"] {
        let named = Group::named(name).unwrap();
        let [loose, default, strict] =
            [1e-8, 1e-9, 1e-30].map(|error| at_error(&Group::named(name).unwrap(), error, 1));
        assert!(default.certainty().unwrap().is_certain() && strict.certainty().unwrap().is_certain(), "{name}");
        assert!(!loose.certainty().unwrap().is_certain(), "{name}");
        assert_eq!(default.order().unwrap(), loose.order().unwrap(), "{name}");
        assert!(at_error(&named, 1e-9, 1).error_rate(Operation::Order, 8).unwrap().proved < 4, "{name}");
    }
}

#[test]
fn a_generator_that_is_wrong_on_two_points_is_seen() {
    for name in ["PSL(2,1009)", "AGL(2,31)", "GL(2,31)", "Subsets(S45,2)", "Dihedral(1001)"] {
        let mut generators = Group::named(name).unwrap().generators().unwrap().to_vec();
        generators[0] = &generators[0] * &Perm::from_cycles(&[[5, 501]]).unwrap();
        for seed in 0..scaled(3) {
            let group = at_error(&Group::new(generators.clone()), 1e-9, seed);
            assert_eq!(
                group.composition_series().unwrap().last().unwrap().name(),
                format!("A{}", group.degree()),
                "{name}"
            );
        }
    }
}

#[test]
fn a_remembered_chain_is_tested_again_at_a_tighter_bound() {
    let loose = at_error(&Group::named("Direct(M24,GL(3,7))").unwrap(), 0.25, 1);
    let center = loose.center().unwrap();
    assert_eq!(center.certainty().unwrap(), Certainty::MonteCarlo(0.125));
    let sifts = loose.statistics().sifts;
    assert!(at_error(&center, 1e-30, 2).certainty().unwrap().error_bound() <= 1e-30);
    assert!(loose.statistics().sifts > sifts + 400);
    loose.verify().unwrap();
    assert!(center.certainty().unwrap().is_certain());
}

#[test]
fn results_that_rest_on_many_chains_stay_within_the_bound() {
    let copy = |seed| at_error(&Group::named("Direct(M24,GL(3,7))").unwrap(), 1e-3, seed).derived_subgroup().unwrap();
    let meet = (1..6).fold(copy(0), |meet, seed| meet.intersection(&copy(seed)).unwrap());
    let bound = meet.certainty().unwrap().error_bound();
    assert!(bound > 0.0 && bound <= 1e-3, "{bound}");
}

/// The chance of a chi-square statistic at least as large, if the samples were uniform on `cells` values.
fn p_value<K: std::hash::Hash + Eq>(cells: u64, samples: impl Iterator<Item = K>) -> f64 {
    let mut counts = HashMap::new();
    samples.for_each(|key| *counts.entry(key).or_insert(0.0) += 1.0);
    assert!(counts.len() as u64 <= cells);
    let total: f64 = counts.values().sum();
    let statistic = counts.values().map(|count| count * count).sum::<f64>() * cells as f64 / total - total;
    ChiSquared::new(cells as f64 - 1.0).unwrap().sf(statistic)
}

#[test]
fn random_elements_are_uniform() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let named = |name| at_error(&Group::named(name).unwrap(), 1e-9, 1);
    let small = ["S5", "Dihedral(210)", "Wreath(C2,C5)", "Regular(GL(2,3))"].map(named);
    for group in small.into_iter().chain([named("AGL(2,11)").fitting_subgroup().unwrap()]) {
        let order = u64::try_from(group.order().unwrap()).unwrap();
        let samples = (0..scaled(20 * order)).map(|_| group.random_element(rng).unwrap());
        assert!(p_value(order, samples) > 1e-4, "{group:?}");
    }
    for group in ["A33", "S33", "M24"].map(named) {
        let pairs = (group.degree() * (group.degree() - 1)) as u64;
        let samples = (0..scaled(10 * pairs)).map(|_| group.random_element(rng).unwrap());
        assert!(p_value(pairs, samples.map(|g| (g.image(0), g.image(1)))) > 1e-4, "{group:?}");
    }
}

#[test]
fn the_chi_square_test_rejects_a_short_random_walk() {
    let (rng, group) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), Group::named("S5").unwrap());
    let generators = group.generators().unwrap();
    let mut step = || rand::seq::IndexedRandom::choose(generators, rng).unwrap();
    let walks = (0..2400).map(|_| (0..12).fold(Perm::identity(), |walk, _| &walk * step()));
    assert!(p_value(120, walks) < 1e-4);
}

#[test]
fn a_giant_whose_generators_almost_agree_is_recognized() {
    let cycle = |first: u32| Perm::from_cycles(&[(first..1000).collect::<Vec<_>>()]).unwrap();
    for seed in 0..4 {
        let group = at_error(&Group::new([cycle(0), cycle(1)]), 1e-9, seed);
        assert_eq!(group.transitivity().unwrap(), 1000);
        assert!(group.statistics().tree_depths.is_empty(), "a chain was built for seed {seed}");
    }
}

#[test]
fn a_group_holds_its_generators_at_the_loosest_bound() {
    let mut generators = Group::named("PSL(2,211)").unwrap().generators().unwrap().to_vec();
    generators.push(&generators[0] * &Perm::from_cycles(&[[500, 501]]).unwrap());
    for seed in 0..scaled(40) {
        let group = at_error(&Group::new(generators.clone()), 0.99, seed);
        assert!(generators.iter().all(|generator| group.contains(generator).unwrap()), "{seed}");
    }
}
