//! Growing layers until they hold a group, and the ways to know that they do: a bound or the order of a chain is met,
//! the relators hold (`verify`), or the random test passes (`sketch`).

mod builder;
mod isolate;
mod sketch;
mod thin;
mod verify;

use std::sync::Arc;

pub(super) use builder::Builder;
pub(crate) use sketch::Sketch;

use super::Layers;
use super::frame::Frame;
use crate::chain::broken;
use crate::context::Context;
use crate::perm::{Element, Shaker, Steps, Trace, subproduct};
use crate::{Factored, Result};

/// Random elements in a row that must sift before the layers count as settled.
const PATIENCE: usize = 4;

/// Incomplete layers lack a fair share of the elements that are tried, so this many in vain mean a false order.
const MOST_IDLE: usize = 400;

/// The most random elements in a short generating set. A group that needs more gets labels.
const RANDOM_GENERATORS: usize = 12;

impl Builder {
    /// Adds random elements, which are dense and reach every strip at once, and then the generators.
    fn start(&mut self, generators: &[Element], cx: &mut Context) -> Result<()> {
        self.settle(cx, |builder, cx| builder.shaker.next(cx))?;
        generators.iter().try_for_each(|generator| self.add(generator, cx).map(drop))
    }

    /// Adds elements until some in a row bring nothing.
    fn settle(
        &mut self,
        cx: &mut Context,
        mut next: impl FnMut(&mut Self, &mut Context) -> Result<Element>,
    ) -> Result<()> {
        let mut idle = 0;
        while idle < PATIENCE && !self.is_full() {
            let (before, element) = (self.length(), next(self, cx)?);
            self.add(&element, cx)?;
            idle = if self.length() > before { 0 } else { idle + 1 };
        }
        Ok(())
    }

    /// Adds elements with some of their conjugates, and gives those that were not in X.
    fn add_seeds(&mut self, seeds: impl IntoIterator<Item = Element>, cx: &mut Context) -> Result<Vec<Element>> {
        let mut needed = Vec::new();
        for seed in seeds {
            cx.poll()?;
            if self.is_full() {
                break;
            }
            if !self.add(&seed, cx)? {
                let mut walk = isolate::Walk::new(&seed);
                self.settle(cx, |builder, cx| Ok(walk.step(&builder.shaker.next(cx)?, &builder.shaker.next(cx)?)))?;
                needed.push(seed);
            }
        }
        Ok(needed)
    }

    /// A product `x·u` or `x·y` of the random test, modulo the layers that are full.
    fn trial(&self, with_generators: bool, cx: &mut Context) -> Result<Element> {
        let random = |cx: &mut Context| self.layers.random_above(self.floor(), cx);
        let factor = if with_generators { subproduct(self.shaker.generators(), cx) } else { random(cx)? };
        Ok(random(cx)?.then(&factor))
    }

    /// Complete layers in a frame for generators whose order is known.
    pub fn of_order(frame: &Arc<Frame>, generators: &[Element], order: &Factored, cx: &mut Context) -> Result<Self> {
        let mut builder = Self::in_frame(frame, Shaker::new(generators, cx)?, cx)?;
        let mut unused = generators.iter();
        builder.reach(order, cx, |builder, idle, cx| match idle {
            ..PATIENCE => builder.shaker.next(cx).map(Some),
            _ => {
                // Many generators may each be needed, and none is tried twice.
                for generator in unused.by_ref() {
                    builder.add(generator, cx)?;
                }
                builder.trial(idle % 2 == 0, cx).map(Some)
            }
        })?;
        Ok(builder)
    }

    /// Adds elements until the order is met, or `next` gives up.
    fn reach(
        &mut self,
        order: &Factored,
        cx: &mut Context,
        mut next: impl FnMut(&mut Self, usize, &mut Context) -> Result<Option<Element>>,
    ) -> Result<bool> {
        let mut idle = 0;
        while idle > 0 || self.layers.order() != *order {
            let before = self.length();
            let Some(element) = next(self, idle, cx)? else { return Ok(false) };
            self.add(&element, cx)?;
            idle = if self.length() > before { 0 } else { idle + 1 };
            // A source may offer each of its labels before it draws.
            if idle > MOST_IDLE + order.log2() as usize {
                return Err(broken());
            }
        }
        Ok(true)
    }
}

impl Layers {
    /// The group of generators whose order is known.
    pub fn of_order(degree: usize, generators: &[Element], order: &Factored, cx: &mut Context) -> Result<Self> {
        Builder::of_order(&Arc::new(Frame::new(0..degree, generators, cx)?), generators, order, cx)?.thinned(cx)
    }

    /// A subnormal subgroup whose order is known, in the frame of this group.
    pub fn subnormal(&self, generators: &[Element], order: &Factored, cx: &mut Context) -> Result<Self> {
        if *order == self.order() {
            Ok(self.clone())
        } else {
            Builder::of_order(&self.frame, generators, order, cx)?.thinned(cx)
        }
    }

    /// A group of known order from its uniform elements; `None` where `draw` gives up.
    ///
    /// `start` gives a frame for some of them, with sections that are known and the greatest length of each. If that
    /// frame is put over another, the other must admit every element.
    pub(super) fn from_source(
        order: &Factored,
        start: impl Fn(&[Element], &mut Context) -> Result<(Self, Vec<usize>)>,
        mut draw: impl FnMut(&mut Context) -> Result<Option<Element>>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        // Each small orbit is missed by a sample with chance at most 1/2.
        let (mut samples, mut wanted) = (Vec::new(), 6 + (order.log2() + 1.0).log2() as usize);
        loop {
            while samples.len() < wanted {
                let Some(sample) = draw(cx)? else { return Ok(None) };
                samples.push(sample);
            }
            let (known, limits) = start(&samples, cx)?;
            let mut builder = Builder::new(known, limits, Shaker::of_random(&samples, cx), cx)?;
            let (mut unused, mut foreign) = (samples.iter().cloned(), None);
            let next = |builder: &mut Builder, _, cx: &mut Context| {
                if let Some(sample) = unused.next() {
                    return Ok(Some(sample));
                }
                let Some(element) = draw(cx)? else { return Ok(None) };
                if !builder.layers.frame.admits_on_top(&element)? {
                    foreign = Some(element);
                    return Ok(None);
                }
                builder.shaker.stir(&element);
                Ok(Some(element))
            };
            if builder.reach(order, cx, next)? {
                return Ok(Some(builder.layers));
            }
            let Some(element) = foreign else { return Ok(None) };
            samples.push(element);
            wanted += PATIENCE;
        }
    }

    /// Like `from_source`, in a frame of its own on `degree` points.
    pub(super) fn drawn(
        degree: usize,
        order: &Factored,
        draw: impl FnMut(&mut Context) -> Result<Option<Element>>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let start = |samples: &[Element], cx: &mut Context| {
            let frame = Arc::new(Frame::new(0..degree, samples, cx)?);
            Ok((Self::trivial_in(&frame), frame.lengths()))
        };
        Self::from_source(order, start, draw, cx)
    }

    /// The least subgroup that holds the seeds and that the conjugators normalize, proved, and those of the seeds that
    /// it needs. The seeds lie in this group, which the conjugators normalize; they generate a group that holds it.
    pub fn closure(
        &self,
        conjugators: &[Element],
        seeds: impl IntoIterator<Item = Element>,
        cx: &mut Context,
    ) -> Result<(Self, Vec<Element>)> {
        self.closure_in_two_steps(conjugators, seeds, |_, _| Ok([]), cx)
    }

    /// Like `closure`. The second seeds may depend on the labels that the first have given.
    pub(super) fn closure_in_two_steps<I: IntoIterator<Item = Element>>(
        &self,
        conjugators: &[Element],
        first: impl IntoIterator<Item = Element>,
        second: impl FnOnce(&Self, &mut Context) -> Result<I>,
        cx: &mut Context,
    ) -> Result<(Self, Vec<Element>)> {
        let mut builder = Builder::new(self.trivial(), self.lengths(), Shaker::new(conjugators, cx)?, cx)?;
        let mut needed = builder.add_seeds(first, cx)?;
        let second = second(&builder.layers, cx)?;
        needed.extend(builder.add_seeds(second, cx)?);
        builder.verify(&needed, Some(self), cx)?;
        Ok((builder.layers, needed))
    }

    /// At most log₂|G| generators: random elements while few suffice, and then labels.
    pub fn few_generators(&self, cx: &mut Context) -> Result<Vec<Element>> {
        let labels: Vec<Element> = self.labels().cloned().collect();
        if labels.len() <= 2 {
            return Ok(labels);
        }
        let mut generators = vec![self.random(cx)?, self.random(cx)?];
        let mut builder = Builder::new(self.trivial(), self.lengths(), Shaker::of_random(&generators, cx), cx)?;
        builder.start(&generators, cx)?;
        let mut unused = labels.iter();
        while !builder.is_full() && generators.len() < labels.len() {
            let random = generators.len() < RANDOM_GENERATORS;
            let Some(next) = (if random { Some(self.random(cx)?) } else { unused.next().cloned() }) else { break };
            if !builder.add(&next, cx)? {
                builder.shaker.add(next.clone());
                generators.push(next);
                if random || generators.len().is_power_of_two() {
                    builder.settle(cx, |builder, cx| builder.shaker.next(cx))?;
                }
            }
        }
        generators.retain(|generator| !generator.is_identity());
        Ok(if builder.is_full() && generators.len() < labels.len() { generators } else { labels })
    }

    /// The same group with labels that remember how they come from these generators of it.
    pub fn recording(&self, generators: &[Element], cx: &mut Context) -> Result<Self> {
        let traces = Trace::generators(generators.len());
        let traced: Vec<_> =
            generators.iter().zip(traces).map(|(element, trace)| element.clone().traced(trace)).collect();
        Ok(Builder::of_order(&self.frame, &traced, &self.order(), cx)?.layers)
    }

    /// A member of recording layers as a program.
    pub fn program(&self, element: &Element, cx: &mut Context) -> Result<Steps> {
        Ok(self.residue(element, cx)?.ok_or_else(broken)?.into_element().inverse().trace().program())
    }
}
