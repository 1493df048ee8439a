//! The deterministic test of a whole tower, by the route that takes the least work.
//!
//! From the first level that is dear to test by itself, the rest of the tower is proved at once where it is solvable, is a
//! direct product or has a smaller action. The levels above that are then tested one by one. The choices affect only the time.

use std::rc::Rc;

use crate::chain::prove::prover::{Prover, Reductions, Verdict};
use crate::chain::prove::sample::width;
use crate::chain::prove::verify::Checks;
use crate::chain::prove::{constituents, sample, solvable};
use crate::chain::sift::flaws::Flaw;
use crate::chain::{Draft, Tower};
use crate::context::Context;
use crate::{Error, Perm, Result};

/// A level of fewer passes or fewer look-ups than this is tested as it is.
const CHEAP_LEVEL: (f64, f64) = (100.0, 2e6);

/// The passes that a search for a smaller witness takes, roughly.
const SEARCH_PASSES: f64 = 500.0;

/// A level that takes more passes than this for each letter of a normal form is proved through its blocks or sets.
const DEAR_LEVEL: f64 = 30.0;

/// A primitive level that takes more than this is worth a guess at a smaller action.
const WORTH_A_GUESS: f64 = 150.0;

/// The search for that action may take the work of the level divided by this.
const GUESS_SHARE: f64 = 4.0;

/// So short an orbit is not worth a smaller action.
const SHORT_ORBIT: usize = 256;

impl Prover<'_> {
    pub fn verify(&mut self, mut checks: Checks, witness: &[u32], cx: &mut Context) -> Result<Verdict> {
        let tower = checks.tower;
        if tower.base.is_empty() {
            let flaw = tower.generators.iter().find_map(|&letter| Flaw::of_generator(tower, letter));
            return Ok(flaw.map_or(Verdict::Complete, Verdict::Flawed));
        }
        let mut witnesses: Vec<Rc<[u32]>> = Vec::new();
        for level in 0..tower.base.len() {
            let mut witness = witnesses.last().map_or_else(|| witness.into(), Rc::clone);
            match self.all_at_once(&mut checks, level, &mut witness, cx)? {
                Some(Verdict::Complete) => break,
                Some(flawed) => return Ok(flawed),
                None => witnesses.push(witness),
            }
        }
        for (level, witness) in witnesses.into_iter().enumerate().rev() {
            if let Some(flaw) = checks.take(level, cx)?.decide(&witness, width(tower, &witness), cx)? {
                return Ok(Verdict::Flawed(flaw));
            }
        }
        Ok(Verdict::Complete)
    }

    /// Decides the levels from this one on, where that is cheaper than their checks. It may shrink their witness.
    fn all_at_once(
        &mut self,
        checks: &mut Checks,
        level: usize,
        witness: &mut Rc<[u32]>,
        cx: &mut Context,
    ) -> Result<Option<Verdict>> {
        let (tower, pass) = (checks.tower, checks.tower.degree() as f64);
        let mut cost = checks.lookups(level, width(tower, witness), f64::INFINITY, cx)?;
        if cost <= CHEAP_LEVEL.1.max(CHEAP_LEVEL.0 * pass) {
            return Ok(None);
        }
        let tail = tower.tail(level);
        let reductions = self.reductions.filter(|_| self.budget.next_share().is_none());
        let is_solvable = solvable::is_likely(&tail, cx)?;
        let by_steps = |witness: &[u32]| match is_solvable {
            true => solvable::lookups(&tail, width(tower, witness)),
            false => f64::INFINITY,
        };
        // The whole group has had its search.
        if level > 0 && reductions.is_some() && cost.min(by_steps(witness)) > SEARCH_PASSES * pass {
            *witness = self.smaller_witness(&tail, Rc::clone(witness), cx)?;
            cost = checks.lookups(level, width(tower, witness), f64::INFINITY, cx)?;
        }
        if is_solvable
            && checks.total_within(level, width(tower, witness), by_steps(witness), cx)?.is_none()
            && solvable::proves(&tail, witness, cx)?
        {
            return Ok(Some(Verdict::Complete));
        }
        let Some(reductions) = reductions.filter(|_| tail.tree(0).orbit().len() > SHORT_ORBIT) else { return Ok(None) };
        if cost > DEAR_LEVEL * tail.mean_length() * pass {
            match constituents::bound(&tail, witness.len(), reductions, cx) {
                Ok(Some(bound)) if bound.order == tail.size() => return Ok(Some(Verdict::Complete)),
                Ok(Some(bound)) if bound.base.len() < witness.len() => {
                    *witness = bound.base.into();
                    cost = checks.lookups(level, width(tower, witness), f64::INFINITY, cx)?;
                }
                Ok(_) | Err(Error::MemoryLimit { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        match self.by_smaller_action(&tail, witness, cost, reductions, cx) {
            // The checks need no second tower.
            Err(Error::MemoryLimit { .. }) => Ok(None),
            verdict => verdict,
        }
    }

    /// Decides a tower whose first level would take `cost` look-ups, where that is dear and a smaller action is found.
    fn by_smaller_action(
        &mut self,
        tower: &Tower,
        witness: &[u32],
        cost: f64,
        reductions: &dyn Reductions,
        cx: &mut Context,
    ) -> Result<Option<Verdict>> {
        let passes_a_letter = cost / (tower.mean_length() * tower.degree() as f64);
        if passes_a_letter > DEAR_LEVEL
            && let Some(induced) = reductions.on_sets(tower, cx)?
        {
            return self.through(tower, witness, induced, cx);
        }
        if passes_a_letter > WORTH_A_GUESS
            && let Some(guessed) = reductions.guess_action(tower, cost / GUESS_SHARE, cx)?
        {
            return self.through_guess(tower, witness, guessed, cx);
        }
        Ok(None)
    }

    /// Like `through`, for any permutations. The new points need not follow from the old ones, so all join the witness.
    pub fn through_guess(
        &mut self,
        tower: &Tower,
        witness: &[u32],
        guessed: Vec<Perm>,
        cx: &mut Context,
    ) -> Result<Option<Verdict>> {
        let new_points = (tower.degree()..tower.degree() + guessed[0].degree()).map(|point| point as u32);
        self.through(tower, &witness.iter().copied().chain(new_points).collect::<Vec<_>>(), guessed, cx)
    }

    /// Bounds the order by that of the generators side by side with some images, a group for which `witness` is a base.
    /// Its chain starts on the new points, where the orbits are shorter and the relators fewer.
    fn through(
        &mut self,
        tower: &Tower,
        witness: &[u32],
        images: Vec<Perm>,
        cx: &mut Context,
    ) -> Result<Option<Verdict>> {
        let is_larger = |other: &Tower| other.log2_size() > tower.log2_size() + 0.5;
        let mut image = Draft::of(images[0].degree(), &images, cx)?;
        if !image.grow_until(is_larger, cx)? {
            let mut both = Draft::new(tower.degree() + image.degree(), cx);
            image.base().iter().for_each(|&point| both.add_base_point(point + tower.degree() as u32));
            for (&letter, image) in tower.generators.iter().zip(images) {
                both.add_generator(&Perm::side_by_side(&[tower.perm(letter).clone(), image])?, cx)?;
            }
            both.add_probes(tower.base.iter().copied());
            let mut prover = Prover::with_base(witness, self.budget, self.reductions);
            if prover.complete(&mut both, &is_larger, cx)? && both.size() == tower.size() {
                return Ok(Some(Verdict::Complete));
            }
        }
        // Unless the images are no action, the tower is incomplete.
        let own: Vec<u32> = witness.iter().copied().filter(|&point| (point as usize) < tower.degree()).collect();
        Ok(sample::search(tower, &own, cx)?.map(Verdict::Flawed))
    }
}
