//! As much of a growing network as can be drawn.

use std::collections::BTreeMap;

use crate::base::{Progress, Result};
use crate::graph::Schedule;
use crate::growth::Join;

/// A network is sketched whole while it has at most so many peers.
pub const DRAWN: u32 = 400;

/// Of a larger one, so many of the joiner's choices are sketched, each with so many neighbours.
const CHOICES: usize = 8;
const NEIGHBOURS: usize = 60;

/// A small network, or the neighbourhood of a large one's latest joiner.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    pub is_whole: bool,
    /// In a whole network, by id. In a neighbourhood, the joiner first and every peer after its
    /// anchor.
    pub peers: Vec<DrawnPeer>,
    /// Pairs of indices into `peers`.
    pub links: Vec<(u32, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DrawnPeer {
    pub id: u32,
    pub degree: u32,
    /// The index of the neighbour that it hangs from in a drawing. In a whole network that is the
    /// best-linked of those it chose when it joined.
    pub anchor: u32,
}

impl Sketch {
    /// `targets` has the peer that each link of the schedule goes to.
    pub fn whole(schedule: &Schedule, targets: &[u32]) -> Self {
        let by_joiner = schedule.split(targets, 0..schedule.maker_of(targets.len()));
        let alone =
            |(id, chosen): (u32, &[u32])| DrawnPeer { id, degree: chosen.len() as u32, anchor: id };
        let mut peers: Vec<_> = by_joiner.clone().map(alone).collect();
        let mut links = Vec::new();
        for (joiner, chosen) in by_joiner {
            for &peer in chosen {
                peers[peer as usize].degree += 1;
                links.push((joiner, peer));
            }
            let earlier = chosen.iter().filter(|&&peer| peer < joiner);
            // The starting clique hangs from its first peer.
            peers[joiner as usize].anchor =
                earlier.max_by_key(|&&peer| peers[peer as usize].degree).map_or(0, |&peer| peer);
        }
        Self { is_whole: true, peers, links }
    }

    /// The last joiner of `targets`, the peers it chose, and their neighbours.
    pub fn around(
        join: &Join,
        schedule: &Schedule,
        targets: &[u32],
        progress: &Progress,
    ) -> Result<Self> {
        let chosen: Vec<u32> = join.links.iter().take(CHOICES).map(|link| link.peer).collect();
        let mut neighbours: Vec<Vec<u32>> =
            chosen.iter().map(|&peer| targets[schedule.links_of(peer)].to_vec()).collect();
        links_to(&chosen, targets, progress, |index, edge| {
            neighbours[index].push(schedule.maker_of(edge));
        })?;

        let mut sketch = Self { is_whole: false, peers: Vec::new(), links: Vec::new() };
        let mut indices = BTreeMap::new();
        let mut index_of = |id: u32, anchor: u32| {
            *indices.entry(id).or_insert_with(|| {
                sketch.peers.push(DrawnPeer {
                    id,
                    degree: schedule.links_of(id).len() as u32,
                    anchor,
                });
                sketch.peers.len() as u32 - 1
            })
        };
        index_of(join.joiner, 0);
        sketch.links.extend(chosen.iter().map(|&peer| (0, index_of(peer, 0))));
        for (anchor, neighbours) in (1..).zip(&neighbours) {
            let others = neighbours.iter().filter(|&&peer| peer != join.joiner).take(NEIGHBOURS);
            sketch.links.extend(others.map(|&peer| (index_of(peer, anchor), anchor)));
        }
        let ids: Vec<u32> = sketch.peers.iter().map(|peer| peer.id).collect();
        links_to(&ids, targets, progress, |index, _| sketch.peers[index].degree += 1)?;
        Ok(sketch)
    }
}

/// Calls `found` with the index into `peers` and the edge, for each edge that ends at one of them.
fn links_to(
    peers: &[u32],
    targets: &[u32],
    progress: &Progress,
    mut found: impl FnMut(usize, usize),
) -> Result<()> {
    const STRIDE: usize = 1 << 20;
    // A table of the ids' low bits turns nearly every edge away at once.
    let mut may_be = vec![false; 1 << 16];
    for &peer in peers {
        may_be[usize::from(peer as u16)] = true;
    }
    for (first, chunk) in (0..).step_by(STRIDE).zip(targets.chunks(STRIDE)) {
        progress.check()?;
        for (edge, &target) in (first..).zip(chunk) {
            if may_be[usize::from(target as u16)]
                && let Some(index) = peers.iter().position(|&peer| peer == target)
            {
                found(index, edge);
            }
        }
    }
    Ok(())
}
