//! The stabilizers of a sequence of points that is found one point at a time, each with the least points of its orbits.
//!
//! A chain whose first orbit holds the next point is conjugated, not rebuilt. So each stabilizer has a *frame* of its
//! own, in which the chain's letters act, and a table that names the point behind each place of the frame.

use crate::chain::{Chain, Descent, Tree, broken};
use crate::context::{Context, Lease};
use crate::perm::kernel;
use crate::{Perm, Result};

/// From this many levels on, a pool of uniform elements changes the base faster than sifting does.
const LONG_CHAIN: usize = 8;

/// Twice the least point of an orbit, plus 1 unless the orbit is a fixed point.
pub(super) type Rank = u32;

pub(super) fn is_moved(rank: Rank) -> bool {
    rank % 2 == 1
}

/// The way from one frame to the next: a Schreier tree that has left its chain.
struct Step {
    /// For each place in the orbit but the root, one more than the index of a table that takes it toward the root.
    edges: Vec<u16>,
    tables: Vec<Perm>,
}

impl Step {
    fn of(tree: &Tree, chain: &Chain) -> Self {
        let mut edges = vec![0; chain.degree()];
        for &place in tree.orbit() {
            let index = tree.step(place).and_then(|step| tree.letters().iter().position(|&letter| letter == step));
            edges[place as usize] = index.map_or(0, |index| index as u16 + 1);
        }
        Self { edges, tables: tree.letters().iter().map(|&letter| chain.perm(letter).clone()).collect() }
    }
}

/// Invariant: `chain` is the last stabilizer in its frame, which `names` names. The first frame is the points themselves.
pub(super) struct Stabilizers {
    chain: Chain,
    names: Vec<u32>,
    /// For each stabilizer, the rank of each place of its frame.
    ranks: Vec<Vec<Rank>>,
    steps: Vec<Step>,
    leases: Vec<Lease>,
}

impl Stabilizers {
    pub fn new(chain: &Chain, cx: &mut Context) -> Result<Self> {
        let (chain, names) = (chain.stabilizer(0), (0..chain.degree() as u32).collect());
        let mut stabilizers = Self { chain, names, ranks: Vec::new(), steps: Vec::new(), leases: Vec::new() };
        stabilizers.rank_places(cx).map(|()| stabilizers)
    }

    fn rank_places(&mut self, cx: &mut Context) -> Result<()> {
        self.leases.push(cx.reserve(4 * self.names.len())?);
        let mut ranks: Vec<Rank> = self.names.iter().map(|name| 2 * name).collect();
        if !self.chain.order().is_one() {
            for orbit in self.chain.orbits(cx)?.classes().filter(|orbit| orbit.len() > 1) {
                let least = orbit.iter().map(|&place| ranks[place as usize]).fold(Rank::MAX, Rank::min);
                orbit.iter().for_each(|&place| ranks[place as usize] = least + 1);
            }
        }
        self.ranks.push(ranks);
        Ok(())
    }

    /// Whether the stabilizer of the first `level` points is trivial.
    pub fn is_trivial_at(&self, level: usize) -> bool {
        level == self.steps.len() && self.chain.order().is_one()
    }

    /// The ranks under the stabilizer of the first `level` points.
    pub fn ranks(&self, level: usize) -> &[Rank] {
        &self.ranks[level]
    }

    /// Makes the point of a moved rank at this level the next of the sequence, unless the sequence is longer already.
    pub fn fix(&mut self, level: usize, rank: Rank, cx: &mut Context) -> Result<()> {
        if level < self.steps.len() {
            return Ok(());
        }
        let place = self.names.iter().position(|&name| name == rank / 2).ok_or_else(broken)? as u32;
        if !self.chain.tree(0).contains(place) {
            self.chain = rebased(&self.chain, &[place], cx)?;
        }
        let (chain, tree) = (&self.chain, self.chain.tree(0));
        self.leases.push(cx.reserve((2 + 4 * tree.letters().len()) * chain.degree())?);
        self.names = kernel::mapped(chain.product(&tree.path_to(place, chain), cx)?.images(), &self.names);
        self.steps.push(Step::of(tree, chain));
        self.chain = chain.stabilizer(1);
        self.rank_places(cx)
    }

    /// Takes places into the next frame, by an element of the stabilizer at this level that maps `chosen` to the next
    /// point of the sequence. The two must have one rank.
    pub fn carry(&self, level: usize, mut chosen: u32, places: &mut [u32]) {
        let Step { edges, tables } = &self.steps[level];
        while let Some(table) = tables.get(usize::from(edges[chosen as usize]).wrapping_sub(1)).map(Perm::images) {
            kernel::map(places, table);
            chosen = table[chosen as usize];
        }
    }

    /// A permutation followed by the element that one choice at each level stands for.
    pub fn then_element(&self, mut table: Vec<u32>, choices: &[u32], cx: &Context) -> Result<Perm> {
        for (level, &chosen) in choices.iter().enumerate() {
            cx.poll()?;
            self.carry(level, chosen, &mut table);
        }
        kernel::map(&mut table, &self.names);
        if choices.len() == self.steps.len() { Ok(Perm::new(table)) } else { Err(broken()) }
    }
}

/// A chain of the same group whose base starts with the given distinct points.
pub(super) fn rebased(chain: &Chain, prefix: &[u32], cx: &mut Context) -> Result<Chain> {
    if chain.base().len() < LONG_CHAIN {
        return chain.with_base_prefix(prefix, cx);
    }
    let draw = |cx: &mut Context| Ok(chain.product(&chain.random(cx), cx)?.images().to_vec());
    Descent::new(chain.degree(), prefix).finish(chain.order(), draw, cx)
}
