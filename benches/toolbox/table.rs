//! The ratios to the radical as a Markdown table.

use std::fmt;

use crate::case::TIME_LIMIT;
use crate::operations::Operation;

/// The time of an operation on one group over the time of that group's radical.
pub struct Ratio {
    pub group: String,
    pub value: f64,
    /// Whether the time limit stands for the time, which makes the value a lower bound.
    pub timed_out: bool,
}

pub struct Row {
    topic: &'static str,
    pub operation: &'static Operation,
    pub ratios: Vec<Ratio>,
}

pub struct Table {
    pub rows: Vec<Row>,
    pub failures: Vec<String>,
}

impl Table {
    /// An empty table for operations that come topic by topic.
    pub fn new(operations: impl Iterator<Item = (&'static str, &'static Operation)>) -> Self {
        let rows = operations.map(|(topic, operation)| Row { topic, operation, ratios: Vec::new() }).collect();
        Self { rows, failures: Vec::new() }
    }
}

fn geometric_mean(ratios: &[&Ratio]) -> String {
    let mean = (ratios.iter().map(|ratio| ratio.value.ln()).sum::<f64>() / ratios.len() as f64).exp();
    format!("{}{mean:.2}", if ratios.iter().any(|ratio| ratio.timed_out) { ">" } else { "" })
}

fn write_line(f: &mut fmt::Formatter<'_>, label: &str, rows: &[Row]) -> fmt::Result {
    let ratios: Vec<&Ratio> = rows.iter().flat_map(|row| &row.ratios).collect();
    match ratios.iter().max_by(|a, b| a.value.total_cmp(&b.value)) {
        Some(worst) => {
            writeln!(f, "| {label} | {} | {} | {} |", geometric_mean(&ratios), geometric_mean(&[worst]), worst.group)
        }
        None => writeln!(f, "| {label} | | | |"),
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| Operation | Geometric mean | Worst | Worst group |\n|---|--:|--:|---|")?;
        for topic in self.rows.chunk_by(|a, b| a.topic == b.topic) {
            write_line(f, &format!("**{}**", topic[0].topic), topic)?;
            topic.chunks(1).try_for_each(|row| write_line(f, &format!("`{}`", row[0].operation.name), row))?;
        }
        writeln!(
            f,
            "\nTimes are multiples of the radical's. N is normal in G and S in N; C and H have one and two random \
             generators."
        )?;
        for row in &self.rows {
            for ratio in row.ratios.iter().filter(|ratio| ratio.timed_out) {
                writeln!(f, "- Stopped at the limit of {TIME_LIMIT:?}: {}, {}", ratio.group, row.operation.name)?;
            }
        }
        self.failures.iter().try_for_each(|failure| writeln!(f, "- Failed and left out: {failure}"))
    }
}
