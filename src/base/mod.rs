//! What every layer needs and that knows nothing of overlays.

mod cgroup;
mod error;
mod latency;
pub mod memory;
mod order;
pub mod parse;
mod progress;
pub mod quantile;
pub mod random;
pub mod text;
pub mod units;

pub use error::{Error, OutOfRange, Result};
pub use latency::Latency;
pub use order::{Order, sort_floats};
pub use progress::Progress;

/// The program's version, which every result names.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Property-test settings that try the same cases on every run.
#[cfg(test)]
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2014);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
