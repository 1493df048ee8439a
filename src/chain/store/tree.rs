//! Breadth-first Schreier trees.

use std::sync::OnceLock;

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::Result;
use crate::chain::store::reached::Reached;
use crate::chain::{Alphabet, Letter, Word};
use crate::context::{Context, Lease};
use crate::perm::kernel::{self, keep};
use crate::perm::threads::{self, RUN};

const OUTSIDE: u16 = 0;
const ROOT: u16 = u16::MAX;

/// The most labels that the edges of one tree can name.
pub(in crate::chain) const MAX_LABELS: usize = (ROOT as usize - 1) / 2;

/// A layer is found from the unreached points once they are fewer than this many times the last layer.
const SWEEP_RATIO: usize = 3;

/// Short loops are sought among this many times the square root of the orbit's length.
const NEAR: usize = 2;

/// This power of a label takes few passes. Where labels commute, it reaches further than the longest path.
const FAR_POWER: usize = 32;

/// The orbit of a root under some labels, with a shortest path from each point to the root.
///
/// Invariant: `letters` holds each label followed by its inverse, and `edges[p] - 1` is the index of a letter
/// that takes `p` one step closer to the root.
pub(crate) struct Tree {
    letters: Vec<Letter>,
    edges: Vec<u16>,
    orbit: Vec<u32>,
    depth: usize,
    total_depth: usize,
    loops: OnceLock<Vec<Word>>,
    _lease: Option<Lease>,
}

/// The index of a letter in a tree, and its table.
type Move<'a> = (u16, &'a [u32]);

/// The outcome of a search whose depth is limited.
pub(in crate::chain) enum Search {
    Shallow(Tree),
    /// A word that takes the root to a point which no path within the limit reaches.
    TooDeep(Word),
}

impl Tree {
    pub(in crate::chain) fn trivial(root: u32) -> Self {
        let (letters, edges, loops) = Default::default();
        Self { letters, edges, orbit: vec![root], depth: 0, total_depth: 0, loops, _lease: None }
    }

    /// Searches to a depth of at most `allowed`, or one more than log₂ of the number of points reached.
    pub(in crate::chain) fn search(
        alphabet: &Alphabet,
        root: u32,
        labels: &[Letter],
        allowed: usize,
        cx: &mut Context,
    ) -> Result<Search> {
        let degree = alphabet.degree();
        let mut tree = Self {
            letters: labels.iter().flat_map(|&label| [label, label ^ 1]).collect(),
            _lease: Some(cx.reserve(6 * degree)?),
            edges: vec![OUTSIDE; degree],
            ..Self::trivial(root)
        };
        tree.edges[root as usize] = ROOT;
        // Only a sweep keeps this up to date.
        let mut reached = None;
        let mut start = 0;
        let distinct = (0..).zip(&tree.letters).filter(|&(_, &letter)| !alphabet.is_repeat(letter));
        let moves: Vec<Move> = distinct.map(|(index, &letter)| (index, alphabet.table(letter))).collect();
        while tree.orbit.len() < degree {
            cx.poll()?;
            let end = tree.orbit.len();
            let lookups = if degree > 256 && (end - start) * SWEEP_RATIO > degree - end {
                let reached = reached.get_or_insert_with(|| Reached::where_set(&tree.edges));
                tree.sweep(reached, &moves)
            } else {
                reached = None;
                tree.next_layer(start, &moves)
            };
            cx.count_lookups(lookups);
            if tree.orbit.len() == end {
                break;
            }
            tree.depth += 1;
            tree.total_depth += tree.depth * (tree.orbit.len() - end);
            if tree.depth > allowed.max(tree.orbit.len().ilog2() as usize + 1) {
                let path = || tree.path_to(*cx.pick(&tree.orbit[end..]), alphabet);
                return Ok(Search::TooDeep(tree.far_power(alphabet).unwrap_or_else(path)));
            }
            start = end;
        }
        Ok(Search::Shallow(tree))
    }

    /// A power of the last label that leaves the tree, where that label seems to commute with the others.
    fn far_power(&self, alphabet: &Alphabet) -> Option<Word> {
        let (last, image) = (self.letters.last()? ^ 1, |word: &[Letter]| alphabet.image(word, self.root()));
        let commutes = self.letters.iter().all(|&other| image(&[last, other]) == image(&[other, last]));
        (commutes && !self.contains(image(&[last; FAR_POWER]))).then(|| Word::default().then(&[last; FAR_POWER]))
    }

    /// Adds the neighbours of the layer that begins at `start`, and returns the number of look-ups.
    fn next_layer(&mut self, start: usize, moves: &[Move]) -> usize {
        let end = self.orbit.len();
        let lookups = (end - start) * moves.len();
        if end - start < RUN / 16 {
            for &(index, table) in moves {
                for i in start..end {
                    let image = table[self.orbit[i] as usize];
                    if self.edges[image as usize] == OUTSIDE {
                        self.edges[image as usize] = (index ^ 1) + 1;
                        self.orbit.push(image);
                    }
                }
            }
            return lookups;
        }
        let new_images = |&(_, table): &Move| {
            let mut images = kernel::mapped(&self.orbit[start..], table);
            keep(&mut images, |point| self.edges[point as usize] == OUTSIDE);
            images
        };
        for (mut images, (index, _)) in threads::collect(moves, 2 * lookups, new_images).into_iter().zip(moves) {
            keep(&mut images, |point| self.edges[point as usize] == OUTSIDE);
            images.iter().for_each(|&point| self.edges[point as usize] = (index ^ 1) + 1);
            self.orbit.extend(images);
        }
        lookups
    }

    /// Adds a large layer by asking each unreached point for a reached neighbour. The tables are then read in
    /// order, and the only random accesses go to a bit set that fits in the cache.
    fn sweep(&mut self, reached: &mut Reached, moves: &[Move]) -> usize {
        let search_run = |(run, edges): (usize, &mut [u16])| {
            let first = run * RUN;
            let mut pending = reached.others(first, edges.len());
            let (mut found, mut lookups) = (Vec::with_capacity(pending.len()), 0);
            for &(index, table) in moves {
                lookups += pending.len();
                let before = found.len();
                reached.take_neighbours(&mut pending, &table[first..][..edges.len()], &mut found);
                found[before..].iter().for_each(|&offset| edges[usize::from(offset)] = index + 1);
            }
            (found, Reached::words_where_set(edges), lookups)
        };
        let runs: Vec<_> = match threads::worth(2 * (self.edges.len() - self.orbit.len())) {
            true => self.edges.par_chunks_mut(RUN).enumerate().map(search_run).collect(),
            false => self.edges.chunks_mut(RUN).enumerate().map(search_run).collect(),
        };
        self.orbit.reserve(runs.iter().map(|run| run.0.len()).sum());
        for ((found, ..), first) in runs.iter().zip((0..).step_by(RUN)) {
            self.orbit.extend(found.iter().map(|&offset| first + u32::from(offset)));
        }
        *reached = Reached::from_runs(runs.iter().map(|run| &run.1));
        runs.iter().map(|run| run.2).sum()
    }

    pub fn root(&self) -> u32 {
        self.orbit[0]
    }

    pub fn orbit(&self) -> &[u32] {
        &self.orbit
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn mean_depth(&self) -> f64 {
        self.total_depth as f64 / self.orbit.len() as f64
    }

    pub fn letters(&self) -> &[Letter] {
        &self.letters
    }

    #[inline]
    pub fn contains(&self, point: u32) -> bool {
        self.edges.get(point as usize).map_or(point == self.root(), |&edge| edge != OUTSIDE)
    }

    /// The letter that takes a point of the orbit toward the root; none at the root.
    #[inline]
    pub fn step(&self, point: u32) -> Option<Letter> {
        self.letters.get(self.edge(point)).copied()
    }

    /// The index of that letter among `letters`, and a larger number where there is none.
    #[inline]
    pub(in crate::chain) fn edge(&self, point: u32) -> usize {
        usize::from(self.edges.get(point as usize).copied().unwrap_or(OUTSIDE).wrapping_sub(1))
    }

    pub(in crate::chain) fn tables<'a>(&self, alphabet: &'a Alphabet) -> SmallVec<[&'a [u32]; 24]> {
        self.letters.iter().map(|&letter| alphabet.table(letter)).collect()
    }

    /// `word` followed by the path from a point of the orbit to the root.
    pub fn then_path_from(&self, mut word: Word, mut point: u32, alphabet: &Alphabet) -> Word {
        while let Some(letter) = self.step(point) {
            word.push(letter);
            point = alphabet.table(letter)[point as usize];
        }
        word
    }

    /// The transversal element that maps the root to a point of the orbit.
    pub fn path_to(&self, point: u32, alphabet: &Alphabet) -> Word {
        self.then_path_from(Word::default(), point, alphabet).inverse()
    }

    /// Some of the shortest words that fix the root, by length. Among the first √n points or so, some edges outside the
    /// tree join two of them, and such a loop is half as long as one through a random point.
    pub(in crate::chain) fn short_loops(&self, alphabet: &Alphabet) -> &[Word] {
        self.loops.get_or_init(|| {
            let near = &self.orbit[..self.orbit.len().min(NEAR * self.orbit.len().isqrt())];
            let bits = Reached::of(near, alphabet.degree());
            let closes = |&(point, label): &(u32, Letter)| {
                let image = alphabet.table(label)[point as usize];
                bits.contains(image) && self.step(point) != Some(label) && self.step(image) != Some(label ^ 1)
            };
            let labels = self.letters.iter().step_by(2);
            let edges = labels.flat_map(|&label| near.iter().map(move |&point| (point, label)));
            let edges: Vec<_> = edges.filter(closes).collect();
            // Far more than chance gives come from a short relation, and generate little.
            if edges.len() > NEAR * NEAR * self.letters.len() * 2 {
                return Vec::new();
            }
            let around = |(point, label): (u32, Letter)| {
                let word = self.path_to(point, alphabet).then(&[label]);
                self.then_path_from(word, alphabet.table(label)[point as usize], alphabet)
            };
            let mut loops: Vec<Word> = edges.into_iter().map(around).collect();
            loops.sort_by_key(|word| word.len());
            loops
        })
    }
}
