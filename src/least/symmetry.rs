//! Symmetries of a search, under which one choice stands for its whole orbit.
//!
//! Any subgroup of the symmetries may serve, so a stabilizer is just some random elements of it, and needs no proof.

use std::collections::HashMap;
use std::rc::Rc;

use crate::Result;
use crate::context::{Context, Lease};
use crate::perm::{Element, Shaker, subproduct};

/// The random elements that are kept beyond the most generators that the group can need.
const SPARE: usize = 5;

/// Permutations of the labels of choices. Cloning is O(1), and the default is the trivial group.
#[derive(Clone, Default)]
pub(super) struct Symmetry(Option<Rc<Pool>>);

struct Pool {
    elements: Vec<Element>,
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
        let _lease = cx.reserve(elements.iter().map(|element| 4 * element.size() + 64).sum())?;
        Ok(Self((!elements.is_empty()).then(|| Rc::new(Pool { elements, bits, _lease }))))
    }

    /// Keeps one of some choices for each orbit that their labels meet.
    pub fn thin<T>(&self, choices: &mut Vec<T>, label: impl Fn(&T) -> u32, cx: &Context) -> Result<()> {
        let Some(pool) = self.0.as_ref().filter(|_| choices.len() > 1) else { return Ok(()) };
        let mut seen = HashMap::new();
        *choices = cx.filter(choices.drain(..), |choice| pool.explore(label(choice), &mut seen))?;
        Ok(())
    }

    pub fn stabilizer(&self, label: u32, cx: &mut Context) -> Result<Self> {
        let moves = |pool: &&Rc<Pool>| pool.elements.iter().any(|element| element.image(label) != label);
        let Some(pool) = self.0.as_ref().filter(moves) else { return Ok(self.clone()) };
        let (mut tree, mut inverses) = (HashMap::new(), vec![None; pool.elements.len()]);
        pool.explore(label, &mut tree);
        let bits = pool.bits - (tree.len() as f64).log2();
        let mut elements = Vec::new();
        for _ in 0..if bits < 0.5 { 0 } else { size(&pool.elements, bits) } {
            cx.poll()?;
            let mut element = subproduct(&pool.elements, cx);
            while let Some(&Some(edge)) = tree.get(&element.image(label)) {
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

impl Pool {
    /// Adds the orbit of a label, each point with the element that first reached it, and says whether it is new.
    fn explore(&self, label: u32, seen: &mut HashMap<u32, Option<usize>>) -> bool {
        if seen.contains_key(&label) {
            return false;
        }
        seen.insert(label, None);
        let (mut orbit, mut done) = (vec![label], 0);
        while let Some(&point) = orbit.get(done) {
            for (edge, element) in self.elements.iter().enumerate() {
                seen.entry(element.image(point)).or_insert_with_key(|&image| {
                    orbit.push(image);
                    Some(edge)
                });
            }
            done += 1;
        }
        true
    }
}
