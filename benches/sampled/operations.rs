//! The main operations on groups of about 10^5 points: `cargo bench --bench operations`.
//!
//! `chain` and `verify` start from the generators. The others start from a group that has its chain and nothing else.

#[path = "../support/dataset.rs"]
mod dataset;

use std::cell::LazyCell;
use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode, criterion_group, criterion_main};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::{Group, Options, Perm, Result};

/// A simple, an affine, an imprimitive and a solvable family.
const FAMILIES: [&str; 4] = ["psl2", "affine_plane", "linear", "solvable"];

fn names() -> impl Iterator<Item = String> {
    dataset::tier("m").into_iter().filter(|(family, _)| FAMILIES.contains(&family.as_str())).map(|member| member.1)
}

/// Plain permutations, from which no sample inherits the work of another.
struct Inputs {
    generators: Vec<Perm>,
    /// Generators of the derived subgroup.
    normal: Vec<Perm>,
    element: Perm,
    /// The largest prime of the Fitting subgroup, or 2.
    prime: u64,
}

impl Inputs {
    fn of(name: &str) -> Result<Self> {
        let group = Group::named_with(name, Options::new().seed(0))?;
        Ok(Self {
            generators: group.generators()?.to_vec(),
            normal: group.derived_subgroup()?.generators()?.to_vec(),
            element: group.random_element(&mut Xoshiro256PlusPlus::seed_from_u64(0))?,
            prime: group.fitting_subgroup()?.factored_order()?.primes().last().unwrap_or(2),
        })
    }

    fn fresh(&self, seed: u64) -> Group {
        Group::new(self.generators.clone()).with_options(Options::new().seed(seed))
    }

    fn with_chain(&self, seed: u64) -> Group {
        let group = self.fresh(seed);
        group.order().unwrap();
        group
    }
}

/// Times an operation on a new group for each call, with seeds that run through the same values in every run.
fn operation<T>(
    criterion: &mut Criterion,
    name: &str,
    prepare: fn(&Inputs, u64) -> Group,
    call: impl Fn(&Group, &Inputs) -> Result<T>,
) {
    let mut benches = criterion.benchmark_group(name);
    benches.sampling_mode(SamplingMode::Flat);
    for group_name in names() {
        let (inputs, mut seed) = (LazyCell::new(|| Inputs::of(&group_name).unwrap()), 0);
        benches.bench_function(&group_name, |bencher| {
            let next = || {
                seed += 1;
                prepare(&inputs, seed)
            };
            bencher.iter_batched_ref(next, |group| call(group, &inputs).unwrap(), BatchSize::PerIteration);
        });
    }
    benches.finish();
}

fn chains(criterion: &mut Criterion) {
    operation(criterion, "chain", Inputs::fresh, |group, _| group.order());
    operation(criterion, "verify", Inputs::fresh, |group, _| group.verify());
}

/// Queries come in numbers, so they share one group. A member is the costly case: its sift runs to the end.
fn membership(criterion: &mut Criterion) {
    let mut benches = criterion.benchmark_group("membership");
    benches.sampling_mode(SamplingMode::Flat);
    for name in names() {
        let inputs = LazyCell::new(|| Inputs::of(&name).unwrap());
        let group = LazyCell::new(|| inputs.with_chain(1));
        benches.bench_function(&name, |bencher| {
            let (group, element) = (&*group, &inputs.element);
            bencher.iter(|| assert!(group.contains(element).unwrap()));
        });
    }
    benches.finish();
}

fn structure(criterion: &mut Criterion) {
    let ready = Inputs::with_chain;
    operation(criterion, "radical", ready, |group, _| group.solvable_radical());
    operation(criterion, "p-core", ready, |group, inputs| group.p_core(inputs.prime));
    operation(criterion, "fitting", ready, |group, _| group.fitting_subgroup());
    operation(criterion, "center", ready, |group, _| group.center());
    operation(criterion, "centralizer", ready, |group, inputs| group.centralizer(&Group::new(inputs.normal.clone())));
    operation(criterion, "normal-closure", ready, |group, inputs| {
        group.normal_closure(&Group::new([inputs.element.clone()]))
    });
    operation(criterion, "derived-series", ready, |group, _| group.derived_series());
    operation(criterion, "composition", ready, |group, _| group.composition_series());
    operation(criterion, "chief", ready, |group, _| group.chief_series());
    operation(criterion, "socle", ready, |group, _| group.socle());
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .nresamples(10_000)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = chains, membership, structure
}
criterion_main!(benches);
