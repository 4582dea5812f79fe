//! What is measured on a graph: the fit, the searches and the cost of a join.

mod fit;
mod flood;
mod forward;
mod mean;
mod overhead;
mod search;
mod trace;

pub use fit::{Fit, NoFit, fit_tail};
pub use flood::flood;
pub use mean::{Mean, rank};
pub use overhead::{JoinMessages, join_messages};
pub use search::{Curve, Search, SearchPlan, Searches, Sources, sample};
pub use trace::{Message, trace};
