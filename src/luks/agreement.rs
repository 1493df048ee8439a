//! Membership in another group H, one point after another (Luks, Theorem 6.2 of the survey).
//!
//! An element g goes with an h in H that agrees with it on the points so far, as one permutation of two copies of
//! the points. That h is known up to the stabilizer S of those points. The next point can be made to agree as well
//! exactly if h keeps its orbit under S.

use super::nodes::{Forest, Node};
use super::plan::{Problem, Task};
use super::tower::{Orbit, Tower};
use crate::Result;
use crate::chain::{Chain, Descent, broken};
use crate::context::{Context, Lease};
use crate::forest::UnionFind;
use crate::kind::Body;
use crate::perm::{Element, check_degree, kernel};

/// A level of the chain of H, with the least place in the orbit of each place under that level's group.
struct Level {
    depth: usize,
    least: Vec<u32>,
    _lease: Lease,
}

pub(super) struct Agreement<'a> {
    forest: &'a Forest,
    /// H on the places. Its base ascends, and each level's group fixes all places before its own.
    chain: Chain,
    /// Those whose orbit is not trivial.
    levels: Vec<Level>,
}

/// A chain on the places in which the group of each level is the stabilizer of all places before its base point.
fn ascending_chain(forest: &Forest, group: &Body, cx: &mut Context) -> Result<Chain> {
    let (kind, degree) = (group.kind(cx)?, forest.degree());
    let draw = |cx: &mut Context| {
        let element = kind.random(&mut cx.split(), cx)?;
        Ok(forest.points().iter().map(|&point| forest.place(element.image(point))).collect())
    };
    // A long base takes every place. A short one is guessed, and the guess gains each place that it has passed over.
    let is_long = degree as f64 <= 8.0 * group.order().log2();
    let mut prefix: Vec<u32> = (0..if is_long { degree as u32 } else { 0 }).collect();
    loop {
        let chain = Descent::new(degree, &prefix).finish(group.order(), draw, cx)?;
        let mut fits = chain.base().is_sorted();
        prefix = chain.base().to_vec();
        for tree in chain.trees() {
            for &letter in tree.letters() {
                cx.poll()?;
                let first = (0..).zip(chain.table(letter)).find(|&(place, &image)| place != image).map(|pair| pair.0);
                fits &= first.is_none_or(|first| first >= tree.root());
                prefix.extend(first);
            }
        }
        if fits {
            return Ok(chain);
        }
        prefix.sort_unstable();
        prefix.dedup();
    }
}

impl<'a> Agreement<'a> {
    pub fn new(forest: &'a Forest, other: &Body, cx: &mut Context) -> Result<Self> {
        let degree = forest.degree();
        check_degree(2 * degree)?;
        let chain = ascending_chain(forest, other, cx)?;
        let (mut levels, mut orbits) = (Vec::new(), UnionFind::new(degree));
        for (depth, tree) in chain.trees().enumerate().rev().filter(|level| level.1.orbit().len() > 1) {
            let _lease = cx.reserve(4 * degree)?;
            for &letter in tree.letters() {
                cx.poll()?;
                (0..).zip(chain.table(letter)).for_each(|(place, &image)| _ = orbits.unite(place, image));
            }
            levels.push(Level { depth, least: (0..degree as u32).map(|place| orbits.find(place)).collect(), _lease });
        }
        levels.reverse();
        Ok(Self { forest, chain, levels })
    }

    /// The level whose group is the stabilizer of the points before this one, unless that is trivial.
    fn level_at(&self, point: u32) -> Option<&Level> {
        let place = self.forest.place(point);
        self.levels.get(self.levels.partition_point(|level| self.chain.base()[level.depth] < place))
    }

    /// What stands for the orbit of a point under the group of a level.
    fn orbit_of(&self, level: Option<&Level>, point: u32) -> u32 {
        level.map_or(point, |level| self.forest.points()[level.least[self.forest.place(point) as usize] as usize])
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
            let (forest, tree) = (self.forest, self.chain.tree(self.level_at(point).ok_or_else(broken)?.depth));
            let word = tree.path_to(forest.place(partner), &self.chain);
            let second = &mut table[forest.degree()..];
            cx.count_lookups((word.len() + 3) * second.len());
            let mut images = self.chain.product(&word, cx)?.images().to_vec();
            kernel::map_through(&mut images, &[forest.points(), second]);
            forest.points().iter().zip(images).for_each(|(&own, image)| second[own as usize] = image);
        }
        Ok(())
    }
}

impl Problem for Agreement<'_> {
    /// `None` for all points.
    type Window = Option<Node>;
    /// A node whose points are compared one after another. The group agrees on them all, or the node is a point and
    /// comes with the images of its orbit under the second entries.
    type Check = Option<(Node, Option<Box<Orbit>>)>;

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

    fn restrict(&self, window: Option<Node>, group: &mut Tower, cx: &mut Context) -> Result<(Self::Check, bool)> {
        let Some(node) = window else { return Ok((None, true)) };
        let (points, shift) = (self.forest.points_of(node), self.forest.degree() as u32);
        let agrees =
            |pair: &Element| points.iter().all(|&point| pair.image(point) + shift == pair.image(point + shift));
        // A coset of a group that solves the window does so as a whole or not at all.
        if cx.all(group.elements(), |pair| agrees(pair))? {
            return Ok((Some((node, None)), false));
        }
        let &[point] = points else { return Ok((None, true)) };
        let level = self.level_at(point);
        let act = |own: u32, by: &Element| self.orbit_of(level, by.image(own + shift) - shift);
        let orbit = group.stabilize(self.orbit_of(level, point), &act, cx)?;
        for pair in group.elements_mut().filter(|pair| !agrees(pair)) {
            cx.poll()?;
            let mut table = pair.table(self.width());
            self.align(point, &mut table, cx)?;
            *pair = Element::from_table(table);
        }
        Ok((Some((node, Some(Box::new(orbit)))), false))
    }

    fn adjust(&self, check: &Self::Check, table: &mut Vec<u32>, cx: &mut Context) -> Result<bool> {
        let Some((node, orbit)) = check else { return Ok(true) };
        for &point in self.forest.points_of(*node) {
            let partner = self.partner(point, table)?;
            if partner == point {
                continue;
            }
            let level = self.level_at(point);
            let wanted = self.orbit_of(level, partner);
            match orbit.as_ref().and_then(|orbit| Some((orbit, orbit.index(wanted)?))) {
                Some((orbit, index)) => orbit.prepend(index, table, cx),
                None if wanted != self.orbit_of(level, point) => return Ok(false),
                None => {}
            }
            self.align(point, table, cx)?;
        }
        Ok(true)
    }
}
