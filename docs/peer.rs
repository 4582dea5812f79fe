//! Peers that join by SRA, and then keep the power law while they come and go:
//! `cargo run --example peer`.
//!
//! `choose_links` and `walk` are all that a real peer needs. The rest stands in for its network.

use std::collections::BTreeMap;
use std::error::Error;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use sftui::{DegreeTarget, Graph, OutOfRange};

type PeerId = u32;

/// The joiner's neighbours. `draw` gives a number in [0, 1), and `ask` finds a peer of a degree that is
/// not among those chosen. There are fewer than k only if nobody else is below the cutoff.
fn choose_links(
    target: &DegreeTarget,
    mut draw: impl FnMut() -> f64,
    mut ask: impl FnMut(u32, &[PeerId]) -> Option<PeerId>,
) -> Result<Vec<PeerId>, OutOfRange> {
    let mut chosen = Vec::new();
    for _ in 0..target.k() {
        let wanted = target.degree_for_draw(draw())?;
        let mut degrees = [wanted].into_iter().chain(target.fallbacks(wanted));
        if let Some(peer) = degrees.find_map(|degree| ask(degree, &chosen)) {
            chosen.push(peer);
        }
    }
    Ok(chosen)
}

/// A peer that is in the overlay.
#[derive(Default)]
struct Peer {
    /// The k peers that it has dialled. It replaces these links when they are lost.
    dialled: Vec<PeerId>,
    /// The peers that have dialled it.
    callers: Vec<PeerId>,
}

impl Peer {
    fn neighbours(&self) -> impl Iterator<Item = PeerId> {
        self.dialled.iter().chain(&self.callers).copied()
    }
}

/// Walks from an entry peer until somebody accepts `dialler`. `chance` is the target's chance for a
/// join or for a redial. Each step is what the peer that holds the walk does, from its own links.
fn walk(
    network: &mut Network,
    dialler: PeerId,
    entry: PeerId,
    chance: impl Fn(u32) -> f64,
) -> Option<PeerId> {
    const MOST_HOPS: u32 = 1000;
    let mut previous = entry;
    let mut here = entry;
    for hops in 0..MOST_HOPS {
        let peer = &network.peers[&here];
        // A link that the peer is still replacing counts too.
        let degree = network.k + peer.callers.len() as u32;
        let is_tested = hops >= 12 && hops.is_multiple_of(3);
        let is_stranger = here != dialler && peer.neighbours().all(|other| other != dialler);
        if is_tested && is_stranger && network.rng.random_bool(chance(degree)) {
            return Some(here);
        }
        let onward: Vec<_> = peer.neighbours().filter(|&other| other != previous).collect();
        let next = if onward.is_empty() {
            previous
        } else {
            onward[network.rng.random_range(0..onward.len())]
        };
        previous = here;
        here = next;
    }
    None
}

struct Network {
    k: u32,
    peers: BTreeMap<PeerId, Peer>,
    /// The ids of the peers, to draw from.
    ids: Vec<PeerId>,
    rng: Xoshiro256PlusPlus,
}

impl Network {
    /// Starts from a clique of 2k+1 peers, and lets the others join one by one.
    fn grow(target: &DegreeTarget, size: u32) -> Result<Self, OutOfRange> {
        let k = target.k();
        let rng = Xoshiro256PlusPlus::seed_from_u64(2);
        let mut network = Self { k, peers: BTreeMap::new(), ids: (0..size).collect(), rng };
        let clique = 2 * k + 1;
        for peer in 0..clique {
            for step in 1..=k {
                network.link(peer, (peer + step) % clique);
            }
        }
        let mut joiners = Xoshiro256PlusPlus::seed_from_u64(1);
        for joiner in clique..size {
            let ask = |degree, chosen: &[PeerId]| network.first_responder(degree, chosen);
            for peer in choose_links(target, || joiners.random(), ask)? {
                network.link(joiner, peer);
            }
        }
        Ok(network)
    }

    fn first_responder(&mut self, degree: u32, except: &[PeerId]) -> Option<PeerId> {
        let has_degree = |peer: &Peer| peer.neighbours().count() == degree as usize;
        let answering =
            self.peers.iter().filter(|(id, peer)| has_degree(peer) && !except.contains(id));
        let answering: Vec<PeerId> = answering.map(|(&id, _)| id).collect();
        if answering.is_empty() {
            return None;
        }
        Some(answering[self.rng.random_range(0..answering.len())])
    }

    fn link(&mut self, dialler: PeerId, other: PeerId) {
        self.peers.entry(dialler).or_default().dialled.push(other);
        self.peers.entry(other).or_default().callers.push(dialler);
    }

    /// Gives a peer one more link. A walk that finds nobody is started again somewhere else.
    fn dial(&mut self, dialler: PeerId, chance: impl Fn(u32) -> f64) {
        loop {
            let entry = self.ids[self.rng.random_range(0..self.ids.len())];
            if let Some(other) = walk(self, dialler, entry, &chance) {
                return self.link(dialler, other);
            }
        }
    }

    /// A random peer leaves without a word, and `newcomer` joins.
    fn replace_a_peer(&mut self, target: &DegreeTarget, newcomer: PeerId) {
        let place = self.rng.random_range(0..self.ids.len());
        let id = self.ids.swap_remove(place);
        let leaver = self.peers.remove(&id).unwrap_or_default();
        for neighbour in leaver.neighbours() {
            let neighbour = self.peers.entry(neighbour).or_default();
            neighbour.dialled.retain(|&other| other != id);
            neighbour.callers.retain(|&other| other != id);
        }
        for caller in leaver.callers {
            self.dial(caller, |degree| target.redial_chance(degree));
        }
        for _ in 0..self.k {
            self.dial(newcomer, |degree| target.join_chance(degree));
        }
        self.ids.push(newcomer);
    }

    fn graph(&self) -> sftui::Result<Graph> {
        let links = self
            .peers
            .iter()
            .flat_map(|(&id, peer)| peer.dialled.iter().map(move |&other| (id, other)));
        Graph::from_edges(links)
    }
}

const SIZE: u32 = 5000;

/// The overlay as it has grown, and after twice as many peers have left and joined.
fn before_and_after(target: &DegreeTarget) -> Result<[Graph; 2], Box<dyn Error>> {
    let mut network = Network::grow(target, SIZE)?;
    let before = network.graph()?;
    for newcomer in SIZE..3 * SIZE {
        network.replace_a_peer(target, newcomer);
    }
    Ok([before, network.graph()?])
}

fn main() -> Result<(), Box<dyn Error>> {
    let target = DegreeTarget::new(2, 10, 2.5)?;
    for (name, graph) in ["As grown", "After churn"].into_iter().zip(before_and_after(&target)?) {
        let histogram = graph.histogram();
        println!("{name}\ndegree  peers  target");
        for &(degree, peers) in histogram.bins() {
            println!("{degree:6} {peers:6} {:7.0}", f64::from(SIZE) * target.f(degree));
        }
        // Peers pile up at the cutoff, so the fit leaves it out.
        println!("γ = {:.2}\n", histogram.fit(target.k(), Some(target.m() - 1))?.gamma);
    }
    Ok(())
}

#[test]
fn the_overlay_meets_its_target() {
    main().unwrap();
    for graph in before_and_after(&DegreeTarget::new(2, 10, 2.5).unwrap()).unwrap() {
        let &(highest_degree, _) = graph.histogram().bins().last().unwrap();
        assert_eq!(graph.edge_count(), 10_000);
        assert_eq!(highest_degree, 10);
        assert!((graph.histogram().fit(2, Some(9)).unwrap().gamma - 2.5).abs() < 0.15);
    }
}
