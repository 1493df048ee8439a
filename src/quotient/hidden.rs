//! A normal subgroup N that is known only by tests, from the bottom of a normal series up.
//!
//! N commutes with a normal subgroup Z modulo N ∩ Z. So the group that is known to hold N can be cut down until Z is
//! central in it modulo that intersection. Over such a Z, the part of N in the next section shows in the commutators
//! of a simple section, or lies in an elementary abelian group.

use super::centralizer::centralize;
use super::{Lattice, Section, Shape, Space};
use crate::chain::broken;
use crate::context::Context;
use crate::{Factored, Result};

/// The tests for a normal subgroup N.
pub(super) trait Hidden<L: Lattice> {
    /// Whether `admits` is membership in N.
    const IS_EXACT: bool;

    /// Holds for the members of N. A normal subgroup lies in N if it holds for its generators.
    fn admits(&self, element: &L::Element, cx: &mut Context) -> Result<bool>;

    /// N ∩ `top`, where the space is that of `top` over a subgroup of N.
    fn within(&self, top: &L::Subgroup, space: &Space<L::Element>, cx: &mut Context) -> Result<L::Subgroup>;

    fn admits_all(&self, elements: &[L::Element], cx: &mut Context) -> Result<bool> {
        elements.iter().try_fold(true, |all, element| Ok(all && cx.poll().and_then(|()| self.admits(element, cx))?))
    }
}

/// Invariant: N ≤ `bound`, N ∩ `central` = `known`, and `central`/`known` lies in the centre of `bound`/`known`.
struct Walk<'a, L: Lattice, H> {
    lattice: &'a L,
    hidden: &'a H,
    bound: L::Subgroup,
    central: L::Subgroup,
    known: L::Subgroup,
}

/// N, which lies between two given normal subgroups.
pub(super) fn find<L: Lattice, H: Hidden<L>>(
    lattice: &L,
    bound: L::Subgroup,
    known: L::Subgroup,
    hidden: &H,
    cx: &mut Context,
) -> Result<L::Subgroup> {
    let mut walk = Walk { lattice, hidden, bound, central: known.clone(), known };
    while !walk.same(&walk.bound, &walk.central) {
        let bound = walk.bound.clone();
        for section in lattice.series(&bound, &walk.central, cx)?.into_iter().rev() {
            match &section.shape {
                Shape::Abelian(prime) => walk.over_abelian(&section, *prime, cx)?,
                Shape::Simple(factors) => walk.over_simple(&section, factors, cx)?,
            }
            if !walk.same(&walk.bound, &bound) {
                break;
            }
            if !walk.same(&walk.central, &section.top) {
                return Err(broken());
            }
        }
    }
    Ok(walk.known)
}

impl<L: Lattice, H: Hidden<L>> Walk<'_, L, H> {
    /// Whether two subgroups, of which one holds the other, are equal.
    fn same(&self, one: &L::Subgroup, other: &L::Subgroup) -> bool {
        self.lattice.order(one) == self.lattice.order(other)
    }

    /// The product of `central` with a part of N that holds `known`.
    fn joined(&self, found: &L::Subgroup, cx: &mut Context) -> Result<L::Subgroup> {
        let lattice = self.lattice;
        if self.same(found, &self.known) {
            Ok(self.central.clone())
        } else if self.same(&self.central, &self.known) {
            Ok(found.clone())
        } else {
            let order =
                (&lattice.order(found) * &lattice.order(&self.central)).checked_div(&lattice.order(&self.known));
            lattice.closure(&self.central, &lattice.generators(found), &order.ok_or_else(broken)?, cx)
        }
    }

    /// The closure of `base` and the seeds, where it lies in N.
    fn closure_inside(
        &self,
        base: &L::Subgroup,
        seeds: &[L::Element],
        top: &L::Subgroup,
        cx: &mut Context,
    ) -> Result<Option<L::Subgroup>> {
        let closure = self.lattice.closure(base, seeds, &self.lattice.order(top), cx)?;
        Ok((H::IS_EXACT || self.hidden.admits_all(&self.lattice.generators(&closure), cx)?).then_some(closure))
    }

    /// N covers a chief factor if and only if it holds the commutators there, and centralizes it otherwise.
    fn over_simple(&mut self, section: &Section<L>, factors: &[Vec<L::Element>], cx: &mut Context) -> Result<()> {
        let (lattice, top) = (self.lattice, &section.top);
        if self.same(&self.central, &self.known) && self.hidden.admits_all(&factors.concat(), cx)? {
            (self.central, self.known) = (top.clone(), top.clone());
            return Ok(());
        }
        let mut likely = Vec::new();
        for factor in factors {
            let commutators = cx.each(factor, |other| Ok(lattice.commutator(&factor[0], other)))?;
            if self.hidden.admits_all(&commutators, cx)? {
                likely.push(commutators);
            }
        }
        let mut found = self.known.clone();
        if likely.len() > 1
            && let Some(all) = self.closure_inside(&found, &likely.concat(), top, cx)?
        {
            found = all;
        } else {
            for seeds in &likely {
                found = self.closure_inside(&found, seeds, top, cx)?.unwrap_or(found);
            }
        }
        (self.central, self.known) = (self.joined(&found, cx)?, found);
        if !self.same(&self.central, top) {
            self.bound = lattice.simple_centralizer(&self.bound, top, &self.central, cx)?;
        }
        Ok(())
    }

    /// The part of N in the top B lies in the centre of B/`known`, and has exponent p.
    fn over_abelian(&mut self, section: &Section<L>, prime: u64, cx: &mut Context) -> Result<()> {
        let (lattice, top) = (self.lattice, &section.top);
        let space = lattice.space(top, &section.bottom, prime, cx)?;
        let basis = space.basis.clone();
        let (center, found) = if self.same(&self.central, &self.known) {
            let whole = self.hidden.admits_all(&basis, cx)?;
            let found = if whole { top.clone() } else { self.hidden.within(top, &space, cx)? };
            drop(space);
            (top.clone(), found)
        } else {
            drop(space);
            let center = centralize(lattice, top.clone(), &basis, &self.central, &self.known, cx)?;
            let elementary = self.of_exponent(center.clone(), prime, cx)?;
            let found = match self.same(&elementary, &self.known) {
                true => elementary,
                false => self.hidden.within(&elementary, &lattice.space(&elementary, &self.known, prime, cx)?, cx)?,
            };
            (center, found)
        };
        if lattice.order(&found).is_one() {
            self.bound = lattice.centralizer(&self.bound, top, cx)?;
        } else if !self.same(&found, top) {
            // B centralizes the upper part and the bound the lower one, which is why the recursion ends.
            let middle = self.joined(&found, cx)?;
            self.bound = centralize(lattice, self.bound.clone(), &basis, top, &middle, cx)?;
            self.bound = centralize(lattice, self.bound.clone(), &basis, &middle, &found, cx)?;
        }
        (self.central, self.known) = (center, found);
        Ok(())
    }

    /// The elements of order p in a group that is abelian modulo `known`, and has its p-th powers in `central`.
    fn of_exponent(&self, mut group: L::Subgroup, prime: u64, cx: &mut Context) -> Result<L::Subgroup> {
        let (lattice, exponent) = (self.lattice, Factored::of(prime));
        for section in lattice.series(&self.central, &self.known, cx)? {
            let Shape::Abelian(own) = section.shape else { return Err(broken()) };
            let space = lattice.space(&section.top, &section.bottom, own, cx)?;
            let power = |element: &L::Element, cx: &mut Context| {
                Ok(space.packing.pack(&(space.coordinates)(&lattice.power(element, &exponent, cx)?, cx)?))
            };
            group = lattice.kernel(&group, space.packing, &power, cx)?;
        }
        Ok(group)
    }
}
