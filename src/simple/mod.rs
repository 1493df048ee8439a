//! The nonabelian finite simple groups: their names, their orders, and the groups of a given order.

mod lie;
mod search;
mod sporadic;

use std::fmt;

use crate::Factored;
use crate::arith::prime_power;

pub(crate) use search::with_order;
pub(crate) use sporadic::Sporadic;

/// A nonabelian finite simple group. `q` is the prime power in its ATLAS name, and `dimension` that of
/// its natural module.
///
/// Invariant: each isomorphism type has one value. The names kept are A5, A6, A8, L2(7) and U4(2), and
/// otherwise the first variant below that has the group. So `Orthogonal` has odd `q` and odd dimension at least 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Simple {
    Alternating(u64),
    Linear { dimension: u32, q: u64 },
    Unitary { dimension: u32, q: u64 },
    Symplectic { dimension: u32, q: u64 },
    Orthogonal { dimension: u32, q: u64 },
    OrthogonalPlus { dimension: u32, q: u64 },
    OrthogonalMinus { dimension: u32, q: u64 },
    G2(u64),
    F4(u64),
    E6(u64),
    E7(u64),
    E8(u64),
    Suzuki(u64),
    Ree(u64),
    TwistedD4(u64),
    TwistedE6(u64),
    TwistedF4(u64),
    Sporadic(Sporadic),
}

impl Simple {
    /// The order, whose primes must be below 2^32. Lie types factor the terms `q^i ± 1` by trial division.
    pub(crate) fn order(&self) -> Factored {
        match *self {
            Self::Alternating(n) => {
                let factorial = Factored::factorial(n);
                Factored::from_factors(factorial.factors().iter().map(|&(p, e)| (p, e - u32::from(p == 2))))
            }
            Self::Sporadic(group) => Factored::from_factors(group.factors().iter().copied()),
            _ => lie::Formula::of(self).factored(),
        }
    }

    /// Whether `index` is a prime power above 1 and the index of a subgroup (Guralnick, "Subgroups of prime
    /// power index in a simple group").
    pub(crate) fn has_prime_power_index(&self, index: u64) -> bool {
        // Of the second names of alternating groups, L2(4) gives 5 again, and L2(5), L2(9) and L4(2) have
        // 6, 10 and 15 points.
        let listed = match *self {
            Self::Alternating(n) => index == n,
            Self::Linear { dimension: 2, q: 7 } => index == 7 || index == 8,
            Self::Linear { dimension: 2, q: 11 } => index == 11,
            Self::Linear { dimension, q } => {
                (0..dimension).try_fold(0u64, |points, _| points.checked_mul(q)?.checked_add(1)) == Some(index)
            }
            Self::Unitary { dimension: 4, q: 2 } => index == 27,
            Self::Sporadic(group) => matches!((group.name(), index), ("M11", 11) | ("M23", 23)),
            _ => false,
        };
        listed && prime_power(index).is_some()
    }
}

impl fmt::Display for Simple {
    /// The ATLAS name.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Alternating(n) => write!(f, "A{n}"),
            Self::Linear { dimension, q } => write!(f, "L{dimension}({q})"),
            Self::Unitary { dimension, q } => write!(f, "U{dimension}({q})"),
            Self::Symplectic { dimension, q } => write!(f, "S{dimension}({q})"),
            Self::Orthogonal { dimension, q } => write!(f, "O{dimension}({q})"),
            Self::OrthogonalPlus { dimension, q } => write!(f, "O{dimension}+({q})"),
            Self::OrthogonalMinus { dimension, q } => write!(f, "O{dimension}-({q})"),
            Self::G2(q) => write!(f, "G2({q})"),
            Self::F4(q) => write!(f, "F4({q})"),
            Self::E6(q) => write!(f, "E6({q})"),
            Self::E7(q) => write!(f, "E7({q})"),
            Self::E8(q) => write!(f, "E8({q})"),
            Self::Suzuki(q) => write!(f, "Sz({q})"),
            Self::Ree(q) => write!(f, "R({q})"),
            Self::TwistedD4(q) => write!(f, "3D4({q})"),
            Self::TwistedE6(q) => write!(f, "2E6({q})"),
            Self::TwistedF4(q) => write!(f, "2F4({q})"),
            Self::Sporadic(group) => f.write_str(group.name()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prime_power_indices_respect_the_exceptional_isomorphisms() {
        let cases: [(u64, &[u64]); 12] = [
            (60, &[5]),
            (168, &[7, 8]),
            (360, &[]),
            (504, &[9]),
            (660, &[11]),
            (1092, &[]),
            (5616, &[13]),
            (7920, &[11]),
            (20160, &[8]),
            (25920, &[27]),
            (10_200_960, &[23]),
            (237_783_237_120, &[121]),
        ];
        for (order, expected) in cases {
            let group = with_order(&Factored::of(order))[0];
            let indices: Vec<_> = (0..200).filter(|&index| group.has_prime_power_index(index)).collect();
            assert_eq!(indices, expected, "{group}");
        }
    }
}
