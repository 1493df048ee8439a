//! Exact membership tests in bulk, shared among the threads.

use rayon::prelude::*;

use super::{Images, Letter, Tower, Word};
use crate::Result;
use crate::context::Context;
use crate::perm::kernel;

/// The look-ups in one batch: a few hundredths of a second, between which limits are polled.
const BATCH_LOOKUPS: usize = 1 << 22;

/// The most words in one batch.
const BATCH_WORDS: usize = 1 << 12;

/// An element of the group that is no product of transversal elements.
pub(crate) struct Flaw {
    pub(super) word: Word,
    /// A point that its residue moves, where the base does not show it.
    pub(super) moved: Option<u32>,
}

impl Flaw {
    /// The flaw that a generator shows in a tower with no levels.
    pub(super) fn of_generator(tower: &Tower, letter: Letter) -> Option<Self> {
        let moved = tower.perm(letter).moved_degree().checked_sub(1)?;
        Some(Self { word: Word::of(letter), moved: Some(moved as u32) })
    }
}

/// Words that should be products of transversal elements from a given level on.
pub(super) struct Suspects<'a> {
    tower: &'a Tower,
    level: usize,
    witness: &'a [u32],
    words: Vec<Word>,
    lookups: usize,
}

impl<'a> Suspects<'a> {
    /// The words must fix the base above `level`, and lie in a group for which `witness` is a base.
    pub fn new(tower: &'a Tower, level: usize, witness: &'a [u32]) -> Self {
        Self { tower, level, witness, words: Vec::new(), lookups: 0 }
    }

    /// Queues a word, and tests the queue once it is long enough.
    pub fn push(&mut self, word: Word, cx: &mut Context) -> Result<Option<Flaw>> {
        self.lookups += word.len() * (self.witness.len() + self.tower.base.len());
        self.words.push(word);
        // The batch size decides which random bits go unused, so it must not depend on the number of threads.
        let full = self.lookups >= BATCH_LOOKUPS && self.words.len().is_multiple_of(8);
        if full || self.words.len() >= BATCH_WORDS { self.flush(cx) } else { Ok(None) }
    }

    /// The first flaw among the queued words.
    pub fn flush(&mut self, cx: &mut Context) -> Result<Option<Flaw>> {
        cx.poll()?;
        let words = std::mem::take(&mut self.words);
        let lookups = std::mem::take(&mut self.lookups);
        cx.count_sifts(words.len());
        cx.count_lookups(lookups + lookups / 2);
        Ok(if kernel::worth_threads(lookups) {
            words.par_iter().map_init(Vec::new, |buffer, word| self.flaw(word, buffer)).find_map_first(|flaw| flaw)
        } else {
            let mut buffer = Vec::new();
            words.iter().find_map(|word| self.flaw(word, &mut buffer))
        })
    }

    fn flaw(&self, word: &Word, buffer: &mut Vec<u32>) -> Option<Flaw> {
        let mut residue = word.clone();
        let mut images = Images::from_slice(&self.tower.base[self.level..]);
        self.tower.apply_alone(word, &mut images);
        if self.tower.sift(self.level, &mut residue, &mut images).is_err() {
            return Some(Flaw { word: residue, moved: None });
        }
        self.witness.clone_into(buffer);
        self.tower.apply_alone(&residue, buffer);
        if buffer == self.witness {
            return None;
        }
        let moved = self.witness.iter().zip(buffer).find(|(point, image)| **point != **image).map(|pair| *pair.0);
        Some(Flaw { word: residue, moved })
    }
}
