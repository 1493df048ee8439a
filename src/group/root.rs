//! From bare generators to a group whose order is known: the one step that can err.

use std::sync::Arc;

use num_bigint::BigUint;

use super::certainty::Claims;
use super::{Group, Site};
use crate::action::{Action, Sets, Witnesses};
use crate::chain::{Draft, Tower};
use crate::context::{Budget, Context};
use crate::structure::{Giant, has_long_cycle};
use crate::subgroup::Subgroup;
use crate::{Error, Factored, Options, Perm, Result};

/// The lengths of the base at which a smaller action is sought. The second try has seen more of the stabilizer.
const NATURAL_ACTION_LEVELS: [usize; 2] = [3, 7];

/// Below this degree two block systems are not sought, since the chain is cheap as it is.
const LEAST_DEGREE_TO_CROSS: usize = 400;

/// How much smaller the bound is before a stated order is refused as too large.
const SECOND_OPINION: f64 = 1e-20;

pub(super) fn build(group: &Group, cx: &mut Context) -> Result<Site> {
    let (generators, stated) = (group.generators()?, group.shared.stated_order.as_ref());
    // A stated order that is too small may be met on the way up, so the random test runs all the same.
    let bound = match stated {
        Some(_) if !group.options.verify => group.options.error_bound.min(Options::DEFAULT_ERROR_BOUND),
        _ => group.allowed_error(),
    };
    let mut budget = Budget::new(bound * Claims::SHARE);
    let mut found = site(group.degree(), generators, &mut budget, cx)?;
    // An incomplete chain has a proper divisor of the order, so look harder before calling the caller wrong.
    if let Some(stated) = stated.filter(|_| budget.doubt() > 0.0) {
        let order = found.order.value();
        if order < *stated && stated % order == BigUint::ZERO {
            found = site(group.degree(), generators, &mut Budget::new(budget.doubt() * SECOND_OPINION), cx)?;
        }
    }
    compare(stated, &found.order)?;
    found.claims = Claims::of(group.degree(), generators, found.order.clone(), stated.is_some(), budget.doubt());
    Ok(found)
}

pub(super) fn compare(stated: Option<&BigUint>, found: &Factored) -> Result<()> {
    match stated.map(|stated| (stated, found.value())) {
        Some((stated, found)) if *stated != found => Err(Error::WrongOrder { stated: stated.clone(), found }),
        _ => Ok(()),
    }
}

/// A site for the generators, wrong with a chance of at most what it draws from the budget.
pub(super) fn site(degree: usize, generators: &[Perm], budget: &mut Budget, cx: &mut Context) -> Result<Site> {
    cx.phase("building the chain");
    cx.key_to(generators);
    let mut draft = Draft::of(degree, generators, cx)?;
    let witnesses = Witnesses::default();
    let Some(sets) = smaller_action(&mut draft, &witnesses, cx)? else { return complete(draft, witnesses, budget, cx) };
    drop((draft, witnesses));
    let induced = generators.iter().map(|perm| sets.induce_generator(perm)).collect::<Result<Vec<_>>>()?;
    let site = complete(Draft::of(sets.degree(), &induced, cx)?, Witnesses::default(), budget, cx)?;
    Ok(site.on_sets(Arc::new(sets)))
}

/// Grows the draft, and looks on the way for a family of sets on which the group acts faithfully.
fn smaller_action(draft: &mut Draft, witnesses: &Witnesses, cx: &mut Context) -> Result<Option<Sets>> {
    if draft.degree() < Sets::LEAST_DEGREE {
        return Ok(None);
    }
    let is_giant = |tower: &Tower| Giant::is_shown_by(tower) || Giant::is_hinted_by(tower);
    let cross = |tower: &Tower, cx: &mut Context| {
        let large = tower.trees().next().is_some_and(|tree| tree.orbit().len() >= LEAST_DEGREE_TO_CROSS);
        if large && !is_giant(tower) && has_one_orbit(tower) { witnesses.shrink(tower, cx) } else { Ok(None) }
    };
    for levels in NATURAL_ACTION_LEVELS {
        if draft.grow_until(|tower| tower.base().len() >= levels || Giant::is_shown_by(tower), cx)?
            && has_one_orbit(draft)
            && let Some(sets) = Sets::find(draft, cx)?.map_or_else(|| cross(draft, cx), |sets| Ok(Some(sets)))?
        {
            return Ok(Some(sets));
        }
    }
    draft.grow_until(is_giant, cx)?;
    cross(draft, cx)
}

/// Proves the chain, unless the group turns out to be a giant on the way.
fn complete(mut draft: Draft, witnesses: Witnesses, budget: &mut Budget, cx: &mut Context) -> Result<Site> {
    let (mut take_hint, mut take_proof) = (true, true);
    loop {
        let stop = |tower: &Tower| take_proof && Giant::is_shown_by(tower) || take_hint && Giant::is_hinted_by(tower);
        if let Some(chain) = draft.prove_unless(&stop, budget, &witnesses, cx)? {
            return Ok(Site::inside(&chain, Subgroup::whole(&chain)).showing(witnesses.structure_of(&chain)));
        }
        let shown = Giant::is_shown_by(&draft);
        if has_one_orbit(&draft) && (shown || has_long_cycle(&draft, cx)?) {
            return Ok(Site::giant(Giant::of(&draft), draft.degree()));
        }
        (take_hint, take_proof) = (false, take_proof && !shown);
    }
}

/// Whether the generators move no point outside the first basic orbit.
fn has_one_orbit(tower: &Tower) -> bool {
    let (first, tables) = (tower.tree(0), tower.generator_tables(0));
    let fixed = |point: u32| tables.iter().all(|table| table[point as usize] == point);
    first.orbit().len() == tower.degree()
        || (0..tower.degree() as u32).all(|point| first.contains(point) || fixed(point))
}
