//! Many elements sifted side by side, each as the row of its images of some points.
//!
//! One sift is a series of loads that each wait for the last. Taking one step in every row before the next step in
//! any lets the loads of different rows overlap.

use crate::chain::{Alphabet, Letter, Tower, Tree, Word};
use crate::perm::kernel;

#[derive(Clone)]
pub(in crate::chain) struct Rows {
    width: usize,
    images: Vec<u32>,
}

impl Rows {
    /// `count` copies of the identity on the points.
    pub fn new(points: &[u32], count: usize) -> Self {
        Self { width: points.len(), images: points.repeat(count) }
    }

    /// Rows of one width, each given in two parts.
    pub fn from_parts<'a>(rows: impl ExactSizeIterator<Item = [&'a [u32]; 2]>) -> Self {
        let (count, mut images) = (rows.len(), Vec::new());
        rows.flatten().for_each(|part| images.extend_from_slice(part));
        Self { width: images.len() / count, images }
    }

    pub fn row(&self, row: usize) -> &[u32] {
        &self.images[row * self.width..][..self.width]
    }

    pub fn apply(&mut self, alphabet: &Alphabet, word: &[Letter]) {
        alphabet.apply_alone(word, &mut self.images);
    }

    /// Multiplies each row by a word of its own.
    pub fn apply_each(&mut self, alphabet: &Alphabet, words: &[Word]) {
        let mut rests: Vec<_> = self.images.chunks_exact_mut(self.width).zip(words.iter().map(|w| w.iter())).collect();
        while !rests.is_empty() {
            rests.retain_mut(|(row, rest)| {
                rest.next().map(|&letter| kernel::map(row, alphabet.table(letter))).is_some()
            });
        }
    }

    /// Multiplies each listed row by the transversal element that leads to its point.
    pub fn descend(&mut self, alphabet: &Alphabet, tree: &Tree, mut targets: Vec<(usize, u32)>) {
        let mut steps = Vec::new();
        while !targets.is_empty() {
            targets.retain_mut(|(row, point)| {
                let Some(letter) = tree.step(*point) else { return false };
                *point = alphabet.table(letter)[*point as usize];
                steps.push((*row, letter ^ 1));
                true
            });
        }
        for &(row, letter) in steps.iter().rev() {
            kernel::map(&mut self.images[row * self.width..][..self.width], alphabet.table(letter));
        }
    }

    /// Multiplies each row by the path from its entry in `column` to the root. The earlier columns must be
    /// fixed by the tree's labels, and a point outside the tree stays where it is.
    pub fn climb(&mut self, alphabet: &Alphabet, tree: &Tree, column: usize) {
        let mut rows: Vec<(usize, Letter)> = (0..self.images.len() / self.width).map(|row| (row, 0)).collect();
        while !rows.is_empty() {
            // The steps of all rows are looked up first, so that no load waits for a branch.
            let mut kept = 0;
            for i in 0..rows.len() {
                let step = tree.step(self.images[rows[i].0 * self.width + column]);
                rows[kept] = (rows[i].0, step.unwrap_or(0));
                kept += usize::from(step.is_some());
            }
            rows.truncate(kept);
            for &(row, letter) in &rows {
                kernel::map(&mut self.images[row * self.width..][column..self.width], alphabet.table(letter));
            }
        }
    }

    /// Sifts all rows, whose first columns are the images of the base from `level` on.
    pub fn sift(&mut self, tower: &Tower, level: usize) {
        for (column, tree) in tower.trees().skip(level).enumerate() {
            self.climb(tower, tree, column);
        }
    }
}
