//! What the test of a level costs, and the choice of its blocks or of the orbits to anchor.

use super::blocks::{Blocks, SEARCH_SHARE};
use super::{LevelCheck, REGULAR_ORBIT, regular};
use crate::chain::prove::sample;
use crate::chain::sift::flaws::Flaw;
use crate::chain::{Draft, Tower, Tree};
use crate::context::{Context, Lease};
use crate::{Error, Result};

/// The passes that a change of base takes for each letter of a normal form: at the least, and for each level.
const REBASE_PASSES: (f64, f64) = (12.0, 4.0);

/// About so many random elements generate H. With twice as many generators, it is worth a chain that finds fewer.
const FEW_GENERATORS: usize = 4;

/// While some elements generate a proper subgroup, a uniform one enlarges it with chance at least 1/2.
const MOST_DRAWS: usize = 200;

/// An orbit of H must have more points than this to be anchored.
const LEAST_ANCHORED: usize = 16;

/// The passes that finding the suborbits and the movers of a level takes.
const SETUP_PASSES: f64 = 8.0;

/// A level of more passes and more look-ups than this is worth a search for blocks.
const WORTH_BLOCKS: (f64, f64) = (40.0, 2e5);

/// The passes that this search may take at most, and those that laying out its blocks takes.
const BLOCK_PASSES: (f64, f64) = (64.0, 8.0);

/// A relator along blocks counts as so many plain ones: it is longer, and is sifted by itself.
const BLOCK_RELATOR: f64 = 2.0;

/// The look-ups of a relator of a level on a witness of so many points.
fn relator_lookups(tower: &Tower, level: usize, witness: usize) -> f64 {
    let letters = 1.0 + tower.tree(level).mean_depth() + tower.trees().skip(level).map(Tree::mean_depth).sum::<f64>();
    letters * (witness + tower.base.len() - level) as f64
}

/// What testing the levels one by one takes at the least without deduction, from the lengths of the orbits alone. A mover has
/// a relator for each orbit of a stabilizer of two points.
pub(in crate::chain::prove) fn least_lookups(tower: &Tower, witness: usize, cx: &Context) -> f64 {
    let length = |level: usize| tower.tree(level).orbit().len() as f64;
    // The levels after the last one in the first orbit are likely to fix that orbit.
    let on_first = tower.base.iter().rposition(|&point| tower.tree(0).contains(point)).map_or(0, |last| last + 1);
    let of_level = |level: usize| {
        let end = if level < on_first { on_first } else { tower.base.len() };
        let relators = length(level) / (level + 2..end).map(length).product::<f64>();
        let is_regular = level + 1 == tower.base.len() && length(level) >= REGULAR_ORBIT.get(cx) as f64;
        let each =
            if is_regular { regular::lookups(1) * witness as f64 } else { relator_lookups(tower, level, witness) };
        SETUP_PASSES * tower.degree() as f64 + relators * each
    };
    (0..tower.base.len()).map(of_level).sum()
}

/// The checks of a tower's levels, which are kept between their pricing and their run where memory is ample.
pub(in crate::chain) struct Checks<'a> {
    pub tower: &'a Tower,
    kept: Vec<Option<(LevelCheck<'a>, Lease)>>,
}

impl<'a> Checks<'a> {
    pub fn new(tower: &'a Tower) -> Self {
        Self { tower, kept: tower.base.iter().map(|_| None).collect() }
    }

    pub fn take(&mut self, level: usize, cx: &mut Context) -> Result<LevelCheck<'a>> {
        self.kept[level].take().map_or_else(|| LevelCheck::new(self.tower, level, cx), |kept| Ok(kept.0))
    }

    /// What a level takes, roughly. Finding it out takes far less than `most`.
    pub fn lookups(&mut self, level: usize, witness: usize, most: f64, cx: &mut Context) -> Result<f64> {
        let mut check = self.take(level, cx)?;
        let (lookups, _) = check.price(witness, most, cx)?;
        self.kept[level] = cx.reserve_if_ample(check.bytes()).map(|lease| (check, lease));
        Ok(lookups)
    }

    /// What the levels from `first` on take, roughly, if that is at most `most`. Finding it out takes less.
    pub fn total_within(&mut self, first: usize, witness: usize, most: f64, cx: &mut Context) -> Result<Option<f64>> {
        let mut total = 0.0;
        for level in first..self.kept.len() {
            total += self.lookups(level, witness, most - total, cx)?;
            if total > most {
                return Ok(None);
            }
        }
        Ok(Some(total))
    }
}

impl LevelCheck<'_> {
    /// An element of the stabilizer outside H, if there is one. A letter takes `width` look-ups on the witness.
    pub fn decide(mut self, witness: &[u32], width: usize, cx: &mut Context) -> Result<Option<Flaw>> {
        let (_, is_along_blocks) = self.price(width, f64::INFINITY, cx)?;
        if let Some(blocks) = self.blocks.take().filter(|_| is_along_blocks) {
            if self.is_proved_along(&blocks, witness, cx)? {
                return Ok(None);
            }
            // The level is then likely to have a flaw, which the plain test may meet only among its last relators.
            let tail = self.tower.tail(self.level);
            if sample::search_lookups(&tail, width) < self.lookups(width, cx)? {
                match sample::search(&tail, witness, cx) {
                    Ok(None) | Err(Error::MemoryLimit { .. }) => {}
                    found => return found,
                }
            }
        }
        self.anchor_large_orbits(width, cx)?;
        self.run(witness, cx)
    }

    /// The look-ups of the cheaper test, and whether that is the one along blocks.
    fn price(&mut self, witness: usize, most: f64, cx: &mut Context) -> Result<(f64, bool)> {
        let (plain, degree) = (self.lookups(witness, cx)?, self.tower.degree() as f64);
        let relator = BLOCK_RELATOR * relator_lookups(self.tower, self.level, witness);
        let effort = (plain.min(most) / SEARCH_SHARE).min(WORTH_BLOCKS.1.max(BLOCK_PASSES.0 * degree));
        let is_new = self.blocks.as_ref().is_none_or(|blocks| 2.0 * blocks.effort < effort);
        if is_new && plain > WORTH_BLOCKS.1.max(WORTH_BLOCKS.0 * degree) {
            self.blocks = Some(self.find_blocks(relator, effort, cx)?);
        }
        let along = |blocks: &Blocks| (SETUP_PASSES + BLOCK_PASSES.1) * degree + blocks.relators as f64 * relator;
        Ok(self.blocks.as_ref().map(along).filter(|&along| along < plain).map_or((plain, false), |along| (along, true)))
    }

    /// The memory of the suborbits, the movers and the blocks, roughly.
    fn bytes(&self) -> usize {
        let movers = self.movers.get().into_iter().flatten().map(|mover| mover.1.len()).sum::<usize>();
        let blocks = self.blocks.as_ref().map_or(0, Blocks::bytes);
        4 * (self.tower.degree() + self.suborbits.points().len() + self.suborbits.len() + movers) + blocks
    }

    /// The look-ups of a change of base in H, for each letter of a normal form.
    fn rebase_lookups(&self) -> f64 {
        REBASE_PASSES.0.max(REBASE_PASSES.1 * self.stabilizer.base.len() as f64) * self.tower.degree() as f64
    }

    /// Anchors the orbits of H on which a change of base costs less than testing every point. Where many points are
    /// loose, the longest such orbit is anchored anyway, for the few generators that come with it.
    pub fn anchor_large_orbits(&mut self, witness: usize, cx: &mut Context) -> Result<()> {
        let length = |class: usize| self.suborbits.class(class).len();
        let mut classes: Vec<usize> = self.loose_classes().filter(|&class| length(class) > LEAST_ANCHORED).collect();
        classes.sort_by_cached_key(|&class| std::cmp::Reverse(length(class)));
        let mut spared = self.generators.len().saturating_sub(2 * FEW_GENERATORS) * self.loose_points().count();
        for class in classes {
            let orbit = self.suborbits.class(class);
            let (first, relators) = (orbit[0], (orbit.len() * self.generators.len()).max(std::mem::take(&mut spared)));
            if (relators * (witness + self.tower.base.len())) as f64 <= self.rebase_lookups() {
                break;
            }
            let chain = self.rebased(first, cx)?;
            self.anchor(chain, true);
        }
        Ok(())
    }

    /// A chain of H whose base starts with the point. Random elements replace many generators, once their chain has the
    /// order of H.
    fn rebased(&mut self, point: u32, cx: &mut Context) -> Result<Tower> {
        let (group, order) = (&self.stabilizer, self.stabilizer.size());
        let mut draft = Draft::within(group.degree(), &group.base);
        draft.add_base_point(point);
        let mut words = Vec::new();
        let mut next = match self.generators.len() > 2 * FEW_GENERATORS {
            true => (1..FEW_GENERATORS).map(|_| group.random(cx)).collect(),
            false => self.generators.clone(),
        };
        for _ in 0..MOST_DRAWS + order.log2() as usize {
            draft.add_generators(&cx.each(&next, |word| group.product(word, cx))?, cx)?;
            words.append(&mut next);
            if draft.grow_toward(&order, cx)? {
                if words.len() < self.generators.len() {
                    self.generators = words;
                }
                return draft.finish(&order, cx).map(|chain| Tower::clone(&chain));
            }
            next.push(group.random(cx));
        }
        Err(crate::chain::broken())
    }

    /// What this level takes once its large orbits are anchored, roughly.
    fn lookups(&self, witness: usize, cx: &mut Context) -> Result<f64> {
        let (relator, degree) = (relator_lookups(self.tower, self.level, witness), self.tower.degree() as f64);
        if let Some(letters) = self.regular_letters(cx) {
            let columns =
                regular::lookups(letters.len()) * (self.tower.tree(self.level).orbit().len() * witness) as f64;
            return Ok(SETUP_PASSES * degree + columns + self.tower.generators_at(self.level).len() as f64 * relator);
        }
        let rebase = self.rebase_lookups() * self.stabilizer.mean_length();
        let of_class = |class: usize| match self.suborbits.class(class).len() {
            length @ ..=LEAST_ANCHORED => (length * self.stabilizer.generators.len()) as f64 * relator,
            length => ((length * self.stabilizer.generators.len()) as f64 * relator).min(rebase),
        };
        let loose: f64 = self.loose_classes().map(of_class).sum();
        let generators = [0, 2].map(|below| self.tower.generators_at(self.level + below).len());
        let relators = self.mover_relators(witness, cx)? + generators.iter().sum::<usize>();
        Ok(SETUP_PASSES * degree + (loose + relators as f64 * relator).min(self.schreier_relators() as f64 * relator))
    }

    /// What the movers take on a witness of so many points, counted in relators.
    fn mover_relators(&self, witness: usize, cx: &mut Context) -> Result<usize> {
        Ok(match self.deduction(witness, cx)? {
            Some((_, relators)) => relators,
            None => self.movers(cx)?.iter().map(|mover| mover.1.len()).sum(),
        })
    }

    /// Whether the test takes at most `most` relators on a witness of so many points.
    pub fn needs_at_most(&self, most: usize, witness: usize, cx: &mut Context) -> Result<bool> {
        let loose = self.loose_points().take(most + 1).count() * self.stabilizer.generators.len().max(1);
        Ok(loose <= most && loose + self.mover_relators(witness, cx)? <= most)
    }
}
