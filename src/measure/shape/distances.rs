//! The mean distance and the diameter.
//!
//! Where sources are sampled, the largest component is sampled apart from the others, which count by
//! their pairs. The diameter's lower bound also uses a double sweep of each component: one search to
//! find a farthest peer, and a second from there.

use rayon::prelude::*;

use crate::base::{Progress, Result, random::Rng};
use crate::graph::Graph;
use crate::measure::Mean;
use crate::measure::search::flood::{Counting, SampledFloods, flood};
use crate::measure::statistics::strata::{Strata, UNSEEN_SOURCES, variance_of_mean};

/// A flood makes a pass over the edges for each hop, so beyond this depth one search at a time is
/// faster.
const SHALLOW: u32 = 100;

/// How many nodes are handled between checks for cancellation.
const STRIDE: usize = 1 << 14;

const UNSEEN: u32 = u32::MAX;

pub struct Distances {
    pub mean: Mean,
    pub diameter: u32,
    pub sources: u32,
    pub is_exact: bool,
}

/// A breadth-first search, whose marks stay until they are wiped.
struct Bfs<'a> {
    graph: &'a Graph,
    distances: Vec<u32>,
    /// The nodes that the latest search reached, the farthest last.
    order: Vec<u32>,
}

impl<'a> Bfs<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, distances: vec![UNSEEN; graph.nodes() as usize], order: Vec::new() }
    }

    /// Returns the farthest node.
    fn run(&mut self, source: u32, progress: &Progress) -> Result<u32> {
        self.order.clear();
        self.order.push(source);
        self.distances[source as usize] = 0;
        let mut done = 0;
        while let Some(&node) = self.order.get(done) {
            if done.is_multiple_of(STRIDE) {
                progress.check()?;
            }
            for &next in self.graph.neighbours(node) {
                if self.distance(next) == UNSEEN {
                    self.distances[next as usize] = self.distance(node) + 1;
                    self.order.push(next);
                }
            }
            done += 1;
        }
        Ok(self.order[done - 1])
    }

    fn distance(&self, node: u32) -> u32 {
        self.distances[node as usize]
    }

    /// The mean distance from the latest source to the other nodes that it reached.
    fn mean_distance(&self) -> f64 {
        let sum: u64 = self.order.iter().map(|&node| u64::from(self.distance(node))).sum();
        sum as f64 / (self.order.len() - 1) as f64
    }

    fn wipe(&mut self) {
        for &node in &self.order {
            self.distances[node as usize] = UNSEEN;
        }
    }
}

/// A component of at least two nodes.
struct Component {
    nodes: Vec<u32>,
    /// The farthest from a farthest node, which is at least half the diameter.
    span: u32,
    /// The mean distance from that farthest node, which few nodes exceed.
    remote_mean: f64,
}

impl Component {
    fn all(graph: &Graph, progress: &Progress) -> Result<Vec<Self>> {
        let mut bfs = Bfs::new(graph);
        let mut all = Vec::new();
        for root in (0..graph.nodes()).filter(|&node| !graph.neighbours(node).is_empty()) {
            if bfs.distance(root) == UNSEEN {
                let far = bfs.run(root, progress)?;
                bfs.wipe();
                let farther = bfs.run(far, progress)?;
                let mut nodes = bfs.order.clone();
                nodes.sort_unstable();
                all.push(Self {
                    nodes,
                    span: bfs.distance(farther),
                    remote_mean: bfs.mean_distance(),
                });
            }
        }
        Ok(all)
    }

    fn pairs(&self) -> f64 {
        self.nodes.len() as f64 * (self.nodes.len() - 1) as f64
    }
}

/// The distances within some of the components.
#[derive(Default)]
struct Part {
    /// The number of ordered pairs that are connected there.
    pairs: f64,
    mean: Mean,
    /// The greatest distance seen.
    farthest: u32,
    sources: u32,
}

/// The largest component has up to `count` sources, and the others as many between them.
pub fn measure(graph: &Graph, count: u32, seed: u64, progress: &Progress) -> Result<Distances> {
    let mut others = Component::all(graph, progress)?;
    let span = others.iter().map(|component| component.span).max().unwrap_or(0);
    let linked: usize = others.iter().map(|component| component.nodes.len()).sum();
    others.sort_by_key(|component| component.nodes.len());
    let Some(largest) = others.pop() else {
        return Ok(Distances { mean: Mean::default(), diameter: 0, sources: 0, is_exact: true });
    };

    let main = within_largest(graph, &largest, count, seed, &progress.part(0.9))?;
    let rest = within_others(graph, &others, count, seed, &progress.part(0.1))?;
    let pairs = main.pairs + rest.pairs;
    let main_share = main.mean.times(main.pairs / pairs);
    let rest_share = rest.mean.times(rest.pairs / pairs);
    let error = main_share.sampling_error.hypot(rest_share.sampling_error);
    let sources = main.sources + rest.sources;
    Ok(Distances {
        mean: Mean::sampled(main_share.value + rest_share.value, error),
        diameter: span.max(main.farthest).max(rest.farthest),
        sources,
        is_exact: sources as usize == linked,
    })
}

fn within_largest(
    graph: &Graph,
    component: &Component,
    count: u32,
    seed: u64,
    progress: &Progress,
) -> Result<Part> {
    let size = component.nodes.len() as u32;
    let others = f64::from(size - 1);
    let deepest = 2 * component.span;
    let pairs = component.pairs();
    if count >= size && component.span <= SHALLOW {
        let hits = flood(graph, &component.nodes, deepest, progress)?.hits;
        let Remoteness { mean_distance, farthest } = Remoteness::of_flood(hits, others);
        let mean = Mean::single(mean_distance);
        return Ok(Part { pairs, mean, farthest, sources: size });
    }

    let strata =
        Strata::draw(component.nodes.iter().copied(), |peer| graph.neighbours(peer), count, seed);
    let found: Vec<Remoteness> = if component.span <= SHALLOW {
        let floods = SampledFloods::run(graph, &strata, deepest, Counting::BySource, progress)?;
        let by_ttl: Vec<Vec<f64>> = (0..=deepest).map(|ttl| floods.hits(ttl)).collect();
        let remoteness =
            |source: usize| Remoteness::of_flood(by_ttl.iter().map(|hits| hits[source]), others);
        (0..count as usize).map(remoteness).collect()
    } else {
        one_by_one(graph, &strata.sources().collect::<Vec<_>>(), progress)?
    };
    let distances: Vec<f64> = found.iter().map(|source| source.mean_distance).collect();
    Ok(Part {
        pairs,
        mean: strata.mean(&distances, |mean, _, _| surprise(mean, component.remote_mean)),
        farthest: found.iter().map(|source| source.farthest).max().unwrap_or(0),
        sources: found.len() as u32,
    })
}

fn within_others(
    graph: &Graph,
    components: &[Component],
    count: u32,
    seed: u64,
    progress: &Progress,
) -> Result<Part> {
    if components.is_empty() {
        return Ok(Part::default());
    }
    let sources = by_pairs(components, count, seed);
    let nodes: Vec<u32> = sources.iter().map(|source| source.node).collect();
    let found = one_by_one(graph, &nodes, progress)?;
    let pairs: f64 = components.iter().map(Component::pairs).sum();
    let distances: Vec<f64> = found.iter().map(|source| source.mean_distance).collect();
    let total: f64 = sources.iter().zip(&distances).map(|(source, far)| source.pairs * far).sum();

    let mut mean = Mean::single(total / pairs);
    if sources.len() < components.iter().map(|component| component.nodes.len()).sum() {
        let remote = components.iter().map(|component| component.remote_mean).fold(0.0, f64::max);
        let unseen = surprise(mean.value, remote) / f64::from(count);
        mean.sampling_error =
            (variance_of_mean(&distances) + UNSEEN_SOURCES * unseen * unseen).sqrt();
    }
    let farthest = found.iter().map(|source| source.farthest).max().unwrap_or(0);
    Ok(Part { pairs, mean, farthest, sources: nodes.len() as u32 })
}

/// How far the mean distance from an unseen source may lie from the mean over all. The source may be
/// remote, or it may be a hub, whose mean is never less than half of that over all.
fn surprise(mean: f64, remote_mean: f64) -> f64 {
    (remote_mean - mean).max(mean / 2.0)
}

/// A node, and the number of ordered pairs for which its mean distance stands.
struct Source {
    node: u32,
    pairs: f64,
}

/// All their nodes, or one from each of `count` equal steps through their pairs, so that one sizeable
/// component is not lost among many small ones.
fn by_pairs(components: &[Component], count: u32, seed: u64) -> Vec<Source> {
    let all = components.iter().flat_map(|component| {
        let pairs = (component.nodes.len() - 1) as f64;
        component.nodes.iter().map(move |&node| Source { node, pairs })
    });
    if all.clone().count() <= count as usize {
        return all.collect();
    }
    let step = components.iter().map(Component::pairs).sum::<f64>() / f64::from(count);
    // Each step has a draw of its own. One offset for all would fall on the same node of each of many
    // equal components.
    let mut rng = Rng::new(seed, "pairs");
    let mut draws = (0..count).map(|index| step * (f64::from(index) + rng.unit())).peekable();
    let mut passed = 0.0;
    let mut chosen = Vec::new();
    for Source { node, pairs } in all {
        passed += pairs;
        let hits = std::iter::from_fn(|| draws.next_if(|&draw| draw < passed)).count();
        if hits > 0 {
            chosen.push(Source { node, pairs: hits as f64 * step });
        }
    }
    chosen
}

/// How far the other nodes of its component are from a source.
struct Remoteness {
    mean_distance: f64,
    farthest: u32,
}

impl Remoteness {
    /// From the hits at each TTL from 0, of a flood that reaches `others` nodes in the end.
    fn of_flood(hits: impl IntoIterator<Item = f64>, others: f64) -> Self {
        let mut remoteness = Self { mean_distance: 0.0, farthest: 0 };
        // A node at distance d is still missing at d of the TTLs.
        for hits in hits.into_iter().take_while(|&hits| hits < others) {
            remoteness.mean_distance += (others - hits) / others;
            remoteness.farthest += 1;
        }
        remoteness
    }
}

fn one_by_one(graph: &Graph, sources: &[u32], progress: &Progress) -> Result<Vec<Remoteness>> {
    let search = |bfs: &mut Bfs, &source: &u32| {
        let far = bfs.run(source, progress)?;
        let remoteness =
            Remoteness { mean_distance: bfs.mean_distance(), farthest: bfs.distance(far) };
        bfs.wipe();
        progress.advance(1.0 / sources.len() as f64)?;
        Ok(remoteness)
    };
    sources.par_iter().map_init(|| Bfs::new(graph), search).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_components_do_not_bias_the_sample() {
        // One path is the largest, and each of the others is one step. A path's mean distance is (n+1)/3.
        let edges = (0..513 * 60).filter(|node| node % 60 != 0).map(|node| (node - 1, node));
        let graph = Graph::from_edges(edges).unwrap();
        for seed in 1..=6 {
            let mean = measure(&graph, 512, seed, &Progress::default()).unwrap().mean.value;
            assert!((mean / (61.0 / 3.0) - 1.0).abs() < 0.04, "{mean}");
        }
    }
}
