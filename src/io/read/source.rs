//! From a stream to the bytes of its text: gzip, byte-order marks and UTF-16.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use crate::io::scan::{Budget, Fault, Parsed};

pub type Stream = Box<dyn Read + Send>;

/// The stream with bytes that were taken from it put back.
pub fn unread(head: Vec<u8>, rest: Stream) -> Stream {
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
pub fn decode(mut stream: Stream) -> io::Result<(Stream, bool)> {
    let mut head = signature(&mut stream)?;
    let packed = head.starts_with(&[0x1F, 0x8B]);
    if packed {
        stream = Box::new(Gzip(Some(GzDecoder::new(BufReader::with_capacity(1 << 15, unread(head, stream))))));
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

/// The members of a gzip file, which tapes and archives pad with zeros. `None` after the last.
struct Gzip(Option<GzDecoder<BufReader<Stream>>>);

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.0.as_mut().filter(|_| !buffer.is_empty()) {
            if let count @ 1.. = member.read(buffer)? {
                return Ok(count);
            }
            let rest = member.get_mut();
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            let more = !rest.fill_buf()?.is_empty();
            self.0 = self.0.take().filter(|_| more).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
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
pub fn read_head(stream: &mut Stream, text: &mut Vec<u8>, limit: usize) -> Parsed<()> {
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
pub fn size(file: &File) -> usize {
    file.metadata().map_or(0, |metadata| usize::try_from(metadata.len()).unwrap_or(usize::MAX))
}

/// All of a large file, read by several threads. After `None` the file stands where it stood.
#[cfg(unix)]
pub fn read_in_parts(file: &File, budget: Budget) -> Option<Vec<u8>> {
    use rayon::prelude::*;
    use std::os::unix::fs::FileExt;

    use crate::perm::threads;

    /// The bytes of one huge page, so that no two threads wait for the same one.
    const PART: usize = 2 << 20;
    let (size, mut text) = (size(file), Vec::new());
    (size > PART && threads::worth(size)).then(|| budget.grow(&mut text, size).ok())??;
    text.par_extend(rayon::iter::repeat_n(0, size).with_min_len(PART / 2));
    let read = |index: usize, part: &mut [u8]| file.read_exact_at(part, (index * PART) as u64).ok();
    threads::by_parts(&mut text, PART, true, &read).into_iter().collect::<Option<()>>()?;
    (file.read_at(&mut [0], size as u64).ok()? == 0).then_some(text)
}

#[cfg(not(unix))]
pub fn read_in_parts(_: &File, _: Budget) -> Option<Vec<u8>> {
    None
}

/// Appends the rest of the stream. The whole text is likely to have `size` bytes.
pub fn read_rest(stream: &mut impl Read, text: &mut Vec<u8>, size: usize, budget: Budget) -> Parsed<()> {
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

/// Hands the next line, up to its first CR or LF, to `take` in pieces, for as long as that gives `true`.
///
/// The LF of a CRLF is left for the next call, since waiting for it would hold up a line that ends in CR alone.
pub fn read_line(stream: &mut impl BufRead, mut take: impl FnMut(&[u8]) -> bool) -> io::Result<()> {
    loop {
        let bytes = match stream.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            bytes => bytes?,
        };
        let end = memchr::memchr2(b'\n', b'\r', bytes);
        let length = end.map_or(bytes.len(), |end| end + 1);
        if !take(&bytes[..length]) {
            return Ok(());
        }
        stream.consume(length);
        if end.is_some() || length == 0 {
            return Ok(());
        }
    }
}
