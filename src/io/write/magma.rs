//! Magma code that assigns the group to `G`.

use std::io;

use super::text::{Output, prefers_images};
use crate::io::Record;

/// Writes an assignment to `G`.
pub(super) fn write(out: &mut Output, record: &Record) -> io::Result<()> {
    let degree = record.degree;
    out.text(&format!("G := PermutationGroup<{degree} |"))?;
    for (i, perm) in record.generators.iter().enumerate() {
        out.text(if i == 0 { "\n" } else { ",\n" })?;
        if perm.is_identity() {
            out.text(&format!("Id(Sym({degree}))"))?;
        } else if prefers_images(perm, degree) {
            out.text("\\[")?;
            out.images(perm, degree, ",")?;
            out.text("]")?;
        } else {
            out.cycles(perm)?;
        }
    }
    out.text("\n>;\n")
}
