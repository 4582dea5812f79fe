//! How one neighbour of a leaver replaces its lost link.

use crate::base::random::Rng;
use crate::graph::MutableGraph;

/// What one neighbour of a leaver did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repair {
    pub orphan: u32,
    /// `None` if no partner exists, which takes a tiny network.
    pub mend: Option<Mend>,
}

/// A replaced link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mend {
    /// The peer that gains a link, or in a take-over gives one up.
    pub partner: u32,
    /// The partner's degree beforehand.
    pub degree: u32,
    /// The degree that was wanted. It differs from `degree` in a fallback.
    pub asked: u32,
    /// In a take-over, the partner's former neighbour, which now links to the orphan.
    pub handed: Option<u32>,
}

/// Links `orphan` to a peer of the first of `degrees` that has one it does not know yet.
pub(super) fn link(
    graph: &mut MutableGraph,
    orphan: u32,
    degrees: &[u32],
    rng: &mut Rng,
) -> Option<Mend> {
    let mend = degrees.iter().find_map(|&degree| {
        let partner = stranger(graph, orphan, graph.of_degree(degree), rng)?;
        Some(Mend { partner, degree, asked: degrees[0], handed: None })
    })?;
    graph.links.connect(orphan, mend.partner);
    graph.promote(mend.partner);
    Some(mend)
}

/// Moves one link from a peer of the first of `degrees` that has a suitable one to `orphan`.
pub(super) fn take_over(
    graph: &mut MutableGraph,
    orphan: u32,
    degrees: &[u32],
    rng: &mut Rng,
) -> Option<Mend> {
    for &degree in degrees {
        let found = from_anywhere(graph.of_degree(degree), rng)
            .filter(|&partner| partner != orphan)
            .find_map(|partner| {
                let handed = stranger(graph, orphan, graph.links.of(partner), rng)?;
                Some((partner, handed))
            });
        if let Some((partner, handed)) = found {
            graph.links.disconnect(partner, handed);
            graph.links.connect(orphan, handed);
            graph.demote(partner);
            return Some(Mend { partner, degree, asked: degrees[0], handed: Some(handed) });
        }
    }
    None
}

/// A random one of `peers` that `orphan` can link to without a loop or a repeated edge. Only the
/// orphan and its neighbours are passed over, so the search is short.
fn stranger(graph: &MutableGraph, orphan: u32, peers: &[u32], rng: &mut Rng) -> Option<u32> {
    from_anywhere(peers, rng).find(|&peer| peer != orphan && !graph.links.connected(orphan, peer))
}

/// All of `peers`, starting at a random one.
fn from_anywhere<'a>(peers: &'a [u32], rng: &mut Rng) -> impl Iterator<Item = u32> + use<'a> {
    let (before, after) = peers.split_at(rng.below(peers.len() as u32) as usize);
    after.iter().chain(before).copied()
}
