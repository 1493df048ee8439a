//! Groups shared between threads, and results that do not depend on their number.

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use smallbase::{Group, Perm};

use super::options;
use super::support::calls::UNARY;
use super::support::scene::check_groups;
use super::support::{Outcome, check_each, named, random};

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    ThreadPoolBuilder::new().num_threads(threads).build().expect("a pool").install(work)
}

/// The public types can be sent and shared, or this does not compile.
const _: () = {
    use smallbase::*;
    const fn shared<T: Send + Sync + Clone + std::fmt::Debug>() {}
    shared::<(Group, Perm, Error, Factored, Certainty, Statistics, Analysis)>();
    shared::<(Homomorphism, StabilizerChain, Elements, StraightLineProgram, CompositionFactor, ChiefFactor)>();
};

#[test]
fn one_group_answers_many_calls_at_once() {
    check_groups(20, |scene, g, _| {
        on_threads(3, || UNARY.par_iter().try_for_each(|call| scene.unary(call, g).map(drop)))
    });
}

#[test]
fn a_group_that_uses_the_pool_can_be_asked_from_inside_it() -> Outcome {
    let group = named("AGL(2,211)");
    let core = |prime| Ok(group.p_core(prime)?.order()?);
    let orders = on_threads(2, || [2, 3, 11, 211].par_iter().map(|&prime| core(prime)).collect::<Outcome<Vec<_>>>())?;
    assert_eq!(orders, [1u32, 1, 1, 211 * 211].map(Into::into));
    Ok(())
}

#[test]
fn a_seed_gives_the_same_results_on_any_number_of_threads() -> Outcome {
    let names = ["Wreath(S4,A5)", "AGL(2,521)", "PSp(4,23)", "PSL(2,40009)", "Subsets(S40,3)", "Dihedral(70000)"];
    check_each(1, &names, |name, seed| {
        let results = || -> Outcome<Vec<Perm>> {
            let group = named(name).with_options(options(seed));
            let analysis = group.analyze()?;
            let terms = analysis.composition.iter().map(|factor| factor.term()).take(3);
            let mut perms = vec![group.random_element(&mut random(seed))?];
            for part in terms.chain([&analysis.radical, &analysis.fitting, &Group::derived_subgroup(&group)?]) {
                perms.extend_from_slice(part.generators()?);
            }
            Ok(perms)
        };
        assert!(on_threads(1, results)? == on_threads(2, results)?);
        Ok(())
    })
}
