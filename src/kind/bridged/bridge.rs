//! The way between the points and another faithful action.

use std::sync::Arc;

use super::Bridged;
use super::across::Across;
use crate::chain::broken;
use crate::context::Context;
use crate::kind::body::Plain;
use crate::kind::{Body, Factor, Map, Operand, TopAction};
use crate::perm::Renumbering;
use crate::recognize::Sets;
use crate::{Error, Perm, Result};

/// What the group is made to act on.
pub(in crate::kind) enum Far {
    /// A family of at most half as many sets.
    Sets(Sets),
    /// The points themselves, under other numbers.
    Numbers(Renumbering),
}

#[derive(Clone)]
pub(super) struct Bridge {
    pub far: Arc<Far>,
    pub degree: usize,
}

impl Bridge {
    fn far_degree(&self) -> usize {
        match &*self.far {
            Far::Sets(sets) => sets.len(),
            Far::Numbers(_) => self.degree,
        }
    }

    pub fn renumbering(&self) -> Option<&Renumbering> {
        match &*self.far {
            Far::Sets(_) => None,
            Far::Numbers(renumbering) => Some(renumbering),
        }
    }

    /// A permutation on the far side, where it acts there.
    pub fn induce(&self, perm: &Perm) -> Option<Perm> {
        match &*self.far {
            Far::Sets(sets) => sets.induce(perm),
            Far::Numbers(renumbering) => renumbering.of(perm),
        }
    }

    /// The same for a known member of the group.
    pub fn induce_member(&self, perm: &Perm) -> Result<Perm> {
        match &*self.far {
            Far::Sets(sets) => sets.induce_generator(perm),
            Far::Numbers(renumbering) => renumbering.of(perm).ok_or_else(broken),
        }
    }

    pub fn induce_all(&self, perms: &[Perm], cx: &Context) -> Result<Option<Vec<Perm>>> {
        match &*self.far {
            Far::Sets(sets) => sets.induce_all(perms, cx),
            Far::Numbers(renumbering) => {
                cx.check_room(4 * self.degree * perms.len())?;
                perms.iter().map(|perm| cx.poll().map(|()| renumbering.of(perm))).collect()
            }
        }
    }

    /// Members of the far group as permutations of the points.
    pub fn lift(&self, perms: &[Perm], cx: &Context) -> Result<Vec<Perm>> {
        match &*self.far {
            Far::Sets(sets) => sets.lift(perms, cx),
            Far::Numbers(renumbering) => {
                cx.check_room(4 * self.degree * perms.len())?;
                cx.each(perms, |perm| renumbering.inverse().of(perm).ok_or_else(broken))
            }
        }
    }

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
        Ok(induced.map(|induced| Body::generated(self.far_degree(), induced, body.order().clone())))
    }

    pub fn induce_operand<'a>(&self, operand: Operand<'a>, cx: &mut Context) -> Result<Option<Operand<'a>>> {
        Ok(match operand {
            Operand::Computed(body) => self.induce_body(&body, cx)?.map(Operand::Computed),
            Operand::Given(_, generators, fresh) => {
                self.induce_all(&generators, cx)?.map(|induced| Operand::Given(self.far_degree(), induced, fresh))
            }
        })
    }
}
