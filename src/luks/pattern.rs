//! Coloured points and arcs, cut into windows.
//!
//! A window is the arcs from one node to another, and a point is an arc to itself. Only windows that hold an arc are
//! visited. Each has a count and a fingerprint, which every element that maps it to another window keeps.

use std::collections::HashMap;

use super::nodes::{Forest, Node};
use super::plan::{Problem, Task};
use super::tower::Tower;
use crate::context::{Context, Lease};
use crate::{Perm, Result};

/// Arcs with colours. Invariant: they are sorted, and no two have the same ends.
pub(crate) struct Pattern {
    arcs: Vec<(u32, u32, u64)>,
}

impl Pattern {
    /// The arcs `(from, to, colour)`, where a loop colours a point. A point or a pair may have no colour or several.
    /// A pattern and its image must be made by one call of `pair`.
    pub fn new(arcs: impl IntoIterator<Item = (u32, u32, u32)>) -> Self {
        Self::pair(arcs, []).0
    }

    /// Two patterns in which equal sets of colours have equal numbers.
    pub fn pair(
        first: impl IntoIterator<Item = (u32, u32, u32)>,
        second: impl IntoIterator<Item = (u32, u32, u32)>,
    ) -> (Self, Self) {
        let mut numbers: HashMap<Vec<u32>, u64> = HashMap::new();
        let mut merged = |mut arcs: Vec<(u32, u32, u32)>| {
            arcs.sort_unstable();
            arcs.dedup();
            let one = |run: &[(u32, u32, u32)]| {
                let next = (1 << u32::BITS) + numbers.len() as u64;
                let colour = match run {
                    [only] => only.2.into(),
                    _ => *numbers.entry(run.iter().map(|arc| arc.2).collect()).or_insert(next),
                };
                (run[0].0, run[0].1, colour)
            };
            Self { arcs: arcs.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(one).collect() }
        };
        (merged(first.into_iter().collect()), merged(second.into_iter().collect()))
    }

    /// The arcs whose stabilizer is the centralizer of the permutations, and whose images are those of conjugates.
    pub fn arcs_of(perms: &[Perm]) -> impl Iterator<Item = (u32, u32, u32)> {
        let arcs = |(colour, perm): (u32, &Perm)| {
            crate::perm::Element::of(perm).moves().map(|(point, image)| (point, image, colour)).collect::<Vec<_>>()
        };
        (0..).zip(perms).flat_map(arcs)
    }

    pub(super) fn degree(&self) -> usize {
        self.arcs.iter().map(|arc| arc.0.max(arc.1) as usize + 1).max().unwrap_or(0)
    }
}

/// The ends of the arcs; `None` for all points.
type Ends = Option<(Node, Node)>;

/// The number of arcs in a window, and its colour or a hash of the fingerprints of its parts.
type Fingerprint = (usize, u64);

struct Window {
    ends: Ends,
    fingerprint: Fingerprint,
    parts: Vec<usize>,
}

/// The problem of mapping a pattern to this one.
pub(super) struct Matching<'a> {
    forest: &'a Forest,
    /// Each after its parts.
    windows: Vec<Window>,
    fingerprints: HashMap<Ends, Fingerprint>,
    leases: Vec<Lease>,
}

/// The finalizer of SplitMix64.
fn mix(mut word: u64) -> u64 {
    word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

impl<'a> Matching<'a> {
    pub fn new(forest: &'a Forest, pattern: &Pattern, cx: &mut Context) -> Result<Self> {
        let mut arcs: Vec<_> =
            pattern.arcs.iter().map(|arc| (forest.place(arc.0), forest.place(arc.1), arc.2)).collect();
        let mut matching = Self { forest, windows: Vec::new(), fingerprints: HashMap::new(), leases: Vec::new() };
        matching.add(None, &mut arcs, cx)?;
        Ok(matching)
    }

    /// The sizes of the nodes in the parts of a window. The larger end is split, or both where they are alike.
    fn part_sizes(&self, (from, to): (Node, Node)) -> (u32, u32) {
        let split =
            |node: Node, other: Node| if node.size >= other.size { self.forest.child_size(node) } else { node.size };
        (split(from, to), split(to, from))
    }

    /// Adds the window of some arcs between places, and returns its index.
    fn add(&mut self, ends: Ends, arcs: &mut [(u32, u32, u64)], cx: &mut Context) -> Result<usize> {
        const BATCH: usize = 1 << 10;
        cx.poll()?;
        if self.windows.len() >= BATCH * self.leases.len() {
            self.leases.push(cx.reserve(BATCH * 320)?);
        }
        let (forest, mut parts, mut hash) = (self.forest, Vec::new(), 0u64);
        if ends.is_some_and(|(from, to)| from.size == 1 && to.size == 1) {
            hash = arcs[0].2;
        } else {
            let sizes = ends.map(|ends| (ends, self.part_sizes(ends)));
            let part = |arc: &(u32, u32, u64)| match sizes {
                Some(((from, to), sizes)) => (from.around(arc.0, sizes.0), to.around(arc.1, sizes.1)),
                None => (forest.root_at(arc.0), forest.root_at(arc.1)),
            };
            // A part comes as soon as both its nodes have been fixed.
            arcs.sort_by_cached_key(|arc| {
                let (from, to) = part(arc);
                (from.max(to), from != to, from, to)
            });
            for run in arcs.chunk_by_mut(|a, b| part(a) == part(b)) {
                let (from, to) = part(&run[0]);
                parts.push(self.add(Some((from, to)), run, cx)?);
                let own = self.windows[self.windows.len() - 1].fingerprint.1;
                hash = hash.wrapping_add(mix(mix(own.wrapping_add(1)) ^ u64::from(from == to)));
            }
        }
        self.fingerprints.insert(ends, (arcs.len(), hash));
        self.windows.push(Window { ends, fingerprint: (arcs.len(), hash), parts });
        Ok(self.windows.len() - 1)
    }

    pub fn root(&self) -> usize {
        self.windows.len() - 1
    }

    pub fn check(&self, window: usize) -> (Ends, Fingerprint) {
        (self.windows[window].ends, self.windows[window].fingerprint)
    }

    /// Whether a window of some pattern has the fingerprint of its image in this one.
    pub fn may_match(&self, (ends, fingerprint): &(Ends, Fingerprint), table: &[u32]) -> bool {
        let image = |node| self.forest.image(node, |point| table[point as usize]);
        self.fingerprints.get(&ends.map(|(from, to)| (image(from), image(to)))) == Some(fingerprint)
    }
}

impl Problem for Matching<'_> {
    type Window = usize;
    type Check = (Ends, Fingerprint);

    fn forest(&self) -> &Forest {
        self.forest
    }

    fn width(&self) -> usize {
        self.forest.degree()
    }

    fn tasks(&self, window: usize) -> Vec<Task<usize>> {
        let (mut tasks, mut fixed) = (Vec::new(), std::collections::HashSet::new());
        let Window { ends, parts, .. } = &self.windows[window];
        fixed.extend(ends.iter().flat_map(|&(from, to)| [from, to]));
        for &part in parts {
            let nodes = self.windows[part].ends.iter().flat_map(|&(from, to)| [from, to]);
            tasks.extend(nodes.filter(|&node| ends.is_some() && fixed.insert(node)).map(Task::Fix));
            tasks.push(Task::Window(part));
        }
        tasks
    }

    fn restrict(&self, window: usize, _: &mut Tower, _: &mut Context) -> Result<(Self::Check, bool)> {
        Ok((self.check(window), true))
    }

    fn adjust(&self, check: &Self::Check, table: &mut Vec<u32>, _: &mut Context) -> Result<bool> {
        Ok(self.may_match(check, table))
    }
}
