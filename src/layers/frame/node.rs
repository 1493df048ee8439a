//! The blocks at one depth of one orbit, and how a permutation is read on them.

use std::sync::Arc;

use super::Leaf;
use crate::Result;
use crate::perm::{Element, is_identity, kernel};

const UNLISTED: u32 = u32::MAX;

/// A permutation that is only looked at.
#[derive(Clone, Copy)]
pub(in crate::layers) enum Look<'a> {
    Table(&'a [u32]),
    Element(&'a Element),
}

impl Look<'_> {
    #[inline]
    fn image(self, point: u32) -> u32 {
        match self {
            Self::Table(table) => table[point as usize],
            Self::Element(element) => element.image(point),
        }
    }

    fn map(self, points: &mut [u32]) {
        match self {
            Self::Table(table) => kernel::map(points, table),
            Self::Element(element) => points.iter_mut().for_each(|point| *point = element.image(*point)),
        }
    }
}

/// Points that are listed so that each orbit and each block is a run.
pub(super) struct Space {
    /// `None` for points of the group itself. Otherwise they are those of the node's reduction, once for each cell.
    above: Option<Node>,
    /// The least point.
    start: u32,
    points: Vec<u32>,
    positions: Vec<u32>,
}

impl Space {
    pub fn new(above: Option<Node>, range: std::ops::Range<u32>, points: Vec<u32>) -> Self {
        let mut positions = vec![UNLISTED; range.len()];
        points.iter().zip(0..).for_each(|(&point, position)| positions[(point - range.start) as usize] = position);
        Self { above, start: range.start, points, positions }
    }

    pub fn lists(&self, point: u32) -> bool {
        self.position(point) != UNLISTED
    }

    #[inline]
    fn position(&self, point: u32) -> u32 {
        self.positions.get(point.wrapping_sub(self.start) as usize).copied().unwrap_or(UNLISTED)
    }
}

/// The blocks of one system, here called *cells*, each with as many children as the leaf has points.
///
/// Child `x` of cell `c` has the *index* `c·degree + x`, and is the run of `stride` points from `offset + index·stride`.
#[derive(Clone)]
pub(in crate::layers) struct Node {
    pub(super) space: Arc<Space>,
    pub(super) offset: u32,
    pub(super) stride: u32,
    pub cells: usize,
    pub leaf: Arc<Leaf>,
}

impl Node {
    pub fn children(&self) -> usize {
        self.cells * self.leaf.degree
    }

    /// The number of the group's points in a cell, where it consists of those.
    pub fn cell_size(&self) -> Option<usize> {
        self.space.above.is_none().then_some(self.leaf.degree * self.stride as usize)
    }

    /// Replaces the indices of some children by those of their images under a member of W. Only the points that tell
    /// those images are looked at.
    pub(super) fn follow(&self, look: Look, indices: &mut [u32]) -> Result<()> {
        let Self { space, offset, stride, .. } = self;
        indices.iter_mut().for_each(|index| *index = space.points[(offset + *index * stride) as usize]);
        match &space.above {
            None => look.map(indices),
            Some(above) => above.follow_reduced(look, indices)?,
        }
        indices.iter_mut().for_each(|point| *point = space.position(*point).wrapping_sub(*offset));
        if *stride > 1 {
            indices.iter_mut().for_each(|place| *place /= stride);
        }
        Ok(())
    }

    /// The same for the copies of the points of the leaf's reduction.
    fn follow_reduced(&self, look: Look, points: &mut [u32]) -> Result<()> {
        let (size, degree) = (self.leaf.reduced_degree() as u32, self.leaf.degree as u32);
        let (mut children, mut runs, mut rest) = (Vec::new(), Vec::new(), points);
        while let Some(first) = rest.first() {
            let (cell, start) = (first / size, children.len());
            let length = rest.iter().take_while(|point| point.wrapping_sub(cell * size) < size).count();
            let (run, later) = rest.split_at_mut(length);
            rest = later;
            run.iter_mut().for_each(|point| *point -= cell * size);
            self.leaf.ask(run, &mut children);
            children[start..].iter_mut().for_each(|child| *child += cell * degree);
            runs.push((run, start..children.len()));
        }
        self.follow(look, &mut children)?;
        for (run, asked) in runs {
            let images = &mut children[asked];
            let target = images[0] / degree;
            images.iter_mut().for_each(|image| *image -= target * degree);
            self.leaf.answer(images, run)?;
            run.iter_mut().for_each(|point| *point += target * size);
        }
        Ok(())
    }
}

/// A permutation on one node.
pub(in crate::layers) struct View<'a> {
    node: &'a Node,
    look: Look<'a>,
}

impl View<'_> {
    #[inline]
    fn place(&self, place: u32) -> u32 {
        let Node { space, offset, .. } = self.node;
        space.position(self.look.image(space.points[(offset + place) as usize])).wrapping_sub(*offset)
    }

    /// The index of the image of a child.
    #[inline]
    pub fn image(&self, index: u32) -> u32 {
        match self.node.stride {
            1 => self.place(index),
            stride => self.place(index * stride) / stride,
        }
    }

    /// Puts in `table` how the children of a cell go to those of its image, and returns that image.
    pub fn local(&self, cell: usize, table: &mut Vec<u32>) -> usize {
        let degree = self.node.leaf.degree as u32;
        let target = self.image(cell as u32 * degree) / degree;
        table.clear();
        table.extend((cell as u32 * degree..).take(degree as usize).map(|index| self.image(index) - target * degree));
        target as usize
    }

    /// Whether a member of the leaf on a cell that it keeps is not the identity. A base of the leaf tells.
    pub fn moves(&self, cell: usize) -> bool {
        let first = (cell * self.node.leaf.degree) as u32;
        let is_moved = |child: u32| self.image(first + child) != first + child;
        match self.node.leaf.base() {
            Some(base) => base.iter().copied().any(is_moved),
            None => (0..self.node.leaf.degree as u32).any(is_moved),
        }
    }

    /// Whether the children are permuted, and those of each cell by a member of the leaf. The cells are permuted.
    pub(super) fn is_admitted(&self) -> bool {
        let (children, stride) = (self.node.children() as u32, self.node.stride);
        let stays_whole = |index: u32| {
            let image = self.image(index);
            image < children && (1..stride).all(|rest| self.place(index * stride + rest) / stride == image)
        };
        let mut table = Vec::new();
        (0..children).all(stays_whole)
            && (0..self.node.cells).all(|cell| {
                self.local(cell, &mut table);
                is_identity(&table) || self.node.leaf.admits(&table)
            })
    }
}

/// Reads one permutation on many nodes. It remembers its action on the last space that had to be computed.
pub(in crate::layers) struct Reader<'a> {
    look: Look<'a>,
    computed: Option<(Arc<Space>, Vec<u32>)>,
}

impl<'a> Reader<'a> {
    pub fn new(look: Look<'a>) -> Self {
        Self { look, computed: None }
    }

    pub fn view<'b>(&'b mut self, node: &'b Node) -> Result<View<'b>> {
        let Some(above) = &node.space.above else { return Ok(View { node, look: self.look }) };
        let computed = match self.computed.take().filter(|(space, _)| Arc::ptr_eq(space, &node.space)) {
            Some(known) => known,
            None => {
                let mut points: Vec<u32> = (0..(above.cells * above.leaf.reduced_degree()) as u32).collect();
                above.follow_reduced(self.look, &mut points)?;
                (Arc::clone(&node.space), points)
            }
        };
        Ok(View { node, look: Look::Table(&self.computed.insert(computed).1) })
    }
}
