//! The way between the points and another faithful action.

use std::ops::Deref;
use std::sync::Arc;

use super::across::Across;
use super::{Bridged, Far};
use crate::chain::broken;
use crate::context::Context;
use crate::kind::body::Plain;
use crate::kind::{Body, Factor, Map, Operand, TopAction};
use crate::{Error, Perm, Result};

#[derive(Clone)]
pub(super) struct Bridge {
    pub far: Arc<dyn Far>,
    pub degree: usize,
}

impl Deref for Bridge {
    type Target = dyn Far;

    fn deref(&self) -> &Self::Target {
        &*self.far
    }
}

impl Bridge {
    pub fn body(&self, inner: Body) -> Body {
        Body::new(Bridged { bridge: self.clone(), inner, plain: Plain::default() })
    }

    pub fn bodies(&self, inner: Vec<Body>) -> Vec<Body> {
        inner.into_iter().map(|inner| self.body(inner)).collect()
    }

    pub fn perm(&self, inner: Perm, cx: &Context) -> Result<Perm> {
        self.lift(&[inner], cx)?.pop().ok_or_else(broken)
    }

    pub fn map(&self, inner: Arc<dyn Map>) -> Arc<dyn Map> {
        Arc::new(Across(self.clone(), inner))
    }

    pub fn factors(&self, inner: Vec<Factor>) -> Vec<Factor> {
        let action = |inner: TopAction| -> TopAction {
            let bridge = self.clone();
            Arc::new(move |cx| inner(cx).and_then(|(generators, images)| Ok((bridge.lift(&generators, cx)?, images))))
        };
        let factor = |inner: Factor| Factor { term: self.body(inner.term), action: inner.action.map(action), ..inner };
        inner.into_iter().map(factor).collect()
    }

    /// Puts the witnesses of an error on the points.
    pub fn result<T>(&self, inner: Result<T>, cx: &Context) -> Result<T> {
        match inner {
            Err(Error::NotNormal { element, conjugator }) => {
                Err(Error::NotNormal { element: self.perm(element, cx)?, conjugator: self.perm(conjugator, cx)? })
            }
            other => other,
        }
    }

    /// A group on the far side, where it acts there.
    pub fn induce_body(&self, body: &Body, cx: &mut Context) -> Result<Option<Body>> {
        if let Some(own) = body.as_kind::<Bridged>().filter(|own| Arc::ptr_eq(&own.bridge.far, &self.far)) {
            return Ok(Some(own.inner.clone()));
        }
        let induced = self.induce_all(body.generators(cx)?, cx)?;
        Ok(induced.map(|induced| Body::generated(self.far.degree(), induced, body.order().clone())))
    }

    pub fn induce_operand<'a>(&self, operand: Operand<'a>, cx: &mut Context) -> Result<Option<Operand<'a>>> {
        Ok(match operand {
            Operand::Computed(body) => self.induce_body(&body, cx)?.map(Operand::Computed),
            Operand::Given(_, generators, fresh) => {
                self.induce_all(&generators, cx)?.map(|induced| Operand::Given(self.far.degree(), induced, fresh))
            }
        })
    }
}
