//! A peer during a turnover. It knows its own links, the rules, and what messages have told it.
//!
//! It keeps k links that it has dialled. A joiner is simply a peer that lacks all k, and it looks for
//! each with a walk of its own. The peer that accepts a walk keeps a place and sends an offer, and the
//! dialler takes the place or releases it.

use super::message::{Contact, PeerMessage, Walk};
use super::post::{Post, RedialStep};
use super::rules::DialRules;
use crate::protocol::network::{Address, Tick};
use crate::protocol::walk::{accepts, has_room, next_hop};
use crate::theory::Dialling;

/// It gives up on a link after so many walks that brought nobody.
const TRIES: u32 = 16;

#[derive(Clone, Copy)]
pub struct Neighbour {
    pub contact: Contact,
    /// Whether this peer dialled the link, and not the neighbour.
    pub is_dialled: bool,
}

/// A place that is kept for a dialler.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub dialler: Address,
    attempt: u32,
}

/// A link that the peer is looking for.
#[derive(Clone, Copy)]
pub struct Vacancy {
    attempt: u32,
    tries: u32,
    /// When the crash that it follows happened. A joiner's has none.
    crashed: Option<Tick>,
}

/// All that a passing walk reads stands first, in one cache line.
#[repr(C, align(64))]
pub struct Member {
    pub neighbours: Vec<Neighbour>,
    pub address: Address,
    /// How many of its links others have dialled.
    callers: u32,
    pub places: Vec<Place>,
    pub vacancies: Vec<Vacancy>,
    pub given_up: u32,
    /// How many walks it has started.
    attempts: u32,
}

impl Member {
    pub fn new(address: Address) -> Self {
        Self {
            neighbours: Vec::new(),
            address,
            callers: 0,
            places: Vec::new(),
            vacancies: Vec::new(),
            given_up: 0,
            attempts: 0,
        }
    }

    /// Its degree counts the links that it is still looking for, so they cannot take it past the cutoff.
    #[inline]
    fn degree(&self, rules: &DialRules) -> u32 {
        rules.k + self.callers
    }

    pub fn add_neighbour(&mut self, neighbour: Neighbour) {
        self.callers += u32::from(!neighbour.is_dialled);
        self.neighbours.push(neighbour);
    }

    /// Whether it has a link to that peer, or is about to.
    fn knows(&self, other: Address) -> bool {
        other == self.address
            || self.neighbours.iter().any(|neighbour| neighbour.contact.address == other)
            || self.places.iter().any(|place| place.dialler == other)
    }

    pub fn has_room_for(&self, dialler: Address, rules: &DialRules) -> bool {
        has_room(self.degree(rules), self.places.len() as u32, rules.m) && !self.knows(dialler)
    }

    /// Starts to look for all its links.
    pub fn join(&mut self, rules: &DialRules, post: &mut Post) {
        for _ in 0..rules.k {
            self.look(Vacancy { attempt: 0, tries: 0, crashed: None }, rules, post);
        }
    }

    #[inline(always)]
    pub fn receive(
        &mut self,
        message: PeerMessage,
        from: Contact,
        rules: &DialRules,
        post: &mut Post,
    ) {
        match message {
            PeerMessage::Walk(walk) => self.host(walk, from, rules, post),
            _ => self.receive_other(message, from, rules, post),
        }
    }

    /// All but walks, which are nearly all messages and so are kept apart.
    fn receive_other(
        &mut self,
        message: PeerMessage,
        from: Contact,
        rules: &DialRules,
        post: &mut Post,
    ) {
        match message {
            PeerMessage::Offer(walk) => self.answer_offer(walk, from, rules, post),
            PeerMessage::Nobody(Walk { attempt, .. })
            | PeerMessage::Unanswered(Walk { attempt, hops: 0, .. })
            | PeerMessage::TimeOut { attempt } => {
                if let Some(vacancy) = self.take_vacancy(attempt) {
                    self.look(vacancy, rules, post);
                }
            }
            PeerMessage::Unanswered(walk) if self.neighbours.len() <= 1 => {
                self.end_walk(walk, post);
            }
            PeerMessage::Walk(walk) | PeerMessage::Unanswered(walk) => {
                self.pass_on(walk, from, rules, post);
            }
            PeerMessage::Commit { attempt } => {
                self.places.retain(|&place| place != Place { dialler: from.address, attempt });
                self.add_neighbour(Neighbour { contact: from, is_dialled: false });
                post.watch_link(self.address, from.address);
            }
            PeerMessage::Release { attempt } | PeerMessage::Expired { attempt } => {
                self.places.retain(|&place| place != Place { dialler: from.address, attempt });
            }
            PeerMessage::Gone { crashed } => self.lose(from.address, crashed, rules, post),
        }
    }

    /// Accepts a walk with its chance, and otherwise passes it on.
    #[inline(always)]
    fn host(&mut self, walk: Walk, from: Contact, rules: &DialRules, post: &mut Post) {
        // No walk would ever test a peer that has lost all its links. Accepting every walk would bend
        // the degrees, but an overlay that has shattered has to start again somewhere.
        let chance = if walk.is_urgent && self.neighbours.is_empty() {
            1.0
        } else {
            rules.chance(walk.dialling, walk.hops, self.degree(rules))
        };
        if accepts(chance, post.rng()) && self.has_room_for(walk.dialler, rules) {
            return self.offer(walk, post);
        }
        self.pass_on(walk, from, rules, post);
    }

    fn offer(&mut self, walk: Walk, post: &mut Post) {
        let Walk { dialler, attempt, .. } = walk;
        self.places.push(Place { dialler, attempt });
        let contact = post.dial(dialler);
        post.send_direct(self.address, contact, RedialStep::Offer, walk);
        post.set_timer(self.address, dialler, post.round_trip(), PeerMessage::Expired { attempt });
    }

    /// Sends a walk to a random neighbour, and to `avoided` only at a dead end.
    #[inline(always)]
    fn pass_on(&self, walk: Walk, avoided: Contact, rules: &DialRules, post: &mut Post) {
        if walk.hops >= rules.walk(walk.dialling).most_hops || self.neighbours.is_empty() {
            return self.end_walk(walk, post);
        }
        let is_avoided = |next: &Neighbour| next.contact.address == avoided.address;
        let next = next_hop(&self.neighbours, is_avoided, post.rng()).contact;
        post.send_hop(self.address, next, Walk { hops: walk.hops + 1, ..walk });
    }

    fn end_walk(&self, walk: Walk, post: &mut Post) {
        let contact = post.dial(walk.dialler);
        post.send_direct(self.address, contact, RedialStep::Nobody, walk);
    }

    fn answer_offer(&mut self, walk: Walk, from: Contact, rules: &DialRules, post: &mut Post) {
        let vacancy = self.take_vacancy(walk.attempt);
        // Two peers may be dialling each other, and then neither takes the other's offer.
        if let Some(Vacancy { crashed, .. }) = vacancy
            && !self.knows(from.address)
        {
            self.add_neighbour(Neighbour { contact: from, is_dialled: true });
            post.send_direct(self.address, from, RedialStep::Commit, walk);
            post.watch_link(self.address, from.address);
            if let Some(crashed) = crashed {
                post.note_repair(crashed);
            }
            return;
        }
        post.send_direct(self.address, from, RedialStep::Release, walk);
        if let Some(vacancy) = vacancy {
            self.look(vacancy, rules, post);
        }
    }

    /// Drops the link to a peer that has crashed, and redials if it had dialled it.
    fn lose(&mut self, gone: Address, crashed: Tick, rules: &DialRules, post: &mut Post) {
        let is_gone = |neighbour: &Neighbour| neighbour.contact.address == gone;
        let Some(index) = self.neighbours.iter().position(is_gone) else { return };
        post.last_change = post.network.now();
        if self.neighbours.swap_remove(index).is_dialled {
            post.tally.redials += 1;
            self.look(Vacancy { attempt: 0, tries: 0, crashed: Some(crashed) }, rules, post);
        } else {
            self.callers -= 1;
        }
    }

    /// The vacancy that this attempt is for, unless the attempt has been given up.
    fn take_vacancy(&mut self, attempt: u32) -> Option<Vacancy> {
        let index = self.vacancies.iter().position(|vacancy| vacancy.attempt == attempt)?;
        Some(self.vacancies.swap_remove(index))
    }

    /// Starts the next walk for a vacancy, or gives it up.
    fn look(&mut self, vacancy: Vacancy, rules: &DialRules, post: &mut Post) {
        if vacancy.tries == TRIES {
            self.given_up += 1;
            post.tally.given_up += 1;
            return;
        }
        let is_urgent = vacancy.tries >= TRIES / 2;
        self.attempts += 1;
        let attempt = self.attempts;
        let dialling = if vacancy.crashed.is_some() { Dialling::Redial } else { Dialling::Join };
        self.vacancies.push(Vacancy { attempt, tries: vacancy.tries + 1, ..vacancy });
        post.starting.push(Walk { dialler: self.address, attempt, dialling, hops: 0, is_urgent });
        let timeout = rules.walk(dialling).timeout;
        post.set_timer(self.address, self.address, timeout, PeerMessage::TimeOut { attempt });
    }
}
