//! The nonabelian finite simple groups: their names, their orders, and the groups of a given order.

mod lie;
mod search;
mod sporadic;

use std::fmt;

use crate::Factored;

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
