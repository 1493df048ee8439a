//! A subspace of an abelian layer, with an element over each vector of a basis.

use std::sync::{Arc, OnceLock};

use super::residue::Undoing;
use crate::Result;
use crate::context::{Context, Lease};
use crate::linear::{Echelon, Packing, Row};
use crate::perm::{Cycles, Element};

/// Invariant: the i-th vector of the echelon is that of the i-th label.
#[derive(Clone)]
pub(super) struct Span {
    echelon: Echelon,
    labels: Vec<Element>,
    extras: Vec<Arc<Extra>>,
}

/// Up to this many factors are cheaper than a power.
const FEW_FACTORS: u32 = 3;

/// What goes with a label.
struct Extra {
    /// Made when a power is first needed.
    cycles: OnceLock<Cycles>,
    _lease: Lease,
}

impl Span {
    pub fn new(packing: Packing) -> Self {
        Self { echelon: Echelon::new(packing), labels: Vec::new(), extras: Vec::new() }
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

    /// About the operations on words that it takes to solve for a vector.
    pub fn elimination_steps(&self) -> usize {
        self.echelon.words()
    }

    pub fn truncate(&mut self, dimension: usize) {
        self.echelon.truncate(dimension);
        self.labels.truncate(dimension);
        self.extras.truncate(dimension);
    }

    /// Adds the label, and says whether its vector is independent of the earlier ones.
    pub fn insert(&mut self, label: &Element, vector: Row, cx: &mut Context) -> Result<bool> {
        let copies = if self.prime() > 2 * FEW_FACTORS + 1 { 3 } else { 1 };
        let lease = cx.reserve(4 * copies * label.size() + 16 * vector.len())?;
        let new = self.echelon.insert(vector);
        if new {
            self.labels.push(label.clone());
            self.extras.push(Arc::new(Extra { cycles: OnceLock::new(), _lease: lease }));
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
        for ((label, extra), coefficient) in
            self.labels.iter().zip(&self.extras).zip(coefficients).filter(|pair| pair.1 != 0)
        {
            let inverted = 2 * coefficient < self.prime();
            match if inverted { coefficient } else { self.prime() - coefficient } {
                times @ ..=FEW_FACTORS => undoing.extend((0..times).map(|_| (label.clone(), inverted))),
                times => undoing.push((extra.cycles.get_or_init(|| Cycles::of(label)).power(times), inverted)),
            }
        }
        undoing
    }
}
