//! Parameters, feasibility and the target distribution: pure mathematics.

mod bounds;
mod distribution;
mod failure;
mod feasibility;
mod fixes;
mod law;
mod mix;
mod nearest_mix;
mod params;
mod series;
#[cfg(test)]
pub mod tests;
mod walks;

pub use bounds::{
    GammaRange, HIGHEST_GAMMA, cutoff_range, gamma_min, gamma_pure, gamma_ranges, m_max, round_up,
    smallest_cutoff, unbounded_from,
};
pub use distribution::Distribution;
pub use failure::Failure;
pub use feasibility::{Bound, Check, Feasibility, Growable, Target};
pub use fixes::Fix;
pub use law::{Law, Room};
pub use mix::{ALL_JOINERS, Group, Joiners, Mix, ONE_PERCENT};
pub use nearest_mix::nearest_mix;
pub use params::{Gamma, Limit, Params, show_gamma};
pub use series::power_sum;
pub use walks::{Dialling, is_tested};
