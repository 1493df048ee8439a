//! The error budget of one chain. See "Sharing out the bound" in `docs/guarantees.md`.

/// The look-ups that proofs may take beyond what random tests would: about 10 ms.
const SPARE_LOOKUPS: f64 = 1e7;

/// A proof may also take this many times as long as the random test that it replaces.
const PROOF_RATIO: f64 = 2.0;

/// Hands out shares of an error bound to random tests. However many are drawn, they sum to less than it.
pub(crate) struct Budget {
    bound: f64,
    drawn: u32,
    /// What is left of the spare look-ups, where a cheap proof is preferred to a share.
    spare: Option<f64>,
}

impl Budget {
    /// A budget of `bound`. With 0 it has no shares, and everything must be proved.
    pub fn new(bound: f64) -> Self {
        Self { bound, drawn: 0, spare: None }
    }

    /// Sets whether a cheap proof is preferred to a random test.
    pub fn preferring_proofs(self, prefers: bool) -> Self {
        Self { spare: prefers.then_some(SPARE_LOOKUPS), ..self }
    }

    /// The look-ups that a proof may take in place of a random test of so many. None once a share is drawn, since the
    /// answer is then in doubt anyway.
    pub fn for_proof(&self, test: f64) -> f64 {
        self.spare.filter(|_| self.drawn == 0).map_or(0.0, |spare| spare.max(PROOF_RATIO * test))
    }

    /// Takes the look-ups of a proof from the spare ones, so that many direct factors share them.
    pub fn spend(&mut self, lookups: f64) {
        self.spare = self.spare.map(|spare| spare - lookups);
    }

    /// The share that the next test would get: the j-th is `bound / (j(j + 1))`.
    pub fn next_share(&self) -> Option<f64> {
        let j = f64::from(self.drawn + 1);
        (self.bound > 0.0).then(|| self.bound / (j * (j + 1.0)))
    }

    /// Marks the next share as used.
    pub fn draw(&mut self) {
        self.drawn += 1;
    }

    /// The chance of error of what was built on this budget: 0 where no share was drawn.
    pub fn doubt(&self) -> f64 {
        if self.drawn == 0 { 0.0 } else { self.bound }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_sum_to_less_than_the_bound() {
        let mut budget = Budget::new(0.01);
        assert_eq!(budget.doubt(), 0.0);
        let mut sum = 0.0;
        for _ in 0..10_000 {
            sum += budget.next_share().unwrap();
            budget.draw();
        }
        assert!(sum < 0.01 && budget.doubt() == 0.01);
        assert_eq!(Budget::new(0.0).next_share(), None);
    }

    #[test]
    fn proofs_share_the_spare_work_and_end_with_the_first_doubt() {
        let mut budget = Budget::new(0.01).preferring_proofs(true);
        assert_eq!([budget.for_proof(1.0), Budget::new(0.01).for_proof(1.0)], [SPARE_LOOKUPS, 0.0]);
        budget.spend(SPARE_LOOKUPS);
        assert_eq!(budget.for_proof(1.0), PROOF_RATIO);
        budget.draw();
        assert_eq!(budget.for_proof(1.0), 0.0);
    }
}
