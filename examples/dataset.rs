//! The radicals of the groups in a manifest, held against the known ones.
//!
//! `cargo run --release --example dataset [MANIFEST]`

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;

use serde_json::Value;
use smallbase::{Group, io};

const MOST_POINTS: u64 = 100_000;

fn main() -> Result<(), Box<dyn Error>> {
    let built_in = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("datasets/manifest.jsonl");
    let manifest = std::env::args_os().nth(1).map_or_else(built_in, PathBuf::from);
    for line in std::fs::read_to_string(&manifest)?.lines().filter(|line| !line.trim().is_empty()) {
        let case: Value = serde_json::from_str(line)?;
        let text = |key: &str| case[key].as_str().ok_or_else(|| format!("expected the key `{key}` in {line}"));
        if case["degree"].as_u64() > Some(MOST_POINTS) {
            continue;
        }
        let group = match text("file") {
            Ok(file) => io::Reader::open(manifest.with_file_name(file))?.next().ok_or("no group")??.try_into()?,
            Err(_) => Group::named(text("recipe")?)?,
        };
        let started = Instant::now();
        let radical = group.solvable_radical()?.factored_order()?;
        println!("{:40} {:>7} points {:>9.1?}  {radical}", text("name")?, group.degree(), started.elapsed());
        if radical.value() != io::parse_order(text("radical")?)? {
            return Err(format!("expected a radical of order {}", text("radical")?).into());
        }
    }
    Ok(())
}
