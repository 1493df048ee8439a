//! The radical of a group on a million points, and further questions about that radical.
//!
//! `cargo run --release --example large_group [NAME]`

use std::time::Instant;

use smallbase::{Group, Options};

fn main() -> smallbase::Result<()> {
    let name = std::env::args().nth(1).unwrap_or_else(|| "AGL(2,1009)".into());
    let started = Instant::now();
    let group = Group::named_with(&name, Options::new().error_bound(1e-12)?)?;
    println!("{name} acts on {} points and has order {}", group.degree(), group.factored_order()?);

    // A result is a group like any other, and shares the chain of the group that it came from.
    let radical = group.solvable_radical()?;
    let fitting = radical.fitting_subgroup()?;
    let centralizer = group.centralizer(&fitting)?;
    println!("radical:            {}", radical.factored_order()?);
    println!("Fitting subgroup F: {}", fitting.factored_order()?);
    println!("centralizer of F:   {}", centralizer.factored_order()?);
    println!("{}, in {:.2?}", centralizer.certainty()?, started.elapsed());
    Ok(())
}
