//! A subspace of an abelian layer, with an element over each vector of a basis.

use std::sync::Arc;

use super::residue::Undoing;
use crate::context::{Context, Lease};
use crate::linear::{Echelon, Packing, Row};
use crate::perm::Element;
use crate::{Factored, Result};

/// Invariant: the i-th vector of the echelon is that of the i-th label.
#[derive(Clone)]
pub(super) struct Span {
    echelon: Echelon,
    labels: Vec<Element>,
    leases: Vec<Arc<Lease>>,
}

impl Span {
    pub fn new(packing: Packing) -> Self {
        Self { echelon: Echelon::new(packing), labels: Vec::new(), leases: Vec::new() }
    }

    pub fn labels(&self) -> &[Element] {
        &self.labels
    }

    pub fn echelon(&self) -> &Echelon {
        &self.echelon
    }

    pub fn prime(&self) -> u32 {
        self.echelon.packing().prime()
    }

    pub fn truncate(&mut self, dimension: usize) {
        self.echelon.truncate(dimension);
        self.labels.truncate(dimension);
        self.leases.truncate(dimension);
    }

    /// Adds the label, and says whether its vector is independent of the earlier ones.
    pub fn insert(&mut self, label: &Element, vector: Row, cx: &mut Context) -> Result<bool> {
        let lease = cx.reserve(4 * label.size() + 16 * vector.len())?;
        let new = self.echelon.insert(vector);
        if new {
            self.labels.push(label.clone());
            self.leases.push(Arc::new(lease));
        }
        Ok(new)
    }

    /// The coefficients of a member.
    pub fn solve(&self, vector: Row) -> Option<impl Iterator<Item = u32> + use<>> {
        let coefficients = self.echelon.solve(vector)?;
        Some(self.echelon.packing().entries(&coefficients).take(self.labels.len()).collect::<Vec<_>>().into_iter())
    }

    /// Factors whose vectors add up to the negative of this combination.
    pub fn undoing(&self, coefficients: impl IntoIterator<Item = u32>) -> Undoing {
        let mut undoing = Undoing::new();
        for (label, coefficient) in self.labels.iter().zip(coefficients).filter(|pair| pair.1 != 0) {
            let inverted = 2 * coefficient < self.prime();
            match if inverted { coefficient } else { self.prime() - coefficient } {
                times @ ..=3 => undoing.extend((0..times).map(|_| (label.clone(), inverted))),
                times => undoing.push((label.pow(&Factored::of(times.into())), inverted)),
            }
        }
        undoing
    }
}
