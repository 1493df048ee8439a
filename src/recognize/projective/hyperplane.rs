//! Guessing which points lie in one hyperplane H, from the lengths of orbits.
//!
//! A large p-subgroup acts regularly outside H, so the orbits there have lengths with a large power of p. In a polar space
//! H is perpendicular to the first base point. In a projective space it is the span of the base points above some level.

use crate::chain::{Partition, Tower, Tree, Word};
use crate::context::{Context, Lease};
use crate::linear::Field;
use crate::perm::{kernel, threads};
use crate::{Factored, Result};

/// An event of chance 1/q is given up after so many times q draws.
const PATIENCE: usize = 30;

/// A hyperplane with a *pencil*: the q + 1 hyperplanes through a subspace of codimension 2 in it.
pub(super) struct Hyperplane<'a> {
    pub tower: &'a Tower,
    field: Field,
    is_outside: Vec<bool>,
    shape: Shape,
    _lease: Lease,
}

enum Shape {
    /// H is spanned by the base points above `level`, and the pencil's subspace by those above `turning`.
    Spanned { turning: usize, level: usize },
    /// The pencil is perpendicular to the points of a line through the first base point, in whose stabilizer another has
    /// this tree. Over F_2 no pencil is needed.
    Perpendicular(Option<(Vec<u32>, Tree)>),
}

/// Whether a pencil over a field of q elements costs far less than a pass over n points. It does not in a projective plane.
fn is_small(q: usize, n: usize) -> bool {
    (q as u64).saturating_pow(5) <= n as u64 * n as u64
}

/// The largest power of a prime that divides a positive number.
fn prime_part(number: usize, prime: usize) -> usize {
    if number.is_multiple_of(prime) { prime * prime_part(number / prime, prime) } else { 1 }
}

impl<'a> Hyperplane<'a> {
    pub fn find(tower: &'a Tower, size: &Factored, cx: &mut Context) -> Result<Option<Self>> {
        let n = tower.tree(0).orbit().len();
        let bits = |&&(prime, exponent): &&(u64, u32)| (f64::from(exponent) * (prime as f64).log2()) as usize;
        let coprime = size.factors().iter().filter(|factor| !n.is_multiple_of(factor.0 as usize));
        let Some(p) = coprime.max_by_key(bits).map(|factor| factor.0 as usize) else { return Ok(None) };
        // The Sylow p-subgroup of a classical group has nearly as many elements as there are points, or more.
        if size.part(p as u64).log2() < 0.8 * (n as f64).log2() || tower.base().len() < 3 || !is_small(p, n) {
            return Ok(None);
        }
        let part = |len: usize| prime_part(len, p);
        let of_level = |level: usize| part(tower.tree(level).orbit().len());
        let level = (1..tower.base().len()).rev().max_by_key(|&level| of_level(level)).unwrap_or(1);
        let first = tower.suborbits(0, 1, cx)?;
        let is_polar = first.classes().any(|class| part(class.len()) > n.isqrt());
        let turning = (0..level).rfind(|&above| tower.tree(above).contains(tower.base()[level]));
        let (orbits, least, shape) = match turning {
            _ if is_polar => (first, n.isqrt(), Shape::Perpendicular(None)),
            Some(turning) if of_level(level) > n.isqrt() => {
                (tower.suborbits(turning, level, cx)?, of_level(turning), Shape::Spanned { turning, level })
            }
            _ => return Ok(None),
        };
        let lengths = || orbits.classes().map(<[u32]>::len);
        let q = match shape {
            Shape::Spanned { .. } => lengths().map(part).filter(|&part| part > least).min().map(|part| part / least),
            // Shorter orbits hold multiples of the base point.
            Shape::Perpendicular(_) => lengths().filter(|len| len.saturating_pow(3) > n).map(part).min(),
        };
        let Some(q) = q.filter(|&q| q > 1 && q <= least && is_small(q, n)) else { return Ok(None) };
        if !(q - 1).is_multiple_of(n % q) {
            return Ok(None);
        }
        let (_lease, mut is_outside) = (cx.reserve(tower.degree())?, vec![false; tower.degree()]);
        for class in orbits.classes().filter(|class| part(class.len()) > least) {
            class.iter().for_each(|&point| is_outside[point as usize] = true);
        }
        let field = Field::new(p as u32, q.ilog(p), |_| Ok(()))?;
        let mut found = Self { tower, field, is_outside, shape, _lease };
        if is_polar && q > 2 {
            let Some(line) = found.line(&orbits, cx)? else { return Ok(None) };
            found.shape = Shape::Perpendicular(Some(line));
        }
        Ok(Some(found))
    }

    /// A line through the first base point. It holds the points that are perpendicular to all that two of its points are.
    fn line(&self, orbits: &Partition, cx: &mut Context) -> Result<Option<(Vec<u32>, Tree)>> {
        let mut line = threads::select(orbits.points(), |point| self.contains(point));
        let largest = orbits.classes().filter(|class| self.contains(class[0])).max_by_key(|class| class.len());
        let Some(second) = largest.map(|class| class[0]) else { return Ok(None) };
        self.keep_perpendicular(&mut line, second, cx)?;
        let (common, wanted) = (line.clone(), (self.multiples() * (self.field.size() + 1)) as usize);
        let mut idle = 0;
        while line.len() > wanted && idle < PATIENCE {
            let before = line.len();
            self.keep_perpendicular(&mut line, *cx.pick(&common), cx)?;
            idle = if line.len() < before { 0 } else { idle + 1 };
        }
        Ok(if line.len() == wanted { self.tower.tree_from(1, second, cx)?.map(|tree| (line, tree)) } else { None })
    }

    fn keep_perpendicular(&self, points: &mut Vec<u32>, to: u32, cx: &mut Context) -> Result<()> {
        let back = self.tower.tree(0).then_path_from(Word::default(), to, self.tower);
        cx.count_lookups(back.len() * points.len());
        let mut images = self.tower.carried(&back, points, cx)?.into_iter();
        kernel::keep(points, |_| images.next().is_some_and(|image| self.contains(image)));
        Ok(())
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The points that are multiples of one vector. The number of projective points is 1 modulo q.
    pub fn multiples(&self) -> u32 {
        self.tower.tree(0).orbit().len() as u32 % self.field.size()
    }

    pub fn contains(&self, point: u32) -> bool {
        !self.is_outside[point as usize]
    }

    /// The number of draws after which an event of chance 1/q is given up.
    pub fn patience(&self) -> usize {
        PATIENCE * self.field.size() as usize
    }

    pub fn outside_point(&self, cx: &mut Context) -> Option<u32> {
        (0..PATIENCE).map(|_| *cx.pick(self.tower.tree(0).orbit())).find(|&point| !self.contains(point))
    }

    /// An element that keeps the pencil, and maps H to the member through a point outside H.
    pub fn turn_to(&self, point: u32, cx: &mut Context) -> Option<Word> {
        let (tower, first) = (self.tower, self.tower.tree(0));
        Some(match &self.shape {
            Shape::Spanned { turning, .. } => tower.tree(*turning).path_to(point, tower),
            Shape::Perpendicular(line) => {
                let (line, second) = line.as_ref()?;
                let seen = tower.images(&first.then_path_from(Word::default(), point, tower), line);
                let start = cx.below(line.len());
                let pole = line[(start..line.len()).chain(0..start).find(|&at| self.contains(seen[at]))?];
                let back = first.then_path_from(Word::default(), pole, tower);
                let mut others = (0..self.patience()).map(|_| tower.image(&back, *cx.pick(line)));
                second.path_to(others.find(|&other| second.contains(other))?, tower).over(&back)
            }
        })
    }

    /// A random element that fixes the points which define the pencil and H. The turns alone may generate little.
    pub fn fixing(&self, cx: &mut Context) -> Option<Word> {
        Some(match &self.shape {
            Shape::Spanned { turning, .. } => self.tower.random_at(turning + 1, cx),
            Shape::Perpendicular(line) => {
                let ((_, second), word) = (line.as_ref()?, self.tower.random_at(1, cx));
                let image = self.tower.image(&word, second.root());
                second.then_path_from(word, image, self.tower)
            }
        })
    }

    /// A random element that keeps H.
    pub fn keeping(&self, cx: &mut Context) -> Option<Word> {
        let Shape::Spanned { level, .. } = self.shape else { return Some(self.tower.random_at(1, cx)) };
        self.tower.trees().take(level).try_fold(Word::default(), |word, tree| {
            let mut points = (0..self.patience()).map(|_| *cx.pick(tree.orbit()));
            let point = points.find(|&point| self.contains(self.tower.image(&word, point)))?;
            Some(tree.path_to(point, self.tower).then(&word))
        })
    }
}
