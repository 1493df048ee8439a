//! Stabilizers, chains and cosets of a group with layers. Its uniform elements give the levels that they need.

use std::collections::HashMap;

use super::Layers;
use crate::chain::{Chain, Descent, broken};
use crate::context::Context;
use crate::perm::{Element, check_degree, kernel};
use crate::{Error, Factored, Result};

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

/// The action of some generators on the right cosets of a subgroup of the given index, numbered from the subgroup.
///
/// A coset is named by its element under which the subgroup's base has the least images, level by level.
pub(crate) fn on_cosets(
    generators: &[Element],
    subgroup: impl FnOnce(&mut Context) -> Result<Chain>,
    index: &Factored,
    cx: &mut Context,
) -> Result<Vec<Vec<u32>>> {
    let count = usize::try_from(index.value()).map_err(|_| Error::TooLarge(format!("there are {index} cosets")))?;
    check_degree(count)?;
    let subgroup = &subgroup(cx)?;
    let degree = subgroup.degree();
    let _lease = cx.reserve(count * (4 * (degree + generators.len()) + 128))?;
    let least = |element: Element, cx: &mut Context| {
        let mut table = element.table(degree);
        for tree in subgroup.trees() {
            cx.poll()?;
            let best = tree.orbit().iter().copied().min_by_key(|&point| table[point as usize]).unwrap_or(tree.root());
            for &letter in tree.path_to(best, subgroup).iter().rev() {
                table = kernel::mapped(subgroup.table(letter), &table);
            }
        }
        Ok::<_, Error>(Element::from_table(table))
    };
    let mut names = vec![least(Element::identity(), cx)?];
    let mut numbers = HashMap::from([(names[0].clone(), 0)]);
    let mut tables = vec![Vec::with_capacity(count); generators.len()];
    for done in 0..count {
        cx.step(done, count)?;
        for (generator, table) in generators.iter().zip(&mut tables) {
            let name = least(names.get(done).ok_or_else(broken)?.then(generator), cx)?;
            table.push(*numbers.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() as u32 - 1
            }));
        }
    }
    if names.len() == count { Ok(tables) } else { Err(broken()) }
}
