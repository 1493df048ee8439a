//! Points, cycles and image lists on a buffered stream, as all formats write them.

use std::io::{self, BufWriter, Write};

use crate::Perm;
use crate::io::Record;

pub(super) type Writer = fn(&mut Output, &Record) -> io::Result<()>;

pub(super) fn run(writer: Writer, stream: &mut dyn Write, record: &Record) -> io::Result<()> {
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
