//! A peer on its way in. It works in rounds: it asks, and chooses among what it hears. Once it has
//! chosen k peers, it has each keep a place, and then makes all its links or none. Holding on to some
//! while it looks for the others would starve its rivals.

use super::best_offers::keep_if_among_best;
use super::message::{Offer, Request, ToJoiner, ToPeer, Wanted};
use super::network::Link;
use super::port::Port;
use super::rules::Rules;
use crate::base::random::Rng;
use crate::growth::Protocol;

/// It gives up after so many rounds in a row that bring nobody, or so many refused handshakes.
const TRIES: u32 = 8;
const REFUSALS: u32 = 16;

/// Its rest doubles with each refusal, so many times.
const DOUBLINGS: u32 = 6;

struct Chosen {
    peer: u32,
    /// The degree that it was taken for, in the models that want any.
    wanted: Option<u32>,
}

#[derive(Default)]
pub struct Joiner {
    chosen: Vec<Chosen>,
    /// Those that keep a place for it, and how many have still to answer.
    links: Vec<Link>,
    awaited: usize,
    /// The degrees that it still wants, in the models that want any.
    wanted: Vec<u32>,
    /// How many peers its first responder believed there are.
    count: Option<u32>,
    /// The best offer for each link that is missing. BA keeps all that it hears.
    offers: Vec<Option<Offer>>,
    is_listening: bool,
    refusals: u32,
    rounds: u32,
    fruitless: u32,
}

/// What the joiner needs from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Wait,
    /// An entry peer for another round.
    Round,
    /// An id, as it has all its links.
    Join,
    GiveUp,
}

impl Joiner {
    /// How many requests it has made.
    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    /// The request of its next round.
    pub fn request(&mut self, peers: u32, rules: &Rules, rng: &mut Rng) -> Request {
        let is_first = self.rounds == 0;
        let needed = rules.k as usize - self.chosen.len();
        let wanted = match (rules.protocol, &rules.target) {
            (Protocol::DrawnDegrees, Some(target)) if is_first => {
                let mut draw = || target.degree_for_draw(rng.unit()).expect("a draw is below 1");
                self.wanted = (0..needed).map(|_| draw()).collect();
                Wanted::Exactly(self.wanted.clone())
            }
            (Protocol::ListedDegrees(_), _) if is_first => Wanted::Listed,
            (Protocol::ListedDegrees(_), _) if self.count.is_none() => Wanted::ListedAgain,
            (Protocol::DrawnDegrees | Protocol::ListedDegrees(_), _) => {
                Wanted::Nearest(self.wanted.clone())
            }
            _ => Wanted::Any,
        };
        self.offers =
            if rules.protocol.passes_on_every_reply() { Vec::new() } else { vec![None; needed] };
        self.is_listening = true;
        self.rounds += 1;
        self.fruitless += 1;
        let except = self.chosen.iter().map(|chosen| chosen.peer).collect();
        Request { wanted, peers, needed, except, found: Vec::new(), hops: 0 }
    }

    /// Sends the request to its entry peer, or dials the addresses that it was given.
    pub fn start(&mut self, entry: u32, request: &Request, rules: &Rules, port: &mut Port) -> Next {
        if rules.protocol == Protocol::PeerSampling {
            return self.choose(request, rules, port);
        }
        let link = port.dial(entry);
        if rules.protocol.floods() {
            port.send_reliably(link, ToPeer::Request);
            port.wake_joiner(rules.timeout, ToJoiner::TimeOut);
        } else {
            port.send_reliably(link, ToPeer::Step);
        }
        Next::Wait
    }

    pub fn receive(
        &mut self,
        message: ToJoiner,
        from: Link,
        request: &Request,
        rules: &Rules,
        port: &mut Port,
    ) -> Next {
        match message {
            ToJoiner::Reply(offer) if self.is_listening && self.hear(offer, request, rules) => {
                self.choose(request, rules, port)
            }
            ToJoiner::TimeOut | ToJoiner::Walked if self.is_listening => {
                self.choose(request, rules, port)
            }
            ToJoiner::Reply(_) | ToJoiner::TimeOut | ToJoiner::Walked => Next::Wait,
            ToJoiner::Reserved(true) => {
                self.links.push(from);
                self.shake_hands(rules, port)
            }
            ToJoiner::Reserved(false) => {
                let refusers = self.chosen.extract_if(.., |chosen| chosen.peer == from.peer);
                self.wanted.extend(refusers.filter_map(|chosen| chosen.wanted));
                self.shake_hands(rules, port)
            }
            ToJoiner::Rested => Next::Round,
        }
    }

    /// Its links, which it tells their other ends to make, and how many peers it believes there are.
    pub fn join(self, port: &mut Port) -> (Vec<Link>, u32) {
        for &link in &self.links {
            port.send_reliably(link, ToPeer::Commit);
        }
        (self.links, self.count.unwrap_or(0) + 1)
    }

    /// Takes note of an offer, and says whether no better ones can come.
    fn hear(&mut self, offer: Offer, request: &Request, rules: &Rules) -> bool {
        if rules.protocol.passes_on_every_reply() {
            self.offers.push(Some(offer));
            return false;
        }
        if matches!(rules.protocol, Protocol::ListedDegrees(_)) && self.count.is_none() {
            self.count = Some(offer.count);
            self.wanted = rules.listed(offer.count).to_vec();
        }
        let count = self.count.unwrap_or(0);
        let rank = |place, offer: Option<Offer>| {
            rules.rank(&request.wanted, place, Offer { count, ..offer? })
        };
        keep_if_among_best(&mut self.offers, |held| held.is_none(), Some(offer), rank);
        self.offers.iter().enumerate().all(|(place, &held)| rank(place, held) == Some(0))
    }

    /// Takes the best that it has heard, and asks for places if that makes k.
    fn choose(&mut self, request: &Request, rules: &Rules, port: &mut Port) -> Next {
        self.is_listening = false;
        if rules.protocol.passes_on_every_reply() {
            self.chosen.extend(by_degree(&self.offers, request, rules, port.rng()));
        } else {
            let wanted = std::mem::take(&mut self.wanted);
            for (place, offer) in self.offers.iter().enumerate() {
                let degree = wanted.get(place).copied();
                let peer = offer.map(|offer| offer.peer).or(request.found.get(place).copied());
                if let Some(peer) = peer {
                    self.chosen.push(Chosen { peer, wanted: degree });
                } else if let Some(degree) = degree {
                    self.wanted.push(degree);
                }
            }
        }
        if self.chosen.len() > request.except.len() {
            self.fruitless = 0;
        }
        if self.chosen.len() < rules.k as usize {
            return if self.fruitless < TRIES { Next::Round } else { Next::GiveUp };
        }
        for &Chosen { peer, .. } in &self.chosen {
            let link = port.dial(peer);
            port.send_reliably(link, ToPeer::Reserve);
        }
        self.awaited = self.chosen.len();
        Next::Wait
    }

    /// Goes on after one peer's answer.
    fn shake_hands(&mut self, rules: &Rules, port: &mut Port) -> Next {
        self.awaited -= 1;
        if self.awaited > 0 {
            return Next::Wait;
        }
        if self.links.len() == rules.k as usize {
            return Next::Join;
        }
        for link in self.links.drain(..) {
            port.send_reliably(link, ToPeer::Release);
        }
        // A random rest keeps rivals from meeting again.
        let rest = port.rng().below_u64(rules.timeout << self.refusals.min(DOUBLINGS));
        self.refusals += 1;
        if self.refusals == REFUSALS {
            return Next::GiveUp;
        }
        port.wake_joiner(rest, ToJoiner::Rested);
        Next::Wait
    }
}

/// A peer's clock in BA's draw.
struct Alarm {
    rings_at: f64,
    peer: u32,
}

/// BA's draw: the first to ring of clocks whose rates are the degrees.
fn by_degree(
    offers: &[Option<Offer>],
    request: &Request,
    rules: &Rules,
    rng: &mut Rng,
) -> Vec<Chosen> {
    let free = offers
        .iter()
        .flatten()
        .filter(|offer| offer.degree < rules.m && !request.except.contains(&offer.peer));
    let alarm = |offer: &Offer| Alarm {
        rings_at: rng.exponential() / f64::from(offer.degree),
        peer: offer.peer,
    };
    let mut clocks: Vec<_> = free.map(alarm).collect();
    let sooner = |a: &Alarm, b: &Alarm| a.rings_at.total_cmp(&b.rings_at).then(a.peer.cmp(&b.peer));
    if clocks.len() > request.needed {
        clocks.select_nth_unstable_by(request.needed, sooner);
        clocks.truncate(request.needed);
    }
    clocks.sort_by(sooner);
    clocks.into_iter().map(|Alarm { peer, .. }| Chosen { peer, wanted: None }).collect()
}
