//! Telling how the input was read: always in JSON, and in the text where there was a choice.

use smallbase::io::{Origin, Record};

use super::failure::{Failure, Outcome};
use super::report::Report;

const SHIFTED: &str = "its point 0 is point 1 in options and results";

/// The origins of the files of a group and of further groups. A named group has none.
#[derive(Default)]
pub struct Origins {
    first: Vec<Origin>,
    others: Vec<Vec<Origin>>,
}

impl Origins {
    pub fn of(first: &[Record], others: &[Vec<Record>]) -> Self {
        let origins = |records: &[Record]| records.iter().filter_map(Record::origin).cloned().collect();
        Self { first: origins(first), others: others.iter().map(|other| origins(other)).collect() }
    }

    /// Refuses a first point that no file follows.
    pub fn check_first_point(&self, first: u32) -> Outcome {
        let mut all = self.first.iter().chain(self.others.iter().flatten());
        match all.clone().next().filter(|_| !all.any(|origin| origin.first_point() == first)) {
            None => Ok(()),
            Some(origin) => Err(Failure::bad_call(format!(
                "--first-point {first} does not fit the format {}, which counts from {}",
                origin.format(),
                origin.first_point()
            ))),
        }
    }

    pub fn put(&self, report: &mut Report) {
        const KEYS: [&str; 4] = ["format", "first_point", "picked", "notes"];
        put(report, &self.first, KEYS, "input");
        for (origins, which) in self.others.iter().zip(["other", "third"]) {
            let keys = KEYS.map(|key| format!("{which}_{key}"));
            put(report, origins, keys.each_ref().map(String::as_str), &format!("{which} input"));
        }
    }
}

/// Tells how the permutation of an option, such as `element`, counts its points.
pub fn put_element(report: &mut Report, option: &str, first_point: u32) {
    report.field(&format!("{option}_first_point"), first_point);
    if first_point == 0 {
        report.row(option, format_args!("points from 0: {SHIFTED}"));
    }
}

/// The value that all files have, if they agree.
fn common<'a, T: PartialEq>(origins: &'a [Origin], value: impl Fn(&'a Origin) -> T) -> Option<T> {
    let first = value(origins.first()?);
    origins.iter().all(|origin| value(origin) == first).then_some(first)
}

fn put(report: &mut Report, origins: &[Origin], [format, first_point, picked, notes]: [&str; 4], label: &str) {
    let file = |index: usize| if origins.len() > 1 { format!("file {}: ", index + 1) } else { String::new() };
    let summary = |origin: &Origin| {
        let name = origin.picked().map_or(String::new(), |name| format!(", the group {name}"));
        let shift = if origin.first_point() == 0 { format!(": {SHIFTED}") } else { String::new() };
        format!("{}{name}, points from {}{shift}", origin.format(), origin.first_point())
    };
    let agree = common(origins, |origin| (origin.format(), origin.first_point(), origin.picked())).is_some();
    let mut lines = Vec::new();
    for (index, origin) in origins.iter().enumerate() {
        let chose = origin.first_point() == 0 || !origin.notes().is_empty();
        let told = if report.is_json() { !agree } else { chose };
        let sentences = told.then(|| summary(origin)).into_iter().chain(origin.notes().iter().cloned());
        lines.extend(sentences.map(|sentence| file(index) + &sentence));
    }
    report.field(format, common(origins, Origin::format).map(|format| format.to_string()));
    report.field(first_point, common(origins, Origin::first_point));
    report.field(picked, common(origins, Origin::picked).flatten());
    report.field(notes, &lines);
    if !lines.is_empty() {
        report.rows(label, lines);
    }
}
