//! Composition series and chief series.

use super::certainty::Claims;
use super::{Group, Homomorphism};
use crate::chain::broken;
use crate::kind::{Factor, TopAction};
use crate::{Factored, Result};

/// A simple quotient of one term of a composition series by the next. Its accessors are O(1).
#[derive(Clone)]
pub struct CompositionFactor {
    term: Group,
    order: Factored,
    name: String,
    action: Option<TopAction>,
}

impl CompositionFactor {
    /// The subgroup that has this factor at its top.
    pub fn term(&self) -> &Group {
        &self.term
    }

    /// The order of the factor.
    pub fn order(&self) -> &Factored {
        &self.order
    }

    /// The ATLAS name, such as `A5`, `L3(4)` or `Co1`, and `C7` for a cyclic group.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the factor is cyclic.
    pub fn is_abelian(&self) -> bool {
        self.order.factors().len() == 1
    }

    /// A primitive action of the term, on no more points than the group has, whose kernel is the next term.
    ///
    /// Nearly linear.
    pub fn action(&self) -> Result<Homomorphism> {
        let (map, claims) = self.term.ask("finding the action of a factor", |kind, cx| {
            let (generators, images) = self.action.as_ref().ok_or_else(broken)?(cx)?;
            kind.map_by(&generators, &images, None, cx)
        })?;
        Ok(Homomorphism::new(&self.term, map, &claims))
    }

    pub(super) fn all(group: &Group, factors: Vec<Factor>, claims: &Claims) -> Vec<Self> {
        let public =
            |Factor { term, order, name, action }| Self { term: group.derive(term, claims), order, name, action };
        factors.into_iter().map(public).collect()
    }
}

impl std::fmt::Debug for CompositionFactor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// A quotient of one term of a chief series by the next: a power of a simple group. Its accessors are O(1).
#[derive(Clone, Debug)]
pub struct ChiefFactor {
    term: Group,
    order: Factored,
    name: String,
}

/// The names of chief factors from the top, as one in the notation of the ATLAS.
pub(super) fn shape<'a>(names: impl DoubleEndedIterator<Item = &'a str>) -> String {
    let short =
        |name: &'a str| name.strip_prefix('C').filter(|rest| rest.starts_with(char::is_numeric)).unwrap_or(name);
    let names: Vec<&str> = names.rev().map(short).collect();
    if names.is_empty() { "1".into() } else { names.join(".") }
}

impl ChiefFactor {
    /// A series from the top in the notation of the ATLAS, which has the lowest factor on the left and `p^d` for an
    /// elementary abelian one; `1` where there are none. O(k) for k factors.
    ///
    /// ```
    /// let series = smallbase::Group::named("AGL(3,2)")?.chief_series()?;
    /// assert_eq!(smallbase::ChiefFactor::shape(&series), "2^3.L2(7)");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn shape(series: &[Self]) -> String {
        shape(series.iter().map(Self::name))
    }

    /// The normal subgroup that has this factor at its top.
    pub fn term(&self) -> &Group {
        &self.term
    }

    /// The order of the factor.
    pub fn order(&self) -> &Factored {
        &self.order
    }

    /// The name of the simple group, with its multiplicity where that exceeds 1: `A5`, `A5^3` or `C2^4`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the factor is elementary abelian.
    pub fn is_abelian(&self) -> bool {
        self.order.factors().len() == 1
    }
}

impl Group {
    /// The factors of a composition series from the top, each with its term. Nearly linear.
    ///
    /// ```
    /// let series = smallbase::Group::named("GL(3,4)")?.composition_series()?;
    /// let mut names: Vec<_> = series.iter().map(|factor| factor.name()).collect();
    /// names.sort();
    /// assert_eq!(names, ["C3", "C3", "L3(4)"]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn composition_series(&self) -> Result<Vec<CompositionFactor>> {
        let (factors, claims) = self.ask("finding a composition series", |kind, cx| kind.composition(cx))?;
        Ok(CompositionFactor::all(self, factors, &claims))
    }

    /// The factors of a chief series from the top, each with its term. Nearly linear.
    ///
    /// ```
    /// let series = smallbase::Group::named("S4")?.chief_series()?;
    /// assert_eq!(series.iter().map(|factor| factor.name()).collect::<Vec<_>>(), ["C2", "C3", "C2^2"]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn chief_series(&self) -> Result<Vec<ChiefFactor>> {
        let (factors, claims) = self.ask("finding a chief series", |kind, cx| kind.chief(cx))?;
        let public = |Factor { term, order, name, .. }| ChiefFactor { term: self.derive(term, &claims), order, name };
        Ok(factors.into_iter().map(public).collect())
    }

    /// Whether there are exactly two normal subgroups. Nearly linear.
    pub fn is_simple(&self) -> Result<bool> {
        let order = self.factored_order()?;
        if order.factors().len() < 2 {
            return Ok(matches!(order.factors(), [(_, 1)]));
        }
        Ok(!crate::simple::with_order(&order).is_empty() && self.composition_series()?.len() == 1)
    }
}
