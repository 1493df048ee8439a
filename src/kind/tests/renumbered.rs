//! Groups that are held under other numbers, or on sets in one orbit or in several, answer as a chain on the given points does.

use rand::Rng;
use rand::seq::SliceRandom;

use super::layers::{CHARACTERISTIC, same};
use super::{CHAIN, Random, afresh, each_seed, groups, held, unmoved};
use crate::chain::{Draft, Recipe};
use crate::context::{Budget, Context};
use crate::kind::bridged::Bridged;
use crate::kind::builder::Builder;
use crate::kind::{Body, from_generators};
use crate::{Group, Object, Perm, Result};

const TWO_ORBITS: &str = "Direct(Product(PSL(2,19),Dihedral(21)),S4)";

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
    const NAMES: [&str; 6] = [
        "AffineBorel(6,3)",
        "AGL(9,2)",
        "Wreath(PSL(2,127),C4)",
        "Product(PSL(2,127),S5)",
        "Product(SL(2,17),A5)",
        TWO_ORBITS,
    ];
    let held_so = [0; 2].map(std::cell::Cell::new);
    each_seed(12, |seed, rng| {
        let ((degree, generators), cx) = (scrambled(NAMES[seed as usize % 6], rng)?, &mut Context::seeded(seed));
        let (body, forms) = built(degree, &generators, cx)?;
        held_so.iter().zip(forms).for_each(|(count, form)| count.set(count.get() + usize::from(form)));
        let plain =
            Body::generated(degree, generators.clone(), Group::named(NAMES[seed as usize % 6])?.factored_order()?);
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
    each_seed(4, |seed, rng| {
        let name = ["Wreath(PSL(2,127),C4)", "GL(3,17)", "Product(PSL(2,127),S5)", TWO_ORBITS][seed as usize % 4];
        let (degree, generators) = scrambled(name, rng)?;
        let group = held(degree, &generators, CHAIN, 2 * seed);
        let plain = unmoved(degree, &generators);
        for (what, call) in CHARACTERISTIC.into_iter().filter(|call| call.0 != "symmetric centralizer") {
            let (found, expected) = (call(&group)?, call(&plain)?);
            assert_eq!(found.len(), expected.len(), "{what}");
            found.iter().zip(&expected).try_for_each(|(found, expected)| same(what, found, expected))?;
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
        assert!(seed % 4 >= 2 || group.core(&Group::new(other.generators()?.to_vec()).with_order(7u32)).is_err());
        let closure = group.normal_closure(&Group::new(vec![member.clone()]))?;
        assert!(closure.contains(&member)? && closure.is_normal_in(&group)?);
        Ok(())
    });
}

/// The letters stand beside two actions on subsets. In the spoiled group one generator swaps two letters besides.
#[test]
fn each_long_orbit_gives_way_to_its_sets_and_members_stay_the_same() {
    let shrunk = std::cell::Cell::new(0);
    each_seed(8, |seed, rng| {
        let parts = ["S12", "Subsets(S12,4)", "Subsets(S12,5)"].map(Group::named);
        let parts = parts.into_iter().collect::<Result<Vec<_>>>()?;
        let beside = |index: usize| {
            let perms = parts.iter().map(|part| Ok(part.generators()?[index].with_degree(part.degree())));
            Perm::side_by_side(&perms.collect::<Result<Vec<_>>>()?)
        };
        let mut generators = vec![beside(0)?, beside(1)?];
        let (degree, cx) = (generators[0].degree(), &mut Context::seeded(seed));
        if seed % 4 == 3 {
            generators[0] = &generators[0] * &Perm::from_cycles(&[[0, 1]])?;
        }
        let plain = unmoved(degree, &generators);
        let (body, _) = built(degree, &generators, cx)?;
        assert_eq!(*body.order(), plain.factored_order()?);
        shrunk.set(shrunk.get() + usize::from(body.innermost().degree() < 100));
        let (own, member) = (body.kind(cx)?, plain.random_element(rng)?);
        assert!(own.contains(&member, cx)? && plain.contains(&own.random(rng, cx)?)?);
        // A swap within each orbit, one between two of them, and one that leaves the points.
        for swap in [[0, 1], [20, 21], [700, 701], [0, 700], [20, 700], [0, degree as u32]] {
            let other = &member * &Perm::from_cycles(&[swap])?;
            assert_eq!(own.contains(&other, cx)?, plain.contains(&other)?, "{swap:?}");
        }
        Ok(())
    });
    assert!(shrunk.get() >= 6, "{shrunk:?}");
}

#[test]
fn subsets_of_about_half_of_the_letters_always_give_way_to_them() {
    each_seed(20, |seed, rng| {
        let (letters, size) = [(10, 5), (11, 5), (11, 6), (12, 5), (12, 6)][seed as usize % 5];
        let (degree, generators) = scrambled(&format!("Subsets(S{letters},{size})"), rng)?;
        let (body, _) = built(degree, &generators, &mut Context::seeded(seed))?;
        assert_eq!((body.innermost().degree(), body.order()), (letters, &crate::Factored::factorial(letters as u64)));
        Ok(())
    });
}

/// Most blocks of the first two groups are crossed by none. The third shrinks twice, and the last two have letters in each block.
#[test]
fn a_product_action_gives_way_to_its_factors_and_answers_the_same() {
    const NAMES: [&str; 5] = [
        "Product(Wreath(A5,S4),Regular(GL(2,3)))",
        "Product(Wreath(Wreath(A5,C2),S3),Regular(S4))",
        "Product(Subsets(S15,3),AGL(1,13))",
        "Wreath(ProductWreath(A5,C3),C2)",
        "Wreath(Subsets(M12,3),C2)",
    ];
    let shrunk = [0; 5].map(std::cell::Cell::new);
    each_seed(15, |seed, rng| {
        let index = seed as usize % 5;
        let (degree, generators) = scrambled(NAMES[index], rng)?;
        let (body, _) = built(degree, &generators, &mut Context::seeded(seed))?;
        shrunk[index].set(shrunk[index].get() + usize::from(body.innermost().degree() < 200));
        let (group, plain) = (held(degree, &generators, CHAIN, seed), unmoved(degree, &generators));
        assert_eq!(*body.order(), plain.factored_order()?);
        same("radical", &group.solvable_radical()?, &plain.solvable_radical()?)?;
        let member = plain.random_element(rng)?;
        assert!(group.contains(&member)? && !group.contains(&(&member * &Perm::from_cycles(&[[0, 1]])?))?);
        let set: Vec<u32> = (0..3).map(|i| rng.random_range(0..degree as u32 / 3) * 3 + i).collect();
        let image = |by: &Perm| set.iter().map(|&point| by.image(point)).collect::<std::collections::BTreeSet<_>>();
        let [from, to] = [set.clone(), image(&member).into_iter().collect()].map(Object::Set);
        same("stabilizer", &group.search_stabilizer(&from)?, &plain.search_stabilizer(&from)?)?;
        let found = group.search_transporter(&from, &to)?.expect("the member is one");
        assert!(plain.contains(&found)? && image(&found) == image(&member));
        let element = Object::Element(generators[3].clone());
        same("centralizer", &group.search_stabilizer(&element)?, &plain.search_stabilizer(&element)?)
    });
    assert!(shrunk.iter().all(|count| count.get() >= 2), "{shrunk:?}");
}

/// Under these generators the first tree often stops short of its orbit for a while.
#[test]
fn no_sets_are_sought_in_a_part_of_an_orbit() {
    each_seed(24, |seed, rng| {
        let letters = [(0..31).collect(), vec![0, 1], vec![30, 31]];
        let mut pairs: Vec<[u32; 2]> = (0..32).flat_map(|a| (0..a).map(move |b| [b, a])).collect();
        pairs.shuffle(rng);
        let on_pairs = |cycle: &Vec<u32>| {
            let perm = Perm::from_cycles(&[cycle])?;
            let number = |[a, b]: [u32; 2]| pairs.iter().position(|&pair| pair == [a.min(b), a.max(b)]).unwrap() as u32;
            Perm::from_images(pairs.iter().map(|pair| number(pair.map(|letter| perm.image(letter)))).collect())
        };
        let generators = letters.iter().map(on_pairs).collect::<Result<Vec<_>>>()?;
        assert_eq!(
            *built(pairs.len(), &generators, &mut Context::seeded(seed))?.0.order(),
            crate::Factored::factorial(32)
        );
        Ok(())
    });
}

#[test]
fn a_chain_with_folded_labels_is_that_of_the_group() {
    const NAMES: [&str; 5] = ["AGL(9,2)", "GL(10,2)", "GL(6,3)", "Direct(GL(9,2),S3)", "GL(4,7)"];
    let with_folds = std::cell::Cell::new(0);
    each_seed(10, |seed, rng| {
        let (name, cx) = (NAMES[seed as usize % 5], &mut Context::seeded(seed));
        let ((degree, generators), named) = (scrambled(name, rng)?, Group::named(name)?);
        let named = unmoved(degree, named.generators()?);
        let mut builder = Builder::new(Draft::of(degree, &generators, cx)?, usize::MAX);
        assert!(builder.smaller_action(cx)?.is_none());
        let tower = builder.draft();
        let folded = |letter: &u32| tower.perm(*letter).folded().is_some();
        with_folds.set(with_folds.get() + usize::from(tower.trees().any(|tree| tree.letters().iter().all(folded))));
        for (recipe, label) in tower.recipes().zip(0..) {
            if let Recipe::Product(word) = recipe {
                let product = word.iter().fold(Perm::identity(), |product, &letter| &product * tower.perm(letter));
                assert!(product == *tower.perm(2 * label) && (&product * tower.perm(2 * label + 1)).is_identity());
            }
        }
        let group = held(degree, &generators, CHAIN, seed);
        assert_eq!(group.order()?, named.order()?);
        for call in [Group::solvable_radical, Group::derived_subgroup, |group: &Group| group.sylow_subgroup(7)] {
            assert_eq!(afresh(&call(&group)?)?.order()?, call(&named)?.order()?, "{name}");
        }
        Ok(())
    });
    assert!(with_folds.get() >= 3, "{with_folds:?}");
}

/// A search would hold it twice.
#[test]
fn a_small_chain_is_folded_only_where_there_is_room_for_two() {
    each_seed(1, |seed, rng| {
        let (degree, generators) = scrambled("GL(10,2)", rng)?;
        let is_renumbered = |bytes: usize| -> Result<bool> {
            let options = crate::Options::new().seed(seed).memory_limit((bytes * degree) as u64);
            let cx = &mut Context::new(&options, &Default::default(), degree);
            let mut builder = Builder::new(Draft::of(degree, &generators, cx)?, usize::MAX);
            builder.smaller_action(cx).map(|_| builder.into_renumbering().is_some())
        };
        assert_eq!([is_renumbered(900)?, is_renumbered(5000)?], [false, true]);
        Ok(())
    });
}
