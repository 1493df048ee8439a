//! Sylow subgroups beside the radical: `cargo bench --bench sylow [-- GROUP...]`.
//!
//! A group is a name or a file; the default is tier l of the dataset. Each time starts from the generators, so it
//! includes the chain and its test, and ends when the order of the subgroup is known.

#[path = "support/dataset.rs"]
mod dataset;

use std::path::Path;
use std::time::Instant;

use smallbase::{Group, Options, Result};

fn seconds(group: &Group, call: impl Fn(&Group) -> Result<Group>) -> Result<f64> {
    let fresh = Group::with_degree(group.degree(), group.generators()?.to_vec())?.with_options(Options::new().seed(1));
    let start = Instant::now();
    call(&fresh)?.order()?;
    Ok(start.elapsed().as_secs_f64())
}

fn main() -> Result<()> {
    let given: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let names = if given.is_empty() { dataset::tier("l").into_iter().map(|member| member.1).collect() } else { given };
    let mut logs = [0.0; 2];
    println!("{:24}{:>10}{:>10}{:>10}{:>10}", "group", "radical s", "2: ratio", "prime", "ratio");
    for name in &names {
        let path = Path::new(name);
        let group = if path.exists() { Group::read(path)? } else { Group::named(name)? };
        let largest = group.factored_order()?.primes().last().unwrap_or(2);
        let radical = seconds(&group, Group::solvable_radical)?;
        let ratio = |prime| seconds(&group, |group| group.sylow_subgroup(prime)).map(|time| time / radical);
        let ratios = [ratio(2)?, ratio(largest)?];
        let label = path.file_name().unwrap_or_default().to_string_lossy();
        println!("{label:24}{radical:10.2}{:10.1}{largest:10}{:10.1}", ratios[0], ratios[1]);
        logs.iter_mut().zip(ratios).for_each(|(sum, ratio)| *sum += ratio.ln());
    }
    let [two, largest] = logs.map(|sum| (sum / names.len() as f64).exp());
    println!("Sylow subgroup / radical, geometric mean: {two:.1} for the prime 2, {largest:.1} for the largest prime");
    Ok(())
}
