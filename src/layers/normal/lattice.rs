//! The normal subgroups of a group with layers, as sections in its frame.

use std::sync::Arc;

use super::letters::Letters;
use crate::chain::broken;
use crate::context::Context;
use crate::layers::Layers;
use crate::layers::frame::Look;
use crate::layers::residue::Residue;
use crate::layers::sections::Section;
use crate::layers::strip::Strip;
use crate::linear::Packing;
use crate::perm::Element;
use crate::quotient::{self, Lattice, Linear, Shape, Space};
use crate::{Factored, Result};

pub(crate) struct InLayers<'a> {
    pub group: &'a Layers,
    pub generators: &'a [Element],
}

/// The layers in which a normal subgroup is larger than one that it holds.
fn between(top: &Layers, bottom: &Layers) -> Vec<usize> {
    (0..top.sections.len()).filter(|&index| top.sections[index].length() > bottom.sections[index].length()).collect()
}

/// The strips of one layer that a smaller normal subgroup lacks.
fn further_strips(top: &Layers, bottom: &Layers, index: usize) -> Vec<Arc<Strip>> {
    let mut covered = vec![false; top.layer(index).cells()];
    bottom.sections[index].strips().iter().flat_map(|strip| &strip.cells).for_each(|&cell| covered[cell] = true);
    top.sections[index].strips().iter().filter(|strip| !covered[strip.lead]).cloned().collect()
}

impl InLayers<'_> {
    /// Generators of each chief factor that some strips of a layer make up. The first acts on a lead.
    fn chief_factors(&self, index: usize, strips: Vec<Arc<Strip>>, cx: &mut Context) -> Result<Vec<Vec<Element>>> {
        let mut part = self.group.trivial();
        part.sections[index] = Section::Strips(strips);
        let of_orbit = |orbit: Vec<Arc<Strip>>| {
            let mut generators: Vec<Element> = orbit.iter().flat_map(|strip| strip.generators.clone()).collect();
            for place in 0..generators.len() {
                if !part.layer(index).support(Look::Element(&generators[place]), [orbit[0].lead])?.is_empty() {
                    generators.swap(0, place);
                    return Ok(generators);
                }
            }
            Err(broken())
        };
        let orbits = part.strip_orbits(index, self.generators, cx)?;
        cx.each(orbits, of_orbit)
    }
}

impl Lattice for InLayers<'_> {
    type Element = Element;
    type Subgroup = Layers;

    fn whole(&self) -> Layers {
        self.group.clone()
    }

    fn trivial(&self) -> Layers {
        self.group.trivial()
    }

    fn conjugators(&self) -> &[Element] {
        self.generators
    }

    fn order(&self, group: &Layers) -> Factored {
        group.order()
    }

    fn generators(&self, group: &Layers) -> Vec<Element> {
        let is_whole = group.lengths() == self.group.lengths() && self.generators.len() < group.labels().count();
        if is_whole { self.generators.to_vec() } else { group.labels().cloned().collect() }
    }

    fn random(&self, group: &Layers, cx: &mut Context) -> Result<Element> {
        group.random(cx)
    }

    fn conjugate(&self, element: &Element, by: &Element) -> Element {
        element.conjugate(by)
    }

    fn commutator(&self, left: &Element, right: &Element) -> Element {
        left.commutator(right)
    }

    fn power(&self, element: &Element, exponent: &Factored, _: &Context) -> Result<Element> {
        Ok(element.pow(exponent))
    }

    fn closure(&self, base: &Layers, seeds: &[Element], _: &Factored, cx: &mut Context) -> Result<Layers> {
        if base.contains_all(seeds, cx)? {
            return Ok(base.clone());
        }
        Ok(self.group.closure(self.generators, seeds.iter().chain(base.labels()).cloned(), cx)?.0)
    }

    fn series(&self, top: &Layers, bottom: &Layers, cx: &mut Context) -> Result<Vec<quotient::Section<Self>>> {
        let (mut sections, mut term) = (Vec::new(), top.clone());
        for index in between(top, bottom) {
            let shape = match top.layer(index).prime() {
                Some(prime) => Shape::Abelian(prime),
                None => Shape::Simple(self.chief_factors(index, further_strips(top, bottom, index), cx)?),
            };
            let above = term.clone();
            term.sections[..=index].clone_from_slice(&bottom.sections[..=index]);
            sections.push(quotient::Section { top: above, bottom: term.clone(), shape });
        }
        Ok(sections)
    }

    /// Each section of the bottom is extended to that of the top. The coordinates are those of the new labels.
    fn space(&self, top: &Layers, bottom: &Layers, prime: u64, cx: &mut Context) -> Result<Space<Element>> {
        let (mut both, mut basis, layers) = (bottom.clone(), Vec::new(), between(top, bottom));
        for &index in &layers {
            let Section::Span(span) = &mut both.sections[index] else { return Err(broken()) };
            for label in top.sections[index].generators() {
                cx.poll()?;
                let is_new = span.insert(label, top.layer(index).vector(Look::Element(label))?, cx)?;
                basis.extend(is_new.then(|| label.clone()));
            }
        }
        let (lower, end, dimension) = (bottom.lengths(), layers.last().map_or(0, |last| last + 1), basis.len());
        let coordinates = move |element: &Element, cx: &mut Context| {
            if element.is_identity() {
                return Ok(vec![0; dimension]);
            }
            let (mut residue, mut entries) = (Residue::new(element, both.degree()), Vec::with_capacity(dimension));
            for (index, section) in both.sections[..end].iter().enumerate().filter(|pair| pair.1.length() > 0) {
                let Section::Span(span) = section else {
                    Section::clear_leads(section.strips(), both.layer(index), &mut residue, cx)?;
                    continue;
                };
                let solved = span.solve(both.layer(index).vector(residue.look())?).ok_or_else(broken)?;
                let coefficients: Vec<u32> = solved.collect();
                entries.extend(&coefficients[lower[index]..]);
                if index + 1 < end {
                    residue.apply(&span.undoing(coefficients), cx)?;
                }
            }
            Ok(entries)
        };
        Ok(Space { packing: Packing::new(prime as u32), basis, coordinates: Box::new(coordinates) })
    }

    fn split(&self, group: &Layers, section: &quotient::Section<Self>) -> (Layers, Vec<Element>) {
        let index = between(&section.top, &section.bottom).first().copied().unwrap_or(0);
        let upper: Vec<Element> = group.sections[..index].iter().flat_map(Section::generators).cloned().collect();
        let all = self.generators(group);
        (group.below(index), if all.len() < upper.len() { all } else { upper })
    }

    fn kernel(&self, group: &Layers, packing: Packing, map: Linear<Element>, cx: &mut Context) -> Result<Layers> {
        let values = group.labels().map(|label| cx.poll().and_then(|()| map(label, cx))).collect::<Result<_>>()?;
        group.linear_kernel(packing, values, cx)
    }

    fn centralizer(&self, group: &Layers, normal: &Layers, cx: &mut Context) -> Result<Layers> {
        group.centralizer(normal, None, cx)
    }

    fn simple_centralizer(&self, group: &Layers, top: &Layers, bottom: &Layers, cx: &mut Context) -> Result<Layers> {
        let mut letters = Letters::default();
        for index in between(top, bottom).into_iter().filter(|&index| top.layer(index).prime().is_none()) {
            letters.add_strips(&top.frame.layers[index], &further_strips(top, bottom, index), cx)?;
        }
        letters.kernel_in(group, cx)
    }
}
