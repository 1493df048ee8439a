//! The one way in which text gets to a path: buffered, perhaps gzipped, and whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::staged::Staged;
use super::target::Target;
use crate::io::format::is_gzip_name;

/// A buffered stream to a file that appears whole or not at all, gzipped if its name ends in `.gz`.
///
/// Until [`finish`](Self::finish) the text lies in a file without a name. If the stream is dropped or the process
/// ends before that, the old file is as it was and no new one is left. Symbolic links are followed, even dangling
/// ones. A device, a pipe, or an open descriptor such as `/dev/stdout` is written to directly, and never truncated.
///
/// ```
/// use smallbase::io::{self, Format, OutputFile, Reader};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("groups.jsonl");
/// let mut file = OutputFile::create(&path)?;
/// for text in ["(1,2)", "(1,2,3)"] {
///     io::write(&mut file, &io::parse(text)?, Format::Json)?;
/// }
/// assert!(!path.exists());
/// file.finish()?;
/// assert_eq!(Reader::open(&path)?.count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use = "the file appears only at `finish`"]
pub struct OutputFile {
    stream: Stream,
    /// `None` where the text is written through.
    staged: Option<Staged>,
}

#[derive(Debug)]
enum Stream {
    Plain(BufWriter<File>),
    Gzip(Box<GzEncoder<BufWriter<File>>>),
}

impl OutputFile {
    /// An empty stream to `path`. On a named pipe it waits for a reader. O(1).
    ///
    /// # Errors
    /// Where `path` is a folder or a read-only file, or where its folder is missing or takes no new file.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let (file, staged) = match Target::of(path.as_ref())? {
            Target::Stream(file) => (file, None),
            Target::Place(place, old) => Staged::create(place, old).map(|(file, staged)| (file, Some(staged)))?,
        };
        let file = BufWriter::new(file);
        let stream = if is_gzip_name(path.as_ref()) {
            // Digits hold few repeats, so the higher levels cost much and gain little.
            Stream::Gzip(Box::new(GzEncoder::new(file, Compression::fast())))
        } else {
            Stream::Plain(file)
        };
        Ok(Self { stream, staged })
    }

    /// Writes the text to the disk and puts it in the place of the old file, whose mode it keeps. O(length).
    ///
    /// During this call alone the new file has a temporary name, which a signal that ends the process would leave.
    ///
    /// # Errors
    /// Those of the system, such as a full disk. The old file is then as it was.
    pub fn finish(self) -> io::Result<()> {
        let file = match self.stream {
            Stream::Plain(file) => file,
            Stream::Gzip(encoder) => encoder.finish()?,
        };
        let file = file.into_inner()?;
        self.staged.map_or(Ok(()), |staged| staged.publish(file))
    }

    fn stream(&mut self) -> &mut dyn Write {
        match &mut self.stream {
            Stream::Plain(file) => file,
            Stream::Gzip(encoder) => encoder,
        }
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream().flush()
    }
}
