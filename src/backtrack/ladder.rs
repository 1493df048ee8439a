//! A complete chain with the orbits of its stabilizers, and the left side's way down it.
//!
//! The left base need not be the chain's own. Any point whose preimage lies in the next basic orbit can be fixed next, and
//! a word that takes the left base to the chain's stands for the conjugate chain, which is never built.

use std::rc::Rc;

use crate::Result;
use crate::chain::{Chain, Letter, broken, least_in_orbits};
use crate::context::{Context, Lease};
use crate::perm::kernel;

/// Marks a point that is alone in its orbit.
const ALONE: u32 = 1 << 31;

/// The stabilizer of the left points that have been fixed so far.
pub(super) trait Stabilizer {
    fn moves(&self, point: u32) -> bool;

    /// For each of the first `len` points, whether it is fixed.
    fn fixed_points(&self, len: usize) -> Vec<bool>;

    /// Whether the point can be fixed next with no new chain.
    fn is_at_hand(&self, point: u32) -> bool;

    /// A left point as a point of the chain.
    fn pull(&self, point: u32) -> u32;

    /// Continues `pull` from some letter of its word on, and returns the length of that word.
    fn pull_all(&self, first: usize, points: &mut [u32]) -> usize;

    /// For each point of the chain a name of its orbit.
    fn orbits(&mut self, cx: &mut Context) -> Result<Rc<Vec<u32>>>;

    /// Returns the length of the point's orbit before.
    fn fix(&mut self, point: u32, cx: &mut Context) -> Result<usize>;
}

/// A name for the orbit of each point, from the least point of that orbit.
pub(super) fn names(least: &[u32]) -> Rc<Vec<u32>> {
    let mut is_shared = vec![false; least.len() + 1];
    (0..).zip(least).for_each(|(point, &own)| is_shared[if own == point { least.len() } else { own as usize }] = true);
    let name =
        |(&own, (point, &is_shared)): (&u32, (u32, &bool))| if (own == point) & !is_shared { own | ALONE } else { own };
    Rc::new(least.iter().zip((0..).zip(&is_shared)).map(name).collect())
}

pub(super) struct Ladder {
    pub chain: Chain,
    /// The orbits at each level, and at the end.
    pub orbits: Vec<Rc<Vec<u32>>>,
    /// Takes the left base to the chain's. Its first `lengths[i]` letters do so for the first `i` points.
    pub word: Vec<Letter>,
    pub lengths: Vec<usize>,
    /// The word as a table, where all points are looked at.
    table: Option<Vec<u32>>,
    _lease: Lease,
}

impl Ladder {
    /// `shared` are the orbits at the first levels, where another chain of the group has told them.
    pub fn new(chain: Chain, shared: &[Rc<Vec<u32>>], looks_at_all: bool, cx: &mut Context) -> Result<Self> {
        let (degree, levels) = (chain.degree(), chain.base().len());
        let _lease = cx.reserve(4 * degree * (levels + 3))?;
        let mut least: Vec<u32> = (0..degree as u32).collect();
        let mut orbits = Vec::from_iter((shared.len() <= levels).then(|| names(&least)));
        for tree in chain.trees().skip(shared.len()).rev() {
            let labels: Vec<&[u32]> = tree.labels().map(|label| chain.table(label)).collect();
            least = least_in_orbits((degree, |point| least[point as usize]), |_| true, &labels, Some(tree), cx)?;
            cx.count_lookups(2 * degree);
            orbits.push(names(&least));
        }
        orbits.extend(shared.iter().rev().cloned());
        orbits.reverse();
        let table = looks_at_all.then(|| (0..degree as u32).collect());
        Ok(Self { chain, orbits, word: Vec::new(), lengths: vec![0], table, _lease })
    }

    /// The number of points that have been fixed.
    pub fn level(&self) -> usize {
        self.lengths.len() - 1
    }

    pub fn rewind(&mut self) {
        self.word.clear();
        self.lengths.truncate(1);
        self.table.iter_mut().flatten().zip(0..).for_each(|(image, point)| *image = point);
    }

    /// The left point for a point of the chain.
    pub fn push(&self, point: u32) -> u32 {
        super::accept::forward(&self.chain, &self.word, point)
    }

    /// The chain's points in a shortest orbit of several points, if it has at most so many.
    pub fn short_orbit(&self, most: usize) -> Vec<u32> {
        let (names, mut sizes) = (&self.orbits[self.level()], vec![0; self.chain.degree()]);
        names.iter().filter(|&name| name & ALONE == 0).for_each(|&name| sizes[name as usize] += 1);
        let least = (0..).zip(sizes).filter(|pair| (2..=most).contains(&pair.1)).min_by_key(|pair| pair.1);
        (0..)
            .zip(names.iter())
            .filter(|pair| least.is_some_and(|least| least.0 == *pair.1))
            .map(|pair| pair.0)
            .collect()
    }
}

impl Stabilizer for Ladder {
    fn fixed_points(&self, len: usize) -> Vec<bool> {
        match &self.table {
            Some(table) => {
                let names = kernel::mapped(&table[..len], &self.orbits[self.level()]);
                names.into_iter().map(|name| name & ALONE != 0).collect()
            }
            None => (0..len as u32).map(|point| !self.moves(point)).collect(),
        }
    }

    fn moves(&self, point: u32) -> bool {
        self.orbits[self.level()][self.pull(point) as usize] & ALONE == 0
    }

    fn is_at_hand(&self, point: u32) -> bool {
        self.level() < self.chain.base().len() && self.chain.tree(self.level()).contains(self.pull(point))
    }

    fn pull(&self, point: u32) -> u32 {
        self.table.as_ref().map_or_else(|| self.chain.image(&self.word, point), |table| table[point as usize])
    }

    fn pull_all(&self, first: usize, points: &mut [u32]) -> usize {
        match self.table.as_ref().filter(|table| table.len() == points.len()) {
            Some(table) => points.copy_from_slice(table),
            None => self.chain.apply(&self.word[first..], points),
        }
        self.word.len()
    }

    fn orbits(&mut self, _: &mut Context) -> Result<Rc<Vec<u32>>> {
        Ok(Rc::clone(&self.orbits[self.level()]))
    }

    fn fix(&mut self, point: u32, cx: &mut Context) -> Result<usize> {
        if !self.is_at_hand(point) {
            return Err(broken());
        }
        let tree = self.chain.tree(self.level());
        let path = tree.then_path_from(Default::default(), self.pull(point), &self.chain);
        self.table.iter_mut().try_for_each(|table| self.chain.carry(&path, table, cx))?;
        self.word.extend_from_slice(&path);
        self.lengths.push(self.word.len());
        Ok(tree.orbit().len())
    }
}
