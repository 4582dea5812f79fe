//! A finished overlay.

use std::num::Wrapping;

use rayon::prelude::*;

use super::{Graph, Histogram};
use crate::base::Progress;
use crate::theory::Params;

/// A grown overlay: simple, connected, with k·n edges and every degree in k..=m.
#[derive(Clone, Debug, PartialEq)]
pub struct Overlay {
    pub(crate) params: Params,
    /// Edge e runs from peer e / k to `targets[e]`.
    pub(crate) targets: Vec<u32>,
    pub(crate) histogram: Histogram,
}

impl Overlay {
    /// The edges as `(joiner, peer)` in the order they were made, with ids from 0 in order of
    /// joining. The first k·n′ edges are the overlay at size n′.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        let by_joiner = self.targets.chunks_exact(self.params.k as usize).zip(0..);
        by_joiner.flat_map(|(peers, joiner)| peers.iter().map(move |&peer| (joiner, peer)))
    }

    /// How many peers have each degree.
    pub fn histogram(&self) -> &Histogram {
        &self.histogram
    }

    /// Σ (u+1)(v+1) mod 2⁶⁴ over the edges: a quick way to tell whether two overlays are the same.
    pub fn fingerprint(&self) -> u64 {
        const JOINERS_PER_TASK: usize = 1 << 16;
        // A joiner's factor is taken out of the sum over its k links.
        let by_joiner = self.targets.par_chunks_exact(self.params.k as usize).enumerate();
        let terms = by_joiner.with_min_len(JOINERS_PER_TASK).map(|(joiner, peers)| {
            let others: u64 = peers.iter().map(|&peer| u64::from(peer) + 1).sum();
            Wrapping(others) * Wrapping(joiner as u64 + 1)
        });
        terms.sum::<Wrapping<u64>>().0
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
