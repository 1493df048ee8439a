//! The Suzuki groups on their ovoids.

use super::action::{Action, Budget};
use crate::linear::Field;
use crate::{Error, Perm, Result};

/// Sz(q) on the pairs (x, y), with the numbers `x + qy`, and on ∞ as the last point.
///
/// The automorphism σ of the field has squaring as its square. A shift and a diagonal map generate the stabilizer of ∞,
/// which is maximal, and an involution exchanges ∞ with (0, 0).
pub(super) fn suzuki(q: usize, budget: Budget) -> Result<Action> {
    if !q.is_power_of_two() || q.ilog2().is_multiple_of(2) {
        return Err(Error::InvalidArgument(format!("expected an odd power of 2 for a Suzuki group, got {q}")));
    }
    let degree = budget.admit(Some((q as u64).pow(2) + 1), 3)?;
    let (field, sigma) = (Field::new(2, q.ilog2(), |step| budget.poll_at(step))?, 1 << q.ilog2().div_ceil(2));
    let (q, omega) = (q as u32, field.primitive_element());
    let infinity = q * q;
    let flip = |x: u32, y: u32| match field.times(x, y) ^ field.raised(x, sigma + 2) ^ field.raised(y, sigma) {
        0 => infinity,
        z => field.over(y, z) + q * field.over(x, z),
    };
    let shift = |x: u32, y: u32| (x ^ 1) + q * (y ^ x);
    let scale = |x: u32, y: u32| field.times(x, omega) + q * field.times(y, field.raised(omega, sigma + 1));
    let table = |map: &dyn Fn(u32, u32) -> u32, of_infinity: u32| {
        let image = |point: u32| budget.poll_at(point as usize).map(|()| map(point % q, point / q));
        (0..infinity).map(image).chain([Ok(of_infinity)]).collect::<Result<_>>().map(Perm::new)
    };
    Ok(Action::new(degree, [table(&shift, infinity)?, table(&scale, infinity)?, table(&flip, 0)?]))
}
