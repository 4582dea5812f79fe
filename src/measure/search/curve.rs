//! A search's mean results by TTL.

use libm::{expm1, log, log1p, pow};
use serde::Serialize;

use crate::measure::Mean;

/// A search's mean results, indexed by TTL from 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Curve {
    /// How many nodes the search started from. If they were chosen automatically, some TTLs
    /// may rest on fewer.
    pub sources: u32,
    /// The distinct nodes reached, other than the source.
    pub hits: Vec<f64>,
    /// The standard errors of `hits` from sampling. They are 0 for a flood from every node.
    pub hits_se: Vec<f64>,
    /// The transmissions, duplicates too.
    pub messages: Vec<f64>,
    /// The chance to find an item with so many `copies`, and its standard errors.
    pub(crate) copies: u32,
    pub(crate) found: Vec<f64>,
    pub(crate) found_se: Vec<f64>,
    /// Half-widths of the 95% intervals over runs, if there were several.
    pub(crate) hits_ci95: Option<Vec<f64>>,
    pub(crate) found_ci95: Option<Vec<f64>>,
    pub(crate) messages_ci95: Option<Vec<f64>>,
    #[serde(skip)]
    runs: u32,
}

impl Curve {
    /// The curve of one run.
    pub(super) fn new(sources: u32, hits: Vec<f64>, hits_se: Vec<f64>, messages: Vec<f64>) -> Self {
        Self {
            sources,
            hits,
            hits_se,
            messages,
            copies: 1,
            found: Vec::new(),
            found_se: Vec::new(),
            hits_ci95: None,
            found_ci95: None,
            messages_ci95: None,
            runs: 1,
        }
    }

    /// Adds the chance at the next TTL.
    pub(super) fn push_found(&mut self, chance: Mean) {
        self.found.push(chance.value);
        self.found_se.push(chance.sampling_error);
    }

    /// Adds the chances to find an item that one of the other peers holds, which are the hit rates.
    pub(super) fn find_one_copy(&mut self, nodes: u32) {
        let others = f64::from(nodes.saturating_sub(1).max(1));
        self.found = self.hits.iter().map(|hits| hits / others).collect();
        self.found_se = self.hits_se.iter().map(|error| error / others).collect();
    }

    /// The chance to find the item by a TTL, or by the last one measured if that is lower.
    pub(crate) fn found_at(&self, ttl: u32) -> Mean {
        let t = (ttl as usize).min(self.found.len() - 1);
        let ci95 = self.found_ci95.as_ref().map(|widths| widths[t]);
        Mean { ci95, runs: self.runs, ..Mean::sampled(self.found[t], self.found_se[t]) }
    }

    /// The hits at a TTL, or at the last one measured if that is lower.
    pub(crate) fn hits_at(&self, ttl: u32) -> Mean {
        let t = (ttl as usize).min(self.hits.len() - 1);
        let ci95 = self.hits_ci95.as_ref().map(|widths| widths[t]);
        Mean { ci95, runs: self.runs, ..Mean::sampled(self.hits[t], self.hits_se[t]) }
    }

    /// The messages by a TTL, or by the last one measured if that is lower. Those that differ by less
    /// than 1% tie, as sampling can explain that.
    pub(crate) fn messages_at(&self, ttl: u32) -> Mean {
        let t = (ttl as usize).min(self.messages.len() - 1);
        let ci95 = self.messages_ci95.as_ref().map(|widths| widths[t]);
        Mean { ci95, runs: self.runs, least_lead: 0.01, ..Mean::single(self.messages[t]) }
    }

    /// An estimate of the hits among so many `nodes` if a query stops after so many messages, in the
    /// middle of a hop. It is `None` if no TTL sends that many.
    ///
    /// Ever more messages go to peers that have the query, so a straight line between two TTLs would
    /// be too low. The mean visits to a peer, −ln(1 − hits/n), grow nearly as a power of the messages.
    pub(crate) fn hits_for(&self, messages: f64, nodes: u32) -> Option<Mean> {
        self.between_hops(messages, Self::hits_at, |ttl| self.visits(ttl, nodes), f64::from(nodes))
    }

    /// The mean visits to one of so many `nodes` by a TTL.
    fn visits(&self, ttl: usize, nodes: u32) -> f64 {
        -log1p(-self.hits[ttl] / f64::from(nodes))
    }

    /// The same estimate of the chance to find the item, from the mean visits to its holders.
    pub(crate) fn found_for(&self, messages: f64, nodes: u32) -> Option<Mean> {
        // A certain find says nothing of the visits, but they cannot exceed this.
        let most = |ttl: usize| self.visits(ttl, nodes) * f64::from(self.copies);
        let visits = |ttl: usize| (-log1p(-self.found[ttl].min(1.0))).min(most(ttl));
        self.between_hops(messages, Self::found_at, visits, 1.0)
    }

    /// What `read` would give after so many messages, if it tends to `limit` as the `visits` grow.
    fn between_hops(
        &self,
        messages: f64,
        read: fn(&Self, u32) -> Mean,
        visits: impl Fn(usize) -> f64,
        limit: f64,
    ) -> Option<Mean> {
        let after = self.messages.iter().position(|&sent| sent >= messages)?;
        let whole_hop = read(self, after as u32);
        if self.messages[after] == messages {
            return Some(whole_hop);
        }
        if after == 1 {
            return Some(whole_hop.times(messages / self.messages[after]));
        }
        let before = after - 1;
        let along = log(messages / self.messages[before])
            / log(self.messages[after] / self.messages[before]);
        let visited = visits(before) * pow(visits(after) / visits(before), along);
        Some(whole_hop.times(-expm1(-visited) * limit / whole_hop.value))
    }

    /// The mean over at least one run.
    pub(super) fn over(runs: &[&Self]) -> Self {
        let ttls = 0..runs[0].hits.len();
        let hits: Vec<Mean> = ttls
            .clone()
            .map(|t| Mean::over(runs.iter().map(|run| run.hits_at(t as u32))))
            .collect();
        let found: Vec<Mean> = ttls
            .clone()
            .map(|t| Mean::over(runs.iter().map(|run| run.found_at(t as u32))))
            .collect();
        let messages: Vec<Mean> =
            ttls.map(|t| Mean::of(runs.iter().map(|run| run.messages[t]))).collect();
        let sources = runs.iter().map(|run| run.sources).max().unwrap_or(0);
        Self {
            sources,
            hits: hits.iter().map(|mean| mean.value).collect(),
            hits_se: hits.iter().map(|mean| mean.sampling_error).collect(),
            messages: messages.iter().map(|mean| mean.value).collect(),
            copies: runs[0].copies,
            found: found.iter().map(|mean| mean.value).collect(),
            found_se: found.iter().map(|mean| mean.sampling_error).collect(),
            found_ci95: found.iter().map(|mean| mean.ci95).collect(),
            hits_ci95: hits.iter().map(|mean| mean.ci95).collect(),
            messages_ci95: messages.iter().map(|mean| mean.ci95).collect(),
            runs: runs.len() as u32,
        }
    }
}
