//! The public calls against a model that lists every element, and against known answers for larger groups.
//!
//! All cases are seeded. `SMALLBASE_TEST_SCALE` multiplies their number.

mod chains;
mod characteristic;
mod factors;
mod giants;
mod homomorphisms;
mod induced;
mod lemmas;
mod limits;
mod normal;
mod orbits;
mod pairs;
mod perms;
mod primitive;
mod support;
mod threads;
mod work;

use super::{cycles, options};
