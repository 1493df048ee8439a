//! The middle of a long list, cut at separators into pieces that threads read side by side.
//!
//! Only plain pieces are read so. From the first other one on, the ordinary loop reads and reports what is wrong.

use rayon::prelude::*;

use super::digits::{block_of_numbers, short_number};
use super::scanner::Scanner;
use crate::perm::threads;

/// The bytes of a piece, roughly.
const PIECE: usize = 1 << 15;

/// The pieces are counted in stages of this many bytes, until one holds the end of the list.
const FIRST_STAGE: usize = 1 << 19;

impl Scanner<'_> {
    /// Appends points that `separator` follows at once, up to the last piece of the list. Stops after a separator.
    pub fn in_bulk(&mut self, points: &mut Vec<u32>, separator: u8, across_lines: bool) {
        let pieces = pieces(self.rest(), separator, if across_lines { b';' } else { b'\n' });
        let (before, total) = (points.len(), pieces.iter().map(|piece| piece.1).sum::<usize>());
        // The last piece holds fewer points than bytes.
        if pieces.is_empty() || self.budget.grow(points, total + PIECE).is_err() {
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

/// The bytes and the separators in each piece that ends with a separator, before `stop` or a closing bracket.
fn pieces(mut text: &[u8], separator: u8, stop: u8) -> Vec<(usize, usize)> {
    let mut pieces = Vec::new();
    let count = |piece: &&[u8]| {
        let ends = memchr::memchr3(b']', b')', stop, piece).is_some();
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
