//! The random test of a tower. `docs/guarantees.md` proves it under "The random test".
//!
//! Let X be the set of products of transversal elements, and let every orbit be closed under its level's group.
//! If X is not the whole group, then `x·y` leaves X with chance δ ≥ 1/6, or `x·u` does with chance at least
//! 1/2 - δ, for uniform `x` and `y` in X and a random subproduct `u` of the generators.
//!
//! Where the test of `rounds` is cheaper, it runs instead.

use crate::Result;
use crate::chain::prove::rounds::Plan;
use crate::chain::prove::spot_checks::Probes;
use crate::chain::sift::flaws::Flaw;
use crate::chain::sift::residues::Witness;
use crate::chain::{Tower, Word};
use crate::context::Context;

/// The chance that one product `x·y` shows a tower that is far from every subgroup.
pub(in crate::chain) const PRODUCT_RATE: f64 = 1.0 / 6.0;

/// The chance that one product `x·u` shows a tower that is a proper subgroup. What this loses on a tower that is
/// only near one, the products `x·y` make up, since there are at least twice as many.
pub(in crate::chain) const GENERATOR_RATE: f64 = 1.0 / 2.0;

/// The trials whose words are made at once: all of them at the default bound.
const BATCH: usize = 256;

/// With fewer trials of `x·u` than this, each generator is sifted as well.
const FEW_TRIALS: usize = 20;

/// With more base points than this, a small batch of trials goes first.
const LONG_BASE: usize = 40;

/// A look-up that follows a few points costs as much as this many of a pass.
const SCATTERED: usize = 4;

/// The chance that a search misses a flaw, which the deterministic test then has to find.
const MISSED_FLAW: f64 = 1e-6;

/// What one letter costs on a witness, in look-ups of a pass.
pub(super) fn width(tower: &Tower, witness: &[u32]) -> usize {
    (SCATTERED * witness.len()).min(tower.degree())
}

/// The least `t` with `(1 - rate)^t ≤ error`, with a margin for rounding.
fn least_trials(rate: f64, error: f64) -> usize {
    (error.ln() / (1.0 - rate).ln() + 1e-6).ceil() as usize
}

/// The numbers of products `x·y` and `x·u` for an error.
pub(crate) fn trials(error: f64) -> (usize, usize) {
    let with_generators = least_trials(GENERATOR_RATE, error);
    (least_trials(PRODUCT_RATE, error).max(2 * with_generators), with_generators)
}

/// The mean number of letters that the test at this error multiplies out.
pub(crate) fn letters(tower: &Tower, error: f64) -> f64 {
    let (products, with_generators) = trials(error);
    tower.mean_length() * (3 * products + 2 * with_generators) as f64
}

/// Tests a tower with closed orbits, of a group for which `witness` is a base. An incomplete tower passes with
/// chance at most `error`.
pub(in crate::chain) fn test(tower: &Tower, witness: &[u32], error: f64, cx: &mut Context) -> Result<Option<Flaw>> {
    let (products, with_generators) = trials(error);
    // So few subproducts often miss a generator, and a group that lacks one of its generators surprises at any bound.
    if with_generators < FEW_TRIALS
        && let Some(flaw) = Flaw::among(tower, 0, &tower.generator_words(0), &Witness::plain(witness), cx)?
    {
        return Ok(Some(flaw));
    }
    let width = width(tower, witness);
    let plan = Plan::new(tower, width, error);
    let is_cheaper = |orbits| plan.lookups(tower, width, orbits) < letters(tower, error) * width as f64;
    if is_cheaper(1) {
        let probes = Probes::of(tower, cx)?;
        if is_cheaper(probes.len()) {
            return plan.test(tower, witness, &probes, cx);
        }
    }
    run(tower, witness, products, with_generators, cx)
}

/// Seeks a flaw of a tower that seems to have one. `None` says nothing.
pub(super) fn search(tower: &Tower, witness: &[u32], cx: &mut Context) -> Result<Option<Flaw>> {
    test(tower, witness, MISSED_FLAW, cx)
}

/// The look-ups that this takes at most, where a letter takes `width`.
pub(super) fn search_lookups(tower: &Tower, width: usize) -> f64 {
    letters(tower, MISSED_FLAW) * width as f64
}

pub(in crate::chain) fn run(
    tower: &Tower,
    witness: &[u32],
    products: usize,
    with_generators: usize,
    cx: &mut Context,
) -> Result<Option<Flaw>> {
    let witness = Witness::clustered(tower, witness, cx)?;
    let total = products + with_generators;
    tower.check_room_for_subproducts(with_generators.min(BATCH), cx)?;
    let mut done = 0;
    while done < total {
        // Where the base is long, an incomplete tower should fail before many words are sifted.
        let (first, batch) = (done, if done == 0 && tower.base.len() > LONG_BASE { 4 } else { BATCH });
        done = total.min(first + batch);
        let mut trial = |index: usize| {
            cx.poll()?;
            let factor = if index < with_generators {
                Word::subproduct(tower.generators.chunks(1), cx)
            } else {
                tower.random(cx)
            };
            Ok(tower.random(cx).then(&factor))
        };
        let words = (first..done).map(&mut trial).collect::<Result<Vec<Word>>>()?;
        if let Some(flaw) = Flaw::among(tower, 0, &words, &witness, cx)? {
            return Ok(Some(flaw));
        }
    }
    Ok(None)
}
