//! The linear algebra on a section: triangular bases, kernels of commuting matrices, and submodules.
//!
//! Vectors are packed rows, and matrices act on the right.

use super::{Lattice, Space};
use crate::Result;
use crate::chain::broken;
use crate::context::{Context, Lease};
use crate::linear::{Echelon, Module, Packing, Row};

type Matrix = Vec<Row>;

/// The matrices by which some elements act on a space.
pub(super) struct Matrices {
    packing: Packing,
    dimension: usize,
    list: Vec<Matrix>,
    _lease: Lease,
}

/// A basis in which each vector is moved only by vectors of smaller height.
pub(super) struct Flag {
    basis: Echelon,
    pub heights: Vec<usize>,
}

impl Flag {
    /// The coordinates in this basis.
    pub fn coordinates(&self, entries: &[u32]) -> Result<Vec<u32>> {
        let packing = self.basis.packing();
        let solved = self.basis.solve(packing.pack(entries)).ok_or_else(broken)?;
        Ok(packing.entries(&solved).take(self.heights.len()).collect())
    }

    /// The greatest height at which there is a coordinate.
    pub fn height(&self, coordinates: impl IntoIterator<Item = u32>) -> Option<usize> {
        self.heights.iter().zip(coordinates).filter(|pair| pair.1 != 0).map(|pair| *pair.0).max()
    }
}

/// Linear forms on a space, as the matrix that has them as its columns.
pub(super) struct Forms {
    packing: Packing,
    matrix: Matrix,
}

impl Forms {
    /// The value of each form.
    pub fn of(&self, entries: &[u32]) -> Row {
        combine(self.packing, entries.iter().copied(), &self.matrix)
    }
}

fn is_zero(row: &[u64]) -> bool {
    row.iter().all(|&word| word == 0)
}

/// The combination of the rows with these coefficients.
fn combine(packing: Packing, coefficients: impl Iterator<Item = u32>, rows: &[Row]) -> Row {
    let mut sum = vec![0; rows.first().map_or(0, Vec::len)];
    for (row, factor) in rows.iter().zip(coefficients).filter(|pair| pair.1 != 0) {
        packing.add_multiple(&mut sum, factor, row);
    }
    sum
}

fn transposed(packing: Packing, rows: &[Row], columns: usize, cx: &Context) -> Result<Matrix> {
    let mut entries: Vec<_> = rows.iter().map(|row| packing.entries(row)).collect();
    cx.each(0..columns, |_| Ok(packing.pack(&entries.iter_mut().flat_map(Iterator::next).collect::<Vec<_>>())))
}

impl Matrices {
    /// The action by conjugation.
    pub fn of<L: Lattice>(
        lattice: &L,
        space: &Space<L::Element>,
        elements: &[L::Element],
        cx: &mut Context,
    ) -> Result<Self> {
        let (packing, dimension) = (space.packing, space.basis.len());
        let row_bytes = size_of::<Row>() + 8 * packing.pack(&vec![0; dimension]).len();
        let _lease = cx.reserve((elements.len() + 2) * dimension * row_bytes)?;
        let mut list = Vec::new();
        for by in elements {
            let row = |vector| {
                cx.poll()?;
                Ok(packing.pack(&(space.coordinates)(&lattice.conjugate(vector, by), cx)?))
            };
            list.push(space.basis.iter().map(row).collect::<Result<_>>()?);
        }
        Ok(Self { packing, dimension, list, _lease })
    }

    fn unit(&self, place: usize) -> Row {
        self.packing.pack(&(0..self.dimension).map(|other| u32::from(other == place)).collect::<Vec<_>>())
    }

    fn apply(&self, vector: &[u64], matrix: &Matrix) -> Row {
        combine(self.packing, self.packing.entries(vector), matrix)
    }

    fn minus(&self, mut left: Row, right: &[u64]) -> Row {
        self.packing.add_multiple(&mut left, self.packing.prime() - 1, right);
        left
    }

    /// `None` unless the matrices generate a p-group.
    ///
    /// Differences v·M − v are followed until they fall in the span of the basis so far. In a p-group no more of them
    /// in a row than the dimension are other than 0.
    pub fn flag(&self, cx: &Context) -> Result<Option<Flag>> {
        let mut flag = Flag { basis: Echelon::new(self.packing), heights: Vec::new() };
        for place in 0..self.dimension {
            let mut path = vec![(self.unit(place), 0, 0)];
            while let Some((vector, mut tried, mut height)) = path.pop() {
                cx.poll()?;
                let Some(matrix) = self.list.get(tried) else {
                    flag.heights.extend(flag.basis.insert(vector).then_some(height));
                    continue;
                };
                let difference = self.minus(self.apply(&vector, matrix), &vector);
                let solved = if is_zero(&difference) { Some(Row::new()) } else { flag.basis.solve(difference.clone()) };
                if let Some(solved) = &solved {
                    height = height.max(flag.height(self.packing.entries(solved)).map_or(0, |below| below + 1));
                    tried += 1;
                }
                path.push((vector, tried, height));
                path.extend(solved.is_none().then_some((difference, 0, 0)));
                if path.len() > self.dimension {
                    return Ok(None);
                }
            }
        }
        Ok(Some(flag))
    }

    /// For commuting matrices whose orders divide another prime: forms on their exponents whose common kernel is that
    /// of the action. Each belongs to a composition factor, on which all the matrices are powers of one.
    pub fn characters(&self, prime: u32, cx: &Context) -> Result<Forms> {
        let (packing, mut done, mut forms) = (Packing::new(prime), Echelon::new(self.packing), Vec::new());
        for place in 0..self.dimension {
            while done.solve(self.unit(place)).is_none() {
                let (mut vector, pivot, exponents) = self.eigenvector(self.unit(place), &done, prime, cx)?;
                forms.push(packing.pack(&exponents));
                while done.insert(vector.clone()) {
                    cx.poll()?;
                    vector = pivot.map_or(vector.clone(), |pivot| self.apply(&vector, pivot));
                }
            }
        }
        Ok(Forms { packing, matrix: transposed(packing, &forms, self.list.len(), cx)? })
    }

    /// A vector outside the submodule `done`, a matrix A, and for each matrix the power of A that acts on the vector
    /// as it does, modulo `done`.
    ///
    /// Where A fixes no vector, the product of the M − A^t over all t is M^q − 1 = 0. So one of these factors is the
    /// first to annul the vector.
    fn eigenvector(
        &self,
        mut vector: Row,
        done: &Echelon,
        prime: u32,
        cx: &Context,
    ) -> Result<(Row, Option<&Matrix>, Vec<u32>)> {
        let outside = |mut difference: Row| {
            done.reduce(&mut difference);
            (!is_zero(&difference)).then_some(difference)
        };
        let (mut pivot, mut exponents) = (None, Vec::new());
        let mut powers: Vec<Matrix> = Vec::new();
        let mut leases = Vec::new();
        for matrix in &self.list {
            let mut exponent = 0;
            loop {
                cx.poll()?;
                let known = match (exponent, pivot) {
                    (0, _) | (_, None) => vector.clone(),
                    (1, Some(pivot)) => self.apply(&vector, pivot),
                    (_, Some(pivot)) => {
                        if powers.len() + 2 == exponent as usize {
                            leases.push(cx.reserve(self.dimension * (size_of::<Row>() + 8 * vector.len()))?);
                            powers.push(cx.each(powers.last().unwrap_or(pivot), |row| Ok(self.apply(row, pivot)))?);
                        }
                        self.apply(&vector, &powers[exponent as usize - 2])
                    }
                };
                let Some(rest) = outside(self.minus(self.apply(&vector, matrix), &known)) else { break };
                (vector, exponent, pivot) = (rest, exponent + 1, pivot.or(Some(matrix)));
                if exponent == prime {
                    return Err(broken());
                }
            }
            exponents.push(exponent);
        }
        Ok((vector, pivot, exponents))
    }

    /// Forms whose common kernel is the largest submodule in the span of the vectors.
    pub fn largest_submodule(&self, vectors: &[Vec<u32>], cx: &Context) -> Result<Forms> {
        let (packing, mut span) = (self.packing, Echelon::new(self.packing));
        cx.each(vectors, |vector| Ok(span.insert(packing.pack(vector))))?;
        let remainder = |place| {
            let mut unit = self.unit(place);
            span.reduce(&mut unit);
            Ok(unit)
        };
        let mut forms = transposed(packing, &cx.each(0..self.dimension, remainder)?, self.dimension, cx)?;
        let mut independent = Echelon::new(packing);
        forms = cx.filter(forms, |form| independent.insert(form.clone()))?;
        let duals = cx.each(&self.list, |matrix| transposed(packing, matrix, self.dimension, cx))?;
        let mut done = 0;
        while done < forms.len() && forms.len() < self.dimension {
            let images = cx.each(&duals, |dual| Ok(self.apply(&forms[done], dual)))?;
            forms.extend(images.into_iter().filter(|form| independent.insert(form.clone())));
            done += 1;
        }
        Ok(Forms { packing, matrix: transposed(packing, &forms, self.dimension, cx)? })
    }

    /// Whether the space has no proper submodule but 0.
    pub fn is_irreducible(&self, cx: &mut Context) -> Result<bool> {
        let _lease = cx.reserve(Module::bytes(self.dimension, self.list.len()))?;
        let unpacked = |row: &Row| self.packing.entries(row).take(self.dimension).collect();
        let matrices = self.list.iter().map(|matrix| matrix.iter().map(unpacked).collect()).collect();
        let module = Module::new(self.packing.prime(), self.dimension, matrices);
        Ok(module.composition_series(&mut cx.split(), &mut || cx.poll())?.len() == 1)
    }
}
