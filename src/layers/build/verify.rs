//! The deterministic test: X is a normal subgroup of the shaker's group. See "Relators" in `docs/long-bases.md`.
//!
//! Every condition says that some element lies in X. One that does not is added, and the test starts again.

use super::{Builder, MOST_IDLE};
use crate::chain::broken;
use crate::context::Context;
use crate::layers::Layers;
use crate::layers::strip::Strip;
use crate::perm::Element;
use crate::{Factored, Result};

/// The random test draws or sifts about this many elements.
const TEST_SIFTS: f64 = 450.0;

impl Builder {
    /// The look-ups of the proof and of the random test, roughly.
    pub(super) fn costs(&self) -> (f64, f64) {
        let (conjugators, floor) = (self.shaker.generators().len(), self.floor());
        // Every sift reads the layers. It multiplies by labels only from its own on, and not on the last if abelian.
        let reading = (3 + floor.min(8)) as f64 * self.layers.degree() as f64;
        let (mut products, mut spared, mut proof) = (0.0, 0.0, 0.0);
        for (index, section) in self.layers.sections[..floor].iter().enumerate().rev() {
            let is_last = index + 1 == floor;
            products += section.sift_lookups() as f64;
            if let Some(span) = section.span().filter(|_| is_last) {
                spared = products - span.elimination_steps() as f64;
            }
            let sifts = section.generators().count()
                * (conjugators + if is_last { 0 } else { self.seeds[index].len() })
                + section.strips().iter().map(|strip| strip.relator_count() + section.length()).sum::<usize>();
            proof += sifts as f64 * (reading + products - spared);
        }
        (proof, TEST_SIFTS * (reading + products - spared / 3.0))
    }

    /// Enlarges X to the normal closure of itself and the required elements. `bound` is the group whose sections gave
    /// the limits, unless the frame did.
    pub(super) fn verify(&mut self, required: &[Element], bound: Option<&Layers>, cx: &mut Context) -> Result<()> {
        let mut stalls = 0;
        while stalls < MOST_IDLE {
            let (before, mut held) = (self.length(), true);
            for element in required {
                held &= self.add(element, cx)?;
            }
            for index in (0..self.floor()).rev() {
                held = held && self.verify_layer(index, bound, cx)?;
            }
            if held {
                return Ok(());
            }
            self.settle(cx, |builder, cx| Ok(builder.trial(false, cx)?.conjugate(&builder.shaker.next(cx)?)))?;
            stalls += usize::from(self.length() == before);
        }
        Err(broken())
    }

    /// Whether all conditions of a layer held, given that the sections below form a normal subgroup M.
    fn verify_layer(&mut self, index: usize, bound: Option<&Layers>, cx: &mut Context) -> Result<bool> {
        let (section, layer) = (self.layers.sections[index].clone(), self.layers.frame.layers[index].clone());
        let (conjugators, seeds) = (self.shaker.generators().to_vec(), self.seeds[index].clone());
        // Over full sections, whatever is trivial on the layer lies in M.
        let over_full = index + 1 >= self.floor();
        let mut held = true;
        let mut require = |element: Element, cx: &mut Context| {
            cx.poll()?;
            self.add(&element, cx).map(|was_in| held &= was_in)
        };
        for label in section.generators() {
            conjugators
                .iter()
                .filter(|by| !label.commutes_with(by))
                .try_for_each(|by| require(label.conjugate(by), cx))?;
        }
        if let Some(span) = section.span().filter(|_| !over_full) {
            for seed in &seeds {
                require(seed.pow(&Factored::of(span.prime().into())), cx)?;
                span.labels().iter().try_for_each(|label| require(seed.commutator(label), cx))?;
            }
        }
        // A strip that acts on the lead of just one of the bound's strips is that strip.
        let is_known = |strip: &Strip| {
            let strips = bound.map_or(&[][..], |bound| bound.sections[index].strips());
            strips.iter().filter(|known| strip.cells.binary_search(&known.lead).is_ok()).count() == 1
        };
        let strips = section.strips();
        if !over_full || !strips.iter().all(|strip| is_known(strip)) {
            for (count, strip) in strips.iter().enumerate() {
                strip.generators.iter().try_for_each(|own| require(own.clone(), cx))?;
                strip.each_relator(&layer, &mut require, cx)?;
                for other in strips[..count].iter().flat_map(|earlier| &earlier.generators) {
                    strip.generators.iter().try_for_each(|own| require(own.commutator(other), cx))?;
                }
            }
        }
        Ok(held)
    }
}
