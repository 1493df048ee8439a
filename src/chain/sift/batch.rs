//! Many elements sifted side by side, each as the row of its images of some points.
//!
//! One sift is a series of loads that each wait for the last. Taking one step in every row before the next step in
//! any lets the loads of different rows overlap.

use crate::chain::{Alphabet, Letter, Tower, Tree, Word};
use crate::perm::Lookup;

/// A word for each row, as the tables of its letters. The last step is taken first.
#[derive(Default)]
pub(in crate::chain) struct Routes<'a> {
    steps: Vec<(usize, Lookup<'a>)>,
    /// For each level from the first on, where its steps end.
    ends: Vec<usize>,
}

impl<'a> Routes<'a> {
    /// Puts in front of each listed row's word the transversal element that leads to its point.
    pub fn prepend_paths(&mut self, alphabet: &'a Alphabet, tree: &Tree, mut targets: Vec<(usize, u32)>) {
        let (tables, mut edges) = (tree.lookups(alphabet), vec![0; targets.len()]);
        while !targets.is_empty() {
            // The edges of all rows are looked up first, so that no load waits for a branch.
            let mut kept = 0;
            for i in 0..targets.len() {
                let edge = tree.edge(targets[i].1);
                (targets[kept], edges[kept]) = (targets[i], edge);
                kept += usize::from(edge < tables.len());
            }
            targets.truncate(kept);
            self.steps.extend(targets.iter_mut().zip(&edges).map(|((row, point), &edge)| {
                *point = tables[edge].image(*point);
                (*row, tables[edge ^ 1])
            }));
        }
    }

    /// Takes note that the paths since the last call are those of the next level.
    pub fn end_level(&mut self) {
        self.ends.push(self.steps.len());
    }

    pub fn prepend(&mut self, alphabet: &'a Alphabet, row: usize, word: &[Letter]) {
        self.steps.extend(word.iter().rev().map(|&letter| (row, alphabet.lookup(letter))));
    }
}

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

    /// Multiplies each row by the word with its number.
    pub fn apply_each(&mut self, alphabet: &Alphabet, words: &[Word]) {
        let mut rests: Vec<(usize, &[Letter])> = words.iter().map(|word| &word[..]).enumerate().collect();
        rests.sort_by_cached_key(|rest| std::cmp::Reverse(rest.1.len()));
        for place in 0..rests.first().map_or(0, |longest| longest.1.len()) {
            let letters = rests.iter().map_while(|&(row, word)| Some((row, *word.get(place)?)));
            self.step(0, letters.map(|(row, letter)| (row, alphabet.lookup(letter))));
        }
    }

    /// Multiplies each row by its word.
    pub fn follow(&mut self, routes: &Routes) {
        self.step(0, routes.steps.iter().rev().copied());
    }

    /// The same for rows that start with the base itself. The deeper levels come first, and fix the earlier columns. A row
    /// may have paths of levels or a prepended word, but not both.
    pub fn follow_from_base(&mut self, routes: &Routes) {
        let mut rest = &routes.steps[..];
        let starts = routes.ends.iter().rev().copied().chain([0]);
        // The prepended words come after the last level.
        for (start, column) in starts.zip(std::iter::once(0).chain((0..routes.ends.len()).rev())) {
            self.step(column, rest[start..].iter().rev().copied());
            rest = &rest[..start];
        }
    }

    /// Multiplies each listed row by the transversal element that leads to its point.
    pub fn descend(&mut self, alphabet: &Alphabet, tree: &Tree, targets: Vec<(usize, u32)>) {
        let mut routes = Routes::default();
        routes.prepend_paths(alphabet, tree, targets);
        self.follow(&routes);
    }

    /// Sends each listed row through a table, from `column` on.
    fn step<'a>(&mut self, column: usize, steps: impl Iterator<Item = (usize, Lookup<'a>)>) {
        /// With a short loop unrolled, the processor looks more rows ahead.
        fn narrow<'a, const N: usize>(
            images: &mut [u32],
            width: usize,
            steps: impl Iterator<Item = (usize, Lookup<'a>)>,
        ) {
            steps.for_each(|(row, table)| table.map(&mut images[row * width..][..N]));
        }
        let (images, width) = (&mut self.images[column..], self.width);
        match width - column {
            1 => narrow::<1>(images, width, steps),
            2 => narrow::<2>(images, width, steps),
            3 => narrow::<3>(images, width, steps),
            4 => narrow::<4>(images, width, steps),
            rest => steps.for_each(|(row, table)| table.map(&mut images[row * width..][..rest])),
        }
    }

    /// Multiplies each row by the path from its entry in `column` to the root. The earlier columns must be
    /// fixed by the tree's labels, and a point outside the tree stays where it is.
    pub fn climb(&mut self, alphabet: &Alphabet, tree: &Tree, column: usize) {
        let tables = tree.lookups(alphabet);
        let mut rows: Vec<(usize, usize)> = (0..self.images.len() / self.width).map(|row| (row, 0)).collect();
        while !rows.is_empty() {
            let mut kept = 0;
            for i in 0..rows.len() {
                let edge = tree.edge(self.images[rows[i].0 * self.width + column]);
                rows[kept] = (rows[i].0, edge);
                kept += usize::from(edge < tables.len());
            }
            rows.truncate(kept);
            self.step(column, rows.iter().map(|&(row, edge)| (row, tables[edge])));
        }
    }

    /// Sifts all rows, whose first columns are the images of the base from `level` on.
    pub fn sift(&mut self, tower: &Tower, level: usize) {
        for (column, tree) in tower.trees().skip(level).enumerate() {
            self.climb(tower, tree, column);
        }
    }
}
