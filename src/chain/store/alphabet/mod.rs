//! The stored permutations of a chain, and how each was made.

mod folding;

use std::sync::Arc;

use smallvec::SmallVec;

use crate::chain::{Letter, Word, broken};
use crate::context::{Context, Lease, POLL_LOOKUPS};
use crate::perm::{Fold, Lookup, Renumbering, Steps, kernel, needed_steps, threads};
use crate::{Perm, Result};

/// The bytes of a label besides its two tables. They count where the points are few and the generators many.
const LABEL_BYTES: usize = 320;

/// A letter that a word repeats so often is raised to its power by squaring.
const LONG_RUN: usize = 8;

/// How a label came about.
#[derive(Clone)]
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
    /// The blocks of the labels that are folded. Those keep the room for their tables booked.
    fold: Option<Arc<Fold>>,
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

    #[inline]
    pub fn lookup(&self, letter: Letter) -> Lookup<'_> {
        self.perm(letter).lookup()
    }

    /// A folded label gets its table here, and keeps it.
    #[inline]
    pub fn table(&self, letter: Letter) -> &[u32] {
        self.perm(letter).images()
    }

    pub fn recipes(&self) -> impl ExactSizeIterator<Item = &Recipe> {
        self.labels.iter().map(|label| &label.0)
    }

    /// Stores generators, of which the first has the index `first`.
    pub fn add_generators(&mut self, perms: &[Perm], first: usize, cx: &mut Context) -> Result<Vec<Letter>> {
        let leases = self.reserve(perms.len(), cx)?;
        let tables = self.with_inverses(perms, perms.len(), |perm, _| Ok(perm.tabulated(self.degree)), cx)?;
        let recipes = (first..).map(Recipe::Generator).zip(leases);
        Ok(tables.into_iter().zip(recipes).map(|(tables, label)| self.store(tables, label)).collect())
    }

    /// Multiplies the words out and stores them. A single letter is stored already.
    pub fn add_products(&mut self, words: Vec<Word>, cx: &mut Context) -> Result<Vec<Letter>> {
        let longer: Vec<&Word> = words.iter().filter(|word| word.len() != 1).collect();
        let leases = self.reserve(longer.len(), cx)?;
        let of_run = |run: &[Letter]| if run.len() < LONG_RUN { run.len() } else { 2 + run.len().ilog2() as usize };
        let passes = longer.iter().map(|word| 1 + runs(word).map(of_run).sum::<usize>()).sum();
        let product =
            |word: &&Word, cx: &Context| self.product(word, cx).map(|perm| self.fold_of(&perm).unwrap_or(perm));
        let mut products = self.with_inverses(&longer, passes, product, cx)?.into_iter().zip(leases);
        let label = |word: Word| match word[..] {
            [letter] => Some(letter & !1),
            _ => products.next().map(|(tables, lease)| self.store(tables, (Recipe::Product(word), lease))),
        };
        Ok(words.into_iter().filter_map(label).collect())
    }

    /// The same labels on the new numbers. Old tables that nothing else holds are freed two labels at a time.
    pub fn renumbered(self, renumbering: &Renumbering, cx: &mut Context) -> Result<Self> {
        let mut new = Self::new(self.degree);
        let mut old = self.tables.into_iter().step_by(2).zip(self.labels).peekable();
        while old.peek().is_some() {
            let (perms, labels): (Vec<Perm>, Vec<_>) = old.by_ref().take(2).unzip();
            let leases = new.reserve(perms.len(), cx)?;
            let tables =
                new.with_inverses(&perms, 3 * perms.len(), |perm, _| renumbering.of(perm).ok_or_else(broken), cx)?;
            for ((tables, label), lease) in tables.into_iter().zip(labels).zip(leases) {
                new.store(tables, (label.0.clone(), lease));
            }
        }
        Ok(new)
    }

    fn reserve(&self, labels: usize, cx: &mut Context) -> Result<Vec<Lease>> {
        let bytes = 8 * (self.degree + self.fold.as_ref().map_or(0, |fold| fold.blocks())) + LABEL_BYTES;
        (0..labels).map(|_| cx.reserve(bytes)).collect()
    }

    fn with_inverses<T: Sync>(
        &self,
        items: &[T],
        passes: usize,
        perm: impl Fn(&T, &Context) -> Result<Perm> + Sync,
        cx: &mut Context,
    ) -> Result<Vec<[Perm; 2]>> {
        cx.count_lookups(passes * self.degree);
        let cx = &*cx;
        let with_inverse = |perm: Perm| {
            cx.poll()?;
            let inverse = match perm.folded() {
                Some(_) => Some(perm.inverse()).filter(|inverse| inverse.folded() != perm.folded()),
                None => (!kernel::is_involution(perm.images())).then(|| perm.inverse()),
            };
            Ok([perm.clone(), inverse.unwrap_or(perm)])
        };
        let perm = |item: &T| cx.poll().and_then(|()| perm(item, cx));
        if self.degree < kernel::SHARED_DEGREE {
            return threads::collect(items, passes * self.degree, |item| with_inverse(perm(item)?))
                .into_iter()
                .collect();
        }
        // The threads share each product, and then each inverts some.
        let perms = items.iter().map(perm).collect::<Result<Vec<_>>>()?;
        threads::collect(&perms, self.degree, |perm| with_inverse(perm.clone())).into_iter().collect()
    }

    /// Whether the letter is the inverse of a label that is its own inverse. The two share one table.
    pub fn is_repeat(&self, letter: Letter) -> bool {
        letter % 2 == 1 && self.perm(letter).is_same(self.perm(letter ^ 1))
    }

    fn store(&mut self, tables: [Perm; 2], mut label: (Recipe, Lease)) -> Letter {
        self.tables.extend(tables);
        if self.is_repeat(self.tables.len() as Letter - 1) {
            label.1.release(4 * self.degree);
        }
        self.labels.push(Arc::new(label));
        self.tables.len() as Letter - 2
    }

    pub fn image(&self, word: &[Letter], point: u32) -> u32 {
        word.iter().fold(point, |point, &letter| self.lookup(letter).image(point))
    }

    /// Replaces each point by its image under the word.
    pub fn apply(&self, word: &[Letter], points: &mut [u32]) {
        if !threads::worth(word.len() * points.len()) && points.len() < threads::RUN {
            self.apply_alone(word, points);
        } else if self.has_folded(word) {
            self.apply_by_runs(word, points);
        } else {
            kernel::map_through(points, &self.tables_of(word));
        }
    }

    /// Like `apply`, on the calling thread only.
    pub fn apply_alone(&self, word: &[Letter], points: &mut [u32]) {
        word.iter().for_each(|&letter| self.lookup(letter).map(points));
    }

    pub fn images(&self, word: &[Letter], points: &[u32]) -> Vec<u32> {
        let mut images = threads::copy(points);
        self.apply(word, &mut images);
        images
    }

    /// Multiplies the word out: one pass a letter.
    pub fn evaluate(&self, word: &[Letter]) -> Perm {
        match word {
            [letter] => self.perm(*letter).clone(),
            _ => Perm::new(self.all_images(word)),
        }
    }

    fn all_images(&self, word: &[Letter]) -> Vec<u32> {
        if !self.has_folded(word) {
            return kernel::product(self.degree, &self.tables_of(word));
        }
        let mut images = threads::ascending(self.degree);
        self.apply_by_runs(word, &mut images);
        images
    }

    /// Like `evaluate`, within the limits, and with fewer passes where a letter repeats.
    pub fn product(&self, word: &[Letter], cx: &Context) -> Result<Perm> {
        cx.poll()?;
        if let Some(product) = self.folded_product(word, cx)? {
            return Ok(product);
        }
        if is_power(word) {
            return self.perm(word[0]).power_within(word.len() as u64, cx);
        }
        if runs(word).any(|run| run.len() >= LONG_RUN) {
            let mut images = kernel::product(self.degree, &[]);
            for run in runs(word) {
                match run.len() {
                    ..LONG_RUN => self.carry(run, &mut images, cx)?,
                    _ => kernel::map_through(&mut images, &[self.product(run, cx)?.images()]),
                }
            }
            return Ok(Perm::new(images));
        }
        match word.split_at_checked(letters_between_polls(self.degree)) {
            None | Some((_, [])) => Ok(self.evaluate(word)),
            Some((first, rest)) => {
                let mut images = self.all_images(first);
                self.carry(rest, &mut images, cx).map(|()| Perm::new(images))
            }
        }
    }

    /// Like `apply`, within the limits.
    pub fn carry(&self, word: &[Letter], points: &mut [u32], cx: &Context) -> Result<()> {
        word.chunks(letters_between_polls(points.len()))
            .try_for_each(|part| cx.poll().map(|()| self.apply(part, points)))
    }

    /// Like `images`, within the limits.
    pub fn carried(&self, word: &[Letter], points: &[u32], cx: &Context) -> Result<Vec<u32>> {
        let mut images = threads::copy(points);
        self.carry(word, &mut images, cx).map(|()| images)
    }

    /// Whether the word is the permutation, on every point.
    pub fn equals(&self, word: &[Letter], perm: &Perm) -> bool {
        let (shared, beyond) = perm.images().split_at(perm.degree().min(self.degree));
        beyond.iter().zip(self.degree as u32..).all(|(&image, point)| image == point) && self.has_images(word, shared)
    }

    /// Whether the word has these images and fixes the remaining points.
    pub fn has_images(&self, word: &[Letter], images: &[u32]) -> bool {
        match self.has_folded(word) {
            true => kernel::product_is(self.degree, &[&self.all_images(word)], images),
            false => kernel::product_is(self.degree, &self.tables_of(word), images),
        }
    }

    fn tables_of(&self, word: &[Letter]) -> SmallVec<[&[u32]; 32]> {
        word.iter().map(|&letter| self.table(letter)).collect()
    }

    /// A word as a program in the given number of generators.
    pub fn program(&self, generators: usize, word: &[Letter]) -> Steps {
        let step = |word: &[Letter], values: &[usize]| {
            word.iter().map(|&letter| (values[letter as usize / 2], letter % 2 == 1)).collect()
        };
        let (mut steps, mut values) = (Steps::new(), Vec::new());
        for recipe in self.recipes() {
            values.push(match recipe {
                Recipe::Generator(index) => *index,
                Recipe::Product(factors) => {
                    steps.push(step(factors, &values));
                    generators + steps.len() - 1
                }
            });
        }
        needed_steps(generators, &steps, step(word, &values))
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

/// The longest parts of a word that repeat one letter.
fn runs(word: &[Letter]) -> impl Iterator<Item = &[Letter]> {
    word.chunk_by(|a, b| a == b)
}

/// Whether the word is a power of one letter that is quicker to find by squaring.
fn is_power(word: &[Letter]) -> bool {
    word.len() > 4 && word.iter().all(|&letter| letter == word[0])
}

fn letters_between_polls(points: usize) -> usize {
    POLL_LOOKUPS.div_ceil(points.max(1))
}
