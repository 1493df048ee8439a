//! Maps, pairs and ways that are held on the far side of a bridge.

use std::sync::Arc;

use super::bridge::Bridge;
use crate::chain::broken;
use crate::context::Context;
use crate::kind::{Body, Map, Pair};
use crate::quotient::Question;
use crate::sylow::Way;
use crate::{Factored, Perm, Result};

/// One of them, seen from the points.
pub(super) struct Across<T>(pub Bridge, pub T);

impl Map for Across<Arc<dyn Map>> {
    fn image(&self) -> Body {
        self.1.image()
    }

    fn kernel(&self, cx: &mut Context) -> Result<Body> {
        Ok(self.0.body(self.1.kernel(cx)?))
    }

    fn apply(&self, element: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
        self.0.induce(element).map_or(Ok(None), |induced| self.1.apply(&induced, cx))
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
        // An element that does not act on the far side is no product, but the two groups must still be fit to ask about.
        let induced = self.0.induce(element);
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

impl Way for Across<Box<dyn Way>> {
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm> {
        self.0.perm(self.1.conjugator(&self.0.induce_all(generators, cx)?.ok_or_else(broken)?, cx)?, cx)
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.1.normalizer_index(cx)
    }
}
