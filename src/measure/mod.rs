//! What is measured on a graph: the fit, its test, the searches, the shape and the cost of a join.

mod curve;
#[cfg(test)]
mod error_bars;
mod fit;
pub mod flood;
mod forward;
pub mod health;
mod law;
mod mean;
mod normalised;
mod overhead;
mod search;
mod shape;
pub mod strata;
mod tails;
mod trace;
#[cfg(feature = "app")]
mod verdict;
mod walk;

pub use curve::Curve;
pub use fit::{Fit, fit_tail};
pub use health::{largest_component, mean_hits};
pub use law::NoFit;
pub use mean::{Mean, tiers};
pub use overhead::{JoinMessages, join_messages};
pub use search::{Query, Search, SearchOptions, SearchPlan, Searches, Sources};
pub use shape::{Removal, Shape};
pub use trace::Message;
#[cfg(feature = "app")]
pub use verdict::{NoVerdict, RESAMPLES, Verdict, Xmin};
