//! Normalised flooding, and the random walk that gets the same number of messages.

use rayon::prelude::*;

use super::search::{Curve, SearchPlan, Totals};
use crate::base::{Progress, Result, random, random::Rng};
use crate::graph::Graph;

/// How many sources one task takes.
const CHUNK: usize = 64;

/// How many messages are sent between checks for cancellation.
const STRIDE: u64 = 1 << 14;

/// The mean NF and RW curves over `sources`. Each source has its own random stream.
pub fn forward(
    graph: &Graph,
    sources: &[u32],
    plan: &SearchPlan,
    seed: u64,
    progress: &Progress,
) -> Result<[Curve; 2]> {
    let nothing = || [Totals::new(plan.ttl), Totals::new(plan.ttl)];
    let search = |chunk: &[u32]| {
        let mut query = Query {
            graph,
            progress,
            seen: vec![0; graph.nodes().div_ceil(64) as usize],
            visits: vec![],
        };
        let [mut nf, mut rw] = nothing();
        for &source in chunk {
            let mut rng = Rng::new(random::derive(seed, source.into()), "search");
            let budgets = query.normalised(source, plan, &mut rng, &mut nf)?;
            query.walk(source, &budgets, &mut rng, &mut rw)?;
        }
        progress.advance(chunk.len() as f64 / sources.len() as f64)?;
        Ok([nf, rw])
    };
    let totals = sources
        .par_chunks(CHUNK)
        .map(search)
        .try_reduce(nothing, |[a, b], [c, d]| Ok([a + c, b + d]))?;
    Ok(totals.map(|totals| totals.mean(sources.len())))
}

/// The trace of one query, reused from source to source.
struct Query<'a> {
    graph: &'a Graph,
    progress: &'a Progress,
    /// One bit a node.
    seen: Vec<u64>,
    /// The nodes seen, in order, each with the node that sent it the query.
    visits: Vec<(u32, u32)>,
}

impl Query<'_> {
    fn restart(&mut self, source: u32) {
        self.visits.drain(..).for_each(|(node, _)| self.seen[node as usize / 64] = 0);
        self.deliver(source, source);
    }

    #[inline]
    fn deliver(&mut self, node: u32, sender: u32) {
        let (word, bit) = (&mut self.seen[node as usize / 64], 1 << (node % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.visits.push((node, sender));
        }
    }

    fn record(&self, t: usize, messages: u64, totals: &mut Totals) {
        totals.hits[t] += self.visits.len() as u64 - 1;
        totals.messages[t] += messages;
    }

    /// Runs NF, and returns how many messages it had sent by each TTL.
    fn normalised(
        &mut self,
        source: u32,
        plan: &SearchPlan,
        rng: &mut Rng,
        totals: &mut Totals,
    ) -> Result<Vec<u64>> {
        self.restart(source);
        let (mut sent, mut messages, mut done) = (vec![0], 0, 0);
        let mut others = Vec::new();
        for t in 1..=plan.ttl as usize {
            let level = done..self.visits.len();
            done = level.end;
            for index in level {
                if (index as u64).is_multiple_of(STRIDE) {
                    self.progress.check()?;
                }
                let (node, sender) = self.visits[index];
                others.clear();
                others.extend_from_slice(self.graph.neighbours(node));
                if let Some(back) = others.iter().position(|&other| other == sender) {
                    others.swap_remove(back);
                }
                for _ in 0..others.len().min(plan.fanout as usize) {
                    let next = others.swap_remove(rng.below(others.len() as u32) as usize);
                    self.deliver(next, node);
                    messages += 1;
                }
            }
            self.record(t, messages, totals);
            sent.push(messages);
        }
        Ok(sent)
    }

    /// Runs RW for `budgets[t]` steps by TTL t. The walker turns back only at a dead end.
    fn walk(
        &mut self,
        source: u32,
        budgets: &[u64],
        rng: &mut Rng,
        totals: &mut Totals,
    ) -> Result<()> {
        self.restart(source);
        let (mut at, mut previous) = (source, source);
        for t in 1..budgets.len() {
            for step in budgets[t - 1]..budgets[t] {
                if step.is_multiple_of(STRIDE) {
                    self.progress.check()?;
                }
                let next = match self.graph.neighbours(at) {
                    neighbours if step == 0 || neighbours.len() == 1 => rng.pick(neighbours),
                    // The last neighbour stands in for the one that the walker came from.
                    neighbours => {
                        let (last, rest) =
                            (neighbours[neighbours.len() - 1], &neighbours[..neighbours.len() - 1]);
                        Some(rng.pick(rest)).filter(|&next| next != previous).unwrap_or(last)
                    }
                };
                self.deliver(next, at);
                (previous, at) = (at, next);
            }
            self.record(t, budgets[t], totals);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::growth::Model;
    use crate::measure::Sources;
    use crate::theory::Params;

    fn search(graph: &Graph, sources: &[u32], ttl: u32, fanout: u32) -> [Curve; 2] {
        let plan = SearchPlan { ttl, sources: Sources::All, fanout };
        forward(graph, sources, &plan, 1, &Progress::default()).unwrap()
    }

    #[test]
    fn on_a_ring_both_have_closed_forms() {
        let ring = Graph::of(7, &Vec::from_iter((0..7).map(|i| (i, (i + 1) % 7))));
        let [nf, rw] = search(&ring, &[0, 3], 5, 2);
        assert_eq!(nf.hits, [0.0, 2.0, 4.0, 6.0, 6.0, 6.0]);
        assert_eq!(nf.messages, [0.0, 2.0, 4.0, 6.0, 8.0, 8.0]);
        assert_eq!((rw.hits, rw.messages), (nf.hits, nf.messages));
    }

    #[test]
    fn the_walker_turns_back_at_a_dead_end_and_a_lone_node_sends_nothing() {
        let star = Graph::of(5, &[(0, 1), (0, 2), (0, 3)]);
        let [nf, rw] = search(&star, &[0], 1, 3);
        assert_eq!((nf.hits[1], rw.hits[1]), (3.0, 2.0));
        assert_eq!(search(&star, &[4], 2, 3)[1].messages, [0.0; 3]);
    }

    #[test]
    fn with_unlimited_fan_out_nf_is_flooding() {
        let graph =
            Model::Sra.grow(&Params { nodes: 300, ..Params::default() }).unwrap().to_graph();
        assert_eq!(search(&graph, &Vec::from_iter(0..300), 6, 50)[0], graph.flood(6));
    }
}
