//! A group as its part of each layer of a frame, and sifting through those.

use std::ops::Range;
use std::sync::Arc;

use super::frame::{Frame, Layer, Look};
use super::residue::{Residue, undone};
use super::span::Span;
use super::strip::Strip;
use crate::context::Context;
use crate::perm::Element;
use crate::{Factored, Result};

/// A subgroup of one layer.
#[derive(Clone)]
pub(super) enum Section {
    Span(Span),
    /// Invariant: each strip is trivial on the leads of the others.
    Strips(Vec<Arc<Strip>>),
}

impl Section {
    pub fn trivial(layer: &Layer) -> Self {
        layer.packing.map_or(Self::Strips(Vec::new()), |packing| Self::Span(Span::new(packing)))
    }

    /// The number of composition factors.
    pub fn length(&self) -> usize {
        match self {
            Self::Span(span) => span.labels().len(),
            Self::Strips(strips) => strips.len(),
        }
    }

    /// About the look-ups that the normal form of a uniform element takes.
    pub fn sift_lookups(&self) -> usize {
        match self {
            Self::Span(span) => span.labels().iter().map(Element::size).sum::<usize>() + span.elimination_steps(),
            Self::Strips(strips) => strips.iter().map(|strip| strip.sift_lookups()).sum(),
        }
    }

    pub fn strips(&self) -> &[Arc<Strip>] {
        if let Self::Strips(strips) = self { strips } else { &[] }
    }

    pub fn span(&self) -> Option<&Span> {
        if let Self::Span(span) = self { Some(span) } else { None }
    }

    pub fn generators(&self) -> impl Iterator<Item = &Element> {
        self.span().into_iter().flat_map(Span::labels).chain(self.strips().iter().flat_map(|strip| &strip.generators))
    }

    /// Makes an element trivial on the leads of the strips.
    pub fn clear_leads(strips: &[Arc<Strip>], layer: &Layer, residue: &mut Residue, cx: &mut Context) -> Result<()> {
        let (leads, mut open): (Vec<_>, _) =
            (strips.iter().map(|strip| (strip.lead, strip.base())).collect(), Vec::new());
        layer.each_moved(residue.look(), &leads, |place, images| open.push((&strips[place], images.to_vec())))?;
        open.into_iter().try_for_each(|(strip, images)| residue.apply(&strip.undoing(images)?, cx))
    }
}

/// A set X of permutations: the products of one normal form from each section.
///
/// Invariant: the labels of section `i` lie in `W_i`. So these products are distinct, and sifting decides membership.
/// Outside `build`, X is a group, and the i-th section is its image in the i-th layer.
#[derive(Clone)]
pub(crate) struct Layers {
    pub(super) frame: Arc<Frame>,
    pub(super) sections: Vec<Section>,
}

impl Layers {
    pub(super) fn trivial_in(frame: &Arc<Frame>) -> Self {
        Self { frame: Arc::clone(frame), sections: frame.layers.iter().map(|layer| Section::trivial(layer)).collect() }
    }

    pub fn trivial(&self) -> Self {
        Self::trivial_in(&self.frame)
    }

    pub fn degree(&self) -> usize {
        self.frame.degree
    }

    pub(super) fn layer(&self, index: usize) -> &Layer {
        &self.frame.layers[index]
    }

    pub(super) fn lengths(&self) -> Vec<usize> {
        self.sections.iter().map(Section::length).collect()
    }

    pub fn is_trivial(&self) -> bool {
        self.sections.iter().all(|section| section.length() == 0)
    }

    pub(super) fn order_of(&self, layers: Range<usize>) -> Factored {
        let mut factors = Vec::new();
        for section in &self.sections[layers] {
            factors.extend(section.span().map(|span| (span.prime().into(), span.labels().len() as u32)));
            factors.extend(section.strips().iter().flat_map(|strip| strip.simple.order.factors()));
        }
        Factored::from_factors(factors)
    }

    pub fn order(&self) -> Factored {
        self.order_of(0..self.sections.len())
    }

    /// Generators of each section, from the top. They are at most log₂|G|.
    pub fn labels(&self) -> impl Iterator<Item = &Element> {
        self.sections.iter().flat_map(Section::generators)
    }

    /// The subgroup that is trivial on the layers before this one.
    pub(super) fn below(&self, index: usize) -> Self {
        let mut lower = self.trivial();
        lower.sections[index..].clone_from_slice(&self.sections[index..]);
        lower
    }

    /// Sifts a member of W through the first `end` layers, and gives the one that lacks it, if any does. Without
    /// `finish`, the residue need not be made trivial on the last of them.
    pub(super) fn sift(
        &self,
        residue: &mut Residue,
        end: usize,
        finish: bool,
        cx: &mut Context,
    ) -> Result<Option<usize>> {
        cx.count_sifts(1);
        for (index, (section, layer)) in self.sections.iter().zip(&self.frame.layers).take(end).enumerate() {
            cx.poll()?;
            match section {
                Section::Span(span) => {
                    let vector = layer.vector(residue.look())?;
                    if vector.iter().any(|&word| word != 0) {
                        let Some(coefficients) = span.solve(vector) else { return Ok(Some(index)) };
                        if finish || index + 1 < end {
                            residue.apply(&span.undoing(coefficients), cx)?;
                        }
                    }
                }
                Section::Strips(strips) => {
                    Section::clear_leads(strips, layer, residue, cx)?;
                    if strips.len() < layer.cells() && !layer.support(residue.look(), 0..layer.cells())?.is_empty() {
                        return Ok(Some(index));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The inverse of the normal form of a member, times the member. Only the layers of the frame are looked at.
    pub(super) fn residue(&self, element: &Element, cx: &mut Context) -> Result<Option<Residue>> {
        let mut residue = Residue::new(element, self.degree());
        Ok(self.sift(&mut residue, self.sections.len(), true, cx)?.is_none().then_some(residue))
    }

    pub fn contains(&self, element: &Element, cx: &mut Context) -> Result<bool> {
        Ok(self.frame.admits(element)? && self.residue(element, cx)?.is_some_and(|residue| residue.is_identity()))
    }

    pub fn contains_all(&self, elements: &[Element], cx: &mut Context) -> Result<bool> {
        elements.iter().try_fold(true, |all, element| Ok(all && self.contains(element, cx)?))
    }

    /// A uniform product of normal forms of the first `end` sections.
    pub(super) fn random_above(&self, end: usize, cx: &mut Context) -> Result<Element> {
        let mut inverse = Residue::new(&Element::identity(), self.degree());
        for section in &self.sections[..end] {
            cx.poll()?;
            if let Section::Span(span) = section {
                let undoing = span.undoing(std::iter::repeat_with(|| cx.below(span.prime() as usize) as u32));
                inverse.apply(&undoing, cx)?;
            }
            for strip in section.strips() {
                inverse.apply(&strip.undoing(strip.random_local(cx))?, cx)?;
            }
        }
        Ok(inverse.into_element().inverse())
    }

    pub fn random(&self, cx: &mut Context) -> Result<Element> {
        self.random_above(self.sections.len(), cx)
    }

    /// The span of the vectors that some elements have in an abelian layer.
    pub(super) fn span_of<'a>(
        &self,
        index: usize,
        elements: impl IntoIterator<Item = &'a Element>,
        cx: &mut Context,
    ) -> Result<Section> {
        let mut section = Section::trivial(self.layer(index));
        if let Section::Span(span) = &mut section {
            for element in elements {
                cx.poll()?;
                span.insert(element, self.layer(index).vector(Look::Element(element))?, cx)?;
            }
        }
        Ok(section)
    }
}

/// An element whose vector is the negative of this combination of the labels.
pub(super) fn combination(span: &Span, coefficients: &[u32], cx: &mut Context) -> Result<Element> {
    undone(&Element::identity(), &span.undoing(coefficients.iter().copied()), cx)
}
