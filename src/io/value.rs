//! The values of GAP and Magma expressions.

use std::rc::Rc;

use super::Record;
use super::build::check_degree;
use super::fault::{Fault, Parsed};
use super::numbers::end_cycle;
use super::scanner::Scanner;
use crate::Perm;

/// A value. None holds another, so none is deep, and a clone is O(1).
#[derive(Clone)]
pub(super) enum Value {
    Integer(i64),
    Perm(Perm),
    /// A list of points as written, and its offset. The empty list is one.
    Points(Rc<Vec<u32>>, usize),
    Perms(Rc<Vec<Perm>>),
    Group(Rc<Record>),
    /// The symmetric or alternating group on ascending points from 1. It gets generators only if they are asked for.
    Natural {
        points: Rc<Vec<u32>>,
        alternating: bool,
    },
    /// What has no bearing on the group: a string, a list of lists, the answer to a query.
    Other,
}

/// A value and the offset of its expression.
pub(super) type Located = (Value, usize);

impl Value {
    pub fn group(generators: Vec<Perm>, degree: usize) -> Self {
        Self::Group(Rc::new(Record::new(generators).widened(degree)))
    }

    /// Whether this is a group or a list of generators.
    pub fn gives_group(&self) -> bool {
        matches!(self, Self::Perms(_) | Self::Group(_) | Self::Natural { .. })
    }

    /// The degree of a group.
    pub fn degree(&self) -> Option<usize> {
        match self {
            Self::Group(record) => Some(record.degree),
            Self::Natural { points, .. } => Some(points.last().map_or(0, |&last| last as usize)),
            _ => None,
        }
    }

    /// The fault of finding this value, written at `at`, in place of `what`.
    pub fn mismatch(&self, what: &str, at: usize) -> Box<Fault> {
        let found = match self {
            Self::Integer(value) => &format!("the integer {value}"),
            Self::Perm(_) => "a permutation",
            Self::Points(..) => "a list of integers",
            Self::Perms(_) => "a list of permutations",
            Self::Group(_) | Self::Natural { .. } => "a group",
            Self::Other => "another kind of value",
        };
        Fault::syntax(at, format!("expected {what}, got {found}"))
    }

    pub fn into_perm(self, at: usize) -> Parsed<Perm> {
        match self {
            Self::Perm(perm) => Ok(perm),
            other => Err(other.mismatch("a permutation", at)),
        }
    }

    /// A list of points that the caller may change, and its offset. It is copied only if a name also holds it.
    pub fn into_points(self, s: &mut Scanner, at: usize) -> Parsed<(Vec<u32>, usize)> {
        let Self::Points(points, start) = self else { return Err(self.mismatch("a list of points", at)) };
        if Rc::strong_count(&points) > 1 {
            s.budget.hold_points(points.len())?;
        }
        Ok((Rc::unwrap_or_clone(points), start))
    }

    /// The generators of a group, or the members of a list of permutations.
    pub fn to_record(&self, s: &mut Scanner, at: usize) -> Parsed<Record> {
        let mut copy = |perms: &[Perm]| s.budget.hold(2 * size_of_val(perms)).map(|()| Record::new(perms.to_vec()));
        match self {
            Self::Points(points, _) if points.is_empty() => Ok(Record::default()),
            Self::Perms(perms) => copy(perms),
            Self::Group(record) => Ok(copy(&record.generators)?.widened(record.degree)),
            Self::Natural { points, alternating } => {
                Ok(Record::new(natural_generators(s, points, *alternating, at)?).widened(self.degree().unwrap_or(0)))
            }
            other => Err(other.mismatch("a list of permutations", at)),
        }
    }

    /// The symmetric or alternating group on this number of points, or on this list of points.
    pub fn into_natural(self, s: &mut Scanner, alternating: bool, at: usize) -> Parsed<Self> {
        let mut points = match self {
            Self::Integer(degree @ 0..) => range(s, 1, 1, degree, at)?,
            Self::Points(..) => self.into_points(s, at)?.0,
            other => return Err(other.mismatch("a degree or a list of points", at)),
        };
        points.sort_unstable();
        points.dedup();
        if points.first() == Some(&0) {
            return Err(Fault::syntax(at, "expected points from 1 on, got 0"));
        }
        Ok(Self::Natural { points: Rc::new(points), alternating })
    }

    /// The list with these members.
    pub fn list(s: &mut Scanner, members: Vec<Located>, start: usize) -> Parsed<Self> {
        if members.iter().any(|(member, _)| matches!(member, Self::Perm(_))) {
            let perms = members.into_iter().map(|(member, at)| member.into_perm(at));
            return Ok(Self::Perms(Rc::new(perms.collect::<Parsed<_>>()?)));
        }
        let mut points = s.budget.list(members.len())?;
        for (member, _) in members {
            match member {
                Self::Integer(point) if (0..=crate::MAX_DEGREE as i64).contains(&point) => points.push(point as u32),
                _ => return Ok(Self::Other),
            }
        }
        Ok(Self::Points(Rc::new(points), start))
    }
}

/// The points `first`, `first + step`, …, `last`.
pub(super) fn range(s: &mut Scanner, first: i64, step: i64, last: i64, at: usize) -> Parsed<Vec<u32>> {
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

/// A long cycle and a short one, both even for the alternating group.
fn natural_generators(s: &mut Scanner, points: &[u32], alternating: bool, at: usize) -> Parsed<Vec<Perm>> {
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
