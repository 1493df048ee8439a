//! One layer of a frame: the product of the socles of some cells.

use std::sync::Arc;

use super::{Coordinates, Look, Node, Reader, Simple, Socle};
use crate::Result;
use crate::chain::broken;
use crate::linear::{Packing, Row};
use crate::perm::is_identity;

/// Invariant: an element that is trivial on the layers above keeps each cell, and acts on it as a member of its socle.
/// The socles are all vector spaces over one prime, or all simple.
pub(in crate::layers) struct Layer {
    /// `None` for simple socles.
    pub packing: Option<Packing>,
    pub nodes: Vec<Node>,
    /// A table of this length covers the points that the layer depends on.
    pub degree: usize,
    /// The node of each cell, and its number there.
    cells: Vec<(u32, u32)>,
}

impl Layer {
    pub(super) fn new(prime: Option<u32>, nodes: Vec<Node>, degree: usize) -> Self {
        let cells = (0..).zip(&nodes).flat_map(|(index, node)| (0..node.cells as u32).map(move |cell| (index, cell)));
        Self { packing: prime.map(Packing::new), cells: cells.collect(), nodes, degree }
    }

    pub fn prime(&self) -> Option<u64> {
        self.packing.map(|packing| packing.prime().into())
    }

    pub fn cells(&self) -> usize {
        self.cells.len()
    }

    pub fn node_of(&self, cell: usize) -> &Node {
        &self.nodes[self.cells[cell].0 as usize]
    }

    pub fn simple(&self, cell: usize) -> Result<&Arc<Simple>> {
        match &self.node_of(cell).leaf.socle {
            Some(Socle::Simple(simple)) => Ok(simple),
            _ => Err(broken()),
        }
    }

    /// The nodes of an abelian layer, each with its coordinates.
    pub fn spaces(&self) -> impl Iterator<Item = (&Node, &Coordinates)> {
        self.nodes.iter().filter_map(|node| match &node.leaf.socle {
            Some(Socle::Affine(space)) => Some((node, space)),
            _ => None,
        })
    }

    /// The number of composition factors.
    pub fn length(&self) -> usize {
        self.packing.map_or(self.cells(), |_| self.spaces().map(|(node, space)| node.cells * space.dimension).sum())
    }

    /// Calls `visit` with the code of the translation on each cell of an abelian layer.
    pub fn each_code(&self, look: Look, mut visit: impl FnMut(&Coordinates, u32)) -> Result<()> {
        let mut images = Vec::new();
        for (node, space) in self.spaces() {
            let firsts = || (0..node.children() as u32).step_by(node.leaf.degree);
            images.clear();
            images.extend(firsts().map(|first| first + space.points[0]));
            node.follow(look, &mut images)?;
            for (first, image) in firsts().zip(&images) {
                visit(space, *space.codes.get(image.wrapping_sub(first) as usize).ok_or_else(broken)?);
            }
        }
        Ok(())
    }

    /// The coordinates of an element that is trivial on the layers above this abelian one.
    pub fn vector(&self, look: Look) -> Result<Row> {
        let mut entries = Vec::with_capacity(self.cells());
        self.each_code(look, |space, code| match space.dimension {
            1 => entries.push(code),
            _ => entries.extend(space.digits(code)),
        })?;
        Ok(self.packing.ok_or_else(broken)?.pack(&entries))
    }

    /// Calls `visit` with each of the cells, its image, and the map between their children.
    pub fn each_local(
        &self,
        look: Look,
        cells: impl IntoIterator<Item = usize>,
        mut visit: impl FnMut(usize, usize, &[u32]),
    ) -> Result<()> {
        let (mut reader, mut table) = (Reader::new(look), Vec::new());
        for cell in cells {
            let own = self.cells[cell].1 as usize;
            let target = reader.view(self.node_of(cell))?.local(own, &mut table);
            visit(cell, cell - own + target, &table);
        }
        Ok(())
    }

    pub fn local(&self, look: Look, cell: usize) -> Result<Vec<u32>> {
        let mut local = Vec::new();
        self.each_local(look, [cell], |_, _, table| local.extend(table)).map(|()| local)
    }

    /// Calls `visit` for those of some cells on which an element that keeps them all is not trivial. Each comes with a base
    /// of its socle, or with `None` for all its children. `visit` gets its place in the list, and the images of those.
    pub fn each_moved(
        &self,
        look: Look,
        cells: &[(usize, Option<&[u32]>)],
        mut visit: impl FnMut(usize, &[u32]),
    ) -> Result<()> {
        let (mut asked, mut images, mut place) = (Vec::new(), Vec::new(), 0);
        for run in cells.chunk_by(|a, b| self.cells[a.0].0 == self.cells[b.0].0) {
            let (node, mut start) = (self.node_of(run[0].0), 0);
            let degree = node.leaf.degree as u32;
            asked.clear();
            for &(cell, base) in run {
                let first = self.cells[cell].1 * degree;
                match base {
                    Some(base) => asked.extend(base.iter().map(|child| first + child)),
                    None => asked.extend(first..first + degree),
                }
            }
            images.clone_from(&asked);
            node.follow(look, &mut images)?;
            for &(cell, base) in run {
                let own = start..start + base.map_or(degree as usize, <[u32]>::len);
                if images[own.clone()] != asked[own.clone()] {
                    images[own.clone()].iter_mut().for_each(|image| *image -= self.cells[cell].1 * degree);
                    visit(place, &images[own.clone()]);
                }
                (start, place) = (own.end, place + 1);
            }
        }
        Ok(())
    }

    /// Those of the cells on which such an element is not trivial.
    pub fn support(&self, look: Look, cells: impl IntoIterator<Item = usize>) -> Result<Vec<usize>> {
        let mut support = Vec::new();
        if self.nodes.iter().any(|node| node.cell_size().is_none()) {
            let cells: Vec<_> = cells.into_iter().map(|cell| (cell, self.node_of(cell).leaf.base())).collect();
            self.each_moved(look, &cells, |place, _| support.push(cells[place].0))?;
            return Ok(support);
        }
        // On the group's own points a cell is left at its first moved child.
        let mut reader = Reader::new(look);
        for cell in cells {
            support.extend(reader.view(self.node_of(cell))?.moves(self.cells[cell].1 as usize).then_some(cell));
        }
        Ok(support)
    }

    /// The action of any element on the children of all cells of a simple layer, and on the linear forms on all cells
    /// of an abelian one. Either way each cell has as many as its leaf has points.
    pub fn action(&self, reader: &mut Reader) -> Result<Vec<u32>> {
        let (mut images, mut table, mut pulled) = (Vec::new(), Vec::new(), Vec::new());
        for node in &self.nodes {
            let (view, offset, degree) = (reader.view(node)?, images.len(), node.leaf.degree);
            let Some(Socle::Affine(space)) = &node.leaf.socle else {
                images.extend((0..node.children() as u32).map(|index| offset as u32 + view.image(index)));
                continue;
            };
            images.resize(offset + node.children(), 0);
            for cell in 0..node.cells {
                let target = view.local(cell, &mut table);
                if is_identity(&table) {
                    let own = &mut images[offset + cell * degree..][..degree];
                    own.iter_mut().zip((offset + target * degree) as u32..).for_each(|(own, image)| *own = image);
                    continue;
                }
                // The form on this cell that each form on its image comes from.
                pulled.clear();
                pulled.push(0);
                for form in space.units() {
                    let step = space.units().map(|unit| unit * space.dot(form, space.linear(&table, unit))).sum();
                    (0..form * (space.prime - 1)).for_each(|i| pulled.push(space.combine(pulled[i as usize], 1, step)));
                }
                let forms = pulled.iter().zip((offset + target * degree) as u32..);
                forms.for_each(|(&own, image)| images[offset + cell * degree + own as usize] = image);
            }
        }
        Ok(images)
    }
}
