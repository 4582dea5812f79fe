//! How to search, and from where.

use std::{fmt, str::FromStr};

use serde::{Serialize, Serializer};

use super::copies::Copies;
use super::flood;
use super::forward::{Budget, Queries};
use crate::base::{Error, Result};
use crate::theory::Limit;

/// Which nodes start a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sources {
    /// Flooding from every node up to 20,000 nodes and from 512 beyond; NF and RW from as
    /// many as bring their standard errors within 1%.
    #[default]
    Auto,
    /// Enough for a mean over several runs: flooding from 512 nodes at any size, NF and RW on a small
    /// budget, and a broadcast from 16. Only the application needs it.
    #[doc(hidden)]
    Few,
    /// Every node.
    All,
    /// So many. NF and RW spread them evenly over the ids, and flooding takes more near the hubs.
    Count(u32),
}

impl Sources {
    pub(crate) fn for_flooding(self, nodes: u32) -> u32 {
        /// Flooding is exact up to so many nodes.
        const EXACT: u32 = 20_000;
        match self {
            Self::Auto if nodes > EXACT => flood::BATCH as u32,
            Self::Few => nodes.min(flood::BATCH as u32),
            Self::Auto | Self::All => nodes,
            Self::Count(count) => count,
        }
    }
}

impl FromStr for Sources {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "few" => Ok(Self::Few),
            "all" => Ok(Self::All),
            _ => Limit::SOURCES
                .parse(text)
                .map(Self::Count)
                .map_err(|e| Error::invalid(format!("{e}, or use auto, few or all"))),
        }
    }
}

impl fmt::Display for Sources {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Few => f.write_str("few"),
            Self::All => f.write_str("all"),
            Self::Count(count) => count.fmt(f),
        }
    }
}

impl Serialize for Sources {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Count(count) => serializer.serialize_u32(*count),
            _ => serializer.collect_str(self),
        }
    }
}

/// How to search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SearchPlan {
    pub ttl: u32,
    pub sources: Sources,
    /// How many neighbours NF forwards to.
    pub fanout: u32,
    pub copies: Copies,
    /// Whether a first answer from a few of the sources will do.
    pub is_rough: bool,
}

/// How many sources the searches start from.
pub(super) struct SourceCounts {
    pub flooding: u32,
    pub forwarding: ForwardingSources,
}

/// How many sources NF and RW start from.
pub(super) enum ForwardingSources {
    Count(u32),
    /// As many as their precision needs.
    Within(Budget),
}

impl SearchPlan {
    /// A full search for an item with one copy.
    pub fn new(ttl: u32, sources: Sources, fanout: u32) -> Self {
        Self { ttl, sources, fanout, copies: Copies::ONE, is_rough: false }
    }

    pub(super) fn counts(&self, nodes: u32) -> SourceCounts {
        /// NF's messages for a rough answer.
        const FEW_MESSAGES: u64 = 1_000_000;
        /// The most sources of NF and RW for a rough answer.
        const FEW_SOURCES: u64 = 128;
        let batch = flood::BATCH as u32;
        let flooding = self.sources.for_flooding(nodes);
        let forwarding = match self.sources {
            Sources::Auto => ForwardingSources::Within(Budget::AUTO),
            Sources::Few => ForwardingSources::Within(Budget::FEW),
            Sources::All | Sources::Count(_) => ForwardingSources::Count(flooding),
        };
        if !self.is_rough {
            return SourceCounts { flooding, forwarding };
        }
        let fanout = u64::from(self.fanout);
        let each = fanout.saturating_pow(self.ttl + 1).min(fanout * u64::from(nodes)).max(1);
        let few = (FEW_MESSAGES / each).clamp(1, FEW_SOURCES) as u32;
        SourceCounts {
            flooding: flooding.min(batch),
            forwarding: ForwardingSources::Count(few.min(flooding)),
        }
    }

    /// The memory that searching takes, beside the graph.
    pub fn bytes(nodes: u32) -> u64 {
        flood::bytes(nodes).max(Queries::bytes(nodes)) + 8 * u64::from(nodes)
    }
}
