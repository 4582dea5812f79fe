//! An overlay under churn.

use serde::Serialize;

use super::redial::Dialler;
use super::repair::{self, Mend, Repair};
use super::steering::{Steering, repairing};
use crate::base::{Error, Progress, Result, random::Rng, text::quoted};
use crate::graph::{MutableGraph, Overlay};
use crate::growth::Model;
use crate::theory::Dialling;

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
    /// The hops that Kernel's walks are expected to take for the redials.
    pub walk_messages: u64,
}

impl Costs {
    pub fn messages(&self) -> u64 {
        self.announce_messages
            .saturating_add(self.direct_messages)
            .saturating_add(self.walk_messages)
    }
}

/// How peers choose whom to link to.
enum RepairRule {
    /// A leave undoes a join.
    Inverse(Steering),
    Redial(Dialler),
}

/// An overlay that peers leave and join.
pub struct ChurningOverlay {
    graph: MutableGraph,
    rule: RepairRule,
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
        repairing(model)?;
        let rule = if model.protocol().redials() {
            RepairRule::Redial(Dialler::new(overlay, model)?)
        } else {
            RepairRule::Inverse(Steering::new(model, &overlay.params.target()?))
        };
        Ok(Self {
            rule,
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
            let degree = match &mut self.rule {
                RepairRule::Inverse(steering) => steering.join(census, &mut self.rng).degree,
                RepairRule::Redial(dialler) => {
                    let drawn = dialler.draw_degree(&self.graph, Dialling::Join, &mut self.rng);
                    drawn.unwrap_or(census.open()[0])
                }
            };
            let free = &self.graph.of_degree(degree)[..census.free()[degree as usize] as usize];
            let peer = self.rng.pick(free);
            self.graph.choose(peer);
            peers.push((peer, degree));
        }
        self.graph.release();
        self.edges += peers.len() as u64;
        let ids: Vec<u32> = peers.iter().map(|&(peer, _)| peer).collect();
        let joiner = self.graph.admit(&ids);
        if let RepairRule::Redial(dialler) = &mut self.rule {
            dialler.admit(joiner, &ids);
        }
        ChurnEvent::Join { joiner, peers }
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

        if let RepairRule::Redial(dialler) = &mut self.rule {
            // A peer that will redial keeps its degree meanwhile. The others just have a link less.
            orphans.retain(|&neighbour| {
                let had_dialled = dialler.lose(neighbour, leaver);
                if !had_dialled {
                    self.graph.demote(neighbour);
                }
                had_dialled
            });
        }

        let mut repairs = Vec::new();
        let count = orphans.len() as u32;
        for index in 0..count {
            progress.check()?;
            let orphan = orphans.swap_remove(self.rng.below(count - index) as usize);
            if !self.repairs {
                self.graph.demote(orphan);
                continue;
            }
            let mend = self.repair(orphan, index, degree);
            self.count(mend);
            if mend.is_none() {
                self.graph.demote(orphan);
            }
            repairs.push(Repair { orphan, mend });
        }
        Ok(ChurnEvent::Leave { leaver, degree, repairs })
    }

    /// Replaces the lost link of the `index`-th of a leaver's `degree` neighbours.
    fn repair(&mut self, orphan: u32, index: u32, degree: u32) -> Option<Mend> {
        let Self { graph, rule, rng, .. } = self;
        match rule {
            RepairRule::Inverse(steering) if index + graph.census().k() < degree => {
                let degrees = steering.link(graph.census(), index);
                repair::link(graph, orphan, &degrees, rng)
            }
            RepairRule::Inverse(steering) => {
                let degrees = steering.take_over(graph.census(), rng);
                repair::take_over(graph, orphan, &degrees, rng)
            }
            RepairRule::Redial(dialler) => {
                let partner = dialler.redial(graph, orphan, rng)?;
                let degree = graph.degree(partner);
                graph.links.connect(orphan, partner);
                graph.promote(partner);
                Some(Mend { partner, degree, asked: degree, handed: None })
            }
        }
    }

    /// Adds one repair to the costs and the edges.
    fn count(&mut self, mend: Option<Mend>) {
        let Self { graph, rule, costs, .. } = self;
        let is_as_asked = mend.is_some_and(|mend| mend.degree == mend.asked);
        match rule {
            RepairRule::Inverse(_) => {
                let announces = if is_as_asked { 1 } else { 2 };
                let flood = (2 * self.edges + 1).saturating_sub(graph.census().nodes().into());
                costs.announces += announces;
                costs.announce_messages = costs.announce_messages.saturating_add(announces * flood);
            }
            RepairRule::Redial(dialler) => {
                costs.walk_messages =
                    costs.walk_messages.saturating_add(dialler.hops_per_redial.round() as u64);
            }
        }
        match mend {
            None => costs.failed += 1,
            Some(mend) => {
                if mend.handed.is_some() {
                    costs.take_overs += 1;
                    costs.direct_messages += 4;
                } else {
                    self.edges += 1;
                    costs.links += 1;
                    // A redial also has the request that starts its walk.
                    costs.direct_messages +=
                        if matches!(rule, RepairRule::Redial(_)) { 3 } else { 2 };
                }
                if !is_as_asked {
                    costs.fallbacks += 1;
                }
            }
        }
    }
}
