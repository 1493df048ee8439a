//! The unit of the comparison: prints the seconds of one plain product of random permutations of a given degree.
//!
//! It stands apart from the library, so that tuning the library leaves the unit alone.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// The factors change from one product to the next, as they do in a computation, so the caches are not always warm.
const FACTORS: usize = 8;
const LEAST_ROUNDS: usize = 3;
const LEAST_TIME: Duration = Duration::from_millis(200);

fn random_perm(degree: u32, seed: usize) -> Vec<u32> {
    let mut images: Vec<u32> = (0..degree).collect();
    images.sort_by_cached_key(|point| {
        let mut hasher = DefaultHasher::new();
        (seed, point).hash(&mut hasher);
        hasher.finish()
    });
    images
}

/// The mean time of a product in one round through the factors.
fn round(factors: &[Vec<u32>], product: &mut [u32]) -> Duration {
    let start = Instant::now();
    for (left, right) in factors.iter().zip(factors.iter().cycle().skip(FACTORS / 2)) {
        product.iter_mut().zip(left).for_each(|(image, &middle)| *image = right[middle as usize]);
        black_box(&mut *product);
    }
    start.elapsed() / FACTORS as u32
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let degree: u32 = std::env::args().nth(1).ok_or("usage: pass DEGREE")?.parse()?;
    let factors: Vec<_> = (0..FACTORS).map(|seed| random_perm(degree, seed)).collect();
    let mut product = factors[0].clone();
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
        times.push(round(&factors, &mut product));
    }
    times.sort();
    println!("{:e}", times[times.len() / 2].as_secs_f64());
    Ok(())
}
