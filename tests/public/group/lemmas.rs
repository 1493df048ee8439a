//! The statements of Luks and Seress, as far as the public calls show them.

use rand::Rng;
use rand::seq::IndexedRandom;
use smallbase::{BigUint, Error};

use super::homomorphisms::check_map;
use super::support::calls::UNARY;
use super::support::model::enumerate;
use super::support::samples::transitive_samples;
use super::support::scene::{Scene, check_groups};
use super::support::{check, primes_of, random};

#[test]
fn lemma_3_1_the_centralizer_of_a_transitive_group_is_regular_on_the_fixed_points() {
    check(60, transitive_samples(), |sample| {
        let scene = Scene::new(sample)?;
        let (m, g) = (&scene.model, &scene.root);
        let (centralizer, stabilizer) = (g.group.centralizer_in_symmetric_group()?, m.stabilizer(&g.set, &[0]));
        let fixed = m.orbits(&stabilizer, m.degree).into_iter().filter(|orbit| orbit.len() == 1).flatten();
        assert_eq!(centralizer.orbits()?.concat()[..fixed.clone().count()], Vec::from_iter(fixed));
        assert!(centralizer.is_semiregular()?);
        // Each of the two groups centralizes, and so normalizes, the other.
        scene.same("their intersection", &g.group.intersection(&centralizer)?, &m.centralizer(&g.set, &g.set))?;
        scene.same("the centralizer", &g.group.centralizer(&centralizer)?, &g.set)
    });
}

#[test]
fn lemmas_3_2_and_3_3_the_centralizer_is_a_product_of_wreath_products() {
    check_groups(120, |scene, g, rng| {
        let (m, degree) = (&scene.model, g.group.degree());
        let (orbits, mut order) = (m.orbits(&g.set, degree), BigUint::from(1u32));
        let mut open: Vec<&Vec<u32>> = orbits.iter().collect();
        while let Some(&first) = open.first() {
            let stabilizer = m.stabilizer(&g.set, &first[..1]);
            let fixed = |orbit: &[u32]| {
                orbit.iter().filter(|&&point| stabilizer.generators.iter().all(|&x| m.image(x, point) == point)).count()
            };
            let equivalent = open.extract_if(.., |orbit| orbit.len() == first.len() && fixed(orbit) > 0).count();
            order *= (1..=equivalent).map(|k| BigUint::from(k * fixed(first))).product::<BigUint>();
        }
        let centralizer = g.group.centralizer_in_symmetric_group()?;
        assert_eq!((centralizer.order()?, centralizer.degree()), (order.clone(), degree));
        let generators = centralizer.generators()?;
        assert!(generators.iter().all(|c| m.perms(&g.set.generators).iter().all(|x| c * x == x * c)));
        if order <= (300_000 / degree.max(30)).into() {
            assert_eq!(enumerate(degree, generators, 10_000).map(|all| all.len().into()), Some(order));
            let inner = scene.around(&centralizer)?;
            inner.unary(UNARY.choose(rng).unwrap(), &inner.root)?;
        } else if degree <= 60 {
            assert_eq!(smallbase::Group::new(generators.to_vec()).with_options(scene.sample.options()).order()?, order);
        }
        Ok(())
    });
}

#[test]
fn lemma_3_4_the_centralizer_fixes_each_image_of_the_fixed_points() {
    check(60, transitive_samples(), |sample| {
        let (rng, scene) = (&mut random(sample.seed), Scene::new(sample)?);
        let (m, g) = (&scene.model, &scene.root);
        let normal = scene.realize(m.closure(&g.set, scene.subgroup(&g.set, rng)), rng)?;
        let centralizer = scene.set_of("centralizer", &g.group.centralizer(&normal.group)?)?;
        assert_eq!(centralizer, m.centralizer(&g.set, &normal.set));
        for point in scene.points(m.degree, 3, rng) {
            let stabilizer = m.stabilizer(&normal.set, &[point]);
            assert!(
                m.orbit(&centralizer, point).iter().all(|&p| stabilizer.generators.iter().all(|&x| m.image(x, p) == p))
            );
        }
        Ok(())
    });
}

#[test]
fn theorem_4_1_the_kernel_is_abelian_and_has_the_same_constituents() {
    check_groups(120, |scene, g, rng| {
        let m = &scene.model;
        let mut abelian = m.class_closures(&g.set, &m.trivial());
        abelian.retain(|normal| m.is_abelian(normal));
        let set = match rng.random_range(0..6) {
            0 => scene.subgroup(&scene.root.set, rng),
            _ => abelian.choose_multiple(rng, 2).fold(m.trivial(), |product, next| {
                Some(m.join(&product, next)).filter(|larger| m.is_abelian(larger)).unwrap_or(product)
            }),
        };
        let n = scene.realize(set, rng)?;
        let map = match g.group.abelian_kernel_action(&n.group) {
            Err(error @ Error::NotMember { .. }) => {
                scene.shows_not_member(&error, &g.set, &n.set);
                return Ok(());
            }
            Err(error @ Error::NotNormal { .. }) => {
                scene.shows_not_normal(&error, &g.set, &n.set);
                return Ok(());
            }
            Err(Error::NotAbelian { left, right, .. }) => {
                assert_ne!(m.commutator(scene.member(&n.set, &left), scene.member(&n.set, &right)), 0);
                return Ok(());
            }
            other => other?,
        };
        assert!(m.is_normal(&g.set, &n.set) && m.is_abelian(&n.set));
        let (kernel, degree) = (scene.set_of("kernel", &map.kernel()?)?, g.group.degree());
        assert!(m.is_abelian(&kernel) && kernel.holds(&n.set), "{kernel:?} over {:?}", n.set);
        assert_eq!((primes_of(kernel.order()), map.image().degree()), (primes_of(n.set.order()), degree));
        assert_eq!(m.orbits(&kernel, degree), m.orbits(&n.set, degree));
        check_map(scene, &map, &g.set, &kernel, rng).map(drop)
    });
}

#[test]
fn lemmas_5_1_and_5_2_the_first_term_with_a_radical_has_it_as_a_centralizer() {
    check_groups(80, |scene, g, _| {
        let mut below = g.group.pointwise_stabilizer(g.group.stabilizer_chain(&[])?.base())?;
        for factor in g.group.composition_series()?.iter().rev() {
            let radical = scene.set_of("the radical of a term", &factor.term().solvable_radical()?)?;
            match factor.is_abelian() {
                true => {
                    scene.same("the centralizer of the next term", &factor.term().centralizer(&below)?, &radical)?
                }
                false => assert_eq!(radical.order(), 1),
            }
            if radical.order() > 1 {
                break;
            }
            below = factor.term().clone();
        }
        Ok(())
    });
}

#[test]
fn lemma_5_3_closures_of_the_cores_of_subnormal_subgroups_stay_in_the_core() {
    check_groups(60, |scene, g, rng| {
        let (m, series) = (&scene.model, g.group.composition_series()?);
        let term = series.choose(rng).map_or(&g.group, |factor| factor.term());
        let closure = |core| scene.set_of("a closure", &g.group.normal_closure(&core)?);
        assert!(m.is_solvable(&closure(term.solvable_radical()?)?));
        for prime in primes_of(g.set.order()) {
            assert!(primes_of(closure(term.p_core(prime as u64)?)?.order()).iter().all(|&other| other == prime));
        }
        Ok(())
    });
}
