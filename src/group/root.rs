//! From bare generators to a group whose order is known, and to the claim that this rests on.

use num_bigint::BigUint;

use super::Group;
use super::certainty::{Claims, Resting, build_attempt};
use crate::context::{Budget, Context};
use crate::kind::Body;
use crate::{Error, Factored, Options, Perm, Result};

/// How much smaller the bound is before a stated order is refused as too large.
const SECOND_OPINION: f64 = 1e-20;

/// `attempt` counts the earlier builds and tests of these generators.
pub(super) fn build(group: &Group, generators: &[Perm], mut attempt: u64, cx: &mut Context) -> Result<Resting<Body>> {
    let (degree, stated) = (group.degree(), group.shared.stated_order.as_ref());
    // A stated order that is too small may be met on the way up, so the random test runs all the same.
    let bound = match stated {
        Some(_) if !group.options.verify => group.options.error_bound.min(Options::DEFAULT_ERROR_BOUND),
        _ => group.allowed_error(),
    };
    let mut budget =
        Budget::new(bound * Claims::SHARE).preferring_proofs(stated.is_none() && group.options.prefers_proofs());
    let mut found = build_attempt(degree, generators, attempt, &mut budget, cx)?;
    // An incomplete chain has a proper divisor of the order, so look harder before calling the caller wrong.
    if let Some(stated) = stated.filter(|_| budget.doubt() > 0.0) {
        let order = found.order().value();
        if order < *stated && stated % order == BigUint::ZERO {
            attempt += 1;
            found = build_attempt(degree, generators, attempt, &mut Budget::new(budget.doubt() * SECOND_OPINION), cx)?;
        }
    }
    compare(stated, found.order())?;
    let claims = Claims::of(degree, generators, found.order().clone(), stated.is_some(), budget.doubt(), attempt);
    Ok(Resting::new(found, claims))
}

pub(super) fn compare(stated: Option<&BigUint>, found: &Factored) -> Result<()> {
    match stated.map(|stated| (stated, found.value())) {
        Some((stated, found)) if *stated != found => Err(Error::WrongOrder { stated: stated.clone(), found }),
        _ => Ok(()),
    }
}
