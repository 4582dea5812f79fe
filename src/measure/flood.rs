//! Flooding from many sources at once, with one bit per source (MS-BFS, Then et al., 2014).

use multiversion::multiversion;
use rayon::prelude::*;

use super::search::{Curve, Totals};
use crate::base::{Progress, Result, memory::filled};
use crate::graph::Graph;

/// How many sources flood together: one cache line of bits.
pub const BATCH: usize = 512;

/// How many nodes one task updates.
const CHUNK: usize = 1 << 15;

/// Which of a batch's sources have reached a node.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
struct Reached([u64; BATCH / 64]);

impl Graph {
    /// The exact mean flooding curve over all sources, for TTL 0 to `ttl`.
    pub fn flood(&self, ttl: u8) -> Curve {
        let sources: Vec<u32> = (0..self.nodes()).collect();
        flood(self, &sources, ttl.into(), &Progress::default()).expect("never cancelled")
    }
}

/// The memory that flooding a graph of this size takes, give or take a few small batches.
pub fn bytes(nodes: u32) -> u64 {
    2 * size_of::<Reached>() as u64 * u64::from(nodes)
}

/// The mean flooding curve over distinct `sources`.
pub fn flood(graph: &Graph, sources: &[u32], ttl: u32, progress: &Progress) -> Result<Curve> {
    // A large graph gives every thread work within one batch, and has no memory to spare for more.
    let together = if graph.nodes() as usize > 2 * CHUNK { usize::MAX } else { 1 };
    let totals = sources
        .par_chunks(BATCH)
        .with_min_len(together)
        .map(|batch| {
            flood_batch(
                graph,
                batch,
                ttl,
                &progress.part(batch.len() as f64 / sources.len() as f64),
            )
        })
        .try_reduce(|| Totals::new(ttl), |a, b| Ok(a + b))?;
    Ok(totals.mean(sources.len()))
}

fn flood_batch(graph: &Graph, sources: &[u32], ttl: u32, progress: &Progress) -> Result<Totals> {
    let mut before = filled(Reached::default(), graph.nodes() as usize);
    progress.check()?;
    let mut after = filled(Reached::default(), graph.nodes() as usize);
    let mut everyone = Reached::default();
    for (bit, &source) in sources.iter().enumerate() {
        before[source as usize].0[bit / 64] |= 1 << (bit % 64);
        everyone.0[bit / 64] |= 1 << (bit % 64);
    }

    // A source sends along each of its links, and any other node along all but one.
    let count = sources.len() as u64;
    let mut links: u64 = sources.iter().map(|&source| graph.neighbours(source).len() as u64).sum();
    let (mut reached, mut spreading) = (count, true);
    let mut totals = Totals::new(ttl);
    for t in 1..=ttl as usize {
        totals.messages[t] = links + count - reached;
        if spreading {
            let spread = |(chunk, out)| {
                progress.check().map(|()| spread(graph, &before, chunk * CHUNK, out, &everyone))
            };
            let chunks = after.par_chunks_mut(CHUNK).enumerate();
            let now =
                chunks.map(spread).try_reduce(|| (0, 0), |a, b| Ok((a.0 + b.0, a.1 + b.1)))?;
            spreading = now.0 > reached && now.0 < count * u64::from(graph.nodes());
            (reached, links) = now;
            std::mem::swap(&mut before, &mut after);
        }
        totals.hits[t] = reached - count;
        progress.advance(1.0 / f64::from(ttl))?;
    }
    Ok(totals)
}

/// One hop for the nodes from `first` on: each hears from whichever sources its neighbours had
/// heard from. Returns the number of (source, node) pairs reached, and the sum of their degrees.
#[multiversion(targets("x86_64+avx2+popcnt", "x86_64+popcnt"))]
fn spread(
    graph: &Graph,
    before: &[Reached],
    first: usize,
    after: &mut [Reached],
    everyone: &Reached,
) -> (u64, u64) {
    let (mut reached, mut links) = (0, 0);
    for (node, slot) in (first..).zip(after) {
        let neighbours = graph.neighbours(node as u32);
        let mut heard = before[node].0;
        if heard.iter().zip(everyone.0).fold(0, |missing, (a, b)| missing | (a ^ b)) != 0 {
            for &neighbour in neighbours {
                heard.iter_mut().zip(before[neighbour as usize].0).for_each(|(a, b)| *a |= b);
            }
        }
        let count: u64 = heard.iter().map(|word| u64::from(word.count_ones())).sum();
        reached += count;
        links += count * neighbours.len() as u64;
        slot.0 = heard;
    }
    (reached, links)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::growth::Model;
    use crate::theory::Params;

    /// Floods from each source in turn, message by message.
    fn literal(graph: &Graph, sources: &[u32], ttl: u32) -> Curve {
        let mut totals = Totals::new(ttl);
        for &source in sources {
            let mut seen = vec![false; graph.nodes() as usize];
            seen[source as usize] = true;
            let (mut front, mut hits, mut messages) = (vec![(source, source)], 0, 0);
            for t in 1..=ttl as usize {
                for (node, sender) in std::mem::take(&mut front) {
                    for &next in graph.neighbours(node).iter().filter(|&&next| next != sender) {
                        messages += 1;
                        if !std::mem::replace(&mut seen[next as usize], true) {
                            hits += 1;
                            front.push((next, node));
                        }
                    }
                }
                totals.hits[t] += hits;
                totals.messages[t] += messages;
            }
        }
        totals.mean(sources.len())
    }

    #[test]
    fn matches_the_literal_flood_across_chunks() {
        let graph =
            Model::Ba.grow(&Params { nodes: 70_000, ..Params::default() }).unwrap().to_graph();
        let sources: Vec<u32> = (0..70_000).step_by(120).collect();
        assert_eq!(
            flood(&graph, &sources, 4, &Progress::default()).unwrap(),
            literal(&graph, &sources, 4)
        );
    }

    proptest! {
        #![proptest_config(crate::base::seeded(40))]

        #[test]
        fn matches_the_literal_flood(
            nodes in prop_oneof![1..20u32, 500..1100u32],
            pairs in prop::collection::vec((any::<u32>(), any::<u32>()), 0..1500),
            ttl in 0..25u8,
        ) {
            let ends = pairs.iter().map(|(u, v)| (u % nodes, v % nodes));
            let edges: std::collections::BTreeSet<_> = ends.filter(|(u, v)| u < v).collect();
            let graph = Graph::of(nodes, &Vec::from_iter(edges));
            prop_assert_eq!(graph.flood(ttl), literal(&graph, &Vec::from_iter(0..nodes), ttl.into()));
        }
    }
}
