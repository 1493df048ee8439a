//! Questions about two groups.

use super::joint::Joint;
use super::{Group, Site};
use crate::normal::{self, Pairs};
use crate::subgroup::Span;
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
        let group = &group.sure_enough_for(self)?;
        let (site, mut cx) = group.start("testing normality")?;
        if site.as_giant().is_some() {
            return Ok(self.is_subgroup_of(group)? && group.unnormalized_by_generators(self)?.is_none());
        }
        let Some(joint) = Joint::within(&site, group, self, &mut cx)? else { return Ok(false) };
        let conjugators = joint.first.generators();
        Ok(joint.is_nested() && normal::unnormalized(&mut joint.second_span(&mut cx)?, conjugators, &mut cx)?.is_none())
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
        let (site, mut cx) = self.start("finding a subnormal series")?;
        if site.as_giant().is_some() {
            if !subgroup.is_normal_in(self)? {
                return Ok(None);
            }
            let ends = [self.resting_also_on(subgroup, false)?, self.normal_closure(subgroup)?];
            return Ok(Some(ends[..2 - usize::from(self.has_order_of(&ends[1])?)].to_vec()));
        }
        let Some(joint) = Joint::within(&site, self, subgroup, &mut cx)?.filter(Joint::is_nested) else {
            return Ok(None);
        };
        let second = joint.second_subgroup(&mut cx)?;
        let series = normal::subnormal_series(&joint.first, &second, &mut cx)?;
        let reached = series.last().is_some_and(|last| last.order == second.order);
        Ok(reached.then(|| series.into_iter().map(|term| joint.view.ambient_group(term)).collect()))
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
        let (site, mut cx) = self.start("finding a normal closure")?;
        if site.as_giant().is_some() && other.first_outside(self)?.is_none() {
            let alternating = site.alternating(self);
            let closure = match other.generators()?.iter().all(Perm::is_identity) {
                true => site.trivial(self),
                false if other.is_subgroup_of(&alternating)? => alternating,
                false => self.clone(),
            };
            return closure.resting_also_on(other, false);
        }
        let joint = Joint::new(&site, self, other, &mut cx)?;
        let bound = if joint.is_nested() { joint.first.order() } else { joint.view.ambient().order() };
        Ok(joint.view.realized_group(normal::normal_closure(&joint.first, &joint.second, bound, &mut cx)?))
    }

    /// ⟨H^G⟩ ∩ G, for any group `other` (Luks–Seress, Theorem 2.4). Nearly linear in the order of the join.
    pub fn intersection_with_closure(&self, other: &Self) -> Result<Self> {
        self.normal_closure(other)?.intersection(self)
    }

    /// \[G, H\], which the commutators of elements of the two groups generate. Nearly linear in the order of the join.
    pub fn commutator_subgroup(&self, other: &Self) -> Result<Self> {
        let (site, mut cx) = self.start("finding a commutator subgroup")?;
        if site.as_giant().is_some() && other.first_outside(self)?.is_none() {
            let trivial = other.generators()?.iter().all(Perm::is_identity);
            return if trivial { site.trivial(self) } else { site.alternating(self) }.resting_also_on(other, false);
        }
        let joint = Joint::new(&site, self, other, &mut cx)?;
        let join = joint.join(&mut cx)?;
        let seeds = normal::commutators(&join, joint.first.generators(), &joint.second)?;
        Ok(joint.view.realized_group(normal::normal_closure(&join, &seeds, join.order(), &mut cx)?))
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
        let (site, mut cx) = self.start("finding a centralizer")?;
        if site.as_natural_giant().is_some() || site.as_giant().is_some() && normalized.is_subgroup_of(self)? {
            return self.centralizer_in_giant(&site, normalized);
        }
        let joint = Joint::new(&site, self, normalized, &mut cx)?;
        let span = joint.normalized_second(&mut cx)?;
        let join = joint.join(&mut cx)?;
        let in_join = if join.chain().is(joint.view.ambient()) {
            normal::centralizer(&span, &mut cx)?
        } else {
            let own = Span::generated(join.chain(), &join.lower_all(span.generators())?, &mut cx)?;
            join.lift_subgroup(normal::centralizer(&own, &mut cx)?)?
        };
        let inside = match joint.is_nested() {
            true => in_join,
            false => normal::intersection(joint.view.ambient(), joint.first.subgroup(), &in_join, &mut cx)?,
        };
        Ok(joint.view.ambient_group(inside))
    }

    /// A giant's centralizer of what it normalizes is trivial, unless they move different points.
    fn centralizer_in_giant(&self, site: &Site, normalized: &Self) -> Result<Self> {
        let (own, other) = (self.generators()?, normalized.generators()?);
        if own.iter().all(|a| other.iter().all(|b| a * b == b * a)) {
            return self.resting_also_on(normalized, false);
        }
        match self.unnormalized_by_generators(normalized)? {
            Some(error) => Err(error),
            None => site.trivial(self).resting_also_on(normalized, false),
        }
    }

    /// Tests that this group normalizes another with the other's chain alone.
    fn unnormalized_by_generators(&self, other: &Self) -> Result<Option<Error>> {
        let other = other.sure_enough_for(self)?;
        for element in other.generators()? {
            for conjugator in self.generators()? {
                if !other.contains(&element.conjugate(conjugator))? {
                    return Ok(Some(Error::NotNormal { element: element.clone(), conjugator: conjugator.clone() }));
                }
            }
        }
        Ok(None)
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
        let (site, mut cx) = self.start("finding an intersection")?;
        if let Some(meet) = self.intersection_with_giant(&site, other)? {
            return Ok(meet);
        }
        let joint = Joint::new(&site, self, other, &mut cx)?;
        let (ambient, first) = (joint.view.ambient(), joint.first.subgroup());
        let second = joint.second_subgroup(&mut cx)?;
        if joint.is_nested() {
            return Ok(joint.view.ambient_group(second));
        }
        if let Some((normalizing, normalized)) = joint.normalizing_pair(&second, &mut cx)? {
            return Ok(joint.view.ambient_group(normal::intersection(ambient, &normalizing, &normalized, &mut cx)?));
        }
        let join = joint.join(&mut cx)?;
        if *join.order() == second.order {
            return Ok(joint.view.ambient_group(first.clone()));
        }
        for (one, subnormal) in [(first, &second), (&second, first)] {
            let series = normal::subnormal_series(&join, subnormal, &mut cx)?;
            if series.last().is_some_and(|last| last.order == subnormal.order) {
                // What is left of the one lies in a term, and so normalizes the next.
                let meet = series[1..]
                    .iter()
                    .try_fold(one.clone(), |left, term| normal::intersection(ambient, &left, term, &mut cx));
                return Ok(joint.view.ambient_group(meet?));
            }
        }
        Err(Error::InvalidArgument("neither group normalizes the other or is subnormal in their join".into()))
    }

    /// The intersection of a giant with a subgroup, or with a group that it normalizes.
    fn intersection_with_giant(&self, site: &Site, other: &Self) -> Result<Option<Self>> {
        if site.as_giant().is_none() {
            return Ok(None);
        }
        let other = other.sure_enough_for(self)?;
        if other.is_subgroup_of(self)? {
            return other.resting_also_on(self, true).map(Some);
        }
        if self.unnormalized_by_generators(&other)?.is_some() {
            return Ok(None);
        }
        for normal in [self.clone(), site.alternating(self)] {
            if normal.is_subgroup_of(&other)? {
                return normal.resting_also_on(&other, true).map(Some);
            }
        }
        site.trivial(self).resting_also_on(&other, true).map(Some)
    }

    /// Writes an element as `g·h` with `g` in this group and `h` in `other`, where one of the groups normalizes the
    /// other; `None` where it is no such product. Nearly linear in the order of the join.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where neither normalizes the other.
    pub fn factor_in_product(&self, other: &Self, element: &Perm) -> Result<Option<(Perm, Perm)>> {
        let (site, mut cx) = self.start("factoring an element")?;
        let joint = Joint::new(&site, self, other, &mut cx)?;
        let second = joint.second_subgroup(&mut cx)?;
        let Some((normalizing, normalized)) = joint.normalizing_pair(&second, &mut cx)? else {
            return Err(Error::InvalidArgument("neither group normalizes the other".into()));
        };
        let Some(word) = joint.view.ambient_word(element) else { return Ok(None) };
        let pairs = Pairs::new(joint.view.ambient(), &normalizing, &normalized, &mut cx)?;
        let factors = if normalized.generators == second.generators {
            pairs.left_factor(&word)?.map(|g| (g.clone(), g.inverse().then(&word)))
        } else {
            // The inverse is h⁻¹·g⁻¹.
            pairs.left_factor(&word.inverse())?.map(|h| (word.clone().then(&h), h.inverse()))
        };
        factors.map(|(g, h)| joint.view.ambient_perms([&g, &h]).map(Into::into)).transpose()
    }
}
