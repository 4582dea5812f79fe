//! The mean distance and the diameter.

use rayon::prelude::*;

use crate::base::{Progress, Result, random::Rng};
use crate::graph::Graph;
use crate::measure::{flood::flood, sample};

/// A flood makes a pass over the edges for each hop, so beyond this depth one search at a time is
/// faster.
const SHALLOW: u32 = 100;

const UNSEEN: u32 = u32::MAX;

pub struct Distances {
    pub mean: f64,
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
            if done.is_multiple_of(1 << 14) {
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

    fn wipe(&mut self) {
        self.order.iter().for_each(|&node| self.distances[node as usize] = UNSEEN);
    }
}

/// A component of at least two nodes.
struct Component {
    nodes: Vec<u32>,
    /// The farthest from a farthest node, which is at least half the diameter.
    span: u32,
}

impl Component {
    fn all(graph: &Graph, progress: &Progress) -> Result<Vec<Self>> {
        let (mut bfs, mut all) = (Bfs::new(graph), Vec::new());
        for root in (0..graph.nodes()).filter(|&node| !graph.neighbours(node).is_empty()) {
            if bfs.distance(root) == UNSEEN {
                let far = bfs.run(root, progress)?;
                bfs.wipe();
                let farther = bfs.run(far, progress)?;
                let mut nodes = bfs.order.clone();
                nodes.sort_unstable();
                all.push(Self { nodes, span: bfs.distance(farther) });
            }
        }
        Ok(all)
    }

    fn pairs(&self) -> f64 {
        self.nodes.len() as f64 * (self.nodes.len() - 1) as f64
    }
}

/// A node, and the number of ordered pairs for which its mean distance stands.
struct Source {
    node: u32,
    pairs: f64,
}

/// The sum of the distances over the pairs that some sources stand for, and the greatest seen.
#[derive(Default)]
struct Totals {
    distance: f64,
    farthest: u32,
}

/// The largest component has up to `count` sources, and the others as many between them.
pub fn measure(graph: &Graph, count: u32, seed: u64, progress: &Progress) -> Result<Distances> {
    let mut others = Component::all(graph, progress)?;
    let pairs: f64 = others.iter().map(Component::pairs).sum();
    let span = others.iter().map(|component| component.span).max().unwrap_or(0);
    let linked: usize = others.iter().map(|component| component.nodes.len()).sum();
    others.sort_by_key(|component| component.nodes.len());
    let Some(largest) = others.pop() else {
        return Ok(Distances { mean: 0.0, diameter: 0, sources: 0, is_exact: true });
    };

    let places = sample(count, largest.nodes.len() as u32, seed);
    let each = largest.pairs() / places.len() as f64;
    let source = |&place: &u32| Source { node: largest.nodes[place as usize], pairs: each };
    let (main, rest) = (Vec::from_iter(places.iter().map(source)), by_pairs(&others, count, seed));
    let within = if largest.span <= SHALLOW {
        by_flooding(graph, &main, &largest, &progress.part(0.9))?
    } else {
        one_by_one(graph, &main, &progress.part(0.9))?
    };
    let beside = one_by_one(graph, &rest, &progress.part(0.1))?;
    Ok(Distances {
        mean: (within.distance + beside.distance) / pairs,
        diameter: span.max(within.farthest).max(beside.farthest),
        sources: (main.len() + rest.len()) as u32,
        is_exact: main.len() + rest.len() == linked,
    })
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
    let (mut passed, mut chosen) = (0.0, Vec::new());
    for Source { node, pairs } in all {
        passed += pairs;
        let hits = std::iter::from_fn(|| draws.next_if(|&draw| draw < passed)).count();
        if hits > 0 {
            chosen.push(Source { node, pairs: hits as f64 * step });
        }
    }
    chosen
}

fn by_flooding(
    graph: &Graph,
    sources: &[Source],
    component: &Component,
    progress: &Progress,
) -> Result<Totals> {
    let nodes = Vec::from_iter(sources.iter().map(|source| source.node));
    let hits = flood(graph, &nodes, 2 * component.span, progress)?.hits;
    let fresh = || hits.windows(2).map(|pair| pair[1] - pair[0]).zip(1..);
    let each: f64 = fresh().map(|(peers, hops): (f64, u32)| peers * f64::from(hops)).sum();
    let farthest = fresh().filter(|&(peers, _)| peers > 0.0).map(|(_, hops)| hops).max();
    Ok(Totals { distance: each * component.nodes.len() as f64, farthest: farthest.unwrap_or(0) })
}

fn one_by_one(graph: &Graph, sources: &[Source], progress: &Progress) -> Result<Totals> {
    let search = |bfs: &mut Bfs, source: &Source| {
        let far = bfs.run(source.node, progress)?;
        let farthest = bfs.distance(far);
        let sum: u64 = bfs.order.iter().map(|&node| u64::from(bfs.distance(node))).sum();
        bfs.wipe();
        progress.advance(1.0 / sources.len() as f64)?;
        Ok(Totals { distance: source.pairs * sum as f64 / (bfs.order.len() - 1) as f64, farthest })
    };
    // They are added in order, so that the threads cannot change the rounding.
    let each: Vec<_> =
        sources.par_iter().map_init(|| Bfs::new(graph), search).collect::<Result<_>>()?;
    Ok(each.iter().fold(Totals::default(), |sum, one| Totals {
        distance: sum.distance + one.distance,
        farthest: sum.farthest.max(one.farthest),
    }))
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
            let mean = measure(&graph, 512, seed, &Progress::default()).unwrap().mean;
            assert!((mean / (61.0 / 3.0) - 1.0).abs() < 0.04, "{mean}");
        }
    }
}
