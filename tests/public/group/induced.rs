//! Actions on subsets and product actions, which are computed in a smaller action.

use rand::Rng;
use smallbase::Group;

use super::factors::{check_chief, check_composition};
use super::options;
use super::orbits::{check_action, check_forest};
use super::support::calls::{BINARY, UNARY};
use super::support::samples::Sample;
use super::support::scene::Scene;
use super::support::twin::Twins;
use super::support::{Outcome, Random, check_each, cycle, named, random};

const INDUCED: [&str; 17] = [
    "Subsets(S15,2)",
    "Subsets(A10,3)",
    "Subsets(S10,5)",
    "Subsets(A9,4)",
    "Subsets(M12,3)",
    "Subsets(M24,2)",
    "Tuples(S11,2)",
    "ProductWreath(S5,S3)",
    "ProductWreath(A5,C3)",
    "ProductWreath(S4,S4)",
    "ProductWreath(S3,S5)",
    "ProductWreath(C2,S7)",
    "ProductWreath(M11,C2)",
    "ProductWreath(AGL(1,11),C2)",
    "Product(M24,AGL(1,19))",
    "Product(PSL(2,13),S4,Dihedral(13))",
    "Dihedral(667)",
];

fn sample(name: &str, seed: u64, rng: &mut Random) -> Outcome<Sample> {
    let group = named(name);
    let sample = Sample::of(name, group.degree(), group.generators()?, seed);
    Ok(if rng.random_bool(0.7) { sample.relabelled(rng.random_range(0..2) * 5, rng) } else { sample })
}

#[test]
fn an_induced_action_answers_as_its_twin() -> Outcome {
    check_each(1, &INDUCED, |name, seed| {
        let rng = &mut random(seed);
        let g = Twins::new(&sample(name, seed, rng)?)?;
        for twins in [&g, &g.map("derived_subgroup", Group::derived_subgroup)?] {
            twins.check_structure()?;
            twins.check_elements(rng)?;
            twins.check_action()?;
        }
        Ok(())
    })
}

#[test]
fn an_induced_action_and_another_group_answer_as_their_twins() -> Outcome {
    check_each(1, &INDUCED, |name, seed| {
        let rng = &mut random(seed);
        let g = Twins::new(&sample(name, seed, rng)?)?;
        let degree = g.group.degree() as u32;
        let beyond = &g.group.random_element(rng)? * &cycle(&[degree, degree + 1]);
        let (a, b) = (g.subgroup(rng)?, g.subgroup(rng)?);
        for (one, other) in [(&g, &a), (&b, &g), (&a, &b), (&g, &g.given(vec![beyond]))] {
            one.check_with(other, rng)?;
        }
        Ok(())
    })
}

#[test]
fn a_giant_on_subsets_answers_as_its_twin() -> Outcome {
    check_each(1, &["Subsets(S32,2)", "Subsets(A33,2)"], |name, seed| {
        let rng = &mut random(seed);
        let g = Twins::new(&sample(name, 2 * seed, rng)?)?;
        g.check_action()?;
        g.check_elements(rng)?;
        let socle = g.map("socle", Group::socle)?;
        assert_eq!(socle.group.composition_series()?[0].action()?.image().order()?, socle.twin.order()?);
        g.check_with(&socle, rng)?;
        g.check_with(&g.given(vec![g.group.random_element(rng)?]), rng)
    })
}

#[test]
fn small_product_actions_are_those_of_the_model() -> Outcome {
    let names = ["ProductWreath(C2,AGL(1,7))", "ProductWreath(AGL(1,11),C2)"];
    check_each(2, &names, |name, seed| {
        let rng = &mut random(seed);
        let scene = Scene::new(sample(name, seed, rng)?)?;
        let (g, h) = (&scene.root, &scene.realize(scene.subgroup(&scene.root.set, rng), rng)?);
        UNARY.iter().try_for_each(|call| scene.unary(call, g).map(drop))?;
        BINARY.iter().try_for_each(|call| scene.binary(call, g, h).and(scene.binary(call, h, g)).map(drop))?;
        check_composition(&scene, g, &g.group.composition_series()?, rng)?;
        check_chief(&scene, g)?;
        check_action(&scene, g, rng)?;
        check_forest(&scene, g, rng)
    })
}

#[test]
fn actions_of_an_induced_group_have_their_kernels() -> Outcome {
    check_each(1, &["ProductWreath(S4,S4)", "ProductWreath(S3,S5)", "Subsets(S10,5)"], |name, seed| {
        let rng = &mut random(seed);
        let g = Twins::new(&sample(name, seed, rng)?)?;
        let abelian = g.map("an abelian normal subgroup", |g| g.fitting_subgroup()?.center())?;
        let action = g.group.abelian_kernel_action(&abelian.group)?;
        assert_eq!(action.image().degree(), g.group.degree());
        g.pair("its kernel", action.kernel()?, g.twin.abelian_kernel_action(&abelian.twin)?.kernel()?)?;
        let cosets = g.group.action_on_cosets(&g.group.pointwise_stabilizer(&[0])?)?;
        let x = g.group.random_element(rng)?;
        assert_eq!(cosets.apply(&x)?.image(0) == 0, x.image(0) == 0);
        g.map("the kernel on cosets", |g| g.action_on_cosets(&g.derived_subgroup()?)?.kernel())?;
        g.map("a predicate", |g| {
            let derived = g.derived_subgroup()?;
            g.subgroup_by_predicate(4, |x| derived.contains(x) == Ok(true))
        })?;
        assert!(g.group.elements()?.take(50).all(|x| g.twin.contains(&g.double(&x)) == Ok(true)));
        Ok(())
    })
}

#[test]
fn an_image_on_the_letters_is_not_taken_for_the_group_on_the_sets() -> Outcome {
    let group = named("Subsets(S15,2)");
    let image = group.radical_quotient()?.image();
    let copy = Group::new(image.generators()?.to_vec()).with_options(options(1));
    assert_eq!(image.is_normal_in(&group)?, copy.is_normal_in(&group)?);
    assert_eq!(group.is_normal_in(&image)?, group.is_normal_in(&copy)?);
    assert_eq!(group.action_on_cosets(&image).is_ok(), group.action_on_cosets(&copy).is_ok());
    Ok(())
}
