//! Every peer of a turnover. It delivers their messages, lets them crash and join, and gives them the
//! little outside help that they get.

use super::member::{Member, Neighbour};
use super::message::{Contact, Event, PeerMessage};
use super::plan::Turnover;
use super::post::{Post, RedialStep};
use super::rules::DialRules;
use super::tally::RepairTally;
use crate::base::{Result, memory, random::Rng};
use crate::graph::Overlay;
use crate::growth::Model;
use crate::protocol::network::{Address, Delivery, Network, Population, Tick};
use crate::protocol::{Conditions, EdgeList};

/// Random's sampling service looks at so many peers for one with room.
const SAMPLES: u32 = 200;

pub struct Swarm {
    rules: DialRules,
    pub post: Post,
    /// By slot.
    pub members: Vec<Member>,
    /// The slots that the latest walks were sent to, the oldest first.
    coming: [u32; 4],
}

impl Swarm {
    /// Takes over a grown overlay, whose links get new delays.
    pub fn new(
        model: Model,
        overlay: &Overlay,
        conditions: &Conditions,
        turnover: &Turnover,
    ) -> Result<Self> {
        let params = overlay.params;
        let rng = Rng::new(params.seed, &format!("{}'s turnover", model.id()));
        let network = Network::new(conditions.latency, conditions.loss, rng);
        let mut post = Post {
            detect: network.clock.ticks(1000.0 * turnover.detect).round() as Tick,
            network,
            population: Population::default(),
            tally: RepairTally::default(),
            starting: Vec::new(),
            tape: None,
            last_change: 0,
            last_hop: 0,
        };
        // The streams of crashes and joins let the size drift a little.
        let mut members = memory::large_vec(params.nodes as usize * 9 / 8);
        members.extend((0..params.nodes).map(|_| Member::new(post.population.add())));
        for (dialler, other) in overlay.edges() {
            let contact = post.dial(post.population.owner(other));
            members[dialler as usize].add_neighbour(Neighbour { contact, is_dialled: true });
            let back = Contact { address: post.population.owner(dialler), ..contact };
            members[other as usize].add_neighbour(Neighbour { contact: back, is_dialled: false });
        }
        Ok(Self {
            rules: DialRules::new(model, &params, conditions)?,
            post,
            members,
            coming: [0; _],
        })
    }

    /// Delivers the next message, and returns the event that it was. `None` ends the run.
    #[inline(always)]
    pub fn step(&mut self) -> Option<Event> {
        let Delivery { to, from, message: event } = self.post.network.next_delivery()?;
        if let Event::Message { to_life, from_life, message } = event {
            let receiver = Address { slot: to, life: to_life };
            let from = Contact {
                address: Address { slot: from.peer, life: from_life },
                delay: from.delay,
            };
            if self.post.population.is_alive(receiver) {
                self.members[to as usize].receive(message, from, &self.rules, &mut self.post);
                self.prefetch_next_host();
                if !self.post.starting.is_empty() {
                    self.start_walks();
                }
            } else if let PeerMessage::Walk(walk) = message {
                self.post.leave_unanswered(walk, from, receiver);
            }
        }
        Some(event)
    }

    /// Many walks are under way, so there is time to load the peer that one was just sent to. A few
    /// hops later, when that has arrived, the list that it points to follows.
    #[inline(always)]
    fn prefetch_next_host(&mut self) {
        let [oldest, second, third, fourth] = self.coming;
        self.coming = [second, third, fourth, self.post.last_hop];
        memory::prefetch(&self.members, self.post.last_hop as usize);
        memory::prefetch(&self.members[oldest as usize].neighbours, 0);
    }

    fn start_walks(&mut self) {
        while let Some(walk) = self.post.starting.pop() {
            let entry = self.entry_for(walk.dialler);
            let contact = self.post.dial(entry);
            self.post.send_direct(walk.dialler, contact, RedialStep::Request, walk);
        }
    }

    /// A uniform living peer other than the dialler. Random's service looks for one with room.
    fn entry_for(&mut self, dialler: Address) -> Address {
        let Post { population, network, .. } = &mut self.post;
        let mut samples = 0;
        loop {
            let entry = population.any(&mut network.rng);
            samples += 1;
            let is_full = || !self.members[entry.slot as usize].has_room_for(dialler, &self.rules);
            if entry != dialler && !(self.rules.is_sampled && samples < SAMPLES && is_full()) {
                return entry;
            }
        }
    }

    pub fn join(&mut self) {
        let address = self.post.population.add();
        let slot = address.slot as usize;
        if slot == self.members.len() {
            self.members.push(Member::new(address));
        } else {
            self.members[slot] = Member::new(address);
        }
        self.post.tally.joins += 1;
        self.post.last_change = self.post.network.now();
        self.members[slot].join(&self.rules, &mut self.post);
        self.start_walks();
    }

    pub fn crash(&mut self, victim: Address) {
        self.post.population.remove(victim);
        self.post.tally.leaves += 1;
        self.post.last_change = self.post.network.now();
        let member = &self.members[victim.slot as usize];
        let linked = member.neighbours.iter().map(|neighbour| neighbour.contact.address);
        // A dialler may already have taken its place.
        for other in linked.chain(member.places.iter().map(|place| place.dialler)) {
            self.post.notice_later(other, victim);
        }
    }

    /// The links between living peers, which are numbered from 0 in the order of their slots.
    pub fn edge_list(&self) -> EdgeList {
        let slots = self.post.population.slots();
        let mut numbers = vec![0; self.members.len()];
        for (number, &slot) in (0..).zip(&slots) {
            numbers[slot as usize] = number;
        }
        let mut edges = Vec::new();
        for (number, &slot) in (0..).zip(&slots) {
            for &Neighbour { contact, is_dialled } in &self.members[slot as usize].neighbours {
                if is_dialled && self.post.population.is_alive(contact.address) {
                    edges.push((number, numbers[contact.address.slot as usize]));
                }
            }
        }
        EdgeList { nodes: slots.len() as u32, edges }
    }
}
