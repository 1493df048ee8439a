//! What the generators alone tell: orbits, blocks, and which orbits are equivalent.
//!
//! Random elements only speed the searches up. Every result is checked against all generators, and is certain.

mod blocks;
mod equivalence;
mod orbits;

use std::collections::HashSet;

pub(crate) use equivalence::{equivalent_points, symmetric_centralizer};
pub(crate) use orbits::{UnionFind, components, constituents};

use crate::Result;
use crate::context::Context;
use crate::perm::Element;

/// The bytes for each point of an orbit that its systems and the groups on them take, beyond the usual working copies.
const TREE_BYTES: usize = 48;

/// A group on the points `0..degree`.
pub(crate) struct Constituent {
    pub degree: usize,
    pub generators: Vec<Element>,
}

impl Constituent {
    /// Leaves out the identity and repeats.
    fn new(degree: usize, mut generators: Vec<Element>) -> Self {
        let mut seen = HashSet::new();
        generators.retain(|generator| !generator.is_identity() && seen.insert(generator.clone()));
        Self { degree, generators }
    }
}

/// One orbit, with a series of block systems that cannot be refined: a tree of the structure forest of Babai, Luks
/// and Seress ("Permutation groups in NC").
///
/// Invariant: each block is a run of `points`. If the children of each block are numbered in that order, every
/// element maps those of a block at depth `i` to those of its image by a member of `levels[i]`. That group is
/// primitive, and is exactly what the stabilizer of the block induces on its children.
pub(crate) struct Tree {
    pub points: Vec<u32>,
    pub levels: Vec<Constituent>,
}

impl Tree {
    fn of_transitive(group: Constituent, cx: &mut Context) -> Result<Self> {
        let Some(system) = blocks::find(&group, cx)? else {
            return Ok(Self { points: (0..group.degree as u32).collect(), levels: vec![group] });
        };
        let (top, bottom) = system.split(&group, cx)?;
        drop(group);
        let (top, bottom) = (Self::of_transitive(top, cx)?, Self::of_transitive(bottom, cx)?);
        let blocks = top.points.iter().map(|&block| system.block(block));
        let points = blocks.flat_map(|block| bottom.points.iter().map(|&place| block[place as usize])).collect();
        Ok(Self { points, levels: top.levels.into_iter().chain(bottom.levels).collect() })
    }
}

/// A tree for each orbit of more than one point, in the order of their least points.
pub(crate) fn forest(generators: &[Element], cx: &mut Context) -> Result<Vec<Tree>> {
    let tree = |(orbit, group): (Vec<u32>, Constituent)| {
        let _lease = cx.reserve(TREE_BYTES * orbit.len())?;
        let Tree { points, levels } = Tree::of_transitive(group, cx)?;
        Ok(Tree { points: points.iter().map(|&place| orbit[place as usize]).collect(), levels })
    };
    constituents(generators).into_iter().map(tree).collect()
}

/// Whether a transitive group is primitive.
pub(crate) fn is_primitive(degree: usize, generators: Vec<Element>, cx: &mut Context) -> Result<bool> {
    Ok(blocks::find(&Constituent::new(degree, generators), cx)?.is_none())
}
