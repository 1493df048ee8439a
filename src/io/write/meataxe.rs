//! The MeatAxe's text format: a header, then one image a line.

use std::io;

use super::text::Output;
use crate::io::Record;
use crate::io::format::MEATAXE_MAX_COUNT;

/// Writes all generators under one header of mode 12, one image a line.
pub(super) fn write(out: &mut Output, record: &Record) -> io::Result<()> {
    let mut rest = record.generators.as_slice();
    loop {
        let batch;
        (batch, rest) = rest.split_at(rest.len().min(MEATAXE_MAX_COUNT as usize));
        out.text(&format!("12 1 {} {}\n", record.degree, batch.len()))?;
        for perm in batch.iter().filter(|_| record.degree > 0) {
            out.images(perm, record.degree, "\n")?;
            out.text("\n")?;
        }
        if rest.is_empty() {
            return Ok(());
        }
    }
}
