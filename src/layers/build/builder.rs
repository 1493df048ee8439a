//! Layers under construction: what is left of an element that does not sift becomes part of a section.

use std::sync::Arc;

use super::isolate::find_strips;
use crate::Result;
use crate::context::Context;
use crate::layers::Layers;
use crate::layers::frame::{Frame, Look};
use crate::layers::residue::Residue;
use crate::layers::sections::Section;
use crate::perm::{Element, Shaker};

/// The elements under which a new vector is spun.
const MOVERS: usize = 3;

/// Searches for strips that may fail in a row before an element is given up.
const MOST_FAILURES: usize = 3;

/// Invariant: every label lies in the group G that is being built, which the shaker's group normalizes. No section of
/// G is longer than its limit.
pub(in crate::layers) struct Builder {
    pub layers: Layers,
    limits: Vec<usize>,
    pub shaker: Shaker,
    movers: Vec<Element>,
    /// For each abelian layer, the labels of which all others are conjugates.
    pub seeds: Vec<Vec<Element>>,
}

impl Builder {
    pub fn new(layers: Layers, limits: Vec<usize>, mut shaker: Shaker, cx: &mut Context) -> Result<Self> {
        let movers = match shaker.generators() {
            few if few.len() <= MOVERS => few.to_vec(),
            _ => shaker.take(MOVERS, cx)?,
        };
        Ok(Self { seeds: vec![Vec::new(); limits.len()], layers, limits, shaker, movers })
    }

    pub fn in_frame(frame: &Arc<Frame>, shaker: Shaker, cx: &mut Context) -> Result<Self> {
        Self::new(Layers::trivial_in(frame), frame.lengths(), shaker, cx)
    }

    pub fn length(&self) -> usize {
        self.layers.sections.iter().map(Section::length).sum()
    }

    /// From this layer on the sections have met their limits, and so hold every element of G that gets there.
    pub fn floor(&self) -> usize {
        let mut open = self.layers.sections.iter().zip(&self.limits).map(|(section, &limit)| section.length() < limit);
        open.rposition(|open| open).map_or(0, |last| last + 1)
    }

    pub fn is_full(&self) -> bool {
        self.floor() == 0
    }

    /// Says whether an element of G was in X. If not, X grows, unless a search for strips fails.
    pub fn add(&mut self, element: &Element, cx: &mut Context) -> Result<bool> {
        if element.is_identity() || self.is_full() {
            return Ok(true);
        }
        let (mut residue, mut held, mut failures) = (Residue::new(element, self.layers.degree()), true, 0);
        while let Some(index) = self.layers.sift(&mut residue, self.floor(), false, cx)? {
            let (layer, left) = (Arc::clone(&self.layers.frame.layers[index]), residue.into_element());
            held = false;
            match &mut self.layers.sections[index] {
                // The part of the layer's prime has a multiple of the vector, and often moves fewer points.
                Section::Span(span) => {
                    let seed = left.prime_part(span.prime().into());
                    let is_whole = seed == left;
                    self.spin(index, seed, cx)?;
                    if is_whole {
                        break;
                    }
                }
                Section::Strips(strips) => {
                    let before = strips.len();
                    find_strips(&layer, strips, &left, &mut self.shaker, self.layers.frame.degree, cx)?;
                    failures += usize::from(strips.len() == before);
                    if failures == MOST_FAILURES {
                        break;
                    }
                }
            }
            residue = Residue::new(&left, self.layers.degree());
        }
        Ok(held)
    }

    /// Adds an element to an abelian layer, with its conjugates under the movers.
    fn spin(&mut self, index: usize, seed: Element, cx: &mut Context) -> Result<()> {
        let layer = &self.layers.frame.layers[index];
        let Section::Span(span) = &mut self.layers.sections[index] else { return Ok(()) };
        let mut done = span.labels().len();
        span.insert(&seed, layer.vector(Look::Element(&seed))?, cx)?;
        self.seeds[index].push(seed);
        while done < span.labels().len() && span.labels().len() < self.limits[index] {
            cx.poll()?;
            for mover in &self.movers {
                let conjugate = span.labels()[done].conjugate(mover);
                cx.count_lookups(2 * conjugate.size());
                if conjugate != span.labels()[done] {
                    span.insert(&conjugate, layer.vector(Look::Element(&conjugate))?, cx)?;
                }
            }
            done += 1;
        }
        Ok(())
    }
}
