//! Orbits of several permutations at once, by union-find.

use rayon::prelude::*;

use crate::context::Context;
use crate::perm::kernel;

/// The class of a point that takes no part.
const NONE: u32 = u32::MAX;

/// A partition of some points into numbered classes.
#[derive(Clone)]
pub(crate) struct Partition {
    /// The class of each point of the whole domain.
    class_of: Vec<u32>,
    /// The points, class by class.
    points: Vec<u32>,
    /// Where each class starts in `points`, and where the last one ends.
    starts: Vec<u32>,
}

impl Partition {
    /// The orbits of the tables on a set of points that they preserve, numbered by first appearance in `points`.
    /// `known` is a set of points that lies within one orbit.
    pub fn orbits(degree: usize, points: &[u32], tables: &[&[u32]], known: &[u32], cx: &mut Context) -> Self {
        let mut parent: Vec<u32> = (0..degree as u32).collect();
        known.iter().for_each(|&point| parent[point as usize] = known[0]);
        // A cycle that leaves the known set comes back to it, so the images of the other points suffice.
        let mut others = if tables.is_empty() { Vec::new() } else { points.to_vec() };
        if let Some(&first) = known.first() {
            kernel::keep(&mut others, |point| parent[point as usize] != first);
        }
        for table in tables {
            cx.count_lookups(2 * others.len());
            let mut images = others.clone();
            kernel::map_through(&mut images, &[table]);
            join(&mut parent, &others, images);
        }
        let mut class_of = vec![NONE; degree];
        let mut count = 0;
        for &point in points {
            let root = find(&mut parent, point) as usize;
            if class_of[root] == NONE {
                class_of[root] = count;
                count += 1;
            }
            class_of[point as usize] = class_of[root];
        }
        Self::from_classes(class_of, points, count as usize)
    }

    /// The orbits of the tables on all points, in the order of their least points.
    pub fn all_orbits(degree: usize, tables: &[&[u32]], known: &[u32], cx: &mut Context) -> Self {
        let points: Vec<u32> = (0..degree as u32).collect();
        Self::orbits(degree, &points, if known.len() == degree { &[] } else { tables }, known, cx)
    }

    fn from_classes(class_of: Vec<u32>, points: &[u32], count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        points.iter().for_each(|&point| starts[class_of[point as usize] as usize + 1] += 1);
        (0..count).for_each(|class| starts[class + 1] += starts[class]);
        let mut next = starts.clone();
        let mut sorted = vec![0; points.len()];
        for &point in points {
            let slot = &mut next[class_of[point as usize] as usize];
            sorted[*slot as usize] = point;
            *slot += 1;
        }
        Self { class_of, points: sorted, starts }
    }

    /// The finest coarsening in which each point shares a class with its image. All must take part.
    pub fn merged(&self, points: &[u32], images: &[u32]) -> Self {
        let mut parent: Vec<u32> = (0..self.len() as u32).collect();
        let [from, to] = [points, images].map(|points| {
            let mut classes = points.to_vec();
            kernel::map_through(&mut classes, &[&self.class_of]);
            classes
        });
        join(&mut parent, &from, to);
        let mut count = 0;
        for class in 0..parent.len() {
            let is_root = parent[class] == class as u32;
            parent[class] = if is_root { count } else { parent[parent[class] as usize] };
            count += u32::from(is_root);
        }
        let class_of = self.class_of.par_iter().with_min_len(1 << 15);
        let class_of = class_of.map(|&class| parent.get(class as usize).map_or(NONE, |new| *new)).collect();
        Self::from_classes(class_of, &self.points, count as usize)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The class of a point that takes part.
    pub fn class_of(&self, point: u32) -> usize {
        self.class_of[point as usize] as usize
    }

    pub fn class(&self, class: usize) -> &[u32] {
        &self.points[self.starts[class] as usize..self.starts[class + 1] as usize]
    }

    pub fn classes(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.len()).map(|class| self.class(class))
    }

    pub fn points(&self) -> &[u32] {
        &self.points
    }
}

/// Unites each node with its partner. The smaller root wins.
fn join(parent: &mut [u32], nodes: &[u32], mut partners: Vec<u32>) {
    const RUN: usize = 1 << 10;
    for (nodes, partners) in nodes.chunks(RUN).zip(partners.chunks_mut(RUN)) {
        // Loops of independent loads climb most of the way before the dependent ones start.
        (0..2).for_each(|_| kernel::map(partners, parent));
        for (&node, &partner) in nodes.iter().zip(&*partners) {
            if parent[node as usize] != partner {
                let (a, b) = (find(parent, node), find(parent, partner));
                parent[a.max(b) as usize] = a.min(b);
                parent[node as usize] = a.min(b);
            }
        }
    }
}

/// The root of a node, with path halving.
pub(super) fn find(parent: &mut [u32], mut node: u32) -> u32 {
    while parent[node as usize] != node {
        let above = parent[parent[node as usize] as usize];
        parent[node as usize] = above;
        node = above;
    }
    node
}
