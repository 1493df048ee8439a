//! New numbers for all points.

use std::sync::Arc;

use super::{Perm, kernel};
use crate::Result;
use crate::context::{Context, Lease};

/// A bijection from the points to new numbers below the same degree. Cloning is O(1).
#[derive(Clone)]
pub(crate) struct Renumbering {
    points: Perm,
    numbers: Perm,
    _lease: Arc<Lease>,
}

impl Renumbering {
    /// `points` lists each point once, in the order of the new numbers.
    pub fn new(points: Vec<u32>, cx: &Context) -> Result<Self> {
        let (_lease, points) = (Arc::new(cx.reserve(8 * points.len())?), Perm::new(points));
        Ok(Self { numbers: points.inverse(), points, _lease })
    }

    /// The way back.
    pub fn inverse(&self) -> Self {
        Self { points: self.numbers.clone(), numbers: self.points.clone(), ..self.clone() }
    }

    /// The point of each number.
    pub fn points(&self) -> &[u32] {
        self.points.images()
    }

    /// The number of each point.
    pub fn numbers(&self) -> &[u32] {
        self.numbers.images()
    }

    /// The number of a point. Beyond the degree it is the point itself.
    pub fn number(&self, point: u32) -> u32 {
        self.numbers.image(point)
    }

    /// The same permutation on the numbers, where it moves no point beyond the degree. Two passes.
    pub fn of(&self, perm: &Perm) -> Option<Perm> {
        let degree = self.points.degree();
        let own = (perm.degree() <= degree || perm.moved_degree() <= degree).then(|| perm.tabulated(degree))?;
        Some(Perm::new(kernel::product(degree, &[self.points(), own.images(), self.numbers()])))
    }
}
