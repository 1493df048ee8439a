//! Questions about two groups.

use super::Group;
use super::questions::Reach;
use crate::kind::passed;
use crate::{Error, Perm, Result};

impl Group {
    /// Whether every element lies in `other`. One sift for each generator.
    pub fn is_subgroup_of(&self, other: &Self) -> Result<bool> {
        Ok(self.first_outside(&other.sure_enough_for(self)?)?.is_none())
    }

    /// A generator that `other` lacks.
    pub(super) fn first_outside(&self, other: &Self) -> Result<Option<Perm>> {
        for generator in self.generators()? {
            if !other.contains(generator)? {
                return Ok(Some(generator.clone()));
            }
        }
        Ok(None)
    }

    /// Whether the two groups have the same elements. One sift for each generator.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.factored_order()?;
        let other = other.sure_enough_for(self)?;
        Ok(self.sure_enough_for(&other)?.has_order_of(&other)? && self.first_outside(&other)?.is_none())
    }

    /// Whether this is a normal subgroup of `group`. Nearly linear.
    pub fn is_normal_in(&self, group: &Self) -> Result<bool> {
        let group = group.sure_enough_for(self)?;
        let test =
            group.ask_with(self, Reach::Inside, "testing normality", |pair, cx| passed(pair.require_normalized(cx)))?;
        Ok(test.is_some_and(|(normal, _)| normal))
    }

    /// Whether a series of subgroups, each normal in the one before, leads from `group` to this one. Nearly linear.
    pub fn is_subnormal_in(&self, group: &Self) -> Result<bool> {
        Ok(group.sure_enough_for(self)?.subnormal_series(self)?.is_some())
    }

    /// The shortest series from this group down to `subgroup` with each term normal in the one before; `None` where
    /// there is none. Nearly linear.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let series = Group::named("S4")?.subnormal_series(&Group::parse("(1,2)(3,4)")?)?;
    /// assert_eq!(series.map(|terms| terms.len()), Some(3));
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn subnormal_series(&self, subgroup: &Self) -> Result<Option<Vec<Self>>> {
        let found =
            self.ask_with(subgroup, Reach::Inside, "finding a subnormal series", |pair, cx| pair.subnormal_series(cx))?;
        Ok(found.and_then(|(terms, claims)| Some(self.derive_all(terms?, &claims))))
    }

    /// ⟨H^G⟩, the least group that holds `other` and that this group normalizes. `other` need not be a subgroup.
    /// Nearly linear in the order of the join.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let closure = Group::named("S4")?.normal_closure(&Group::parse("(1,2,3)")?)?;
    /// assert_eq!(closure.order()?, 12u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn normal_closure(&self, other: &Self) -> Result<Self> {
        self.find_with(other, "finding a normal closure", |pair, cx| pair.closure(cx))
    }

    /// ⟨H^G⟩ ∩ G, for any group `other` (Luks–Seress, Theorem 2.4). Nearly linear in the order of the join.
    pub fn intersection_with_closure(&self, other: &Self) -> Result<Self> {
        self.normal_closure(other)?.intersection(self)
    }

    /// \[G, H\], which the commutators of elements of the two groups generate. Nearly linear in the order of the join.
    pub fn commutator_subgroup(&self, other: &Self) -> Result<Self> {
        self.find_with(other, "finding a commutator subgroup", |pair, cx| pair.commutator(cx))
    }

    /// C_G(N), the elements of this group that commute with all of `normalized`. That group must be normalized by
    /// this one, and need not lie in it. Nearly linear in the order of the join (Luks–Seress, Section 3).
    ///
    /// # Errors
    /// [`Error::NotNormal`], with two elements that show it.
    ///
    /// ```
    /// use smallbase::{Error, Group};
    ///
    /// let group = Group::named("S4")?;
    /// assert_eq!(group.centralizer(&group.p_core(2)?)?.order()?, 4u32.into());
    /// assert!(matches!(group.centralizer(&Group::parse("(1,2)")?), Err(Error::NotNormal { .. })));
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn centralizer(&self, normalized: &Self) -> Result<Self> {
        self.find_with(normalized, "finding a centralizer", |pair, cx| pair.centralizer(cx))
    }

    /// The largest normal subgroup that commutes with all of `other`, which may be any group: the centralizer of
    /// its normal closure. Nearly linear in the order of the join.
    pub fn centralizer_core(&self, other: &Self) -> Result<Self> {
        self.centralizer(&self.normal_closure(other)?)
    }

    /// G ∩ H, where one group normalizes the other, holds it, or is subnormal in their join. Nearly linear in the
    /// order of the join.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for any other pair: no polynomial method is known for those.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let meet = Group::parse("(1,2,3,4)")?.intersection(&Group::named("A4")?)?;
    /// assert_eq!(meet.order()?, 2u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        let refusal =
            || Error::InvalidArgument("neither group normalizes the other or is subnormal in their join".into());
        self.find_with(other, "finding an intersection", |pair, cx| pair.intersection(cx)?.ok_or_else(refusal))
    }

    /// Writes an element as `g·h` with `g` in this group and `h` in `other`, where one of the groups normalizes the
    /// other; `None` where it is no such product. Nearly linear in the order of the join.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where neither normalizes the other.
    pub fn factor_in_product(&self, other: &Self, element: &Perm) -> Result<Option<(Perm, Perm)>> {
        let found =
            self.ask_with(other, Reach::Anywhere, "factoring an element", |pair, cx| pair.factor(element, cx))?;
        Ok(found.and_then(|(factors, _)| factors))
    }
}
