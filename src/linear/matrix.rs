//! Dense vectors and matrices over a prime field. All bulk work is [`PrimeField::add_multiple`].

use std::ops::Range;

use rand::Rng;

use super::{Matrix, Vector};

/// The field of integers modulo a prime. Its elements are `0..p`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrimeField(pub(crate) u32);

impl PrimeField {
    pub(super) fn negative(self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.0 - a }
    }

    pub(crate) fn times(self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.0)) as u32
    }

    /// The inverse of a nonzero element, as its power with exponent `p - 2`.
    pub(crate) fn inverse(self, a: u32) -> u32 {
        let Some(top) = (self.0 - 2).checked_ilog2() else { return a };
        (0..top).rev().fold(a, |power, bit| {
            let square = self.times(power, power);
            if (self.0 - 2) >> bit & 1 == 1 { self.times(square, a) } else { square }
        })
    }

    /// Adds `factor · source` to `target`, as far as both reach.
    pub(crate) fn add_multiple(self, target: &mut [u32], factor: u32, source: &[u32]) {
        let (p, pairs) = (self.0, target.iter_mut().zip(source));
        if factor == 0 {
            return;
        }
        if p == 2 {
            pairs.for_each(|(a, b)| *a ^= b);
        } else if factor == 1 && p < 1 << 30 {
            pairs.for_each(|(a, b)| *a = reduce_once(*a + b, p));
        } else if factor == p - 1 && p < 1 << 30 {
            pairs.for_each(|(a, b)| *a = reduce_once(*a + p - b, p));
        } else if p < 1 << 8 {
            // Barrett reduction in 16 bits, which vectorizes. The quotient is short by at most 1.
            let reciprocal = ((1 << 16) / p) as u16;
            pairs.for_each(|(a, &b)| {
                let sum = *a as u16 + factor as u16 * b as u16;
                let quotient = ((u32::from(sum) * u32::from(reciprocal)) >> 16) as u16;
                *a = reduce_once(u32::from(sum - quotient * p as u16), p);
            });
        } else {
            pairs.for_each(|(a, &b)| *a = ((u64::from(*a) + u64::from(factor) * u64::from(b)) % u64::from(p)) as u32);
        }
    }

    pub(super) fn scale(self, vector: &mut [u32], factor: u32) {
        if factor != 1 {
            vector.iter_mut().for_each(|entry| *entry = self.times(*entry, factor));
        }
    }

    /// `vector · matrix`, for a matrix with at least one row.
    pub(super) fn apply(self, vector: &[u32], matrix: &[Vector]) -> Vector {
        let mut image = vec![0; matrix[0].len()];
        vector.iter().zip(matrix).for_each(|(&factor, row)| self.add_multiple(&mut image, factor, row));
        image
    }

    pub(super) fn product(self, left: &[Vector], right: &[Vector]) -> Matrix {
        left.iter().map(|row| self.apply(row, right)).collect()
    }

    pub(super) fn random_vector(self, length: usize, rng: &mut impl Rng) -> Vector {
        (0..length).map(|_| rng.random_range(0..self.0)).collect()
    }
}

/// `x mod p` for `x < 2p < 2^31`, in the signed form that vectorizes on every processor.
fn reduce_once(x: u32, p: u32) -> u32 {
    let lowered = x as i32 - p as i32;
    (lowered + (lowered >> 31 & p as i32)) as u32
}

pub(super) fn is_zero(vector: &[u32]) -> bool {
    vector.iter().all(|&entry| entry == 0)
}

pub(super) fn unit_vector(length: usize, position: usize) -> Vector {
    (0..length).map(|i| u32::from(i == position)).collect()
}

pub(super) fn identity(size: usize) -> Matrix {
    (0..size).map(|i| unit_vector(size, i)).collect()
}

pub(super) fn is_scalar(matrix: &[Vector]) -> bool {
    matrix.iter().enumerate().all(|(i, row)| row[i] == matrix[0][0] && is_zero(&row[..i]) && is_zero(&row[i + 1..]))
}

/// The transpose of a matrix with at least one row.
pub(super) fn transpose(matrix: &[Vector]) -> Matrix {
    (0..matrix[0].len()).map(|column| matrix.iter().map(|row| row[column]).collect()).collect()
}

pub(super) fn diagonal_block(matrix: &[Vector], block: &Range<usize>) -> Matrix {
    matrix[block.clone()].iter().map(|row| row[block.clone()].to_vec()).collect()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn every_kernel_matches_plain_arithmetic() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
        for p in [2, 3, 5, 251, 257, (1 << 30) - 35, (1 << 31) - 1, u32::MAX - 4] {
            let field = PrimeField(p);
            for factor in [field.random_vector(20, rng), vec![0, 1, p - 2, p - 1]].concat() {
                let [a, b] = [(); 2].map(|()| [field.random_vector(100, rng), vec![0, p - 1]].concat());
                let mut sum = a.clone();
                field.add_multiple(&mut sum, factor, &b);
                let plain = |i: usize| (u64::from(a[i]) + u64::from(factor) * u64::from(b[i])) % u64::from(p);
                assert!((0..a.len()).all(|i| u64::from(sum[i]) == plain(i)), "{a:?} + {factor} * {b:?} mod {p}");
                assert!(factor == 0 || field.times(factor, field.inverse(factor)) == 1, "{factor} mod {p}");
            }
        }
    }
}
