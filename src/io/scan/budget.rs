//! The memory that reading one group may take, checked before each allocation that the input controls.

use super::fault::{Fault, Kind, Parsed};

/// The limit where the caller sets none: room for eight permutations of the largest degree.
pub const DEFAULT_LIMIT: u64 = 8 << 30;

/// What a permutation, a list or a name takes beyond its contents: counts, pointers and its slot in a list.
pub const OVERHEAD: usize = 128;

/// A limit in bytes, and how much of it is held. A copy is a mark to return to once temporaries are gone.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    limit: u64,
    held: u64,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Self { limit, held: 0 }
    }

    /// Refuses to go on unless `bytes` more fit.
    pub fn check(&self, bytes: usize) -> Parsed<()> {
        if bytes as u64 > self.limit - self.held {
            return Err(Box::new(Fault { at: 0, kind: Kind::Memory(self.limit) }));
        }
        Ok(())
    }

    /// Counts `bytes` as held from now on.
    pub fn hold(&mut self, bytes: usize) -> Parsed<()> {
        self.check(bytes)?;
        self.held += bytes as u64;
        Ok(())
    }

    /// Counts a permutation or a list of `points` points as held.
    pub fn hold_points(&mut self, points: usize) -> Parsed<()> {
        self.hold(points.saturating_mul(size_of::<u32>()).saturating_add(OVERHEAD))
    }

    pub fn hold_perm(&mut self, perm: &crate::Perm) -> Parsed<()> {
        self.hold(perm.bytes() + OVERHEAD * if perm.sparse().is_some() { 2 } else { 1 })
    }

    /// An empty list with room for this many items, which counts as held.
    pub fn list<T>(&mut self, items: usize) -> Parsed<Vec<T>> {
        self.hold(items.saturating_mul(size_of::<T>()).saturating_add(OVERHEAD))?;
        let mut list = Vec::new();
        reserve(&mut list, items)?;
        Ok(list)
    }

    /// Appends to a list whose room counts as held.
    pub fn append<T>(&mut self, list: &mut Vec<T>, item: T) -> Parsed<()> {
        if list.len() == list.capacity() {
            let more = list.len().max(2);
            self.hold(more * size_of::<T>())?;
            reserve(list, more)?;
        }
        list.push(item);
        Ok(())
    }

    /// Makes room for `more` items in a buffer that does not count as held, doubling it where the limit allows.
    #[cold]
    pub fn grow<T>(&self, buffer: &mut Vec<T>, more: usize) -> Parsed<()> {
        /// Small groups are read without a second allocation.
        const FIRST_CAPACITY: usize = 64;
        let needed = buffer.len().saturating_add(more);
        if needed <= buffer.capacity() {
            return Ok(());
        }
        self.check(needed.saturating_mul(size_of::<T>()))?;
        let allowed = usize::try_from((self.limit - self.held) / size_of::<T>() as u64).unwrap_or(usize::MAX);
        let capacity = (2 * buffer.capacity()).max(FIRST_CAPACITY).min(allowed).max(needed);
        reserve(buffer, capacity - buffer.len())
    }

    /// Appends to a buffer that does not count as held.
    #[inline]
    pub fn push(&self, buffer: &mut Vec<u32>, item: u32) -> Parsed<()> {
        if buffer.len() == buffer.capacity() {
            self.grow(buffer, 1)?;
        }
        buffer.push(item);
        Ok(())
    }
}

/// Reserves without aborting the process where the system refuses.
fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> Parsed<()> {
    buffer.try_reserve_exact(more).map_err(|_| Box::new(Fault { at: 0, kind: Kind::Exhausted }))
}
