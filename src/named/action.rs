//! Groups under construction, and the limits on their size.

use crate::context::Context;
use crate::{Error, MAX_DEGREE, Perm, Result};

/// The points that are mapped between two polls of the limits.
const POLL_POINTS: usize = 1 << 16;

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

/// The limits, and the bytes that operands and tables take already.
#[derive(Clone, Copy)]
pub(super) struct Budget<'a> {
    pub(super) cx: &'a Context,
    used: u64,
}

impl<'a> Budget<'a> {
    pub(super) fn new(cx: &'a Context) -> Self {
        Self { cx, used: 0 }
    }

    /// Polls the limits at every so many steps of a loop over the points.
    #[inline]
    pub(super) fn poll_at(self, step: usize) -> Result<()> {
        if step.is_multiple_of(POLL_POINTS) { self.cx.poll() } else { Ok(()) }
    }

    /// The group of generators that take a pass each, with polls between them.
    pub(super) fn action(self, degree: usize, generators: impl IntoIterator<Item = Perm>) -> Result<Action> {
        Ok(Action::new(degree, self.cx.each(generators, Ok)?))
    }

    /// What is left beside `count` tables of `length` points.
    pub(super) fn reserve(self, count: usize, length: usize) -> Result<Self> {
        self.cx.poll()?;
        let used = (count as u64).saturating_mul(4 * length as u64).saturating_add(self.used);
        let limit = self.cx.limit(used);
        if used > limit {
            return Err(Error::MemoryLimit { limit, during: "building the named group".into() });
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
