//! Groups with a long base, as a normal series whose layers are vector spaces and products of simple groups.
//!
//! The structure forest puts a group inside a product of iterated wreath products of primitive groups. That group has
//! a normal series with such layers (`frame`), and a subgroup is held by its part of each (`sections`): a subspace,
//! or some diagonal *strips*. Sifting is then elimination, or one small step in each strip, with no level for each
//! base point. `docs/long-bases.md` has the proofs.

mod build;
mod cosets;
mod frame;
mod lifted;
mod normal;
mod residue;
mod sections;
mod span;
mod stabilizer;
mod strip;
mod sylow;

pub(crate) use build::Sketch;
pub(crate) use cosets::on_cosets;
pub(crate) use lifted::Lifted;
pub(crate) use normal::{InLayers, Piece, Quotient, Straightening};
pub(crate) use sections::Layers;
pub(crate) use sylow::{AlmostSimple, LayerDescent, LocalSylow};
