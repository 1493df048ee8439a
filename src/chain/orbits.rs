//! Orbits of several permutations at once, by union-find.

use crate::context::Context;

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
        let mut images = Vec::new();
        for table in tables {
            cx.count_lookups(2 * points.len());
            for chunk in points.chunks(1 << 12) {
                // Two loops of independent loads settle most pairs before the dependent ones start.
                images.clear();
                images.extend(chunk.iter().map(|&point| table[point as usize]));
                images.iter_mut().for_each(|image| *image = parent[*image as usize]);
                for (&point, &image) in chunk.iter().zip(&images) {
                    if parent[point as usize] != image {
                        let (a, b) = (find(&mut parent, point), find(&mut parent, image));
                        parent[a.max(b) as usize] = a.min(b);
                        parent[point as usize] = a.min(b);
                    }
                }
            }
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
        for (&point, &image) in points.iter().zip(images) {
            let [a, b] = [point, image].map(|point| find(&mut parent, self.class_of[point as usize]));
            parent[a.max(b) as usize] = a.min(b);
        }
        let mut count = 0;
        for class in 0..parent.len() {
            let is_root = parent[class] == class as u32;
            parent[class] = if is_root { count } else { parent[parent[class] as usize] };
            count += u32::from(is_root);
        }
        let class_of = self.class_of.iter().map(|&class| parent.get(class as usize).map_or(NONE, |new| *new)).collect();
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

/// The root of a node, with path halving.
pub(super) fn find(parent: &mut [u32], mut node: u32) -> u32 {
    while parent[node as usize] != node {
        let above = parent[parent[node as usize] as usize];
        parent[node as usize] = above;
        node = above;
    }
    node
}
