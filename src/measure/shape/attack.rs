//! The largest component as peers are removed, without repair.

use std::cmp::Reverse;

use crate::base::{Progress, Result, random::Rng};
use crate::graph::{Components, Graph};
use crate::measure::Mean;

/// Random orders are tried until they add up to so many peers: a large network averages over itself.
const RANDOM_REMOVALS: u32 = 50_000;
const MOST_ORDERS: u32 = 100;

/// The size of the largest component once a share of the peers is gone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Removal {
    pub percent: u32,
    /// That share of the peers, rounded down.
    pub removed: u32,
    /// If they go by their degree before any removal, the lowest id first among equals.
    pub hubs: Mean,
    /// If they go at random: a mean over a few orders.
    pub random: Mean,
}

pub fn removals(graph: &Graph, seed: u64, progress: &Progress) -> Result<Vec<Removal>> {
    let nodes = graph.nodes();
    let percents: Vec<u32> = (0..30).chain((30..100).step_by(5)).collect();
    let counts: Vec<_> = percents
        .iter()
        .map(|&percent| (u64::from(nodes) * u64::from(percent) / 100) as u32)
        .collect();
    let mut order: Vec<u32> = (0..nodes).collect();
    order.sort_by_key(|&node| Reverse(graph.neighbours(node).len()));
    let hubs = largest_after(graph, &order, &counts, progress)?;

    let orders = (RANDOM_REMOVALS / nodes).clamp(1, MOST_ORDERS);
    let mut rng = Rng::new(seed, "removals");
    let mut sums = vec![0u64; counts.len()];
    for _ in 0..orders {
        for last in 1..nodes {
            order.swap(last as usize, rng.below(last + 1) as usize);
        }
        let largest = largest_after(graph, &order, &counts, progress)?;
        for (sum, largest) in sums.iter_mut().zip(largest) {
            *sum += u64::from(largest);
        }
        progress.advance(1.0 / f64::from(orders))?;
    }
    let removal = |step: usize| Removal {
        percent: percents[step],
        removed: counts[step],
        hubs: Mean::single(hubs[step].into()),
        random: Mean::single(sums[step] as f64 / f64::from(orders)),
    };
    Ok((0..counts.len()).map(removal).collect())
}

/// The largest component after each of the ascending `counts` of removals. The peers are put back in
/// reverse, as sets are easy to join and hard to split (Newman and Ziff, 2000).
fn largest_after(
    graph: &Graph,
    order: &[u32],
    counts: &[u32],
    progress: &Progress,
) -> Result<Vec<u32>> {
    let mut components = Components::new(graph.nodes());
    let mut found = Vec::new();
    let mut largest = 0;
    let mut removed = order.len();
    for &count in counts.iter().rev() {
        progress.check()?;
        for &node in order[count as usize..removed].iter().rev() {
            largest = largest.max(components.add(node, graph.neighbours(node).iter().copied()));
        }
        removed = count as usize;
        found.push(largest);
    }
    found.reverse();
    Ok(found)
}
