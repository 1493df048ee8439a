//! Failures at a byte offset, which become errors with a line and a column only when they reach the caller.

use std::sync::Arc;

use crate::Error;

/// The result of reading a piece of text. The box keeps it small in the inner loops.
pub type Parsed<T> = Result<T, Box<Fault>>;

/// Why reading stopped, and where.
#[derive(Debug, Clone)]
pub struct Fault {
    /// The offset in the text.
    pub at: usize,
    pub kind: Kind,
}

#[derive(Debug, Clone)]
pub enum Kind {
    Syntax(String),
    /// Code that may be sound, but that cannot be evaluated here.
    Unknown(String),
    TooLarge(String),
    /// The memory limit, in bytes.
    Memory(u64),
    /// The system refused memory within the limit.
    Exhausted,
    Io(Arc<std::io::Error>),
}

impl Fault {
    #[cold]
    pub fn syntax(at: usize, cause: impl Into<String>) -> Box<Self> {
        Box::new(Self { at, kind: Kind::Syntax(cause.into()) })
    }

    #[cold]
    pub fn unknown(at: usize, cause: impl Into<String>) -> Box<Self> {
        Box::new(Self { at, kind: Kind::Unknown(cause.into()) })
    }

    #[cold]
    pub fn too_large(at: usize, cause: impl Into<String>) -> Box<Self> {
        Box::new(Self { at, kind: Kind::TooLarge(cause.into()) })
    }

    /// A failed read after `at` bytes. The decoders' complaints are faults of the text, not of the system.
    pub fn io(at: usize, error: std::io::Error) -> Box<Self> {
        use std::io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        if error.raw_os_error().is_none() && matches!(error.kind(), InvalidData | InvalidInput | UnexpectedEof) {
            return Self::syntax(at, format!("expected more text, got data that is damaged or cut short ({error})"));
        }
        Box::new(Self { at, kind: Kind::Io(Arc::new(error)) })
    }

    pub fn is_syntax(&self) -> bool {
        matches!(self.kind, Kind::Syntax(_) | Kind::Unknown(_))
    }

    /// Whether the fault lies with the memory or the stream, so that no other reading of the text can help.
    pub fn is_fatal(&self) -> bool {
        matches!(self.kind, Kind::Memory(_) | Kind::Exhausted | Kind::Io(_))
    }

    /// The same fault, with more words after its cause.
    pub fn with_hint(mut self: Box<Self>, hint: &str) -> Box<Self> {
        if let Kind::Syntax(cause) | Kind::Unknown(cause) = &mut self.kind {
            cause.push_str(hint);
        }
        self
    }

    /// The public error, for a `text` that starts on line `first_line` of `file`.
    pub fn locate(self, text: &[u8], file: Option<&str>, first_line: usize) -> Error {
        let (lines_before, column) = position(text, self.at);
        let at_position =
            |cause| Error::Parse { file: file.map(Into::into), line: first_line + lines_before, column, cause };
        let name = file.unwrap_or("text");
        match self.kind {
            Kind::Syntax(cause) | Kind::Unknown(cause) => at_position(cause),
            Kind::Exhausted => Error::TooLarge(format!("{name}: the system has too little memory for this input")),
            Kind::TooLarge(cause) => Error::TooLarge(at_position(cause).to_string()),
            Kind::Memory(limit) => Error::MemoryLimit { limit, during: format!("reading {name}") },
            Kind::Io(error) => Error::io(name, &error),
        }
    }
}

/// The number of line ends before an offset, and its column in characters from 1.
pub fn position(text: &[u8], at: usize) -> (usize, usize) {
    let before = &text[..at.min(text.len())];
    let ends = memchr::memchr2_iter(b'\n', b'\r', before).filter(|&i| !text[i..].starts_with(b"\r\n"));
    let (lines, start) = ends.fold((0, 0), |(lines, _), end| (lines + 1, end + 1));
    let line = &before[start..];
    (lines, 1 + str::from_utf8(line).map_or(line.len(), |line| line.chars().count()))
}
