//! Sparse labels for the full sections at the bottom.
//!
//! Where a group holds all of `W_i`, that subgroup is the direct product of its actions on its orbits. So what a label
//! does on one orbit is an element too, and such pieces make a sift cost O(n) instead of O(n) for each label.

use super::Builder;
use crate::Result;
use crate::context::Context;
use crate::forest::UnionFind;
use crate::layers::Layers;
use crate::layers::frame::Look;
use crate::layers::sections::Section;
use crate::layers::span::Span;
use crate::perm::Element;

/// What an element does on each class of points.
fn pieces(element: &Element, classes: &mut UnionFind) -> Vec<Element> {
    let mut moves: Vec<_> = element.moves().map(|step| (classes.find(step.0), step)).collect();
    moves.sort_unstable();
    moves.chunk_by(|a, b| a.0 == b.0).map(|run| Element::from_moves(run.iter().map(|own| own.1).collect())).collect()
}

impl Builder {
    /// The layers of a group whose limits were those of the frame.
    pub(super) fn thinned(self, cx: &mut Context) -> Result<Layers> {
        let (floor, mut layers) = (self.floor(), self.layers);
        let mut orbits = UnionFind::new(layers.degree());
        for (section, layer) in layers.sections.iter_mut().zip(&layers.frame.layers).skip(floor).rev() {
            for label in section.generators() {
                cx.poll()?;
                label.moves().for_each(|(point, image)| _ = orbits.unite(point, image));
            }
            match section {
                Section::Span(span) => {
                    let mut thin = Span::new(span.echelon().packing());
                    for label in span.labels() {
                        if thin.labels().len() == span.labels().len() {
                            break;
                        }
                        for piece in pieces(label, &mut orbits) {
                            cx.poll()?;
                            thin.insert(&piece, layer.vector(Look::Table(&piece.table(layer.degree)))?, cx)?;
                        }
                    }
                    *span = thin;
                }
                Section::Strips(strips) => {
                    for strip in strips {
                        let on_lead = |generator: &Element| {
                            for piece in pieces(generator, &mut orbits) {
                                if !layer.support(Look::Element(&piece), [strip.lead])?.is_empty() {
                                    return Ok(piece);
                                }
                            }
                            Ok(Element::identity())
                        };
                        let generators = cx.each(&strip.generators, on_lead)?;
                        *strip = strip.with_generators(layer, generators, cx)?;
                    }
                }
            }
        }
        Ok(layers)
    }
}
