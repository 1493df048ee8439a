//! Cores, and normal subgroups of a quotient, for a group with layers.

use super::pair::product;
use super::{Layered, body, perms};
use crate::context::Context;
use crate::kind::cores::{Anywhere, Keeping};
use crate::kind::{Body, Kind, Operand, SylowMeet};
use crate::layers::InLayers;
use crate::perm::Element;
use crate::quotient::{self, Lattice, Question};
use crate::{Factored, Perm, Result};

impl Layered {
    fn lattice(&self, cx: &mut Context) -> Result<InLayers<'_>> {
        Ok(InLayers { group: self.layers(), generators: self.generators(cx)? })
    }

    /// The answer modulo the normal subgroup with these generators and this order.
    pub(super) fn modulo(
        &self,
        (generators, order): (&[Element], &Factored),
        question: &Question<Perm>,
        cx: &mut Context,
    ) -> Result<Body> {
        let normal = self.layers().subnormal(generators, order, cx)?;
        let question = question.with(|perms| Ok(Element::all_of(perms)))?;
        quotient::answer(&self.lattice(cx)?, &normal, &question, cx).map(body)
    }

    pub(super) fn core_of(&self, other: &Operand, meet: SylowMeet, cx: &mut Context) -> Result<Body> {
        let (lattice, degree, others) = (self.lattice(cx)?, self.degree(), other.generators(cx)?);
        let classes = match Keeping::orbits(self, &perms(lattice.generators, degree, cx)?, others, cx)? {
            Keeping::Trivial => return Ok(Body::trivial(degree)),
            Keeping::Whole => None,
            Keeping::Kernel(classes) => Some(classes),
        };
        let (seeds, whole) = (Element::all_of(others), other.body(cx)?);
        cx.restart("finding a core");
        let is_inside = self.layers().contains_all(&seeds, cx)?;
        let whole = if is_inside { whole.on(degree, cx)? } else { whole };
        let layered = std::sync::OnceLock::new();
        let normalized = |normal: &Body, _, whole: &Body, cx: &mut Context| {
            let own = super::remember(&layered, || Self::of(whole, cx))?;
            let meet = product(own.layers(), normal, cx)?.kernel();
            Ok(Body::generated(degree, perms(&meet.labels().cloned().collect::<Vec<_>>(), degree, cx)?, meet.order()))
        };
        let container = Anywhere::<InLayers> {
            other: &whole,
            meet: if is_inside { &normalized } else { &meet },
            is_dear: !is_inside,
            perm: &|element, _| Ok(element.perm(degree)),
            element: &|perm, _| Ok(Element::of(perm)),
            body: &|normal, _| Ok(body(normal.clone())),
        };
        let mut known = lattice.trivial();
        if is_inside {
            let others;
            (known, others) = quotient::normal_part(&lattice, &container, (&seeds, Some(whole.order())), cx)?;
            match &others[..] {
                [] => return Ok(body(known)),
                [last] => {
                    return quotient::core_of_cyclic_extension(&lattice, &container, (&known, last, whole.order()), cx)
                        .map(body);
                }
                _ => {}
            }
        }
        let bound = match classes {
            Some(classes) => {
                let action = |element: &Element, _: &mut Context| Ok(classes.images(|point| element.image(point)));
                self.layers().along(classes.len(), &action, cx)?.kernel()
            }
            None => lattice.whole(),
        };
        quotient::core(&lattice, &container, bound, known, cx).map(body)
    }
}
