//! Flooding's mean curve: from given sources, or estimated from a sample that includes the hubs.

mod batch;
mod load;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use batch::{BATCH, Counting};
pub use load::load;

use super::copies::Chances;
use crate::base::{Progress, Result};
use crate::graph::Graph;
use crate::measure::statistics::strata::{MOST_STRATA, Strata, Stratum};
use crate::measure::{Curve, Mean};
use batch::{CHUNK, Flooder, GROUP_SIZE, GROUPS, Level, Levels};

const _: () = assert!(MOST_STRATA <= GROUPS, "each stratum floods as one group of a batch");

impl Graph {
    /// The exact mean flooding curve over all sources, for TTL 0 to `ttl`. [`Self::search`] runs any
    /// search, and can sample.
    #[expect(clippy::missing_panics_doc, reason = "nobody else can cancel this progress")]
    pub fn flood(&self, ttl: u8) -> Curve {
        let sources: Vec<u32> = (0..self.nodes()).collect();
        let mut curve =
            flood(self, &sources, ttl.into(), &Progress::default()).expect("never cancelled");
        curve.find_one_copy(self.nodes());
        curve
    }
}

/// The memory that flooding a graph of this size takes, give or take a few small batches.
pub fn bytes(nodes: u32) -> u64 {
    Flooder::bytes(nodes)
}

/// A large graph gives every thread work within one batch, and has no memory to spare for more.
fn is_large(graph: &Graph) -> bool {
    graph.nodes() as usize > 2 * CHUNK
}

/// The exact mean curve over these distinct sources. It has no sampling error.
pub fn flood(graph: &Graph, sources: &[u32], ttl: u32, progress: &Progress) -> Result<Curve> {
    flood_for(graph, sources, ttl, None, progress)
}

/// The same, with the chance to find an item if its `chances` are given.
fn flood_for(
    graph: &Graph,
    sources: &[u32],
    ttl: u32,
    chances: Option<&Chances>,
    progress: &Progress,
) -> Result<Curve> {
    // With every node a source, the numbering is free. In order of degree, the loops over
    // neighbours have lengths that the processor can foresee.
    let is_all = sources.len() == graph.nodes() as usize;
    let sorted =
        (is_all && sources.len() > BATCH && !is_large(graph)).then(|| graph.sorted_by_degree());
    let graph = sorted.as_ref().unwrap_or(graph);

    let batches: Vec<Vec<&[u32]>> =
        sources.chunks(BATCH).map(|batch| batch.chunks(GROUP_SIZE).collect()).collect();
    let counting = if chances.is_some() { Counting::BySource } else { Counting::ByGroup };
    let flooded = flood_batches(graph, &batches, ttl, counting, progress)?;
    let mean = |sum: u64| sum as f64 / sources.len().max(1) as f64;
    let mut curve = Curve::new(sources.len() as u32, Vec::new(), Vec::new(), Vec::new());
    for hops in 0..=ttl {
        let levels = || flooded.iter().map(|levels| levels.at(hops));
        curve.hits.push(mean(levels().flat_map(|level| level.hits).sum()));
        curve.hits_se.push(0.0);
        curve.messages.push(mean(levels().flat_map(|level| level.messages).sum()));
        if let Some(chances) = chances {
            let hits = levels().flat_map(|level| &level.hits_by_source);
            let steps = hits.map(|&hits| u64::from(chances.steps(hits))).sum();
            curve.push_found(Mean::single(mean(steps) / Chances::CERTAIN));
        }
    }
    Ok(curve)
}

/// The mean curve over all nodes, from `count` of them. It is exact if that is all of them. Only
/// counting by source gives it standard errors, and the chance to find an item.
pub fn estimate(
    graph: &Graph,
    count: u32,
    ttl: u32,
    seed: u64,
    counting: Counting,
    chances: Option<&Chances>,
    progress: &Progress,
) -> Result<Curve> {
    let nodes = graph.nodes();
    if count >= nodes {
        return flood_for(graph, &(0..nodes).collect::<Vec<_>>(), ttl, chances, progress);
    }
    let strata = Strata::draw(0..nodes, |peer| graph.neighbours(peer), count, seed);
    let floods = SampledFloods::run(graph, &strata, ttl, counting, progress)?;

    // One hop reaches a source's neighbours, so its mean is the mean degree.
    let mean_degree = 2.0 * graph.edge_count() as f64 / f64::from(nodes);
    let mut curve = Curve::new(count, vec![0.0, mean_degree], vec![0.0; 2], vec![0.0, mean_degree]);
    for hops in 2..=ttl {
        // A tiny sample can fall below the exact first hop, which the true curve never does.
        curve.hits.push(floods.mean(hops, |level| level.hits).max(mean_degree));
        curve.messages.push(floods.mean(hops, |level| level.messages).max(mean_degree));
        curve.hits_se.push(match counting {
            Counting::BySource => floods.mean_of(hops, |hits| hits).sampling_error,
            Counting::ByGroup => 0.0,
        });
    }
    if let Some(chances) = chances {
        let first_hop = (0..nodes).map(|peer| chances.of(graph.neighbours(peer).len() as u32));
        curve.push_found(Mean::single(0.0));
        curve.push_found(Mean::single(first_hop.sum::<f64>() / f64::from(nodes)));
        for hops in 2..=ttl {
            curve.push_found(floods.mean_of(hops, |hits| chances.of(hits as u32)));
        }
    }
    Ok(curve)
}

/// The floods from a sample's sources.
pub struct SampledFloods<'a> {
    strata: &'a Strata,
    batches: Vec<Levels>,
}

impl<'a> SampledFloods<'a> {
    pub fn run(
        graph: &Graph,
        strata: &'a Strata,
        ttl: u32,
        counting: Counting,
        progress: &Progress,
    ) -> Result<Self> {
        let batches = flood_batches(graph, &batches(strata), ttl, counting, progress)?;
        Ok(Self { strata, batches })
    }

    /// The hits by a TTL, in the order of [`Strata::sources`]. They must have been counted by source.
    pub fn hits(&self, ttl: u32) -> Vec<f64> {
        let mut hits = Vec::new();
        for (group, stratum) in self.strata.iter().enumerate() {
            for index in 0..stratum.sources.len() {
                let level = self.batches[index / GROUP_SIZE].at(ttl);
                hits.push(level.hits_by_source[group * GROUP_SIZE + index % GROUP_SIZE].into());
            }
        }
        hits
    }

    /// The mean over all peers of something that was summed for each group.
    fn mean(&self, ttl: u32, sums: fn(&Level) -> [u64; GROUPS]) -> f64 {
        let mut total = 0.0;
        for (group, stratum) in self.strata.iter().enumerate() {
            let sum: u64 = self.batches.iter().map(|levels| sums(levels.at(ttl))[group]).sum();
            total += f64::from(stratum.peers) * (sum as f64 / stratum.sources.len() as f64);
        }
        total / self.strata.peers()
    }

    /// The mean of something that grows with a source's hits by a TTL, but no faster than they do.
    fn mean_of(&self, ttl: u32, value: impl Fn(f64) -> f64) -> Mean {
        let everyone = self.strata.peers() - 1.0;
        // If one source reaches everyone in half as many hops, any peer does so through it.
        if self.hits(ttl / 2).contains(&everyone) {
            return Mean::single(value(everyone));
        }
        // An unseen source may reach nobody, or as many more than the best one seen as it has more links.
        let surprise = |mean: f64, stratum: &Stratum, values: &[f64]| {
            let best = values.iter().copied().fold(value(1.0), f64::max);
            mean.max((best * stratum.unseen_advantage).min(value(everyone)) - best)
        };
        let values: Vec<f64> = self.hits(ttl).into_iter().map(&value).collect();
        self.strata.mean(&values, surprise)
    }
}

/// Each batch has the next sources of every stratum, one stratum to a group.
fn batches(strata: &Strata) -> Vec<Vec<&[u32]>> {
    let most_sources = strata.iter().map(|stratum| stratum.sources.len()).max().unwrap_or(0);
    let batch = |number| {
        let groups = strata.iter().map(|stratum| stratum.sources.chunks(GROUP_SIZE).nth(number));
        groups.map(Option::unwrap_or_default).collect()
    };
    (0..most_sources.div_ceil(GROUP_SIZE)).map(batch).collect()
}

fn flood_batches(
    graph: &Graph,
    batches: &[Vec<&[u32]>],
    ttl: u32,
    counting: Counting,
    progress: &Progress,
) -> Result<Vec<Levels>> {
    let threads = if is_large(graph) { 1 } else { rayon::current_num_threads() };
    let each_batch = progress.part(1.0 / batches.len() as f64);
    let flood_share = |share: &[Vec<&[u32]>]| -> Result<Vec<Levels>> {
        let mut flooder = Flooder::new(graph, counting);
        share.iter().map(|groups| flooder.flood(groups, ttl, &each_batch)).collect()
    };
    let shares = batches.par_chunks(batches.len().div_ceil(threads).max(1));
    let flooded: Vec<Vec<Levels>> = shares.map(flood_share).collect::<Result<_>>()?;
    Ok(flooded.into_iter().flatten().collect())
}
