//! Decisions about primitive groups, by the O'Nan–Scott theorem and arithmetic on degree and order.
//!
//! `docs/guarantees.md` gives the arguments under "Decisions".

use std::fmt;

use super::Node;
use super::cores::{Class, top_down};
use crate::chain::Word;
use crate::context::Context;
use crate::normal::last_derived_term;
use crate::recognize::{Translations, may_be_affine};
use crate::{Error, Factored, Result, simple};

/// Candidates for a translation that are tried before the stabilizer is examined.
const FIRST_TRIES: usize = 24;

/// Candidates after which a search gives up with an error.
const MOST_TRIES: usize = 20_000;

/// The kinds of primitive group in the O'Nan–Scott theorem. T is a nonabelian simple group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PrimitiveType {
    /// The socle is elementary abelian and regular.
    Affine,
    /// The socle is T.
    AlmostSimple,
    /// The socle T^k is minimal normal, and acts on the cosets of a diagonal: the degree is |T|^(k-1).
    Diagonal,
    /// A product action of a group of diagonal type.
    CompoundDiagonal,
    /// A product action of an almost simple group.
    Product,
    /// There are two minimal normal subgroups, both regular.
    TwoRegularNormal,
    /// The socle T^k is regular.
    TwistedWreath,
}

impl fmt::Display for PrimitiveType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Affine => "affine",
            Self::AlmostSimple => "almost simple",
            Self::Diagonal => "diagonal",
            Self::CompoundDiagonal => "compound diagonal",
            Self::Product => "product",
            Self::TwoRegularNormal => "two regular normal subgroups",
            Self::TwistedWreath => "twisted wreath",
        })
    }
}

/// The translations of a primitive group, or `None` where it is proved not to be affine.
pub(crate) fn translations(node: &mut Node, cx: &mut Context) -> Result<Option<Translations>> {
    if node.translations.is_none() {
        node.translations = Some(decide_affine(node, cx)?);
    }
    Ok(node.translations.clone().flatten())
}

fn decide_affine(node: &mut Node, cx: &mut Context) -> Result<Option<Translations>> {
    let group = node.chain.clone();
    let Some((prime, _)) = may_be_affine(node.degree(), group.order()) else { return Ok(None) };
    if let Some(found) = Translations::search(&group, prime, FIRST_TRIES, cx)? {
        return Ok(Some(found));
    }
    let radical = top_down(node.stabilizer(), Class::Solvable, cx)?;
    let undecided = Error::Inconclusive("a primitive group was neither proved affine nor proved not to be");
    if radical.is_trivial() {
        return Translations::search(&group, prime, MOST_TRIES, cx)?.ok_or(undecided).map(Some);
    }
    // In an affine group, translations and an abelian normal subgroup A of the stabilizer generate a normal subgroup
    // whose commutators are translations. So a commutator of conjugates of A commutes with its own conjugates.
    let abelian = last_derived_term(&node.stabilizer().chain, radical, cx)?;
    for _ in 0..MOST_TRIES {
        cx.poll()?;
        let mut pick = || Word::subproduct(abelian.generators.iter().map(|word| &word[..]), cx);
        let (a, b) = (pick(), pick());
        let candidate = group.reduce(&a.commutator(&b.conjugate(&group.random(cx))))?;
        if !group.commute(&candidate, &candidate.conjugate(&group.random(cx))) {
            return Ok(None);
        }
        if let Some(found) = Translations::from_candidate(&group, prime, &candidate, cx)? {
            return Ok(Some(found));
        }
    }
    cx.poll().and(Err(undecided))
}

/// Whether a perfect primitive group that is not affine must be simple. `false` leaves the question open.
///
/// Otherwise it is T × T on |T| points, or it permutes k ≥ 5 simple factors. Then its degree n is an e-th power
/// with e ≥ 4, three primes divide its order five times, and no prime of the order exceeds both n^(1/4) and log₂ n.
pub(super) fn must_be_simple(degree: &Factored, order: &Factored) -> bool {
    let exponents = degree.factors().iter().map(|factor| factor.1);
    let high_power = (4..=exponents.clone().min().unwrap_or(0)).any(|e| exponents.clone().all(|other| other % e == 0));
    let small = |prime: u64| prime as f64 <= (degree.log2() / 4.0).exp2().max(degree.log2()) + 0.5;
    let many_factors =
        high_power && order.factors().iter().filter(|factor| factor.1 >= 5).count() >= 3 && order.primes().all(small);
    !many_factors && degree.pow(2) != *order && !simple::with_order(order).is_empty()
}

/// The type of a primitive group with this many nonabelian minimal normal subgroups, whose socle has `factors`
/// simple factors of order `simple`, each with orbits of length `orbit`.
pub(crate) fn nonabelian_type(
    degree: &Factored,
    minimal: usize,
    factors: u32,
    simple: &Factored,
    orbit: &Factored,
) -> PrimitiveType {
    match (minimal, factors) {
        (2, _) => PrimitiveType::TwoRegularNormal,
        (_, 1) => PrimitiveType::AlmostSimple,
        _ if orbit != simple => PrimitiveType::Product,
        _ if *degree == simple.pow(factors) => PrimitiveType::TwistedWreath,
        _ if *degree == simple.pow(factors - 1) => PrimitiveType::Diagonal,
        _ => PrimitiveType::CompoundDiagonal,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_too_large_to_build_are_told_by_their_numbers() {
        let a5 = Factored::of(60);
        assert_eq!(nonabelian_type(&a5.pow(6), 1, 6, &a5, &a5), PrimitiveType::TwistedWreath);
        assert_eq!(nonabelian_type(&a5.pow(4), 1, 5, &a5, &a5), PrimitiveType::Diagonal);
        assert_eq!(nonabelian_type(&a5.pow(4), 1, 6, &a5, &a5), PrimitiveType::CompoundDiagonal);
        assert_eq!(nonabelian_type(&a5.pow(5), 2, 10, &a5, &a5), PrimitiveType::TwoRegularNormal);
    }

    #[test]
    fn perfect_groups_with_several_factors_are_never_called_simple() {
        let (a5, a6) = (Factored::of(60), Factored::of(360));
        assert!(!must_be_simple(&a5.pow(6), &(&a5.pow(6) * &a6)), "twisted wreath");
        assert!(!must_be_simple(&a5.pow(4), &a5.pow(6)), "diagonal");
        assert!(!must_be_simple(&Factored::of(6).pow(5), &a5.pow(6)), "product");
        assert!(!must_be_simple(&a5, &a5.pow(2)), "two regular normal subgroups");
    }

    #[test]
    fn alternating_groups_whose_degree_is_a_high_power_are_simple() {
        for degree in [16, 32, 81, 1296, 7776] {
            assert!(must_be_simple(&Factored::of(degree), &simple::Simple::Alternating(degree).order()), "{degree}");
        }
    }
}
