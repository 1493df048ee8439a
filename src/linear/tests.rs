//! Composition series and socles against brute force, and on modules of known structure.

use std::collections::BTreeSet;

use proptest::prelude::{ProptestConfig, any, prop_assert, prop_assert_eq, proptest};
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::Error;

type Elements = BTreeSet<Vector>;

fn matrix_of(size: usize, mut entry: impl FnMut(usize, usize) -> u32) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

fn in_random_basis(module: &Module, rng: &mut impl Rng) -> Module {
    let vectors = (0..module.dimension + 64).map(|_| module.field.random_vector(module.dimension, rng));
    module.restrict(&Subspace::spanned_by(module.field, vectors), &mut || Ok(())).unwrap()
}

/// The elements of the submodule that the seeds generate, without any elimination.
fn closure(module: &Module, mut seeds: Matrix) -> Elements {
    let mut elements = Elements::from([vec![0; module.dimension]]);
    while let Some(seed) = seeds.pop() {
        if !elements.contains(&seed) {
            let sum = |old: &Vector, factor| module.field.apply(&[1, factor], &[old.clone(), seed.clone()]);
            elements = elements.iter().flat_map(|old| (0..module.field.0).map(move |c| sum(old, c))).collect();
            seeds.extend(module.generators.iter().map(|generator| module.field.apply(&seed, generator)));
        }
    }
    elements
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn series_and_socle_match_brute_force(
        (p, dimension) in select(&[(2u32, 1usize), (2, 2), (2, 4), (2, 5), (2, 6), (3, 3), (3, 4), (5, 2), (7, 2)]),
        count in 0..4,
        block in 1..5usize,
        seed in any::<u64>(),
    ) {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (repeated, glue) = (rng.random(), rng.random_range(0.0..0.6));
        let generators = (0..count).map(|_| {
            let pattern = matrix_of(dimension.max(block), |_, _| rng.random_range(0..p));
            matrix_of(dimension, |i, j| match (i / block, j / block) {
                (a, b) if a == b && repeated => pattern[i % block][j % block],
                (a, b) if a == b || (a > b && rng.random_bool(glue)) => pattern[i][j],
                _ => 0,
            })
        });
        let module = in_random_basis(&Module::new(p, dimension, generators.collect()), rng);
        let size = |basis: &Matrix| (p as usize).pow(basis.len() as u32);

        let mut basis = Matrix::new();
        for layer in module.composition_series(rng, &mut || Ok(())).unwrap() {
            let (below, lower) = (basis.clone(), closure(&module, basis.clone()));
            basis.extend(layer);
            let upper = closure(&module, basis.clone());
            prop_assert!(upper.len() == size(&basis) && upper != lower);
            for vector in upper.difference(&lower) {
                prop_assert_eq!(&closure(&module, [&below[..], std::slice::from_ref(vector)].concat()), &upper);
            }
        }
        prop_assert_eq!(Subspace::spanned_by(module.field, basis).dimension(), dimension);

        let vectors = closure(&module, matrix::identity(dimension)).into_iter().skip(1);
        let cyclic: BTreeSet<_> = vectors.map(|vector| closure(&module, vec![vector])).collect();
        let minimal = cyclic.iter().filter(|a| cyclic.iter().all(|b| b == *a || !b.is_subset(a)));
        let expected = closure(&module, minimal.flatten().cloned().collect());
        let socle = module.socle(rng, &mut || Ok(())).unwrap();
        prop_assert_eq!(size(&socle), expected.len());
        prop_assert_eq!(closure(&Module::new(p, dimension, vec![]), socle), expected);
    }
}

/// The sorted dimensions of the factors and that of the socle, in several bases and a bounded number of steps.
fn assert_structure(module: &Module, factors: &[usize], socle: usize) {
    for seed in 0..4 {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let module = in_random_basis(module, rng);
        // A step is about one product of a vector and a matrix.
        let mut steps = 0..1000 * module.dimension;
        let poll = &mut || steps.next().map(drop).ok_or(Error::Cancelled);
        let mut found: Vec<_> = module.composition_series(rng, poll).unwrap().iter().map(Vec::len).collect();
        found.sort_unstable();
        assert_eq!((&found[..], module.socle(rng, poll).unwrap().len()), (factors, socle), "seed {seed}");
    }
}

fn permutation_module(p: u32, n: usize, generators: &[&dyn Fn(usize) -> usize]) -> Module {
    Module::new(p, n, generators.iter().map(|image| matrix_of(n, |i, j| u32::from(image(i) == j))).collect())
}

#[test]
fn permutation_modules_have_their_known_structure() {
    let cyclic = |p, n| permutation_module(p, n, &[&|i| (i + 1) % n]);
    assert_structure(&cyclic(2, 37), &[1, 36], 37);
    assert_structure(&cyclic(2, 46), &[1, 1, 11, 11, 11, 11], 23);
    assert_structure(&cyclic(3, 27), &[1; 27], 1);
    // Copies of the natural module of the symmetric group on n points.
    let symmetric = |p, n: usize, copies: usize| {
        let (cycle, swap) = (|i| i / n * n + (i + 1) % n, |i| if i % n < 2 { i / n * n + 1 - i % n } else { i });
        permutation_module(p, n * copies, &[&cycle, &swap])
    };
    assert_structure(&symmetric(2, 40, 1), &[1, 1, 38], 1);
    assert_structure(&symmetric(3, 5, 8), &[[1; 8], [4; 8]].concat(), 40);
    assert_structure(&symmetric(u32::MAX - 4, 6, 2), &[1, 1, 5, 5], 12);
}

#[test]
fn the_exceptional_case_is_split() {
    // The matrices (a 0; bσ a) over F_2[x]/(x^15 + x + 1), where σ squares. The two factors are isomorphic and
    // almost every element is semisimple, so that null vectors generate the whole module.
    const E: usize = 15;
    let modulus = [&[1, 1][..], &[0; E - 2], &[1]].concat();
    let power = |exponent: usize, j: usize| match exponent {
        0 => u32::from(j == 0),
        _ => *PrimeField(2).power_modulo(&[0, 1], exponent as u32, &modulus).get(j).unwrap_or(&0),
    };
    let scalar = matrix_of(2 * E, |i, j| if i / E == j / E { power(i % E + 1, j % E) } else { 0 });
    let glue = matrix_of(2 * E, |i, j| if i >= E && j < E { power(2 * (i - E), j) } else { u32::from(i == j) });
    assert_structure(&Module::new(2, 2 * E, vec![scalar, glue]), &[E, E], E);
}

#[test]
fn an_error_from_the_poll_ends_the_work() {
    let module = permutation_module(2, 3, &[&|i| (i + 1) % 3]);
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    assert_eq!(module.socle(rng, &mut || Err(Error::Cancelled)), Err(Error::Cancelled));
}
