//! Searches in a symmetric or alternating group that need no search, and the step from the one to the other.

use std::collections::BTreeMap;

use super::Pattern;
use crate::backtrack::Found;
use crate::chain::broken;
use crate::context::Context;
use crate::forest::symmetric_centralizer;
use crate::perm::Element;
use crate::recognize::Giant;
use crate::{Factored, Perm, Result};

pub(super) fn moves(giant: &Giant, point: u32) -> bool {
    giant.support().binary_search(&point).is_ok()
}

/// The product of a group with the symmetric groups on some sets that it fixes.
pub(super) fn times_symmetric(mut found: Found, sets: impl IntoIterator<Item = Vec<u32>>) -> Found {
    let mut factors = found.order.factors().to_vec();
    for set in sets.into_iter().filter(|set| set.len() > 1) {
        let own = Giant::new(set.into(), false);
        found.generators.extend(own.generators());
        factors.extend_from_slice(own.order().factors());
    }
    Found { generators: found.generators, order: Factored::from_factors(factors) }
}

/// The part of a subgroup of the symmetric group that lies in the giant, by Schreier's lemma.
pub(super) fn part_in(giant: &Giant, found: Found, cx: &Context) -> Result<Found> {
    let elements = Element::all_of(if giant.is_alternating() { &found.generators } else { &[] });
    let Some(odd) = elements.iter().filter(|own| own.is_odd()).min_by_key(|own| own.support()) else {
        return Ok(found);
    };
    let (back, degree) = (odd.inverse(), giant.support().last().map_or(0, |&last| last as usize + 1));
    let pair = |own: &Element| {
        if own.is_odd() { [own.then(&back), odd.then(own)] } else { [own.clone(), own.conjugate(&back)] }
    };
    let mut even: Vec<Element> = cx.each(&elements, |own| Ok(pair(own)))?.into_iter().flatten().collect();
    even.retain(|own| !own.is_identity());
    even.dedup();
    let order = found.order.checked_div(&Factored::of(2)).ok_or_else(broken)?;
    Ok(Found { generators: even.iter().map(|own| own.perm(degree)).collect(), order })
}

/// A member of the giant in the coset `element·K`, where `generators` gives those of K inside the symmetric group.
pub(super) fn member_in(
    giant: &Giant,
    element: Option<Perm>,
    generators: impl FnOnce() -> Result<Vec<Perm>>,
) -> Result<Option<Perm>> {
    match element {
        Some(odd) if giant.is_alternating() && odd.sign() < 0 => {
            Ok(generators()?.iter().find(|own| own.sign() < 0).map(|own| &odd * own))
        }
        other => Ok(other),
    }
}

/// The moved points of each colour.
pub(super) fn classes(giant: &Giant, pattern: &Pattern) -> BTreeMap<u32, Vec<u32>> {
    let mut classes: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    giant.support().iter().for_each(|&point| classes.entry(pattern.color(point)).or_default().push(point));
    classes
}

/// The permutation of the moved points that maps each list to the one with the same key, where the lengths agree.
pub(super) fn matching<K: Ord>([from, to]: [BTreeMap<K, Vec<u32>>; 2], degree: usize) -> Option<Perm> {
    let agree = from.iter().map(|(key, list)| (key, list.len())).eq(to.iter().map(|(key, list)| (key, list.len())));
    let moves = from.into_values().flatten().zip(to.into_values().flatten());
    agree.then(|| Element::from_moves(moves.collect()).perm(degree))
}

/// The elements on the moved points, numbered from 0, where they keep that set.
fn restricted(giant: &Giant, elements: &[Perm]) -> Option<Vec<Element>> {
    let place =
        |perm: &Perm, point: u32| giant.support().binary_search(&perm.image(point)).ok().map(|place| place as u32);
    let table = |perm| giant.support().iter().map(|&point| place(perm, point)).collect::<Option<Vec<u32>>>();
    elements.iter().map(|perm| table(perm).map(Element::from_table)).collect()
}

/// The centralizer in the symmetric group, where the elements keep the moved points.
pub(super) fn centralizer(giant: &Giant, elements: &[Perm], degree: usize, cx: &mut Context) -> Result<Option<Found>> {
    let (Some(own), count) = (restricted(giant, elements), giant.support().len()) else { return Ok(None) };
    let (generators, order) =
        symmetric_centralizer(count, &own.iter().map(|own| own.perm(count)).collect::<Vec<_>>(), cx)?;
    let global = |perm: &Perm| Ok(Element::of(perm).renamed(|place| giant.support()[place as usize]).perm(degree));
    Ok(Some(Found { generators: cx.each(&generators, global)?, order }))
}

/// The moved points by the length of their cycles, one cycle after another, where the element keeps them.
pub(super) fn cycles(giant: &Giant, element: &Perm) -> Option<BTreeMap<usize, Vec<u32>>> {
    let own = restricted(giant, std::slice::from_ref(element))?.pop()?;
    let mut cycles: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
    own.each_cycle(|cycle| {
        let points = cycle.iter().map(|&place| giant.support()[place as usize]);
        cycles.entry(cycle.len()).or_default().extend(points.filter(|_| cycle.len() > 1));
    });
    cycles.insert(1, giant.support().iter().copied().filter(|&point| element.image(point) == point).collect());
    Some(cycles)
}
