//! What the caller chooses for a computation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rand::rngs::OsRng;
use rand::{RngCore, TryRngCore};

use super::Progress;
use crate::{Error, Result};

/// How radicals, p-cores and centralizers are found. The answers are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Orbits, blocks and orders first, and the recursion of Luks and Seress where they do not suffice.
    #[default]
    Auto,
    /// The procedures of Luks and Seress with no shortcut in front.
    LuksSeress,
}

type Callback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The settings of a [`Group`](crate::Group), which every group computed from it inherits.
///
/// Each setter is O(1).
///
/// ```
/// use smallbase::{Group, Options};
///
/// let options = Options::new().seed(7).error_bound(1e-30)?;
/// let group = Group::named("M24")?.with_options(options);
/// assert!(group.certainty()?.error_bound() <= 1e-30);
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) seed: u64,
    pub(crate) error_bound: f64,
    pub(crate) verify: bool,
    /// Whether the random test is being measured, so that no proof should replace it for being cheap.
    pub(crate) measuring: bool,
    pub(crate) method: Method,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) progress: Option<Callback>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    /// Spoils the random source, to show that proved answers do not rest on it.
    #[cfg(test)]
    pub(crate) biased: bool,
    /// The length from which a base counts as long, so that small groups reach the layers, or large ones the chain.
    #[cfg(test)]
    pub(crate) long_base: Option<usize>,
    /// Keeps a group on its given points, where a smaller action or other numbers would be sought.
    #[cfg(test)]
    pub(crate) on_given_points: bool,
    /// Bit i switches the i-th refiner of a search off. With any bit set, symmetries prune at once.
    #[cfg(test)]
    pub(crate) refiners_off: u64,
    /// Whether each [`Threshold`](super::Threshold) has its value for tests.
    #[cfg(test)]
    pub(crate) test_thresholds: bool,
}

impl Options {
    /// The error bound unless another is set.
    pub const DEFAULT_ERROR_BOUND: f64 = 1e-9;

    /// A fresh random seed, the default error bound, no time limit, and the default memory limit. O(1).
    pub fn new() -> Self {
        Self {
            // 53 bits survive every JSON reader.
            seed: OsRng.unwrap_err().next_u64() >> 11,
            error_bound: Self::DEFAULT_ERROR_BOUND,
            verify: false,
            measuring: false,
            method: Method::Auto,
            time_limit: None,
            memory_limit: None,
            progress: None,
            cancel: None,
            #[cfg(test)]
            biased: false,
            #[cfg(test)]
            long_base: None,
            #[cfg(test)]
            on_given_points: false,
            #[cfg(test)]
            refiners_off: 0,
            #[cfg(test)]
            test_thresholds: true,
        }
    }

    /// Fixes the random source: the same calls then give the same results on any number of threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Bounds the chance that the result of a call is wrong. Time grows with log(1/`bound`). At the default bound and
    /// below it, an answer is proved wherever that is cheap.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless 1e-100 ≤ `bound` < 1.
    pub fn error_bound(self, bound: f64) -> Result<Self> {
        if !(1e-100..1.0).contains(&bound) {
            return Err(Error::InvalidArgument(format!(
                "expected an error bound from 1e-100 to below 1, got {bound:?}"
            )));
        }
        Ok(Self { error_bound: bound, ..self })
    }

    /// Proves every answer, with no order given. See [`Group::verify`](crate::Group::verify) for the cost.
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    pub(crate) fn prefers_proofs(&self) -> bool {
        self.error_bound <= Self::DEFAULT_ERROR_BOUND && !self.measuring
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Ends each call with [`Error::TimeLimit`] once it has run this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Ends a call with [`Error::MemoryLimit`] before the chains of a group and of its subgroups, with room for working
    /// copies, take more bytes than this. That room is 64 bytes a point up to 1 GB, and never less than 24 a point. The
    /// default is [`Options::default_memory_limit`].
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Three fifths of the memory that the machine, the resource limits and the control groups leave to this process
    /// now, on Linux; 8 GB where the system does not tell. O(1).
    pub fn default_memory_limit() -> u64 {
        super::memory::free().map_or(8_000_000_000, |free| free / 5 * 3)
    }

    /// Calls `callback` as each phase starts, and about ten times a second during it.
    pub fn on_progress(self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// Ends a call with [`Error::Cancelled`] soon after `flag` is set. The group stays usable.
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("seed", &self.seed)
            .field("error_bound", &self.error_bound)
            .field("verify", &self.verify)
            .field("method", &self.method)
            .field("time_limit", &self.time_limit)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
