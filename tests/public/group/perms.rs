//! Permutations against plain tables of images.

use std::hash::{BuildHasher, RandomState};

use proptest::prelude::*;
use smallbase::{BigUint, Error, MAX_DEGREE, Perm};

use super::support::{check, cycle, perm, random, shuffled, sorted};

/// Permutations of any degree, some with a long fixed tail.
fn perms() -> impl Strategy<Value = Perm> {
    (prop_oneof![0..12usize, 0..300usize], 0..3u32, any::<u64>()).prop_map(|(moved, tail, seed)| {
        let short = shuffled(moved, &mut random(seed));
        perm((0..moved as u32 + tail * tail).map(|point| short.image(point)))
    })
}

fn table(x: &Perm) -> Vec<u32> {
    (0..310).map(|point| x.images().get(point as usize).copied().unwrap_or(point)).collect()
}

fn product(factors: &[&[u32]]) -> Vec<u32> {
    (0..310).map(|point| factors.iter().fold(point, |point, factor| factor[point as usize])).collect()
}

fn inverse(table: &[u32]) -> Vec<u32> {
    sorted(table.iter().zip(0..)).into_iter().map(|pair| pair.1).collect()
}

#[test]
fn products_run_from_left_to_right() {
    check(300, (perms(), perms()), |(x, y)| {
        let (a, b) = (table(&x), table(&y));
        assert_eq!(Vec::from_iter((0..310).map(|point| x.image(point))), a);
        assert_eq!((table(&(&x * &y)), (&x * &y).degree()), (product(&[&a, &b]), x.degree().max(y.degree())));
        assert_eq!(table(&x.inverse()), inverse(&a));
        assert_eq!(table(&x.conjugate(&y)), product(&[&inverse(&b), &a, &b]));
        assert_eq!(table(&x.commutator(&y)), product(&[&inverse(&a), &inverse(&b), &a, &b]));
        assert_eq!((x == y, x.is_identity()), (a == b, a.is_sorted()));
        Ok(())
    });
}

#[test]
fn long_products_agree_with_the_images() {
    let (x, y) = (shuffled(300_000, &mut random(1)), shuffled(299_999, &mut random(2)));
    let (product, inverse) = (&x * &y, x.inverse());
    assert!((0..300_000).all(|p| product.image(p) == y.image(x.image(p)) && inverse.image(x.image(p)) == p));
}

#[test]
fn powers_turn_each_cycle() {
    let exponents = prop_oneof![-9..9i64, any::<i64>(), Just(i64::MIN), Just(i64::MAX)];
    check(300, (perms(), exponents), |(x, exponent)| {
        let mut expected = table(&Perm::identity());
        for cycle in x.cycles() {
            let step = exponent.rem_euclid(cycle.len() as i64) as usize;
            (0..cycle.len()).for_each(|i| expected[cycle[i] as usize] = cycle[(i + step) % cycle.len()]);
        }
        assert_eq!(table(&x.pow(exponent)), expected);
        Ok(())
    });
}

#[test]
fn cycles_order_and_sign_follow_their_definitions() {
    check(300, perms(), |x| {
        let (a, cycles) = (table(&x), Vec::from_iter(x.cycles()));
        assert_eq!(Perm::from_cycles(&cycles)?, x);
        assert!(cycles.is_sorted() && cycles.iter().all(|c| c.len() > 1 && c.iter().min() == c.first()), "{cycles:?}");
        let multiple = |m: u64, c: &Vec<u32>| (1..).map(|k| k * m).find(|n| n % c.len() as u64 == 0).unwrap();
        assert_eq!(x.order(), BigUint::from(cycles.iter().fold(1, multiple)));
        let inversions: usize = (0..a.len()).map(|i| a[..i].iter().filter(|&&earlier| earlier > a[i]).count()).sum();
        assert_eq!(x.sign(), [1, -1][inversions % 2]);
        Ok(())
    });
}

#[test]
fn text_equality_and_hash_ignore_the_fixed_tail() {
    check(200, perms(), |x| {
        let (long, hasher) = (perm(table(&x)), RandomState::new());
        assert_eq!((&long, hasher.hash_one(&long), long.to_string()), (&x, hasher.hash_one(&x), format!("{x:?}")));
        Ok(())
    });
    assert_eq!((&cycle(&[4, 2]) * &cycle(&[1, 0, 9])).to_string(), "(1,10,2)(3,5)");
    assert_eq!(Perm::identity().to_string(), "()");
}

#[test]
fn only_permutations_are_accepted() {
    check(300, proptest::collection::vec(0..5u32, 0..5), |list| {
        let distinct = sorted(list.clone()).windows(2).all(|pair| pair[0] < pair[1]);
        let valid = [distinct && list.iter().all(|&image| (image as usize) < list.len()), distinct];
        let results = [Perm::from_images(list.clone()), Perm::from_cycles(&Vec::from_iter(list.chunks(3)))];
        for (result, valid) in results.iter().zip(valid) {
            assert!(if valid { result.is_ok() } else { matches!(result, Err(Error::NotPermutation(_))) }, "{result:?}");
        }
        Ok(())
    });
    for point in [MAX_DEGREE as u32, u32::MAX] {
        assert!(matches!(Perm::from_cycles(&[[0, point]]), Err(Error::TooLarge(_))));
    }
}
