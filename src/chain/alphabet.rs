//! The stored permutations of a chain, and how each was made.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Letter, Word};
use crate::context::{Context, Lease};
use crate::perm::kernel;
use crate::{Perm, Result};

/// How a label came about.
pub(crate) enum Recipe {
    /// It is the generator with this index.
    Generator(usize),
    /// It is this product of earlier labels.
    Product(Word),
}

/// Permutations of one degree, each with its inverse. The recipes form a straight-line program.
#[derive(Clone, Default)]
pub(crate) struct Alphabet {
    degree: usize,
    tables: Vec<Perm>,
    labels: Vec<Arc<(Recipe, Lease)>>,
}

impl Alphabet {
    pub fn new(degree: usize) -> Self {
        Self { degree, ..Self::default() }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn perm(&self, letter: Letter) -> &Perm {
        &self.tables[letter as usize]
    }

    pub fn table(&self, letter: Letter) -> &[u32] {
        self.perm(letter).images()
    }

    pub fn recipes(&self) -> impl ExactSizeIterator<Item = &Recipe> {
        self.labels.iter().map(|label| &label.0)
    }

    pub fn add_generator(&mut self, perm: &Perm, index: usize, cx: &mut Context) -> Result<Letter> {
        let lease = cx.reserve(8 * self.degree)?;
        Ok(self.store(perm.with_degree(self.degree), Recipe::Generator(index), lease, cx))
    }

    /// Multiplies the word out and stores it.
    pub fn add_product(&mut self, word: Word, cx: &mut Context) -> Result<Letter> {
        let lease = cx.reserve(8 * self.degree)?;
        cx.count_lookups(word.len() * self.degree);
        Ok(self.store(self.evaluate(&word), Recipe::Product(word), lease, cx))
    }

    fn store(&mut self, perm: Perm, recipe: Recipe, lease: Lease, cx: &mut Context) -> Letter {
        cx.count_lookups(self.degree);
        let inverse = perm.inverse();
        self.tables.extend([perm, inverse]);
        self.labels.push(Arc::new((recipe, lease)));
        self.tables.len() as Letter - 2
    }

    pub fn image(&self, word: &[Letter], point: u32) -> u32 {
        word.iter().fold(point, |point, &letter| self.table(letter)[point as usize])
    }

    /// Replaces each point by its image under the word.
    pub fn apply(&self, word: &[Letter], points: &mut [u32]) {
        if kernel::worth_threads(word.len() * points.len()) {
            kernel::map_through(points, &self.tables_of(word));
        } else {
            self.apply_alone(word, points);
        }
    }

    /// Like `apply`, on the calling thread only.
    pub fn apply_alone(&self, word: &[Letter], points: &mut [u32]) {
        word.iter().for_each(|&letter| kernel::map(points, self.table(letter)));
    }

    pub fn images(&self, word: &[Letter], points: &[u32]) -> Vec<u32> {
        let mut images = points.to_vec();
        self.apply(word, &mut images);
        images
    }

    /// Multiplies the word out: one pass a letter.
    pub fn evaluate(&self, word: &[Letter]) -> Perm {
        match word {
            [letter] => self.perm(*letter).clone(),
            _ => Perm::new(kernel::product(self.degree, &self.tables_of(word))),
        }
    }

    /// Whether the word is the permutation, on every point.
    pub fn equals(&self, word: &[Letter], perm: &Perm) -> bool {
        let (shared, beyond) = perm.images().split_at(perm.degree().min(self.degree));
        beyond.iter().zip(self.degree as u32..).all(|(&image, point)| image == point)
            && kernel::product_is(self.degree, &self.tables_of(word), shared)
    }

    fn tables_of(&self, word: &[Letter]) -> SmallVec<[&[u32]; 32]> {
        word.iter().map(|&letter| self.table(letter)).collect()
    }

    /// Extends `values`, which holds the first labels as elements of another group, to all labels.
    pub fn replay<T>(
        &self,
        values: &mut Vec<T>,
        generator: impl Fn(usize) -> T,
        mut product: impl FnMut(&Word, &[T]) -> Result<T>,
    ) -> Result<()> {
        for recipe in self.recipes().skip(values.len()) {
            let value = match recipe {
                Recipe::Generator(index) => generator(*index),
                Recipe::Product(word) => product(word, values)?,
            };
            values.push(value);
        }
        Ok(())
    }
}
