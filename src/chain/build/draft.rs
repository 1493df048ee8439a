//! Random Schreier–Sims: growing a tower until no more gaps show.
//!
//! `gaps` finds what is missing and `labels` adds it. Neither proves a tower complete.

use std::ops::Deref;

use crate::chain::build::gaps::Gap;
use crate::chain::store::tower::Level;
use crate::chain::{Chain, Tower, Tree, Word, broken};
use crate::context::Context;
use crate::perm::{Fold, Renumbering, kernel};
use crate::{Factored, Perm, Result};

/// From this degree on a pass costs enough that it pays to look for short words.
pub(in crate::chain) const LARGE_DEGREE: usize = 200;

/// Settling this many times without growth means that a promised order was false: a wrong tower settles with
/// chance at most 1/2 each time.
const MOST_STALLS: usize = 200;

/// Generators are thinned out where there are at least this many, and this many for each point.
const MANY_GENERATORS: (usize, usize) = (1024, 16);

/// Past this many levels a sift costs more than keeping a generator does, and the group may be a giant.
const THINNING_LEVELS: usize = 32;

/// A tower under construction. Its size is a lower bound for the order of its group.
#[derive(Clone)]
pub(crate) struct Draft {
    pub(in crate::chain) tower: Tower,
    /// Points outside the base on which residues are compared with the identity.
    pub(in crate::chain) probes: Vec<u32>,
    /// Whether base and probes together are known to be a base, so that no further probes are needed.
    pub(in crate::chain) probes_suffice: bool,
    /// For each label, a level whose generators generate it.
    pub(in crate::chain) label_levels: Vec<usize>,
    /// For each level, how many labels were added only to shorten the tree.
    pub(in crate::chain) shortcuts: Vec<usize>,
    /// Whether the search for gaps has ended and nothing has changed since. The orbits are then closed.
    pub(in crate::chain) settled: bool,
}

impl Deref for Draft {
    type Target = Tower;

    fn deref(&self) -> &Tower {
        &self.tower
    }
}

impl Draft {
    /// So many points can all be probes.
    pub const SHORT_ORBIT: usize = 96;

    /// The trivial group, to be enlarged within a group for which `known_base` is a base.
    pub fn within(degree: usize, known_base: &[u32]) -> Self {
        Self {
            tower: Tower::new(degree),
            probes: known_base.to_vec(),
            probes_suffice: true,
            label_levels: Vec::new(),
            shortcuts: Vec::new(),
            settled: false,
        }
    }

    /// The stabilizer of a chain's first `level` base points, to be enlarged within that chain's group. It shares the
    /// deeper levels, which cannot grow.
    pub fn over(chain: &Chain, level: usize) -> Self {
        let mut tower = Tower { generators: chain.generators_at(level).to_vec(), ..Tower::clone(chain) };
        for (own, &point) in tower.levels[..level].iter_mut().zip(chain.base()) {
            *own = Level::new(Tree::trivial(point), tower.generators.clone());
        }
        let mut label_levels = vec![0; chain.recipes().len()];
        for deeper in level..chain.base().len() {
            let letters = chain.generators_at(deeper).iter().chain(chain.tree(deeper).letters());
            letters.for_each(|&letter| label_levels[letter as usize / 2] = deeper);
        }
        Self { tower, label_levels, shortcuts: vec![0; chain.base().len()], ..Self::within(0, &[]) }
    }

    /// The trivial group, to be enlarged by arbitrary permutations.
    pub fn new(degree: usize, cx: &mut Context) -> Self {
        let mut draft = Self { probes_suffice: false, ..Self::within(degree, &[]) };
        draft.widen_probes(cx);
        draft
    }

    /// A draft for the group of the given permutations.
    pub fn of(degree: usize, generators: &[Perm], cx: &mut Context) -> Result<Self> {
        // Even a group without labels needs its working copies.
        cx.check_room(0)?;
        let mut draft = Self::new(degree, cx);
        let many = generators.len() >= MANY_GENERATORS.0.max(MANY_GENERATORS.1 * degree);
        let seen = if many { draft.add_needed(generators, cx)? } else { 0 };
        draft.add_numbered(&generators[seen..], seen, cx)?;
        Ok(draft)
    }

    /// Adds those generators that are no products of earlier ones, while the base is short. Returns how many it has seen.
    fn add_needed(&mut self, generators: &[Perm], cx: &mut Context) -> Result<usize> {
        for (index, generator) in generators.iter().enumerate() {
            cx.poll()?;
            if self.factor(generator, cx)?.is_none() {
                self.probe_difference(generator, cx)?;
                self.add_numbered(std::slice::from_ref(generator), index, cx)?;
                if self.grow_until(|tower| tower.base().len() > THINNING_LEVELS, cx)? {
                    return Ok(index + 1);
                }
            }
        }
        Ok(generators.len())
    }

    /// Puts the draft on the new numbers. A failure leaves it without levels.
    pub fn renumber(&mut self, renumbering: &Renumbering, cx: &mut Context) -> Result<()> {
        let degree = self.degree();
        self.tower = std::mem::replace(&mut self.tower, Tower::new(degree)).renumbered(renumbering, cx)?;
        kernel::map(&mut self.probes, renumbering.numbers());
        Ok(())
    }

    /// Folds the labels where the group of a level acts regularly within so many blocks of consecutive points.
    pub fn fold(&mut self, level: usize, blocks: usize, size: usize, cx: &Context) -> Result<()> {
        let fold = Fold::find(&self.generator_tables(level), blocks, size);
        fold.map_or(Ok(()), |fold| self.tower.alphabet.fold_labels(fold, cx))
    }

    /// Resumes the search for gaps, with twice as many probes: groups whose elements move few points need many.
    pub fn widen_probes(&mut self, cx: &mut Context) {
        self.settled = false;
        if self.probes_suffice {
            return;
        }
        let wanted = (2 * self.probes.len()).max(16);
        if 2 * wanted >= self.degree() {
            self.probes = (0..self.degree() as u32).filter(|point| !self.base.contains(point)).collect();
            self.probes_suffice = true;
        } else {
            let degree = self.degree();
            self.probes.resize_with(wanted, || cx.below(degree) as u32);
        }
    }

    /// Resumes the search for gaps, with these probes as well.
    pub fn add_probes(&mut self, points: impl IntoIterator<Item = u32>) {
        self.settled = false;
        for point in points {
            if !self.probes.contains(&point) && !self.base.contains(&point) {
                self.probes.push(point);
            }
        }
    }

    /// Appends a base point whose orbit is trivial so far.
    pub fn add_base_point(&mut self, point: u32) {
        self.probes.retain(|&probe| probe != point);
        self.tower.base.push(point);
        self.tower.levels.push(Level::new(Tree::trivial(point), Vec::new()));
        self.shortcuts.push(0);
    }

    /// Gives a draft with no levels its first one, at a point that a generator moves.
    pub fn start_at(&mut self, point: u32, cx: &mut Context) -> Result<()> {
        let moving = self.generator_words(0).into_iter().find(|word| self.image(word, point) != point);
        self.repair(Gap { word: moving.ok_or_else(broken)?, level: 0, point }, cx)
    }

    pub fn add_generators(&mut self, generators: &[Perm], cx: &mut Context) -> Result<()> {
        self.add_numbered(generators, self.tower.generators.len(), cx)
    }

    /// Adds generators, of which the first has the index `first` in the recipes.
    fn add_numbered(&mut self, generators: &[Perm], first: usize, cx: &mut Context) -> Result<()> {
        cx.poll()?;
        let letters = self.tower.alphabet.add_generators(generators, first, cx)?;
        self.tower.generators.extend(letters);
        self.label_levels.resize(self.tower.recipes().len(), 0);
        self.settled = false;
        for generator in generators {
            cx.poll()?;
            let moved = |point: &u32| generator.image(*point) != *point;
            if !self.probes_suffice && !self.base.iter().chain(&self.probes).any(moved) {
                self.probes.extend((0..self.degree() as u32).find(moved));
            }
        }
        Ok(())
    }

    pub fn add_generator(&mut self, generator: &Perm, cx: &mut Context) -> Result<()> {
        self.add_generators(std::slice::from_ref(generator), cx)
    }

    /// Adds a generator that is known to be no product of transversal elements.
    pub fn add_missing(&mut self, generator: &Perm, cx: &mut Context) -> Result<()> {
        self.probe_difference(generator, cx)?;
        self.add_generator(generator, cx)
    }

    /// Makes sure that the base or a probe tells this permutation from every product of transversal elements.
    fn probe_difference(&mut self, generator: &Perm, cx: &mut Context) -> Result<()> {
        if let Some(word) = self.match_on_base(generator) {
            let other = self.product(&word, cx)?;
            self.widen_probes(cx);
            self.probes.extend((0..self.degree() as u32).find(|&point| other.image(point) != generator.image(point)));
        }
        Ok(())
    }

    /// Sifts an element of the group that other checks have shown to be missing, and adds what is left of it.
    pub(in crate::chain) fn absorb(&mut self, word: Word, moved: Option<u32>, cx: &mut Context) -> Result<()> {
        if let Some(point) = moved {
            // Random probes seldom meet a short orbit, however many they are.
            let orbit = self
                .short_orbit(point, &self.generator_words(0), Self::SHORT_ORBIT, cx)?
                .filter(|orbit| orbit.iter().any(|point| !self.probes.contains(point)));
            if orbit.is_none() {
                self.widen_probes(cx);
            }
            self.add_probes(orbit.unwrap_or_else(|| vec![point]));
        }
        match self.gap(word, cx)? {
            Some(gap) => self.repair(gap, cx),
            None => Err(broken()),
        }
    }

    /// Adds labels until `done` holds or the tower has settled, and says whether `done` holds.
    pub fn grow_until(&mut self, done: impl Fn(&Tower) -> bool, cx: &mut Context) -> Result<bool> {
        self.grow_within(usize::MAX, &done, cx).map(|_| done(self))
    }

    /// Adds labels to the first `levels` levels, until `done` holds or the tower has settled. Gives the gap that asks for
    /// a further level, which can be repaired as long as the draft does not change.
    pub fn grow_within(
        &mut self,
        levels: usize,
        done: impl Fn(&Tower) -> bool,
        cx: &mut Context,
    ) -> Result<Option<Gap>> {
        let mut repaired = None;
        while !done(self) {
            match self.next_gap(repaired, cx)? {
                Some(gap) if gap.level < levels => {
                    repaired = Some(gap.level);
                    self.repair(gap, cx)?;
                }
                deeper => return Ok(deeper),
            }
        }
        Ok(None)
    }

    /// Adds labels until the tower has settled.
    pub fn settle(&mut self, cx: &mut Context) -> Result<()> {
        self.grow_until(|_| false, cx).map(drop)
    }

    /// Grows until the size meets `bound`, a proved upper bound for the order, and says whether it did.
    pub fn grow_toward(&mut self, bound: &Factored, cx: &mut Context) -> Result<bool> {
        let log2 = bound.log2() - 1e-6;
        self.grow_until(|tower| tower.log2_size() > log2 && bound.divides(&tower.size()), cx)
    }

    /// Completes the chain of a group whose order is known.
    pub fn reach(&mut self, order: &Factored, cx: &mut Context) -> Result<()> {
        for _ in 0..MOST_STALLS {
            if self.grow_toward(order, cx)? {
                return if self.size() == *order { Ok(()) } else { Err(broken()) };
            }
            self.widen_probes(cx);
        }
        Err(broken())
    }

    /// Like `finish`, but gives `None` as soon as `stop` holds.
    pub fn finish_unless(
        &mut self,
        stop: impl Fn(&Tower) -> bool,
        order: &Factored,
        cx: &mut Context,
    ) -> Result<Option<Chain>> {
        let log2 = order.log2() - 1e-6;
        for _ in 0..MOST_STALLS {
            if self.grow_until(|tower| stop(tower) || tower.log2_size() > log2, cx)? {
                break;
            }
            self.widen_probes(cx);
        }
        match self.size() == *order {
            true => Ok(Some(Chain::proved(self.tower.clone()))),
            false if stop(self) => Ok(None),
            false => Err(broken()),
        }
    }

    /// The chain of a group whose order is known.
    pub fn finish(mut self, order: &Factored, cx: &mut Context) -> Result<Chain> {
        self.reach(order, cx)?;
        Ok(Chain::proved(self.tower))
    }

    /// Like `finish`, without the base points whose orbits have stayed trivial.
    pub fn finish_short(mut self, order: &Factored, cx: &mut Context) -> Result<Chain> {
        self.reach(order, cx)?;
        self.tower.levels.retain(|level| level.tree.depth() > 0);
        self.tower.base = self.trees().map(Tree::root).collect();
        Ok(Chain::proved(self.tower))
    }
}
