//! Groups from files and streams.

use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::iter::FusedIterator;
use std::path::Path;
use std::sync::Arc;

use super::detect::{WINDOW, detect};
use super::source::{self, Stream};
use super::text::{self, Wishes};
use crate::io::listings::json;
use crate::io::scan::{Budget, DEFAULT_LIMIT, Fault, Parsed, Scanner};
use crate::io::{Format, Origin, Record};
use crate::perm::threads;
use crate::{Error, Result};

/// The bytes of JSON Lines that are read at a time, and kept from one line to the next.
const BUFFER: usize = 1 << 16;

/// A JSON file of up to so many bytes gets room for all of them at once.
const LIKELY_ONE_LINE: usize = 1 << 26;

/// The bytes past the memory limit in which the name of a record is still looked for.
const NAME_WINDOW: usize = 1 << 10;

/// The groups in a file or stream, which may be gzipped and in UTF-8, UTF-16 or Latin-1.
///
/// JSON Lines gives an item for each line that is not blank and holds one line in memory at a time. A bad line gives
/// an error, and the next item is the next line. Other JSON gives its records up to the first error. Every other
/// format gives one item, and so does empty input: an error. An item takes O(text + degree · generators).
///
/// # Errors
/// An item's error is [`Error::Parse`] for text that is wrong, cut short or ambiguous, [`Error::Io`] where reading
/// fails, and [`Error::TooLarge`] or [`Error::MemoryLimit`] past the [limits](crate::io#limits).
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
    wishes: Wishes,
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
        Self { label, wishes: Wishes::default(), memory_limit: DEFAULT_LIMIT, state, text: Vec::new(), line: 1 }
    }

    /// Reads in this format, whatever the content suggests. It has no effect after the first item. O(1).
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { wishes: Wishes { format: Some(format), ..self.wishes }, ..self }
    }

    /// Takes the group that a script assigns to this name, in place of its last one. A text that assigns no such name
    /// is refused. O(1).
    ///
    /// ```
    /// use smallbase::io::Reader;
    ///
    /// let script = "G := Group((1,2,3), (1,2)); H := Subgroup(G, [(1,2)]);";
    /// let record = Reader::new(script.as_bytes(), "two.g").pick("G").next().unwrap()?;
    /// assert_eq!(record.generators.len(), 2);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    #[must_use]
    pub fn pick(self, name: impl Into<String>) -> Self {
        Self { wishes: Wishes { pick: Some(name.into()), ..self.wishes }, ..self }
    }

    /// Says whether the text counts its points from 0 or from 1, where its format leaves that open: in plain text, in
    /// Sage and in the output of dreadnaut. It also decides between SymPy and Sage where both fit. Other formats keep
    /// their own first point, which [`Origin::first_point`] tells. With any other number the item is an error. O(1).
    #[must_use]
    pub fn first_point(self, first: u32) -> Self {
        Self { wishes: Wishes { first_point: Some(first), ..self.wishes }, ..self }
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
        if self.wishes.first_point.is_some_and(|first| first > 1) {
            return Err(Fault::syntax(0, "expected 0 or 1 as the first point, got another number"));
        }
        if self.wishes.format.unwrap_or_else(|| detect(&self.text, WINDOW).format) == Format::Json {
            self.wishes.refuse_pick(Format::Json)?;
            self.wishes.format = Some(Format::Json);
            let stream = source::unread(std::mem::take(&mut self.text), stream);
            self.state = State::Lines { stream: BufReader::with_capacity(BUFFER, stream), first: true };
            // The file is often one line, and fresh memory for each doubling would cost more than reading it.
            let size = file.filter(|_| verbatim).map_or(0, source::size);
            if size <= LIKELY_ONE_LINE && size as u64 <= self.memory_limit / 4 {
                self.budget().grow(&mut self.text, size)?;
            }
            return Ok(None);
        }
        let budget = self.budget();
        match file.filter(|_| verbatim).and_then(|file| source::read_in_parts(file, budget)) {
            Some(text) => self.text = text,
            None => source::read_rest(&mut stream, &mut self.text, file.map_or(0, source::size), budget)?,
        }
        let (text, wishes, budget) = (&self.text, &self.wishes, self.budget_after_text()?);
        let record = threads::within_pool(text.len() / 4, || text::group(text, wishes, budget))?;
        self.text = Vec::new();
        Ok(Some(record))
    }

    /// Reads the record on the next line that is not blank.
    fn next_line(&mut self, mut stream: BufReader<Stream>, first: bool) -> Parsed<Option<Record>> {
        let budget = self.budget();
        loop {
            let after_cr = self.text.ends_with(b"\r");
            self.line += usize::from(!self.text.is_empty());
            self.text.clear();
            if !first {
                self.text.shrink_to(BUFFER);
            }
            let mut room = Ok(());
            let append = |piece: &[u8]| {
                room = budget.grow(&mut self.text, piece.len());
                // The start of a line that is too long may still hold its name.
                let kept = if room.is_ok() { piece } else { &piece[..piece.len().min(NAME_WINDOW)] };
                self.text.extend_from_slice(kept);
                room.is_ok()
            };
            source::read_line(&mut stream, append).map_err(|error| Fault::io(self.text.len(), error))?;
            if let Err(fault) = room {
                // A line that is too long fails alone. A stream that fails is at its end.
                let mut last = None;
                let skip = |piece: &[u8]| {
                    last = piece.last().copied();
                    true
                };
                if source::read_line(&mut stream, skip).is_ok() {
                    self.text.extend(last);
                    self.state = State::Lines { stream, first: false };
                }
                return Err(fault);
            }
            self.line -= usize::from(after_cr && self.text == b"\n");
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
        let record = self.budget_after_text().and_then(|budget| text::group(&self.text, &self.wishes, budget));
        let open = |fault: &Fault| fault.is_syntax() && fault.at >= self.text.trim_ascii_end().len();
        if first && record.as_ref().is_err_and(|fault| open(fault)) && continues(&mut stream) {
            return self.start_document(stream);
        }
        self.state = State::Lines { stream, first: false };
        if record.is_ok() && self.text.capacity() > BUFFER {
            // Only the line end is needed again.
            self.text = self.text.last().into_iter().copied().collect();
        }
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
        let record = json::read(&mut s)?.with_origin(Origin::new(Format::Json, 1));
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
        f.debug_struct("Reader")
            .field("label", &self.label)
            .field("format", &self.wishes.format)
            .finish_non_exhaustive()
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
