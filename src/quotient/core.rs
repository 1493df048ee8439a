//! The largest normal subgroup of G inside a group H.

use super::hidden::{Hidden, find};
use super::matrices::Matrices;
use super::{Lattice, Space};
use crate::chain::broken;
use crate::context::Context;
use crate::{Factored, Result};

/// The conjugates by random elements that a generator must have in H before its closure is computed.
const RANDOM_CONJUGATES: usize = 3;

/// The group H, as the elements of G see it.
pub(crate) trait Container<L: Lattice> {
    fn contains(&self, element: &L::Element, cx: &mut Context) -> Result<bool>;

    /// Generators of H ∩ `normal`, modulo a subgroup of H over which `normal` is a p-group.
    fn meet(&self, normal: &L::Subgroup, prime: u64, cx: &mut Context) -> Result<Vec<L::Element>>;

    /// Whether `meet` costs more than the Meataxe, which can make it needless.
    fn is_dear(&self) -> bool;
}

struct Core<'a, L: Lattice> {
    lattice: &'a L,
    container: &'a dyn Container<L>,
}

impl<L: Lattice> Hidden<L> for Core<'_, L> {
    const IS_EXACT: bool = false;

    fn admits(&self, element: &L::Element, cx: &mut Context) -> Result<bool> {
        self.container.contains(element, cx)
    }

    fn within(&self, top: &L::Subgroup, space: &Space<L::Element>, cx: &mut Context) -> Result<L::Subgroup> {
        let Self { lattice, container } = *self;
        if self.admits_all(&space.basis, cx)? {
            return Ok(top.clone());
        }
        let matrices = Matrices::of(lattice, space, lattice.conjugators(), cx)?;
        let mut vectors = Vec::new();
        if space.basis.len() > 1 && !(container.is_dear() && matrices.is_irreducible(cx)?) {
            for element in container.meet(top, space.packing.prime().into(), cx)? {
                cx.poll()?;
                vectors.push((space.coordinates)(&element, cx)?);
            }
        }
        let forms = matrices.largest_submodule(&vectors, cx)?;
        lattice.kernel(top, space.packing, &|element, cx| Ok(forms.of(&(space.coordinates)(element, cx)?)), cx)
    }
}

impl<L: Lattice> Core<'_, L> {
    fn admits_conjugates(&self, element: &L::Element, by: &[L::Element], cx: &mut Context) -> Result<bool> {
        self.admits_all(&by.iter().map(|by| self.lattice.conjugate(element, by)).collect::<Vec<_>>(), cx)
    }
}

/// The core, which lies between two given normal subgroups.
pub(crate) fn core<L: Lattice>(
    lattice: &L,
    container: &dyn Container<L>,
    bound: L::Subgroup,
    known: L::Subgroup,
    cx: &mut Context,
) -> Result<L::Subgroup> {
    let hidden = Core { lattice, container };
    if hidden.admits_all(&lattice.generators(&bound), cx)? {
        Ok(bound)
    } else {
        find(lattice, bound, known, &hidden, cx)
    }
}

/// For generators of H ≤ G: a normal subgroup in H, and those of them that it may lack. Only where the container says
/// that an element is a member must it be right.
pub(crate) fn normal_part<L: Lattice>(
    lattice: &L,
    container: &dyn Container<L>,
    (generators, order): (&[L::Element], Option<&Factored>),
    cx: &mut Context,
) -> Result<(L::Subgroup, Vec<L::Element>)> {
    let (test, whole) = (Core { lattice, container }, lattice.whole());
    let mut by = lattice.conjugators().to_vec();
    for _ in 0..RANDOM_CONJUGATES {
        by.push(lattice.random(&whole, cx)?);
    }
    let (mut likely, mut others) = (Vec::new(), Vec::new());
    for generator in generators {
        if test.admits_conjugates(generator, &by, cx)? { &mut likely } else { &mut others }.push(generator.clone());
    }
    let bound = order.filter(|_| others.is_empty()).map_or_else(|| lattice.order(&whole), Factored::clone);
    let known = lattice.closure(&lattice.trivial(), &likely, &bound, cx)?;
    let is_inside = others.is_empty() || test.admits_all(&lattice.generators(&known), cx)?;
    Ok(if is_inside { (known, others) } else { (lattice.trivial(), generators.to_vec()) })
}

/// The core of the group of this order that a normal subgroup and one element generate. Each subgroup between the two
/// is the only one of its order, and so is normal if its conjugates lie in H.
pub(crate) fn core_of_cyclic_extension<L: Lattice>(
    lattice: &L,
    container: &dyn Container<L>,
    (known, last, order): (&L::Subgroup, &L::Element, &Factored),
    cx: &mut Context,
) -> Result<L::Subgroup> {
    let (test, mut seeds, mut size) = (Core { lattice, container }, Vec::new(), lattice.order(known));
    let index = order.checked_div(&size).ok_or_else(broken)?;
    for &(prime, exponent) in index.factors() {
        let mut power = lattice.power(last, &index.without(prime), cx)?;
        for left in (1..=exponent).rev() {
            if test.admits_conjugates(&power, lattice.conjugators(), cx)? {
                seeds.push(power);
                size = &size * &Factored::of(prime).pow(left);
                break;
            }
            power = lattice.power(&power, &Factored::of(prime), cx)?;
        }
    }
    lattice.closure(known, &seeds, &size, cx)
}
