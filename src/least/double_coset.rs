//! The least element of a double coset G·x·H, one image after another.
//!
//! A node is an element g·x·h that is least on the points so far. It stands for its double coset under the stabilizers of
//! those points in G and of their images in H. Its children choose where the first takes the next point.

use super::stabilizers::{Rank, Stabilizers, is_moved};
use super::symmetry::Symmetry;
use crate::chain::{Chain, Word, broken};
use crate::context::Context;
use crate::perm::kernel;
use crate::{Perm, Result};

#[derive(Clone, Default)]
struct Node {
    left: Word,
    /// The place that was chosen at each level of H.
    right: Vec<u32>,
    /// Elements of G ∩ x·H·x⁻¹ that fix the images under `left` of the points so far.
    symmetry: Symmetry,
}

/// A point of a basic orbit of G, its image under a node's element of G, and its place under the whole element.
struct Choice {
    point: u32,
    label: u32,
    place: u32,
}

pub(super) struct DoubleCoset {
    /// Each base point is the least that its stabilizer moves.
    left: Chain,
    middle: Perm,
    right: Stabilizers,
}

impl DoubleCoset {
    /// All three have one degree.
    pub fn new(left: &Chain, middle: &Perm, right: &Chain, cx: &mut Context) -> Result<Self> {
        let (mut own, mut base) = (Stabilizers::new(left, cx)?, Vec::new());
        while let Some(rank) = own.ranks(base.len()).iter().copied().filter(|&rank| is_moved(rank)).min() {
            own.fix(base.len(), rank, cx)?;
            base.push(rank / 2);
        }
        drop(own);
        let left = if left.base() == base { left.clone() } else { super::stabilizers::rebased(left, &base, cx)? };
        Ok(Self { left, middle: middle.clone(), right: Stabilizers::new(right, cx)? })
    }

    /// The choices of a node that have its least rank, which must not be above `best`, and that rank.
    fn choices(&self, node: &Node, points: &[u32], best: Rank, cx: &Context) -> Result<(Vec<Choice>, Rank)> {
        let labels = self.left.carried(&node.left, points, cx)?;
        let mut places = kernel::mapped(&labels, self.middle.images());
        node.right.iter().enumerate().for_each(|(level, &chosen)| self.right.carry(level, chosen, &mut places));
        let rank = |index: usize| self.right.ranks(node.right.len())[places[index] as usize];
        let least = (0..points.len()).map(rank).fold(best, Rank::min);
        let choice = |index: usize| Choice { point: points[index], label: labels[index], place: places[index] };
        Ok(((0..points.len()).filter(|&index| rank(index) == least).map(choice).collect(), least))
    }

    /// `None` where it takes more than `most` nodes beside one for each point.
    pub fn search(&mut self, symmetry: Symmetry, mut most: usize, cx: &mut Context) -> Result<Option<Perm>> {
        let (mut nodes, mut level) = (vec![Node { symmetry, ..Node::default() }], 0);
        for point in 0..self.left.degree() as u32 {
            let tree = (self.left.base().get(level) == Some(&point)).then(|| self.left.tree(level));
            let (mut best, mut kept) = (Rank::MAX, Vec::new());
            let bytes = 2 * (size_of::<Node>() + size_of::<(usize, Choice)>())
                + 8 * nodes[0].left.len()
                + 4 * nodes[0].right.len();
            let _lease = cx.reserve(bytes * nodes.len())?;
            for (index, node) in nodes.iter().enumerate() {
                let (mut choices, rank) = self.choices(node, tree.map_or(&[point], |tree| tree.orbit()), best, cx)?;
                if rank < std::mem::replace(&mut best, rank) {
                    kept.clear();
                }
                choices.retain(|choice| node.symmetry.leads(choice.label));
                kept.extend(choices.into_iter().map(|choice| (index, choice)));
                cx.check_room(bytes * kept.len())?;
            }
            let Some(rest) = most.checked_sub(kept.len().saturating_sub(1)) else { return Ok(None) };
            most = rest;
            cx.count_nodes(kept.len());
            if is_moved(best) {
                self.right.fix(nodes[0].right.len(), best, cx)?;
            }
            let child = |(index, choice): (usize, Choice)| {
                cx.poll()?;
                let mut node: Node = nodes[index].clone();
                if let Some(tree) = tree {
                    node.left = tree.path_to(choice.point, &self.left).then(&node.left);
                    node.symmetry = node.symmetry.stabilizer(choice.label, cx)?;
                }
                node.right.extend(is_moved(best).then_some(choice.place));
                Ok(node)
            };
            nodes = kept.into_iter().map(child).collect::<Result<_>>()?;
            level += usize::from(tree.is_some());
            if nodes.len() == 1 && level == self.left.base().len() && self.right.is_trivial_at(nodes[0].right.len()) {
                break;
            }
        }
        let node = nodes.first().ok_or_else(broken)?;
        let table = kernel::mapped(self.left.product(&node.left, cx)?.images(), self.middle.images());
        self.right.then_element(table, &node.right, cx).map(Some)
    }
}
