//! Gaussian elimination: subspaces, linear maps defined a vector at a time, and null spaces.

use super::matrix::unit_vector;
use super::{Matrix, PrimeField, Vector};

/// A subspace with a basis in semi-echelon form.
///
/// Invariant: each basis vector has 1 at its pivot and 0 at the pivots of the earlier ones.
pub(super) struct Subspace {
    field: PrimeField,
    basis: Matrix,
    pivots: Vec<usize>,
}

impl Subspace {
    /// The span. Where the vectors are independent, the first k of them and of the basis span the same space.
    pub(super) fn spanned_by(field: PrimeField, vectors: impl IntoIterator<Item = Vector>) -> Self {
        let mut span = Self { field, basis: Vec::new(), pivots: Vec::new() };
        vectors.into_iter().for_each(|vector| span.insert(vector));
        span
    }

    pub(super) fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The span of the first basis vectors.
    pub(super) fn truncate(&mut self, dimension: usize) {
        self.basis.truncate(dimension);
        self.pivots.truncate(dimension);
    }

    pub(super) fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// The columns that are no pivots. Their unit vectors span a complement.
    pub(super) fn free_columns(&self, width: usize) -> Vec<usize> {
        (0..width).filter(|column| !self.pivots.contains(column)).collect()
    }

    /// Subtracts the combination of the basis that clears the pivots, and returns its coefficients.
    pub(super) fn reduce(&self, vector: &mut [u32]) -> Vector {
        let clear = |(row, &pivot): (&Vector, &usize)| {
            let coefficient = vector[pivot];
            self.field.add_multiple(vector, self.field.negative(coefficient), row);
            coefficient
        };
        self.basis.iter().zip(&self.pivots).map(clear).collect()
    }

    /// The vector less the combination of the basis that clears the pivots. It is zero for a member.
    pub(super) fn remainder(&self, vector: &[u32]) -> Vector {
        let mut rest = vector.to_vec();
        self.reduce(&mut rest);
        rest
    }

    pub(super) fn insert(&mut self, mut vector: Vector) {
        self.reduce(&mut vector);
        self.push(vector);
    }

    /// Adds a multiple of a reduced vector to the basis, and returns the factor, unless the vector is zero.
    fn push(&mut self, mut vector: Vector) -> Option<u32> {
        let pivot = vector.iter().position(|&entry| entry != 0)?;
        let factor = self.field.inverse(vector[pivot]);
        self.field.scale(&mut vector, factor);
        self.basis.push(vector);
        self.pivots.push(pivot);
        Some(factor)
    }
}

/// A linear map on a growing subspace.
pub(super) struct PartialMap {
    pub(super) domain: Subspace,
    /// The images of the basis of the domain. A short image counts as padded with zeros.
    pub(super) images: Matrix,
}

impl PartialMap {
    pub(super) fn new(field: PrimeField) -> Self {
        Self { domain: Subspace::spanned_by(field, []), images: Vec::new() }
    }

    /// Extends the map by `vector ↦ image`. Where the domain holds `vector` already, the map stays as it is,
    /// and the result is `image` less the image that `vector` has.
    pub(super) fn extend(&mut self, mut vector: Vector, mut image: Vector) -> Option<Vector> {
        let field = self.domain.field;
        for (coefficient, known) in self.domain.reduce(&mut vector).into_iter().zip(&self.images) {
            field.add_multiple(&mut image, field.negative(coefficient), known);
        }
        let Some(factor) = self.domain.push(vector) else { return Some(image) };
        field.scale(&mut image, factor);
        self.images.push(image);
        None
    }
}

/// A basis of the vectors `v` with `v · matrix = 0`.
pub(super) fn null_space(field: PrimeField, matrix: Matrix) -> Matrix {
    let (height, mut combinations) = (matrix.len(), PartialMap::new(field));
    matrix.into_iter().enumerate().filter_map(|(i, row)| combinations.extend(row, unit_vector(height, i))).collect()
}
