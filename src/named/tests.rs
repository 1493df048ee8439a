//! Named groups against their order formulas, their numbering, and bad names.

use proptest::prelude::{ProptestConfig, prop_assert, proptest};
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rustc_hash::FxHashSet;

use super::parse::is_name;
use super::*;
use crate::Error;

/// Builds within a megabyte. The stand-in for cosets returns the subgroup.
fn named(name: &str) -> Result<Vec<Perm>> {
    let cx = Context::new(&crate::Options::new().seed(1).memory_limit(1 << 20), &Default::default(), 0);
    build(name, &|_, subgroup| Ok(subgroup.to_vec()), &cx)
}

fn is_well_formed(generators: &[Perm]) -> bool {
    let degree = generators[0].degree();
    degree > 0 && generators.iter().all(|g| g.degree() == degree && Perm::from_images(g.images().to_vec()).is_ok())
}

/// The orbit of the first `k` points as a tuple, by listing it.
fn tuple_orbit(generators: &[Perm], k: usize) -> usize {
    let mut stack = vec![(0..k as u32).collect::<Vec<_>>()];
    let mut seen: FxHashSet<_> = stack.iter().cloned().collect();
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
        let (mut stack, mut seen) = (vec![set], FxHashSet::from_iter([set]));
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

/// Like `assert_group`, for orders beyond listing.
fn assert_large(name: &str, degree: u128, order: u128) {
    let group = crate::Group::named_with(name, crate::Options::new().seed(1)).unwrap();
    assert!(is_well_formed(group.generators().unwrap()), "{name}");
    assert_eq!((group.degree() as u128, group.order().unwrap()), (degree, order.into()), "{name}");
}

/// The number of d-th roots of unity in a cyclic group.
fn roots(d: u32, order: u128) -> u128 {
    (0..order).filter(|i| (i * u128::from(d)).is_multiple_of(order)).count() as u128
}

/// `q^exponent - sign`.
fn less(q: u128, exponent: u32, sign: i128) -> u128 {
    (q.pow(exponent) as i128 - sign) as u128
}

#[test]
fn unitary_groups_have_their_orders() {
    for (d, q) in
        [(2, 2), (2, 3), (2, 4), (2, 8), (2, 9), (3, 2), (3, 3), (3, 4), (3, 5), (4, 2), (4, 3), (5, 2), (6, 2)]
    {
        let factor = |i: u32| less(q, i, (-1i128).pow(i));
        let general = q.pow(d * (d - 1) / 2) * (1..=d).map(factor).product::<u128>();
        let (vectors, special) = (factor(d) * factor(d - 1), general / (q + 1));
        assert_large(&format!("GU({d},{q})"), vectors, general);
        assert_large(&format!("SU({d},{q})"), vectors, special);
        assert_large(&format!("PGU({d},{q})"), vectors / (q * q - 1), special);
        assert_large(&format!("PSU({d},{q})"), vectors / (q * q - 1), special / roots(d, q + 1));
    }
}

#[test]
fn orthogonal_groups_have_their_orders() {
    let cases = (3..=8u32).flat_map(|d| [2u128, 3, 4, 5, 7, 8, 9].map(|q| (d, q))).filter(|(d, q)| q.pow(*d) < 7000);
    for (d, q, sign) in
        cases.flat_map(|(d, q)| (-1..=1).map(move |sign| (d, q, sign))).filter(|c| (c.0 % 2 == 1) == (c.2 == 0))
    {
        let (m, odd) = (d / 2, 1 + q % 2);
        let product = |last: u32| (1..=last).map(|i| less(q, 2 * i, 1)).product::<u128>();
        let (vectors, general) = match sign {
            0 => (less(q, d - 1, 1), odd * q.pow(m * m) * product(m)),
            _ => (less(q, m, sign) * less(q, m - 1, -sign), 2 * q.pow(m * (m - 1)) * less(q, m, sign) * product(m - 1)),
        };
        let (special, omega) = (general / odd, general / odd / if sign == 0 { odd } else { 2 });
        // The scalar -1 lies in SO in even dimension, and in Ω where its spinor norm is a square.
        let centers =
            if sign == 0 { [odd, 1, 1] } else { [odd, odd, if less(q, m, sign).is_multiple_of(4) { 2 } else { 1 }] };
        for ((word, order), center) in [("GO", general), ("SO", special), ("Omega", omega)].into_iter().zip(centers) {
            assert_large(&format!("{word}({sign},{d},{q})"), vectors, order);
            assert_large(&format!("P{word}({sign},{d},{q})"), vectors / (q - 1), order / center);
        }
    }
    for (one, other) in [("Omega(5,3)", "Ω(0,5,3)"), ("GO(+,4,3)", "go(+1, 4, 3)"), ("PΩ(-,4,3)", "POmega(-1,4,3)")] {
        assert_eq!(named(one).unwrap(), named(other).unwrap());
    }
}

#[test]
fn semilinear_suzuki_and_conway_groups_have_their_orders() {
    assert_group("PΓL(2,8)", 9, 1512);
    assert_group("PGammaL(2,7)", 8, 336);
    assert_group("PΣL(2,9)", 10, 720);
    assert_group("AΓL(1,16)", 16, 960);
    assert_group("GammaL(2,4)", 15, 360);
    assert_group("SigmaL(1,8)", 7, 3);
    for q in [2, 8, 32] {
        assert_large(&format!("Sz({q})"), q * q + 1, q * q * (q * q + 1) * (q - 1));
    }
    assert_large("Co1", 98_280, 4_157_776_806_543_360_000);
    assert_large("Direct(2.Co1)", 196_560, 8_315_553_613_086_720_000);
}

#[test]
fn subgroups_of_classical_groups_and_flips_have_their_orders() {
    let general = |d: u32, q: u128| (0..d).map(|i| q.pow(d) - q.pow(i)).product::<u128>();
    for q in [2u128, 3, 4, 5, 9] {
        for d in 1..5u32 {
            assert_large(&format!("AffineBorel({d},{q})"), q.pow(d), q.pow(d * (d + 1) / 2) * (q - 1).pow(d));
            for k in 1..d {
                let order = q.pow(k * (d - k)) * general(k, q) * general(d - k, q);
                assert_large(&format!("Parabolic({d},{k},{q})"), q.pow(d) - 1, order);
            }
        }
        if q % 2 == 1 {
            assert_large(&format!("Jacobi({q})"), q.pow(3), q.pow(4) * (q * q - 1));
        }
    }
    for (count, bits) in [(1, 1), (2, 2), (3, 2), (4, 3), (9, 4)] {
        assert_large(&format!("Flips(S3,{count})"), 6 * count, 6 << bits);
    }
    for name in ["Parabolic(3,3,2)", "Parabolic(3,1,6)", "Jacobi(4)"] {
        assert!(matches!(named(name), Err(Error::InvalidArgument(_))), "{name}");
    }
    for name in ["AffineBorel(268435456,2)", "Flips(S5,268435456)"] {
        assert!(matches!(named(name), Err(Error::TooLarge(_))), "{name}");
    }
}

#[test]
fn diagonal_actions_have_their_orders() {
    assert_large("Diagonal(A5,A2)", 60, 3600);
    assert_large("Diagonal(PSL(2,7),S2)", 168, 2 * 168 * 168);
    assert_large("Diagonal(A5,S3)", 3600, 6 * 60 * 60 * 60);
    assert_large("Diagonal(S3,Direct(C1,C3))", 216, 3 * 6 * 6 * 6 * 6);
    assert_large("Diagonal(Dihedral(4),C3)", 64, 3 * 8 * 8 * 8 / 2);
    assert_large("Diagonal(S4,S1)", 1, 1);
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
            all.filter(|t| FxHashSet::<&u32>::from_iter(t).len() == t.len() && normal(t.clone()) == *t).collect();
        for (induced, generator) in named(&format!("{word}(S6,{k})")).unwrap().iter().zip(&natural) {
            let image = |point: &Vec<u32>| normal(point.iter().map(|&x| generator.image(x)).collect());
            let expected: Vec<_> = points.iter().map(|x| points.binary_search(&image(x)).unwrap() as u32).collect();
            assert_eq!(induced.images(), expected, "{word}(S6,{k})");
        }
    }
}

#[test]
fn bad_names_have_typed_errors() {
    for name in ["", "S", "S0", "Sym5", "Sym(5", "S5)", "S5 5", "GL(2)", "Ree(27)", "Direct()", "Wreath(S3,2)", "Sé"] {
        assert!(matches!(named(name), Err(Error::Parse { .. })), "{name}");
    }
    assert_eq!(named("GL(2;3)").unwrap_err().to_string(), "line 1, column 5: expected ',', got ';3)'");
    for name in ["M13", "GL(2,6)", "PSL(2,1)", "Sp(3,3)", "Dihedral(2)", "Subsets(S3,4)", "Tuples(S3,4)"]
        .into_iter()
        .chain(["GO(4,3)", "GO(+1,5,3)", "SO(-1,2,3)", "SU(1,3)", "PSU(3,6)", "Sz(4)", "Sz(1)", "Sz(27)", "Co2"])
    {
        assert!(matches!(named(name), Err(Error::InvalidArgument(_))), "{name}");
    }
    let deep = "Direct(".repeat(100_000);
    let large = ["S99999999999999999999", "GL(29,2)", "PSL(9999999,3)", "Subsets(S999,500)", "ProductWreath(C2,C99)"];
    for name in large.into_iter().chain([
        "Tuples(S12,12)",
        "Wreath(C20000,C20000)",
        "PSU(2,16411)",
        "GO(999,3)",
        "Sz(32768)",
        &deep,
    ]) {
        assert!(matches!(named(name), Err(Error::TooLarge(_))), "{name:.40}");
    }
    for name in ["C268435456", "AGL(2,1009)", "Wreath(C2,SL(1,1009))", "Direct(C100000,C100000)"] {
        assert!(matches!(named(name), Err(Error::MemoryLimit { .. })), "{name}");
    }
}

#[test]
fn names_are_told_from_files() {
    assert!(["M24", "m13", " sym (5", "Ree(27)", "AGL(2,1009)", "2.co1", "PΓL(2,4)"].into_iter().all(is_name));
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
