//! The test of a level in steps, along nested blocks of its orbit.
//!
//! Each step takes a relator for each smaller block in the next one, and none for a point. `docs/guarantees.md` has the
//! argument under "Along blocks". Which subgroups the search finds affects only the time.

use super::LevelCheck;
use crate::Result;
use crate::chain::Word;
use crate::context::Context;
use crate::perm::threads;

/// The search for blocks may take the work of the relators that are left, divided by this.
pub(super) const SEARCH_SHARE: f64 = 6.0;

/// The relators, classes or points that are handled at a time.
const BATCH: usize = 1 << 10;

/// The orbit of the base point under a subgroup that contains H.
///
/// Invariant, on which the proof rests: H and the movers are transitive on the classes.
struct Block {
    /// With H they generate the subgroup. There are none for the level's own group.
    movers: Vec<Word>,
    /// The orbits of H that make up the block, the short ones first.
    classes: Vec<u32>,
    points: usize,
    /// How many of the classes have been tried for a block between the next smaller one and this.
    tried: usize,
}

/// Blocks of growing size, from the base point alone to its whole orbit.
pub(in crate::chain) struct Blocks {
    nested: Vec<Block>,
    pub relators: usize,
    /// The look-ups that the search was allowed.
    pub effort: f64,
}

impl Blocks {
    /// The copies of each block in the next, all told.
    fn copies(&self) -> usize {
        self.nested.windows(2).map(|pair| pair[1].points / pair[0].points).sum()
    }

    pub fn bytes(&self) -> usize {
        self.nested.iter().map(|block| 4 * block.classes.len()).sum()
    }
}

/// The points of a block, as copies of the next smaller one. The first copy is that block itself.
struct Step {
    /// The points in a copy.
    stride: usize,
    /// An element that leads to each copy.
    paths: Vec<Word>,
    generators: Vec<Word>,
}

impl LevelCheck<'_> {
    /// Whether these blocks prove the level. `false` says nothing.
    pub(in crate::chain) fn is_proved_along(&self, blocks: &Blocks, witness: &[u32], cx: &mut Context) -> Result<bool> {
        // The tables here fit among the working copies.
        let Ok(_lease) = cx.reserve(2 * size_of::<Word>() * blocks.copies()) else { return Ok(false) };
        let Some((steps, points)) = self.steps(&blocks.nested, cx)? else { return Ok(false) };
        let places = threads::positions(self.tower.degree(), &points, u32::MAX);
        for (depth, step) in steps.iter().enumerate() {
            // `word·r(γ)⁻¹`, if the word leads to a point γ of this step's block.
            let relator = |word: Word| {
                let place = places[self.tower.image(&word, points[0]) as usize] as usize;
                let back = |word: Word, step: &Step| word.over(&step.paths[place / step.stride % step.paths.len()]);
                (place < step.stride * step.paths.len()).then(|| steps[..=depth].iter().rev().fold(word, back))
            };
            for generator in &step.generators {
                for paths in step.paths.chunks(BATCH) {
                    let relators = paths.iter().map(|path| relator(path.clone().then(generator)));
                    let Some(relators) = relators.collect::<Option<Vec<Word>>>() else { return Ok(false) };
                    if self.first_flaw(&relators, witness, cx)?.is_some() {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Blocks from the base point up to the whole orbit. The step with the most relators is split until the search has
    /// taken `effort` look-ups, or its share of those that the step would take at `relator` each.
    pub(in crate::chain) fn find_blocks(&self, relator: f64, effort: f64, cx: &mut Context) -> Result<Blocks> {
        let root = self.suborbits.class_of(self.tower.base[self.level]) as u32;
        let whole = self.block(Vec::new(), (0..self.suborbits.len() as u32).collect());
        let mut nested = vec![self.block(Vec::new(), vec![root]), whole];
        let (mut marks, mut spent) = (vec![false; self.suborbits.len()], 0);
        let relators = |pair: &[Block]| {
            let generators = match pair[1].movers.len() {
                0 => self.tower.generators_at(self.level).len(),
                movers => movers + self.generators.len(),
            };
            pair[1].points / pair[0].points * generators
        };
        loop {
            let open = nested.windows(2).enumerate().filter(|(_, pair)| pair[1].tried < pair[1].classes.len());
            let dearest = open.map(|(lower, pair)| (relators(pair), lower)).max();
            let is_worth_it =
                |&(count, _): &(usize, _)| spent as f64 <= effort.min(count as f64 * relator / SEARCH_SHARE);
            let Some((_, lower)) = dearest.filter(is_worth_it) else {
                return Ok(Blocks { relators: nested.windows(2).map(relators).sum(), nested, effort });
            };
            cx.poll()?;
            let class = nested[lower + 1].classes[nested[lower + 1].tried];
            nested[lower + 1].tried += 1;
            let (found, lookups) = self.between(&nested[lower], class, nested[lower + 1].points, &mut marks, cx)?;
            spent += lookups;
            if let Some(block) = found {
                nested[lower + 1].tried = 0;
                nested.insert(lower + 1, block);
            }
        }
    }

    fn block(&self, movers: Vec<Word>, mut classes: Vec<u32>) -> Block {
        classes.sort_unstable_by_key(|&class| self.rank(class));
        Block { movers, points: classes.iter().map(|&class| self.rank(class).0).sum(), classes, tried: 0 }
    }

    /// The length of an orbit of H, and its number.
    fn rank(&self, class: u32) -> (usize, u32) {
        (self.suborbits.class(class as usize).len(), class)
    }

    /// The block that a further mover to the class gives, if it grows to a proper divisor of `upper` points, and the
    /// look-ups that it took. `marks` are all false before and after.
    fn between(
        &self,
        lower: &Block,
        class: u32,
        upper: usize,
        marks: &mut [bool],
        cx: &mut Context,
    ) -> Result<(Option<Block>, usize)> {
        if lower.classes.binary_search_by_key(&self.rank(class), |&own| self.rank(own)).is_ok() {
            return Ok((None, 1));
        }
        let movers = [&lower.movers[..], &[self.path_to(self.suborbits.class(class as usize)[0])]].concat();
        let (mut classes, mut points, mut done, mut lookups) = (lower.classes.clone(), lower.points, 0, 0);
        classes.iter().for_each(|&class| marks[class as usize] = true);
        while done < classes.len() && 2 * points <= upper {
            let next = &classes[done..classes.len().min(done + BATCH)];
            let sources: Vec<u32> =
                next.iter().flat_map(|&class| self.suborbits.class(class as usize)).copied().collect();
            (done, lookups) = (done + next.len(), lookups + sources.len());
            for (part, mover) in sources.chunks(BATCH).flat_map(|part| movers.iter().map(move |mover| (part, mover))) {
                if 2 * points > upper {
                    break;
                }
                lookups += part.len() * (mover.len() + 2);
                for image in self.tower.carried(mover, part, cx)? {
                    let class = self.suborbits.class_of(image);
                    if !std::mem::replace(&mut marks[class], true) {
                        classes.push(class as u32);
                        points += self.suborbits.class(class).len();
                    }
                }
            }
        }
        cx.count_lookups(lookups);
        classes.iter().for_each(|&class| marks[class as usize] = false);
        let is_between = 2 * points <= upper && upper.is_multiple_of(points);
        lookups += 2 * classes.len();
        Ok((is_between.then(|| self.block(movers, classes)), lookups))
    }

    /// The steps, and the points in their order. There are none unless each block falls into copies of the one before.
    fn steps(&self, blocks: &[Block], cx: &mut Context) -> Result<Option<(Vec<Step>, Vec<u32>)>> {
        let orbit = self.tower.tree(self.level).orbit();
        let (mut steps, mut points) = (Vec::new(), vec![orbit[0]]);
        let mut is_free = vec![false; self.tower.degree()];
        for block in &blocks[1..] {
            let own = block.classes.iter().flat_map(|&class| self.suborbits.class(class as usize));
            own.for_each(|&point| is_free[point as usize] = true);
            points.iter().for_each(|&point| is_free[point as usize] = false);
            let (stride, mut paths) = (points.len(), vec![Word::default()]);
            // The points near the root come first, and have short paths.
            for &point in orbit {
                if is_free[point as usize] {
                    let path = self.path_to(point);
                    let copy = self.tower.carried(&path, &points[..stride], cx)?;
                    cx.count_lookups(path.len() * stride);
                    if !copy.iter().all(|&point| std::mem::take(&mut is_free[point as usize])) {
                        return Ok(None);
                    }
                    points.extend(copy);
                    paths.push(path);
                }
            }
            // Otherwise the smaller block reaches out of this one.
            if points.len() != block.points {
                return Ok(None);
            }
            let generators = match block.movers.is_empty() {
                true => self.tower.generator_words(self.level),
                false => [&block.movers[..], &self.generators].concat(),
            };
            steps.push(Step { stride, paths, generators });
        }
        Ok(Some((steps, points)))
    }
}
