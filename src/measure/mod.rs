//! What is measured on a graph: the fit, its test, the searches and their load, the shape, the
//! time of a broadcast and the cost of a join.

mod broadcast;
mod caveat;
mod curve;
#[cfg(test)]
mod error_bars;
mod fit;
pub mod flood;
mod forward;
pub mod health;
mod law;
mod load;
mod mean;
mod missing_links;
mod normalised;
mod overhead;
mod rivals;
mod search;
mod shape;
pub mod strata;
mod tails;
mod trace;
#[cfg(feature = "app")]
mod verdict;
mod walk;

pub use broadcast::{Broadcast, BroadcastPlan, Transfer};
pub use caveat::Caveat;
pub use curve::Curve;
pub use fit::{Fit, fit_tail};
pub use health::{Checkpoint, largest_component, mean_hits};
pub use law::NoFit;
pub use load::Load;
pub use mean::{Mean, tiers};
pub use overhead::{JoinMessages, join_messages};
pub use search::{LoadPlan, Loads, Query, Search, SearchOptions, SearchPlan, Searches, Sources};
pub use shape::{Removal, Shape};
pub use trace::Message;
#[cfg(feature = "app")]
pub use verdict::{NoVerdict, RESAMPLES, Verdict, Xmin};
