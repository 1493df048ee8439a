//! Symmetric and alternating groups, which are answered without a chain.

use rand::Rng;
use rand::seq::IndexedRandom;
use smallbase::{BigUint, Error, Group, Perm, PrimitiveType};

use super::options;
use super::support::calls::{NUMERIC, UNARY};
use super::support::samples::Sample;
use super::support::scene::group_of;
use super::support::twin::Twins;
use super::support::{Outcome, Random, check_each, cycle, during, named, random, shuffled, sorted};

/// The number of moved points, whether the group is alternating, and the number of fixed points.
type Giant = (usize, bool, usize);

fn sample(&(moved, alternating, fixed): &Giant, seed: u64, rng: &mut Random) -> Outcome<Sample> {
    let name = format!("{}{moved}", if alternating { "A" } else { "S" });
    let mut generators = named(&name).generators()?.to_vec();
    if rng.random() {
        generators.insert(0, shuffled(moved, rng).pow(2));
    }
    let sample = Sample::of(&name, moved, &generators, seed);
    Ok(if rng.random() { sample.relabelled(fixed, rng) } else { Sample { degree: moved + fixed, ..sample } })
}

fn factorial(n: usize) -> BigUint {
    (1..=n).map(BigUint::from).product()
}

fn order(moved: usize, alternating: bool) -> BigUint {
    (factorial(moved) >> u8::from(alternating)).max(1u32.into())
}

const SMALL: [Giant; 4] = [(32, false, 0), (33, true, 0), (33, false, 2), (32, true, 3)];

const LARGE: [Giant; 9] = [
    (31, false, 1),
    (32, true, 0),
    (64, false, 1),
    (100, true, 40),
    (201, false, 0),
    (243, true, 2),
    (1_000, false, 33),
    (1_024, true, 0),
    (3_001, false, 0),
];

#[test]
fn a_giant_answers_as_its_twin() -> Outcome {
    check_each(1, &SMALL, |giant, seed| {
        let rng = &mut random(seed);
        let twins = Twins::new(&sample(giant, 2 * seed, rng)?)?;
        twins.check_structure()?;
        twins.check_elements(rng)?;
        twins.check_action()
    })
}

#[test]
fn a_giant_and_another_group_answer_as_their_twins() -> Outcome {
    check_each(1, &SMALL, |giant, seed| {
        let rng = &mut random(seed);
        let g = Twins::new(&sample(giant, 2 * seed, rng)?)?;
        let (degree, generators) = (g.group.degree() as u32, g.group.generators()?);
        let moved: Vec<u32> = g.group.orbits()?.into_iter().max_by_key(Vec::len).unwrap();
        let (outer, inner) = (cycle(&[degree, degree + 1]), cycle(&moved[..2]));
        let mut others = vec![g.subgroup(rng)?, g.subgroup(rng)?, g.map("socle", Group::socle)?];
        // Groups that commute with the giant, hold it, are linked to it, and reach out of it.
        let outside = [
            vec![outer.clone()],
            [generators, &[outer.clone(), inner.clone()]].concat(),
            [g.group.socle()?.generators()?, &[&outer * &inner]].concat(),
            vec![&outer * &inner],
            vec![cycle(&[moved[0], degree])],
            vec![inner],
        ];
        others.extend(outside.choose_multiple(rng, 3).map(|generators| g.given(generators.clone())));
        for other in &others {
            println!("beside {:?}", other.group.generators()?);
            g.check_with(other, rng)?;
            other.check_with(&g, rng)?;
        }
        Ok(())
    })
}

#[test]
fn large_giants_have_the_normal_structure_of_small_ones() -> Outcome {
    check_each(2, &LARGE, |giant @ &(moved, alternating, _), seed| {
        let group = group_of(&sample(giant, seed, &mut random(seed))?, || Ok(order(moved, alternating)))?;
        let small = named(if alternating { "A7" } else { "S7" });
        let orders = [(5_040u32, factorial(moved)), (2_520, order(moved, true)), (1, 1u32.into())];
        let scaled = |part: &Group| orders.iter().find(|pair| part.order() == Ok(pair.0.into())).unwrap().1.clone();
        // The quotients need a chain, which is quadratic in the degree.
        for (name, call, _) in UNARY.iter().filter(|call| !call.0.ends_with("quotient")) {
            let found = during(name, call(&group))?;
            let orders = found.iter().map(Group::order).collect::<Result<Vec<_>, _>>()?;
            assert_eq!(orders, Vec::from_iter(call(&small)?.iter().map(scaled)), "{name}");
            for part in found {
                assert!(part.is_normal_in(&group)? && part.degree() == group.degree(), "{name}");
                assert!(moved < 32 || part.certainty()?.is_certain(), "{name}");
            }
        }
        for (name, call, _) in NUMERIC {
            assert_eq!(during(name, call(&group))?, call(&small)?, "{name}");
        }
        let names = &["C2".to_owned(), format!("A{moved}")][usize::from(alternating)..];
        assert_eq!(Vec::from_iter(group.composition_series()?.iter().map(|factor| factor.name())), names);
        assert_eq!(Vec::from_iter(group.chief_series()?.iter().map(|factor| factor.name())), names);
        Ok(())
    })
}

#[test]
fn large_giants_know_their_elements_and_stabilizers() -> Outcome {
    check_each(2, &LARGE, |giant @ &(moved, alternating, fixed), seed| {
        let rng = &mut random(seed);
        let group = group_of(&sample(giant, seed, rng)?, || Ok(order(moved, alternating)))?;
        let support = group.orbits()?.into_iter().max_by_key(Vec::len).unwrap();
        let outside = (0..).find(|point| !support.contains(point)).unwrap();
        let x = group.random_element(rng)?;
        assert!(x.cycles().flatten().all(|point| support.contains(&point)) && (!alternating || x.sign() == 1));
        assert!(group.contains(&x)? && !group.contains(&(&x * &cycle(&[support[0], support[1], outside])))?);
        assert_eq!(group.contains(&(&x * &cycle(&support[3..5])))?, !alternating);
        assert_eq!(group.transitivity()?, if fixed > 0 { 0 } else { moved - 2 * usize::from(alternating) });
        assert_eq!(group.primitive_type()?, (fixed == 0).then_some(PrimitiveType::AlmostSimple));
        assert!(group.structure_forest()?.iter().all(|tree| tree.systems.is_empty()));
        assert_eq!(sorted(group.suborbits(support[0])?.iter().map(Vec::len)), [1, moved - 1]);
        assert_eq!(group.set_stabilizer_core(&support)?.order()?, order(moved, alternating));
        assert_eq!(group.set_stabilizer_core(&support[1..])?.order()?, 1u32.into());
        let centralizer = group.centralizer_in_symmetric_group()?;
        assert_eq!(centralizer.order()?, factorial(fixed));
        assert!(group.centralizer(&centralizer)?.equals(&group)?);
        assert!(group.intersection(&centralizer)?.factored_order()?.is_one());
        for left in [0, 1, 2, 3, 4, 5, 31, 32, moved - 1].into_iter().filter(|&left| left <= moved) {
            let stabilizer = group.pointwise_stabilizer(&support[left..])?;
            assert_eq!(stabilizer.order()?, order(left, alternating), "{left} points are left");
            assert_eq!(stabilizer.is_solvable()?, left < 5);
            assert!(
                stabilizer.generators()?.iter().flat_map(Perm::cycles).flatten().all(|p| support[..left].contains(&p))
            );
            if stabilizer.order()? > 1u32.into() && left < moved {
                assert!(group.normal_closure(&stabilizer)?.equals(&group)? && !stabilizer.is_subnormal_in(&group)?);
                assert_eq!(group.commutator_subgroup(&stabilizer)?.order()?, order(moved, true));
                assert!(matches!(group.centralizer(&stabilizer), Err(Error::NotNormal { .. })));
            }
        }
        Ok(())
    })
}

#[test]
fn giants_with_sparse_generators_need_no_chain() -> Outcome {
    check_each(50, &["S201", "A201", "S1000", "A3001"], |name, seed| {
        // A chain would exceed this limit, or leave its trees in the statistics.
        let group = named(name).with_options(options(seed).memory_limit(20 << 20));
        assert!(group.certainty()?.is_certain() && group.statistics().tree_depths.is_empty());
        Ok(())
    })
}

#[test]
fn groups_that_only_resemble_a_giant_have_their_own_order() -> Outcome {
    let cases = [
        ("Direct(S40,C2)", factorial(40) * 2u32),
        ("Direct(A33,A33)", factorial(33).pow(2) / 4u32),
        ("Wreath(S32,C2)", factorial(32).pow(2) * 2u32),
        ("AGL(5,2)", 319_979_520u32.into()),
        ("PGL(2,31)", 29_760u32.into()),
        ("M24", 244_823_040u32.into()),
    ];
    check_each(1, &cases, |(name, order), seed| {
        let group = named(name);
        let sample = Sample::of(name, group.degree(), group.generators()?, seed).relabelled(20, &mut random(seed));
        assert_eq!(&group_of(&sample, || Ok(order.clone()))?.order()?, order);
        Ok(())
    })
}

/// Among so many levels some orbit starts one point short, which few elements show at the base point.
#[test]
fn a_long_chain_finds_the_last_point_of_each_orbit() -> Outcome {
    for seed in 0..12 {
        let group = named("S400").with_options(options(seed));
        let chain = group.stabilizer_chain(&[7])?;
        assert!(chain.orbits().map(<[u32]>::len).eq((2..=400).rev()), "seed {seed}");
    }
    Ok(())
}
