//! The middle of a long list, cut at separators into pieces that threads read side by side.
//!
//! Only plain pieces are read so. From the first other one on, the ordinary loop reads and reports what is wrong.

use rayon::prelude::*;

use super::digits::{block_of_numbers, short_number};
use super::scanner::Scanner;
use crate::perm::threads;

/// The bytes of a piece, roughly.
const PIECE: usize = 1 << 15;

/// A shorter list is not worth waking the threads.
const LEAST_PIECES: usize = 4;

/// The pieces are counted in stages that start at this many bytes, until one holds the end of the list.
const FIRST_STAGE: usize = 1 << 19;

impl Scanner<'_> {
    /// Appends points that `separator` follows at once, up to the last piece of the list. Stops after a separator.
    pub fn in_bulk(&mut self, points: &mut Vec<u32>, separator: u8, across_lines: bool) {
        let pieces = pieces(self.rest(), separator, across_lines);
        let (before, total) = (points.len(), pieces.iter().map(|piece| piece.1).sum::<usize>());
        // The last piece holds fewer points than bytes.
        if pieces.len() < LEAST_PIECES || self.budget.grow(points, total + PIECE).is_err() {
            return;
        }
        points.par_extend(rayon::iter::repeat_n(0, total).with_min_len(PIECE));
        let (mut room, mut text, mut tasks) = (&mut points[before..], self.rest(), Vec::new());
        for &(bytes, count) in &pieces {
            tasks.extend(room.split_off_mut(..count).map(|slots| (text, bytes, slots)));
            text = &text[bytes..];
        }
        let failed = tasks.into_par_iter().position_first(|(text, bytes, slots)| {
            read_piece(text, bytes, separator, across_lines && separator == b',', slots).is_none()
        });
        let read = &pieces[..failed.unwrap_or(pieces.len())];
        points.truncate(before + read.iter().map(|piece| piece.1).sum::<usize>());
        self.at += read.iter().map(|piece| piece.0).sum::<usize>();
    }
}

/// The bytes and the separators in each piece that ends with a separator, before what may end the list.
fn pieces(mut text: &[u8], separator: u8, across_lines: bool) -> Vec<(usize, usize)> {
    let mut pieces = Vec::new();
    let count = |piece: &&[u8]| {
        let ends = memchr::memchr3(b']', b')', b';', piece).is_some()
            || !across_lines && memchr::memchr2(b'\n', b'\r', piece).is_some();
        (!ends).then(|| (piece.len(), memchr::memchr_iter(separator, piece).count()))
    };
    for stage in 0.. {
        let mut cut = || {
            let last = memchr::memrchr(separator, text.get(PIECE / 2..PIECE)?)?;
            text.split_off(..=PIECE / 2 + last)
        };
        let wanted = (FIRST_STAGE / PIECE) << stage.min(2);
        let (cuts, before): (Vec<&[u8]>, _) = ((0..wanted).map_while(|_| cut()).collect(), pieces.len());
        pieces.extend(threads::collect(&cuts, cuts.len() * PIECE / 16, count).into_iter().map_while(|piece| piece));
        if pieces.len() < before + wanted {
            break;
        }
    }
    pieces
}

/// Fills the slots from the first `bytes` of the text, where those hold as many numbers, each with its separator.
fn read_piece(text: &[u8], bytes: usize, separator: u8, across_lines: bool, slots: &mut [u32]) -> Option<()> {
    let (mut numbers, mut at) = (Vec::with_capacity(slots.len()), 0);
    while at < bytes {
        at += match block_of_numbers(&text[at..bytes], separator, &mut numbers) {
            0 => match (short_number(text, at), text[at]) {
                (Some((value, length, next)), _) if next == separator => {
                    numbers.push(value);
                    length + 1
                }
                (None, b' ') if separator != b' ' => 1,
                (None, b'\n' | b'\r') if across_lines => 1,
                _ => eight_digits(&text[at..], separator).map(|value| numbers.push(value)).map(|()| 9)?,
            },
            length => length,
        };
    }
    (numbers.len() == slots.len()).then(|| slots.copy_from_slice(&numbers))
}

fn eight_digits(text: &[u8], separator: u8) -> Option<u32> {
    let (digits, rest) = text.split_first_chunk::<8>()?;
    let value = digits.iter().try_fold(0, |value, &byte| Some(10 * value + char::from(byte).to_digit(10)?))?;
    (rest.first() == Some(&separator)).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::super::budget::Budget;
    use super::*;

    /// The points of a list and the offset after it, or the offset of the fault.
    fn read(text: &str, across_lines: bool) -> Result<(Vec<u32>, usize), usize> {
        let mut scanner = Scanner::new(text.as_bytes(), Budget::new(1 << 30));
        scanner.list(across_lines).map(|points| (points, scanner.at)).map_err(|fault| fault.at)
    }

    #[test]
    fn a_long_list_reads_as_written_with_any_separator_and_any_oddity_in_it() {
        let points: Vec<u32> = (0..150_000u32).map(|i| i.wrapping_mul(0x9e37_79b9) >> (4 + i % 27)).collect();
        let words: Vec<String> = points.iter().map(u32::to_string).collect();
        for separator in [",", ", ", ",\r\n  ", " ", "  ", "\n"] {
            for cut in [2_000, 77_777, 149_999] {
                let (front, back) = (words[..cut].join(separator), words[cut..].join(separator));
                for oddity in ["", "# ] 5,\n", "/* 1, 2 */", "\t"] {
                    let text = format!("{front}{separator}{oddity}{back}],7,8");
                    assert!(
                        read(&text, true) == Ok((points.clone(), text.len() - 5)),
                        "{separator:?} {cut} {oddity:?}"
                    );
                }
                let wrong = format!("{front}{separator}999999999{separator}{back}]");
                assert_eq!(read(&wrong, true), Err(front.len() + separator.len()));
            }
        }
    }

    #[test]
    fn nothing_past_the_end_of_a_row_is_counted() {
        let row = "1234 ".repeat(PIECE);
        for end in ["\n", "\r", "\r\n"] {
            let text = [row.as_str(); 4].join(end);
            let counted: usize = pieces(text.as_bytes(), b' ', false).iter().map(|piece| piece.1).sum();
            assert!((PIECE / 2..=PIECE).contains(&counted), "{end:?}: {counted}");
            assert_eq!(read(&text, false).map(|list| list.0.len()), Ok(PIECE));
        }
    }
}
