//! Random Schreier–Sims: growing a tower until no more gaps show.
//!
//! Nothing here proves a tower complete. Test words are followed on the base and on a few probe points, which
//! costs no pass, and a word is multiplied out only when it becomes a label.

use std::ops::Deref;
use std::sync::Arc;

use super::tower::Level;
use super::tree::{MAX_LABELS, Search};
use super::{Chain, Images, Letter, Tower, Tree, Word, broken};
use crate::context::Context;
use crate::{Error, Factored, Perm, Result};

/// From this degree on a pass costs enough that it pays to look for short words.
const LARGE_DEGREE: usize = 200;

/// An orbit of more points than this starts with several labels, which keeps its tree shallow.
const LARGE_ORBIT: usize = 32;

/// The number of labels with which a large orbit starts.
const FIRST_LABELS: usize = 3;

/// Test words in a row that must sift before the tower counts as settled.
const PATIENCE: usize = 10;

/// The first levels are completed one by one, so that a giant shows before its chain grows long.
const CAREFUL_LEVELS: usize = 8;

/// Test words that must get through all of those levels before the tower gains another.
const PATIENCE_TO_DESCEND: usize = 3;

/// Settling this many times without growth means that a promised order was false: a wrong tower settles with
/// chance at most 1/2 each time.
const MOST_STALLS: usize = 200;

/// An element that shows a tower to be incomplete.
pub(crate) struct Gap {
    /// It fixes the base points above `level`.
    pub(super) word: Word,
    /// The level whose orbit it leaves, or the number of levels where it fixes the whole base.
    pub(super) level: usize,
    /// The base point of that level, or a point that it moves.
    pub(super) point: u32,
}

/// A tower under construction. Its size is a lower bound for the order of its group.
pub(crate) struct Draft {
    tower: Tower,
    /// Points outside the base on which residues are compared with the identity.
    probes: Vec<u32>,
    /// Whether base and probes together are known to be a base, so that no further probes are needed.
    probes_suffice: bool,
    /// For each label, a level whose generators generate it.
    label_levels: Vec<usize>,
    /// For each level, how many labels were added only to shorten the tree.
    shortcuts: Vec<usize>,
    /// Whether the search for gaps has ended and nothing has changed since. The orbits are then closed.
    settled: bool,
}

impl Deref for Draft {
    type Target = Tower;

    fn deref(&self) -> &Tower {
        &self.tower
    }
}

impl Draft {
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

    /// The trivial group, to be enlarged by arbitrary permutations.
    pub fn new(degree: usize, cx: &mut Context) -> Self {
        let mut draft = Self { probes_suffice: false, ..Self::within(degree, &[]) };
        draft.widen_probes(cx);
        draft
    }

    /// A draft for the group of the given permutations.
    pub fn of(degree: usize, generators: &[Perm], cx: &mut Context) -> Result<Self> {
        let mut draft = Self::new(degree, cx);
        draft.add_generators(generators, cx)?;
        Ok(draft)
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

    /// Appends a base point whose orbit is trivial so far.
    pub fn add_base_point(&mut self, point: u32) {
        self.probes.retain(|&probe| probe != point);
        self.tower.base.push(point);
        self.tower.levels.push(Level { tree: Arc::new(Tree::trivial(point)), generators: Vec::new() });
        self.shortcuts.push(0);
    }

    pub fn add_generators(&mut self, generators: &[Perm], cx: &mut Context) -> Result<()> {
        cx.poll()?;
        let letters = self.tower.alphabet.add_generators(generators, self.tower.generators.len(), cx)?;
        self.tower.generators.extend(letters);
        self.label_levels.resize(self.tower.recipes().len(), 0);
        self.settled = false;
        for generator in generators {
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
        if let Some(word) = self.match_on_base(generator) {
            let other = self.evaluate(&word);
            self.widen_probes(cx);
            self.probes.extend((0..self.degree() as u32).find(|&point| other.image(point) != generator.image(point)));
        }
        self.add_generator(generator, cx)
    }

    fn gap(&self, mut word: Word, cx: &mut Context) -> Option<Gap> {
        cx.count_sifts(1);
        let mut images: Images = self.base.iter().chain(&self.probes).copied().collect();
        self.apply_alone(&word, &mut images);
        match self.sift(0, &mut word, &mut images) {
            Err(level) => Some(Gap { word, level, point: self.base[level] }),
            Ok(()) => {
                let level = self.base.len();
                let moved = self.probes.iter().zip(&images[level..]).find(|(probe, image)| probe != image)?;
                Some(Gap { word, level, point: *moved.0 })
            }
        }
    }

    /// Sifts an element of the group that other checks have shown to be missing, and adds what is left of it.
    pub(super) fn absorb(&mut self, word: Word, moved: Option<u32>, cx: &mut Context) -> Result<()> {
        if let Some(point) = moved {
            self.widen_probes(cx);
            self.probes.push(point);
        }
        match self.gap(word, cx) {
            Some(gap) => self.repair(gap, cx),
            None => Err(broken()),
        }
    }

    /// Adds labels until `done` holds or the tower has settled, and says whether `done` holds.
    pub fn grow_until(&mut self, done: impl Fn(&Tower) -> bool, cx: &mut Context) -> Result<bool> {
        let mut repaired = None;
        while !done(self) {
            let Some(gap) = self.next_gap(repaired, cx)? else { return Ok(false) };
            repaired = Some(gap.level);
            self.repair(gap, cx)?;
        }
        Ok(true)
    }

    /// A gap with a short word, or `None` once the tower has settled.
    fn next_gap(&mut self, repaired: Option<usize>, cx: &mut Context) -> Result<Option<Gap>> {
        let large = self.degree() >= LARGE_DEGREE;
        let careful = large && (1..CAREFUL_LEVELS).contains(&self.base.len());
        // What was missing at one level is likely to be missing at the next.
        if let Some(level) = repaired.filter(|_| !careful)
            && let Some(gap) =
                [level, level + 1, level + 1].iter().find_map(|&at| self.gap(self.short_element(at, cx), cx))
        {
            return Ok(Some(gap));
        }
        if self.settled {
            return Ok(None);
        }
        let mut below = None;
        for trial in 0..PATIENCE {
            cx.poll()?;
            let word = self.random(cx).then(&Word::subproduct(self.generators.chunks(1), cx));
            let gap = match self.gap(if trial % 2 == 0 { word } else { word.then(&self.random(cx)) }, cx) {
                Some(gap) if gap.level < self.base.len() => Some(gap),
                gap => {
                    below = below.or(gap);
                    below.take_if(|_| !careful || trial >= PATIENCE_TO_DESCEND)
                }
            };
            if let Some(gap) = gap {
                return Ok(Some(if large { self.shorten(gap, cx) } else { gap }));
            }
        }
        let gap = self.last_look(cx);
        self.settled = gap.is_none();
        Ok(gap)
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

    /// The chain of a group whose order is known.
    pub fn finish(mut self, order: &Factored, cx: &mut Context) -> Result<Chain> {
        self.reach(order, cx)?;
        Ok(Chain::proved(self.tower))
    }

    pub(super) fn into_tower(self) -> Tower {
        self.tower
    }

    /// Looks for a generator that does not sift, and for an orbit that its level's generators leave.
    fn last_look(&self, cx: &mut Context) -> Option<Gap> {
        let unsifted = self.generators.iter().find_map(|&letter| self.gap(Word::of(letter), cx));
        unsifted.or_else(|| self.gap(self.open_orbit(cx)?, cx))
    }

    /// An element of a level's group that takes its base point out of the orbit.
    pub(super) fn open_orbit(&self, cx: &mut Context) -> Option<Word> {
        self.trees().enumerate().filter(|(_, tree)| tree.orbit().len() < self.degree()).find_map(|(level, tree)| {
            let mut others = self.generators_at(level).iter().filter(|letter| !tree.letters().contains(letter));
            others.find_map(|&letter| {
                cx.count_lookups(tree.orbit().len());
                let table = self.table(letter);
                let point = tree.orbit().iter().find(|&&point| !tree.contains(table[point as usize]))?;
                Some(tree.path_to(*point, self).then(&[letter]))
            })
        })
    }

    /// A short random element of the stabilizer of the base points above `level`.
    fn short_element(&self, level: usize, cx: &mut Context) -> Word {
        let Some(above) = (0..level).rfind(|&above| self.tree(above).depth() > 0) else {
            let few = self.generators.len() <= FIRST_LABELS + 1;
            let word = if few {
                Word::of(*cx.pick(&self.generators))
            } else {
                Word::subproduct(self.generators.chunks(1), cx)
            };
            return if self.base[..level].iter().all(|&point| self.image(&word, point) == point) {
                word
            } else {
                Word::default()
            };
        };
        let tree = self.tree(above);
        let mut word = Word::of(*cx.pick(self.generators_at(above)));
        for _ in 0..=tree.depth() {
            let letter = *cx.pick(tree.letters());
            word.push(if word.last() == Some(&(letter ^ 1)) { letter ^ 1 } else { letter });
        }
        let image = self.image(&word, tree.root());
        let word = tree.then_path_from(word, image, self);
        if self.base[..level].iter().all(|&point| self.image(&word, point) == point) { word } else { Word::default() }
    }

    /// A gap with a shorter word, made from the levels just above where possible.
    fn shorten(&self, gap: Gap, cx: &mut Context) -> Gap {
        let levels = [0, 0, 0, 1, 1, 2, 3, 5, 8, 13, usize::MAX].map(|back| gap.level.saturating_sub(back));
        let shorter = |other: &Gap| other.word.len() < gap.word.len();
        levels.iter().find_map(|&level| self.gap(self.short_element(level, cx), cx).filter(shorter)).unwrap_or(gap)
    }

    fn repair(&mut self, gap: Gap, cx: &mut Context) -> Result<()> {
        self.settled = false;
        let Gap { word, level, point } = gap;
        if level == self.base.len() {
            self.add_base_point(point);
            if !self.probes_suffice {
                self.probes.push(cx.below(self.degree()) as u32);
            }
        }
        let mut words = vec![word];
        if self.degree() >= LARGE_DEGREE && self.tree(level).depth() == 0 {
            for _ in 0..4 * FIRST_LABELS {
                let word = self.short_element(level, cx);
                if words.len() < FIRST_LABELS && !words.contains(&word) && self.image(&word, point) != point {
                    words.push(word);
                }
            }
            if !self.orbit_is_large(point, &words) {
                words.truncate(1);
            }
        }
        self.add_labels(level, words, cx)
    }

    fn orbit_is_large(&self, point: u32, words: &[Word]) -> bool {
        let mut orbit = vec![point];
        let mut done = 0;
        while done < orbit.len() && orbit.len() <= LARGE_ORBIT {
            for word in words {
                let image = self.image(word, orbit[done]);
                if !orbit.contains(&image) {
                    orbit.push(image);
                }
            }
            done += 1;
        }
        orbit.len() > LARGE_ORBIT
    }

    /// Gives every large orbit up to `labels` labels, which shortens all normal forms.
    pub(super) fn flatten(&mut self, labels: usize, cx: &mut Context) -> Result<()> {
        for level in 0..self.base.len() {
            let tree = self.tree(level);
            let wanted = labels.min(tree.orbit().len() / 4).saturating_sub(tree.letters().len() / 2);
            let words: Vec<_> = (0..wanted).map(|_| tree.path_to(*cx.pick(tree.orbit()), self)).collect();
            if wanted > 0 {
                self.add_labels(level, words.into_iter().filter(|word| word.len() > 1).collect(), cx)?;
            }
        }
        Ok(())
    }

    /// Stores the words as labels of a level, and rebuilds its tree.
    ///
    /// While the tree is too deep, a path of more than `2k` letters becomes the `(k + 1)`-th shortcut. It lies
    /// outside `C⁻¹C`, where `C` is the set of subproducts of the earlier shortcuts, so `C` doubles. Hence
    /// `k ≤ log₂|G|`, and no tree is deeper than `2 log₂|G|` (Luks–Seress, Section 2.3).
    fn add_labels(&mut self, level: usize, words: Vec<Word>, cx: &mut Context) -> Result<()> {
        let mut labels: Vec<Letter> = self.tree(level).letters().iter().step_by(2).copied().collect();
        labels.extend(self.store_labels(level, words, cx)?);
        loop {
            if labels.len() > MAX_LABELS {
                return Err(Error::TooLarge(format!("a Schreier tree needs more than {MAX_LABELS} labels")));
            }
            match Tree::search(self, self.base[level], &labels, 2 * self.shortcuts[level], cx)? {
                Search::TooDeep(path) => labels.extend(self.store_labels(level, vec![path], cx)?),
                Search::Shallow(tree) => {
                    self.tower.levels[level].tree = Arc::new(tree);
                    return Ok(());
                }
            }
            self.shortcuts[level] += 1;
        }
    }

    /// Stores labels, and lists each as a generator of those levels that do not generate its letters already.
    fn store_labels(&mut self, level: usize, words: Vec<Word>, cx: &mut Context) -> Result<Vec<Letter>> {
        cx.poll()?;
        let origin =
            |word: &Word| word.iter().map(|&letter| self.label_levels[letter as usize / 2]).min().unwrap_or(level);
        let origins: Vec<usize> = words.iter().map(origin).collect();
        let labels = self.tower.alphabet.add_products(words, cx)?;
        self.label_levels.resize(self.tower.recipes().len(), level);
        for (&label, origin) in labels.iter().zip(origins) {
            let label_level = &mut self.label_levels[label as usize / 2];
            *label_level = level.max(*label_level);
            self.tower.levels[..=level].iter_mut().skip(origin + 1).for_each(|level| level.generators.push(label));
        }
        Ok(labels)
    }
}
