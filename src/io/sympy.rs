//! SymPy code and the permutation groups that SymPy prints. Points count from 0.

use super::fault::Parsed;
use super::numbers::{CYCLE_END, end_cycle};
use super::scanner::Scanner;
use super::{Record, python};
use crate::Perm;

pub(super) fn read(s: &mut Scanner) -> Parsed<Record> {
    python::read(s, permutation)
}

/// A call of `Permutation` or `Cycle` with any further cycles after it, or printed cycles.
fn permutation(s: &mut Scanner) -> Parsed<Perm> {
    let called = s.eat("Permutation") || s.eat("Cycle");
    let (start, mut points) = (s.token_start(), Vec::new());
    let mut listed = None;
    if called {
        s.expect("(")?;
        let mut ahead = s.fork();
        if !ahead.eat("[") {
            s.points(&mut points, true)?;
            end_cycle(&mut points, 0);
        } else if ahead.sees("[") || ahead.sees("(") {
            s.expect("[")?;
            s.items("]", |s| listed_cycle(s, &mut points))?;
        } else {
            listed = Some(s.perm_in_brackets(0)?);
        }
        s.eat(",");
        size(s, &mut points)?;
        s.expect(")")?;
    } else if !s.sees("(") {
        return Err(s.expected("a permutation"));
    }
    if s.peek_in_line() == Some(b'(') {
        s.cycles(&mut points, false)?;
    }
    let cycles = s.perm_from_overlapping_cycles(&points, start)?;
    let Some(listed) = listed else { return Ok(cycles) };
    s.product(&listed, &cycles)
}

/// One member of the cyclic form `[[0, 1], [2, 3]]`.
fn listed_cycle(s: &mut Scanner, points: &mut Vec<u32>) -> Parsed<()> {
    if s.peek() == Some(b'(') {
        return s.cycle(points);
    }
    let before = points.len();
    s.expect("[")?;
    s.points(points, true)?;
    end_cycle(points, before);
    s.expect("]")
}

/// Takes `size=n` if it comes next. It says as much as the cycle `(n - 1)`.
fn size(s: &mut Scanner, points: &mut Vec<u32>) -> Parsed<()> {
    if s.eat("size") {
        s.expect("=")?;
        if let Some(last) = s.bounded("a degree")?.checked_sub(1) {
            s.budget.push(points, last | CYCLE_END)?;
        }
    }
    Ok(())
}
