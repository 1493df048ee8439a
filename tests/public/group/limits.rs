//! Bad arguments, false orders, limits, cancellation and progress.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rand::seq::{IndexedRandom, SliceRandom};
use smallbase::{BigUint, Certainty, Error, Group, MAX_DEGREE, Options, Perm, Result};

use super::options;
use super::support::calls::{BINARY, NUMERIC, UNARY};
use super::support::samples::all_samples;
use super::support::scene::{Known, Scene, check_groups};
use super::support::{Outcome, check, cycle, named, parsed, primes_of, random};

/// The errors of all calls in the tables, each on a group that has done no work yet.
fn errors(fresh: impl Fn() -> Group) -> Vec<(&'static str, Option<Error>)> {
    let unary = UNARY.iter().map(|call| (call.0, call.1(&fresh()).err()));
    let numeric = NUMERIC.iter().map(|call| (call.0, call.1(&fresh()).err()));
    unary.chain(numeric).chain(BINARY.iter().map(|call| (call.0, call.1(&fresh(), &fresh()).err()))).collect()
}

#[test]
fn bad_arguments_are_refused() {
    let group = named("S4");
    let invalid: [(&str, Result<()>); 14] = [
        ("a generator beyond the degree", Group::with_degree(3, [cycle(&[0, 3])]).map(drop)),
        ("a base point beyond the degree", group.stabilizer_chain(&[4]).map(drop)),
        ("a repeated base point", group.stabilizer_chain(&[1, 1]).map(drop)),
        ("a fixed point beyond the degree", group.pointwise_stabilizer(&[0, u32::MAX]).map(drop)),
        ("suborbits beyond the degree", group.suborbits(4).map(drop)),
        ("an image beyond the degree", group.element_mapping(&[(0, 4)]).map(drop)),
        ("a set beyond the degree", group.set_stabilizer_core(&[4]).map(drop)),
        ("repeated points", group.action_on_points(&[0, 1, 2, 3, 3]).map(drop)),
        ("points beyond the degree", group.action_on_points(&[0, 1, 2, 3, 4]).map(drop)),
        ("an empty block", group.action_on_blocks(&[&[0, 1, 2, 3][..], &[]]).map(drop)),
        ("overlapping blocks", group.action_on_blocks(&[[0, 1, 2, 3], [0, 1, 2, 3]]).map(drop)),
        ("too few images", group.homomorphism(&[]).map(drop)),
        ("a predicate without the identity", group.subgroup_by_predicate(24, |x| x.sign() < 0).map(drop)),
        ("a predicate of no subgroup", group.subgroup_by_predicate(24, |x| x.order() < 3u32.into()).map(drop)),
    ];
    for (what, result) in invalid {
        assert!(matches!(&result, Err(error @ Error::InvalidArgument(_)) if !error.is_limit()), "{what}: {result:?}");
    }
    for bound in [0.0, 1.0, -0.5, 1e-101, f64::NAN, f64::INFINITY] {
        assert!(matches!(options(1).error_bound(bound), Err(Error::InvalidArgument(_))), "{bound}");
    }
    for (group, number) in [&group, &named("S40")].into_iter().flat_map(|g| [0, 1, 4, 561, u64::MAX].map(|n| (g, n))) {
        let errors = [
            group.p_core(number).err(),
            group.p_core_quotient(number).err(),
            group.is_p_group(number).err(),
            group.elementary_residual(number).err(),
        ];
        assert!(errors.iter().all(|error| *error == Some(Error::NotPrime(number))), "{errors:?}");
    }
    assert!(matches!(Group::with_degree(MAX_DEGREE + 1, []), Err(Error::TooLarge(_))));
    assert!(matches!(named("S20").action_on_cosets(&parsed("(1,2)")), Err(Error::TooLarge(_))));
}

#[test]
fn a_false_order_is_refused_with_the_true_one() {
    check_groups(100, |_, g, rng| {
        let order = g.set.order();
        let parts = primes_of(order).into_iter().map(|prime| order / prime);
        for stated in parts.chain([0, 1, order + 1, 2 * order, order * order]).filter(|&stated| stated != order) {
            let error = UNARY.choose(rng).unwrap().1(&g.group.clone().with_order(stated)).err();
            let Some(Error::WrongOrder { stated: told, found, .. }) = error else { panic!("{stated}: {error:?}") };
            assert_eq!((told, found), (stated.into(), order.into()));
        }
        assert_eq!(g.group.clone().with_order(order).certainty()?, Certainty::Certain);
        Ok(())
    });
}

#[test]
fn every_call_refuses_a_false_order() -> Outcome {
    for name in ["S4", "A40", "S40", "Subsets(S15,2)"] {
        let order = named(name).order()?;
        for stated in [&order * 2u32, &order / 2u32, BigUint::from(1u32) << 5_000] {
            for (call, error) in errors(|| named(name).with_order(stated.clone())) {
                assert!(matches!(&error, Some(Error::WrongOrder { found, .. }) if *found == order), "{name}, {call}");
            }
        }
    }
    Ok(())
}

#[test]
fn certainty_follows_the_options() -> Outcome {
    let group = named("Wreath(M24,S4)").with_options(options(1).error_bound(0.25)?);
    let earlier = group.pointwise_stabilizer(&[0])?;
    assert!(matches!(earlier.certainty()?, Certainty::MonteCarlo(bound) if bound <= 0.25));
    assert!(earlier.clone().with_options(options(1).error_bound(1e-100)?).certainty()?.error_bound() <= 1e-100);
    group.verify()?;
    assert_eq!((group.certainty()?, earlier.certainty()?), (Certainty::Certain, Certainty::Certain));
    Ok(())
}

#[test]
fn every_call_ends_at_a_limit_that_is_already_reached() {
    type Limit = (Options, fn(&Error) -> bool);
    let limits: [Limit; 3] = [
        (options(1).time_limit(Duration::ZERO), |e| matches!(e, Error::TimeLimit { limit: Duration::ZERO, .. })),
        (options(1).memory_limit(0), |e| matches!(e, Error::MemoryLimit { limit: 0, .. })),
        (options(1).cancel_flag(Arc::new(true.into())), |e| *e == Error::Cancelled),
    ];
    for name in ["S4", "AGL(2,17)", "S100", "Subsets(S15,2)"] {
        for (options, expected) in &limits {
            for (call, error) in errors(|| named(name).with_options(options.clone())) {
                assert!(error.as_ref().is_some_and(|e| e.is_limit() && expected(e)), "{name}, {call}: {error:?}");
            }
        }
    }
}

#[test]
fn a_call_that_is_cut_short_leaves_the_group_usable() {
    check(80, all_samples(), |sample| {
        let (rng, scene) = (&mut random(sample.seed), Scene::new(sample)?);
        let (flag, phases) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
        let (raised, last) = (Arc::clone(&flag), rand::Rng::random_range(rng, 0..4));
        let cancel = move |_: &_| _ = raised.fetch_or(phases.fetch_add(1, Relaxed) == last, Relaxed);
        let cancelled = scene.sample.options().cancel_flag(flag).on_progress(cancel);
        let cramped = scene.sample.options().memory_limit(1 << rand::Rng::random_range(rng, 8..20));
        for options in [cancelled, cramped] {
            let call = UNARY.choose(rng).unwrap();
            match call.1(&scene.root.group.clone().with_options(options)) {
                Err(Error::Cancelled | Error::MemoryLimit { .. }) => {}
                result => {
                    for (group, set) in result?.into_iter().zip(call.2(&scene.model, &scene.root.set)) {
                        scene.same(call.0, &group.with_options(scene.sample.options()), &set)?;
                    }
                }
            }
            let _: Vec<Known> = scene.unary(call, &scene.root)?;
        }
        Ok(())
    });
}

#[test]
fn progress_and_statistics_tell_the_phases() -> Outcome {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&reports);
    let group =
        named("AGL(2,17)").with_options(options(1).on_progress(move |report| log.lock().unwrap().push(report.clone())));
    assert_eq!((group.statistics().passes, group.statistics().peak_bytes), (0.0, 0));
    group.solvable_radical()?;
    let (reports, statistics) = (reports.lock().unwrap(), group.statistics());
    assert!(reports.is_sorted_by_key(|report| report.elapsed), "{reports:?}");
    for phase in ["building the chain", "finding the radical"] {
        assert!(reports.iter().any(|report| report.phase == phase), "{reports:?}");
        assert!(statistics.phases.iter().any(|entry| entry.0 == phase), "{statistics:?}");
    }
    assert!(statistics.passes > 0.0 && statistics.sifts > 0 && statistics.peak_bytes >= 4 * 289, "{statistics:?}");
    Ok(())
}

#[test]
fn the_memory_limit_leaves_room_for_working_copies() -> Outcome {
    let within = |bytes| named("Dihedral(5000)").with_options(options(1).memory_limit(bytes));
    let roomy = within(1 << 30);
    roomy.order()?;
    // This run has no room for memory that only saves time, so its peak is what is needed.
    let tight = within(roomy.statistics().peak_bytes + 64 * 5000);
    tight.order()?;
    assert!(matches!(within(tight.statistics().peak_bytes + 32 * 5000).order(), Err(Error::MemoryLimit { .. })));
    Ok(())
}

#[test]
fn a_huge_degree_without_generators_is_refused_by_every_call() {
    let fresh = || Group::with_degree(MAX_DEGREE, []).unwrap().with_options(options(1).memory_limit(100_000_000));
    for (call, error) in errors(fresh) {
        assert!(matches!(error, Some(Error::MemoryLimit { .. })), "{call}: {error:?}");
    }
}

#[test]
fn a_far_point_in_an_argument_of_a_search_meets_the_limit_before_any_table_is_made() {
    let (group, far) = (named("S3").with_options(options(1).memory_limit(1 << 20)), cycle(&[0, MAX_DEGREE as u32 - 1]));
    let errors = [
        group.search_centralizer(&Group::new([far.clone()])).err(),
        group.search_common_element(&far, &group, &cycle(&[0, 1])).err(),
    ];
    for error in errors {
        assert!(matches!(&error, Some(Error::MemoryLimit { during, .. }) if during.contains("further")), "{error:?}");
    }
}

#[test]
fn redundant_generators_take_no_memory() -> Outcome {
    let (rng, m12) = (&mut random(1), named("M12"));
    let mut generators = (0..5_000).map(|_| m12.random_element(rng)).collect::<Result<Vec<_>>>()?;
    generators.insert(4_321, cycle(&[12, 13]));
    let group = Group::new(generators.clone()).with_options(options(1).memory_limit(100_000));
    assert_eq!(group.order()?, BigUint::from(2 * 95_040u32));
    // A program still counts all of them.
    let element = &generators[4_321] * &generators[4_999];
    assert_eq!(group.straight_line_program(&element)?.evaluate_perms(&generators)?, element);
    Ok(())
}

#[test]
fn many_generators_of_a_long_base_are_answered_or_refused() -> Outcome {
    let rng = &mut random(1);
    let mut even = || {
        let mut images: Vec<u32> = (0..60).collect();
        images.shuffle(rng);
        Perm::from_images(images).unwrap().pow(2)
    };
    let generators: Vec<Perm> = (0..2_000).map(|_| even()).chain([cycle(&[0, 1])]).collect();
    let within = |bytes| Group::new(generators.clone()).with_options(options(1).memory_limit(bytes)).order();
    assert_eq!(within(1 << 30)?, named("S60").order()?);
    // The tables alone would fit.
    assert!(matches!(within(2_500 * 8 * 60), Err(Error::MemoryLimit { .. })));
    Ok(())
}
