//! The error budget of one chain. See "Sharing out the bound" in `docs/guarantees.md`.

/// Hands out shares of an error bound to random tests. However many are drawn, they sum to less than it.
pub(crate) struct Budget {
    bound: f64,
    drawn: u32,
}

impl Budget {
    /// A budget of `bound`. With 0 it has no shares, and everything must be proved.
    pub fn new(bound: f64) -> Self {
        Self { bound, drawn: 0 }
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
}
