//! Groups from files and streams.

use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::iter::FusedIterator;
use std::path::Path;
use std::sync::Arc;

use super::budget::{Budget, DEFAULT_LIMIT};
use super::detect::{WINDOW, detect};
use super::fault::{Fault, Kind, Parsed};
use super::scanner::Scanner;
use super::source::{self, Stream};
use super::{Format, Record, json, text};
use crate::{Error, Result};

/// The bytes of JSON Lines that are read at a time, and kept from one line to the next.
const BUFFER: usize = 1 << 16;

/// The groups in a file or stream, which may be gzipped and in UTF-8, UTF-16 or Latin-1.
///
/// JSON Lines gives an item for each line that is not blank and holds one line in memory at a time. A bad line gives
/// an error, and the next item is the next line. Other JSON gives its records up to the first error. Every other
/// format gives one item, and so does empty input: an error. An item takes O(text + degree · generators).
///
/// # Errors
/// An item's error is [`Error::Parse`] for text that is wrong, cut short or ambiguous, [`Error::Io`] where reading
/// fails, and [`Error::TooLarge`] or [`Error::MemoryLimit`] past the [limits](super#limits).
///
/// ```
/// use smallbase::io::Reader;
///
/// let lines = r#"{"name": "bad", "generators": ["(1,1)"]}
/// {"name": "S3", "generators": ["(1,2)", [2,3,1]]}"#;
/// let mut reader = Reader::new(lines.as_bytes(), "groups.jsonl").memory_limit(1 << 20);
///
/// let failure = reader.next().unwrap().unwrap_err();
/// assert_eq!(failure.name.as_deref(), Some("bad"));
/// assert!(failure.to_string().starts_with("groups.jsonl:1:36: "));
/// assert_eq!(reader.next().unwrap()?.degree, 3);
/// assert!(reader.next().is_none());
/// # Ok::<(), smallbase::Error>(())
/// ```
pub struct Reader {
    label: String,
    format: Option<Format>,
    memory_limit: u64,
    state: State,
    /// The line of JSON Lines that is being read, or else all of the text.
    text: Vec<u8>,
    /// The number of the line on which `text` starts.
    line: usize,
}

enum State {
    /// Nothing is read yet. The stream may be that of a file.
    Fresh {
        stream: Stream,
        file: Option<Arc<File>>,
    },
    /// JSON with a record on each line, unless the `first` shows otherwise.
    Lines {
        stream: BufReader<Stream>,
        first: bool,
    },
    /// JSON whose records span lines or are the members of an array. The next one starts at `start`.
    Document {
        start: usize,
        in_array: bool,
    },
    Done,
}

/// A group that could not be read, with its name if the text gave one. `?` turns it into an [`Error`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ReadError {
    /// The `name` of the JSON record, if the record is sound JSON as far as that key.
    pub name: Option<String>,
    /// What went wrong.
    pub error: Error,
}

impl Reader {
    /// A reader for a file. Nothing is read before the first item. O(1).
    ///
    /// # Errors
    /// [`Error::Io`] where the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|error| Error::io(path.display(), &error))?;
        let file = Arc::new(file);
        Ok(Self::fresh(Box::new(Arc::clone(&file)), path.display().to_string(), Some(file)))
    }

    /// A reader for a stream, which needs no buffering. Errors name `label` as their file. O(1).
    pub fn new(stream: impl Read + Send + 'static, label: impl Into<String>) -> Self {
        Self::fresh(Box::new(stream), label.into(), None)
    }

    fn fresh(stream: Stream, label: String, file: Option<Arc<File>>) -> Self {
        let state = State::Fresh { stream, file };
        Self { label, format: None, memory_limit: DEFAULT_LIMIT, state, text: Vec::new(), line: 1 }
    }

    /// Reads in this format, whatever the content suggests. It has no effect after the first item. O(1).
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Limits what the text and the permutations of one group take together; the default is 8 GiB. A group that needs
    /// more gives [`Error::MemoryLimit`] before the memory is allocated. Buffers of fixed size do not count. O(1).
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    fn budget(&self) -> Budget {
        Budget::new(self.memory_limit)
    }

    /// What the text leaves for the permutations.
    fn budget_after_text(&self) -> Parsed<Budget> {
        let mut budget = self.budget();
        budget.hold(self.text.len()).map(|()| budget)
    }

    /// The failure of the record that starts at offset `start`.
    fn failure(&self, fault: Fault, start: usize) -> ReadError {
        let name = json::salvage_name(&mut Scanner { at: start, ..Scanner::new(&self.text, self.budget()) });
        ReadError { name, error: fault.locate(&self.text, Some(&self.label), self.line) }
    }

    /// Tells the format, and reads the one group unless it is JSON.
    fn start(&mut self, stream: Stream, file: Option<&File>) -> Parsed<Option<Record>> {
        let (mut stream, verbatim) = source::decode(stream).map_err(|error| Fault::io(0, error))?;
        source::read_head(&mut stream, &mut self.text, WINDOW)?;
        if self.format.unwrap_or_else(|| detect(&self.text, WINDOW)) == Format::Json {
            let stream = source::unread(std::mem::take(&mut self.text), stream);
            self.state = State::Lines { stream: BufReader::with_capacity(BUFFER, stream), first: true };
            return Ok(None);
        }
        let budget = self.budget();
        match file.filter(|_| verbatim).and_then(|file| source::read_in_parts(file, budget)) {
            Some(text) => self.text = text,
            None => source::read_rest(&mut stream, &mut self.text, file.map_or(0, source::size), budget)?,
        }
        let record = text::group(&self.text, self.format, self.budget_after_text()?)?;
        self.text = Vec::new();
        Ok(Some(record))
    }

    /// Reads the record on the next line that is not blank.
    fn next_line(&mut self, mut stream: BufReader<Stream>, first: bool) -> Parsed<Option<Record>> {
        let budget = self.budget();
        loop {
            self.line += usize::from(!self.text.is_empty());
            self.text.clear();
            self.text.shrink_to(BUFFER);
            if let Err(fault) = source::read_line(&mut stream, &mut self.text, budget) {
                // A line that is too long fails alone. A stream that fails is at its end.
                let too_long = matches!(fault.kind, Kind::Memory(_)) && !self.text.is_empty();
                if too_long && stream.skip_until(b'\n').is_ok() {
                    self.state = State::Lines { stream, first: false };
                }
                return Err(fault);
            }
            if self.text.is_empty() && !first {
                return Ok(None);
            }
            if self.text.is_empty() || Scanner::new(&self.text, budget).peek().is_some() {
                break;
            }
        }
        if first && Scanner::new(&self.text, budget).sees("[") {
            return self.start_document(stream);
        }
        let record = self.budget_after_text().and_then(|budget| text::group(&self.text, Some(Format::Json), budget));
        let open = |fault: &Fault| fault.is_syntax() && fault.at >= self.text.trim_ascii_end().len();
        if first && record.as_ref().is_err_and(|fault| open(fault)) && continues(&mut stream) {
            return self.start_document(stream);
        }
        self.state = State::Lines { stream, first: false };
        record.map(Some)
    }

    /// Reads all the text of JSON that is not JSON Lines.
    fn start_document(&mut self, mut stream: impl Read) -> Parsed<Option<Record>> {
        let budget = self.budget();
        source::read_rest(&mut stream, &mut self.text, 0, budget)?;
        let mut s = Scanner::new(&self.text, budget);
        let in_array = s.eat("[") && s.sees("{");
        self.state = State::Document { start: if in_array { s.at } else { 0 }, in_array };
        Ok(None)
    }

    /// Reads the record at offset `start` of the whole text.
    fn next_in_document(&mut self, start: usize, in_array: bool) -> Parsed<Option<Record>> {
        let mut s = Scanner { at: start, ..Scanner::new(&self.text, self.budget_after_text()?) };
        let record = json::read(&mut s)?;
        if in_array {
            s.after_item("]")?;
        }
        let more = if in_array { !s.eat("]") } else { s.sees("{") };
        if more {
            self.state = State::Document { start: s.at, in_array };
        } else {
            s.expect_end("the end of the text")?;
        }
        Ok(Some(record))
    }
}

/// Whether the lines after an unfinished first one go on with it, as opposed to starting records of their own.
fn continues(stream: &mut impl BufRead) -> bool {
    stream.fill_buf().is_ok_and(|next| !next.is_empty() && !next.trim_ascii_start().starts_with(b"{"))
}

impl Iterator for Reader {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (step, start) = match std::mem::replace(&mut self.state, State::Done) {
                State::Fresh { stream, file } => (self.start(stream, file.as_deref()), 0),
                State::Lines { stream, first } => (self.next_line(stream, first), 0),
                State::Document { start, in_array } => (self.next_in_document(start, in_array), start),
                State::Done => return None,
            };
            if let Some(item) = step.transpose() {
                return Some(item.map_err(|fault| self.failure(*fault, start)));
            }
        }
    }
}

impl FusedIterator for Reader {}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("label", &self.label).field("format", &self.format).finish_non_exhaustive()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for ReadError {}

impl From<ReadError> for Error {
    fn from(failure: ReadError) -> Self {
        failure.error
    }
}
