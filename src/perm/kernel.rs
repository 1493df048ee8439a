//! The inner loops: tables of images applied to lists of points.

use rayon::prelude::*;

/// Below this many table look-ups, handing work to another thread costs more than it saves.
const PARALLEL_LOOKUPS: usize = 1 << 16;

/// Whether this many look-ups are worth sharing among threads.
pub(crate) fn worth_threads(lookups: usize) -> bool {
    lookups >= PARALLEL_LOOKUPS
}

/// Replaces each point by its image in `table`.
pub(crate) fn map(points: &mut [u32], table: &[u32]) {
    for point in points {
        *point = table[*point as usize];
    }
}

/// Sends the points through the tables in turn. One letter at a time keeps the loads independent.
pub(crate) fn map_through(points: &mut [u32], tables: &[&[u32]]) {
    let run = |part: &mut [u32]| tables.iter().for_each(|table| map(part, table));
    if !worth_threads(points.len() * tables.len()) {
        run(points);
    } else {
        let share = points.len().div_ceil(rayon::current_num_threads());
        points.par_chunks_mut(share).for_each(run);
    }
}

/// The images of `0..degree` under the product of the tables.
pub(crate) fn product(degree: usize, tables: &[&[u32]]) -> Vec<u32> {
    let Some((first, rest)) = tables.split_first() else {
        return (0..degree as u32).collect();
    };
    let mut images = first.to_vec();
    map_through(&mut images, rest);
    images
}

/// Whether the product of the tables has the `expected` images and fixes the remaining points. It allocates nothing.
pub(crate) fn product_is(degree: usize, tables: &[&[u32]], expected: &[u32]) -> bool {
    const RUN: usize = 2048;
    let run_agrees = |start: usize| {
        let mut buffer = [0; RUN];
        let points = &mut buffer[..RUN.min(degree - start)];
        points.iter_mut().zip(start as u32..).for_each(|(slot, point)| *slot = point);
        tables.iter().for_each(|table| map(points, table));
        points.iter().zip(start..).all(|(&image, point)| image == expected.get(point).map_or(point as u32, |e| *e))
    };
    if worth_threads(degree * tables.len()) {
        (0..degree.div_ceil(RUN)).into_par_iter().all(|run| run_agrees(run * RUN))
    } else {
        (0..degree).step_by(RUN).all(run_agrees)
    }
}

/// The table of the inverse permutation.
pub(crate) fn invert(table: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; table.len()];
    for (point, &image) in table.iter().enumerate() {
        inverse[image as usize] = point as u32;
    }
    inverse
}
