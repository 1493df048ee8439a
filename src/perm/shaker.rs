//! Random elements of a group that is given by generators, by product replacement.
//!
//! Their distribution is not known, so they serve only to find things. No bound on the error rests on them.

use rand::Rng;

use super::Element;
use crate::Result;
use crate::context::Context;

/// The elements that are kept. With few, the lengths of their words grow fast.
const SLOTS: usize = 5;

/// Steps before the first element, for each bit of the degree: a transposition and a cycle need words of n² letters.
const STEPS_PER_BIT: u32 = 10;

/// The product, in order, of a uniform subset. It lies outside any given proper subgroup with chance at least 1/2.
pub(crate) fn subproduct(elements: &[Element], cx: &mut Context) -> Element {
    let chosen: Vec<&Element> = elements.iter().filter(|_| cx.random()).collect();
    let mut table: Vec<u32> = (0..chosen.iter().map(|element| element.end()).max().unwrap_or(0) as u32).collect();
    let mut spare = Vec::new();
    chosen.iter().rev().for_each(|element| element.prepend_to(&mut table, &mut spare));
    cx.count_lookups(chosen.iter().map(|element| element.size()).sum());
    Element::from_table(table).traced(super::Trace::product(chosen.iter().map(|element| (element.trace(), false))))
}

pub(crate) struct Shaker {
    generators: Vec<Element>,
    slots: Vec<Element>,
    steps: usize,
}

impl Shaker {
    pub fn new(generators: &[Element], cx: &mut Context) -> Result<Self> {
        let mut shaker = Self::of_random(generators, cx);
        let degree = generators.iter().map(Element::end).max().unwrap_or(0);
        for _ in 0..STEPS_PER_BIT * degree.max(2).ilog2() {
            shaker.next(cx)?;
        }
        Ok(shaker)
    }

    /// For generators that are random elements already.
    pub fn of_random(generators: &[Element], cx: &mut Context) -> Self {
        let slot = |i: usize| match generators.len() {
            1..=SLOTS => generators[i % generators.len()].clone(),
            _ => subproduct(generators, cx),
        };
        Self { slots: (0..SLOTS).map(slot).collect(), generators: generators.to_vec(), steps: 0 }
    }

    pub fn generators(&self) -> &[Element] {
        &self.generators
    }

    /// Multiplies a further element in.
    pub fn stir(&mut self, element: &Element) {
        self.steps += 1;
        self.slots[self.steps % SLOTS] = self.slots[self.steps % SLOTS].then(element);
    }

    /// Enlarges the group.
    pub fn add(&mut self, generator: Element) {
        self.stir(&generator);
        self.generators.push(generator);
    }

    pub fn next(&mut self, cx: &mut Context) -> Result<Element> {
        cx.poll()?;
        self.steps += 1;
        let (own, other) = (self.steps % SLOTS, (self.steps + 1 + cx.below(SLOTS - 1)) % SLOTS);
        let mut product = self.slots[own].then(&self.slots[other]);
        cx.count_lookups(product.size());
        // The slots may generate less than many generators do. A subproduct costs as much as the steps between two.
        if self.generators.len() > SLOTS && self.steps.is_multiple_of((self.generators.len() / 2).min(4 * SLOTS + 1)) {
            product = product.then(&subproduct(&self.generators, cx));
        }
        self.slots[own] = product.clone();
        Ok(product)
    }

    pub fn take(&mut self, count: usize, cx: &mut Context) -> Result<Vec<Element>> {
        (0..count).map(|_| self.next(cx).and_then(|_| self.next(cx))).collect()
    }
}
