//! Kernels that share the tables of their source against kernels with tables of their own, and blocks against closures.

use super::homomorphism::stabilizer_in_kernel;
use super::{Action, Hom, base_orbits, find_blocks, refine_blocks};
use crate::chain::{Chain, Draft};
use crate::context::{Budget, Context};
use crate::forest::UnionFind;
use crate::kind::tests::{each_seed, groups};
use crate::recognize::Witnesses;
use crate::subgroup::{Points, Realized, Span};
use crate::{Group, Perm};

fn proved(degree: usize, generators: &[Perm], cx: &mut Context) -> Chain {
    Draft::of(degree, generators, cx).unwrap().prove(&mut Budget::new(0.0), &Witnesses::default(), cx).unwrap()
}

/// Checks the kernel, and says whether it shares its last level with the source.
fn shares_a_right_kernel(source: &Realized, action: impl Action + 'static, cx: &mut Context) -> bool {
    let hom = Hom::new(source, action, cx).unwrap();
    check(source, &hom, cx);
    let last = [hom.kernel(), source].map(|group| group.chain().trees().last());
    last[0].zip(last[1]).is_some_and(|(own, other)| std::ptr::eq(own, other))
}

/// Checks the chains of the kernel and the image against chains from their generators, and preimages against the action.
fn check(source: &Realized, hom: &Hom, cx: &mut Context) {
    let (ambient, kernel) = (source.ambient(), hom.kernel());
    let images: Vec<Perm> = source.generators().iter().map(|word| hom.apply(word, cx).unwrap()).collect();
    assert_eq!(kernel.order() * proved(hom.image().degree(), &images, cx).order(), *source.order());
    let generators: Vec<Perm> = kernel.generators().iter().map(|word| ambient.evaluate(word)).collect();
    assert_eq!(proved(ambient.degree(), &generators, cx).order(), kernel.order());
    assert_eq!(kernel.order() * hom.image().order(), *source.order());
    assert!(kernel.chain().trees().all(|tree| tree.orbit().len() > 1));
    for own in [kernel.chain(), hom.image()] {
        for level in 0..own.base().len() {
            let generators: Vec<Perm> =
                own.generators_at(level).iter().map(|&letter| own.perm(letter).clone()).collect();
            assert_eq!(*proved(own.degree(), &generators, cx).order(), own.tail(level).size());
        }
    }
    for _ in 0..10 {
        for word in [source.random(cx).unwrap(), kernel.random(cx).unwrap()] {
            let image = hom.apply(&word, cx).unwrap();
            assert_eq!(kernel.contains(&word), image.is_identity());
            let lifted = hom.lift_all(&[hom.image().factor(&image, cx).unwrap().unwrap()], cx).unwrap();
            assert!(kernel.contains(&word.over(&lifted[0])));
        }
    }
}

#[test]
fn the_top_of_a_chain_serves_as_that_of_its_first_orbit() {
    let counts = [0; 2].map(std::cell::Cell::new);
    each_seed(30, |seed, rng| {
        let ((degree, generators), cx) =
            (groups::random(if seed % 3 == 0 { 40 } else { 20 }, rng)?, &mut Context::seeded(seed));
        // Fixed points make the domain of a subgroup smaller than that of the group.
        let chain = proved(degree + seed as usize % 2 * 200, &generators, cx);
        let words = [chain.random(cx), chain.random(cx)];
        for source in [Realized::whole(&chain), Span::generated(&chain, &words, cx)?.finish(cx)?] {
            for orbit in base_orbits(&chain, cx)?.iter().take(2) {
                check(&source, &Hom::on_orbit(&source, orbit, cx)?, cx);
            }
            if !source.chain().is_faithful_on_first_orbit() {
                counts[usize::from(source.chain().levels_of_first_orbit(cx)?.is_some())].update(|count| count + 1);
            }
        }
        Ok(())
    });
    assert!(counts.iter().all(|count| count.get() >= 4), "{counts:?}");
}

#[test]
fn a_kernel_that_starts_from_a_stabilizer_is_the_whole_kernel() {
    let scale = std::env::var("SMALLBASE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut cx, mut shared) = (Context::seeded(1), 0);
    for name in [
        "Wreath(PSL(2,53),S4)",
        "Wreath(S4,S5)",
        "Direct(AGL(2,11),GL(2,11),S5)",
        "Direct(Wreath(A5,C3),Wreath(Dihedral(8),S3),Regular(GL(2,7)))",
        "Product(Wreath(S3,S3),GL(2,5))",
    ] {
        let group = Group::named(name).unwrap();
        for _ in 0..3 * scale {
            let chain = proved(group.degree(), group.generators().unwrap(), &mut cx);
            let words = [(); 2].map(|()| chain.power(&chain.random(&mut cx), 2, &cx).unwrap());
            let part = Span::generated(&chain, &words, &mut cx).unwrap().finish(&mut cx).unwrap();
            for source in [Realized::whole(&chain), part] {
                for orbit in base_orbits(&chain, &cx).unwrap() {
                    shared += usize::from(shares_a_right_kernel(&source, Points::new(chain.degree(), &orbit), &mut cx));
                }
                if let Some(blocks) = find_blocks(&chain, 2, &mut cx).unwrap() {
                    shared += usize::from(shares_a_right_kernel(&source, blocks.into_classes(), &mut cx));
                }
            }
        }
    }
    assert!(shared >= 10, "{shared}");
}

#[test]
fn a_stabilizer_that_moves_few_points_is_taken_only_as_the_whole_kernel() {
    each_seed(6, |seed, _| {
        let mut cx = Context::seeded(seed);
        let name = ["S4", "A5", "Dihedral(6)"][seed as usize % 3];
        let (short, group) = (Group::named(name)?, Group::named(&format!("Direct(PSL(2,211),{name})"))?);
        let points: Vec<u32> = (0..212).collect();
        let mut draft = Draft::of(group.degree(), group.generators()?, &mut cx)?;
        points[..3].iter().for_each(|&point| draft.add_base_point(point));
        let chain = draft.prove(&mut Budget::new(0.0), &Witnesses::default(), &mut cx)?;
        let (source, action) = (Realized::whole(&chain), Points::new(chain.degree(), &points));
        let order = proved(short.degree(), short.generators()?, &mut cx).order().clone();
        assert_eq!(stabilizer_in_kernel(&source, &action, &order, &mut cx)?.size(), order);
        assert!(stabilizer_in_kernel(&source, &action, &(&order * &order), &mut cx)?.size().is_one());
        assert!(!shares_a_right_kernel(&source, action, &mut cx));
        Ok(())
    });
}

/// The size of the least block that holds the points, by joining pairs until the generators keep the classes.
fn least_block(generators: &[Perm], degree: usize, points: &[u32]) -> usize {
    let mut classes = UnionFind::new(degree);
    let mut open: Vec<(u32, u32)> = points.iter().map(|&point| (points[0], point)).collect();
    while let Some((a, b)) = open.pop() {
        if classes.unite(a, b).is_some() {
            open.extend(generators.iter().map(|perm| (perm.image(a), perm.image(b))));
        }
    }
    let own = classes.find(points[0]);
    (0..degree as u32).filter(|&point| classes.find(point) == own).count()
}

#[test]
fn blocks_grow_to_the_wanted_size_or_until_no_larger_ones_hold_them() {
    each_seed(3, |seed, _| {
        let mut cx = Context::seeded(seed);
        // The suborbits are many and small in the first three, and few and large in the last two.
        for name in
            ["Regular(GL(2,5))", "Dihedral(360)", "Regular(A5)", "M11", "Product(Wreath(C2,S3),PSL(2,83))", "GL(3,7)"]
        {
            let group = Group::named(name)?;
            let (degree, generators) = (group.degree(), group.generators()?);
            let chain = proved(degree, generators, &mut cx);
            for wanted in [2, 9, degree] {
                let found = find_blocks(&chain, wanted, &mut cx)?;
                let block = found.as_ref().and_then(|found| found.blocks().next()).unwrap_or(&chain.base()[..1]);
                assert!(block.len() < degree && least_block(generators, degree, block) == block.len(), "{name}");
                let mut others = (0..degree as u32).filter(|point| !block.contains(point));
                let is_too_far = |point| least_block(generators, degree, &[block, &[point]].concat()) == degree;
                assert!(block.len() >= wanted || others.all(is_too_far), "{name}, {wanted} wanted");
            }
        }
        Ok(())
    });
}

#[test]
fn refined_blocks_lie_within_the_given_one_and_are_not_too_small() {
    let refined = std::cell::Cell::new(0);
    each_seed(12, |seed, _| {
        let name = ["AffineBorel(6,3)", "Dihedral(720)", "Wreath(Jacobi(5),C3)", "Wreath(M11,C40)"][seed as usize % 4];
        let (group, cx) = (Group::named(name)?, &mut Context::seeded(seed));
        let (degree, generators) = (group.degree(), group.generators()?);
        let chain = Draft::of(degree, generators, cx)?.finish(&group.factored_order()?, cx)?;
        let large = find_blocks(&chain, degree, cx)?.unwrap();
        let home = large.blocks().next().unwrap();
        for least in [0, 9, home.len()] {
            let Some(found) = refine_blocks(&chain, home, least, cx)? else { continue };
            let block = found.blocks().next().unwrap();
            assert!((least.max(2)..home.len()).contains(&block.len()), "{name}");
            assert!(block.iter().all(|point| home.contains(point)), "{name}");
            assert_eq!(least_block(generators, degree, block), block.len(), "{name}");
            refined.update(|count| count + 1);
        }
        Ok(())
    });
    assert!(refined.get() >= 16, "{refined:?}");
}
