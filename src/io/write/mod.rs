//! Groups to streams and files.

mod file;
mod gap;
mod json;
mod magma;
mod meataxe;
mod staged;
mod target;
mod text;

use std::io::Write;
use std::path::Path;

pub use self::file::OutputFile;
use self::text::{Writer, run};
use super::{Format, Record};
use crate::perm::check_degree;
use crate::{Error, Perm, Result};

/// Writes a group as GAP, Magma, MeatAxe or JSON text that [`Reader`](super::Reader) reads back with the same
/// generators and degree. Only JSON holds the name and the order. It takes one line, so that several calls make JSON
/// Lines. A MeatAxe file cannot be empty, so it gets at least one point and one generator. The stream needs no
/// buffering. O(degree · generators).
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
    run(writer, &mut &mut *stream, record).map_err(|error| Error::io("output", &error))
}

/// Writes a group to a file as [`write()`] does, gzipped if the name ends in `.gz`. O(degree · generators).
///
/// The file appears whole or not at all, as an [`OutputFile`] does. A device or a pipe is written to directly.
///
/// # Errors
/// Those of [`write()`]. A read-only file gives [`Error::Io`].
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
    let saved =
        OutputFile::create(path).and_then(|mut file| run(writer, &mut file, record).and_then(|()| file.finish()));
    saved.map_err(|error| Error::io(path.display(), &error))
}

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
