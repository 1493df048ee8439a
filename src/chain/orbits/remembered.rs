//! The orbits of the groups of a tower. Those of the first two are asked for often, and are remembered.

use std::sync::{Arc, Mutex, PoisonError};

use crate::chain::{Letter, Partition, Tower};
use crate::context::{Context, Lease};
use crate::{Perm, Result};

/// An orbit is numbered anew where it holds less than one point in this many.
const FEW_POINTS: usize = 8;

/// The orbits of some permutations, if they were found. Copies of a level share them.
#[derive(Clone, Default)]
pub(in crate::chain) struct Remembered(Arc<Mutex<Option<Arc<Orbits>>>>);

struct Orbits {
    generators: Vec<Perm>,
    partition: Partition,
    _lease: Lease,
}

impl Remembered {
    fn get(&self) -> Option<Arc<Orbits>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn set(&self, orbits: Orbits) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(Arc::new(orbits));
    }
}

impl Tower {
    /// The orbits on all points.
    pub fn orbits(&self, cx: &mut Context) -> Result<Partition> {
        let afresh =
            |cx: &mut Context| Partition::all_orbits(self.degree(), &self.generator_tables(0), self.trees().next(), cx);
        match self.levels.first() {
            Some(level) => self.recall(&level.orbits, self.generators_at(0), afresh, cx),
            None => afresh(cx),
        }
    }

    /// The orbits of the group at level `inner` on the orbit of level `outer`, which that group must preserve.
    pub fn suborbits(&self, outer: usize, inner: usize, cx: &mut Context) -> Result<Partition> {
        let afresh = |cx: &mut Context| self.suborbits_afresh(outer, inner, cx);
        match (outer, inner) {
            (0, 1) => self.recall(&self.levels[0].suborbits, self.generators_at(1), afresh, cx),
            _ => afresh(cx),
        }
    }

    /// The orbits of the letters, from those of the first few where they are remembered. A growing tower only appends
    /// to its generators.
    fn recall(
        &self,
        remembered: &Remembered,
        letters: &[Letter],
        afresh: impl FnOnce(&mut Context) -> Result<Partition>,
        cx: &mut Context,
    ) -> Result<Partition> {
        let is_same = |(perm, &letter): (&Perm, &Letter)| perm.is_same(self.perm(letter));
        let earlier = remembered.get().filter(|orbits| {
            orbits.generators.len() <= letters.len() && orbits.generators.iter().zip(letters).all(is_same)
        });
        let partition = match earlier {
            Some(orbits) => letters[orbits.generators.len()..]
                .chunks(1)
                .try_fold(orbits.partition.clone(), |partition, letter| partition.merged_by(self, letter, cx)),
            None => afresh(cx),
        }?;
        if let Some(_lease) = cx.reserve_if_ample(8 * self.degree() + 4 * partition.len()) {
            let generators = letters.iter().map(|&letter| self.perm(letter).clone()).collect();
            remembered.set(Orbits { generators, partition: partition.clone(), _lease });
        }
        Ok(partition)
    }

    fn suborbits_afresh(&self, outer: usize, inner: usize, cx: &mut Context) -> Result<Partition> {
        let tree = self.tree(outer);
        if FEW_POINTS * tree.orbit().len() < self.degree() {
            return Partition::on_few(self.degree(), tree.orbit(), &self.generator_tables(inner), cx);
        }
        let known = self.levels.get(inner).map(|level| &*level.tree).filter(|inner| tree.contains(inner.root()));
        // Only the base points above are left where the group is as transitive as it can be.
        let fixed = self.base[outer..inner.min(self.base.len())].iter().filter(|&&point| tree.contains(point)).count();
        let full = known.map_or(0, |known| known.orbit().len()) + fixed == tree.orbit().len();
        let tables = if full { Vec::new() } else { self.generator_tables(inner) };
        Partition::within((tree, self.degree()), &tables, known, cx)
    }
}
