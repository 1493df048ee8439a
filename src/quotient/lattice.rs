//! What the algorithms ask of the form in which a group is held.

use crate::context::Context;
use crate::linear::{Packing, Row};
use crate::{Factored, Result};

/// A quotient of one normal subgroup by another.
pub(crate) struct Section<L: Lattice + ?Sized> {
    pub top: L::Subgroup,
    pub bottom: L::Subgroup,
    pub shape: Shape<L::Element>,
}

pub(crate) enum Shape<E> {
    /// Elementary abelian, for this prime.
    Abelian(u64),
    /// A product of nonabelian chief factors. Each list generates one of them, and starts outside the bottom.
    Simple(Vec<Vec<E>>),
}

/// The coordinates of an element.
type Reader<E> = Box<dyn Fn(&E, &mut Context) -> Result<Vec<u32>>>;

/// An elementary abelian section as a vector space. Only elements of its top have coordinates.
pub(crate) struct Space<E> {
    pub packing: Packing,
    pub basis: Vec<E>,
    pub coordinates: Reader<E>,
}

/// A homomorphism to a vector space. All its values have one length.
pub(crate) type Linear<'a, E> = &'a dyn Fn(&E, &mut Context) -> Result<Row>;

/// The normal subgroups of a group G, each with a proved order. Only `kernel` takes and gives others: subnormal ones.
pub(crate) trait Lattice {
    type Element: Clone;
    /// Cloning is cheap.
    type Subgroup: Clone;

    fn whole(&self) -> Self::Subgroup;

    fn trivial(&self) -> Self::Subgroup;

    /// Generators of G.
    fn conjugators(&self) -> &[Self::Element];

    fn order(&self, group: &Self::Subgroup) -> Factored;

    fn generators(&self, group: &Self::Subgroup) -> Vec<Self::Element>;

    /// A uniform element.
    fn random(&self, group: &Self::Subgroup, cx: &mut Context) -> Result<Self::Element>;

    fn conjugate(&self, element: &Self::Element, by: &Self::Element) -> Self::Element;

    fn commutator(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;

    fn power(&self, element: &Self::Element, exponent: &Factored, cx: &Context) -> Result<Self::Element>;

    /// The least normal subgroup that holds `base` and the seeds. `bound` is a multiple of its order.
    fn closure(
        &self,
        base: &Self::Subgroup,
        seeds: &[Self::Element],
        bound: &Factored,
        cx: &mut Context,
    ) -> Result<Self::Subgroup>;

    /// Nontrivial sections that lead from `top` down to `bottom`.
    fn series(&self, top: &Self::Subgroup, bottom: &Self::Subgroup, cx: &mut Context) -> Result<Vec<Section<Self>>>;

    /// The quotient must be elementary abelian for this prime.
    fn space(
        &self,
        top: &Self::Subgroup,
        bottom: &Self::Subgroup,
        prime: u64,
        cx: &mut Context,
    ) -> Result<Space<Self::Element>>;

    /// A normal subgroup in `group` that is seen at no cost to centralize an abelian section of a series, and
    /// generators of `group` modulo it.
    fn split(&self, group: &Self::Subgroup, section: &Section<Self>) -> (Self::Subgroup, Vec<Self::Element>);

    fn kernel(
        &self,
        group: &Self::Subgroup,
        packing: Packing,
        map: Linear<Self::Element>,
        cx: &mut Context,
    ) -> Result<Self::Subgroup>;

    /// The elements of `group` that commute with `normal`.
    fn centralizer(&self, group: &Self::Subgroup, normal: &Self::Subgroup, cx: &mut Context) -> Result<Self::Subgroup>;

    /// The elements of `group` that centralize every nonabelian chief factor between `top` and `bottom`.
    fn simple_centralizer(
        &self,
        group: &Self::Subgroup,
        top: &Self::Subgroup,
        bottom: &Self::Subgroup,
        cx: &mut Context,
    ) -> Result<Self::Subgroup>;
}
