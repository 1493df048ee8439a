//! Decimal numbers from eight bytes at a time, by arithmetic within one machine word.

const EACH_BYTE: u64 = u64::MAX / 0xFF;

/// The bytes that [`block_of_numbers`] looks at: one for each bit of a word.
pub const BLOCK: usize = 64;

/// The top bit of each byte that is not a digit.
#[inline(always)]
fn non_digits(word: u64) -> u64 {
    // Digits become 0 to 9. Any other byte has its top bit set, or gains it from adding 0x76 to its other bits.
    let digits = word ^ (EACH_BYTE * u64::from(b'0'));
    (((digits & (EACH_BYTE * 0x7F)) + EACH_BYTE * 0x76) | digits) & (EACH_BYTE * 0x80)
}

/// The value of the first `length` bytes, which are one to eight digits.
#[inline(always)]
fn value(word: u64, length: usize) -> u32 {
    // Pad with leading zeros to eight digits, then join neighbours into numbers of two, four and eight digits.
    let ones = (word << (64 - 8 * length)) & (EACH_BYTE * 0x0F);
    let twos = (ones.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as u32
}

/// The number of one to seven digits at `at`: its value, its length and the byte after it.
#[inline(always)]
pub fn short_number(text: &[u8], at: usize) -> Option<(u32, usize, u8)> {
    let word = u64::from_le_bytes(*text.get(at..)?.first_chunk()?);
    let length = non_digits(word).trailing_zeros() as usize / 8;
    (1..8).contains(&length).then(|| (value(word, length), length, (word >> (8 * length)) as u8))
}

/// Appends the numbers of one to eight digits that start the text, each followed by `separator` and perhaps a blank, as
/// far as they lie in its first [`BLOCK`] bytes. Gives the bytes taken, which is 0 where the text or the room in
/// `numbers` is short.
///
/// All ends are found first, so no number waits for the length of the one before it.
#[inline(always)]
pub fn block_of_numbers(text: &[u8], separator: u8, numbers: &mut Vec<u32>) -> usize {
    /// Multiplying by this collects the top bits of the eight bytes in the top byte.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    let Some(block) = text.first_chunk::<{ BLOCK + 8 }>() else { return 0 };
    if numbers.capacity() - numbers.len() < BLOCK / 2 {
        return 0;
    }
    let word = |at: usize| block[at % BLOCK..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
    let mut ends = (0..8).fold(0, |ends, i| ends | non_digits(word(8 * i)).wrapping_mul(GATHER) >> 56 << (8 * i));
    let mut start = 0;
    while ends != 0 {
        let end = ends.trailing_zeros() as usize;
        if block[end] == separator && (1..=8).contains(&(end - start)) {
            numbers.push(value(word(start), end - start));
        } else if start == 0 || end != start || block[end - 1..=end] != [separator, b' '] {
            break;
        }
        start = end + 1;
        ends &= ends - 1;
    }
    start
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The value and the length of the digits that start the text.
    fn naive(text: &[u8]) -> (u32, usize) {
        let digits = text.iter().map_while(|&byte| char::from(byte).to_digit(10));
        digits.fold((0, 0), |(value, length), digit| (value.wrapping_mul(10).wrapping_add(digit), length + 1))
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn short_numbers_agree_with_the_naive_loop(digits in "[0-9]{0,9}", tail: [u8; 8]) {
            let text = [digits.as_bytes(), &tail].concat();
            let (value, length) = naive(&text);
            prop_assert_eq!(short_number(&text, 0), (1..8).contains(&length).then(|| (value, length, text[length])));
        }

        #[test]
        fn blocks_agree_with_the_naive_loop(list in "([0-9]{1,8}, ?){0,20} ?[0-9]{0,9},?", tail: [u8; 8]) {
            let text = [list.as_bytes(), &tail, &[b' '; BLOCK]].concat();
            let (mut expected, mut taken) = (Vec::new(), 0);
            while let (value, length @ 1..=8) = naive(&text[taken..]) {
                if taken + length >= BLOCK || text[taken + length] != b',' {
                    break;
                }
                expected.push(value);
                taken += length + 1;
                taken += usize::from(taken < BLOCK && text[taken] == b' ');
            }
            let mut numbers = Vec::with_capacity(BLOCK);
            prop_assert_eq!(block_of_numbers(&text, b',', &mut numbers), taken);
            prop_assert_eq!(numbers, expected);
        }
    }
}
