//! The normal structure of a group with layers. Nothing here can err: each subgroup is a kernel whose order is met,
//! the solution of linear equations, or a closure whose relators hold.
//!
//! Where a method takes `generators`, they generate the group.

mod central;
mod centralizer;
mod cores;
mod factors;
mod fitting;
mod lattice;
mod letters;
mod quotient;
mod series;
mod socle;

pub(crate) use factors::Piece;
pub(crate) use lattice::InLayers;
pub(crate) use quotient::{Quotient, Straightening};
