//! The cost of a join as a network grows, from joins sampled at several sizes.

use rayon::prelude::*;

use crate::base::{Progress, Result, random, random::Rng};
use crate::graph::Graph;
use crate::growth::{Growth, Join, Model};
use crate::measure::{JoinMessages, Mean, join_messages};
use crate::theory::Params;

/// The cost is measured at so many evenly spaced sizes.
const SIZES: u64 = 8;

/// Hops and fallbacks are counted over all of the last 1/25 of the joins before a size.
const WINDOW: u32 = 25;

/// Each sampled join costs a flood, so large networks get fewer: at the final size, as many as
/// flood about so many edges in all.
const FLOODED_EDGES: u64 = 4_000_000;

/// The earlier sizes only draw the curve, so each gets this many times fewer joins.
const EARLIER_FEWER: u32 = 4;

/// The joins at the final size: enough to leave one for each earlier size, and few enough that a
/// small network does not sample most of its growth.
const FEWEST_JOINS: u64 = EARLIER_FEWER as u64;
const MOST_JOINS: u64 = 32;

/// Link transmissions per join at one size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cost {
    pub nodes: u32,
    /// The flood that announces the joiner, and the second one after a fallback.
    pub announce: Mean,
    pub replies: Mean,
    /// The hops of a joiner that walks.
    pub walk: Mean,
    pub total: Mean,
}

impl Cost {
    /// The names of [`Self::parts`].
    pub const PARTS: [&str; 4] = ["announce", "replies", "walk", "total"];

    /// The cost in one run.
    pub fn of(nodes: u32, announce: f64, replies: f64, walk: f64) -> Self {
        Self {
            nodes,
            announce: Mean::single(announce),
            replies: Mean::single(replies),
            walk: Mean::single(walk),
            total: Mean::single(announce + replies + walk),
        }
    }

    pub fn parts(&self) -> [Mean; 4] {
        [self.announce, self.replies, self.walk, self.total]
    }

    /// The mean of the same size's cost over runs.
    pub fn over(runs: &[Self]) -> Self {
        let mean = |part: fn(&Self) -> Mean| Mean::of(runs.iter().map(|run| part(run).value));
        Self {
            nodes: runs.first().map_or(0, |run| run.nodes),
            announce: mean(|run| run.announce),
            replies: mean(|run| run.replies),
            walk: mean(|run| run.walk),
            total: mean(|run| run.total),
        }
    }
}

/// The last joins before one size.
pub(super) struct SampledJoins {
    nodes: u32,
    joins: Vec<Join>,
    hops: f64,
    /// The share of joins that announce twice.
    fallbacks: f64,
}

/// Grows to the final size, sampling on the way.
pub(super) fn grow_sampling(
    growth: &mut dyn Growth,
    params: &Params,
    progress: &Progress,
) -> Result<Vec<SampledJoins>> {
    let mut samples = Vec::new();
    for step in 1..=SIZES {
        let nodes = (u64::from(params.nodes) * step / SIZES) as u32;
        let left = nodes.saturating_sub(growth.census().nodes());
        if left == 0 {
            continue;
        }
        let affordable = (FLOODED_EDGES / params.edges()).clamp(FEWEST_JOINS, MOST_JOINS) as u32;
        let wanted = if step == SIZES { affordable } else { affordable / EARLIER_FEWER };
        let stepped = wanted.min(left);
        let window = (nodes / WINDOW).clamp(stepped, left);

        growth.grow_to(nodes - window, progress)?;
        let before = growth.tally();
        growth.grow_to(nodes - stepped, progress)?;
        let joins = (0..stepped).map(|_| growth.step()).collect::<Result<_>>()?;
        let after = growth.tally();
        let per_join = |count: u64| count as f64 / f64::from(window);
        samples.push(SampledJoins {
            nodes,
            joins,
            hops: per_join(after.hops - before.hops),
            fallbacks: per_join(after.fallback_joins - before.fallback_joins),
        });
    }
    Ok(samples)
}

/// Counts the messages of the sampled joins on the finished graph.
pub(super) fn count(
    graph: &Graph,
    model: Model,
    params: &Params,
    samples: &[SampledJoins],
    progress: &Progress,
) -> Result<Vec<Cost>> {
    let messages = |join: &Join| {
        let entry =
            Rng::new(random::derive(params.seed, join.joiner.into()), "entry").below(join.joiner);
        join_messages(graph, params.m, model.protocol(), join, entry, progress)
    };
    let expected_hops = model.expected_hops(params);
    let cost = |sample: &SampledJoins| {
        let hops = expected_hops.unwrap_or(sample.hops);
        let counts: Vec<JoinMessages> =
            sample.joins.par_iter().map(messages).collect::<Result<_>>()?;
        let mean = |part: fn(&JoinMessages) -> u64| {
            counts.iter().map(part).sum::<u64>() as f64 / counts.len() as f64
        };
        let announce = mean(|messages| messages.flood) * (1.0 + sample.fallbacks);
        let replies = mean(|messages| messages.replies);
        progress.advance(1.0 / samples.len() as f64)?;
        Ok(Cost::of(sample.nodes, announce, replies, hops))
    };
    samples.iter().map(cost).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Study;

    fn per_peer(model: Model, m: u32) -> [f64; 4] {
        let study =
            Study { overhead: true, ..Study::degrees(model, Params { m, ..Params::default() }, 4) };
        study.run(&Progress::default()).unwrap().final_cost().parts().map(|part| part.value / 1e4)
    }

    #[test]
    fn replies_are_ordered_as_the_paper_says() {
        for m in [10, 50] {
            let [sra, sda, gaian, ba] =
                [Model::Sra, Model::Sda, Model::Gaian, Model::Ba].map(|model| per_peer(model, m));
            assert!(
                sra[1].max(sda[1]) < gaian[1] && gaian[1] < ba[1],
                "{sra:?} {sda:?} {gaian:?} {ba:?}"
            );
            // A flood of a connected graph with 2n edges takes 2·2n − (n−1) transmissions.
            assert!((ba[0] - 3.0).abs() < 0.01 && ba[2] == 0.0);
        }
    }

    #[test]
    fn hapa_only_walks() {
        let [announce, replies, walk, total] = per_peer(Model::Hapa, 50);
        assert_eq!((announce, replies, walk), (0.0, 0.0, total));
        assert!((1.5..2.5).contains(&walk), "{walk}");
    }
}
