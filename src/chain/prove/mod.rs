//! Showing a tower complete, with certainty or within an error bound.

pub(super) mod constituents;
pub(super) mod presentation;
pub(super) mod prover;
pub(super) mod rounds;
mod routes;
pub(super) mod sample;
pub(super) mod solvable;
pub(super) mod spot_checks;
pub(super) mod verify;
