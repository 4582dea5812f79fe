//! An overlay under churn.

use serde::Serialize;

use super::{Repair, repair, steering::Steering};
use crate::base::{Error, Progress, Result, random::Rng, text::quoted};
use crate::graph::{MutableGraph, Overlay};
use crate::growth::Model;

/// Who leaves next.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, strum::Display, strum::EnumString,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase", ascii_case_insensitive, parse_err_ty = Error, parse_err_fn = unknown_victims)]
pub enum Victims {
    /// A uniform peer.
    #[default]
    Random,
    /// A uniform one among the peers that have the highest degree at the time.
    Hubs,
}

fn unknown_victims(text: &str) -> Error {
    Error::invalid(format!("{} is not a kind of victim; use random or hubs", quoted(text)))
}

/// One step of churn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ChurnEvent {
    /// A joiner, and each peer it linked to with that peer's earlier degree.
    Join {
        joiner: u32,
        peers: Vec<(u32, u32)>,
    },
    Leave {
        leaver: u32,
        degree: u32,
        repairs: Vec<Repair>,
    },
}

/// What repair has cost so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Costs {
    /// Lost links replaced by a link to a new peer.
    pub links: u64,
    /// Lost links replaced by taking one over.
    pub take_overs: u64,
    /// Repairs that settled for another degree than the wanted one.
    pub fallbacks: u64,
    /// Links, of a repair or a join, for which no partner existed.
    pub failed: u64,
    /// Floods that looked for a partner: one for each repair, and a second for a fallback.
    pub announces: u64,
    /// The transmissions of those floods, at 2·edges − (peers − 1) each.
    pub announce_messages: u64,
    /// Messages between the peers concerned: two to make a link, and two more to hand one over.
    pub direct_messages: u64,
}

/// An overlay that peers leave and join.
pub struct ChurningOverlay {
    graph: MutableGraph,
    steering: Steering,
    repairs: bool,
    rng: Rng,
    edges: u64,
    costs: Costs,
}

impl ChurningOverlay {
    /// Takes over an overlay that `model` grew. It will hold up to `capacity` peers.
    pub fn new(
        overlay: &Overlay,
        model: Model,
        repairs: bool,
        capacity: u32,
        progress: &Progress,
    ) -> Result<Self> {
        Ok(Self {
            steering: Steering::new(model, &overlay.params.check()?.target()?)?,
            graph: MutableGraph::new(overlay, capacity, progress)?,
            repairs,
            rng: Rng::new(overlay.params.seed, "churn"),
            edges: overlay.params.edges(),
            costs: Costs::default(),
        })
    }

    pub fn graph(&self) -> &MutableGraph {
        &self.graph
    }

    pub fn edges(&self) -> u64 {
        self.edges
    }

    pub fn costs(&self) -> Costs {
        self.costs
    }

    /// Adds a peer by the model's rule.
    pub fn join(&mut self) -> ChurnEvent {
        let mut peers = Vec::new();
        for _ in 0..self.graph.census().k() {
            let census = self.graph.census();
            if census.open().is_empty() {
                self.costs.failed += 1;
                continue;
            }
            let degree = self.steering.join(census, &mut self.rng).degree;
            let free = &self.graph.of_degree(degree)[..census.free()[degree as usize] as usize];
            let peer = self.rng.pick(free);
            self.graph.choose(peer);
            peers.push((peer, degree));
        }
        self.graph.release();
        self.edges += peers.len() as u64;
        let ids: Vec<u32> = peers.iter().map(|&(peer, _)| peer).collect();
        ChurnEvent::Join { joiner: self.graph.admit(&ids), peers }
    }

    /// Removes a peer from a network that has one, and repairs if this network does.
    pub fn leave(&mut self, victims: Victims, progress: &Progress) -> Result<ChurnEvent> {
        let line = self.graph.line();
        let leaver = self.rng.pick(match victims {
            Victims::Random => line,
            Victims::Hubs => self.graph.of_degree(self.graph.degree(line[0])),
        });
        let mut orphans = self.graph.remove(leaver);
        let degree = orphans.len() as u32;
        self.edges -= u64::from(degree);

        let mut repairs = Vec::new();
        for index in 0..degree {
            progress.check()?;
            let orphan = orphans.swap_remove(self.rng.below(degree - index) as usize);
            if !self.repairs {
                self.graph.demote(orphan);
                continue;
            }
            let repair = self.repair(orphan, index, degree);
            if repair.mend.is_none() {
                self.graph.demote(orphan);
            }
            repairs.push(repair);
        }
        Ok(ChurnEvent::Leave { leaver, degree, repairs })
    }

    /// Replaces the lost link of the `index`-th of a leaver's `degree` neighbours.
    fn repair(&mut self, orphan: u32, index: u32, degree: u32) -> Repair {
        let Self { graph, steering, rng, costs, .. } = self;
        let mend = if index + graph.census().k() < degree {
            let degrees = steering.link(graph.census(), index);
            repair::link(graph, orphan, &degrees, rng)
        } else {
            let degrees = steering.take_over(graph.census(), rng);
            repair::take_over(graph, orphan, &degrees, rng)
        };

        let is_as_asked = mend.is_some_and(|mend| mend.degree == mend.asked);
        let announces = if is_as_asked { 1 } else { 2 };
        let flood = (2 * self.edges + 1).saturating_sub(graph.census().nodes().into());
        costs.announces += announces;
        costs.announce_messages = costs.announce_messages.saturating_add(announces * flood);
        match mend {
            None => costs.failed += 1,
            Some(mend) => {
                if mend.handed.is_some() {
                    costs.take_overs += 1;
                    costs.direct_messages += 4;
                } else {
                    self.edges += 1;
                    costs.links += 1;
                    costs.direct_messages += 2;
                }
                if !is_as_asked {
                    costs.fallbacks += 1;
                }
            }
        }
        Repair { orphan, mend }
    }
}
