//! The file of `--output`, which is written whole or not at all.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use smallbase::io::{self, Format, Record};
use tempfile::TempPath;

use super::failure::{Failure, Outcome};

/// A result, or the line of JSON that keeps the place of a failed group in a batch.
type Item = Result<Record, String>;

pub struct Output {
    path: PathBuf,
    format: Format,
    /// The first result, until a second shows that this is a batch.
    first: Option<Item>,
    lines: Option<Lines>,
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
        if path.is_dir() {
            return Err(Failure::io(path.display(), "expected a file, got a folder"));
        }
        if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            return Err(Failure::io(path.display(), "its folder does not exist"));
        }
        Ok(Self { path, format, first: None, lines: None })
    }

    pub fn add(&mut self, item: Item) -> Outcome {
        if self.first.is_none() && self.lines.is_none() {
            self.first = Some(item);
            return Ok(());
        }
        let failed = |error| Failure::io(self.path.display(), error);
        if self.format != Format::Json {
            return Err(Failure::io(self.path.display(), "a batch needs JSON Lines: use .jsonl or --format json"));
        }
        let lines = match &mut self.lines {
            Some(lines) => lines,
            none => none.insert(Lines::create(&self.path).map_err(failed)?),
        };
        for item in self.first.take().into_iter().chain([item]) {
            let mut line = Vec::new();
            match item {
                Ok(record) => io::write(&mut line, &record, Format::Json)?,
                Err(failure) => line = failure.into_bytes(),
            }
            lines.write(&line).map_err(failed)?;
        }
        Ok(())
    }

    pub fn finish(self) -> Outcome {
        match (self.first, self.lines) {
            (Some(Ok(record)), _) => Ok(io::save(&self.path, &record, self.format)?),
            (_, Some(lines)) => lines.finish().map_err(|error| Failure::io(self.path.display(), error)),
            _ => Ok(()),
        }
    }
}

/// A stream to a temporary file that replaces its target at the end, as [`io::save`] does for one group.
struct Lines {
    stream: Stream,
    /// The temporary file and its target. `None` for a device or a pipe.
    rename: Option<(TempPath, PathBuf)>,
}

enum Stream {
    Plain(BufWriter<File>),
    Gzip(Box<GzEncoder<BufWriter<File>>>),
}

impl Lines {
    fn create(path: &Path) -> std::io::Result<Self> {
        let old = fs::metadata(path).ok();
        let (file, rename) = if old.as_ref().is_some_and(|old| !old.is_file()) {
            (File::options().write(true).open(path)?, None)
        } else {
            let target = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
            let folder = target.parent().unwrap_or(&target);
            let (file, temporary) =
                tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?.into_parts();
            old.map(|old| file.set_permissions(old.permissions())).transpose()?;
            (file, Some((temporary, target)))
        };
        let file = BufWriter::new(file);
        let stream = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            Stream::Gzip(Box::new(GzEncoder::new(file, Compression::fast())))
        } else {
            Stream::Plain(file)
        };
        Ok(Self { stream, rename })
    }

    fn write(&mut self, line: &[u8]) -> std::io::Result<()> {
        match &mut self.stream {
            Stream::Plain(file) => file.write_all(line),
            Stream::Gzip(encoder) => encoder.write_all(line),
        }
    }

    fn finish(self) -> std::io::Result<()> {
        let file = match self.stream {
            Stream::Plain(file) => file,
            Stream::Gzip(encoder) => encoder.finish()?,
        };
        let file = file.into_inner()?;
        if let Some((temporary, target)) = self.rename {
            file.sync_all()?;
            temporary.persist(target)?;
        }
        Ok(())
    }
}
