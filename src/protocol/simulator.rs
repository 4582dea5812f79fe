//! The world: it holds every peer, delivers the events, and gives joiners the little outside help
//! that they get.

use std::collections::BTreeMap;

use super::joiner::{Joiner, Next};
use super::message::{Envelope, JOINER, Request, ToJoiner, ToPeer};
use super::network::{Delivery, Link, Network, Tick};
use super::outcome::{Outcome, Replay};
use super::peer::Peer;
use super::port::Transport;
use super::rounds::{Round, Rounds};
use super::rules::Rules;
use super::tape::LONGEST_TAPE;
use super::{Conditions, estimate};
use crate::base::{Progress, Result, memory, random::Rng};
use crate::graph::{Overlay, clique_targets};
use crate::growth::{Model, Protocol};
use crate::theory::Params;

/// How many events pass between checks for cancellation.
const STRIDE: u64 = 1 << 14;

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
    let mut tape = std::mem::take(&mut world.transport.tape);
    let JoinEnd { started, ended, joiner } = world.watched_end;
    for sent in &mut tape {
        sent.leaves -= started;
        sent.arrives -= started;
    }
    let is_cut = tape.len() == LONGEST_TAPE;
    let clique = std::iter::repeat_n(0.0, params.clique() as usize);
    let joined = clique.chain(world.joined.iter().copied()).map(|ms| ms - started).collect();
    Ok(Replay {
        overlay: world.finish().overlay,
        tape,
        is_cut,
        ended: ended - started,
        joiner,
        joined,
    })
}

struct Joining {
    joiner: Joiner,
    round: u32,
    started: Tick,
}

#[derive(Clone, Copy, Default)]
struct JoinEnd {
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
    rounds: Rounds,
    /// How many joins have started.
    started: u32,
    watched: Option<u32>,
    watched_end: JoinEnd,
    /// When each peer after the clique joined, in ms. It is kept only if a join is watched.
    joined: Vec<f64>,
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
        model.require_feasible(params)?;
        estimate::admit(model, params, conditions, 1)?;
        memory::require(estimate::bytes(params))?;
        let rules = Rules::new(model, params, conditions, progress)?;
        let rng = Rng::new(params.seed, &format!("{} by messages", model.id()));
        let network = Network::new(conditions.latency, conditions.loss, rng);
        let mut world = Self::clique(*params, rules, network);
        world.watched = watched;
        // With floods, a join costs as much as there are peers.
        let power = if estimate::is_linear(model) { 1 } else { 2 };
        let mut deliveries = 0u64;
        let mut reported = 0.0;
        let mut bytes_checked = 0;
        while world.step(conditions.rate) {
            deliveries += 1;
            if deliveries.is_multiple_of(STRIDE) {
                let done = (f64::from(world.started) / f64::from(params.joins())).powi(power);
                progress.advance(done - reported)?;
                reported = done;
                estimate::check_sent(deliveries)?;
                // Joins that overlap hold memory that no estimate foresees.
                let held = world.rounds.bytes() + world.transport.network.bytes();
                if held > bytes_checked {
                    memory::require(held)?;
                    bytes_checked = held + held / 4;
                }
            }
        }
        progress.advance(1.0 - reported)?;
        Ok(world)
    }

    /// Delivers the next message, or starts the next join if there is none. Says whether there was
    /// anything left to do.
    #[inline(always)]
    fn step(&mut self, rate: Option<f64>) -> bool {
        let Some(Delivery { to, from, message }) = self.transport.network.next_delivery() else {
            if self.started == self.params.joins() {
                return false;
            }
            self.start_join(rate);
            return true;
        };
        match message {
            Envelope::ToPeer { round, message } => self.deliver_to_peer(round, to, from, message),
            Envelope::ToJoiner { round, message } => self.deliver_to_joiner(round, from, message),
            Envelope::Arrival => self.start_join(rate),
        }
        true
    }

    fn clique(params: Params, rules: Rules, mut network: Network<Envelope>) -> Self {
        let size = params.clique();
        let targets: Vec<u32> = clique_targets(params.k).collect();
        let mut links = vec![Vec::new(); size as usize];
        for (edge, &target) in (0..).zip(&targets) {
            let dialler = edge / params.k;
            let link = network.dial(target);
            links[dialler as usize].push(link);
            links[target as usize].push(Link { peer: dialler, ..link });
        }
        let mut peers = memory::large_vec(params.nodes as usize);
        peers.extend(links.into_iter().map(|links| Peer::new(links, size)));
        Self {
            params,
            rules,
            transport: Transport { network, tape: Vec::new() },
            peers,
            targets,
            joining: BTreeMap::new(),
            rounds: Rounds::new(params.joins()),
            started: 0,
            watched: None,
            watched_end: JoinEnd::default(),
            joined: Vec::new(),
            late_times: Vec::new(),
            retries: 0,
        }
    }

    #[inline(always)]
    fn deliver_to_peer(&mut self, round: u32, to: u32, from: Link, message: ToPeer) {
        let Round { request, memories, account, .. } = &mut self.rounds[round];
        let port = &mut self.transport.port(to, round, account);
        self.peers[to as usize].receive(message, from, request, memories, &self.rules, port);
        self.rounds.release(round);
    }

    /// A joiner that is done, or in a later round, hears nothing.
    fn deliver_to_joiner(&mut self, round: u32, from: Link, message: ToJoiner) {
        let &mut Round { join, ref request, ref mut account, .. } = &mut self.rounds[round];
        if let Some(joining) = self.joining.get_mut(&join).filter(|joining| joining.round == round)
        {
            let port = &mut self.transport.port(JOINER, round, account);
            let next = joining.joiner.receive(message, from, request, &self.rules, port);
            self.advance_join(join, next);
        }
        self.rounds.release(round);
    }

    fn start_join(&mut self, rate: Option<f64>) {
        let join = self.started;
        self.started += 1;
        let network = &mut self.transport.network;
        if let Some(rate) = rate
            && self.started < self.params.joins()
        {
            let pause_ms = 1000.0 * network.rng.exponential() / rate;
            network.set_timer(
                JOINER,
                network.clock.ticks(pause_ms).round() as Tick,
                Envelope::Arrival,
            );
        }
        let joining = Joining { joiner: Joiner::default(), round: 0, started: network.now() };
        self.joining.insert(join, joining);
        let next = self.start_round(join);
        self.advance_join(join, next);
    }

    /// Gives a joiner what it needs until it waits or is done.
    fn advance_join(&mut self, join: u32, mut next: Next) {
        while next == Next::Round {
            self.retries += 1;
            next = self.start_round(join);
        }
        if next == Next::Wait {
            return;
        }
        let Joining { joiner, round, started } = self.joining.remove(&join).expect("it is joining");
        let id = self.peers.len() as u32;
        let clock = self.transport.network.clock;
        let now = self.transport.network.now();
        if self.watched == Some(join) {
            let joiner = (next == Next::Join).then_some(id);
            self.watched_end = JoinEnd { started: clock.ms(started), ended: clock.ms(now), joiner };
        }
        if next == Next::Join {
            let (links, count) =
                joiner.join(&mut self.transport.port(id, round, &mut self.rounds[round].account));
            self.targets.extend(links.iter().map(|link| link.peer));
            self.peers.push(Peer::new(links, count));
            if self.watched.is_some() {
                self.joined.push(clock.ms(now));
            }
            if join >= self.rounds.first_late {
                self.late_times.push(clock.ms(now.saturating_sub(started)));
            }
        }
    }

    fn start_round(&mut self, join: u32) -> Next {
        let Self { rules, transport, peers, rounds, .. } = self;
        let joining = self.joining.get_mut(&join).expect("it is joining");
        let mut request =
            joining.joiner.request(peers.len() as u32, rules, &mut transport.network.rng);
        if rules.protocol == Protocol::PeerSampling {
            sample_addresses(peers, rules.m, &mut request, &mut transport.network.rng);
        }
        let recorded_as = (self.watched == Some(join)).then(|| joining.joiner.rounds());
        let index = rounds.open(join, request, rules.protocol, recorded_as);
        joining.round = index;
        let entry = transport.network.rng.below(peers.len() as u32);
        let Round { request, account, .. } = &mut rounds[index];
        let next = joining.joiner.start(
            entry,
            request,
            rules,
            &mut transport.port(JOINER, index, account),
        );
        rounds.release(index);
        next
    }

    fn finish(self) -> Outcome {
        let nodes = self.peers.len() as u32;
        let right = self.peers.iter().filter(|peer| peer.count() == nodes).count();
        Outcome {
            overlay: Overlay::new(
                Params { nodes, ..self.params },
                self.targets,
                self.peers.iter().map(|peer| (peer.degree(), 1)).collect(),
            ),
            late_joins: self.params.joins() - self.rounds.first_late,
            late_messages: self.rounds.late_messages,
            late_times: self.late_times,
            retries: self.retries,
            failed_joins: self.params.nodes - nodes,
            right_count_share: matches!(self.rules.protocol, Protocol::ListedDegrees(_))
                .then(|| right as f64 / f64::from(nodes)),
        }
    }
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
