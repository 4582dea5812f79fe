//! The TTL at which a search is ranked. Once a query reaches nearly everyone, all overlays look alike.

use crate::experiment::Measured;
use crate::measure::Search;

/// In one hop a query reaches equally many peers in every model, so there is nothing to rank.
const LOWEST: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RankedTtl {
    pub ttl: u32,
    /// The search's usual TTL, if that was too high.
    pub lowered_from: Option<u32>,
}

impl RankedTtl {
    /// What is said of a lowered TTL where room is short.
    pub const LOWERED: &str = "lowered to tell the overlays apart";

    /// Why a TTL was lowered, to follow the word "lowered".
    pub fn reason(has_copies: bool) -> &'static str {
        if has_copies { "as the chance would reach 90%" } else { "as hit rates would reach 90%" }
    }

    /// One that the user has chosen.
    pub fn chosen(ttl: u32) -> Self {
        Self { ttl, lowered_from: None }
    }

    /// The search's usual TTL, lowered until none of the results reaches nearly everyone. It is at
    /// most `most`.
    pub fn among(results: &[&Measured], search: Search, most: u32) -> Self {
        let usual = search.reference_ttl().min(most);
        let mut ttl = usual;
        while ttl > LOWEST && results.iter().any(|result| result.success(search, ttl).is_saturated)
        {
            ttl -= 1;
        }
        Self { ttl, lowered_from: (ttl < usual).then_some(usual) }
    }

    pub fn is_lowered(self) -> bool {
        self.lowered_from.is_some()
    }
}
