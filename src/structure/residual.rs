//! Quotients at the top: the abelian invariants, and the residuals of Babai, Luks and Seress ("Permutation groups
//! in NC", Section 7).

use super::socle::SimpleFactors;
use super::{Class, Node, Quotient, core, nonabelian_minimal_normal};
use crate::Result;
use crate::action::Hom;
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::normal::{centralizer, derived, intersection};
use crate::subgroup::{Realized, Span, Subgroup};

/// The derived subgroup with the powers of the generators by the product of the exponents.
fn with_powers(derived: &Realized, exponents: &[u64], cx: &mut Context) -> Result<Subgroup> {
    let group = derived.ambient();
    let mut powers = Vec::new();
    for word in group.generator_words(0) {
        cx.poll()?;
        let power = exponents.iter().try_fold(word, |word, &exponent| group.power(&word, exponent, cx))?;
        powers.extend(Some(power).filter(|power| !derived.contains(power)));
    }
    if powers.is_empty() {
        return Ok(derived.subgroup().clone());
    }
    let mut span = Span::of(group, derived.subgroup(), cx)?;
    powers.iter().try_for_each(|power| span.extend_normalizing(power, cx).map(drop))?;
    span.prove(cx)
}

/// The least normal subgroup whose quotient is a product of groups of order `prime`, or of any prime orders.
pub(crate) fn power_residual(group: &Chain, prime: Option<u64>, cx: &mut Context) -> Result<Subgroup> {
    if prime.is_some_and(|prime| group.order().exponent(prime) == 0) {
        return Ok(Subgroup::whole(group));
    }
    let derived = derived(&Realized::whole(group), cx)?;
    let index = group.order().checked_div(derived.order()).ok_or_else(broken)?;
    let primes: Vec<u64> = index.primes().filter(|&other| prime.is_none_or(|prime| prime == other)).collect();
    if primes.is_empty() { Ok(Subgroup::whole(group)) } else { with_powers(&derived, &primes, cx) }
}

/// The prime powers, in ascending order, whose cyclic groups have the product `G/G′`.
pub(crate) fn abelian_invariants(group: &Chain, cx: &mut Context) -> Result<Vec<u64>> {
    let derived = derived(&Realized::whole(group), cx)?;
    let index = group.order().checked_div(derived.order()).ok_or_else(broken)?;
    let mut invariants = Vec::new();
    for &(prime, total) in index.factors() {
        // The exponent of p in the index of the p^j-th powers grows by the number of invariants of at least p^j.
        let mut own: Vec<u64> = Vec::new();
        let (mut covered, mut count) = (0, total);
        while covered < total {
            count = count.min(total - covered);
            if count > 1 {
                let powers = with_powers(&derived, &[prime, own.first().copied().unwrap_or(1)], cx)?;
                let exponent = group.order().exponent(prime) - powers.order.exponent(prime);
                count = exponent.checked_sub(covered).filter(|&count| count > 0).ok_or_else(broken)?;
            }
            own.resize(own.len().max(count as usize), 1);
            own[..count as usize].iter_mut().for_each(|invariant| *invariant *= prime);
            covered += count;
        }
        invariants.extend(own);
    }
    invariants.sort_unstable();
    Ok(invariants)
}

/// The least normal subgroup whose quotient is a product of nonabelian simple groups.
///
/// Where the radical is trivial, such a simple quotient is a direct factor, or a quotient of the action on the
/// simple factors of the socle, whose kernel is solvable over the socle.
pub(crate) fn semisimple_residual(group: &Chain, cx: &mut Context) -> Result<Subgroup> {
    let radical = core(&mut Node::new(group), Class::Solvable, cx)?;
    if radical.order == *group.order() {
        return Ok(radical);
    }
    if !radical.is_trivial() {
        let hom = Quotient::identity(group).without(&[Class::Solvable], cx)?.into_hom(cx)?;
        return hom.preimage(semisimple_residual(hom.image(), cx)?, cx);
    }
    let minimal = nonabelian_minimal_normal(&mut Node::new(group), cx)?;
    let on_factors = Hom::of(group, SimpleFactors(minimal.concat()), cx)?;
    let mut residual = on_factors.preimage(semisimple_residual(on_factors.image(), cx)?, cx)?;
    for simple in minimal.iter().filter(|factors| factors.len() == 1).flatten() {
        let complement = centralizer(&Realized::new(group, simple, cx)?, cx)?;
        if &complement.order * &simple.order == *group.order() {
            residual = intersection(group, &residual, &complement, cx)?;
        }
    }
    Ok(residual)
}
