//! Finding blocks of the first basic orbit in nearly linear time.
//!
//! The least block through the base point α and a point δ is the orbit of α under the stabilizer of α and one
//! element that maps α to δ. It is a union of suborbits, and it holds the least block of each of its points. So
//! its search ends at the first suborbit that is already known to need too large a block. After searches
//! from j random points, the next visits about a j-th of the points, for O(n log n) steps in all. Random suborbits get
//! their turn as well, since short ones lie in small blocks. The idea of reusing earlier failures is that of Schönert and Seress.

mod crossing;

pub(crate) use crossing::{crossing_tries, find_blocks_across, find_crossing_blocks};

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

/// The random points of a block through which a smaller one is sought.
const REFINING_STARTS: usize = 16;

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
    /// Points that a larger block must not gain.
    avoided: &'a [u32],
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
        Ok(Self { tower, classes, current: Found { block, movers: Vec::new() }, avoided: &[] })
    }

    fn avoiding(&self, avoided: &'a [u32]) -> Self {
        Self { avoided, ..self.clone() }
    }

    fn current(&self) -> &[u32] {
        &self.current.block
    }

    /// A mark for each class: `HOME` in the current block, `TOO_LARGE` where it needs too large a block or is avoided, and else the
    /// search in which it was last seen.
    fn marks(&self) -> Vec<u32> {
        let mut marks = vec![0; self.classes.len()];
        self.avoided.iter().for_each(|&point| marks[self.classes.class_of(point)] = TOO_LARGE);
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

    /// The largest of the least blocks through the starts that have at most `cap` points, as far as the effort goes.
    /// One of `enough` points ends the search.
    fn largest(
        &self,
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

/// A system that refines the one with this block through the first base point, with small blocks of at least `least` points.
/// The search is short and may miss.
pub(crate) fn refine_blocks(tower: &Tower, home: &[u32], least: usize, cx: &mut Context) -> Result<Option<Blocks>> {
    let (search, mut block) = (Search::new(tower, cx)?, home.to_vec());
    while let Some(cap) = Some(search.proper_size(block.len())).filter(|&cap| cap >= least) {
        let starts = (0..REFINING_STARTS).map(|_| *cx.pick(&block)).collect();
        match search.largest(starts, (cap, cap), usize::MAX, cx)? {
            Some(found) if found.block.len() >= least => block = found.block,
            _ => break,
        }
    }
    (block.len() < home.len()).then(|| search.sure_system(&block, cx)).transpose()
}

/// The block through α of the system that `find_blocks` gives.
fn ascend(mut search: Search, wanted: usize, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    let (degree, least) = (search.classes.points().len(), search.current().len());
    while search.current().len() < wanted.max(least + 1) {
        let proper = search.proper_size(degree);
        let small = proper.min(4 * degree.isqrt().max(wanted));
        let mut found = search.largest(search.by_powers(cx), (wanted.max(1), small), usize::MAX, cx)?;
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
