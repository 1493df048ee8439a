//! Between records and groups.

use std::path::Path;

use super::{Reader, Record};
use crate::{Error, Group, Result};

impl Group {
    /// The group that a text describes, in any format of [`Format`](super::Format). Linear in the text and degree.
    ///
    /// # Errors
    /// [`Error::Parse`], with line and column; [`Error::TooLarge`].
    ///
    /// ```
    /// let group = smallbase::Group::parse("(1,2,3,4), (1,2), (5,6,7,8,9), (5,6,7)")?;
    /// assert_eq!(group.order()?, 1440u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        super::parse(text)?.try_into()
    }

    /// The one group in a file of any format. A [`Reader`] reads several, and takes options.
    ///
    /// # Errors
    /// Those of a [`Reader`], and [`Error::InvalidArgument`] for a file of several groups or none.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let mut reader = Reader::open(&path)?;
        match (reader.next().transpose()?, reader.next()) {
            (Some(record), None) => record.try_into(),
            (first, _) => {
                let (file, count) = (path.as_ref().display(), if first.is_some() { "several" } else { "none" });
                Err(Error::InvalidArgument(format!("expected one group in {file}, got {count}")))
            }
        }
    }
}

impl TryFrom<Record> for Group {
    type Error = Error;

    /// The group of the record's generators on its degree. The record's order acts as [`Group::with_order`].
    fn try_from(record: Record) -> Result<Self> {
        let group = Self::with_degree(record.degree, record.generators)?;
        Ok(record.order.into_iter().fold(group, Self::with_order))
    }
}

impl TryFrom<&Group> for Record {
    type Error = Error;

    /// The group's generators and degree. The order is left out, since a reader would take it on trust.
    fn try_from(group: &Group) -> Result<Self> {
        Ok(Self::new(group.generators()?.to_vec()).widened(group.degree()))
    }
}
