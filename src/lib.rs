//! Permutation groups of huge degree and small base.
#![deny(missing_docs, unsafe_code)]

mod arith;
mod error;
pub mod io;
mod linear;
mod named;
mod perm;
mod simple;

pub use arith::Factored;
pub use error::{Error, Result};
pub use num_bigint::BigUint;
pub use perm::{MAX_DEGREE, Perm};
