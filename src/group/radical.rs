//! The radical, the p-cores, the Fitting subgroup, the centre and the socle.

use super::{Group, Site, check_prime};
use crate::Result;
use crate::chain::Chain;
use crate::context::Context;
use crate::normal::centralizer;
use crate::structure::{self, Class, Cores, Node};
use crate::subgroup::{Realized, Subgroup};

/// What a normal subgroup is in a giant.
type InGiant = fn(&Site, &Group) -> Group;

impl Group {
    /// A normal subgroup that is found from the group's chain.
    pub(super) fn normal_subgroup(
        &self,
        phase: &'static str,
        in_giant: InGiant,
        find: impl FnOnce(&Chain, &mut Context) -> Result<Subgroup>,
    ) -> Result<Self> {
        let (site, mut cx) = self.start(phase)?;
        if site.as_giant().is_some() {
            return Ok(in_giant(&site, self));
        }
        let view = site.view(self, &mut cx)?;
        view.own_group(find(view.chain(), &mut cx)?)
    }

    /// A product of cores, which is trivial in a giant.
    fn core(
        &self,
        phase: &'static str,
        find: impl FnOnce(&mut Node, &mut Context) -> Result<Subgroup>,
    ) -> Result<Self> {
        let (site, mut cx) = self.start(phase)?;
        if site.as_giant().is_some() {
            return Ok(site.trivial(self));
        }
        let view = site.view(self, &mut cx)?;
        view.own_group(find(&mut site.node(&view), &mut cx)?)
    }

    /// O_∞(G), the largest solvable normal subgroup. Nearly linear.
    ///
    /// ```
    /// let group = smallbase::Group::named("AGL(2,7)")?;
    /// assert_eq!(group.solvable_radical()?.factored_order()?.to_string(), "2 * 3 * 7^2");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn solvable_radical(&self) -> Result<Self> {
        self.core("finding the radical", |node, cx| structure::core(node, Class::Solvable, cx))
    }

    /// O_p(G), the largest normal subgroup whose order is a power of `prime`. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotPrime`](crate::Error::NotPrime).
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("S4")?.p_core(2)?.order()?, 4u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn p_core(&self, prime: u64) -> Result<Self> {
        check_prime(prime)?;
        self.core("finding the p-core", |node, cx| structure::core(node, Class::PrimePower(prime), cx))
    }

    /// F(G), the largest nilpotent normal subgroup: the product of the p-cores. Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("GL(2,3)")?.fitting_subgroup()?.order()?, 8u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn fitting_subgroup(&self) -> Result<Self> {
        self.core("finding the Fitting subgroup", |node, cx| Ok(Cores::new(node, cx)?.fitting()))
    }

    /// Z(G), the elements that commute with all. Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("GL(3,7)")?.center()?.order()?, 6u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn center(&self) -> Result<Self> {
        self.normal_subgroup("finding the centre", Site::trivial, |chain, cx| centralizer(&Realized::whole(chain), cx))
    }

    /// The last term of the upper central series. Nearly linear.
    pub fn hypercenter(&self) -> Result<Self> {
        self.normal_subgroup("finding the hypercentre", Site::trivial, structure::hypercenter)
    }

    /// The product of the minimal normal subgroups. Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("Direct(S4,S5)")?.socle()?.order()?, 240u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn socle(&self) -> Result<Self> {
        self.normal_subgroup("finding the socle", Site::alternating, structure::socle)
    }

    /// For each nonabelian minimal normal subgroup, the simple groups whose direct product it is. Nearly linear.
    pub fn nonabelian_socle_factors(&self) -> Result<Vec<Vec<Self>>> {
        let (site, mut cx) = self.start("finding the socle")?;
        if site.as_giant().is_some() {
            return Ok(vec![vec![site.alternating(self)]]);
        }
        let view = site.view(self, &mut cx)?;
        let minimal = structure::nonabelian_minimal_normal(view.chain(), &mut cx)?;
        minimal.into_iter().map(|factors| view.own_groups(factors)).collect()
    }

    /// Whether the group is its own radical. Nearly linear.
    pub fn is_solvable(&self) -> Result<bool> {
        self.has_order_of(&self.solvable_radical()?)
    }

    /// Whether the group is its own Fitting subgroup. Nearly linear.
    pub fn is_nilpotent(&self) -> Result<bool> {
        self.has_order_of(&self.fitting_subgroup()?)
    }

    /// Whether the order is a power of `prime`, which the trivial group's is. O(log |G|).
    ///
    /// # Errors
    /// [`Error::NotPrime`](crate::Error::NotPrime).
    pub fn is_p_group(&self, prime: u64) -> Result<bool> {
        check_prime(prime)?;
        Ok(self.factored_order()?.primes().all(|other| other == prime))
    }

    pub(super) fn has_order_of(&self, other: &Self) -> Result<bool> {
        Ok(self.factored_order()? == other.factored_order()?)
    }
}
