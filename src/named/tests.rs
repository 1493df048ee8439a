//! Named groups against their order formulas, their numbering, and bad names.

use std::collections::HashSet;

use proptest::prelude::{ProptestConfig, prop_assert, proptest};
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::parse::is_name;
use super::*;
use crate::Error;

/// Builds within a megabyte. The stand-in for cosets returns the subgroup.
fn named(name: &str) -> Result<Vec<Perm>> {
    build(name, 1 << 20, &|_, subgroup| Ok(subgroup.to_vec()), &Context::seeded(1))
}

fn is_well_formed(generators: &[Perm]) -> bool {
    let degree = generators[0].degree();
    degree > 0 && generators.iter().all(|g| g.degree() == degree && Perm::from_images(g.images().to_vec()).is_ok())
}

/// The orbit of the first `k` points as a tuple, by listing it.
fn tuple_orbit(generators: &[Perm], k: usize) -> usize {
    let mut stack = vec![(0..k as u32).collect::<Vec<_>>()];
    let mut seen: HashSet<_> = stack.iter().cloned().collect();
    while let Some(tuple) = stack.pop() {
        let images = generators.iter().map(|g| tuple.iter().map(|&x| g.image(x)).collect::<Vec<_>>());
        stack.extend(images.filter(|image| seen.insert(image.clone())));
    }
    seen.len()
}

fn assert_group(name: &str, degree: usize, order: usize) {
    let generators = named(name).unwrap();
    assert!(is_well_formed(&generators), "{name}");
    assert_eq!((generators[0].degree(), tuple_orbit(&generators, degree)), (degree, order), "{name}");
}

#[test]
fn elementary_groups_have_their_orders() {
    for n in 1..8 {
        let factorial = (1..=n).product();
        assert_group(&format!("Sym({n})"), n, factorial);
        assert_group(&format!("a{n}"), n, factorial.div_ceil(2));
        assert_group(&format!(" cyclic ( {n} ) "), n, n);
        assert_group(&format!("Dihedral({})", n + 2), n + 2, 2 * n + 4);
    }
    assert_group("M11", 11, 7920);
    assert_group("M12", 12, 95040);
    assert_group("M22", 22, 443_520);
}

#[test]
fn the_large_mathieu_groups_preserve_the_golay_code() {
    // The quadratic residue code of length 23 holds the 12 squares. It has 1288 words of that weight, and
    // its extension 2576.
    let (m23, m24) = (named("M23").unwrap(), named("M24").unwrap());
    let orbit = |generators: &[Perm], set: u32| {
        let (mut stack, mut seen) = (vec![set], HashSet::from([set]));
        while let Some(set) = stack.pop() {
            let image = |g: &Perm| (0..24).filter(|x| set >> x & 1 == 1).map(|x| 1u32 << g.image(x)).sum();
            stack.extend(generators.iter().map(image).filter(|&image| seen.insert(image)));
        }
        seen.len()
    };
    let squares: u32 = (0..12).map(|x| 1 << (x * x % 23)).sum();
    assert_eq!((orbit(&m23, squares), orbit(&m24, squares)), (1288, 2576));
    assert_eq!((tuple_orbit(&m23, 3), tuple_orbit(&m24, 3)), (23 * 22 * 21, 24 * 23 * 22));
}

#[test]
fn classical_groups_have_their_orders() {
    let fields = [2usize, 3, 4, 5, 7, 8, 9, 16, 25, 27];
    for (d, q) in (1..=4u32).flat_map(|d| fields.map(|q| (d, q))) {
        let (vectors, points) = (q.pow(d), (q.pow(d) - 1) / (q - 1));
        let general = (0..d).fold(1usize, |order, i| order.saturating_mul(vectors - q.pow(i)));
        let center = (1..q).filter(|i| (i * d as usize).is_multiple_of(q - 1)).count();
        let mut cases = vec![
            ("GL", vectors - 1, general),
            ("SL", vectors - 1, general / (q - 1)),
            ("PGL", points, general / (q - 1)),
            ("PSL", points, general / (q - 1) / center),
            ("AGL", vectors, general.saturating_mul(vectors)),
        ];
        if d % 2 == 0 {
            let symplectic = (1..=d / 2).map(|i| q.pow(2 * i - 1) * (q.pow(2 * i) - 1)).product();
            cases.extend([("Sp", vectors - 1, symplectic), ("PSp", points, symplectic / (1 + q % 2))]);
        }
        for (family, degree, order) in cases.into_iter().filter(|case| case.2 < 30_000) {
            assert_group(&format!("{family}({d},{q})"), degree, order);
        }
    }
}

#[test]
fn constructions_have_their_orders() {
    assert_group("Direct(S3, C1, A4, C2)", 10, 144);
    assert_group("Product(S3, C1, A4, C2)", 24, 144);
    assert_group("Wreath(S3, C3)", 9, 648);
    assert_group("Wreath(C2, Direct(C2, A2, C3))", 14, 768);
    assert_group("Wreath(C1, S4)", 4, 24);
    assert_group("ProductWreath(S3, S3)", 27, 1296);
    assert_group("ProductWreath(C3, Direct(C1, C2))", 27, 54);
    assert_group("ProductWreath(C1, S100)", 1, 1);
    assert_group("Subsets(C1000, 999)", 1000, 1000);
    assert_group("Cosets(S5, A4)", 4, 12);
    assert_group("Regular(S5)", 1, 1);
}

#[test]
fn subsets_and_tuples_are_in_lexicographic_order() {
    let natural = named("S6").unwrap();
    for (k, word) in (1..=6).flat_map(|k| [(k, "Subsets"), (k, "Tuples")]) {
        let normal = |mut tuple: Vec<u32>| {
            if word == "Subsets" {
                tuple.sort_unstable();
            }
            tuple
        };
        let all = (0..6u32.pow(k)).map(|number| (0..k).rev().map(|i| number / 6u32.pow(i) % 6).collect::<Vec<_>>());
        let points: Vec<_> =
            all.filter(|t| HashSet::<&u32>::from_iter(t).len() == t.len() && normal(t.clone()) == *t).collect();
        for (induced, generator) in named(&format!("{word}(S6,{k})")).unwrap().iter().zip(&natural) {
            let image = |point: &Vec<u32>| normal(point.iter().map(|&x| generator.image(x)).collect());
            let expected: Vec<_> = points.iter().map(|x| points.binary_search(&image(x)).unwrap() as u32).collect();
            assert_eq!(induced.images(), expected, "{word}(S6,{k})");
        }
    }
}

#[test]
fn bad_names_have_typed_errors() {
    for name in ["", "S", "S0", "Sym5", "Sym(5", "S5)", "S5 5", "GL(2)", "PSU(3,3)", "Direct()", "Wreath(S3,2)", "Sé"]
    {
        assert!(matches!(named(name), Err(Error::Parse { .. })), "{name}");
    }
    assert_eq!(named("GL(2;3)").unwrap_err().to_string(), "line 1, column 5: expected ',', got ';3)'");
    for name in ["M13", "GL(2,6)", "PSL(2,1)", "Sp(3,3)", "Dihedral(2)", "Subsets(S3,4)", "Tuples(S3,4)"] {
        assert!(matches!(named(name), Err(Error::InvalidArgument(_))), "{name}");
    }
    let deep = "Direct(".repeat(100_000);
    let large = ["S99999999999999999999", "GL(29,2)", "PSL(9999999,3)", "Subsets(S999,500)", "ProductWreath(C2,C99)"];
    for name in large.into_iter().chain(["Tuples(S12,12)", "Wreath(C20000,C20000)", &deep]) {
        assert!(matches!(named(name), Err(Error::TooLarge(_))), "{name:.40}");
    }
    for name in ["C268435456", "AGL(2,1009)", "Wreath(C2,SL(1,1009))", "Direct(C100000,C100000)"] {
        assert!(matches!(named(name), Err(Error::MemoryLimit { .. })), "{name}");
    }
}

#[test]
fn names_are_told_from_files() {
    assert!(["M24", "m13", " sym (5", "PSU(3,3)", "AGL(2,1009)"].into_iter().all(is_name));
    assert!(!["m11.gap", "s5/gens", "group(1).txt", "group5", "sym", "(1,2)", "-", ""].into_iter().any(is_name));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn nested_names_give_permutations_or_meet_a_limit(
        outer in select(&["Direct", "Product", "Wreath", "ProductWreath"]),
        inner in select(&["Subsets", "Tuples"]),
        left in "[SAC][1-5]|(P?[GS]L|AGL)\\([1-3],[2-5]\\)",
        right in "[SAC][3-5]",
        k in 1..4,
    ) {
        for name in [format!("{outer}({left},{inner}({right},{k}))"), format!("{inner}({outer}({right},{left}),{k})")] {
            prop_assert!(named(&name).map_or_else(|error| error.is_limit(), |group| is_well_formed(&group)), "{name}");
        }
    }
}
