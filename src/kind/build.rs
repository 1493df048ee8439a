//! From generators to a kind. Without a known order this is the one step that can err.
//!
//! A chain is grown until it is complete, shows a giant or a smaller action, or has a long base.

use super::Body;
use super::chained::Chained;
use super::giant::Natural;
use super::on_sets::OnSets;
use crate::chain::{Draft, Tower};
use crate::context::{Budget, Context};
use crate::recognize::{Giant, Sets, Witnesses, has_long_cycle};
use crate::{Factored, Perm, Result};

/// The lengths of the base at which a smaller action is sought. The second try has seen more of the stabilizer.
const NATURAL_ACTION_LEVELS: [usize; 2] = [3, 7];

/// Below this degree two block systems are not sought, since the chain is cheap as it is.
const LEAST_DEGREE_TO_CROSS: usize = 400;

/// The group of the generators, wrong with a chance of at most what it draws from the budget.
pub(crate) fn from_generators(
    degree: usize,
    generators: &[Perm],
    budget: &mut Budget,
    cx: &mut Context,
) -> Result<Body> {
    choose(degree, generators, true, budget, cx)?.generated_by(generators, cx)
}

fn choose(degree: usize, generators: &[Perm], seek_sets: bool, budget: &mut Budget, cx: &mut Context) -> Result<Body> {
    let mut builder = Builder::new(Draft::of(degree, generators, cx)?);
    if seek_sets && let Some(sets) = builder.smaller_action(cx)? {
        drop(builder);
        let induced = generators.iter().map(|perm| sets.induce_generator(perm)).collect::<Result<Vec<_>>>()?;
        let inner = choose(sets.len(), &induced, false, budget, cx)?.generated_by(&induced, cx)?;
        return Ok(OnSets::body(sets, degree, inner));
    }
    builder.complete(budget, cx)
}

/// The group of generators whose order is known, in a plain kind.
pub(super) fn plain(degree: usize, generators: &[Perm], order: &Factored, cx: &mut Context) -> Result<Body> {
    Ok(Body::new(Chained::whole(&Draft::of(degree, generators, cx)?.finish(order, cx)?)))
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
    fn complete(mut self, budget: &mut Budget, cx: &mut Context) -> Result<Body> {
        while !self.is_giant {
            let signs = self.signs;
            if let Some(chain) = self.draft.prove_unless(&|tower| signs.show_in(tower), budget, &self.witnesses, cx)? {
                return Ok(Body::new(Chained::whole(&chain).showing(self.witnesses.structure_of(&chain))));
            }
            self.follow_signs(cx)?;
        }
        Ok(Natural::body(Giant::of(&self.draft), self.draft.degree()))
    }
}

/// Whether the generators move no point outside the first basic orbit.
fn has_one_orbit(tower: &Tower) -> bool {
    let (first, tables) = (tower.tree(0), tower.generator_tables(0));
    let fixed = |point: u32| tables.iter().all(|table| table[point as usize] == point);
    first.orbit().len() == tower.degree()
        || (0..tower.degree() as u32).all(|point| first.contains(point) || fixed(point))
}
