//! How sure an answer is.
//!
//! The only step that can err is the test of a chain that was built from bare generators. Each such chain leaves a
//! *claim*: that the generators have this order. Everything computed from the chain is right if the claim is.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::chain::broken;
use crate::context::{Budget, Context};
use crate::kind::{self, Body};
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

/// The group of bare generators. Each attempt has random bits of its own.
pub(super) fn build_attempt(
    degree: usize,
    generators: &[Perm],
    attempt: u64,
    budget: &mut Budget,
    cx: &mut Context,
) -> Result<Body> {
    cx.phase("building the chain");
    cx.key_to(generators, attempt);
    kind::from_generators(degree, generators, budget, cx)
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
    /// The number of the last stream of random bits that a test of these generators has used.
    attempt: AtomicU64,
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

    pub fn of(degree: usize, generators: &[Perm], order: Factored, stated: bool, doubt: f64, attempt: u64) -> Self {
        if doubt == 0.0 {
            return Self::default();
        }
        let (generators, doubt) = (generators.to_vec(), doubt.to_bits().into());
        Self(vec![Arc::new(Claim {
            degree,
            generators,
            order,
            stated,
            doubt,
            refuted: false.into(),
            attempt: attempt.into(),
        })])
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

    /// A stream of random bits that no test of these claims has used.
    pub fn next_attempt(&self) -> u64 {
        self.0.iter().map(|claim| claim.attempt.load(Relaxed) + 1).max().unwrap_or(0)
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
                let mut budget = Budget::new(share).preferring_proofs(cx.options().prefers_proofs());
                let attempt = claim.attempt.fetch_add(1, Relaxed) + 1;
                if *build_attempt(claim.degree, &claim.generators, attempt, &mut budget, cx)?.order() == claim.order {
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

/// Something that is right if some claims are.
///
/// The value is private to this file, and leaves it only through a check of the claims. So no call can answer from
/// a chain that has been refuted, or from one that is less sure than the options demand.
#[derive(Clone)]
pub(super) struct Resting<T> {
    value: T,
    claims: Claims,
}

impl<T> Resting<T> {
    pub fn new(value: T, claims: Claims) -> Self {
        Self { value, claims }
    }

    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    /// The value, with a chance of error of at most `bound`; `None` where it has turned out wrong.
    pub fn try_open(&self, bound: f64, cx: &mut Context) -> Result<Option<&T>> {
        Ok(self.claims.tighten(bound, cx)?.then_some(&self.value))
    }

    /// Like `try_open`, where nothing can be built again.
    pub fn open(&self, bound: f64, cx: &mut Context) -> Result<&T> {
        self.try_open(bound, cx)?.ok_or_else(broken)
    }
}

/// What is shown to people, and is no answer to a question.
impl Resting<Body> {
    pub fn tree_depths(&self) -> Vec<usize> {
        self.value.tree_depths()
    }

    pub fn claimed_order(&self) -> String {
        self.value.order().to_string()
    }

    pub fn degree(&self) -> usize {
        self.value.degree()
    }
}

#[cfg(test)]
mod tests {
    use super::super::Origin;
    use super::*;
    use crate::{Error, Group, Options};

    /// M24 as it would be had the random test passed the chain of M23.
    fn deceived(group: Group, stated: bool) -> Group {
        let smaller = Group::named("M23").unwrap();
        let body = Body::generated(24, smaller.generators().unwrap().to_vec(), smaller.factored_order().unwrap());
        let Origin::Given(generators, remembered) = &group.shared.origin else { panic!("expected a given group") };
        let claims = Claims::of(24, generators, body.order().clone(), stated, 1e-10, 0);
        *remembered.lock().unwrap() = Some(Resting::new(body, claims));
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

    /// Whether each call on a computed group and on a homomorphism still answers.
    fn answers(derived: &Group, map: &crate::Homomorphism, factor: &crate::CompositionFactor) -> Vec<bool> {
        let one = Perm::identity();
        vec![
            derived.generators().is_ok(),
            derived.orbits().is_ok(),
            derived.is_transitive().is_ok(),
            derived.is_primitive().is_ok(),
            derived.structure_forest().is_ok(),
            derived.is_subgroup_of(&mathieu()).is_ok(),
            mathieu().normal_closure(derived).is_ok(),
            crate::io::Record::try_from(derived).is_ok(),
            map.apply(&one).is_ok(),
            map.lift(&one).is_ok(),
            map.kernel().is_ok(),
            map.image().generators().is_ok(),
            map.preimage(&Group::new([])).is_ok(),
            factor.action().is_ok(),
        ]
    }

    #[test]
    fn nothing_answers_from_a_refuted_chain() {
        let group = deceived(mathieu(), false);
        let (derived, map) = (group.derived_subgroup().unwrap(), group.radical_quotient().unwrap());
        let factor = group.composition_series().unwrap().remove(0);
        assert!(!answers(&derived, &map, &factor)[..5].contains(&false));
        group.verify().unwrap();
        assert_eq!(answers(&derived, &map, &factor), [false; 14]);
    }

    #[test]
    fn remembered_generators_and_orbits_obey_a_demand_for_proof() {
        type Call = fn(&Group) -> bool;
        let calls: [Call; 3] = [|g| g.generators().is_ok(), |g| g.orbits().is_ok(), |g| g.is_primitive().is_ok()];
        for call in calls {
            let derived = deceived(mathieu(), false).derived_subgroup().unwrap();
            assert!(call(&derived));
            assert!(!call(&derived.with_options(Options::new().seed(1).verify(true))));
        }
    }

    #[test]
    fn a_second_test_under_one_seed_has_bits_of_its_own() {
        let bits = |attempt| {
            let mut cx = Context::seeded(1);
            cx.key_to(mathieu().generators().unwrap(), attempt);
            rand::RngCore::next_u64(&mut cx)
        };
        assert!(bits(0) == bits(0) && bits(0) != bits(1));
        let group = mathieu();
        let claims = Claims::of(24, group.generators().unwrap(), group.factored_order().unwrap(), false, 0.5, 0);
        assert!(claims.tighten(0.1, &mut Context::seeded(1)).unwrap());
        assert_eq!(claims.next_attempt(), 2);
    }

    #[test]
    fn a_verified_group_does_not_rely_on_the_unproved_chain_of_another() {
        let proved = |name| Group::named(name).unwrap().with_options(Options::new().seed(1).verify(true));
        assert!(!proved("M23").equals(&deceived(mathieu(), false)).unwrap());
        assert!(proved("M24").is_subgroup_of(&deceived(mathieu(), false)).unwrap());
        assert!(proved("M24").is_normal_in(&deceived(mathieu(), false)).unwrap());
    }
}
