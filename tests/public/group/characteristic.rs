//! π-cores, residuals, the layer, the minimal normal subgroups and the shape, from their definitions.

use smallbase::{BigUint, ChiefFactor, Error, Group};

use super::support::model::{Model, Set};
use super::support::scene::check_groups;
use super::support::{Outcome, named, parsed, primes_of, sorted};

/// The product of the closures of single classes that pass a test.
fn product_of(m: &Model, g: &Set, test: impl Fn(&Set) -> bool) -> Set {
    m.class_closures(g, &m.trivial()).iter().filter(|n| test(n)).fold(m.trivial(), |product, n| m.join(&product, n))
}

fn element_order(m: &Model, element: usize) -> usize {
    m.generated([element]).order()
}

#[test]
fn a_pi_core_is_the_product_of_the_normal_pi_subgroups() {
    check_groups(100, |scene, g, _| {
        let (m, primes) = (&scene.model, primes_of(g.set.order()));
        let closures = m.class_closures(&g.set, &m.trivial());
        for chosen in 0..1 << primes.len() {
            let pi: Vec<usize> =
                (0..primes.len()).filter(|bit| chosen >> bit & 1 == 1).map(|bit| primes[bit]).collect();
            let inside = closures.iter().filter(|n| primes_of(n.order()).iter().all(|prime| pi.contains(prime)));
            let found = g.group.pi_core(&Vec::from_iter(pi.iter().rev().map(|&prime| prime as u64)))?;
            scene.same(&format!("pi_core for {pi:?}"), &found, &inside.fold(m.trivial(), |a, b| m.join(&a, b)))?;
        }
        Ok(())
    });
}

#[test]
fn a_pi_core_reaches_past_nonabelian_factors() -> Outcome {
    let base = 120u64.pow(7);
    let cases = [
        ("Wreath(S5,A7)", base),
        ("Wreath(S5,AGL(1,7))", base),
        ("Wreath(SL(2,5),C7)", base),
        ("Wreath(Direct(A5,A7),C2)", 3600),
        ("Direct(Wreath(A5,C7),S3,C7)", 6 * 60u64.pow(7)),
        ("Direct(S5,C7,AGL(1,7))", 120),
        ("Wreath(A5,Direct(C7,C2))", 2 * 60u64.pow(9)),
    ];
    for (name, order) in cases {
        assert_eq!(named(name).pi_core(&[2, 3, 5])?.order()?, order.into(), "{name}");
    }
    Ok(())
}

#[test]
fn a_p_residual_is_generated_by_the_elements_of_coprime_order() {
    check_groups(80, |scene, g, _| {
        let m = &scene.model;
        for prime in primes_of(g.set.order()).into_iter().chain([101]) {
            let part = (1..).map(|exponent| prime.pow(exponent)).find(|power| g.set.order() % power != 0).unwrap();
            let expected = m.generated(g.set.elements.iter().map(|&x| m.power(x, part)));
            scene.same("p_residual", &g.group.p_residual(prime as u64)?, &expected)?;
        }
        assert_eq!(g.group.p_residual(6).unwrap_err(), Error::NotPrime(6));
        Ok(())
    });
}

#[test]
fn the_layer_is_the_product_of_the_perfect_groups_that_are_semisimple_over_their_centres() {
    check_groups(120, |scene, g, _| {
        let m = &scene.model;
        let is_layer = |n: &Set| {
            let center = m.centralizer(n, n);
            m.commutators(n, n) == *n && m.minimal_normal(n, &center).iter().fold(center, |a, b| m.join(&a, b)) == *n
        };
        let layer = product_of(m, &g.set, is_layer);
        scene.same("layer", &g.group.layer()?, &layer)?;
        let generalized = m.join(&layer, &m.fitting_over(&g.set, &m.trivial()));
        scene.same("generalized_fitting_subgroup", &g.group.generalized_fitting_subgroup()?, &generalized)
    });
}

#[test]
fn the_layer_stops_below_a_top_that_permutes_its_components() -> Outcome {
    let cases = [
        ("Wreath(SL(2,5),A5)", 120u64.pow(5)),
        ("Direct(SL(2,5),SL(2,7),S4)", 120 * 336),
        ("Direct(C3,Wreath(A5,A5))", 60u64.pow(5)),
        ("Direct(AGL(3,2),S5)", 60),
    ];
    for (name, order) in cases {
        assert_eq!(named(name).layer()?.order()?, order.into(), "{name}");
    }
    Ok(())
}

#[test]
fn the_families_list_each_minimal_normal_subgroup_once() {
    check_groups(200, |scene, g, _| {
        let m = &scene.model;
        let (mut expected, mut socle) = (m.minimal_normal(&g.set, &m.trivial()), 1);
        for family in g.group.minimal_normal_subgroups()? {
            let (mut product, mut count) = (m.trivial(), 0u32);
            for member in family.members() {
                let member = scene.set_of("a member", &member?)?;
                expected.swap_remove(expected.iter().position(|own| *own == member).expect("a new minimal one"));
                assert_eq!(
                    (family.order().value(), family.is_abelian()),
                    (member.order().into(), m.is_abelian(&member))
                );
                (product, count) = (m.join(&product, &member), count + 1);
            }
            scene.same("the product of a family", family.product(), &product)?;
            assert_eq!(family.count(), count.into());
            assert_eq!(family.order().value().pow(family.multiplicity() as u32), product.order().into());
            socle *= product.order();
        }
        assert_eq!((expected.len(), socle), (0, m.socle(&g.set).order()));
        Ok(())
    });
}

#[test]
fn a_family_is_a_projective_space_over_the_endomorphisms() -> Outcome {
    // Three copies of the module F_4 for the cyclic group of order 3.
    let group = parsed("(1,2,3)(5,6,7)(9,10,11), (1,2)(3,4), (5,6)(7,8), (9,10)(11,12)");
    let [family] = &group.minimal_normal_subgroups()?[..] else { panic!("expected one family") };
    assert_eq!((family.name(), family.multiplicity(), family.count()), ("C2^2", 3, 21u32.into()));
    let members = family.members().collect::<Result<Vec<Group>, _>>()?;
    for (index, member) in members.iter().enumerate() {
        assert!(member.is_normal_in(&group)? && !members[..index].iter().any(|other| other.equals(member) == Ok(true)));
    }
    Ok(())
}

#[test]
fn a_huge_family_is_counted_and_listed_lazily() -> Outcome {
    let swaps: Vec<String> = (0..300).map(|pair| format!("({},{})", 2 * pair + 1, 2 * pair + 2)).collect();
    let [family] = &parsed(&swaps.join(", ")).minimal_normal_subgroups()?[..] else { panic!("expected one family") };
    assert_eq!(family.count(), BigUint::from(2u32).pow(300) - 1u32);
    assert_eq!(family.members().nth(6).unwrap()?.generators()?[0].to_string(), "(1,2)(3,4)(5,6)");
    Ok(())
}

#[test]
fn the_shape_has_the_chief_factors_and_a_cyclic_group_has_a_generator() {
    check_groups(100, |scene, g, _| {
        let (shape, chief) = (g.group.analyze()?.shape, ChiefFactor::shape(&g.group.chief_series()?));
        assert_eq!(sorted(shape.split('.')), sorted(chief.split('.')));
        let is_cyclic = scene.model.is_abelian(&g.set)
            && g.set.elements.iter().any(|&x| element_order(&scene.model, x) == g.set.order());
        assert_eq!(g.group.is_cyclic()?, is_cyclic);
        Ok(())
    });
}

#[test]
fn shapes_read_from_the_bottom_up() -> Outcome {
    let cases = [
        ("S1", "1"),
        ("S4", "2^2.3.2"),
        ("SL(2,5)", "2.A5"),
        ("S100", "A100.2"),
        ("Wreath(A5,C3)", "A5^3.3"),
        ("Wreath(C2,S100)", "2.2^98.2.A100.2"),
        ("Wreath(C2,S200)", "[2^200].A200.2"),
    ];
    for (name, shape) in cases {
        assert_eq!(named(name).analyze()?.shape, shape, "{name}");
    }
    Ok(())
}

#[test]
fn the_least_block_is_the_orbit_of_the_least_subgroup_that_joins_its_points() {
    check_groups(100, |scene, g, rng| {
        let (m, mut points) = (&scene.model, scene.points(g.group.degree().min(scene.model.degree), 2, rng));
        let Some(&first) = points.first() else { return Ok(()) };
        let orbit = m.orbit(&g.set, first);
        if !points.iter().all(|point| orbit.contains(point)) {
            assert!(matches!(g.group.block_system(&points), Err(Error::InvalidArgument(_))));
            points[1] = m.image(g.set.pick(rng), first);
        }
        let joining = g.set.elements.iter().copied().filter(|&x| points.contains(&m.image(x, first)));
        let block = sorted(m.orbit(&m.generated(joining), first));
        let system = g.group.block_system(&points)?;
        assert!(system.blocks().any(|own| own == block), "{points:?}");
        assert_eq!(sorted(system.blocks().flatten().copied()), sorted(orbit));
        g.group.action_on_blocks(&system.blocks().collect::<Vec<_>>())?;
        Ok(())
    });
}
