//! Union-find that several threads share.
//!
//! A node's parent is never larger than the node, and only roots are linked, each by one atomic exchange. So in
//! whatever order the links come, each class ends as one tree under its least node.

use std::hint::select_unpredictable;

use crate::perm::threads::Slots;

/// The steps toward the roots that many nodes take side by side.
const CLIMBS: usize = 3;

pub(in crate::chain) struct Forest {
    parent: Slots,
}

impl Forest {
    /// `parent` gives each node itself or a smaller node of its class.
    pub fn new(len: usize, parent: impl Fn(u32) -> u32 + Sync + Send) -> Self {
        Self { parent: Slots::tabulated(len, move |node| parent(node as u32)) }
    }

    /// Like `new`, from a table.
    pub fn of(parents: Vec<u32>) -> Self {
        Self { parent: Slots::of(parents) }
    }

    /// The root of a node, with path halving.
    fn root(&self, mut node: u32) -> u32 {
        loop {
            let parent = self.parent.get(node);
            let above = self.parent.get(parent);
            if parent == above {
                return parent;
            }
            self.parent.set(node, above);
            node = above;
        }
    }

    /// Unites two classes, and says whether they were distinct.
    pub fn unite(&self, mut a: u32, mut b: u32) -> bool {
        loop {
            (a, b) = (self.root(a), self.root(b));
            if a == b || self.parent.replace(a.max(b), a.max(b), a.min(b)) {
                return a != b;
            }
        }
    }

    /// Unites each node with its partner, and counts the links.
    pub fn unite_all(&self, mut nodes: Vec<u32>, mut partners: Vec<u32>) -> usize {
        // Loops of independent loads climb most of the way before the dependent ones start.
        for _ in 0..CLIMBS {
            self.parent.map(&mut nodes);
            self.parent.map(&mut partners);
            drop_equal(&mut nodes, &mut partners);
        }
        nodes.into_iter().zip(partners).filter(|&(node, partner)| self.unite(node, partner)).count()
    }

    /// Makes the parent of each node its root. In ascending order, that is the parent's parent.
    pub fn flatten(&mut self) {
        *self = Self::of(std::mem::replace(self, Self::of(Vec::new())).into_roots());
    }

    /// The least node of each node's class.
    pub fn into_roots(self) -> Vec<u32> {
        let mut parents = self.parent.into_table();
        (0..parents.len()).for_each(|node| parents[node] = parents[parents[node] as usize]);
        parents
    }

    /// The class of each node that is `inside`, and the number of those classes, in the order of their least nodes. The
    /// other nodes must be alone, and get `blank`.
    pub fn into_classes(self, inside: impl Fn(u32) -> bool, blank: u32) -> (Vec<u32>, usize) {
        let (mut classes, mut count) = (self.parent.into_table(), 0);
        for node in 0..classes.len() {
            let (parent, is_inside) = (classes[node] as usize, inside(node as u32));
            let as_root = select_unpredictable(is_inside, count, blank);
            classes[node] = select_unpredictable(parent == node, as_root, classes[parent]);
            count += u32::from((parent == node) & is_inside);
        }
        (classes, count as usize)
    }
}

/// Keeps the places at which two lists differ.
fn drop_equal(first: &mut Vec<u32>, second: &mut Vec<u32>) {
    const STRETCH: usize = 16;
    let (length, mut kept) = (first.len(), 0);
    let (left, right) = (&mut first[..], &mut second[..length]);
    for start in (0..length).step_by(STRETCH) {
        if let (Some(left), Some(right)) =
            (left[start..].first_chunk::<STRETCH>(), right[start..].first_chunk::<STRETCH>())
            && left.iter().zip(right).fold(0, |bits, (left, right)| bits | left ^ right) == 0
        {
            continue;
        }
        for place in start..length.min(start + STRETCH) {
            let pair = (left[place], right[place]);
            (left[kept], right[kept]) = pair;
            kept += usize::from(pair.0 != pair.1);
        }
    }
    first.truncate(kept);
    second.truncate(kept);
}
