//! Breadth-first Schreier trees.

mod search;

use std::sync::OnceLock;

use smallvec::SmallVec;

pub(in crate::chain) use search::Search;

use crate::Result;
use crate::chain::store::reached::Reached;
use crate::chain::{Alphabet, Letter, Word};
use crate::context::{Context, Lease};
use crate::perm::{Lookup, kernel, threads};

const OUTSIDE: u16 = 0;
const ROOT: u16 = u16::MAX;

/// The most labels that the edges of one tree can name.
pub(in crate::chain) const MAX_LABELS: usize = (ROOT as usize - 1) / 2;

/// Short loops are sought among this many times the square root of the orbit's length.
const NEAR: usize = 2;

/// Telling a loop from the identity takes about as long as so many look-ups of a pass.
const LOOP_LOOKUPS: usize = 128;

/// The orbit of a root under some labels, with a path from each point to the root. It is a shortest one, unless the
/// labels only seem to commute.
///
/// Invariant: `letters` holds each label followed by its inverse, and `edges[p] - 1` is the index of a letter
/// that takes `p` one step closer to the root.
pub(crate) struct Tree {
    letters: Vec<Letter>,
    edges: Vec<u16>,
    orbit: Vec<u32>,
    /// Where in `orbit` the points of each depth start, from depth 1 on.
    layers: Vec<u32>,
    total_depth: usize,
    loops: OnceLock<Vec<Word>>,
    _lease: Option<Lease>,
}

impl Tree {
    pub(in crate::chain) fn trivial(root: u32) -> Self {
        let (letters, edges, layers, loops) = Default::default();
        Self { letters, edges, orbit: vec![root], layers, total_depth: 0, loops, _lease: None }
    }

    /// The same tree on some points that hold its orbit, which `points` lists and `numbers` numbers. `rename` gives the new name
    /// of each letter.
    pub(in crate::chain) fn renumbered(
        &self,
        (points, numbers): (&[u32], &[u32]),
        rename: &dyn Fn(Letter) -> Letter,
        cx: &mut Context,
    ) -> Result<Self> {
        cx.poll()?;
        let len = if self.edges.is_empty() { 0 } else { points.len() };
        cx.count_lookups(len + self.orbit.len());
        let _lease = Some(cx.reserve(2 * len + 4 * self.orbit.len())?);
        let mut orbit = threads::copy(&self.orbit);
        kernel::map_through(&mut orbit, &[numbers]);
        let edges = threads::tabulate(len, |number| self.edges[points[number] as usize]);
        let (letters, layers) = (self.letters.iter().copied().map(rename).collect(), self.layers.clone());
        Ok(Self { letters, edges, orbit, layers, total_depth: self.total_depth, loops: OnceLock::new(), _lease })
    }

    pub fn root(&self) -> u32 {
        self.orbit[0]
    }

    pub fn orbit(&self) -> &[u32] {
        &self.orbit
    }

    pub fn depth(&self) -> usize {
        self.layers.len()
    }

    /// The points of each depth, from depth 1 on.
    pub fn layers(&self) -> impl Iterator<Item = &[u32]> {
        let ends = self.layers.iter().skip(1).map(|&end| end as usize).chain([self.orbit.len()]);
        self.layers.iter().zip(ends).map(|(&start, end)| &self.orbit[start as usize..end])
    }

    pub fn mean_depth(&self) -> f64 {
        self.total_depth as f64 / self.orbit.len() as f64
    }

    pub fn letters(&self) -> &[Letter] {
        &self.letters
    }

    /// The letters without the inverses.
    pub fn labels(&self) -> impl DoubleEndedIterator<Item = Letter> {
        self.letters.iter().step_by(2).copied()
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
    pub fn edge(&self, point: u32) -> usize {
        usize::from(self.edges.get(point as usize).copied().unwrap_or(OUTSIDE).wrapping_sub(1))
    }

    pub fn lookups<'a>(&self, alphabet: &'a Alphabet) -> SmallVec<[Lookup<'a>; 24]> {
        self.letters.iter().map(|&letter| alphabet.lookup(letter)).collect()
    }

    /// `word` followed by the path from a point of the orbit to the root.
    pub fn then_path_from(&self, mut word: Word, mut point: u32, alphabet: &Alphabet) -> Word {
        while let Some(letter) = self.step(point) {
            word.push(letter);
            point = alphabet.lookup(letter).image(point);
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
                let image = alphabet.lookup(label).image(point);
                bits.contains(image) && self.step(point) != Some(label) && self.step(image) != Some(label ^ 1)
            };
            let edges = self.labels().flat_map(|label| near.iter().map(move |&point| (point, label)));
            let edges: Vec<_> = edges.filter(closes).collect();
            let around = |&(point, label): &(u32, Letter)| {
                let word = self.path_to(point, alphabet).then(&[label]);
                self.then_path_from(word, alphabet.lookup(label).image(point), alphabet)
            };
            // Far more than chance gives come from short relations, or else from short words that generate little.
            let most = NEAR * NEAR * self.letters.len() * 2;
            let mut loops: Vec<Word> = match edges.len() {
                count if count <= most => edges.iter().map(around).collect(),
                count if count * LOOP_LOOKUPS > alphabet.degree() => Vec::new(),
                _ => self.distinct(edges.iter().map(around), most, alphabet).unwrap_or_default(),
            };
            loops.sort_by_cached_key(|word| word.len());
            loops
        })
    }

    /// The words that seem to differ from each other and from the identity, unless they are more than `most`.
    fn distinct(&self, words: impl Iterator<Item = Word>, most: usize, alphabet: &Alphabet) -> Option<Vec<Word>> {
        let probes = [self.orbit[self.orbit.len() / 2], self.orbit[self.orbit.len() - 1]];
        let (mut seen, mut kept) = (vec![probes], Vec::new());
        for word in words {
            let images = probes.map(|point| alphabet.image(&word, point));
            if !seen.contains(&images) {
                seen.extend([images, probes.map(|point| alphabet.image(&word.inverse(), point))]);
                (kept.len() < most).then(|| kept.push(word))?;
            }
        }
        Some(kept)
    }
}
