//! Permutations that cost time and memory by the points that they move, and that can remember how they were made.

mod arithmetic;
mod form;
mod powers;

use std::sync::Arc;

use form::{DENSE_SHARE, Form};
pub(crate) use powers::Cycles;

use super::trace::Trace;
use super::{Perm, each_cycle, is_odd, kernel};

/// A permutation of all natural numbers that moves finitely many. Products run left to right. Cloning is O(1).
#[derive(Clone)]
pub(crate) struct Element {
    form: Arc<Form>,
    trace: Trace,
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
