//! The mean distance and the diameter.

use rayon::prelude::*;

use crate::base::{Progress, Result};
use crate::graph::Graph;
use crate::measure::flood::flood;

/// A flood makes a pass over the edges for each hop, so beyond this depth one search at a time is
/// faster.
const SHALLOW: u32 = 100;

const UNSEEN: u32 = u32::MAX;

/// A breadth-first search, whose marks stay until they are wiped.
struct Sweep<'a> {
    graph: &'a Graph,
    distances: Vec<u32>,
    /// The nodes that the latest search reached, the farthest last.
    order: Vec<u32>,
}

impl<'a> Sweep<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, distances: vec![UNSEEN; graph.nodes() as usize], order: Vec::new() }
    }

    /// The farthest node from `source`, and its distance.
    fn from(&mut self, source: u32, progress: &Progress) -> Result<(u32, u32)> {
        self.order.clear();
        self.order.push(source);
        self.distances[source as usize] = 0;
        let mut done = 0;
        while let Some(&node) = self.order.get(done) {
            if done.is_multiple_of(1 << 14) {
                progress.check()?;
            }
            for &next in self.graph.neighbours(node) {
                if self.distances[next as usize] == UNSEEN {
                    self.distances[next as usize] = self.distances[node as usize] + 1;
                    self.order.push(next);
                }
            }
            done += 1;
        }
        let last = self.order[done - 1];
        Ok((last, self.distances[last as usize]))
    }

    fn wipe(&mut self) {
        self.order.iter().for_each(|&node| self.distances[node as usize] = UNSEEN);
    }
}

/// From every node as a source, both are exact.
pub fn measure(graph: &Graph, sources: &[u32], progress: &Progress) -> Result<(f64, u32)> {
    // In each component, the farthest node from a farthest node gives at least half the diameter.
    let (mut sweep, mut bound) = (Sweep::new(graph), 0);
    for root in 0..graph.nodes() {
        if sweep.distances[root as usize] == UNSEEN {
            let (far, _) = sweep.from(root, progress)?;
            sweep.wipe();
            bound = bound.max(sweep.from(far, progress)?.1);
        }
    }
    drop(sweep);
    let (distance, farthest) = if bound <= SHALLOW {
        by_flooding(graph, sources, 2 * bound, progress)?
    } else {
        one_by_one(graph, sources, progress)?
    };
    Ok((distance, farthest.max(bound)))
}

fn by_flooding(
    graph: &Graph,
    sources: &[u32],
    ttl: u32,
    progress: &Progress,
) -> Result<(f64, u32)> {
    let hits = flood(graph, sources, ttl, progress)?.hits;
    let fresh = || hits.windows(2).map(|pair| pair[1] - pair[0]).zip(1..);
    let sum: f64 = fresh().map(|(peers, hops): (f64, u32)| peers * f64::from(hops)).sum();
    let farthest = fresh().filter(|&(peers, _)| peers > 0.0).map(|(_, hops)| hops).max();
    Ok((sum / hits[ttl as usize].max(f64::MIN_POSITIVE), farthest.unwrap_or(0)))
}

#[derive(Default)]
struct Totals {
    distance: u128,
    pairs: u64,
    farthest: u32,
}

fn one_by_one(graph: &Graph, sources: &[u32], progress: &Progress) -> Result<(f64, u32)> {
    let search = |sweep: &mut Sweep, &source: &u32| {
        let (_, farthest) = sweep.from(source, progress)?;
        let distance =
            sweep.order.iter().map(|&node| u128::from(sweep.distances[node as usize])).sum();
        sweep.wipe();
        progress.advance(1.0 / sources.len() as f64)?;
        Ok(Totals { distance, pairs: sweep.order.len() as u64 - 1, farthest })
    };
    let add = |a: Totals, b: Totals| {
        Ok(Totals {
            distance: a.distance + b.distance,
            pairs: a.pairs + b.pairs,
            farthest: a.farthest.max(b.farthest),
        })
    };
    let totals =
        sources.par_iter().map_init(|| Sweep::new(graph), search).try_reduce(Totals::default, add);
    totals.map(|totals| (totals.distance as f64 / totals.pairs.max(1) as f64, totals.farthest))
}
