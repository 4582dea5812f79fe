//! All that a peer can do to the world during a turnover: send, set timers, and ask for an entry peer.

use super::message::{Contact, Event, PeerMessage, Walk};
use super::tally::RepairTally;
use crate::base::random::Rng;
use crate::protocol::network::{Address, Fate, Link, Network, Population, Tick};
use crate::protocol::tape::LONGEST_TAPE;
use crate::theory::Dialling;

/// A peer sends a hop so many times before it tries another neighbour.
const SENDS_OF_A_HOP: u64 = 3;

/// One transmission of a redial that is watched. Peers are named by their slots, and times are in ms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transmission {
    pub step: RedialStep,
    pub dialler: u32,
    pub from: u32,
    pub to: u32,
    pub leaves: f64,
    pub arrives: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RedialStep {
    /// From the dialler to its entry peer.
    Request,
    Hop,
    Offer,
    Nobody,
    Commit,
    Release,
}

pub struct Post {
    pub network: Network<Event>,
    pub population: Population,
    /// The ticks until a peer notices that a neighbour is gone.
    pub detect: Tick,
    pub tally: RepairTally,
    /// The walks that wait for an entry peer.
    pub starting: Vec<Walk>,
    /// `None` unless the run is watched.
    pub tape: Option<Vec<Transmission>>,
    /// When the overlay last changed.
    pub last_change: Tick,
    /// The slot that a walk was last sent to, whose peer is worth prefetching.
    pub last_hop: u32,
}

impl Post {
    #[inline]
    pub fn rng(&mut self) -> &mut Rng {
        &mut self.network.rng
    }

    /// A new connection to a peer whose address is known.
    pub fn dial(&mut self, address: Address) -> Contact {
        Contact { address, delay: self.network.dial(address.slot).delay }
    }

    /// A message that is not lost has been answered after so many ticks.
    pub fn round_trip(&self) -> Tick {
        2 * self.network.clock.longest_delay() + 1
    }

    /// Sends a walk on over a link of the overlay, and again if it is not acknowledged.
    #[inline(always)]
    pub fn send_hop(&mut self, own: Address, to: Contact, walk: Walk) {
        let (link, event) = addressed(own, to, PeerMessage::Walk(walk));
        let fate = self.network.send_up_to(SENDS_OF_A_HOP, own.slot, link, event);
        self.last_hop = to.address.slot;
        if walk.dialling == Dialling::Redial {
            self.tally.redial_hops += fate.transmissions;
        }
        if fate.is_lost {
            let wait = SENDS_OF_A_HOP * self.round_trip();
            self.set_timer(own, to.address, wait, PeerMessage::Unanswered(walk));
        } else if self.tape.is_some() {
            self.record(RedialStep::Hop, walk, own, to, fate);
        }
    }

    /// Stands in for the sender's own timer, when a hop has come to a peer that has crashed.
    #[cold]
    pub fn leave_unanswered(&mut self, walk: Walk, sender: Contact, receiver: Address) {
        if walk.dialling == Dialling::Redial {
            self.tally.redial_hops += SENDS_OF_A_HOP - 1;
        }
        let wait = SENDS_OF_A_HOP * self.round_trip() - Tick::from(sender.delay);
        self.set_timer(sender.address, receiver, wait, PeerMessage::Unanswered(walk));
    }

    /// Sends one of a walk's other messages. Loss does not touch these.
    pub fn send_direct(&mut self, own: Address, to: Contact, step: RedialStep, walk: Walk) {
        let message = match step {
            RedialStep::Request | RedialStep::Hop => PeerMessage::Walk(walk),
            RedialStep::Offer => PeerMessage::Offer(walk),
            RedialStep::Nobody => PeerMessage::Nobody(walk),
            RedialStep::Commit => PeerMessage::Commit { attempt: walk.attempt },
            RedialStep::Release => PeerMessage::Release { attempt: walk.attempt },
        };
        let (link, event) = addressed(own, to, message);
        let fate = self.network.send_reliably(own.slot, link, event);
        self.tally.redial_direct += u64::from(walk.dialling == Dialling::Redial);
        self.record(step, walk, own, to, fate);
    }

    /// Gives `own` a message after so many ticks, as if it came from the peer that it is `about`.
    pub fn set_timer(&mut self, own: Address, about: Address, after: Tick, message: PeerMessage) {
        let event = Event::Message { to_life: own.life, from_life: about.life, message };
        self.network.set_timer_about(own.slot, about.slot, after, event);
    }

    /// Notes that `own` has made a link. Keep-alive messages are not simulated, so this stands in for
    /// them where the other end has crashed during the handshake.
    pub fn watch_link(&mut self, own: Address, other: Address) {
        self.last_change = self.network.now();
        if !self.population.is_alive(other) {
            self.notice_later(own, other);
        }
    }

    /// Lets `own` notice in due time that `other` has crashed.
    pub fn notice_later(&mut self, own: Address, other: Address) {
        self.set_timer(own, other, self.detect, PeerMessage::Gone { crashed: self.network.now() });
    }

    pub fn note_repair(&mut self, crashed: Tick) {
        self.tally.repair_times.add(self.network.clock.ms(self.network.now() - crashed));
    }

    #[cold]
    fn record(&mut self, step: RedialStep, walk: Walk, from: Address, to: Contact, fate: Fate) {
        let Some(tape) = self.tape.as_mut().filter(|tape| tape.len() < LONGEST_TAPE) else {
            return;
        };
        let leaves = self.network.now().saturating_add(fate.wait);
        tape.push(Transmission {
            step,
            dialler: walk.dialler.slot,
            from: from.slot,
            to: to.address.slot,
            leaves: self.network.clock.ms(leaves),
            arrives: self.network.clock.ms(leaves.saturating_add(to.delay.into())),
        });
    }
}

#[inline(always)]
fn addressed(own: Address, to: Contact, message: PeerMessage) -> (Link, Event) {
    let link = Link { peer: to.address.slot, delay: to.delay };
    (link, Event::Message { to_life: to.address.life, from_life: own.life, message })
}
