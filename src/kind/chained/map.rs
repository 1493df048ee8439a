//! A homomorphism from a group with a chain.

use std::sync::Arc;

use super::{Chained, own_body, own_word, subgroup_in};
use crate::action::Hom;
use crate::chain::broken;
use crate::context::Context;
use crate::kind::{Body, Map};
use crate::subgroup::Realized;
use crate::{Perm, Result};

/// Invariant: `hom` starts from the source's own chain.
pub(super) struct ChainMap {
    source: Realized,
    hom: Hom,
}

impl ChainMap {
    pub fn new(source: &Realized, hom: Hom) -> Arc<Self> {
        Arc::new(Self { source: source.clone(), hom })
    }
}

impl Map for ChainMap {
    fn image(&self) -> Body {
        Body::new(Chained::whole(self.hom.image()))
    }

    fn kernel(&self, cx: &mut Context) -> Result<Body> {
        own_body(&self.source, self.hom.kernel().subgroup().clone(), cx)
    }

    fn apply(&self, element: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
        own_word(&self.source, element, cx)?.map(|word| self.hom.apply(&word, cx)).transpose()
    }

    fn lift(&self, image: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
        let Some(word) = self.hom.image().factor(image, cx)? else { return Ok(None) };
        let own = self.hom.lift_all(&[word], cx)?.pop().ok_or_else(broken)?;
        self.source.ambient().product(&self.source.lift(&own)?, cx).map(Some)
    }

    fn preimage(&self, subgroup: &Body, cx: &mut Context) -> Result<Body> {
        let subgroup = subgroup_in(self.hom.image(), subgroup, cx)?.ok_or_else(broken)?;
        own_body(&self.source, self.hom.preimage(subgroup, cx)?, cx)
    }
}
