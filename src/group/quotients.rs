//! The core of a group, and normal subgroups of a quotient G/K as their preimages in G.

use std::sync::Arc;

use super::questions::Grounds;
use super::{Group, Origin, check_prime};
use crate::context::Context;
use crate::kind::Body;
use crate::quotient::Question;
use crate::sylow::Purpose;
use crate::{Error, Perm, Result};

/// The intersection of a Sylow subgroup with any group.
fn sylow_meet(group: &Body, prime: u64, other: &Body, cx: &mut Context) -> Result<Body> {
    let is_p_group = group.order().factors().len() == 1;
    let sylow = if is_p_group { group.clone() } else { group.kind(cx)?.sylow(prime, Purpose::Subgroup, cx)?.0 };
    crate::luks::intersection(&sylow, other, cx)
}

impl Group {
    /// The core of G ∩ H in G: the largest normal subgroup of this group that lies in `other`. That may be any group,
    /// of any degree. The result has this group's degree.
    ///
    /// Polynomial, and no search. Nearly linear where `other` is a subgroup. Otherwise a step may intersect it with a
    /// p-subgroup, in time up to the cube of the degree.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let dihedral = Group::parse("(1,2,3,4), (1,3)")?;
    /// assert_eq!(Group::named("S4")?.core(&dihedral)?.order()?, 4u32.into());
    /// assert_eq!(dihedral.core(&Group::named("A6")?)?.order()?, 4u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn core(&self, other: &Self) -> Result<Self> {
        let (site, mut cx) = self.start("finding a core")?;
        let (cx, grounds) = (&mut cx, Grounds::with(self, other, site.claims));
        let fresh = |degree, generators: &[Perm], cx: &mut Context| grounds.fresh(degree, generators, cx);
        let core = site.body.kind(cx)?.core(&grounds.operand(other, &fresh, cx)?, sylow_meet, cx)?;
        Ok(self.derive(core, &grounds.into_claims()))
    }

    /// The preimage of the centralizer of HK/K in G/K: the elements of this group whose commutators with `of` lie in
    /// `modulo`. This group must normalize K and HK, and H must normalize K. Neither need lie in this group.
    ///
    /// Nearly linear in the order of the join. No action of G/K is needed, and there may be no small one.
    ///
    /// # Errors
    /// [`Error::NotNormal`], with an element of K or HK and a conjugator from the join.
    ///
    /// ```
    /// use smallbase::Group;
    ///
    /// let (group, four) = (Group::named("S4")?, Group::parse("(1,2)(3,4), (1,3)(2,4)")?);
    /// let centralizer = group.centralizer_modulo(&Group::parse("(1,2,3)")?, &four)?;
    /// assert_eq!(centralizer.order()?, 12u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn centralizer_modulo(&self, of: &Self, modulo: &Self) -> Result<Self> {
        let is_whole = Arc::ptr_eq(&self.shared, &of.shared)
            || self.is_given() && of.is_given() && self.generators()? == of.generators()?;
        if modulo.is_plainly_trivial()? {
            let found = if is_whole { self.center()? } else { self.centralizer(of)? };
            return self.on_own_points(found)?.resting_also_on(&[modulo]);
        }
        if is_whole {
            match self.center_modulo(modulo) {
                Err(Error::NotMember { .. }) => {}
                inside => return inside,
            }
        }
        if modulo.first_outside(self)?.is_some() || of.first_outside(self)?.is_some() {
            let found = self.joined(&[self, of, modulo])?.centralizer_modulo(of, modulo)?;
            return self.on_own_points(self.intersection(&found)?)?.resting_also_on(&[of, modulo]);
        }
        let phase = "finding a centralizer modulo a subgroup";
        let product = self.joined(&[of, modulo])?;
        for group in [modulo, &product] {
            // That conjugates are members is certain, so no claim is left.
            self.ask_about_subgroup(group, phase, |pair, cx| pair.require_normalized(cx))?;
        }
        self.modulo(modulo, phase, Question::Centralizer(of.generators()?.to_vec()))?.resting_also_on(&[of])
    }

    /// The preimage of the centre of G/K, for a normal subgroup K. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotMember`] where K is no subgroup, and
    /// [`Error::NotNormal`] where it is not normal, each with a witness.
    ///
    /// ```
    /// let group = smallbase::Group::named("AGL(2,5)")?;
    /// assert_eq!(group.center_modulo(&group.socle()?)?.order()?, 100u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn center_modulo(&self, modulo: &Self) -> Result<Self> {
        self.modulo(modulo, "finding a centre modulo a subgroup", Question::Center)
    }

    /// The preimage of the solvable radical of G/K, for a normal subgroup K. Nearly linear.
    ///
    /// # Errors
    /// As for [`center_modulo`](Self::center_modulo).
    ///
    /// ```
    /// let group = smallbase::Group::named("Wreath(A5,S3)")?;
    /// assert!(group.solvable_radical_modulo(&group.socle()?)?.equals(&group)?);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn solvable_radical_modulo(&self, modulo: &Self) -> Result<Self> {
        self.modulo(modulo, "finding a radical modulo a subgroup", Question::Radical)
    }

    /// The preimage of the p-core of G/K, for a normal subgroup K. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotPrime`], and as for [`center_modulo`](Self::center_modulo).
    ///
    /// ```
    /// let group = smallbase::Group::named("S4")?;
    /// assert_eq!(group.p_core_modulo(3, &group.p_core(2)?)?.order()?, 12u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn p_core_modulo(&self, prime: u64, modulo: &Self) -> Result<Self> {
        check_prime(prime)?;
        self.modulo(modulo, "finding a p-core modulo a subgroup", Question::PCore(prime))
    }

    /// The preimage of the Fitting subgroup of G/K, for a normal subgroup K. Nearly linear.
    ///
    /// # Errors
    /// As for [`center_modulo`](Self::center_modulo).
    ///
    /// ```
    /// let group = smallbase::Group::named("GL(2,3)")?;
    /// assert_eq!(group.fitting_subgroup_modulo(&group.fitting_subgroup()?)?.order()?, 24u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn fitting_subgroup_modulo(&self, modulo: &Self) -> Result<Self> {
        self.modulo(modulo, "finding a Fitting subgroup modulo a subgroup", Question::Fitting)
    }

    fn modulo(&self, modulo: &Self, phase: &'static str, question: Question<Perm>) -> Result<Self> {
        if modulo.is_plainly_trivial()?
            && let Some(which) = crate::kind::in_the_group_itself(&question)
        {
            return self.normal_subgroup(phase, which)?.resting_also_on(&[modulo]);
        }
        let (body, claims) = self.ask_about_subgroup(modulo, phase, |pair, cx| pair.modulo(&question, cx))?;
        Ok(self.derive(body, &claims))
    }

    /// Like `is_trivial`, with no chain for given generators.
    fn is_plainly_trivial(&self) -> Result<bool> {
        if self.is_given() { Ok(self.generators()?.iter().all(Perm::is_identity)) } else { self.is_trivial() }
    }

    /// The group of all their generators, under this group's options.
    fn joined(&self, groups: &[&Self]) -> Result<Self> {
        let generators = groups.iter().map(|group| group.generators()).collect::<Result<Vec<_>>>()?.concat();
        let degree = groups.iter().map(|group| group.degree()).max().unwrap_or(0);
        Ok(self.sibling(degree, Origin::given(generators)))
    }

    /// This result, for which the generators of some groups were used. Those of a computed group rest on its claims.
    fn resting_also_on(self, groups: &[&Self]) -> Result<Self> {
        if groups.iter().all(|group| group.is_given()) {
            return Ok(self);
        }
        let (site, mut cx) = self.start("combining results")?;
        let grounds = Grounds::new(&self, site.claims);
        for group in groups.iter().filter(|group| !group.is_given()) {
            grounds.body_of(group, &mut cx)?;
        }
        Ok(self.derive(site.body, &grounds.into_claims()))
    }
}
