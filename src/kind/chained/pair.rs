//! Two groups as words in one chain.

use std::sync::Arc;

use super::map::ChainMap;
use super::stage::Stage;
use super::{Chained, inside, realized_body, subgroup_in, words_of};
use crate::action::{Cosets, Hom};
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::kind::questions::neither_normalizes;
use crate::kind::{Body, Map, Operand, Pair};
use crate::normal::{self, Pairs};
use crate::quotient::Question;
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Error, Factored, Perm, Result};

/// Two groups inside the one that the first lives in.
pub(super) struct Joint<'a> {
    first: Realized,
    /// The kind of the first group, where the pair was asked of it. It remembers the short orbits.
    kind: Option<&'a Chained>,
    second: Vec<Word>,
    second_order: Option<Factored>,
    /// The permutations of those words, where they were given as such.
    given: Vec<Perm>,
    /// Whether the ambient group is known to be the join.
    generate: bool,
    nested: bool,
}

type Ask = fn(&Joint, &mut Context) -> Result<Option<Body>>;

impl<'a> Joint<'a> {
    /// `None` where the ambient group does not hold the second.
    pub fn new(first: Realized, second: &Operand, generate: bool, cx: &mut Context) -> Result<Option<Self>> {
        let given = if second.computed().is_some() { Vec::new() } else { second.generators(cx)?.to_vec() };
        let found = match second.computed() {
            Some(body) => subgroup_in(first.ambient(), body, cx)?.map(|own| (own.generators, Some(own.order))),
            None => words_of(first.ambient(), &given, cx)?.map(|words| (words, None)),
        };
        let Some((second, second_order)) = found else { return Ok(None) };
        let nested = cx.all(&second, |word| first.contains(word))?;
        Ok(Some(Self { first, kind: None, second, second_order, given, generate, nested }))
    }

    /// The same pair, which uses what the first group's kind remembers.
    pub fn of_kind(self, kind: &'a Chained) -> Self {
        Self { kind: Some(kind), ..self }
    }

    fn ambient(&self) -> &Chain {
        self.first.ambient()
    }

    fn second_span(&self, cx: &mut Context) -> Result<Span> {
        match &self.second_order {
            Some(_) => Span::of(self.ambient(), &self.second_subgroup(cx)?, cx),
            None => Span::generated_by(self.ambient(), &self.second, &self.given, cx),
        }
    }

    fn second_subgroup(&self, cx: &mut Context) -> Result<Subgroup> {
        match &self.second_order {
            Some(order) => Ok(Subgroup { generators: self.second.clone(), order: order.clone() }),
            None => self.second_span(cx)?.prove(cx),
        }
    }

    /// The span of the second group, which the first must normalize.
    fn normalized_second(&self, cx: &mut Context) -> Result<Span> {
        let mut span = self.second_span(cx)?;
        match normal::unnormalized(&mut span, self.first.generators(), cx)? {
            Some((a, b)) => {
                let [element, conjugator] = [a, b].map(|word| self.ambient().evaluate(&word));
                Err(Error::NotNormal { element, conjugator })
            }
            None => Ok(span),
        }
    }

    /// The two groups, where the one in front normalizes the other.
    fn normalizing_pair(&self, second: &Subgroup, cx: &mut Context) -> Result<Option<(Subgroup, Subgroup)>> {
        let normalizes = |by: &[Word], group: &Realized, cx: &Context| {
            let conjugates = group.generators().iter().flat_map(|word| by.iter().map(|by| word.conjugate(by)));
            cx.all(conjugates, |word| group.contains(word))
        };
        let first = self.first.subgroup().clone();
        if normalizes(&second.generators, &self.first, cx)? {
            return Ok(Some((second.clone(), first)));
        }
        let realized = Realized::new(self.ambient(), second, cx)?;
        Ok(normalizes(&first.generators, &realized, cx)?.then(|| (first, second.clone())))
    }

    fn join(&self, cx: &mut Context) -> Result<Realized> {
        if self.is_nested() {
            Ok(self.first.clone())
        } else if self.generate {
            Ok(Realized::whole(self.ambient()))
        } else {
            Span::generated(self.ambient(), &[self.first.generators(), &self.second].concat(), cx)?.finish(cx)
        }
    }

    /// The answer of the same pair on the short orbits of the join, where that is at hand and faithful there.
    fn on_short_orbits(&self, ask: Ask, cx: &mut Context) -> Result<Option<Body>> {
        let of_join;
        let stage = match self.kind {
            Some(kind) if self.nested => kind.stage(cx)?,
            None if self.generate => {
                of_join = Stage::of(&Realized::whole(self.ambient()), cx)?;
                &of_join
            }
            _ => return Ok(None),
        };
        let Some(second) = stage.lower_all(&self.second, cx)? else { return Ok(None) };
        let first = match self.nested {
            true => Realized::whole(stage.chain()),
            false => {
                let generators = stage.lower_all(self.first.generators(), cx)?.ok_or_else(broken)?;
                Realized::new(stage.chain(), &Subgroup { generators, order: self.first.order().clone() }, cx)?
            }
        };
        let (second_order, nested) = (self.second_order.clone(), self.nested);
        let lowered = Joint { first, kind: None, second, second_order, given: Vec::new(), generate: true, nested };
        match ask(&lowered, cx) {
            Ok(Some(found)) => stage.body(subgroup_in(stage.chain(), &found, cx)?.ok_or_else(broken)?, cx).map(Some),
            // A refusal names elements on all the points.
            Ok(None) | Err(Error::NotNormal { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn meet(&self, cx: &mut Context) -> Result<Option<Subgroup>> {
        let (ambient, first) = (self.ambient(), self.first.subgroup());
        let second = self.second_subgroup(cx)?;
        if self.is_nested() {
            return Ok(Some(second));
        }
        if let Some((normalizing, normalized)) = self.normalizing_pair(&second, cx)? {
            return normal::intersection(ambient, &normalizing, &normalized, cx).map(Some);
        }
        let join = self.join(cx)?;
        if *join.order() == second.order {
            return Ok(Some(first.clone()));
        }
        for (one, subnormal) in [(first, &second), (&second, first)] {
            let series = normal::subnormal_series(&join, subnormal, cx)?;
            if series.last().is_some_and(|last| last.order == subnormal.order) {
                // What is left of the one lies in a term, and so normalizes the next.
                let step = |left, term| normal::intersection(ambient, &left, term, cx);
                return series[1..].iter().try_fold(one.clone(), step).map(Some);
            }
        }
        Ok(None)
    }
}

impl Pair for Joint<'_> {
    fn is_nested(&self) -> bool {
        self.nested
    }

    fn second(&self, cx: &mut Context) -> Result<Body> {
        match self.second_order {
            Some(_) => Ok(inside(self.ambient(), self.second_subgroup(cx)?)),
            None => self.second_span(cx)?.finish(cx).map(realized_body),
        }
    }

    fn require_normalized(&self, cx: &mut Context) -> Result<()> {
        self.normalized_second(cx).map(drop)
    }

    fn closure(&self, cx: &mut Context) -> Result<Body> {
        if let Some(found) = self.on_short_orbits(|pair, cx| pair.closure(cx).map(Some), cx)? {
            return Ok(found);
        }
        let bound = if self.is_nested() { self.first.order() } else { self.ambient().order() };
        normal::normal_closure(&self.first, &self.second, bound, cx).map(realized_body)
    }

    fn commutator(&self, cx: &mut Context) -> Result<Body> {
        if let Some(found) = self.on_short_orbits(|pair, cx| pair.commutator(cx).map(Some), cx)? {
            return Ok(found);
        }
        let join = self.join(cx)?;
        let seeds = normal::commutators(&join, self.first.generators(), &self.second, cx)?;
        normal::normal_closure(&join, &seeds, join.order(), cx).map(realized_body)
    }

    fn centralizer(&self, cx: &mut Context) -> Result<Body> {
        if let Some(found) = self.on_short_orbits(|pair, cx| pair.centralizer(cx).map(Some), cx)? {
            return Ok(found);
        }
        let span = self.normalized_second(cx)?;
        let join = self.join(cx)?;
        let in_join = if join.chain().is(self.ambient()) {
            normal::centralizer(&span, cx)?
        } else {
            let own = Span::generated(join.chain(), &join.lower_all(span.generators(), cx)?, cx)?;
            join.lift_subgroup(normal::centralizer(&own, cx)?, cx)?
        };
        let found = match self.is_nested() {
            true => in_join,
            false => normal::intersection(self.ambient(), self.first.subgroup(), &in_join, cx)?,
        };
        Ok(inside(self.ambient(), found))
    }

    fn intersection(&self, cx: &mut Context) -> Result<Option<Body>> {
        let is_at_hand = self.nested && self.second_order.is_some();
        if !is_at_hand && let Some(found) = self.on_short_orbits(|pair, cx| pair.intersection(cx), cx)? {
            return Ok(Some(found));
        }
        Ok(self.meet(cx)?.map(|meet| inside(self.ambient(), meet)))
    }

    fn factor(&self, element: &Perm, cx: &mut Context) -> Result<Option<(Perm, Perm)>> {
        let second = self.second_subgroup(cx)?;
        let (normalizing, normalized) = self.normalizing_pair(&second, cx)?.ok_or_else(neither_normalizes)?;
        let Some(word) = self.ambient().factor(element, cx)? else { return Ok(None) };
        let pairs = Pairs::new(self.ambient(), &normalizing, &normalized, cx)?;
        let factors = if normalized.generators == second.generators {
            pairs.left_factor(&word)?.map(|g| (g.clone(), g.inverse().then(&word)))
        } else {
            // The inverse is h⁻¹·g⁻¹.
            pairs.left_factor(&word.inverse())?.map(|h| (word.clone().then(&h), h.inverse()))
        };
        Ok(factors.map(|(g, h)| (self.ambient().evaluate(&g), self.ambient().evaluate(&h))))
    }

    fn subnormal_series(&self, cx: &mut Context) -> Result<Option<Vec<Body>>> {
        let second = self.second_subgroup(cx)?;
        let series = normal::subnormal_series(&self.first, &second, cx)?;
        let reached = series.last().is_some_and(|last| last.order == second.order);
        Ok(reached.then(|| series.into_iter().map(|term| inside(self.ambient(), term)).collect()))
    }

    fn modulo(&self, question: &Question<Perm>, cx: &mut Context) -> Result<Body> {
        super::quotient::modulo(&self.first, (&self.second, self.second_order.as_ref()), question, cx)
    }

    fn cosets(&self, cx: &mut Context) -> Result<Arc<dyn Map>> {
        let own = Span::generated(self.first.chain(), &self.first.lower_all(&self.second, cx)?, cx)?.finish(cx)?;
        let cosets = Cosets::new(own, cx)?;
        Ok(ChainMap::new(&self.first, Hom::of(self.first.chain(), cosets, cx)?))
    }
}
