//! The plain kind for a long base: a series of layers.

mod map;
mod pair;
mod quotient;

use std::sync::{Arc, OnceLock};

use map::LayeredMap;
use pair::LayeredPair;

use super::body::remember;
use super::questions::power_name;
use super::{Analysis, Body, Factor, Fresh, Kind, Map, Normal, Operand, Pair, Series, SylowMeet, TopAction};
use crate::action::Classes;
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::layers::{Layers, Piece, Quotient, Straightening};
use crate::perm::{Element, Steps};
use crate::structure::Class;
use crate::sylow::{Purpose, Way, in_layers};
use crate::{Error, Factored, Perm, Result};

/// Cloning is O(1).
#[derive(Clone)]
pub(super) struct Layered(Arc<Inner>);

struct Inner {
    layers: Layers,
    generators: OnceLock<Vec<Element>>,
    /// The generators that programs were first asked in, and layers that remember how they come from those.
    recording: OnceLock<(Vec<Perm>, Layers)>,
}

fn body(layers: Layers) -> Body {
    Body::new(Layered::new(layers, None))
}

fn perms(elements: &[Element], degree: usize, cx: &mut Context) -> Result<Vec<Perm>> {
    let _lease = cx.reserve(elements.iter().map(|element| element.perm_bytes(degree)).sum())?;
    Ok(elements.iter().map(|element| element.perm(degree)).collect())
}

/// The points that are not repeated, in order.
fn distinct(points: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut seen = std::collections::HashSet::new();
    points.filter(|&point| seen.insert(point)).collect()
}

impl Layered {
    pub fn new(layers: Layers, generators: Option<Vec<Element>>) -> Self {
        let generators = generators.map_or_else(OnceLock::new, OnceLock::from);
        Self(Arc::new(Inner { layers, generators, recording: OnceLock::new() }))
    }

    /// Any group in this kind.
    fn of(body: &Body, cx: &mut Context) -> Result<Self> {
        if let Some(own) = body.as_kind::<Self>() {
            return Ok(own.clone());
        }
        let generators = Element::all_of(body.generators(cx)?);
        Ok(Self::new(Layers::of_order(body.degree(), &generators, body.order(), cx)?, Some(generators)))
    }

    fn layers(&self) -> &Layers {
        &self.0.layers
    }

    fn generators(&self, cx: &mut Context) -> Result<&[Element]> {
        remember(&self.0.generators, || self.layers().few_generators(cx)).map(Vec::as_slice)
    }

    fn center_in(&self, normal: &Layers, cx: &mut Context) -> Result<Layers> {
        normal.centralizer(self.layers(), self.0.generators.get().map(Vec::as_slice), cx)
    }

    /// The factors with their terms, which are built when they are needed.
    fn factors(&self, pieces: Vec<Piece>, with_actions: bool) -> Result<Vec<Factor>> {
        let mut order = self.order();
        let factor = |piece: Piece| {
            let next = order.checked_div(&piece.order).ok_or_else(broken)?;
            let own = Arc::new((self.clone(), piece.clone()));
            let action = with_actions.then(|| -> TopAction {
                let own = Arc::clone(&own);
                Arc::new(move |cx| {
                    let (generators, images) = own.1.action(own.0.layers(), cx)?;
                    Ok((perms(&generators, own.0.degree(), cx)?, images))
                })
            });
            let build = move |cx: &mut Context| own.1.term(own.0.layers(), cx).map(body);
            let term = Body::deferred(self.degree(), std::mem::replace(&mut order, next), build);
            Ok(Factor { action, ..Factor::chief(term, piece.order, &piece.name, &piece.simple) })
        };
        pieces.into_iter().map(factor).collect()
    }

    /// The chief factors of a nilpotent group have prime orders, and can come in any order.
    fn chief_names(&self, nilpotent: bool, cx: &mut Context) -> Result<Vec<String>> {
        /// Past this dimension the Meataxe costs more than the rest of an analysis.
        const MOST_SPLIT: usize = 128;
        let pieces = match nilpotent {
            true => self.layers().composition(),
            false => self.layers().chief(self.generators(cx)?, MOST_SPLIT, cx)?,
        };
        let name = |piece: Piece| match piece.order.factors() {
            [(_, dimension)] if *dimension as usize > MOST_SPLIT => format!("[{}]", piece.order),
            _ => power_name(&piece.order, &piece.name, &piece.simple),
        };
        Ok(pieces.into_iter().map(name).collect())
    }

    /// The map with the given images of generators, which is known to exist.
    fn extended(
        &self,
        generators: &[Element],
        images: &[Vec<u32>],
        degree: usize,
        cx: &mut Context,
    ) -> Result<Arc<dyn Map>> {
        LayeredMap::along(self, degree, self.layers().extend(generators, images, degree, cx)?, cx)
    }
}

impl Kind for Layered {
    fn degree(&self) -> usize {
        self.layers().degree()
    }

    fn order(&self) -> Factored {
        self.layers().order()
    }

    fn few_generators(&self, cx: &mut Context) -> Result<Vec<Perm>> {
        let few = match self.0.generators.get() {
            Some(known) if known.len() <= 2 && known.len() as f64 <= self.order().log2() => known.clone(),
            _ => self.layers().few_generators(cx)?,
        };
        perms(&few, self.degree(), cx)
    }

    fn contains(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        self.layers().contains(&Element::of(perm), cx)
    }

    fn random(&self, source: &mut dyn rand::RngCore, cx: &mut Context) -> Result<Perm> {
        cx.reseed(source);
        Ok(self.layers().random(cx)?.perm(self.degree()))
    }

    fn is_abelian(&self, cx: &mut Context) -> Result<bool> {
        self.layers().is_abelian(self.0.generators.get().map(Vec::as_slice), cx)
    }

    fn normal(&self, which: Normal, cx: &mut Context) -> Result<Body> {
        let layers = self.layers();
        Ok(body(match which {
            Normal::Radical => layers.core(Class::Solvable, cx)?,
            Normal::PCore(prime) => layers.core(Class::PrimePower(prime), cx)?,
            Normal::Fitting => layers.fitting(cx)?,
            Normal::Center => layers.center(self.0.generators.get().map(Vec::as_slice), cx)?,
            Normal::Hypercenter => layers.hypercenter(self.generators(cx)?, cx)?,
            Normal::Socle => layers.socle(self.generators(cx)?, cx)?,
            Normal::Derived => layers.derived(self.generators(cx)?, None, cx)?,
            Normal::PowerResidual(prime) => layers.power_residual(self.generators(cx)?, prime, cx)?,
            Normal::SemisimpleResidual => layers.semisimple_residual(self.generators(cx)?, cx)?,
        }))
    }

    fn series(&self, which: Series, cx: &mut Context) -> Result<Vec<Body>> {
        let layers = self.layers();
        let terms = match which {
            Series::Derived => layers.descending_series(self.generators(cx)?, true, cx)?,
            Series::LowerCentral => layers.descending_series(self.generators(cx)?, false, cx)?,
            Series::UpperCentral => layers.upper_central_series(self.generators(cx)?, cx)?,
            Series::Fitting => layers.fitting_series(cx)?,
        };
        Ok(terms.into_iter().map(body).collect())
    }

    fn composition(&self, _: &mut Context) -> Result<Vec<Factor>> {
        self.factors(self.layers().composition(), true)
    }

    fn chief(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        self.factors(self.layers().chief(self.generators(cx)?, usize::MAX, cx)?, false)
    }

    fn socle_factors(&self, cx: &mut Context) -> Result<Vec<Vec<Body>>> {
        let minimal = self.layers().socle_factors(self.generators(cx)?, cx)?;
        let mut simple = |(generators, order): (Vec<Element>, _)| {
            Ok(Body::generated(self.degree(), perms(&generators, self.degree(), cx)?, order))
        };
        minimal.into_iter().map(|factors| factors.into_iter().map(&mut simple).collect()).collect()
    }

    fn abelian_invariants(&self, cx: &mut Context) -> Result<Vec<u64>> {
        self.layers().abelian_invariants(self.generators(cx)?, cx)
    }

    fn analysis(&self, cx: &mut Context) -> Result<Analysis> {
        cx.phase("finding the radical");
        let radical = self.layers().core(Class::Solvable, cx)?;
        cx.phase("finding the p-cores");
        let p_cores = radical.p_cores(cx)?;
        let fitting = radical.product_of(p_cores.iter().map(|core| &core.1));
        cx.phase("finding a chief series");
        let chief = self.chief_names(fitting.order() == self.order(), cx)?;
        cx.phase("finding the centre");
        Ok(Analysis {
            chief,
            center: body(self.center_in(&fitting, cx)?),
            radical: body(radical),
            fitting: body(fitting),
            p_cores: p_cores.into_iter().map(|(prime, core)| (prime, body(core))).collect(),
            composition: self.composition(cx)?,
        })
    }

    fn sylow(&self, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<(Body, Box<dyn Way>)> {
        let (series, way) = in_layers(self.layers(), prime, purpose, cx)?;
        Ok((Body::generated(self.degree(), perms(&series, self.degree(), cx)?, self.order().part(prime)), way))
    }

    fn pair<'a>(&'a self, second: Operand<'a>, cx: &mut Context) -> Result<Option<Box<dyn Pair + 'a>>> {
        let pair = LayeredPair::new(self.clone(), None, second, cx)?;
        Ok(self.layers().contains_all(pair.seeds(), cx)?.then(|| Box::new(pair) as _))
    }

    fn join_of<'a>(&'a self, first: &Body, second: Operand<'a>, cx: &mut Context) -> Result<Box<dyn Pair + 'a>> {
        let first = (*first.order() != self.order()).then(|| first.on(self.degree(), cx)).transpose()?;
        Ok(Box::new(LayeredPair::new(self.clone(), first, second, cx)?))
    }

    fn core(&self, other: &Operand, meet: SylowMeet, cx: &mut Context) -> Result<Body> {
        self.core_of(other, meet, cx)
    }

    fn stabilizer(&self, points: &[u32], cx: &mut Context) -> Result<Body> {
        Ok(body(self.layers().stabilizer(&distinct(points.iter().copied()), cx)?.0))
    }

    fn extension(&self, pairs: &[(u32, u32)], cx: &mut Context) -> Result<(Perm, Body)> {
        let points = distinct(pairs.iter().map(|pair| pair.0));
        let (stabilizer, levels) = self.layers().stabilizer(&points, cx)?;
        let targets: std::collections::HashMap<u32, u32> = pairs.iter().copied().collect();
        let word = levels.tower().word_with_images(&mut points.iter().map(|point| targets[point]).collect::<Vec<_>>());
        Ok((levels.tower().evaluate(&word.unwrap_or_default()), body(stabilizer)))
    }

    fn chain(&self, prefix: &[u32], cx: &mut Context) -> Result<Chain> {
        self.layers().chain(prefix, cx)
    }

    fn transitivity(&self, cx: &mut Context) -> Result<usize> {
        let primitive = crate::forest::is_primitive(self.degree(), self.generators(cx)?.to_vec(), cx)?;
        Ok(if primitive { self.chain(&[], cx)?.transitivity() } else { 1 })
    }

    fn program(&self, generators: &[Perm], _: bool, element: &Perm, cx: &mut Context) -> Result<Option<Steps>> {
        if !self.contains(element, cx)? {
            return Ok(None);
        }
        let record = |cx: &mut Context| self.layers().recording(&Element::all_of(generators), cx);
        match remember(&self.0.recording, || Ok((generators.to_vec(), record(cx)?)))? {
            (first, layers) if first == generators => layers.program(&Element::of(element), cx).map(Some),
            _ => record(cx)?.program(&Element::of(element), cx).map(Some),
        }
    }

    fn on_classes(&self, classes: Classes, cx: &mut Context) -> Result<Arc<dyn Map>> {
        let count = classes.len();
        LayeredMap::along(self, count, move |element, _| Ok(classes.images(|point| element.image(point))), cx)
    }

    fn abelian_kernel(&self, abelian: &[Perm], cx: &mut Context) -> Result<Arc<dyn Map>> {
        let action = Straightening::new(self.degree(), Element::all_of(abelian), cx)?;
        LayeredMap::along(self, self.degree(), move |element, _| Ok(action.image(element)), cx)
    }

    fn quotient(&self, class: Class, cx: &mut Context) -> Result<Arc<dyn Map>> {
        let quotient = Quotient::new(self.layers(), &self.layers().core(class, cx)?, cx)?;
        LayeredMap::along(self, self.degree(), move |element, _| Ok(quotient.image(element)), cx)
    }

    fn map_by(
        &self,
        generators: &[Perm],
        images: &[Perm],
        check: Option<Fresh>,
        cx: &mut Context,
    ) -> Result<Arc<dyn Map>> {
        let (generators, degree) = (Element::all_of(generators), images.first().map_or(0, Perm::degree));
        let images: Vec<Vec<u32>> = images.iter().map(|image| image.images().to_vec()).collect();
        if let Some(fresh) = check {
            // The pairs of a generator and its image generate a larger group unless the map exists.
            let both = self.degree() + degree;
            crate::perm::check_degree(both)?;
            let pairs: Vec<_> =
                generators.iter().zip(&images).map(|(own, image)| own.beside(self.degree(), image)).collect();
            if *fresh(both, &perms(&pairs, both, cx)?, cx)?.order() != self.order() {
                return Err(Error::NotHomomorphism);
            }
        }
        self.extended(&generators, &images, degree, cx)
    }
}
