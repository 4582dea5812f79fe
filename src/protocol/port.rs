//! How peers and joiners use the network. Each message is counted for the round that it belongs to,
//! and recorded if that join is being watched.

use super::message::{Envelope, JOINER, ToJoiner, ToPeer};
use super::network::{Fate, Link, Network, Tick};
use super::tape::{Kind, LONGEST_TAPE, Sent};
use crate::base::random::Rng;

/// Transmissions over the overlay's links. Those to and from the joiner are not among them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MessageCounts {
    pub announce: u64,
    pub replies: u64,
    pub walk: u64,
}

/// The messages of one round of a join.
#[derive(Default)]
pub struct Account {
    pub counts: MessageCounts,
    /// Its messages and timers that are still to come.
    pub pending: u32,
    /// If it goes on the tape, its number among its join's rounds, from 1.
    pub recorded_as: Option<u32>,
}

/// The network that joins run on, and the tape of the one that is watched.
pub struct Transport {
    pub network: Network<Envelope>,
    pub tape: Vec<Sent>,
}

impl Transport {
    /// The port of the peer `own`, for the messages of one round.
    #[inline]
    pub fn port<'a>(&'a mut self, own: u32, round: u32, account: &'a mut Account) -> Port<'a> {
        Port { transport: self, account, round, own }
    }
}

/// All that a peer or a joiner can do to the world.
pub struct Port<'a> {
    transport: &'a mut Transport,
    account: &'a mut Account,
    round: u32,
    own: u32,
}

impl Port<'_> {
    pub fn own_id(&self) -> u32 {
        self.own
    }

    #[inline]
    pub fn rng(&mut self) -> &mut Rng {
        &mut self.transport.network.rng
    }

    pub fn dial(&mut self, peer: u32) -> Link {
        self.transport.network.dial(peer)
    }

    /// Sends a request or a reply over a link of the overlay. It may be lost.
    #[inline(always)]
    pub fn send_lossy(&mut self, link: Link, message: ToPeer) {
        if matches!(message, ToPeer::Reply(_)) {
            self.account.counts.replies += 1;
        } else {
            self.account.counts.announce += 1;
        }
        let envelope = Envelope::ToPeer { round: self.round, message };
        let fate = self.transport.network.send_lossy(self.own, link, envelope);
        self.note(link, envelope, fate);
    }

    /// Sends a walk on over a link of the overlay, again and again until it is not lost.
    #[inline(always)]
    pub fn send_walk(&mut self, link: Link) {
        let envelope = Envelope::ToPeer { round: self.round, message: ToPeer::Step };
        let fate = self.transport.network.send_with_retries(self.own, link, envelope);
        self.account.counts.walk += fate.transmissions;
        self.note(link, envelope, fate);
    }

    /// Sends from the joiner to a peer that it has dialled.
    pub fn send_reliably(&mut self, link: Link, message: ToPeer) {
        let envelope = Envelope::ToPeer { round: self.round, message };
        let fate = self.transport.network.send_reliably(self.own, link, envelope);
        self.note(link, envelope, fate);
    }

    /// Sends reliably to the round's joiner.
    pub fn send_to_joiner(&mut self, link: Link, message: ToJoiner) {
        let envelope = Envelope::ToJoiner { round: self.round, message };
        let fate = self.transport.network.send_reliably(self.own, link, envelope);
        self.note(link, envelope, fate);
    }

    pub fn wake_peer(&mut self, after: Tick) {
        self.set_timer(after, Envelope::ToPeer { round: self.round, message: ToPeer::Waited });
    }

    pub fn wake_joiner(&mut self, after: Tick, message: ToJoiner) {
        self.set_timer(after, Envelope::ToJoiner { round: self.round, message });
    }

    fn set_timer(&mut self, after: Tick, envelope: Envelope) {
        self.account.pending += 1;
        self.transport.network.set_timer(self.own, after, envelope);
    }

    /// Keeps the round open until the message has arrived, and records it if the join is watched.
    #[inline(always)]
    fn note(&mut self, link: Link, envelope: Envelope, fate: Fate) {
        self.account.pending += u32::from(!fate.is_lost);
        if let Some(round) = self.account.recorded_as {
            self.record(round, link, kind_of(envelope), fate);
        }
    }

    #[cold]
    fn record(&mut self, round: u32, link: Link, kind: Kind, fate: Fate) {
        let Transport { network, tape } = self.transport;
        if tape.len() == LONGEST_TAPE {
            return;
        }
        let unless_joiner = |peer: u32| (peer != JOINER).then_some(peer);
        let leaves = network.clock.ms(network.now().saturating_add(fate.wait));
        tape.push(Sent {
            kind,
            round,
            from: unless_joiner(self.own),
            to: unless_joiner(link.peer),
            leaves,
            arrives: leaves + network.clock.ms(link.delay.into()),
            is_lost: fate.is_lost,
        });
    }
}

fn kind_of(envelope: Envelope) -> Kind {
    match envelope {
        Envelope::ToPeer { message: ToPeer::Request, .. } => Kind::Request,
        Envelope::ToPeer { message: ToPeer::Step, .. } => Kind::Step,
        Envelope::ToPeer { message: ToPeer::Reply(offer), .. }
        | Envelope::ToJoiner { message: ToJoiner::Reply(offer), .. } => Kind::Reply(offer.peer),
        Envelope::ToJoiner { message: ToJoiner::Reserved(false), .. } => Kind::Refusal,
        _ => Kind::Handshake,
    }
}
