//! Groups and permutations from text that is in memory.

use std::str::FromStr;

use super::budget::{Budget, DEFAULT_LIMIT};
use super::detect::{WINDOW, detect};
use super::fault::Parsed;
use super::scanner::Scanner;
use super::script::Script;
use super::{Format, Record, bliss, gap, json, magma, meataxe, nauty, plain, sage, sympy};
use crate::{Error, Perm, Result};

/// Reads one group in any [`Format`], which is told from the text. O(text + degree · generators).
///
/// # Errors
/// [`Error::Parse`] for text that is wrong, cut short or ambiguous, or that holds several JSON records;
/// [`Error::TooLarge`] and [`Error::MemoryLimit`] past the [limits](super#limits).
///
/// ```
/// let record = smallbase::io::parse("(1,2,3,4), (1,2)")?;
/// assert_eq!((record.degree, record.generators.len()), (4, 2));
///
/// let error = smallbase::io::parse("Group((1,2),\n(3,4").unwrap_err();
/// assert_eq!(error.to_string(), "line 2, column 5: expected `,` or `)`, got the end of the text");
/// # Ok::<(), smallbase::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Record> {
    let text = text.trim_start_matches('\u{FEFF}').as_bytes();
    group(text, None, Budget::new(DEFAULT_LIMIT)).map_err(|fault| fault.locate(text, None, 1))
}

/// Reads all of `text` as one group, in the `chosen` format or else in the one that it shows.
pub(super) fn group(text: &[u8], chosen: Option<Format>, budget: Budget) -> Parsed<Record> {
    let read = |format| {
        let s = &mut Scanner::new(text, budget);
        match format {
            Format::Gap => gap::read(s),
            Format::Magma => magma::read(s),
            Format::MeatAxe => meataxe::read(s),
            Format::Sage => sage::read(s),
            Format::SymPy => sympy::read(s),
            Format::Bliss => bliss::read(s),
            Format::Nauty => nauty::read(s),
            Format::Plain => plain::read(s, chosen.is_some()),
            Format::Json => s.within(text.len(), "the end of the text after one record", json::read),
        }
    };
    let format = chosen.unwrap_or_else(|| detect(text, WINDOW));
    read(format).or_else(|fault| {
        // A long first generator can push the telling word out of the window.
        let second = (chosen.is_none() && fault.is_syntax()).then(|| detect(text, usize::MAX));
        second.filter(|&second| second != format).map_or(Err(fault), read)
    })
}

/// Runs `read` on a string, which it has to use up; `after` names what else could have come.
pub(super) fn parse_all<T>(text: &str, after: &str, read: fn(&mut Scanner) -> Parsed<T>) -> Result<T> {
    let text = text.as_bytes();
    let value = Scanner::new(text, Budget::new(DEFAULT_LIMIT)).within(text.len(), after, read);
    value.map_err(|fault| fault.locate(text, None, 1))
}

/// One permutation with points from 1: an image list with or without brackets, or a GAP expression.
pub(super) fn permutation(s: &mut Scanner) -> Parsed<Perm> {
    match s.peek() {
        Some(b'[') => s.perm_in_brackets(1),
        Some(b'0'..=b'9') => {
            let start = s.at;
            let images = s.list(true)?;
            s.perm_from_images(images, 1, start)
        }
        Some(_) => Script::new(s).perm(),
        None => Err(s.expected("a permutation")),
    }
}

impl FromStr for Perm {
    type Err = Error;

    /// Reads disjoint cycles, an image list, or a product as in GAP. Points count from 1. O(text + degree) for each
    /// factor.
    ///
    /// # Errors
    /// [`Error::Parse`]; [`Error::TooLarge`] and [`Error::MemoryLimit`] past the [limits](crate::io#limits).
    ///
    /// ```
    /// use smallbase::Perm;
    ///
    /// let cycle: Perm = "(1,2,3)".parse()?;
    /// assert_eq!(cycle, "[2, 3, 1]".parse()?);
    /// assert_eq!(cycle, "(1,2) * (1,3)".parse()?);
    /// assert!("(1,2)(1,3)".parse::<Perm>().is_err());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    fn from_str(text: &str) -> Result<Self> {
        parse_all(text, "the end of the permutation", permutation)
    }
}
