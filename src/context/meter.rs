//! Counters of the work done and of the memory held.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

/// The work done for a group and for all groups computed from it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Table look-ups in products, trees, orbits and tests, divided by the degree.
    pub passes: f64,
    /// Elements sifted while chains were built and tested.
    pub sifts: u64,
    /// The nodes that searches have visited.
    pub search_nodes: u64,
    /// The depth of each Schreier tree in the group's chain; empty where it has none.
    pub tree_depths: Vec<usize>,
    /// The most bytes that chains have held at once.
    pub peak_bytes: u64,
    /// The time in each phase, in the order of first use.
    pub phases: Vec<(&'static str, Duration)>,
}

/// What a progress callback is told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as `building the chain`.
    pub phase: &'static str,
    /// The time since the call began.
    pub elapsed: Duration,
    /// Steps of the phase that are done, and their total where it is known.
    pub steps: Option<(u64, u64)>,
}

/// The counters that a group shares with the groups computed from it.
#[derive(Default)]
pub(crate) struct Meter {
    pub(super) default_limit: OnceLock<u64>,
    held: AtomicU64,
    peak: AtomicU64,
    totals: Mutex<Totals>,
}

#[derive(Clone, Default)]
pub(super) struct Totals {
    pub lookups: u64,
    pub sifts: u64,
    pub nodes: u64,
    pub phases: Vec<(&'static str, Duration)>,
}

impl Totals {
    pub fn add_time(&mut self, phase: &'static str, time: Duration) {
        match self.phases.iter_mut().find(|entry| entry.0 == phase) {
            Some(entry) => entry.1 += time,
            None => self.phases.push((phase, time)),
        }
    }
}

impl Meter {
    pub(super) fn held(&self) -> u64 {
        self.held.load(Relaxed)
    }

    pub(super) fn lease(self: &Arc<Self>, bytes: u64) -> Lease {
        self.peak.fetch_max(self.held.fetch_add(bytes, Relaxed) + bytes, Relaxed);
        Lease { meter: Arc::clone(self), bytes }
    }

    pub(super) fn add(&self, more: &Totals) {
        let mut totals = self.totals.lock().unwrap_or_else(PoisonError::into_inner);
        totals.lookups += more.lookups;
        totals.sifts += more.sifts;
        totals.nodes += more.nodes;
        more.phases.iter().for_each(|&(phase, time)| totals.add_time(phase, time));
    }

    pub(crate) fn statistics(&self, degree: usize, tree_depths: Vec<usize>) -> Statistics {
        let Totals { lookups, sifts, nodes, phases } =
            self.totals.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let passes = lookups as f64 / degree.max(1) as f64;
        Statistics { passes, sifts, search_nodes: nodes, tree_depths, peak_bytes: self.peak.load(Relaxed), phases }
    }
}

/// Bytes that count against the memory limit until this is dropped.
pub(crate) struct Lease {
    meter: Arc<Meter>,
    bytes: u64,
}

impl Lease {
    /// Gives some of the bytes back.
    pub fn release(&mut self, bytes: usize) {
        let bytes = self.bytes.min(bytes as u64);
        self.bytes -= bytes;
        self.meter.held.fetch_sub(bytes, Relaxed);
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.meter.held.fetch_sub(self.bytes, Relaxed);
    }
}
