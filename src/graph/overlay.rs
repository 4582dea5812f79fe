//! A finished overlay.

use std::num::Wrapping;

use rayon::prelude::*;

use super::{Graph, Histogram, Schedule};
use crate::base::Progress;
use crate::theory::Params;

/// A grown overlay: simple, connected, with k·n edges and every degree in k..=m.
#[derive(Clone, Debug, PartialEq)]
pub struct Overlay {
    pub(crate) params: Params,
    pub(crate) schedule: Schedule,
    /// The peer that each link of the schedule goes to.
    pub(crate) targets: Vec<u32>,
    pub(crate) histogram: Histogram,
}

impl Overlay {
    pub(crate) fn new(params: Params, targets: Vec<u32>, histogram: Histogram) -> Self {
        Self { params, schedule: Schedule::new(&params), targets, histogram }
    }

    /// The edges as `(joiner, peer)` in the order they were made, with ids from 0 in order of
    /// joining. The first k·n′ edges are the overlay at size n′.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        let by_joiner = self.schedule.split(&self.targets, 0..self.params.nodes);
        by_joiner.flat_map(|(joiner, peers)| peers.iter().map(move |&peer| (joiner, peer)))
    }

    /// How many peers have each degree.
    pub fn histogram(&self) -> &Histogram {
        &self.histogram
    }

    /// Σ (u+1)(v+1) mod 2⁶⁴ over the edges: a quick way to tell whether two overlays are the same.
    pub fn fingerprint(&self) -> u64 {
        const JOINERS_PER_TASK: u32 = 1 << 16;
        // A joiner's factor is taken out of the sum over its links.
        let term = |(joiner, peers): (u32, &[u32])| {
            let others: u64 = peers.iter().map(|&peer| u64::from(peer) + 1).sum();
            Wrapping(others) * Wrapping(u64::from(joiner) + 1)
        };
        let nodes = self.params.nodes;
        let firsts = (0..nodes).into_par_iter().step_by(JOINERS_PER_TASK as usize);
        let sums = firsts.map(|first| {
            let joiners = first..nodes.min(first + JOINERS_PER_TASK);
            self.schedule.split(&self.targets, joiners).map(term).sum::<Wrapping<u64>>()
        });
        sums.sum::<Wrapping<u64>>().0
    }

    /// Builds the adjacency lists that searching needs.
    #[expect(clippy::missing_panics_doc, reason = "nobody else can cancel this progress")]
    pub fn to_graph(&self) -> Graph {
        Graph::build(self.params.nodes, self.edges(), &Progress::default())
            .expect("never cancelled")
    }
}

/// Σ (u+1)(v+1) mod 2⁶⁴ over the edges.
pub fn fingerprint(edges: impl Iterator<Item = (u32, u32)>) -> u64 {
    edges.fold(0, |sum, (u, v)| sum.wrapping_add((u64::from(u) + 1) * (u64::from(v) + 1)))
}
