//! The objects that a search keeps or maps, and the forms in which each method takes them.

use super::Pattern;
use crate::backtrack::{Normalized, Side};
use crate::context::Context;
use crate::kind::{Body, Kind};
use crate::recognize::Sets;
use crate::{Factored, Perm, Result};

/// What a group acts on.
#[derive(Clone)]
pub(crate) enum Goal {
    Pattern(Pattern),
    /// A tuple, by conjugation.
    Elements(Vec<Perm>),
    /// The cyclic group of an element, by conjugation.
    Cyclic(Perm),
    Group(Body),
}

/// Whether the other is a subgroup.
pub(super) fn holds(group: &Body, other: &Body, cx: &mut Context) -> Result<bool> {
    let kind = group.kind(cx)?;
    let fits = other.order().divides(group.order());
    other.generators(cx)?.iter().try_fold(fits, |all, perm| Ok(all && kind.contains(perm, cx)?))
}

impl Goal {
    /// The generators that are conjugated.
    fn perms<'a>(&'a self, cx: &mut Context) -> Result<&'a [Perm]> {
        Ok(match self {
            Self::Pattern(_) => &[],
            Self::Elements(perms) => perms,
            Self::Cyclic(perm) => std::slice::from_ref(perm),
            Self::Group(body) => body.generators(cx)?,
        })
    }

    /// Whether the permutation keeps it. A cyclic group leaves that to the search, unless it is centralized.
    pub(super) fn is_kept_by(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        cx.poll()?;
        if let Self::Pattern(pattern) = self {
            return Ok(pattern.goes_to(pattern, |point| perm.image(point)));
        }
        self.perms(cx)?.iter().try_fold(true, |all, own| {
            let conjugate = all.then(|| own.conjugate(perm));
            Ok(match (conjugate, self) {
                (Some(conjugate), Self::Group(body)) => body.kind(cx)?.contains(&conjugate, cx)?,
                (conjugate, _) => conjugate.as_ref() == Some(own),
            })
        })
    }

    /// The order of a group that is held with it.
    pub(super) fn order(&self) -> Option<&Factored> {
        if let Self::Group(body) = self { Some(body.order()) } else { None }
    }

    /// Whether two goals of one sort are the same. Cyclic groups with two generators leave that to the search.
    pub(super) fn equals(&self, other: &Self, cx: &mut Context) -> Result<Option<bool>> {
        Ok(match (self, other) {
            (Self::Pattern(own), Self::Pattern(other)) => Some(own.goes_to(other, |point| point)),
            (Self::Elements(own), Self::Elements(other)) => Some(own == other),
            (Self::Cyclic(own), Self::Cyclic(other)) => (own == other).then_some(true),
            (Self::Group(own), Self::Group(other)) => Some(own.order() == other.order() && holds(other, own, cx)?),
            _ => None,
        })
    }

    pub(super) fn side(&self, degree: usize, cx: &mut Context) -> Result<Side> {
        Ok(match self {
            Self::Pattern(pattern) => pattern.side(degree),
            Self::Elements(perms) => Side::of_elements(degree, perms),
            Self::Cyclic(perm) => Side::of_groups(degree, Normalized::parts(perm, degree, cx)?),
            Self::Group(body) => {
                let chain = body.kind(cx)?.chain(&[], cx)?;
                let generators =
                    [body.generators(cx)?, body.few_generators(cx)?].into_iter().min_by_key(|own| own.len());
                Side::of_groups(degree, vec![Normalized::new(chain, generators.unwrap_or_default(), cx)?])
            }
        })
    }

    /// The goal as coloured arcs, where it is made of points and pairs.
    pub(super) fn arcs(&self) -> Option<Vec<(u32, u32, u32)>> {
        match self {
            Self::Pattern(pattern) => pattern.colored_arcs(),
            Self::Elements(perms) => Some(crate::luks::Pattern::arcs_of(perms).collect()),
            _ => None,
        }
    }

    /// The goal on a family of sets that it permutes. The action on those is faithful.
    pub(super) fn on_sets(&self, sets: &Sets, cx: &mut Context) -> Result<Option<Self>> {
        let perms = self.perms(cx)?;
        let Some(mut own) = sets.induce_all(perms, cx)? else {
            return Ok(None);
        };
        Ok(match self {
            Self::Pattern(pattern) => pattern.on_sets(sets).map(Self::Pattern),
            Self::Elements(_) => Some(Self::Elements(own)),
            Self::Cyclic(_) => own.pop().map(Self::Cyclic),
            Self::Group(body) => Some(Self::Group(Body::generated(sets.len(), own, body.order().clone()))),
        })
    }

    /// Elements of the group that keep it, and whether they generate the goal's own group.
    pub(super) fn known(&self, group: &dyn Kind, cx: &mut Context) -> Result<(Vec<Perm>, bool)> {
        let (perms, mut known) = (self.perms(cx)?, Vec::new());
        for perm in perms {
            if group.contains(perm, cx)? && (!matches!(self, Self::Elements(_)) || self.is_kept_by(perm, cx)?) {
                known.push(perm.clone());
            }
        }
        let all = known.len() == perms.len();
        Ok((known, all))
    }
}
