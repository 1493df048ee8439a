//! What the kinds share in finding the core of a group H: the bound that its orbits give, and H outside the group.

use super::{Body, Kind};
use crate::action::Classes;
use crate::chain::broken;
use crate::context::Context;
use crate::forest::UnionFind;
use crate::perm::Element;
use crate::quotient::{Container, Lattice};
use crate::{Perm, Result};

/// While a partition is not invariant, a uniform element refines it with chance at least 1/2.
const MOST_REFINEMENTS: usize = 2_000;

/// The intersection of a Sylow subgroup of the first group, for the prime, with the second group.
pub(crate) type SylowMeet = fn(&Body, u64, &Body, &mut Context) -> Result<Body>;

/// The largest normal subgroup that keeps each class of a partition.
pub(crate) enum Keeping {
    Trivial,
    Whole,
    /// The kernel on these classes, which the group permutes.
    Kernel(Classes),
}

impl Keeping {
    /// Refines a partition of all points to the coarsest one that the group, which has these generators, preserves.
    pub fn of(group: &dyn Kind, generators: &[Perm], mut classes: Classes, cx: &mut Context) -> Result<Self> {
        let degree = group.degree();
        let _lease = cx.reserve(32 * degree)?;
        for _ in 0..MOST_REFINEMENTS {
            if cx.all(generators, |perm| classes.is_preserved_by(perm.tabulated(degree).images()))? {
                return Ok(if cx.all(generators, |perm| classes.is_fixed_by(perm.tabulated(degree).images()))? {
                    Self::Whole
                } else if classes.separates_what_moves(generators) {
                    Self::Trivial
                } else {
                    Self::Kernel(classes)
                });
            }
            classes = classes.refined(group.random(&mut cx.split(), cx)?.with_degree(degree).images());
        }
        Err(broken())
    }

    /// The bound for the core of the group of `others`, which keeps each of their orbits.
    pub(super) fn orbits(group: &dyn Kind, generators: &[Perm], others: &[Perm], cx: &mut Context) -> Result<Self> {
        let numbers = orbit_numbers(group.degree(), others, cx)?;
        Self::of(group, generators, Classes::by_keys(numbers[..group.degree()].iter().map(|&own| own.into())), cx)
    }
}

/// The number of the orbit of each point, for at least so many points.
pub(super) fn orbit_numbers(degree: usize, generators: &[Perm], cx: &Context) -> Result<Vec<u32>> {
    let degree = generators.iter().map(Perm::degree).fold(degree, usize::max);
    cx.check_room(8 * degree)?;
    let mut orbits = UnionFind::new(degree);
    for generator in generators {
        cx.poll()?;
        Element::of(generator).moves().for_each(|(point, image)| _ = orbits.unite(point, image));
    }
    Ok(orbits.numbered().0)
}

/// Puts something of a lattice in another form, or back.
type Convert<'a, A, B> = &'a dyn Fn(&A, &mut Context) -> Result<B>;

/// A group that need not lie in that of the lattice, with the ways between the two forms.
pub(super) struct Anywhere<'a, L: Lattice> {
    pub other: &'a Body,
    pub meet: &'a dyn Fn(&Body, u64, &Body, &mut Context) -> Result<Body>,
    pub is_dear: bool,
    pub perm: Convert<'a, L::Element, Perm>,
    pub element: Convert<'a, Perm, L::Element>,
    pub body: Convert<'a, L::Subgroup, Body>,
}

impl<L: Lattice> Container<L> for Anywhere<'_, L> {
    fn contains(&self, element: &L::Element, cx: &mut Context) -> Result<bool> {
        self.other.kind(cx)?.contains(&(self.perm)(element, cx)?, cx)
    }

    fn meet(&self, normal: &L::Subgroup, prime: u64, cx: &mut Context) -> Result<Vec<L::Element>> {
        let meet = (self.meet)(&(self.body)(normal, cx)?, prime, self.other, cx)?;
        meet.generators(cx)?.iter().map(|perm| (self.element)(perm, cx)).collect()
    }

    fn is_dear(&self) -> bool {
        self.is_dear
    }
}
