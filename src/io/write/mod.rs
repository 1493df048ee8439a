//! Groups to streams and files.

mod gap;
mod json;
mod magma;
mod meataxe;
mod text;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use self::text::{Writer, run};
use super::format::is_gzip_name;
use super::{Format, Record};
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
    run(writer, &mut &mut *stream, record).map_err(|error| Error::io("output", &error))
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
    replace(path, fill).map_err(|error| Error::io(path.display(), &error))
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
