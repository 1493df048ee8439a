//! Quotients by cores as permutation groups of the same degree (Luks–Seress, Theorem 4.1).

use crate::Result;
use crate::context::Context;
use crate::layers::Layers;
use crate::perm::{Element, kernel};

/// The action by conjugation on the constituents of an abelian normal subgroup. A point stands for the member of its
/// constituent that takes the root of its orbit to it. The kernel is abelian, holds the subgroup, and has its primes.
pub(crate) struct Straightening {
    generators: Vec<Element>,
    roots: Vec<u32>,
    /// Each point that is no root, after the point from which a generator leads to it.
    edges: Vec<(u32, u32, usize)>,
}

impl Straightening {
    pub fn new(degree: usize, generators: Vec<Element>, cx: &mut Context) -> Result<Self> {
        let (mut roots, mut edges) = (vec![u32::MAX; degree], Vec::new());
        for root in 0..degree as u32 {
            let (mut next, mut done) = ((roots[root as usize] == u32::MAX).then_some(root), edges.len());
            while let Some(point) = next {
                cx.poll()?;
                roots[point as usize] = root;
                for (index, generator) in generators.iter().enumerate() {
                    let image = generator.image(point);
                    if std::mem::replace(&mut roots[image as usize], root) == u32::MAX {
                        edges.push((image, point, index));
                    }
                }
                next = edges.get(done).map(|edge| edge.0);
                done += 1;
            }
        }
        Ok(Self { generators, roots, edges })
    }

    pub fn image(&self, element: &Element) -> Vec<u32> {
        let table = element.table(self.roots.len());
        let (inverse, mut images) = (kernel::invert(&table), kernel::mapped(&table, &self.roots));
        for &(point, parent, index) in &self.edges {
            let before = inverse[images[parent as usize] as usize];
            images[point as usize] = table[self.generators[index].image(before) as usize];
        }
        images
    }
}

/// The quotient by a core: such actions, each of the image of the one before.
///
/// Each kills the lowest section of the core that is left. Its kernel is normal and in the core's class, so the kernel
/// of them all is the core itself.
pub(crate) struct Quotient {
    /// `None` where the core is the whole group.
    steps: Option<Vec<Straightening>>,
    degree: usize,
}

impl Quotient {
    /// `core` is the radical or a p-core of the group.
    pub fn new(group: &Layers, core: &Layers, cx: &mut Context) -> Result<Self> {
        let degree = group.degree();
        if core.lengths() == group.lengths() {
            return Ok(Self { steps: None, degree });
        }
        let mut steps = Vec::new();
        for section in core.sections.iter().rev() {
            let mut images = cx.each(section.generators(), |label| Ok(through(&steps, label)))?;
            images.retain(|image| !image.is_identity());
            if !images.is_empty() {
                steps.push(Straightening::new(degree, images, cx)?);
            }
        }
        Ok(Self { steps: Some(steps), degree })
    }

    pub(super) fn apply(&self, element: &Element) -> Element {
        self.steps.as_ref().map_or_else(Element::identity, |steps| through(steps, element))
    }

    pub fn image(&self, element: &Element) -> Vec<u32> {
        self.apply(element).table(self.degree)
    }
}

fn through(steps: &[Straightening], element: &Element) -> Element {
    let next = |element: Element, step: &Straightening| match element.is_identity() {
        true => element,
        false => Element::from_table(step.image(&element)),
    };
    steps.iter().fold(element.clone(), next)
}
