//! Parameters, feasibility and the target distribution: pure mathematics.

mod bounds;
mod distribution;
mod failure;
mod feasibility;
mod fixes;
mod params;
mod series;
mod walks;

pub use bounds::{gamma_min, gamma_pure, m_max, round_up, smallest_cutoff, unbounded_from};
pub use distribution::{Distribution, shares};
pub use failure::Failure;
pub use feasibility::{Bound, Check, Feasibility, Growable, Target};
pub use fixes::Fix;
pub use params::{Gamma, Limit, Params, show_gamma};
pub use series::power_sum;
pub use walks::{Dialling, is_tested};
