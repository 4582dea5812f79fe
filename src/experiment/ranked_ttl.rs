//! The TTL at which a search is ranked. Once a query reaches nearly everyone, all overlays look alike.

use super::Measured;
use crate::measure::Search;

/// A TTL is too high to rank at once the best overlay reaches this share of the peers.
const TOO_MANY: f64 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RankedTtl {
    pub ttl: u32,
    /// The search's usual TTL, if that was too high.
    pub lowered_from: Option<u32>,
}

impl RankedTtl {
    /// Why a TTL was lowered, to follow the word "lowered".
    pub const PURPOSE: &str = "to keep hit rates below 90%";

    /// One that the user has chosen.
    pub fn chosen(ttl: u32) -> Self {
        Self { ttl, lowered_from: None }
    }

    /// The search's usual TTL, or the highest below it that is not too high for any of the results.
    /// It is at least 1, and at most `most`.
    pub fn among(results: &[&Measured], search: Search, most: u32) -> Self {
        let usual = search.reference_ttl().min(most);
        let is_low_enough = |&ttl: &u32| {
            results.iter().all(|result| result.hit_rate(result.hits(search, ttl)) < TOO_MANY)
        };
        let ttl = (1..=usual).rfind(is_low_enough).unwrap_or(1);
        Self { ttl, lowered_from: (ttl < usual).then_some(usual) }
    }

    pub fn is_lowered(self) -> bool {
        self.lowered_from.is_some()
    }
}
