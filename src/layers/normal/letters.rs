//! A permutation action whose kernel is the centralizer of some sections.
//!
//! For a subspace, the *letters* are the linear forms on single cells, as forms on that subspace. For a product of
//! strips they are the stabilizers of the children of its cells. There are no more letters than children.

use std::collections::HashMap;
use std::sync::Arc;

use crate::Result;
use crate::context::Context;
use crate::forest::equivalent_points;
use crate::layers::Layers;
use crate::layers::frame::{Layer, Look, Reader};
use crate::layers::span::Span;
use crate::layers::strip::Strip;
use crate::perm::Element;

/// Classes of the points of `Layer::action`.
struct Part {
    layer: Arc<Layer>,
    class_of: Vec<u32>,
    firsts: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Letters(Vec<Arc<Part>>);

/// The forms that agree on every label are one class.
fn forms(layer: &Layer, span: &Span, cx: &mut Context) -> Result<Vec<u32>> {
    let mut class_of = vec![0u32; layer.nodes.iter().map(|node| node.children()).sum()];
    let mut count = 1;
    for label in span.labels() {
        // The zero forms stay together.
        if count + layer.cells() > class_of.len() {
            break;
        }
        cx.poll()?;
        // A class keeps the value of its first form, and the forms with each other value leave it together.
        let (mut values, mut leaving, mut classes) = (vec![None; count], HashMap::new(), class_of.iter_mut());
        layer.each_code(Look::Table(&label.table(layer.degree)), |space, code| {
            for (form, class) in (0..space.points.len() as u32).zip(classes.by_ref()) {
                let value = if code == 0 { 0 } else { space.dot(form, code) };
                if *values[*class as usize].get_or_insert(value) != value {
                    let next = (count + leaving.len()) as u32;
                    *class = *leaving.entry((*class, value)).or_insert(next);
                }
            }
        })?;
        count += leaving.len();
    }
    Ok(class_of)
}

/// The children with equal stabilizers are one class. Those that no strip moves are among these.
fn stabilizers(layer: &Layer, strips: &[Arc<Strip>], cx: &mut Context) -> Result<Vec<u32>> {
    let starts: Vec<u32> = (0..layer.cells())
        .scan(0, |start, cell| Some(std::mem::replace(start, *start + layer.node_of(cell).leaf.degree as u32)))
        .collect();
    let (mut generators, mut moved) = (Vec::new(), vec![false; layer.nodes.iter().map(|node| node.children()).sum()]);
    for (strip, generator) in strips.iter().flat_map(|strip| strip.generators.iter().map(move |g| (strip, g))) {
        cx.poll()?;
        let mut moves = Vec::new();
        layer.each_local(Look::Element(generator), strip.cells.iter().copied(), |cell, _, table| {
            moves.extend((starts[cell]..).zip(table.iter().map(|image| starts[cell] + image)));
        })?;
        moves.iter().for_each(|pair| moved[pair.0 as usize] = true);
        generators.push(Element::from_moves(moves));
    }
    let mut classes = equivalent_points(moved.len(), &generators, cx)?;
    let mut fixed = (0..moved.len() as u32).filter(|&point| !moved[point as usize]);
    if let Some(first) = fixed.next() {
        fixed.for_each(|point| _ = classes.unite(first, point));
    }
    Ok(classes.numbered().0)
}

impl Letters {
    /// The letters of those sections of a normal subgroup whose prime, or `None` for strips, is wanted.
    pub fn of(normal: &Layers, wanted: impl Fn(Option<u64>) -> bool, cx: &mut Context) -> Result<Self> {
        let mut letters = Self::default();
        for (section, layer) in normal.sections.iter().zip(&normal.frame.layers) {
            match section.span() {
                _ if section.length() == 0 || !wanted(layer.prime()) => {}
                Some(span) => letters.add(layer, forms(layer, span, cx)?),
                None => letters.add_strips(layer, section.strips(), cx)?,
            }
        }
        Ok(letters)
    }

    pub fn add_strips(&mut self, layer: &Arc<Layer>, strips: &[Arc<Strip>], cx: &mut Context) -> Result<()> {
        stabilizers(layer, strips, cx).map(|class_of| self.add(layer, class_of))
    }

    fn add(&mut self, layer: &Arc<Layer>, class_of: Vec<u32>) {
        let mut firsts = vec![0; class_of.iter().max().map_or(0, |&last| last as usize + 1)];
        class_of.iter().zip(0..).for_each(|(&class, point)| firsts[class as usize] = point);
        self.0.push(Arc::new(Part { layer: Arc::clone(layer), class_of, firsts }));
    }

    /// Leaves out the sections that a normalizing group centralizes.
    pub fn moved_by(self, group: &Layers, cx: &mut Context) -> Result<Self> {
        let mut is_moved = vec![false; self.0.len()];
        // The labels below a layer are trivial on it.
        let mut open: Vec<usize> = (0..self.0.len()).collect();
        for (section, layer) in group.sections.iter().zip(&group.frame.layers) {
            for label in section.generators() {
                cx.poll()?;
                let mut reader = Reader::new(Look::Element(label));
                for &index in &open {
                    let Part { layer, class_of, firsts } = &*self.0[index];
                    let action = layer.action(&mut reader)?;
                    is_moved[index] = firsts
                        .iter()
                        .any(|&first| class_of[action[first as usize] as usize] != class_of[first as usize]);
                }
                open.retain(|&index| !is_moved[index]);
            }
            open.retain(|&index| !Arc::ptr_eq(&self.0[index].layer, layer));
        }
        Ok(Self(self.0.into_iter().zip(is_moved).filter(|pair| pair.1).map(|pair| pair.0).collect()))
    }

    /// Those of the sections that are not of this prime.
    pub fn without(&self, prime: u64) -> Self {
        Self(self.0.iter().filter(|part| part.layer.prime() != Some(prime)).cloned().collect())
    }

    pub fn degree(&self) -> usize {
        self.0.iter().map(|part| part.firsts.len()).sum()
    }

    /// The images under an element that normalizes the sections.
    pub fn image(&self, element: &Element) -> Result<Vec<u32>> {
        let mut images = Vec::with_capacity(self.degree());
        let table = element.table(self.0.iter().map(|part| part.layer.degree).max().unwrap_or(0));
        let mut reader = Reader::new(Look::Table(&table));
        for Part { layer, class_of, firsts } in self.0.iter().map(Arc::as_ref) {
            let (action, offset) = (layer.action(&mut reader)?, images.len() as u32);
            images.extend(firsts.iter().map(|&first| offset + class_of[action[first as usize] as usize]));
        }
        Ok(images)
    }

    /// The elements of a normalizing group that centralize the sections.
    pub fn kernel_in(&self, group: &Layers, cx: &mut Context) -> Result<Layers> {
        if self.0.is_empty() || group.is_trivial() {
            return Ok(group.clone());
        }
        Ok(group.along(self.degree(), &|element, _| self.image(element), cx)?.kernel())
    }
}
