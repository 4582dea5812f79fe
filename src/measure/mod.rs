//! What is measured on a graph: the fit, its test, the distance from the target, the searches and
//! their load, the shape, the time of a broadcast and the cost of a join.

mod broadcast;
mod fit;
pub mod health;
mod join_cost;
mod off_target;
pub mod search;
mod shape;
pub mod statistics;

pub use broadcast::{Broadcast, BroadcastPlan, FastPeers, Transfer};
#[cfg(feature = "app")]
pub use fit::plausibility::{Plausibility, RESAMPLES, Untestable, Xmin};
pub use fit::{Fit, caveat::Caveat, fit_tail, power_law::NoFit};
pub use health::{Checkpoint, largest_component, mean_hits};
pub use join_cost::{JoinMessages, join_messages};
pub use off_target::{OffTarget, Yardstick};
pub use search::{
    Copies, LoadPlan, Loads, Query, Search, SearchOptions, SearchPlan, Searches, Sources,
};
pub use search::{curve::Curve, load::Load, trace::Message};
pub use shape::{Removal, Shape};
pub use statistics::mean::{Mean, tiers};
