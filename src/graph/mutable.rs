//! An overlay that peers can leave.

use super::{Census, Graph, Links, Overlay};
use crate::base::{Progress, Result};

/// Links that can change, with the peers kept in the [`Census`] line.
///
/// Links and degrees are changed apart. A peer that is about to replace a lost link keeps its
/// degree in the census meanwhile, as repair needs.
#[derive(Debug)]
pub struct MutableGraph {
    census: Census,
    pub links: Links,
    line: Vec<u32>,
    /// By id.
    positions: Vec<Position>,
    /// The ids of peers that left. Joiners take them over, so memory follows the size.
    vacant: Vec<u32>,
}

/// A peer's place in line, and its degree in the census.
#[derive(Clone, Copy, Debug, Default)]
struct Position {
    place: u32,
    degree: u32,
}

impl MutableGraph {
    /// The same network as `overlay`, which has no mix, with room for `capacity` peers at a time.
    pub fn new(overlay: &Overlay, capacity: u32, progress: &Progress) -> Result<Self> {
        const STRIDE: usize = 1 << 16;
        let k = overlay.params.k;
        let m = overlay.params.m;
        let mut links = Links::new(&k.into(), capacity);
        for nodes in (0..overlay.params.nodes as usize).step_by(STRIDE) {
            let edges = ((nodes + STRIDE) * k as usize).min(overlay.targets.len());
            links.catch_up(&overlay.schedule, &overlay.targets[..edges]);
            progress.check()?;
        }
        let mut graph = Self {
            census: Census::empty(k, m),
            links,
            line: Vec::new(),
            positions: Vec::new(),
            vacant: Vec::new(),
        };
        for peer in 0..overlay.params.nodes {
            graph.enlist(peer, graph.links.of(peer).len() as u32);
            progress.check()?;
        }
        Ok(graph)
    }

    /// The bytes that a graph of `nodes` peers takes. Churn leaves more outgrown blocks than growth.
    pub fn bytes(k: u32, nodes: u32) -> u64 {
        2 * Links::bytes(&k.into(), nodes) + 32 * u64::from(nodes)
    }

    pub fn census(&self) -> &Census {
        &self.census
    }

    /// The peers, highest degree first.
    pub fn line(&self) -> &[u32] {
        &self.line
    }

    /// The peers of one degree, the free ones first.
    pub fn of_degree(&self, degree: u32) -> &[u32] {
        let stretch = self.census.stretch(degree);
        &self.line[stretch.start as usize..stretch.end as usize]
    }

    pub fn degree(&self, peer: u32) -> u32 {
        self.positions[peer as usize].degree
    }

    /// Raises a peer's degree, and holds it back from being chosen again until [`Self::release`].
    pub fn choose(&mut self, peer: u32) {
        let place = self.census.choose(self.degree(peer));
        self.positions[peer as usize].degree += 1;
        self.shift(peer, place);
    }

    pub fn release(&mut self) {
        self.census.release();
    }

    pub fn promote(&mut self, peer: u32) {
        self.choose(peer);
        self.release();
    }

    pub fn demote(&mut self, peer: u32) {
        let place = self.census.demote(self.degree(peer));
        self.positions[peer as usize].degree -= 1;
        self.shift(peer, place);
    }

    /// Adds a peer linked to `neighbours`, whose degrees are already raised. Returns its id.
    pub fn admit(&mut self, neighbours: &[u32]) -> u32 {
        let joiner = self.vacant.pop().unwrap_or_else(|| self.links.add_peer());
        for &peer in neighbours {
            self.links.connect(joiner, peer);
        }
        self.enlist(joiner, neighbours.len() as u32);
        joiner
    }

    /// Removes a peer and its links. Returns its neighbours, whose degrees are left as they were.
    pub fn remove(&mut self, leaver: u32) -> Vec<u32> {
        let neighbours = self.links.of(leaver).to_vec();
        for &neighbour in &neighbours {
            self.links.prefetch_block(neighbour);
        }
        for &neighbour in &neighbours {
            self.links.prefetch_list(neighbour);
        }
        for &neighbour in neighbours.iter().rev() {
            self.links.disconnect(leaver, neighbour);
            self.demote(leaver);
        }
        self.shift(leaver, self.census.nodes() - 1);
        self.line.pop();
        self.census.remove();
        self.vacant.push(leaver);
        neighbours
    }

    /// The ids in use, ascending.
    pub fn ids(&self) -> Vec<u32> {
        let mut is_used = vec![true; self.positions.len()];
        for &id in &self.vacant {
            is_used[id as usize] = false;
        }
        (0..is_used.len() as u32).filter(|&id| is_used[id as usize]).collect()
    }

    /// The network as it stands, with the peers renumbered from 0 in the order of their ids.
    pub fn to_graph(&self, progress: &Progress) -> Result<Graph> {
        let mut numbers = vec![0; self.positions.len()];
        for (number, id) in (0..).zip(self.ids()) {
            numbers[id as usize] = number;
        }
        let number = |id: u32| numbers[id as usize];
        let edges = (0..self.links.peers()).flat_map(|u| {
            self.links.of(u).iter().filter(move |&&v| v < u).map(move |&v| (number(u), number(v)))
        });
        Graph::build(self.census.nodes(), edges, progress)
    }

    fn enlist(&mut self, peer: u32, degree: u32) {
        self.positions.resize(self.positions.len().max(peer as usize + 1), Position::default());
        self.positions[peer as usize] = Position { place: self.census.nodes(), degree: 0 };
        self.line.push(peer);
        self.census.add(0);
        for _ in 0..degree {
            self.promote(peer);
        }
    }

    /// Swaps `peer` with whoever stands at `place`.
    fn shift(&mut self, peer: u32, place: u32) {
        let from = self.positions[peer as usize].place;
        let other = self.line[place as usize];
        self.line.swap(from as usize, place as usize);
        self.positions[other as usize].place = from;
        self.positions[peer as usize].place = place;
    }
}
