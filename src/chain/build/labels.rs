//! Adding labels to a draft, and keeping its trees shallow. This is where words are multiplied out.

use std::sync::Arc;

use crate::chain::build::draft::LARGE_DEGREE;
use crate::chain::build::gaps::Gap;
use crate::chain::orbits::remembered::Remembered;
use crate::chain::store::tree::{MAX_LABELS, Search};
use crate::chain::{Draft, Letter, Tree, Word};
use crate::context::{Context, Threshold};
use crate::{Error, Result};

/// An orbit of more points than this starts with several labels, which keeps its tree shallow.
const LARGE_ORBIT: usize = 32;

/// The number of labels with which a large orbit starts.
const FIRST_LABELS: usize = 3;

/// From this degree on the memory counts most. Below the first level, an orbit then starts with one label less, and its
/// tree may be deeper.
const HUGE_DEGREE: Threshold = Threshold { usual: 1 << 25, in_tests: 1 << 14 };

/// A loop goes before the word that showed the gap where it saves so many letters.
const SHORTER: usize = 4;

impl Draft {
    pub fn repair(&mut self, gap: Gap, cx: &mut Context) -> Result<()> {
        self.settled = false;
        let Gap { word, level, point } = gap;
        let is_new = level == self.base.len();
        if is_new {
            self.add_base_point(point);
            if !self.probes_suffice {
                self.probes.push(cx.below(self.degree()) as u32);
            }
        }
        if self.degree() < LARGE_DEGREE || self.tree(level).depth() > 0 {
            return self.add_labels(level, vec![word], cx);
        }
        let words = self.first_labels(level, word, cx)?;
        let labels = self.store_labels(level, words, cx)?;
        if is_new && labels.len() > 1 {
            self.move_last_base_point(&labels);
        }
        self.search_with(level, labels, cx)
    }

    fn is_thrifty(&self, level: usize, cx: &Context) -> bool {
        level > 0 && self.degree() >= HUGE_DEGREE.get(cx)
    }

    /// Short words that move the base point of a level with no labels to different places. The given one moves it.
    fn first_labels(&self, level: usize, given: Word, cx: &mut Context) -> Result<Vec<Word>> {
        let loops = level.checked_sub(1).map_or(&[][..], |above| self.tree(above).short_loops(self));
        let wanted = FIRST_LABELS - usize::from(self.is_thrifty(level, cx));
        let random = (0..4 * FIRST_LABELS).map(|_| self.short_element(level, false, cx));
        let point = self.base[level];
        let (mut words, mut images) = (Vec::new(), vec![point]);
        let (shorter, longer) = loops.split_at(loops.partition_point(|word| word.len() + SHORTER <= given.len()));
        for word in shorter.iter().cloned().chain([given]).chain(longer.iter().cloned()).chain(random) {
            if !images.contains(&self.image(&word, point)) {
                images.extend([self.image(&word, point), self.image(&word.inverse(), point)]);
                words.push(word);
            }
            if words.len() == wanted {
                break;
            }
        }
        if self.short_orbit(point, &words, LARGE_ORBIT, cx)?.is_some() {
            words.truncate(1);
        }
        Ok(words)
    }

    /// The orbit of a point under the words, unless it has more than `most` points.
    pub(super) fn short_orbit(
        &self,
        point: u32,
        words: &[Word],
        most: usize,
        cx: &Context,
    ) -> Result<Option<Vec<u32>>> {
        let (mut orbit, mut done) = (vec![point], 0);
        while let Some(&point) = orbit.get(done) {
            cx.poll()?;
            for image in words.iter().map(|word| self.image(word, point)) {
                if !orbit.contains(&image) {
                    orbit.push(image);
                }
                if orbit.len() > most {
                    return Ok(None);
                }
            }
            done += 1;
        }
        Ok(Some(orbit))
    }

    /// Gives every large orbit up to `labels` labels, which shortens all normal forms. Stored elements of its level's group
    /// come first, since they cost no pass.
    pub(in crate::chain) fn flatten(&mut self, labels: usize, cx: &mut Context) -> Result<()> {
        for level in (0..self.base.len()).rev() {
            let tree = self.tree(level);
            let wanted = labels.min(tree.orbit().len() / 4).saturating_sub(tree.letters().len() / 2);
            let deeper = self.trees().skip(level + 1).flat_map(Tree::labels);
            let mut words: Vec<Word> = Vec::new();
            for label in self.generators_at(level).iter().copied().chain(deeper) {
                if words.len() < wanted && !tree.letters().contains(&label) && !words.contains(&Word::of(label)) {
                    words.push(Word::of(label));
                }
            }
            let paths = (words.len()..wanted).map(|_| tree.path_to(*cx.pick(tree.orbit()), self));
            words.extend(paths.filter(|path| path.len() > 1));
            if !words.is_empty() {
                self.add_labels(level, words, cx)?;
            }
        }
        Ok(())
    }

    /// Stores the words as labels of a level, and rebuilds its tree.
    pub(super) fn add_labels(&mut self, level: usize, words: Vec<Word>, cx: &mut Context) -> Result<()> {
        let labels = self.store_labels(level, words, cx)?;
        self.search_with(level, labels, cx)
    }

    /// Rebuilds the tree of a level with further labels.
    ///
    /// While the tree is too deep, an element that no path of `2k` letters reaches becomes the `(k + 1)`-th shortcut. It
    /// lies outside `C⁻¹C`, where `C` is the set of subproducts of the earlier shortcuts, so `C` doubles. Hence
    /// `k ≤ log₂|G|`, and no tree is deeper than `2 log₂|G|` (Luks–Seress, Section 2.3). An element that only
    /// seems to be out of reach does not count as a shortcut.
    fn search_with(&mut self, level: usize, further: Vec<Letter>, cx: &mut Context) -> Result<()> {
        let mut labels: Vec<Letter> = self.tree(level).labels().chain(further).collect();
        let bits = || self.log2_size().min(2.0 * (self.degree() as f64).log2()) as usize;
        let least = if self.is_thrifty(level, cx) { bits() } else { 0 };
        loop {
            if labels.len() > MAX_LABELS {
                return Err(Error::TooLarge(format!("a Schreier tree needs more than {MAX_LABELS} labels")));
            }
            match Tree::search(self, self.base[level], &labels, 2 * self.shortcuts[level].max(least), cx)? {
                Search::TooDeep(path) => {
                    labels.extend(self.store_labels(level, vec![path], cx)?);
                    self.shortcuts[level] += 1;
                }
                Search::LikelyTooDeep(path) => labels.extend(self.store_labels(level, vec![path], cx)?),
                Search::Shallow(tree) => {
                    let level = &mut self.tower.levels[level];
                    if tree.orbit().len() > level.tree.orbit().len() {
                        level.suborbits = Remembered::default();
                    }
                    level.tree = Arc::new(tree);
                    return Ok(());
                }
            }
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
