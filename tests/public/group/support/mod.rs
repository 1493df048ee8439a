//! What the topics share: the model, its answers, the random groups, and the loop over cases.

pub mod calls;
pub mod model;
pub mod oracle;
pub mod samples;
pub mod scene;
pub mod twin;

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::Location;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use smallbase::{Group, Perm};

use super::options;

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// An error of the library, with the line of the test that met it.
pub struct Failure(String);

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<smallbase::Error> for Failure {
    #[track_caller]
    fn from(error: smallbase::Error) -> Self {
        Self(format!("{}: {error}", Location::caller()))
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Names the call in which an error arose, where the line does not tell.
#[track_caller]
pub fn during<T>(call: &str, result: smallbase::Result<T>) -> Outcome<T> {
    let place = Location::caller();
    result.map_err(|error| Failure(format!("{place}: {call}: {error}")))
}

/// A number of cases, multiplied by `SMALLBASE_TEST_SCALE`.
pub fn scaled(cases: u32) -> u32 {
    let parse = |text: String| text.parse::<f64>().expect("SMALLBASE_TEST_SCALE is a number");
    (f64::from(cases) * std::env::var("SMALLBASE_TEST_SCALE").map_or(1.0, parse)).ceil() as u32
}

/// Runs a property on cases that depend on the name of the test alone, and prints the one that fails.
#[track_caller]
pub fn check<S: Strategy + 'static>(cases: u32, strategy: S, property: impl Fn(S::Value) -> Outcome) {
    run(cases, &strategy.boxed(), &property);
}

/// The runner is compiled once for each type of case, and not for each test.
#[track_caller]
fn run<T: fmt::Debug>(cases: u32, strategy: &BoxedStrategy<T>, property: &dyn Fn(T) -> Outcome) {
    let mut name = DefaultHasher::new();
    std::thread::current().name().hash(&mut name);
    let config = Config {
        cases: scaled(cases),
        rng_seed: RngSeed::Fixed(name.finish()),
        failure_persistence: None,
        // A case follows from its seed, and a smaller seed gives no simpler case.
        max_shrink_iters: 0,
        ..Config::default()
    };
    let run = |value| property(value).map_err(|failure| TestCaseError::fail(failure.0));
    if let Err(error) = TestRunner::new(config).run(strategy, run) {
        panic!("{error}");
    }
}

/// Runs a property on each item under several seeds, and prints the item and seed before each run.
pub fn check_each<T: fmt::Debug>(seeds: u32, items: &[T], property: impl Fn(&T, u64) -> Outcome) -> Outcome {
    for (item, index) in items.iter().zip(0..) {
        for seed in index..index + u64::from(scaled(seeds)) {
            println!("{item:?} with seed {seed}");
            property(item, seed)?;
        }
    }
    Ok(())
}

pub fn random(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub fn named(name: &str) -> Group {
    Group::named_with(name, options(1)).expect(name)
}

pub fn parsed(text: &str) -> Group {
    super::cycles::parsed(text).with_options(options(1))
}

pub fn perm(images: impl IntoIterator<Item = u32>) -> Perm {
    Perm::from_images(images.into_iter().collect()).expect("a permutation")
}

pub fn cycle(points: &[u32]) -> Perm {
    Perm::from_cycles(&[points]).expect("distinct points")
}

pub fn shuffled(degree: usize, rng: &mut Random) -> Perm {
    let mut images: Vec<u32> = (0..degree as u32).collect();
    images.shuffle(rng);
    perm(images)
}

pub fn primes_of(number: usize) -> Vec<usize> {
    let mut rest = number;
    let divides = |&prime: &usize| {
        let before = rest;
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
        rest < before
    };
    (2..=number).filter(divides).collect()
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}
