//! The random test for a large witness. `docs/test-in-rounds.md` proves it.
//!
//! A few thousand spot checks follow products on the base and on one point of each orbit. Where those seldom fail, an
//! incomplete tower lets `a·x·u` leave X with a chance near 1/2, so each trial on the witness is worth about one bit.

use crate::Result;
use crate::chain::prove::spot_checks::{Probes, Spot};
use crate::chain::sift::flaws::Flaw;
use crate::chain::sift::residues::Witness;
use crate::chain::{Tower, Word};
use crate::context::Context;

/// The most trials that share one `x`, where it is multiplied out. More would need many more spot checks.
const SHARING: usize = 4;

/// What a round of one trial is worth, rounded down: −log₂(3/4 · e^(−1/3)). A full bit would need far more spot checks.
const SINGLE_BITS: f64 = 0.8959;

/// A step of a spot check misses the caches, and costs as much as this many look-ups of a pass.
const SPOT_STEP: f64 = 10.0;

/// The numbers of rounds and of the checks in them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::chain) struct Plan {
    pub rounds: usize,
    /// The trials in one round.
    pub trials: usize,
}

impl Plan {
    /// The cheapest plan. Sharing saves trials and costs spot checks, which are dear where the base is long.
    pub fn new(tower: &Tower, witness: usize, error: f64) -> Self {
        let cost = |plan: &Self| plan.lookups(tower, witness, 1);
        let shared = (2..=SHARING).filter(|_| 2 * witness > tower.degree()).map(|trials| Self::with(trials, error));
        shared.fold(Self::with(1, error), |best, plan| if cost(&plan) < cost(&best) { plan } else { best })
    }

    pub fn with(trials: usize, error: f64) -> Self {
        // The margin is for rounding.
        Self { rounds: ((-error.log2() + 1e-6) / Self { rounds: 1, trials }.bits()).ceil() as usize, trials }
    }

    /// An incomplete tower passes with chance at most `2^-bits`.
    pub fn bits(self) -> f64 {
        self.rounds as f64 * if self.trials == 1 { SINGLE_BITS } else { self.trials as f64 }
    }

    /// The spot checks with a normal form, and those with a subproduct of the generators.
    pub fn spots(self) -> (usize, usize) {
        let (trials, odds) = (self.trials, 1 << self.trials);
        let (forms, subproducts) = if trials == 1 { (54, 6) } else { (64 * trials + 16 * odds, 4 * trials + 4 * odds) };
        (self.rounds * forms, self.rounds * subproducts)
    }

    /// The cost of the test in look-ups, roughly.
    pub fn lookups(self, tower: &Tower, witness: usize, orbits: usize) -> f64 {
        let (forms, subproducts) = self.spots();
        let spots = SPOT_STEP * ((forms + subproducts) * Spot::steps(tower, orbits)) as f64;
        tower.mean_length() * (spots + (self.rounds * (2 * self.trials + 1) * witness) as f64)
    }

    /// Tests a tower with closed orbits, of a group for which `witness` is a base.
    pub fn test(self, tower: &Tower, witness: &[u32], probes: &Probes, cx: &mut Context) -> Result<Option<Flaw>> {
        let (forms, subproducts) = self.spots();
        if let Some(flaw) = Spot::check(tower, probes, forms, subproducts, cx)? {
            return Ok(Some(flaw));
        }
        self.run_trials(tower, witness, cx)
    }

    pub fn run_trials(self, tower: &Tower, witness: &[u32], cx: &mut Context) -> Result<Option<Flaw>> {
        let witness = Witness::plain(witness);
        tower.check_room_for_subproducts(if self.trials == 1 { self.rounds } else { self.trials }, cx)?;
        if self.trials == 1 {
            // Rounds that share nothing go through the tables together.
            let trials = (0..self.rounds).map(|_| draw_trial(tower, &tower.random(cx), cx)).collect();
            return first_flaw(tower, trials, &witness, cx);
        }
        for _ in 0..self.rounds {
            let shared = tower.random(cx);
            let (extended, factor) = tower.with_products(vec![shared.clone()], cx)?;
            let trials = (0..self.trials).map(|_| draw_trial(tower, &factor[0], cx)).collect();
            if let Some(flaw) = first_flaw(&extended, trials, &witness, cx)? {
                return Ok(Some(flaw.spelled_in(tower, &shared)));
            }
        }
        Ok(None)
    }
}

/// `a·x` and `a·x·u`, for a fresh `a` and `u`.
fn draw_trial(tower: &Tower, x: &Word, cx: &mut Context) -> (Word, Word) {
    let product = tower.random(cx).then(x);
    (product.clone(), product.then(&Word::subproduct(tower.generators.chunks(1), cx)))
}

/// An `a·x` that does not sift on the base, or else an `a·x·u` that is not in X.
fn first_flaw(
    tower: &Tower,
    (products, words): (Vec<Word>, Vec<Word>),
    witness: &Witness,
    cx: &mut Context,
) -> Result<Option<Flaw>> {
    match Flaw::among(tower, 0, &products, &Witness::plain(&[]), cx)? {
        None => Flaw::among(tower, 0, &words, witness, cx),
        found => Ok(found),
    }
}
