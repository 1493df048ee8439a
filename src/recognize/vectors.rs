//! Vectors over F_p in one word, and affine maps on them by tables.
//!
//! The *number* of a vector is the vector read in base p. Its *code* holds the quotient and the remainder of that number by
//! about √n, each in bits of its own.

/// The bits of a vector that one table turns into a part of its code.
const CHUNK: u32 = 11;

/// Vectors over F_p packed into one word, with a spare bit for each entry. That holds every space of 2^28 points.
#[derive(Clone, Copy)]
pub(super) struct Digits {
    prime: u64,
    width: u32,
    ones: u64,
    /// What takes an entry of p into the spare bit.
    margins: u64,
}

impl Digits {
    pub fn new(prime: u64) -> Self {
        let width = prime.next_power_of_two().ilog2() + 1;
        let ones = (0..u64::BITS / width).map(|i| 1 << (i * width)).sum();
        Self { prime, width, ones, margins: ((1 << (width - 1)) - prime) * ones }
    }

    /// The bits of an entry.
    pub fn width(self) -> u32 {
        self.width
    }

    pub fn unit(self, dimension: usize) -> u64 {
        1 << (dimension as u32 * self.width)
    }

    /// Reduces entries that are below 2p.
    #[inline]
    fn reduce(self, sum: u64) -> u64 {
        sum - ((sum + self.margins) >> (self.width - 1) & self.ones) * self.prime
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.reduce(a + b)
    }

    pub fn subtract(self, a: u64, b: u64) -> u64 {
        self.add(a, self.prime * self.ones - b)
    }
}

/// The vectors of one dimension, with their codes.
pub(super) struct Space {
    pub digits: Digits,
    pub dimension: usize,
    size: usize,
    /// The divisor of the numbers: a power of p, or of 2 where the space is a line.
    split: usize,
    low_bits: u32,
    /// A code is a sum over the bits of its vector. These are the sums over each chunk of them. A line needs none.
    chunks: Vec<[u32; 1 << CHUNK]>,
}

impl Space {
    pub fn new(prime: u64, dimension: u32) -> Self {
        let (digits, size) = (Digits::new(prime), (prime as usize).pow(dimension));
        let split = if dimension == 1 { size.isqrt().next_power_of_two() } else { (prime as usize).pow(dimension / 2) };
        let (low_bits, bits) = (split.next_power_of_two().ilog2(), dimension * digits.width);
        let of_bit = |bit: u32| {
            let number = (prime as usize).pow(bit / digits.width) << (bit % digits.width);
            match bit / digits.width < dimension / 2 {
                true => number as u32,
                false => ((number / split) << low_bits) as u32,
            }
        };
        let chunk = |first: u32| {
            let mut sums = [0u32; 1 << CHUNK];
            for bit in 0..CHUNK.min(bits - first) {
                let value = of_bit(first + bit);
                (0..1 << bit).for_each(|lower| sums[(1 << bit) + lower] = sums[lower].wrapping_add(value));
            }
            sums
        };
        let chunks = (0..if dimension == 1 { 0 } else { bits }).step_by(CHUNK as usize).map(chunk).collect();
        Self { digits, dimension: dimension as usize, size, split, low_bits, chunks }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// A bound for the codes, which is less than twice the size.
    pub fn codes(&self) -> usize {
        self.size.div_ceil(self.split) << self.low_bits
    }

    #[inline]
    pub fn code(&self, vector: u64) -> u32 {
        if self.dimension == 1 {
            return vector as u32;
        }
        let part = |(sums, chunk): (&[u32; 1 << CHUNK], u32)| sums[(vector >> (chunk * CHUNK)) as usize % (1 << CHUNK)];
        self.chunks.iter().zip(0..).map(part).sum()
    }

    /// The origin and the unit vectors.
    pub fn frame(&self) -> Vec<u64> {
        std::iter::once(0).chain((0..self.dimension).map(|i| self.digits.unit(i))).collect()
    }

    /// The affine map that takes the frame to these vectors.
    pub fn map(&self, images: &[u64]) -> Affine {
        let digits = self.digits;
        let rows: Vec<u64> = images[1..].iter().map(|&image| digits.subtract(image, images[0])).collect();
        let table = |start: u64, rows: &[u64], len: usize| {
            let mut values = vec![start];
            for &row in rows {
                let slab = values.len();
                (0..(slab * digits.prime as usize).min(len) - slab)
                    .for_each(|i| values.push(digits.add(values[i], row)));
            }
            values
        };
        let (low_rows, high_rows) = match rows[..] {
            [row] => (&rows[..], vec![(0..self.split).fold(0, |sum, _| digits.add(sum, row))]),
            _ => (&rows[..rows.len() / 2], rows[rows.len() / 2..].to_vec()),
        };
        let (low, high) =
            (table(images[0], low_rows, self.split), table(0, &high_rows, self.size.div_ceil(self.split)));
        Affine { digits, low, high, low_bits: self.low_bits }
    }
}

/// An affine map from codes to vectors, as the sum of two tables of about √n entries.
pub(super) struct Affine {
    digits: Digits,
    low: Vec<u64>,
    high: Vec<u64>,
    low_bits: u32,
}

impl Affine {
    #[inline]
    pub fn at(&self, code: u32) -> u64 {
        self.digits
            .add(self.low[(code & ((1 << self.low_bits) - 1)) as usize], self.high[(code >> self.low_bits) as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_vector_is_read_back_from_its_code() {
        let mut cx = crate::context::Context::seeded(1);
        for (prime, dimension) in
            [(2, 1), (3, 1), (2, 3), (2, 28), (3, 17), (5, 12), (17, 6), (10_007, 2), (268_435_399, 1)]
        {
            let space = Space::new(prime, dimension);
            let identity = space.map(&space.frame());
            for trial in 0..200 {
                let mut entry = || if trial == 0 { prime - 1 } else { cx.below(prime as usize) as u64 };
                let vector = (0..space.dimension).map(|i| entry() * space.digits.unit(i)).sum();
                let code = space.code(vector);
                assert!((code as usize) < space.codes() && identity.at(code) == vector, "{prime}^{dimension}");
            }
        }
    }
}
