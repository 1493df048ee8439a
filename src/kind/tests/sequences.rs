//! Whatever was asked before, and of whichever kind of group, a result answers like a fresh group of its generators.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::layers::CHARACTERISTIC;
use super::{CHAIN, LAYERS, Random, afresh, each_seed, groups, held};
use crate::{Error, Group, Perm, Result};

/// A chain, an affine chain, two giants, two groups on sets, and a product.
const NAMES: [&str; 7] =
    ["M24", "AGL(2,5)", "S33", "A32", "Subsets(S10,3)", "ProductWreath(S5,S3)", "Direct(S4,SL(2,5))"];

/// Answers that depend on the degree or on what a kind remembers.
fn answers(group: &Group) -> Result<String> {
    let last = group.degree().saturating_sub(1) as u32;
    let blocks = group.structure_forest()?.iter().map(|tree| tree.systems.is_empty()).collect::<Vec<_>>();
    let action = (group.orbits()?, blocks, group.is_primitive()?, group.transitivity()?, group.is_regular()?);
    let parts = [
        group.clone(),
        group.centralizer_in_symmetric_group()?,
        group.pointwise_stabilizer(&[last])?,
        group.solvable_radical()?,
    ];
    let orders = parts.iter().map(|part| Ok((part.degree(), part.factored_order()?))).collect::<Result<Vec<_>>>()?;
    Ok(format!("{action:?} {orders:?} {}", group.contains(&Perm::from_cycles(&[[0, last + 1]])?)?))
}

fn step(pool: &[Group], rng: &mut Random) -> Result<Option<Group>> {
    let (g, h) = (pool.choose(rng).unwrap(), pool.choose(rng).unwrap());
    let point = rng.random_range(0..g.degree() as u32);
    // The join of unrelated groups is a giant, whose plain chain is slow to build on many points.
    let related = g.degree().max(h.degree()) <= 40 || h.is_subgroup_of(g)?;
    let found = match rng.random_range(0..12) {
        0 if related => g.intersection(h),
        1 if related => g.normal_closure(h),
        2 if related => g.centralizer(h),
        3 if related => g.commutator_subgroup(h),
        4 => g.pointwise_stabilizer(&[point]),
        5 => g.radical_quotient().and_then(|map| if rng.random() { Ok(map.image()) } else { map.kernel() }),
        6 => return Ok(g.composition_series()?.choose(rng).map(|factor| factor.term().clone())),
        7 => Ok(g.clone().with_order(g.order()?)),
        8 => g.action_on_points(g.orbits()?.choose(rng).unwrap()).map(|map| map.image()),
        _ => return Ok(CHARACTERISTIC.choose(rng).unwrap().1(g)?.choose(rng).cloned()),
    };
    match found {
        Err(Error::NotNormal { .. } | Error::InvalidArgument(_)) => Ok(None),
        found => found.map(Some),
    }
}

#[test]
fn each_result_of_a_random_sequence_answers_like_a_fresh_group() {
    each_seed(28, |seed, rng| {
        let long_base = |rng: &mut Random| *[LAYERS, 8, 8, CHAIN].choose(rng).unwrap();
        let named = Group::named(NAMES[seed as usize % NAMES.len()])?;
        let (degree, generators) = groups::random(20, rng)?;
        let mut pool = vec![
            held(named.degree(), named.generators()?, if seed % 4 == 3 { LAYERS } else { 32 }, seed),
            held(degree, &generators, long_base(rng), seed),
            held(named.degree() + 3, &[groups::word(named.generators()?, rng)], long_base(rng), seed),
        ];
        for _ in 0..10 {
            // Questions fill what is remembered, in an order that differs from run to run.
            answers(pool.choose(rng).unwrap())?;
            if let Some(found) = step(&pool, rng)?.filter(|found| found.degree() > 0) {
                let is_huge = found.factored_order()?.log2() > 200.0;
                let fresh = if is_huge { held(found.degree(), found.generators()?, 32, 0) } else { afresh(&found)? };
                assert_eq!(answers(&found)?, answers(&fresh)?);
                pool.extend((!is_huge).then_some(found));
            }
        }
        Ok(())
    });
}

#[test]
fn what_was_learnt_on_few_points_is_not_used_on_more() -> Result<()> {
    let mathieu = Group::named("M24")?;
    assert!(mathieu.is_primitive()? && mathieu.pointwise_stabilizer(&[0])?.is_simple()?);
    let meet = Group::named("S40")?.intersection(&mathieu)?;
    assert!(meet.degree() == 40 && !meet.is_primitive()?);
    assert_eq!(meet.centralizer_in_symmetric_group()?.factored_order()?, crate::Factored::factorial(16));
    assert_eq!(meet.pointwise_stabilizer(&[30])?.order()?, mathieu.order()?);
    Ok(())
}
