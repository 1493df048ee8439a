//! A group as a series of subgroups with small indices, each step of which is a list of coset representatives.
//!
//! The stabilizer of anything with a short orbit has such a series too, for about one product a representative. No
//! sifting is needed, and no step has to be normal.

use std::collections::HashMap;
use std::ops::Range;

use super::nodes::Forest;
use crate::chain::broken;
use crate::context::{Context, Lease};
use crate::kind::Body;
use crate::perm::Element;
use crate::{Factored, Result};

/// An orbit that lacks a point gains one at each uniform element with chance at least 1/n. So this many elements for
/// each point, all in vain, mean a false order.
const MOST_IDLE: usize = 100;

/// Invariant: with the identity, the elements t of a step give the left cosets t·B of the group B of the steps before
/// it in a larger group. The last of these groups is the tower's.
#[derive(Default)]
pub(super) struct Tower {
    steps: Vec<(Vec<Element>, Lease)>,
}

/// An orbit, in which each point but the first is the image of an earlier one under a mover.
pub(super) struct Orbit {
    /// Each point, with the index of that earlier one and the mover.
    points: Vec<(u32, usize, Element)>,
    indices: HashMap<u32, usize>,
    leases: Vec<Lease>,
}

impl Orbit {
    pub fn new(point: u32) -> Self {
        Self { points: vec![(point, 0, Element::identity())], indices: [(point, 0)].into(), leases: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn point(&self, index: usize) -> u32 {
        self.points[index].0
    }

    pub fn index(&self, point: u32) -> Option<usize> {
        self.indices.get(&point).copied()
    }

    /// Adds the images of the points with these indices.
    fn spread(&mut self, indices: Range<usize>, mover: &Element, act: Act, cx: &Context) -> Result<()> {
        let before = self.len();
        for index in indices {
            cx.poll()?;
            let image = act(self.point(index), mover);
            if *self.indices.entry(image).or_insert(self.points.len()) == self.points.len() {
                self.points.push((image, index, mover.clone()));
            }
        }
        if self.len() > before {
            self.leases.push(cx.reserve(4 * mover.size() + 64 * (self.len() - before))?);
        }
        Ok(())
    }

    /// Closes the orbit under the movers.
    pub fn close(&mut self, movers: &[Element], act: Act, cx: &Context) -> Result<()> {
        let mut done = 0;
        while done < self.len() {
            movers.iter().try_for_each(|mover| self.spread(done..done + 1, mover, act, cx))?;
            done += 1;
        }
        Ok(())
    }

    /// The movers that lead to a point, from the last to the first.
    fn movers(&self, index: usize) -> impl Iterator<Item = &Element> {
        let indices = std::iter::successors(Some(index), |&index| Some(self.points[index].1));
        indices.take_while(|&index| index > 0).map(|index| &self.points[index].2)
    }

    /// Puts in front of the table an element that takes the first point to this one.
    pub fn prepend(&self, index: usize, table: &mut Vec<u32>, cx: &mut Context) {
        let mut spare = Vec::new();
        for mover in self.movers(index) {
            cx.count_lookups(mover.size());
            mover.prepend_to(table, &mut spare);
        }
    }

    /// An element that takes this point back to the first.
    pub fn back(&self, index: usize) -> Element {
        self.movers(index)
            .cloned()
            .reduce(|later, mover| mover.then(&later))
            .map_or_else(Element::identity, |e| e.inverse())
    }
}

/// The image of a point of some action.
pub(super) type Act<'a> = &'a dyn Fn(u32, &Element) -> u32;

impl Tower {
    /// The stabilizer chain on the nodes in preorder, from uniform elements until the order is met.
    pub fn of(group: &Body, forest: &Forest, cx: &mut Context) -> Result<Self> {
        let (kind, nodes): (_, Vec<_>) = (group.kind(cx)?, forest.in_preorder().collect());
        let _lease = cx.reserve(nodes.len() * 40)?;
        // For each node: the elements that were found there, their orbit, and the ways back from it.
        let mut levels: HashMap<usize, (Vec<Element>, Orbit, Vec<Element>)> = HashMap::new();
        let (mut size, mut idle, mut leases) = (Factored::default(), 0, Vec::new());
        while size != *group.order() {
            let mut table = Element::of(&kind.random(&mut cx.split(), cx)?).table(forest.degree());
            idle += 1;
            for (depth, &node) in nodes.iter().enumerate() {
                let image = forest.image(node, |point| table[point as usize]).start;
                if image == node.start {
                    continue;
                }
                cx.poll()?;
                let level = levels.entry(depth).or_insert_with(|| (Vec::new(), Orbit::new(node.start), Vec::new()));
                let (movers, orbit, backs) = level;
                if let Some(index) = orbit.index(image) {
                    cx.count_lookups(table.len());
                    let back = backs[index - 1].table(table.len());
                    crate::perm::kernel::map(&mut table, &back);
                    continue;
                }
                let act = |start, by: &Element| forest.image(node.around(start, node.size), |p| by.image(p)).start;
                let before = orbit.len();
                movers.push(Element::from_table(table));
                orbit.close(movers, &act, cx)?;
                leases.push(cx.reserve(4 * forest.degree() * (orbit.len() - before))?);
                backs.extend(cx.each(before..orbit.len(), |index| Ok(orbit.back(index)))?);
                let rest = size.checked_div(&Factored::of(before as u64)).ok_or_else(broken)?;
                (size, idle) = (&rest * &Factored::of(orbit.len() as u64), 0);
                break;
            }
            if idle > MOST_IDLE * forest.degree() {
                return Err(broken());
            }
        }
        let (mut tower, mut levels): (_, Vec<_>) = (Self::default(), levels.into_iter().collect());
        drop(leases);
        levels.sort_unstable_by_key(|level| std::cmp::Reverse(level.0));
        levels.into_iter().try_for_each(|(_, (_, _, backs))| tower.push(backs, cx))?;
        Ok(tower)
    }

    /// Adds a step on top.
    pub fn push(&mut self, step: Vec<Element>, cx: &Context) -> Result<()> {
        if !step.is_empty() {
            let lease = cx.reserve(step.iter().map(|element| 4 * element.size() + 64).sum())?;
            self.steps.push((step, lease));
        }
        Ok(())
    }

    /// Becomes the stabilizer of a point, and returns its orbit.
    ///
    /// A coset t·B holds an element that fixes the point if and only if t keeps it within its orbit under B.
    pub fn stabilize(&mut self, point: u32, act: Act, cx: &mut Context) -> Result<Orbit> {
        let mut orbit = Orbit::new(point);
        let mut backs: HashMap<usize, Element> = HashMap::new();
        for (step, _) in &mut self.steps {
            if step.iter().all(|element| act(point, element) == point) {
                continue;
            }
            let (count, mut kept) = (orbit.len(), Vec::new());
            for element in step.iter() {
                cx.poll()?;
                kept.extend(orbit.index(act(point, element)).map(|index| match index {
                    0 => element.clone(),
                    _ => element.then(backs.entry(index).or_insert_with(|| orbit.back(index))),
                }));
                cx.count_lookups(element.size());
            }
            if kept.len() < step.len() {
                step.iter().try_for_each(|element| orbit.spread(0..count, &element.inverse(), act, cx))?;
            }
            *step = kept;
        }
        self.steps.retain(|step| !step.0.is_empty());
        Ok(orbit)
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.steps.iter().flat_map(|step| &step.0)
    }

    pub fn elements_mut(&mut self) -> impl Iterator<Item = &mut Element> {
        self.steps.iter_mut().flat_map(|step| &mut step.0)
    }

    /// The group on its first points.
    pub fn into_body(self, degree: usize, cx: &Context) -> Result<Body> {
        let indices = self.steps.iter().flat_map(|step| crate::arith::factorize(step.0.len() as u64 + 1));
        let elements = self.steps.iter().rev().flat_map(|step| &step.0);
        let generators = cx.each(elements, |element| Ok(element.within(0..degree as u32).perm(degree)))?;
        Ok(Body::generated(degree, generators, Factored::from_factors(indices)))
    }
}
