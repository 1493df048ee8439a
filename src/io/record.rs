//! One group as a file holds it.

use super::Origin;
use crate::perm::check_degree;
use crate::{BigUint, Error, Perm, Result};

/// The generators of one group, and what its file says about it.
///
/// No generator moves a point past `degree`. A generator may have a lower degree, and then fixes the other points.
/// Records are equal where their public fields are, however they were read.
///
/// ```
/// use smallbase::io::Record;
///
/// let mut record = Record::new(vec!["(1,2)".parse()?, "(1,2,3,4)".parse()?]);
/// record.name = Some("S4".into());
/// assert_eq!(record.degree, 4);
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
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
    pub(super) origin: Option<Origin>,
}

impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.degree, &self.generators, &self.order)
            == (&other.name, other.degree, &other.generators, &other.order)
    }
}

impl Eq for Record {}

impl Record {
    /// A record without name or order, whose degree is the largest among the generators. O(generators).
    pub fn new(generators: Vec<Perm>) -> Self {
        let degree = generators.iter().map(Perm::degree).max().unwrap_or(0);
        Self { name: None, degree, generators, order: None, origin: None }
    }

    /// How the record was read from a text, if it was. O(1).
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// Makes records from several texts count their points alike. Where one text counts from 0, so does each that
    /// showed no first point of its own, such as the plain text `(2,3)`. O(degree · generators).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] where such a text stands beside one from 0 and one from 1; [`Error::TooLarge`].
    ///
    /// ```
    /// use smallbase::io::{self, Record};
    ///
    /// let mut records = [io::parse("(0,1)")?, io::parse("(2,3)")?];
    /// Record::align(&mut records)?;
    /// assert_eq!(records[1].generators[0].to_string(), "(3,4)");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn align(records: &mut [Self]) -> Result<()> {
        let shows = |first| records.iter().filter_map(Self::origin).any(|o| !o.assumed && o.first_point == first);
        if !shows(0) {
            return Ok(());
        }
        let mixed = shows(1);
        for Self { degree, generators, origin, .. } in records {
            let Some(origin) = origin.as_mut().filter(|origin| origin.assumed) else { continue };
            if mixed {
                let cause = "expected inputs that count their points alike, got one from 0, one from 1 and one that \
                             may do either; --first-point decides for that one";
                return Err(Error::InvalidArgument(cause.into()));
            }
            *degree += 1;
            check_degree(*degree)?;
            for perm in generators {
                *perm = Perm::side_by_side(&[Perm::identity().with_degree(1), perm.clone()])?;
            }
            (origin.first_point, origin.assumed) = (0, false);
            origin.notes.push("it counts from 0 because another input does".into());
        }
        Ok(())
    }

    /// The same record, as read in this way.
    pub(super) fn with_origin(self, origin: Origin) -> Self {
        Self { origin: Some(origin), ..self }
    }

    /// The same record on at least `degree` points.
    pub(super) fn widened(self, degree: usize) -> Self {
        Self { degree: self.degree.max(degree), ..self }
    }
}
