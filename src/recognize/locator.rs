//! Guessing the vectors of single points from some translations, by baby steps and giant steps.

use super::vectors::Digits;
use crate::Result;
use crate::arith::{Keyed, scramble};
use crate::chain::{Tower, Word};
use crate::context::Context;

/// Points, each with a vector.
struct Marked {
    points: Vec<u32>,
    vectors: Vec<u64>,
}

/// A word, the vector that it adds, and how many of the first points it is applied to, for each point to start from.
struct Step {
    word: Word,
    vector: u64,
    count: usize,
}

impl Marked {
    /// Appends the images of the first points.
    fn take(&mut self, step: &Step, starts: usize, digits: Digits, tower: &Tower, cx: &mut Context) -> Result<()> {
        let count = step.count * starts;
        cx.count_lookups(count * step.word.len());
        self.points.extend(tower.carried(&step.word, &self.points[..count], cx)?);
        (0..count).for_each(|i| self.vectors.push(digits.add(self.vectors[i], step.vector)));
        Ok(())
    }
}

/// The span of some translations through the origin. Its first points are listed, and the others lead there.
pub(super) struct Locator<'a> {
    tower: &'a Tower,
    digits: Digits,
    prime: usize,
    /// The length from which the list grows no more.
    wanted: usize,
    listed: Marked,
    /// The vectors of the listed points, by their keys.
    vectors: Keyed<u64>,
    giant_steps: Vec<Step>,
}

impl<'a> Locator<'a> {
    pub fn new(tower: &'a Tower, origin: u32, (prime, digits): (u64, Digits), wanted: usize) -> Self {
        let (listed, vectors) =
            (Marked { points: vec![origin], vectors: vec![0] }, Keyed::from_iter([(key(origin), 0)]));
        Self { tower, digits, prime: prime as usize, wanted, listed, vectors, giant_steps: Vec::new() }
    }

    /// Takes in a word that adds the vector.
    pub fn add_dimension(&mut self, word: &Word, mut vector: u64, cx: &mut Context) -> Result<()> {
        let (mut copies, mut left) = (1, self.prime);
        let mut slab = self.listed.points.len();
        let mut word = word.clone();
        while copies < left {
            if self.giant_steps.is_empty() && self.listed.points.len() < self.wanted {
                let step = Step { word: word.clone(), vector, count: copies.min(left - copies) * slab };
                self.listed.take(&step, 1, self.digits, self.tower, cx)?;
            } else {
                if copies == 1 || self.giant_steps.is_empty() {
                    (left, copies) = (left.div_ceil(copies), 1);
                    slab = 1 + self.giant_steps.iter().map(|step| step.count).sum::<usize>();
                }
                self.giant_steps.push(Step { word: word.clone(), vector, count: copies.min(left - copies) * slab });
            }
            (word, vector, copies) = (self.tower.power(&word, 2, cx)?, self.digits.add(vector, vector), 2 * copies);
        }
        let known = self.vectors.len();
        self.vectors.extend(
            self.listed.points.iter().map(|&point| key(point)).zip(self.listed.vectors.iter().copied()).skip(known),
        );
        Ok(())
    }

    /// The vector of each point that lies in the span.
    pub fn locate(&self, points: &[u32], cx: &mut Context) -> Result<Vec<Option<u64>>> {
        let mut moved = Marked { points: points.to_vec(), vectors: vec![0; points.len()] };
        self.giant_steps.iter().try_for_each(|step| moved.take(step, points.len(), self.digits, self.tower, cx))?;
        let vector = |index: usize| {
            let mut tries = moved.points.iter().zip(&moved.vectors).skip(index).step_by(points.len());
            tries.find_map(|(&point, &added)| Some(self.digits.subtract(*self.vectors.get(&key(point))?, added)))
        };
        Ok((0..points.len()).map(vector).collect())
    }
}

fn key(point: u32) -> u64 {
    scramble(point.into())
}
