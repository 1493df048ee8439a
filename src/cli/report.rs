//! The result for one group, as a line of JSON or as labelled rows.

use std::fmt::Display;

use rayon::prelude::*;
use serde::Serialize;
use smallbase::Perm;

use super::text::{printable, printable_json};

/// A report in one of the two forms. It passes over what belongs to the other.
pub enum Report {
    Json(Vec<u8>),
    Rows { heading: String, rows: Vec<(String, String)> },
}

/// The line of JSON for a group that failed.
pub fn failure(name: &str, message: &str) -> String {
    let mut report = Report::Json(Vec::new());
    report.field("name", name);
    report.field("error", message);
    report.finish()
}

impl Report {
    pub fn new(json: bool, name: &str, degree: usize) -> Self {
        if !json {
            let heading = format!("{} on {degree} point{}", printable(name), if degree == 1 { "" } else { "s" });
            return Self::Rows { heading, rows: Vec::new() };
        }
        let mut report = Self::Json(Vec::with_capacity(256));
        report.field("name", name);
        report.field("degree", degree);
        report
    }

    pub fn is_json(&self) -> bool {
        matches!(self, Self::Json(_))
    }

    /// Adds to the JSON.
    pub fn field(&mut self, key: &str, value: impl Serialize) {
        if let Self::Json(text) = self {
            text.push(if text.is_empty() { b'{' } else { b',' });
            for part in ["\"", key, "\":"] {
                text.extend_from_slice(part.as_bytes());
            }
            serde_json::to_writer(text, &value).expect("numbers, strings and lists of them are JSON");
        }
    }

    /// Adds to the rows.
    pub fn row(&mut self, label: &str, value: impl Display) {
        if let Self::Rows { rows, .. } = self {
            rows.push((label.into(), value.to_string()));
        }
    }

    /// Adds a row for each value, under one label.
    pub fn rows(&mut self, mut label: &str, values: impl IntoIterator<Item = impl Display>) {
        if self.is_json() {
            return;
        }
        for value in values {
            self.row(std::mem::take(&mut label), value);
        }
        if !label.is_empty() {
            self.row(label, "none");
        }
    }

    /// Adds permutations to both forms. Cycles need no escapes.
    pub fn perms(&mut self, key: &str, perms: &[Perm]) {
        let cycles: Vec<_> = perms.par_iter().map(ToString::to_string).collect();
        self.field(key, [(); 0]);
        let Self::Json(text) = self else { return self.rows(key, cycles) };
        // The list opens again, with room for itself and for the short fields after it.
        text.pop();
        text.reserve(cycles.iter().map(|cycle| cycle.len() + 3).sum::<usize>() + (1 << 12));
        for (index, cycle) in cycles.iter().enumerate() {
            for part in [if index == 0 { "\"" } else { ",\"" }, cycle, "\""] {
                text.extend_from_slice(part.as_bytes());
            }
        }
        text.push(b']');
    }

    /// Adds to both forms.
    pub fn put(&mut self, key: &str, label: &str, value: impl Serialize + Display) {
        self.row(label, &value);
        self.field(key, value);
    }

    pub fn flag(&mut self, key: &str, value: bool) {
        self.field(key, value);
        self.row(key, if value { "yes" } else { "no" });
    }

    /// Takes out the text, which ends with a newline.
    pub fn finish(&mut self) -> String {
        match self {
            Self::Json(text) => {
                text.extend_from_slice(b"}\n");
                printable_json(std::mem::take(text))
            }
            Self::Rows { heading, rows } => {
                let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
                let lines =
                    std::mem::take(rows).into_iter().map(|(label, value)| format!("  {label:width$}  {value}\n"));
                std::iter::once(format!("{heading}\n")).chain(lines).collect()
            }
        }
    }
}
