//! Random wreath products and subdirect products.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Random;
use crate::{Group, Perm, Result};

/// Between them they have every kind of leaf: affine, giant, almost simple, and with several simple factors.
const PIECES: [&str; 22] = [
    "C2",
    "C2",
    "C3",
    "C4",
    "C5",
    "S3",
    "S3",
    "A4",
    "S4",
    "Dihedral(4)",
    "AGL(1,7)",
    "AGL(3,2)",
    "AGL(2,3)",
    "GL(2,3)",
    "A5",
    "S5",
    "S6",
    "A8",
    "PSL(3,2)",
    "PGL(2,7)",
    "SL(2,5)",
    "ProductWreath(A5,S2)",
];

fn piece(most: usize, rng: &mut Random) -> Result<(String, Group)> {
    let name = PIECES.choose(rng).unwrap();
    let group = Group::named(name)?;
    if group.degree() <= most { Ok((name.to_string(), group)) } else { piece(most, rng) }
}

fn wreath(most: usize, rng: &mut Random) -> Result<String> {
    let (mut name, group) = piece(most, rng)?;
    let mut degree = group.degree();
    while 2 * degree <= most && rng.random_bool(0.7) {
        let (other, group) = piece(most / degree, rng)?;
        name = if rng.random() { format!("Wreath({name},{other})") } else { format!("Wreath({other},{name})") };
        degree *= group.degree();
    }
    Ok(name)
}

pub fn word(generators: &[Perm], rng: &mut Random) -> Perm {
    (0..40 + rng.random_range(0..2)).filter_map(|_| generators.choose(rng)).fold(Perm::identity(), |word, g| &word * g)
}

/// A subgroup of a product of iterated wreath products on at most about `most` points, with its points shuffled.
pub fn random(most: usize, rng: &mut Random) -> Result<(usize, Vec<Perm>)> {
    let count = rng.random_range(1..=3);
    let names = (0..count).map(|_| wreath((most / count).max(2), rng)).collect::<Result<Vec<_>>>()?;
    let whole = Group::named(&names.into_iter().reduce(|a, b| format!("Direct({a},{b})")).unwrap())?;
    let mut generators = whole.generators()?.to_vec();
    let words = |count, rng: &mut Random| (0..count).map(|_| word(&generators, rng)).collect::<Vec<_>>();
    generators = match rng.random_range(0..5) {
        0 => generators,
        1 => words(3, rng),
        2 => words(2, rng),
        3 => words(3, rng).iter().map(|word| word.pow(*[1, 2, 3, 4, 6].choose(rng).unwrap())).collect(),
        _ => {
            // Dropping a generator of a base group and adding its diagonal links the blocks.
            let first = generators.remove(0);
            let conjugates = (0..4).map(|_| first.conjugate(&word(&generators, rng))).collect::<Vec<_>>();
            generators.push(conjugates.iter().fold(first, |product, other| &product * other));
            generators
        }
    };
    let mut degree = whole.degree();
    if rng.random_bool(0.25) {
        // A second copy of every orbit.
        generators = generators
            .iter()
            .map(|g| Perm::side_by_side(&[g.tabulated(degree), g.tabulated(degree)]))
            .collect::<Result<_>>()?;
        degree *= 2;
    }
    degree += rng.random_range(0..2);
    let mut names: Vec<u32> = (0..degree as u32).collect();
    names.shuffle(rng);
    let generators: Vec<Perm> = generators.iter().map(|g| g.conjugate(&Perm::new(names.clone()))).collect();
    println!("{generators:?} on {degree} points");
    Ok((degree, generators))
}
