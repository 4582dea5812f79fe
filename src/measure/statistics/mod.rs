//! Samples of sources, and means with their intervals.

pub mod mean;
pub mod strata;
#[cfg(test)]
mod tests;
