//! The points that a search has reached, as a bit set that stays in the cache.

use crate::perm::threads::RUN;

/// The bits of one run of points.
type Words = [u64; RUN / 64];

pub(in crate::chain) struct Reached(Vec<u64>);

impl Reached {
    pub fn of(points: &[u32], degree: usize) -> Self {
        let mut bits = vec![0; degree.div_ceil(64)];
        points.iter().for_each(|&point| bits[point as usize / 64] |= 1 << (point % 64));
        Self(bits)
    }

    /// The points of one run whose mark is not 0.
    pub fn words_where_set(marks: &[u16]) -> Words {
        /// Multiplying by this collects the low bits of eight bytes in the top byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let mut bytes = [0u8; RUN];
        bytes.iter_mut().zip(marks).for_each(|(byte, &mark)| *byte = u8::from(mark != 0));
        let eights = bytes.as_chunks::<8>().0;
        let bits = |eight: usize| (u64::from_le_bytes(eights[eight]).wrapping_mul(GATHER) >> 56) as u8;
        std::array::from_fn(|word| u64::from_le_bytes(std::array::from_fn(|byte| bits(8 * word + byte))))
    }

    pub fn from_runs<'a>(runs: impl Iterator<Item = &'a Words>) -> Self {
        let mut bits = Vec::with_capacity(runs.size_hint().0 * RUN / 64);
        runs.for_each(|words| bits.extend_from_slice(words));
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

    /// The offsets of the points that are not reached, among the `len` points of the run that starts at `first`.
    pub fn others(&self, first: usize, len: usize) -> Vec<u16> {
        let mut offsets = Vec::with_capacity(len);
        for (word, start) in self.0[first / 64..].iter().zip((0..len as u16).step_by(64)) {
            let mut open = !word;
            offsets.extend((0..open.count_ones()).map(|_| {
                let bit = open.trailing_zeros() as u16;
                open &= open - 1;
                start + bit
            }));
        }
        offsets.truncate(offsets.partition_point(|&offset| usize::from(offset) < len));
        offsets
    }

    /// Moves to `found` the offsets whose entry in `images` is reached. No branch depends on that.
    pub fn take_neighbours(&self, pending: &mut Vec<u16>, images: &[u32], found: &mut Vec<u16>) {
        let (mut hits, mut count, bits) = ([0; RUN], 0, &self.0[..]);
        let offsets = &mut pending[..];
        for index in 0..offsets.len() {
            let offset = offsets[index];
            let image = images[usize::from(offset)];
            (offsets[index - count], hits[count % RUN]) = (offset, offset);
            count += (bits[image as usize / 64] >> (image % 64) & 1) as usize;
        }
        pending.truncate(pending.len() - count);
        found.extend_from_slice(&hits[..count]);
    }
}
