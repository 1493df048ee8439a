//! The structure forest, with its blocks as runs of one list of the points.

use crate::Result;
use crate::context::{Context, Lease};
use crate::forest::forest;
use crate::perm::{Element, kernel};

/// An orbit, a block or a point: the run of `size` places from `start`, in the orbit whose run begins at `offset`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Node {
    pub start: u32,
    pub size: u32,
    offset: u32,
}

/// Invariant: the group maps each node to one of the same size, and the stabilizer of a node is primitive on its
/// children. The fixed points come first.
pub(super) struct Forest {
    points: Vec<u32>,
    places: Vec<u32>,
    /// Each orbit of more than one point, with the sizes of its nodes from the top.
    trees: Vec<(u32, Vec<u32>)>,
    _lease: Lease,
}

impl Forest {
    pub fn new(degree: usize, generators: &[Element], cx: &mut Context) -> Result<Self> {
        let (_lease, found) = (cx.reserve(12 * degree)?, forest(generators, cx)?);
        let mut is_fixed = vec![true; degree];
        found.iter().flat_map(|tree| &tree.points).for_each(|&point| is_fixed[point as usize] = false);
        let mut points: Vec<u32> = (0..degree as u32).filter(|&point| is_fixed[point as usize]).collect();
        let mut trees = Vec::new();
        for tree in found {
            let mut sizes = vec![tree.points.len() as u32];
            tree.levels.iter().for_each(|level| sizes.push(sizes[sizes.len() - 1] / level.degree as u32));
            trees.push((points.len() as u32, sizes));
            points.extend(tree.points);
        }
        Ok(Self { places: kernel::invert(&points), points, trees, _lease })
    }

    pub fn degree(&self) -> usize {
        self.points.len()
    }

    /// The points from left to right.
    pub fn points(&self) -> &[u32] {
        &self.points
    }

    pub fn points_of(&self, node: Node) -> &[u32] {
        &self.points[node.start as usize..][..node.size as usize]
    }

    pub fn place(&self, point: u32) -> u32 {
        self.places[point as usize]
    }

    fn tree_at(&self, place: u32) -> Option<&(u32, Vec<u32>)> {
        self.trees[..self.trees.partition_point(|tree| tree.0 <= place)].last()
    }

    /// The orbit that holds a place.
    pub fn root_at(&self, place: u32) -> Node {
        let (start, size) = self.tree_at(place).map_or((place, 1), |(offset, sizes)| (*offset, sizes[0]));
        Node { start, size, offset: start }
    }

    pub fn roots(&self) -> impl Iterator<Item = Node> {
        let first = (self.degree() > 0).then(|| self.root_at(0));
        std::iter::successors(first, |last| {
            Some(last.start + last.size).filter(|&next| (next as usize) < self.degree()).map(|next| self.root_at(next))
        })
    }

    /// The size of a node's children; its own for a point.
    pub fn child_size(&self, node: Node) -> u32 {
        let sizes = self.tree_at(node.start).map_or(&[][..], |tree| &tree.1);
        sizes.iter().copied().find(|&size| size < node.size).unwrap_or(1)
    }

    /// None for a point.
    pub fn children(&self, node: Node) -> impl Iterator<Item = Node> + use<> {
        let (size, end) = (self.child_size(node), node.start + if node.size > 1 { node.size } else { 0 });
        (node.start..end).step_by(size as usize).map(move |start| Node { start, size, ..node })
    }

    /// The image of a node under an element of the group.
    pub fn image(&self, node: Node, image: impl Fn(u32) -> u32) -> Node {
        node.around(self.place(image(self.points[node.start as usize])), node.size)
    }

    /// The nodes below the orbits, each before its children and those before its next sibling.
    pub fn in_preorder(&self) -> impl Iterator<Item = Node> {
        self.trees.iter().flat_map(|&(offset, ref sizes)| {
            (0..sizes[0]).flat_map(move |place| {
                let starting = sizes[1..].iter().filter(move |&&size| place % size == 0);
                starting.map(move |&size| Node { start: offset + place, size, offset })
            })
        })
    }
}

impl Node {
    /// The node of this orbit that has the size and holds the place.
    pub fn around(self, place: u32, size: u32) -> Self {
        Self { start: place - (place - self.offset) % size, size, ..self }
    }
}
