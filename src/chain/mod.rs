//! Stabilizer chains: words, Schreier trees, building, testing, verifying and base change.
//!
//! A [`Draft`] is a tower that may be incomplete. A [`Chain`] is one that has met an upper bound for its order or
//! has passed a test, and it can be made in no other way. Every algorithm above this layer takes chains.

mod build;
mod complete;
mod orbits;
mod prove;
mod sift;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use build::descent::Descent;
pub(crate) use build::draft::Draft;
pub(crate) use build::gaps::Gap;
pub(crate) use complete::Chain;
pub(crate) use orbits::least::least_in_orbits;
pub(crate) use orbits::partition::Partition;
pub(crate) use prove::prover::{Base, Reductions};
pub(crate) use prove::sample::trials;
pub(crate) use sift::formula::Formula;
pub(crate) use store::alphabet::Alphabet;
#[cfg(test)]
pub(crate) use store::alphabet::Recipe;
pub(crate) use store::tower::{Images, Tower};
pub(crate) use store::tree::Tree;
pub(crate) use store::word::{Letter, Word};

/// What a computation reports when it meets a contradiction, which takes a chain that passed its random test
/// although it is incomplete, or a stated order that is false.
pub(crate) fn broken() -> crate::Error {
    crate::Error::Inconclusive("the stabilizer chain turned out to be incomplete")
}

/// A search that an incomplete tower has misled has found nothing.
pub(crate) fn unless_incomplete<T>(found: crate::Result<Option<T>>) -> crate::Result<Option<T>> {
    if found.as_ref().is_err_and(|error| *error == broken()) { Ok(None) } else { found }
}
