//! For each point, the sets of a family that hold it.

use crate::context::Context;
use crate::perm::kernel;
use crate::perm::threads::{self, RUN};

/// What a row holds where no further set holds its point.
pub(super) const OUTSIDE: u32 = u32::MAX;

/// Where a point lies in at least one set in this many, a bit for each point of each set takes no more room than the rows.
const DENSE: usize = 32;

/// A row of `rank` sets for each point, in ascending order. `None` where a point lies in more, or a limit is met.
pub(super) fn signatures(members: &[&[u32]], rank: usize, degree: usize, cx: &Context) -> Option<Vec<u32>> {
    let mut rows = threads::filled(rank * degree, OUTSIDE);
    let fill = if members.len() <= DENSE * rank { by_bits } else { by_points };
    fill(&mut rows, members, rank, cx).map(|()| rows)
}

/// Each thread fills the rows of a range of points, so that it needs no lock.
fn by_points(rows: &mut [u32], members: &[&[u32]], rank: usize, cx: &Context) -> Option<()> {
    let share = (rows.len() / rank).div_ceil(rayon::current_num_threads());
    let parts = threads::by_parts(rows, share * rank, true, &|part, rows| {
        let (mut met, mut sets) = (Vec::new(), Vec::new());
        for (set, points) in (0..).zip(members) {
            for points in points.chunks(RUN) {
                let before = met.len();
                met.extend(points.iter().map(|point| point.wrapping_sub((part * share) as u32)));
                kernel::keep_from(&mut met, before, |row| (row as usize) < share);
                sets.resize(met.len(), set);
                if met.len() >= RUN / 8 {
                    cx.poll().ok()?;
                    append(rows, rank, &mut met, &mut sets)?;
                }
            }
        }
        append(rows, rank, &mut met, &mut sets)
    });
    parts.into_iter().collect()
}

/// Moves each set to the end of its row, unless that is full.
fn append(rows: &mut [u32], rank: usize, met: &mut Vec<u32>, sets: &mut Vec<u32>) -> Option<()> {
    kernel::fetch_rows(rows, rank, met);
    met.drain(..).zip(sets.drain(..)).try_for_each(|(row, set)| {
        let row = &mut rows[row as usize * rank..][..rank];
        let filled = row.iter().filter(|&&other| other != OUTSIDE).count();
        row.get_mut(filled).map(|slot| *slot = set)
    })
}

/// The only writes at random go to bit sets, which stay in the cache.
fn by_bits(rows: &mut [u32], members: &[&[u32]], rank: usize, cx: &Context) -> Option<()> {
    let degree = rows.len() / rank;
    let bits = threads::collect(members, rows.len(), |points| {
        let mut bits = vec![0u64; degree.div_ceil(64)];
        points.iter().for_each(|&point| bits[point as usize / 64] |= 1 << (point % 64));
        cx.poll().is_ok().then_some(bits)
    });
    let bits: Vec<Vec<u64>> = bits.into_iter().collect::<Option<_>>()?;
    let parts = threads::by_parts(rows, RUN / 8 * rank, true, &|part, rows| {
        let mut filled = [0u8; RUN / 8];
        for (set, bits) in (0..).zip(&bits) {
            for (&word, first) in bits[part * RUN / 8 / 64..].iter().zip((0..RUN / 8).step_by(64)) {
                for row in kernel::set_bits(word).map(|bit| first + bit) {
                    *rows[row * rank..][..rank].get_mut(usize::from(filled[row]))? = set;
                    filled[row] += 1;
                }
            }
        }
        Some(())
    });
    parts.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use rand::seq::index::sample;

    use super::*;

    #[test]
    fn both_ways_list_the_sets_of_each_point_and_refuse_one_too_many() {
        let mut cx = Context::seeded(1);
        for (degree, count, rank) in [(1, 3, 2), (700, 9, 4), (5003, 150, 2)] {
            let (mut members, mut expected) = (vec![Vec::new(); count], Vec::new());
            for point in 0..degree {
                let mut own = sample(&mut cx, count, rank - usize::from(point % 7 == 1)).into_vec();
                own.sort_unstable();
                own.iter().for_each(|&set| members[set].push(point));
                expected.extend(own.iter().map(|&set| set as u32).chain([OUTSIDE]).take(rank));
            }
            let mut members: Vec<&[u32]> = members.iter().map(Vec::as_slice).collect();
            for fill in [by_points, by_bits] {
                let mut rows = vec![OUTSIDE; expected.len()];
                assert!(fill(&mut rows, &members, rank, &cx).is_some() && rows == expected);
                members.push(&[0]);
                assert!(fill(&mut rows, &members, rank, &cx).is_none());
                members.pop();
            }
        }
    }
}
