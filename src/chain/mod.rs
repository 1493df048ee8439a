//! Stabilizer chains: words, Schreier trees, building, testing, verifying and base change.
//!
//! A [`Draft`] is a tower that may be incomplete. A [`Chain`] is one that has met an upper bound for its order or
//! has passed a test, and it can be made in no other way. Every algorithm above this layer takes chains.

mod alphabet;
mod clusters;
mod complete;
mod draft;
mod forest;
mod gaps;
mod labels;
mod orbits;
mod pairs;
mod prove;
mod reached;
mod residues;
mod rounds;
mod rows;
mod sample;
mod spots;
mod suborbits;
mod suspects;
#[cfg(test)]
mod tests;
mod tower;
mod tree;
mod verify;
mod word;

pub(crate) use alphabet::{Alphabet, Recipe};
pub(crate) use complete::Chain;
pub(crate) use draft::Draft;
pub(crate) use orbits::Partition;
pub(crate) use prove::Reductions;
pub(crate) use tower::{Images, Tower};
pub(crate) use tree::Tree;
pub(crate) use word::{Letter, Word};

/// What a computation reports when it meets a contradiction, which takes a chain that passed its random test
/// although it is incomplete, or a stated order that is false.
pub(crate) fn broken() -> crate::Error {
    crate::Error::Inconclusive("the stabilizer chain turned out to be incomplete")
}
