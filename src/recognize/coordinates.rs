//! Vectors over F_p for the points of an orbit, and the check that a permutation is affine in them.

use std::sync::OnceLock;

use super::vectors::{Affine, Space};
use crate::Result;
use crate::chain::{Alphabet, Formula, Letter, Tower, broken};
use crate::context::{Context, Lease};
use crate::perm::kernel;
use crate::perm::threads::{self, Slots};

const UNKNOWN: u32 = u32::MAX;

/// A vector for each point of an orbit. Until that is proved, two points may have the same one.
pub(super) struct Coordinates {
    space: Space,
    /// The points that are meant to have the vectors of the space's frame.
    frame: Vec<u32>,
    codes: Vec<u32>,
    identity: Affine,
    /// The point of each code, once it has been needed.
    points: OnceLock<(Vec<u32>, Lease)>,
    _lease: Lease,
}

impl Coordinates {
    /// Gives the root of the first tree the vector 0, and goes on along its edges. There is a map for each of its letters.
    pub fn along_tree(tower: &Tower, space: Space, frame: Vec<u32>, maps: &[Affine], cx: &mut Context) -> Result<Self> {
        let (tree, _lease) = (tower.tree(0), cx.reserve(4 * tower.degree())?);
        let (tables, codes) = (tree.lookups(tower), Slots::new(tower.degree(), UNKNOWN));
        codes.set(tree.root(), 0);
        cx.count_lookups(3 * tree.orbit().len());
        for layer in tree.layers() {
            cx.poll()?;
            threads::by_runs(layer.len(), 8, |run| {
                let points = &layer[run];
                let edges: Vec<usize> = points.iter().map(|&point| tree.edge(point)).collect();
                let mut own: Vec<u32> = points.iter().zip(&edges).map(|(&p, &edge)| tables[edge].image(p)).collect();
                codes.map(&mut own);
                own.iter_mut().zip(edges).for_each(|(code, edge)| *code = space.code(maps[edge ^ 1].at(*code)));
                codes.set_all(points, own);
            });
        }
        let identity = space.map(&space.frame());
        Ok(Self { space, frame, codes: codes.into_table(), identity, points: OnceLock::new(), _lease })
    }

    /// The vectors of the images of the frame's points.
    fn on_frame(&self, image: impl Fn(u32) -> u32) -> Option<Vec<u64>> {
        let vector = |point: u32| Some(self.codes[point as usize]).filter(|&code| code != UNKNOWN);
        self.frame.iter().map(|&point| vector(image(point)).map(|code| self.identity.at(code))).collect()
    }

    /// Whether the frame's points have the frame's vectors, and the images under the i-th map have the i-th unit vector more.
    pub fn has_unit_steps(&self, image: impl Fn(usize, u32) -> u32) -> bool {
        let (frame, digits) = (self.space.frame(), self.space.digits);
        let moved = |i: usize| frame.iter().map(|&vector| digits.add(vector, digits.unit(i))).collect();
        self.on_frame(|point| point).as_ref() == Some(&frame)
            && (0..self.space.dimension).all(|i| self.on_frame(|point| image(i, point)) == Some(moved(i)))
    }

    /// Whether the permutation is, on every point, the affine map that it shows on the frame.
    pub fn is_affine(&self, table: &[u32]) -> bool {
        let Some(images) = self.on_frame(|point| table[point as usize]) else { return false };
        let map = self.space.map(&images);
        kernel::warm(&self.codes, self.space.size());
        threads::all_runs(table.len(), 4, |run| {
            let images = kernel::mapped(&table[run.clone()], &self.codes);
            let follows = |(&own, &image): (&u32, &u32)| {
                own == UNKNOWN || image != UNKNOWN && map.at(own) == self.identity.at(image)
            };
            self.codes[run].iter().zip(&images).all(follows)
        })
    }

    /// The point of each code, where there is room for that table.
    fn points(&self, cx: &Context) -> Option<&[u32]> {
        if let Some((points, _)) = self.points.get() {
            return Some(points);
        }
        let (lease, points) = (cx.reserve(4 * self.space.codes()).ok()?, Slots::new(self.space.codes(), UNKNOWN));
        threads::by_runs(self.codes.len(), 1, |run| {
            let known = self.codes[run.clone()].iter().zip(run).filter(|(code, _)| **code != UNKNOWN);
            known.for_each(|(&code, point)| points.set(code, point as u32));
        });
        Some(&self.points.get_or_init(|| (points.into_table(), lease)).0)
    }
}

/// The coordinates must be proved: one to one, and with every generator affine.
impl Formula for Coordinates {
    fn apply(&self, alphabet: &Alphabet, word: &[Letter], points: &mut [u32], cx: &Context) -> Result<bool> {
        let map = self.space.map(&self.on_frame(|point| alphabet.image(word, point)).ok_or_else(broken)?);
        let Some(by_code) = self.points(cx) else { return Ok(false) };
        cx.poll()?;
        threads::update(points, 4, &|_, points| {
            let mut images = kernel::mapped(points, &self.codes);
            let outside: Vec<usize> = match images.contains(&UNKNOWN) {
                true => (0..images.len()).filter(|&place| images[place] == UNKNOWN).collect(),
                false => Vec::new(),
            };
            outside.iter().for_each(|&place| images[place] = 0);
            images.iter_mut().for_each(|code| *code = self.space.code(map.at(*code)));
            kernel::map(&mut images, by_code);
            outside.iter().for_each(|&place| images[place] = alphabet.image(word, points[place]));
            points.copy_from_slice(&images);
        });
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_affine_map_is_accepted_and_one_that_differs_on_two_points_is_not() -> Result<()> {
        let mut cx = Context::seeded(1);
        for (prime, dimension) in [(2, 1), (3, 1), (2, 3), (2, 10), (3, 5), (7, 1), (7, 2), (31, 3), (10_007, 1)] {
            let (size, space) = (u32::pow(prime, dimension), Space::new(prime.into(), dimension));
            let entry = |number: u32, i: u32| number / prime.pow(i) % prime;
            let vector =
                |number| (0..dimension).map(|i| u64::from(entry(number, i)) * space.digits.unit(i as usize)).sum();
            let coordinates = Coordinates {
                frame: std::iter::once(0).chain((0..dimension).map(|i| prime.pow(i))).collect(),
                codes: (0..size).map(|number| space.code(vector(number))).chain([UNKNOWN]).collect(),
                identity: space.map(&space.frame()),
                space,
                points: OnceLock::new(),
                _lease: cx.reserve(0)?,
            };
            let step = |i: usize, number: u32| {
                let (own, unit) = (entry(number, i as u32), prime.pow(i as u32));
                number - own * unit + (own + 1) % prime * unit
            };
            assert!(
                coordinates.has_unit_steps(step) && !coordinates.has_unit_steps(|i, point| step(i, step(0, point)))
            );
            // Each entry becomes 1 minus the sum of the entries up to it.
            let image = |number: u32| {
                let sum = |last| (0..=last).map(|i| entry(number, i)).sum::<u32>() % prime;
                (0..dimension).map(|i| (prime + 1 - sum(i)) % prime * prime.pow(i)).sum::<u32>()
            };
            let table: Vec<u32> = (0..size).map(image).chain([size]).collect();
            assert!(coordinates.is_affine(&table), "{prime}^{dimension}");
            for _ in 0..20 {
                let (mut spoiled, point) = (table.clone(), cx.below(size as usize));
                let other = if size < 5 { size as usize } else { (point + 1 + cx.below(size as usize)) % table.len() };
                spoiled.swap(point, other);
                assert!(!coordinates.is_affine(&spoiled), "{prime}^{dimension}, {point} and {other}");
            }
        }
        Ok(())
    }
}
