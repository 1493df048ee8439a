//! The centralizer of a normalized group: first that of its sections, and then linear equations.
//!
//! Let C centralize every section of N, and let x ∈ N commute with C modulo the layers from some one on. Then
//! c ↦ [c, x] is a homomorphism from C to that layer. It is trivial on a simple layer, which has no centre.

use super::letters::Letters;
use crate::Result;
use crate::context::Context;
use crate::layers::Layers;
use crate::layers::frame::Look;
use crate::layers::residue::undone;
use crate::layers::sections::Section;
use crate::layers::span::Span;
use crate::linear::{Packing, Row};
use crate::perm::Element;

/// Random elements of N that go before its generators. They leave little, and what is dropped costs no product.
const RANDOM_FIRST: usize = 2;

impl Layers {
    /// The kernel of a homomorphism to a vector space, given its value on each label.
    ///
    /// From the bottom up, a label whose value is new is dropped, and the others are corrected by the dropped ones.
    pub(super) fn linear_kernel(&self, packing: Packing, mut values: Vec<Row>, cx: &mut Context) -> Result<Self> {
        let (mut dropped, mut kernel) = (Span::new(packing), self.trivial());
        for (index, section) in self.sections.iter().enumerate().rev() {
            let own = values.split_off(values.len() - section.generators().count());
            let mut kept = Vec::new();
            for (label, value) in section.generators().zip(own) {
                cx.poll()?;
                match dropped.solve(value.clone()) {
                    Some(coefficients) => kept.push(undone(label, &dropped.undoing(coefficients), cx)?),
                    None => _ = dropped.insert(label, value, cx)?,
                }
            }
            kernel.sections[index] = match section {
                _ if kept.iter().eq(section.generators()) => section.clone(),
                Section::Span(_) => self.span_of(index, &kept, cx)?,
                // A strip is perfect, so the labels below it have given all its values.
                Section::Strips(strips) if kept.len() == section.generators().count() => {
                    let mut kept = kept.into_iter();
                    let rebuilt = strips.iter().map(|strip| {
                        strip.with_generators(
                            self.layer(index),
                            kept.by_ref().take(strip.generators.len()).collect(),
                            cx,
                        )
                    });
                    Section::Strips(rebuilt.collect::<Result<_>>()?)
                }
                Section::Strips(_) => return Err(crate::chain::broken()),
            };
        }
        Ok(kernel)
    }

    /// The elements that `map` takes to the identity. Its values lie in `target`, and wherever they are trivial on the
    /// layers above one, it is a homomorphism to that one, and trivial if that one is simple.
    pub(super) fn solutions(
        mut self,
        target: &Self,
        map: impl Fn(&Element) -> Element,
        cx: &mut Context,
    ) -> Result<Self> {
        let mut images = None;
        for (section, layer) in target.sections.iter().zip(&target.frame.layers) {
            let Some(packing) = layer.packing.filter(|_| section.length() > 0) else { continue };
            let known: Vec<Element> = match images.take() {
                Some(known) => known,
                None => self.labels().map(|label| cx.poll().map(|()| map(label))).collect::<Result<_>>()?,
            };
            if known.iter().all(Element::is_identity) {
                break;
            }
            let values = known.iter().map(|image| cx.poll().and_then(|()| layer.vector(Look::Element(image))));
            let values = values.collect::<Result<Vec<_>>>()?;
            if values.iter().flatten().all(|&word| word == 0) {
                images = Some(known);
            } else {
                self = self.linear_kernel(packing, values, cx)?;
            }
        }
        Ok(self)
    }

    /// The elements that commute with a group that this one normalizes, and whose frame holds this one. Without
    /// generators of it, its labels serve.
    pub fn centralizer(&self, normal: &Self, generators: Option<&[Element]>, cx: &mut Context) -> Result<Self> {
        if self.is_trivial() {
            return Ok(self.clone());
        }
        let mut left = Letters::of(normal, |_| true, cx)?.kernel_in(self, cx)?;
        // The last section is a subgroup, which is centralized already.
        let last = normal.sections.iter().rposition(|section| section.length() > 0).unwrap_or(0);
        let labels: Vec<Element> = normal.sections[..last].iter().flat_map(Section::generators).cloned().collect();
        let generators = generators.filter(|given| given.len() < labels.len()).unwrap_or(&labels);
        let count = if left.is_trivial() || generators.is_empty() { 0 } else { RANDOM_FIRST };
        let random = (0..count).map(|_| normal.random(cx)).collect::<Result<Vec<_>>>()?;
        for element in random.iter().chain(generators) {
            left = left.solutions(normal, |label| label.commutator(element), cx)?;
        }
        Ok(left)
    }

    /// The sections of an abelian group are abelian, and its last one is so in any case.
    pub fn is_abelian(&self, generators: Option<&[Element]>, cx: &mut Context) -> Result<bool> {
        if self.sections.iter().any(|section| !section.strips().is_empty()) {
            return Ok(false);
        }
        let labels: Vec<Element> = self.labels().cloned().collect();
        let last = self.sections.iter().rfind(|section| section.length() > 0).map_or(0, Section::length);
        let (left, right) = generators.map_or((&labels[..labels.len() - last], &labels[..]), |given| (given, given));
        for element in left {
            cx.poll()?;
            if !right.iter().all(|other| element.commutes_with(other)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn center(&self, generators: Option<&[Element]>, cx: &mut Context) -> Result<Self> {
        if self.abelian_primes().is_empty() { Ok(self.trivial()) } else { self.centralizer(self, generators, cx) }
    }
}
