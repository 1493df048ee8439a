//! Subgroups of a group whose chain is known.
//!
//! A subgroup inherits the base, so its elements are words in the chain of the *ambient* group and cost no pass.
//! Where it needs a chain of its own, that chain acts only on its orbits through the base.

mod domain;
mod few;
mod realized;
mod span;

pub(crate) use domain::{Embedding, Points};
pub(crate) use few::FEW_ENOUGH;
pub(crate) use realized::Realized;
pub(crate) use span::Span;

use crate::Factored;
use crate::chain::{Chain, Word};

/// Words in an ambient chain, with the proved order of the group that they generate.
#[derive(Clone, Default)]
pub(crate) struct Subgroup {
    pub generators: Vec<Word>,
    pub order: Factored,
}

impl Subgroup {
    /// The group of a chain, as a subgroup of itself or of a group over the same alphabet.
    pub fn whole(chain: &Chain) -> Self {
        Self { generators: chain.generator_words(0), order: chain.order().clone() }
    }

    pub fn is_trivial(&self) -> bool {
        self.order.is_one()
    }

    /// The product with a subgroup that meets this one trivially, where one normalizes the other.
    pub fn times(mut self, other: Self) -> Self {
        self.generators.extend(other.generators);
        Self { generators: self.generators, order: &self.order * &other.order }
    }
}
