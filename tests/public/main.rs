//! Tests that use the public calls alone. `cargo test` runs them within the library, by `src/tests.rs`, so that its
//! optimized code is compiled once. `cargo test --release --test public` runs them on the library as users get it.

mod cycles;
mod datasets;
mod group;
mod statistics;

fn options(seed: u64) -> smallbase::Options {
    smallbase::Options::new().seed(seed)
}
