//! Luks's recursion against lists of elements.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::SliceRandom;

use super::groups::word;
use super::quotients::{Elements, container, list, small};
use super::{CHAIN, Random, for_all, held};
use crate::context::Context;
use crate::kind::Body;
use crate::luks::{self, Pattern};
use crate::{Group, Perm, Result};

type Arcs = BTreeSet<(u32, u32, u32)>;

fn body(group: &Group) -> Result<Body> {
    Ok(Body::generated(group.degree(), group.generators()?.to_vec(), group.factored_order()?))
}

fn is(found: &Body, expected: &Elements, cx: &mut Context) -> Result<()> {
    assert_eq!(found.order().value(), expected.len().into());
    assert!(list(found.generators(cx)?) == *expected);
    Ok(())
}

fn image(arcs: &Arcs, by: &Perm) -> Arcs {
    arcs.iter().map(|&(from, to, colour)| (by.image(from), by.image(to), colour)).collect()
}

fn shuffle(degree: usize, rng: &mut Random) -> Perm {
    let mut images: Vec<u32> = (0..degree as u32).collect();
    images.shuffle(rng);
    Perm::new(images)
}

fn patterns(seed: u64, rng: &mut Random) -> Result<()> {
    let cx = &mut Context::seeded(seed);
    let (degree, generators) = small(5_000, rng)?;
    let (group, all) = (body(&held(degree, &generators, CHAIN, seed))?, list(&generators));
    let (symmetry, loops) = (word(&generators, rng), rng.random_bool(0.4));
    let mut arcs = Arcs::new();
    for _ in 0..rng.random_range(0..6) {
        let (from, to) = (rng.random_range(0..=degree as u32), rng.random_range(0..degree as u32));
        arcs.insert((from, if loops { from } else { to }, rng.random_range(0..2)));
    }
    (0..rng.random_range(0..12)).for_each(|_| arcs.extend(image(&arcs, &symmetry)));
    if rng.random_bool(0.2) {
        arcs = Pattern::arcs_of(&[symmetry]).collect();
    }
    let keeping = all.iter().filter(|g| image(&arcs, g) == arcs).cloned().collect();
    is(&luks::stabilizer(&group, &Pattern::new(arcs.clone()), cx)?, &keeping, cx)?;
    for by in [word(&generators, rng), shuffle(degree, rng), &word(&generators, rng) * &shuffle(3, rng)] {
        let target = image(&arcs, &by);
        let (from, to) = Pattern::pair(arcs.clone(), target.clone());
        match luks::transporter(&group, &from, &to, cx)? {
            Some(found) => assert!(all.contains(&found) && image(&arcs, &found) == target),
            None => assert!(all.iter().all(|g| image(&arcs, g) != target)),
        }
    }
    Ok(())
}

fn intersections(seed: u64, rng: &mut Random) -> Result<()> {
    let cx = &mut Context::seeded(seed);
    let (degree, generators) = small(3_000, rng)?;
    let plain = held(degree, &generators, CHAIN, seed);
    let other = Group::new(container(&plain, rng)?);
    let (group, second, all) = (body(&plain)?, body(&other)?, list(&generators));
    let in_coset = |g: &Perm, shift: &Perm| other.contains(&(g * &shift.inverse())) == Ok(true);
    let common = all.iter().filter(|g| in_coset(g, &Perm::identity())).cloned().collect();
    is(&luks::intersection(&group, &second, cx)?, &common, cx)?;
    for shift in [&word(other.generators()?, rng) * &word(&generators, rng), shuffle(4, rng), shuffle(degree + 2, rng)]
    {
        match luks::coset_element(&group, &second, &shift, cx)? {
            Some(found) => assert!(all.contains(&found) && in_coset(&found, &shift)),
            None => assert!(!all.iter().any(|g| in_coset(g, &shift))),
        }
    }
    Ok(())
}

#[test]
fn stabilizers_and_transporters_are_those_of_the_lists() {
    for_all(100, patterns);
}

#[test]
fn intersections_with_groups_and_cosets_are_those_of_the_lists() {
    for_all(100, intersections);
}
