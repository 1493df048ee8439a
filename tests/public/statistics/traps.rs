//! Groups that are made to fool random Schreier–Sims.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::{Group, Perm};

fn generators(name: &str) -> Vec<Perm> {
    Group::named(name).and_then(|group| Ok(group.generators()?.to_vec())).expect("a valid name")
}

fn swap(a: u32, b: u32) -> Perm {
    Perm::from_cycles(&[[a, b]]).expect("distinct points")
}

/// PSL(2,211), where one generator of odd order also swaps two further points.
fn tiny_orbit() -> Vec<Perm> {
    let simple = generators("PSL(2,211)");
    vec![&(&simple[0] * &simple[0]) * &swap(212, 213), simple[1].clone(), simple[0].clone()]
}

/// One generator with cycles of length 401, 3 and 2. Only a product that wraps around the long cycle shows the others.
fn hidden_power() -> Vec<Perm> {
    vec![Perm::from_cycles(&[(0..401).collect(), vec![401, 402, 403], vec![404, 405]]).expect("disjoint cycles")]
}

/// Three hundred elements of PSL(2,61), and one that brings in PGL(2,61).
fn one_needed_generator(rng: &mut impl Rng) -> Vec<Perm> {
    let simple = generators("PSL(2,61)");
    let mut element = Perm::identity();
    let mut step = || {
        element = &element * simple.choose(rng).expect("a generator");
        element.clone()
    };
    let mut all: Vec<Perm> = (0..300).map(|_| step()).collect();
    let inner = Group::new(simple.clone());
    all.insert(
        150,
        generators("PGL(2,61)").into_iter().find(|g| inner.contains(g) == Ok(false)).expect("an outer one"),
    );
    all
}

/// A random subgroup of rank about 24 in 2^150.
fn elementary_abelian(rng: &mut impl Rng) -> Vec<Perm> {
    let mut element = || {
        let pairs: Vec<_> = (0..150).filter(|_| rng.random_ratio(1, 20)).map(|i| [2 * i, 2 * i + 1]).collect();
        Perm::from_cycles(&pairs).expect("disjoint pairs")
    };
    (0..24).map(|_| element()).collect()
}

/// A dihedral group on 2 × 48 points, with one generator twisted at one pair. Almost every relation of the dihedral
/// group still holds at almost every point.
fn twisted_cover() -> Vec<Perm> {
    let mut cover = generators("Product(Dihedral(48),C2)");
    cover[0] = &cover[0] * &swap(0, 1);
    cover
}

/// Each group with what makes it hard.
pub fn all() -> Vec<(&'static str, Group)> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let groups = [
        ("a huge orbit and a tiny independent one", tiny_orbit()),
        ("cycles of length 401, 3 and 2", hidden_power()),
        ("one needed generator among 301", one_needed_generator(rng)),
        ("elementary abelian of rank 24", elementary_abelian(rng)),
        ("index 2 at the deepest levels", generators("Direct(M24,S7,Wreath(C2,C5))")),
        ("orbits of 625, 11, 3 and 2 points", generators("Direct(AGL(2,25),M11,S3,C2)")),
        ("a cover twisted at two points", twisted_cover()),
    ];
    groups.into_iter().map(|(name, generators)| (name, Group::new(generators))).collect()
}
