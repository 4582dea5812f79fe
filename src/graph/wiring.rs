//! The edges of an overlay while it grows.

use std::sync::{Arc, Mutex, MutexGuard};

use crate::base::memory::{large_vec, prefetch};

/// How many links are carried out together.
const BATCH: usize = 1 << 15;

/// How many links ahead the line is prefetched.
const AHEAD: usize = 48;

/// Turns places in the [`Census`](super::Census) line into peers and edges.
///
/// A link is a swap of two places. Which places depends on counts alone, so a model can choose the
/// next batch of links while another core carries out the last one. Batches are carried out in
/// order by whoever gets there first, so the result does not depend on threads.
#[derive(Debug)]
pub struct Wiring {
    queue: Vec<(u32, u32)>,
    edges: Arc<Mutex<Edges>>,
}

/// The links that have been carried out.
#[derive(Debug)]
pub struct Edges {
    k: usize,
    /// The peers, highest degree first. Peer i joins at place i, so the line is extended with
    /// 0, 1, 2, … as needed.
    pub line: Vec<u32>,
    /// Edge e runs from peer e / k to `targets[e]`.
    pub targets: Vec<u32>,
    batch: Vec<(u32, u32)>,
}

impl Wiring {
    /// The starting clique, with room to grow to `nodes` peers. Each of its peers owns the links
    /// to the next k around the circle, which makes k links for every peer from the start.
    pub fn clique(k: u32, nodes: u32) -> Self {
        let size = 2 * k + 1;
        let mut targets = large_vec(k as usize * nodes as usize);
        targets.extend((0..size).flat_map(|peer| (1..=k).map(move |ahead| (peer + ahead) % size)));
        let edges =
            Edges { k: k as usize, line: large_vec(nodes as usize), targets, batch: vec![] };
        Self { queue: Vec::new(), edges: Arc::new(Mutex::new(edges)) }
    }

    /// Links the joiner to the peer at `place`, which moves to `front`.
    #[inline]
    pub fn link(&mut self, place: u32, front: u32) {
        self.queue.push((place, front));
        if self.queue.len() == BATCH {
            self.pass_on();
        }
    }

    /// Carries out every link so far.
    pub fn settle(&mut self) -> MutexGuard<'_, Edges> {
        let mut edges = self.next_batch();
        edges.carry_out();
        edges
    }

    #[cold]
    fn pass_on(&mut self) {
        drop(self.next_batch());
        let edges = Arc::downgrade(&self.edges);
        rayon::spawn(move || {
            if let Some(Ok(mut edges)) = edges.upgrade().as_deref().map(Mutex::try_lock) {
                edges.carry_out();
            }
        });
    }

    /// Sees the last batch through, and makes the queue the next.
    fn next_batch(&mut self) -> MutexGuard<'_, Edges> {
        let mut edges = self.edges.lock().expect("carrying out links does not panic");
        edges.carry_out();
        std::mem::swap(&mut edges.batch, &mut self.queue);
        edges
    }
}

impl Edges {
    fn carry_out(&mut self) {
        let nodes = (self.targets.len() + self.batch.len()) / self.k;
        self.line.extend(self.line.len() as u32..nodes as u32);
        let (line, batch) = (self.line.as_mut_slice(), self.batch.as_slice());
        self.targets.extend(batch.iter().enumerate().map(|(index, &(place, front))| {
            if let Some(&(later, _)) = batch.get(index + AHEAD) {
                prefetch(line, later as usize);
            }
            let peer = line[place as usize];
            line[place as usize] = std::mem::replace(&mut line[front as usize], peer);
            peer
        }));
        self.batch.clear();
    }
}
