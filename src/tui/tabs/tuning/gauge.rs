//! What one of Tuning's charts measures.

use crate::experiment::Measured;
use crate::io::figures::Axis;
use crate::measure::{Mean, Search};
use crate::tui::context::Detail;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gauge {
    /// The peers that a search reaches.
    Hits { search: Search, ttl: u32 },
    /// The load that flooding puts on the busiest peers.
    Load { ttl: u32 },
    /// The seconds until every peer has a broadcast message.
    Broadcast,
}

impl Gauge {
    pub fn detail(self) -> Detail {
        match self {
            Self::Hits { .. } => Detail::Searches,
            Self::Load { ttl } => Detail::Load { search: Search::Fl, ttl },
            Self::Broadcast => Detail::Broadcast,
        }
    }

    pub fn read(self, result: &Measured) -> Mean {
        match self {
            Self::Hits { search, ttl } => result.hits(search, ttl),
            Self::Load { .. } => result.busiest_load(Search::Fl),
            Self::Broadcast => result.broadcast_ms().times(0.001),
        }
    }

    /// The reading with the sign that makes more better.
    pub fn score(self, result: &Measured) -> Mean {
        let reading = self.read(result);
        if matches!(self, Self::Hits { .. }) { reading } else { reading.negated() }
    }

    /// What a value is best for, after a model's name: "SRA's …".
    pub fn purpose(self) -> String {
        match self {
            Self::Hits { search, ttl } => format!("{} at TTL {ttl}", search.name()),
            Self::Load { .. } => "busiest peers".into(),
            Self::Broadcast => "broadcast".into(),
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::Hits { search, ttl } => format!("{} at TTL {ttl}", search.title()),
            Self::Load { ttl } => format!("Flooding's load on the busiest peers at TTL {ttl}"),
            Self::Broadcast => "Time of a broadcast".into(),
        }
    }

    /// An axis for readings from `low` to `high`. A margin keeps them off the frame.
    pub fn axis(self, low: f64, high: f64) -> Axis {
        /// Readings that differ by more than this factor get a logarithmic axis.
        const WIDE_RANGE: f64 = 8.0;
        let label = match self {
            Self::Hits { .. } => "hits",
            Self::Load { .. } => "messages per query",
            Self::Broadcast => "seconds",
        };
        if !matches!(self, Self::Hits { .. }) && low > 0.0 && high > WIDE_RANGE * low {
            return Axis::log(label).covering([low / 1.2, high * 1.2]);
        }
        let margin = (0.12 * (high - low)).max(0.02 * high);
        Axis::linear(label).covering([(low - margin).max(0.0), high + margin])
    }
}
