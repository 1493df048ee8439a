//! Elements that are known to keep the right side. Images in one of their orbits succeed or fail together.
//!
//! Any subgroup prunes soundly, so nothing here has to be complete.

use std::collections::HashMap;
use std::rc::Rc;

use crate::Result;
use crate::context::Context;
use crate::forest::UnionFind;
use crate::perm::Element;

/// Paths in an orbit are followed up to this length, since each step costs a product.
const DEEPEST: usize = 12;

/// The random Schreier generators that a stabilizer gets.
const RANDOM: usize = 8;

/// The points of an orbit on which a generator is tried.
const SAMPLE: usize = 64;

/// Cloning is O(1).
#[derive(Clone, Default)]
pub(super) struct Symmetries(Rc<Vec<Element>>);

impl Symmetries {
    pub fn push(&mut self, element: Element) {
        Rc::make_mut(&mut self.0).push(element);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// About the look-ups of `orbits` or `stabilizer`.
    pub fn cost(&self, degree: usize) -> u64 {
        (4 * self.0.iter().map(Element::size).sum::<usize>() + 12 * RANDOM * degree) as u64
    }

    pub fn orbits(&self, degree: usize, cx: &Context) -> Result<UnionFind> {
        let mut orbits = UnionFind::new(degree);
        for element in self.0.iter() {
            cx.poll()?;
            element.moves().for_each(|(point, image)| _ = orbits.unite(point, image));
        }
        Ok(orbits)
    }

    /// Some elements that fix the point: each generator taken back along its path, and a few random ones.
    pub fn stabilizer(&self, root: u32, cx: &mut Context) -> Result<Self> {
        let (moving, mut kept): (Vec<Element>, Vec<Element>) =
            self.0.iter().cloned().partition(|g| g.image(root) != root);
        if moving.is_empty() {
            return Ok(self.clone());
        }
        let (mut orbit, mut arrivals, mut layer) = (vec![root], HashMap::new(), 0..1);
        for _ in 0..DEEPEST {
            for (index, element) in self.0.iter().enumerate() {
                cx.poll()?;
                for from in layer.clone() {
                    let (point, image) = (orbit[from], element.image(orbit[from]));
                    if image != root && *arrivals.entry(image).or_insert((point, index)) == (point, index) {
                        orbit.push(image);
                    }
                }
            }
            layer = layer.end..orbit.len();
        }
        let path_to = |mut point: u32| {
            let mut path = Element::identity();
            while point != root {
                let &(earlier, index) = arrivals.get(&point)?;
                (point, path) = (earlier, self.0[index].then(&path));
            }
            Some(path)
        };
        let schreier = |point: u32, element: &Element| {
            let fixing = path_to(point)?.then(element).then(&path_to(element.image(point))?.inverse());
            Some(fixing).filter(|fixing| !fixing.is_identity())
        };
        kept.extend(cx.each(&moving, |element| Ok(schreier(root, element)))?.into_iter().flatten());
        // A generator that fixes the orbit gives only conjugates of itself.
        let acts = |element: &&Element| orbit.iter().take(SAMPLE).any(|&point| element.image(point) != point);
        let (acting, mut stabilizer) = (self.0.iter().filter(acts).collect::<Vec<_>>(), Self(Rc::new(kept)));
        let mut orbits = stabilizer.orbits(self.0.iter().map(Element::end).max().unwrap_or(0), cx)?;
        let mut mixed = Element::identity();
        for _ in 0..RANDOM {
            cx.poll()?;
            mixed = (0..3).fold(mixed, |mixed, _| mixed.then(acting[cx.below(acting.len())]));
            let Some(fixing) = schreier(*cx.pick(&orbit), &mixed) else { continue };
            let joins = fixing.moves().filter(|&(point, image)| orbits.unite(point, image).is_some()).count();
            if joins > 0 || stabilizer.0.len() < self.0.len().max(RANDOM) {
                stabilizer.push(fixing);
            }
        }
        Ok(stabilizer)
    }
}
