//! The growth models, one file each behind the [`Rule`](rule::Rule) trait, and churn.

mod ba;
pub mod churn;
mod degree_target;
mod engine;
mod gaian;
mod growing;
mod hapa;
mod kernel;
#[cfg(test)]
mod literal;
mod model;
mod protocol;
mod random;
mod rule;
mod sda;
mod sda_tight;
mod sra;
#[cfg(test)]
pub mod tests;

pub use degree_target::{DegreeTarget, TargetError};
#[cfg(test)]
pub use growing::Reason;
pub use growing::{ChosenLink, Draw, Growth, Join, Picture, Surplus};
pub use model::Model;
pub use protocol::{DegreeList, Protocol};
pub use sda::{SdaList, degree_list};
pub use sda_tight::tight_list;
