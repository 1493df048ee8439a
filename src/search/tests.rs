//! Every search against the list of all elements, in every kind of group, and with refiners switched off.

use std::collections::{BTreeSet, HashSet};

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};

use crate::kind::tests::{CHAIN, LAYERS, Random, for_all, groups, held};
use crate::tests::cycles::parsed;
use crate::{Error, Graph, Group, Object, Perm, Result};

const NAMED: [&str; 12] = [
    "M11",
    "PSL(2,11)",
    "PGL(2,9)",
    "AGL(3,2)",
    "AGL(2,4)",
    "S7",
    "A7",
    "Subsets(S6,2)",
    "ProductWreath(S4,S2)",
    "Regular(S4)",
    "Dihedral(24)",
    "GL(2,5)",
];

/// A group of at most a few thousand elements, with a random choice of what is switched off.
fn small(seed: u64, rng: &mut Random) -> Result<Group> {
    let (degree, generators) = match rng.random_bool(0.3) {
        true => {
            Group::named(NAMED.choose(rng).unwrap()).and_then(|own| Ok((own.degree(), own.generators()?.to_vec())))?
        }
        false => groups::random(14, rng)?,
    };
    let group = held(degree, &generators, *[CHAIN, LAYERS].choose(rng).unwrap(), seed);
    let mut options = group.options().clone();
    options.refiners_off = *[0, 0, 1, 2, 4, u64::MAX, rng.random(), 1 << 63].choose(rng).unwrap();
    if group.order()? > 8000u32.into() { small(seed, rng) } else { Ok(group.with_options(options)) }
}

fn points(degree: usize, rng: &mut Random) -> Vec<u32> {
    let share = rng.random_range(0.05..0.9);
    (0..degree as u32).filter(|_| rng.random_bool(share)).collect()
}

/// An element of the group, or a power of one, or a permutation from outside that may move further points.
fn perm(group: &Group, rng: &mut Random) -> Result<Perm> {
    let own = group.random_element(rng)?.pow(*[1, 1, 2, 3, 4, 6].choose(rng).unwrap());
    let mut cycle = points(group.degree() + 1, rng);
    cycle.shuffle(rng);
    cycle.truncate(rng.random_range(2..5));
    let stray = Perm::from_cycles(&[cycle])?;
    Ok([own.clone(), own.clone(), own.clone(), own.conjugate(&stray), stray].choose(rng).unwrap().clone())
}

fn subgroup(group: &Group, rng: &mut Random) -> Result<Group> {
    let own = Group::new((0..rng.random_range(0..3)).map(|_| perm(group, rng)).collect::<Result<Vec<_>>>()?);
    if own.order()? > 2000u32.into() {
        return subgroup(group, rng);
    }
    // One with no chain of its own is proved in that of the group that is searched.
    Ok(if rng.random() { own } else { Group::new(own.generators()?.to_vec()) })
}

fn object(sort: u64, group: &Group, rng: &mut Random) -> Result<Object> {
    let (degree, turn) = (group.degree(), group.random_element(rng)?);
    let sets = |rng: &mut Random| {
        let set = points(degree, rng);
        vec![set.iter().map(|&point| turn.image(point)).collect(), set, points(degree, rng)][..rng.random_range(0..4)]
            .to_vec()
    };
    Ok(match sort % 8 {
        0 => Object::Set(points(degree, rng)),
        1 => Object::TupleOfSets(sets(rng)),
        2 => Object::SetOfSets(sets(rng)),
        3 => Object::Coloring((0..degree).map(|_| rng.random_range(0..3) * rng.random_range(0..2) + 1).collect()),
        4 => {
            let arc = |_| (rng.random_range(0..degree as u32), rng.random_range(0..degree as u32));
            let turns = |arc| std::iter::successors(Some(arc), |&(a, b)| Some((turn.image(a), turn.image(b)))).take(6);
            let arcs: Vec<_> = (0..2).map(arc).flat_map(turns).collect();
            let graph = if rng.random() { Graph::new(degree, &arcs)? } else { Graph::directed(degree, &arcs)? };
            Object::Graph(graph.with_colors((0..degree).map(|_| rng.random_bool(0.05).into()).collect())?)
        }
        5 => Object::Element(perm(group, rng)?),
        _ => Object::Subgroup(subgroup(group, rng)?),
    })
}

fn image(object: &Object, by: &Perm) -> Result<Object> {
    let set = |set: &Vec<u32>| set.iter().map(|&point| by.image(point)).collect::<Vec<_>>();
    let colors =
        |colors: &[u32]| (0..colors.len() as u32).map(|point| colors[by.inverse().image(point) as usize]).collect();
    Ok(match object {
        Object::Set(own) => Object::Set(set(own)),
        Object::TupleOfSets(sets) => Object::TupleOfSets(sets.iter().map(set).collect()),
        Object::SetOfSets(sets) => Object::SetOfSets(sets.iter().map(set).collect()),
        Object::Coloring(own) => Object::Coloring(colors(own)),
        Object::Graph(graph) => {
            let arcs: Vec<_> = graph.arcs().iter().map(|&(a, b)| (by.image(a), by.image(b))).collect();
            let own = (0..graph.vertices()).map(|vertex| graph.colors().get(vertex).copied().unwrap_or(0));
            Object::Graph(Graph::directed(graph.vertices(), &arcs)?.with_colors(colors(&own.collect::<Vec<_>>()))?)
        }
        Object::Element(own) => Object::Element(own.conjugate(by)),
        Object::Subgroup(own) => Object::Subgroup(Group::new(own.generators()?.iter().map(|own| own.conjugate(by)))),
    })
}

/// Whether the permutation maps one object to the other, from the definitions.
fn maps(from: &Object, by: &Perm, to: &Object) -> Result<bool> {
    if let (Object::Subgroup(from), Object::Subgroup(to)) = (from, to) {
        let mut conjugates = from.generators()?.iter().map(|own| own.conjugate(by));
        return conjugates.try_fold(from.order()? == to.order()?, |all, own| Ok(all && to.contains(&own)?));
    }
    let sets = |sets: &[Vec<u32>]| sets.iter().map(|set| set.iter().copied().collect()).collect::<Vec<BTreeSet<u32>>>();
    Ok(match (image(from, by)?, image(to, &Perm::identity())?) {
        (Object::Set(a), Object::Set(b)) => sets(&[a]) == sets(&[b]),
        (Object::TupleOfSets(a), Object::TupleOfSets(b)) => sets(&a) == sets(&b),
        (Object::SetOfSets(a), Object::SetOfSets(b)) => BTreeSet::from_iter(sets(&a)) == BTreeSet::from_iter(sets(&b)),
        (Object::Coloring(a), Object::Coloring(b)) => a == b,
        (Object::Graph(a), Object::Graph(b)) => a == b,
        (Object::Element(a), Object::Element(b)) => a == b,
        _ => unreachable!(),
    })
}

/// The generators pass the test, and both the stated order and that of the generators are as given.
fn assert_is(found: &Group, within: &Group, order: crate::BigUint, test: impl Fn(&Perm) -> Result<bool>) -> Result<()> {
    assert_eq!((found.order()?, found.degree()), (order.clone(), within.degree()));
    assert_eq!(Group::new(found.generators()?.to_vec()).order()?, order);
    for own in found.generators()? {
        assert!(within.contains(own)? && test(own)?, "{own}");
    }
    Ok(())
}

fn assert_is_all_that(found: &Group, within: &Group, test: impl Fn(&Perm) -> Result<bool>) -> Result<()> {
    let count = within.elements()?.map(|own| test(&own).map(usize::from)).sum::<Result<usize>>()?;
    assert_is(found, within, count.into(), test)
}

#[test]
fn stabilizers_are_the_elements_that_keep_the_object() {
    for_all(400, |seed, rng| {
        let group = small(seed, rng)?;
        let object = object(seed, &group, rng)?;
        assert_is_all_that(&group.search_stabilizer(&object)?, &group, |own| maps(&object, own, &object))
    });
}

#[test]
fn a_transporter_is_found_if_and_only_if_there_is_one() {
    for_all(400, |seed, rng| {
        let group = small(seed, rng)?;
        let from = object(seed, &group, rng)?;
        let near = Some(perm(&group, rng)?).filter(|own| own.moved_degree() <= group.degree()).unwrap_or_default();
        let to = match (rng.random_range(0..4), &from) {
            (0, Object::Element(own)) => image(&Object::Element(own.pow(rng.random_range(-3..8))), &near)?,
            (0, _) => object(seed, &group, rng)?,
            _ => image(&from, &(&near * &group.random_element(rng)?))?,
        };
        match group.search_transporter(&from, &to)? {
            Some(found) => assert!(group.contains(&found)? && maps(&from, &found, &to)?),
            None => group.elements()?.try_for_each(|own| maps(&from, &own, &to).map(|maps| assert!(!maps, "{own}")))?,
        }
        Ok(())
    });
}

#[test]
fn centralizers_intersections_and_predicates_agree_with_the_list() {
    for_all(150, |seed, rng| {
        let group = small(seed, rng)?;
        let (own, stray) = (subgroup(&group, rng)?, perm(&group, rng)?);
        let commutes = |perm: &Perm| Ok(own.generators()?.iter().all(|own| own.conjugate(perm) == *own));
        assert_is_all_that(&group.search_centralizer(&own)?, &group, commutes)?;
        assert_is_all_that(&group.search_subgroup(|perm| commutes(perm).unwrap())?, &group, commutes)?;
        let near = Group::new(group.generators()?.iter().map(|own| own.conjugate(&stray)));
        let giant = Group::named(["S40", "A40"].choose(rng).unwrap())?.pointwise_stabilizer(&[1, 35])?;
        for other in [own.clone(), near, small(seed, rng)?, giant] {
            assert_is_all_that(&group.search_intersection(&other)?, &group, |perm| other.contains(perm))?;
            let (x, y) = (perm(&group, rng)?, perm(&group, rng)?);
            let in_second = |own: &Perm| other.contains(&(own * &y.inverse()));
            for found in [group.search_common_element(&x, &other, &y)?, other.search_common_element(&y, &group, &x)?] {
                match found {
                    Some(found) => assert!(group.contains(&(&found * &x.inverse()))? && in_second(&found)?),
                    None => group.elements()?.try_for_each(|own| in_second(&(&own * &x)).map(|is| assert!(!is)))?,
                }
            }
        }
        Ok(())
    });
}

/// Giants and actions on sets have methods of their own. The same group from its order is a plain chain or layers.
#[test]
fn direct_methods_agree_with_the_engine() {
    for_all(150, |seed, rng| {
        let name = ["S33", "A34", "Subsets(S15,2)", "Wreath(S4,S9)", "ProductWreath(S4,S5)"][seed as usize / 8 % 5];
        let named = Group::named_with(name, crate::Options::new().seed(seed))?;
        let group = if named.degree() < 35 { named.pointwise_stabilizer(&[7])? } else { named };
        let mut elements: Vec<Perm> = group.generators()?.to_vec();
        elements.push(group.random_element(rng)?);
        let plain = Group::with_degree(group.degree(), elements)?.search_subgroup(|_| true)?;
        let from = object(seed, &group, rng)?;
        let order = plain.search_stabilizer(&from)?.order()?;
        assert_is(&group.search_stabilizer(&from)?, &group, order, |own| maps(&from, own, &from))?;
        let to = image(&from, &(&Perm::from_cycles(&[[0, rng.random_range(1..9)]])? * &group.random_element(rng)?))?;
        let found = group.search_transporter(&from, &to)?;
        assert_eq!(found.is_some(), plain.search_transporter(&from, &to)?.is_some());
        if let Some(found) = found {
            assert!(group.contains(&found)? && maps(&from, &found, &to)?);
        }
        Ok(())
    });
}

#[test]
fn answers_do_not_depend_on_the_threads() -> Result<()> {
    let answer = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let group = Group::named("AGL(2,211)")?.with_options(crate::Options::new().seed(1));
            let found = group.search_normalizer(&Group::new([group.random_element(&mut Random::seed_from_u64(1))?]))?;
            Ok::<_, Error>((found.generators()?.to_vec(), group.statistics().search_nodes))
        })
    };
    let (one, three) = (answer(1)?, answer(3)?);
    assert!(one == three && one.1 > 0);
    Ok(())
}

#[test]
fn bad_objects_and_limits_are_errors() -> Result<()> {
    let group = Group::named("S6")?;
    let beyond = [
        Object::Set(vec![6]),
        Object::SetOfSets(vec![vec![9]]),
        Object::Coloring(vec![0; 5]),
        Object::Graph(Graph::new(7, &[])?),
    ];
    assert!(beyond.iter().all(|object| matches!(group.search_stabilizer(object), Err(Error::InvalidArgument(_)))));
    assert!(group.search_transporter(&Object::Set(vec![]), &Object::SetOfSets(vec![])).is_err());
    assert!(
        group
            .search_subgroup(|perm| perm.cycles().flatten().count() <= 2 && perm.image(5) == 5 && perm.image(0) != 1)
            .is_err()
    );
    let cancel = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let (mut seen, options) = (HashSet::new(), crate::Options::new().cancel_flag(cancel.clone()));
    let endless = Group::named("S30")?.with_options(options).search_subgroup(|perm| {
        cancel.store(seen.insert(perm.clone()) && seen.len() > 100, std::sync::atomic::Ordering::Relaxed);
        perm.is_identity()
    });
    assert_eq!(endless.err(), Some(Error::Cancelled));
    Ok(())
}

#[test]
fn points_beyond_a_graph_are_isolated_on_either_side() -> Result<()> {
    let (from, to) = (Object::Graph(Graph::new(2, &[(0, 1)])?), Object::Graph(Graph::new(4, &[(2, 3)])?));
    let found = Group::named("S4")?.search_transporter(&from, &to)?.unwrap();
    assert_eq!(found.image(0) + found.image(1), 5);
    Ok(())
}

#[test]
fn a_giant_stays_one_among_more_points() -> Result<()> {
    let giant = Group::named("S1000")?;
    assert_eq!(Group::named("AGL(1,1009)")?.search_intersection(&giant)?.order()?, 1u32.into());
    let found = giant.search_centralizer(&parsed("(1000,1001)"))?;
    assert_eq!(found.order()?, Group::named("S999")?.order()?);
    Ok(())
}

#[test]
fn a_subgroup_has_the_degree_of_its_group_by_every_route() -> Result<()> {
    let (group, beside) = (Group::named("S4")?, parsed("(5,6)"));
    assert_eq!(group.search_centralizer(&beside)?.degree(), 4);
    for modulo in [parsed("()"), parsed("(7,8)")] {
        let found = group.centralizer_modulo(&beside, &modulo)?;
        assert_eq!((found.degree(), found.order()?), (4, 24u32.into()));
    }
    Ok(())
}

/// Transversals of a piece on 10,008 points would take 400 MB, and the engine needs none. A primitive group the
/// recursion would only list.
#[test]
fn a_long_search_in_a_large_primitive_group_stays_in_the_engine() -> Result<()> {
    let mut cx = crate::context::Context::new(&crate::Options::new().seed(1), &Default::default(), 0);
    for (name, suited) in [("Wreath(PSL(2,101),C2)", true), ("Wreath(PSL(2,10007),C2)", false), ("PSL(2,101)", false)] {
        let group = Group::named(name)?;
        let body = crate::kind::Body::generated(group.degree(), group.generators()?.to_vec(), group.factored_order()?);
        assert_eq!(crate::luks::is_suited(&body, &mut cx)?, suited, "{name}");
    }
    Ok(())
}
