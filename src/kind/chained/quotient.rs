//! Cores, and normal subgroups of a quotient, for a group with a chain.

use super::{Chained, own_body, own_word, own_words, realized_body, subgroup_in, words_of};
use crate::action::Hom;
use crate::chain::{Word, broken};
use crate::context::Context;
use crate::kind::cores::{Anywhere, Keeping};
use crate::kind::{Body, Operand, SylowMeet};
use crate::normal;
use crate::quotient::{self, Container, Lattice, Lazy, Question, Words};
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Error, Factored, Perm, Result};

/// A subgroup of the lattice's group.
impl Container<Words> for Realized {
    fn contains(&self, word: &Word, _: &mut Context) -> Result<bool> {
        Ok(self.contains(word))
    }

    fn meet(&self, normal: &Lazy, _: u64, cx: &mut Context) -> Result<Vec<Word>> {
        Ok(normal::intersection(self.ambient(), self.subgroup(), normal.subgroup(), cx)?.generators)
    }

    fn is_dear(&self) -> bool {
        false
    }
}

/// The span in a group's own chain of ambient words, which is complete where their order is known.
fn own_span(group: &Realized, words: &[Word], order: Option<&Factored>, cx: &mut Context) -> Result<Span> {
    let generators = group.lower_all(words, cx)?;
    match order {
        Some(order) => Span::of(group.chain(), &Subgroup { generators, order: order.clone() }, cx),
        None => Span::generated(group.chain(), &generators, cx),
    }
}

fn lazy_body(group: &Realized, found: &Lazy, cx: &Context) -> Result<Body> {
    match found.built().filter(|_| group.chain().is(group.ambient())) {
        Some(realized) => Ok(realized_body(realized.clone())),
        None => own_body(group, found.subgroup().clone(), cx),
    }
}

/// The answer modulo a subgroup, given by ambient words, which must be normal.
pub(super) fn modulo(
    group: &Realized,
    (words, order): (&[Word], Option<&Factored>),
    question: &Question<Perm>,
    cx: &mut Context,
) -> Result<Body> {
    let (mut span, conjugators) = (own_span(group, words, order, cx)?, group.chain().generator_words(0));
    if let Some((a, b)) = normal::unnormalized(&mut span, &conjugators, cx)? {
        let perm = |word| group.ambient().product(&group.lift(word)?, cx);
        return Err(Error::NotNormal { element: perm(&a)?, conjugator: perm(&b)? });
    }
    let question = question.with(|perms| own_words(group, perms, cx))?;
    // Membership is certain before the span is proved. An abelian quotient is its own radical and Fitting subgroup.
    let partners = if let Question::Centralizer(words) = &question { words } else { &conjugators };
    let commutators = conjugators.iter().flat_map(|a| partners.iter().map(move |b| a.commutator(b)));
    if !matches!(question, Question::PCore(_)) && cx.all(commutators, |word| span.contains(word))? {
        return Ok(realized_body(group.clone()));
    }
    own_body(group, quotient::in_chain(&span.finish(cx)?, &question, cx)?, cx)
}

impl Chained {
    /// The second group in the own chain with the generators that it came with, where it is a subgroup.
    fn own_subgroup(&self, other: &Operand, cx: &mut Context) -> Result<Option<(Realized, Vec<Word>)>> {
        let (group, computed) = (self.realized(cx)?, other.computed());
        let words = match computed {
            Some(body) => subgroup_in(&self.ambient, body, cx)?.map(|own| own.generators),
            None => words_of(&self.ambient, other.generators(cx)?, cx)?,
        };
        match words {
            Some(words) if cx.all(&words, |word| group.contains(word))? => {
                let found = own_span(group, &words, computed.map(Body::order), cx)?.finish(cx)?;
                Ok(Some((found, group.lower_all(&words, cx)?)))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn core_of(&self, other: &Operand, meet: SylowMeet, cx: &mut Context) -> Result<Body> {
        let group = self.realized(cx)?;
        let (lattice, inside) = (Words::new(group.chain()), self.own_subgroup(other, cx)?);
        let mut known = lattice.trivial();
        if let Some((inside, words)) = &inside {
            let is_core;
            (known, is_core) = quotient::core_of_cyclic_extension(&lattice, inside, (words, inside.order()), cx)?;
            if is_core {
                return lazy_body(group, &known, cx);
            }
        }
        let generators = super::evaluate_all(&self.ambient, group.generators(), cx)?;
        let bound = match Keeping::orbits(self, &generators, other.generators(cx)?, cx)? {
            Keeping::Trivial => return Ok(Body::trivial(self.ambient.degree())),
            Keeping::Whole => lattice.whole(),
            Keeping::Kernel(classes) => {
                let Subgroup { generators, order } = Hom::new(group, classes, cx)?.kernel().subgroup().clone();
                Subgroup { generators: group.lower_all(&generators, cx)?, order }.into()
            }
        };
        let found = match &inside {
            Some((inside, _)) => quotient::core(&lattice, inside, bound, known, cx)?,
            None if bound.subgroup().is_trivial() => bound,
            None => {
                let outside = Anywhere::<Words> {
                    other: &other.body(cx)?,
                    meet: &meet,
                    is_dear: true,
                    perm: &|word, cx| self.ambient.product(&group.lift(word)?, cx),
                    element: &|perm, cx| own_word(group, perm, cx)?.ok_or_else(broken),
                    body: &|normal, cx| lazy_body(group, normal, cx),
                };
                quotient::core(&lattice, &outside, bound, known, cx)?
            }
        };
        lazy_body(group, &found, cx)
    }
}
