//! O^σ(G), the least normal subgroup whose index has only primes in σ.
//!
//! It holds every element whose order has no prime in σ, so the closure of a few of those is O^σ(G) once its index has
//! no other primes. Where such elements are rare, the largest abelian σ-quotient is taken off first.

use super::{by_factors, closure, normal};
use crate::chain::broken;
use crate::context::Context;
use crate::kind::{Body, Normal};
use crate::perm::Element;
use crate::{Factored, Perm, Result};

/// The random elements that join the generators as seeds. It affects only the time.
const RANDOM_SEEDS: usize = 4;

/// O^σ(G), where G/O^σ(G) is known to be solvable, as it is for a single prime.
pub(crate) fn residual(group: &Body, in_sigma: &dyn Fn(u64) -> bool, cx: &mut Context) -> Result<Body> {
    by_factors(group, &|factor, cx| descend(factor.clone(), in_sigma, cx), cx)
}

fn descend(mut group: Body, in_sigma: &dyn Fn(u64) -> bool, cx: &mut Context) -> Result<Body> {
    while group.order().primes().any(in_sigma) {
        if group.order().primes().all(in_sigma) {
            return Ok(Body::trivial(group.degree()));
        }
        let mut elements = group.few_generators(cx)?.to_vec();
        let _lease =
            cx.reserve(2 * (elements.iter().map(Perm::bytes).sum::<usize>() + 4 * RANDOM_SEEDS * group.degree()))?;
        for _ in 0..RANDOM_SEEDS {
            elements.push(group.kind(cx)?.random(&mut cx.split(), cx)?);
        }
        let mut seeds = cx.each(elements, |perm| Ok(coprime_power(&perm, in_sigma).perm(group.degree())))?;
        let least = closure(&group, seeds.clone(), cx)?;
        if group.order().checked_div(least.order()).ok_or_else(broken)?.primes().all(in_sigma) {
            return Ok(least);
        }
        seeds.extend_from_slice(normal(&group, Normal::Derived, cx)?.generators(cx)?);
        let next = closure(&group, seeds, cx)?;
        if next.order() == group.order() {
            break;
        }
        group = next;
    }
    Ok(group)
}

/// A generator of the largest subgroup of ⟨perm⟩ whose order has no prime in σ.
fn coprime_power(perm: &Perm, in_sigma: &dyn Fn(u64) -> bool) -> Element {
    let element = Element::of(perm);
    element.pow(&Factored::from_factors(element.order().factors().iter().copied().filter(|own| in_sigma(own.0))))
}
