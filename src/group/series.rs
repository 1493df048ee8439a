//! Derived, central and Fitting series, and the residuals.

use super::{Group, check_prime};
use crate::Result;
use crate::chain::broken;
use crate::kind::{Normal, Series};
use crate::perm::Element;

impl Group {
    fn series(&self, phase: &'static str, which: Series) -> Result<Vec<Self>> {
        self.ask(phase, |kind, cx| kind.series(which, cx)).map(|(terms, claims)| self.derive_all(terms, &claims))
    }

    /// G′, which the commutators generate. Nearly linear.
    pub fn derived_subgroup(&self) -> Result<Self> {
        self.normal_subgroup("finding the derived subgroup", Normal::Derived)
    }

    /// The distinct terms of G ≥ G′ ≥ G″ ≥ …, from G down. Nearly linear.
    ///
    /// ```
    /// let series = smallbase::Group::named("S4")?.derived_series()?;
    /// let orders = series.iter().map(|term| term.order()).collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(orders, [24u32, 12, 4, 1].map(Into::into));
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn derived_series(&self) -> Result<Vec<Self>> {
        self.series("finding the derived series", Series::Derived)
    }

    /// The distinct terms of G ≥ \[G, G\] ≥ \[G, G, G\] ≥ …, from G down. Nearly linear.
    pub fn lower_central_series(&self) -> Result<Vec<Self>> {
        self.series("finding the lower central series", Series::LowerCentral)
    }

    /// The distinct terms of 1 ≤ Z(G) ≤ Z₂(G) ≤ …, from the trivial group up. Nearly linear.
    pub fn upper_central_series(&self) -> Result<Vec<Self>> {
        self.series("finding the upper central series", Series::UpperCentral)
    }

    /// The distinct terms of 1 ≤ F(G) ≤ F₂(G) ≤ …, from the trivial group up to the radical. Each quotient is the
    /// Fitting subgroup of what is left. Nearly linear.
    pub fn fitting_series(&self) -> Result<Vec<Self>> {
        self.series("finding the Fitting series", Series::Fitting)
    }

    /// The number of steps in the Fitting series; `None` where the group is not solvable. Nearly linear.
    pub fn fitting_height(&self) -> Result<Option<usize>> {
        Ok(if self.is_solvable()? { Some(self.fitting_series()?.len() - 1) } else { None })
    }

    /// The last term of the derived series: the least normal subgroup with a solvable quotient. Nearly linear.
    pub fn perfect_residual(&self) -> Result<Self> {
        self.derived_series()?.pop().ok_or_else(broken)
    }

    /// The prime powers, in ascending order, whose cyclic groups have the product G/G′. Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("Direct(GL(2,13),S3)")?.abelian_invariants()?, [2, 3, 4]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn abelian_invariants(&self) -> Result<Vec<u64>> {
        Ok(self.ask("finding the abelian invariants", |kind, cx| kind.abelian_invariants(cx))?.0)
    }

    /// Res_p(G) = G′G^p, the least normal subgroup whose quotient is an elementary abelian p-group. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotPrime`](crate::Error::NotPrime).
    pub fn elementary_residual(&self, prime: u64) -> Result<Self> {
        check_prime(prime)?;
        self.normal_subgroup("finding a residual", Normal::PowerResidual(Some(prime)))
    }

    /// Res_A(G), the least normal subgroup whose quotient is a product of groups of prime order. Nearly linear.
    pub fn abelian_semisimple_residual(&self) -> Result<Self> {
        self.normal_subgroup("finding a residual", Normal::PowerResidual(None))
    }

    /// Res(G), the least normal subgroup whose quotient is a product of simple groups: the intersection of the
    /// maximal normal subgroups. Nearly linear.
    pub fn semisimple_residual(&self) -> Result<Self> {
        self.normal_subgroup("finding a residual", Normal::SemisimpleResidual)
    }

    /// Whether all elements commute. O(|S|²·log² |G|), with no pass over the points.
    pub fn is_abelian(&self) -> Result<bool> {
        Ok(self.ask("testing commutativity", |kind, cx| kind.is_abelian(cx))?.0)
    }

    /// Whether one element generates the group. O(n·|S|) beyond [`is_abelian`](Self::is_abelian).
    ///
    /// ```
    /// assert!(smallbase::Group::named("Direct(C4,C9)")?.is_cyclic()?);
    /// assert!(!smallbase::Group::named("Direct(C4,C6)")?.is_cyclic()?);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn is_cyclic(&self) -> Result<bool> {
        let (site, mut cx) = self.start("testing commutativity")?;
        if !site.body.kind(&mut cx)?.is_abelian(&mut cx)? {
            return Ok(false);
        }
        // The exponent of an abelian group is the least common multiple of the orders of its generators.
        let generators = site.body.generators(&mut cx)?;
        let orders = cx.each(generators, |generator| Ok(Element::of(generator).order()))?;
        let is_met = |&(prime, exponent): &(u64, u32)| orders.iter().any(|order| order.exponent(prime) == exponent);
        Ok(site.body.order().factors().iter().all(is_met))
    }

    /// Whether the group is its own derived subgroup. Nearly linear.
    pub fn is_perfect(&self) -> Result<bool> {
        self.has_order_of(&self.derived_subgroup()?)
    }
}
