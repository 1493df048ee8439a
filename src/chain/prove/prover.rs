//! Turning a draft into a chain by the cheapest test that the error budget allows.
//!
//! Both tests compare residues with the identity on a *witness*: a set of points that is known to be a base. All
//! points together always are one; a smaller witness makes the tests cheaper and changes nothing else.

use std::rc::Rc;

use crate::chain::prove::presentation::Presentation;
use crate::chain::prove::rounds::Plan;
use crate::chain::prove::sample;
use crate::chain::prove::verify::{Checks, least_lookups};
use crate::chain::sift::flaws::Flaw;
use crate::chain::{Chain, Draft, Formula, Tower};
use crate::context::{Budget, Context};
use crate::{Perm, Result};

/// A base of a group, and a formula for that group where its proof gives one.
pub(crate) struct Base {
    pub points: Vec<u32>,
    pub formula: Option<Box<dyn Formula>>,
}

/// Searches that make the tests cheaper. They come from the layer above, and must not rely on a tower being complete.
pub(crate) trait Reductions {
    /// A base of the group that the tower's generators generate, with no more points than the `known` one. It may spend
    /// from the budget.
    fn find_base(&self, tower: &Tower, known: &[u32], budget: &mut Budget, cx: &mut Context) -> Result<Base>;

    /// The action of the generators on blocks of the first basic orbit, or on few other sets of its points, if some are found.
    fn on_sets(&self, tower: &Tower, cx: &mut Context) -> Result<Option<Vec<Perm>>>;

    /// Permutations of far fewer points than the first basic orbit has, which are likely to be an action of the
    /// generators. The search takes at most about `effort` look-ups.
    fn guess_action(&self, tower: &Tower, effort: f64, cx: &mut Context) -> Result<Option<Vec<Perm>>>;

    /// The same searches, with nothing remembered.
    fn for_another_group(&self) -> Box<dyn Reductions>;
}

/// A relator counts as this many normal forms of the random test: its trees are deeper, and a second test follows.
const RELATOR_FORMS: f64 = 10.0;

/// A test of fewer passes than this is not worth a search for a smaller witness.
const CHEAP_PASSES: f64 = 40.0;

/// A test of fewer look-ups than this is not worth any preparation.
const CHEAP_LOOKUPS: f64 = 2e6;

/// A deterministic test of this many letters is run even where a loose bound would make the random one shorter.
const SHORT_PROOF: f64 = 1000.0;

/// Where a proof is required, a presentation of at most this many letters is listed.
const LISTED_LETTERS: f64 = 10_000.0;

/// A witness is wide where it holds one point in this many.
const WIDE_SHARE: usize = 8;

/// The labels for each orbit before a long random test.
const FLAT_LABELS: usize = 14;

/// With more levels than this, those labels cost much memory and save little.
const FLAT_LEVELS: usize = 40;

type Stop<'a> = &'a dyn Fn(&Tower) -> bool;

pub(in crate::chain) struct Prover<'a> {
    pub budget: &'a mut Budget,
    pub reductions: Option<&'a dyn Reductions>,
    /// A base of the whole group, once one has been sought.
    witness: Rc<[u32]>,
    /// How many more times a smaller witness may be sought. A search fails where the tower is still incomplete.
    searches: usize,
    flat: bool,
}

pub(in crate::chain) enum Verdict {
    Complete,
    Flawed(Flaw),
    /// The trees should get more labels before the random test.
    Flatten,
}

impl Draft {
    /// Completes the chain, wrongly with a chance of at most what is drawn from the budget.
    pub fn prove(mut self, budget: &mut Budget, reductions: &dyn Reductions, cx: &mut Context) -> Result<Chain> {
        self.prove_unless(&|_| false, budget, reductions, cx)?.ok_or_else(crate::chain::broken)
    }

    /// Like `prove`, but gives `None` as soon as `stop` holds. The draft can then be grown or proved further.
    pub fn prove_unless(
        &mut self,
        stop: Stop,
        budget: &mut Budget,
        reductions: &dyn Reductions,
        cx: &mut Context,
    ) -> Result<Option<Chain>> {
        if self.grow_until(stop, cx)? {
            return Ok(None);
        }
        let witness = (0..self.degree() as u32).collect();
        let mut prover = Prover { budget, reductions: Some(reductions), witness, searches: 3, flat: false };
        // A flaw that the test finds costs a whole test.
        if !prover.is_cheap(self, &prover.witness) {
            self.probe_short_orbits(cx)?;
            if self.grow_until(stop, cx)? {
                return Ok(None);
            }
        }
        cx.phase("testing the chain");
        // Where even the best witness leaves the proof too dear, those of its smaller groups get no spare work.
        let least = least_lookups(self, self.base().len(), cx);
        if least > prover.budget.for_proof(0.0) {
            prover.budget.spend(least);
        }
        Ok(prover.complete(self, stop, cx)?.then(|| Chain::proved(Tower::clone(self))))
    }

    /// Completes the tower with certainty. `known_base` is a base of its group.
    pub fn verify(&mut self, known_base: &[u32], cx: &mut Context) -> Result<()> {
        Prover::with_base(known_base, &mut Budget::new(0.0), None).complete(self, &|_| false, cx).map(drop)
    }
}

impl<'a> Prover<'a> {
    /// A prover for a group with a known base.
    pub fn with_base(base: &[u32], budget: &'a mut Budget, reductions: Option<&'a dyn Reductions>) -> Self {
        Self { budget, reductions, witness: base.into(), searches: 0, flat: true }
    }

    /// Says whether the tower passed its test before `stop` held.
    pub(super) fn complete(&mut self, draft: &mut Draft, stop: Stop, cx: &mut Context) -> Result<bool> {
        let mut changed = true;
        loop {
            // A settled draft has closed orbits, which both tests need.
            if draft.grow_until(stop, cx)? {
                return Ok(false);
            }
            if std::mem::take(&mut changed) && self.searches > 0 {
                self.searches -= 1;
                self.witness = self.smaller_witness(draft, Rc::clone(&self.witness), cx)?;
            }
            match self.test(draft, &Rc::clone(&self.witness), cx)? {
                Verdict::Complete => return Ok(true),
                Verdict::Flawed(flaw) => {
                    changed = true;
                    draft.absorb(flaw.word, flaw.moved, cx)?;
                }
                Verdict::Flatten => {
                    self.flat = true;
                    draft.flatten(FLAT_LABELS, cx)?;
                }
            }
        }
    }

    /// The look-ups for each point of the witness that testing the tower takes, roughly.
    fn letters(&self, tower: &Tower) -> f64 {
        self.budget.next_share().map_or_else(|| schreier_letters(tower), |share| sample::letters(tower, share))
    }

    fn is_cheap(&self, tower: &Tower, witness: &[u32]) -> bool {
        self.letters(tower) * witness.len() as f64 <= CHEAP_LOOKUPS.max(CHEAP_PASSES * tower.degree() as f64)
    }

    /// A smaller base than the witness, where one is worth a search and is found.
    fn smaller_base(&mut self, tower: &Tower, witness: &[u32], cx: &mut Context) -> Result<Option<Base>> {
        Ok(match self.reductions {
            Some(reductions) if witness.len() > 8 * tower.base.len() && !self.is_cheap(tower, witness) => {
                Some(reductions.find_base(tower, witness, self.budget, cx)?)
                    .filter(|found| found.points.len() < witness.len())
            }
            _ => None,
        })
    }

    pub(super) fn smaller_witness(&mut self, tower: &Tower, witness: Rc<[u32]>, cx: &mut Context) -> Result<Rc<[u32]>> {
        Ok(self.smaller_base(tower, &witness, cx)?.map_or(witness, |found| found.points.into()))
    }

    fn test(&mut self, tower: &Tower, witness: &[u32], cx: &mut Context) -> Result<Verdict> {
        let share = self.budget.next_share();
        let letters = share.map_or(LISTED_LETTERS, |share| sample::letters(tower, share));
        if !self.is_cheap(tower, witness)
            && tower.degree() <= WIDE_SHARE * witness.len()
            && let Some(presentation) = Presentation::within(tower, letters, cx)?
            && (share.is_some() || presentation.beats_levels(tower, cx)?)
        {
            return Ok(presentation.test(tower, witness, cx)?.map_or(Verdict::Complete, Verdict::Flawed));
        }
        let Some(share) = share else { return self.verify(Checks::new(tower), witness, cx) };
        if schreier_letters(tower) <= letters.max(SHORT_PROOF) {
            return self.verify(Checks::new(tower), witness, cx);
        }
        let in_rounds = Plan::new(tower, witness.len(), share).lookups(tower, witness.len(), 1);
        let flattens = !self.flat
            && !self.is_cheap(tower, witness)
            && WIDE_SHARE * witness.len() > tower.degree()
            && tower.base.len() <= FLAT_LEVELS;
        let shortening = if flattens { flat_length(tower) / tower.mean_length() } else { 1.0 };
        let allowed = self.budget.for_proof(shortening * in_rounds.min(letters * witness.len() as f64));
        let mut checks = Checks::new(tower);
        if least_lookups(tower, witness.len(), cx) <= allowed
            && let Some(lookups) = checks.total_within(0, witness.len(), allowed, cx)?
        {
            let verdict = self.verify(checks, witness, cx)?;
            self.budget.spend(if matches!(verdict, Verdict::Complete) { lookups } else { 0.0 });
            return Ok(verdict);
        }
        let first = (!self.is_cheap(tower, witness)).then(|| checks.take(0, cx)).transpose()?;
        // The other levels give their memory back.
        drop(checks);
        if let Some(check) = first {
            // A doubly transitive level takes few relators, and the group below it may have a small witness.
            let least = letters.min(in_rounds / witness.len() as f64);
            if check.needs_at_most((least / (RELATOR_FORMS * tower.mean_length())) as usize, witness.len(), cx)? {
                let below = tower.tail(1);
                let found = self.smaller_base(&below, witness, cx)?;
                let verdict = self.test(&below, found.as_ref().map_or(witness, |found| &found.points), cx)?;
                let check = check.with_formula(found.and_then(|found| found.formula));
                return match verdict {
                    Verdict::Complete => Ok(check.run(witness, cx)?.map_or(Verdict::Complete, Verdict::Flawed)),
                    other => Ok(other),
                };
            }
        }
        if flattens {
            return Ok(Verdict::Flatten);
        }
        self.budget.draw();
        Ok(sample::test(tower, witness, share, cx)?.map_or(Verdict::Complete, Verdict::Flawed))
    }
}

/// The mean length of a normal form once the trees are flattened, roughly.
fn flat_length(tower: &Tower) -> f64 {
    let depth = |points: usize| (points as f64).log(2.0 * FLAT_LABELS as f64) + 0.5;
    tower.trees().map(|tree| tree.mean_depth().min(depth(tree.orbit().len()))).sum()
}

/// The letters in all Schreier generators with their sifts: a bound for the work of the deterministic test.
fn schreier_letters(tower: &Tower) -> f64 {
    let mut below = 0.0;
    let mut letters = 0.0;
    for (level, tree) in tower.trees().enumerate().rev() {
        let generators = tree.letters().len() / 2 + tower.generators_at(level + 1).len();
        letters += (tree.orbit().len() * generators) as f64 * (2.0 * tree.mean_depth() + 1.0 + below);
        below += tree.mean_depth();
    }
    letters
}
