//! From bare generators to a group whose order is known: the one step that can err.

use std::sync::Arc;

use num_bigint::BigUint;

use super::certainty::Claims;
use super::{Group, Site};
use crate::action::Action;
use crate::chain::{Draft, Tower};
use crate::context::{Budget, Context};
use crate::recognize::{Giant, Sets, Witnesses, has_long_cycle};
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
    let mut builder = Builder::new(Draft::of(degree, generators, cx)?);
    let Some(sets) = builder.smaller_action(cx)? else { return builder.complete(budget, cx) };
    drop(builder);
    let induced = generators.iter().map(|perm| sets.induce_generator(perm)).collect::<Result<Vec<_>>>()?;
    let site = Builder::new(Draft::of(sets.degree(), &induced, cx)?).complete(budget, cx)?;
    Ok(site.on_sets(Arc::new(sets)))
}

/// A draft, with what has been found out about its group.
struct Builder {
    draft: Draft,
    witnesses: Witnesses,
    signs: Signs,
    is_giant: bool,
}

/// The signs of a giant that have not yet proved false.
#[derive(Clone, Copy)]
struct Signs {
    hint: bool,
    proof: bool,
}

impl Signs {
    fn show_in(self, tower: &Tower) -> bool {
        self.proof && Giant::is_shown_by(tower) || self.hint && Giant::is_hinted_by(tower)
    }
}

impl Builder {
    fn new(draft: Draft) -> Self {
        Self { draft, witnesses: Witnesses::default(), signs: Signs { hint: true, proof: true }, is_giant: false }
    }

    /// Grows the draft, and looks on the way for a family of sets on which the group acts faithfully.
    fn smaller_action(&mut self, cx: &mut Context) -> Result<Option<Sets>> {
        if self.draft.degree() < Sets::LEAST_DEGREE {
            return Ok(None);
        }
        for levels in NATURAL_ACTION_LEVELS {
            if self.draft.grow_until(|tower| tower.base().len() >= levels || Giant::is_shown_by(tower), cx)?
                && has_one_orbit(&self.draft)
                && let Some(sets) =
                    Sets::find(&self.draft, cx)?.map_or_else(|| self.cross(cx), |sets| Ok(Some(sets)))?
            {
                return Ok(Some(sets));
            }
        }
        // A search for blocks that an early tower has misled is made again whenever the base has doubled.
        loop {
            let (signs, levels) = (self.signs, 2 * self.draft.base().len() + 1);
            let grows = self.draft.grow_until(|tower| tower.base().len() >= levels || signs.show_in(tower), cx)?;
            if signs.show_in(&self.draft) && self.follow_signs(cx)? {
                return Ok(None);
            }
            let sets = self.cross(cx)?;
            if sets.is_some() || !grows {
                return Ok(sets);
            }
        }
    }

    /// The blocks of two crossing systems, unless the group may be a giant.
    fn cross(&self, cx: &mut Context) -> Result<Option<Sets>> {
        let large = self.draft.trees().next().is_some_and(|tree| tree.orbit().len() >= LEAST_DEGREE_TO_CROSS);
        let wanted = large && !self.signs.show_in(&self.draft) && has_one_orbit(&self.draft);
        if wanted { self.witnesses.shrink(&self.draft, cx) } else { Ok(None) }
    }

    /// Whether the signs that the draft shows prove a giant. Otherwise they count no more.
    fn follow_signs(&mut self, cx: &mut Context) -> Result<bool> {
        let shown = Giant::is_shown_by(&self.draft);
        self.is_giant = has_one_orbit(&self.draft) && (shown || has_long_cycle(&self.draft, cx)?);
        self.signs = Signs { hint: false, proof: self.signs.proof && !shown };
        Ok(self.is_giant)
    }

    /// Proves the chain, unless the group turns out to be a giant on the way.
    fn complete(mut self, budget: &mut Budget, cx: &mut Context) -> Result<Site> {
        while !self.is_giant {
            let signs = self.signs;
            if let Some(chain) = self.draft.prove_unless(&|tower| signs.show_in(tower), budget, &self.witnesses, cx)? {
                return Ok(Site::inside(&chain, Subgroup::whole(&chain)).showing(self.witnesses.structure_of(&chain)));
            }
            self.follow_signs(cx)?;
        }
        Ok(Site::giant(Giant::of(&self.draft), self.draft.degree()))
    }
}

/// Whether the generators move no point outside the first basic orbit.
fn has_one_orbit(tower: &Tower) -> bool {
    let (first, tables) = (tower.tree(0), tower.generator_tables(0));
    let fixed = |point: u32| tables.iter().all(|table| table[point as usize] == point);
    first.orbit().len() == tower.degree()
        || (0..tower.degree() as u32).all(|point| first.contains(point) || fixed(point))
}
