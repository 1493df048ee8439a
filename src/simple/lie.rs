//! The simple groups of Lie type and their order formulas.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::Simple::{self, *};
use crate::Factored;
use crate::arith::factorize;

/// The order `q^N · ∏ terms / center`, where the terms are prime to `q`.
pub(super) struct Formula {
    q: u64,
    unipotent: u32,
    terms: Vec<BigUint>,
    center: u64,
}

/// `N` such that a Sylow subgroup in the defining characteristic has order `q^N`.
fn unipotent_exponent(group: &Simple) -> u64 {
    match *group {
        Linear { dimension, .. } | Unitary { dimension, .. } => u64::from(dimension) * u64::from(dimension - 1) / 2,
        Symplectic { dimension, .. } | Orthogonal { dimension, .. } => u64::from(dimension / 2).pow(2),
        OrthogonalPlus { dimension, .. } | OrthogonalMinus { dimension, .. } => {
            u64::from(dimension / 2) * u64::from(dimension / 2 - 1)
        }
        Suzuki(_) => 2,
        Ree(_) => 3,
        G2(_) => 6,
        TwistedD4(_) | TwistedF4(_) => 12,
        F4(_) => 24,
        E6(_) | TwistedE6(_) => 36,
        E7(_) => 63,
        E8(_) => 120,
        Alternating(_) | Sporadic(_) => unreachable!("{group} is not of Lie type"),
    }
}

/// `gcd(small, large)`.
fn gcd(small: u32, large: &BigUint) -> u64 {
    (1..=small).rev().find(|&d| small.is_multiple_of(d) && (large % d).is_zero()).map_or(1, u64::from)
}

impl Formula {
    /// The formula for a group of Lie type.
    pub(super) fn of(group: &Simple) -> Self {
        let minus = |q: u64, i: u32| BigUint::from(q).pow(i) - 1u32;
        let plus = |q: u64, i: u32| BigUint::from(q).pow(i) + 1u32;
        let signed = |q: u64, i: u32| if i.is_multiple_of(2) { minus(q, i) } else { plus(q, i) };
        let split = |q: u64, degrees: &[u32]| degrees.iter().map(|&i| minus(q, i)).collect::<Vec<_>>();
        let even = |q: u64, count: u32| (1..=count).map(move |i| minus(q, 2 * i));
        let orthogonal = |q: u64, rank: u32, last: BigUint| {
            let center = gcd(4, &last);
            (q, even(q, rank - 1).chain([last]).collect(), center)
        };
        let (q, terms, center) = match *group {
            Linear { dimension: n, q } => (q, (2..=n).map(|i| minus(q, i)).collect(), gcd(n, &minus(q, 1))),
            Unitary { dimension: n, q } => (q, (2..=n).map(|i| signed(q, i)).collect(), gcd(n, &plus(q, 1))),
            Symplectic { dimension: n, q } | Orthogonal { dimension: n, q } => (q, even(q, n / 2).collect(), 1 + q % 2),
            OrthogonalPlus { dimension: n, q } => orthogonal(q, n / 2, minus(q, n / 2)),
            OrthogonalMinus { dimension: n, q } => orthogonal(q, n / 2, plus(q, n / 2)),
            G2(q) => (q, split(q, &[2, 6]), 1),
            F4(q) => (q, split(q, &[2, 6, 8, 12]), 1),
            E6(q) => (q, split(q, &[2, 5, 6, 8, 9, 12]), gcd(3, &minus(q, 1))),
            E7(q) => (q, split(q, &[2, 6, 8, 10, 12, 14, 18]), 1 + q % 2),
            E8(q) => (q, split(q, &[2, 8, 12, 14, 18, 20, 24, 30]), 1),
            Suzuki(q) => (q, vec![minus(q, 1), plus(q, 2)], 1),
            Ree(q) => (q, vec![minus(q, 1), plus(q, 3)], 1),
            TwistedD4(q) => (q, vec![minus(q, 2), minus(q, 6), minus(q, 12) / minus(q, 4)], 1),
            TwistedE6(q) => (q, [2, 5, 6, 8, 9, 12].map(|i| signed(q, i)).into(), gcd(3, &plus(q, 1))),
            TwistedF4(q) => (q, vec![minus(q, 1), plus(q, 3), minus(q, 4), plus(q, 6)], 1),
            Alternating(_) | Sporadic(_) => unreachable!("{group} is not of Lie type"),
        };
        Self { q, unipotent: unipotent_exponent(group) as u32, terms, center }
    }

    pub(super) fn value(&self) -> BigUint {
        BigUint::from(self.q).pow(self.unipotent) * self.terms.iter().product::<BigUint>() / self.center
    }

    /// The value in factors, whose primes must be below 2^32.
    pub(super) fn factored(self) -> Factored {
        let mut factors = Factored::of(self.q).pow(self.unipotent).factors().to_vec();
        for mut term in self.terms {
            let mut divisor = 2u64;
            while term.bits() > 64 {
                if (&term % divisor).is_zero() {
                    term /= divisor;
                    factors.push((divisor, 1));
                } else {
                    divisor += 1 + divisor % 2;
                }
            }
            factors.extend(factorize(term.to_u64().expect("at most 64 bits are left")));
        }
        Factored::from_factors(factors).checked_div(&Factored::of(self.center)).expect("the center is a subgroup")
    }
}

/// The simple groups of Lie type over `F_q`, for `q = p^f`, whose Sylow `p`-subgroups have order `q^exponent`.
/// Those that [`Simple`] knows by another name are left out.
pub(super) fn with_sylow_order(p: u64, f: u32, exponent: u32) -> Vec<Simple> {
    let Some(q) = p.checked_pow(f) else { return Vec::new() };
    // The only solutions there can be of n(n - 1)/2 = exponent, and of m² = exponent or m(m - 1) = exponent.
    let (n, root) = ((2 * u64::from(exponent)).isqrt() as u32 + 1, exponent.isqrt());
    let odd_power_of = |prime: u64| p == prime && f % 2 == 1 && f > 1;
    let candidates = [
        (Linear { dimension: n, q }, !matches!((n, q), (2, 2..=5 | 9) | (3 | 4, 2))),
        (Unitary { dimension: n, q }, n >= 3 && (n, q) != (3, 2)),
        (Symplectic { dimension: 2 * root, q }, root >= 3 || (root == 2 && q > 3)),
        (Orthogonal { dimension: 2 * root + 1, q }, root >= 3 && p != 2),
        (OrthogonalPlus { dimension: 2 * root + 2, q }, root >= 3),
        (OrthogonalMinus { dimension: 2 * root + 2, q }, root >= 3),
        (G2(q), q > 2),
        (F4(q), true),
        (E6(q), true),
        (E7(q), true),
        (E8(q), true),
        (Suzuki(q), odd_power_of(2)),
        (Ree(q), odd_power_of(3)),
        (TwistedD4(q), true),
        (TwistedE6(q), true),
        (TwistedF4(q), odd_power_of(2)),
    ];
    let fits = |(group, kept)| (kept && unipotent_exponent(&group) == u64::from(exponent)).then_some(group);
    candidates.into_iter().filter_map(fits).collect()
}
