//! Actions and other homomorphisms, with kernel, image, lifts and preimages.

use std::collections::HashMap;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use smallbase::{Error, Homomorphism, Perm};

use super::support::calls::UNARY;
use super::support::model::{Set, enumerate};
use super::support::scene::{Scene, check_groups};
use super::support::{Outcome, Random, cycle, perm, primes_of, sorted};

/// Checks every call of a homomorphism against its source and kernel, and returns the scene of its image.
pub fn check_map(scene: &Scene, map: &Homomorphism, source: &Set, kernel: &Set, rng: &mut Random) -> Outcome<Scene> {
    let m = &scene.model;
    scene.same("source", map.source(), source)?;
    scene.same("kernel", &map.kernel()?, kernel)?;
    let target = scene.around(&map.image())?;
    let (t, image) = (&target.model, &target.root.set);
    target.same("image", &map.image(), image)?;
    // The images of the generators extend to the whole source, which proves that they define a homomorphism.
    let apply = |x: usize| Outcome::Ok(target.member(image, &map.apply(&m.perm(x))?));
    let generators = source.generators.iter().map(|&x| Ok((x, apply(x)?))).collect::<Outcome<Vec<_>>>()?;
    let (mut values, mut open) = (HashMap::from([(0, 0)]), vec![(0, 0)]);
    while let Some((x, y)) = open.pop() {
        for (x, y) in generators.iter().map(|&(a, b)| (m.mul(x, a), t.mul(y, b))) {
            match values.insert(x, y) {
                None => open.push((x, y)),
                Some(before) => assert_eq!(before, y, "products are kept"),
            }
        }
    }
    assert_eq!(&m.filter(source, |x| values[&x] == 0), kernel);
    assert_eq!(image.order() * kernel.order(), source.order());
    for x in scene.candidates(source, 2, rng) {
        match map.apply(&x) {
            Ok(y) => assert_eq!(t.find(&y), Some(values[&scene.member(source, &x)]), "the image of {x}"),
            Err(Error::NotMember { element, .. }) => assert!(element == x && scene.lacks(source, &x), "{x}"),
            Err(error) => return Err(error.into()),
        }
    }
    for y in target.candidates(image, 2, rng) {
        match map.lift(&y) {
            Ok(x) => assert_eq!(t.find(&y), Some(values[&scene.member(source, &x)]), "the lift of {y}"),
            Err(Error::NotMember { element, .. }) => assert!(element == y && t.find(&y).is_none(), "{y}"),
            Err(error) => return Err(error.into()),
        }
    }
    let part = target.realize(target.subgroup(image, rng), rng)?;
    scene.same("preimage", &map.preimage(&part.group)?, &m.filter(source, |x| part.set.has(values[&x])))?;
    let beyond = cycle(&[t.degree as u32, t.degree as u32 + 1]);
    let refused = map.preimage(&smallbase::Group::new([beyond.clone()]));
    assert!(matches!(&refused, Err(Error::NotMember { element, .. }) if *element == beyond), "{refused:?}");
    target.unary(UNARY.choose(rng).unwrap(), &target.root)?;
    Ok(target)
}

/// Checks the action on a list of sets, which the group may or may not permute.
fn check_sets(
    scene: &Scene,
    g: &Set,
    sets: &[Vec<u32>],
    map: smallbase::Result<Homomorphism>,
    rng: &mut Random,
) -> Outcome {
    let m = &scene.model;
    let numbers: HashMap<Vec<u32>, u32> = sets.iter().map(|set| sorted(set.iter().copied())).zip(0..).collect();
    let image = |x: usize, set: &Vec<u32>| numbers.get(&sorted(set.iter().map(|&point| m.image(x, point)))).copied();
    let induced = |x: usize| sets.iter().map(|set| image(x, set)).collect::<Option<Vec<u32>>>().map(perm);
    let Some(images) = g.generators.iter().map(|&x| induced(x)).collect::<Option<Vec<_>>>() else {
        assert!(matches!(map, Err(Error::InvalidArgument(_))), "{sets:?} gives {map:?}");
        return Ok(());
    };
    let map = map?;
    assert_eq!(map.image().degree(), sets.len());
    for (x, image) in m.perms(&g.generators).iter().zip(images) {
        assert_eq!(map.apply(x)?, image, "{x} on {sets:?}");
    }
    let kernel = m.filter(g, |x| sets.iter().all(|set| set.contains(&m.image(x, set[0]))));
    check_map(scene, &map, g, &kernel, rng).map(drop)
}

#[test]
fn actions_on_points_are_restrictions() {
    check_groups(80, |scene, g, rng| {
        let orbits = scene.model.orbits(&g.set, g.group.degree());
        let mut points: Vec<u32> = orbits.into_iter().filter(|_| rng.random_bool(0.6)).flatten().collect();
        points.shuffle(rng);
        points.truncate(points.len().saturating_sub(rng.random_bool(0.2).into()));
        let sets: Vec<Vec<u32>> = points.iter().map(|&point| vec![point]).collect();
        check_sets(scene, &g.set, &sets, g.group.action_on_points(&points), rng)
    });
}

#[test]
fn actions_on_blocks_permute_the_blocks() {
    check_groups(80, |scene, g, rng| {
        let m = &scene.model;
        let mut blocks = Vec::new();
        for orbit in m.orbits(&g.set, g.group.degree()).choose_multiple(rng, 3) {
            // The blocks at a point are its orbits under the subgroups above its stabilizer.
            let above =
                m.extended(m.stabilizer(&g.set, &orbit[..1]), [m.power(g.set.pick(rng), rng.random_range(1..4))]);
            let (block, mut open) = (m.orbit(&above, orbit[0]), vec![true; g.group.degree()]);
            for &x in &g.set.elements {
                if open[m.image(x, block[0]) as usize] {
                    blocks.push(Vec::from_iter(block.iter().map(|&point| m.image(x, point))));
                    blocks[blocks.len() - 1].iter().for_each(|&point| open[point as usize] = false);
                }
            }
        }
        blocks.shuffle(rng);
        if let ([first, .., last], true) = (&mut blocks[..], rng.random_bool(0.25)) {
            std::mem::swap(&mut first[0], &mut last[0]);
        }
        check_sets(scene, &g.set, &blocks, g.group.action_on_blocks(&blocks), rng)
    });
}

#[test]
fn actions_on_cosets_have_the_subgroup_as_stabilizer() {
    check_groups(80, |scene, g, rng| {
        let m = &scene.model;
        let mut set = scene.subgroup(if rng.random_bool(0.7) { &g.set } else { &scene.root.set }, rng);
        while g.set.order().pow(2) / set.order() > 500_000 {
            set = m.extended(set, [m.power(g.set.pick(rng), rng.random_range(1..4))]);
        }
        let h = scene.realize(set, rng)?;
        let map = g.group.action_on_cosets(&h.group);
        if !g.set.holds(&h.set) {
            scene.shows_not_member(&map.expect_err("no subgroup"), &g.set, &h.set);
            return Ok(());
        }
        let map = map?;
        let image = check_map(scene, &map, &g.set, &m.core(&g.set, &h.set), rng)?;
        let index = g.set.order() / h.set.order();
        assert_eq!((map.image().degree(), image.model.orbit(&image.root.set, 0).len()), (index, index));
        scene.same("the stabilizer of 0", &map.preimage(&map.image().pointwise_stabilizer(&[0])?)?, &h.set)
    });
}

#[test]
fn quotients_by_the_radical_and_the_cores_need_no_more_points() {
    check_groups(60, |scene, g, rng| {
        let prime = *primes_of(2 * g.set.order()).choose(rng).unwrap();
        let by_radical = (g.group.radical_quotient()?, scene.model.radical(&g.set));
        for (map, kernel) in [by_radical, (g.group.p_core_quotient(prime as u64)?, scene.model.p_core(&g.set, prime))] {
            assert!(map.image().degree() <= g.group.degree(), "{map:?}");
            check_map(scene, &map, &g.set, &kernel, rng)?;
        }
        Ok(())
    });
}

#[test]
fn images_of_generators_are_accepted_where_they_extend() {
    check_groups(100, |scene, g, rng| {
        let m = &scene.model;
        let generators: Vec<usize> = g.group.generators()?.iter().map(|x| scene.member(&g.set, x)).collect();
        let mut subgroup = scene.subgroup(&g.set, rng);
        while g.set.order() / subgroup.order() > 60 {
            subgroup = m.extended(subgroup, [m.power(g.set.pick(rng), rng.random_range(1..4))]);
        }
        let mut images = m.on_cosets(&g.set, &subgroup, &generators);
        match (rng.random_range(0..5), &mut images[..]) {
            (0, [first, .., last]) => std::mem::swap(first, last),
            (1, [first, .., last]) => *first = &*first * last,
            (2, [.., last]) => *last = last.pow(rng.random_range(-1..3)),
            _ => {}
        }
        // The images extend exactly where the pairs generate a group that is no larger.
        let (shift, index) = (m.degree as u32, (g.set.order() / subgroup.order()) as u32);
        let pair = |(&x, y): (&usize, &Perm)| {
            perm((0..shift).map(|point| m.image(x, point)).chain((0..index).map(|point| y.image(point) + shift)))
        };
        let pairs: Vec<Perm> = generators.iter().zip(&images).map(pair).collect();
        let map = g.group.homomorphism(&images);
        let Some(graph) = enumerate((shift + index) as usize, &pairs, g.set.order()) else {
            assert_eq!(map.err(), Some(Error::NotHomomorphism), "{images:?}");
            return Ok(());
        };
        let map = map?;
        for (x, image) in m.perms(&generators).iter().zip(&images) {
            assert_eq!(&map.apply(x)?, image);
        }
        let killed = graph.iter().filter(|table| table[m.degree..].is_sorted());
        let kernel = m.generated(killed.map(|table| scene.member(&g.set, &perm(table[..m.degree].to_vec()))));
        check_map(scene, &map, &g.set, &kernel, rng).map(drop)
    });
}
