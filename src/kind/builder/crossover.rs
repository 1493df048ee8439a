//! Near the length from which a base counts as long, a chain and layers each take the other's order where that is cheaper.

use super::{Builder, elements, has_one_orbit};
use crate::context::{Budget, Context, Threshold};
use crate::kind::Body;
use crate::layers::Sketch;
use crate::{Error, Factored, Perm, Result};

/// A chain of many levels takes about so many passes times the square of their number, with its random test.
const CHAIN_PASSES: f64 = 8.0;

/// With its proof, such a chain takes at least about so many.
const PROOF_PASSES: f64 = 30.0;

/// A required proof is sought in layers from so many levels on, and from this degree on.
const MANY_LEVELS: usize = 10;
const LEAST_DEGREE_FOR_LAYERS: Threshold = Threshold { usual: 2_000, in_tests: 30 };

/// The later levels are shorter, and so more, than the first ones suggest.
const MARGIN: f64 = 1.25;

impl Builder {
    /// The chain, with its order proved in layers, where it has many levels and few blocks. The layers of such a
    /// group often fill their frame, and then need few relators or none.
    pub fn proved_in_layers(&mut self, generators: &[Perm], cx: &mut Context) -> Result<Option<Body>> {
        let (degree, levels) = (self.draft.degree(), self.draft.base().len());
        let may_gain = !self.is_giant
            && degree >= LEAST_DEGREE_FOR_LAYERS.get(cx)
            && (MANY_LEVELS..=self.long_base).contains(&levels);
        if !may_gain || !has_one_orbit(&self.draft) {
            return Ok(None);
        }
        let blocks = self.witnesses.block_size(&self.draft, cx)?.map(|size| self.draft.tree(0).orbit().len() / size);
        if blocks.is_none_or(|blocks| blocks > 2 * levels) {
            return Ok(None);
        }
        let (generators, _lease) = elements(generators, cx)?;
        let sketch = Sketch::unless_longer(degree, &generators, self.draft.log2_size() as usize, cx)?;
        let most = PROOF_PASSES * (levels * levels * degree) as f64;
        let Some(sketch) = sketch.filter(|sketch| sketch.proof_lookups() < most) else { return Ok(None) };
        let order = sketch.complete(None, &mut Budget::new(0.0), cx)?.order();
        let chain = self.draft.clone().finish(&order, cx)?;
        Ok(Some(self.body(&chain)))
    }

    /// The order, from a chain that goes on past a long base. It is tried only where a group of so many bits is likely to
    /// take fewer than `lookups`, and is given up at the number of levels that would take so many, or where the memory ends.
    pub fn order_within(
        mut self,
        bits: f64,
        lookups: f64,
        budget: &mut Budget,
        cx: &mut Context,
    ) -> Result<Option<Factored>> {
        let (levels, deep) = (self.draft.base().len(), self.draft.tail(self.draft.base().len() / 2));
        let likely = levels as f64 + (bits - self.draft.log2_size()) * deep.base().len() as f64 / deep.log2_size();
        let most = (lookups / (CHAIN_PASSES * self.draft.degree() as f64)).sqrt();
        if MARGIN * likely >= most {
            return Ok(None);
        }
        self.long_base = most as usize;
        cx.phase("building the chain");
        match self.complete(budget, cx) {
            Err(Error::MemoryLimit { .. }) => Ok(None),
            body => Ok(body?.map(|body| body.order().clone())),
        }
    }
}
