//! Random groups that are small enough to list, in actions of small and of large degree.

use std::fmt;

use proptest::prelude::{Strategy, any};
use proptest::sample::select;
use rand::Rng;
use rand::seq::IndexedRandom;
use smallbase::{Group, Method, Options, Perm};

use super::model::Model;
use super::options;
use super::{Random, named, perm, random, shuffled};

/// The groups whose subgroups are drawn.
#[rustfmt::skip]
const PARENTS: &[&str] = &[
    "S1", "S2", "S4", "S5", "S6", "S7", "S8", "C12", "C64", "Dihedral(12)", "Dihedral(16)", "Dihedral(105)",
    "M11", "M12", "M24", "PGL(2,7)", "PSL(2,8)", "PGL(2,9)", "PGL(2,11)", "PSL(2,16)", "PSL(3,3)", "PGL(3,4)",
    "AGL(1,16)", "AGL(1,27)", "AGL(1,101)", "AGL(2,3)", "AGL(2,4)", "AGL(2,5)", "AGL(2,7)", "AGL(3,2)", "AGL(3,3)",
    "AGL(4,2)", "GL(2,3)", "GL(2,4)", "GL(2,5)", "GL(2,7)", "SL(2,5)", "SL(2,9)", "GL(3,3)", "Sp(4,3)",
    "Wreath(C2,Wreath(C2,Wreath(C2,C2)))", "Wreath(C4,Dihedral(4))", "Wreath(C3,Wreath(C3,C3))", "Wreath(C9,C3)",
    "Wreath(C5,C5)", "Wreath(C8,C2)", "Direct(C2,C2,C2,C4,C4,C8)", "Direct(C3,C9,C6,C4,C5)",
    "Wreath(S3,S3)", "Wreath(S4,S2)", "Wreath(S4,S3)", "Wreath(C2,S5)", "Wreath(C2,A5)", "Wreath(C2,PSL(2,5))",
    "Wreath(C3,A5)", "Wreath(C2,PSL(3,2))", "Wreath(C6,S3)", "Wreath(A5,C2)", "Wreath(S5,S2)", "Wreath(GL(2,3),C2)",
    "Direct(S3,S3,S3,S3)", "Direct(S4,S4,S3)", "Direct(S4,S5)", "Direct(A5,A5)", "Direct(S5,S5)", "Direct(A5,A5,C2)",
    "Direct(A5,PSL(2,5),S3)", "Direct(SL(2,5),A5)", "Direct(SL(2,5),S4)", "Direct(PSL(3,2),A5)", "Direct(S5,C4,C3)",
    "Direct(AGL(3,2),S3)", "Direct(AGL(1,5),AGL(1,7),Dihedral(4))", "Direct(GL(2,3),AGL(1,9))", "Direct(S6,C2,C2)",
    "Product(S4,S3)", "Product(A5,S4)", "Product(S5,A5)", "Product(C4,Dihedral(6),S3)", "ProductWreath(S3,S3)",
    "ProductWreath(A5,C2)", "ProductWreath(S4,S2)", "ProductWreath(C2,AGL(1,7))", "ProductWreath(C2,PSL(3,2))",
    "ProductWreath(Dihedral(11),C2)", "Subsets(S6,3)", "Subsets(S7,2)", "Subsets(AGL(1,16),2)", "Tuples(S5,2)",
];

/// Bounds on the order, of which each case takes one.
const MOST_ELEMENTS: [usize; 4] = [200, 1_500, 8_000, 15_000];

/// The bound on order times degree, which is the size of the model.
const MOST_ENTRIES: usize = 600_000;

/// The action in which a subgroup is handed over.
#[derive(Clone, Copy, Debug)]
enum Shape {
    AsGiven,
    /// Fixed points are added, up to about this degree.
    Padded(usize),
    /// On the cosets of one subgroup, which may have a kernel.
    Cosets,
    Primitive,
    Regular,
    /// Beside the given action stand copies of coset actions, up to about this degree.
    Linked(usize),
}

/// The least bound above the default one.
pub const LOOSER_BOUND: f64 = Options::DEFAULT_ERROR_BOUND.next_up();

/// Why the answers are right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Proof {
    MonteCarlo,
    StatedOrder,
    VerifyOption,
    VerifyCall,
}

pub const PROOFS: [Proof; 4] = [Proof::MonteCarlo, Proof::StatedOrder, Proof::VerifyOption, Proof::VerifyCall];

/// A group to test with, and how to ask about it. All further choices follow from the seed.
#[derive(Clone)]
pub struct Sample {
    pub origin: String,
    pub degree: usize,
    pub generators: Vec<Perm>,
    pub method: Method,
    pub proof: Proof,
    pub seed: u64,
}

impl Sample {
    /// A fixed group, with the method and the proof that the seed selects.
    pub fn of(origin: &str, degree: usize, generators: &[Perm], seed: u64) -> Self {
        let method = [Method::Auto, Method::LuksSeress][(seed % 2) as usize];
        let proof = PROOFS[(seed / 2 % 4) as usize];
        Self { origin: origin.into(), degree, generators: generators.to_vec(), method, proof, seed }
    }

    pub fn options(&self) -> Options {
        let options = options(self.seed).method(self.method).verify(self.proof == Proof::VerifyOption);
        // At the default bound, a proof would replace the random test of nearly every small group.
        let is_looser = self.proof == Proof::MonteCarlo && !self.seed.is_multiple_of(3);
        options.error_bound(if is_looser { LOOSER_BOUND } else { Options::DEFAULT_ERROR_BOUND }).unwrap()
    }

    /// The same group with its points renamed, among `fixed` more.
    pub fn relabelled(mut self, fixed: usize, rng: &mut Random) -> Self {
        self.degree += fixed;
        let names = shuffled(self.degree, rng);
        self.generators.iter_mut().for_each(|generator| *generator = generator.conjugate(&names));
        self
    }
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { origin, degree, generators, method, proof, seed } = self;
        write!(f, "{origin}, degree {degree}, {method:?}, {proof:?}, seed {seed}, generators {generators:?}")
    }
}

/// A power of a random word. Powers make proper subgroups likely.
pub fn random_word(generators: &[Perm], rng: &mut Random) -> Perm {
    let letters: Vec<&Perm> = (0..rng.random_range(20..40)).filter_map(|_| generators.choose(rng)).collect();
    let word = letters.into_iter().fold(Perm::identity(), |word, letter| &word * letter);
    word.pow(*[1, 1, 1, 2, 2, 3, 4, 6].choose(rng).unwrap())
}

fn small_subgroup(parent: &[Perm], most: usize, rng: &mut Random) -> Vec<Perm> {
    // The library's order only steers the choice: the model lists the elements by itself.
    let is_small = |generators: &[Perm]| {
        Group::new(generators.to_vec()).with_options(options(1)).order().is_ok_and(|order| order <= most.into())
    };
    if rng.random_bool(0.35) && is_small(parent) {
        return parent.to_vec();
    }
    let (mut generators, wanted) = (Vec::new(), rng.random_range(2..=5));
    for _ in 0..8 {
        generators.push(random_word(parent, rng));
        if !is_small(&generators) {
            generators.pop();
        } else if generators.len() == wanted {
            break;
        }
    }
    generators
}

/// Puts a further action of each generator on the points from `degree` on.
fn append(sample: &mut Sample, action: &[Perm]) {
    let (shift, more) = (sample.degree as u32, action.first().map_or(0, Perm::degree));
    for (generator, other) in sample.generators.iter_mut().zip(action) {
        *generator = perm((0..shift).map(|p| generator.image(p)).chain(other.images().iter().map(|p| p + shift)));
    }
    sample.degree += more;
}

fn reshape(sample: &mut Sample, shape: Shape, rng: &mut Random) {
    let model = Model::new(sample.degree, &sample.generators);
    let whole = model.whole();
    let generators: Vec<usize> = sample.generators.iter().map(|generator| model.find(generator).unwrap()).collect();
    let room = MOST_ENTRIES / whole.order();
    // The action on the cosets of a random subgroup, which grows until its index is small enough.
    let cosets = |most_index: usize, steps: usize, rng: &mut Random| {
        let mut subgroup = model.trivial();
        for step in 0..60 {
            let element = model.power(whole.pick(rng), rng.random_range(1..=4));
            if step < steps || whole.order() / subgroup.order() > most_index {
                let larger = model.extended(subgroup.clone(), [element]);
                subgroup = if larger == whole { subgroup } else { larger };
            }
        }
        let subgroup = if whole.order() / subgroup.order() > most_index { &whole } else { &subgroup };
        model.on_cosets(&whole, subgroup, &generators)
    };
    match shape {
        Shape::AsGiven => {}
        Shape::Padded(degree) => sample.degree = sample.degree.max(degree.min(room)),
        Shape::Cosets | Shape::Primitive | Shape::Regular => {
            let steps = match shape {
                Shape::Regular => 0,
                Shape::Cosets => rng.random_range(1..4),
                _ => 60,
            };
            sample.degree = 0;
            append(sample, &cosets(2 * room, steps, rng));
        }
        Shape::Linked(degree) => {
            let degree = degree.min(room);
            for _ in 0..rng.random_range(1..8) {
                let action = cosets(degree.saturating_sub(sample.degree), rng.random_range(0..6), rng);
                for _ in 0..*[1, 1, 2, 3, 40].choose(rng).unwrap() {
                    if sample.degree + action.first().map_or(0, Perm::degree) <= degree {
                        append(sample, &action);
                    }
                }
            }
        }
    }
}

fn sample(parent: &str, most: usize, shape: Shape, seed: u64) -> Sample {
    let (group, rng) = (named(parent), &mut random(seed));
    let most = most.min(MOST_ENTRIES / group.degree());
    let generators = small_subgroup(group.generators().unwrap(), most, rng);
    let mut sample = Sample::of(&format!("in {parent}, {shape:?}"), group.degree(), &generators, seed);
    reshape(&mut sample, shape, rng);
    if rng.random_bool(0.6) { sample.relabelled(0, rng) } else { sample }
}

fn in_shapes(shapes: Vec<Shape>) -> impl Strategy<Value = Sample> {
    (select(PARENTS), select(&MOST_ELEMENTS), select(shapes), any::<u64>())
        .prop_map(|(parent, most, shape, seed)| sample(parent, most, shape, seed))
}

/// Groups in all kinds of action, on up to a few thousand points.
pub fn samples() -> impl Strategy<Value = Sample> {
    use Shape::*;
    in_shapes(vec![
        AsGiven,
        AsGiven,
        AsGiven,
        Linked(50),
        Padded(40),
        Cosets,
        Cosets,
        Primitive,
        Regular,
        Padded(300),
        Linked(150),
        Linked(500),
        Linked(2_500),
    ])
}

/// Transitive groups, many of them primitive.
pub fn transitive_samples() -> impl Strategy<Value = Sample> {
    in_shapes(vec![Shape::Primitive, Shape::Primitive, Shape::Cosets, Shape::Regular])
}

/// The trivial group and the group of order 2, on few points and on many.
pub fn tiny_samples() -> impl Strategy<Value = Sample> {
    (select(&[0usize, 1, 2, 3, 70, 250]), 0..3usize, any::<bool>(), any::<u64>()).prop_map(
        |(degree, count, swap, seed)| {
            let generator = if swap && degree > 1 { super::cycle(&[0, degree as u32 - 1]) } else { Perm::identity() };
            Sample::of("tiny", degree, &vec![generator; count], seed)
        },
    )
}

/// Mostly [`samples`], and now and then a tiny one.
pub fn all_samples() -> impl Strategy<Value = Sample> {
    proptest::prop_oneof![15 => samples(), 1 => tiny_samples()]
}
