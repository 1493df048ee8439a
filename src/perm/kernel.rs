//! The inner loops: tables of images applied to lists of points.
//!
//! `docs/performance.md` says what was measured for these loops, and what lost.

use std::hint::black_box;
use std::ops::Range;

use super::threads::{self, Slots};

/// Entries in one cache line.
const LINE: usize = 16;

/// Tables that are too large for the first cache and small enough for the last. Reading one in order, which the
/// processor prefetches, is cheaper than meeting each of its lines at random.
const WORTH_WARMING: Range<usize> = 1 << 13..1 << 22;

/// From this degree on, threads should share the points of one word, since two words would crowd the last cache.
pub(crate) const SHARED_DEGREE: usize = 1 << 18;

/// Replaces each point by its image in `table`.
#[inline]
pub(crate) fn map(points: &mut [u32], table: &[u32]) {
    #[cfg(test)]
    crate::context::gauge::count(points.len());
    if points.len() < 4 * LINE {
        points.iter_mut().for_each(|point| *point = table[*point as usize]);
    } else {
        map_many(points, table);
    }
}

/// The images of the points in `table`.
pub(crate) fn mapped(points: &[u32], table: &[u32]) -> Vec<u32> {
    #[cfg(test)]
    crate::context::gauge::count(points.len());
    warm(table, points.len());
    points.iter().map(|&point| table[point as usize]).collect()
}

/// Reads a table in order, where it is about to be looked into often enough for that to pay.
pub(crate) fn warm(table: &[u32], lookups: usize) {
    if WORTH_WARMING.contains(&table.len()) && lookups * LINE >= 2 * table.len() {
        // The processor prefetches each quarter by itself.
        let quarter = table.len() / 4;
        let line = |at: usize| table[at] ^ table[at + quarter] ^ table[at + 2 * quarter] ^ table[at + 3 * quarter];
        black_box((0..quarter).step_by(LINE).fold(0, |sum, at| sum ^ line(at)));
    }
}

fn map_many(points: &mut [u32], table: &[u32]) {
    warm(table, points.len());
    if table.len() < SHARED_DEGREE || !are_close(points, 4 * LINE) {
        return map_unrolled(points, table);
    }
    // The look-ups of a run wait for one line. A loop that asks for the lines alone keeps more of them on the way.
    for part in points.chunks_mut(threads::RUN / 2) {
        black_box(part.iter().step_by(LINE).fold(0, |sum, &point| sum ^ table[point as usize]));
        map_unrolled(part, table);
    }
}

/// Whether neighbours in the list seem to differ by less than `reach`, as they do within blocks of that size.
fn are_close(points: &[u32], reach: usize) -> bool {
    let pairs = points.windows(2).step_by((points.len() / 8) | 1);
    pairs.filter(|pair| (pair[0].abs_diff(pair[1]) as usize) < reach).count() > 5
}

#[inline]
fn map_unrolled(points: &mut [u32], table: &[u32]) {
    let (runs, rest) = points.as_chunks_mut::<8>();
    for run in runs {
        for point in run {
            *point = table[*point as usize];
        }
    }
    rest.iter_mut().for_each(|point| *point = table[*point as usize]);
}

/// Brings the rows with these numbers into the cache side by side, where a longer loop would wait for each in turn.
pub(crate) fn fetch_rows(rows: &[u32], length: usize, numbers: &[u32]) {
    black_box(numbers.iter().fold(0, |sum, &number| sum ^ rows[number as usize * length]));
}

/// Sends the points through the tables in turn. One letter at a time keeps the loads independent.
pub(crate) fn map_through(points: &mut [u32], tables: &[&[u32]]) {
    let run = |part: &mut [u32]| tables.iter().for_each(|table| map(part, table));
    if threads::worth(points.len() * tables.len()) {
        let share = points.len().div_ceil(rayon::current_num_threads());
        threads::by_parts(points, share, true, &|_, part| run(part));
    } else {
        run(points);
    }
}

/// Like `map_through`, on one thread, for tables that lie in the first cache. There a load costs no more than the
/// loop around it, so four letters share one loop, and a length that is a power of two saves the bounds checks.
pub(crate) fn map_narrow<const N: usize>(points: &mut [u16], tables: &[&[u16; N]]) {
    let step = |point: u16, table: &&[u16; N]| table[usize::from(point) % N];
    let (fours, rest) = tables.as_chunks::<4>();
    fours.iter().for_each(|four| points.iter_mut().for_each(|point| *point = four.iter().fold(*point, step)));
    match rest {
        [a, b, c] => points.iter_mut().for_each(|point| *point = step(step(step(*point, a), b), c)),
        [a, b] => points.iter_mut().for_each(|point| *point = step(step(*point, a), b)),
        [a] => points.iter_mut().for_each(|point| *point = step(*point, a)),
        _ => {}
    }
}

/// The images of `0..degree` under the product of the tables.
pub(crate) fn product(degree: usize, tables: &[&[u32]]) -> Vec<u32> {
    let Some((first, rest)) = tables.split_first() else {
        return (0..degree as u32).collect();
    };
    // Where a table fits the cache of one core, each thread takes some letters rather than some points.
    if degree < SHARED_DEGREE && tables.len() >= 6 && threads::worth(degree * tables.len() / 4) {
        let alone = |tables: &[&[u32]]| {
            let mut images = mapped(tables[0], tables[1]);
            tables[2..].iter().for_each(|table| map(&mut images, table));
            images
        };
        let (front, back) = tables.split_at(tables.len() / 2);
        let (mut images, second) = rayon::join(|| alone(front), || alone(back));
        map(&mut images, &second);
        return images;
    }
    let mut images = threads::copy(first);
    map_through(&mut images, rest);
    images
}

/// Whether the product of the tables has the `expected` images and fixes the remaining points.
pub(crate) fn product_is(degree: usize, tables: &[&[u32]], expected: &[u32]) -> bool {
    fn run_agrees<const RUN: usize>(start: usize, degree: usize, tables: &[&[u32]], expected: &[u32]) -> bool {
        let mut buffer = [0; RUN];
        let points = &mut buffer[..RUN.min(degree - start)];
        points.iter_mut().zip(start as u32..).for_each(|(slot, point)| *slot = point);
        tables.iter().for_each(|table| map(points, table));
        points.iter().zip(start..).all(|(&image, point)| image == expected.get(point).map_or(point as u32, |e| *e))
    }
    const SHORT: usize = 128;
    const MIDDLE: usize = 1 << 11;
    const LONG: usize = 1 << 14;
    if degree < 4 * SHORT {
        (0..degree).step_by(SHORT).all(|start| run_agrees::<SHORT>(start, degree, tables, expected))
    } else if degree < LONG {
        run_agrees::<SHORT>(0, degree, tables, expected)
            && (SHORT..degree).step_by(MIDDLE).all(|start| run_agrees::<MIDDLE>(start, degree, tables, expected))
    } else if degree < WORTH_WARMING.end && expected.len() == degree {
        // Each run would read every table into the cache again.
        run_agrees::<SHORT>(0, degree, tables, expected) && product(degree, tables) == expected
    } else {
        let differs = |run: usize| (!run_agrees::<LONG>(run * LONG, degree, tables, expected)).then_some(());
        threads::find_first(degree.div_ceil(LONG), threads::worth(degree * tables.len()), &differs).is_none()
    }
}

/// Like `retain`, without a branch on the outcome, which no processor could predict here.
#[inline]
pub(crate) fn keep(points: &mut Vec<u32>, wanted: impl FnMut(u32) -> bool) {
    keep_from(points, 0, wanted);
}

/// Like `keep`, for the points from an index on.
#[inline]
pub(crate) fn keep_from(points: &mut Vec<u32>, first: usize, mut wanted: impl FnMut(u32) -> bool) {
    let (slice, mut kept) = (&mut points[first..], 0);
    for i in 0..slice.len() {
        let point = slice[i];
        slice[kept] = point;
        kept += usize::from(wanted(point));
    }
    points.truncate(first + kept);
}

/// The wanted ones among the points at some indices. Unlike in `keep`, no store waits for a test, so this suits tests that
/// look into large tables.
#[inline]
pub(crate) fn select(indices: Range<usize>, point: impl Fn(usize) -> u32, wanted: impl Fn(u32) -> bool) -> Vec<u32> {
    let mut selected = Vec::with_capacity(indices.len());
    for first in indices.clone().step_by(64) {
        let (mut flags, length) = ([0; 64], 64.min(indices.end - first));
        flags[..length].iter_mut().zip(first..).for_each(|(flag, index)| *flag = u8::from(wanted(point(index))));
        match bits_of(&flags) {
            u64::MAX => selected.extend((first..first + 64).map(&point)),
            bits => selected.extend(set_bits(bits).map(|bit| point(first + bit))),
        }
    }
    selected
}

/// A bit for each flag, which is 0 or 1.
#[inline]
fn bits_of(flags: &[u8; 64]) -> u64 {
    /// Multiplying by this collects the low bits of eight bytes in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let eights = flags.as_chunks::<8>().0;
    u64::from_le_bytes(std::array::from_fn(|byte| (u64::from_le_bytes(eights[byte]).wrapping_mul(GATHER) >> 56) as u8))
}

/// The places of the set bits, in ascending order. A list that takes them checks its room once.
#[inline]
pub(crate) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    (0..word.count_ones()).map(move |_| {
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        bit
    })
}

/// Whether the permutation is its own inverse. A few points refute most that are not.
pub(crate) fn is_involution(table: &[u32]) -> bool {
    let returns = |point: usize| table[table[point] as usize] as usize == point;
    (0..table.len()).step_by(table.len() / 16 + 1).all(returns) && product_is(table.len(), &[table, table], &[])
}

/// The table of the inverse permutation.
pub(crate) fn invert(table: &[u32]) -> Vec<u32> {
    // Within blocks each thread writes lines of its own, and one after another.
    if table.len() >= SHARED_DEGREE && are_close(table, threads::RUN) {
        let inverse = Slots::new(table.len(), 0);
        threads::by_runs(table.len(), 1, |run| {
            (run.start as u32..).zip(&table[run]).for_each(|(point, &image)| inverse.set(image, point))
        });
        return inverse.into_table();
    }
    if table.len() >= threads::SHARED_TABLE && threads::worth(table.len()) {
        return threads::positions(table.len(), table, 0);
    }
    let mut inverse = vec![0; table.len()];
    // Stores to many lines wait for them in turn, and loads side by side. So each entry is read before it is written.
    table.iter().zip(0..).for_each(|(&image, point)| inverse[image as usize] |= point);
    inverse
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::context::Context;

    #[test]
    fn narrow_tables_are_applied_in_order() {
        let (turn, swap) = ([1, 2, 3, 0], [1, 0, 2, 3]);
        let mut points = [0, 1, 2, 3];
        map_narrow(&mut points, &[&turn, &swap, &turn, &turn, &swap]);
        assert_eq!(points, [2, 1, 0, 3]);
    }

    #[test]
    fn a_selection_is_that_of_a_filter() {
        for (indices, period) in [(0..0, 1), (5..69, 1), (3..200, 1), (64..1000, 3), (7..700, 150)] {
            let point = |index: usize| 7 * index as u32;
            for wanted in [false, true].map(|side| move |point: u32| point.is_multiple_of(period) == side) {
                let expected: Vec<u32> = indices.clone().map(point).filter(|&point| wanted(point)).collect();
                assert_eq!(select(indices.clone(), point, wanted), expected);
            }
        }
    }

    #[test]
    fn every_path_of_the_kernels_agrees_with_tracing_single_points() {
        let mut cx = Context::seeded(1);
        for (degree, letters) in [(0, 2), (5, 0), (63, 3), (131, 1), (9_001, 3), (50_003, 7), (300_007, 2)] {
            let mut tables = vec![(0..degree as u32).collect::<Vec<_>>(); letters];
            tables.iter_mut().for_each(|table| table.shuffle(&mut cx));
            let tables: Vec<&[u32]> = tables.iter().map(Vec::as_slice).collect();
            let trace = |point| tables.iter().fold(point, |point, table| table[point as usize]);
            let mut expected: Vec<u32> = (0..degree as u32).map(trace).collect();
            assert!(product(degree, &tables) == expected, "{degree} points, {letters} letters");
            assert!(product_is(degree, &tables, &expected));
            let in_runs: Vec<u32> = (0..degree as u32).rev().collect();
            assert!(product(degree, &[&in_runs, &expected]).iter().eq(expected.iter().rev()));
            assert!(product_is(degree, &[&expected, &invert(&expected)], &[]));
            assert!(is_involution(&in_runs));
            let mut turned = in_runs.clone();
            turned.chunks_mut(100).for_each(|block| block.rotate_left(1));
            assert!(product_is(degree, &[&turned, &invert(&turned)], &[]));
            if degree > 1 {
                let mut spoiled = in_runs.clone();
                spoiled.swap(degree - 3, degree - 2);
                assert!(!is_involution(&spoiled) && product_is(degree, &[&spoiled, &invert(&spoiled)], &[]));
                expected.swap(degree - 2, degree - 1);
                assert!(!product_is(degree, &tables, &expected));
            }
        }
    }
}
