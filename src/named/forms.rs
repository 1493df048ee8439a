//! Unitary and orthogonal groups on their singular vectors or points.
//!
//! Both come from one map `half`, which is linear in its first argument. Its diagonal is the quadratic form, and its
//! sum with its conjugate transpose is the bilinear or Hermitian form.

use super::action::{Action, Budget};
use super::classical::{Space, field_size};
use crate::linear::Field;
use crate::{Error, MAX_DEGREE, Perm, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Unitary,
    /// With the sign 1 or -1 in even dimension, and 0 in odd dimension.
    Orthogonal(i8),
}

/// How many of the isometries the group has.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    All,
    Special,
    /// Those that unipotent elements generate: Ω, or SU.
    Omega,
}

/// Coordinates `2i` and `2i + 1` make a hyperbolic pair, and at most two more follow the last pair.
struct Geometry {
    field: Field,
    /// The size of the fixed field of a unitary form.
    fixed: Option<u32>,
    pairs: usize,
    /// The coefficient of the last coordinate with itself.
    last: u32,
    /// The values of `half(v, v)` on singular vectors: 0, and for a unitary form all elements of trace 0.
    null: Vec<u32>,
}

enum Isometry {
    /// It fixes basis vector 0 or 1, adds multiples of a vector that is perpendicular to both, and has a null summand.
    Eichler(usize, Vec<u32>, u32),
    /// Coordinate 0 is multiplied by this, and coordinate 1 divided by its conjugate.
    Scale(u32),
    Swap,
}

/// The group in dimension `d` for the field of `q` elements.
pub(super) fn group(form: Form, part: Part, space: Space, d: usize, q: usize, budget: Budget) -> Result<Action> {
    let (p, k) = field_size(q)?;
    let bad = |cause: String| Err(Error::InvalidArgument(cause));
    let (least, exponent) = if form == Form::Unitary { (2, 2) } else { (3, 1) };
    match form {
        _ if d < least => return bad(format!("expected a dimension of at least {least}, got {d}")),
        Form::Orthogonal(0) if d.is_multiple_of(2) => {
            return bad(format!("expected a sign in the even dimension {d}, as in GO(+1,{d},{q}) or GO(-1,{d},{q})"));
        }
        Form::Orthogonal(1 | -1) if d % 2 == 1 => return bad(format!("expected no sign in the odd dimension {d}")),
        _ => {}
    }
    let size = (q as u64).pow(exponent);
    if size > MAX_DEGREE as u64 {
        return Err(Error::TooLarge(format!("a field of {size} elements exceeds the limit of {MAX_DEGREE}")));
    }
    let scalars = if space == Space::Projective { size - 1 } else { 1 };
    let degree = singular_vectors(form, d, q).and_then(|count| u64::try_from(count / i128::from(scalars)).ok());
    let degree = budget.admit(degree, 1)?;
    budget.reserve(2 * d + 4, degree)?.reserve(2, size as usize)?;
    let geometry = Geometry::new(form, d, q as u32, Field::new(p, exponent * k, |step| budget.poll_at(step))?);
    let points = Points::new(&geometry, space, d, degree, budget)?;
    let perms = geometry.generators(part, d).into_iter().map(|isometry| points.permutation(&isometry, d, budget));
    Ok(Action::new(degree, perms.collect::<Result<Vec<_>>>()?))
}

/// The number of singular vectors but 0; `None` for an overflow.
fn singular_vectors(form: Form, d: usize, q: usize) -> Option<i128> {
    let power = |exponent: usize| (q as i128).checked_pow(exponent as u32);
    let (exponent, sign) = match form {
        Form::Orthogonal(0) => return Some(power(d - 1)? - 1),
        Form::Orthogonal(sign) => (d / 2, i128::from(sign)),
        Form::Unitary => (d, if d.is_multiple_of(2) { 1 } else { -1 }),
    };
    (power(exponent)? - sign).checked_mul(power(exponent - 1)? + sign)
}

impl Geometry {
    fn new(form: Form, d: usize, q: u32, field: Field) -> Self {
        let (omega, pairs) = (field.primitive_element(), d / 2 - usize::from(form == Form::Orthogonal(-1)));
        let (last, null) = match form {
            Form::Unitary => {
                let conjugate = field.raised(omega, q.into());
                let (norm, skew) = (field.times(omega, conjugate), field.minus(omega, conjugate));
                let multiples = std::iter::successors(Some(skew), |&x| Some(field.times(x, norm)));
                (field.over(omega, field.plus(omega, conjugate)), multiples.take(q as usize - 1).chain([0]).collect())
            }
            Form::Orthogonal(-1) => {
                // The least c for which t² + t + c has no root.
                let mut has_root = vec![false; q as usize];
                (0..q).for_each(|t| has_root[field.negative(field.times(t, field.plus(t, 1))) as usize] = true);
                (has_root.iter().take_while(|&&has| has).count() as u32, vec![0])
            }
            Form::Orthogonal(_) => (1, vec![0]),
        };
        Self { field, fixed: (form == Form::Unitary).then_some(q), pairs, last, null }
    }

    fn conjugate(&self, x: u32) -> u32 {
        self.fixed.map_or(x, |q| self.field.raised(x, q.into()))
    }

    fn half(&self, u: &[u32], v: &[u32]) -> u32 {
        let (field, d) = (&self.field, u.len());
        let term = |i: usize, j: usize| field.times(u[i], self.conjugate(v[j]));
        let rest = match d - 2 * self.pairs {
            0 => [0; 3],
            1 => [field.times(self.last, term(d - 1, d - 1)), 0, 0],
            _ => [field.times(self.last, term(d - 1, d - 1)), term(d - 2, d - 2), term(d - 2, d - 1)],
        };
        (0..self.pairs).map(|i| term(2 * i, 2 * i + 1)).chain(rest).fold(0, |sum, x| field.plus(sum, x))
    }

    /// The first Eichler maps and the diagonal element give the whole unipotent radical of the stabilizer of basis vector
    /// 0. The last one takes that vector out of its perpendicular space, so it conjugates the radical to an opposite one.
    /// Two such radicals generate Ω or SU. The other generators bring the determinants and spinor norms.
    fn generators(&self, part: Part, d: usize) -> Vec<Isometry> {
        use Isometry::*;
        let omega = self.field.primitive_element();
        let vector = |places: &[usize], x: u32| (0..d).map(|i| if places.contains(&i) { x } else { 0 }).collect();
        let mut generators: Vec<_> = (2..d).map(|i| Eichler(0, vector(&[i], 1), 0)).collect();
        if self.fixed.is_some() {
            generators.extend((2..d).map(|i| Eichler(0, vector(&[i], omega), 0)));
            generators.extend((usize::from(d > 2)..2).map(|axis| Eichler(axis, vec![0; d], self.null[0])));
        } else {
            generators.push(Eichler(1, vector(if self.pairs > 1 { &[2, 3] } else { &[2] }, 1), 0));
        }
        let is_whole = part == Part::All || part == Part::Special && self.fixed.is_none();
        generators.push(Scale(if is_whole { omega } else { self.field.times(omega, self.conjugate(omega)) }));
        let has_reflections = part == Part::All || part == Part::Special && self.field.size().is_multiple_of(2);
        generators.extend((has_reflections && self.fixed.is_none()).then_some(Swap));
        generators
    }

    fn apply(&self, isometry: &Isometry, v: &mut [u32]) {
        let field = &self.field;
        match isometry {
            Isometry::Eichler(axis, u, null) => {
                let (along, product) = (v[axis ^ 1], field.plus(self.half(v, u), self.conjugate(self.half(u, v))));
                let shift = field.plus(product, field.times(field.plus(self.half(u, u), *null), along));
                v.iter_mut().zip(u).for_each(|(x, &y)| *x = field.plus(*x, field.times(along, y)));
                v[*axis] = field.minus(v[*axis], shift);
            }
            &Isometry::Scale(x) => (v[0], v[1]) = (field.times(v[0], x), field.over(v[1], self.conjugate(x))),
            Isometry::Swap => v.swap(0, 1),
        }
    }
}

/// The singular vectors or points in their order. The *tail* of one is all but its first coordinate.
struct Points<'a> {
    geometry: &'a Geometry,
    space: Space,
    /// For each tail, the number of the first point that has it; and last the number of points.
    starts: Vec<u32>,
    firsts: Vec<u32>,
}

impl<'a> Points<'a> {
    fn new(geometry: &'a Geometry, space: Space, d: usize, degree: usize, budget: Budget) -> Result<Self> {
        let (field, mut v) = (&geometry.field, vec![0; d]);
        let mut starts = vec![0];
        let mut firsts: Vec<u32> = (1..if space == Space::Projective { 2 } else { field.size() }).collect();
        while firsts.len() < degree {
            budget.poll_at(starts.len())?;
            starts.push(firsts.len() as u32);
            space.advance(field.size(), &mut v[1..]);
            let (start, value) = (firsts.len(), geometry.half(&v, &v));
            if v[1] != 0 {
                let solve = |&null: &u32| field.over(field.minus(null, value), geometry.conjugate(v[1]));
                firsts.extend(geometry.null.iter().map(solve));
                firsts[start..].sort_unstable();
            } else if geometry.null.contains(&value) {
                firsts.extend(0..field.size());
            }
        }
        starts.push(firsts.len() as u32);
        Ok(Self { geometry, space, starts, firsts })
    }

    /// The number of the point of a singular vector.
    fn number(&self, v: &mut [u32]) -> u32 {
        let (field, is_projective) = (&self.geometry.field, self.space == Space::Projective);
        let end = v.iter().rposition(|&x| x != 0).unwrap_or(0);
        let leading = if is_projective { v[end] } else { 1 };
        v.iter_mut().for_each(|x| *x = field.over(*x, leading));
        // Below the leading 1 of a point, adding 1 to each digit counts the tails that end sooner.
        let (digits, extra) = if is_projective { (&v[1..end.max(1)], 1) } else { (&v[1..], 0) };
        let tail = digits.iter().rev().fold(0, |number, &x| number * field.size() + x + extra);
        let tail = (tail + u32::from(is_projective && end > 0)) as usize;
        let firsts = &self.firsts[self.starts[tail] as usize..self.starts[tail + 1] as usize];
        self.starts[tail] + firsts.partition_point(|&first| first < v[0]) as u32
    }

    fn permutation(&self, isometry: &Isometry, d: usize, budget: Budget) -> Result<Perm> {
        let (mut v, mut image, mut images) = (vec![0; d], vec![0; d], Vec::with_capacity(self.firsts.len()));
        for range in self.starts.windows(2) {
            for &first in &self.firsts[range[0] as usize..range[1] as usize] {
                budget.poll_at(images.len())?;
                v[0] = first;
                image.copy_from_slice(&v);
                self.geometry.apply(isometry, &mut image);
                images.push(self.number(&mut image));
            }
            self.space.advance(self.geometry.field.size(), &mut v[1..]);
        }
        Ok(Perm::new(images))
    }
}
