//! Stabilizers and chains of a group with layers. Its uniform elements give the levels that they need.

use super::Layers;
use crate::chain::{Chain, Descent, broken};
use crate::context::Context;
use crate::perm::Element;
use crate::{Error, Result};

impl Layers {
    /// A chain whose base starts with the given distinct points.
    pub fn chain(&self, prefix: &[u32], cx: &mut Context) -> Result<Chain> {
        Descent::new(self.degree(), prefix).finish(&self.order(), |cx| Ok(self.random(cx)?.table(self.degree())), cx)
    }

    /// The stabilizer of distinct points, and complete levels for them.
    ///
    /// The product of the orbit lengths is at most the index, so a stabilizer of the order that it leaves proves both.
    pub fn stabilizer(&self, points: &[u32], cx: &mut Context) -> Result<(Self, Descent)> {
        /// Levels that are incomplete grow at each element with chance at least 1/2.
        const MOST_IDLE_POOLS: usize = 30;
        let (mut descent, order, mut idle) = (Descent::new(self.degree(), points), self.order(), 0);
        let pool = |descent: &mut Descent, size: usize, cx: &mut Context| {
            let draw = |_| Ok(self.random(cx)?.table(self.degree()));
            let (before, mut pool) = (descent.tower().log2_size(), (0..size).map(draw).collect::<Result<Vec<_>>>()?);
            descent.sift(&mut pool, cx)?;
            Ok::<_, Error>((descent.tower().log2_size() == before).then_some(pool))
        };
        while idle < MOST_IDLE_POOLS {
            let Some(mut ready) = pool(&mut descent, Descent::POOL, cx)? else { continue };
            let Some(rest) = order.checked_div(&descent.tower().size()) else {
                idle += 1;
                continue;
            };
            let draw = |cx: &mut Context| {
                if ready.is_empty() {
                    ready = pool(&mut descent, 1, cx)?.unwrap_or_default();
                }
                Ok(ready.pop().map(Element::from_table))
            };
            if let Some(stabilizer) = Self::drawn(self.degree(), &rest, draw, cx)? {
                return Ok((stabilizer, descent));
            }
        }
        Err(broken())
    }
}
