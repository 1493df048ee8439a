//! Coordinates over F_p for the points of an orbit, and the check that a permutation is affine in them.
//!
//! The *number* of a point is its vector read as a number in base p.

use crate::chain::{Tower, Word};
use crate::context::Context;
use crate::perm::kernel;
use crate::perm::threads::{self, Slots};

const UNKNOWN: u32 = u32::MAX;

/// Numbers for the points reached so far. Until `finish`, a point may have been given several.
pub(super) struct Space {
    prime: usize,
    points: Vec<u32>,
    numbers: Slots,
}

impl Space {
    pub fn at(origin: u32, prime: u64, degree: usize) -> Self {
        let numbers = Slots::new(degree, |_| UNKNOWN);
        numbers.set(origin, 0);
        let mut points = Vec::with_capacity(degree);
        points.push(origin);
        Self { prime: prime as usize, points, numbers }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn contains(&self, point: u32) -> bool {
        self.numbers.get(point) != UNKNOWN
    }

    /// Appends the images under the powers of the word. Fails where they are seen not to be new.
    pub fn add_dimension(&mut self, tower: &Tower, word: &Word, cx: &mut Context) -> Option<()> {
        let (slab, mut copies) = (self.points.len(), 1);
        while copies < self.prime {
            let power = tower.power(word, copies as u64, cx).ok()?;
            let (start, count) = (self.points.len(), copies.min(self.prime - copies) * slab);
            if self.contains(tower.image(&power, self.points[count - 1])) {
                return None;
            }
            cx.count_lookups(count * power.len());
            self.points.extend_from_within(..count);
            tower.carry(&power, &mut self.points[start..], cx).ok()?;
            self.numbers.number_shared(&self.points[start..], start as u32);
            copies *= 2;
        }
        Some(())
    }

    /// The coordinates, where exactly `size` points have been listed, each once.
    pub fn finish(self, size: usize) -> Option<Coordinates> {
        let mut codes = self.numbers.into_table();
        (self.points.len() == size && threads::count_filled(&codes, UNKNOWN) == size).then(|| {
            let vectors = Vectors::new(Digits::new(self.prime as u64), size);
            threads::update(&mut codes, 1, &|_, run| run.iter_mut().for_each(|number| *number = vectors.code(*number)));
            Coordinates { vectors, points: self.points, codes }
        })
    }
}

/// A bijection between some points and the vectors of a space.
pub(super) struct Coordinates {
    points: Vec<u32>,
    codes: Vec<u32>,
    vectors: Vectors,
}

impl Coordinates {
    fn vector(&self, point: u32) -> Option<u64> {
        Some(self.codes[point as usize]).filter(|&code| code != UNKNOWN).map(|code| self.vectors.sum(code))
    }

    /// Whether `to` is `from` plus the unit vector of a dimension.
    pub fn is_unit_step(&self, from: u32, to: u32, dimension: usize) -> bool {
        let digits = self.vectors.digits;
        self.vector(from).is_some_and(|from| self.vector(to) == Some(digits.add(from, digits.unit(dimension))))
    }

    /// Whether the permutation is, on every point, the affine map that it shows on the origin and the unit vectors.
    pub fn is_affine(&self, table: &[u32]) -> bool {
        let (digits, size) = (self.vectors.digits, self.points.len());
        let units = std::iter::successors(Some(1), |unit| Some(unit * digits.prime as usize)).take_while(|&u| u < size);
        let image = |number: usize| self.vector(table[self.points[number] as usize]);
        let Some(shift) = image(0) else { return false };
        let Some(rows) = units.map(|unit| Some(digits.subtract(image(unit)?, shift))).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        let map = self.vectors.mapped(&rows, shift);
        kernel::warm(&self.codes, size);
        threads::all_runs(table.len(), 4, |run| {
            let images = kernel::mapped(&table[run.clone()], &self.codes);
            let follows = |(&own, &image): (&u32, &u32)| {
                own == UNKNOWN || image != UNKNOWN && digits.reduce(map.sum(own)) == self.vectors.sum(image)
            };
            self.codes[run].iter().zip(&images).all(follows)
        })
    }
}

/// An affine function from numbers to vectors, as the sum of two tables of about √n entries. The *code* of a number
/// holds its indices in both.
struct Vectors {
    digits: Digits,
    /// The values at the numbers below `low.len()`, which is a power of p unless the space is a line.
    low: Vec<u64>,
    /// The linear part at the multiples of that length.
    high: Vec<u64>,
    low_bits: u32,
}

impl Vectors {
    /// The vector of each number below `size`. Its sums need no reduction.
    fn new(digits: Digits, size: usize) -> Self {
        let (prime, dimension) = (digits.prime as usize, size.ilog(digits.prime as usize));
        let split = if dimension == 1 { size.isqrt() + 1 } else { prime.pow(dimension / 2) };
        let units: Vec<u64> = (0..dimension as usize).map(|i| digits.unit(i)).collect();
        let (low, high) = (vec![0; split], vec![0; size.div_ceil(split)]);
        Self { digits, low, high, low_bits: split.next_power_of_two().ilog2() }.mapped(&units, 0)
    }

    /// The function on the same numbers that takes the unit vectors to `shift` plus the rows, and 0 to `shift`.
    fn mapped(&self, rows: &[u64], shift: u64) -> Self {
        let (digits, split) = (self.digits, self.low.len());
        let table = |start: u64, rows: &[u64], len: usize| {
            let mut values = vec![start];
            for &row in rows {
                let slab = values.len();
                (0..(slab * digits.prime as usize).min(len) - slab)
                    .for_each(|i| values.push(digits.add(values[i], row)));
            }
            values
        };
        let (low_rows, high_rows) = match rows {
            &[row] => (rows, vec![(0..split).fold(0, |sum, _| digits.add(sum, row))]),
            _ => (&rows[..rows.len() / 2], rows[rows.len() / 2..].to_vec()),
        };
        Self { low: table(shift, low_rows, split), high: table(0, &high_rows, self.high.len()), ..*self }
    }

    fn code(&self, number: u32) -> u32 {
        let split = self.low.len() as u32;
        if number == UNKNOWN { UNKNOWN } else { ((number / split) << self.low_bits) | (number % split) }
    }

    /// The value, with entries that may reach p.
    #[inline]
    fn sum(&self, code: u32) -> u64 {
        self.low[(code & ((1 << self.low_bits) - 1)) as usize] + self.high[(code >> self.low_bits) as usize]
    }
}

/// Vectors over F_p packed into one word, with a spare bit for each entry. That holds every space of 2^28 points.
#[derive(Clone, Copy)]
struct Digits {
    prime: u64,
    width: u32,
    ones: u64,
    /// What takes an entry of p into the spare bit.
    margins: u64,
}

impl Digits {
    fn new(prime: u64) -> Self {
        let width = prime.next_power_of_two().ilog2() + 1;
        let ones = (0..u64::BITS / width).map(|i| 1 << (i * width)).sum();
        Self { prime, width, ones, margins: ((1 << (width - 1)) - prime) * ones }
    }

    fn unit(self, dimension: usize) -> u64 {
        1 << (dimension as u32 * self.width)
    }

    /// Reduces entries that are below 2p.
    #[inline]
    fn reduce(self, sum: u64) -> u64 {
        sum - ((sum + self.margins) >> (self.width - 1) & self.ones) * self.prime
    }

    fn add(self, a: u64, b: u64) -> u64 {
        self.reduce(a + b)
    }

    fn subtract(self, a: u64, b: u64) -> u64 {
        self.add(a, self.prime * self.ones - b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_affine_map_is_accepted_and_one_that_differs_on_two_points_is_not() {
        let mut cx = Context::seeded(1);
        for (prime, dimension) in [(2, 1), (3, 1), (2, 3), (2, 10), (3, 5), (7, 1), (7, 2), (31, 3), (10_007, 1)] {
            let size = u32::pow(prime, dimension);
            let numbers =
                Slots::new(size as usize + 1, |point| if point < size as usize { point as u32 } else { UNKNOWN });
            let space = Space { prime: prime as usize, points: (0..size).collect(), numbers };
            let coordinates = space.finish(size as usize).unwrap();
            // Each entry becomes 1 minus the sum of the entries up to it.
            let image = |number: u32| {
                let sum = |last| (0..=last).map(|i| number / prime.pow(i) % prime).sum::<u32>() % prime;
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
    }
}
