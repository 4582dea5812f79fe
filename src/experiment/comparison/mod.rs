//! Growing and measuring each model over several runs, and ranking the results.

pub mod extras;
pub mod join_cost;
pub mod measured;
pub mod overlay_cache;
pub mod ranked_ttl;
pub mod ranking;
pub mod study;
