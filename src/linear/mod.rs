//! Modules over prime fields, with their composition series and socle, and semilinear maps over any finite field.
//!
//! Vectors are rows, and matrices act on the right. Every answer is proved; only the time is random.

mod algebra;
mod field;
mod matrix;
mod meataxe;
mod packed;
mod polynomial;
mod semilinear;
mod socle;
mod subspace;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::Result;
use subspace::Subspace;

pub(crate) use field::Field;
pub(crate) use matrix::PrimeField;
pub(crate) use packed::{Echelon, Packing, Row};
pub(crate) use semilinear::{Basis, Fit, Semilinear};

/// A row vector with entries in `0..p`.
type Vector = Vec<u32>;
/// A list of rows.
type Matrix = Vec<Vector>;
/// Called in every long loop; an error ends the computation.
type Poll<'a> = &'a mut dyn FnMut() -> Result<()>;

/// The matrix with a row for each item, with a poll before each.
fn map_rows<T>(items: &[T], poll: Poll, row: impl Fn(&T) -> Vector) -> Result<Matrix> {
    items.iter().map(|item| poll().map(|()| row(item))).collect()
}

/// `F_p^dimension` as a right module for the algebra that some square matrices generate.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    field: PrimeField,
    dimension: usize,
    generators: Vec<Matrix>,
}

impl Module {
    /// The module on which the generators act. `p` is a prime, and the entries lie in `0..p`.
    pub(crate) fn new(p: u32, dimension: usize, mut generators: Vec<Matrix>) -> Self {
        assert!(generators.iter().all(|generator| generator.len() == dimension));
        assert!(generators.iter().flatten().all(|row| row.len() == dimension && row.iter().all(|&x| x < p)));
        // Scalars and repeats do not change the submodules.
        generators.retain(|generator| !matrix::is_scalar(generator));
        generators.sort_unstable();
        generators.dedup();
        Self { field: PrimeField(p), dimension, generators }
    }

    /// Roughly the memory that a module with so many generators takes while it is split.
    pub(crate) fn bytes(dimension: usize, generators: usize) -> usize {
        4 * dimension * dimension * (2 * generators + 8)
    }

    fn with_generators(&self, dimension: usize, generators: impl Iterator<Item = Matrix>) -> Self {
        Self { field: self.field, dimension, generators: generators.collect() }
    }

    /// The smallest submodule that holds the seeds.
    fn spin(&self, seeds: impl IntoIterator<Item = Vector>, poll: Poll) -> Result<Subspace> {
        let mut span = Subspace::spanned_by(self.field, seeds);
        self.close(&mut span, 0, poll).map(|()| span)
    }

    /// Enlarges a subspace to a submodule. Its first `done` basis vectors span one.
    fn close(&self, span: &mut Subspace, mut done: usize, poll: Poll) -> Result<()> {
        while done < span.dimension() && span.dimension() < self.dimension {
            for generator in &self.generators {
                poll()?;
                span.insert(self.field.apply(&span.basis()[done], generator));
            }
            done += 1;
        }
        Ok(())
    }

    /// The action on a submodule, in its basis.
    fn restrict(&self, submodule: &Subspace, poll: Poll) -> Result<Self> {
        let restrict = |generator: &Matrix| {
            map_rows(submodule.basis(), poll, |row| submodule.reduce(&mut self.field.apply(row, generator)))
        };
        let generators = self.generators.iter().map(restrict).collect::<Result<Vec<_>>>()?;
        Ok(self.with_generators(submodule.dimension(), generators.into_iter()))
    }

    /// The action on the quotient by a submodule, in the basis of the unit vectors at its free columns.
    fn quotient(&self, submodule: &Subspace, poll: Poll) -> Result<Self> {
        let free = submodule.free_columns(self.dimension);
        let project = |mut row: Vector| {
            submodule.reduce(&mut row);
            free.iter().map(|&column| row[column]).collect()
        };
        let induce = |generator: &Matrix| map_rows(&free, poll, |&i| project(generator[i].clone()));
        let generators = self.generators.iter().map(induce).collect::<Result<Vec<_>>>()?;
        Ok(self.with_generators(free.len(), generators.into_iter()))
    }

    /// The action on a diagonal block, where the generators are block triangular.
    fn section(&self, block: &Range<usize>) -> Self {
        self.with_generators(block.len(), self.generators.iter().map(|g| matrix::diagonal_block(g, block)))
    }

    /// The module of the transposed generators, whose submodules are the annihilators of those of this one.
    fn dual(&self) -> Self {
        self.with_generators(self.dimension, self.generators.iter().map(|g| matrix::transpose(g)))
    }
}
