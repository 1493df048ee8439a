//! Groups under construction, and the limits on their size.

use crate::{Error, MAX_DEGREE, Perm, Result};

/// A group on the points `0..degree`.
///
/// Invariant: the degree is positive, every generator is stored on it, and none is the identity.
pub(super) struct Action {
    pub(super) degree: usize,
    pub(super) generators: Vec<Perm>,
}

impl Action {
    pub(super) fn new(degree: usize, generators: impl IntoIterator<Item = Perm>) -> Self {
        Self { degree, generators: generators.into_iter().filter(|generator| !generator.is_identity()).collect() }
    }

    /// The generators, or the identity where there are none.
    pub(super) fn into_generators(self) -> Vec<Perm> {
        if self.generators.is_empty() { vec![Perm::identity().with_degree(self.degree)] } else { self.generators }
    }
}

/// The permutation of `0..degree` with the given images.
pub(super) fn tabulate(degree: usize, image: impl Fn(usize) -> usize) -> Perm {
    Perm::new((0..degree).map(|point| image(point) as u32).collect())
}

/// The memory limit, and the bytes that operands and tables take already.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    limit: u64,
    used: u64,
}

impl Budget {
    pub(super) fn new(limit: u64) -> Self {
        Self { limit, used: 0 }
    }

    /// What is left beside `count` tables of `length` points.
    pub(super) fn reserve(self, count: usize, length: usize) -> Result<Self> {
        let used = (count as u64).saturating_mul(4 * length as u64).saturating_add(self.used);
        if used > self.limit {
            return Err(Error::MemoryLimit { limit: self.limit, during: "building the named group".into() });
        }
        Ok(Self { used, ..self })
    }

    pub(super) fn holding(self, action: &Action) -> Result<Self> {
        self.reserve(action.generators.len(), action.degree)
    }

    /// The degree, if it is within the limits with so many generators. `None` stands for an overflow.
    pub(super) fn admit(self, degree: Option<u64>, generators: usize) -> Result<usize> {
        let Some(degree) = degree.filter(|&degree| degree <= MAX_DEGREE as u64) else {
            let degree = degree.map_or(String::new(), |degree| format!(", {degree},"));
            let cause = format!("the degree of the named group{degree} exceeds the limit of {MAX_DEGREE} points");
            return Err(Error::TooLarge(cause));
        };
        self.reserve(generators.max(1), degree as usize).map(|_| degree as usize)
    }
}
