//! A record as one line of JSON.

use std::io;

use super::text::{Output, prefers_images};
use crate::io::Record;

/// Writes one line, so that successive records make JSON Lines.
pub(super) fn write(out: &mut Output, record: &Record) -> io::Result<()> {
    out.wrap = false;
    out.text("{")?;
    if let Some(name) = &record.name {
        out.text(&format!("\"name\":{},", serde_json::to_string(name)?))?;
    }
    out.text(&format!("\"degree\":{},\"generators\":[", record.degree))?;
    for (i, perm) in record.generators.iter().enumerate() {
        out.text(if i == 0 { "" } else { "," })?;
        if prefers_images(perm, record.degree) {
            out.text("[")?;
            out.images(perm, record.degree, ",")?;
            out.text("]")?;
        } else {
            out.text("\"")?;
            out.cycles(perm)?;
            out.text("\"")?;
        }
    }
    out.text("]")?;
    if let Some(order) = &record.order {
        out.text(&format!(",\"order\":\"{order}\""))?;
    }
    out.text("}\n")
}
