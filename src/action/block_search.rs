//! Finding blocks of the first basic orbit in nearly linear time.
//!
//! The least block through the base point α and a point δ is the orbit of α under the stabilizer of α and one
//! element that maps α to δ. It is a union of suborbits, and it holds the least block of each of its points. So
//! its search ends at the first suborbit that is already known to need too large a block. After searches
//! from j random points, the next visits about a j-th of the points, for O(n log n) steps in all. Random suborbits get
//! their turn as well, since short ones lie in small blocks. The idea of reusing earlier failures is that of Schönert and Seress.

use super::Blocks;
use crate::Result;
use crate::arith::{factorize, is_prime};
use crate::chain::{Partition, Tower, Word, broken};
use crate::context::Context;
use crate::perm::threads;

/// The most points that go through a word together.
const BATCH: usize = 256;

/// The effort of starting a batch, in points.
const BATCH_OVERHEAD: usize = 8;

/// With more suborbits than this, small blocks may be too rare to meet by chance. In a small group powers are
/// cheap, and are tried sooner.
const MANY_SUBORBITS: usize = 1024;

/// Among that many suborbits, a block that lacks no more than this factor is not worth a search through them.
const NEARLY: usize = 4;

/// The most random elements whose powers are tried at once.
const POWERED_ELEMENTS: usize = 6;

/// Two systems whose blocks have at least this many points shrink the degree enough to be worth using.
const CROSSING_SIZE: usize = 12;

/// Where the degree is large, so do blocks of this many points that cross large ones.
const SMALL_CROSSING: usize = 4;
const DEGREE_FOR_SMALL: usize = if cfg!(test) { 400 } else { 1 << 14 };

/// Not every system has one that crosses it. A longer base has more to gain, so it gets a further first system for so many levels.
const LEVELS_PER_TRY: usize = 7;

/// Suborbits that are tried for the second system.
const CROSSING_TRIES: usize = 64;

const HOME: u32 = u32::MAX - 1;
const TOO_LARGE: u32 = u32::MAX;

/// Suborbits with fewer points than this on average are merged before each is tried in turn.
const SMALL_SUBORBIT: usize = 64;

/// The way up from α through larger and larger blocks.
#[derive(Clone)]
struct Search<'a> {
    tower: &'a Tower,
    /// The orbits of a group between the stabilizer of α and that of the current block.
    classes: Partition,
    current: Found,
}

/// A block through α, and elements that with the group of the classes are transitive on it.
#[derive(Clone)]
struct Found {
    block: Vec<u32>,
    movers: Vec<Word>,
}

impl<'a> Search<'a> {
    fn new(tower: &'a Tower, cx: &mut Context) -> Result<Self> {
        let classes = tower.suborbits(0, 1, cx)?;
        let block = classes.class(classes.class_of(tower.base()[0])).to_vec();
        Ok(Self { tower, classes, current: Found { block, movers: Vec::new() } })
    }

    fn current(&self) -> &[u32] {
        &self.current.block
    }

    /// A mark for each class: `HOME` in the current block, `TOO_LARGE` where it needs too large a block, and else the
    /// search in which it was last seen.
    fn marks(&self) -> Vec<u32> {
        let mut marks = vec![0; self.classes.len()];
        self.current().iter().for_each(|&point| marks[self.classes.class_of(point)] = HOME);
        marks
    }

    /// The largest size of a block between the current one and one of `size` points.
    fn proper_size(&self, size: usize) -> usize {
        factorize((size / self.current().len()) as u64).first().map_or(0, |&(prime, _)| size / prime as usize)
    }

    /// A larger block than the current one, of at most `cap` points and through one of the candidates. The search
    /// is complete unless it visits more than `effort` points.
    fn find(&self, candidates: &[u32], cap: usize, mut effort: usize, cx: &mut Context) -> Result<Option<Found>> {
        if cap < 2 * self.current().len() || candidates.is_empty() {
            return Ok(None);
        }
        let is_first = |point: u32| self.classes.class(self.classes.class_of(point))[0] == point;
        let all = candidates.len() == self.classes.points().len();
        let mut starts = if all { self.classes.firsts() } else { threads::select(candidates, is_first) };
        let (mut seen, mut round, at_first) = (self.marks(), 0, effort);
        for done in 0..starts.len() {
            let picked = done + cx.below(starts.len() - done);
            starts.swap(done, picked);
            // One long suborbit among many short ones would be visited by each search, until its own turn came.
            let by_length = (at_first - effort > candidates.len()).then(|| *cx.pick(candidates));
            for start in by_length.into_iter().chain([starts[done]]) {
                let class = self.classes.class_of(start);
                if effort == 0 {
                    return Ok(None);
                } else if seen[class] < HOME {
                    cx.poll()?;
                    round += 1;
                    match self.closure(start, cap, &mut seen, round, &mut effort, cx)? {
                        Some(found) => return Ok(Some(found)),
                        None => seen[class] = TOO_LARGE,
                    }
                }
            }
        }
        Ok(None)
    }

    fn closure(
        &self,
        start: u32,
        cap: usize,
        seen: &mut [u32],
        round: u32,
        effort: &mut usize,
        cx: &mut Context,
    ) -> Result<Option<Found>> {
        let path_to = |point| self.tower.tree(0).path_to(point, self.tower);
        let mut queue = vec![self.classes.class_of(start)];
        let mut size = self.current().len() + self.classes.class(queue[0]).len();
        if size > cap {
            return Ok(None);
        }
        seen[queue[0]] = round;
        let mut movers = [&[path_to(start)], &self.current.movers[..]].concat();
        let (mut block, mut queued, mut done, mut steps) = (self.current().to_vec(), 0, 0, 0usize);
        loop {
            let batch = (done + 2).min(BATCH);
            while block.len() < done + batch && queued < queue.len() {
                block.extend_from_slice(self.classes.class(queue[queued]));
                queued += 1;
            }
            let end = block.len().min(done + batch);
            if done == end {
                movers.truncate(self.current.movers.len() + 1);
                return Ok(Some(Found { block, movers }));
            }
            *effort = effort.saturating_sub((BATCH_OVERHEAD + end - done) * movers.len());
            for mover in &movers {
                cx.count_lookups(mover.len() * (end - done));
                for image in self.tower.carried(mover, &block[done..end], cx)? {
                    let class = self.classes.class_of(image);
                    if seen[class] != round && seen[class] != HOME {
                        size += self.classes.class(class).len();
                        if seen[class] == TOO_LARGE || size > cap {
                            return Ok(None);
                        }
                        seen[class] = round;
                        queue.push(class);
                    }
                }
            }
            // Along one long cycle each load waits for the last; a second direction widens the front.
            steps += 1;
            if steps == 64 && end - done < BATCH / 16 {
                movers.push(path_to(block[end - 1]));
            }
            done = end;
        }
    }

    /// Where suborbits are many, the images of α under random elements and under their powers of prime power order.
    fn by_powers(&self, cx: &mut Context) -> Vec<u32> {
        if self.classes.len() <= MANY_SUBORBITS.min(self.tower.log2_size().powi(2) as usize / 8) {
            return Vec::new();
        }
        let (order, root) = (self.tower.size(), self.tower.base()[0]);
        let primes = factorize((self.classes.points().len() / self.current().len()) as u64);
        let mut points = Vec::new();
        // An element may have few of the primes, as a reflection does.
        for _ in 0..POWERED_ELEMENTS {
            let element = self.tower.random(cx);
            let parts =
                primes.iter().filter_map(|&(prime, _)| self.tower.prime_part_within(&element, prime, &order, cx).ok());
            let powers = std::iter::once(element.clone()).chain(parts);
            let images =
                powers.map(|power| self.tower.image(&power, root)).filter(|image| !self.current().contains(image));
            points.extend(images.map(|image| self.classes.class(self.classes.class_of(image))[0]));
            if points.len() >= 2 * (primes.len() + 1) {
                break;
            }
        }
        points
    }

    /// Makes the classes the orbits of the current block's stabilizer, where they are many.
    fn merge_if_many(&mut self, cx: &mut Context) -> Result<()> {
        while SMALL_SUBORBIT * self.classes.len() > self.classes.points().len()
            && let Some(mover) = self.current.movers.pop()
        {
            self.classes = self.classes.merged_by(self.tower, &mover, cx)?;
        }
        Ok(())
    }

    /// Points of many suborbits.
    fn spread_starts(&self, cx: &mut Context) -> Vec<u32> {
        let (mut starts, count) = (self.by_powers(cx), self.classes.len());
        let tried = (0..count.min(CROSSING_TRIES)).map(|i| if count <= CROSSING_TRIES { i } else { cx.below(count) });
        starts.extend(tried.map(|class| self.classes.class(class)[0]));
        starts
    }

    /// The largest of the least blocks through the starts that have at most `cap` points and meet `other` only in the
    /// current block, as far as the effort goes. One of `enough` points ends the search.
    fn largest(
        &self,
        other: &[u32],
        starts: Vec<u32>,
        (enough, cap): (usize, usize),
        mut effort: usize,
        cx: &mut Context,
    ) -> Result<Option<Found>> {
        if starts.is_empty() {
            return Ok(None);
        }
        let (mut seen, mut largest) = (self.marks(), None);
        let size = |found: &Option<Found>| found.as_ref().map_or(0, |found| found.block.len());
        for mark in other.iter().map(|&point| self.classes.class_of(point)) {
            seen[mark] = if seen[mark] == HOME { HOME } else { TOO_LARGE };
        }
        for (start, round) in starts.into_iter().zip(1..) {
            if effort > 0 && seen[self.classes.class_of(start)] < HOME && size(&largest) < enough {
                let found = self.closure(start, cap, &mut seen, round, &mut effort, cx)?;
                largest = if size(&found) > size(&largest) { found } else { largest };
            }
        }
        Ok(largest)
    }

    fn system(&self, block: &[u32], cx: &mut Context) -> Result<Option<Blocks>> {
        Blocks::from_block(self.tower, block, cx)
    }

    /// The system of a set that is a block if the tower is complete.
    fn sure_system(&self, block: &[u32], cx: &mut Context) -> Result<Blocks> {
        self.system(block, cx)?.ok_or_else(broken)
    }
}

/// A nontrivial block system of the first basic orbit. Its blocks have at least `wanted` points, and not many more
/// than that or √n, where the search finds such ones.
///
/// `Ok(None)` proves the action primitive. An incomplete tower may give [`broken`], never a false system.
pub(crate) fn find_blocks(tower: &Tower, wanted: usize, cx: &mut Context) -> Result<Option<Blocks>> {
    if is_plainly_primitive(tower) {
        return Ok(None);
    }
    let search = Search::new(tower, cx)?;
    ascend(search.clone(), wanted, cx)?.map(|home| search.sure_system(&home, cx)).transpose()
}

/// Whether the first basic orbit is seen to have no blocks with no search.
pub(crate) fn is_plainly_primitive(tower: &Tower) -> bool {
    tower.is_doubly_transitive() || is_prime(tower.tree(0).orbit().len() as u64)
}

/// A nontrivial block system that refines the one with this block through the first base point, if there is one.
pub(crate) fn find_smaller_blocks(tower: &Tower, block: &[u32], cx: &mut Context) -> Result<Option<Blocks>> {
    let search = Search::new(tower, cx)?;
    let found = search.find(block, search.proper_size(block.len()), usize::MAX, cx)?;
    found.map(|found| search.sure_system(&found.block, cx)).transpose()
}

/// Like `find_blocks`, and with the system a second one, where a short search finds one whose blocks are large enough
/// and meet those of the first in single points. To that end the first may have fewer points than are wanted.
/// The group then acts faithfully on the blocks of both.
pub(crate) fn find_crossing_blocks(
    tower: &Tower,
    wanted: usize,
    cx: &mut Context,
) -> Result<Option<(Blocks, Option<Blocks>)>> {
    let (search, mut tried) = (Search::new(tower, cx)?, Vec::new());
    for _ in 0..crossing_tries(tower) {
        let Some(mut home) = ascend(search.clone(), wanted, cx)? else { break };
        // The points of one block come in any order.
        let sum = |block: &Vec<u32>| block.iter().copied().map(u64::from).sum::<u64>();
        if tried.iter().all(|other| sum(other) != sum(&home)) {
            if let Some(second) = cross(&search, &mut home, cx)? {
                return Ok(Some((search.sure_system(&home, cx)?, search.system(&second, cx)?)));
            }
            tried.push(home);
        }
    }
    tried.first().map(|home| Ok((search.sure_system(home, cx)?, None))).transpose()
}

/// How many first systems that search tries.
pub(crate) fn crossing_tries(tower: &Tower) -> usize {
    1 + tower.base().len() / LEVELS_PER_TRY
}

/// A second system that crosses the given one, where a short search finds one.
pub(crate) fn find_blocks_across(tower: &Tower, first: &Blocks, cx: &mut Context) -> Result<Option<Blocks>> {
    let (search, root) = (Search::new(tower, cx)?, tower.base()[0]);
    let home = first.blocks().find(|block| block.contains(&root)).ok_or_else(broken)?;
    across(&search, home, cx)?.map_or(Ok(None), |second| search.system(&second, cx))
}

/// A large enough block that meets `home` only in α.
fn across(search: &Search, home: &[u32], cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let degree = search.classes.points().len();
    // Even at a small degree, each start gets its first batch.
    let (cap, effort) = (degree / home.len(), (degree / 4).max(CROSSING_TRIES * (BATCH_OVERHEAD + 2)));
    let found = search.largest(home, search.spread_starts(cx), (cap, cap), effort, cx)?;
    Ok(found.map(|found| found.block).filter(|block| block.len() >= CROSSING_SIZE.min(cap)))
}

/// The same, where a small `home` may give way to a block within it.
fn cross(search: &Search, home: &mut Vec<u32>, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let degree = search.classes.points().len();
    let least = if degree < DEGREE_FOR_SMALL { CROSSING_SIZE } else { SMALL_CROSSING };
    if home.len().min(degree / home.len()) < least {
        return Ok(None);
    }
    if home.len() >= CROSSING_SIZE {
        return across(search, home, cx);
    }
    let avoiding = |other: &[u32], starts, cap, cx: &mut Context| {
        let found = search.largest(other, starts, (cap, cap), degree, cx);
        found.map(|found| found.map_or_else(Vec::new, |found| found.block))
    };
    // The small block may meet a large one in several points, and hold a smaller one that crosses it.
    let starts = search.spread_starts(cx).into_iter().filter(|start| !home.contains(start)).collect();
    let large = avoiding(&[], starts, degree / SMALL_CROSSING, cx)?;
    let small = avoiding(&large, home.clone(), home.len(), cx)?;
    if large.len() < CROSSING_SIZE || small.len() < SMALL_CROSSING {
        return Ok(None);
    }
    if small.len() < home.len() {
        *home = small;
    }
    Ok(Some(large))
}

/// The block through α of the system that `find_blocks` gives.
fn ascend(mut search: Search, wanted: usize, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let (degree, least) = (search.classes.points().len(), search.current().len());
    while search.current().len() < wanted.max(least + 1) {
        let proper = search.proper_size(degree);
        let small = proper.min(4 * degree.isqrt().max(wanted));
        let mut found = search.largest(&[], search.by_powers(cx), (wanted.max(1), small), usize::MAX, cx)?;
        let is_near = search.current().len() > least && NEARLY * search.current().len() >= wanted;
        if found.is_none() && is_near && search.classes.len() > MANY_SUBORBITS {
            break;
        }
        if found.is_none() && small < proper {
            found = search.find(search.classes.points(), small, degree / 4, cx)?;
        }
        if found.is_none() && proper >= 2 * search.current().len() {
            search.merge_if_many(cx)?;
            found = search.find(search.classes.points(), proper, usize::MAX, cx)?;
        }
        let Some(found) = found else { break };
        search.current = found;
    }
    Ok(Some(search.current.block).filter(|block| block.len() > least))
}
