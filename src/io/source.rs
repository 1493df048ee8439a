//! From a stream to the bytes of its text: gzip, byte-order marks and UTF-16.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use super::budget::Budget;
use super::fault::{Fault, Parsed};

pub(super) type Stream = Box<dyn Read + Send>;

/// The stream with bytes that were taken from it put back.
pub(super) fn unread(head: Vec<u8>, rest: Stream) -> Stream {
    Box::new(Cursor::new(head).chain(rest))
}

/// Takes the bytes that show an encoding.
fn signature(stream: &mut Stream) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    stream.take(3).read_to_end(&mut head)?;
    Ok(head)
}

/// The text of a stream, and whether that is the stream itself. UTF-8 and Latin-1 pass as they are: only comments and
/// names can tell them apart.
pub(super) fn decode(mut stream: Stream) -> io::Result<(Stream, bool)> {
    let mut head = signature(&mut stream)?;
    let packed = head.starts_with(&[0x1F, 0x8B]);
    if packed {
        stream = Box::new(MultiGzDecoder::new(unread(head, stream)));
        head = signature(&mut stream)?;
    }
    // Without a mark, UTF-16 shows in the zero byte of the first character, which is ASCII in every format.
    let (mark, unit): (usize, fn([u8; 2]) -> u16) = match head[..] {
        [0xEF, 0xBB, 0xBF] => return Ok((stream, false)),
        [0xFF, 0xFE, ..] => (2, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => (2, u16::from_be_bytes),
        [1..0x80, 0, ..] => (0, u16::from_le_bytes),
        [0, 1..0x80, ..] => (0, u16::from_be_bytes),
        _ => return Ok((unread(head, stream), !packed)),
    };
    let units = BufReader::new(unread(head.split_off(mark), stream));
    Ok((Box::new(Utf16 { units, unit, undecoded: Vec::new(), decoded: Cursor::default() }), false))
}

/// UTF-16 as UTF-8.
struct Utf16 {
    units: BufReader<Stream>,
    unit: fn([u8; 2]) -> u16,
    /// The bytes of a character whose rest has not come yet.
    undecoded: Vec<u8>,
    decoded: Cursor<String>,
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            let bytes = self.units.fill_buf()?;
            let count = bytes.len();
            match (count, self.undecoded.is_empty()) {
                (0, true) => return Ok(0),
                (0, false) => return Err(io::Error::new(ErrorKind::UnexpectedEof, "half a UTF-16 character")),
                _ => self.undecoded.extend_from_slice(bytes),
            }
            self.units.consume(count);
            let mut units: Vec<u16> = self.undecoded.as_chunks().0.iter().copied().map(self.unit).collect();
            units.pop_if(|last| (0xD800..0xDC00).contains(last));
            self.undecoded.drain(..2 * units.len());
            self.decoded = Cursor::new(String::from_utf16_lossy(&units));
        }
        self.decoded.read(buffer)
    }
}

/// Appends up to `limit` bytes, and stops early once the text opens a JSON object, so that no record of a slow
/// stream waits for later ones.
pub(super) fn read_head(stream: &mut Stream, text: &mut Vec<u8>, limit: usize) -> Parsed<()> {
    let mut chunk = [0; 4096];
    while text.len() < limit && !text.trim_ascii_start().starts_with(b"{") {
        match stream.read(&mut chunk) {
            Ok(0) => break,
            Ok(count) => text.extend_from_slice(&chunk[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(Fault::io(text.len(), error)),
        }
    }
    Ok(())
}

/// The bytes that a file has now, or 0.
pub(super) fn size(file: &File) -> usize {
    file.metadata().map_or(0, |metadata| usize::try_from(metadata.len()).unwrap_or(usize::MAX))
}

/// All of a large file, read by several threads. After `None` the file stands where it stood.
#[cfg(unix)]
pub(super) fn read_in_parts(file: &File, budget: Budget) -> Option<Vec<u8>> {
    use rayon::prelude::*;
    use std::os::unix::fs::FileExt;

    /// The bytes of one huge page, so that no two threads wait for the same one.
    const PART: usize = 2 << 20;
    let (size, mut text) = (size(file), Vec::new());
    (size > PART && crate::perm::threads::worth(size)).then(|| budget.grow(&mut text, size).ok())??;
    text.par_extend(rayon::iter::repeat_n(0, size).with_min_len(PART / 2));
    let read = |(index, part): (usize, &mut [u8])| file.read_exact_at(part, (index * PART) as u64);
    text.par_chunks_mut(PART).enumerate().try_for_each(read).ok()?;
    (file.read_at(&mut [0], size as u64).ok()? == 0).then_some(text)
}

#[cfg(not(unix))]
pub(super) fn read_in_parts(_: &File, _: Budget) -> Option<Vec<u8>> {
    None
}

/// Appends the rest of the stream. The whole text is likely to have `size` bytes.
pub(super) fn read_rest(stream: &mut impl Read, text: &mut Vec<u8>, size: usize, budget: Budget) -> Parsed<()> {
    // One byte to spare lets the first round meet the end of a file.
    let mut more = size.saturating_sub(text.len()).saturating_add(1);
    loop {
        budget.grow(text, more)?;
        let room = text.capacity() - text.len();
        match stream.take(room as u64).read_to_end(text) {
            Ok(count) if count < room => break,
            Ok(_) => more = 1,
            Err(error) => return Err(Fault::io(text.len(), error)),
        }
    }
    text.shrink_to_fit();
    Ok(())
}

/// Appends the next line with its end. It appends nothing only at the end of the stream.
pub(super) fn read_line(stream: &mut impl BufRead, line: &mut Vec<u8>, budget: Budget) -> Parsed<()> {
    loop {
        budget.grow(line, 1)?;
        let room = line.capacity() - line.len();
        let count = stream.take(room as u64).read_until(b'\n', line).map_err(|error| Fault::io(line.len(), error))?;
        if count < room || line.ends_with(b"\n") {
            return Ok(());
        }
    }
}
