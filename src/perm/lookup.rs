//! Reading the images of a permutation, whether it has a table or is folded.

use super::folded::Folded;
use super::kernel;

/// It serves the points below the degree.
#[derive(Clone, Copy)]
pub(crate) enum Lookup<'a> {
    Table(&'a [u32]),
    Folded(&'a Folded),
}

impl Lookup<'_> {
    #[inline]
    pub fn image(self, point: u32) -> u32 {
        match self {
            Self::Table(table) => table[point as usize],
            Self::Folded(folded) => folded.image(point),
        }
    }

    /// Replaces each point by its image.
    #[inline]
    pub fn map(self, points: &mut [u32]) {
        match self {
            Self::Table(table) => kernel::map(points, table),
            Self::Folded(folded) => folded.map(points),
        }
    }

    pub fn mapped(self, points: &[u32]) -> Vec<u32> {
        match self {
            Self::Table(table) => kernel::mapped(points, table),
            Self::Folded(folded) => {
                let mut images = points.to_vec();
                folded.map(&mut images);
                images
            }
        }
    }

    /// Prepares for so many look-ups.
    pub fn warm(self, lookups: usize) {
        if let Self::Table(table) = self {
            kernel::warm(table, lookups);
        }
    }
}
