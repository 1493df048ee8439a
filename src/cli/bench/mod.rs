//! The `bench` command: analyzes the groups of a manifest, checks the answers, and reports time and memory.

mod manifest;
mod table;

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use serde::Serialize;
use smallbase::{Analysis, Group};

use super::console::Console;
use super::failure::{Failure, Outcome};
use super::feed::Feed;
use super::job::until;
use super::options::{Certainty, Limits, Settings};
use super::text::printable;
use manifest::Case;
use table::Table;

/// The exit status where an answer differs from the manifest's.
const WRONG_ANSWER: u8 = 1;

#[derive(Args)]
pub struct BenchCall {
    /// JSON Lines with a group and its answers on each line [default: the built-in dataset]
    manifest: Option<PathBuf>,
    /// Pass over the groups on more points than this
    #[arg(long, value_name = "N")]
    max_degree: Option<usize>,
    /// Take only the groups of this tier: xs, s, m or l in the built-in dataset
    #[arg(long)]
    tier: Option<String>,
    /// Print a line of JSON for each group
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print comma-separated values
    #[arg(long)]
    csv: bool,
    #[command(flatten)]
    certainty: Certainty,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Right,
    Wrong,
    /// The manifest gives no answer to compare.
    Unchecked,
    #[default]
    Failed,
}

/// The outcome for one group. The fields are the keys of the JSON and the columns of the CSV.
#[derive(Clone, Default, Serialize)]
struct Row {
    name: String,
    degree: Option<usize>,
    status: Status,
    seconds: Option<f64>,
    peak_bytes: Option<u64>,
    passes: Option<f64>,
    seed: u64,
    certain: Option<bool>,
    error_bound: Option<f64>,
    message: Option<String>,
}

pub fn run(call: BenchCall, console: &Console) -> Outcome<u8> {
    let mut cases = manifest::read(call.manifest.as_deref())?;
    if let Some(tier) = &call.tier {
        cases.retain(|case| case.tier == tier.as_str());
        if cases.is_empty() {
            return Err(Failure::bad_call(format!("no group of the manifest has the tier `{tier}`")));
        }
    }
    let mut settings = call.certainty.settle(&call.limits)?;
    settings.options = console.watching(settings.options);
    let most = call.max_degree.unwrap_or(usize::MAX);
    let cases: Vec<_> = cases.into_iter().filter(|case| case.degree.is_none_or(|degree| degree <= most)).collect();
    let mut table = Table::new(call.json, call.csv, cases.iter().map(|case| &*case.name));
    let mut status = 0;
    for case in &cases {
        let mut row = Row { name: case.name.clone(), degree: case.degree, seed: settings.seed, ..Row::default() };
        if let Err(failure) = measure(case, &settings, most, &mut row) {
            status = if status == 0 { failure.status } else { status };
            row.message = Some(failure.under_time_limit(settings.time_limit).message);
        } else if row.seconds.is_none() {
            continue;
        }
        status = if row.status == Status::Wrong { WRONG_ANSWER } else { status };
        row.message.iter().for_each(|message| console.complain(&printable(&format!("{}: {message}", row.name))));
        if !console.print(&table.row(&row)?)? {
            return Ok(status);
        }
    }
    console.print(table.summary(settings.seed).as_bytes())?;
    Ok(status)
}

/// Fills in the row, unless the group turns out to have more than `most` points.
fn measure(case: &Case, settings: &Settings, most: usize, row: &mut Row) -> Outcome {
    let mut feed = Feed::start(case.entries(settings), Vec::new(), settings.time_limit)?;
    let task = feed.chunk(&case.name)?.pop().ok_or_else(|| Failure::bad_call("expected a group"))?;
    let (mut record, _) = task.records?;
    row.degree = Some(record.degree);
    if case.degree.is_none() && record.degree > most {
        return Ok(());
    }
    // The order is an answer to check, and no help.
    record.order = None;
    let (group, started) = (Group::try_from(record)?.with_options(settings.options.clone()), Instant::now());
    let deadline = settings.time_limit.map(|limit| started + limit.saturating_sub(task.spent));
    let analysis = until(deadline, &group).analyze()?;
    row.seconds = Some(started.elapsed().as_secs_f64());
    let (statistics, certain) = (group.statistics(), analysis.radical.certainty()?.is_certain());
    (row.peak_bytes, row.passes) = (Some(statistics.peak_bytes), Some(statistics.passes.round()));
    (row.certain, row.error_bound) = (Some(certain), Some(if certain { 0.0 } else { settings.error_bound }));
    (row.status, row.message) = check(case, &group, &analysis)?;
    Ok(())
}

fn check(case: &Case, group: &Group, analysis: &Analysis) -> Outcome<(Status, Option<String>)> {
    let mut faults = Vec::new();
    if let Some(expected) = case.degree.filter(|&degree| degree != group.degree()) {
        faults.push(format!("degree: expected {expected}, got {}", group.degree()));
    }
    let orders = [
        ("order", &case.order, group),
        ("radical", &case.radical, &analysis.radical),
        ("fitting", &case.fitting, &analysis.fitting),
        ("center", &case.center, &analysis.center),
    ];
    for (key, expected, found) in orders {
        if let Some(expected) = expected
            && expected.0 != found.order()?
        {
            faults.push(format!("{key}: expected {}, got {}", expected.0, found.order()?));
        }
    }
    if let Some(expected) = &case.composition_factors {
        let mut expected: Vec<_> = expected.iter().map(|order| order.0.clone()).collect();
        let mut found: Vec<_> = analysis.composition.iter().map(|factor| factor.order().value()).collect();
        expected.sort();
        found.sort();
        if expected != found {
            faults.push(format!("composition_factors: expected {expected:?}, got {found:?}"));
        }
    }
    let has_answers = orders.iter().any(|order| order.1.is_some()) || case.composition_factors.is_some();
    Ok(match (faults.is_empty(), has_answers) {
        (false, _) => (Status::Wrong, Some(faults.join("; "))),
        (true, true) => (Status::Right, None),
        (true, false) => (Status::Unchecked, None),
    })
}
