//! Background work: what can be asked for, who does it, and where the results are kept.

mod bench;
mod job;
mod results;
mod worker;

#[cfg(test)]
pub use bench::Bench;
pub use job::{Export, Finished, Job, Outcome};
pub use results::Results;
pub use worker::{Worker, give_way};
