//! Collects edges under any ids, and makes a simple graph of them.

use std::fmt;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use serde::Serialize;

use super::ids::plain;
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

/// Marks a key as the index of a name rather than a number.
const NAME: u64 = 1 << 63;

#[derive(Default)]
pub(super) struct Builder {
    names: HashMap<String, u64>,
    /// Both ends of each edge. A lone node is held as a loop that is not counted.
    edges: Vec<[u64; 2]>,
    /// The nodes that the file lists as such, each as often as it does.
    declared: Vec<u64>,
    pub dropped: Dropped,
}

impl Builder {
    /// The key of an id. Ids are the same only if their text is.
    #[inline]
    pub fn key(&mut self, id: &str) -> u64 {
        plain(id)
            .filter(|&number| number < NAME)
            .or_else(|| self.names.get(id).copied())
            .unwrap_or_else(|| {
                let key = NAME | self.names.len() as u64;
                self.names.insert(id.to_owned(), key);
                key
            })
    }

    pub fn node(&mut self, key: u64) -> Result<()> {
        self.push([key, key])
    }

    /// Adds a node from a format that lists its nodes apart from its edges.
    pub fn declare(&mut self, key: u64) -> Result<()> {
        self.declared.push(key);
        self.node(key)
    }

    /// What is amiss with such a list. Every format is read as NetworkX reads its JSON: a node that
    /// is listed twice is one node, and one that is not listed is added.
    pub fn doubts_of_declarations(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        if self.declared.is_empty() {
            return doubts;
        }
        let distinct: HashSet<u64> = self.declared.iter().copied().collect();
        let repeats = (self.declared.len() - distinct.len()) as u64;
        if repeats > 0 {
            doubts.push(format!(
                "it lists {} under an id that another has; nodes with the same id were read as one",
                plural(repeats, "node")
            ));
        }
        let ends = self.edges.as_flattened().iter();
        let unlisted: HashSet<_> = ends.filter(|end| !distinct.contains(end)).collect();
        if !unlisted.is_empty() {
            let count = plural(unlisted.len() as u64, "id");
            doubts
                .push(format!("its edges use {count} that its nodes do not have; they were added"));
        }
        doubts
    }

    /// Adds an edge between two keys. A small whole number is its own key.
    #[inline]
    pub fn edge(&mut self, ends: [u64; 2]) -> Result<()> {
        self.dropped.loops += u64::from(ends[0] == ends[1]);
        self.push(ends)
    }

    /// Whether some id stands at the start of one edge and at the end of another.
    pub fn has_shared_ends(&self) -> bool {
        let starts: HashSet<_> = self.edges.iter().map(|ends| ends[0]).collect();
        self.edges.iter().any(|ends| starts.contains(&ends[1]))
    }

    /// The keys at the ends of the edges so far.
    pub fn ends(&self) -> &[u64] {
        self.edges.as_flattened()
    }

    /// An id such as `07` whose number also stands without the zeros.
    pub fn padded_twin(&self) -> Option<&str> {
        let numbers = self.names.keys().filter_map(|name| Some((padded(name)?, name.as_str())));
        let numbers: HashMap<_, _> = numbers.collect();
        if numbers.is_empty() {
            return None;
        }
        self.edges.as_flattened().iter().find_map(|key| numbers.get(key)).copied()
    }

    /// An id with a non-breaking space that also stands with a plain one.
    pub fn twin_by_spaces(&self) -> Option<&str> {
        const NON_BREAKING: char = '\u{a0}';
        let has_twin = |name: &&String| {
            name.contains(NON_BREAKING) && self.names.contains_key(&name.replace(NON_BREAKING, " "))
        };
        self.names.keys().filter(has_twin).min().map(String::as_str)
    }

    fn push(&mut self, ends: [u64; 2]) -> Result<()> {
        if self.edges.len() == self.edges.capacity() {
            Limit { name: "the number of edges", ..Limit::EDGES }.admit(self.edges.len() as u64)?;
            memory::require(80 * self.edges.len() as u64)?;
        }
        self.edges.push(ends);
        Ok(())
    }

    /// Numbers the nodes in the order of their ids and sorts the edges, so that every form of a
    /// graph gives the same result.
    pub fn finish(self, progress: &Progress) -> Result<(Graph, Dropped)> {
        let has_twins = self.padded_twin().is_some();
        let Self { names, mut edges, mut dropped, .. } = self;
        let mut names = Vec::from_iter(names);
        names.sort_unstable_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        let mut ranks = vec![0; names.len()];
        // An id with leading zeros takes the place of its number, if that is free.
        let mut taken = HashSet::default();
        for (rank, (name, key)) in (0..).zip(names) {
            let number = padded(&name).filter(|&number| !has_twins && taken.insert(number));
            ranks[(key ^ NAME) as usize] = number.unwrap_or(NAME | rank);
        }
        let keys = edges.as_flattened_mut();
        for key in keys.iter_mut().filter(|key| **key >= NAME) {
            *key = ranks[(*key ^ NAME) as usize];
        }

        let nodes = renumber(keys);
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
        dropped.repeated = remove_repeats(0);
        dropped.reversed = remove_repeats(1);
        if edges.is_empty() {
            return Err(Error::invalid(
                "it holds no edge between two nodes; give two node ids on each line",
            ));
        }
        let ends = edges.iter().map(|&edge| ((edge >> 33) as u32, (edge >> 1) as u32));
        Ok((Graph::build(nodes, ends, progress)?, dropped))
    }
}

/// The number of an id with leading zeros.
fn padded(name: &str) -> Option<u64> {
    name.parse().ok().filter(|&number| number < NAME && name.starts_with('0'))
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
