//! The radical, the p-cores, the Fitting subgroup, the centre and the socle.

use super::{Group, check_prime};
use crate::Result;
use crate::kind::Normal;

impl Group {
    pub(super) fn normal_subgroup(&self, phase: &'static str, which: Normal) -> Result<Self> {
        self.find(phase, |kind, cx| kind.normal(which, cx))
    }

    /// O_∞(G), the largest solvable normal subgroup. Nearly linear.
    ///
    /// ```
    /// let group = smallbase::Group::named("AGL(2,7)")?;
    /// assert_eq!(group.solvable_radical()?.factored_order()?.to_string(), "2 * 3 * 7^2");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn solvable_radical(&self) -> Result<Self> {
        self.normal_subgroup("finding the radical", Normal::Radical)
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
        self.normal_subgroup("finding the p-core", Normal::PCore(prime))
    }

    /// F(G), the largest nilpotent normal subgroup: the product of the p-cores. Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("GL(2,3)")?.fitting_subgroup()?.order()?, 8u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn fitting_subgroup(&self) -> Result<Self> {
        self.normal_subgroup("finding the Fitting subgroup", Normal::Fitting)
    }

    /// Z(G), the elements that commute with all. Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("GL(3,7)")?.center()?.order()?, 6u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn center(&self) -> Result<Self> {
        self.normal_subgroup("finding the centre", Normal::Center)
    }

    /// The last term of the upper central series. Nearly linear.
    pub fn hypercenter(&self) -> Result<Self> {
        self.normal_subgroup("finding the hypercentre", Normal::Hypercenter)
    }

    /// The product of the minimal normal subgroups. Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("Direct(S4,S5)")?.socle()?.order()?, 240u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn socle(&self) -> Result<Self> {
        self.normal_subgroup("finding the socle", Normal::Socle)
    }

    /// For each nonabelian minimal normal subgroup, the simple groups whose direct product it is. Nearly linear.
    pub fn nonabelian_socle_factors(&self) -> Result<Vec<Vec<Self>>> {
        let (minimal, claims) = self.ask("finding the socle", |kind, cx| kind.socle_factors(cx))?;
        Ok(minimal.into_iter().map(|factors| self.derive_all(factors, &claims)).collect())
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
