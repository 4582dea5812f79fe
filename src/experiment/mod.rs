//! Experiments: settings in, plain results out. All can be cancelled, and none depends on the
//! number of threads.

pub mod analysis;
pub mod churn;
mod comparison;
pub mod paper;
mod settings;
pub mod simulation;
pub mod stepping;
pub mod sweep;
#[cfg(test)]
pub mod tests;
pub mod tuning;

pub use comparison::measured::{Measured, Subject};
pub use comparison::ranking::{Criterion, Ranking, remark_on_aimless};
pub use comparison::{extras::Extras, join_cost::Cost, overlay_cache::OverlayCache};
pub use comparison::{ranked_ttl::RankedTtl, study::Study};
pub use settings::graph_file::{Columns, GraphFile, Layout};
pub use settings::{ChurnSettings, Section, Setting, Settings, Stride, Value, Words, runs::Runs};
pub use simulation::recovery::{During, Recovery};
pub use simulation::{Simulated, Simulation, timings::Timings};
pub use stepping::sketch::{DRAWN, Sketch};
