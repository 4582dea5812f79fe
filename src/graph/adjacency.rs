//! Adjacency lists for searching.

use rayon::prelude::*;

use super::{Components, Histogram};
use crate::base::memory::{self, filled, prefetch};
use crate::base::{Progress, Result};
use crate::theory::Limit;

/// How many edges are handled between checks for cancellation.
const STRIDE: usize = 1 << 12;

/// How many edges ahead memory is prefetched.
const AHEAD: usize = 32;

/// A simple undirected graph in compressed rows, with nodes numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// The neighbours of node v are `neighbours[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Graph {
    /// A graph from any edges. Loops, repeats and direction are dropped, and the order of the edges
    /// does not matter.
    ///
    /// The ids that occur are numbered from 0 in ascending order, so ids without gaps stay as they
    /// are. A loop is a way to add a node that has no link.
    ///
    /// ```
    /// let graph = sftui::Graph::from_edges([(10, 20), (20, 10), (20, 70), (90, 90)])?;
    /// assert_eq!((graph.node_count(), graph.edge_count()), (4, 2));
    /// assert_eq!(graph.neighbours(1), [0, 2]);
    /// # Ok::<(), sftui::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`](crate::Error::OutOfRange) for an empty list or one of more than 10⁹
    /// edges, and [`Error::Invalid`](crate::Error::Invalid) past the available memory.
    pub fn from_edges(edges: impl IntoIterator<Item = (u32, u32)>) -> Result<Self> {
        const LENGTH: Limit =
            Limit { name: "the length of the edge list", least: 1, ..Limit::EDGES };
        /// Covers the list as it doubles, the ids and the graph.
        const BYTES_PER_EDGE: u64 = 64;
        let mut pairs = Vec::new();
        for (u, v) in edges {
            if pairs.len() == pairs.capacity() {
                memory::require(BYTES_PER_EDGE * pairs.len() as u64)?;
            }
            pairs.push([u.max(v), u.min(v)]);
            LENGTH.require(pairs.len() as u64)?;
        }
        LENGTH.require(pairs.len() as u64)?;
        let mut ids = pairs.as_flattened().to_vec();
        ids.par_sort_unstable();
        ids.dedup();
        pairs.retain(|[u, v]| u != v);
        pairs.par_sort_unstable();
        pairs.dedup();
        let ends = pairs.as_flattened_mut();
        ends.par_iter_mut().for_each(|id| *id = ids.partition_point(|other| other < id) as u32);
        Self::build(ids.len() as u32, pairs.iter().map(|&[u, v]| (u, v)), &Progress::default())
    }

    /// Builds a graph from edges without loops or repeats. Each list keeps the edges' order.
    pub(crate) fn build(
        nodes: u32,
        edges: impl Iterator<Item = (u32, u32)> + Clone,
        progress: &Progress,
    ) -> Result<Self> {
        // Node v's slot is v+2 while counting and v+1 while filling, which leaves its start at v.
        let mut starts = filled(0u32, nodes as usize + 2);
        in_blocks(edges.clone(), progress, |block| {
            for (index, &(u, v)) in block.iter().enumerate() {
                if let Some(&(u, v)) = block.get(index + AHEAD) {
                    prefetch(&starts, u as usize + 2);
                    prefetch(&starts, v as usize + 2);
                }
                starts[u as usize + 2] += 1;
                starts[v as usize + 2] += 1;
            }
        })?;
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut neighbours = filled(0, total as usize);
        let mut slots = Vec::new();
        in_blocks(edges, progress, |block| {
            // First each end gets its slot, and then the slots are filled. Either pass knows its
            // addresses ahead, which one pass for both would not.
            slots.clear();
            slots.extend(block.iter().enumerate().map(|(index, &(u, v))| {
                if let Some(&(u, v)) = block.get(index + AHEAD) {
                    prefetch(&starts, u as usize + 1);
                    prefetch(&starts, v as usize + 1);
                }
                [u, v].map(|node| {
                    starts[node as usize + 1] += 1;
                    starts[node as usize + 1] as usize - 1
                })
            }));
            for (index, (&(u, v), &[from_u, from_v])) in block.iter().zip(&slots).enumerate() {
                if let Some(later) = slots.get(index + AHEAD) {
                    for &slot in later {
                        prefetch(&neighbours, slot);
                    }
                }
                neighbours[from_u] = v;
                neighbours[from_v] = u;
            }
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

    /// The number of nodes, like [`Self::nodes`] but in the type of [`Self::edge_count`].
    pub fn node_count(&self) -> u64 {
        self.nodes().into()
    }

    /// The neighbours of `node`. One that is not in the graph has none.
    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        let node = node as usize;
        if node >= self.starts.len().saturating_sub(1) {
            std::hint::cold_path();
            return &[];
        }
        &self.neighbours[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// Starts loading where a node's neighbours are.
    #[inline(always)]
    pub(crate) fn prefetch_bounds(&self, node: u32) {
        prefetch(&self.starts, node as usize);
    }

    /// Starts loading a node's first neighbours.
    #[inline(always)]
    pub(crate) fn prefetch_neighbours(&self, node: u32) {
        prefetch(&self.neighbours, self.starts[node as usize] as usize);
    }

    /// The same graph with its nodes renumbered by ascending degree.
    pub(crate) fn sorted_by_degree(&self) -> Self {
        let mut order: Vec<u32> = (0..self.nodes()).collect();
        order.sort_by_key(|&node| self.neighbours(node).len());
        let mut numbers = vec![0; order.len()];
        for (number, &node) in (0..).zip(&order) {
            numbers[node as usize] = number;
        }
        let mut sorted =
            Self { starts: vec![0], neighbours: Vec::with_capacity(self.neighbours.len()) };
        for node in order {
            sorted
                .neighbours
                .extend(self.neighbours(node).iter().map(|&next| numbers[next as usize]));
            sorted.starts.push(sorted.neighbours.len() as u32);
        }
        sorted
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.neighbours.len() as u64 / 2
    }

    /// Each edge once, the higher id first.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        (0..self.nodes())
            .flat_map(|u| self.neighbours(u).iter().filter(move |&&v| v < u).map(move |&v| (u, v)))
    }

    /// How many nodes have each degree.
    pub fn histogram(&self) -> Histogram {
        self.starts.windows(2).map(|pair| (pair[1] - pair[0], 1)).collect()
    }

    /// The sizes of the connected components, largest first.
    pub(crate) fn components(&self, progress: &Progress) -> Result<Vec<u32>> {
        Components::sizes(self.nodes(), |node| self.neighbours(node), progress)
    }

    /// A small graph for a test.
    #[cfg(test)]
    pub(crate) fn of(nodes: u32, edges: &[(u32, u32)]) -> Self {
        Self::build(nodes, edges.iter().copied(), &Progress::default()).unwrap()
    }
}

/// Hands the edges over a block at a time.
fn in_blocks(
    mut edges: impl Iterator<Item = (u32, u32)>,
    progress: &Progress,
    mut visit: impl FnMut(&[(u32, u32)]),
) -> Result<()> {
    let mut block = Vec::with_capacity(STRIDE);
    edges.try_for_each(|edge| {
        block.push(edge);
        if block.len() < STRIDE {
            return Ok(());
        }
        visit(&block);
        block.clear();
        progress.check()
    })?;
    visit(&block);
    progress.check()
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
