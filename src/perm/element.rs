//! Permutations that cost time and memory by the points that they move, and that can remember how they were made.

use std::sync::Arc;

use super::trace::Trace;
use super::{Perm, kernel};
use crate::Factored;
use crate::arith::factorize;

/// An element is a table once it moves more than one in this many of the points up to its last.
const DENSE_SHARE: usize = 6;

/// Invariant: the form is a function of the permutation, so equal elements have equal forms.
#[derive(PartialEq, Eq, Hash)]
enum Form {
    /// The images up to the last moved point, and the number of moved points.
    Dense(Vec<u32>, usize),
    /// The moved points in ascending order, and for each the place of its image among them.
    Sparse(Vec<u32>, Vec<u32>),
}

/// A permutation of all natural numbers that moves finitely many. Products run left to right. Cloning is O(1).
#[derive(Clone)]
pub(crate) struct Element {
    form: Arc<Form>,
    trace: Trace,
}

/// The sorted union of two sorted lists, and the place in it of each entry of each.
fn merge(left: &[u32], right: &[u32]) -> (Vec<u32>, Vec<u32>, Vec<u32>) {
    let mut union = Vec::with_capacity(left.len() + right.len());
    let (mut lefts, mut rights) = (Vec::with_capacity(left.len()), Vec::with_capacity(right.len()));
    while lefts.len() < left.len() || rights.len() < right.len() {
        let a = left.get(lefts.len()).copied().unwrap_or(u32::MAX);
        let b = right.get(rights.len()).copied().unwrap_or(u32::MAX);
        if a <= b {
            lefts.push(union.len() as u32);
        }
        if b <= a {
            rights.push(union.len() as u32);
        }
        union.push(a.min(b));
    }
    (union, lefts, rights)
}

/// Calls `visit` with each cycle of the table that is longer than 1.
pub(crate) fn each_cycle(table: &[u32], mut visit: impl FnMut(&[u32])) {
    let (mut seen, mut cycle) = (vec![false; table.len()], Vec::new());
    for start in 0..table.len() {
        if !seen[start] && table[start] != start as u32 {
            cycle.clear();
            let mut point = start;
            while !std::mem::replace(&mut seen[point], true) {
                cycle.push(point as u32);
                point = table[point] as usize;
            }
            visit(&cycle);
        }
    }
}

pub(crate) fn is_identity(table: &[u32]) -> bool {
    table.iter().zip(0..).all(|(&image, point)| image == point)
}

pub(crate) fn is_odd(table: &[u32]) -> bool {
    let mut odd = false;
    each_cycle(table, |cycle| odd ^= cycle.len() % 2 == 0);
    odd
}

impl Form {
    fn of_table(mut table: Vec<u32>) -> Self {
        let moved = table.iter().zip(0u32..).map(|(&image, point)| u32::from(image != point)).sum::<u32>() as usize;
        table.truncate((0..table.len()).rfind(|&point| table[point] != point as u32).map_or(0, |last| last + 1));
        if moved * DENSE_SHARE > table.len() {
            return Self::Dense(table, moved);
        }
        let points: Vec<u32> = (0..table.len() as u32).filter(|&point| table[point as usize] != point).collect();
        let mut places: Vec<u32> = points.iter().map(|&point| table[point as usize]).collect();
        points.iter().zip(0..).for_each(|(&point, place)| table[point as usize] = place);
        kernel::map(&mut places, &table);
        Self::Sparse(points, places)
    }

    /// Some of the points may be fixed.
    fn of_places(mut points: Vec<u32>, mut places: Vec<u32>) -> Self {
        if places.iter().zip(0..).any(|(&place, own)| place == own) {
            let (mut renumbered, mut kept) = (Vec::with_capacity(points.len()), 0);
            for own in 0..points.len() {
                renumbered.push(kept as u32);
                if places[own] != own as u32 {
                    (points[kept], places[kept]) = (points[own], places[own]);
                    kept += 1;
                }
            }
            points.truncate(kept);
            places.truncate(kept);
            kernel::map(&mut places, &renumbered);
        }
        let (end, moved) = (points.last().map_or(0, |&last| last as usize + 1), points.len());
        let sparse = Self::Sparse(points, places);
        if moved * DENSE_SHARE > end { Self::Dense(sparse.table(end), moved) } else { sparse }
    }

    /// The points are distinct, in any order, and the places refer to that order.
    fn of_unsorted(points: &[u32], places: &[u32]) -> Self {
        let mut sorted: Vec<u64> = points.iter().zip(0..).map(|(&point, own)| u64::from(point) << 32 | own).collect();
        sorted.sort_unstable();
        let mut ranks = vec![0; points.len()];
        sorted.iter().zip(0..).for_each(|(&key, rank)| ranks[key as u32 as usize] = rank);
        let places = sorted.iter().map(|&key| ranks[places[key as u32 as usize] as usize]).collect();
        Self::of_places(sorted.iter().map(|key| (key >> 32) as u32).collect(), places)
    }

    fn table(&self, degree: usize) -> Vec<u32> {
        let mut table = Vec::with_capacity(degree);
        match self {
            Self::Dense(own, _) => {
                table.extend_from_slice(&own[..own.len().min(degree)]);
                table.extend(own.len() as u32..degree as u32);
            }
            Self::Sparse(points, places) => {
                table.extend(0..degree as u32);
                let moves = points.iter().zip(places).take_while(|(point, _)| (**point as usize) < degree);
                moves.for_each(|(&point, &place)| table[point as usize] = points[place as usize]);
            }
        }
        table
    }

    /// The table that the form holds, on all points or on the moved ones.
    fn own_table(&self) -> &[u32] {
        let (Self::Dense(table, _) | Self::Sparse(_, table)) = self;
        table
    }

    fn with_own_table(&self, table: Vec<u32>) -> Self {
        match self {
            Self::Dense(..) => Self::of_table(table),
            Self::Sparse(points, _) => Self::of_places(points.clone(), table),
        }
    }
}

impl Element {
    fn new(form: Form, trace: Trace) -> Self {
        Self { form: Arc::new(form), trace }
    }

    pub fn identity() -> Self {
        Self::new(Form::Sparse(Vec::new(), Vec::new()), Trace::default())
    }

    pub fn from_table(table: Vec<u32>) -> Self {
        Self::new(Form::of_table(table), Trace::default())
    }

    /// The permutation with these pairs of point and image, which come in any order.
    pub fn from_moves(mut moves: Vec<(u32, u32)>) -> Self {
        let end = moves.iter().map(|pair| pair.0 as usize + 1).max().unwrap_or(0);
        if moves.len() * 4 * DENSE_SHARE > end {
            let mut table: Vec<u32> = (0..end as u32).collect();
            moves.iter().for_each(|&(point, image)| table[point as usize] = image);
            return Self::from_table(table);
        }
        moves.sort_unstable();
        let places = moves.iter().map(|pair| moves.partition_point(|other| other.0 < pair.1) as u32).collect();
        Self::new(Form::of_places(moves.iter().map(|pair| pair.0).collect(), places), Trace::default())
    }

    pub fn of(perm: &Perm) -> Self {
        perm.sparse().cloned().unwrap_or_else(|| Self::from_table(perm.images().to_vec()))
    }

    pub fn all_of(perms: &[Perm]) -> Vec<Self> {
        perms.iter().map(Self::of).collect()
    }

    /// The permutation on `degree` points, which hold the moved ones.
    pub fn perm(&self, degree: usize) -> Perm {
        Perm::of_element(self, degree)
    }

    /// The memory that `perm` takes.
    pub fn perm_bytes(&self, degree: usize) -> usize {
        4 * if Perm::is_sparse(self.support(), degree) { self.size() } else { degree }
    }

    /// Calls `visit` with each cycle that is longer than 1, from its least point, in the order of those points.
    pub fn each_cycle(&self, mut visit: impl FnMut(&[u32])) {
        match &*self.form {
            Form::Dense(table, _) => each_cycle(table, visit),
            Form::Sparse(points, places) => each_cycle(places, |cycle| visit(&kernel::mapped(cycle, points))),
        }
    }

    pub fn is_odd(&self) -> bool {
        is_odd(self.form.own_table())
    }

    /// The images of the first `degree` points.
    pub fn table(&self, degree: usize) -> Vec<u32> {
        self.form.table(degree)
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    pub fn traced(self, trace: Trace) -> Self {
        Self { trace, ..self }
    }

    /// The number of moved points.
    pub fn support(&self) -> usize {
        match &*self.form {
            Form::Dense(_, moved) => *moved,
            Form::Sparse(points, _) => points.len(),
        }
    }

    /// One more than the last moved point.
    pub fn end(&self) -> usize {
        match &*self.form {
            Form::Dense(table, _) => table.len(),
            Form::Sparse(points, _) => points.last().map_or(0, |&last| last as usize + 1),
        }
    }

    /// The entries that the element stores, which is also the cost of a product.
    pub fn size(&self) -> usize {
        match &*self.form {
            Form::Dense(table, _) => table.len(),
            Form::Sparse(points, _) => 2 * points.len(),
        }
    }

    pub fn is_identity(&self) -> bool {
        self.support() == 0
    }

    #[inline]
    pub fn image(&self, point: u32) -> u32 {
        match &*self.form {
            Form::Dense(table, _) => table.get(point as usize).copied().unwrap_or(point),
            Form::Sparse(points, places) => points.binary_search(&point).map_or(point, |i| points[places[i] as usize]),
        }
    }

    /// Each moved point, in ascending order, with its image.
    pub fn moves(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        let (table, points, places): (&[u32], &[u32], &[u32]) = match &*self.form {
            Form::Dense(table, _) => (table, &[], &[]),
            Form::Sparse(points, places) => (&[], points, places),
        };
        let dense = (0..).zip(table.iter().copied()).filter(|(point, image)| point != image);
        dense.chain(points.iter().zip(places).map(|(&point, &place)| (point, points[place as usize])))
    }

    /// The element with each point renamed.
    pub fn renamed(&self, name: impl Fn(u32) -> u32) -> Self {
        Self::from_moves(self.moves().map(|(point, image)| (name(point), name(image))).collect())
    }

    /// The action on a range of points that the element keeps, numbered from 0.
    pub fn within(&self, range: std::ops::Range<u32>) -> Self {
        let inside = self.moves().filter(|(point, _)| range.contains(point));
        Self::from_moves(inside.map(|(point, image)| (point - range.start, image - range.start)).collect())
    }

    /// This element on the points below `shift`, and the table on those from there on.
    pub fn beside(&self, shift: usize, other: &[u32]) -> Self {
        let mut table = self.table(shift);
        table.extend(other.iter().map(|image| image + shift as u32));
        Self::from_table(table)
    }

    /// `self · other`.
    pub fn then(&self, other: &Self) -> Self {
        let form = match (&*self.form, &*other.form) {
            (Form::Sparse(points, first), Form::Sparse(others, second)) if points == others => {
                Form::of_places(points.clone(), kernel::mapped(first, second))
            }
            (Form::Sparse(points, first), Form::Sparse(others, second)) => {
                let (union, lefts, rights) = merge(points, others);
                let mut places: Vec<u32> = (0..union.len() as u32).collect();
                rights.iter().zip(second).for_each(|(&own, &place)| places[own as usize] = rights[place as usize]);
                let images: Vec<u32> = first.iter().map(|&place| places[lefts[place as usize] as usize]).collect();
                lefts.iter().zip(images).for_each(|(&own, image)| places[own as usize] = image);
                Form::of_places(union, places)
            }
            (Form::Dense(first, _), Form::Dense(second, _)) if first.len() == second.len() => {
                Form::of_table(kernel::mapped(first, second))
            }
            _ => {
                let mut table = other.table(self.end().max(other.end()));
                self.prepend_to(&mut table, &mut Vec::new());
                Form::of_table(table)
            }
        };
        Self::new(form, Trace::product([(&self.trace, false), (&other.trace, false)]))
    }

    /// Replaces the table `t`, which covers the moved points, by that of `self · t`.
    pub fn prepend_to(&self, table: &mut Vec<u32>, spare: &mut Vec<u32>) {
        spare.clear();
        match &*self.form {
            Form::Dense(own, _) => {
                spare.extend(own.iter().map(|&image| table[image as usize]));
                if own.len() == table.len() {
                    std::mem::swap(table, spare);
                } else {
                    table[..own.len()].copy_from_slice(spare);
                }
            }
            Form::Sparse(points, places) => {
                spare.extend(points.iter().map(|&point| table[point as usize]));
                points.iter().zip(places).for_each(|(&point, &place)| table[point as usize] = spare[place as usize]);
            }
        }
    }

    /// Replaces the table `t`, which covers the moved points, by that of `self⁻¹ · t`.
    pub fn prepend_inverse_to(&self, table: &mut [u32], spare: &mut Vec<u32>) {
        spare.clear();
        match &*self.form {
            Form::Dense(own, _) => {
                spare.extend_from_slice(&table[..own.len()]);
                own.iter().zip(&*spare).for_each(|(&image, &value)| table[image as usize] = value);
            }
            Form::Sparse(points, places) => {
                spare.extend(points.iter().map(|&point| table[point as usize]));
                places.iter().zip(&*spare).for_each(|(&place, &value)| table[points[place as usize] as usize] = value);
            }
        }
    }

    pub fn inverse(&self) -> Self {
        let form = self.form.with_own_table(kernel::invert(self.form.own_table()));
        Self::new(form, Trace::product([(&self.trace, true)]))
    }

    /// `by⁻¹ · self · by`.
    pub fn conjugate(&self, by: &Self) -> Self {
        let form = match &*self.form {
            Form::Sparse(points, places) => {
                Form::of_unsorted(&points.iter().map(|&point| by.image(point)).collect::<Vec<_>>(), places)
            }
            Form::Dense(own, _) => {
                let names = by.table(own.len().max(by.end()));
                let mut table: Vec<u32> = (0..names.len() as u32).collect();
                names.iter().zip(own).for_each(|(&name, &image)| table[name as usize] = names[image as usize]);
                Form::of_table(table)
            }
        };
        Self::new(form, Trace::product([(&by.trace, true), (&self.trace, false), (&by.trace, false)]))
    }

    /// `self⁻¹ · other⁻¹ · self · other`.
    pub fn commutator(&self, other: &Self) -> Self {
        if self.commutes_with(other) {
            Self::identity()
        } else if self.size() <= other.size() {
            self.inverse().then(&self.conjugate(other))
        } else {
            other.inverse().conjugate(self).then(other)
        }
    }

    /// It is enough that the two products agree on the points that one of the elements moves.
    pub fn commutes_with(&self, other: &Self) -> bool {
        let (small, large) = if self.size() <= other.size() { (self, other) } else { (other, self) };
        small.moves().all(|(point, image)| large.image(image) == small.image(large.image(point)))
    }

    pub fn order(&self) -> Factored {
        let mut lengths = Vec::new();
        each_cycle(self.form.own_table(), |cycle| lengths.push(cycle.len() as u64));
        lengths.sort_unstable();
        lengths.dedup();
        let mut factors: Vec<_> = lengths.into_iter().flat_map(factorize).collect();
        factors.sort_unstable_by(|a, b| b.cmp(a));
        factors.dedup_by_key(|factor| factor.0);
        Factored::from_factors(factors)
    }

    pub fn pow(&self, exponent: &Factored) -> Self {
        if exponent.is_one() {
            return self.clone();
        }
        let mut table = self.form.own_table().to_vec();
        let mut shifts = std::collections::BTreeMap::new();
        each_cycle(self.form.own_table(), |cycle| {
            let shift = *shifts.entry(cycle.len()).or_insert_with(|| exponent.modulo(cycle.len() as u64) as usize);
            let images = cycle[shift..].iter().chain(cycle);
            cycle.iter().zip(images).for_each(|(&point, &image)| table[point as usize] = image);
        });
        Self::new(self.form.with_own_table(table), self.trace.power(exponent))
    }

    /// A generator of the Sylow `prime`-subgroup of the cyclic group.
    pub fn prime_part(&self, prime: u64) -> Self {
        self.pow(&self.order().without(prime))
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

impl Eq for Element {}

impl std::hash::Hash for Element {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.form.hash(state);
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::context::Context;

    #[test]
    fn both_forms_compute_as_tables_do() {
        let cx = &mut Context::seeded(1);
        let mut random = || {
            let mut points: Vec<u32> = (0..1 + cx.below(90) as u32).collect();
            points.shuffle(cx);
            points.truncate(1 << cx.below(7));
            let mut table: Vec<u32> = (0..90).collect();
            let mut images = points.clone();
            images.shuffle(cx);
            points.iter().zip(images).for_each(|(&point, image)| table[point as usize] = image);
            Perm::new(table)
        };
        for _ in 0..2_000 {
            let (a, b) = (random(), random());
            let (x, y) = (Element::of(&a), Element::of(&b));
            let agrees = |found: Element, perm: Perm| assert!(found == Element::of(&perm), "{a} and {b}");
            agrees(x.then(&y), &a * &b);
            agrees(x.then(&x), &a * &a);
            agrees(x.inverse(), a.inverse());
            agrees(x.conjugate(&y), a.conjugate(&b));
            agrees(x.commutator(&y), a.commutator(&b));
            agrees(x.pow(&Factored::of(12)), a.pow(12));
            agrees(Element::from_moves(x.moves().collect()), a.clone());
            let mut table = b.images().to_vec();
            x.prepend_inverse_to(&mut table, &mut Vec::new());
            agrees(Element::from_table(table), &a.inverse() * &b);
            assert_eq!((x.order().value(), is_odd(a.images())), (a.order(), a.sign() < 0));
        }
    }
}
