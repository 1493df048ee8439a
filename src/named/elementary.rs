//! The groups that their degree determines: symmetric, alternating, cyclic, dihedral and Mathieu groups.

use std::ops::Range;

use super::action::{Action, Budget, tabulate};
use crate::{Error, Perm, Result};

/// The cycle through a range of points.
fn cycle(degree: usize, points: Range<usize>) -> Perm {
    tabulate(degree, |x| match x + 1 {
        _ if !points.contains(&x) => x,
        next if next == points.end => points.start,
        next => next,
    })
}

pub(super) fn symmetric(n: usize, budget: Budget) -> Result<Action> {
    if n < 3 {
        return cyclic(n, budget);
    }
    budget.admit(Some(n as u64), 2)?;
    Ok(Action::new(n, [cycle(n, 0..n), cycle(n, 0..2)]))
}

pub(super) fn alternating(n: usize, budget: Budget) -> Result<Action> {
    budget.admit(Some(n as u64), 2)?;
    Ok(match n {
        ..3 => Action::new(n, []),
        3 => Action::new(n, [cycle(n, 0..3)]),
        _ => Action::new(n, [cycle(n, 1 - n % 2..n), cycle(n, 0..3)]),
    })
}

pub(super) fn cyclic(n: usize, budget: Budget) -> Result<Action> {
    budget.admit(Some(n as u64), 1)?;
    Ok(Action::new(n, [cycle(n, 0..n)]))
}

pub(super) fn dihedral(n: usize, budget: Budget) -> Result<Action> {
    if n < 3 {
        return Err(Error::InvalidArgument(format!(
            "Dihedral(n) has order 2n on n points, so expected n >= 3, got {n}; use C2 or Direct(C2,C2)"
        )));
    }
    budget.admit(Some(n as u64), 2)?;
    Ok(Action::new(n, [cycle(n, 0..n), tabulate(n, |x| (n - x) % n)]))
}

/// The Mathieu groups on the projective lines over `F_11` and `F_23`, with ∞ as the last point.
///
/// `t ↦ t + 1` and a map δ, a monomial on the squares and another on the other elements, generate M11 and M23.
/// With `t ↦ -1/t` they generate M12 and M24. M22 fixes 0 and ∞.
pub(super) fn mathieu(n: usize, budget: Budget) -> Result<Action> {
    let (p, exponent, on_squares, on_others) = match n {
        11 | 12 => (11, 2, 1, 7),
        22..=24 => (23, 3, 18, 9),
        _ => return Err(Error::InvalidArgument(format!("expected M11, M12, M22, M23 or M24, got M{n}"))),
    };
    budget.admit(Some(n as u64), 3)?;
    let delta = |t: usize| t.pow(exponent) * if (1..p).any(|x| x * x % p == t) { on_squares } else { on_others } % p;
    if n == 22 {
        let on_nonzero = |map: &dyn Fn(usize) -> usize| tabulate(n, |x| map(x + 1) % p - 1);
        return Ok(Action::new(n, [on_nonzero(&|t| 2 * t), on_nonzero(&|t| delta((t + 1) % p) + p - delta(1))]));
    }
    let negative_inverse = |t| if t == p { 0 } else { (1..p).find(|x| x * t % p == p - 1).unwrap_or(p) };
    let generators = [cycle(n, 0..p), tabulate(n, |t| if t == p { p } else { delta(t) })];
    Ok(Action::new(n, generators.into_iter().chain((n > p).then(|| tabulate(n, negative_inverse)))))
}
