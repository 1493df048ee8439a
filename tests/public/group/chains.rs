//! Order, membership, stabilizer chains, elements and straight-line programs.

use std::collections::HashSet;

use rand::Rng;
use smallbase::{Error, Group, Perm};

use super::options;
use super::support::scene::check_groups;
use super::support::{Outcome, check_each, cycle, named, parsed, perm, primes_of, sorted};

#[test]
fn order_and_members_are_those_of_the_model() {
    check_groups(200, |scene, g, rng| {
        scene.same("the group", &g.group, &g.set)?;
        let order = g.group.factored_order()?;
        assert_eq!(Vec::from_iter(order.factors().iter().map(|factor| factor.0 as usize)), primes_of(g.set.order()));
        let powers = order.factors().iter().map(|&(prime, _)| prime.pow(order.exponent(prime)));
        assert_eq!((powers.product::<u64>(), order.is_one()), (g.set.order() as u64, g.set.order() == 1));
        for x in scene.candidates(&g.set, 10, rng) {
            assert_eq!(g.group.contains(&x)?, !scene.lacks(&g.set, &x), "{x}");
        }
        let few = g.group.with_few_generators()?;
        assert!(few.generators()?.len() <= g.set.order().ilog2() as usize, "{:?}", few.generators()?);
        Ok(())
    });
}

#[test]
fn a_permutation_that_leaves_the_points_is_no_member() -> Outcome {
    let (group, outside) = (named("S4"), perm([4, 5, 2, 3, 1, 0]));
    let refusal = |error| matches!(error, Some(Error::NotMember { element, .. }) if element == outside);
    for (a, b) in (0..4).flat_map(|a| (0..4).map(move |b| (a, b))) {
        let moved = &cycle(&[a, 9]) * &group.elements()?.nth(5 * b).unwrap();
        assert!(!group.contains(&moved)? && group.straight_line_program(&moved).is_err(), "{moved}");
        let action = group.action_on_points(&[0, 1, 2, 3])?;
        assert!(action.lift(&moved).is_err() && action.apply(&moved).is_err(), "{moved}");
    }
    assert!(refusal(group.derived_subgroup()?.straight_line_program(&outside).err()));
    Ok(())
}

#[test]
fn tiny_groups_keep_the_bound_on_their_generators() -> Outcome {
    let given = ["(1,2), (1,2)", "(1,2,3), (1,3,2)", "(1,2), (1,3), (2,3)", "(1,2), (3,4), (1,2)(3,4)"].map(parsed);
    let in_giant = |name: &str, fixed: u32| named(name).pointwise_stabilizer(&Vec::from_iter(0..fixed));
    let computed = [in_giant("S40", 38)?, in_giant("A40", 37)?, named("S2").centralizer_in_symmetric_group()?];
    check_each(20, &[&given[..], &computed].concat(), |group, seed| {
        let few = group.clone().with_options(options(seed)).with_few_generators()?;
        let generators = few.generators()?;
        assert!((generators.len() as u64) < group.order()?.bits(), "{generators:?}");
        assert!(Group::new(generators.to_vec()).with_options(few.options().clone()).equals(group)?, "{generators:?}");
        Ok(())
    })
}

#[test]
fn random_elements_reach_every_element() {
    check_groups(40, |scene, g, rng| {
        let draws = 40 * g.set.order().min(30);
        let drawn = (0..draws).map(|_| Ok(scene.member(&g.set, &g.group.random_element(rng)?)));
        let distinct = drawn.collect::<Outcome<HashSet<_>>>()?.len();
        assert!(distinct >= g.set.order().min(30).max(g.set.order().min(draws) / 2), "{distinct} in {draws} draws");
        Ok(())
    });
}

#[test]
fn the_iterator_gives_each_element_once() {
    check_groups(60, |scene, g, _| {
        let mut elements = g.group.elements()?;
        let listed: Vec<usize> = elements.by_ref().take(g.set.order() + 1).map(|x| scene.member(&g.set, &x)).collect();
        assert_eq!((listed[0], elements.next()), (0, None));
        assert_eq!(sorted(listed), sorted(g.set.elements.clone()));
        Ok(())
    });
}

#[test]
fn chains_have_strong_generators_and_shallow_trees() {
    check_groups(150, |scene, g, rng| {
        let m = &scene.model;
        let prefix = scene.points(g.group.degree(), rng.random_range(0..5), rng);
        let chain = g.group.stabilizer_chain(&prefix)?;
        let base = chain.base();
        assert!(base.starts_with(&prefix) && HashSet::<&u32>::from_iter(base).len() == base.len(), "{base:?}");
        assert_eq!((chain.orbits().len(), chain.tree_depths().len()), (base.len(), base.len()));
        let strong: Vec<usize> = chain.strong_generators().iter().map(|x| scene.member(&g.set, x)).collect();
        for (level, orbit) in chain.orbits().enumerate() {
            let stabilizer = m.stabilizer(&g.set, &base[..level]);
            assert_eq!(m.generated(strong.iter().copied().filter(|&x| stabilizer.has(x))), stabilizer);
            assert_eq!(sorted(orbit.iter().copied()), m.orbit(&stabilizer, base[level]));
        }
        assert_eq!(m.stabilizer(&g.set, base).order(), 1);
        assert!(chain.tree_depths().all(|depth| depth as f64 <= 2.0 * (g.set.order() as f64).log2()));
        for x in scene.candidates(&g.set, 4, rng) {
            let images: Vec<u32> = base.iter().map(|&point| x.image(point)).collect();
            let fits = |&&y: &&usize| base.iter().all(|&point| m.image(y, point) == x.image(point));
            assert_eq!(chain.element(&images), g.set.elements.iter().find(fits).map(|&y| m.perm(y)), "{images:?}");
            assert_eq!(chain.element(&[&images[..], &[0]].concat()), None);
        }
        Ok(())
    });
}

#[test]
fn trees_are_shallow_where_the_generators_give_a_path() -> Outcome {
    for degree in [63u32, 150, 201, 1_024, 30_011] {
        let reflection = |axis: u32| perm((0..degree).map(|point| (degree + axis - point) % degree));
        let rotation = cycle(&Vec::from_iter(0..degree));
        for (generators, order) in [(vec![reflection(0), reflection(1)], 2 * degree), (vec![rotation], degree)] {
            let group = Group::new(generators).with_options(options(1));
            assert_eq!(group.order()?, order.into());
            for chain in [group.stabilizer_chain(&[])?, group.stabilizer_chain(&[degree / 2, 7])?] {
                let depth = chain.tree_depths().max().unwrap();
                assert!(depth as f64 <= 2.0 * f64::from(order).log2(), "depth {depth} at order {order}");
            }
            let depths = Vec::from_iter(group.stabilizer_chain(&[])?.tree_depths());
            assert_eq!(group.statistics().tree_depths, depths);
        }
    }
    Ok(())
}

#[test]
fn stabilizers_and_partial_maps_are_those_of_the_model() {
    check_groups(150, |scene, g, rng| {
        let (m, degree) = (&scene.model, g.group.degree());
        let mut points =
            scene.points(degree, *rand::seq::IndexedRandom::choose(&[0, 1, 2, 2, 3, 9, 500][..], rng).unwrap(), rng);
        points.extend(points.first().copied().filter(|_| rng.random_bool(0.3)));
        let stabilizer = m.stabilizer(&g.set, &points);
        scene.same("pointwise_stabilizer", &g.group.pointwise_stabilizer(&points)?, &stabilizer)?;
        for x in scene.candidates(&g.set, 2, rng) {
            let mut pairs: Vec<(u32, u32)> =
                points.iter().map(|&point| (point, x.image(point) % degree as u32)).collect();
            if let (Some(last), true) = (pairs.last_mut(), rng.random_bool(0.3)) {
                last.1 = m.image(g.set.pick(rng), last.0);
            }
            let maps = |y: usize| pairs.iter().all(|&(from, to)| m.image(y, from) == to);
            match g.group.element_mapping(&pairs)? {
                Some((element, rest)) => {
                    assert!(maps(scene.member(&g.set, &element)), "{element} for {pairs:?}");
                    scene.same("element_mapping", &rest, &stabilizer)?;
                }
                None => assert!(!g.set.elements.iter().any(|&y| maps(y)), "{pairs:?} extends"),
            }
        }
        Ok(())
    });
}

#[test]
fn predicates_give_subgroups_up_to_the_stated_index() {
    check_groups(80, |scene, g, rng| {
        let mut set = scene.subgroup(&g.set, rng);
        while g.set.order() / set.order() > 40 {
            set = scene.model.extended(set, [scene.model.power(g.set.pick(rng), rng.random_range(1..4))]);
        }
        let (index, test) = (g.set.order() / set.order(), |x: &Perm| set.has(scene.member(&g.set, x)));
        scene.same("subgroup_by_predicate", &g.group.subgroup_by_predicate(index, test)?, &set)?;
        assert!(matches!(g.group.subgroup_by_predicate(index - 1, test), Err(Error::InvalidArgument(_))));
        Ok(())
    });
}

#[test]
fn programs_give_their_element_in_any_representation() {
    check_groups(150, |scene, g, rng| {
        let (m, generators) = (&scene.model, g.group.generators()?);
        let numbers: Vec<usize> = generators.iter().map(|x| scene.member(&g.set, x)).collect();
        for x in scene.candidates(&g.set, 2, rng).into_iter().chain([Perm::identity()]) {
            let program = match g.group.straight_line_program(&x) {
                Err(Error::NotMember { element, .. }) if element == x && scene.lacks(&g.set, &x) => continue,
                other => other?,
            };
            assert_eq!(program.evaluate_perms(generators)?, x);
            let element = scene.member(&g.set, &x);
            assert_eq!(program.evaluate(&numbers, 0, |&a, &b| m.mul(a, b), |&a| m.inverse(a))?, element);
            let mut values = numbers.clone();
            for step in program.steps() {
                let factor = |&(i, inverted): &(usize, bool)| if inverted { m.inverse(values[i]) } else { values[i] };
                values.push(step.iter().map(factor).fold(0, |a, b| m.mul(a, b)));
            }
            assert_eq!(values.last(), Some(&element));
            let too_many = [generators, &[Perm::identity()]].concat();
            assert!(matches!(program.evaluate_perms(&too_many), Err(Error::InvalidArgument(_))));
        }
        Ok(())
    });
}
