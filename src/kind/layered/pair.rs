//! Two groups whose join has layers. A group that the other normalizes is normal in the join, and shares its frame.

use std::sync::{Arc, OnceLock};

use super::{Layered, body};
use crate::chain::broken;
use crate::context::Context;
use crate::kind::body::remember;
use crate::kind::questions::{neither_normalizes, passed, require_normalized};
use crate::kind::{Body, Kind, Map, Operand, Pair};
use crate::layers::{Layers, Lifted, on_cosets};
use crate::perm::Element;
use crate::quotient::Question;
use crate::{Perm, Result};

pub(super) struct LayeredPair<'a> {
    join: Layered,
    /// `None` where the first group is the join.
    first: Option<Body>,
    second: Operand<'a>,
    seeds: Vec<Element>,
    second_body: OnceLock<Body>,
}

/// The pairs (g, gh) of a group and one that it normalizes.
pub(super) fn product(normalizing: &Layers, normalized: &Body, cx: &mut Context) -> Result<Lifted> {
    let kind = normalized.kind(cx)?;
    let draw = |cx: &mut Context| Ok(Element::of(&kind.random(&mut cx.split(), cx)?));
    Lifted::of_product(normalizing, (normalizing.degree(), normalized.order()), draw, cx)
}

fn normalizes(group: &Body, other: &Body, cx: &mut Context) -> Result<bool> {
    passed(require_normalized(other, group.generators(cx)?, cx))
}

impl<'a> LayeredPair<'a> {
    pub fn new(join: Layered, first: Option<Body>, second: Operand<'a>, cx: &mut Context) -> Result<Self> {
        let seeds = Element::all_of(second.generators(cx)?);
        Ok(Self { join, first, second, seeds, second_body: OnceLock::new() })
    }

    pub fn seeds(&self) -> &[Element] {
        &self.seeds
    }

    fn first_body(&self) -> Body {
        self.first.clone().unwrap_or_else(|| Body::new(self.join.clone()))
    }

    fn first_generators(&self, cx: &mut Context) -> Result<Vec<Element>> {
        match &self.first {
            Some(first) => Ok(Element::all_of(first.generators(cx)?)),
            None => Ok(self.join.generators(cx)?.to_vec()),
        }
    }

    /// The successive normal closures of a subgroup from the join down, where they end in it.
    fn series_to(&self, subgroup: &Body, cx: &mut Context) -> Result<Option<Vec<Layered>>> {
        let (seeds, mut terms) = (Element::all_of(subgroup.generators(cx)?), vec![self.join.clone()]);
        while let Some(last) = terms.last().filter(|last| last.order() != *subgroup.order()) {
            let (next, _) = last.layers().closure(last.generators(cx)?, seeds.iter().cloned(), cx)?;
            if next.order() == last.order() {
                return Ok(None);
            }
            terms.push(Layered::new(next, None));
        }
        Ok(Some(terms))
    }
}

impl Pair for LayeredPair<'_> {
    fn is_nested(&self) -> bool {
        self.first.is_none()
    }

    fn second(&self, cx: &mut Context) -> Result<Body> {
        remember(&self.second_body, || self.second.body(cx)?.on(self.join.degree(), cx)).cloned()
    }

    fn require_normalized(&self, cx: &mut Context) -> Result<()> {
        let conjugators = super::perms(&self.first_generators(cx)?, self.join.degree(), cx)?;
        require_normalized(&self.second(cx)?, &conjugators, cx)
    }

    fn closure(&self, cx: &mut Context) -> Result<Body> {
        Ok(body(self.join.layers().closure(self.join.generators(cx)?, self.seeds.iter().cloned(), cx)?.0))
    }

    fn commutator(&self, cx: &mut Context) -> Result<Body> {
        let lists = [&self.first_generators(cx)?[..], &self.seeds];
        Ok(body(self.join.layers().commutators(self.join.generators(cx)?, lists, cx)?.0))
    }

    fn centralizer(&self, cx: &mut Context) -> Result<Body> {
        self.require_normalized(cx)?;
        let normal = self.join.layers().subnormal(&self.seeds, self.second(cx)?.order(), cx)?;
        Ok(body(Layered::of(&self.first_body(), cx)?.layers().centralizer(&normal, Some(&self.seeds), cx)?))
    }

    fn intersection(&self, cx: &mut Context) -> Result<Option<Body>> {
        let second = self.second(cx)?;
        let Some(first) = &self.first else { return Ok(Some(second)) };
        if *second.order() == self.join.order() {
            return Ok(Some(first.clone()));
        }
        for (one, subnormal) in [(first, &second), (&second, first)] {
            if let Some(series) = self.series_to(subnormal, cx)? {
                // What is left of the one lies in a term, and so normalizes the next.
                let start = Layered::of(one, cx)?.layers().clone();
                let step = |left, term: &Layered| Ok(product(&left, &Body::new(term.clone()), cx)?.kernel());
                return series[1..].iter().try_fold(start, step).map(|meet| Some(body(meet)));
            }
        }
        Ok(None)
    }

    fn factor(&self, element: &Perm, cx: &mut Context) -> Result<Option<(Perm, Perm)>> {
        let (first, second) = (self.first_body(), self.second(cx)?);
        // Where the second normalizes the first, the inverse is written as h⁻¹·g⁻¹.
        let (one, other, swapped) = match normalizes(&first, &second, cx)? {
            true => (first, second, false),
            false if normalizes(&second, &first, cx)? => (second, first, true),
            false => return Err(neither_normalizes()),
        };
        let whole = if swapped { Element::of(element).inverse() } else { Element::of(element) };
        let Some(left) = product(Layered::of(&one, cx)?.layers(), &other, cx)?.lift(&whole, cx)? else {
            return Ok(None);
        };
        let right = left.inverse().then(&whole);
        let [g, h] = if swapped { [right.inverse(), left.inverse()] } else { [left, right] };
        Ok(Some((g.perm(self.join.degree()), h.perm(self.join.degree()))))
    }

    fn subnormal_series(&self, cx: &mut Context) -> Result<Option<Vec<Body>>> {
        Ok(self.series_to(&self.second(cx)?, cx)?.map(|terms| terms.into_iter().map(Body::new).collect()))
    }

    fn modulo(&self, question: &Question<Perm>, cx: &mut Context) -> Result<Body> {
        self.require_normalized(cx)?;
        self.join.modulo((&self.seeds, self.second(cx)?.order()), question, cx)
    }

    fn cosets(&self, cx: &mut Context) -> Result<Arc<dyn Map>> {
        let (second, generators) = (self.second(cx)?, self.join.generators(cx)?);
        let index = self.join.order().checked_div(second.order()).ok_or_else(broken)?;
        let own = (self.join.degree(), &self.seeds[..]);
        let images = on_cosets(generators, own, |cx| second.kind(cx)?.chain(&[], cx), &index, cx)?;
        self.join.extended(generators, &images, images.first().map_or(1, Vec::len), cx)
    }
}
