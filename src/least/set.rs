//! The least image of a set under the group of a chain, after Linton.
//!
//! A node is an image of the set that starts like the least one. Under the stabilizer of that start, the ranks of its
//! points tell how its own least image goes on: with some fixed points, and then the least point of some orbit. Only the
//! nodes that go on best are kept, and each has a child for each of its points in that orbit.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::stabilizers::{Rank, Stabilizers, is_moved};
use super::symmetry::Symmetry;
use crate::chain::broken;
use crate::context::Context;
use crate::{Perm, Result};

/// Up to this many points, all children of a node take less time than is allowed between two polls.
const QUICK_POINTS: usize = 64;

/// The best images that were seen at one level.
#[derive(Default)]
struct Frontier {
    /// The ranks with which they go on. Only the last can be moved.
    ranks: Vec<Rank>,
    /// Image after image, the place of each point of the set.
    places: Vec<u32>,
    /// For each image, its parent and the place that was chosen there.
    origins: Vec<(u32, u32)>,
    /// The symmetries of the parent, and the index in the set of the chosen point.
    symmetries: Vec<(Symmetry, Option<u32>)>,
    spare: Vec<Rank>,
}

impl Frontier {
    /// Says whether an image goes on at least as well as the others, past the ranks below `floor`. If so, it is kept.
    fn offer(&mut self, places: &[u32], ranks: &[Rank], floor: Rank) -> bool {
        let own = &mut self.spare;
        own.clear();
        own.extend(places.iter().map(|&place| ranks[place as usize]).filter(|&rank| rank >= floor));
        if self.ranks.first().is_some_and(|best| own.iter().all(|rank| rank > best)) {
            return false;
        }
        if let Some(moved) = own.iter().copied().filter(|&rank| is_moved(rank)).min() {
            own.retain(|&rank| rank < moved);
            own.push(moved);
        }
        own.sort_unstable();
        match if self.origins.is_empty() { Ordering::Less } else { (*own).cmp(&self.ranks) } {
            Ordering::Greater => return false,
            // Complete images that are equal need no telling apart.
            Ordering::Equal if own.last().is_none_or(|&last| !is_moved(last)) => return false,
            Ordering::Equal => {}
            Ordering::Less => {
                std::mem::swap(own, &mut self.ranks);
                self.places.clear();
                self.origins.clear();
                self.symmetries.clear();
            }
        }
        self.places.extend_from_slice(places);
        true
    }

    /// With the room that its lists may have to spare.
    fn bytes(&self) -> usize {
        2 * (4 * self.places.len() + 32 * self.origins.len())
    }
}

/// An element that gives the least image of a set that is not empty; `None` where that takes more than `most` nodes.
/// The symmetries keep the set, and act on the indices of its points.
pub(super) fn search(
    stabilizers: &mut Stabilizers,
    set: &[u32],
    symmetry: Symmetry,
    mut most: usize,
    cx: &mut Context,
) -> Result<Option<Perm>> {
    let (mut frontier, mut trails, mut leases) = (Frontier::default(), Vec::new(), Vec::new());
    frontier.offer(set, stabilizers.ranks(0), 0);
    frontier.origins.push((0, 0));
    frontier.symmetries.push((symmetry, None));
    let (mut child, mut labels) = (set.to_vec(), Vec::new());
    while let Some(rank) = frontier.ranks.last().copied().filter(|&rank| is_moved(rank)) {
        let (level, mut next, _lease) = (trails.len(), Frontier::default(), cx.reserve(frontier.bytes())?);
        stabilizers.fix(level, rank, cx)?;
        let (ranks, next_ranks) = (stabilizers.ranks(level), stabilizers.ranks(level + 1));
        // Nodes that have placed the same points, in whatever order, have the same symmetries.
        let mut known = HashMap::new();
        for (parent, (places, (above, chosen))) in
            frontier.places.chunks(set.len()).zip(&frontier.symmetries).enumerate()
        {
            cx.step(parent, frontier.origins.len())?;
            cx.check_room(next.bytes())?;
            let with_rank = |wanted: &dyn Fn(Rank) -> bool, labels: &mut Vec<u32>| {
                labels.clear();
                labels.extend((0..).zip(places).filter(|pair| wanted(ranks[*pair.1 as usize])).map(|pair| pair.0));
            };
            let mut symmetry = above.clone();
            if let Some(label) = chosen.filter(|_| !above.is_trivial()) {
                with_rank(&|own| own < rank, &mut labels);
                if !known.contains_key(&labels) {
                    known.insert(labels.clone(), (above.stabilizer(label, cx)?, cx.reserve(4 * labels.len() + 128)?));
                }
                symmetry = known[&labels].0.clone();
            }
            with_rank(&|own| own == rank, &mut labels);
            labels.retain(|&label| symmetry.leads(label));
            let Some(rest) = most.checked_sub(labels.len()) else { return Ok(None) };
            most = rest;
            cx.count_nodes(labels.len());
            for &label in &labels {
                if set.len() > QUICK_POINTS {
                    cx.poll()?;
                    cx.check_room(next.bytes())?;
                }
                child.copy_from_slice(places);
                stabilizers.carry(level, places[label as usize], &mut child);
                if next.offer(&child, next_ranks, rank) {
                    next.origins.push((parent as u32, places[label as usize]));
                    next.symmetries.push((symmetry.clone(), Some(label)));
                }
            }
        }
        leases.push(cx.reserve(8 * next.origins.len())?);
        trails.push(next.origins.clone());
        frontier = next;
    }
    let (mut choices, mut node) = (vec![0; trails.len()], 0);
    for (trail, choice) in trails.iter().zip(&mut choices).rev() {
        (node, *choice) = *trail.get(node as usize).ok_or_else(broken)?;
    }
    let identity = (0..stabilizers.ranks(0).len() as u32).collect();
    stabilizers.then_element(identity, &choices, cx).map(Some)
}
