//! The three searches: what to run, and what comes out.

use std::{fmt, ops::Add, ops::Index, str::FromStr};

use serde::{Serialize, Serializer};

use super::{Mean, flood, forward::forward};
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
    /// Flooding from every node up to 20,000 nodes and from 512 beyond; NF and RW from 1,000.
    #[default]
    Auto,
    All,
    Count(u32),
}

impl Sources {
    fn count(self, search: Search, nodes: u32) -> u32 {
        nodes.min(match self {
            Self::Count(count) => count,
            Self::Auto if search != Search::Fl => 1000,
            Self::Auto if nodes > 20_000 => flood::BATCH as u32,
            Self::Auto | Self::All => nodes,
        })
    }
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
}

impl SearchPlan {
    /// Runs all three searches.
    pub fn run(&self, graph: &Graph, seed: u64, progress: &Progress) -> Result<Searches> {
        let sources =
            |search| sample(self.sources.count(search, graph.nodes()), graph.nodes(), seed);
        let fl = flood(graph, &sources(Search::Fl), self.ttl, &progress.part(0.7))?;
        let [nf, rw] = forward(graph, &sources(Search::Nf), self, seed, &progress.part(0.3))?;
        Ok(Searches { fl, nf, rw })
    }

    /// The memory that searching takes, beside the graph.
    pub fn bytes(nodes: u32) -> u64 {
        flood::bytes(nodes) + 4 * u64::from(nodes)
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

/// A search's mean results, indexed by TTL from 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Curve {
    /// How many nodes the search started from.
    pub sources: u32,
    /// The distinct nodes reached, other than the source.
    pub hits: Vec<f64>,
    /// The transmissions, duplicates too.
    pub messages: Vec<f64>,
    /// Half-widths of the 95% intervals over runs, if there were several.
    pub(crate) hits_ci95: Option<Vec<f64>>,
    pub(crate) messages_ci95: Option<Vec<f64>>,
}

impl Curve {
    /// The hits at a TTL, or at the last one measured if that is lower.
    pub(crate) fn hits_at(&self, ttl: u32) -> Mean {
        let t = (ttl as usize).min(self.hits.len() - 1);
        Mean { value: self.hits[t], ci95: self.hits_ci95.as_ref().map(|widths| widths[t]) }
    }

    fn over(runs: &[&Self]) -> Self {
        let column = |values: fn(&Self) -> &[f64]| {
            let means =
                (0..runs[0].hits.len()).map(|t| Mean::of(runs.iter().map(|run| values(run)[t])));
            (means.clone().map(|mean| mean.value).collect(), means.map(|mean| mean.ci95).collect())
        };
        let (hits, hits_ci95) = column(|curve| &curve.hits);
        let (messages, messages_ci95) = column(|curve| &curve.messages);
        Self { sources: runs[0].sources, hits, messages, hits_ci95, messages_ci95 }
    }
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
        format!("FL from {fl}, NF and RW from {nf}")
    }
}

impl Index<Search> for Searches {
    type Output = Curve;

    fn index(&self, search: Search) -> &Curve {
        [&self.fl, &self.nf, &self.rw][search as usize]
    }
}

/// Sums over sources by TTL. They are whole numbers, so the order of adding cannot matter.
pub(super) struct Totals {
    pub hits: Vec<u64>,
    pub messages: Vec<u64>,
}

impl Totals {
    pub fn new(ttl: u32) -> Self {
        Self { hits: vec![0; ttl as usize + 1], messages: vec![0; ttl as usize + 1] }
    }

    pub fn mean(&self, sources: usize) -> Curve {
        let mean =
            |sums: &[u64]| sums.iter().map(|&sum| sum as f64 / sources.max(1) as f64).collect();
        let (hits, messages) = (mean(&self.hits), mean(&self.messages));
        Curve { sources: sources as u32, hits, messages, hits_ci95: None, messages_ci95: None }
    }
}

impl Add for Totals {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let add = |a: Vec<u64>, b: Vec<u64>| a.into_iter().zip(b).map(|(a, b)| a + b).collect();
        Self { hits: add(self.hits, other.hits), messages: add(self.messages, other.messages) }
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
