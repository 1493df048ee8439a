//! What each operation of the normal-structure toolbox costs, as a multiple of the radical of the same group.
//!
//! `cargo bench --bench toolbox [-- FILTER...]` prints a Markdown table. A filter picks the operations whose name or
//! topic holds it. Every time includes building the chains, and leaves out reading.
//!
//! - `SMALLBASE_GROUPS=DIR` takes each `NAME.g` of a folder, as `compare.py` writes them, for tier m of the dataset.
//! - `SMALLBASE_VERBOSE=1` prints every time to standard error.

#[path = "toolbox/case.rs"]
mod case;
#[path = "support/dataset.rs"]
mod dataset;
#[path = "toolbox/operations.rs"]
mod operations;
#[path = "toolbox/table.rs"]
mod table;

use std::env;
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use case::{Case, Source, TIME_LIMIT};
use operations::{Operation, RADICAL, TOPICS};
use table::{Ratio, Table};

/// A time is the median over this many seeds, unless they take longer than `PATIENCE` together.
const SEEDS: u64 = 3;
const PATIENCE: Duration = Duration::from_secs(2);

/// The time of an operation; `None` where it reaches the time limit.
fn measure(operation: &Operation, case: &Case) -> smallbase::Result<Option<Duration>> {
    let mut times = Vec::new();
    for seed in 1..=SEEDS {
        let groups = case.fresh(seed)?;
        let start = Instant::now();
        match (operation.call)(&groups, case) {
            Err(smallbase::Error::TimeLimit { .. }) => return Ok(None),
            outcome => outcome?,
        }
        times.push(start.elapsed());
        if times.iter().sum::<Duration>() > PATIENCE {
            break;
        }
    }
    times.sort();
    Ok(Some((times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2))
}

/// Adds the ratios on one group to the table.
fn run_case(source: &Source, table: &mut Table) -> Result<(), Box<dyn Error>> {
    let (name, case) = (source.name(), source.load()?);
    let verbose = env::var_os("SMALLBASE_VERBOSE").is_some_and(|value| value != "0");
    let time = |operation: &Operation| {
        let outcome = measure(operation, &case);
        match &outcome {
            Ok(Some(time)) if verbose => eprintln!("{name:28} {:36} {:9.4} s", operation.name, time.as_secs_f64()),
            Ok(None) if verbose => eprintln!("{name:28} {:36} time limit", operation.name),
            _ => {}
        }
        outcome
    };
    let radical = time(&RADICAL)?.ok_or("the radical reaches the time limit")?;
    for row in &mut table.rows {
        match time(row.operation) {
            Ok(time) => row.ratios.push(Ratio {
                group: name.clone(),
                value: time.unwrap_or(TIME_LIMIT).div_duration_f64(radical),
                timed_out: time.is_none(),
            }),
            Err(error) => table.failures.push(format!("{name}, {}: {error}", row.operation.name)),
        }
    }
    Ok(())
}

fn run() -> Result<bool, Box<dyn Error>> {
    let filters: Vec<String> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let is_chosen = |text: &str| filters.is_empty() || filters.iter().any(|filter| text.contains(filter));
    let all = TOPICS.iter().flat_map(|&(topic, operations)| operations.iter().map(move |operation| (topic, operation)));
    let mut table = Table::new(all.filter(|(topic, operation)| is_chosen(topic) || is_chosen(operation.name)));
    if table.rows.is_empty() {
        // Cargo hands one filter to all benches, so this is no error.
        eprintln!("toolbox: no operation matches the filter");
        return Ok(true);
    }
    let sources = match env::var_os("SMALLBASE_GROUPS") {
        Some(folder) => Source::in_folder(&PathBuf::from(folder))?,
        None => Source::built_in(),
    };
    for source in sources {
        if let Err(error) = run_case(&source, &mut table) {
            table.failures.push(format!("{}: {error}", source.name()));
        }
    }
    print!("{table}");
    Ok(table.failures.is_empty())
}

fn main() -> ExitCode {
    match run() {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => {}
        Err(error) => eprintln!("toolbox: {error}"),
    }
    ExitCode::FAILURE
}
