//! Prints the table of measured against promised error rates in `docs/guarantees.md`.

#[path = "../tests/public/statistics/traps.rs"]
mod traps;

use smallbase::{Operation, Options, Result};

const TRIALS: u64 = 6_000;

fn main() -> Result<()> {
    println!("| Group | Promised | Trials | Proved anyway | Failures | 99% interval |\n|---|---|---|---|---|---|");
    for (name, group) in traps::all() {
        for (seed, error) in (1..).zip([0.25, 0.1, 0.01]) {
            let options = Options::new().seed(seed).error_bound(error)?;
            let rate = group.clone().with_options(options).error_rate(Operation::Radical, TRIALS)?;
            let (low, high) = rate.interval();
            println!("| {name} | {error} | {TRIALS} | {} | {} | {low:.4} to {high:.4} |", rate.proved, rate.failures);
        }
    }
    Ok(())
}
