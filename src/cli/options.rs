//! The options that commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use rand::rngs::OsRng;
use rand::{RngCore, TryRngCore};
use smallbase::io::{self, Format};
use smallbase::{BigUint, Method, Options};

use super::failure::{Failure, Outcome};
use super::feed::STACK;

/// More threads than any machine has cores are a typing error, and would take long to start.
const MOST_THREADS: i64 = 1024;

// A question about each group of an input.
#[derive(Args)]
pub struct Call {
    /// A file, - for standard input, or a name; several files hold the generators of one group
    #[arg(required = true, value_name = "GROUP")]
    pub groups: Vec<PathBuf>,
    /// Print a line of JSON for each group
    #[arg(long)]
    pub json: bool,
    /// Add the work done: passes, sifts, search nodes, tree depths and the time of each phase
    #[arg(long)]
    pub stats: bool,
    /// The known order, as 7920 or 2^4*3^2*5*11, which makes the answer certain
    #[arg(long, value_name = "N", value_parser = io::parse_order, help_heading = "Certainty")]
    pub order: Option<BigUint>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub certainty: Certainty,
    #[command(flatten)]
    pub limits: Limits,
}

// What the user decides in place of the files.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// Read files as gap, magma, sage, sympy, oscar, mathematica, meataxe, bliss, nauty, plain or json [default: by
    /// content]
    #[arg(long, value_name = "FORMAT")]
    pub input_format: Option<Format>,
    /// Take the group that the script GROUP assigns to this name [default: its last group]
    #[arg(long, value_name = "NAME")]
    pub pick: Option<String>,
    /// How files count their points, where the format leaves that open. Options and results count from 1 either way
    /// [default: by content]
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u32).range(0..=1))]
    pub first_point: Option<u32>,
}

// A question whose answer is a group.
#[derive(Args)]
pub struct SubgroupCall {
    /// Print generators of the result in cycle notation
    #[arg(long)]
    pub generators: bool,
    /// Write the result to a file; a batch needs JSON Lines
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write it as gap, magma, meataxe or json [default: by extension]
    #[arg(long, requires = "output")]
    pub format: Option<Format>,
    #[command(flatten)]
    pub call: Call,
}

// A question whose answer is a group, and that can be put to a quotient.
#[derive(Args)]
pub struct QuotientCall {
    /// Take it in the quotient by this normal subgroup, and give the preimage; repeat it for several files
    #[arg(long, value_name = "K")]
    pub modulo: Vec<PathBuf>,
    #[command(flatten)]
    pub call: SubgroupCall,
}

#[derive(Args)]
#[command(next_help_heading = "Certainty")]
pub struct Certainty {
    /// Prove the answer without a known order
    #[arg(long)]
    pub verify: bool,
    /// Bound the chance that a result is wrong, from 1e-100 to below 1
    #[arg(long, value_name = "E", default_value = "1e-9")]
    pub error: f64,
    /// Fix the random source: the same seed gives the same output [default: a fresh one]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// How radicals, p-cores and centralizers are found
    #[arg(long, default_value = "auto")]
    pub method: MethodName,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MethodName {
    Auto,
    LuksSeress,
}

#[derive(Args)]
#[command(next_help_heading = "Resources")]
pub struct Limits {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    pub threads: Option<u16>,
    /// Give up on a group after this time
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub time_limit: Option<Duration>,
    /// Give up on a group that needs more, as 500M or 2G [default: 3/5 of the free memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory_limit: Option<u64>,
}

/// What holds for every group of a run, with the defaults filled in.
#[derive(Clone)]
pub struct Settings {
    pub options: Options,
    pub seed: u64,
    pub error_bound: f64,
    pub time_limit: Option<Duration>,
    pub memory_limit: u64,
}

impl Limits {
    pub fn memory(&self) -> u64 {
        self.memory_limit.unwrap_or_else(Options::default_memory_limit)
    }

    /// Sizes the pool of threads, at the first call. That must come before any reading, which would start a default one.
    pub fn start_threads(&self) -> Outcome {
        static STARTED: std::sync::OnceLock<Result<(), String>> = std::sync::OnceLock::new();
        // 0 asks for one thread for each core.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).stack_size(STACK);
        let started = STARTED.get_or_init(|| pool.build_global().map_err(|error| error.to_string()));
        started.clone().map_err(|error| Failure::limit(format!("cannot start the threads: {error}")))
    }

    /// Settings with these limits and a fresh seed.
    pub fn settle(&self) -> Outcome<Settings> {
        self.start_threads()?;
        // 53 bits survive every JSON reader.
        let (seed, memory_limit) = (OsRng.unwrap_err().next_u64() >> 11, self.memory());
        let options = Options::new().seed(seed).memory_limit(memory_limit);
        let error_bound = Options::DEFAULT_ERROR_BOUND;
        Ok(Settings { options, seed, error_bound, time_limit: self.time_limit, memory_limit })
    }
}

impl Certainty {
    pub fn settle(&self, limits: &Limits) -> Outcome<Settings> {
        let settings = limits.settle()?;
        let seed = self.seed.unwrap_or(settings.seed);
        let method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::LuksSeress => Method::LuksSeress,
        };
        let options = settings.options.seed(seed).verify(self.verify).method(method).error_bound(self.error)?;
        Ok(Settings { options, seed, error_bound: self.error, ..settings })
    }
}

/// A point that counts from 1, as one that counts from 0.
pub fn parse_point(text: &str) -> Result<u32, &'static str> {
    text.trim().parse::<u32>().ok().and_then(|point| point.checked_sub(1)).ok_or("expected a point, counted from 1")
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    /// A longer limit is never reached, and a clock might not hold its end.
    const CENTURY: f64 = 3.2e9;
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    Ok(Duration::from_secs_f64(seconds.ok_or("expected a positive number of seconds")?.min(CENTURY)))
}

/// Bytes, with an optional unit: powers of 1000 for `K`, `M`, `G` and `T`, and of 1024 for `Ki` and so on.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a positive size such as 500M, 2G or 1.5GiB";
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[number.len()..].to_ascii_lowercase();
    let unit = unit.strip_suffix('b').unwrap_or(&unit);
    let (prefix, base) = unit.strip_suffix('i').filter(|rest| !rest.is_empty()).map_or((unit, 1e3), |p| (p, 1024.0));
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix).ok_or(EXPECTED)?;
    let bytes = number.trim().parse::<f64>().map_err(|_| EXPECTED)? * f64::powi(base, power as i32);
    if bytes >= 1.0 { Ok(bytes.round() as u64) } else { Err(EXPECTED) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_decimal_and_binary_units() {
        let good = [("4096", 4096), ("500M", 500_000_000), ("2g", 2_000_000_000), ("1.5 KiB", 1536), ("3kB", 3000)];
        for (text, bytes) in good {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "G", "0", "-1M", "5X", "5i", "nan", "inf", "5é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
