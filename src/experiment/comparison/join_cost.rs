//! The cost of a join as a network grows, from joins sampled at several sizes.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use crate::base::{Order, Progress, Result, random, random::Rng};
use crate::graph::{Graph, Schedule};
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
    /// For each number of links that a joiner makes, the share of the joins that it stands for.
    shares: BTreeMap<usize, f64>,
    hops: f64,
    /// The share of joins that announce twice.
    fallbacks: f64,
}

/// Of the `joiners`, about so many as are `wanted`, ascending, and the share of each size among them
/// all. A larger join gets more replies, so the last few of every size are taken.
fn choose(
    schedule: &Schedule,
    joiners: Range<u32>,
    wanted: u32,
) -> (Vec<u32>, BTreeMap<usize, f64>) {
    let mut by_size: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
    for (joiner, size) in joiners.clone().zip(schedule.sizes_from(joiners.start)) {
        by_size.entry(size as usize).or_default().push(joiner);
    }
    let mut chosen = Vec::new();
    let mut shares = BTreeMap::new();
    for (size, alike) in by_size {
        let taken = (wanted as usize * alike.len()).div_ceil(joiners.len());
        chosen.extend(alike.iter().rev().take(taken));
        shares.insert(size, alike.len() as f64 / joiners.len() as f64);
    }
    chosen.order();
    (chosen, shares)
}

/// Grows to the final size, sampling on the way.
pub(super) fn grow_sampling(
    growth: &mut dyn Growth,
    params: &Params,
    progress: &Progress,
) -> Result<Vec<SampledJoins>> {
    let schedule = Schedule::new(params);
    let mut samples = Vec::new();
    for step in 1..=SIZES {
        let nodes = (u64::from(params.nodes) * step / SIZES) as u32;
        let left = nodes.saturating_sub(growth.census().nodes());
        if left == 0 {
            continue;
        }
        let affordable = (FLOODED_EDGES / params.edges()).clamp(FEWEST_JOINS, MOST_JOINS) as u32;
        let wanted = if step == SIZES { affordable } else { affordable / EARLIER_FEWER };
        let window = (nodes / WINDOW).max(wanted).min(left);
        let (chosen, shares) = choose(&schedule, nodes - window..nodes, wanted);

        growth.grow_to(nodes - window, progress)?;
        let before = growth.tally();
        let mut joins = Vec::new();
        for joiner in chosen {
            growth.grow_to(joiner, progress)?;
            joins.push(growth.step()?);
        }
        let after = growth.tally();
        let per_join = |count: u64| count as f64 / f64::from(window);
        samples.push(SampledJoins {
            nodes,
            joins,
            shares,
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
            let weighted = sample.shares.iter().map(|(&size, share)| {
                let alike =
                    sample.joins.iter().zip(&counts).filter(|(join, _)| join.links.len() == size);
                let parts: Vec<u64> = alike.map(|(_, messages)| part(messages)).collect();
                share * (parts.iter().sum::<u64>() as f64 / parts.len() as f64)
            });
            weighted.sum::<f64>()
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

    /// Four joins are sampled at this size, and one joiner in fifty is large.
    #[test]
    fn every_size_of_joiner_is_sampled_and_counts_by_its_share() {
        let schedule = Schedule::new(&crate::theory::tests::mixed(2, 50, 3.0, "2%:20"));
        let (chosen, shares) = choose(&schedule, 1000..2000, 4);
        let sizes: Vec<_> = chosen.iter().map(|&joiner| schedule.links_of(joiner).len()).collect();
        assert_eq!(sizes, [20, 2, 2, 2, 2]);
        assert_eq!(shares, [(2, 0.98), (20, 0.02)].into());
    }

    #[test]
    fn hapa_only_walks() {
        let [announce, replies, walk, total] = per_peer(Model::Hapa, 50);
        assert_eq!((announce, replies, walk), (0.0, 0.0, total));
        assert!((1.5..2.5).contains(&walk), "{walk}");
    }
}
