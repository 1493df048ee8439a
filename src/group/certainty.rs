//! How sure an answer is.
//!
//! The only step that can err is the test of a chain that was built from bare generators. Each such chain leaves a
//! *claim*: that the generators have this order. Everything computed from the chain is right if the claim is.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::root;
use crate::context::{Budget, Context};
use crate::{Factored, Perm, Result};

/// How sure an answer is. `docs/guarantees.md` says what each case takes on trust.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Certainty {
    /// Proved, given the stated order where there is one.
    Certain,
    /// Wrong with at most this chance.
    MonteCarlo(f64),
}

impl Certainty {
    /// Whether the answer is proved. O(1).
    pub fn is_certain(self) -> bool {
        self == Self::Certain
    }

    /// The bound on the chance of error, 0 for a certain answer. O(1).
    pub fn error_bound(self) -> f64 {
        match self {
            Self::Certain => 0.0,
            Self::MonteCarlo(bound) => bound,
        }
    }
}

impl fmt::Display for Certainty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Certain => f.write_str("certain"),
            Self::MonteCarlo(bound) => write!(f, "wrong with chance at most {bound:e}"),
        }
    }
}

struct Claim {
    degree: usize,
    generators: Vec<Perm>,
    order: Factored,
    /// The bits of the bound on the chance that the order is wrong. They are ordered as the bounds are.
    doubt: AtomicU64,
}

impl Claim {
    fn doubt(&self) -> f64 {
        f64::from_bits(self.doubt.load(Relaxed))
    }
}

/// The distinct claims on which a group rests.
#[derive(Clone, Default)]
pub(super) struct Claims(Vec<Arc<Claim>>);

impl Claims {
    /// The share of the error bound that a new chain gets. A call on two given groups builds at most two.
    pub const SHARE: f64 = 0.5;

    pub fn of(degree: usize, generators: &[Perm], order: &Factored, doubt: f64) -> Self {
        let claim =
            || Claim { degree, generators: generators.to_vec(), order: order.clone(), doubt: doubt.to_bits().into() };
        Self((doubt > 0.0).then(|| Arc::new(claim())).into_iter().collect())
    }

    pub fn and(mut self, other: &Self) -> Self {
        for claim in &other.0 {
            if !self.0.iter().any(|own| Arc::ptr_eq(own, claim)) {
                self.0.push(Arc::clone(claim));
            }
        }
        self
    }

    fn doubt(&self) -> f64 {
        self.0.iter().map(|claim| claim.doubt()).sum()
    }

    pub fn certainty(&self) -> Certainty {
        let doubt = self.doubt();
        if doubt > 0.0 { Certainty::MonteCarlo(doubt) } else { Certainty::Certain }
    }

    /// Tests claims again until their doubts sum to at most `bound`. `false` where one turns out wrong.
    pub fn tighten(&self, bound: f64, cx: &mut Context) -> Result<bool> {
        if self.doubt() <= bound {
            return Ok(true);
        }
        // A power of two, so that the shares add up without rounding.
        let share = bound * Self::SHARE.min(1.0 / self.0.len().next_power_of_two() as f64);
        for claim in self.0.iter().filter(|claim| claim.doubt() > share) {
            let mut budget = Budget::new(share);
            if root::site(claim.degree, &claim.generators, &mut budget, cx)?.order != claim.order {
                return Ok(false);
            }
            claim.doubt.fetch_min(budget.doubt().to_bits(), Relaxed);
        }
        Ok(true)
    }
}
