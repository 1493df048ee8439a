//! The formats that list permutations and run no code.

pub mod bliss;
pub mod json;
pub mod meataxe;
pub mod nauty;
pub mod plain;
pub mod wrapping;
