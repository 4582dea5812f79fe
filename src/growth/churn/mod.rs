//! Churn: peers leave and join, and the neighbours of a leaver repair the hole.
//!
//! Kernel and Random repair by [`redial`]ling. SRA and SDA-tight make a leave the inverse of a join.
//! There each of the b neighbours of a leaver replaces its lost link: b−k of them link to a new peer,
//! and the other k take a link over from one. That removes k edges in all, and in expectation undoes
//! what a join does to the degree counts.

mod overlay;
mod redial;
mod repair;
mod steering;
#[cfg(test)]
mod tests;

pub use overlay::{ChurnEvent, ChurningOverlay, Costs, Victims};
pub use repair::Repair;
pub use steering::{MODELS, repairing};
