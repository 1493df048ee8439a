//! The rows of a benchmark as a table, JSON Lines or CSV, each printed as soon as it is known.

use super::{Row, Status};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::text::{cell, printable, printable_json};

/// A longer name pushes its own row out of line, and leaves the others narrow.
const WIDEST_NAME: usize = 48;

pub struct Table {
    style: Style,
    rows: usize,
    right: usize,
    seconds: f64,
}

enum Style {
    Columns { name_width: usize },
    Json,
    Csv,
}

impl Table {
    pub fn new<'a>(json: bool, csv: bool, names: impl Iterator<Item = &'a str>) -> Self {
        let style = match (json, csv) {
            (true, _) => Style::Json,
            (_, true) => Style::Csv,
            _ => Style::Columns { name_width: names.map(str::len).fold("group".len(), usize::max).min(WIDEST_NAME) },
        };
        Self { style, rows: 0, right: 0, seconds: 0.0 }
    }

    /// The text of a row, with the heading before the first.
    pub fn row(&mut self, row: &Row) -> Outcome<Vec<u8>> {
        let is_first = self.rows == 0;
        self.rows += 1;
        self.right += usize::from(row.status == Status::Right);
        self.seconds += row.seconds.unwrap_or(0.0);
        let mut text = Vec::new();
        match self.style {
            Style::Columns { name_width } => text = columns(row, name_width, is_first).into_bytes(),
            Style::Json => {
                let line = serde_json::to_vec(row).map_err(|error| Failure::io("JSON", error))?;
                text = printable_json(line).into_bytes();
                text.push(b'\n');
            }
            Style::Csv => {
                let row = Row { name: cell(&row.name), message: row.message.as_deref().map(cell), ..row.clone() };
                // The writer flushes as it is dropped.
                let mut writer = csv::WriterBuilder::new().has_headers(is_first).from_writer(&mut text);
                writer.serialize(row).map_err(|error| Failure::io("CSV", error))?;
            }
        }
        Ok(text)
    }

    /// The last line of a table. The other styles have none.
    pub fn summary(&self, seed: u64) -> String {
        let Self { style: Style::Columns { .. }, rows, right, seconds } = self else { return String::new() };
        format!("{right} of {rows} right in {seconds:.3} s, with seed {seed}\n")
    }
}

fn columns(row: &Row, width: usize, with_heading: bool) -> String {
    let line = |[name, degree, seconds, memory, passes, status]: [&str; 6]| {
        format!("{name:width$} {degree:>9} {seconds:>9} {memory:>8} {passes:>9}  {status}\n")
    };
    let number = |value: Option<f64>, digits: usize| value.map_or("-".into(), |value| format!("{value:.digits$}"));
    let status = match row.status {
        Status::Right => "right",
        Status::Wrong => "WRONG",
        Status::Unchecked => "unchecked",
        Status::Failed => "failed",
    };
    let heading = with_heading.then(|| line(["group", "degree", "seconds", "MB", "passes", "answers"]));
    let degree = number(row.degree.map(|degree| degree as f64), 0);
    let memory = number(row.peak_bytes.map(|bytes| bytes as f64 / 1e6), 1);
    heading.unwrap_or_default()
        + &line([&printable(&row.name), &degree, &number(row.seconds, 3), &memory, &number(row.passes, 0), status])
}
