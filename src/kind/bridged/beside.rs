//! A family of sets in one orbit, beside the points of the other orbits.

use super::Far;
use crate::chain::broken;
use crate::context::{Context, Lease};
use crate::perm::kernel;
use crate::recognize::Sets;
use crate::subgroup::Points;
use crate::{Perm, Result};

/// The sets, and after them each point that lies in none. The action on these is faithful, since the sets tell the points of
/// their orbit apart.
pub(in crate::kind) struct Beside {
    sets: Sets,
    others: Points,
    _lease: Lease,
}

impl Beside {
    /// `others` are the points that lie in no set.
    pub fn new(sets: Sets, others: &[u32], cx: &Context) -> Result<Self> {
        let _lease = cx.reserve(4 * (sets.all_points() + others.len()))?;
        Ok(Self { others: Points::new(sets.all_points(), others), sets, _lease })
    }

    /// A permutation of the sets, beside what the table does to the other points.
    fn extended(&self, on_sets: Perm, table: &[u32]) -> Option<Perm> {
        let mut images = kernel::mapped(self.others.list(), table);
        self.others.renumber(&mut images)?;
        Perm::side_by_side(&[on_sets, Perm::new(images)]).ok()
    }

    fn induce_by_keys(&self, perm: &Perm, keys: &[u64]) -> Option<Perm> {
        let perm = (perm.moved_degree() <= keys.len()).then(|| perm.tabulated(keys.len()))?;
        self.extended(self.sets.induce_on_orbit(perm.images(), keys)?, perm.images())
    }
}

impl Far for Beside {
    fn degree(&self) -> usize {
        self.sets.len() + self.others.list().len()
    }

    fn induce(&self, perm: &Perm) -> Option<Perm> {
        self.induce_by_keys(perm, &self.sets.keys())
    }

    fn induce_all(&self, perms: &[Perm], cx: &Context) -> Result<Option<Vec<Perm>>> {
        let keys = std::cell::LazyCell::new(|| self.sets.keys());
        perms.iter().map(|perm| cx.poll().map(|()| self.induce_by_keys(perm, &keys))).collect()
    }

    fn induce_member(&self, perm: &Perm) -> Result<Perm> {
        let perm = perm.tabulated(self.sets.all_points());
        self.extended(self.sets.induce_generator(&perm)?, perm.images()).ok_or_else(broken)
    }

    fn lift(&self, perms: &[Perm], cx: &Context) -> Result<Vec<Perm>> {
        let (first, others) = (self.sets.len() as u32, self.others.list());
        cx.each(self.sets.lift(perms, cx)?.into_iter().zip(perms), |(on_orbit, perm)| {
            let mut images = on_orbit.images().to_vec();
            for (&point, number) in others.iter().zip(first..) {
                images[point as usize] =
                    *others.get(perm.image(number).wrapping_sub(first) as usize).ok_or_else(broken)?;
            }
            Ok(Perm::new(images))
        })
    }
}
