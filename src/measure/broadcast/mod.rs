//! How long one message takes to reach every peer, when links have delays and uplinks are limited.
//!
//! A peer that gets the message for the first time sends it to all its other neighbours, one after
//! another in a random order. It does not skip a neighbour that has sent it a copy meanwhile.

mod arrivals;
mod links;
mod spread;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use links::{FastPeers, Transfer};

use super::search::forward::PRECISION;
use super::statistics::strata::{UNSEEN_SOURCES, sample, spread_out, variance};
use super::{Mean, Sources};
use crate::base::{Progress, Result};
use crate::graph::Graph;
use links::Uplinks;
use spread::Broadcaster;

/// The shares of the peers, in percent, for which the time is measured.
const PERCENTS: [u32; 14] = [1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99, 100];

/// `auto` starts from so many sources, and takes no more than so many.
const FIRST_SOURCES: usize = 32;
const MOST_SOURCES: u32 = 10_000;

/// So many are `few`.
const FEW_SOURCES: u32 = 16;

/// A round takes a few more sources than foreseen, so that one is mostly enough.
const OVERSHOOT: f64 = 1.1;

/// The ms for each of [`PERCENTS`].
type Times = [f64; PERCENTS.len()];

/// The broadcast from one source.
#[derive(Clone, Copy)]
struct Spread {
    times: Times,
    /// The other peers that got the message.
    reached: u32,
}

/// How to measure a broadcast.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BroadcastPlan {
    pub transfer: Transfer,
    pub sources: Sources,
    /// How many overlays will be averaged. `auto` makes their mean precise, rather than each.
    pub runs: u32,
}

/// The times of a broadcast, as means over its sources.
#[derive(Clone, Debug, PartialEq)]
pub struct Broadcast {
    pub sources: u32,
    /// The mean share of the other peers that get the message at all. It is exact.
    pub reached: f64,
    /// The ms for each of [`PERCENTS`], or nothing if no peer has a link.
    times: Vec<Mean>,
    /// The same, with each source weighted by the peers that it reaches. A few isolated pairs would
    /// otherwise make the spread look quick.
    weighted_times: Times,
}

impl Broadcast {
    /// The percents that results name.
    pub const REPORTED: [u32; 3] = [50, 90, 100];

    /// The ms until so many percent of the peers that the message can reach have it.
    pub fn ms_until(&self, percent: u32) -> Option<Mean> {
        self.times.get(PERCENTS.iter().position(|&measured| measured == percent)?).copied()
    }

    /// Ascending times in ms, each with about the share of all other peers that have the message.
    pub fn curve(&self) -> impl Iterator<Item = (f64, f64)> {
        let share = |percent| f64::from(percent) / 100.0 * self.reached;
        self.weighted_times.into_iter().zip(PERCENTS.map(share))
    }

    /// The mean over runs, or `None` without any.
    pub fn over(runs: &[&Self]) -> Option<Self> {
        let known = runs.iter().map(|run| run.times.len()).min()?;
        let time = |index| Mean::over(runs.iter().map(move |run| run.times[index]));
        Some(Self {
            sources: runs.iter().map(|run| run.sources).max()?,
            reached: Mean::of(runs.iter().map(|run| run.reached)).value,
            times: (0..known).map(time).collect(),
            weighted_times: std::array::from_fn(|index| {
                Mean::of(runs.iter().map(|run| run.weighted_times[index])).value
            }),
        })
    }
}

impl BroadcastPlan {
    /// The memory that it takes, beside the graph.
    pub fn bytes(nodes: u32) -> u64 {
        Broadcaster::bytes(nodes) * rayon::current_num_threads() as u64 + 8 * u64::from(nodes)
    }

    pub fn run(&self, graph: &Graph, seed: u64, progress: &Progress) -> Result<Broadcast> {
        let uplinks = Uplinks::new(graph, &self.transfer, seed)?;
        let linked: Vec<u32> =
            (0..graph.nodes()).filter(|&peer| !graph.neighbours(peer).is_empty()).collect();
        if linked.is_empty() {
            return Ok(Broadcast {
                sources: 0,
                reached: 0.0,
                times: Vec::new(),
                weighted_times: Times::default(),
            });
        }
        let population = linked.len() as u32;
        let places = match self.sources {
            Sources::Auto => spread_out(MOST_SOURCES, population, seed),
            Sources::Few => sample(FEW_SOURCES, population, seed),
            Sources::All => (0..population).collect(),
            Sources::Count(count) => sample(count, population, seed),
        };
        let order: Vec<u32> = places.iter().map(|&place| linked[place as usize]).collect();

        let mut found = Vec::new();
        let mut work_left = 1.0;
        loop {
            let wanted = self.sources_wanted(&found, population).min(order.len());
            if wanted <= found.len() {
                break;
            }
            let part = if wanted == order.len() { work_left } else { work_left / 2.0 };
            work_left -= part;
            found.extend(self.spread_from(
                graph,
                uplinks,
                &order[found.len()..wanted],
                seed,
                &progress.part(part),
            )?);
        }
        progress.advance(work_left)?;

        let pairs = |peers: u32| f64::from(peers) * f64::from(peers - 1);
        let connected_pairs: f64 = graph.components(progress)?.into_iter().map(pairs).sum();
        let reached: f64 = found.iter().map(|spread| f64::from(spread.reached)).sum();
        let weighted = |index: usize| {
            found.iter().map(|spread| spread.times[index] * f64::from(spread.reached)).sum::<f64>()
                / reached
        };
        Ok(Broadcast {
            weighted_times: std::array::from_fn(weighted),
            sources: found.len() as u32,
            reached: connected_pairs / pairs(graph.nodes()),
            times: (0..PERCENTS.len()).map(|index| self.mean(&found, index, population)).collect(),
        })
    }

    /// How many sources to have used after the next round.
    fn sources_wanted(&self, found: &[Spread], population: u32) -> usize {
        if self.sources != Sources::Auto {
            return usize::MAX;
        }
        if found.is_empty() {
            return FIRST_SOURCES;
        }
        let allowed = PRECISION * f64::from(self.runs).sqrt();
        let mut worst: f64 = 0.0;
        for (index, percent) in PERCENTS.iter().enumerate() {
            let mean = self.mean(found, index, population);
            if Broadcast::REPORTED.contains(percent) && mean.value > 0.0 {
                worst = worst.max(mean.sampling_error / mean.value / allowed);
            }
        }
        if worst <= 1.0 {
            return found.len();
        }
        // A part of the error falls faster than with the root of the sources, so this may fall short.
        (OVERSHOOT * worst * found.len() as f64).ceil() as usize
    }

    /// The mean of one of the times. Its error allows for unseen sources, such as those of a small
    /// component, that differ by as much as the mean.
    fn mean(&self, found: &[Spread], index: usize, population: u32) -> Mean {
        let times: Vec<f64> = found.iter().map(|spread| spread.times[index]).collect();
        let count = times.len() as f64;
        let mean = times.iter().sum::<f64>() / count;
        let unseen_share = 1.0 - count / f64::from(population);
        // The order of sending is random too, so even all sources leave an error if it matters.
        let random_share = if self.transfer.send_ms() > 0.0 { 1.0 } else { unseen_share };
        let seen = random_share * variance(&times) / count;
        let unseen = unseen_share * UNSEEN_SOURCES * (mean / count).powi(2);
        Mean::sampled(mean, (seen + unseen).sqrt())
    }

    fn spread_from(
        &self,
        graph: &Graph,
        uplinks: Uplinks,
        sources: &[u32],
        seed: u64,
        progress: &Progress,
    ) -> Result<Vec<Spread>> {
        let each_source = progress.part(1.0 / sources.len() as f64);
        let from_share = |share: &[u32]| -> Result<Vec<Spread>> {
            let mut broadcaster = Broadcaster::new(graph, &self.transfer, uplinks, seed);
            let mut found = Vec::new();
            for &source in share {
                broadcaster.spread(source, &each_source)?;
                found.push(Spread {
                    times: broadcaster.times_until(PERCENTS),
                    reached: broadcaster.reached(),
                });
                each_source.advance(1.0)?;
            }
            Ok(found)
        };
        let shares = sources.par_chunks(sources.len().div_ceil(rayon::current_num_threads()));
        Ok(shares.map(from_share).collect::<Result<Vec<_>>>()?.concat())
    }
}
