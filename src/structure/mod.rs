//! The normal structure: radical, p-cores, composition and chief series, socle, and the series built on them.

mod block_kernel;
mod central;
mod chief;
mod composition;
mod cores;
mod naming;
mod node;
mod primitive;
mod quotient;
mod recursion;
mod residual;
mod socle;

pub(crate) use central::{hypercenter, upper_central_series};
pub(crate) use chief::{ChiefFactor, chief_factors};
pub(crate) use composition::{Factor, Kind, composition_factors};
pub(crate) use cores::{Class, Cores, core};
pub(crate) use node::Node;
pub use primitive::PrimitiveType;
pub(crate) use primitive::{nonabelian_type, translations};
pub(crate) use quotient::{Quotient, fitting_series};
pub(crate) use residual::{abelian_invariants, power_residual, semisimple_residual};
pub(crate) use socle::{SimpleFactors, nonabelian_minimal_normal, socle};
