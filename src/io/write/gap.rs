//! GAP code that assigns the group to `G`.

use std::io;

use super::text::{Output, prefers_images};
use crate::io::Record;

/// Writes an assignment to `G`. Where no generator shows the degree, an identity of that degree follows them.
pub(super) fn write(out: &mut Output, record: &Record) -> io::Result<()> {
    out.text("G := Group([")?;
    let mut degree_shown = record.degree == 0;
    for (i, perm) in record.generators.iter().enumerate() {
        out.text(if i == 0 { "\n" } else { ",\n" })?;
        if prefers_images(perm, record.degree) {
            out.text("PermList([")?;
            out.images(perm, record.degree, ",")?;
            out.text("])")?;
            degree_shown = true;
        } else {
            out.cycles(perm)?;
            degree_shown |= perm.moved_degree() == record.degree;
        }
    }
    match (degree_shown, record.generators.is_empty()) {
        (true, false) => out.text("\n]);\n"),
        (true, true) => out.text("], ());\n"),
        (false, _) => out.text(&format!("\n], PermList([1..{}]));\n", record.degree)),
    }
}
