//! Collects edges under any ids, and makes a simple graph of them.

use std::fmt;

use foldhash::HashSet;
use rayon::prelude::*;
use serde::Serialize;

use super::ids::Ids;
use crate::base::{Error, Progress, Result, memory, text::plural};
use crate::graph::Graph;
use crate::theory::Limit;

/// What was in the file but is not in the graph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Dropped {
    pub loops: u64,
    pub repeated: u64,
    /// Edges that also stood in the other direction.
    pub reversed: u64,
    /// Title and header lines.
    pub headers: u64,
}

impl fmt::Display for Dropped {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parts = [
            (self.loops, "loop"),
            (self.repeated, "repeated edge"),
            (self.reversed, "reversed edge"),
            (self.headers, "header line"),
        ];
        write!(f, "dropped {}", parts.map(|(count, noun)| plural(count, noun)).join(", "))
    }
}

/// What a lone node takes while the graph is built.
const BYTES_PER_NODE: u64 = 200;

#[derive(Default)]
pub(super) struct Builder {
    pub ids: Ids,
    /// The keys at both ends of each edge, in the order of the file.
    pub edges: Vec<[u64; 2]>,
    /// The nodes that the file names apart from its edges, each as often as it does.
    listed: Vec<u64>,
    pub headers: u64,
}

impl Builder {
    pub fn node(&mut self, key: u64) -> Result<()> {
        push(&mut self.listed, key)
    }

    pub fn named_node(&mut self, id: &str) -> Result<()> {
        push(&mut self.listed, self.ids.key(id))
    }

    pub fn named_edge(&mut self, from: &str, to: &str) -> Result<()> {
        push(&mut self.edges, [self.ids.key(from), self.ids.key(to)])
    }

    /// Adds the nodes from 1 to `count`.
    pub fn numbered_nodes(&mut self, count: u64) -> Result<()> {
        memory::require(count.saturating_mul(BYTES_PER_NODE))?;
        (1..=count).try_for_each(|node| self.node(node))
    }

    #[inline]
    pub fn edge(&mut self, ends: [u64; 2]) -> Result<()> {
        push(&mut self.edges, ends)
    }

    /// Decides which ids mean one node, once all are known. Returns what is in doubt.
    pub fn settle_ids(&mut self) -> Option<String> {
        std::mem::take(&mut self.ids).settle(&mut self.edges, &mut self.listed)
    }

    /// What is amiss in a format that lists each node once. It is read as NetworkX reads its JSON: a
    /// node that is listed twice is one node, and one that is not listed is added.
    pub fn doubts_of_nodes(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        let distinct: HashSet<_> = self.listed.iter().collect();
        let repeats = (self.listed.len() - distinct.len()) as u64;
        if repeats > 0 {
            doubts.push(format!(
                "it lists {} under an id that another has; nodes with the same id were read as one",
                plural(repeats, "node")
            ));
        }
        let ends = self.edges.as_flattened().iter();
        let unlisted: HashSet<_> =
            ends.filter(|end| !distinct.is_empty() && !distinct.contains(end)).collect();
        if !unlisted.is_empty() {
            let count = plural(unlisted.len() as u64, "id");
            doubts
                .push(format!("its edges use {count} that its nodes do not have; they were added"));
        }
        doubts
    }

    /// In an adjacency list, values that are taken for neighbours have no lists of their own.
    pub fn doubt_of_neighbours(&self) -> Option<String> {
        const FEWEST_EDGES: usize = 5;
        let listed: HashSet<_> = self.listed.iter().collect();
        let neighbours: HashSet<_> = self.edges.iter().map(|[_, neighbour]| neighbour).collect();
        let unlisted = neighbours.difference(&listed).count();
        (self.edges.len() >= FEWEST_EDGES && 2 * unlisted > neighbours.len()).then(|| {
            "most of the neighbours have no list of their own, so they may be weights or other values; \
             if so, remove those, or leave --adjacency out".into()
        })
    }

    /// Numbers the nodes in the order of their keys and sorts the edges, so that every form of a
    /// graph gives the same result.
    pub fn finish(self, progress: &Progress) -> Result<(Graph, Dropped)> {
        let Self { mut edges, listed, headers, .. } = self;
        let loops = edges.iter().filter(|[u, v]| u == v).count() as u64;
        // A loop keeps a lone node until all are numbered.
        edges.extend(listed.into_iter().map(|node| [node, node]));
        Limit { name: "the number of edges", ..Limit::EDGES }.admit(edges.len() as u64)?;
        let nodes = renumber(edges.as_flattened_mut());
        progress.check()?;
        // The lowest bit keeps the direction until the repeats are counted.
        let pack = |[u, v]: [u64; 2]| {
            (u != v).then_some(u.max(v) << 33 | u.min(v) << 1 | u64::from(u < v))
        };
        let mut edges: Vec<u64> = edges.into_iter().filter_map(pack).collect();
        edges.par_sort_unstable();
        let mut remove_repeats = |ignored_bits: u32| {
            let before = edges.len();
            edges.dedup_by_key(|edge| *edge >> ignored_bits);
            (before - edges.len()) as u64
        };
        let repeated = remove_repeats(0);
        let reversed = remove_repeats(1);
        if edges.is_empty() {
            return Err(Error::invalid(
                "it holds no edge between two nodes; give two node ids on each line",
            ));
        }
        let ends = edges.iter().map(|&edge| ((edge >> 33) as u32, (edge >> 1) as u32));
        Ok((Graph::build(nodes, ends, progress)?, Dropped { loops, repeated, reversed, headers }))
    }
}

/// Adds to a list of nodes or edges, as long as the graph will fit into memory.
#[inline]
pub(super) fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    if list.len() == list.capacity() {
        memory::require(80 * list.len() as u64)?;
    }
    list.push(item);
    Ok(())
}

/// Replaces each key with its rank among the distinct keys, and returns how many there are.
fn renumber(keys: &mut [u64]) -> u32 {
    let highest = keys.iter().copied().max().unwrap_or(0);
    if highest < 2 * keys.len() as u64 {
        let mut ranks = vec![0u32; highest as usize + 1];
        for &key in &*keys {
            ranks[key as usize] = 1;
        }
        // Each mark becomes the number of marks before it.
        let mut nodes = 0;
        for rank in &mut ranks {
            let mark = *rank;
            *rank = nodes;
            nodes += mark;
        }
        keys.par_iter_mut().for_each(|key| *key = ranks[*key as usize].into());
        return nodes;
    }
    let mut distinct = keys.to_vec();
    distinct.par_sort_unstable();
    distinct.dedup();
    keys.par_iter_mut().for_each(|key| *key = distinct.partition_point(|other| other < key) as u64);
    distinct.len() as u32
}
