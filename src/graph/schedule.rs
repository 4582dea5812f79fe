//! How many links each peer makes, which is the same for every model and seed.
//!
//! At every join each size earns its share, and the size that is owed the most goes next, the lowest
//! among equals. After some joins nothing is owed, and the order repeats. Without a mix, that is after
//! every join.
//!
//! An early joiner may want more links than there are peers below the cutoff. It then makes as many as
//! any model is sure to find: one to every peer, while there are at most m.

use std::ops::Range;
use std::sync::Arc;

use crate::theory::{ALL_JOINERS, Params};

/// The links of every peer, numbered in the order that they are made.
#[derive(Clone, Debug, PartialEq)]
pub struct Schedule {
    /// The number of each peer's first link, up to the end of the first round that repeats.
    starts: Arc<[usize]>,
    /// The first peer of that round.
    repeats_from: usize,
}

/// The numbers of links that the peers make, from some peer on and without end.
#[derive(Clone, Debug)]
pub struct Sizes {
    schedule: Schedule,
    at: usize,
}

impl Schedule {
    /// The schedule of parameters that can grow. Each peer of the starting clique counts k links.
    pub fn new(params: &Params) -> Self {
        let groups: Vec<_> = params.joiners().groups().collect();
        let mut owed = vec![0i32; groups.len()];
        let mut starts: Vec<usize> =
            (0..=params.clique()).map(|peer| (peer * params.k) as usize).collect();
        let mut repeats_from = starts.len() - 1;
        let mut is_early = false;
        loop {
            let mut next = 0;
            for (index, group) in groups.iter().enumerate() {
                owed[index] += group.millionths as i32;
                if owed[index] > owed[next] {
                    next = index;
                }
            }
            owed[next] -= ALL_JOINERS as i32;

            let peers = starts.len() - 1;
            let links = starts[peers];
            let wanted = groups[next].size as usize;
            let surely_free = surely_free(params, peers, links).max(params.k as usize);
            let free = if peers <= params.m as usize { peers } else { surely_free };
            // The limit drops to `surely_free` after m peers, so a round repeats only if it is within that.
            is_early |= wanted > surely_free;
            starts.push(links + wanted.min(free));

            // Every round leaves more peers free, so once there are enough there always are.
            let ends_round = owed.iter().all(|&owed| owed == 0);
            if peers + 1 >= params.nodes as usize || (ends_round && !is_early) {
                return Self { starts: starts.into(), repeats_from };
            }
            if ends_round {
                repeats_from = peers + 1;
                is_early = false;
            }
        }
    }

    /// The number of links among the first `peers`.
    pub fn links_among(&self, peers: u32) -> usize {
        let (rounds, at) = self.place_of(peers);
        rounds * self.round_links() + self.starts[at]
    }

    /// The numbers of the links that a peer makes.
    pub fn links_of(&self, peer: u32) -> Range<usize> {
        self.links_among(peer)..self.links_among(peer + 1)
    }

    /// The peer that makes a link. That is also how many peers have made all of theirs before it.
    pub fn maker_of(&self, link: usize) -> u32 {
        let rounds = link.saturating_sub(self.starts[self.repeats_from]) / self.round_links();
        let in_table = link - rounds * self.round_links();
        let at = self.starts.partition_point(|&start| start <= in_table) - 1;
        (rounds * self.round_peers() + at) as u32
    }

    pub fn sizes_from(&self, peer: u32) -> Sizes {
        let (_, at) = self.place_of(peer);
        Sizes { schedule: self.clone(), at }
    }

    /// Each of `peers` with its part of `targets`, which has an entry for every link.
    pub fn split<'a>(
        &self,
        targets: &'a [u32],
        peers: Range<u32>,
    ) -> impl Iterator<Item = (u32, &'a [u32])> + Clone + use<'a> {
        let mut rest = &targets[self.links_among(peers.start)..];
        peers.clone().zip(self.sizes_from(peers.start)).map(move |(peer, size)| {
            let (own, later) = rest.split_at(size as usize);
            rest = later;
            (peer, own)
        })
    }

    /// How many rounds a peer lies beyond the table, and its place in it.
    fn place_of(&self, peer: u32) -> (usize, usize) {
        let rounds = (peer as usize).saturating_sub(self.repeats_from) / self.round_peers();
        (rounds, peer as usize - rounds * self.round_peers())
    }

    fn round_peers(&self) -> usize {
        self.starts.len() - 1 - self.repeats_from
    }

    fn round_links(&self) -> usize {
        self.starts[self.starts.len() - 1] - self.starts[self.repeats_from]
    }
}

/// The peers that are below the cutoff even if all the links have gone to as few peers as can be.
fn surely_free(params: &Params, peers: usize, links: usize) -> usize {
    let ends_above_k = 2 * links - params.k as usize * peers;
    peers.saturating_sub(ends_above_k / (params.m - params.k) as usize)
}

impl Sizes {
    /// The size of the next peer.
    #[inline]
    pub fn take_one(&mut self) -> u32 {
        let Schedule { starts, repeats_from } = &self.schedule;
        let size = starts[self.at + 1] - starts[self.at];
        self.at = if self.at + 2 == starts.len() { *repeats_from } else { self.at + 1 };
        size as u32
    }

    /// The size of the next peer, and how many of up to `most` peers were taken with it. Where all
    /// are alike, that spares growth from looking up each.
    #[inline]
    pub fn take_alike(&mut self, most: u32) -> (u32, u32) {
        let before = self.at;
        let size = self.take_one();
        (size, if self.at == before { most } else { 1 })
    }
}

impl Iterator for Sizes {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        Some(self.take_one())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::theory::tests::{any_mixed, mixed};

    #[test]
    fn the_size_that_is_owed_the_most_goes_next() {
        let sizes = |mix| -> Vec<u32> {
            Schedule::new(&mixed(2, 50, 3.0, mix)).sizes_from(5).take(12).collect()
        };
        assert_eq!(sizes("none"), [2; 12]);
        assert_eq!(sizes("20%:4"), [2, 2, 4, 2, 2, 2, 2, 4, 2, 2, 2, 2]);
        // The first three large joiners find only 6, 8 and 10 peers.
        assert_eq!(sizes("50%:11"), [2, 6, 2, 8, 2, 10, 2, 11, 2, 11, 2, 11]);
    }

    proptest! {
        #![proptest_config(crate::base::seeded(200))]

        #[test]
        fn every_way_of_asking_agrees(params in any_mixed()) {
            prop_assume!(params.can_grow());
            let schedule = Schedule::new(&params);
            let mut links = 0;
            for (peer, size) in (0..2000).zip(schedule.sizes_from(0)) {
                prop_assert_eq!(schedule.links_of(peer), links..links + size as usize);
                prop_assert_eq!(schedule.sizes_from(peer).next(), Some(size));
                prop_assert!(schedule.links_of(peer).all(|link| schedule.maker_of(link) == peer));
                links += size as usize;
            }
        }
    }
}
