//! A homomorphism from a group with layers.

use std::sync::Arc;

use super::{Layered, body, perms};
use crate::chain::broken;
use crate::context::Context;
use crate::kind::{Body, Kind, Map};
use crate::layers::Lifted;
use crate::perm::Element;
use crate::{Perm, Result};

type Action = dyn Fn(&Element, &mut Context) -> Result<Vec<u32>> + Send + Sync;

pub(super) struct LayeredMap {
    source: Layered,
    action: Box<Action>,
    lifted: Arc<Lifted>,
    degree: usize,
    kernel: Body,
}

impl LayeredMap {
    /// The map of an action on `degree` points.
    pub fn along(
        source: &Layered,
        degree: usize,
        action: impl Fn(&Element, &mut Context) -> Result<Vec<u32>> + Send + Sync + 'static,
        cx: &mut Context,
    ) -> Result<Arc<dyn Map>> {
        let lifted = Arc::new(source.layers().along(degree, &action, cx)?);
        let kernel = body(lifted.kernel());
        Ok(Arc::new(Self { source: source.clone(), action: Box::new(action), lifted, degree, kernel }))
    }
}

impl Map for LayeredMap {
    fn image(&self) -> Body {
        let lifted = Arc::clone(&self.lifted);
        Body::deferred(self.degree, lifted.image_order(), move |cx| lifted.image(cx).map(body))
    }

    fn kernel(&self, _: &mut Context) -> Result<Body> {
        Ok(self.kernel.clone())
    }

    fn apply(&self, element: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
        let element = Element::of(element);
        self.source.layers().contains(&element, cx)?.then(|| (self.action)(&element, cx).map(Perm::new)).transpose()
    }

    fn lift(&self, image: &Perm, cx: &mut Context) -> Result<Option<Perm>> {
        Ok(self.lifted.lift(&Element::of(image), cx)?.map(|element| element.perm(self.source.degree())))
    }

    fn preimage(&self, subgroup: &Body, cx: &mut Context) -> Result<Body> {
        let mut generators: Vec<Element> = self.lifted.kernel().labels().cloned().collect();
        for image in subgroup.generators(cx)? {
            generators.push(self.lifted.lift(&Element::of(image), cx)?.ok_or_else(broken)?);
        }
        let degree = self.source.degree();
        Ok(Body::generated(degree, perms(&generators, degree, cx)?, self.kernel.order() * subgroup.order()))
    }
}
