//! Layers and products answer as chains do.

use std::collections::HashSet;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::groups::{random, word};
use super::{CHAIN, LAYERS, Random, afresh, each_seed, held};
use crate::{Error, Group, Homomorphism, Perm, Result};

/// One group in layers and in a chain.
fn twins(most: usize, seed: u64, rng: &mut Random) -> Result<[Group; 2]> {
    let (degree, generators) = random(most, rng)?;
    Ok([LAYERS, CHAIN].map(|long_base| held(degree, &generators, long_base, seed)))
}

/// The first has the order of the second, and generators that generate the second.
pub fn same(what: &str, found: &Group, expected: &Group) -> Result<()> {
    assert_eq!((found.factored_order()?, found.degree()), (expected.factored_order()?, expected.degree()), "{what}");
    assert!(afresh(found)?.equals(expected)?, "{what}");
    Ok(())
}

pub type Call = fn(&Group) -> Result<Vec<Group>>;

pub const CHARACTERISTIC: [(&str, Call); 18] = [
    ("radical", |g| Ok(vec![g.solvable_radical()?])),
    ("2-core", |g| Ok(vec![g.p_core(2)?])),
    ("3-core", |g| Ok(vec![g.p_core(3)?])),
    ("Fitting", |g| Ok(vec![g.fitting_subgroup()?])),
    ("centre", |g| Ok(vec![g.center()?])),
    ("hypercentre", |g| Ok(vec![g.hypercenter()?])),
    ("socle", |g| Ok(vec![g.socle()?])),
    ("residuals", |g| Ok(vec![g.elementary_residual(2)?, g.abelian_semisimple_residual()?, g.semisimple_residual()?])),
    ("π-cores", |g| Ok(vec![g.pi_core(&[2, 3])?, g.pi_core(&[2, 3, 5])?, g.pi_core(&[2, 3, 7])?])),
    ("p-residuals", |g| Ok(vec![g.p_residual(2)?, g.p_residual(3)?])),
    ("layer", |g| Ok(vec![g.layer()?, g.generalized_fitting_subgroup()?])),
    ("derived series", Group::derived_series),
    ("lower central series", Group::lower_central_series),
    ("upper central series", Group::upper_central_series),
    ("Fitting series", Group::fitting_series),
    ("analysis", |g| {
        g.analyze().map(|a| {
            [a.radical, a.fitting, a.center].into_iter().chain(a.p_cores.into_iter().map(|core| core.1)).collect()
        })
    }),
    ("symmetric centralizer", |g| Ok(vec![g.centralizer_in_symmetric_group()?])),
    ("few generators", |g| Ok(vec![g.with_few_generators()?])),
];

#[test]
fn characteristic_subgroups_are_those_of_the_chain() {
    each_seed(60, |seed, rng| {
        let [layers, chain] = twins(36, seed, rng)?;
        for (what, call) in CHARACTERISTIC {
            let (found, expected) = (call(&layers)?, call(&chain)?);
            assert_eq!(found.len(), expected.len(), "{what}");
            found.iter().zip(&expected).try_for_each(|(found, expected)| same(what, found, expected))?;
        }
        let numbers = |g: &Group| {
            Ok::<_, Error>((g.abelian_invariants()?, g.is_abelian()?, g.transitivity()?, g.primitive_type()?))
        };
        assert_eq!(numbers(&layers)?, numbers(&chain)?);
        let (found, expected) = (layers.nonabelian_socle_factors()?, chain.nonabelian_socle_factors()?);
        assert_eq!((found.len(), found.concat().len()), (expected.len(), expected.concat().len()));
        for factor in found.concat() {
            assert!(expected.concat().iter().any(|other| afresh(&factor).unwrap().equals(other) == Ok(true)));
        }
        Ok(())
    });
}

/// The map is a homomorphism with this kernel and image, and its lifts and preimages are right.
fn check_map(map: &Homomorphism, rng: &mut Random) -> Result<()> {
    let (source, image, kernel) = (afresh(map.source())?, map.image(), map.kernel()?);
    let images = source.generators()?.iter().map(|g| map.apply(g)).collect::<Result<Vec<_>>>()?;
    let expected = source.homomorphism(&images)?;
    same("kernel", &kernel, &expected.kernel()?)?;
    assert!(afresh(&image)?.equals(&expected.image())? && image.order()? == expected.image().order()?);
    let element = word(source.generators()?, rng);
    let target = map.apply(&element)?;
    assert_eq!((&target, &expected.apply(&map.lift(&target)?)?), (&expected.apply(&element)?, &target));
    let cyclic = Group::new([target]);
    same("preimage", &map.preimage(&cyclic)?, &expected.preimage(&cyclic)?)?;
    let stray = Perm::from_cycles(&[[0, rng.random_range(1..image.degree() as u32 + 2)]])?;
    assert_eq!(
        (map.lift(&stray).is_ok(), map.apply(&stray).is_ok()),
        (expected.lift(&stray).is_ok(), source.contains(&stray)?)
    );
    Ok(())
}

#[test]
fn series_have_the_factors_of_the_chain() {
    each_seed(40, |seed, rng| {
        let [layers, chain] = twins(30, seed, rng)?;
        let names = |g: &Group| {
            let mut names: Vec<_> =
                g.composition_series()?.iter().map(|factor| format!("simple {}", factor.name())).collect();
            names.extend(g.chief_series()?.iter().map(|factor| factor.name().to_owned()));
            names.sort();
            Ok::<_, Error>(names)
        };
        assert_eq!(names(&layers)?, names(&chain)?);
        for factor in layers.chief_series()? {
            same("chief term", factor.term(), &afresh(factor.term())?)?;
            assert!(afresh(factor.term())?.is_normal_in(&chain)?);
        }
        let series = layers.composition_series()?;
        for (index, factor) in series.iter().enumerate().filter(|_| rng.random_bool(0.3)).collect::<Vec<_>>() {
            let action = factor.action()?;
            assert!(action.image().is_primitive()? && action.image().factored_order()? == *factor.order());
            series.get(index + 1).map_or(Ok(()), |next| same("next term", next.term(), &afresh(&action.kernel()?)?))?;
        }
        Ok(())
    });
}

#[test]
fn homomorphisms_are_those_of_the_chain() {
    each_seed(40, |seed, rng| {
        let [layers, chain] = twins(24, seed, rng)?;
        for (map, kernel) in
            [(layers.radical_quotient()?, chain.solvable_radical()?), (layers.p_core_quotient(2)?, chain.p_core(2)?)]
        {
            assert!(map.image().degree() <= layers.degree());
            same("core", &map.kernel()?, &kernel)?;
            check_map(&map, rng)?;
        }
        let forest = layers.structure_forest()?;
        let tree = forest.choose(rng).unwrap();
        check_map(&layers.action_on_points(&tree.orbit)?, rng)?;
        if let Some(system) = tree.systems.choose(rng) {
            check_map(&layers.action_on_blocks(&system.blocks().collect::<Vec<_>>())?, rng)?;
        }
        let cosets = layers.action_on_cosets(&afresh(&chain.pointwise_stabilizer(&tree.orbit[..1])?)?)?;
        assert_eq!(cosets.image().degree(), tree.orbit.len());
        check_map(&cosets, rng)?;
        // A normal subgroup is seldom the stabilizer of its orbits.
        let derived = afresh(&chain.derived_subgroup()?)?;
        if chain.order()? / derived.order()? <= 200u32.into() {
            same("cosets", &layers.action_on_cosets(&derived)?.kernel()?, &derived)?;
        }
        let abelian = afresh(&chain.fitting_subgroup()?.center()?)?;
        let straightened = layers.abelian_kernel_action(&abelian)?;
        same("abelian kernel", &straightened.kernel()?, &chain.abelian_kernel_action(&abelian)?.kernel()?)?;
        let mut images = layers.generators()?.to_vec();
        images.shuffle(rng);
        assert_eq!(layers.homomorphism(&images).err(), chain.homomorphism(&images).err());
        Ok(())
    });
}

#[test]
fn two_groups_answer_as_in_a_chain() {
    type OfTwo = fn(&Group, &Group) -> Result<Group>;
    let calls: [(&str, OfTwo); 4] = [
        ("closure", Group::normal_closure),
        ("commutator", Group::commutator_subgroup),
        ("centralizer", Group::centralizer),
        ("intersection", Group::intersection),
    ];
    each_seed(40, |seed, rng| {
        let [_, whole] = twins(24, seed, rng)?;
        let some = |count, rng: &mut Random| {
            let words = (0..count).map(|_| word(whole.generators().unwrap(), rng).pow(rng.random_range(1..5)));
            held(whole.degree(), &words.collect::<Vec<_>>(), CHAIN, 0)
        };
        let normal = whole.normal_closure(&some(1, rng))?;
        let groups = [whole.clone(), normal.normal_closure(&normal.center()?)?, some(1, rng), some(2, rng), normal];
        for _ in 0..6 {
            let [g, h] = [(); 2].map(|()| afresh(groups.choose(rng).unwrap()).unwrap());
            let [first, mut second] = [&g, &h].map(|own| held(own.degree(), own.generators().unwrap(), LAYERS, seed));
            second = if rng.random() { second.with_few_generators()? } else { second };
            for (what, call) in calls {
                match (call(&first, &second), call(&g, &h)) {
                    (Ok(found), Ok(expected)) => same(what, &found, &expected)?,
                    (Err(Error::NotNormal { element, conjugator }), Err(Error::NotNormal { .. })) => {
                        assert!(
                            h.contains(&element)?
                                && g.contains(&conjugator)?
                                && !h.contains(&element.conjugate(&conjugator))?
                        );
                    }
                    (found, expected) => assert_eq!(found.err(), expected.err(), "{what}"),
                }
            }
            let lengths = |g: &Group, h: &Group| g.subnormal_series(h).map(|series| series.map(|terms| terms.len()));
            assert_eq!((lengths(&first, &second), second.is_normal_in(&first)), (lengths(&g, &h), h.is_normal_in(&g)));
            for element in [word(whole.generators()?, rng), &g.random_element(rng)? * &h.random_element(rng)?] {
                let found = first.factor_in_product(&second, &element);
                assert_eq!(found.clone().map(|f| f.is_some()), g.factor_in_product(&h, &element).map(|f| f.is_some()));
                if let Ok(Some((a, b))) = found {
                    assert!(g.contains(&a)? && h.contains(&b)? && &a * &b == element);
                }
            }
        }
        Ok(())
    });
}

#[test]
fn elements_and_stabilizers_are_those_of_the_chain() {
    each_seed(60, |seed, rng| {
        let [layers, chain] = twins(36, seed, rng)?;
        let degree = layers.degree() as u32;
        let (member, points) =
            (layers.random_element(rng)?, (0..3).map(|_| rng.random_range(0..degree)).collect::<Vec<_>>());
        assert!(chain.contains(&member)?);
        for _ in 0..10 {
            let near = &member
                * &Perm::from_cycles(&[[0, rng.random_range(1..=degree)]])?.conjugate(&chain.random_element(rng)?);
            assert_eq!(layers.contains(&near)?, chain.contains(&near)?, "{near}");
        }
        assert_eq!(layers.straight_line_program(&member)?.evaluate_perms(layers.generators()?)?, member);
        same("stabilizer", &layers.pointwise_stabilizer(&points)?, &chain.pointwise_stabilizer(&points)?)?;
        same("core", &layers.set_stabilizer_core(&points)?, &chain.set_stabilizer_core(&points)?)?;
        let wanted = |target: &Perm| points.iter().map(|&point| (point, target.image(point))).collect::<Vec<_>>();
        for pairs in [wanted(&member), wanted(&Perm::rotation(degree as usize, 1))] {
            let found = layers.element_mapping(&pairs)?;
            assert_eq!(found.is_some(), chain.element_mapping(&pairs)?.is_some());
            assert!(found.is_none_or(|(element, _)| chain.contains(&element) == Ok(true)));
        }
        let own = layers.stabilizer_chain(&points[..1])?;
        assert_eq!(
            own.orbits().map(|orbit| crate::BigUint::from(orbit.len())).product::<crate::BigUint>(),
            chain.order()?
        );
        assert_eq!(own.element(&own.base().iter().map(|&point| member.image(point)).collect::<Vec<_>>()), Some(member));
        Ok(())
    });
}

/// All products of the generators, unless there are many.
fn listed(generators: &[Perm]) -> Option<HashSet<Perm>> {
    let (mut all, mut pending) = (HashSet::from([Perm::identity()]), vec![Perm::identity()]);
    while let Some(element) = pending.pop().filter(|_| all.len() <= 800) {
        pending.extend(generators.iter().map(|generator| &element * generator).filter(|next| all.insert(next.clone())));
    }
    (all.len() <= 800).then_some(all)
}

#[test]
fn small_groups_agree_with_brute_force() {
    each_seed(120, |seed, rng| {
        let [layers, _] = twins(10, seed, rng)?;
        let generators = layers.generators()?;
        let Some(all) = listed(generators) else { return Ok(()) };
        let elements = |group: Group| listed(group.generators().unwrap()).unwrap();
        assert_eq!((layers.order()?, layers.elements()?.collect::<HashSet<_>>()), (all.len().into(), all.clone()));
        let central = |z: &&Perm| generators.iter().all(|g| *z * g == g * *z);
        assert_eq!(elements(layers.center()?), all.iter().filter(central).cloned().collect());
        let commutators: Vec<Perm> = all
            .iter()
            .flat_map(|a| generators.iter().map(|b| a.commutator(b)))
            .collect::<HashSet<_>>()
            .into_iter()
            .collect();
        assert_eq!(Some(elements(layers.derived_subgroup()?)), listed(&commutators));
        // By Baer's theorem the 2-core holds the elements that generate a 2-group with each of their conjugates.
        let core = elements(layers.p_core(2)?);
        let element = layers.random_element(rng)?.pow(105);
        let is_2_group = |by: &Perm| listed(&[element.clone(), element.conjugate(by)]).unwrap().len().is_power_of_two();
        assert_eq!(core.contains(&element), all.iter().all(is_2_group));
        Ok(())
    });
}

#[test]
fn a_loose_bound_is_kept_and_a_proof_needs_no_luck() {
    let failures = std::cell::Cell::new(0);
    each_seed(100, |seed, rng| {
        let [layers, chain] = twins(40, 2 * seed, rng)?;
        let with = |options: crate::Options| {
            held(layers.degree(), layers.generators().unwrap(), LAYERS, 0).with_options(options)
        };
        failures
            .set(failures.get() + u64::from(with(layers.options().clone().error_bound(0.1)?).order() != chain.order()));
        assert!(failures.get() <= 3 + seed / 10);
        let mut biased = layers.options().clone().verify(true);
        biased.biased = true;
        assert_eq!(with(biased).order()?, chain.order()?);
        Ok(())
    });
}

#[test]
fn minimal_normal_subgroups_and_shapes_are_those_of_the_chain() {
    each_seed(60, |seed, rng| {
        let [layers, chain] = twins(36, seed, rng)?;
        let (found, expected) = (layers.minimal_normal_subgroups()?, chain.minimal_normal_subgroups()?);
        assert_eq!(found.len(), expected.len());
        for family in found {
            let product = afresh(family.product())?;
            let twin = expected.iter().find(|other| product.equals(other.product()) == Ok(true)).expect("a twin");
            assert_eq!((family.name(), family.count()), (twin.name(), twin.count()));
            for member in family.members().take(5) {
                let member = afresh(&member?)?;
                assert!(member.factored_order()? == *twin.order() && member.is_normal_in(&chain)?);
                assert!(member.is_subgroup_of(&product)?);
            }
        }
        let factors = |group: &Group| {
            let mut names: Vec<String> = group.analyze()?.shape.split('.').map(Into::into).collect();
            names.sort();
            Ok::<_, Error>((names, group.is_cyclic()?))
        };
        assert_eq!(factors(&layers)?, factors(&chain)?);
        Ok(())
    });
}
