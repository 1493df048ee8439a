//! Sizes at which a computation changes its route.

use super::Context;

/// A size that the groups of a quick test would never reach, with a second value that they do.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    pub usual: usize,
    pub in_tests: usize,
}

impl Threshold {
    pub fn get(self, cx: &Context) -> usize {
        if cx.has_test_thresholds() { self.in_tests } else { self.usual }
    }
}

impl Context {
    /// Never outside the tests. Those of the public calls switch them off, so the routes on both sides are tested.
    pub fn has_test_thresholds(&self) -> bool {
        #[cfg(test)]
        return self.options.test_thresholds;
        #[cfg(not(test))]
        false
    }
}
