//! Every kind against the plain chain and against brute force. The length from which a base counts as long is lowered,
//! so that small groups are held in layers and products, or raised, so that none is.

pub mod groups;
mod layers;
mod luks;
mod quotients;
mod renumbered;
mod sequences;
mod shapes;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{Group, Options, Perm, Result};

pub type Random = Xoshiro256PlusPlus;

pub const CHAIN: usize = 1 << 20;
pub const LAYERS: usize = 0;

/// Runs a case for each seed. `SMALLBASE_TEST_SCALE` multiplies their number.
pub fn each_seed(count: u64, case: impl Fn(u64, &mut Random) -> Result<()>) {
    let scale: u64 = std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for seed in 0..count * scale {
        println!("seed {seed}");
        case(seed, &mut Random::seed_from_u64(seed)).unwrap();
    }
}

/// Like `each_seed`, for seeds that proptest draws.
pub fn for_all(cases: u32, case: impl Fn(u64, &mut Random) -> Result<()>) {
    use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};
    let cases = cases * std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    // With the case behind a pointer, the runner is compiled once.
    let run: &dyn Fn(u64) -> TestCaseResult = &|seed| Ok(case(seed, &mut Random::seed_from_u64(seed))?);
    TestRunner::new(config).run(&proptest::num::u64::ANY, run).unwrap();
}

pub fn held(degree: usize, generators: &[Perm], long_base: usize, seed: u64) -> Group {
    let mut options = Options::new().seed(seed).verify(seed % 2 == 1);
    options.long_base = Some(long_base);
    Group::with_degree(degree, generators.to_vec()).unwrap().with_options(options)
}

/// The group in a chain on its given points.
fn unmoved(degree: usize, generators: &[Perm]) -> Group {
    let group = held(degree, generators, CHAIN, 0);
    let options = Options { on_given_points: true, ..group.options().clone() };
    group.with_options(options)
}

/// The group of the same generators, in a chain of its own.
fn afresh(group: &Group) -> Result<Group> {
    Ok(held(group.degree(), group.generators()?, CHAIN, 0))
}
