//! The layers of a group of bare generators, before and through their test.

use std::sync::Arc;

use super::{Builder, MOST_IDLE};
use crate::chain::{broken, trials};
use crate::context::{Budget, Context};
use crate::layers::Layers;
use crate::layers::frame::Frame;
use crate::perm::{Element, Shaker};
use crate::{Factored, Result};

/// Layers that hold the generators and some random elements. They are likely to be complete.
pub(crate) struct Sketch<'a> {
    builder: Builder,
    generators: &'a [Element],
}

impl<'a> Sketch<'a> {
    pub fn new(degree: usize, generators: &'a [Element], cx: &mut Context) -> Result<Self> {
        Self::unless_longer(degree, generators, usize::MAX, cx)?.ok_or_else(broken)
    }

    /// `None` where the frame's group has more composition factors than `most`.
    pub fn unless_longer(
        degree: usize,
        generators: &'a [Element],
        most: usize,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        cx.phase("building the layers");
        let frame = Arc::new(Frame::new(0..degree, generators, cx)?);
        if frame.lengths().iter().sum::<usize>() > most {
            return Ok(None);
        }
        let mut builder = Builder::in_frame(&frame, Shaker::new(generators, cx)?, cx)?;
        builder.start(generators, cx)?;
        Ok(Some(Self { builder, generators }))
    }

    pub fn log2_size(&self) -> f64 {
        self.builder.layers.order().log2()
    }

    /// The look-ups of the proof, roughly.
    pub fn proof_lookups(&self) -> f64 {
        self.builder.costs().0
    }

    /// Those of the random test, with its share of the budget. `None` where the proof runs in its place.
    pub fn random_test(&self, budget: &Budget) -> Option<(f64, f64)> {
        let (proof, test) = self.builder.costs();
        budget.next_share().filter(|_| proof > test.max(budget.for_proof(test))).map(|share| (test, share))
    }

    /// The group, wrong with a chance of at most what it draws from the budget. Layers that meet an `order` that was
    /// found on that budget need no test.
    pub fn complete(mut self, order: Option<&Factored>, budget: &mut Budget, cx: &mut Context) -> Result<Layers> {
        cx.phase("testing the layers");
        let mut stalls = 0;
        while !self.builder.is_full() && order != Some(&self.builder.layers.order()) {
            let Some((_, share)) = self.random_test(budget) else {
                budget.spend(self.proof_lookups());
                self.builder.verify(self.generators, None, cx)?;
                break;
            };
            let (before, builder) = (self.builder.length(), &mut self.builder);
            budget.draw();
            let (products, with_generators) = trials(share);
            let mut passed = true;
            for trial in 0..products + with_generators {
                cx.step(trial, products + with_generators)?;
                passed = builder.add(&builder.trial(trial < with_generators, cx)?, cx)?;
                if !passed {
                    break;
                }
            }
            if passed {
                break;
            }
            builder.settle(cx, |builder, cx| Ok(builder.trial(false, cx)?.then(&builder.shaker.next(cx)?)))?;
            stalls += usize::from(builder.length() == before);
            if stalls > MOST_IDLE {
                return Err(broken());
            }
        }
        self.builder.thinned(cx)
    }
}
