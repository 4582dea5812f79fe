//! A peer that has joined. It knows its own links, the rules, and what messages have told it.

use super::best_offers::keep_if_among_best;
use super::flood_memory::{FloodMemories, FloodMemory};
use super::message::{JOINER, Offer, Request, ToJoiner, ToPeer, Wanted};
use super::network::Link;
use super::port::Port;
use super::rules::Rules;
use super::walk;
use crate::growth::Protocol;
use crate::theory::is_tested;

/// HAPA's walk gives up on a link after this many hops for each end of a link in the overlay.
const MOST_ATTEMPTS_PER_END: u64 = 100;

pub struct Peer {
    links: Vec<Link>,
    /// The places that it keeps for joiners.
    reserved: u32,
    /// How many peers it believes there are.
    count: u32,
}

impl Peer {
    pub fn new(links: Vec<Link>, count: u32) -> Self {
        Self { links, reserved: 0, count }
    }

    #[inline]
    pub fn degree(&self) -> u32 {
        self.links.len() as u32
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    #[inline(always)]
    pub fn receive(
        &mut self,
        message: ToPeer,
        from: Link,
        request: &mut Request,
        memories: &mut FloodMemories,
        rules: &Rules,
        port: &mut Port,
    ) {
        match message {
            ToPeer::Request => {
                let mut memory = memories.of(port.own_id());
                if memory.parent().is_some() {
                    return;
                }
                memory.set_parent(from);
                self.count += u32::from(request.wanted == Wanted::Listed);
                for &link in self.links.iter().filter(|link| link.peer != from.peer) {
                    port.send_lossy(link, ToPeer::Request);
                }
                if rules.protocol != Protocol::FirstAnswers {
                    self.answer(request, &mut memory, rules, port);
                } else if self.degree() < rules.m {
                    let wait = port.rng().unit() * rules.longest_wait / f64::from(self.degree());
                    port.wake_peer(wait as u64);
                }
            }
            ToPeer::Waited => self.answer(request, &mut memories.of(port.own_id()), rules, port),
            ToPeer::Reply(offer) => {
                pass_on(offer, request, &mut memories.of(port.own_id()), rules, port);
            }
            ToPeer::Step => self.host_walk(from, request, rules, port),
            ToPeer::Reserve => {
                let has_room = walk::has_room(self.degree(), self.reserved, rules.m);
                self.reserved += u32::from(has_room);
                port.send_to_joiner(from, ToJoiner::Reserved(has_room));
            }
            ToPeer::Commit => {
                self.reserved -= 1;
                self.links.push(from);
            }
            ToPeer::Release => self.reserved -= 1,
        }
    }

    #[inline]
    fn is_free(&self, request: &Request, rules: &Rules, port: &Port) -> bool {
        self.degree() < rules.m
            && !request.except.contains(&port.own_id())
            && !request.found.contains(&port.own_id())
    }

    #[inline]
    fn answer(&self, request: &Request, memory: &mut FloodMemory, rules: &Rules, port: &mut Port) {
        if rules.protocol.passes_on_every_reply() || self.is_free(request, rules, port) {
            // The count has this joiner in it by now.
            let offer = Offer { peer: port.own_id(), degree: self.degree(), count: self.count - 1 };
            pass_on(offer, request, memory, rules, port);
        }
    }

    /// Offers itself if it passes the walk's test, and sends the walk on or back to the joiner.
    fn host_walk(&self, from: Link, request: &mut Request, rules: &Rules, port: &mut Port) {
        let degree = self.degree();
        let hops = request.hops;
        let mut chance = 0.0;
        let mut most_hops = rules.most_hops;
        if rules.protocol == Protocol::AttemptWalk {
            let link_ends = 2 * u64::from(rules.k) * u64::from(request.peers);
            chance = f64::from(degree) / link_ends as f64;
            most_hops = MOST_ATTEMPTS_PER_END * link_ends;
        } else if is_tested(hops) {
            chance = rules.chances[degree as usize];
        }
        if walk::accepts(chance, port.rng()) && self.is_free(request, rules, port) {
            request.found.push(port.own_id());
            request.hops = 0;
        }
        if request.found.len() == request.needed || request.hops >= most_hops {
            let link = port.dial(JOINER);
            return port.send_to_joiner(link, ToJoiner::Walked);
        }
        let is_avoided =
            |link: &Link| rules.protocol == Protocol::WeightedWalk && link.peer == from.peer;
        let next = walk::next_hop(&self.links, is_avoided, port.rng());
        request.hops += 1;
        port.send_walk(next);
    }
}

/// Sends an offer towards the joiner, unless the peer has passed on enough that are as good.
#[inline]
fn pass_on(
    offer: Offer,
    request: &Request,
    memory: &mut FloodMemory,
    rules: &Rules,
    port: &mut Port,
) {
    let rank = |place, degree| rules.rank(&request.wanted, place, Offer { degree, ..offer });
    let is_wanted = rules.protocol.passes_on_every_reply()
        || keep_if_among_best(memory.passed_on, |degree| degree == 0, offer.degree, rank);
    if is_wanted && let Some(parent) = memory.parent() {
        if parent.peer == JOINER {
            port.send_to_joiner(parent, ToJoiner::Reply(offer));
        } else {
            port.send_lossy(parent, ToPeer::Reply(offer));
        }
    }
}
