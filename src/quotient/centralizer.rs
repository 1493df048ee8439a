//! The centralizer of a normal subgroup of G/K, one section after another from the top.
//!
//! Let C commute with x modulo the top of an abelian section, on which it acts as a p-group. Then c ↦ [c, x] is a
//! homomorphism on each step of a flag. Where C acts otherwise, the kernel of that action is found first.

use super::hidden::{Hidden, find};
use super::matrices::{Flag, Matrices};
use super::{Lattice, Section, Shape, Space};
use crate::Result;
use crate::chain::broken;
use crate::context::Context;

/// The elements whose equations are solved together.
const AT_ONCE: usize = 4;

/// The elements of `group` whose commutators with the given ones lie in `bottom`. They all lie in `top`, and the given
/// elements generate a normal subgroup modulo `bottom` and elements that `group` centralizes there.
pub(super) fn centralize<L: Lattice>(
    lattice: &L,
    mut group: L::Subgroup,
    elements: &[L::Element],
    top: &L::Subgroup,
    bottom: &L::Subgroup,
    cx: &mut Context,
) -> Result<L::Subgroup> {
    for section in lattice.series(top, bottom, cx)? {
        let Shape::Abelian(prime) = section.shape else {
            group = lattice.simple_centralizer(&group, &section.top, &section.bottom, cx)?;
            continue;
        };
        let space = lattice.space(&section.top, &section.bottom, prime, cx)?;
        if !commute(lattice, &lattice.generators(&group), elements, &space, cx)? {
            let flag;
            (group, flag) = triangular(lattice, group, &section, &space, cx)?;
            group = solve(lattice, group, elements, &space, &flag, cx)?;
        }
    }
    Ok(group)
}

/// Whether the commutators of two lists are 0 in the space.
fn commute<L: Lattice>(
    lattice: &L,
    left: &[L::Element],
    right: &[L::Element],
    space: &Space<L::Element>,
    cx: &mut Context,
) -> Result<bool> {
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        cx.poll()?;
        if (space.coordinates)(&lattice.commutator(a, b), cx)?.iter().any(|&entry| entry != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The group with a flag, where it acts on the section as a p-group; otherwise the kernel of that action.
pub(super) fn triangular<L: Lattice>(
    lattice: &L,
    group: L::Subgroup,
    section: &Section<L>,
    space: &Space<L::Element>,
    cx: &mut Context,
) -> Result<(L::Subgroup, Flag)> {
    let (inert, acting) = lattice.split(&group, section);
    if let Some(flag) = Matrices::of(lattice, space, &acting, cx)?.flag(cx)? {
        return Ok((group, flag));
    }
    let kernel = find(lattice, group, inert, &Kernel { lattice, space }, cx)?;
    Ok((kernel, Matrices::of(lattice, space, &[], cx)?.flag(cx)?.ok_or_else(broken)?))
}

/// The elements of a group with a flag whose commutators with the given ones are 0 in the space.
fn solve<L: Lattice>(
    lattice: &L,
    mut group: L::Subgroup,
    elements: &[L::Element],
    space: &Space<L::Element>,
    flag: &Flag,
    cx: &mut Context,
) -> Result<L::Subgroup> {
    let vector = |own: &L::Element, other: &L::Element, cx: &mut Context| {
        cx.poll()?;
        flag.coordinates(&(space.coordinates)(&lattice.commutator(own, other), cx)?)
    };
    for part in elements.chunks(AT_ONCE) {
        let mut open: Vec<_> = part.iter().map(|other| (other, flag.heights.iter().copied().max())).collect();
        loop {
            let generators = lattice.generators(&group);
            for (other, height) in &mut open {
                let most = height.take();
                for own in &generators {
                    *height = flag.height(vector(own, other, cx)?).max(*height);
                    if *height == most {
                        break;
                    }
                }
            }
            open.retain(|pair| pair.1.is_some());
            if open.is_empty() {
                break;
            }
            let on_the_steps = |own: &L::Element, cx: &mut Context| {
                let mut entries = Vec::new();
                for &(other, height) in &open {
                    let all = vector(own, other, cx)?.into_iter().zip(&flag.heights);
                    entries.extend(all.filter(|pair| Some(*pair.1) == height).map(|pair| pair.0));
                }
                Ok(space.packing.pack(&entries))
            };
            group = lattice.kernel(&group, space.packing, &on_the_steps, cx)?;
            open.iter_mut().for_each(|pair| pair.1 = pair.1.and_then(|height| height.checked_sub(1)));
            open.retain(|pair| pair.1.is_some());
        }
    }
    Ok(group)
}

/// The elements that act trivially on a space.
struct Kernel<'a, L: Lattice> {
    lattice: &'a L,
    space: &'a Space<L::Element>,
}

impl<L: Lattice> Hidden<L> for Kernel<'_, L> {
    const IS_EXACT: bool = true;

    fn admits(&self, element: &L::Element, cx: &mut Context) -> Result<bool> {
        commute(self.lattice, &self.space.basis, std::slice::from_ref(element), self.space, cx)
    }

    fn within(&self, top: &L::Subgroup, own: &Space<L::Element>, cx: &mut Context) -> Result<L::Subgroup> {
        let Self { lattice, space } = *self;
        let matrices = Matrices::of(lattice, space, &own.basis, cx)?;
        if own.packing.prime() == space.packing.prime() {
            return solve(lattice, top.clone(), &space.basis, space, &matrices.flag(cx)?.ok_or_else(broken)?, cx);
        }
        let forms = matrices.characters(own.packing.prime(), cx)?;
        lattice.kernel(top, own.packing, &|element, cx| Ok(forms.of(&(own.coordinates)(element, cx)?)), cx)
    }
}
