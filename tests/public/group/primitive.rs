//! Primitive groups of each O'Nan–Scott type, and simple groups of equal order.

use std::collections::HashMap;

use smallbase::PrimitiveType::{Affine, AlmostSimple, Diagonal, Product, TwoRegularNormal};
use smallbase::{BigUint, Group, Perm, PrimitiveType};

use super::options;
use super::support::model::Model;
use super::support::samples::{Sample, random_word};
use super::support::scene::group_of;
use super::support::{Outcome, check_each, cycle, named, perm, random, sorted};

/// Checks the type, the composition factors, the socle and the radical, with the points renamed.
fn check_type(group: &Group, kind: PrimitiveType, summary: &str, socle: u64, seed: u64) -> Outcome {
    let sample = Sample::of(summary, group.degree(), group.generators()?, seed).relabelled(0, &mut random(seed));
    let group = group_of(&sample, || Ok(group.order()?))?;
    assert_eq!(group.primitive_type()?, Some(kind));
    let analysis = group.analyze()?;
    assert_eq!(analysis.composition_summary(), summary);
    assert_eq!(group.is_simple()?, analysis.composition.len() == 1);
    let found = group.socle()?;
    assert!(found.order()? == socle.into() && found.is_normal_in(&group)? && found.is_transitive()?, "{found:?}");
    assert_eq!(analysis.fitting.order()?, if kind == Affine { socle.into() } else { BigUint::from(1u32) });
    assert_eq!(analysis.radical.factored_order()?.is_one(), kind != Affine);
    assert_eq!(group.centralizer(&found)?.order()?, analysis.fitting.order()?);
    let minimal = group.nonabelian_socle_factors()?;
    assert_eq!(minimal.len(), [1, 0, 2][usize::from(kind == Affine) + 2 * usize::from(kind == TwoRegularNormal)]);
    assert!(minimal.iter().flatten().all(|factor| factor.is_simple() == Ok(true)));
    Ok(())
}

fn seeded(generators: Vec<Perm>) -> Group {
    Group::new(generators).with_options(options(1))
}

#[test]
fn named_groups_have_their_types() -> Outcome {
    let cases = [
        ("C2", Affine, "C2", 2),
        ("C101", Affine, "C101", 101),
        ("S4", Affine, "C3, C2^3", 4),
        ("AGL(1,64)", Affine, "C7, C3^2, C2^6", 64),
        ("AGL(2,7)", Affine, "L2(7), C7^2, C3, C2^2", 49),
        ("AGL(3,2)", Affine, "L2(7), C2^3", 8),
        ("AGL(4,2)", Affine, "A8, C2^4", 16),
        ("AGL(5,2)", Affine, "L5(2), C2^5", 32),
        ("AGL(8,2)", Affine, "L8(2), C2^8", 256),
        ("AGL(3,4)", Affine, "L3(4), C3^2, C2^6", 64),
        ("ProductWreath(S3,A5)", Affine, "A5, C3^5, C2^5", 243),
        ("PSL(2,7)", AlmostSimple, "L2(7)", 168),
        ("PGL(2,7)", AlmostSimple, "L2(7), C2", 168),
        ("PSL(2,8)", AlmostSimple, "L2(8)", 504),
        ("PSL(2,16)", AlmostSimple, "L2(16)", 4_080),
        ("PSL(2,31)", AlmostSimple, "L2(31)", 14_880),
        ("PSL(2,127)", AlmostSimple, "L2(127)", 1_024_128),
        ("PSL(5,3)", AlmostSimple, "L5(3)", 237_783_237_120),
        ("A9", AlmostSimple, "A9", 181_440),
        ("S16", AlmostSimple, "A16, C2", 10_461_394_944_000),
        ("M11", AlmostSimple, "M11", 7_920),
        ("M23", AlmostSimple, "M23", 10_200_960),
        ("PSp(4,3)", AlmostSimple, "U4(2)", 25_920),
        ("Subsets(A9,2)", AlmostSimple, "A9", 181_440),
        ("Subsets(M24,2)", AlmostSimple, "M24", 244_823_040),
        ("ProductWreath(A5,C2)", Product, "A5^2, C2", 3_600),
        ("ProductWreath(S5,S3)", Product, "A5^3, C3, C2^4", 216_000),
        ("ProductWreath(PSL(2,7),C2)", Product, "L2(7)^2, C2", 168 * 168),
        ("ProductWreath(PSL(2,7),C3)", Product, "L2(7)^3, C3", 168 * 168 * 168),
        ("ProductWreath(PSL(2,8),C2)", Product, "L2(8)^2, C2", 504 * 504),
        ("ProductWreath(PSL(2,31),C2)", Product, "L2(31)^2, C2", 14_880 * 14_880),
        ("ProductWreath(Subsets(A5,2),C2)", Product, "A5^2, C2", 3_600),
        ("ProductWreath(A5,A5)", Product, "A5^6", 777_600_000),
        ("ProductWreath(PSL(2,5),A5)", Product, "A5^6", 777_600_000),
    ];
    check_each(2, &cases, |&(name, kind, summary, socle), seed| check_type(&named(name), kind, summary, socle, seed))
}

#[test]
fn perfect_product_actions_are_split_on_their_own_points() -> Outcome {
    check_each(1, &["ProductWreath(A5,A5)", "ProductWreath(PSL(2,5),A5)"], |name, seed| {
        // The image of an action has a plain chain, where the group itself is reduced to its letters.
        let group = named(name);
        let group = group.with_options(Sample::of(name, 0, &[], seed).options());
        let plain = group.action_on_points(&Vec::from_iter(0..group.degree() as u32))?.image();
        assert_eq!((plain.primitive_type()?, &*plain.analyze()?.composition_summary()), (Some(Product), "A5^6"));
        assert_eq!(Vec::from_iter(plain.chief_series()?.iter().map(|factor| factor.name())), ["A5", "A5^5"]);
        Ok(())
    })
}

/// T^k on the cosets of the diagonal, which are the k-tuples that start with 1, and permutations of the places.
fn diagonal(simple: &str, places: usize, top: &[Perm]) -> Outcome<Group> {
    let simple = named(simple);
    let m = Model::new(simple.degree(), simple.generators()?);
    let whole = m.whole();
    let (size, powers) = (whole.order(), || (0..places as u32 - 1).map(|place| whole.order().pow(place)));
    let action = |map: &dyn Fn(&[usize], usize) -> usize| {
        perm((0..size.pow(places as u32 - 1)).map(|point| {
            let tuple: Vec<usize> = [0].into_iter().chain(powers().map(|power| point / power % size)).collect();
            let entry = |place| m.mul(m.inverse(map(&tuple, 0)), map(&tuple, place));
            powers().zip(1..).map(|(power, place)| power * entry(place)).sum::<usize>() as u32
        }))
    };
    let mut generators: Vec<Perm> = top.iter().map(|x| action(&|tuple, i| tuple[x.image(i as u32) as usize])).collect();
    for (&x, place) in whole.generators.iter().flat_map(|x| (0..places).map(move |place| (x, place))) {
        generators.push(action(&|tuple, i| if i == place { m.mul(tuple[i], x) } else { tuple[i] }));
    }
    Ok(seeded(generators))
}

/// The product action of G wr C2 on pairs of points.
fn squared(group: &Group) -> Outcome<Group> {
    let n = group.degree() as u32;
    let on_first = group.generators()?.iter().map(|x| perm((0..n * n).map(|p| p / n * n + x.image(p % n))));
    Ok(seeded(on_first.chain([perm((0..n * n).map(|p| p % n * n + p / n))]).collect()))
}

#[test]
fn diagonal_actions_have_their_types() -> Outcome {
    let (swap, turn) = ([cycle(&[0, 1])], [cycle(&[0, 1, 2])]);
    let cases = [
        (diagonal("A5", 2, &[])?, TwoRegularNormal, "A5^2", 3_600),
        (diagonal("PSL(2,7)", 2, &[])?, TwoRegularNormal, "L2(7)^2", 168 * 168),
        (diagonal("A6", 2, &[])?, TwoRegularNormal, "A6^2", 360 * 360),
        (diagonal("A5", 2, &swap)?, Diagonal, "A5^2, C2", 3_600),
        (diagonal("PSL(2,8)", 2, &swap)?, Diagonal, "L2(8)^2, C2", 504 * 504),
        (diagonal("A5", 3, &turn)?, Diagonal, "A5^3, C3", 216_000),
        (squared(&diagonal("A5", 2, &[])?)?, TwoRegularNormal, "A5^4, C2", 12_960_000),
        (squared(&diagonal("A5", 2, &swap)?)?, PrimitiveType::CompoundDiagonal, "A5^4, C2^3", 12_960_000),
    ];
    check_each(2, &cases, |(group, kind, summary, socle), seed| check_type(group, *kind, summary, *socle, seed))
}

/// The vectors of F_p^d, numbered by their digits.
#[derive(Clone, Copy)]
struct Space {
    prime: u32,
    dimension: u32,
}

impl Space {
    fn vector(self, number: u32) -> Vec<u32> {
        (0..self.dimension).map(|i| number / self.prime.pow(i) % self.prime).collect()
    }

    fn map(self, map: impl Fn(&[u32]) -> Vec<u32>) -> Perm {
        let number = |v: Vec<u32>| v.iter().rev().fold(0, |sum, digit| sum * self.prime + digit % self.prime);
        perm((0..self.prime.pow(self.dimension)).map(|point| number(map(&self.vector(point)))))
    }

    fn dot(self, u: &[u32], v: &[u32]) -> u32 {
        u.iter().zip(v).map(|(a, b)| a * b).sum::<u32>() % self.prime
    }

    /// The reflection in a vector that is not orthogonal to itself.
    fn reflection(self, root: &[u32]) -> Perm {
        let factor = (1..self.prime).find(|c| (c * self.dot(root, root) + 2).is_multiple_of(self.prime)).unwrap();
        self.map(|v| v.iter().zip(root).map(|(a, r)| a + factor * self.dot(v, root) * r).collect())
    }

    fn affine(self, linear: &[Perm]) -> Group {
        let translation = self.map(|v| [&[v[0] + 1], &v[1..]].concat());
        seeded([linear, &[translation]].concat())
    }
}

#[test]
fn affine_groups_with_a_simple_stabilizer_are_affine() -> Outcome {
    let special = |prime| {
        let space = Space { prime, dimension: 3 };
        space.affine(&[space.map(|v| vec![v[0] + v[1], v[1], v[2]]), space.map(|v| vec![v[1], v[2], v[0]])])
    };
    // The rotations of the icosahedron, where the golden ratio t lies in the field.
    let icosahedral = |prime, t| {
        let space = Space { prime, dimension: 3 };
        let [a, b, c] = [[1, 0, 0], [0, 1, 0], [t, 1, t - 1]].map(|root| space.reflection(&root));
        space.affine(&[&a * &b, &b * &c])
    };
    let cases = [
        (special(5), "L3(5), C5^3", 125),
        (special(11), "L3(11), C11^3", 1_331),
        (icosahedral(5, 3), "A5, C5^3", 125),
        (icosahedral(11, 4), "A5, C11^3", 1_331),
        (icosahedral(19, 5), "A5, C19^3", 6_859),
    ];
    check_each(2, &cases, |(group, summary, socle), seed| check_type(group, Affine, summary, *socle, seed))
}

/// Checks the name in one primitive action of each degree, on the cosets of subgroups that are found at random.
fn check_primitive_actions(name: &str, atlas: &str, degrees: &[usize]) -> Outcome {
    let (group, rng) = (named(name), &mut random(1));
    let mut actions = HashMap::new();
    for _ in 0..5_000 {
        let subgroup = seeded((0..2).map(|_| random_word(group.generators().unwrap(), rng)).collect());
        let index = usize::try_from(group.order()? / subgroup.order()?).unwrap();
        if degrees.contains(&index) && !actions.contains_key(&index) {
            let image = group.action_on_cosets(&subgroup)?.image();
            actions.extend(image.is_primitive()?.then_some((index, image)));
        }
        if actions.len() == degrees.len() {
            break;
        }
    }
    assert_eq!(sorted(actions.keys().copied()), degrees);
    check_each(4, degrees, |degree, seed| check_type(&actions[degree], AlmostSimple, atlas, 20_160, seed))?;
    assert_eq!(named(&format!("Regular({name})")).composition_series()?[0].name(), atlas);
    Ok(())
}

#[test]
fn a8_is_told_from_l3_4_in_every_primitive_action() -> Outcome {
    check_primitive_actions("A8", "A8", &[8, 15, 28, 35, 56])?;
    check_primitive_actions("PSL(3,4)", "L3(4)", &[21, 56, 120, 280])?;
    assert_eq!(named("Direct(A8,PSL(3,4),GL(4,2))").analyze()?.composition_summary(), "A8^2, L3(4)");
    Ok(())
}

#[test]
fn s6_3_is_told_from_o7_3() -> Outcome {
    let space = Space { prime: 3, dimension: 7 };
    let vectors = || (1..3u32.pow(7)).map(|number| (number, space.vector(number)));
    // Products of two reflections in vectors of equal length generate the simple group.
    let roots = vectors().filter(|(_, v)| space.dot(v, v) == 1).step_by(37);
    let reflections: Vec<Perm> = roots.map(|(_, root)| space.reflection(&root)).collect();
    let orthogonal = seeded(reflections.windows(2).map(|pair| &pair[0] * &pair[1]).collect());
    let negation = space.map(|v| v.iter().map(|a| 2 * a).collect());
    let mut cases = vec![(named("PSp(6,3)"), "S6(3)")];
    for length in 0..3 {
        let lines = vectors().filter(|(number, v)| space.dot(v, v) == length && *number < negation.image(*number));
        let lines: Vec<[u32; 2]> = lines.map(|(number, _)| [number, negation.image(number)]).collect();
        cases.push((orthogonal.action_on_blocks(&lines)?.image(), "O7(3)"));
    }
    assert_eq!(sorted(cases.iter().map(|case| case.0.degree())), [351, 364, 364, 378]);
    check_each(2, &cases, |(group, name), seed| check_type(group, AlmostSimple, name, 4_585_351_680, seed))
}
