//! The `smallbase` command: a thin layer over the library. `docs/command-line.md` is its manual.

#![forbid(unsafe_code)]

mod cli;

fn main() -> std::process::ExitCode {
    cli::run().into()
}
