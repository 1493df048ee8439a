//! Finding elements that a draft lacks.
//!
//! Test words are followed on the base and on a few probe points, which costs no pass.

use rand::seq::IndexedRandom;

use crate::Result;
use crate::chain::build::draft::LARGE_DEGREE;
use crate::chain::{Draft, Images, Word};
use crate::context::Context;
use crate::perm::{Renumbering, threads};

/// Test words in a row that must sift before the tower counts as settled.
const PATIENCE: usize = 10;

/// The first levels are completed one by one, so that a giant shows before its chain grows long.
const CAREFUL_LEVELS: usize = 8;

/// Test words that must get through all of those levels before the tower gains another.
const PATIENCE_TO_DESCEND: usize = 3;

/// Test words that must show nothing more in the last orbit before the base leaves it.
const PATIENCE_TO_LEAVE: usize = 2;

/// How many levels above a gap the search for a shorter one starts, in turn.
const BACK: [usize; 10] = [0, 0, 0, 1, 1, 2, 3, 5, 8, usize::MAX];

/// The most candidates for a shorter gap.
const MOST_SHORTENINGS: usize = 300;

/// A word of this many letters is about as short as a new label gets.
const SHORT_WORD: usize = 9;

/// A look-up of a sift costs as much as this many of a pass.
const SIFT_STEP: usize = 16;

/// An orbit is short where it holds less than one point in this many.
const SHORT_SHARE: usize = 4;

/// The short orbits that get probes of their own, and the probes that they share.
const SHORT_ORBITS: (usize, usize) = (16, 256);

/// An element that shows a tower to be incomplete.
pub(crate) struct Gap {
    /// It fixes the base points above `level`.
    pub(in crate::chain) word: Word,
    /// The level whose orbit it leaves, or the number of levels where it fixes the whole base.
    pub(in crate::chain) level: usize,
    /// The base point of that level, or a point that it moves.
    pub(in crate::chain) point: u32,
}

impl Gap {
    /// The same gap of the renumbered draft.
    pub fn renumbered(self, renumbering: &Renumbering) -> Self {
        Self { point: renumbering.number(self.point), ..self }
    }
}

impl Draft {
    pub(in crate::chain) fn gap(&self, mut word: Word, cx: &mut Context) -> Result<Option<Gap>> {
        cx.poll()?;
        cx.count_sifts(1);
        let mut images: Images = self.base.iter().chain(&self.probes).copied().collect();
        self.apply_alone(&word, &mut images);
        Ok(match self.sift(0, &mut word, &mut images) {
            Err(level) => Some(Gap { word, level, point: self.base[level] }),
            Ok(()) => {
                let level = self.base.len();
                let moved = self.probes.iter().zip(&images[level..]).filter(|(probe, image)| probe != image);
                let depth = |point: u32| std::cmp::Reverse(self.depth_of(point));
                moved.map(|(&point, _)| point).min_by_key(|&point| depth(point)).map(|point| Gap { word, level, point })
            }
        })
    }

    /// The last level whose orbit holds the point. A new base point should have a deep one: the base then uses up one orbit
    /// before the next, and the kernel on that orbit is a stabilizer.
    fn depth_of(&self, point: u32) -> Option<usize> {
        self.trees().rposition(|tree| tree.contains(point))
    }

    /// A gap with a short word, or `None` once the tower has settled.
    pub(in crate::chain) fn next_gap(&mut self, repaired: Option<usize>, cx: &mut Context) -> Result<Option<Gap>> {
        let Some(gap) = self.any_gap(repaired, cx)? else { return Ok(None) };
        let depth = self.depth_of(gap.point);
        // A short word may act on one factor of a product alone, where random ones show what is left of the last orbit.
        if self.degree() >= LARGE_DEGREE && gap.level == self.base.len() && depth < gap.level.checked_sub(1) {
            for _ in 0..PATIENCE_TO_LEAVE {
                let other = self.gap(self.step_from_random(cx).then(&self.random(cx)), cx)?;
                if let Some(other) = other.filter(|other| other.level < gap.level || self.depth_of(other.point) > depth)
                {
                    return self.shorten(other, cx).map(Some);
                }
            }
        }
        Ok(Some(gap))
    }

    fn any_gap(&mut self, repaired: Option<usize>, cx: &mut Context) -> Result<Option<Gap>> {
        let large = self.degree() >= LARGE_DEGREE;
        let careful = large && (1..CAREFUL_LEVELS).contains(&self.base.len());
        // What was missing at one level is likely to be missing at the next.
        if let Some(level) = repaired.filter(|_| !careful) {
            for (at, shortest) in [(level, large), (level + 1, large), (level + 1, false)] {
                if let Some(gap) = self.gap(self.short_element(at, shortest, cx), cx)? {
                    return Ok(Some(gap));
                }
            }
        }
        if self.settled {
            return Ok(None);
        }
        let mut below = None;
        for trial in 0..PATIENCE {
            let word = self.step_from_random(cx);
            // A short step often stays on the tree, so the second factor is left out only where a miss is cheap.
            let gap = match self.gap(if trial % 2 == 0 && !large { word } else { word.then(&self.random(cx)) }, cx)? {
                Some(gap) if gap.level < self.base.len() => Some(gap),
                gap => {
                    below = below.or(gap);
                    below.take_if(|_| !careful || trial >= PATIENCE_TO_DESCEND)
                }
            };
            if let Some(gap) = gap {
                return Ok(Some(if large { self.shorten(gap, cx)? } else { gap }));
            }
        }
        let gap = self.last_look(cx)?;
        self.settled = gap.is_none();
        Ok(gap)
    }

    /// Looks for a gap on the short orbits, which random probes seldom meet. Their probes stay where they show one.
    pub(in crate::chain) fn probe_short_orbits(&mut self, cx: &mut Context) -> Result<()> {
        if self.probes_suffice || self.trees().next().is_none_or(|tree| tree.orbit().len() == self.degree()) {
            return Ok(());
        }
        let (orbits, before, settled) = (self.orbits(cx)?, self.probes.len(), self.settled);
        let is_short = |orbit: &&[u32]| orbit.len() > 1 && SHORT_SHARE * orbit.len() < self.degree();
        let short: Vec<&[u32]> = orbits.classes().filter(is_short).take(SHORT_ORBITS.0).collect();
        for orbit in &short {
            self.add_probes(orbit.choose_multiple(cx, SHORT_ORBITS.1 / short.len()).copied());
        }
        for _ in 0..if short.is_empty() { 0 } else { PATIENCE } {
            if let Some(gap) = self.gap(self.step_from_random(cx).then(&self.random(cx)), cx)? {
                return self.repair(self.shorten(gap, cx)?, cx);
            }
        }
        self.probes.truncate(before);
        self.settled = settled;
        Ok(())
    }

    /// A uniform product of transversal elements, followed by a random subproduct of the generators.
    fn step_from_random(&self, cx: &mut Context) -> Word {
        self.random(cx).then(&Word::subproduct(self.generators.chunks(1), cx))
    }

    /// Looks for a generator that does not sift, and for an orbit that its level's generators leave.
    fn last_look(&self, cx: &mut Context) -> Result<Option<Gap>> {
        for &letter in &self.generators {
            if let Some(gap) = self.gap(Word::of(letter), cx)? {
                return Ok(Some(gap));
            }
        }
        self.open_orbit(cx)?.map_or(Ok(None), |word| self.gap(word, cx))
    }

    /// An element of a level's group that takes its base point out of the orbit.
    fn open_orbit(&self, cx: &mut Context) -> Result<Option<Word>> {
        for (level, tree) in self.trees().enumerate().filter(|(_, tree)| tree.orbit().len() < self.degree()) {
            for &letter in self.generators_at(level).iter().filter(|letter| !tree.letters().contains(letter)) {
                cx.poll()?;
                cx.count_lookups(tree.orbit().len());
                let table = self.lookup(letter);
                if !threads::all_land(tree.orbit(), table, 2, |image| tree.contains(image)) {
                    let point = tree.orbit().iter().find(|&&point| !tree.contains(table.image(point)));
                    return Ok(point.map(|&point| tree.path_to(point, self).then(&[letter])));
                }
            }
        }
        Ok(None)
    }

    /// A short random element of the stabilizer of the base points above `level`. The shortest ones are few, and
    /// may lie in a small subgroup.
    pub(in crate::chain) fn short_element(&self, level: usize, shortest: bool, cx: &mut Context) -> Word {
        let word = match (0..level).rfind(|&above| self.tree(above).depth() > 0) {
            None => Word::of(*cx.pick(&self.generators)),
            Some(above) if shortest => {
                let loops = self.tree(above).short_loops(self);
                loops.get(cx.below(loops.len().max(1))).cloned().unwrap_or_default()
            }
            Some(above) => self.random_loop(above, cx),
        };
        if self.base[..level].iter().all(|&point| self.image(&word, point) == point) { word } else { Word::default() }
    }

    /// A walk from the root of a level that is longer than its tree is deep, and the way back.
    fn random_loop(&self, level: usize, cx: &mut Context) -> Word {
        let tree = self.tree(level);
        let mut word = Word::of(*cx.pick(self.generators_at(level)));
        for _ in 0..=tree.depth() {
            let letter = *cx.pick(tree.letters());
            word.push(if word.last() == Some(&(letter ^ 1)) { letter ^ 1 } else { letter });
        }
        let image = self.image(&word, tree.root());
        tree.then_path_from(word, image, self)
    }

    /// A generator of a level's group after one step of its tree: the Schreier generators that a solvable group lacks.
    fn one_step(&self, level: usize, cx: &mut Context) -> Word {
        match self.levels.get(level).map(|level| level.tree.letters()) {
            None | Some([]) => Word::default(),
            Some(letters) => {
                let generators = self.generators_at(level + cx.below(2));
                let deep = generators.get(cx.below(generators.len().max(1)));
                Word::of(*cx.pick(letters)).then(deep.map_or(&[], std::slice::from_ref))
            }
        }
    }

    /// A gap with a shorter word, made from the levels just above where possible. The search goes on for as long as
    /// it costs less than multiplying out the best word so far.
    fn shorten(&self, mut gap: Gap, cx: &mut Context) -> Result<Gap> {
        let first_level = gap.level;
        let sift = SIFT_STEP * (self.base.len() + self.probes.len()) * (1 + self.mean_length() as usize);
        // The first base point stays, since it is likely to lie in a long orbit.
        let is_first = self.trees().all(|tree| tree.depth() == 0);
        let depth = self.depth_of(gap.point);
        let leaves = |other: &Gap| other.level == self.base.len() && self.depth_of(other.point) < depth;
        let mut found = false;
        for attempt in 0..MOST_SHORTENINGS {
            let (round, back) = (attempt / BACK.len(), BACK[attempt % BACK.len()]);
            let excess = gap.word.len().saturating_sub(SHORT_WORD);
            if (found || round >= 2) && attempt * sift >= excess * self.degree() {
                break;
            }
            let level = first_level.saturating_sub(back);
            let word = match round % 3 {
                2 => self.one_step(level.saturating_sub(1), cx),
                kind => self.short_element(level, kind == 0, cx),
            };
            let is_better = |other: &Gap| {
                other.word.len() < gap.word.len() && !leaves(other) && (!is_first || other.point == gap.point)
            };
            if let Some(other) = self.gap(word, cx)?.filter(is_better) {
                (gap, found) = (other, true);
            }
        }
        Ok(gap)
    }
}
