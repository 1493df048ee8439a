//! Two groups as words in one chain.

use super::certainty::Claims;
use super::{Group, Site, View};
use crate::chain::{Word, broken};
use crate::context::Context;
use crate::normal::unnormalized;
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Error, Factored, Result};

/// Two groups inside one ambient group: the one that the first lives in where that holds both, or else their join.
pub(super) struct Joint {
    pub view: View,
    pub first: Realized,
    pub second: Vec<Word>,
    second_order: Option<Factored>,
    /// Whether the ambient group is known to be the join.
    generate: bool,
}

/// What the identity of a group rests on. A given group is what its generators generate.
fn identity_claims(group: &Group) -> Claims {
    group.remembered().filter(|_| group.shared.derived).map_or_else(Claims::default, |site| site.claims.clone())
}

impl Group {
    /// This group with a chain that is sure enough for a question that `asking` puts, together with whatever that
    /// group rests on so far. The stricter demand of the two holds.
    pub(super) fn sure_enough_for(&self, asking: &Self) -> Result<Self> {
        let mut options = asking.options.clone();
        options.error_bound = options.error_bound.min(self.options.error_bound);
        options.verify |= self.options.verify || asking.is_strict() && !self.is_strict();
        let group = self.clone().with_options(options);
        let (site, mut cx) = group.start("combining results")?;
        let both = asking.remembered().map_or_else(Claims::default, |site| site.claims.clone()).and(&site.claims);
        // A refuted chain of a given group is built again when it is next needed.
        if !both.tighten(group.allowed_error(), &mut cx)? && asking.shared.derived {
            return Err(broken());
        }
        Ok(group)
    }

    /// This group as a result that also depends on what `other` is and, with `on_chain`, on its chain.
    pub(super) fn resting_also_on(&self, other: &Self, on_chain: bool) -> Result<Self> {
        let (site, mut cx) = self.start("combining results")?;
        let more = if on_chain { other.start("combining results")?.0.claims.clone() } else { identity_claims(other) };
        let claims = site.claims.clone().and(&more);
        claims.require(self.allowed_error(), &mut cx)?;
        let degree = if on_chain { self.degree().max(other.degree()) } else { self.degree() };
        Ok(self.derive_on(degree, Site::clone(&site).resting_on(&claims)))
    }
}

impl Joint {
    /// The pair in the first group's ambient group, where that holds the second.
    pub fn within(site: &Site, first: &Group, second: &Group, cx: &mut Context) -> Result<Option<Self>> {
        let mut view = site.view(first, cx)?;
        let (words, second_order) = match second.remembered().and_then(|site| site.words_in(view.ambient())) {
            Some(subgroup) => (Some(subgroup.generators), Some(subgroup.order)),
            None => (second.generators()?.iter().map(|perm| view.ambient_word(perm)).collect(), None),
        };
        let Some(words) = words else { return Ok(None) };
        view.rest_on(&identity_claims(second), cx)?;
        Ok(Some(Self { first: view.realized.clone(), view, second: words, second_order, generate: false }))
    }

    /// The pair, where the second must be a subgroup of the first.
    pub fn nested(site: &Site, first: &Group, second: &Group, cx: &mut Context) -> Result<Self> {
        match Self::within(site, first, second, cx)?.filter(Self::is_nested) {
            Some(joint) => Ok(joint),
            None => Err(second.first_outside(first)?.map_or_else(broken, |element| Error::NotMember { element })),
        }
    }

    pub fn new(site: &Site, first: &Group, second: &Group, cx: &mut Context) -> Result<Self> {
        if let Some(joint) = Self::within(site, first, second, cx)? {
            return Ok(joint);
        }
        let generators = [first.generators()?, second.generators()?].concat();
        let join = first.beside(first.degree().max(second.degree()), generators);
        let mut view = join.site_with(cx)?.view(&join, cx)?;
        view.rest_on(&site.claims.clone().and(&identity_claims(second)), cx)?;
        let words = |group: &Group| -> Result<Vec<Word>> {
            group.generators()?.iter().map(|perm| view.ambient_word(perm).ok_or_else(broken)).collect()
        };
        let own =
            Realized::new(view.ambient(), &Subgroup { generators: words(first)?, order: site.order.clone() }, cx)?;
        Ok(Self { first: own, second: words(second)?, view, second_order: None, generate: true })
    }

    /// Whether the second group lies in the first.
    pub fn is_nested(&self) -> bool {
        self.first.contains_all(&self.second)
    }

    pub fn second_span(&self, cx: &mut Context) -> Result<Span> {
        match &self.second_order {
            Some(_) => Span::of(self.view.ambient(), &self.second_subgroup(cx)?, cx),
            None => Span::generated(self.view.ambient(), &self.second, cx),
        }
    }

    pub fn second_subgroup(&self, cx: &mut Context) -> Result<Subgroup> {
        match &self.second_order {
            Some(order) => Ok(Subgroup { generators: self.second.clone(), order: order.clone() }),
            None => self.second_span(cx)?.prove(cx),
        }
    }

    /// The span of the second group, which the first must normalize.
    pub fn normalized_second(&self, cx: &mut Context) -> Result<Span> {
        let mut span = self.second_span(cx)?;
        match unnormalized(&mut span, self.first.generators(), cx)? {
            Some((a, b)) => {
                let [element, conjugator] = self.view.ambient_perms([&a, &b])?;
                Err(Error::NotNormal { element, conjugator })
            }
            None => Ok(span),
        }
    }

    /// The two groups, where the one in front normalizes the other.
    pub fn normalizing_pair(&self, second: &Subgroup, cx: &mut Context) -> Result<Option<(Subgroup, Subgroup)>> {
        let normalizes = |by: &[Word], group: &Realized| {
            group.generators().iter().all(|word| by.iter().all(|by| group.contains(&word.conjugate(by))))
        };
        let first = self.first.subgroup().clone();
        if normalizes(&second.generators, &self.first) {
            return Ok(Some((second.clone(), first)));
        }
        let realized = Realized::new(self.view.ambient(), second, cx)?;
        Ok(normalizes(&first.generators, &realized).then(|| (first, second.clone())))
    }

    pub fn join(&self, cx: &mut Context) -> Result<Realized> {
        if self.is_nested() {
            Ok(self.first.clone())
        } else if self.generate {
            Ok(Realized::whole(self.view.ambient()))
        } else {
            Span::generated(self.view.ambient(), &[self.first.generators(), &self.second].concat(), cx)?.finish(cx)
        }
    }
}
