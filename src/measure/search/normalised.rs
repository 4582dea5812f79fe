//! Normalised flooding (NF): a node passes the query on to a few of its neighbours.

use std::hint::select_unpredictable as select;

use crate::base::{Progress, Result, random::Quick};
use crate::graph::Graph;

/// How many nodes forward between checks for cancellation.
const STRIDE: usize = 1 << 14;

/// How many nodes ahead the neighbours are prefetched.
const AHEAD: usize = 8;

/// What a query has done by one TTL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub hits: u32,
    pub messages: u64,
}

/// A node that has seen the query, and the node that sent it there.
#[derive(Clone, Copy, Default)]
struct Visit {
    node: u32,
    sender: u32,
}

/// The working space of one query at a time.
pub struct Forwarder<'a> {
    graph: &'a Graph,
    fanout: usize,
    /// One bit a node.
    seen: Vec<u64>,
    /// The nodes seen, in order. Every message is written after the last, and counts only if its
    /// node is new, which spares a branch that cannot be predicted.
    visits: Vec<Visit>,
    /// For each place in a list of neighbours, the last visit that chose it, counted from 1.
    chosen_by: Vec<u32>,
    /// How many of the visits have passed the last query on.
    forwarded: usize,
}

impl<'a> Forwarder<'a> {
    pub fn new(graph: &'a Graph, fanout: u32) -> Self {
        let seen = vec![0; graph.nodes().div_ceil(64) as usize];
        Self {
            graph,
            fanout: fanout as usize,
            seen,
            visits: vec![Visit::default()],
            chosen_by: Vec::new(),
            forwarded: 0,
        }
    }

    /// The most memory that it takes on a graph of this size.
    pub fn bytes(nodes: u32) -> u64 {
        13 * u64::from(nodes)
    }

    /// Sends a query from `source`, and notes its reach at each TTL from 1 in `by_ttl`.
    pub fn send(
        &mut self,
        source: u32,
        mut rng: Quick,
        by_ttl: &mut [Reach],
        progress: &Progress,
    ) -> Result<()> {
        let graph = self.graph;
        let fanout = self.fanout;
        self.visits[0] = Visit { node: source, sender: source };
        self.seen[source as usize / 64] |= 1 << (source % 64);
        self.chosen_by.fill(0);
        let mut done = 0usize;
        let mut reached = 1;
        let mut messages = 0;
        for reach in by_ttl {
            let level = done..reached;
            done = reached;
            for visit in level {
                if visit.is_multiple_of(STRIDE) {
                    progress.check()?;
                }
                if visit + 2 * AHEAD < reached {
                    graph.prefetch_bounds(self.visits[visit + 2 * AHEAD].node);
                    graph.prefetch_neighbours(self.visits[visit + AHEAD].node);
                }
                let Visit { node, sender } = self.visits[visit];
                let neighbours = graph.neighbours(node);
                let others = neighbours.len() - usize::from(visit > 0);
                if reached + neighbours.len() > self.visits.len() || others > self.chosen_by.len() {
                    self.make_room(reached, neighbours.len());
                }
                let seen = &mut self.seen[..];
                let visits = &mut self.visits[..];
                let mut deliver = |next: u32| {
                    let word = &mut seen[next as usize / 64];
                    let bit = 1 << (next % 64);
                    visits[reached] = Visit { node: next, sender: node };
                    reached += usize::from(*word & bit == 0);
                    *word |= bit;
                };
                if others <= fanout {
                    // The sender has seen the query, so delivering to it too changes nothing.
                    for &next in neighbours {
                        deliver(next);
                    }
                } else {
                    // Floyd's sampling. The last neighbour stands in for the sender.
                    let stamp = visit as u32 + 1;
                    let last = neighbours[neighbours.len() - 1];
                    for top in others - fanout..others {
                        let drawn = rng.below(top as u32 + 1) as usize;
                        let place = select(self.chosen_by[drawn] == stamp, top, drawn);
                        self.chosen_by[place] = stamp;
                        deliver(select(neighbours[place] == sender, last, neighbours[place]));
                    }
                }
                messages += others.min(fanout) as u64;
            }
            *reach = Reach { hits: reached as u32 - 1, messages };
        }
        self.forwarded = done;
        if reached > self.seen.len() {
            self.seen.fill(0);
        } else {
            for visit in &self.visits[..reached] {
                self.seen[visit.node as usize / 64] = 0;
            }
        }
        Ok(())
    }

    /// The nodes that passed the last query on, each with the messages that it sent.
    pub fn senders(&self) -> impl Iterator<Item = (u32, u32)> {
        self.visits[..self.forwarded].iter().map(|&Visit { node, sender }| {
            let others = self.graph.neighbours(node).len() - usize::from(sender != node);
            (node, others.min(self.fanout) as u32)
        })
    }

    #[cold]
    fn make_room(&mut self, reached: usize, degree: usize) {
        let most = self.graph.nodes() as usize + degree;
        let length = (2 * (reached + degree)).min(most).max(self.visits.len());
        self.visits.reserve_exact(length - self.visits.len());
        self.visits.resize(length, Visit::default());
        self.chosen_by.resize(self.chosen_by.len().max(degree), 0);
    }
}
