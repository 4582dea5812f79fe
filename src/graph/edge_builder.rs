//! The edges of an overlay while it grows.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};

use crate::base::memory::{large_vec, prefetch};

/// How many links are carried out together.
const BATCH: usize = 1 << 15;

/// How many batches the model may be ahead. That bridges the other core's page faults.
const MOST_WAITING: usize = 32;

/// Waking a core takes about as long as a batch, so it is done for several.
const WORTH_WAKING: usize = 2;

/// How many links ahead the line is prefetched.
const AHEAD: usize = 48;

/// Turns places in the [`Census`](super::Census) line into peers and edges.
///
/// A link is a swap of two places. Which places depends on counts alone, so a model can choose the
/// next batch of links while another core carries out the last one. Batches are carried out in
/// order by whoever gets there first, so the result does not depend on threads.
#[derive(Debug)]
pub struct EdgeBuilder {
    batch: Batch,
    pipeline: Arc<Pipeline>,
}

/// A link, as the place of its peer and the place that the peer moves to.
#[derive(Clone, Copy, Debug)]
struct Swap {
    place: u32,
    front: u32,
}

type Batch = Vec<Swap>;

#[derive(Debug)]
struct Pipeline {
    backlog: Mutex<Backlog>,
    edges: Mutex<Edges>,
}

#[derive(Debug, Default)]
struct Backlog {
    waiting: VecDeque<Batch>,
    /// Emptied batches, to be filled again.
    spare: Vec<Batch>,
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
}

/// The edges of the starting clique. Each of its peers owns the links to the next k around the circle,
/// which makes k links for every peer from the start.
pub fn clique_targets(k: u32) -> impl Iterator<Item = u32> {
    let size = 2 * k + 1;
    (0..size).flat_map(move |peer| (1..=k).map(move |ahead| (peer + ahead) % size))
}

impl EdgeBuilder {
    /// The most memory that waiting links take.
    pub const QUEUE_BYTES: u64 = ((MOST_WAITING + 3) * BATCH * size_of::<Swap>()) as u64;

    /// The starting clique, with room to grow to `nodes` peers.
    pub fn clique(k: u32, nodes: u32) -> Self {
        let mut targets = large_vec(k as usize * nodes as usize);
        targets.extend(clique_targets(k));
        let edges = Edges { k: k as usize, line: large_vec(nodes as usize), targets };
        Self {
            batch: Vec::new(),
            pipeline: Arc::new(Pipeline { backlog: Mutex::default(), edges: Mutex::new(edges) }),
        }
    }

    /// Links the joiner to the peer at `place`, which moves to `front`.
    #[inline]
    pub fn link(&mut self, place: u32, front: u32) {
        self.batch.push(Swap { place, front });
        if self.batch.len() == BATCH {
            self.pass_on();
        }
    }

    /// Carries out every link so far.
    pub fn settle(&mut self) -> MutexGuard<'_, Edges> {
        let mut edges = lock(&self.pipeline.edges);
        self.pipeline.work_off(&mut edges);
        edges.carry_out(&self.batch);
        self.batch.clear();
        edges
    }

    /// Queues the batch for another core, and joins in if too many are waiting.
    #[cold]
    fn pass_on(&mut self) {
        let mut backlog = lock(&self.pipeline.backlog);
        let next = backlog.spare.pop().unwrap_or_else(|| Vec::with_capacity(BATCH));
        backlog.waiting.push_back(std::mem::replace(&mut self.batch, next));
        let waiting = backlog.waiting.len();
        drop(backlog);
        if waiting > MOST_WAITING {
            self.pipeline.work_off(&mut lock(&self.pipeline.edges));
        } else if waiting.is_multiple_of(WORTH_WAKING) {
            let pipeline = Arc::downgrade(&self.pipeline);
            rayon::spawn(move || {
                if let Some(pipeline) = pipeline.upgrade()
                    && let Ok(mut edges) = pipeline.edges.try_lock()
                {
                    pipeline.work_off(&mut edges);
                }
            });
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("carrying out links does not panic")
}

impl Pipeline {
    /// Carries out the waiting batches in order.
    fn work_off(&self, edges: &mut Edges) {
        loop {
            let Some(mut batch) = lock(&self.backlog).waiting.pop_front() else { return };
            edges.carry_out(&batch);
            batch.clear();
            lock(&self.backlog).spare.push(batch);
        }
    }
}

impl Edges {
    fn carry_out(&mut self, batch: &[Swap]) {
        let nodes = (self.targets.len() + batch.len()) / self.k;
        self.line.extend(self.line.len() as u32..nodes as u32);
        let line = self.line.as_mut_slice();
        self.targets.extend(batch.iter().enumerate().map(|(index, &Swap { place, front })| {
            if let Some(later) = batch.get(index + AHEAD) {
                prefetch(line, later.place as usize);
            }
            let peer = line[place as usize];
            line[place as usize] = std::mem::replace(&mut line[front as usize], peer);
            peer
        }));
    }
}
