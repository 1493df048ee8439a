//! The MeatAxe's text format: a header, then one image a line.

use std::io;

use super::text::Output;
use crate::Perm;
use crate::io::Record;
use crate::io::format::MEATAXE_MAX_COUNT;

/// Writes all generators under one header of mode 12, one image a line.
pub(super) fn write(out: &mut Output, record: &Record) -> io::Result<()> {
    // GAP's AtlasRep cannot load a file without permutations, or without points.
    let (identity, degree) = ([Perm::identity()], record.degree.max(1));
    let mut rest = if record.generators.is_empty() { &identity[..] } else { &record.generators };
    loop {
        let batch;
        (batch, rest) = rest.split_at(rest.len().min(MEATAXE_MAX_COUNT as usize));
        out.text(&format!("12 1 {degree} {}\n", batch.len()))?;
        for perm in batch {
            out.images(perm, degree, "\n")?;
            out.text("\n")?;
        }
        if rest.is_empty() {
            return Ok(());
        }
    }
}
