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
                        cx.poll()?;
                        if thin.solve(layer.vector(Look::Element(label))?).is_some() {
                            continue;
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

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::Group;
    use crate::layers::frame::Frame;
    use crate::perm::Shaker;

    const PIECES: [&str; 9] = ["C2", "C3", "S3", "S4", "AGL(1,5)", "AGL(3,2)", "S5", "PGL(2,7)", "A8"];

    #[test]
    fn pieces_are_members_and_sift_as_the_dense_labels_do() -> Result<()> {
        let mut thinner = 0;
        for seed in 0..40 {
            let cx = &mut Context::seeded(seed);
            let [a, b, c, d] = [(); 4].map(|()| *cx.pick(&PIECES));
            let whole = Group::named(&format!("Direct(Wreath({a},{b}),Wreath({c},{d}))"))?;
            let mut shaker = Shaker::new(&Element::all_of(whole.generators()?), cx)?;
            // Few random elements often give a proper subgroup, with only some of its layers full.
            let (degree, generators) = (whole.degree(), shaker.take(1 + cx.below(3), cx)?);
            let plain = Group::with_degree(degree, generators.iter().map(|g| g.perm(degree)))?;
            let frame = Arc::new(Frame::new(0..degree, &generators, cx)?);
            let builder = Builder::of_order(&frame, &generators, &plain.factored_order()?, cx)?;
            let (dense, thin) = (builder.layers.clone(), builder.thinned(cx)?);
            assert_eq!(thin.lengths(), dense.lengths(), "seed {seed}");
            let members = [thin.labels().cloned().collect(), vec![dense.random(cx)?, thin.random(cx)?]].concat();
            for element in members.iter().chain(dense.labels()) {
                assert!(plain.contains(&element.perm(degree))? && thin.contains(element, cx)?, "seed {seed}");
            }
            for element in shaker.take(5, cx)? {
                assert_eq!(thin.contains(&element, cx)?, plain.contains(&element.perm(degree))?, "seed {seed}");
            }
            let moved = |layers: &Layers| layers.labels().map(Element::support).sum::<usize>();
            thinner += usize::from(moved(&thin) < moved(&dense));
        }
        assert!(thinner >= 10, "{thinner}");
        Ok(())
    }
}
