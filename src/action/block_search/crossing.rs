//! Finding two block systems whose blocks meet in single points, so that the group acts faithfully on the blocks of both.
//!
//! The searches are short and may miss. What they find is checked on every point.

use super::{BATCH_OVERHEAD, Search, ascend};
use crate::Result;
use crate::action::Blocks;
use crate::chain::{Tower, broken};
use crate::context::{Context, Threshold};

/// Two systems whose blocks have at least this many points shrink the degree enough to be worth using.
const CROSSING_SIZE: usize = 12;

/// Where the degree is large or the base long, so do blocks of this many points that cross large ones.
const SMALL_CROSSING: usize = 2;
const DEGREE_FOR_SMALL: Threshold = Threshold { usual: 1 << 14, in_tests: 400 };

/// Not every system has one that crosses it. A longer base has more to gain, so it gets further tries for so many levels.
const LEVELS_PER_TRY: usize = 7;

/// Suborbits that are tried for the second system.
const CROSSING_TRIES: usize = 64;

/// Like `find_blocks`, and with the system a second one that crosses it, where one is found. To that end the first may
/// have fewer points than are wanted. A `known` system is taken in place of an uncrossed one with blocks of the same size.
pub(crate) fn find_crossing_blocks(
    tower: &Tower,
    wanted: usize,
    known: &mut Option<Blocks>,
    cx: &mut Context,
) -> Result<Option<(Blocks, Option<Blocks>)>> {
    let (search, mut tried) = (Search::new(tower, cx)?, Vec::new());
    let (degree, tries) = (search.classes.points().len(), crossing_tries(tower));
    let least = if degree < DEGREE_FOR_SMALL.get(cx) { CROSSING_SIZE } else { SMALL_CROSSING };
    for _ in 0..tries {
        let Some(home) = ascend(search.clone(), wanted, cx)? else { break };
        // The points of one block come in any order.
        let sum = |block: &Vec<u32>| block.iter().copied().map(u64::from).sum::<u64>();
        if tried.iter().all(|other| sum(other) != sum(&home)) {
            if home.len() >= CROSSING_SIZE
                && degree / home.len() >= least
                && let Some(second) = across(&search, &home, cx)?
            {
                return Ok(Some((search.sure_system(&home, cx)?, search.system(&second, cx)?)));
            }
            tried.push(home);
        }
    }
    // In a product of imprimitive actions, most blocks hold parts of both factors and are crossed by none. A minimal block
    // usually lies in one factor. A maximal block that avoids it is then likely to be the other factor, and a maximal one
    // that avoids that, the first.
    let is_small = tried.first().is_some_and(|home| (least..CROSSING_SIZE).contains(&home.len()));
    for home in tried.iter().cycle().take(2 * (tries - 1) + usize::from(is_small)) {
        let first = apart_from(&search, &least_within(&search, home, cx)?, cx)?;
        if first.len() >= SMALL_CROSSING {
            let second = apart_from(&search, &first, cx)?;
            if second.len() >= SMALL_CROSSING
                && first.len().max(second.len()) >= CROSSING_SIZE
                && let (Some(first), Some(second)) = (search.system(&first, cx)?, search.system(&second, cx)?)
            {
                return Ok(Some((first, Some(second))));
            }
        }
    }
    let Some(home) = tried.first() else { return Ok(None) };
    let first = known.take_if(|known| known.size() == home.len()).map_or_else(|| search.sure_system(home, cx), Ok)?;
    Ok(Some((first, None)))
}

/// How many first systems that search tries. Each beyond the first also gives two tries from a minimal block.
pub(crate) fn crossing_tries(tower: &Tower) -> usize {
    1 + tower.base().len() / LEVELS_PER_TRY
}

/// A second system that crosses the given one, where one is found.
pub(crate) fn find_blocks_across(tower: &Tower, first: &Blocks, cx: &mut Context) -> Result<Option<Blocks>> {
    let (search, root) = (Search::new(tower, cx)?, tower.base()[0]);
    let home = first.blocks().find(|block| block.contains(&root)).ok_or_else(broken)?;
    across(&search, home, cx)?.map_or(Ok(None), |second| search.system(&second, cx))
}

/// A large enough block that meets `home` only in α, and is the least block of some point.
fn across(search: &Search, home: &[u32], cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let (degree, count) = (search.classes.points().len(), search.classes.len());
    let mut starts = search.by_powers(cx);
    let tried = (0..count.min(CROSSING_TRIES)).map(|i| if count <= CROSSING_TRIES { i } else { cx.below(count) });
    starts.extend(tried.map(|class| search.classes.class(class)[0]));
    // Even at a small degree, each start gets its first batch.
    let (cap, effort) = (degree / home.len(), (degree / 4).max(CROSSING_TRIES * (BATCH_OVERHEAD + 2)));
    let found = search.avoiding(home).largest(starts, (cap, cap), effort, cx)?;
    Ok(found.map(|found| found.block).filter(|block| block.len() >= CROSSING_SIZE.min(cap)))
}

/// A block within the given one that is likely to be minimal.
fn least_within(search: &Search, block: &[u32], cx: &mut Context) -> Result<Vec<u32>> {
    let (mut block, effort) = (block.to_vec(), search.classes.points().len() / 4);
    while let Some(found) = search.find(&block, search.proper_size(block.len()), effort, cx)? {
        block = found.block;
    }
    Ok(block)
}

/// A block that meets the other only in α, and is likely to be maximal among such.
fn apart_from(search: &Search, other: &[u32], cx: &mut Context) -> Result<Vec<u32>> {
    let (mut search, degree) = (search.avoiding(other), search.classes.points().len());
    while let Some(found) = search.find(search.classes.points(), degree / other.len(), 2 * degree, cx)? {
        search.current = found;
    }
    Ok(search.current.block)
}
