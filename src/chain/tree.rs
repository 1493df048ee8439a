//! Breadth-first Schreier trees.

use super::{Alphabet, Letter, Word};
use crate::Result;
use crate::context::{Context, Lease};

const OUTSIDE: u16 = 0;
const ROOT: u16 = u16::MAX;

/// The most labels that the edges of one tree can name.
pub(super) const MAX_LABELS: usize = (ROOT as usize - 1) / 2;

/// A layer is found from the unreached points once they are fewer than this many times the last layer.
const SWEEP_RATIO: usize = 6;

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
    _lease: Option<Lease>,
}

/// The outcome of a search whose depth is limited.
pub(super) enum Search {
    Shallow(Tree),
    /// A shortest path from the root that is longer than the limit.
    TooDeep(Word),
}

impl Tree {
    pub(super) fn trivial(root: u32) -> Self {
        Self { letters: Vec::new(), edges: Vec::new(), orbit: vec![root], depth: 0, total_depth: 0, _lease: None }
    }

    /// Searches to a depth of at most `allowed`, or one more than log₂ of the number of points reached.
    pub(super) fn search(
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
        let mut sweep = Sweep::default();
        let mut start = 0;
        while tree.orbit.len() < degree {
            let end = tree.orbit.len();
            let lookups = if degree > 256 && (end - start) * SWEEP_RATIO > degree - end {
                sweep.next_layer(&mut tree, alphabet)
            } else {
                tree.next_layer(start, alphabet)
            };
            cx.count_lookups(lookups);
            if tree.orbit.len() == end {
                break;
            }
            tree.depth += 1;
            tree.total_depth += tree.depth * (tree.orbit.len() - end);
            if tree.depth > allowed.max(tree.orbit.len().ilog2() as usize + 1) {
                return Ok(Search::TooDeep(tree.path_to(*cx.pick(&tree.orbit[end..]), alphabet)));
            }
            start = end;
        }
        Ok(Search::Shallow(tree))
    }

    /// Adds the neighbours of the layer that begins at `start`, and returns the number of look-ups.
    fn next_layer(&mut self, start: usize, alphabet: &Alphabet) -> usize {
        let layer = self.orbit[start..].to_vec();
        let mut images = layer.clone();
        for (index, &letter) in self.letters.iter().enumerate() {
            let table = alphabet.table(letter);
            images.iter_mut().zip(&layer).for_each(|(image, &point)| *image = table[point as usize]);
            let mut found = 0;
            for i in 0..images.len() {
                images[found] = images[i];
                found += usize::from(self.edges[images[i] as usize] == OUTSIDE);
            }
            images[..found].iter().for_each(|&point| self.edges[point as usize] = (index ^ 1) as u16 + 1);
            self.orbit.extend_from_slice(&images[..found]);
        }
        layer.len() * self.letters.len()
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

    pub fn contains(&self, point: u32) -> bool {
        self.edges.get(point as usize).map_or(point == self.root(), |&edge| edge != OUTSIDE)
    }

    /// The letter that takes a point of the orbit toward the root; none at the root.
    pub fn step(&self, point: u32) -> Option<Letter> {
        let edge = *self.edges.get(point as usize)?;
        self.letters.get(usize::from(edge).wrapping_sub(1)).copied()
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
}

/// Finds a large layer by asking each unreached point for a reached neighbour. The tables are then read in
/// order, and the only random accesses go to a bit set that fits in the cache.
#[derive(Default)]
struct Sweep {
    reached: Vec<u64>,
    marked: usize,
    pending: Vec<u32>,
}

impl Sweep {
    fn next_layer(&mut self, tree: &mut Tree, alphabet: &Alphabet) -> usize {
        if self.reached.is_empty() {
            self.reached = vec![0; alphabet.degree().div_ceil(64)];
            self.pending = (0..alphabet.degree() as u32).collect();
        }
        for &point in &tree.orbit[self.marked..] {
            self.reached[point as usize / 64] |= 1 << (point % 64);
        }
        self.marked = tree.orbit.len();
        let reached = |point: u32| (self.reached[point as usize / 64] >> (point % 64) & 1) as usize;
        let mut found = vec![0; self.pending.len() + 1];
        if self.pending.len() + tree.orbit.len() > alphabet.degree() {
            split(&mut self.pending, &mut found, reached);
        }
        let mut lookups = 0;
        for (index, &letter) in tree.letters.iter().enumerate() {
            let table = alphabet.table(letter);
            lookups += self.pending.len();
            let count = split(&mut self.pending, &mut found, |point| reached(table[point as usize]));
            found[..count].iter().for_each(|&point| tree.edges[point as usize] = index as u16 + 1);
            tree.orbit.extend_from_slice(&found[..count]);
        }
        lookups
    }
}

/// Moves the points with `hit` 1 to the start of `hits` and counts them, without a branch on the outcome.
fn split(points: &mut Vec<u32>, hits: &mut [u32], hit: impl Fn(u32) -> usize) -> usize {
    let mut count = 0;
    let slice = &mut points[..];
    for i in 0..slice.len() {
        let point = slice[i];
        hits[count] = point;
        slice[i - count] = point;
        count += hit(point);
    }
    points.truncate(points.len() - count);
    count
}
