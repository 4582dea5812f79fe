//! Experiments: settings in, plain results out. All can be cancelled, and none depends on the
//! number of threads.

pub mod analysis;
#[cfg(test)]
mod calibration;
pub mod churn;
mod extras;
mod graph_file;
mod measured;
mod overhead;
mod overlay_cache;
pub mod paper;
mod ranked_ttl;
mod ranking;
#[cfg(test)]
pub mod real_settings;
mod recovery;
pub mod remarks;
mod runs;
mod settings;
mod simulation;
mod sketch;
pub mod stepping;
mod study;
pub mod sweep;
mod timings;
pub mod tuning;

pub use extras::Extras;
pub use graph_file::{Columns, GraphFile, Layout};
pub use measured::{Measured, Subject};
pub use overhead::Cost;
pub use overlay_cache::OverlayCache;
pub use ranked_ttl::RankedTtl;
pub use ranking::{Criterion, Ranking};
pub use recovery::{During, Recovery};
pub use runs::Runs;
pub use settings::{
    BroadcastSettings, ChurnSettings, ProtocolSettings, Section, Setting, Settings, Stride, Value,
    Words,
};
pub use simulation::{Simulated, Simulation};
pub use sketch::{DRAWN, Sketch};
pub use study::Study;
pub use timings::Timings;
