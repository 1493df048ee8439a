//! Arithmetic on integers and permutations, ranges, and the natural groups.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Euclid, ToPrimitive, Zero};

use super::value::{Located, Value};
use crate::Perm;
use crate::io::scan::order::MAX_BITS;
use crate::io::scan::{Fault, Parsed, Scanner, check_degree, end_cycle};

pub fn big(value: &Value) -> Option<BigInt> {
    if let Value::Big(value) = value { Some(BigInt::clone(value)) } else { value.as_integer().map(BigInt::from) }
}

fn too_many_bits(at: usize) -> Box<Fault> {
    Fault::too_large(at, format!("an integer exceeds the limit of {MAX_BITS} bits"))
}

fn integer(s: &mut Scanner, value: BigInt, at: usize) -> Parsed<Value> {
    if value.bits() > MAX_BITS {
        return Err(too_many_bits(at));
    }
    match value.to_i64() {
        Some(small) => Ok(Value::Integer(small)),
        None => s.budget.hold_points(value.bits() as usize / 32).map(|()| Value::Big(Rc::new(value))),
    }
}

/// Reads the digits at the cursor.
pub fn literal(s: &mut Scanner) -> Parsed<Value> {
    let start = s.at;
    if let Ok(small) = s.number("an integer")?.try_into() {
        return Ok(Value::Integer(small));
    }
    // A digit is worth more than three bits.
    if (s.at - start) as u64 > MAX_BITS / 3 {
        return Err(too_many_bits(start));
    }
    let digits: Vec<u8> = s.text[start..s.at].iter().copied().filter(u8::is_ascii_digit).collect();
    integer(s, BigInt::parse_bytes(&digits, 10).unwrap_or_default(), start)
}

/// The sum, difference, product, exact quotient or power of two integers; `operator` is one of `+-*/^`.
pub fn of_integers(s: &mut Scanner, left: BigInt, operator: u8, right: BigInt, at: usize) -> Parsed<Value> {
    let value = match operator {
        b'+' => left + right,
        b'-' => left - right,
        b'*' => left * right,
        b'/' if !right.is_zero() && (&left % &right).is_zero() => left / right,
        b'^' if right >= BigInt::ZERO => {
            let fits = |exponent: &u32| left.bits().saturating_sub(1) * u64::from(*exponent) < MAX_BITS;
            left.pow(right.to_u32().filter(fits).ok_or_else(|| too_many_bits(at))?)
        }
        _ => return Err(Fault::unknown(at, "expected an integer, got a fraction")),
    };
    integer(s, value, at)
}

/// The power of a permutation. A large exponent is reduced modulo the length of each cycle.
pub fn power(s: &Scanner, base: &Perm, exponent: &BigInt) -> Parsed<Perm> {
    s.check_arithmetic(base.degree())?;
    if let Some(small) = exponent.to_i8() {
        return Ok(base.pow(small.into()));
    }
    let (mut images, mut steps) = (base.images().to_vec(), BTreeMap::new());
    for cycle in base.cycles() {
        let step = steps.entry(cycle.len()).or_insert_with(|| exponent.rem_euclid(&cycle.len().into()).to_usize());
        let (front, back) = cycle.split_at(step.unwrap_or(0));
        cycle.iter().zip(back.iter().chain(front)).for_each(|(&point, &image)| images[point as usize] = image);
    }
    Ok(Perm::new(images))
}

/// The points `first`, `first + step`, …, `last`.
pub fn range(s: &mut Scanner, first: i64, step: i64, last: i64, at: usize) -> Parsed<Vec<u32>> {
    if first < 0 || last < 0 || step == 0 || (last - first) % step != 0 {
        let cause = format!("expected a range of points, got one from {first} to {last} in steps of {step}");
        return Err(Fault::syntax(at, cause));
    }
    check_degree(usize::try_from(first.max(last)).unwrap_or(usize::MAX), at)?;
    let count = ((last - first) / step + 1).max(0);
    let mut points = s.budget.list(count as usize)?;
    points.extend((0..count).map(|i| (first + i * step) as u32));
    Ok(points)
}

/// The symmetric or alternating group on this number of points, or on this list of points.
pub fn natural(s: &mut Scanner, (domain, at): Located, alternating: bool) -> Parsed<Value> {
    let mut points = match domain.as_integer() {
        Some(degree @ 0..) => range(s, 1, 1, degree, at)?,
        None if domain.is_points() => domain.into_points(&mut s.budget, at)?.0,
        _ => return Err(domain.mismatch("a degree or a list of points", at)),
    };
    points.sort_unstable();
    points.dedup();
    if points.first() == Some(&0) {
        return Err(Fault::syntax(at, "expected points from 1 on, got 0"));
    }
    Ok(Value::Natural { points: Rc::new(points), alternating })
}

/// A long cycle and a short one, both even for the alternating group.
pub fn natural_generators(s: &mut Scanner, points: &[u32], alternating: bool, at: usize) -> Parsed<Vec<Perm>> {
    let n = points.len();
    let cycles = match (alternating, n) {
        (_, 0 | 1) | (true, 2) => vec![],
        (false, 2) | (true, 3) => vec![points],
        (false, _) => vec![points, &points[..2]],
        (true, _) => vec![&points[..n - 1 + n % 2], &points[n - 3..]],
    };
    let perm = |cycle: &[u32]| {
        s.budget.check(size_of_val(cycle))?;
        let mut cycle = cycle.to_vec();
        end_cycle(&mut cycle, 0);
        s.perm_from_cycles(&cycle, 1, at)
    };
    cycles.into_iter().map(perm).collect()
}
