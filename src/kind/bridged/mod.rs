//! A group that is held in another faithful action: on fewer sets, or on its points under numbers that suit the cache.

mod across;
mod beside;
mod bridge;
mod far;

use std::sync::Arc;

use across::Across;
pub(super) use beside::Beside;
use bridge::Bridge;
pub(super) use far::Far;

use super::body::Plain;
use super::chained::Chained;
use super::{Analysis, Body, Factor, Fresh, Keeping, Kind, Map, Normal, Operand, Pair, Series, SylowMeet, build};
use crate::action::Classes;
use crate::chain::{Chain, broken};
use crate::context::Context;
use crate::perm::Steps;
use crate::recognize::Sets;
use crate::structure::Class;
use crate::subgroup::FEW_ENOUGH;
use crate::sylow::{Purpose, Way};
use crate::{Factored, Perm, Result};

pub(super) struct Bridged {
    bridge: Bridge,
    inner: Body,
    plain: Plain,
}

impl Bridged {
    /// The group on `degree` points that induces `inner` on the far side.
    pub fn body(far: impl Far + 'static, degree: usize, inner: Body) -> Body {
        Bridge { far: Arc::new(far), degree }.body(inner)
    }

    /// The group as it acts on the far side.
    pub fn inner(&self) -> &Body {
        &self.inner
    }
}

/// A group that is held on a smaller family of sets.
pub(crate) struct OnSets<'a> {
    sets: &'a Sets,
    group: &'a Bridged,
}

impl OnSets<'_> {
    pub fn sets(&self) -> &Sets {
        self.sets
    }

    /// The group as it acts on the sets.
    pub fn inner(&self) -> &Body {
        &self.group.inner
    }

    /// A subgroup of that, on the points.
    pub fn lifted(&self, inner: Body) -> Body {
        self.group.bridge.body(inner)
    }
}

impl Kind for Bridged {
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
            return self.bridge.lift(if other.len() < own.len() { &other } else { own }, cx);
        }
        self.bridge.lift(own, cx)
    }

    fn contains(&self, perm: &Perm, cx: &mut Context) -> Result<bool> {
        self.bridge.induce(perm).map_or(Ok(false), |induced| self.inner.kind(cx)?.contains(&induced, cx))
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
        Ok((self.bridge.body(sylow), Box::new(Across(self.bridge.clone(), way))))
    }

    fn smaller_action(&self) -> Option<OnSets<'_>> {
        self.bridge.sets().map(|sets| OnSets { sets, group: self })
    }

    fn short_chain(&self, cx: &mut Context) -> Result<Option<Chain>> {
        if self.bridge.sets().is_none() { self.plain(cx)?.short_chain(cx) } else { Ok(None) }
    }

    fn plain(&self, cx: &mut Context) -> Result<&dyn Kind> {
        let Some(renumbering) = self.bridge.renumbering() else { return self.plain.of(self, cx) };
        let renumber_back = |cx: &mut Context| match self.inner.kind(cx)?.short_chain(cx)? {
            Some(chain) => Ok(Body::new(Chained::whole(&chain.renumbered(&renumbering.inverse(), cx)?))),
            None => build::plain(self.degree(), &self.few_generators(cx)?, self.inner.order(), cx),
        };
        self.plain.made_by(renumber_back, cx)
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
        // On other numbers the second group would lose its own kind and its stated order, and be no smaller.
        if self.bridge.renumbering().is_some() {
            return self.plain(cx)?.core(other, meet, cx);
        }
        if let Some(induced) = self.bridge.induce_operand(other.clone(), cx)? {
            return Ok(self.bridge.body(self.inner.kind(cx)?.core(&induced, meet, cx)?));
        }
        match Keeping::orbits(self, &self.few_generators(cx)?, other.generators(cx)?, cx)? {
            Keeping::Trivial => Ok(Body::trivial(self.degree())),
            _ => self.plain(cx)?.core(other, meet, cx),
        }
    }

    fn stabilizer(&self, points: &[u32], cx: &mut Context) -> Result<Body> {
        let Some(renumbering) = self.bridge.renumbering() else { return self.plain(cx)?.stabilizer(points, cx) };
        let numbers: Vec<u32> = points.iter().map(|&point| renumbering.number(point)).collect();
        Ok(self.bridge.body(self.inner.kind(cx)?.stabilizer(&numbers, cx)?))
    }

    fn extension(&self, pairs: &[(u32, u32)], cx: &mut Context) -> Result<(Perm, Body)> {
        let Some(renumbering) = self.bridge.renumbering() else { return self.plain(cx)?.extension(pairs, cx) };
        let numbers: Vec<_> =
            pairs.iter().map(|&(from, to)| (renumbering.number(from), renumbering.number(to))).collect();
        let (element, stabilizer) = self.inner.kind(cx)?.extension(&numbers, cx)?;
        Ok((self.bridge.perm(element, cx)?, self.bridge.body(stabilizer)))
    }

    /// A smaller family of sets tells pairs of points apart by the number of sets that they share.
    fn transitivity(&self, cx: &mut Context) -> Result<usize> {
        match (self.bridge.sets(), self.bridge.renumbering()) {
            (Some(_), _) => Ok(1),
            (_, Some(_)) => self.inner.kind(cx)?.transitivity(cx),
            _ => self.plain(cx)?.transitivity(cx),
        }
    }

    fn symmetric_centralizer(&self, cx: &mut Context) -> Result<(Vec<Perm>, Factored)> {
        if self.bridge.renumbering().is_none() {
            return self.plain(cx)?.symmetric_centralizer(cx);
        }
        let (generators, order) = self.inner.kind(cx)?.symmetric_centralizer(cx)?;
        Ok((self.bridge.lift(&generators, cx)?, order))
    }

    fn on_classes(&self, classes: Classes, cx: &mut Context) -> Result<Arc<dyn Map>> {
        let Some(renumbering) = self.bridge.renumbering() else { return self.plain(cx)?.on_classes(classes, cx) };
        Ok(self.bridge.map(self.inner.kind(cx)?.on_classes(classes.renumbered(renumbering), cx)?))
    }

    fn program(&self, generators: &[Perm], own: bool, element: &Perm, cx: &mut Context) -> Result<Option<Steps>> {
        let Some(element) = self.bridge.induce(element) else { return Ok(None) };
        let induced = cx.each(generators, |perm| self.bridge.induce_member(perm))?;
        self.inner.kind(cx)?.program(&induced, own, &element, cx)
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
