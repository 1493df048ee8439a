//! What was chosen in reading a text.

use super::Format;

/// How a [`Record`](super::Record) was read: the format, the first point, the name taken, and what else was open.
///
/// ```
/// use smallbase::io::{self, Format};
///
/// let record = io::parse("G := Group((1,2,3), (1,2)); H := Subgroup(G, [(1,2)]);")?;
/// let origin = record.origin().unwrap();
/// assert_eq!((origin.format(), origin.first_point(), origin.picked()), (Format::Gap, 1, Some("H")));
/// assert!(origin.notes()[0].contains("the last of several groups"));
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Origin {
    pub(super) format: Format,
    pub(super) first_point: u32,
    /// Whether the text is taken to count from 1 only because it holds no 0.
    pub(super) assumed: bool,
    pub(super) picked: Option<String>,
    pub(super) notes: Vec<String>,
}

impl Origin {
    pub(super) fn new(format: Format, first_point: u32) -> Self {
        Self { format, first_point, assumed: false, picked: None, notes: Vec::new() }
    }

    /// The format in which the text was read. O(1).
    pub fn format(&self) -> Format {
        self.format
    }

    /// The number that the text gives to the first point: 0 or 1. O(1).
    pub fn first_point(&self) -> u32 {
        self.first_point
    }

    /// The name under which a script holds the group, if it has one. O(1).
    pub fn picked(&self) -> Option<&str> {
        self.picked.as_deref()
    }

    /// A sentence for each choice that the text left to the reader, for showing to a person. O(1).
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
