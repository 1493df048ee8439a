//! Composition series and chief series, which refine the sections.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::chain::broken;
use crate::context::Context;
use crate::forest::{UnionFind, forest};
use crate::layers::Layers;
use crate::layers::frame::Look;
use crate::layers::sections::{Section, combination};
use crate::layers::span::Span;
use crate::layers::strip::Strip;
use crate::linear::Module;
use crate::perm::Element;
use crate::{Factored, Perm, Result};

/// Which part of a section a term has.
#[derive(Clone)]
enum Part {
    /// So many of the labels or strips.
    First(usize),
    /// The span of so many of these combinations of the labels.
    Vectors(Arc<Vec<Vec<u32>>>, usize),
    Strips(Arc<Vec<Arc<Strip>>>, usize),
}

/// A factor of a series, with the way to the term that has it on top.
#[derive(Clone)]
pub(crate) struct Piece {
    pub order: Factored,
    /// The simple group of which it is a power.
    pub name: String,
    pub simple: Factored,
    index: usize,
    part: Part,
}

impl Piece {
    fn abelian(span: &Span, dimension: usize, index: usize, part: Part) -> Self {
        let simple = Factored::from_factors([(span.prime().into(), 1)]);
        Self { order: simple.pow(dimension as u32), name: format!("C{}", span.prime()), simple, index, part }
    }

    fn nonabelian(strip: &Strip, count: usize, index: usize, part: Part) -> Self {
        let simple = strip.simple.order.clone();
        Self { order: simple.pow(count as u32), name: strip.simple.name.clone(), simple, index, part }
    }

    pub fn term(&self, group: &Layers, cx: &mut Context) -> Result<Layers> {
        let mut term = group.below(self.index);
        match (&mut term.sections[self.index], &self.part) {
            (Section::Span(span), Part::First(count)) => span.truncate(*count),
            (Section::Strips(strips), Part::First(count)) => strips.truncate(*count),
            (Section::Strips(strips), Part::Strips(sorted, count)) => *strips = sorted[..*count].to_vec(),
            (Section::Span(span), Part::Vectors(basis, count)) => {
                let labels =
                    basis[..*count].iter().map(|vector| combination(span, vector, cx)).collect::<Result<Vec<_>>>()?;
                term.sections[self.index] = group.span_of(self.index, &labels, cx)?;
            }
            _ => return Err(broken()),
        }
        Ok(term)
    }

    /// For a composition factor: generators of its term, and their images in a primitive action of the factor.
    pub fn action(&self, group: &Layers, cx: &mut Context) -> Result<(Vec<Element>, Vec<Perm>)> {
        let mut term = self.term(group, cx)?;
        let (mut generators, mut images) = match &term.sections[self.index] {
            Section::Span(span) => {
                (span.labels().last().into_iter().cloned().collect(), vec![Perm::rotation(span.prime() as usize, 1)])
            }
            Section::Strips(strips) => {
                let strip = strips.last().ok_or_else(broken)?;
                let local = |g| group.layer(self.index).local(Look::Element(g), strip.lead).map(Element::from_table);
                let locals = strip.generators.iter().map(local).collect::<Result<Vec<_>>>()?;
                let tree = forest(&locals, cx)?.pop().ok_or_else(broken)?;
                let (size, positions) =
                    (tree.points.len() / tree.levels[0].degree, crate::perm::kernel::invert(&tree.points));
                let on_blocks = |local: &Element| {
                    let firsts = tree.points.iter().step_by(size);
                    Perm::new(firsts.map(|&first| positions[local.image(first) as usize] / size as u32).collect())
                };
                (strip.generators.clone(), locals.iter().map(on_blocks).collect())
            }
        };
        let Part::First(count) = self.part else { return Err(broken()) };
        term = Self { part: Part::First(count - 1), ..self.clone() }.term(&term, cx)?;
        generators.extend(term.labels().cloned());
        images.resize(generators.len(), Perm::identity().with_degree(images[0].degree()));
        Ok((generators, images))
    }
}

impl Layers {
    /// The composition factors from the top.
    pub fn composition(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (index, section) in self.sections.iter().enumerate() {
            pieces.extend((1..=section.length()).rev().map(|count| match section {
                Section::Span(span) => Piece::abelian(span, 1, index, Part::First(count)),
                Section::Strips(strips) => Piece::nonabelian(&strips[count - 1], 1, index, Part::First(count)),
            }));
        }
        pieces
    }

    /// The strips of a section, sorted into the orbits of a normalizing group.
    pub(super) fn strip_orbits(
        &self,
        index: usize,
        generators: &[Element],
        cx: &mut Context,
    ) -> Result<Vec<Vec<Arc<Strip>>>> {
        let (layer, strips) = (self.layer(index), self.sections[index].strips());
        if strips.is_empty() {
            return Ok(Vec::new());
        }
        let mut cells = UnionFind::new(layer.cells());
        for strip in strips {
            strip.cells.iter().for_each(|&cell| _ = cells.unite(strip.lead as u32, cell as u32));
        }
        for generator in generators {
            cx.poll()?;
            let leads = strips.iter().map(|strip| strip.lead);
            layer.each_local(Look::Element(generator), leads, |cell, image, _| {
                _ = cells.unite(cell as u32, image as u32)
            })?;
        }
        let mut orbits: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        strips
            .iter()
            .for_each(|strip| orbits.entry(cells.find(strip.lead as u32)).or_default().push(Arc::clone(strip)));
        Ok(orbits.into_values().collect())
    }

    /// The chief factors from the top. A subspace of a dimension above `most` is left as one piece.
    pub fn chief(&self, generators: &[Element], most: usize, cx: &mut Context) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        for (index, section) in self.sections.iter().enumerate().rev().filter(|pair| pair.1.length() > 0) {
            let mut count = 0;
            if let Some(span) = section.span().filter(|_| section.length() == 1 || section.length() > most) {
                pieces.push(Piece::abelian(span, section.length(), index, Part::First(section.length())));
            } else if let Section::Span(span) = section {
                let generators =
                    cx.filter(generators, |by| !span.labels().iter().all(|label| label.commutes_with(by)))?;
                let _lease = cx.reserve(Module::bytes(section.length(), generators.len()))?;
                let row = |label: &Element, by| {
                    cx.poll()?;
                    let vector = self.layer(index).vector(Look::Element(&label.conjugate(by)))?;
                    span.solve(vector).map(Iterator::collect).ok_or_else(broken)
                };
                let matrices =
                    generators.into_iter().map(|by| span.labels().iter().map(|label| row(label, by)).collect());
                let module = Module::new(span.prime(), section.length(), matrices.collect::<Result<_>>()?);
                let parts = module.composition_series(&mut cx.split(), &mut || cx.poll())?;
                let basis = Arc::new(parts.concat());
                for part in parts {
                    count += part.len();
                    pieces.push(Piece::abelian(span, part.len(), index, Part::Vectors(Arc::clone(&basis), count)));
                }
            } else {
                let orbits = self.strip_orbits(index, generators, cx)?;
                let sorted = Arc::new(orbits.concat());
                for orbit in orbits {
                    count += orbit.len();
                    pieces.push(Piece::nonabelian(
                        &orbit[0],
                        orbit.len(),
                        index,
                        Part::Strips(Arc::clone(&sorted), count),
                    ));
                }
            }
        }
        pieces.reverse();
        Ok(pieces)
    }
}
