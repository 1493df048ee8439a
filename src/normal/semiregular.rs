//! The centralizer of a transitive normal subgroup N, with no action to build.
//!
//! An element that commutes with N is determined by the image of one point α, which `N_α` fixes (Luks–Seress, Lemma 3.1).
//! The tree of N turns that image into the images of the base, so each candidate costs one sift.

use super::centralizer::Normal;
use crate::chain::{Images, Word};
use crate::context::{Context, Threshold};
use crate::perm::{fixed_points, kernel};
use crate::subgroup::{Points, Subgroup};
use crate::{Factored, Result};

/// Up to so many candidates, or one for each so many points, are all tried. Among more, the first failure ends the search.
const FEW: Threshold = Threshold { usual: 128, in_tests: 4 };

/// The elements that are gathered before their orbit is listed. One alone may have a long cycle, which is slow to follow.
const AT_ONCE: usize = 3;

/// `C_G(N)`, where N is transitive on an orbit that holds the base of G. `None` where it is not seen to be, or where too
/// many candidates would fail.
pub(super) fn centralizer(normal: &Normal, cx: &mut Context) -> Result<Option<Subgroup>> {
    let (group, &Normal { generators, embedding, tower }) = (normal.group(), normal);
    let Some(tree) = tower.trees().next() else { return Ok(None) };
    if !group.is_faithful_on_first_orbit()
        || tree.orbit().len() != group.tree(0).orbit().len()
        || !tree.contains(embedding.base()[0])
    {
        return Ok(None);
    }
    if group.all_commute(generators, generators, cx)? {
        return Ok(Some(Subgroup { generators: generators.to_vec(), order: Factored::of(tree.orbit().len() as u64) }));
    }
    let paths: Vec<Word> = embedding.base().iter().map(|&point| tree.path_to(point, tower)).collect();
    let element = |image: u32, cx: &Context| -> Result<Option<Word>> {
        let mut images: Images = paths.iter().map(|path| embedding.global(tower.image(path, image))).collect();
        let Some(word) = group.word_with_images(&mut images) else { return Ok(None) };
        Ok(cx.all(generators, |other| group.commute(&word, other))?.then_some(word))
    };

    // The centralizer permutes the fixed points of any subgroup of N_α, in orbits of its own order.
    let stabilizer = tower.generator_tables(1);
    let mut candidates = stabilizer.first().map_or_else(|| tree.orbit().to_vec(), |own| fixed_points(own).collect());
    kernel::keep(&mut candidates, |point| tree.contains(point));
    for table in stabilizer {
        cx.poll()?;
        kernel::keep(&mut candidates, |point| table[point as usize] == point);
    }
    let most = FEW.get(cx).max(group.degree() / FEW.get(cx));
    if candidates.len() > FEW.get(cx) && embedding.global(tree.root()) == group.base()[0] {
        // The centralizer is normal, so one point decides for each suborbit of G.
        let suborbits = group.suborbits(0, 1, cx)?;
        if suborbits.len() <= most.min(candidates.len() / 2) {
            let (mut verdicts, all) = (vec![None; suborbits.len()], std::mem::take(&mut candidates));
            cx.poll()?;
            for point in all {
                let verdict = &mut verdicts[suborbits.class_of(embedding.global(point))];
                if verdict.is_none() {
                    *verdict = Some(element(point, cx)?.is_some());
                }
                candidates.extend((*verdict == Some(true)).then_some(point));
            }
        }
    }
    let count = candidates.len();

    let mut orbit = Points::new(group.degree(), &[embedding.global(tree.root())]);
    let (mut found, mut closed) = (Vec::new(), 0);
    for left in (0..count).rev() {
        cx.poll()?;
        let image = candidates.swap_remove(cx.below(left + 1));
        if orbit.number(embedding.global(image)).is_none() {
            match element(image, cx)? {
                Some(word) => found.push(word),
                None if count > most => return Ok(None),
                None => {}
            }
        }
        if found.len() == closed + AT_ONCE || left == 0 {
            if !orbit.close_under(group, &found, closed, count / 2, cx)? {
                return Ok(Some(Subgroup { generators: found, order: Factored::of(count as u64) }));
            }
            closed = found.len();
        }
    }
    Ok(Some(Subgroup { generators: found, order: Factored::of(orbit.list().len() as u64) }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::Draft;
    use crate::context::Budget;
    use crate::kind::tests::each_seed;
    use crate::normal::close_normally;
    use crate::recognize::Witnesses;
    use crate::subgroup::{Realized, Span};
    use crate::{Group, Method, Options};

    #[test]
    fn the_centralizer_is_that_of_the_two_kernels() {
        // How often there was no answer, the trivial group, and another.
        let outcomes = [0; 3].map(std::cell::Cell::new);
        each_seed(6, |seed, _| {
            let mut cx = Context::seeded(seed);
            let options = Options::new().seed(seed).method(Method::LuksSeress);
            let mut plain = Context::new(&options, &Default::default(), 0);
            for name in [
                "Diagonal(A5,S2)",
                "Regular(GL(2,3))",
                "Regular(A5)",
                "GL(2,7)",
                "Dihedral(12)",
                "Wreath(C4,S3)",
                "Product(GL(2,5),C3)",
                "AGL(2,5)",
            ] {
                let group = Group::named(name)?;
                let draft = Draft::of(group.degree(), group.generators()?, &mut cx)?;
                let chain = draft.prove(&mut Budget::new(0.0), &Witnesses::default(), &mut cx)?;
                for exponent in [1, 2, 6] {
                    let (mut span, seeds) = (Span::new(&chain), [chain.power(&chain.random(&mut cx), exponent, &cx)?]);
                    close_normally(&mut span, &Realized::whole(&chain), &seeds, chain.order(), &mut cx)?;
                    let found = centralizer(&Normal::from(&span), &mut cx)?;
                    let outcome = &outcomes[found.as_ref().map_or(0, |found| 2 - usize::from(found.is_trivial()))];
                    outcome.set(outcome.get() + 1);
                    let Some(found) = found else { continue };
                    assert_eq!(found.order, crate::normal::centralizer(&span, &mut plain)?.order, "{name}");
                    assert_eq!(found.order, Span::generated(&chain, &found.generators, &mut cx)?.prove(&mut cx)?.order);
                    assert!(chain.all_commute(&found.generators, span.generators(), &cx)?, "{name}");
                }
            }
            Ok(())
        });
        assert!(outcomes.iter().all(|count| count.get() >= 5), "{outcomes:?}");
    }
}
