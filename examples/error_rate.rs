//! How often the Monte Carlo radical is wrong, beside how often it may be.
//!
//! `cargo run --release --example error_rate [NAME]`

use smallbase::{Group, Operation, Options};

const TRIALS: u64 = 2000;

fn main() -> smallbase::Result<()> {
    let name = std::env::args().nth(1).unwrap_or_else(|| "Direct(AGL(2,7),Wreath(C2,C4))".into());
    let group = Group::named(&name)?;
    println!("{TRIALS} runs on {name}");
    println!("promised  failures  proved  measured rate      refuted");
    for bound in [0.5, 0.1, 0.01] {
        let options = Options::new().seed(1).error_bound(bound)?;
        let rate = group.clone().with_options(options).error_rate(Operation::Radical, TRIALS)?;
        let (low, high) = rate.interval();
        println!("{bound:8}  {:8}  {:6}  {low:.4} to {high:.4}   {}", rate.failures, rate.proved, rate.is_refuted());
    }
    Ok(())
}
