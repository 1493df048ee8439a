//! How sure an answer is.
//!
//! The only step that can err is the test of a chain that was built from bare generators. Each such chain leaves a
//! *claim*: that the generators have this order. Everything computed from the chain is right if the claim is.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::root;
use crate::chain::broken;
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
    /// Whether the caller stated this order. It is then doubted only when verification is asked for.
    stated: bool,
    /// The bits of the bound on the chance that the order is wrong. They are ordered as the bounds are.
    doubt: AtomicU64,
    refuted: AtomicBool,
}

impl Claim {
    fn doubt(&self, trusting: bool) -> f64 {
        if self.stated && trusting { 0.0 } else { f64::from_bits(self.doubt.load(Relaxed)) }
    }
}

/// The distinct claims on which a group rests.
#[derive(Clone, Default)]
pub(super) struct Claims(Vec<Arc<Claim>>);

impl Claims {
    /// The share of the error bound that a new chain gets. A call on two given groups builds at most two.
    pub const SHARE: f64 = 0.5;

    pub fn of(degree: usize, generators: &[Perm], order: Factored, stated: bool, doubt: f64) -> Self {
        if doubt == 0.0 {
            return Self::default();
        }
        let (generators, doubt) = (generators.to_vec(), doubt.to_bits().into());
        Self(vec![Arc::new(Claim { degree, generators, order, stated, doubt, refuted: false.into() })])
    }

    pub fn and(mut self, other: &Self) -> Self {
        for claim in &other.0 {
            if !self.0.iter().any(|own| Arc::ptr_eq(own, claim)) {
                self.0.push(Arc::clone(claim));
            }
        }
        self
    }

    fn doubt(&self, trusting: bool) -> f64 {
        self.0.iter().map(|claim| claim.doubt(trusting)).sum()
    }

    pub fn certainty(&self) -> Certainty {
        let doubt = self.doubt(true);
        if doubt > 0.0 { Certainty::MonteCarlo(doubt) } else { Certainty::Certain }
    }

    /// Tests claims again until their doubts sum to at most `bound`. `false` where one has turned out wrong.
    pub fn tighten(&self, bound: f64, cx: &mut Context) -> Result<bool> {
        let trusting = !cx.options().verify;
        let holds = || !self.0.iter().any(|claim| claim.refuted.load(Relaxed));
        if holds() && self.doubt(trusting) > bound {
            // A power of two, so that the shares add up without rounding.
            let share = bound * Self::SHARE.min(1.0 / self.0.len().next_power_of_two() as f64);
            for claim in self.0.iter().filter(|claim| claim.doubt(trusting) > share) {
                let mut budget = Budget::new(share);
                if root::site(claim.degree, &claim.generators, &mut budget, cx)?.order == claim.order {
                    claim.doubt.fetch_min(budget.doubt().to_bits(), Relaxed);
                } else {
                    claim.refuted.store(true, Relaxed);
                }
            }
        }
        Ok(holds())
    }

    /// Like `tighten`, where nothing can be built again.
    pub fn require(&self, bound: f64, cx: &mut Context) -> Result<()> {
        if self.tighten(bound, cx)? { Ok(()) } else { Err(broken()) }
    }
}

#[cfg(test)]
mod tests {
    use super::super::Site;
    use super::*;
    use crate::{Error, Group, Options};

    /// M24 as it would be had the random test passed the chain of M23.
    fn deceived(group: Group, stated: bool) -> Group {
        let generators = group.generators().unwrap();
        let (smaller, _) = Group::named("M23").unwrap().start("building").unwrap();
        let claims = Claims::of(24, generators, smaller.order.clone(), stated, 1e-10);
        *group.shared.site.lock().unwrap() = Some(Arc::new(Site::clone(&smaller).resting_on(&claims)));
        group
    }

    fn mathieu() -> Group {
        Group::named("M24").unwrap().with_options(Options::new().seed(1))
    }

    #[test]
    fn verifying_does_not_trust_a_stated_order() {
        let group = deceived(mathieu().with_order(10_200_960u32), true);
        assert!(group.certainty().unwrap().is_certain());
        assert!(matches!(group.verify(), Err(Error::WrongOrder { found, .. }) if found == 244_823_040u32.into()));
    }

    #[test]
    fn a_refuted_chain_is_replaced_and_its_results_are_withdrawn() {
        let group = deceived(mathieu(), false);
        let derived = group.derived_subgroup().unwrap();
        group.verify().unwrap();
        assert_eq!(group.order().unwrap(), 244_823_040u32.into());
        assert_eq!(derived.order(), Err(broken()));
    }

    #[test]
    fn a_verified_group_does_not_rely_on_the_unproved_chain_of_another() {
        let proved = |name| Group::named(name).unwrap().with_options(Options::new().seed(1).verify(true));
        assert!(!proved("M23").equals(&deceived(mathieu(), false)).unwrap());
        assert!(proved("M24").is_subgroup_of(&deceived(mathieu(), false)).unwrap());
        assert!(proved("M24").is_normal_in(&deceived(mathieu(), false)).unwrap());
    }
}
