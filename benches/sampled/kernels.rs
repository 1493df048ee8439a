//! Arithmetic on random permutations, in points a second: `cargo bench --bench kernels`.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use rand::{SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::Perm;

/// From tables that fit in the nearest caches to tables that fit in none.
const DEGREES: [u32; 4] = [10_000, 100_000, 1_000_000, 10_000_000];
/// Nine squarings and five further products.
const EXPONENT: i64 = 1_000;

fn random_perm(degree: u32, seed: u64) -> Perm {
    let mut images: Vec<u32> = (0..degree).collect();
    images.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
    Perm::from_images(images).unwrap()
}

fn kernel<T>(criterion: &mut Criterion, name: &str, operation: impl Fn(&Perm, &Perm) -> T) {
    let mut benches = criterion.benchmark_group(name);
    benches.sampling_mode(SamplingMode::Flat);
    for degree in DEGREES {
        // Made at the first use, so that a filter spares the others.
        let mut operands = None;
        benches.throughput(Throughput::Elements(degree.into()));
        benches.bench_function(BenchmarkId::from_parameter(degree), |bencher| {
            let (left, right) = operands.get_or_insert_with(|| (random_perm(degree, 1), random_perm(degree, 2)));
            bencher.iter(|| operation(left, right));
        });
    }
    benches.finish();
}

fn kernels(criterion: &mut Criterion) {
    kernel(criterion, "product", |left, right| left * right);
    kernel(criterion, "inverse", |perm, _| perm.inverse());
    kernel(criterion, "power", |perm, _| perm.pow(EXPONENT));
    kernel(criterion, "conjugate", Perm::conjugate);
    kernel(criterion, "order", |perm, _| perm.order());
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    targets = kernels
}
criterion_main!(benches);
