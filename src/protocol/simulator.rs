//! The world: it holds every peer, delivers the events, and gives joiners the little outside help
//! that they get.

use std::collections::BTreeMap;

use super::joiner::{Joiner, Next};
use super::message::{Ask, JOINER, Link, Request};
use super::peer::{Memory, Peer};
use super::queue::Tick;
use super::rules::{Method, Rules};
use super::transport::{Account, Counts, Event, Sent, Transport};
use super::{Conditions, estimate};
use crate::base::{Progress, Result, memory, random::Rng};
use crate::graph::{Overlay, clique_targets};
use crate::growth::Model;
use crate::theory::Params;

/// How many events pass between checks for cancellation.
const STRIDE: u64 = 1 << 14;

/// What came of one run.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The peers that joined, numbered in the order in which they did.
    pub overlay: Overlay,
    /// The last tenth of the joins: how many they are, their messages, and the time in ms of each
    /// that succeeded.
    pub late_joins: u32,
    pub late_messages: Counts,
    pub late_times: Vec<f64>,
    /// The rounds after a join's first.
    pub retries: u64,
    pub failed_joins: u32,
    /// The share of peers that know how many there are, in the models that count.
    pub right_count_share: Option<f64>,
}

/// The last join of a run, message by message, with the times from its start.
#[derive(Clone, Debug, PartialEq)]
pub struct Replay {
    pub overlay: Overlay,
    pub tape: Vec<Sent>,
    /// Whether the tape ran out before the join had died down.
    pub is_cut: bool,
    /// When it had all its links or gave up, and its id if it joined.
    pub ended: f64,
    pub joiner: Option<u32>,
}

pub fn simulate(
    model: Model,
    params: &Params,
    conditions: &Conditions,
    progress: &Progress,
) -> Result<Outcome> {
    Ok(World::run(model, params, conditions, None, progress)?.finish())
}

/// The run needs at least one join.
pub fn replay(
    model: Model,
    params: &Params,
    conditions: &Conditions,
    progress: &Progress,
) -> Result<Replay> {
    let mut world = World::run(model, params, conditions, params.joins().checked_sub(1), progress)?;
    let (mut tape, Ending { started, ended, joiner }) =
        (std::mem::take(&mut world.transport.tape), world.watched_end);
    for sent in &mut tape {
        (sent.leaves, sent.arrives) = (sent.leaves - started, sent.arrives - started);
    }
    let is_cut = tape.len() == Transport::LONGEST_TAPE;
    Ok(Replay { overlay: world.finish().overlay, tape, is_cut, ended: ended - started, joiner })
}

/// One round of a join, for as long as any of its messages is under way.
struct Round {
    /// The number of its join.
    join: u32,
    request: Request,
    /// The peers' memories of it, one after the other.
    memories: Vec<u32>,
    account: Account,
}

struct Joining {
    joiner: Joiner,
    round: u32,
    started: Tick,
}

#[derive(Clone, Copy, Default)]
struct Ending {
    started: f64,
    ended: f64,
    joiner: Option<u32>,
}

struct World {
    params: Params,
    rules: Rules,
    transport: Transport,
    peers: Vec<Peer>,
    targets: Vec<u32>,
    joining: BTreeMap<u32, Joining>,
    rounds: Vec<Round>,
    spare_rounds: Vec<u32>,
    /// How many joins have started, and the first of the last tenth.
    started: u32,
    first_late: u32,
    watched: Option<u32>,
    watched_end: Ending,
    late_messages: Counts,
    late_times: Vec<f64>,
    retries: u64,
}

impl World {
    fn run(
        model: Model,
        params: &Params,
        conditions: &Conditions,
        watched: Option<u32>,
        progress: &Progress,
    ) -> Result<Self> {
        model.accepts(&params.check()?)?;
        estimate::admit(model, params, conditions, 1)?;
        memory::require(estimate::bytes(params))?;
        let rules = Rules::new(model, params, conditions, progress)?;
        let mut world = Self::clique(
            *params,
            rules,
            Transport::new(
                conditions,
                Rng::new(params.seed, &format!("{} by messages", model.id())),
            ),
        );
        world.watched = watched;
        // With floods, a join costs as much as there are peers.
        let power = if estimate::is_linear(model) { 1 } else { 2 };
        let done =
            |started: u32| (f64::from(started) / f64::from(params.joins().max(1))).powi(power);
        let (mut events, mut reported, mut room) = (0u64, 0.0, 0);
        loop {
            match world.transport.queue.pop() {
                Some(Event::Peer { round, to, from, message }) => {
                    let Round { request, memories, account, .. } =
                        &mut world.rounds[round as usize];
                    let memory = memory_of(to, request, memories);
                    let port = &mut world.transport.port(to, round, account);
                    world.peers[to as usize].receive(
                        message,
                        from,
                        request,
                        memory,
                        &world.rules,
                        port,
                    );
                    world.release(round);
                }
                Some(Event::Joiner { round, from, message }) => {
                    let Round { join, request, account, .. } = &mut world.rounds[round as usize];
                    if let Some(joining) =
                        world.joining.get_mut(join).filter(|joining| joining.round == round)
                    {
                        let (join, port) =
                            (*join, &mut world.transport.port(JOINER, round, account));
                        let next =
                            joining.joiner.receive(message, from, request, &world.rules, port);
                        world.help(join, next);
                    }
                    world.release(round);
                }
                None if world.started == params.joins() => break,
                None | Some(Event::Arrival) => world.start_join(conditions.rate),
            }
            events += 1;
            if events.is_multiple_of(STRIDE) {
                progress.advance(
                    done(world.started) - std::mem::replace(&mut reported, done(world.started)),
                )?;
                estimate::check_sent(events)?;
                // Joins that overlap hold memory that no estimate foresees.
                let held = world.held_bytes();
                if held > room {
                    memory::require(held)?;
                    room = held + held / 4;
                }
            }
        }
        progress.advance(1.0 - reported)?;
        Ok(world)
    }

    fn clique(params: Params, rules: Rules, mut transport: Transport) -> Self {
        let (k, size) = (params.k, params.clique());
        let (targets, mut links) =
            (Vec::from_iter(clique_targets(k)), vec![Vec::new(); size as usize]);
        for (edge, &target) in (0..).zip(&targets) {
            let delay = transport.clock.draw_delay(&mut transport.rng);
            links[(edge / k) as usize].push(Link { peer: target, delay });
            links[target as usize].push(Link { peer: edge / k, delay });
        }
        let mut peers = memory::large_vec(params.nodes as usize);
        peers.extend(links.into_iter().map(|links| Peer::new(links, size)));
        Self {
            params,
            rules,
            transport,
            peers,
            targets,
            joining: BTreeMap::new(),
            rounds: Vec::new(),
            spare_rounds: Vec::new(),
            started: 0,
            first_late: params.joins() - params.joins().div_ceil(10),
            watched: None,
            watched_end: Ending::default(),
            late_messages: Counts::default(),
            late_times: Vec::new(),
            retries: 0,
        }
    }

    fn held_bytes(&self) -> u64 {
        let each = 300 + self.rounds.last().map_or(0, |round| round.memories.capacity()) as u64 * 4;
        self.rounds.len() as u64 * each + 64 * self.transport.queue.len() as u64
    }

    fn start_join(&mut self, rate: Option<f64>) {
        let (join, Transport { queue, rng, clock, .. }) = (self.started, &mut self.transport);
        self.started += 1;
        if let Some(rate) = rate.filter(|_| self.started < self.params.joins()) {
            queue.push(
                clock.ticks(1000.0 * rng.exponential() / rate).round() as Tick,
                Event::Arrival,
            );
        }
        self.joining
            .insert(join, Joining { joiner: Joiner::default(), round: 0, started: queue.now() });
        let next = self.start_round(join);
        self.help(join, next);
    }

    /// Gives a joiner what it needs until it waits or is done.
    fn help(&mut self, join: u32, mut next: Next) {
        while next == Next::Round {
            self.retries += 1;
            next = self.start_round(join);
        }
        if next == Next::Wait {
            return;
        }
        let Joining { joiner, round, started } = self.joining.remove(&join).expect("it is joining");
        let (id, clock, now) =
            (self.peers.len() as u32, self.transport.clock, self.transport.queue.now());
        if self.watched == Some(join) {
            let joiner = Some(id).filter(|_| next == Next::Join);
            self.watched_end = Ending { started: clock.ms(started), ended: clock.ms(now), joiner };
        }
        if next == Next::Join {
            let (links, count) = joiner.join(&mut self.transport.port(
                id,
                round,
                &mut self.rounds[round as usize].account,
            ));
            self.targets.extend(links.iter().map(|link| link.peer));
            self.peers.push(Peer::new(links, count));
            self.late_times
                .extend((join >= self.first_late).then(|| clock.ms(now.saturating_sub(started))));
        }
    }

    fn start_round(&mut self, join: u32) -> Next {
        let Self { rules, transport, peers, rounds, .. } = self;
        let joining = self.joining.get_mut(&join).expect("it is joining");
        let mut request = joining.joiner.request(peers.len() as u32, rules, &mut transport.rng);
        if request.ask == Ask::Addresses {
            sample_addresses(peers, rules.m, &mut request, &mut transport.rng);
        }
        // The round holds one event of its own until the joiner has started it.
        let account =
            Account { is_recorded: self.watched == Some(join), pending: 1, ..Account::default() };
        let mut round = Round { join, request, memories: Vec::new(), account };
        joining.round = self.spare_rounds.pop().unwrap_or(rounds.len() as u32);
        match rounds.get_mut(joining.round as usize) {
            Some(spare) => {
                std::mem::swap(&mut spare.memories, &mut round.memories);
                *spare = round;
            }
            None => rounds.push(round),
        }
        let (index, entry) = (joining.round, transport.rng.below(peers.len() as u32));
        let Round { request, account, memories, .. } = &mut rounds[index as usize];
        memories.clear();
        let next = joining.joiner.start(
            entry,
            request,
            rules,
            &mut transport.port(JOINER, index, account),
        );
        self.release(index);
        next
    }

    /// Notes that one of a round's events has passed.
    #[inline(always)]
    fn release(&mut self, round: u32) {
        let Round { join, account, .. } = &mut self.rounds[round as usize];
        account.pending -= 1;
        if account.pending == 0 {
            self.spare_rounds.push(round);
            if *join >= self.first_late {
                let Counts { announce, replies, walk } = &mut self.late_messages;
                *announce += account.counts.announce;
                *replies += account.counts.replies;
                *walk = walk.saturating_add(account.counts.walk);
            }
        }
    }

    fn finish(self) -> Outcome {
        let nodes = self.peers.len() as u32;
        let right = self.peers.iter().filter(|peer| peer.count() == nodes).count();
        Outcome {
            overlay: Overlay {
                params: Params { nodes, ..self.params },
                targets: self.targets,
                histogram: self.peers.iter().map(|peer| (peer.degree(), 1)).collect(),
            },
            late_joins: self.params.joins() - self.first_late,
            late_messages: self.late_messages,
            late_times: self.late_times,
            retries: self.retries,
            failed_joins: self.params.nodes - nodes,
            right_count_share: matches!(self.rules.method, Method::List(_))
                .then(|| right as f64 / f64::from(nodes)),
        }
    }
}

/// One peer's part of a round's memories. A walk leaves none.
#[inline(always)]
fn memory_of<'a>(peer: u32, request: &Request, memories: &'a mut Vec<u32>) -> Memory<'a> {
    let size = if request.ask.is_flooded() { Memory::size(request) } else { 0 };
    let start = peer as usize * size;
    if memories.len() < start + size {
        memories.resize(start + size, 0);
    }
    Memory(&mut memories[start..][..size])
}

/// Random's peer sampling service: uniform peers that are free just now, as many as it finds.
fn sample_addresses(peers: &[Peer], cutoff: u32, request: &mut Request, rng: &mut Rng) {
    for _ in 0..200 * (request.needed + request.except.len()) {
        let peer = rng.below(peers.len() as u32);
        if peers[peer as usize].degree() < cutoff
            && !request.except.contains(&peer)
            && !request.found.contains(&peer)
        {
            request.found.push(peer);
            if request.found.len() == request.needed {
                return;
            }
        }
    }
}
