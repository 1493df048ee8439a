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
        cx.phase("building the layers");
        let frame = Arc::new(Frame::new(0..degree, generators, cx)?);
        let mut builder = Builder::in_frame(&frame, Shaker::new(generators, cx)?, cx)?;
        builder.start(generators, cx)?;
        Ok(Self { builder, generators })
    }

    pub fn log2_size(&self) -> f64 {
        self.builder.layers.order().log2()
    }

    /// The look-ups of the cheaper test, roughly.
    pub fn test_lookups(&self) -> f64 {
        let (proof, test) = self.builder.costs();
        proof.min(test)
    }

    /// The group, wrong with a chance of at most what it draws from the budget. Layers that meet an `order` that was
    /// found on that budget need no test.
    pub fn complete(self, order: Option<&Factored>, budget: &mut Budget, cx: &mut Context) -> Result<Layers> {
        let Self { mut builder, generators } = self;
        cx.phase("testing the layers");
        let mut stalls = 0;
        while !builder.is_full() && order != Some(&builder.layers.order()) {
            let (before, (proof, test)) = (builder.length(), builder.costs());
            let Some(share) = budget.next_share().filter(|_| proof > test.max(budget.for_proof(test))) else {
                budget.spend(proof);
                builder.verify(generators, None, cx)?;
                break;
            };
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
        builder.thinned(cx)
    }
}
