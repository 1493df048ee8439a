//! The stabilizers along a base that the search chooses as it goes.
//!
//! A `Sketch` follows the choice with a pool of uniform elements, and may miss a little. Completing it against the known
//! order gives a `Ladder`, which is exact, and only a ladder is used to prune.

use std::rc::Rc;

use crate::chain::{Chain, Descent};
use crate::context::{Context, Lease};
use crate::forest::UnionFind;
use crate::perm::is_identity;
use crate::{Factored, Result};

/// Marks a point that is alone in its orbit.
const ALONE: u32 = 1 << 31;

/// The elements of a pool.
const POOL: usize = 5;

/// A level with so short an orbit takes a dimension from the pool, so a fresh element joins it.
const SHORT_ORBIT: usize = 8;

pub(crate) type Draw<'a> = &'a dyn Fn(&mut Context) -> Result<Vec<u32>>;

/// A group of known order, with its uniform elements as tables.
pub(crate) struct Source<'a> {
    pub degree: usize,
    pub order: &'a Factored,
    pub draw: Draw<'a>,
}

/// The stabilizer of the points that have been fixed so far.
pub(super) trait Stabilizer {
    fn moves(&self, point: u32) -> bool;

    /// For each point a name of its orbit.
    fn orbits(&mut self, cx: &mut Context) -> Result<Rc<Vec<u32>>>;

    /// Returns the length of the point's orbit before.
    fn fix(&mut self, point: u32, cx: &mut Context) -> Result<usize>;
}

fn join(orbits: &mut UnionFind, table: &[u32], cx: &mut Context) -> Result<()> {
    cx.count_lookups(3 * table.len());
    (0..)
        .zip(table)
        .filter(|(point, image)| point != *image)
        .for_each(|(point, &image)| _ = orbits.unite(point, image));
    cx.poll()
}

fn names(orbits: &mut UnionFind, degree: usize) -> Rc<Vec<u32>> {
    let mut names = Vec::with_capacity(degree);
    for point in 0..degree as u32 {
        let least = orbits.find(point);
        names.push(if least == point { point | ALONE } else { least });
        if least != point {
            names[least as usize] = least;
        }
    }
    Rc::new(names)
}

pub(super) struct Sketch<'a> {
    source: &'a Source<'a>,
    descent: Descent,
    /// Elements of the stabilizer, none of them the identity.
    pool: Vec<Vec<u32>>,
}

impl<'a> Sketch<'a> {
    pub fn new(source: &'a Source<'a>, cx: &mut Context) -> Result<Self> {
        cx.check_room(8 * POOL * source.degree)?;
        let mut sketch = Self { source, descent: Descent::new(source.degree, &[]), pool: Vec::new() };
        sketch.refill(cx).map(|()| sketch)
    }

    fn refill(&mut self, cx: &mut Context) -> Result<()> {
        // A stabilizer of order 2 gives the identity every other time.
        for _ in 0..4 {
            let left = self.source.order.log2() - self.descent.tower().log2_size();
            if left < 0.5 {
                self.pool.clear();
            }
            if left < 0.5 || self.pool.len() >= POOL {
                break;
            }
            let mut fresh = (self.pool.len()..POOL).map(|_| (self.source.draw)(cx)).collect::<Result<Vec<_>>>()?;
            self.descent.sift(&mut fresh, cx)?;
            self.pool.extend(fresh.into_iter().filter(|table| !is_identity(table)));
        }
        Ok(())
    }

    /// The exact chain, whose base starts with the fixed points and then with these.
    pub fn finish(mut self, further: &[u32], cx: &mut Context) -> Result<Chain> {
        further.iter().try_for_each(|&point| self.descent.extend(point, &mut self.pool, cx))?;
        self.descent.exhaust(&mut self.pool, cx)?;
        self.descent.finish(self.source.order, self.source.draw, cx)
    }
}

impl Stabilizer for Sketch<'_> {
    fn moves(&self, point: u32) -> bool {
        self.pool.iter().any(|table| table[point as usize] != point)
    }

    fn orbits(&mut self, cx: &mut Context) -> Result<Rc<Vec<u32>>> {
        let mut orbits = UnionFind::new(self.source.degree);
        self.pool.iter().try_for_each(|table| join(&mut orbits, table, cx))?;
        Ok(names(&mut orbits, self.source.degree))
    }

    fn fix(&mut self, point: u32, cx: &mut Context) -> Result<usize> {
        self.descent.extend(point, &mut self.pool, cx)?;
        let length = self.descent.tower().trees().last().map_or(1, |tree| tree.orbit().len());
        self.pool.retain(|table| !is_identity(table));
        if (2..=SHORT_ORBIT).contains(&length) && self.pool.len() == POOL {
            self.pool.remove(0);
        }
        self.refill(cx).map(|()| length)
    }
}

/// A complete chain, with the orbits of the stabilizers at its first levels.
pub(super) struct Ladder {
    pub chain: Chain,
    pub orbits: Vec<Rc<Vec<u32>>>,
    level: usize,
    _lease: Lease,
}

impl Ladder {
    /// With the orbits after each of at most `depth` points.
    pub fn new(chain: Chain, depth: usize, cx: &mut Context) -> Result<Self> {
        let (degree, levels) = (chain.degree(), chain.base().len());
        let _lease = cx.reserve(4 * degree * (depth.min(levels) + 1))?;
        let (mut joined, mut orbits) = (UnionFind::new(degree), Vec::new());
        for level in (0..=levels).rev() {
            let labels = chain.trees().skip(level).take(1).flat_map(|tree| tree.letters().iter().step_by(2));
            labels.into_iter().try_for_each(|&label| join(&mut joined, chain.table(label), cx))?;
            orbits.extend((level <= depth).then(|| names(&mut joined, degree)));
        }
        orbits.reverse();
        Ok(Self { chain, orbits, level: 0, _lease })
    }

    pub fn moves_at(&self, level: usize, point: u32) -> bool {
        self.orbits[level][point as usize] & ALONE == 0
    }
}

/// The points must be fixed in the order of the base.
impl Stabilizer for Ladder {
    fn moves(&self, point: u32) -> bool {
        self.moves_at(self.level, point)
    }

    fn orbits(&mut self, _: &mut Context) -> Result<Rc<Vec<u32>>> {
        Ok(Rc::clone(&self.orbits[self.level]))
    }

    fn fix(&mut self, _: u32, _: &mut Context) -> Result<usize> {
        self.level += 1;
        Ok(self.chain.tree(self.level - 1).orbit().len())
    }
}
