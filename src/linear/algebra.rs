//! Random elements of the algebra that acts on a module.

use rand::Rng;

use super::{Matrix, Module, Poll, map_rows};
use crate::Result;

/// A source of elements that tend to be uniform in the algebra.
///
/// Elements are random combinations of 1, the generators and some products. Until these span the algebra,
/// [`Algebra::grow`] enlarges their span with probability at least 1/4.
pub(super) struct Algebra<'a> {
    module: &'a Module,
    products: Vec<Matrix>,
}

impl<'a> Algebra<'a> {
    pub(super) fn of(module: &'a Module) -> Self {
        Self { module, products: Vec::new() }
    }

    pub(super) fn random(&self, rng: &mut impl Rng) -> Matrix {
        let Module { field, dimension, generators } = self.module;
        let mut sum = vec![vec![0; *dimension]; *dimension];
        let scalar = rng.random_range(0..field.0);
        sum.iter_mut().enumerate().for_each(|(i, row)| row[i] = scalar);
        for term in generators.iter().chain(&self.products) {
            let factor = rng.random_range(0..field.0);
            sum.iter_mut().zip(term).for_each(|(target, source)| field.add_multiple(target, factor, source));
        }
        sum
    }

    pub(super) fn grow(&mut self, rng: &mut impl Rng, poll: Poll) -> Result<()> {
        let (left, right) = (self.random(rng), self.random(rng));
        self.products.push(map_rows(&left, poll, |row| self.module.field.apply(row, &right))?);
        Ok(())
    }
}
