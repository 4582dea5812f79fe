//! The load of NF and RW, from the very queries that gave their hits.

use rayon::prelude::*;

use super::{Queries, Streams};
use crate::base::{Progress, Result};
use crate::measure::search::load::{Load, QueryLoad, Roles};
use crate::measure::search::normalised::{Forwarder, Reach};
use crate::measure::search::trace;
use crate::measure::statistics::strata::{UNSEEN_SOURCES, variance};

/// How many steps a walker takes between checks for cancellation.
const STRIDE: usize = 1 << 16;

/// How a query travels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Forwarding {
    Normalised,
    Walk,
}

/// What some of the queries have sent.
struct Sent {
    by_peer: Vec<u64>,
    by_query: Vec<QueryLoad>,
}

impl Queries<'_> {
    /// The load from at least one source.
    pub fn load(
        self,
        forwarding: Forwarding,
        sources: &[u32],
        ttl: u32,
        progress: &Progress,
    ) -> Result<Load> {
        let roles = Roles::new(self.graph);
        let each_query = progress.part(1.0 / sources.len() as f64);
        let shares = sources.par_chunks(sources.len().div_ceil(rayon::current_num_threads()));
        let parts: Vec<Sent> = shares
            .map(|share| self.follow(forwarding, share, ttl, &roles, &each_query))
            .collect::<Result<_>>()?;

        let count = sources.len() as f64;
        let load_of =
            |peer| parts.iter().map(|part| part.by_peer[peer]).sum::<u64>() as f64 / count;
        let loads: Vec<f64> = (0..self.graph.nodes() as usize).map(load_of).collect();
        let mut load = Load::of_peers(&roles, ttl, sources.len() as u32, &loads);

        let queries: Vec<_> = parts.iter().flat_map(|part| &part.by_query).copied().collect();
        let per_visit = self.fanout.min(roles.highest_degree);
        load.set_errors(&queries, per_visit, |values, least_surprise| {
            let mean = values.iter().sum::<f64>() / count;
            let surprise = mean.max(least_surprise);
            (variance(values) / count + UNSEEN_SOURCES * (surprise / count).powi(2)).sqrt()
        });
        Ok(load)
    }

    fn follow(
        self,
        forwarding: Forwarding,
        sources: &[u32],
        ttl: u32,
        roles: &Roles,
        each_query: &Progress,
    ) -> Result<Sent> {
        let Self { graph, fanout, seed, .. } = self;
        let mut sent = Sent { by_peer: vec![0; graph.nodes() as usize], by_query: Vec::new() };
        let mut forwarder = Forwarder::new(graph, fanout);
        let mut by_ttl = vec![Reach::default(); ttl as usize];
        for &source in sources {
            let mut query = QueryLoad::default();
            let mut record = |peer: u32, messages: u32| {
                sent.by_peer[peer as usize] += u64::from(messages);
                query += roles.sending(peer, messages);
            };
            let Streams { spreading, walking } = Streams::of(seed, source);
            forwarder.send(source, spreading, &mut by_ttl, each_query)?;
            if forwarding == Forwarding::Normalised {
                for (peer, messages) in forwarder.senders() {
                    record(peer, messages);
                }
            } else {
                let steps = by_ttl.last().map_or(0, |reach| reach.messages as usize);
                for (taken, step) in trace::walker(graph, source, walking).take(steps).enumerate() {
                    if taken.is_multiple_of(STRIDE) {
                        each_query.check()?;
                    }
                    record(step.from, 1);
                }
            }
            sent.by_query.push(query);
            each_query.advance(1.0)?;
        }
        Ok(sent)
    }
}
