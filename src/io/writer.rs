//! Groups to streams and files.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::fault::io_error;
use super::format::is_gzip_name;
use super::{Format, Record, gap, json, magma, meataxe};
use crate::perm::check_degree;
use crate::{Error, Perm, Result};

/// Writes a group as GAP, Magma, MeatAxe or JSON text that [`Reader`](super::Reader) reads back with the same
/// generators and degree. Only JSON holds the name and the order. It takes one line, so that several calls make JSON
/// Lines. The stream needs no buffering. O(degree · generators).
///
/// # Errors
/// [`Error::InvalidArgument`] for another format, or where a generator moves a point past the record's degree;
/// [`Error::TooLarge`] for a degree past [`MAX_DEGREE`](crate::MAX_DEGREE); [`Error::Io`].
///
/// ```
/// use smallbase::io::{self, Format};
///
/// let mut text = Vec::new();
/// io::write(&mut text, &io::parse("(1,2,3), (1,2)")?, Format::Gap)?;
/// assert_eq!(text, b"G := Group([\n(1,2,3),\n(1,2)\n]);\n");
/// # Ok::<(), smallbase::Error>(())
/// ```
pub fn write(stream: &mut (impl Write + ?Sized), record: &Record, format: Format) -> Result<()> {
    let writer = choose_writer(record, format)?;
    run(writer, &mut &mut *stream, record).map_err(|error| io_error("output", &error))
}

/// Writes a group to a file as [`write()`] does, gzipped if the name ends in `.gz`. O(degree · generators).
///
/// The text goes to a temporary file beside `path`, which takes its place once it is whole. After a failure the old
/// file is as it was and no new one is left. A device or a pipe is written to directly.
///
/// # Errors
/// Those of [`write()`].
///
/// ```
/// use smallbase::io::{self, Format, Reader};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("S3.m1.gz");
/// let record = io::parse("(1,2,3), (1,2)")?;
/// io::save(&path, &record, Format::MeatAxe)?;
/// assert_eq!(Reader::open(&path)?.next(), Some(Ok(record)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn save(path: impl AsRef<Path>, record: &Record, format: Format) -> Result<()> {
    let (path, writer) = (path.as_ref(), choose_writer(record, format)?);
    let fill = |file: &mut File| {
        if !is_gzip_name(path) {
            return run(writer, file, record);
        }
        // Digits hold few repeats, so the higher levels cost much and gain little.
        let mut encoder = GzEncoder::new(file, Compression::fast());
        run(writer, &mut encoder, record)?;
        encoder.try_finish()
    };
    replace(path, fill).map_err(|error| io_error(path.display(), &error))
}

/// Puts a file that `fill` has written in the place of `path`, or of the file that `path` links to.
fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&mut File::options().write(true).open(path)?);
    }
    let path = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    // Opened like any new file, so that the umask decides who may read it.
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    fill(file.as_file_mut())?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}

type Writer = fn(&mut Output, &Record) -> io::Result<()>;

/// The format's writer, if there is one and the record is fit for it.
fn choose_writer(record: &Record, format: Format) -> Result<Writer> {
    check_degree(record.degree)?;
    if let Some(point) = record.generators.iter().map(Perm::moved_degree).find(|&point| point > record.degree) {
        return Err(Error::InvalidArgument(format!("expected points up to the degree {}, got {point}", record.degree)));
    }
    match format {
        Format::Gap => Ok(gap::write),
        Format::Magma => Ok(magma::write),
        Format::MeatAxe => Ok(meataxe::write),
        Format::Json => Ok(json::write),
        _ => Err(Error::InvalidArgument(format!("expected gap, magma, meataxe or json for output, got {format}"))),
    }
}

fn run(writer: Writer, stream: &mut dyn Write, record: &Record) -> io::Result<()> {
    let mut out = Output { stream: BufWriter::with_capacity(1 << 16, stream), column: 0, wrap: true };
    writer(&mut out, record)?;
    out.stream.flush()
}

/// Whether to write an image list: where no one would read the cycles, and they would be no shorter.
pub(super) fn prefers_images(perm: &Perm, degree: usize) -> bool {
    const READABLE_DEGREE: usize = 1000;
    degree > READABLE_DEGREE && (0..).zip(perm.images()).filter(|&(point, &image)| point != image).count() > degree / 2
}

/// A buffered stream that writes points from 1.
pub(super) struct Output<'a> {
    stream: BufWriter<&'a mut dyn Write>,
    column: usize,
    /// Whether long lines are broken after commas and between cycles.
    pub wrap: bool,
}

impl Output<'_> {
    #[inline]
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.column = if text.ends_with('\n') { 0 } else { self.column + text.len() };
        self.stream.write_all(text.as_bytes())
    }

    /// Breaks a line that has no room for another point or two.
    fn allow_break(&mut self) -> io::Result<()> {
        const FULL: usize = 100;
        if self.wrap && self.column >= FULL { self.text("\n") } else { Ok(()) }
    }

    fn points(&mut self, points: impl Iterator<Item = u32>, separator: &str) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        for (i, point) in points.enumerate() {
            if i > 0 {
                self.text(separator)?;
                self.allow_break()?;
            }
            self.text(digits.format(point + 1))?;
        }
        Ok(())
    }

    pub fn images(&mut self, perm: &Perm, degree: usize, separator: &str) -> io::Result<()> {
        self.points((0..degree as u32).map(|point| perm.image(point)), separator)
    }

    pub fn cycles(&mut self, perm: &Perm) -> io::Result<()> {
        if perm.is_identity() {
            return self.text("()");
        }
        for cycle in perm.cycles() {
            self.allow_break()?;
            self.text("(")?;
            self.points(cycle.into_iter(), ",")?;
            self.text(")")?;
        }
        Ok(())
    }
}
