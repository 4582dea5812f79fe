//! Repair by redialling: every link belongs to the peer that dialled it, and only that peer replaces
//! it. `theory/walks.rs` says why Kernel's weights then keep the target.

use crate::base::{Result, random::Rng};
use crate::graph::{MutableGraph, Overlay};
use crate::growth::Model;
use crate::theory::{Dialling, Distribution};

/// Stands for a link that could not be made, or was lost and not replaced.
const NOBODY: u32 = u32::MAX;

/// After so many draws that fell on the dialler or its neighbours, every peer is looked at.
const DRAWS: u32 = 16;

pub(super) struct Dialler {
    k: usize,
    /// The k peers that each peer has dialled.
    dialled: Vec<u32>,
    /// By degree. Random's are all the same.
    join_weights: Vec<f64>,
    redial_weights: Vec<f64>,
    /// The hops that a redial would take by messages. Random's sampling service is not counted.
    pub hops_per_redial: f64,
}

impl Dialler {
    pub fn new(overlay: &Overlay, model: Model) -> Result<Self> {
        let params = overlay.params;
        let even = vec![1.0; params.m as usize + 1];
        let mut dialler = Self {
            k: params.k as usize,
            dialled: overlay.targets.clone(),
            join_weights: even.clone(),
            redial_weights: even,
            hops_per_redial: 0.0,
        };
        if model.uses_gamma() {
            let target = params.target()?;
            let tables = Distribution::new(&target);
            dialler.join_weights = tables.weights(Dialling::Join);
            dialler.redial_weights = tables.weights(Dialling::Redial);
            dialler.hops_per_redial = target.hops_per_link(Dialling::Redial);
        }
        Ok(dialler)
    }

    fn links_of(&mut self, peer: u32) -> &mut [u32] {
        let start = peer as usize * self.k;
        if self.dialled.len() < start + self.k {
            self.dialled.resize(start + self.k, NOBODY);
        }
        &mut self.dialled[start..start + self.k]
    }

    /// Notes whom a joiner has dialled.
    pub fn admit(&mut self, joiner: u32, peers: &[u32]) {
        let links = self.links_of(joiner);
        links.fill(NOBODY);
        links[..peers.len()].copy_from_slice(peers);
    }

    /// Forgets the link from `peer` to `leaver`, and says whether `peer` had dialled it.
    pub fn lose(&mut self, peer: u32, leaver: u32) -> bool {
        self.replace(peer, leaver, NOBODY)
    }

    fn replace(&mut self, peer: u32, old: u32, new: u32) -> bool {
        let Some(link) = self.links_of(peer).iter_mut().find(|link| **link == old) else {
            return false;
        };
        *link = new;
        true
    }

    /// The degree of a free peer that is drawn by its weight, if any free peer has weight.
    pub fn draw_degree(
        &self,
        graph: &MutableGraph,
        dialling: Dialling,
        rng: &mut Rng,
    ) -> Option<u32> {
        let census = graph.census();
        let of_all =
            |degree: u32| self.weight(dialling, degree) * f64::from(census.free()[degree as usize]);
        draw(census.open(), of_all, rng)
    }

    fn weight(&self, dialling: Dialling, degree: u32) -> f64 {
        let weights =
            if dialling == Dialling::Join { &self.join_weights } else { &self.redial_weights };
        // Only a link that was not replaced takes a peer below k.
        weights[(degree as usize).max(self.k)]
    }

    /// Finds `peer` a new neighbour, and notes that it has dialled it.
    pub fn redial(&mut self, graph: &MutableGraph, peer: u32, rng: &mut Rng) -> Option<u32> {
        let partner = self.stranger(graph, peer, rng)?;
        self.replace(peer, NOBODY, partner);
        Some(partner)
    }

    fn stranger(&self, graph: &MutableGraph, peer: u32, rng: &mut Rng) -> Option<u32> {
        let is_stranger = |other: u32| other != peer && !graph.links.connected(peer, other);
        for _ in 0..DRAWS {
            let Some(degree) = self.draw_degree(graph, Dialling::Redial, rng) else { break };
            let other = rng.pick(graph.of_degree(degree));
            if is_stranger(other) {
                return Some(other);
            }
        }
        let free = graph.census().open().iter().flat_map(|&degree| graph.of_degree(degree));
        let strangers: Vec<u32> = free.copied().filter(|&other| is_stranger(other)).collect();
        // At γ_min, degree m − 1 weighs nothing, and may be all that is free.
        let weight = |other| self.weight(Dialling::Redial, graph.degree(other));
        draw(&strangers, weight, rng).or(strangers.first().copied())
    }
}

/// One of `items`, with a chance in proportion to its weight.
fn draw(items: &[u32], weight: impl Fn(u32) -> f64, rng: &mut Rng) -> Option<u32> {
    let mut rest = rng.unit() * items.iter().map(|&item| weight(item)).sum::<f64>();
    for &item in items {
        rest -= weight(item);
        if rest < 0.0 {
            return Some(item);
        }
    }
    None
}
