//! Orbits, blocks, transitivity and what else depends on the action.

use rand::Rng;
use rand::seq::IndexedRandom;
use smallbase::PrimitiveType;

use super::support::samples::transitive_samples;
use super::support::scene::{Known, Scene, check_groups};
use super::support::{Outcome, Random, check, random, sorted};

pub fn check_action(scene: &Scene, g: &Known, rng: &mut Random) -> Outcome {
    let (m, degree) = (&scene.model, g.group.degree());
    let orbits = m.orbits(&g.set, degree);
    assert_eq!(g.group.orbits()?, orbits);
    let (transitive, semiregular) = (orbits.len() == 1, orbits.iter().all(|orbit| orbit.len() == g.set.order()));
    assert_eq!((g.group.is_transitive()?, g.group.is_semiregular()?), (transitive, semiregular));
    assert_eq!(g.group.is_regular()?, transitive && semiregular);
    let all: Vec<u32> = (0..degree as u32).collect();
    let full = |&k: &usize| m.orbit(&m.stabilizer(&g.set, &all[..k]), all[k]).len() == degree - k;
    assert_eq!(g.group.transitivity()?, (0..degree).take_while(full).count());
    for point in scene.points(degree, 2, rng) {
        let (own, mut suborbits) = (m.orbit(&g.set, point), m.orbits(&m.stabilizer(&g.set, &[point]), degree));
        suborbits.retain(|suborbit| own.contains(&suborbit[0]));
        assert_eq!(g.group.suborbits(point)?, suborbits);
    }
    let primitive = m.is_primitive(&g.set, degree);
    assert_eq!(g.group.is_primitive()?, primitive);
    let kind = primitive.then(|| match &m.minimal_normal(&g.set, &m.trivial())[..] {
        [only] if m.is_abelian(only) => PrimitiveType::Affine,
        [only] => match &m.minimal_normal(only, &m.trivial())[..] {
            [_] => PrimitiveType::AlmostSimple,
            factors if factors[0].order() == degree => PrimitiveType::Diagonal,
            _ => PrimitiveType::Product,
        },
        _ => PrimitiveType::TwoRegularNormal,
    });
    assert_eq!(g.group.primitive_type()?, kind);
    Ok(())
}

pub fn check_forest(scene: &Scene, g: &Known, rng: &mut Random) -> Outcome {
    let (m, forest) = (&scene.model, g.group.structure_forest()?);
    assert_eq!(Vec::from_iter(forest.iter().map(|tree| tree.orbit.clone())), m.orbits(&g.set, g.group.degree()));
    assert!(forest.iter().all(|tree| tree.orbit.len() > 3 || tree.systems.is_empty()));
    for tree in Vec::from_iter(forest.iter().filter(|tree| tree.orbit.len() > 1)).choose_multiple(rng, 4) {
        let mut stabilizers = vec![m.stabilizer(&g.set, &tree.orbit[..1])];
        for system in &tree.systems {
            let blocks: Vec<&[u32]> = system.blocks().collect();
            assert_eq!(sorted(blocks.concat()), tree.orbit);
            assert!(blocks.is_sorted() && blocks.iter().all(|b| b.is_sorted() && b.len() == system.block_size()));
            for (&x, block) in g.set.generators.iter().flat_map(|x| blocks.iter().map(move |block| (x, block))) {
                let image = sorted(block.iter().map(|&point| m.image(x, point)));
                assert!(blocks.binary_search(&&image[..]).is_ok(), "{block:?} is a block");
            }
            stabilizers.push(m.filter(&g.set, |x| blocks[0].binary_search(&m.image(x, tree.orbit[0])).is_ok()));
        }
        stabilizers.push(g.set.clone());
        assert!(
            stabilizers.windows(2).all(|pair| pair[1].holds(&pair[0]) && m.is_maximal(&pair[1], &pair[0])),
            "{tree:?}"
        );
    }
    Ok(())
}

#[test]
fn properties_of_the_action_are_those_of_the_model() {
    check_groups(120, check_action);
}

#[test]
fn block_systems_cannot_be_refined() {
    check_groups(120, check_forest);
}

#[test]
fn transitive_groups_have_the_blocks_and_type_of_the_model() {
    check(200, transitive_samples(), |sample| {
        let (rng, scene) = (&mut random(sample.seed), Scene::new(sample)?);
        check_action(&scene, &scene.root, rng)?;
        check_forest(&scene, &scene.root, rng)
    });
}

#[test]
fn cores_of_set_stabilizers_are_those_of_the_model() {
    check_groups(150, |scene, g, rng| {
        let (m, degree) = (&scene.model, g.group.degree());
        let (keeper, seeds) = (scene.subgroup(&g.set, rng), scene.points(degree, rng.random_range(0..4), rng));
        let points: Vec<u32> = seeds.into_iter().flat_map(|point| m.orbit(&keeper, point)).collect();
        let inside: Vec<bool> = (0..degree as u32).map(|point| points.contains(&point)).collect();
        let stabilizer = m.filter(&g.set, |x| points.iter().all(|&point| inside[m.image(x, point) as usize]));
        scene.same("set_stabilizer_core", &g.group.set_stabilizer_core(&points)?, &m.core(&g.set, &stabilizer))
    });
}
