//! Questions about two groups, which may have different parents and degrees.

use rand::Rng;
use smallbase::{Error, Group};

use super::options;
use super::support::calls::{BINARY, RELATIONS};
use super::support::samples::Proof;
use super::support::scene::{Known, Scene, check_groups};
use super::support::{Outcome, Random, during};

/// Runs a property on pairs in both orders. The second group lies in the first, or is normalized by it, or neither.
#[track_caller]
fn check_pairs(cases: u32, property: impl Fn(&Scene, &Known, &Known, &mut Random) -> Outcome) {
    check_groups(cases, |scene, g, rng| {
        let g = match rng.random_bool(0.4) {
            true => &scene.realize(scene.subgroup(&g.set, rng), rng)?,
            false => g,
        };
        let other = scene.subgroup(if rng.random_bool(0.3) { &g.set } else { &scene.root.set }, rng);
        let other = if rng.random_bool(0.3) { scene.model.closure(&g.set, other) } else { other };
        let h = &scene.realize(other, rng)?;
        property(scene, g, h, rng)?;
        property(scene, h, g, rng)
    });
}

#[test]
fn subgroups_of_the_join_are_those_of_the_model() {
    check_pairs(200, |scene, g, h, _| BINARY.iter().try_for_each(|call| scene.binary(call, g, h).map(drop)));
}

#[test]
fn relations_and_subnormal_series_are_those_of_the_model() {
    check_pairs(150, |scene, g, h, _| {
        for (name, call, answer) in RELATIONS {
            assert_eq!(during(name, call(&g.group, &h.group))?, answer(&scene.model, &g.set, &h.set), "{name}");
        }
        let sets = |terms: Vec<Group>| terms.iter().map(|term| scene.set_of("a term", term)).collect::<Outcome<_>>();
        let series = g.group.subnormal_series(&h.group)?.map(sets).transpose()?;
        assert_eq!(series, scene.model.subnormal_series(&g.set, &h.set));
        Ok(())
    });
}

#[test]
fn exactly_the_products_are_factored() {
    check_pairs(100, |scene, g, h, rng| {
        let m = &scene.model;
        let (join, permutable) = (m.join(&g.set, &h.set), m.normalizes(&g.set, &h.set) || m.normalizes(&h.set, &g.set));
        for x in scene.candidates(&join, 2, rng) {
            match g.group.factor_in_product(&h.group, &x) {
                Ok(Some((left, right))) if permutable => {
                    let product = m.mul(scene.member(&g.set, &left), scene.member(&h.set, &right));
                    assert_eq!(m.perm(product), x);
                }
                Ok(None) if permutable => assert!(scene.lacks(&join, &x), "{x} is a product"),
                Err(Error::InvalidArgument(_)) if !permutable => {}
                other => panic!("{x} gives {other:?}"),
            }
        }
        Ok(())
    });
}

#[test]
fn a_proved_group_gives_certain_results_beside_an_unproved_one() {
    check_pairs(60, |scene, g, h, _| {
        let options = options(scene.sample.seed);
        let plain = |known: &Known| Group::new(scene.model.perms(&known.set.generators)).with_options(options.clone());
        let proved = match scene.sample.proof {
            Proof::MonteCarlo => plain(g).with_order(g.set.order()),
            _ => g.group.clone(),
        };
        for (name, call, answer) in BINARY {
            for other in [plain(h), plain(&scene.root).intersection(&plain(h))?] {
                if let Some(expected) = answer(&scene.model, &g.set, &h.set) {
                    let result = during(name, call(&proved, &other))?;
                    assert!(result.certainty()?.is_certain(), "{name}");
                    scene.same(name, &result, &expected)?;
                }
            }
        }
        Ok(())
    });
}
