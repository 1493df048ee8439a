#![doc = include_str!("../README.md")]
#![deny(missing_docs)]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate self as smallbase;

mod action;
mod arith;
mod backtrack;
mod chain;
mod characteristic;
mod context;
mod error;
mod forest;
mod graph;
mod group;
pub mod io;
mod kind;
mod layers;
mod least;
mod linear;
mod luks;
mod named;
mod normal;
mod perm;
mod quotient;
mod recognize;
mod search;
#[cfg(feature = "serde")]
mod serialize;
mod simple;
mod structure;
mod subgroup;
mod sylow;
#[cfg(test)]
mod tests;

pub use arith::Factored;
pub use context::{Method, Options, Progress, Statistics};
pub use error::{Error, Result};
pub use graph::Graph;
pub use group::{
    Analysis, BlockSystem, Certainty, ChiefFactor, CompositionFactor, Elements, ErrorRate, Group, Homomorphism,
    MinimalNormalFamily, Object, Operation, StabilizerChain, StraightLineProgram, StructureTree,
};
pub use num_bigint::BigUint;
pub use perm::{MAX_DEGREE, Perm};
pub use structure::PrimitiveType;
