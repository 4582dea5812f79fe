//! How long something mostly takes, and how long it seldom exceeds.

/// In ms.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Timings {
    pub median: f64,
    pub p95: f64,
}

impl Timings {
    /// `quantile` gives the time that so many percent of all times does not exceed, if there are any.
    pub fn of(quantile: impl Fn(u32) -> Option<f64>) -> Option<Self> {
        Some(Self { median: quantile(50)?, p95: quantile(95)? })
    }
}
