//! What passes through a computation: the random source, the limits, progress and counters.

mod budget;
#[cfg(test)]
pub(crate) mod gauge;
mod memory;
mod meter;
mod options;
mod threshold;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rand::{Rng, RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) use budget::Budget;
use meter::Totals;
pub(crate) use meter::{Lease, Meter};
pub use meter::{Progress, Statistics};
pub use options::{Method, Options};
pub(crate) use threshold::Threshold;

use crate::perm::threads;
use crate::{Error, Perm, Result};

/// The time between two reports of progress in one phase.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// Below this many bytes the system is not asked for a default memory limit.
const SURELY_FREE: u64 = 64 << 20;

/// Bytes for each point that a step may need for a while without a lease: partitions, buffers and copies.
const WORKING_BYTES: u64 = 64;

/// Most steps need far less. So past this many bytes, where the difference decides what can be done at all, only
/// `LEAST_WORKING_BYTES` for each point are kept free.
const LARGE_HEADROOM: u64 = 1_000_000_000;
const LEAST_WORKING_BYTES: u64 = 24;

/// Memory that only saves time is taken where this many times as much is left.
const AMPLE: u64 = 32;

/// The look-ups between two polls of the limits, where a loop can choose. Tests get there on small groups.
pub(crate) const POLL_LOOKUPS: usize = if cfg!(test) { 1 << 17 } else { 1 << 25 };

/// The state of one public call.
pub(crate) struct Context {
    rng: Xoshiro256PlusPlus,
    options: Options,
    meter: Arc<Meter>,
    /// The memory that is kept free for work without a lease.
    headroom: u64,
    totals: Totals,
    started: Instant,
    /// When progress was last reported. The lock keeps the reports of several threads apart.
    reported: Mutex<Instant>,
    phase: (&'static str, Instant),
    steps: Option<(u64, u64)>,
}

impl Context {
    pub fn new(options: &Options, meter: &Arc<Meter>, degree: usize) -> Self {
        let now = Instant::now();
        Self {
            rng: Xoshiro256PlusPlus::seed_from_u64(options.seed),
            options: options.clone(),
            meter: Arc::clone(meter),
            headroom: (WORKING_BYTES * degree as u64).min(LARGE_HEADROOM.max(LEAST_WORKING_BYTES * degree as u64)),
            totals: Totals::default(),
            started: now,
            reported: Mutex::new(now),
            phase: ("starting", now),
            steps: None,
        }
    }

    #[cfg(test)]
    pub fn seeded(seed: u64) -> Self {
        Self::new(&Options::new().seed(seed), &Arc::default(), 0)
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// A uniform number below `bound`, which is positive.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random_range(0..bound as u32) as usize
    }

    /// A uniform item of a slice that is not empty.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// A random source of its own, for code that knows no context.
    pub fn split(&mut self) -> Xoshiro256PlusPlus {
        Xoshiro256PlusPlus::seed_from_u64(self.next_u64())
    }

    /// Names what is done from now on, for messages, progress and statistics.
    pub fn phase(&mut self, name: &'static str) {
        let now = Instant::now();
        let (ended, since) = std::mem::replace(&mut self.phase, (name, now));
        self.totals.add_time(ended, now - since);
        self.steps = None;
        self.reported = Mutex::new(now);
        self.report(now);
    }

    /// Runs work that may name phases of its own, and then goes on in the present one.
    pub fn keeping_phase<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let name = self.phase.0;
        let value = work(self);
        if self.phase.0 != name {
            self.phase(name);
        }
        value
    }

    /// Begins the work on the question itself, with random bits that do not depend on what had to be built first.
    pub fn restart(&mut self, phase: &'static str) {
        self.rng = Xoshiro256PlusPlus::seed_from_u64(!self.options.seed);
        self.phase(phase);
    }

    /// Switches to the stream of random bits that belongs to this seed and these generators. Generators that were
    /// themselves computed with this seed are then not tested with the bits that made them. Each `attempt` has a
    /// stream of its own, so that a second test does not repeat the first.
    pub fn key_to(&mut self, generators: &[Perm], attempt: u64) {
        let mix = |state: u64, value: u64| (state.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let digest = |generator: &Perm| {
            if let Some(few) = generator.sparse() {
                return few.moves().map(|(point, image)| u64::from(point) << 32 | u64::from(image)).fold(0, mix);
            }
            let (mut lanes, (runs, rest)) = ([1, 2, 3, 4], generator.images().as_chunks::<4>());
            runs.iter().for_each(|run| (0..4).for_each(|i| lanes[i] = mix(lanes[i], run[i].into())));
            lanes.into_iter().chain(rest.iter().map(|&image| image.into())).fold(u64::MAX, mix)
        };
        let digests = threads::collect(generators, generators.iter().map(Perm::bytes).sum::<usize>() / 16, digest);
        self.rng = Xoshiro256PlusPlus::seed_from_u64(digests.into_iter().chain([attempt]).fold(self.options.seed, mix));
    }

    /// Takes the further random bits from another source.
    pub fn reseed(&mut self, mut source: &mut dyn RngCore) {
        self.rng = Xoshiro256PlusPlus::from_rng(&mut source);
    }

    /// Like `poll`, in a phase whose length is known.
    pub fn step(&mut self, done: usize, total: usize) -> Result<()> {
        self.steps = (done < total).then_some((done as u64, total as u64));
        self.poll()
    }

    /// Reports progress, and fails once the call is cancelled or out of time.
    ///
    /// Every loop calls it whose turns cost a sift or a pass. A sift takes milliseconds where the base is long, and so
    /// does a pass where the degree is huge. A failure lasts, so a search may take it for a miss and leave it to the
    /// next poll.
    #[inline]
    pub fn poll(&self) -> Result<()> {
        #[cfg(test)]
        gauge::polled(self);
        if self.options.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            return Err(Error::Cancelled);
        }
        if self.options.time_limit.is_none() && self.options.progress.is_none() {
            return Ok(());
        }
        self.poll_clock()
    }

    fn poll_clock(&self) -> Result<()> {
        let now = Instant::now();
        if self.options.progress.is_some()
            && let Ok(mut reported) = self.reported.try_lock()
            && now - *reported > REPORT_INTERVAL
        {
            *reported = now;
            self.report(now);
        }
        match self.options.time_limit {
            Some(limit) if now - self.started >= limit => Err(Error::TimeLimit { limit, during: self.phase.0.into() }),
            _ => Ok(()),
        }
    }

    /// The value of each item, with a poll before each.
    pub fn each<T, V>(
        &self,
        items: impl IntoIterator<Item = T>,
        mut value: impl FnMut(T) -> Result<V>,
    ) -> Result<Vec<V>> {
        // This and the next two are compiled for each caller, where a plain loop is far less code than adapters.
        let mut values = Vec::new();
        for item in items {
            self.poll()?;
            values.push(value(item)?);
        }
        Ok(values)
    }

    /// The items that pass a test, with a poll before each.
    pub fn filter<T>(&self, items: impl IntoIterator<Item = T>, mut test: impl FnMut(&T) -> bool) -> Result<Vec<T>> {
        let mut passed = Vec::new();
        for item in items {
            self.poll()?;
            if test(&item) {
                passed.push(item);
            }
        }
        Ok(passed)
    }

    /// The first item that passes a test, with a poll before each.
    pub fn find<T>(&self, items: impl IntoIterator<Item = T>, mut test: impl FnMut(&T) -> bool) -> Result<Option<T>> {
        for item in items {
            self.poll()?;
            if test(&item) {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    /// Whether all items pass a test, with a poll before each.
    pub fn all<T>(&self, items: impl IntoIterator<Item = T>, mut test: impl FnMut(&T) -> bool) -> Result<bool> {
        Ok(self.find(items, |item| !test(item))?.is_none())
    }

    fn report(&self, now: Instant) {
        if let Some(callback) = &self.options.progress {
            callback(&Progress { phase: self.phase.0, elapsed: now - self.started, steps: self.steps });
        }
    }

    /// Books memory that is about to be allocated.
    pub fn reserve(&self, bytes: usize) -> Result<Lease> {
        self.check_room(bytes).map(|()| self.meter.lease(bytes as u64))
    }

    /// Fails unless so many bytes, which are needed only for a while, fit beside the working copies.
    pub fn check_room(&self, bytes: usize) -> Result<()> {
        let needed = self.needed(bytes);
        match self.limit(needed) {
            limit if needed > limit => Err(Error::MemoryLimit { limit, during: self.phase.0.into() }),
            _ => Ok(()),
        }
    }

    /// Books memory that only saves time, where far more stays free for what is needed.
    pub fn reserve_if_ample(&self, bytes: usize) -> Option<Lease> {
        let needed = self.needed(bytes).saturating_add(AMPLE * bytes as u64);
        (needed <= self.limit(needed)).then(|| self.meter.lease(bytes as u64))
    }

    fn needed(&self, bytes: usize) -> u64 {
        self.meter.held().saturating_add(bytes as u64).saturating_add(self.headroom)
    }

    /// The memory limit, as far as it bears on so many bytes.
    pub fn limit(&self, needed: u64) -> u64 {
        match self.options.memory_limit {
            Some(limit) => limit,
            None if needed < SURELY_FREE => SURELY_FREE,
            None => *self.meter.default_limit.get_or_init(Options::default_memory_limit),
        }
    }

    /// The look-ups that have been counted so far.
    pub fn lookups(&self) -> u64 {
        self.totals.lookups
    }

    pub fn count_lookups(&mut self, lookups: usize) {
        self.totals.lookups += lookups as u64;
    }

    pub fn count_sifts(&mut self, sifts: usize) {
        self.totals.sifts += sifts as u64;
    }

    pub fn count_nodes(&mut self, nodes: usize) {
        self.totals.nodes += nodes as u64;
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.totals.add_time(self.phase.0, self.phase.1.elapsed());
        self.meter.add(&self.totals);
    }
}

impl RngCore for Context {
    fn next_u32(&mut self) -> u32 {
        (self.next_u64() >> 32) as u32
    }

    fn next_u64(&mut self) -> u64 {
        #[cfg(test)]
        if self.options.biased {
            // Each bit is 1 with chance 1/4.
            return self.rng.next_u64() & self.rng.next_u64();
        }
        self.rng.next_u64()
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        rand::rand_core::impls::fill_bytes_via_next(self, bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_room_for_working_copies_grows_with_the_degree_and_more_slowly_where_that_is_huge() {
        let fits = |degree, limit| {
            Context::new(&Options::new().memory_limit(limit), &Arc::default(), degree).check_room(0).is_ok()
        };
        for (degree, room) in [(10_000_000, 640_000_000), (30_000_000, 1_000_000_000), (100_000_000, 2_400_000_000)] {
            assert!(fits(degree, room) && !fits(degree, room - 1));
        }
    }

    #[test]
    fn memory_that_only_saves_time_never_takes_the_last_room() {
        let cx = Context::new(&Options::new().memory_limit(1000), &Arc::default(), 0);
        let spare: Vec<Lease> = std::iter::from_fn(|| cx.reserve_if_ample(10)).collect();
        assert!(!spare.is_empty() && cx.reserve(320).is_ok() && cx.reserve(1000).is_err());
    }
}
