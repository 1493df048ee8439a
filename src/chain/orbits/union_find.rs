//! Union-find that several threads share.
//!
//! A node's parent is never larger than the node, and only roots are linked, each by one atomic exchange. So in
//! whatever order the links come, each class ends as one tree under its least node.

use crate::perm::kernel;
use crate::perm::threads::{self, Slots};

pub(in crate::chain) struct Forest {
    parent: Slots,
    len: usize,
}

impl Forest {
    /// `parent` gives each node itself or a smaller node of its class.
    pub fn new(len: usize, parent: impl Fn(u32) -> u32 + Sync + Send) -> Self {
        Self { parent: Slots::tabulated(len, move |node| parent(node as u32)), len }
    }

    /// Like `new`, from a table.
    pub fn of(parents: Vec<u32>) -> Self {
        Self { len: parents.len(), parent: Slots::of(parents) }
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

    /// Unites each node with its partner, and counts the links. Both lists are spent.
    pub fn unite_all(&self, nodes: &mut [u32], partners: &mut [u32]) -> usize {
        let mut open: Vec<u32> = (0..nodes.len() as u32).collect();
        // Loops of independent loads climb most of the way before the dependent ones start.
        self.parent.map(nodes);
        self.parent.map(partners);
        kernel::keep(&mut open, |pair| nodes[pair as usize] != partners[pair as usize]);
        for _ in 0..2 {
            kernel::keep(&mut open, |pair| {
                let (node, partner) = (&mut nodes[pair as usize], &mut partners[pair as usize]);
                (*node, *partner) = (self.parent.get(*node), self.parent.get(*partner));
                node != partner
            });
        }
        open.into_iter().filter(|&pair| self.unite(nodes[pair as usize], partners[pair as usize])).count()
    }

    /// Makes the parent of each node its root. No link may be made meanwhile.
    pub fn flatten(&self) {
        threads::by_runs(self.len, 2, |run| {
            let mut roots: Vec<u32> = (run.start as u32..run.end as u32).collect();
            (0..2).for_each(|_| self.parent.map(&mut roots));
            for (mut root, node) in roots.into_iter().zip(run.start as u32..) {
                // No halving here: it could undo what another thread has flattened.
                while self.parent.get(root) != root {
                    root = self.parent.get(root);
                }
                self.parent.set(node, root);
            }
        });
    }

    /// The least node of each node's class.
    pub fn into_roots(self) -> Vec<u32> {
        self.flatten();
        self.parent.into_table()
    }
}
