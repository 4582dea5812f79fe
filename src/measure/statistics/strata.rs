//! A sample of sources that does not miss the hubs, and the means that it gives.
//!
//! A flood that starts at or beside a hub reaches far more peers than one that starts elsewhere, and
//! a plain sample holds too few such peers. So the peers are put in order of the links within two
//! hops of them, and cut into groups, which statisticians call strata. Each stratum gives the same
//! number of sources, and the strata of the best-linked peers are the smallest. A source then counts
//! for as many peers as it stands for.
//!
//! One hop of flooding reaches the mean degree, so that value needs no sample and is always exact.

use crate::base::random::{self, Rng};
use crate::measure::Mean;

/// The most strata. A flood counts the messages of this many groups of sources apart.
pub const MOST_STRATA: usize = 8;

/// A stratum with fewer sources would say too little about its own spread.
const FEWEST_SOURCES: usize = 16;

/// A sample can miss a rare kind of peer altogether, and then shows no sign of it. Its error
/// therefore allows for this many unseen sources. If they differ by no more than is allowed for, two
/// make a 95% interval hold the truth at least 93% of the time, and one only 86%.
pub const UNSEEN_SOURCES: f64 = 2.0;

/// A group of peers, and the sources that stand for it.
pub struct Stratum {
    pub peers: u32,
    pub sources: Vec<u32>,
    /// The links near its best-linked peer, divided by those near its best-linked source.
    pub unseen_advantage: f64,
}

impl Stratum {
    /// Draws `count` sources from `members`, who stand in order with the best-linked first.
    fn draw(members: &[Ranked], count: usize, seed: u64) -> Self {
        let peers = members.len() as u32;
        let places = sample(count as u32, peers, seed);
        let best_place = places.iter().copied().min().unwrap_or(0);
        let links_at = |place: u32| members[place as usize].nearby_links().max(1) as f64;
        Self {
            peers,
            sources: places.iter().map(|&place| members[place as usize].peer()).collect(),
            unseen_advantage: links_at(0) / links_at(best_place),
        }
    }

    /// The number of peers that each source stands for.
    pub fn weight(&self) -> f64 {
        f64::from(self.peers) / self.sources.len() as f64
    }
}

/// Strata that together hold every peer of a population once.
pub struct Strata(Vec<Stratum>);

impl Strata {
    /// Draws `count` sources from `population`, or takes all of it if it has no more.
    pub fn draw<'a>(
        population: impl Iterator<Item = u32>,
        neighbours: impl Fn(u32) -> &'a [u32],
        count: u32,
        seed: u64,
    ) -> Self {
        let rank = |peer| {
            let degrees = neighbours(peer).iter().map(|&next| neighbours(next).len() as u64);
            Ranked::new(peer, degrees.sum())
        };
        let mut ranked: Vec<Ranked> = population.map(rank).collect();
        ranked.sort_unstable();
        ranked.reverse();
        let mut sources_left = ranked.len().min(count as usize);
        let strata_wanted = (sources_left / FEWEST_SOURCES).clamp(1, MOST_STRATA);

        // Half of the sources are spread evenly over the peers, and half over their links.
        let all_links: u64 = ranked.iter().map(|peer| peer.nearby_links()).sum();
        let mean_links = all_links.div_ceil(ranked.len() as u64).max(1);
        let importance = |peer: &Ranked| mean_links + peer.nearby_links();
        let mut importance_left: u64 = ranked.iter().map(importance).sum();

        let mut strata = Vec::new();
        let mut rest = &ranked[..];
        for strata_left in (1..=strata_wanted).rev() {
            let source_count = sources_left / strata_left;
            sources_left -= source_count;
            // The stratum takes its share of the importance, and leaves enough peers to draw from.
            let share = importance_left / strata_left as u64;
            let mut size = 0;
            let mut taken = 0;
            while size < source_count || (taken < share && size + sources_left < rest.len()) {
                taken += importance(&rest[size]);
                size += 1;
            }
            importance_left -= taken;
            let own_seed = random::derive(seed, strata_left as u64);
            strata.push(Stratum::draw(&rest[..size], source_count, own_seed));
            rest = &rest[size..];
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
    /// `surprise` says how far the value of an unseen source may lie from the others in its stratum.
    /// It is given the population's mean, the stratum and the stratum's values. Such a source may
    /// also be like those of the stratum before, which it only just failed to join.
    pub fn mean(
        &self,
        mut values: &[f64],
        surprise: impl Fn(f64, &Stratum, &[f64]) -> f64,
    ) -> Mean {
        let mut parts = Vec::new();
        for stratum in self.iter() {
            let (own, rest) = values.split_at(stratum.sources.len());
            parts.push((stratum, own));
            values = rest;
        }
        let average = |own: &[f64]| own.iter().sum::<f64>() / own.len() as f64;
        let totals = parts.iter().map(|(stratum, own)| f64::from(stratum.peers) * average(own));
        let mean = totals.sum::<f64>() / self.peers();

        let mut variance = 0.0;
        let mut most_unseen: f64 = 0.0;
        let (_, first_values) = parts[0];
        let mut average_before = average(first_values);
        for (stratum, own) in parts {
            let peers = f64::from(stratum.peers);
            let unseen_share = 1.0 - own.len() as f64 / peers;
            variance += peers * peers * unseen_share * variance_of_mean(own);
            let gap = surprise(mean, stratum, own).max((average_before - average(own)).abs());
            most_unseen = most_unseen.max((stratum.weight() - 1.0) * gap);
            average_before = average(own);
        }
        variance += UNSEEN_SOURCES * most_unseen * most_unseen;
        Mean::sampled(mean, variance.sqrt() / self.peers())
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
    fn new(peer: u32, nearby_links: u64) -> Self {
        Self(nearby_links << 32 | u64::from(peer))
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

/// Up to `count` distinct nodes, in an order of which every beginning is spread evenly over the ids.
/// Old peers are the hubs, so this is steadier than a plain sample. Steps of n over the golden ratio
/// do that, and visit every node if they share no factor with n.
pub fn spread_out(count: u32, nodes: u32, seed: u64) -> Vec<u32> {
    fn common_factor(a: u64, b: u64) -> u64 {
        if b == 0 { a } else { common_factor(b, a % b) }
    }
    let start = u64::from(Rng::new(seed, "sources").below(nodes));
    let size = u64::from(nodes);
    let mut stride = size * 618_034 / 1_000_000;
    while common_factor(size, stride) != 1 {
        stride += 1;
    }
    (0..u64::from(count.min(nodes))).map(|index| ((start + index * stride) % size) as u32).collect()
}

/// The variance of values that were drawn independently. One value shows none.
pub fn variance(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::graph::Graph;
    use crate::growth::Model;
    use crate::theory::Params;

    #[test]
    fn samples_are_distinct_and_favour_no_node() {
        let mut taken = [0; 7];
        for seed in 0..7000 {
            let sources = sample(5, 7, seed);
            assert_eq!(BTreeSet::from_iter(&sources).len(), 5);
            for &node in &sources {
                taken[node as usize] += 1;
            }
        }
        assert!(taken.iter().all(|count| (4850..5150).contains(count)), "{taken:?}");
    }

    #[test]
    fn strata_hold_every_peer_and_as_many_distinct_sources_as_were_asked_for() {
        let params = Params { m: 600, nodes: 600, ..Params::default() };
        let grown =
            [Model::Hapa, Model::Ba].map(|model| model.overlay(&params).unwrap().to_graph());
        for graph in grown.into_iter().chain([Graph::of(600, &[])]) {
            for count in [1, 15, 33, 128, 512, 599, 600, 9000] {
                let strata = Strata::draw(0..600, |peer| graph.neighbours(peer), count, 1);
                assert_eq!(strata.peers(), 600.0);
                assert_eq!(strata.sources().collect::<BTreeSet<_>>().len() as u32, count.min(600));
            }
        }
    }

    #[test]
    fn the_mean_has_no_bias() {
        let params = Params { m: 2000, nodes: 2000, ..Params::default() };
        let graph = Model::Ba.overlay(&params).unwrap().to_graph();
        let mean_degree = |seed| {
            let strata = Strata::draw(0..2000, |peer| graph.neighbours(peer), 100, seed);
            let degrees = strata.sources().map(|peer| graph.neighbours(peer).len() as f64);
            strata.mean(&degrees.collect::<Vec<_>>(), |_, _, _| 0.0).value
        };
        let mean = Mean::of((0..400).map(mean_degree).collect::<Vec<_>>().into_iter());
        assert!((mean.value - 4.0).abs() < 2.0 * mean.ci95.unwrap(), "{mean:?}");
    }
}
