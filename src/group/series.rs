//! Derived, central and Fitting series, and the residuals.

use super::{Group, Site, check_prime};
use crate::Result;
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::subgroup::{Realized, Subgroup};
use crate::{normal, structure};

/// A giant, and below it its alternating group where that is smaller.
fn down_to_alternating(site: &Site, group: &Group) -> Vec<Group> {
    let symmetric = site.as_giant().is_some_and(|giant| !giant.is_alternating());
    std::iter::once(group.clone()).chain(symmetric.then(|| site.alternating(group))).collect()
}

fn only_trivial(site: &Site, group: &Group) -> Vec<Group> {
    vec![site.trivial(group)]
}

impl Group {
    fn series(
        &self,
        phase: &'static str,
        in_giant: fn(&Site, &Self) -> Vec<Self>,
        find: impl FnOnce(&Chain, &mut Context) -> Result<Vec<Subgroup>>,
    ) -> Result<Vec<Self>> {
        let (site, mut cx) = self.start(phase)?;
        if site.as_giant().is_some() {
            return Ok(in_giant(&site, self));
        }
        let view = site.view(self, &mut cx)?;
        view.own_groups(find(view.chain(), &mut cx)?)
    }

    /// G′, which the commutators generate. Nearly linear.
    pub fn derived_subgroup(&self) -> Result<Self> {
        let find =
            |chain: &Chain, cx: &mut Context| Ok(normal::derived(&Realized::whole(chain), cx)?.subgroup().clone());
        self.normal_subgroup("finding the derived subgroup", Site::alternating, find)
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
        let find = |chain: &Chain, cx: &mut Context| normal::derived_series(&Realized::whole(chain), cx);
        self.series("finding the derived series", down_to_alternating, find)
    }

    /// The distinct terms of G ≥ \[G, G\] ≥ \[G, G, G\] ≥ …, from G down. Nearly linear.
    pub fn lower_central_series(&self) -> Result<Vec<Self>> {
        let find = |chain: &Chain, cx: &mut Context| normal::lower_central_series(&Realized::whole(chain), cx);
        self.series("finding the lower central series", down_to_alternating, find)
    }

    /// The distinct terms of 1 ≤ Z(G) ≤ Z₂(G) ≤ …, from the trivial group up. Nearly linear.
    pub fn upper_central_series(&self) -> Result<Vec<Self>> {
        self.series("finding the upper central series", only_trivial, structure::upper_central_series)
    }

    /// The distinct terms of 1 ≤ F(G) ≤ F₂(G) ≤ …, from the trivial group up to the radical. Each quotient is the
    /// Fitting subgroup of what is left. Nearly linear.
    pub fn fitting_series(&self) -> Result<Vec<Self>> {
        self.series("finding the Fitting series", only_trivial, structure::fitting_series)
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
        let (site, mut cx) = self.start("finding the abelian invariants")?;
        match site.as_giant() {
            Some(giant) => Ok(if giant.is_alternating() { Vec::new() } else { vec![2] }),
            None => structure::abelian_invariants(site.view(self, &mut cx)?.chain(), &mut cx),
        }
    }

    /// Res_p(G) = G′G^p, the least normal subgroup whose quotient is an elementary abelian p-group. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotPrime`](crate::Error::NotPrime).
    pub fn elementary_residual(&self, prime: u64) -> Result<Self> {
        check_prime(prime)?;
        let in_giant = if prime == 2 { Site::alternating } else { |_: &Site, group: &Self| group.clone() };
        self.normal_subgroup("finding a residual", in_giant, |chain, cx| {
            structure::power_residual(chain, Some(prime), cx)
        })
    }

    /// Res_A(G), the least normal subgroup whose quotient is a product of groups of prime order. Nearly linear.
    pub fn abelian_semisimple_residual(&self) -> Result<Self> {
        self.normal_subgroup("finding a residual", Site::alternating, |chain, cx| {
            structure::power_residual(chain, None, cx)
        })
    }

    /// Res(G), the least normal subgroup whose quotient is a product of simple groups: the intersection of the
    /// maximal normal subgroups. Nearly linear.
    pub fn semisimple_residual(&self) -> Result<Self> {
        let in_giant = |site: &Site, group: &Self| match site.as_giant() {
            Some(giant) if giant.is_alternating() => site.trivial(group),
            _ => site.alternating(group),
        };
        self.normal_subgroup("finding a residual", in_giant, |chain, cx| {
            let abelian = structure::power_residual(chain, None, cx)?;
            normal::intersection(chain, &abelian, &structure::semisimple_residual(chain, cx)?, cx)
        })
    }

    /// Whether all elements commute. O(|S|²·log² |G|), with no pass over the points.
    pub fn is_abelian(&self) -> Result<bool> {
        let (site, mut cx) = self.start("testing commutativity")?;
        Ok(site.as_giant().is_none() && site.view(self, &mut cx)?.chain().is_abelian())
    }

    /// Whether the group is its own derived subgroup. Nearly linear.
    pub fn is_perfect(&self) -> Result<bool> {
        self.has_order_of(&self.derived_subgroup()?)
    }
}
