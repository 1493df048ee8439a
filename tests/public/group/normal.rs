//! Characteristic subgroups, series and the properties that they decide.

use rand::seq::IndexedRandom;

use super::support::calls::{BINARY, NUMERIC, UNARY};
use super::support::scene::check_groups;
use super::support::{during, primes_of};

#[test]
fn subgroups_and_series_are_those_of_the_model() {
    check_groups(150, |scene, g, _| UNARY.iter().try_for_each(|call| scene.unary(call, g).map(drop)));
}

#[test]
fn properties_are_those_of_the_model() {
    check_groups(100, |scene, g, _| {
        for (name, call, answer) in NUMERIC {
            assert_eq!(during(name, call(&g.group))?, answer(&scene.model, &g.set), "{name}");
        }
        Ok(())
    });
}

#[test]
fn every_prime_of_the_order_has_its_core() {
    check_groups(100, |scene, g, _| {
        let cores = g.group.analyze()?.p_cores;
        assert_eq!(Vec::from_iter(cores.iter().map(|core| core.0 as usize)), primes_of(g.set.order()));
        for (prime, core) in cores {
            let expected = scene.model.p_core(&g.set, prime as usize);
            scene.same("a core of the analysis", &core, &expected)?;
            scene.same("p_core", &g.group.p_core(prime)?, &expected)?;
        }
        scene.same("the core of a foreign prime", &g.group.p_core((1 << 61) - 1)?, &scene.model.trivial())
    });
}

#[test]
fn results_serve_in_any_further_call() {
    check_groups(100, |scene, g, rng| {
        let mut pool = vec![g.clone(), scene.realize(scene.subgroup(&scene.root.set, rng), rng)?];
        for _ in 0..8 {
            let [a, b] = [(); 2].map(|()| pool.choose(rng).unwrap().clone());
            let mut results = scene.unary(UNARY.choose(rng).unwrap(), &a)?;
            results.extend(scene.binary(BINARY.choose(rng).unwrap(), &a, &b)?);
            let points = scene.points(b.group.degree(), 1, rng);
            let (group, set) = (b.group.pointwise_stabilizer(&points)?, scene.model.stabilizer(&b.set, &points));
            scene.same("pointwise_stabilizer", &group, &set)?;
            results.push(super::support::scene::Known { group, set });
            // Trivial results would soon crowd out the others.
            results.retain(|result| result.set.order() > 1 || pool.iter().all(|known| known.set.order() > 1));
            pool.extend(results);
        }
        Ok(())
    });
}
