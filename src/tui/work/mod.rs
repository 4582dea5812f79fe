//! Background work: what a job is, who runs it, and where the results are kept.

mod job;
mod preview;
mod results;
mod worker;

pub use job::{AnyJob, Finished, Job, LIGHT_BYTES, Lane, Scratch};
pub use preview::Previewed;
pub use results::Results;
pub use worker::{PANICKED, Worker, lower_priority};
