//! Weights for numbered sets, such that the sum of a few distinct ones tells which they are.

/// For each number of bits from 1 to 28, the lower terms of an irreducible polynomial over F₂ of that degree.
const MODULI: [u32; 28] = [1, 3, 3, 3, 5, 3, 3, 27, 3, 9, 5, 9, 27, 33, 3, 43, 9, 9, 39, 9, 5, 3, 33, 27, 9, 27, 39, 3];

/// Weights of which no `2·rank` or fewer have the exclusive-or 0, where such ones fit into a word. So two choices of `rank`
/// sets have the same key only if they are the same.
///
/// Up to 64 sets get a bit each. Otherwise the sets are nonzero elements x of a field of characteristic 2, with the
/// weights (x, x³, …, x^(2·rank − 1)). Where those sum to 0, so do the squares, and hence all powers up to the
/// `2·rank`-th, which Vandermonde's determinant rules out.
pub(super) fn weights(count: usize, rank: usize) -> Option<Vec<u64>> {
    if count <= u64::BITS as usize {
        return Some((0..count).map(|set| 1 << set).collect());
    }
    let bits = count.ilog2() as usize + 1;
    let modulus = 1 << bits | *MODULI.get(bits - 1).filter(|_| bits * rank <= u64::BITS as usize)?;
    let weight = |x: u32| {
        let square = times(x, x, modulus);
        let powers = std::iter::successors(Some(x), |&power| Some(times(power, square, modulus)));
        powers.take(rank).fold(0, |weight, power| weight << bits | u64::from(power))
    };
    Some((1..=count as u32).map(weight).collect())
}

/// The product of two polynomials of lower degree than the modulus.
fn times(a: u32, b: u32, modulus: u32) -> u32 {
    (0..modulus.ilog2()).rev().fold(0, |product, bit| {
        let doubled = product << 1;
        doubled.min(doubled ^ modulus) ^ (a * (b >> bit & 1))
    })
}

/// The key of some sets.
#[inline]
pub(super) fn key(sets: &[u32], weights: &[u64]) -> u64 {
    sets.iter().fold(0, |key, &set| key ^ weights[set as usize])
}

/// A key with its bits mixed. Each step can be undone, so different keys stay different.
#[inline]
pub(super) fn hashed(key: u64) -> u64 {
    let mixed = (key ^ key >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_moduli_are_irreducible() {
        let remainder = |a: u32, b: u32| (0..=a.ilog2() - b.ilog2()).rev().fold(a, |a, shift| a.min(a ^ b << shift));
        for (lower, bits) in MODULI.into_iter().zip(1..) {
            let modulus: u32 = 1 << bits | lower;
            assert_eq!(modulus.ilog2(), bits);
            assert!((2..2 << (bits / 2)).all(|divisor| remainder(modulus, divisor) != 0), "{modulus:#x}");
        }
    }

    #[test]
    fn different_choices_have_different_keys() {
        for (count, rank) in [(20, 5), (64, 3), (65, 3), (127, 2), (128, 3), (700, 2), (70_000, 1)] {
            let weights = weights(count, rank).unwrap();
            let mut choices = vec![Vec::new()];
            for _ in 0..rank {
                let longer = |sets: Vec<u32>| {
                    (0..sets.last().map_or(count as u32, |&last| last)).map(move |set| [&sets[..], &[set]].concat())
                };
                choices = choices.into_iter().flat_map(longer).collect();
            }
            let mut keys: Vec<u64> = choices.iter().map(|sets| key(sets, &weights)).collect();
            keys.sort_unstable();
            assert!(keys.is_sorted_by(|a, b| a < b) && keys[0] > 0, "{rank} of {count}");
        }
        assert!(weights(65, 9).is_some() && weights(65, 10).is_none());
    }
}
