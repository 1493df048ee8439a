//! Linear, semilinear, affine and symplectic groups, and some of their subgroups, on vectors and on projective points.
//!
//! Every generator is a few elementary steps, so the image of a point takes O(d) field operations.

use super::action::{Action, Budget};
use crate::arith::prime_power;
use crate::linear::Field;
use crate::perm::threads;
use crate::{Error, Perm, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    General,
    Special,
    Symplectic,
    Affine,
    /// The stabilizer of the span of so many first coordinates.
    Parabolic(usize),
    /// The affine maps whose matrices are upper triangular.
    AffineBorel,
    /// The Heisenberg group on the triples, extended by SL(2,q) on their first two coordinates.
    Jacobi,
}

/// The points. They are in the order of the numbers `Σ vᵢqⁱ`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Vectors,
    NonzeroVectors,
    /// The vectors whose last nonzero coordinate is 1.
    Projective,
}

/// A change to the coordinates of a vector. ω is the primitive element.
#[derive(Clone, Copy)]
enum Step {
    TimesOmega(usize),
    OverOmega(usize),
    AddOne(usize),
    /// `Add(i, j)` adds coordinate `j` to coordinate `i`.
    Add(usize, usize),
    Subtract(usize, usize),
    /// Moves each coordinate up by one, and the last to the front with the sign that makes the determinant 1.
    Rotate,
    /// `Rotate` on the coordinates from the first number to before the second.
    RotateWithin(usize, usize),
    /// Raises each coordinate to this power.
    Raise(u32),
}

/// At most three generators for the linear, affine and symplectic groups.
///
/// The diagonal element conjugates a root element `x(1)` to all `x(ω^2i)`. These generate the root subgroup, as
/// every field element is a sum of two squares; over a prime field `x(1)` does so alone. The rotation carries
/// that subgroup to those of the roots `εᵢ - εᵢ₊₁` all around the cycle, which generate SL.
///
/// Sp pairs coordinate `i` with `i + d/2`. There the rotation is a Coxeter element, which carries one short and
/// one long root to all simple roots and their negatives.
///
/// A long root element or a translation shares a generator with the diagonal element. The two commute and have
/// coprime orders, so each is a power of their product.
fn generators(family: Family, d: usize, q: usize, is_prime_field: bool) -> Vec<Vec<Step>> {
    use Step::*;
    let half = d / 2;
    let with_roots = |third: Vec<Step>| vec![vec![Add(0, 1)], vec![Rotate], third];
    let mut generators = match family {
        Family::General if d == 1 => vec![vec![TimesOmega(0)]],
        Family::Affine if d == 1 => vec![vec![TimesOmega(0)], vec![AddOne(0)]],
        Family::Special if d == 1 => vec![],
        Family::General => with_roots(if q == 2 { vec![] } else { vec![TimesOmega(0)] }),
        Family::Affine => with_roots(vec![TimesOmega(0), AddOne(1)]),
        Family::Symplectic if d > 2 => vec![
            vec![Add(0, 1), Subtract(half + 1, half)],
            vec![Rotate],
            vec![TimesOmega(0), OverOmega(half), Add(1, half + 1)],
        ],
        Family::Special | Family::Symplectic => {
            with_roots(if is_prime_field { vec![] } else { vec![TimesOmega(0), OverOmega(1)] })
        }
        // The two diagonal blocks carry one entry above them to all.
        Family::Parabolic(k) => {
            let roots = |(start, end): (usize, usize)| [vec![Add(start, start + 1)], vec![RotateWithin(start, end)]];
            let roots = [(0, k), (k, d)].into_iter().filter(|(start, end)| end - start > 1).flat_map(roots);
            roots.chain([vec![TimesOmega(0)], vec![TimesOmega(k)], vec![Add(0, k)]]).collect()
        }
        Family::AffineBorel => (0..d)
            .flat_map(|i| [vec![TimesOmega(i)], vec![if i + 1 < d { Add(i, i + 1) } else { AddOne(i) }]])
            .collect(),
        Family::Jacobi => vec![
            vec![Add(0, 1)],
            vec![RotateWithin(0, 2)],
            if is_prime_field { vec![] } else { vec![TimesOmega(0), OverOmega(1)] },
            vec![Subtract(2, 1), AddOne(0)],
        ],
    };
    generators.retain(|steps| !steps.is_empty());
    generators
}

/// `(p, k)` where `q = p^k`.
pub(super) fn field_size(q: usize) -> Result<(u32, u32)> {
    let bad = || Error::InvalidArgument(format!("expected a prime power as the size of the field, got {q}"));
    prime_power(q as u64).map(|(p, k)| (p as u32, k)).ok_or_else(bad)
}

/// The group of a family in dimension `d` over the field of `q` elements, with the field's automorphisms if `semilinear`.
pub(super) fn group(
    family: Family,
    semilinear: bool,
    space: Space,
    d: usize,
    q: usize,
    budget: Budget,
) -> Result<Action> {
    let (p, k) = field_size(q)?;
    let refusal = match family {
        Family::Symplectic if d % 2 == 1 => Some(format!("an even dimension for a symplectic group, got {d}")),
        Family::Parabolic(k) if k >= d => Some(format!("a subspace of a dimension below {d}, got {k}")),
        Family::Jacobi if p == 2 => Some(format!("a field of odd size for a Jacobi group, got {q}")),
        _ => None,
    };
    refusal.map_or(Ok(()), |expected| Err(Error::InvalidArgument(format!("expected {expected}"))))?;
    let vectors = (q as u64).checked_pow(d as u32);
    let degree = vectors.map(|vectors| match space {
        Space::Vectors => vectors,
        Space::NonzeroVectors => vectors - 1,
        Space::Projective => (vectors - 1) / (q as u64 - 1),
    });
    // The number of generators can grow with the dimension.
    budget.admit(degree, 1)?;
    let mut generators = generators(family, d, q, k == 1);
    generators.extend((semilinear && k > 1).then(|| vec![Step::Raise(p)]));
    let degree = budget.admit(degree, generators.len())?;
    if degree == 1 || generators.is_empty() {
        return Ok(Action::new(degree, []));
    }
    budget.reserve(generators.len(), degree)?.reserve(2, q)?;
    let field = Field::new(p, k, |step| budget.poll_at(step))?;
    let perms = generators.iter().map(|steps| space.permutation(&field, d, degree, steps, budget));
    Ok(Action::new(degree, perms.collect::<Result<Vec<_>>>()?))
}

/// The number of points that are mapped together. A step then runs as one short loop, whose look-ups in the
/// tables of a large field overlap.
const BATCH: usize = 256;

/// One coordinate of each vector of a batch.
type Column = [u32; BATCH];

impl Step {
    fn apply(self, field: &Field, columns: &mut [Column]) {
        /// Replaces coordinate `i` by a function of coordinates `i` and `j`.
        fn update(columns: &mut [Column], i: usize, j: usize, function: impl Fn(u32, u32) -> u32) {
            let other = columns[j];
            columns[i].iter_mut().zip(&other).for_each(|(x, &y)| *x = function(*x, y));
        }
        let omega = field.primitive_element();
        match self {
            Self::TimesOmega(i) => update(columns, i, i, |x, _| field.times(x, omega)),
            Self::OverOmega(i) => update(columns, i, i, |x, _| field.over(x, omega)),
            Self::AddOne(i) => update(columns, i, i, |x, _| field.plus(x, 1)),
            Self::Add(i, j) => update(columns, i, j, |x, y| field.plus(x, y)),
            Self::Subtract(i, j) => update(columns, i, j, |x, y| field.minus(x, y)),
            Self::Raise(p) => columns.as_flattened_mut().iter_mut().for_each(|x| *x = field.raised(*x, p.into())),
            Self::RotateWithin(start, end) => Self::Rotate.apply(field, &mut columns[start..end]),
            Self::Rotate => {
                columns.rotate_right(1);
                if columns.len().is_multiple_of(2) {
                    update(columns, 0, 0, |x, _| field.negative(x));
                }
            }
        }
    }
}

impl Space {
    fn permutation(self, field: &Field, d: usize, degree: usize, steps: &[Step], budget: Budget) -> Result<Perm> {
        let mut images = vec![0; degree];
        let runs = threads::by_parts(&mut images, threads::RUN, threads::worth(degree * d), &|index, run| {
            let first = index * threads::RUN;
            budget.cx.poll()?;
            let (mut point, mut columns) = (self.point(field.size(), d, first), vec![[0; BATCH]; d]);
            for numbers in run.chunks_mut(BATCH) {
                for slot in 0..numbers.len() {
                    columns.iter_mut().zip(&point).for_each(|(column, &x)| column[slot] = x);
                    self.advance(field.size(), &mut point);
                }
                steps.iter().for_each(|step| step.apply(field, &mut columns));
                self.number(field, &columns, numbers);
            }
            Ok(())
        });
        runs.into_iter().collect::<Result<()>>().map(|()| Perm::new(images))
    }

    /// The vector that stands for the point with this number.
    fn point(self, q: u32, d: usize, number: usize) -> Vec<u32> {
        let (q, mut rest) = (u64::from(q), number as u64 + u64::from(self == Self::NonzeroVectors));
        if self == Self::Projective {
            // So many points have their last entry in each place in turn, and that entry is 1.
            let mut count = 1;
            while rest >= count {
                (rest, count) = (rest - count, count * q);
            }
            rest += count;
        }
        std::iter::successors(Some(rest), |rest| Some(rest / q)).map(|rest| (rest % q) as u32).take(d).collect()
    }

    /// Turns a point into the next one.
    pub(super) fn advance(self, q: u32, point: &mut [u32]) {
        for i in 0..point.len() {
            let is_leading_one = self == Self::Projective && point[i] == 1 && point[i + 1..].iter().all(|&x| x == 0);
            if point[i] + 1 < q && !is_leading_one {
                point[i] += 1;
                return;
            }
            point[i] = 0;
        }
    }

    /// Writes the numbers of the points that the vectors stand for over zeros.
    fn number(self, field: &Field, columns: &[Column], numbers: &mut [u32]) {
        let (q, mut leading) = (field.size(), [0; BATCH]);
        for column in columns.iter().rev() {
            if self != Self::Projective {
                numbers.iter_mut().zip(column).for_each(|(number, &x)| *number = *number * q + x);
                continue;
            }
            for ((number, leading), &x) in numbers.iter_mut().zip(&mut leading).zip(column) {
                // Adding 1 to each digit counts the 1 + q + q² + … points that end sooner.
                if *leading == 0 {
                    *leading = x;
                } else {
                    *number = *number * q + field.over(x, *leading) + 1;
                }
            }
        }
        if self == Self::NonzeroVectors {
            numbers.iter_mut().for_each(|number| *number -= 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_point_of_a_number_is_the_one_that_counting_reaches() {
        for (q, d) in [(2, 1), (2, 6), (3, 4), (16, 2), (101, 1)] {
            let size = u32::pow(q, d) as usize;
            let lines = (size - 1) / (q as usize - 1);
            for (space, degree) in
                [(Space::Vectors, size), (Space::NonzeroVectors, size - 1), (Space::Projective, lines)]
            {
                let mut point = vec![0; d as usize];
                point[0] = u32::from(space != Space::Vectors);
                for number in 0..degree {
                    assert_eq!(space.point(q, d as usize, number), point);
                    space.advance(q, &mut point);
                }
            }
        }
    }
}
