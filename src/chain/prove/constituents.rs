//! The deterministic test of a tower with several orbits. See "By constituents" in `docs/guarantees.md`.
//!
//! A group lies in the product of the groups that it induces on two sets of orbits. Their chains bound its order, and their
//! bases together are a witness. The tower only suggests the two sets.

use crate::chain::prove::prover::Reductions;
use crate::chain::store::restriction::restricted;
use crate::chain::{Draft, Tower};
use crate::context::{Budget, Context};
use crate::perm::{kernel, threads};
use crate::{Factored, Result};

/// A witness is worth two further chains where it has more than so many points for each level.
const WIDE_WITNESS: usize = 8;

/// What the proved chains of two constituents show.
pub(in crate::chain) struct Bound {
    /// A multiple of the order of the group.
    pub order: Factored,
    /// A base of the group.
    pub base: Vec<u32>,
}

/// Proves two constituents, where their product seems to be the group, or a witness of so many points is worth replacing.
pub(in crate::chain) fn bound(
    tower: &Tower,
    witness: usize,
    reductions: &dyn Reductions,
    cx: &mut Context,
) -> Result<Option<Bound>> {
    let Some(sides) = sides(tower, cx)? else { return Ok(None) };
    // A faithful constituent is as dear to prove as the tower, and a larger one shows that the tower is incomplete.
    let is_whole = |own: &Tower| own.log2_size() > tower.log2_size() - 0.5;
    let mut drafts = Vec::new();
    for points in &sides {
        let numbers = threads::positions(tower.degree(), points, u32::MAX);
        cx.count_lookups(2 * points.len() * tower.generators.len());
        let generators = cx.each(tower.generator_tables(0), |table| restricted(table, (points, &numbers)))?;
        let mut draft = Draft::of(points.len(), &generators, cx)?;
        if draft.grow_until(is_whole, cx)? {
            return Ok(None);
        }
        drafts.push(draft);
    }
    if &drafts[0].size() * &drafts[1].size() != tower.size() && witness <= WIDE_WITNESS * tower.base.len() {
        return Ok(None);
    }
    let mut bound = Bound { order: Factored::default(), base: Vec::new() };
    for (mut draft, points) in drafts.into_iter().zip(sides) {
        let own = reductions.for_another_group();
        let Some(chain) = draft.prove_unless(&is_whole, &mut Budget::new(0.0), &*own, cx)? else { return Ok(None) };
        bound.order = &bound.order * chain.order();
        bound.base.extend(kernel::mapped(chain.base(), &points));
    }
    Ok(Some(bound))
}

/// The moved points in two unions of orbits, unless one is empty. The first has the first basic orbit, and every orbit that is
/// fixed by the group below the levels on it.
fn sides(tower: &Tower, cx: &mut Context) -> Result<Option<[Vec<u32>; 2]>> {
    let first = tower.tree(0);
    let below = tower.generator_tables(tower.base.iter().take_while(|&&point| first.contains(point)).count());
    if below.is_empty() {
        return Ok(None);
    }
    let orbits = tower.orbits(cx)?;
    let mut sides = [Vec::new(), Vec::new()];
    for orbit in orbits.classes().filter(|orbit| orbit.len() > 1) {
        let is_fixed = |table: &&&[u32]| orbit.iter().all(|&point| table[point as usize] == point);
        sides[usize::from(!first.contains(orbit[0]) && !cx.all(&below, is_fixed)?)].extend_from_slice(orbit);
    }
    Ok(sides.iter().all(|side| !side.is_empty()).then_some(sides))
}
