//! The least image of a set, and the least element of a double coset. `docs/least-images.md` has the argument.
//!
//! A short search is tried as it is. A longer one starts again, on each direct factor that shows on the orbits of the
//! set, and with its symmetries, which the backtrack engine finds.

mod double_coset;
mod factors;
mod set;
mod stabilizers;
mod symmetry;
#[cfg(test)]
mod tests;

use double_coset::DoubleCoset;
use factors::MetOrbits;
use stabilizers::Stabilizers;
use symmetry::Symmetry;

use crate::chain::{Chain, broken};
use crate::context::{Context, Threshold};
use crate::kind::{Body, Form};
use crate::perm::Element;
use crate::recognize::Giant;
use crate::search::{self, Goal, Pattern};
use crate::{Perm, Result};

/// The nodes, each with so many points, that cost about as much as finding the symmetries in the group of a chain does.
fn short_search(chain: &Chain, points: usize, cx: &Context) -> usize {
    let usual = ((1 << 14) + 8 * chain.degree() * chain.base().len()) / (points + 16) + 2 * points;
    Threshold { usual, in_tests: 2 }.get(cx)
}

/// An element that gives the least image of a set, whose points are distinct and in ascending order.
pub(crate) fn least_image(group: &Body, set: &[u32], cx: &mut Context) -> Result<Perm> {
    if set.is_empty() || group.order().is_one() {
        return Ok(Perm::identity().with_degree(group.degree()));
    }
    match group.kind(cx)?.form() {
        Form::Giant(giant) => Ok(in_giant(giant, set).with_degree(group.degree())),
        Form::Product(factors) => factors::in_product(group.degree(), &factors, set, cx),
        Form::Other => in_chain(group, set, cx),
    }
}

/// The points of the set in the support go to its first points.
fn in_giant(giant: &Giant, set: &[u32]) -> Perm {
    let moved = set.iter().copied().filter(|point| giant.support().binary_search(point).is_ok());
    let mut pairs: Vec<(u32, u32)> = moved.zip(giant.support().iter().copied()).collect();
    let maps = |element: &Perm, pairs: &[(u32, u32)]| pairs.iter().all(|&(from, to)| element.image(from) == to);
    let element = giant.extension(&pairs);
    if maps(&element, &pairs) {
        return element;
    }
    // No two points are left to mend the sign, so two of the set do.
    (pairs[0].1, pairs[1].1) = (pairs[1].1, pairs[0].1);
    giant.extension(&pairs)
}

fn in_chain(group: &Body, set: &[u32], cx: &mut Context) -> Result<Perm> {
    let orbits = MetOrbits::new(group, set, cx)?;
    if orbits.are_few() {
        return orbits.least_image(group, set, cx)?.ok_or_else(broken);
    }
    let chain = group.kind(cx)?.chain(&[], cx)?;
    let mut stabilizers = Stabilizers::new(&chain, cx)?;
    let most = short_search(&chain, set.len(), cx);
    if let Some(element) = set::search(&mut stabilizers, set, Symmetry::default(), most, cx)? {
        return Ok(element);
    }
    if let Some(element) = orbits.least_image(group, set, cx)? {
        return Ok(element);
    }
    let keeping =
        search::stabilizer(group, &Goal::Pattern(Pattern::new(set.iter().map(|&point| (point, 1)), &[], &[])), cx)?;
    let on_indices = |perm: &Perm| {
        let index =
            |&point: &u32| set.binary_search(&perm.image(point)).map(|index| index as u32).map_err(|_| broken());
        set.iter().map(index).collect::<Result<_>>().map(Element::from_table)
    };
    let generators = keeping.generators(cx)?;
    let symmetry = Symmetry::new(&cx.each(generators, on_indices)?, keeping.order().log2(), cx)?;
    set::search(&mut stabilizers, set, symmetry, usize::MAX, cx)?.ok_or_else(broken)
}

/// The least element of `left · middle · right`. All three have one degree.
pub(crate) fn least_in_double_coset(left: &Body, middle: &Perm, right: &Body, cx: &mut Context) -> Result<Perm> {
    for (one, other) in [(left, right), (right, left)] {
        if let Some(least) = beside_giant(one, middle, other, cx)? {
            return Ok(least);
        }
    }
    let (left_chain, right_chain) = (left.kind(cx)?.chain(&[], cx)?, right.kind(cx)?.chain(&[], cx)?);
    let mut coset = DoubleCoset::new(&left_chain, middle, &right_chain, cx)?;
    if let Some(least) = coset.search(Symmetry::default(), short_search(&left_chain, 0, cx), cx)? {
        return Ok(least);
    }
    let (inverse, generators) = (middle.inverse(), right.generators(cx)?);
    let conjugates = cx.each(generators, |perm| Ok(perm.conjugate(&inverse)))?;
    let shared = search::intersection(left, &Body::generated(right.degree(), conjugates, right.order().clone()), cx)?;
    let symmetry = Symmetry::new(&Element::all_of(shared.generators(cx)?), shared.order().log2(), cx)?;
    coset.search(symmetry, usize::MAX, cx)?.ok_or_else(broken)
}

/// Where one group is a giant on all points that are moved, the double coset is all of its symmetric group or a half.
fn beside_giant(one: &Body, middle: &Perm, other: &Body, cx: &mut Context) -> Result<Option<Perm>> {
    let Form::Giant(giant) = one.kind(cx)?.form() else { return Ok(None) };
    let (generators, support) = (other.generators(cx)?, giant.support());
    let is_inside = |perm: &&Perm| Element::of(perm).moves().all(|pair| support.binary_search(&pair.0).is_ok());
    if !cx.all(generators.iter().chain([middle]), is_inside)? {
        return Ok(None);
    }
    let is_odd = giant.is_alternating() && middle.sign() < 0 && cx.all(generators, |perm| perm.sign() > 0)?;
    let last_two = &support[support.len() - if is_odd { 2 } else { 1 }..];
    Ok(Some(Perm::from_cycles(&[last_two])?.with_degree(one.degree())))
}
