//! Adding labels to a draft, and keeping its trees shallow. This is where words are multiplied out.

use std::sync::Arc;

use crate::chain::build::draft::LARGE_DEGREE;
use crate::chain::build::gaps::Gap;
use crate::chain::orbits::remembered::Remembered;
use crate::chain::store::tree::{MAX_LABELS, Search};
use crate::chain::{Draft, Letter, Tree, Word};
use crate::context::Context;
use crate::{Error, Result};

/// An orbit of more points than this starts with several labels, which keeps its tree shallow.
const LARGE_ORBIT: usize = 32;

/// The number of labels with which a large orbit starts.
const FIRST_LABELS: usize = 3;

impl Draft {
    pub(in crate::chain) fn repair(&mut self, gap: Gap, cx: &mut Context) -> Result<()> {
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
            for attempt in 0..6 * FIRST_LABELS {
                let word = self.short_element(level, attempt < 2 * FIRST_LABELS, cx);
                let is_new = !words.contains(&word) && !words.contains(&word.inverse());
                if words.len() < FIRST_LABELS && is_new && self.image(&word, point) != point {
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
    pub(in crate::chain) fn flatten(&mut self, labels: usize, cx: &mut Context) -> Result<()> {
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
    pub(super) fn add_labels(&mut self, level: usize, words: Vec<Word>, cx: &mut Context) -> Result<()> {
        let mut labels: Vec<Letter> = self.tree(level).letters().iter().step_by(2).copied().collect();
        labels.extend(self.store_labels(level, words, cx)?);
        loop {
            if labels.len() > MAX_LABELS {
                return Err(Error::TooLarge(format!("a Schreier tree needs more than {MAX_LABELS} labels")));
            }
            match Tree::search(self, self.base[level], &labels, 2 * self.shortcuts[level], cx)? {
                Search::TooDeep(path) => labels.extend(self.store_labels(level, vec![path], cx)?),
                Search::Shallow(tree) => {
                    let level = &mut self.tower.levels[level];
                    if tree.orbit().len() > level.tree.orbit().len() {
                        level.suborbits = Remembered::default();
                    }
                    level.tree = Arc::new(tree);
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
