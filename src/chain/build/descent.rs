//! A long chain from uniform elements, a pool of which goes down the levels together.
//!
//! Sifting an element from the top for each new label costs the square of the base length. Here one pool gives the
//! labels of a level and is then sifted through that level alone, so a level costs O(log n) passes.

use crate::chain::{Chain, Draft, Tower, Word};
use crate::context::Context;
use crate::{Factored, Perm, Result};

/// The labels with which an orbit starts where the pool sends its base point to more places than this.
const FIRST_LABELS: usize = 3;

/// A tower for a group of which only uniform elements are known.
pub(crate) struct Descent {
    draft: Draft,
}

impl Descent {
    /// The elements that go down together.
    pub const POOL: usize = 8;

    /// The base starts with the given distinct points.
    pub fn new(degree: usize, prefix: &[u32]) -> Self {
        let mut draft = Draft::within(degree, &[]);
        prefix.iter().for_each(|&point| draft.add_base_point(point));
        Self { draft }
    }

    /// Keeps the first levels of a chain, and goes on with elements of the stabilizer that they leave.
    pub fn below(chain: &Chain, level: usize) -> Self {
        let mut draft = Draft::within(chain.degree(), &[]);
        draft.tower = Tower::clone(chain);
        draft.tower.base.truncate(level);
        draft.tower.levels.truncate(level);
        draft.shortcuts = vec![0; level];
        draft.label_levels = vec![0; chain.recipes().len()];
        Self { draft }
    }

    pub fn tower(&self) -> &Tower {
        &self.draft
    }

    /// Sends a pool of tables through the levels that there are, and enlarges their orbits on the way. Where none
    /// grows, uniform elements of the group become uniform elements of the stabilizer.
    pub fn sift(&mut self, pool: &mut [Vec<u32>], cx: &mut Context) -> Result<()> {
        (0..self.draft.base().len()).try_for_each(|level| self.pass(level, pool, cx))
    }

    /// Appends a base point, and sends a pool that has passed all earlier levels through the new one.
    pub fn extend(&mut self, point: u32, pool: &mut [Vec<u32>], cx: &mut Context) -> Result<()> {
        self.draft.add_base_point(point);
        self.pass(self.draft.base().len() - 1, pool, cx)
    }

    /// Appends base points until such a pool moves none.
    pub fn exhaust(&mut self, pool: &mut [Vec<u32>], cx: &mut Context) -> Result<()> {
        let moved = |table: &Vec<u32>| (0..).zip(table).find(|&(point, &image)| point != image).map(|pair| pair.0);
        while let Some(point) = pool.iter().find_map(moved) {
            self.extend(point, pool, cx)?;
        }
        Ok(())
    }

    fn keeps_orbit(&self, level: usize, table: &[u32]) -> bool {
        let tree = self.draft.tree(level);
        tree.orbit().iter().all(|&point| tree.contains(table[point as usize]))
    }

    fn pass(&mut self, level: usize, pool: &mut [Vec<u32>], cx: &mut Context) -> Result<()> {
        let point = self.draft.base()[level] as usize;
        // The whole orbit is looked at. One that lacks a single point would seldom show it at the base point.
        while let Some(leaving) = pool.iter().position(|table| !self.keeps_orbit(level, table)) {
            let mut places: Vec<u32> = pool.iter().map(|table| table[point]).collect();
            places.sort_unstable();
            places.dedup();
            let many = places.len() > FIRST_LABELS && self.draft.tree(level).depth() == 0;
            // A label that is in the pool would leave it as the identity, so a product serves where one does.
            let mut product =
                || Perm::new(crate::perm::kernel::mapped(&pool[cx.below(pool.len())], &pool[cx.below(pool.len())]));
            let mut labels: Vec<Perm> = (0..if many { FIRST_LABELS } else { 1 }).map(|_| product()).collect();
            labels.retain(|label| !self.keeps_orbit(level, label.images()));
            if labels.is_empty() {
                labels.push(Perm::new(pool[leaving].clone()));
            }
            let first = self.draft.generators_at(0).len();
            self.draft.add_generators(&labels, cx)?;
            let words = self.draft.generators_at(0)[first..].iter().map(|&letter| Word::of(letter)).collect();
            self.draft.add_labels(level, words, cx)?;
        }
        cx.poll()?;
        for table in pool {
            let back = self.draft.tree(level).then_path_from(Word::default(), table[point], &self.draft);
            cx.count_lookups(back.len() * table.len());
            self.draft.apply(&back, table);
        }
        Ok(())
    }

    /// The chain of a group of known order, from which `draw` takes uniform elements as tables.
    pub fn finish(
        mut self,
        order: &Factored,
        mut draw: impl FnMut(&mut Context) -> Result<Vec<u32>>,
        cx: &mut Context,
    ) -> Result<Chain> {
        /// An incomplete tower grows at each element with chance at least 1/2.
        const MOST_IDLE_POOLS: usize = 30;
        let mut idle = 0;
        while self.draft.size() != *order && idle < MOST_IDLE_POOLS {
            let before = self.draft.size();
            let mut pool = (0..Self::POOL).map(|_| draw(cx)).collect::<Result<Vec<_>>>()?;
            self.sift(&mut pool, cx)?;
            self.exhaust(&mut pool, cx)?;
            idle += usize::from(self.draft.size() == before);
        }
        if self.draft.size() == *order { Ok(Chain::proved(self.draft.tower)) } else { Err(crate::chain::broken()) }
    }
}
