//! A sample of sources that does not miss the hubs, and the means that it gives.
//!
//! A flood that starts at or beside a hub reaches far more peers than one that starts elsewhere, and
//! a plain sample holds too few such peers. So the peers are put in order of the links within two
//! hops of them, and cut into groups, which statisticians call strata. Each stratum gives the same
//! number of sources, and the strata of the best-linked peers are the smallest. A source then counts
//! for as many peers as it stands for.

use super::Mean;
use crate::base::random::{self, Rng};
use crate::graph::Graph;

/// The most strata. A flood counts the messages of this many groups of sources apart.
pub const MOST_STRATA: usize = 8;

/// A stratum with fewer sources would say too little about its own spread.
const FEWEST_SOURCES: usize = 16;

/// A sample can miss a rare kind of peer altogether, and then shows no sign of it. Its error
/// therefore allows for this many unseen sources. With two, a 95% interval holds the truth at least
/// 93% of the time however rare those peers are; with one it can be as low as 86%.
pub const UNSEEN_SOURCES: f64 = 2.0;

/// A group of peers, and the sources that stand for it.
pub struct Stratum {
    pub peers: u32,
    pub sources: Vec<u32>,
}

impl Stratum {
    /// The number of peers that each source stands for.
    pub fn weight(&self) -> f64 {
        f64::from(self.peers) / self.sources.len() as f64
    }
}

/// Strata that together hold every peer of a population once.
pub struct Strata(Vec<Stratum>);

impl Strata {
    /// Draws `count` sources from `population`, or takes all of it if it has no more.
    pub fn draw(
        graph: &Graph,
        population: impl Iterator<Item = u32>,
        count: u32,
        seed: u64,
    ) -> Self {
        let mut ranked: Vec<Ranked> = population.map(|peer| Ranked::new(graph, peer)).collect();
        ranked.sort_unstable();
        let mut sources_left = ranked.len().min(count as usize);
        let strata_wanted = (sources_left / FEWEST_SOURCES).clamp(1, MOST_STRATA);

        // Half of the sources are spread evenly over the peers, and half over their links.
        let all_links: u64 = ranked.iter().map(|peer| peer.nearby_links()).sum();
        let mean_links = all_links.div_ceil(ranked.len() as u64).max(1);
        let importance = |peer: &Ranked| mean_links + peer.nearby_links();
        let mut importance_left: u64 = ranked.iter().map(importance).sum();

        let mut strata = Vec::new();
        for strata_left in (1..=strata_wanted).rev() {
            let sources = sources_left / strata_left;
            sources_left -= sources;
            let fair_share = importance_left / strata_left as u64;
            let mut members = Vec::new();
            let mut importance_taken = 0;
            while ranked.len() > sources_left
                && (members.len() < sources || importance_taken < fair_share)
                && let Some(best) = ranked.pop()
            {
                importance_taken += importance(&best);
                members.push(best.peer());
            }
            importance_left -= importance_taken;
            let peers = members.len() as u32;
            let places = sample(sources as u32, peers, random::derive(seed, strata_left as u64));
            let sources = places.into_iter().map(|place| members[place as usize]).collect();
            strata.push(Stratum { peers, sources });
        }
        Self(strata)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Stratum> {
        self.0.iter()
    }

    /// All sources, stratum after stratum.
    pub fn sources(&self) -> impl Iterator<Item = u32> {
        self.iter().flat_map(|stratum| &stratum.sources).copied()
    }

    /// The size of the population.
    pub fn peers(&self) -> f64 {
        self.iter().map(|stratum| f64::from(stratum.peers)).sum()
    }

    /// The population's mean, from one value for each of [`Self::sources`].
    ///
    /// `surprise` is given that mean, and says how far the value of an unseen source may lie from it.
    pub fn mean(&self, mut values: &[f64], surprise: impl FnOnce(f64) -> f64) -> Mean {
        let mut total = 0.0;
        let mut variance = 0.0;
        let mut most_unseen: f64 = 0.0;
        for stratum in self.iter() {
            let own;
            (own, values) = values.split_at(stratum.sources.len());
            let peers = f64::from(stratum.peers);
            let unseen_share = 1.0 - own.len() as f64 / peers;
            total += peers * own.iter().sum::<f64>() / own.len() as f64;
            variance += peers * peers * unseen_share * variance_of_mean(own);
            most_unseen = most_unseen.max(stratum.weight() - 1.0);
        }
        let value = total / self.peers();
        variance += UNSEEN_SOURCES * (most_unseen * surprise(value)).powi(2);
        Mean::sampled(value, variance.sqrt() / self.peers())
    }
}

/// The variance of the mean of one value from each slice of a [`sample`]. Neighbouring slices are
/// alike, so the difference between their values shows the spread within a slice.
pub fn variance_of_mean(values: &[f64]) -> f64 {
    let following = values.iter().cycle().skip(1);
    let squares: f64 = values.iter().zip(following).map(|(own, next)| (own - next).powi(2)).sum();
    squares / 2.0 / (values.len() as f64).powi(2)
}

/// A peer with the sum of its neighbours' degrees. Both are packed into one number, which sorts
/// several times as fast as a pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked(u64);

impl Ranked {
    fn new(graph: &Graph, peer: u32) -> Self {
        let degrees = graph.neighbours(peer).iter().map(|&next| graph.neighbours(next).len());
        Self((degrees.sum::<usize>() as u64) << 32 | u64::from(peer))
    }

    fn nearby_links(self) -> u64 {
        self.0 >> 32
    }

    fn peer(self) -> u32 {
        self.0 as u32
    }
}

/// `count` of the numbers below `size`, one from each of so many equal slices. That is steadier than
/// a plain sample wherever neighbouring numbers are alike, as the ids of peers of one age are.
pub fn sample(count: u32, size: u32, seed: u64) -> Vec<u32> {
    let mut rng = Rng::new(seed, "sources");
    let count = count.min(size);
    // One random offset moves all the bounds, so that every number is equally likely to be taken.
    let offset = u64::from(rng.below(size));
    let bound = |slice: u32| u64::from(slice) * u64::from(size) / u64::from(count);
    let member = |slice| offset + bound(slice) + rng.below_u64(bound(slice + 1) - bound(slice));
    (0..count).map(member).map(|number| (number % u64::from(size)) as u32).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::growth::Model;
    use crate::theory::Params;

    #[test]
    fn samples_are_distinct_and_favour_no_node() {
        let mut taken = [0; 7];
        for seed in 0..7000 {
            let sources = sample(5, 7, seed);
            assert_eq!(BTreeSet::from_iter(&sources).len(), 5);
            sources.iter().for_each(|&node| taken[node as usize] += 1);
        }
        assert!(taken.iter().all(|count| (4850..5150).contains(count)), "{taken:?}");
    }

    #[test]
    fn strata_hold_every_peer_and_as_many_distinct_sources_as_were_asked_for() {
        let params = Params { m: 600, nodes: 600, ..Params::default() };
        let grown = [Model::Hapa, Model::Ba].map(|model| model.grow(&params).unwrap().to_graph());
        for graph in grown.into_iter().chain([Graph::of(600, &[])]) {
            for count in [1, 15, 33, 128, 512, 599, 600, 9000] {
                let strata = Strata::draw(&graph, 0..600, count, 1);
                assert_eq!(strata.peers(), 600.0);
                assert_eq!(BTreeSet::from_iter(strata.sources()).len() as u32, count.min(600));
            }
        }
    }

    #[test]
    fn the_mean_has_no_bias() {
        let params = Params { m: 2000, nodes: 2000, ..Params::default() };
        let graph = Model::Ba.grow(&params).unwrap().to_graph();
        let mean_degree = |seed| {
            let strata = Strata::draw(&graph, 0..2000, 100, seed);
            let degrees = strata.sources().map(|peer| graph.neighbours(peer).len() as f64);
            strata.mean(&Vec::from_iter(degrees), |_| 0.0).value
        };
        let mean = Mean::of((0..400).map(mean_degree).collect::<Vec<_>>().into_iter());
        assert!((mean.value - 4.0).abs() < 2.0 * mean.ci95.unwrap(), "{mean:?}");
    }
}
