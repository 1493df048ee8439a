//! The normal series of the largest group that shares a given group's structure forest and primitive groups.
//!
//! Each depth of each orbit is a `Node` with a primitive `Leaf`. Above a leaf's socle comes the action of the rest of
//! it, which is a group with a forest of its own. Socles at one height and of one kind form a `Layer`.

mod conjugates;
mod coordinates;
mod layer;
mod leaf;
mod node;
mod reduction;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

pub(super) use coordinates::Coordinates;
pub(super) use layer::Layer;
pub(super) use leaf::{Leaf, Simple, Socle};
use node::Space;
pub(super) use node::{Look, Node, Reader};

use crate::Result;
use crate::context::{Context, Lease};
use crate::forest::forest;
use crate::perm::{Element, check_degree};

/// A group W with a normal series W = W₀ ≥ W₁ ≥ … ≥ 1, where `W_i` is trivial on the layers before the i-th.
///
/// Invariant: the group G that the frame was made for lies in W, and induces the whole leaf on each cell. So does
/// every group between the two. A subnormal subgroup of such a group meets a simple layer in a product of strips.
#[derive(Clone)]
pub(super) struct Frame {
    /// W moves no point from here on.
    pub degree: usize,
    pub layers: Vec<Arc<Layer>>,
    parts: Vec<Arc<Part>>,
}

/// The forest on one range of points.
#[derive(Default)]
struct Part {
    start: u32,
    points: Option<Arc<Space>>,
    /// Each after the nodes that it depends on.
    nodes: Vec<Node>,
    leases: Vec<Lease>,
}

type Heights = BTreeMap<(usize, Option<u32>), Vec<Node>>;

impl Part {
    /// Adds the forest of a group on `degree` points: for the points from `start` on, or once for each cell of
    /// `above`. Its layers start at `height`, and the first height after them is returned.
    fn add(
        &mut self,
        (above, start, degree): (Option<Node>, u32, usize),
        generators: &[Element],
        (heights, height): (&mut Heights, usize),
        cx: &mut Context,
    ) -> Result<usize> {
        let (trees, copies) = (forest(generators, cx)?, above.as_ref().map_or(1, |node| node.cells));
        check_degree(copies * degree)?;
        self.leases.push(cx.reserve(16 * copies * degree)?);
        let mut points = Vec::new();
        for tree in &trees {
            for copy in 0..copies {
                points.extend(tree.points.iter().map(|point| start + (copy * degree) as u32 + point));
            }
        }
        let space = Arc::new(Space::new(above, start..start + (copies * degree) as u32, points));
        self.points.get_or_insert_with(|| Arc::clone(&space));
        let (mut offset, mut end) = (0, height);
        for tree in trees {
            let (mut cells, mut stride, mut height) = (copies, tree.points.len() as u32, height);
            for group in tree.levels {
                stride /= group.degree as u32;
                let leaf = Arc::new(Leaf::of(&group, cx)?);
                let node = Node { space: Arc::clone(&space), offset, stride, cells, leaf: Arc::clone(&leaf) };
                self.nodes.push(node.clone());
                if leaf.reduction.is_some() {
                    let reduce = |generator: &Element| {
                        cx.poll()?;
                        leaf.reduce(&generator.table(group.degree)).map(Element::from_table)
                    };
                    let reduced = group.generators.iter().map(reduce).collect::<Result<Vec<_>>>()?;
                    height =
                        self.add((Some(node.clone()), 0, leaf.reduced_degree()), &reduced, (heights, height), cx)?;
                }
                if let Some(socle) = &leaf.socle {
                    let prime = if let Socle::Affine(space) = socle { Some(space.prime) } else { None };
                    heights.entry((height, prime)).or_default().push(node);
                    height += 1;
                }
                cells *= group.degree;
            }
            (offset, end) = (offset + cells as u32, end.max(height));
        }
        Ok(end)
    }
}

impl Frame {
    /// The frame for the action of the generators on a range of points that they keep.
    pub fn new(points: Range<usize>, generators: &[Element], cx: &mut Context) -> Result<Self> {
        let range = points.start as u32..points.end as u32;
        let inside =
            |g: &Element| if range.start == 0 && g.end() <= points.end { g.clone() } else { g.within(range.clone()) };
        let generators: Vec<Element> = generators.iter().map(inside).collect();
        let (mut part, mut heights) = (Part { start: range.start, ..Part::default() }, Heights::new());
        cx.keeping_phase(|cx| part.add((None, range.start, points.len()), &generators, (&mut heights, 0), cx))?;
        let layers =
            heights.into_iter().map(|((_, prime), nodes)| Arc::new(Layer::new(prime, nodes, points.end))).collect();
        Ok(Self { degree: points.end, layers, parts: vec![Arc::new(part)] })
    }

    /// The frame with this one's layers on top, and those for smaller points below.
    pub fn over(mut self, lower: &Self) -> Self {
        self.layers.extend_from_slice(&lower.layers);
        self.parts.extend_from_slice(&lower.parts);
        Self { degree: self.degree.max(lower.degree), ..self }
    }

    /// The number of composition factors of W in each layer.
    pub fn lengths(&self) -> Vec<usize> {
        self.layers.iter().map(|layer| layer.length()).collect()
    }

    /// Whether the element lies in W. Only such an element may be read on a layer.
    pub fn admits(&self, element: &Element) -> Result<bool> {
        self.admits_from(0, &self.parts, element)
    }

    /// The same for an element that is known to lie in the frames over which this one was put.
    pub fn admits_on_top(&self, element: &Element) -> Result<bool> {
        self.admits_from(self.parts[0].start, &self.parts[..1], element)
    }

    /// Whether some parts admit the element, which are all that have points from `start` on.
    fn admits_from(&self, start: u32, parts: &[Arc<Part>], element: &Element) -> Result<bool> {
        let listed = |point| parts.iter().filter_map(|part| part.points.as_ref()).any(|space| space.lists(point));
        if !element.moves().all(|(point, _)| point < start || listed(point)) {
            return Ok(false);
        }
        let table = element.table(self.degree);
        let mut reader = Reader::new(Look::Table(&table));
        for node in parts.iter().flat_map(|part| &part.nodes) {
            if !reader.view(node)?.is_admitted() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
