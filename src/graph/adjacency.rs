//! Adjacency lists for searching.

use super::Histogram;
use crate::base::{Progress, Result, memory::filled};

/// How many edges or nodes are handled between checks for cancellation.
const STRIDE: usize = 1 << 16;

/// A simple undirected graph in compressed rows, with nodes numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// The neighbours of node v are `neighbours[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Graph {
    /// Builds a graph from edges without loops or repeats. Each list keeps the edges' order.
    pub(crate) fn build(
        nodes: u32,
        edges: impl Iterator<Item = (u32, u32)> + Clone,
        progress: &Progress,
    ) -> Result<Self> {
        // Node v's slot is v+2 while counting and v+1 while filling, which leaves its start at v.
        let mut starts = filled(0u32, nodes as usize + 2);
        each_end(edges.clone(), progress, |node, _| starts[node as usize + 2] += 1)?;
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut neighbours = filled(0, total as usize);
        each_end(edges, progress, |node, other| {
            let next = &mut starts[node as usize + 1];
            neighbours[*next as usize] = other;
            *next += 1;
        })?;
        starts.pop();
        Ok(Self { starts, neighbours })
    }

    /// The bytes that a graph of this size takes.
    pub(crate) fn bytes(nodes: u32, edges: u64) -> u64 {
        4 * u64::from(nodes) + 8 * edges
    }

    /// The number of nodes.
    pub fn nodes(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// The neighbours of `node`.
    ///
    /// # Panics
    /// If `node` is not below [`nodes`](Self::nodes).
    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        let node = node as usize;
        &self.neighbours[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    pub(crate) fn edge_count(&self) -> u64 {
        self.neighbours.len() as u64 / 2
    }

    /// Each edge once, the higher id first.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        (0..self.nodes())
            .flat_map(|u| self.neighbours(u).iter().filter(move |&&v| v < u).map(move |&v| (u, v)))
    }

    pub(crate) fn histogram(&self) -> Histogram {
        self.starts.windows(2).map(|pair| (pair[1] - pair[0], 1)).collect()
    }

    /// The sizes of the connected components, largest first.
    pub(crate) fn components(&self, progress: &Progress) -> Result<Vec<u32>> {
        let mut seen = vec![false; self.nodes() as usize];
        let (mut sizes, mut queue) = (Vec::new(), Vec::new());
        for root in 0..self.nodes() {
            if std::mem::replace(&mut seen[root as usize], true) {
                continue;
            }
            queue.clear();
            queue.push(root);
            let mut done = 0;
            while let Some(&node) = queue.get(done) {
                if done.is_multiple_of(STRIDE) {
                    progress.check()?;
                }
                done += 1;
                let fresh = |next: &&u32| !std::mem::replace(&mut seen[**next as usize], true);
                queue.extend(self.neighbours(node).iter().filter(fresh));
            }
            sizes.push(done as u32);
        }
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        Ok(sizes)
    }

    /// A small graph for a test.
    #[cfg(test)]
    pub(crate) fn of(nodes: u32, edges: &[(u32, u32)]) -> Self {
        Self::build(nodes, edges.iter().copied(), &Progress::default()).unwrap()
    }
}

/// Visits every edge from both of its ends.
#[inline]
fn each_end(
    edges: impl Iterator<Item = (u32, u32)>,
    progress: &Progress,
    mut visit: impl FnMut(u32, u32),
) -> Result<()> {
    edges.enumerate().try_for_each(|(index, (u, v))| {
        visit(u, v);
        visit(v, u);
        if index.is_multiple_of(STRIDE) { progress.check() } else { Ok(()) }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_components_and_degrees() {
        let graph = Graph::of(6, &[(1, 0), (1, 2), (5, 4)]);
        assert_eq!(graph.neighbours(1), [0, 2]);
        assert_eq!(graph.edges().collect::<Vec<_>>(), [(1, 0), (2, 1), (5, 4)]);
        assert_eq!(graph.components(&Progress::default()).unwrap(), [3, 2, 1]);
        assert_eq!(graph.histogram().bins(), [(0, 1), (1, 4), (2, 1)]);
    }
}
