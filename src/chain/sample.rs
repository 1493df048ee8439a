//! The random test of a tower. `docs/guarantees.md` proves it under "The random test".
//!
//! Let X be the set of products of transversal elements, and let every orbit be closed under its level's group.
//! If X is not the whole group, then `x·y` leaves X with chance at least 1/6, or `x·u` does with chance at
//! least 1/3, for uniform `x` and `y` in X and a random subproduct `u` of the generators.

use super::residues::Witness;
use super::suspects::Flaw;
use super::{Tower, Word};
use crate::Result;
use crate::context::Context;

/// The chance that one product `x·y` shows a tower that is far from every subgroup.
pub(super) const PRODUCT_RATE: f64 = 1.0 / 6.0;

/// The chance that one product `x·u` shows any other incomplete tower.
pub(super) const GENERATOR_RATE: f64 = 1.0 / 3.0;

/// The trials whose words are made at once: all of them at the default bound.
const BATCH: usize = 256;

/// The least `t` with `(1 - rate)^t ≤ error`, with a margin for rounding.
pub(super) fn trials(rate: f64, error: f64) -> usize {
    (error.ln() / (1.0 - rate).ln() + 1e-6).ceil() as usize
}

/// The mean number of letters that the test at this error multiplies out.
pub(crate) fn letters(tower: &Tower, error: f64) -> f64 {
    tower.mean_length() * (3 * trials(PRODUCT_RATE, error) + 2 * trials(GENERATOR_RATE, error)) as f64
}

/// Tests a tower with closed orbits, of a group for which `witness` is a base. An incomplete tower passes with
/// chance at most `error`.
pub(super) fn test(tower: &Tower, witness: &[u32], error: f64, cx: &mut Context) -> Result<Option<Flaw>> {
    run(tower, witness, trials(PRODUCT_RATE, error), trials(GENERATOR_RATE, error), cx)
}

pub(super) fn run(
    tower: &Tower,
    witness: &[u32],
    products: usize,
    with_generators: usize,
    cx: &mut Context,
) -> Result<Option<Flaw>> {
    let witness = Witness::clustered(tower, witness, cx);
    let total = products + with_generators;
    for first in (0..total).step_by(BATCH) {
        let mut trial = |index: usize| {
            let factor = if index < with_generators {
                Word::subproduct(tower.generators.chunks(1), cx)
            } else {
                tower.random(cx)
            };
            tower.random(cx).then(&factor)
        };
        let words: Vec<Word> = (first..total.min(first + BATCH)).map(&mut trial).collect();
        if let Some(flaw) = Flaw::among(tower, 0, &words, &witness, cx)? {
            return Ok(Some(flaw));
        }
    }
    Ok(None)
}
