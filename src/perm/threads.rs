//! Sharing loops among threads. No result depends on how many there are.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::{Lookup, kernel};

/// Below this many table look-ups, handing work to another thread costs more than it saves.
const PARALLEL_LOOKUPS: usize = 1 << 16;

/// The indices in one task. Buffers of this length stay in the first two caches.
pub(crate) const RUN: usize = 1 << 12;

/// Threads that write all over a shorter table keep taking its cache lines from each other, and are slower than one.
pub(super) const SHARED_TABLE: usize = 1 << 22;

/// The most parts of a job in which each part needs a table of its own.
const MOST_PARTS: usize = 4;

/// Whether this many look-ups are worth sharing among threads.
pub(crate) fn worth(lookups: usize) -> bool {
    lookups >= PARALLEL_LOOKUPS && rayon::current_num_threads() > 1
}

/// Runs a job of many shared steps on a thread of the pool, which takes part in each where any other thread would sleep.
pub(crate) fn within_pool<V: Send>(lookups: usize, job: impl FnOnce() -> V + Send) -> V {
    if worth(lookups) { rayon::scope(|_| job()) } else { job() }
}

/// The length of the parts of a job of `len` look-ups, where each part needs a table of its own.
pub(crate) fn part_length(len: usize) -> usize {
    if worth(len) { len.div_ceil(rayon::current_num_threads().min(MOST_PARTS)) } else { len.max(1) }
}

/// The first of the tasks `0..count` that fails, with threads, which take at most `longest` in a row. Later tasks may not run.
///
/// Loops whose tasks are long come through here, since rayon's code would otherwise be compiled once for each of them.
fn first_failure(count: usize, longest: usize, task: &(dyn Fn(usize) -> bool + Sync)) -> Option<usize> {
    (0..count).into_par_iter().with_max_len(longest).position_first(|index| !task(index))
}

fn held<V>(slot: &Mutex<V>) -> MutexGuard<'_, V> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the first of the tasks `0..count` finds that finds anything, with threads where they are to be `shared`.
pub(crate) fn find_first<V: Send>(count: usize, shared: bool, task: &(dyn Fn(usize) -> Option<V> + Sync)) -> Option<V> {
    if !shared {
        return (0..count).find_map(task);
    }
    let finds = Mutex::new(Vec::new());
    let first = first_failure(count, 1, &|index| task(index).map(|find| held(&finds).push((index, find))).is_none())?;
    held(&finds).drain(..).find(|find| find.0 == first).map(|find| find.1)
}

/// The value at each index below `count`, with threads where they are to be `shared`.
fn values<V: Send>(count: usize, shared: bool, value: &(dyn Fn(usize) -> V + Sync)) -> Vec<V> {
    if !shared {
        return (0..count).map(value).collect();
    }
    let slots: Vec<Mutex<Option<V>>> = (0..count).map(|_| Mutex::new(None)).collect();
    first_failure(count, usize::MAX, &|index| {
        let value = value(index);
        held(&slots[index]).replace(value).is_none()
    });
    slots.iter().filter_map(|slot| held(slot).take()).collect()
}

/// Visits the slice in parts of `length` items, each with its number, and gives their values in order.
pub(crate) fn by_parts<T: Send, V: Send>(
    items: &mut [T],
    length: usize,
    shared: bool,
    value: &(dyn Fn(usize, &mut [T]) -> V + Sync),
) -> Vec<V> {
    if !shared {
        return items.chunks_mut(length).enumerate().map(|(part, items)| value(part, items)).collect();
    }
    let parts: Vec<Mutex<&mut [T]>> = items.chunks_mut(length).map(Mutex::new).collect();
    values(parts.len(), true, &|part| value(part, &mut held(&parts[part])))
}

/// The value of each item, in order, with threads where the look-ups in all of them are worth it.
pub(crate) fn collect<T: Sync, V: Send>(items: &[T], lookups: usize, value: impl Fn(&T) -> V + Sync) -> Vec<V> {
    values(items.len(), items.len() > 1 && worth(lookups), &|index| value(&items[index]))
}

/// The value at each index below `len`, where one takes about one look-up.
pub(crate) fn tabulate<V: Send>(len: usize, value: impl Fn(usize) -> V + Sync + Send) -> Vec<V> {
    // Rayon's code is compiled once for each type of value, and a call through the pointer serves a whole row.
    fn by_rows<V: Send>(count: usize, row: &(dyn Fn(usize) -> [V; ROW] + Sync)) -> Vec<V> {
        (0..count).into_par_iter().with_min_len(4 * RUN / ROW).map(row).collect::<Vec<_>>().into_flattened()
    }
    const ROW: usize = 64;
    if !worth(len) {
        return (0..len).map(value).collect();
    }
    let mut values = by_rows(len.div_ceil(ROW), &|row| std::array::from_fn(|at| value((row * ROW + at).min(len - 1))));
    values.truncate(len);
    values
}

/// A table whose pages the threads have touched side by side.
pub(crate) fn filled(len: usize, value: u32) -> Vec<u32> {
    tabulate(len, move |_| value)
}

/// The points below `degree`.
pub(crate) fn ascending(degree: usize) -> Vec<u32> {
    tabulate(degree, |point| point as u32)
}

pub(crate) fn copy(points: &[u32]) -> Vec<u32> {
    if worth(points.len() / 4) { points.par_iter().with_min_len(8 * RUN).copied().collect() } else { points.to_vec() }
}

/// The value of each run of the indices below `len`, in order, where an index takes `cost` look-ups.
pub(crate) fn by_runs<V: Send>(len: usize, cost: usize, value: impl Fn(Range<usize>) -> V + Sync) -> Vec<V> {
    values(len.div_ceil(RUN), worth(len * cost), &|run| value(run * RUN..len.min((run + 1) * RUN)))
}

/// Whether a test holds for each run of the indices below `len`. It stops soon after the first failure.
pub(crate) fn all_runs(len: usize, cost: usize, holds: impl Fn(Range<usize>) -> bool + Sync) -> bool {
    let on_run = |run: usize| holds(run * RUN..len.min((run + 1) * RUN));
    if worth(len * cost) {
        first_failure(len.div_ceil(RUN), usize::MAX, &on_run).is_none()
    } else {
        (0..len.div_ceil(RUN)).all(on_run)
    }
}

/// Visits the slice in runs, each with the index of its first item.
pub(crate) fn update(items: &mut [u32], cost: usize, visit: &(dyn Fn(usize, &mut [u32]) + Sync)) {
    by_parts(items, RUN, worth(items.len() * cost), &|run, items| visit(run * RUN, items));
}

/// Whether the table takes all the points to points that are `inside`.
pub(crate) fn all_land(points: &[u32], table: Lookup, cost: usize, inside: impl Fn(u32) -> bool + Sync) -> bool {
    all_runs(points.len(), cost, |run| table.mapped(&points[run]).into_iter().all(&inside))
}

/// The number of entries that differ from `blank`.
pub(crate) fn count_filled(table: &[u32], blank: u32) -> usize {
    by_runs(table.len(), 1, |run| table[run].iter().filter(|&&entry| entry != blank).count()).into_iter().sum()
}

/// For each point below `len`, its index among the given distinct points, or `blank`.
pub(crate) fn positions(len: usize, points: &[u32], blank: u32) -> Vec<u32> {
    let slots = Slots::new(len, blank);
    slots.number_shared(points, 0);
    slots.into_table()
}

/// The wanted points, in their order.
pub(crate) fn select(points: &[u32], wanted: impl Fn(u32) -> bool + Sync) -> Vec<u32> {
    concat(points.len(), &|run| kernel::select(run, |index| points[index], &wanted))
}

/// The wanted points below `degree`, in ascending order.
pub(crate) fn select_below(degree: usize, wanted: impl Fn(u32) -> bool + Sync) -> Vec<u32> {
    concat(degree, &|run| kernel::select(run, |point| point as u32, &wanted))
}

/// The points of each run of the indices below `len`, one after another.
fn concat(len: usize, points: &(dyn Fn(Range<usize>) -> Vec<u32> + Sync)) -> Vec<u32> {
    let mut runs = by_runs(len, 1, points);
    if runs.len() == 1 { runs.swap_remove(0) } else { runs.concat() }
}

/// A table that several threads may write at once.
pub(crate) struct Slots(Vec<AtomicU32>);

impl Slots {
    pub fn new(len: usize, value: u32) -> Self {
        Self::tabulated(len, move |_| value)
    }

    pub fn tabulated(len: usize, value: impl Fn(usize) -> u32 + Sync + Send) -> Self {
        Self(tabulate(len, move |index| AtomicU32::new(value(index))))
    }

    /// The values, in the same memory.
    pub fn of(table: Vec<u32>) -> Self {
        Self(table.into_iter().map(AtomicU32::new).collect())
    }

    #[inline]
    pub fn get(&self, index: u32) -> u32 {
        self.0[index as usize].load(Relaxed)
    }

    #[inline]
    pub fn set(&self, index: u32, value: u32) {
        self.0[index as usize].store(value, Relaxed);
    }

    /// Writes the value only where the slot still holds `old`, and says whether it did.
    #[inline]
    pub fn replace(&self, index: u32, old: u32, value: u32) -> bool {
        self.0[index as usize].compare_exchange(old, value, Relaxed, Relaxed).is_ok()
    }

    /// Replaces each index by the value in its slot.
    pub fn map(&self, indices: &mut [u32]) {
        let slots = &self.0[..];
        indices.iter_mut().for_each(|index| *index = slots[*index as usize].load(Relaxed));
    }

    /// Writes the values into the slots at the indices.
    pub fn set_all(&self, indices: &[u32], values: impl IntoIterator<Item = u32>) {
        let slots = &self.0[..];
        // The loads fetch the lines side by side, which the stores alone would do in turn.
        let replace = |sum: u32, (&index, value): (&u32, u32)| {
            let old = slots[index as usize].load(Relaxed);
            slots[index as usize].store(value, Relaxed);
            sum ^ old
        };
        std::hint::black_box(indices.iter().zip(values).fold(0, replace));
    }

    /// Writes `first`, `first + 1`, … into the slots at the indices.
    pub fn number(&self, indices: &[u32], first: u32) {
        self.set_all(indices, first..);
    }

    /// Like `number`, with threads where that is faster.
    pub fn number_shared(&self, indices: &[u32], first: u32) {
        by_runs(indices.len(), usize::from(self.0.len() >= SHARED_TABLE), |run| {
            self.number(&indices[run.clone()], first + run.start as u32)
        });
    }

    /// The values, in the same memory.
    pub fn into_table(self) -> Vec<u32> {
        self.0.into_iter().map(AtomicU32::into_inner).collect()
    }
}
