//! One simple factor of a group's part of a simple layer. It acts on some cells at once, and is read on the first.

use std::sync::Arc;

use rand::seq::SliceRandom;

use super::frame::{Layer, Look, Simple};
use super::residue::Undoing;
use crate::chain::{Chain, Draft, Letter, broken};
use crate::context::{Context, Lease};
use crate::perm::{Element, is_odd};
use crate::{Perm, Result};

/// Elements that induce the socle of the lead cell, and the means to write each member of it in them.
pub(super) struct Strip {
    pub lead: usize,
    /// The cells on which the generators act, in ascending order.
    pub cells: Vec<usize>,
    pub simple: Arc<Simple>,
    /// Every label is a product of these.
    pub generators: Vec<Element>,
    labels: Vec<Element>,
    sifter: Sifter,
    _lease: Lease,
}

enum Sifter {
    /// An alternating group. On the lead, the label of a point x outside the hub `[a, b]` is the cycle (a b x). The
    /// first generator is one of those, and the others fix the hub and conjugate it to the rest.
    Star([u32; 2]),
    /// The labels are those of a chain on the lead.
    Chain(Chain),
}

/// The product of the letters, where `2i` is the i-th label and `2i + 1` its inverse.
fn product(word: &[Letter], labels: &[Element]) -> Element {
    let factor = |&letter: &Letter| match &labels[letter as usize / 2] {
        label if letter % 2 == 0 => label.clone(),
        label => label.inverse(),
    };
    word.iter().map(factor).reduce(|product, factor| product.then(&factor)).unwrap_or_else(Element::identity)
}

impl Strip {
    /// The strip of generators that induce the whole socle on the lead; `None` where that is not seen.
    ///
    /// An alternating group needs a hub, and generators as `Sifter::Star` describes them.
    pub fn new(
        layer: &Layer,
        lead: usize,
        generators: Vec<Element>,
        hub: Option<[u32; 2]>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let (simple, degree) = (Arc::clone(layer.simple(lead)?), layer.node_of(lead).leaf.degree);
        let locals = generators.iter().map(|g| layer.local(Look::Element(g), lead)).collect::<Result<Vec<_>>>()?;
        let mut labels = Vec::new();
        let sifter = if let Some(base) = &simple.base {
            let mut draft = Draft::within(degree, base);
            draft.add_generators(&locals.into_iter().map(Perm::new).collect::<Vec<_>>(), cx)?;
            if !draft.grow_toward(&simple.order, cx)? {
                return Ok(None);
            }
            let chain = draft.finish(&simple.order, cx)?;
            let generator = |index: usize| generators[index].clone();
            chain.replay(&mut labels, generator, |word, labels| cx.poll().map(|()| product(word, labels)))?;
            Sifter::Chain(chain)
        } else {
            let hub = hub.ok_or_else(broken)?;
            let _lease = cx.reserve(4 * degree * generators[0].size())?;
            labels.resize(degree, Element::identity());
            let mut reached = vec![locals[0][hub[1] as usize] as usize];
            labels[reached[0]] = generators[0].clone();
            let mut done = 0;
            while let Some(&point) = reached.get(done) {
                cx.poll()?;
                for (local, by) in locals.iter().zip(&generators).skip(1) {
                    let image = local[point] as usize;
                    if labels[image].is_identity() {
                        labels[image] = labels[point].conjugate(by);
                        reached.push(image);
                    }
                }
                done += 1;
            }
            if reached.len() + 2 < degree {
                return Ok(None);
            }
            Sifter::Star(hub)
        };
        let _lease = cx.reserve(labels.iter().chain(&generators).map(|label| 4 * label.size() + 128).sum())?;
        let mut cells = Vec::new();
        for generator in &generators {
            cells.extend(layer.support(Look::Element(generator), 0..layer.cells())?);
        }
        cells.sort_unstable();
        cells.dedup();
        Ok(Some(Self { lead, cells, simple, generators, labels, sifter, _lease }))
    }

    /// The strip of other generators, which act on the lead as the present ones do.
    pub fn with_generators(
        self: &Arc<Self>,
        layer: &Layer,
        generators: Vec<Element>,
        cx: &mut Context,
    ) -> Result<Arc<Self>> {
        /// A draft that has settled is complete with chance at least 1/2.
        const MOST_TRIES: usize = 200;
        if generators == self.generators {
            return Ok(Arc::clone(self));
        }
        let hub = if let Sifter::Star(hub) = self.sifter { Some(hub) } else { None };
        let attempt = |_| Self::new(layer, self.lead, generators.clone(), hub, cx).transpose();
        (0..MOST_TRIES).find_map(attempt).ok_or_else(broken)?.map(Arc::new)
    }

    /// The children of the lead whose images tell a member of the socle; `None` for all.
    pub fn base(&self) -> Option<&[u32]> {
        if let Sifter::Chain(chain) = &self.sifter { Some(chain.base()) } else { None }
    }

    /// Factors that make an element trivial on the lead, where it induces the member with these images of `base`.
    pub fn undoing(&self, mut local: Vec<u32>) -> Result<Undoing> {
        let [a, b] = match &self.sifter {
            Sifter::Star(hub) => hub.map(|point| point as usize),
            Sifter::Chain(chain) => {
                let word = chain.word_with_images(&mut local).ok_or_else(broken)?;
                let factor = |&letter: &Letter| (self.labels[letter as usize / 2].clone(), letter % 2 == 0);
                return Ok(word.iter().map(factor).collect());
            }
        };
        let (mut undoing, mut settled) = (Undoing::new(), 0);
        let is_spoke = |point: usize| point != a && point != b;
        loop {
            // The cycle (a b x) in front hands the image of a to x, and its inverse that of b.
            let (spoke, inverted) = if is_spoke(local[a] as usize) {
                (local[a] as usize, false)
            } else if is_spoke(local[b] as usize) {
                (local[b] as usize, true)
            } else if let Some(open) = (settled..local.len()).find(|&x| is_spoke(x) && local[x] as usize != x) {
                settled = open;
                (open, false)
            } else {
                return if local[a] as usize == a { Ok(undoing) } else { Err(broken()) };
            };
            let [first, second] = if inverted { [b, a] } else { [a, b] };
            (local[first], local[second], local[spoke]) = (local[second], local[spoke], local[first]);
            undoing.push((self.labels[spoke].clone(), inverted));
        }
    }

    /// The images of `base` under a uniform member of the socle.
    pub fn random_local(&self, cx: &mut Context) -> Vec<u32> {
        if let Sifter::Chain(chain) = &self.sifter {
            return chain.base_images(&chain.random(cx)).to_vec();
        }
        let mut local: Vec<u32> = (0..self.labels.len() as u32).collect();
        local.shuffle(cx);
        if is_odd(&local) {
            local.swap(0, 1);
        }
        local
    }

    /// About the look-ups of the factors that `undoing` gives.
    pub fn sift_lookups(&self) -> usize {
        let all: usize = self.labels.iter().map(Element::size).sum();
        match &self.sifter {
            Sifter::Star(_) => all,
            Sifter::Chain(chain) => all / self.labels.len() * chain.trees().map(|tree| tree.depth()).sum::<usize>(),
        }
    }

    /// About as many as `each_relator` gives at the most.
    pub fn relator_count(&self) -> usize {
        match &self.sifter {
            Sifter::Star(_) => self.labels.len() * self.generators.len(),
            Sifter::Chain(chain) => chain.trees().map(|tree| tree.orbit().len() * self.labels.len()).sum(),
        }
    }

    /// Calls `visit` with words in the labels and generators that are trivial on the lead. Where these all lie in a
    /// normal subgroup, the labels of the normal forms generate the simple group modulo it, and nothing larger. The
    /// generators must be sifted as well.
    pub fn each_relator(
        &self,
        layer: &Layer,
        mut visit: impl FnMut(Element, &mut Context) -> Result<()>,
        cx: &mut Context,
    ) -> Result<()> {
        let labels = &self.labels;
        let Sifter::Chain(chain) = &self.sifter else {
            // Carmichael's presentation: each label has order 3, and each product of two has order 2. The other
            // generators permute the labels transitively, so the products with the first are enough.
            let first = &self.generators[0];
            visit(first.then(first).then(first), cx)?;
            let spokes = || labels.iter().enumerate().filter(|spoke| !spoke.1.is_identity());
            for product in spokes().filter(|spoke| spoke.1 != first).map(|spoke| first.then(spoke.1)) {
                visit(product.then(&product), cx)?;
            }
            for by in &self.generators[1..] {
                let local = layer.local(Look::Element(by), self.lead)?;
                spokes().try_for_each(|(x, label)| {
                    visit(label.conjugate(by).then(&labels[local[x] as usize].inverse()), cx)
                })?;
            }
            return Ok(());
        };
        for level in 0..chain.base().len() {
            for word in chain.relators(level, cx)?.iter().filter(|word| !word.is_empty()) {
                visit(product(word, labels), cx)?;
            }
        }
        Ok(())
    }
}
