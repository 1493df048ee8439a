//! A direct product of groups on disjoint sets of points, each of which is held on its own points alone.

use std::sync::Arc;

use super::body::Plain;
use super::{Analysis, Body, Factor, Form, Kind, Normal, Series, TopAction};
use crate::chain::broken;
use crate::context::Context;
use crate::perm::Element;
use crate::sylow::{Purpose, SideBySide, Way};
use crate::{Factored, Perm, Result};

/// The points of each factor, and for each of those points its factor and its place there.
struct Layout {
    degree: usize,
    sets: Vec<Vec<u32>>,
    places: Vec<Option<(u32, u32)>>,
}

impl Layout {
    fn place(&self, point: u32) -> Option<(usize, u32)> {
        self.places.get(point as usize)?.map(|(set, place)| (set as usize, place))
    }

    fn moves<'a>(&'a self, set: usize, local: &'a Perm) -> impl Iterator<Item = (u32, u32)> + 'a {
        let points = &self.sets[set];
        points.iter().zip(local.images()).map(|(&point, &image)| (point, points[image as usize]))
    }

    fn embed(&self, set: usize, local: &[Perm], cx: &mut Context) -> Result<Vec<Perm>> {
        let elements: Vec<_> = local.iter().map(|perm| Element::from_moves(self.moves(set, perm).collect())).collect();
        let _lease = cx.reserve(elements.iter().map(|element| element.perm_bytes(self.degree)).sum())?;
        Ok(elements.iter().map(|element| element.perm(self.degree)).collect())
    }
}

/// Invariant: the parts are in the order of their sets, and a set with no part is fixed.
#[derive(Clone)]
pub(super) struct Product {
    layout: Arc<Layout>,
    parts: Arc<[(usize, Body)]>,
    plain: Plain,
}

impl Product {
    /// The product of groups, each of whose points stand for those of its set.
    pub fn body(degree: usize, factors: Vec<(Vec<u32>, Body)>) -> Body {
        let (sets, bodies): (Vec<Vec<u32>>, Vec<Body>) = factors.into_iter().unzip();
        let mut places = vec![None; sets.iter().flatten().max().map_or(0, |&last| last as usize + 1)];
        for (set, points) in (0..).zip(&sets) {
            points.iter().zip(0..).for_each(|(&point, place)| places[point as usize] = Some((set, place)));
        }
        let whole =
            Self { layout: Arc::new(Layout { degree, sets, places }), parts: [].into(), plain: Plain::default() };
        whole.with(bodies.into_iter().enumerate())
    }

    /// Another product on the same sets.
    fn with(&self, parts: impl IntoIterator<Item = (usize, Body)>) -> Body {
        let parts = parts.into_iter().filter(|part| !part.1.order().is_one()).collect();
        Body::new(Self { layout: Arc::clone(&self.layout), parts, plain: Plain::default() })
    }

    /// The answer of each part, with its set.
    fn each<T>(
        &self,
        cx: &mut Context,
        mut ask: impl FnMut(usize, &dyn Kind, &mut Context) -> Result<T>,
    ) -> Result<Vec<(usize, T)>> {
        let answer = |(set, body): &(usize, Body)| {
            cx.poll()?;
            Ok((*set, ask(*set, body.kind(cx)?, cx)?))
        };
        self.parts.iter().map(answer).collect()
    }

    /// One series after another. The term for a factor holds the whole of all later parts.
    fn factors(&self, series: Vec<(usize, Vec<Factor>)>) -> Result<Vec<Factor>> {
        let (mut order, mut factors) = (self.order(), Vec::new());
        for (index, (set, own)) in series.into_iter().enumerate() {
            for factor in own {
                let next = order.checked_div(&factor.order).ok_or_else(broken)?;
                let action = factor.action.map(|inner| -> TopAction {
                    let whole = self.clone();
                    Arc::new(move |cx| {
                        let (own, mut images) = inner(cx)?;
                        let mut generators = whole.layout.embed(set, &own, cx)?;
                        generators.extend(whole.generators_from(index + 1, cx)?);
                        images.resize(generators.len(), Perm::identity().with_degree(images[0].degree()));
                        Ok((generators, images))
                    })
                });
                let (whole, top) = (self.clone(), (set, factor.term));
                let build =
                    move |_: &mut Context| Ok(whole.with([&top].into_iter().chain(&whole.parts[index + 1..]).cloned()));
                let term = Body::deferred(self.degree(), std::mem::replace(&mut order, next), build);
                factors.push(Factor { term, order: factor.order, name: factor.name, action });
            }
        }
        Ok(factors)
    }

    fn generators_from(&self, first: usize, cx: &mut Context) -> Result<Vec<Perm>> {
        let (mut generators, mut leases) = (Vec::new(), Vec::new());
        for (set, body) in &self.parts[first..] {
            cx.poll()?;
            let own = self.layout.embed(*set, body.few_generators(cx)?, cx)?;
            leases.push(cx.reserve(own.iter().map(Perm::bytes).sum())?);
            generators.extend(own);
        }
        Ok(generators)
    }
}

impl Kind for Product {
    fn degree(&self) -> usize {
        self.layout.degree
    }

    fn order(&self) -> Factored {
        Factored::from_factors(self.parts.iter().flat_map(|part| part.1.order().factors()).copied())
    }

    fn few_generators(&self, cx: &mut Context) -> Result<Vec<Perm>> {
        self.generators_from(0, cx)
    }

    fn contains(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        let mut moves = Vec::new();
        for (point, image) in Element::of(perm).moves() {
            match self.layout.place(point).zip(self.layout.place(image)) {
                Some(((set, from), (same, to))) if set == same => moves.push((set, (from, to))),
                _ => return Ok(false),
            }
        }
        moves.sort_unstable();
        for run in moves.chunk_by(|a, b| a.0 == b.0) {
            let Ok(index) = self.parts.binary_search_by_key(&run[0].0, |part| part.0) else { return Ok(false) };
            let (body, local) = (&self.parts[index].1, Element::from_moves(run.iter().map(|own| own.1).collect()));
            if !body.kind(cx)?.contains(&local.perm(body.degree()), cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn random(&self, source: &mut dyn rand::RngCore, cx: &mut Context) -> Result<Perm> {
        let locals = self.each(cx, |_, kind, cx| kind.random(source, cx))?;
        let moves = locals.iter().flat_map(|(set, local)| self.layout.moves(*set, local));
        Ok(Element::from_moves(moves.collect()).perm(self.degree()))
    }

    fn is_abelian(&self, cx: &mut Context) -> Result<bool> {
        Ok(self.each(cx, |_, kind, cx| kind.is_abelian(cx))?.iter().all(|answer| answer.1))
    }

    fn normal(&self, which: Normal, cx: &mut Context) -> Result<Body> {
        Ok(self.with(self.each(cx, |_, kind, cx| kind.normal(which, cx))?))
    }

    fn series(&self, which: Series, cx: &mut Context) -> Result<Vec<Body>> {
        let series = self.each(cx, |_, kind, cx| kind.series(which, cx))?;
        let term =
            |step: usize| self.with(series.iter().map(|(set, own)| (*set, own[step.min(own.len() - 1)].clone())));
        Ok((0..series.iter().map(|own| own.1.len()).max().unwrap_or(1)).map(term).collect())
    }

    fn composition(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        self.factors(self.each(cx, |_, kind, cx| kind.composition(cx))?)
    }

    fn chief(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        self.factors(self.each(cx, |_, kind, cx| kind.chief(cx))?)
    }

    fn socle_factors(&self, cx: &mut Context) -> Result<Vec<Vec<Body>>> {
        let embed = |set, factors: Vec<Body>| factors.into_iter().map(|simple| self.with([(set, simple)])).collect();
        let each = self.each(cx, |_, kind, cx| kind.socle_factors(cx))?;
        Ok(each.into_iter().flat_map(|(set, minimal)| minimal.into_iter().map(move |own| embed(set, own))).collect())
    }

    fn abelian_invariants(&self, cx: &mut Context) -> Result<Vec<u64>> {
        let each = self.each(cx, |_, kind, cx| kind.abelian_invariants(cx))?;
        let mut invariants: Vec<u64> = each.into_iter().flat_map(|own| own.1).collect();
        invariants.sort_unstable();
        Ok(invariants)
    }

    fn analysis(&self, cx: &mut Context) -> Result<Analysis> {
        let each = self.each(cx, |_, kind, cx| kind.analysis(cx))?;
        let product = |part: fn(&Analysis) -> &Body| self.with(each.iter().map(|(set, own)| (*set, part(own).clone())));
        let mut cores: std::collections::BTreeMap<u64, Vec<_>> = Default::default();
        for (set, own) in &each {
            own.p_cores.iter().for_each(|(prime, core)| cores.entry(*prime).or_default().push((*set, core.clone())));
        }
        Ok(Analysis {
            radical: product(|own| &own.radical),
            fitting: product(|own| &own.fitting),
            center: product(|own| &own.center),
            p_cores: cores.into_iter().map(|(prime, parts)| (prime, self.with(parts))).collect(),
            chief: each.iter().flat_map(|(_, own)| &own.chief).cloned().collect(),
            composition: self.factors(each.into_iter().map(|(set, own)| (set, own.composition)).collect())?,
        })
    }

    fn form(&self) -> Form<'_> {
        Form::Product(self.parts.iter().map(|(set, body)| (&self.layout.sets[*set][..], body)).collect())
    }

    fn sylow(&self, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<(Body, Box<dyn Way>)> {
        let each = self.each(cx, |_, kind, cx| kind.sylow(prime, purpose, cx))?;
        let sylow = self.with(each.iter().map(|(set, own)| (*set, own.0.clone())));
        let ways = each.into_iter().map(|(set, own)| (self.layout.sets[set].clone(), own.1));
        Ok((sylow, Box::new(SideBySide::new(self.degree(), ways.collect()))))
    }

    fn plain(&self, cx: &mut Context) -> Result<&dyn Kind> {
        self.plain.of(self, cx)
    }

    fn stabilizer(&self, points: &[u32], cx: &mut Context) -> Result<Body> {
        let pairs: Vec<_> = points.iter().map(|&point| (point, point)).collect();
        self.extension(&pairs, cx).map(|found| found.1)
    }

    fn extension(&self, pairs: &[(u32, u32)], cx: &mut Context) -> Result<(Perm, Body)> {
        let mut local = vec![Vec::new(); self.layout.sets.len()];
        for ((set, from), (same, to)) in
            pairs.iter().filter_map(|pair| self.layout.place(pair.0).zip(self.layout.place(pair.1)))
        {
            local[set].extend((set == same).then_some((from, to)));
        }
        let (mut moves, mut parts) = (Vec::new(), self.parts.to_vec());
        for (set, body) in parts.iter_mut().filter(|part| !local[part.0].is_empty()) {
            let (element, stabilizer) = body.kind(cx)?.extension(&local[*set], cx)?;
            moves.extend(self.layout.moves(*set, &element));
            *body = stabilizer;
        }
        Ok((Element::from_moves(moves).perm(self.degree()), self.with(parts)))
    }
}
