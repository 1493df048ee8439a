//! Membership in another group H, one point after another (Luks, Theorem 6.2 of the survey).
//!
//! An element g goes with an h in H that agrees with it on the points so far, as one permutation of two copies of
//! the points. That h is known up to the stabilizer S of those points. The next point can be made to agree as well
//! exactly if h keeps its orbit under S.

use std::collections::HashMap;

use super::nodes::{Forest, Node};
use super::plan::{Problem, Task};
use super::tower::{Orbit, Tower};
use crate::Result;
use crate::chain::{Chain, broken};
use crate::context::{Context, Lease};
use crate::forest::UnionFind;
use crate::kind::Body;
use crate::perm::{Element, check_degree};

/// A level of a chain of H, with the least point in the orbit of each point under that level's group.
struct Level {
    chain: Chain,
    depth: usize,
    least: Vec<u32>,
    _lease: Lease,
}

pub(super) struct Agreement<'a> {
    forest: &'a Forest,
    /// The level of each point that the stabilizer of the earlier ones moves.
    levels: Vec<Level>,
    level_of: HashMap<u32, usize>,
    /// For each place, the first level whose point is not before it.
    next_level: Vec<u32>,
}

impl<'a> Agreement<'a> {
    pub fn new(forest: &'a Forest, other: &Body, cx: &mut Context) -> Result<Self> {
        let degree = forest.degree();
        check_degree(2 * degree)?;
        let mut is_moved = vec![false; degree];
        for generator in other.generators(cx)? {
            cx.poll()?;
            Element::of(generator).moves().for_each(|(point, _)| is_moved[point as usize] = true);
        }
        let points: Vec<u32> = forest.points().iter().copied().filter(|&point| is_moved[point as usize]).collect();
        // A long base is better laid out at once than changed.
        let prefix = &points[..points.len().min(2 * other.order().log2() as usize)];
        let mut found = Vec::new();
        other.kind(cx)?.chain(prefix, cx)?.stabilize(&points, cx, |chain, indices| {
            let moving = (0..indices.len()).filter(|&depth| chain.tree(depth).orbit().len() > 1);
            found.extend(moving.map(|depth| (chain.clone(), depth)));
        })?;
        let (mut levels, mut orbits) = (Vec::new(), UnionFind::new(degree));
        for (chain, depth) in found.into_iter().rev() {
            let _lease = cx.reserve(4 * degree)?;
            for &letter in chain.tree(depth).letters() {
                cx.poll()?;
                (0..).zip(chain.table(letter)).for_each(|(point, &image)| _ = orbits.unite(point, image));
            }
            let least = (0..degree as u32).map(|point| orbits.find(point)).collect();
            levels.push(Level { chain, depth, least, _lease });
        }
        levels.reverse();
        let point = |level: &Level| level.chain.base()[level.depth];
        let level_of = levels.iter().map(point).zip(0..).collect();
        let next = |place| levels.partition_point(|level| forest.place(point(level)) < place) as u32;
        Ok(Self { forest, next_level: (0..degree as u32).map(next).collect(), levels, level_of })
    }

    /// What stands for the orbit of a point under the stabilizer of the points before `own`.
    fn orbit_of(&self, own: u32, point: u32) -> u32 {
        let level = self.levels.get(self.next_level[self.forest.place(own) as usize] as usize);
        level.map_or(point, |level| level.least[point as usize])
    }

    /// The point that the second entry takes to where the first takes this one.
    fn partner(&self, point: u32, table: &[u32]) -> Result<u32> {
        let (degree, wanted) = (self.forest.degree(), table[point as usize] + self.forest.degree() as u32);
        if table[degree + point as usize] == wanted {
            return Ok(point);
        }
        table[degree..].iter().position(|&image| image == wanted).map(|found| found as u32).ok_or_else(broken)
    }

    /// Makes the entries agree on a point whose partner lies in its orbit.
    fn align(&self, point: u32, table: &mut [u32], cx: &mut Context) -> Result<()> {
        let partner = self.partner(point, table)?;
        if partner != point {
            let Level { chain, depth, .. } = &self.levels[*self.level_of.get(&point).ok_or_else(broken)?];
            let word = chain.tree(*depth).path_to(partner, chain);
            let second = &mut table[self.forest.degree()..][..chain.degree()];
            cx.count_lookups((word.len() + 1) * second.len());
            let moved = crate::perm::kernel::mapped(chain.product(&word, cx)?.images(), second);
            second.copy_from_slice(&moved);
        }
        Ok(())
    }
}

impl Problem for Agreement<'_> {
    /// `None` for all points.
    type Window = Option<Node>;
    /// For a point: itself, and unless the group keeps it, the images of its orbit under the second entries.
    type Check = Option<(u32, Option<Box<Orbit>>)>;

    fn forest(&self) -> &Forest {
        self.forest
    }

    fn width(&self) -> usize {
        2 * self.forest.degree()
    }

    fn tasks(&self, window: Option<Node>) -> Vec<Task<Option<Node>>> {
        match window {
            Some(node) => {
                self.forest.children(node).flat_map(|child| [Task::Fix(child), Task::Window(Some(child))]).collect()
            }
            None => self.forest.roots().map(|root| Task::Window(Some(root))).collect(),
        }
    }

    fn restrict(&self, window: Option<Node>, group: &mut Tower, cx: &mut Context) -> Result<Self::Check> {
        let Some(node) = window.filter(|node| node.size == 1) else { return Ok(None) };
        let (point, shift) = (self.forest.points()[node.start as usize], self.forest.degree() as u32);
        let act = |own: u32, by: &Element| self.orbit_of(point, by.image(own + shift) - shift);
        let orbit = group.stabilize(self.orbit_of(point, point), &act, cx)?;
        for element in group.elements_mut().filter(|element| element.image(point + shift) != point + shift) {
            cx.poll()?;
            let mut table = element.table(self.width());
            self.align(point, &mut table, cx)?;
            *element = Element::from_table(table);
        }
        Ok(Some((point, (orbit.len() > 1).then(|| Box::new(orbit)))))
    }

    fn adjust(&self, check: &Self::Check, table: &mut Vec<u32>, cx: &mut Context) -> Result<bool> {
        let Some((point, orbit)) = check else { return Ok(true) };
        let wanted = self.orbit_of(*point, self.partner(*point, table)?);
        if wanted != self.orbit_of(*point, *point) {
            let Some((orbit, index)) = orbit.as_ref().and_then(|orbit| Some((orbit, orbit.index(wanted)?))) else {
                return Ok(false);
            };
            orbit.prepend(index, table, cx);
        }
        self.align(*point, table, cx).map(|()| true)
    }
}
