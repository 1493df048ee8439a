//! The `smallbase` command: a thin layer over the library. `docs/command-line.md` is its manual.

#![deny(unsafe_code)]

mod allocator;
mod cli;

fn main() -> std::process::ExitCode {
    allocator::keep_freed_pages();
    cli::run(std::env::args_os()).into()
}
