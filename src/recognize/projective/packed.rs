//! Vectors over F_q in one word, up to a group of scalars, and semilinear maps on them by tables.

use crate::linear::{Field, Semilinear};
use crate::recognize::vectors::Digits;

/// The bits of a vector that one table of a map takes.
const CHUNK: u32 = 10;

/// The vectors of one dimension. Two count as one where their ratio is an m-th power, for a divisor m of q − 1.
///
/// An entry takes `bits` bits, which hold its digits over F_p in `width` bits each. For p > 3 that includes a spare one.
#[derive(Clone)]
pub(super) struct Space {
    field: Field,
    digits: Digits,
    dimension: usize,
    bits: u32,
    width: u32,
    /// The bits of each element of the field.
    spread: Vec<u64>,
    /// The logarithm of the entry with these bits, and 2(q − 1) for 0.
    logarithms: Vec<u32>,
    /// The bits of the primitive element to an exponent below 2(q − 1), and 0 from there on.
    powers: Vec<u64>,
    /// For each logarithm, the multiple of m that takes it below m. There are none where m = q − 1.
    corrections: Vec<u32>,
    /// For each bit, the first one of its entry.
    starts: [u8; 65],
}

/// A map that is linear over F_p, as the images of each chunk of bits.
pub(super) struct Map(Vec<[u64; 1 << CHUNK]>);

impl Space {
    /// `None` where a vector would not fit into a word. Each line has `multiples` classes of vectors.
    pub fn new(field: Field, dimension: usize, multiples: u32) -> Option<Self> {
        let (p, q, digits) = (field.prime(), field.size(), Digits::new(field.prime().into()));
        let (degree, units) = (q.ilog(p), q - 1);
        let width = if p <= 3 { p - 1 } else { digits.width() };
        let bits = degree * width;
        if dimension * bits as usize > u64::BITS as usize || !units.is_multiple_of(multiples) {
            return None;
        }
        let (mut spread, mut logarithms) = (vec![0; q as usize], vec![2 * units; 1 << bits]);
        let (mut powers, mut corrections) = (vec![0; 3 * units as usize], Vec::new());
        for logarithm in 0..units {
            let element = field.power(logarithm);
            let own = (0..degree).map(|i| u64::from(element / p.pow(i) % p) << (i * width)).sum();
            (spread[element as usize], logarithms[own as usize]) = (own, logarithm);
            (powers[logarithm as usize], powers[(logarithm + units) as usize]) = (own, own);
            corrections.extend((multiples < units).then(|| (units - logarithm / multiples * multiples) % units));
        }
        let starts = std::array::from_fn(|bit| (bit as u32 % u64::BITS / bits * bits) as u8);
        Some(Self { field, digits, dimension, bits, width, spread, logarithms, powers, corrections, starts })
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The look-ups that the image of a vector takes, roughly.
    pub fn lookups(&self) -> usize {
        6 + if self.corrections.is_empty() { 0 } else { self.dimension }
    }

    pub fn pack(&self, vector: &[u32]) -> u64 {
        vector.iter().zip(0..).map(|(&entry, i)| self.spread[entry as usize] << (i * self.bits)).sum()
    }

    pub fn unpack(&self, vector: u64) -> Vec<u32> {
        let entry = |i: u32| match self.logarithm(vector >> (i * self.bits)) {
            logarithm if logarithm < self.field.size() - 1 => self.field.power(logarithm),
            _ => 0,
        };
        (0..self.dimension as u32).map(entry).collect()
    }

    /// That of the entry in the lowest bits.
    #[inline]
    fn logarithm(&self, vector: u64) -> u32 {
        self.logarithms[vector as usize & (self.logarithms.len() - 1)]
    }

    /// The member of a vector's class whose first nonzero entry has the least logarithm.
    #[inline]
    pub fn least_multiple(&self, vector: u64) -> u64 {
        let first = self.logarithm(vector >> self.starts[vector.trailing_zeros() as usize]);
        let Some(&correction) = self.corrections.get(first as usize) else { return vector };
        let mut multiple = 0;
        for entry in 0..self.dimension as u32 {
            let start = entry * self.bits;
            multiple |= self.powers[(self.logarithm(vector >> start) + correction) as usize] << start;
        }
        multiple
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        const LOW: u64 = u64::MAX / 3;
        match self.width {
            1 => a ^ b,
            2 => {
                // A digit of the sum is 3 or 4 where one is 2 and the other not 0. No carry is left once 3 is taken off those.
                let excess = (a >> 1 & (b | b >> 1) | b >> 1 & a) & LOW;
                a.wrapping_add(b).wrapping_sub(3 * excess)
            }
            _ => self.digits.add(a, b),
        }
    }

    pub fn map(&self, map: &Semilinear) -> Map {
        let length = self.dimension as u32 * self.bits;
        let (mut chunks, mut value) = (vec![[0; 1 << CHUNK]; length.div_ceil(CHUNK) as usize], 0);
        for bit in 0..length {
            value = match bit % self.width {
                0 => self.pack(&map.apply(&self.field, &self.unpack(1 << bit))),
                _ => self.add(value, value),
            };
            let (sums, known) = (&mut chunks[(bit / CHUNK) as usize], 1 << (bit % CHUNK));
            (0..known).for_each(|lower| sums[known + lower] = self.add(sums[lower], value));
        }
        Map(chunks)
    }

    /// The least multiple of the image.
    #[inline]
    pub fn image(&self, map: &Map, mut vector: u64) -> u64 {
        let mut image = 0;
        for sums in &map.0 {
            image = self.add(image, sums[vector as usize % (1 << CHUNK)]);
            vector >>= CHUNK;
        }
        self.least_multiple(image)
    }
}
