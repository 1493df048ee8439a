//! Groups and permutations from text that is in memory.

use std::str::FromStr;

use super::detect::{Guess, WINDOW, detect};
use crate::io::eval::{Language, Script};
use crate::io::languages::{gap, magma, mathematica, oscar, sage, sympy};
use crate::io::listings::{bliss, json, meataxe, nauty, plain, wrapping};
use crate::io::scan::{Base, Budget, DEFAULT_LIMIT, Fault, Parsed, Scanner, parse_all};
use crate::io::{Format, Origin, Record};
use crate::{Error, Perm, Result};

/// What the caller has decided in place of the text.
#[derive(Default)]
pub struct Wishes {
    pub format: Option<Format>,
    pub pick: Option<String>,
    pub first_point: Option<Base>,
}

impl Wishes {
    /// Refuses a name to pick, which a text in this format cannot assign.
    pub fn refuse_pick(&self, format: Format) -> Parsed<()> {
        let cause = |name| format!("expected a script that assigns `{name}`, got text in the format {format}");
        self.pick.as_ref().map_or(Ok(()), |name| Err(Fault::syntax(0, cause(name))))
    }
}

/// Reads one group in any [`Format`], which is told from the text. O(text + degree · generators).
///
/// # Errors
/// [`Error::Parse`] for text that is wrong, cut short or ambiguous, or that holds several JSON records;
/// [`Error::TooLarge`] and [`Error::MemoryLimit`] past the [limits](crate::io#limits).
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
    group(text, &Wishes::default(), Budget::new(DEFAULT_LIMIT)).map_err(|fault| fault.locate(text, None, 1))
}

/// Reads all of `text` as one group.
pub fn group(text: &[u8], wishes: &Wishes, budget: Budget) -> Parsed<Record> {
    let mut reading = Reading { text, wishes, budget, skimmed: false };
    if let Some(format) = wishes.format {
        return reading.in_format(format);
    }
    let guess = detect(text, WINDOW);
    let result = reading.as_guessed(guess);
    // A long first generator can push the telling word out of the window.
    let doubtful = result.as_ref().map_or_else(|fault| fault.is_syntax(), |_| reading.skimmed && !guess.told);
    match doubtful.then(|| detect(text, usize::MAX)).filter(|second| second.format != guess.format) {
        Some(second) => {
            drop(result);
            reading.as_guessed(second)
        }
        None => result,
    }
}

struct Reading<'a> {
    text: &'a [u8],
    wishes: &'a Wishes,
    budget: Budget,
    /// Whether a statement has been passed over.
    skimmed: bool,
}

impl Reading<'_> {
    /// Reads in the likely format, or else in its rival. A first point that the caller gives decides between them.
    fn as_guessed(&mut self, guess: Guess) -> Parsed<Record> {
        let Some(rival) = guess.rival else { return self.in_format(guess.format) };
        if let Some(first) = self.wishes.first_point {
            let own = Base::from(guess.format != Format::SymPy);
            return self.in_format(if first == own { guess.format } else { rival });
        }
        let mut record = match self.in_format(guess.format) {
            Err(fault) if fault.is_syntax() => return self.in_format(rival).map_err(|_| fault),
            record => record?,
        };
        // The other reading is only wanted for a note, so it gets no more memory than this one has left.
        let room = record.generators.iter().try_for_each(|perm| self.budget.hold_perm(perm)).is_ok();
        let (fits, first) = match (guess.format, rival) {
            // A text that moves the point 0 cannot count from 1.
            (Format::SymPy, _) if record.generators.iter().any(|perm| perm.image(0) != 0) => (false, 1),
            (Format::SymPy, _) => (room && self.script(&sage::SAGE, 1, sage::run).is_ok(), 1),
            (_, Format::SymPy) => (room && self.in_format(rival).is_ok(), 0),
            _ => (false, 0),
        };
        if let Some(origin) = record.origin.as_mut().filter(|_| fits) {
            origin.notes.push(format!("{rival} would also fit; --first-point {first} takes that"));
        }
        Ok(record)
    }

    fn in_format(&mut self, format: Format) -> Parsed<Record> {
        let (text, wishes) = (self.text, self.wishes);
        let s = &mut Scanner::new(text, self.budget);
        let record = match format {
            Format::Gap if wishes.format.is_some() && wishes.pick.is_none() && s.sees("(") => {
                return self.printed_by_gap();
            }
            Format::Gap => return self.script(&gap::GAP, 1, gap::run),
            Format::Magma => return self.script(&magma::MAGMA, 1, magma::run),
            Format::Sage => return self.sage(),
            Format::SymPy => return self.script(&sympy::SYMPY, 0, sympy::run),
            Format::Oscar => return self.script(&oscar::OSCAR, 1, oscar::run),
            Format::Mathematica => return self.script(&mathematica::MATHEMATICA, 1, mathematica::run),
            Format::Plain => plain::read(s, wishes.format, wishes.first_point)?,
            Format::Nauty => nauty::read(s, wishes.first_point)?,
            Format::MeatAxe => meataxe::read(s)?.with_origin(Origin::new(format, 1)),
            Format::Bliss => bliss::read(s)?.with_origin(Origin::new(format, 1)),
            Format::Json => s
                .within(text.len(), "the end of the text after one record", json::read)?
                .with_origin(Origin::new(format, 1)),
        };
        wishes.refuse_pick(format).map(|()| record)
    }

    fn script(
        &mut self,
        language: &'static Language,
        base: Base,
        run: fn(&mut Script) -> Parsed<()>,
    ) -> Parsed<Record> {
        let s = &mut Scanner::new(self.text, self.budget);
        let mut script = Script::new(s, language);
        script.base = base;
        run(&mut script)?;
        self.skimmed |= script.has_skimmed();
        script.finish(self.wishes.pick.as_deref())
    }

    /// Sage counts from 1, unless the group has the point 0.
    fn sage(&mut self) -> Parsed<Record> {
        if let Some(first) = self.wishes.first_point {
            return self.script(&sage::SAGE, first, sage::run);
        }
        self.script(&sage::SAGE, 1, sage::run).or_else(|fault| {
            if !fault.is_syntax() {
                return Err(fault);
            }
            self.script(&sage::SAGE, 0, sage::run).map_err(|other| if other.at > fault.at { other } else { fault })
        })
    }

    /// Bare cycles that the caller says are GAP's: statements, or permutations that it printed line by line.
    fn printed_by_gap(&mut self) -> Parsed<Record> {
        if detect(self.text, usize::MAX).format == Format::Plain {
            // Lines too short to have been wrapped are one permutation, as GAP would read them.
            let single = wrapping::is_narrow(self.text).then(|| self.script(&gap::GAP, 1, gap::run));
            let s = &mut Scanner::new(self.text, self.budget);
            return single.filter(Result::is_ok).unwrap_or_else(|| plain::read(s, Some(Format::Gap), Some(1)));
        }
        self.script(&gap::GAP, 1, gap::run)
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
        parse_all(text, "the end of the permutation", plain::permutation)
    }
}
