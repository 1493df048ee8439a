//! Image, kernel and preimages of an action.
//!
//! The pairs of an element and its image form a group of the same order. With the layers of the image on top, the
//! rest of its layers are the kernel, and meeting that order proves both.

use std::sync::Arc;

use super::Layers;
use super::build::Builder;
use super::frame::Frame;
use super::residue::Residue;
use super::sections::Section;
use crate::chain::broken;
use crate::context::Context;
use crate::perm::{Element, check_degree};
use crate::{Factored, Result};

/// Random elements that are tried before the labels of the source.
const RANDOM_FIRST: usize = 48;

/// The images of an element under an action.
pub(crate) type Action<'a> = &'a (dyn Fn(&Element, &mut Context) -> Result<Vec<u32>> + 'a);

/// A group of pairs. The first entry acts on the source's points, and the second on as many further ones as `degree`.
pub(crate) struct Lifted {
    pairs: Layers,
    source: Arc<Frame>,
    degree: usize,
}

impl Lifted {
    /// A group of pairs of known order, from its uniform elements modulo `known`. The first entries lie in `source`,
    /// and those that pair with the identity form a normal subgroup of it that holds `known`.
    fn new(
        (source, known): (&Layers, &Layers),
        degree: usize,
        order: &Factored,
        mut draw: impl FnMut(&mut Context) -> Result<(Element, Vec<u32>)>,
        cx: &mut Context,
    ) -> Result<Self> {
        let shift = source.degree();
        check_degree(shift + degree)?;
        let start = |samples: &[Element], cx: &mut Context| {
            let top = Frame::new(shift..shift + degree, samples, cx)?;
            let (first, limits) = (top.layers.len(), [top.lengths(), source.lengths()].concat());
            let mut pairs = Layers::trivial_in(&Arc::new(top.over(&source.frame)));
            pairs.sections[first..].clone_from_slice(&known.sections);
            Ok((pairs, limits))
        };
        let pair = |cx: &mut Context| draw(cx).map(|(element, image)| Some(element.beside(shift, &image)));
        let pairs = Layers::from_source(order, start, pair, cx)?.ok_or_else(broken)?;
        Ok(Self { pairs, source: Arc::clone(&source.frame), degree })
    }

    /// The pairs (g, gh), for g in `source` and h in a group that it normalizes, which `draw` takes from. The kernel is
    /// the intersection of the two groups, and a lift of gh is such a g.
    pub fn of_product(
        source: &Layers,
        (degree, order): (usize, &Factored),
        mut draw: impl FnMut(&mut Context) -> Result<Element>,
        cx: &mut Context,
    ) -> Result<Self> {
        let pair = |cx: &mut Context| {
            let own = source.random(cx)?;
            Ok((own.clone(), own.then(&draw(cx)?).table(degree)))
        };
        Self::new((source, &source.trivial()), degree, &(&source.order() * order), pair, cx)
    }

    fn top(&self) -> usize {
        self.pairs.sections.len() - self.source.layers.len()
    }

    pub fn kernel(&self) -> Layers {
        Layers { frame: Arc::clone(&self.source), sections: self.pairs.sections[self.top()..].to_vec() }
    }

    pub fn image_order(&self) -> Factored {
        self.pairs.order_of(0..self.top())
    }

    pub fn image(&self, cx: &mut Context) -> Result<Layers> {
        let range = self.source.degree as u32..self.pairs.degree() as u32;
        let draw = |cx: &mut Context| Ok(Some(self.pairs.random_above(self.top(), cx)?.within(range.clone())));
        Layers::drawn(self.degree, &self.image_order(), draw, cx)?.ok_or_else(broken)
    }

    /// An element that pairs with the given one, if any does.
    pub fn lift(&self, image: &Element, cx: &mut Context) -> Result<Option<Element>> {
        let pair = image.renamed(|point| point + self.source.degree as u32);
        if !self.pairs.frame.admits(&pair)? {
            return Ok(None);
        }
        let mut residue = Residue::new(&pair, self.pairs.degree());
        let sifts = self.pairs.sift(&mut residue, self.top(), true, cx)?.is_none();
        Ok(sifts.then(|| residue.into_element().inverse()))
    }
}

impl Layers {
    /// The graph of an action on `degree` points.
    pub fn along(&self, degree: usize, action: Action, cx: &mut Context) -> Result<Lifted> {
        // The lowest sections often act trivially, and are then taken over as they are.
        let mut end = self.sections.len();
        'sections: while end > 0 {
            for label in self.sections[end - 1].generators() {
                cx.poll()?;
                if !crate::perm::is_identity(&action(label, cx)?) {
                    break 'sections;
                }
            }
            end -= 1;
        }
        // A group that needs many generators gets them from its labels, which are cheaper and often sparse.
        let (mut labels, mut drawn) = (self.sections[..end].iter().rev().flat_map(Section::generators), 0);
        let draw = |cx: &mut Context| {
            drawn += 1;
            let label = if drawn > RANDOM_FIRST { labels.next().cloned() } else { None };
            let element = label.map_or_else(|| self.random_above(end, cx), Ok)?;
            action(&element, cx).map(|image| (element, image))
        };
        Lifted::new((self, &self.below(end)), degree, &self.order(), draw, cx)
    }

    /// The action on `degree` points in which generators of this group have the given images. It must exist.
    pub fn extend(
        &self,
        generators: &[Element],
        images: &[Vec<u32>],
        degree: usize,
        cx: &mut Context,
    ) -> Result<impl Fn(&Element, &mut Context) -> Result<Vec<u32>> + Send + Sync + use<>> {
        let shift = self.degree();
        check_degree(shift + degree)?;
        let pairs: Vec<Element> = generators.iter().zip(images).map(|(own, image)| own.beside(shift, image)).collect();
        // The first entry decides the pair, so the second needs no layers.
        let mut frame = Frame::clone(&self.frame);
        frame.degree += degree;
        let graph = Builder::of_order(&Arc::new(frame), &pairs, &self.order(), cx)?.layers;
        Ok(move |element: &Element, cx: &mut Context| {
            let inverse = graph.residue(element, cx)?.ok_or_else(broken)?.into_element();
            Ok(inverse.within(shift as u32..(shift + degree) as u32).inverse().table(degree))
        })
    }
}
