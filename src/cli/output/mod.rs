//! The file of `--output`, which is written whole or not at all.

mod signals;

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use smallbase::Error;
use smallbase::io::{self, Format, OutputFile, Record};

use super::failure::{Failure, Outcome};

/// A result, or the line of JSON that keeps the place of a failed group in a batch.
type Item = Result<Record, String>;

pub struct Output {
    path: PathBuf,
    format: Format,
    file: OutputFile,
    /// The first result, until a second shows that this is a batch.
    first: Option<Item>,
    is_batch: bool,
    /// Whether the file is a pipe that no one reads any more, which is no error.
    is_closed: bool,
}

/// The format to write: the given one, or else the one that the file's name suggests.
pub fn choose_format(path: Option<&Path>, format: Option<Format>) -> Outcome<Format> {
    let format = match (format, path) {
        (Some(format), _) => format,
        (None, None) => Format::Gap,
        (None, Some(path)) => Format::from_extension(path)
            .ok_or_else(|| Failure::io(path.display(), "expected the extension .g, .m, .mtx or .json, or --format"))?,
    };
    // The library knows which formats it writes.
    io::write(&mut std::io::sink(), &Record::default(), format)?;
    Ok(format)
}

impl Output {
    /// Refuses what is bound to fail before any time is spent on an answer.
    pub fn new(path: PathBuf, format: Option<Format>) -> Outcome<Self> {
        let format = choose_format(Some(&path), format)?;
        let file = OutputFile::create(&path).map_err(|error| Failure::io(path.display(), error))?;
        Ok(Self { path, format, file, first: None, is_batch: false, is_closed: false })
    }

    pub fn is_open(&self) -> bool {
        !self.is_closed
    }

    pub fn add(&mut self, item: Item) -> Outcome {
        if self.first.is_none() && !self.is_batch {
            self.first = Some(item);
            return Ok(());
        }
        if self.format != Format::Json {
            return Err(Failure::io(self.path.display(), "a batch needs JSON Lines: use .jsonl or --format json"));
        }
        self.is_batch = true;
        for item in self.first.take().into_iter().chain([item]) {
            // Whole lines, since the answers may go to the same stream.
            let mut line = Vec::new();
            match item {
                Ok(record) => io::write(&mut line, &record, Format::Json)?,
                Err(failure) => line = failure.into_bytes(),
            }
            self.is_closed = self.is_closed || !is_read(self.file.write_all(&line), &self.path)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Outcome {
        match self.first.take() {
            Some(Ok(record)) => self.finish_with(&record),
            _ if self.is_batch => self.publish(),
            _ => Ok(()),
        }
    }

    /// Makes this group the whole file.
    pub fn finish_with(mut self, record: &Record) -> Outcome {
        match io::write(&mut self.file, record, self.format) {
            Ok(()) => self.publish(),
            Err(Error::Io { kind, cause, .. }) => is_read(Err(std::io::Error::new(kind, cause)), &self.path).map(drop),
            Err(error) => Err(error.into()),
        }
    }

    fn publish(self) -> Outcome {
        // A pipe has no temporary file, and may block for ever.
        let is_stream = self.path.metadata().is_ok_and(|old| !old.is_file());
        let finished = if is_stream { self.file.finish() } else { signals::held_during(|| self.file.finish()) };
        is_read(finished, &self.path).map(drop)
    }
}

/// Whether a write has reached a reader.
fn is_read(written: std::io::Result<()>, path: &Path) -> Outcome<bool> {
    match written {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::io(path.display(), error)),
    }
}
