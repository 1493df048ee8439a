//! One group as a file holds it.

use crate::{BigUint, Perm};

/// The generators of one group, and what its file says about it.
///
/// No generator moves a point past `degree`. A generator may have a lower degree, and then fixes the other points.
///
/// ```
/// use smallbase::io::Record;
///
/// let mut record = Record::new(vec!["(1,2)".parse()?, "(1,2,3,4)".parse()?]);
/// record.name = Some("S4".into());
/// assert_eq!(record.degree, 4);
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The group's name, from JSON's `name` key.
    pub name: Option<String>,
    /// The number of points: the degree that the text states, or else the largest point that it names.
    pub degree: usize,
    /// The generators in the order of the text, with identities and repeats.
    pub generators: Vec<Perm>,
    /// The group's order, from JSON's `order` key and unchecked. Orders that other programs print are passed over.
    pub order: Option<BigUint>,
}

impl Record {
    /// A record without name or order, whose degree is the largest among the generators. O(generators).
    pub fn new(generators: Vec<Perm>) -> Self {
        let degree = generators.iter().map(Perm::degree).max().unwrap_or(0);
        Self { name: None, degree, generators, order: None }
    }

    /// The same record on at least `degree` points.
    pub(super) fn widened(self, degree: usize) -> Self {
        Self { degree: self.degree.max(degree), ..self }
    }
}
