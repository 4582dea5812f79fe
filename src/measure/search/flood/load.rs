//! The load of flooding.
//!
//! A peer with d links sends d messages as a source, and d − 1 for every other source within
//! TTL − 1 hops of it.

use super::batch::{Counting, Flooder, GROUP_SIZE};
use crate::base::{Progress, Result};
use crate::graph::Graph;
use crate::measure::search::load::{Load, QueryLoad, Roles};
use crate::measure::statistics::strata::{Strata, Stratum};

/// The load from the same `count` sources as [`super::estimate`] takes.
pub fn load(graph: &Graph, count: u32, ttl: u32, seed: u64, progress: &Progress) -> Result<Load> {
    let nodes = graph.nodes();
    let roles = Roles::new(graph);
    let degree = |peer: u32| graph.neighbours(peer).len() as u32;
    if ttl == 1 {
        let loads = (0..nodes).map(|peer| f64::from(degree(peer)) / f64::from(nodes));
        progress.advance(1.0)?;
        return Ok(Load::of_peers(&roles, ttl, nodes, &loads.collect::<Vec<_>>()));
    }
    let strata = Strata::draw(0..nodes, |peer| graph.neighbours(peer), count, seed);
    let is_sampled = count < nodes;
    let batches = super::batches(&strata);
    let each_batch = progress.part(1.0 / batches.len() as f64);
    let weights: Vec<f64> = strata.iter().map(Stratum::weight).collect();

    let mut flooder = Flooder::new(graph, Counting::ByGroup);
    let mut loads = vec![0.0; nodes as usize];
    let mut by_stratum = vec![Vec::new(); weights.len()];
    for groups in &batches {
        flooder.flood(groups, ttl - 1, &each_batch)?;
        let mut queries = vec![[QueryLoad::default(); GROUP_SIZE]; groups.len()];
        for (group, sources) in groups.iter().enumerate() {
            for (bit, &source) in sources.iter().enumerate() {
                // Below, a source counts like any peer that was reached. It sends one more.
                let extra = degree(source).min(1);
                loads[source as usize] += weights[group] * f64::from(extra);
                queries[group][bit] += roles.sending(source, extra);
            }
        }
        for peer in 0..nodes {
            let messages = degree(peer).saturating_sub(1);
            let reached = flooder.sources_that_reached(peer);
            let weighed = |(word, weight): (&u64, &f64)| f64::from(word.count_ones()) * weight;
            let sources: f64 = reached.iter().zip(&weights).map(weighed).sum();
            loads[peer as usize] += sources * f64::from(messages);
            if is_sampled && sources > 0.0 {
                let sent = roles.sending(peer, messages);
                for (&word, queries) in reached.iter().zip(&mut queries) {
                    add_to_each(queries, word, sent);
                }
            }
        }
        for (group, sources) in groups.iter().enumerate() {
            by_stratum[group].extend(&queries[group][..sources.len()]);
        }
    }
    for load in &mut loads {
        *load /= f64::from(nodes);
    }

    let mut load = Load::of_peers(&roles, ttl, count.min(nodes), &loads);
    if is_sampled {
        load.set_errors(&by_stratum.concat(), roles.highest_degree, |values, least_surprise| {
            // An unseen source may cause nothing, or as much more as it has more links near it.
            let surprise = |mean: f64, stratum: &Stratum, own: &[f64]| {
                let most = own.iter().map(|value| value.abs()).fold(0.0, f64::max);
                mean.max(most * (stratum.unseen_advantage - 1.0)).max(least_surprise)
            };
            strata.mean(values, surprise).sampling_error
        });
    }
    Ok(load)
}

/// Adds `sent` to the queries whose bits are set.
#[inline]
fn add_to_each(queries: &mut [QueryLoad; GROUP_SIZE], mut bits: u64, sent: QueryLoad) {
    while bits != 0 {
        queries[bits.trailing_zeros() as usize] += sent;
        bits &= bits - 1;
    }
}
