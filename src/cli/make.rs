//! The `make` command.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgGroup, Args};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::io::{self, Format};
use smallbase::{Error, Perm};

use super::console::Console;
use super::failure::{Failure, Outcome};
use super::feed::Feed;
use super::input::{self, Source};
use super::options::{Limits, Reading};
use super::output::{Output, choose_format};

/// The products that mixing takes for each generator.
const MIXING_STEPS: usize = 10;

#[derive(Args)]
#[command(group(ArgGroup::new("random").multiple(true)))]
pub struct MakeCall {
    /// A name such as M24, 'AGL(2,1009)' or 'Wreath(PSL(2,7),S3)'
    name: String,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write gap, magma, meataxe or json [default: by extension, or gap]
    #[arg(long)]
    format: Option<Format>,
    /// Number the points at random
    #[arg(long, group = "random")]
    relabel: bool,
    /// Replace the generators by random products that generate the same group
    #[arg(long, group = "random")]
    mix: bool,
    /// Fix the random source. One seed numbers all groups of one degree alike
    #[arg(long, value_name = "S", default_value = "0", requires = "random")]
    seed: u64,
    #[command(flatten)]
    limits: Limits,
}

impl MakeCall {
    /// Mixes and relabels as the options say. `poll` is called between passes.
    fn disguise(&self, degree: usize, generators: &mut [Perm], poll: impl Fn() -> Outcome) -> Outcome {
        let (mut rng, count) = (Xoshiro256PlusPlus::seed_from_u64(self.seed), generators.len());
        if self.relabel {
            let mut names: Vec<u32> = (0..degree as u32).collect();
            names.shuffle(&mut rng);
            let names = Perm::from_images(names)?;
            generators.iter_mut().try_for_each(|perm| poll().map(|()| *perm = perm.conjugate(&names)))?;
        }
        for _ in 0..if self.mix && count > 1 { MIXING_STEPS * count } else { 0 } {
            poll()?;
            let target = rng.random_range(0..count);
            generators[target] = &generators[target] * &generators[(target + rng.random_range(1..count)) % count];
        }
        Ok(())
    }
}

pub fn run(call: MakeCall, console: &Console) -> Outcome<u8> {
    let (started, format) = (Instant::now(), choose_format(call.output.as_deref(), call.format)?);
    let mut settings = call.limits.settle()?;
    settings.options = console.watching(settings.options);
    let entries = input::entries(vec![Source::Name(call.name.clone())], &Reading::default(), &settings);
    for task in Feed::start(entries, Vec::new(), settings.time_limit)?.chunk(&call.name)? {
        let (mut record, _) = task.records?;
        record.name = Some(task.name);
        call.disguise(record.degree, &mut record.generators, || match settings.time_limit {
            Some(limit) if started.elapsed() >= limit => {
                Err(Failure::limit(format!("the time limit of {} s passed while shuffling", limit.as_secs_f64())))
            }
            _ => Ok(()),
        })?;
        console.finish();
        let written = match &call.output {
            Some(path) => Ok(Output::new(path.clone(), Some(format))?.finish_with(&record)?),
            None => io::write(&mut std::io::stdout().lock(), &record, format),
        };
        if !matches!(written, Err(Error::Io { kind: ErrorKind::BrokenPipe, .. })) {
            written?;
        }
    }
    Ok(0)
}
