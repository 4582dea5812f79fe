//! The three searches: what to run, and what comes out.

use std::{fmt, ops::Index, str::FromStr};

use serde::{Serialize, Serializer};

use super::{Curve, flood, forward::Queries};
use crate::base::{Error, Progress, Result, random::Rng, text};
use crate::graph::Graph;
use crate::theory::Limit;

/// A way to search an overlay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Fl,
    Nf,
    Rw,
}

impl Search {
    pub const ALL: [Self; 3] = [Self::Fl, Self::Nf, Self::Rw];

    pub fn short(self) -> &'static str {
        ["FL", "NF", "RW"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["flooding", "normalised flooding", "random walk"][self as usize]
    }

    /// Its name for a narrow heading.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Fl => "Flooding",
            Self::Nf => "Norm. flood",
            Self::Rw => "Random walk",
        }
    }

    /// Its name and its abbreviation, for a title.
    pub fn title(self) -> String {
        let (first, rest) = self.name().split_at(1);
        format!("{}{rest} ({})", first.to_uppercase(), self.short())
    }

    /// The TTL at which overlays of the paper's size differ most clearly. Later, flooding has
    /// reached everyone; earlier, the other two have hardly begun.
    pub fn telling_ttl(self) -> u32 {
        [4, 8, 8][self as usize]
    }
}

/// Which nodes start a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sources {
    /// Flooding from every node up to 20,000 nodes and from 512 beyond; NF and RW from as
    /// many as bring their standard errors within 1%.
    #[default]
    Auto,
    All,
    Count(u32),
}

impl FromStr for Sources {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "all" => Ok(Self::All),
            _ => Limit::SOURCES
                .parse(text)
                .map(Self::Count)
                .map_err(|e| Error::invalid(format!("{e}, or use all"))),
        }
    }
}

impl fmt::Display for Sources {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchPlan {
    pub ttl: u32,
    pub sources: Sources,
    /// How many neighbours NF forwards to.
    pub fanout: u32,
    /// Whether a first answer from a few of the sources will do.
    pub is_rough: bool,
}

impl SearchPlan {
    /// Runs all three searches.
    pub fn run(&self, graph: &Graph, seed: u64, progress: &Progress) -> Result<Searches> {
        let (nodes, half) = (graph.nodes(), progress.part(0.5));
        let (flooding, forwarding) = self.counts(nodes);
        let fl = flood(graph, &sample(flooding, nodes, seed), self.ttl, &half)?;
        let queries = Queries { graph, fanout: self.fanout, seed };
        let [nf, rw] = match forwarding {
            Some(count) => queries.over(&sample(count, nodes, seed), self.ttl, &half)?,
            None => queries.until_precise(
                self.ttl,
                fl.hits.last() == Some(&f64::from(nodes.saturating_sub(1))),
                &half,
            )?,
        };
        Ok(Searches { fl, nf, rw })
    }

    /// The sources of FL, and those of NF and RW unless they are as many as needed.
    fn counts(&self, nodes: u32) -> (u32, Option<u32>) {
        /// Flooding is exact up to so many nodes.
        const EXACT: u32 = 20_000;
        /// NF's messages for a rough answer.
        const FEW_MESSAGES: u64 = 1_000_000;
        let batch = flood::BATCH as u32;
        let (flooding, forwarding) = match self.sources {
            Sources::Auto => (if nodes > EXACT { batch } else { nodes }, None),
            Sources::All => (nodes, Some(nodes)),
            Sources::Count(count) => (count, Some(count)),
        };
        if !self.is_rough {
            return (flooding, forwarding);
        }
        let fanout = u64::from(self.fanout);
        let each = fanout.saturating_pow(self.ttl + 1).min(fanout * u64::from(nodes)).max(1);
        let few = (FEW_MESSAGES / each).clamp(1, 128) as u32;
        (flooding.min(batch), Some(forwarding.unwrap_or(few).min(few)))
    }

    /// The memory that searching takes, beside the graph.
    pub fn bytes(nodes: u32) -> u64 {
        flood::bytes(nodes).max(Queries::bytes(nodes)) + 4 * u64::from(nodes)
    }
}

/// `count` of the nodes, one from each of so many equal slices of the ids. Old peers are the hubs,
/// so this is steadier than a plain sample.
pub fn sample(count: u32, nodes: u32, seed: u64) -> Vec<u32> {
    let (mut rng, count) = (Rng::new(seed, "sources"), count.min(nodes));
    // One random offset moves all the bounds, so that every node is equally likely to be taken.
    let offset = u64::from(rng.below(nodes));
    let bound = |slice: u32| u64::from(slice) * u64::from(nodes) / u64::from(count);
    let member = |slice| offset + bound(slice) + rng.below_u64(bound(slice + 1) - bound(slice));
    (0..count).map(member).map(|node| (node % u64::from(nodes)) as u32).collect()
}

/// The results of all three searches.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Searches {
    fl: Curve,
    nf: Curve,
    rw: Curve,
}

impl Searches {
    /// The means over runs, or `None` without any.
    pub fn over<'a>(runs: impl Iterator<Item = &'a Self> + Clone) -> Option<Self> {
        runs.clone().next()?;
        let [fl, nf, rw] = Search::ALL
            .map(|search| Curve::over(&Vec::from_iter(runs.clone().map(|run| &run[search]))));
        Some(Self { fl, nf, rw })
    }

    /// Where the searches started, in words.
    pub fn sources(&self) -> String {
        let (fl, nf) = (text::plural(self.fl.sources, "source"), text::count(self.nf.sources));
        format!("FL from {fl}, NF and RW from up to {nf}")
    }
}

impl Index<Search> for Searches {
    type Output = Curve;

    fn index(&self, search: Search) -> &Curve {
        [&self.fl, &self.nf, &self.rw][search as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_are_distinct_and_favour_no_node() {
        let mut taken = [0; 7];
        for seed in 0..7000 {
            let sources = sample(5, 7, seed);
            assert_eq!(std::collections::BTreeSet::from_iter(&sources).len(), 5);
            sources.iter().for_each(|&node| taken[node as usize] += 1);
        }
        assert!(taken.iter().all(|count| (4850..5150).contains(count)), "{taken:?}");
    }
}
