//! Permutations from the points that a text lists, with faults that point at the offending number.

use super::fault::{Fault, Parsed};
use super::numbers::CYCLE_END;
use super::scanner::Scanner;
use crate::perm::kernel::SHARED_DEGREE;
use crate::perm::threads;
use crate::{MAX_DEGREE, Perm};

/// The number that a format gives to its first point.
pub type Base = u32;

/// A bound for the marks on each point: a bit for each of two threads, and a byte where a fault is sought.
const MARK_BYTES: usize = 2;

/// The cycles of a flat list. The last point of each still carries its mark.
pub fn split(points: &[u32]) -> impl DoubleEndedIterator<Item = &[u32]> {
    points.split_inclusive(|point| point & CYCLE_END != 0)
}

/// The index of the first point, as written, that repeats an earlier one or is not among the first `degree`.
fn first_misfit(points: &[u32], base: Base, degree: usize) -> Option<usize> {
    let index = move |point: u32| (point & !CYCLE_END).wrapping_sub(base) as usize;
    // Marking and then counting needs no branch on a mark. Only wrong input needs the search. A point out of range
    // has no mark, or one that the count leaves out.
    let marks = |part: &&[u32]| {
        let mut seen = vec![0u32; degree.div_ceil(32)];
        let slots = &mut seen[..];
        let mut mark = |index: usize| slots.get_mut(index / 32).map_or((), |seen| *seen |= 1 << (index % 32));
        let (batches, rest) = part.as_chunks::<8>();
        batches.iter().for_each(|batch| batch.map(index).into_iter().for_each(&mut mark));
        rest.iter().for_each(|&point| mark(index(point)));
        slots.iter_mut().skip(degree / 32).for_each(|last| *last &= (1 << (degree % 32)) - 1);
        seen
    };
    let parts: Vec<&[u32]> =
        points.chunks(if threads::worth(points.len()) { points.len().div_ceil(2) } else { usize::MAX }).collect();
    let mut parts = threads::collect(&parts, points.len(), marks);
    let seen = parts.pop()?;
    let other = parts.first().unwrap_or(&seen);
    if seen.iter().zip(other).map(|(&a, &b)| (a | b).count_ones()).sum::<u32>() as usize == points.len() {
        return None;
    }
    let mut seen = vec![false; degree];
    points.iter().position(|&point| seen.get_mut(index(point)).is_none_or(|seen| std::mem::replace(seen, true)))
}

impl Scanner<'_> {
    /// The offset of the number with the given index among those from `start` on, or `start` where the list that is
    /// written there has none, as in a range.
    fn offset_of(&self, start: usize, index: usize) -> usize {
        let mut s = Scanner { at: start, ..self.fork() };
        let mut passed = 0;
        while let Some(byte) = s.peek().filter(|byte| !matches!(byte, b']' | b'.' | b';')) {
            if !byte.is_ascii_digit() {
                s.at += 1;
            } else if passed == index {
                return s.at;
            } else {
                passed += usize::from(s.number("a point").is_ok());
            }
        }
        start
    }

    /// The permutation with these images, which are written from `start` on and already count as held.
    pub fn perm_from_images(&self, mut images: Vec<u32>, base: Base, start: usize) -> Parsed<Perm> {
        let degree = images.len();
        check_degree(degree, start)?;
        self.budget.check(MARK_BYTES * degree)?;
        let Some(index) = first_misfit(&images, base, degree) else {
            threads::update(&mut images, usize::from(degree >= SHARED_DEGREE), &|_, run| {
                run.iter_mut().for_each(|image| *image -= base)
            });
            return Ok(Perm::new(images));
        };
        let written = images[index];
        let cause = if written.wrapping_sub(base) as usize >= degree {
            format!("expected an image from {base} to {}, got {written}", degree - 1 + base as usize)
        } else {
            format!("expected each image once, got {written} twice")
        };
        Err(Fault::syntax(self.offset_of(start, index), cause))
    }

    /// The identity's images on as many points as the cycles name.
    fn identity_for(&mut self, points: &[u32], base: Base, start: usize) -> Parsed<Vec<u32>> {
        let written = || points.iter().map(|point| point & !CYCLE_END);
        let (least, largest) = written().fold((u32::MAX, 0), |(least, largest), p| (least.min(p), largest.max(p)));
        if least < base {
            let at = self.offset_of(start, written().take_while(|&point| point != least).count());
            return Err(Fault::syntax(at, format!("expected a point from {base} on, got {least}")));
        }
        let degree = if points.is_empty() { 0 } else { largest + 1 - base };
        check_degree(degree as usize, start)?;
        self.budget.check(size_of_val(points) + (size_of::<u32>() + MARK_BYTES) * degree as usize)?;
        let mut images = self.budget.list(degree as usize)?;
        images.extend(0..degree);
        Ok(images)
    }

    /// The product of disjoint cycles that name few of their points, with no table. Faults are left to the table.
    fn sparse_perm(&mut self, points: &[u32], base: Base) -> Parsed<Option<Perm>> {
        let degree = points.iter().map(|point| (point & !CYCLE_END) as usize + 1).max().unwrap_or(0);
        if !Perm::is_sparse(points.len(), degree.saturating_sub(base as usize)) {
            return Ok(None);
        }
        self.budget.check(8 * size_of_val(points))?;
        let cycle = |cycle: &[u32]| cycle.iter().map(|point| (point & !CYCLE_END).checked_sub(base)).collect();
        let cycles: Option<Vec<Vec<u32>>> = split(points).map(cycle).collect();
        let Some(perm) = cycles.and_then(|cycles| Perm::from_cycles(&cycles).ok()) else { return Ok(None) };
        self.budget.hold_perm(&perm).map(|()| Some(perm))
    }

    /// The product of disjoint cycles, which are written from `start` on.
    pub fn perm_from_cycles(&mut self, points: &[u32], base: Base, start: usize) -> Parsed<Perm> {
        if let Some(perm) = self.sparse_perm(points, base)? {
            return Ok(perm);
        }
        let mut images = self.identity_for(points, base, start)?;
        let point = |marked: &u32| (marked & !CYCLE_END) - base;
        if let Some(index) = first_misfit(points, base, images.len()) {
            let cause = format!("expected disjoint cycles, got the point {} twice", points[index] & !CYCLE_END);
            return Err(Fault::syntax(self.offset_of(start, index), cause));
        }
        let mut first = 0;
        for (index, marked) in points.iter().enumerate() {
            let next = if marked & CYCLE_END == 0 { index + 1 } else { std::mem::replace(&mut first, index + 1) };
            images[point(marked) as usize] = point(&points[next]);
        }
        Ok(Perm::new(images))
    }

    /// The product from left to right of cycles that may overlap.
    pub fn perm_from_overlapping_cycles(&mut self, points: &[u32], base: Base, start: usize) -> Parsed<Perm> {
        if let Some(perm) = self.sparse_perm(points, base)? {
            return Ok(perm);
        }
        let mut images = self.identity_for(points, base, start)?;
        let mut seen = vec![false; images.len()];
        let mut first = points.len();
        // A cycle in front of the product so far rotates the images of the cycle's points.
        for cycle in split(points).rev() {
            first -= cycle.len();
            let cycle = || cycle.iter().map(|point| ((point & !CYCLE_END) - base) as usize);
            for (index, point) in cycle().enumerate() {
                if std::mem::replace(&mut seen[point], true) {
                    let cause = format!("expected each point once in a cycle, got {} twice", point + base as usize);
                    return Err(Fault::syntax(self.offset_of(start, first + index), cause));
                }
            }
            cycle().for_each(|point| seen[point] = false);
            cycle().zip(cycle().skip(1)).for_each(|(point, next)| images.swap(point, next));
        }
        Ok(Perm::new(images))
    }

    /// Reads disjoint cycles that stand side by side.
    pub fn perm_in_cycles(&mut self, base: Base, across_lines: bool) -> Parsed<Perm> {
        let (start, mut points) = (self.token_start(), Vec::new());
        self.cycles(&mut points, across_lines)?;
        check_not_run_together(&points, start)?;
        self.perm_from_cycles(&points, base, start)
    }

    /// Reads an image list in square brackets.
    pub fn perm_in_brackets(&mut self, base: Base) -> Parsed<Perm> {
        let start = self.token_start();
        let images = self.bracketed_list()?;
        self.perm_from_images(images, base, start)
    }

    /// The product `left * right`. The caller counts it as held.
    pub fn product(&self, left: &Perm, right: &Perm) -> Parsed<Perm> {
        self.check_arithmetic(left.degree().max(right.degree()))?;
        Ok(left * right)
    }

    /// Checks that the temporaries of one product, power or conjugate fit.
    pub fn check_arithmetic(&self, degree: usize) -> Parsed<()> {
        /// The most that are alive at once: an inverse, a partial product, a widened factor and the result.
        const TEMPORARIES: usize = 4;
        self.budget.check(degree.saturating_mul(TEMPORARIES * size_of::<u32>()))
    }
}

/// Refuses the textbook notation `(123)(45)`, which would otherwise be read as the identity.
pub fn check_not_run_together(points: &[u32], start: usize) -> Parsed<()> {
    if points.iter().all(|point| point & CYCLE_END != 0) && points.iter().any(|point| point & !CYCLE_END > 9) {
        let cause = "expected commas or spaces between points, got only cycles of one number; the identity is `()`";
        return Err(Fault::syntax(start, cause));
    }
    Ok(())
}

pub fn check_degree(degree: usize, at: usize) -> Parsed<()> {
    if degree > MAX_DEGREE {
        return Err(Fault::too_large(at, format!("expected a degree within the limit of {MAX_DEGREE}, got {degree}")));
    }
    Ok(())
}

/// Refuses a permutation, written at `at`, that names a point past the degree that the text states.
pub fn check_within(perm: &Perm, degree: usize, at: usize) -> Parsed<()> {
    if perm.degree() > degree {
        return Err(Fault::syntax(at, format!("expected points up to the degree {degree}, got {}", perm.degree())));
    }
    Ok(())
}
