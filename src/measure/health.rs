//! What is measured again and again on a network under churn, straight from its changing lists.

use rayon::prelude::*;

use crate::base::{Progress, Result};
use crate::graph::Links;

/// How many peers are handled between checks for cancellation.
const STRIDE: u32 = 1 << 14;

/// How many peers ahead lists are prefetched.
const AHEAD: usize = 8;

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

/// The mean hits of floods from `sources`, one source at a time. That beats flooding from all at
/// once while each reaches little of the network, so it gives up after `most` messages for each
/// source.
pub fn near_hits(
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
