//! The scripting languages. Each gives the evaluator its grammar, its literals and the functions that make
//! permutations and groups, and tells statements from prompts and answers in a session.

pub mod gap;
pub mod magma;
pub mod mathematica;
pub mod oscar;
mod python;
pub mod sage;
pub mod sympy;
