//! What is measured again and again on a network under churn, straight from its changing lists.

use rayon::prelude::*;
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::Fit;
use super::search::flood::{Counting, estimate, flood};
use super::statistics::strata::{Strata, sample};
use crate::base::{Progress, Result};
use crate::graph::{Components, Links, MutableGraph};

/// How many peers ahead lists are prefetched.
const AHEAD: usize = 8;

/// How many peers the hits are measured from.
pub const SOURCES: u32 = 512;

/// A plain sample does well enough until a peer has more links than this, and needs no ranking of
/// all peers at every measurement.
const LARGE_HUB: u32 = 100;

/// Flooding from all sources at once costs each of them about one message for so many edges.
const EDGES_PER_MESSAGE: u64 = 12;

/// The first flood of a task may send the messages of so many, as it has no savings to draw on.
const FIRST_ALLOWANCE: usize = 8;

const SOURCES_PER_TASK: usize = 128;

/// The network's health after some events.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Checkpoint {
    pub events: u32,
    pub leaves: u32,
    pub joins: u32,
    pub nodes: u32,
    pub edges: u64,
    #[serde(flatten, serialize_with = "write_fit")]
    pub fit: Option<Fit>,
    pub largest_component: u32,
    /// The share of the other peers that a flood reaches.
    pub hit_rate: f64,
}

impl Checkpoint {
    /// The share of the peers that are in the largest component.
    pub fn connected(&self) -> f64 {
        f64::from(self.largest_component) / f64::from(self.nodes)
    }
}

/// Writes the exponent and the highest degree fitted, which are null without a fit.
#[expect(clippy::ref_option, reason = "serde passes the field by reference")]
fn write_fit<S: Serializer>(fit: &Option<Fit>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("gamma", &fit.map(|fit| fit.gamma))?;
    map.serialize_entry("xmax", &fit.and_then(|fit| fit.xmax))?;
    map.end()
}

/// The number of peers in the largest component.
pub fn largest_component(links: &Links, progress: &Progress) -> Result<u32> {
    let neighbours = |peer: u32| {
        links.prefetch_list((peer + 2 * AHEAD as u32).min(links.peers() - 1));
        links.of(peer)
    };
    Ok(Components::sizes(links.peers(), neighbours, progress)?.first().copied().unwrap_or(0))
}

/// The mean hits of a flood in a network with so many `edges`, from a sample of its peers.
pub fn mean_hits(
    network: &MutableGraph,
    edges: u64,
    ttl: u32,
    seed: u64,
    progress: &Progress,
) -> Result<f64> {
    let ids = network.ids();
    let nodes = ids.len() as u32;
    if ttl == 1 {
        return Ok(2.0 * edges as f64 / f64::from(nodes));
    }
    let most = (edges / EDGES_PER_MESSAGE) as usize;
    let near = |sources: &[u32]| near_hits(&network.links, sources, ttl, most, progress);
    let unreported = &progress.part(0.0);

    if network.census().histogram().highest() <= LARGE_HUB {
        let sources = sample(SOURCES, nodes, seed);
        let source_ids: Vec<u32> = sources.iter().map(|&number| ids[number as usize]).collect();
        if let Some(hits) = near(&source_ids)? {
            return Ok(hits);
        }
        let curve = flood(&network.to_graph(progress)?, &sources, ttl, unreported)?;
        return Ok(curve.hits[ttl as usize]);
    }
    let mut total = 0.0;
    let strata = Strata::draw(ids.into_iter(), |id| network.links.of(id), SOURCES, seed);
    for stratum in strata.iter() {
        let Some(hits) = near(&stratum.sources)? else {
            let graph = network.to_graph(progress)?;
            let curve = estimate(&graph, SOURCES, ttl, seed, Counting::ByGroup, None, unreported)?;
            return Ok(curve.hits[ttl as usize]);
        };
        total += f64::from(stratum.peers) * hits;
    }
    Ok(total / f64::from(nodes))
}

/// The mean hits of floods from `sources`, one source at a time. That beats flooding from all at
/// once while each reaches little of the network, so it gives up after `most` messages for each
/// source.
fn near_hits(
    links: &Links,
    sources: &[u32],
    ttl: u32,
    most: usize,
    progress: &Progress,
) -> Result<Option<f64>> {
    let flood_share = |share: &[u32]| {
        let mut seen = vec![0u64; links.peers().div_ceil(64) as usize];
        let mut queue = Vec::new();
        let mut hits = 0;
        let mut messages_left = 0;
        for &source in share {
            progress.check().ok()?;
            // What one flood does not use is left to the next, and the first may borrow.
            messages_left += if hits == 0 { FIRST_ALLOWANCE * most } else { most };
            queue.push(source);
            seen[source as usize / 64] |= 1 << (source % 64);
            let mut done = 0;
            for _ in 0..ttl {
                let level = done..queue.len();
                done = level.end;
                for index in level {
                    if let Some(&later) = queue.get(index + 2 * AHEAD) {
                        links.prefetch_block(later);
                    }
                    if let Some(&soon) = queue.get(index + AHEAD) {
                        links.prefetch_list(soon);
                    }
                    let neighbours = links.of(queue[index]);
                    messages_left = messages_left.checked_sub(neighbours.len())?;
                    for &next in neighbours {
                        let word = &mut seen[next as usize / 64];
                        let bit = 1 << (next % 64);
                        let is_new = *word & bit == 0;
                        *word |= bit;
                        if is_new {
                            queue.push(next);
                        }
                    }
                }
            }
            hits += queue.len() as u64 - 1;
            for peer in queue.drain(..) {
                seen[peer as usize / 64] = 0;
            }
        }
        Some(hits)
    };
    let hits: Option<u64> = sources.par_chunks(SOURCES_PER_TASK).map(flood_share).sum();
    progress.check()?;
    Ok(hits.map(|hits| hits as f64 / sources.len() as f64))
}
