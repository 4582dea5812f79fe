//! A search's mean results by TTL.

use serde::Serialize;

use super::Mean;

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
    /// Half-widths of the 95% intervals over runs, if there were several.
    pub(crate) hits_ci95: Option<Vec<f64>>,
    pub(crate) messages_ci95: Option<Vec<f64>>,
    #[serde(skip)]
    hits_per_message_ci95: Option<Vec<f64>>,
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
            hits_ci95: None,
            messages_ci95: None,
            hits_per_message_ci95: None,
            runs: 1,
        }
    }

    /// The hits at a TTL, or at the last one measured if that is lower.
    pub(crate) fn hits_at(&self, ttl: u32) -> Mean {
        let t = (ttl as usize).min(self.hits.len() - 1);
        let ci95 = self.hits_ci95.as_ref().map(|widths| widths[t]);
        Mean { value: self.hits[t], ci95, sampling_error: self.hits_se[t], runs: self.runs }
    }

    /// Like [`Self::hits_at`], divided by the messages sent.
    pub(crate) fn hits_per_message(&self, ttl: u32) -> Mean {
        let t = (ttl as usize).min(self.hits.len() - 1);
        let messages = self.messages[t];
        let mean = self.hits_at(ttl).times(if messages > 0.0 { 1.0 / messages } else { 0.0 });
        Mean { ci95: self.hits_per_message_ci95.as_ref().map(|widths| widths[t]), ..mean }
    }

    /// The mean over at least one run.
    pub(super) fn over(runs: &[&Self]) -> Self {
        let ttls = 0..runs[0].hits.len();
        let hits: Vec<Mean> = ttls
            .clone()
            .map(|t| Mean::over(runs.iter().map(|run| run.hits_at(t as u32))))
            .collect();
        let messages: Vec<Mean> =
            ttls.clone().map(|t| Mean::of(runs.iter().map(|run| run.messages[t]))).collect();
        let per_message_ci95 =
            |t: usize| Mean::of(runs.iter().map(|run| run.hits_per_message(t as u32).value)).ci95;
        let sources = runs.iter().map(|run| run.sources).max().unwrap_or(0);
        Self {
            sources,
            hits: hits.iter().map(|mean| mean.value).collect(),
            hits_se: hits.iter().map(|mean| mean.sampling_error).collect(),
            messages: messages.iter().map(|mean| mean.value).collect(),
            hits_ci95: hits.iter().map(|mean| mean.ci95).collect(),
            messages_ci95: messages.iter().map(|mean| mean.ci95).collect(),
            hits_per_message_ci95: ttls.map(per_message_ci95).collect(),
            runs: runs.len() as u32,
        }
    }
}
