//! Orbits, blocks and other actions, and the homomorphisms that they define.

mod block_search;
mod blocks;
mod cosets;
mod graph;
mod homomorphism;
mod straighten;
#[cfg(test)]
mod tests;

pub(crate) use block_search::{
    crossing_tries, find_blocks, find_blocks_across, find_crossing_blocks, find_smaller_blocks, is_plainly_primitive,
    refine_blocks,
};
pub(crate) use blocks::{Blocks, Classes};
pub(crate) use cosets::Cosets;
pub(crate) use graph::Graph;
pub(crate) use homomorphism::Hom;
pub(crate) use straighten::Straightening;

use crate::chain::{Chain, Word};
use crate::context::Context;
use crate::subgroup::Points;
use crate::{Perm, Result};

/// An action of a subgroup of an ambient group on the points `0..degree`.
pub(crate) trait Action: Send + Sync {
    fn degree(&self) -> usize;

    /// The permutation that a word of the ambient chain induces.
    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm>;
}

/// The action on a union of orbits.
impl Action for Points {
    fn degree(&self) -> usize {
        self.list().len()
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        self.restrict(ambient, word, cx)
    }
}

impl<A: Action> Action for std::sync::Arc<A> {
    fn degree(&self) -> usize {
        A::degree(self)
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        A::image(self, ambient, word, cx)
    }
}

/// The action on the disjoint union of several domains.
impl<A: Action> Action for Vec<A> {
    fn degree(&self) -> usize {
        self.iter().map(A::degree).sum()
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        let parts = self.iter().map(|action| action.image(ambient, word, cx)).collect::<Result<Vec<_>>>()?;
        Perm::side_by_side(&parts)
    }
}

/// The orbits that meet the base. The group acts faithfully on their union.
pub(crate) fn base_orbits(group: &Chain, cx: &Context) -> Result<Vec<Vec<u32>>> {
    let Some(first) = group.trees().next() else { return Ok(Vec::new()) };
    let mut orbits = vec![first.orbit().to_vec()];
    let tables = group.generator_tables(0);
    for &point in group.base() {
        cx.poll()?;
        if !first.contains(point) && !orbits[1..].iter().any(|orbit| orbit.contains(&point)) {
            orbits.push(Points::orbit(group.degree(), &[point], &tables, cx)?.list().to_vec());
        }
    }
    Ok(orbits)
}
