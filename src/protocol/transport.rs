//! Carrying messages: their delays, their loss and their count.

use super::message::{JOINER, Link, ToJoiner, ToPeer};
use super::queue::{Queue, Tick, WHEEL};
use super::{Conditions, Latency};
use crate::base::random::Rng;

/// Time moves in ticks of 1/500 of the longest latency.
#[derive(Clone, Copy)]
pub struct Clock {
    latency: Latency,
    ms_per_tick: f64,
}

const TICKS: f64 = 500.0;
const _: () = assert!(TICKS < WHEEL as f64);

impl Clock {
    pub fn new(latency: Latency) -> Self {
        Self { latency, ms_per_tick: (latency.most / TICKS).max(1e-3) }
    }

    pub fn ticks(self, ms: f64) -> f64 {
        ms / self.ms_per_tick
    }

    pub fn ms(self, ticks: Tick) -> f64 {
        ticks as f64 * self.ms_per_tick
    }

    pub fn longest_delay(self) -> Tick {
        self.ticks(self.latency.most).round() as Tick
    }

    /// The delay of a new link.
    pub fn draw_delay(self, rng: &mut Rng) -> u32 {
        let Latency { least, most } = self.latency;
        self.ticks(least + (most - least) * rng.unit()).round() as u32
    }
}

#[derive(Clone, Copy)]
pub enum Event {
    Peer {
        round: u32,
        to: u32,
        from: Link,
        message: ToPeer,
    },
    Joiner {
        round: u32,
        from: Link,
        message: ToJoiner,
    },
    /// The next joiner of a Poisson stream.
    Arrival,
}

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
    /// Its events that are still to come.
    pub pending: u32,
    /// If it goes on the tape, its number among its join's rounds, from 1.
    pub recorded_as: Option<u32>,
}

/// A recorded transmission. `None` is the joiner, and the times are in ms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sent {
    pub kind: Kind,
    /// The round of the join that it belongs to, from 1.
    pub round: u32,
    pub from: Option<u32>,
    pub to: Option<u32>,
    pub leaves: f64,
    pub arrives: f64,
    pub is_lost: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Request,
    /// With the peer that answers.
    Reply(u32),
    Step,
    Handshake,
    /// A peer has no place left for the joiner.
    Refusal,
}

pub struct Transport {
    pub queue: Queue<Event>,
    pub rng: Rng,
    pub clock: Clock,
    pub tape: Vec<Sent>,
    loss: f64,
}

/// All that a peer or a joiner can do to the world.
pub struct Port<'a> {
    transport: &'a mut Transport,
    account: &'a mut Account,
    round: u32,
    own: u32,
}

impl Transport {
    /// No more transmissions are recorded.
    pub const LONGEST_TAPE: usize = 100_000;

    pub fn new(conditions: &Conditions, rng: Rng) -> Self {
        let clock = Clock::new(conditions.latency);
        Self { queue: Queue::new(), rng, clock, tape: Vec::new(), loss: conditions.loss }
    }

    /// The port of the peer `own`, for the messages of one round.
    #[inline]
    pub fn port<'a>(&'a mut self, own: u32, round: u32, account: &'a mut Account) -> Port<'a> {
        Port { transport: self, account, round, own }
    }
}

impl Port<'_> {
    pub fn own_id(&self) -> u32 {
        self.own
    }

    #[inline]
    pub fn rng(&mut self) -> &mut Rng {
        &mut self.transport.rng
    }

    /// A connection to a peer whose address is known. It is reliable.
    pub fn dial(&mut self, peer: u32) -> Link {
        Link { peer, delay: self.transport.clock.draw_delay(&mut self.transport.rng) }
    }

    /// Sends over a link of the overlay. A request or a reply may be lost, and a walk's hop is sent
    /// again until it is not.
    #[inline(always)]
    pub fn send(&mut self, link: Link, message: ToPeer) {
        let loss = self.transport.loss;
        let mut wait = 0;
        match message {
            ToPeer::Step => {
                let tries = if loss > 0.0 { self.rng().trials(1.0 - loss) } else { 1 };
                self.account.counts.walk += tries;
                wait = (tries - 1).saturating_mul(2 * self.transport.clock.longest_delay());
            }
            ToPeer::Reply(_) => self.account.counts.replies += 1,
            _ => self.account.counts.announce += 1,
        }
        let is_lost = loss > 0.0 && !matches!(message, ToPeer::Step) && self.rng().unit() < loss;
        self.carry(link, message, wait, is_lost);
    }

    /// Sends over a connection.
    pub fn tell(&mut self, link: Link, message: ToPeer) {
        self.carry(link, message, 0, false);
    }

    pub fn tell_joiner(&mut self, link: Link, message: ToJoiner) {
        let kind = match message {
            ToJoiner::Reply(offer) => Kind::Reply(offer.peer),
            ToJoiner::Reserved(false) => Kind::Refusal,
            _ => Kind::Handshake,
        };
        self.record(kind, Link { peer: JOINER, ..link }, 0, false);
        let from = Link { peer: self.own, ..link };
        self.schedule(link.delay.into(), Event::Joiner { round: self.round, from, message });
    }

    pub fn wake_peer(&mut self, after: Tick) {
        let from = Link { peer: self.own, delay: 0 };
        self.schedule(
            after,
            Event::Peer { round: self.round, to: self.own, from, message: ToPeer::Waited },
        );
    }

    pub fn wake_joiner(&mut self, after: Tick, message: ToJoiner) {
        let from = Link { peer: JOINER, delay: 0 };
        self.schedule(after, Event::Joiner { round: self.round, from, message });
    }

    #[inline(always)]
    fn carry(&mut self, link: Link, message: ToPeer, wait: Tick, is_lost: bool) {
        if self.account.recorded_as.is_some() {
            let kind = match message {
                ToPeer::Request => Kind::Request,
                ToPeer::Reply(offer) => Kind::Reply(offer.peer),
                ToPeer::Step => Kind::Step,
                ToPeer::Waited | ToPeer::Reserve | ToPeer::Commit | ToPeer::Release => {
                    Kind::Handshake
                }
            };
            self.record(kind, link, wait, is_lost);
        }
        if !is_lost {
            let from = Link { peer: self.own, ..link };
            let event = Event::Peer { round: self.round, to: link.peer, from, message };
            self.schedule(wait.saturating_add(link.delay.into()), event);
        }
    }

    #[inline(always)]
    fn schedule(&mut self, delay: Tick, event: Event) {
        self.account.pending += 1;
        self.transport.queue.push(delay, event);
    }

    #[cold]
    fn record(&mut self, kind: Kind, link: Link, wait: Tick, is_lost: bool) {
        let Transport { queue, clock, tape, .. } = self.transport;
        if let Some(round) = self.account.recorded_as
            && tape.len() < Transport::LONGEST_TAPE
        {
            let [from, to] =
                [self.own, link.peer].map(|peer| Some(peer).filter(|&peer| peer != JOINER));
            let leaves = clock.ms(queue.now().saturating_add(wait));
            tape.push(Sent {
                kind,
                round,
                from,
                to,
                leaves,
                arrives: leaves + clock.ms(link.delay.into()),
                is_lost,
            });
        }
    }
}
