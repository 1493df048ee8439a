//! Long vectors over a prime field, packed into words, and elimination on them.

use std::sync::Arc;

use super::PrimeField;

/// The words of a vector. Entries past the last word are 0.
pub(crate) type Row = Vec<u64>;

/// How entries lie in words: one bit each for the prime 2, and otherwise with a spare bit for the carry of a sum.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    prime: u64,
    width: u32,
    lanes: usize,
    /// The word with 1 in each lane.
    ones: u64,
}

impl Packing {
    pub fn new(prime: u32) -> Self {
        let width = if prime == 2 { 1 } else { prime.next_power_of_two().ilog2() + 1 };
        let lanes = (u64::BITS / width) as usize;
        Self { prime: prime.into(), width, lanes, ones: (0..lanes as u32).map(|lane| 1 << (lane * width)).sum() }
    }

    pub fn prime(self) -> u32 {
        self.prime as u32
    }

    pub fn pack(self, entries: &[u32]) -> Row {
        let word = |chunk: &[u32]| chunk.iter().rev().fold(0, |word, &entry| word << self.width | u64::from(entry));
        entries.chunks(self.lanes).map(word).collect()
    }

    fn lane(self, word: u64, shift: u32) -> u32 {
        (word >> shift & ((1 << self.width) - 1)) as u32
    }

    /// The entries, with as many zeros after them as are asked for.
    pub fn entries(self, row: &[u64]) -> impl Iterator<Item = u32> {
        let lanes = move |&word: &u64| (0..self.lanes as u32).map(move |lane| self.lane(word, lane * self.width));
        row.iter().flat_map(lanes).chain(std::iter::repeat(0))
    }

    /// The position and the value of the first entry that is not 0.
    pub fn leading(self, row: &[u64]) -> Option<(usize, u32)> {
        let word = row.iter().position(|&word| word != 0)?;
        let lane = row[word].trailing_zeros() / self.width;
        Some((word * self.lanes + lane as usize, self.lane(row[word], lane * self.width)))
    }

    /// No lane of the two words adds up to 2p.
    fn sum(self, a: u64, b: u64) -> u64 {
        let (sum, top) = (a + b, self.width - 1);
        let over = (sum + self.ones * ((1 << top) - self.prime)) & self.ones << top;
        sum - ((over - (over >> top)) & (self.ones * self.prime))
    }

    /// Adds `factor · source` to `target`, as far as both reach. The factor is not 0.
    pub fn add_multiple(self, target: &mut [u64], factor: u32, source: &[u64]) {
        let pairs = target.iter_mut().zip(source);
        if self.prime == 2 {
            pairs.for_each(|(a, b)| *a ^= b);
        } else if factor == 1 {
            pairs.for_each(|(a, &b)| *a = self.sum(*a, b));
        } else if u64::from(factor) == self.prime - 1 {
            pairs.for_each(|(a, &b)| *a = self.sum(*a, self.ones * self.prime - b));
        } else {
            let double = |b, sum, bit: u32| self.sum(self.sum(sum, sum), b * u64::from(factor >> bit & 1));
            pairs.for_each(|(a, &b)| {
                *a = self.sum(*a, (0..factor.ilog2()).rev().fold(b, |sum, bit| double(b, sum, bit)))
            });
        }
    }

    fn scaled(self, row: &[u64], factor: u32) -> Row {
        let mut scaled = vec![0; row.len()];
        self.add_multiple(&mut scaled, factor, row);
        scaled
    }
}

/// A vector whose first entry is 1, and how it is made of the inserted ones.
struct Pivot {
    word: usize,
    shift: u32,
    /// From `word` on.
    vector: Row,
    coefficients: Row,
}

/// The span of independent vectors of one length.
///
/// Invariant: each pivot is 0 at the first entries of the earlier ones, and is made of the vectors up to its own.
#[derive(Clone)]
pub(crate) struct Echelon {
    packing: Packing,
    pivots: Vec<Arc<Pivot>>,
}

impl Echelon {
    pub fn new(packing: Packing) -> Self {
        Self { packing, pivots: Vec::new() }
    }

    pub fn packing(&self) -> Packing {
        self.packing
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// The words that the pivots take.
    pub fn words(&self) -> usize {
        self.pivots.iter().map(|pivot| pivot.vector.len() + pivot.coefficients.len()).sum()
    }

    /// The span of the first vectors.
    pub fn truncate(&mut self, dimension: usize) {
        self.pivots.truncate(dimension);
    }

    /// Subtracts a member of the span, and returns its coefficients. What is left depends only on the coset, has as
    /// many zeros in front as any vector of it, and is 0 for a member.
    pub fn reduce(&self, vector: &mut [u64]) -> Row {
        let packing = self.packing;
        let mut coefficients = vec![0; self.dimension() / packing.lanes + 1];
        for pivot in &self.pivots {
            let factor = packing.lane(vector[pivot.word], pivot.shift);
            if factor != 0 {
                packing.add_multiple(&mut vector[pivot.word..], packing.prime() - factor, &pivot.vector);
                packing.add_multiple(&mut coefficients, factor, &pivot.coefficients);
            }
        }
        coefficients
    }

    /// The coefficients of a member.
    pub fn solve(&self, mut vector: Row) -> Option<Row> {
        let coefficients = self.reduce(&mut vector);
        vector.iter().all(|&word| word == 0).then_some(coefficients)
    }

    /// Adds the vector, and says whether it is independent of the earlier ones.
    pub fn insert(&mut self, mut vector: Row) -> bool {
        let (packing, own) = (self.packing, self.dimension());
        let coefficients = self.reduce(&mut vector);
        let Some((position, entry)) = packing.leading(&vector) else { return false };
        let (word, shift) = (position / packing.lanes, (position % packing.lanes) as u32 * packing.width);
        let inverse = PrimeField(packing.prime()).inverse(entry);
        let mut coefficients = packing.scaled(&coefficients, packing.prime() - inverse);
        coefficients[own / packing.lanes] |= u64::from(inverse) << ((own % packing.lanes) as u32 * packing.width);
        self.pivots.push(Arc::new(Pivot {
            word,
            shift,
            vector: packing.scaled(&vector[word..], inverse),
            coefficients,
        }));
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;

    #[test]
    fn combinations_are_solved_for_their_coefficients() {
        let cx = &mut Context::seeded(1);
        for prime in [2, 3, 5, 7, 17, 251, 65_537, 268_435_399] {
            let (packing, field) = (Packing::new(prime), PrimeField(prime));
            let (mut echelon, mut basis) = (Echelon::new(packing), Vec::new());
            let mut random = |length| (0..length).map(|_| cx.below(prime as usize) as u32).collect::<Vec<_>>();
            while basis.len() < 70 {
                let vector = random(100);
                basis.extend(echelon.insert(packing.pack(&vector)).then_some(vector));
            }
            let (wanted, mut sum) = (random(70), vec![0; 100]);
            basis.iter().zip(&wanted).for_each(|(vector, &factor)| field.add_multiple(&mut sum, factor, vector));
            let found = echelon.solve(packing.pack(&sum)).unwrap();
            assert_eq!(packing.entries(&found).take(70).collect::<Vec<_>>(), wanted, "{prime}");
            assert!(!echelon.insert(packing.pack(&sum)) && echelon.solve(packing.pack(&random(100))).is_none());
        }
    }
}
