//! The points that a search has reached, as a bit set that stays in the cache.

use crate::perm::threads::RUN;
use crate::perm::{Lookup, kernel};

/// The index of a letter in a tree, and its table.
pub(in crate::chain) type Move<'a> = (u16, Lookup<'a>);

/// The bits of one run of points.
type Words = [u64; RUN / 64];

/// The points of one run that a layer adds, in ascending order, and the bits of the run with them.
pub(in crate::chain) struct Added {
    pub points: Vec<u32>,
    pub lookups: usize,
    words: Words,
}

pub(in crate::chain) struct Reached(Vec<u64>);

impl Reached {
    pub fn of(points: &[u32], degree: usize) -> Self {
        let mut bits = vec![0; degree.div_ceil(64)];
        points.iter().for_each(|&point| bits[point as usize / 64] |= 1 << (point % 64));
        Self(bits)
    }

    /// The images of the points.
    pub fn of_images(points: &[u32], table: Lookup, degree: usize) -> Self {
        let mut set = Self::of(&[], degree);
        let bits = &mut set.0[..];
        for part in points.chunks(RUN) {
            table.mapped(part).into_iter().for_each(|image| bits[image as usize / 64] |= 1 << (image % 64));
        }
        set
    }

    pub fn from_runs(runs: &[Added]) -> Self {
        let mut bits = Vec::with_capacity(runs.len() * RUN / 64);
        runs.iter().for_each(|run| bits.extend_from_slice(&run.words));
        Self(bits)
    }

    pub fn contains(&self, point: u32) -> bool {
        self.0[point as usize / 64] >> (point % 64) & 1 == 1
    }

    /// Adds a point, and says whether it is new.
    pub fn insert(&mut self, point: u32) -> bool {
        let is_new = !self.contains(point);
        self.0[point as usize / 64] |= 1 << (point % 64);
        is_new
    }

    /// Adds the new points of some sets in the run that starts at `first`. Each gets the mark of the first set that holds it.
    pub fn with_sets(&self, first: usize, marks: &mut [u16], sets: &[(u16, Self)]) -> Added {
        let own = first / 64..(first + marks.len()).div_ceil(64);
        let (before, mut words, mut points) = (&self.0[own.clone()], [0; RUN / 64], Vec::new());
        words[..own.len()].copy_from_slice(before);
        for (mark, set) in sets {
            for ((word, &hits), marks) in words.iter_mut().zip(&set.0[own.clone()]).zip(marks.chunks_mut(64)) {
                kernel::set_bits(hits & !*word).for_each(|bit| marks[bit] = *mark);
                *word |= hits;
            }
        }
        let new = words.iter().zip(before).map(|(word, before)| word ^ before);
        points.reserve(new.clone().map(|word| word.count_ones() as usize).sum());
        for (word, start) in new.zip((first..).step_by(64)) {
            points.extend(kernel::set_bits(word).map(|bit| (start + bit) as u32));
        }
        Added { points, lookups: 0, words }
    }

    /// Adds the points that have a reached image, in the run that starts at `first`. Each gets a mark for the first such move.
    pub fn with_preimages(&self, first: usize, marks: &mut [u16], moves: &[Move]) -> Added {
        let (bits, mut points) = (&self.0[..], Vec::new());
        for (&word, start) in bits[first / 64..].iter().zip((0..marks.len()).step_by(64)) {
            points.extend(kernel::set_bits(!word).map(|bit| (start + bit) as u32));
        }
        points.truncate(points.partition_point(|&offset| (offset as usize) < marks.len()));
        let (mut pending, mut lookups) = (points.clone(), 0);
        for &(index, table) in moves {
            lookups += pending.len();
            // Each pending point is marked, so that no branch depends on its image.
            let mut misses = |offset: u32, image: u32| {
                marks[offset as usize] = index + 1;
                bits[image as usize / 64] >> (image % 64) & 1 == 0
            };
            match table {
                Lookup::Table(table) => kernel::keep(&mut pending, |at| misses(at, table[first + at as usize])),
                Lookup::Folded(folded) => kernel::keep(&mut pending, |at| misses(at, folded.image(first as u32 + at))),
            }
        }
        let mut words = [u64::MAX; RUN / 64];
        for &offset in &pending {
            marks[offset as usize] = 0;
            words[offset as usize / 64] ^= 1 << (offset % 64);
        }
        kernel::keep(&mut points, |offset| marks[offset as usize] != 0);
        points.iter_mut().for_each(|offset| *offset += first as u32);
        Added { points, lookups, words }
    }
}
