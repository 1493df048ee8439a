//! A group that is held as it acts on a smaller family of sets, on which it is faithful.

use std::sync::Arc;

use super::body::Plain;
use super::{Analysis, Body, Factor, Fresh, Keeping, Kind, Map, Normal, Operand, Pair, Series, SylowMeet, TopAction};
use crate::chain::broken;
use crate::context::Context;
use crate::perm::Steps;
use crate::quotient::Question;
use crate::recognize::Sets;
use crate::structure::Class;
use crate::subgroup::FEW_ENOUGH;
use crate::sylow::{Purpose, Way};
use crate::{Error, Factored, Perm, Result};

/// The way between the points and the sets.
#[derive(Clone)]
struct Bridge {
    sets: Arc<Sets>,
    degree: usize,
}

impl Bridge {
    fn body(&self, inner: Body) -> Body {
        Body::new(OnSets { bridge: self.clone(), inner, plain: Plain::default() })
    }

    fn bodies(&self, inner: Vec<Body>) -> Vec<Body> {
        inner.into_iter().map(|inner| self.body(inner)).collect()
    }

    fn perm(&self, inner: Perm, cx: &Context) -> Result<Perm> {
        self.sets.lift(&[inner], cx)?.pop().ok_or_else(broken)
    }

    fn map(&self, inner: Arc<dyn Map>) -> Arc<dyn Map> {
        Arc::new(Across(self.clone(), inner))
    }

    fn factors(&self, inner: Vec<Factor>) -> Vec<Factor> {
        let action = |inner: TopAction| -> TopAction {
            let sets = Arc::clone(&self.sets);
            Arc::new(move |cx| inner(cx).and_then(|(generators, images)| Ok((sets.lift(&generators, cx)?, images))))
        };
        let factor = |inner: Factor| Factor { term: self.body(inner.term), action: inner.action.map(action), ..inner };
        inner.into_iter().map(factor).collect()
    }

    /// Puts the witnesses of an error on the points.
    fn result<T>(&self, inner: Result<T>, cx: &Context) -> Result<T> {
        match inner {
            Err(Error::NotNormal { element, conjugator }) => {
                Err(Error::NotNormal { element: self.perm(element, cx)?, conjugator: self.perm(conjugator, cx)? })
            }
            other => other,
        }
    }

    fn induce_all(&self, perms: &[Perm], cx: &mut Context) -> Result<Option<Vec<Perm>>> {
        self.sets.induce_all(perms, cx)
    }

    /// A group as it acts on the sets, where it permutes them.
    fn induce_body(&self, body: &Body, cx: &mut Context) -> Result<Option<Body>> {
        if let Some(own) = body.as_kind::<OnSets>().filter(|own| Arc::ptr_eq(&own.bridge.sets, &self.sets)) {
            return Ok(Some(own.inner.clone()));
        }
        let induced = self.induce_all(body.generators(cx)?, cx)?;
        Ok(induced.map(|induced| Body::generated(self.sets.len(), induced, body.order().clone())))
    }

    fn induce_operand<'a>(&self, operand: Operand<'a>, cx: &mut Context) -> Result<Option<Operand<'a>>> {
        Ok(match operand {
            Operand::Computed(body) => self.induce_body(&body, cx)?.map(Operand::Computed),
            Operand::Given(_, generators, fresh) => {
                self.induce_all(&generators, cx)?.map(|induced| Operand::Given(self.sets.len(), induced, fresh))
            }
        })
    }
}

pub(crate) struct OnSets {
    bridge: Bridge,
    inner: Body,
    plain: Plain,
}

impl OnSets {
    /// The group on `degree` points that induces `inner` on the sets.
    pub fn body(sets: Sets, degree: usize, inner: Body) -> Body {
        Bridge { sets: Arc::new(sets), degree }.body(inner)
    }

    pub fn sets(&self) -> &Sets {
        &self.bridge.sets
    }

    /// The group as it acts on the sets.
    pub fn inner(&self) -> &Body {
        &self.inner
    }

    /// A subgroup of that, on the points.
    pub fn lifted(&self, inner: Body) -> Body {
        self.bridge.body(inner)
    }
}

struct WayAcross(Bridge, Box<dyn Way>);

impl Way for WayAcross {
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm> {
        self.0.perm(self.1.conjugator(&self.0.induce_all(generators, cx)?.ok_or_else(broken)?, cx)?, cx)
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.1.normalizer_index(cx)
    }
}

impl Kind for OnSets {
    fn degree(&self) -> usize {
        self.bridge.degree
    }

    fn order(&self) -> Factored {
        self.inner.order().clone()
    }

    fn few_generators(&self, cx: &mut Context) -> Result<Vec<Perm>> {
        let own = self.inner.few_generators(cx)?;
        // A second look on few sets costs less than one more generator on the points.
        if own.len() > FEW_ENOUGH && self.inner.degree().pow(2) <= self.degree() {
            let other = self.inner.kind(cx)?.few_generators(cx)?;
            return self.bridge.sets.lift(if other.len() < own.len() { &other } else { own }, cx);
        }
        self.bridge.sets.lift(own, cx)
    }

    fn contains(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        self.bridge.sets.induce(perm).map_or(Ok(false), |induced| self.inner.kind(cx)?.contains(&induced, cx))
    }

    fn random(&self, source: &mut dyn rand::RngCore, cx: &mut Context) -> Result<Perm> {
        self.bridge.perm(self.inner.kind(cx)?.random(source, cx)?, cx)
    }

    fn is_abelian(&self, cx: &mut Context) -> Result<bool> {
        self.inner.kind(cx)?.is_abelian(cx)
    }

    fn normal(&self, which: Normal, cx: &mut Context) -> Result<Body> {
        Ok(self.bridge.body(self.inner.kind(cx)?.normal(which, cx)?))
    }

    fn series(&self, which: Series, cx: &mut Context) -> Result<Vec<Body>> {
        Ok(self.bridge.bodies(self.inner.kind(cx)?.series(which, cx)?))
    }

    fn composition(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        Ok(self.bridge.factors(self.inner.kind(cx)?.composition(cx)?))
    }

    fn chief(&self, cx: &mut Context) -> Result<Vec<Factor>> {
        Ok(self.bridge.factors(self.inner.kind(cx)?.chief(cx)?))
    }

    fn socle_factors(&self, cx: &mut Context) -> Result<Vec<Vec<Body>>> {
        Ok(self.inner.kind(cx)?.socle_factors(cx)?.into_iter().map(|factors| self.bridge.bodies(factors)).collect())
    }

    fn abelian_invariants(&self, cx: &mut Context) -> Result<Vec<u64>> {
        self.inner.kind(cx)?.abelian_invariants(cx)
    }

    fn analysis(&self, cx: &mut Context) -> Result<Analysis> {
        let (inner, bridge) = (self.inner.kind(cx)?.analysis(cx)?, &self.bridge);
        Ok(Analysis {
            radical: bridge.body(inner.radical),
            fitting: bridge.body(inner.fitting),
            center: bridge.body(inner.center),
            p_cores: inner.p_cores.into_iter().map(|(prime, core)| (prime, bridge.body(core))).collect(),
            composition: bridge.factors(inner.composition),
            chief: inner.chief,
        })
    }

    fn sylow(&self, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<(Body, Box<dyn Way>)> {
        let (sylow, way) = self.inner.kind(cx)?.sylow(prime, purpose, cx)?;
        Ok((self.lifted(sylow), Box::new(WayAcross(self.bridge.clone(), way))))
    }

    fn smaller_action(&self) -> Option<&OnSets> {
        Some(self)
    }

    fn plain(&self, cx: &mut Context) -> Result<&dyn Kind> {
        self.plain.of(self, cx)
    }

    fn pair<'a>(&'a self, second: Operand<'a>, cx: &mut Context) -> Result<Option<Box<dyn Pair + 'a>>> {
        let Some(second) = self.bridge.induce_operand(second, cx)? else { return Ok(None) };
        let inner = self.inner.kind(cx)?.pair(second, cx)?;
        Ok(inner.map(|inner| Box::new(Across(self.bridge.clone(), inner)) as _))
    }

    fn join_of<'a>(&'a self, first: &Body, second: Operand<'a>, cx: &mut Context) -> Result<Box<dyn Pair + 'a>> {
        let first = self.bridge.induce_body(first, cx)?.ok_or_else(broken)?;
        let second = self.bridge.induce_operand(second, cx)?.ok_or_else(broken)?;
        Ok(Box::new(Across(self.bridge.clone(), self.inner.kind(cx)?.join_of(&first, second, cx)?)))
    }

    fn core(&self, other: &Operand, meet: SylowMeet, cx: &mut Context) -> Result<Body> {
        if let Some(induced) = self.bridge.induce_operand(other.clone(), cx)? {
            return Ok(self.bridge.body(self.inner.kind(cx)?.core(&induced, meet, cx)?));
        }
        match Keeping::orbits(self, &self.few_generators(cx)?, other.generators(cx)?, cx)? {
            Keeping::Trivial => Ok(Body::trivial(self.degree())),
            _ => self.plain(cx)?.core(other, meet, cx),
        }
    }

    /// A smaller family of sets tells pairs of points apart by the number of sets that they share.
    fn transitivity(&self, _: &mut Context) -> Result<usize> {
        Ok(1)
    }

    fn symmetric_centralizer(&self, cx: &mut Context) -> Result<(Vec<Perm>, Factored)> {
        self.plain(cx)?.symmetric_centralizer(cx)
    }

    fn program(&self, generators: &[Perm], own: bool, element: &Perm, cx: &mut Context) -> Result<Option<Steps>> {
        let Some(element) = self.bridge.sets.induce(element) else { return Ok(None) };
        let induced = generators.iter().map(|perm| self.bridge.sets.induce_generator(perm));
        self.inner.kind(cx)?.program(&induced.collect::<Result<Vec<_>>>()?, own, &element, cx)
    }

    fn quotient(&self, class: Class, cx: &mut Context) -> Result<Arc<dyn Map>> {
        Ok(self.bridge.map(self.inner.kind(cx)?.quotient(class, cx)?))
    }

    fn map_by(
        &self,
        generators: &[Perm],
        images: &[Perm],
        check: Option<Fresh>,
        cx: &mut Context,
    ) -> Result<Arc<dyn Map>> {
        let induced = self.bridge.induce_all(generators, cx)?.ok_or_else(broken)?;
        Ok(self.bridge.map(self.inner.kind(cx)?.map_by(&induced, images, check, cx)?))
    }

    fn tree_depths(&self) -> Vec<usize> {
        self.inner.tree_depths()
    }
}

/// A map or a pair on the sets, seen from the points.
struct Across<T>(Bridge, T);

impl Map for Across<Arc<dyn Map>> {
    fn image(&self) -> Body {
        self.1.image()
    }

    fn kernel(&self, cx: &mut Context) -> Result<Body> {
        Ok(self.0.body(self.1.kernel(cx)?))
    }

    fn apply(&self, element: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
        self.0.sets.induce(element).map_or(Ok(None), |induced| self.1.apply(&induced, cx))
    }

    fn lift(&self, image: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
        self.1.lift(image, cx)?.map(|inner| self.0.perm(inner, cx)).transpose()
    }

    fn preimage(&self, subgroup: &Body, cx: &mut Context) -> Result<Body> {
        Ok(self.0.body(self.1.preimage(subgroup, cx)?))
    }
}

impl Pair for Across<Box<dyn Pair + '_>> {
    fn is_nested(&self) -> bool {
        self.1.is_nested()
    }

    fn second(&self, cx: &mut Context) -> Result<Body> {
        Ok(self.0.body(self.1.second(cx)?))
    }

    fn require_normalized(&self, cx: &mut Context) -> Result<()> {
        self.0.result(self.1.require_normalized(cx), cx)
    }

    fn closure(&self, cx: &mut Context) -> Result<Body> {
        Ok(self.0.body(self.1.closure(cx)?))
    }

    fn commutator(&self, cx: &mut Context) -> Result<Body> {
        Ok(self.0.body(self.1.commutator(cx)?))
    }

    fn centralizer(&self, cx: &mut Context) -> Result<Body> {
        Ok(self.0.body(self.0.result(self.1.centralizer(cx), cx)?))
    }

    fn intersection(&self, cx: &mut Context) -> Result<Option<Body>> {
        Ok(self.1.intersection(cx)?.map(|inner| self.0.body(inner)))
    }

    fn factor(&self, element: &Perm, cx: &mut Context) -> Result<Option<(Perm, Perm)>> {
        // An element that does not permute the sets is no product, but the two groups must still be fit to ask about.
        let induced = self.0.sets.induce(element);
        let factors = self.1.factor(induced.as_ref().unwrap_or(&Perm::identity()), cx)?.filter(|_| induced.is_some());
        factors.map(|(g, h)| Ok((self.0.perm(g, cx)?, self.0.perm(h, cx)?))).transpose()
    }

    fn subnormal_series(&self, cx: &mut Context) -> Result<Option<Vec<Body>>> {
        Ok(self.1.subnormal_series(cx)?.map(|terms| self.0.bodies(terms)))
    }

    fn modulo(&self, question: &Question<Perm>, cx: &mut Context) -> Result<Body> {
        let question = question.with(|perms| self.0.induce_all(perms, cx)?.ok_or_else(broken))?;
        let inner = self.1.modulo(&question, cx);
        Ok(self.0.body(self.0.result(inner, cx)?))
    }

    fn cosets(&self, cx: &mut Context) -> Result<Arc<dyn Map>> {
        Ok(self.0.map(self.1.cosets(cx)?))
    }
}
