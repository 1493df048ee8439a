//! Symmetries of a search, under which one choice stands for its whole orbit.
//!
//! Any subgroup of the symmetries may serve, so a stabilizer is just some random elements of it, and needs no proof.

use std::rc::Rc;

use crate::Result;
use crate::context::{Context, Lease};
use crate::forest::UnionFind;
use crate::perm::{Element, Shaker, subproduct};

/// The random elements that are kept beyond the most generators that the group can need.
const SPARE: usize = 5;

/// Permutations of the labels of choices. Cloning is O(1), and the default is the trivial group.
#[derive(Clone, Default)]
pub(super) struct Symmetry(Option<Rc<Pool>>);

struct Pool {
    elements: Vec<Element>,
    /// The least label in the orbit of each, as far as any is moved.
    least: Vec<u32>,
    /// An upper bound for log₂ of the order.
    bits: f64,
    _lease: Lease,
}

impl Symmetry {
    /// The group of some generators, whose order is at most 2^bits.
    pub fn new(generators: &[Element], bits: f64, cx: &mut Context) -> Result<Self> {
        if generators.iter().all(Element::is_identity) {
            return Ok(Self::default());
        }
        let mut elements = Shaker::new(generators, cx)?.take(size(generators, bits), cx)?;
        elements.extend_from_slice(generators);
        Self::of(elements, bits, cx)
    }

    fn of(mut elements: Vec<Element>, bits: f64, cx: &Context) -> Result<Self> {
        elements.retain(|element| !element.is_identity());
        let Some(end) = elements.iter().map(Element::end).max() else { return Ok(Self::default()) };
        let _lease = cx.reserve(4 * end + elements.iter().map(|element| 4 * element.size() + 64).sum::<usize>())?;
        let mut orbits = UnionFind::new(end);
        for element in &elements {
            cx.poll()?;
            element.moves().for_each(|(label, image)| _ = orbits.unite(label, image));
        }
        let least = (0..end as u32).map(|label| orbits.find(label)).collect();
        Ok(Self(Some(Rc::new(Pool { elements, least, bits, _lease }))))
    }

    pub fn is_trivial(&self) -> bool {
        self.0.is_none()
    }

    /// Whether the label is the one that stands for its orbit.
    pub fn leads(&self, label: u32) -> bool {
        self.0.as_ref().and_then(|pool| pool.least.get(label as usize)).is_none_or(|&least| least == label)
    }

    pub fn stabilizer(&self, label: u32, cx: &mut Context) -> Result<Self> {
        let moves = |pool: &&Rc<Pool>| pool.elements.iter().any(|element| element.image(label) != label);
        let Some(pool) = self.0.as_ref().filter(moves) else { return Ok(self.clone()) };
        // For each further point of the orbit, the element that first reached it.
        let (mut edges, mut orbit, mut done) = (vec![None; pool.least.len()], vec![label], 0);
        while let Some(&point) = orbit.get(done) {
            for (edge, element) in (0u32..).zip(&pool.elements) {
                let image = element.image(point);
                if image != label && edges[image as usize].is_none() {
                    edges[image as usize] = Some(edge);
                    orbit.push(image);
                }
            }
            done += 1;
        }
        let bits = pool.bits - (orbit.len() as f64).log2();
        let (mut elements, mut inverses) = (Vec::new(), vec![None; pool.elements.len()]);
        for _ in 0..if bits < 0.5 { 0 } else { size(&pool.elements, bits) } {
            cx.poll()?;
            let mut element = subproduct(&pool.elements, cx);
            while let Some(edge) = edges[element.image(label) as usize].map(|edge| edge as usize) {
                element = element.then(inverses[edge].get_or_insert_with(|| pool.elements[edge].inverse()));
            }
            elements.push(element);
        }
        Self::of(elements, bits, cx)
    }
}

/// A group on n points needs no more than n/2 + 1 generators, nor more than log₂ of its order.
fn size(elements: &[Element], bits: f64) -> usize {
    (bits as usize).min(elements.iter().map(Element::end).max().unwrap_or(0) / 2) + SPARE
}
