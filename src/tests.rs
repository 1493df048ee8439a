//! The tests of `tests/public`, compiled with those of the library.

#[path = "../tests/public/cycles.rs"]
pub mod cycles;
#[path = "../tests/public/datasets.rs"]
mod datasets;
#[path = "../tests/public/group/mod.rs"]
mod group;
#[path = "../tests/public/statistics/mod.rs"]
mod statistics;

use crate::Options;

/// They keep the usual thresholds.
fn options(seed: u64) -> Options {
    Options { test_thresholds: false, ..Options::new().seed(seed) }
}

/// The command's allocator, which takes a tenth off the time of the tests.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
