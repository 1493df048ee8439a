//! Orbits that are copies of each other. A witness needs points in only one of them.
//!
//! Colours suggest which points correspond, and each correspondence is checked against every generator on every point.

use std::collections::HashMap;

use crate::Result;
use crate::arith::scramble;
use crate::chain::{Partition, Tower, Tree};
use crate::context::Context;
use crate::perm::{kernel, threads};

/// The labels whose fixed points give the first colours.
const LABELS: usize = u32::BITS as usize;

/// The steps in which a point's colour takes in that of its image.
const REFINEMENTS: usize = 6;

/// The points of an orbit that are tried as the image of another's root.
const TRIES: usize = 4;

/// Copies are sought where they may hold one known point in this many.
const WORTHWHILE: usize = 4;

const UNSEEN: u32 = u32::MAX;

/// Points with the same pointwise stabilizer as `known`, and none in an orbit that is seen to be a copy of an earlier one.
pub(super) fn fold_copies(
    tower: &Tower,
    orbits: &Partition,
    known: &[u32],
    cx: &mut Context,
) -> Result<Option<Vec<u32>>> {
    let mut counts: HashMap<usize, usize> = HashMap::new();
    orbits.classes().filter(|orbit| orbit.len() > 1).for_each(|orbit| *counts.entry(orbit.len()).or_default() += 1);
    let in_copies: usize = counts.iter().map(|(length, count)| length * (count - 1)).sum();
    if WORTHWHILE * in_copies < known.len() || WORTHWHILE * known.len() < in_copies {
        return Ok(None);
    }
    let (colours, tables) = (colours(tower, cx)?, tower.generator_tables(0));
    let (mut models, mut originals) = (HashMap::new(), vec![UNSEEN; tower.degree()]);
    for orbit in orbits.classes().filter(|orbit| orbit.len() > 1) {
        cx.poll()?;
        let colour = |point: &u32| colours[*point as usize];
        let root = orbit.iter().copied().min_by_key(colour).unwrap_or(orbit[0]);
        let sum = orbit.iter().fold(0u32, |sum, point| sum.wrapping_add(colour(point)));
        let model = *models.entry((orbit.len(), sum)).or_insert(root);
        for &start in orbit.iter().filter(|point| model != root && colour(point) == colour(&model)).take(TRIES) {
            cx.count_lookups(2 * orbit.len() * tables.len());
            if extends(start, model, &tables, &mut originals, cx)? {
                break;
            }
            orbit.iter().for_each(|&point| originals[point as usize] = UNSEEN);
        }
    }
    let mut kept = vec![false; tower.degree()];
    for &point in known {
        let original = originals[point as usize];
        kept[if original == UNSEEN { point } else { original } as usize] = true;
    }
    Ok(Some(threads::select_below(kept.len(), |point| kept[point as usize])))
}

/// Colours that are equal where two points have the same stabilizer, and seldom otherwise.
fn colours(tower: &Tower, cx: &mut Context) -> Result<Vec<u32>> {
    let labels: Vec<_> = tower.trees().flat_map(Tree::labels).map(|own| tower.table(own)).collect();
    let mut colours = vec![0; tower.degree()];
    for table in labels.iter().step_by(labels.len().div_ceil(LABELS).max(1)) {
        cx.poll()?;
        let images = table.iter().zip(0..);
        colours
            .iter_mut()
            .zip(images)
            .for_each(|(colour, (&image, point))| *colour = *colour << 1 | u32::from(image == point));
    }
    for table in labels.iter().cycle().take(REFINEMENTS) {
        cx.poll()?;
        let next = kernel::mapped(table, &colours);
        let mix = |own: u32, next: u32| (scramble(u64::from(own) << 32 | u64::from(next)) >> 32) as u32;
        colours.iter_mut().zip(next).for_each(|(colour, next)| *colour = mix(*colour, next));
    }
    cx.count_lookups(2 * REFINEMENTS * tower.degree());
    Ok(colours)
}

/// Whether a map on the orbit of `start` commutes with the tables and takes it to `model`. It is written to `originals`.
/// Such a map is onto the other orbit, and so one to one where their lengths are equal.
fn extends(start: u32, model: u32, tables: &[&[u32]], originals: &mut [u32], cx: &Context) -> Result<bool> {
    let (mut queue, mut done) = (vec![start], 0);
    originals[start as usize] = model;
    while let Some(&point) = queue.get(done) {
        done += 1;
        if done.is_multiple_of(threads::RUN.div_ceil(tables.len())) {
            cx.poll()?;
        }
        for table in tables {
            let (image, wanted) = (table[point as usize], table[originals[point as usize] as usize]);
            match std::mem::replace(&mut originals[image as usize], wanted) {
                UNSEEN => queue.push(image),
                original if original != wanted => return Ok(false),
                _ => {}
            }
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::chain::Draft;
    use crate::kind::tests::{CHAIN, each_seed, held};
    use crate::{Group, Perm};

    #[test]
    fn folded_points_have_the_same_stabilizer_and_a_copy_that_differs_on_two_points_is_kept() {
        let saved = std::cell::Cell::new(0);
        each_seed(12, |seed, random| {
            let (mut cx, copies) = (Context::seeded(seed), 5);
            let group = Group::named(["M11", "Regular(S4)", "AGL(2,3)", "Cyclic(12)"][seed as usize % 4])?;
            let (size, own) = (group.degree(), group.generators()?);
            let degree = copies * size;
            let mut generators = cx.each(own, |perm| Perm::side_by_side(&vec![perm.with_degree(size); copies]))?;
            if seed % 3 == 0 {
                generators[0] = &generators[0] * &Perm::from_cycles(&[[degree as u32 - 2, degree as u32 - 1]])?;
            }
            let mut points: Vec<u32> = (0..degree as u32).collect();
            points.shuffle(random);
            let renaming = Perm::from_images(points.clone())?;
            generators.iter_mut().for_each(|perm| *perm = perm.conjugate(&renaming));
            let (whole, mut draft) = (held(degree, &generators, CHAIN, 1), Draft::of(degree, &generators, &mut cx)?);
            draft.grow_until(|tower| tower.base().len() > 2, &mut cx)?;
            points.shuffle(random);
            for known in [&points[..], &points[..size + 1]] {
                let Some(folded) = fold_copies(&draft, &draft.orbits(&mut cx)?, known, &mut cx)? else { continue };
                let both = whole.pointwise_stabilizer(&[known, &folded].concat())?.order()?;
                assert_eq!(whole.pointwise_stabilizer(&folded)?.order()?, both);
                assert_eq!(whole.pointwise_stabilizer(known)?.order()?, both);
                saved.set(saved.get() + usize::from(folded.len() + 3 * size <= known.len()));
            }
            Ok(())
        });
        assert!(saved.get() >= 8, "{saved:?}");
    }
}
