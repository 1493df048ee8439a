//! Groups that are held under other numbers, or on small crossing blocks, answer as a chain on the given points does.

use rand::Rng;
use rand::seq::SliceRandom;

use super::layers::{CHARACTERISTIC, same};
use super::{CHAIN, Random, each_seed, groups, held};
use crate::context::{Budget, Context};
use crate::kind::bridged::Bridged;
use crate::kind::{Body, from_generators};
use crate::{Group, Perm, Result};

/// Random elements that generate a named group, on shuffled points.
fn scrambled(name: &str, rng: &mut Random) -> Result<(usize, Vec<Perm>)> {
    let named = Group::named(name)?;
    let mut points: Vec<u32> = (0..named.degree() as u32).collect();
    points.shuffle(rng);
    let (renaming, given) = (Perm::from_images(points)?, named.generators()?);
    let mixed: Vec<Perm> = (0..3).map(|_| groups::word(given, rng)).chain(given.iter().cloned()).collect();
    Ok((named.degree(), mixed.iter().map(|perm| perm.conjugate(&renaming)).collect()))
}

/// The body, and whether it is held on other numbers and on sets.
fn built(degree: usize, generators: &[Perm], cx: &mut Context) -> Result<(Body, [bool; 2])> {
    let body = from_generators(degree, generators, &mut Budget::new(1e-9), cx)?;
    let on_sets = body.kind(cx)?.smaller_action().is_some();
    Ok((body.clone(), [body.as_kind::<Bridged>().is_some() && !on_sets, on_sets]))
}

#[test]
fn each_call_on_the_points_agrees_with_a_plain_chain() {
    const NAMES: [&str; 5] =
        ["AffineBorel(6,3)", "AGL(9,2)", "Wreath(PSL(2,127),C4)", "Product(PSL(2,127),S5)", "Product(SL(2,17),A5)"];
    let held_so = [0; 2].map(std::cell::Cell::new);
    each_seed(10, |seed, rng| {
        let ((degree, generators), cx) = (scrambled(NAMES[seed as usize % 5], rng)?, &mut Context::seeded(seed));
        let (body, forms) = built(degree, &generators, cx)?;
        held_so.iter().zip(forms).for_each(|(count, form)| count.set(count.get() + usize::from(form)));
        let plain =
            Body::generated(degree, generators.clone(), Group::named(NAMES[seed as usize % 5])?.factored_order()?);
        assert_eq!(body.order(), plain.order());
        let (own, plain) = (body.kind(cx)?, plain.kind(cx)?);
        let member = plain.random(rng, cx)?;
        let outsiders = [1, degree as u32].map(|point| Perm::from_cycles(&[[0, point]]).map(|swap| &member * &swap));
        assert!(own.contains(&member, cx)? && plain.contains(&own.random(rng, cx)?, cx)?);
        for outsider in outsiders {
            assert!(!own.contains(&outsider?, cx)?);
        }
        let points: Vec<u32> = (0..3).map(|i| rng.random_range(0..degree as u32 / 3) * 3 + i).collect();
        let pairs: Vec<_> = points.iter().map(|&point| (point, member.image(point))).collect();
        let (element, kept) = own.extension(&pairs, cx)?;
        assert!(plain.contains(&element, cx)? && pairs.iter().all(|&(from, to)| element.image(from) == to));
        for stabilizer in [kept, own.stabilizer(&points, cx)?] {
            assert_eq!(stabilizer.order(), plain.stabilizer(&points, cx)?.order());
            for perm in stabilizer.generators(cx)? {
                assert!(plain.contains(perm, cx)? && points.iter().all(|&point| perm.image(point) == point));
            }
        }
        for prefix in [&[][..], &points] {
            let chain = own.chain(prefix, cx)?;
            assert!(chain.base().starts_with(prefix) && chain.order() == body.order());
            assert!(chain.factor(&member, cx)?.is_some() && plain.contains(&chain.evaluate(&chain.random(cx)), cx)?);
        }
        assert_eq!(own.transitivity(cx)?, plain.transitivity(cx)?);
        let (commuting, order) = own.symmetric_centralizer(cx)?;
        assert_eq!(order, plain.symmetric_centralizer(cx)?.1);
        assert!(commuting.iter().all(|perm| perm.commutator(&member).is_identity()));
        Ok(())
    });
    assert!(held_so.iter().all(|count| count.get() >= 2), "{held_so:?}");
}

#[test]
fn subgroups_maps_and_programs_lie_on_the_given_points() {
    each_seed(3, |seed, rng| {
        let name = ["Wreath(PSL(2,127),C4)", "GL(3,17)", "Product(PSL(2,127),S5)"][seed as usize % 3];
        let (degree, generators) = scrambled(name, rng)?;
        let group = held(degree, &generators, CHAIN, 2 * seed);
        // A group with a further orbit is neither renumbered nor put on sets.
        let beside = |perm: &Perm| Perm::side_by_side(&[perm.with_degree(degree), perm.with_degree(degree)]);
        let twice = held(2 * degree, &generators.iter().map(beside).collect::<Result<Vec<_>>>()?, CHAIN, 0);
        for (what, call) in CHARACTERISTIC.into_iter().filter(|call| call.0 != "symmetric centralizer") {
            let (found, expected) = (call(&group)?, call(&twice)?);
            assert_eq!(found.len(), expected.len(), "{what}");
            for (found, expected) in found.iter().zip(&expected) {
                let doubled = found.generators()?.iter().map(beside).collect::<Result<Vec<_>>>()?;
                same(what, &held(2 * degree, &doubled, CHAIN, 0), expected)?;
            }
        }
        let member = groups::word(&generators, rng);
        assert_eq!(group.straight_line_program(&member)?.evaluate_perms(&generators)?, member);
        let blocks: Vec<Vec<u32>> = group.structure_forest()?[0].systems[0].blocks().map(<[u32]>::to_vec).collect();
        let image = group.action_on_blocks(&blocks)?.apply(&member)?;
        assert!((0..).zip(&blocks).all(|(i, block)| blocks[image.image(i) as usize].contains(&member.image(block[0]))));
        let swap = Perm::from_cycles(&[[0, 1]])?;
        let other = Group::new(generators.iter().map(|perm| perm.conjugate(&swap)).collect::<Vec<_>>());
        assert!(group.core(&other)?.is_subgroup_of(&other)?);
        // Here a core needs the order of the second group, and must not pass over a false one.
        assert!(seed % 3 == 2 || group.core(&Group::new(other.generators()?.to_vec()).with_order(7u32)).is_err());
        let closure = group.normal_closure(&Group::new(vec![member.clone()]))?;
        assert!(closure.contains(&member)? && closure.is_normal_in(&group)?);
        Ok(())
    });
}
