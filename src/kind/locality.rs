//! Numbering the points so that those which move together lie together.
//!
//! A product then reads its tables line by line or within the cache, and takes a fraction of the time. Any numbering
//! gives the same group, so only the time depends on what is found here.

use crate::Result;
use crate::action::Blocks;
use crate::chain::Tower;
use crate::context::{Context, Threshold};
use crate::perm::{Fold, fixed_points, kernel};

/// A table of fewer points lies in the cache as it is.
const LEAST_DEGREE: Threshold = Threshold { usual: 1 << 18, in_tests: 500 };

/// The blocks of a deep stabilizer pay from a lower degree on, since its labels are then folded.
const LEAST_DEEP_DEGREE: Threshold = Threshold { usual: 1 << 15, in_tests: 500 };

/// That gain is not worth a search that fails, and a search holds the chain on both numberings. So there must be room for
/// so many bytes for each point and each level.
const TWO_CHAINS: f64 = 100.0;

/// The entries in one line of the cache.
const LEAST_BLOCK: usize = 16;

/// A block must hold at most one point in this many.
const LEAST_BLOCKS: usize = 4;

/// Nor may it have more points than this, which fill the cache of one core.
const LARGEST_BLOCK: usize = 1 << 18;

/// The neighbours that show whether the given numbers will do.
const SAMPLES: usize = 64;

/// Whether it pays to number the points block by block: they are many, and are not numbered so already.
pub(super) fn gains_by(blocks: &Blocks, degree: usize, cx: &Context) -> bool {
    let points = (1..degree as u32).step_by((degree / SAMPLES) | 1);
    degree >= LEAST_DEGREE.get(cx)
        && (LEAST_BLOCK..=LARGEST_BLOCK.min(degree / LEAST_BLOCKS)).contains(&blocks.size())
        && 2 * points.filter(|&point| blocks.classes().are_together(point - 1, point)).count() < SAMPLES
}

/// A deep level and the blocks of its group, where numbering by them pays. A block is what the next stabilizer fixes in its orbit.
pub(super) fn deep_blocks(tower: &Tower, cx: &mut Context) -> Result<Option<(usize, Blocks)>> {
    let degree = tower.degree();
    let is_long = |&level: &usize| degree >= LEAST_DEEP_DEGREE.get(cx) && 2 * tower.tree(level).orbit().len() > degree;
    let Some(level) = (1..tower.base().len().saturating_sub(1)).rev().find(is_long) else { return Ok(None) };
    let tables = tower.generator_tables(level + 1);
    let Some(first) = tables.first() else { return Ok(None) };
    let mut block: Vec<u32> = fixed_points(first).filter(|&point| tower.tree(level).contains(point)).collect();
    tables.iter().for_each(|table| kernel::keep(&mut block, |point| table[point as usize] == point));
    // The levels so far gain nothing from new numbers, so as many should still be to come.
    let levels = Threshold { usual: 2 * tower.base().len(), in_tests: tower.base().len() }.get(cx);
    let likely = likely_levels(tower, level, block.len());
    let has_room =
        || degree >= LEAST_DEGREE.usual || cx.check_room((TWO_CHAINS * likely * degree as f64) as usize).is_ok();
    if block.len() < LEAST_BLOCK || likely < levels as f64 || !has_room() {
        return Ok(None);
    }
    let blocks = Blocks::from_block(&tower.tail(level), &block, cx)?;
    Ok(blocks
        .filter(|blocks| Fold::SIZES.contains(&blocks.size()) || gains_by(blocks, degree, cx))
        .map(|blocks| (level, blocks)))
}

/// The length of the base, if the points that are missing from the orbits go on multiplying as they do by this block.
fn likely_levels(tower: &Tower, level: usize, block: usize) -> f64 {
    let [all, own] = [0, level].map(|level| tower.tree(level).orbit().len() as f64);
    let (missing, next) = ((all - own).max(1.0), (all - own).max(1.0) + block as f64);
    (level + 1) as f64 + (all / next).log(next / missing)
}
