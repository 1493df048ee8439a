//! The other actions in which a group can be held.

use crate::chain::broken;
use crate::context::Context;
use crate::perm::Renumbering;
use crate::recognize::Sets;
use crate::{Perm, Result};

/// What the group is made to act on. That action is faithful.
pub(in crate::kind) trait Far: Send + Sync {
    fn degree(&self) -> usize;

    /// A permutation on the far side, where it acts there.
    fn induce(&self, perm: &Perm) -> Option<Perm>;

    fn induce_all(&self, perms: &[Perm], cx: &Context) -> Result<Option<Vec<Perm>>>;

    /// The same for a known member of the group.
    fn induce_member(&self, perm: &Perm) -> Result<Perm>;

    /// Members of the far group as permutations of the points.
    fn lift(&self, perms: &[Perm], cx: &Context) -> Result<Vec<Perm>>;

    /// The sets, where the far side is nothing else.
    fn sets(&self) -> Option<&Sets> {
        None
    }

    /// The numbers, where the far side is the points themselves.
    fn renumbering(&self) -> Option<&Renumbering> {
        None
    }
}

impl Far for Sets {
    fn degree(&self) -> usize {
        self.len()
    }

    fn induce(&self, perm: &Perm) -> Option<Perm> {
        Self::induce(self, perm)
    }

    fn induce_all(&self, perms: &[Perm], cx: &Context) -> Result<Option<Vec<Perm>>> {
        Self::induce_all(self, perms, cx)
    }

    fn induce_member(&self, perm: &Perm) -> Result<Perm> {
        self.induce_generator(perm)
    }

    fn lift(&self, perms: &[Perm], cx: &Context) -> Result<Vec<Perm>> {
        Self::lift(self, perms, cx)
    }

    fn sets(&self) -> Option<&Sets> {
        Some(self)
    }
}

impl Far for Renumbering {
    fn degree(&self) -> usize {
        self.points().len()
    }

    fn induce(&self, perm: &Perm) -> Option<Perm> {
        self.of(perm)
    }

    fn induce_all(&self, perms: &[Perm], cx: &Context) -> Result<Option<Vec<Perm>>> {
        cx.check_room(4 * self.degree() * perms.len())?;
        perms.iter().map(|perm| cx.poll().map(|()| self.of(perm))).collect()
    }

    fn induce_member(&self, perm: &Perm) -> Result<Perm> {
        self.of(perm).ok_or_else(broken)
    }

    fn lift(&self, perms: &[Perm], cx: &Context) -> Result<Vec<Perm>> {
        self.inverse().induce_all(perms, cx)?.ok_or_else(broken)
    }

    fn renumbering(&self) -> Option<&Renumbering> {
        Some(self)
    }
}
