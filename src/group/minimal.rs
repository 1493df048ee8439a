//! The minimal normal subgroups, which may be too many to list.

use num_bigint::BigUint;

use super::Group;
use super::certainty::Claims;
use crate::characteristic::{Family, minimal_normal};
use crate::{Factored, Result};

/// All abelian minimal normal subgroups that are isomorphic as modules for the group, or a single nonabelian one.
///
/// Its accessors are O(1). It is as certain as its [`product`](Self::product) says.
#[derive(Clone)]
pub struct MinimalNormalFamily {
    family: Family,
    product: Group,
    claims: Claims,
}

impl MinimalNormalFamily {
    /// The name of each member, as that of a [`ChiefFactor`](super::ChiefFactor): `A5^3` or `C2^4`.
    pub fn name(&self) -> &str {
        &self.family.name
    }

    /// The order of each member.
    pub fn order(&self) -> &Factored {
        &self.family.order
    }

    /// Whether the members are elementary abelian.
    pub fn is_abelian(&self) -> bool {
        self.order().factors().len() == 1
    }

    /// The product of all members: a homogeneous component of the socle.
    pub fn product(&self) -> &Group {
        &self.product
    }

    /// The number m of members of which the [`product`](Self::product) is the direct product.
    pub fn multiplicity(&self) -> usize {
        self.family.multiplicity()
    }

    /// The number of members, which is (q^m − 1)/(q − 1) where each has q endomorphisms as a module. The time to
    /// compute that power.
    pub fn count(&self) -> BigUint {
        self.family.count()
    }

    /// A lazy iterator over the members, each once. The i-th takes O(n log i), and knows its order. Any other question
    /// about it takes a normal closure first.
    pub fn members(&self) -> impl Iterator<Item = Result<Group>> + use<> {
        let Self { family, product, claims } = self.clone();
        (0..u64::try_from(self.count()).unwrap_or(u64::MAX)).map(move |index| {
            let member = family.member(index, &product.context("listing minimal normal subgroups"))?;
            Ok(product.derive(member, &claims))
        })
    }
}

impl std::fmt::Debug for MinimalNormalFamily {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("MinimalNormalFamily");
        fields.field("name", &self.name()).field("multiplicity", &self.multiplicity()).finish_non_exhaustive()
    }
}

impl Group {
    /// The minimal normal subgroups in families: the abelian ones by ascending prime and order, and then the others.
    /// The socle is the direct product of the products of the families. Nearly linear, and cubic in the rank of the
    /// centre of a p-core.
    ///
    /// ```
    /// let families = smallbase::Group::named("Direct(Direct(C3,C3),A5)")?.minimal_normal_subgroups()?;
    /// assert_eq!((families[0].name(), families[0].count()), ("C3", 4u32.into()));
    /// assert_eq!(families[1].name(), "A5");
    /// for member in families[0].members() {
    ///     assert_eq!(member?.order()?, 3u32.into());
    /// }
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn minimal_normal_subgroups(&self) -> Result<Vec<MinimalNormalFamily>> {
        let (site, mut cx) = self.start("finding the minimal normal subgroups")?;
        let public = |family: Family| {
            let product = self.derive(family.product.clone(), &site.claims);
            MinimalNormalFamily { family, product, claims: site.claims.clone() }
        };
        Ok(minimal_normal(&site.body, &mut cx)?.into_iter().map(public).collect())
    }
}
