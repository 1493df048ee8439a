//! Positive integers kept as products of prime powers.

use std::fmt;
use std::ops::Mul;

use num_bigint::BigUint;

use super::{factorize, primes_up_to};

/// A positive integer as a product of prime powers. It displays as `2^4 * 3^2 * 5 * 11`.
///
/// Invariant: the primes ascend and no exponent is 0. The default is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Factored(Vec<(u64, u32)>);

impl Factored {
    /// The primes with their exponents, in ascending order. O(1).
    pub fn factors(&self) -> &[(u64, u32)] {
        &self.0
    }

    /// The exponent of `prime`, 0 where it is no divisor. Logarithmic in the number of primes.
    pub fn exponent(&self, prime: u64) -> u32 {
        self.0.binary_search_by_key(&prime, |factor| factor.0).map_or(0, |i| self.0[i].1)
    }

    /// Whether this is 1. O(1).
    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The number itself. Subquadratic in its length.
    pub fn value(&self) -> BigUint {
        fn product(factors: &[(u64, u32)]) -> BigUint {
            match factors {
                [] => 1u32.into(),
                [(p, exponent)] => BigUint::from(*p).pow(*exponent),
                _ => product(&factors[..factors.len() / 2]) * product(&factors[factors.len() / 2..]),
            }
        }
        product(&self.0)
    }

    /// Factors a positive number by trial division.
    pub(crate) fn of(n: u64) -> Self {
        Self(factorize(n))
    }

    /// The product of the given powers of primes, which may repeat and come in any order.
    pub(crate) fn from_factors(factors: impl IntoIterator<Item = (u64, u32)>) -> Self {
        let mut factors: Vec<_> = factors.into_iter().filter(|factor| factor.1 > 0).collect();
        factors.sort_unstable();
        factors.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0 };
            same
        });
        Self(factors)
    }

    pub(crate) fn factorial(n: u64) -> Self {
        let exponent = |p: u64| std::iter::successors(Some(n / p), |q| (*q > 0).then_some(q / p)).sum::<u64>() as u32;
        Self(primes_up_to(n).into_iter().map(|p| (p, exponent(p))).collect())
    }

    /// The prime divisors in ascending order. O(1) each.
    pub fn primes(&self) -> impl Iterator<Item = u64> + '_ {
        self.0.iter().map(|factor| factor.0)
    }

    /// The largest power of `prime` that divides this number.
    pub(crate) fn part(&self, prime: u64) -> Self {
        Self::from_factors([(prime, self.exponent(prime))])
    }

    /// The largest divisor that `prime` does not divide.
    pub(crate) fn without(&self, prime: u64) -> Self {
        Self(self.0.iter().copied().filter(|factor| factor.0 != prime).collect())
    }

    /// The remainder by a number below 2^32.
    pub(crate) fn modulo(&self, modulus: u64) -> u64 {
        let times =
            |rest: u64, &(p, exponent): &(u64, u32)| (0..exponent).fold(rest, |rest, _| rest * (p % modulus) % modulus);
        self.0.iter().fold(1 % modulus, times)
    }

    pub(crate) fn pow(&self, exponent: u32) -> Self {
        Self::from_factors(self.0.iter().map(|&(p, e)| (p, e * exponent)))
    }

    pub(crate) fn divides(&self, other: &Self) -> bool {
        self.0.iter().all(|&(p, e)| e <= other.exponent(p))
    }

    /// The exact quotient, where there is one.
    pub(crate) fn checked_div(&self, divisor: &Self) -> Option<Self> {
        divisor.divides(self).then(|| Self::from_factors(self.0.iter().map(|&(p, e)| (p, e - divisor.exponent(p)))))
    }

    pub(crate) fn log2(&self) -> f64 {
        self.0.iter().map(|&(p, e)| f64::from(e) * (p as f64).log2()).sum()
    }
}

impl Mul for &Factored {
    type Output = Factored;

    fn mul(self, other: Self) -> Factored {
        Factored::from_factors(self.0.iter().chain(&other.0).copied())
    }
}

impl fmt::Display for Factored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |&(p, e): &(u64, u32)| if e == 1 { p.to_string() } else { format!("{p}^{e}") };
        let powers: Vec<_> = self.0.iter().map(power).collect();
        f.pad(&if powers.is_empty() { "1".into() } else { powers.join(" * ") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_matches_the_integers() {
        for (a, b) in (1..60u64).flat_map(|a| (1..60u64).map(move |b| (a, b))) {
            let (x, y) = (Factored::of(a), Factored::of(b));
            assert_eq!((&x * &y).value(), (a * b).into());
            assert_eq!(x.checked_div(&y), (a % b == 0).then(|| Factored::of(a / b)));
        }
        assert_eq!(Factored::factorial(12), Factored::of(479_001_600));
        assert_eq!(Factored::of(7920).to_string(), "2^4 * 3^2 * 5 * 11");
    }
}
