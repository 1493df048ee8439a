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

/// A subgroup of the lattice's group. Until its span is complete it may deny a member, and has no `meet`.
impl Container<Words> for Span {
    fn contains(&self, word: &Word, _: &mut Context) -> Result<bool> {
        Ok(self.contains(word))
    }

    fn meet(&self, normal: &Lazy, _: u64, cx: &mut Context) -> Result<Vec<Word>> {
        let own = Subgroup { generators: self.generators().to_vec(), order: self.size() };
        Ok(normal::intersection(self.ambient(), &own, normal.subgroup(), cx)?.generators)
    }

    fn is_dear(&self) -> bool {
        false
    }
}

/// The order of the group that a normal subgroup and one element generate.
fn order_with(normal: &Realized, word: &Word, cx: &Context) -> Result<Factored> {
    let (group, mut order) = (normal.ambient(), normal.order().clone());
    for &(prime, most) in group.order().checked_div(normal.order()).ok_or_else(broken)?.factors() {
        let mut power = group.prime_part(word, prime, cx)?;
        for _ in 0..most {
            if normal.contains(&power) {
                break;
            }
            (order, power) = (&order * &Factored::of(prime), group.power(&power, prime, cx)?);
        }
    }
    Ok(order)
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
    own_body(group, quotient::in_chain(span, &question, cx)?, cx)
}

impl Chained {
    /// The second group in the own chain with the generators that it came with, where it is a subgroup.
    fn own_subgroup(&self, other: &Operand, cx: &mut Context) -> Result<Option<(Span, Vec<Word>)>> {
        let (group, computed) = (self.realized(cx)?, other.computed());
        let words = match computed {
            Some(body) => subgroup_in(&self.ambient, body, cx)?.map(|own| own.generators),
            None => words_of(&self.ambient, other.generators(cx)?, cx)?,
        };
        match words {
            Some(words) if cx.all(&words, |word| group.contains(word))? => {
                let found = own_span(group, &words, computed.map(Body::order), cx)?;
                Ok(Some((found, group.lower_all(&words, cx)?)))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn core_of(&self, other: &Operand, meet: SylowMeet, cx: &mut Context) -> Result<Body> {
        let group = self.realized(cx)?;
        let (lattice, mut inside) = (Words::new(group.chain()), self.own_subgroup(other, cx)?);
        let mut known = lattice.trivial();
        if let Some((span, words)) = &mut inside {
            let others;
            (known, others) = quotient::normal_part(&lattice, span, (words, other.computed().map(Body::order)), cx)?;
            if let [last] = &others[..] {
                let order = order_with(lattice.realized(&known, cx)?, last, cx)?;
                span.extend_to(&[], &order, cx)?;
                known = quotient::core_of_cyclic_extension(&lattice, span, (&known, last, &order), cx)?;
            }
            if others.len() < 2 {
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
        let found = match inside {
            _ if bound.subgroup().order == known.subgroup().order => known,
            Some((span, _)) if cx.all(&bound.subgroup().generators, |word| span.contains(word))? => bound,
            Some((span, _)) => quotient::core(&lattice, &quotient::proved(span, cx)?, bound, known, cx)?,
            None => {
                let other = &other.body(cx)?;
                cx.restart("finding a core");
                let outside = Anywhere::<Words> {
                    other,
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
