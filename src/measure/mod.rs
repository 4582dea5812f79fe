//! What is measured on a graph: the fit, the searches and the cost of a join.

mod curve;
mod fit;
mod flood;
mod forward;
mod health;
mod mean;
mod normalised;
mod overhead;
mod search;
mod trace;
mod walk;

pub use curve::Curve;
pub use fit::{Fit, NoFit, fit_tail};
pub use flood::flood;
pub use health::{largest_component, near_hits};
pub use mean::{Mean, rank};
pub use overhead::{JoinMessages, join_messages};
pub use search::{Query, Search, SearchOptions, SearchPlan, Searches, Sources, sample};
pub use trace::Message;
