//! Sylow subgroups, each with the way down to it. `Kind::sylow` is the way in for a `Body`.
//!
//! The way is a series of subgroups of index prime to p. A p-subgroup fixes a coset at each step, so the same series
//! conjugates it into the Sylow subgroup, and counting the fixed cosets gives the order of the normalizer.
//! `docs/sylow.md` has the proofs.

mod chain;
mod giant;
mod involution;
mod local;
mod product;
mod simple;
#[cfg(test)]
mod tests;

pub(crate) use chain::{Descent, Purpose};
pub(crate) use giant::Towers;
pub(crate) use local::in_layers;
pub(crate) use product::SideBySide;

use crate::context::Context;
use crate::{Factored, Perm, Result};

/// The way from a group G down to a Sylow subgroup P.
pub(crate) trait Way {
    /// An element of G that conjugates the generators of a p-subgroup into P.
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm>;

    /// |N_G(P) : P|.
    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored>;
}
