//! Measuring how often the Monte Carlo answer differs from the proved one.

use std::time::Instant;

use rand::RngCore;
use statrs::distribution::{Beta, ContinuousCDF};

use super::Group;
use crate::perm::threads;
use crate::{Error, Result};

/// Trials between two reports of progress.
const BATCH: u64 = 256;

/// A question whose error rate can be measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// [`Group::order`].
    Order,
    /// [`Group::solvable_radical`].
    Radical,
    /// [`Group::fitting_subgroup`].
    Fitting,
    /// [`Group::p_core`] for this prime.
    PCore(u64),
    /// [`Group::center`].
    Center,
    /// [`Group::socle`].
    Socle,
    /// [`Group::derived_subgroup`].
    Derived,
}

impl Operation {
    fn run(self, group: &Group) -> Result<Group> {
        match self {
            Self::Order => Ok(group.clone()),
            Self::Radical => group.solvable_radical(),
            Self::Fitting => group.fitting_subgroup(),
            Self::PCore(prime) => group.p_core(prime),
            Self::Center => group.center(),
            Self::Socle => group.socle(),
            Self::Derived => group.derived_subgroup(),
        }
    }
}

/// The outcome of independent runs against the proved answer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorRate {
    /// The number of runs.
    pub trials: u64,
    /// Runs that gave a wrong answer or ended with [`Error::Inconclusive`].
    pub failures: u64,
    /// Runs that happened to prove their answer, and so could not err.
    pub proved: u64,
    /// The error bound that each run was given.
    pub promised: f64,
}

impl ErrorRate {
    /// The confidence level of [`interval`](Self::interval).
    pub const CONFIDENCE: f64 = 0.99;

    /// The two-sided Clopper–Pearson interval for the true rate. O(1).
    pub fn interval(&self) -> (f64, f64) {
        let (failures, successes) = (self.failures as f64, self.trials.saturating_sub(self.failures) as f64);
        // A shape of 0 is no distribution: the interval then reaches that end. The library's own inverse is too
        // coarse for small rates, so this one bisects.
        let quantile = |a: f64, b: f64, level: f64| {
            let beta = Beta::new(a, b).ok()?;
            let halve = |(low, high): (f64, f64), _| {
                let middle = low.midpoint(high);
                if beta.cdf(middle) < level { (middle, high) } else { (low, middle) }
            };
            Some((0..100).fold((0.0, 1.0), halve).1)
        };
        let tail = (1.0 - Self::CONFIDENCE) / 2.0;
        let low = quantile(failures, successes + 1.0, tail).unwrap_or(0.0);
        (low, quantile(failures + 1.0, successes, 1.0 - tail).unwrap_or(1.0))
    }

    /// Whether the whole interval lies above the promised bound. O(1).
    pub fn is_refuted(&self) -> bool {
        self.interval().0 > self.promised
    }
}

impl Group {
    /// Runs an operation on fresh copies of the group, with independent seeds and this group's error bound, and
    /// compares each answer with the proved one. The cost of [`verify`](Self::verify), unless the order is stated,
    /// and of `trials` runs.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for 0 trials, and the errors of the operation.
    ///
    /// ```
    /// use smallbase::{Group, Operation, Options};
    ///
    /// let group = Group::named("Wreath(S4,S5)")?.with_options(Options::new().seed(1).error_bound(0.25)?);
    /// assert!(!group.error_rate(Operation::Radical, 50)?.is_refuted());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn error_rate(&self, operation: Operation, trials: u64) -> Result<ErrorRate> {
        if trials == 0 {
            return Err(Error::InvalidArgument("expected at least one trial".into()));
        }
        let (started, mut cx) = (Instant::now(), self.context("running trials"));
        let proving = self.options.clone().verify(self.options.verify || !self.is_strict());
        let truth = operation.run(&self.clone().with_options(proving))?;
        truth.order()?;
        let mut quiet = self.options.clone().verify(false);
        (quiet.progress, quiet.measuring) = (None, true);
        let truth = truth.with_options(quiet.clone());
        let generators = self.generators()?;
        let trial = |seed: u64| {
            let mut options = quiet.clone().seed(seed);
            options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
            let answer = operation.run(&Self::given(self.degree(), generators.to_vec(), options))?;
            // Not `equals`, which would prove the answer's chain before comparing.
            let right = answer.has_order_of(&truth)? && answer.first_outside(&truth)?.is_none();
            Ok((right, answer.certainty()?.is_certain()))
        };
        let mut rate = ErrorRate { trials, failures: 0, proved: 0, promised: self.options.error_bound };
        for done in (0..trials).step_by(BATCH as usize) {
            cx.step(done as usize, trials as usize)?;
            let seeds: Vec<u64> = (0..BATCH.min(trials - done)).map(|_| cx.next_u64()).collect();
            for outcome in threads::collect(&seeds, usize::MAX, |&seed| trial(seed)) {
                let (right, proved) = match outcome {
                    Err(Error::Inconclusive(_)) => (false, false),
                    Err(error) => return cx.poll().and(Err(error)),
                    Ok(outcome) => outcome,
                };
                rate.failures += u64::from(!right);
                rate.proved += u64::from(proved);
            }
        }
        Ok(rate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_match_their_closed_forms_and_can_refute() {
        let rate = |failures| ErrorRate { trials: 100_000, failures, proved: 0, promised: 0.01 };
        let (low, high) = rate(0).interval();
        assert_eq!(low, 0.0);
        assert!((high / (1.0 - 0.005f64.powf(1e-5)) - 1.0).abs() < 1e-6, "{high}");
        assert_eq!(rate(100_000).interval().1, 1.0);
        assert!(!rate(1_050).is_refuted() && rate(1_100).is_refuted());
    }
}
