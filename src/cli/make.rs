//! The `make` command.

use std::io::ErrorKind;
use std::path::PathBuf;

use clap::Args;
use smallbase::Error;
use smallbase::io::{self, Format};

use super::console::Console;
use super::failure::Outcome;
use super::feed::Feed;
use super::input::{self, Source};
use super::options::{Limits, Reading};
use super::output::{Output, choose_format};

#[derive(Args)]
pub struct MakeCall {
    /// A name such as M24, 'AGL(2,1009)' or 'Wreath(PSL(2,7),S3)'
    name: String,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write gap, magma, meataxe or json [default: by extension, or gap]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(call: MakeCall, console: &Console) -> Outcome<u8> {
    let format = choose_format(call.output.as_deref(), call.format)?;
    let mut settings = call.limits.settle()?;
    settings.options = console.watching(settings.options);
    let entries = input::entries(vec![Source::Name(call.name.clone())], &Reading::default(), &settings);
    for task in Feed::start(entries, Vec::new(), settings.time_limit)?.chunk(&call.name)? {
        let (mut record, _) = task.records?;
        record.name = Some(task.name);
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
