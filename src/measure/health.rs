//! What is measured again and again on a network under churn, straight from its changing lists.

use rayon::prelude::*;

use super::flood::{Counting, estimate, flood};
use super::strata::{Strata, sample};
use crate::base::{Progress, Result};
use crate::graph::{Links, MutableGraph};

/// How many peers are handled between checks for cancellation.
const STRIDE: u32 = 1 << 14;

/// How many peers ahead lists are prefetched.
const AHEAD: usize = 8;

/// How many peers the hits are measured from.
pub const SOURCES: u32 = 512;

/// A plain sample does well enough until a peer has more links than this, and needs no ranking of
/// all peers at every measurement.
const LARGE_HUB: u32 = 100;

/// The number of peers in the largest component, by union-find.
pub fn largest_component(links: &Links, progress: &Progress) -> Result<u32> {
    // Each peer points to one with a lower id in its component, or to itself.
    let mut parents: Vec<u32> = (0..links.peers()).collect();
    let root = |parents: &mut [u32], mut peer: u32| loop {
        let above = parents[parents[peer as usize] as usize];
        parents[peer as usize] = above;
        if parents[above as usize] == above {
            return above;
        }
        peer = above;
    };
    for peer in 0..links.peers() {
        if peer.is_multiple_of(STRIDE) {
            progress.check()?;
        }
        if peer + 2 * (AHEAD as u32) < links.peers() {
            links.prefetch_list(peer + 2 * AHEAD as u32);
        }
        let mut own = peer;
        for &earlier in links.of(peer).iter().filter(|&&other| other < peer) {
            let other = root(&mut parents, earlier);
            parents[own.max(other) as usize] = own.min(other);
            own = own.min(other);
        }
    }
    let mut sizes = vec![0; parents.len()];
    for peer in 0..parents.len() {
        parents[peer] = parents[parents[peer] as usize];
        sizes[parents[peer] as usize] += 1;
    }
    Ok(sizes.into_iter().max().unwrap_or(0))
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
    // Flooding from all sources at once costs about as much as this many messages for each.
    let most = (edges / 12) as usize;
    let near = |sources: &[u32]| near_hits(&network.links, sources, ttl, most, progress);
    let unreported = &progress.part(0.0);

    if network.census().histogram().highest() <= LARGE_HUB {
        let sources = sample(SOURCES, nodes, seed);
        if let Some(hits) =
            near(&Vec::from_iter(sources.iter().map(|&number| ids[number as usize])))?
        {
            return Ok(hits);
        }
        return Ok(
            flood(&network.to_graph(progress)?, &sources, ttl, unreported)?.hits[ttl as usize]
        );
    }
    let mut total = 0.0;
    for stratum in Strata::draw(ids.into_iter(), |id| network.links.of(id), SOURCES, seed).iter() {
        let Some(hits) = near(&stratum.sources)? else {
            let curve = estimate(
                &network.to_graph(progress)?,
                SOURCES,
                ttl,
                seed,
                Counting::ByGroup,
                unreported,
            )?;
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
        let (mut seen, mut queue) = (vec![0u64; links.peers().div_ceil(64) as usize], Vec::new());
        let (mut hits, mut messages_left) = (0, 0);
        for &source in share {
            progress.check().ok()?;
            // What one flood does not use is left to the next, and the first may borrow.
            messages_left += if hits == 0 { 8 * most } else { most };
            queue.push(source);
            seen[source as usize / 64] |= 1 << (source % 64);
            let mut done = 0;
            for _ in 0..ttl {
                for index in std::mem::replace(&mut done, queue.len())..done {
                    queue
                        .get(index + 2 * AHEAD)
                        .into_iter()
                        .for_each(|&later| links.prefetch_block(later));
                    queue
                        .get(index + AHEAD)
                        .into_iter()
                        .for_each(|&soon| links.prefetch_list(soon));
                    let neighbours = links.of(queue[index]);
                    messages_left = messages_left.checked_sub(neighbours.len())?;
                    queue.extend(neighbours.iter().filter(|&&next| {
                        let (word, bit) = (&mut seen[next as usize / 64], 1 << (next % 64));
                        std::mem::replace(word, *word | bit) & bit == 0
                    }));
                }
            }
            hits += queue.len() as u64 - 1;
            queue.drain(..).for_each(|peer| seen[peer as usize / 64] = 0);
        }
        Some(hits)
    };
    let hits: Option<u64> = sources.par_chunks(128).map(flood_share).sum();
    progress.check().map(|()| hits.map(|hits| hits as f64 / sources.len() as f64))
}
