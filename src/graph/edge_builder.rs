//! The edges of an overlay while it grows.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};

use super::census::Swap;
use super::{Census, Schedule};
use crate::base::memory::{large_vec, prefetch};
use crate::theory::Params;

/// How many swaps are carried out together.
const BATCH: usize = 1 << 15;

/// How many batches the model may be ahead. That bridges the other core's page faults.
const MOST_WAITING: usize = 32;

/// Waking a core takes about as long as a batch, so it is done for several.
const WORTH_WAKING: usize = 2;

/// How many links ahead the line is prefetched.
const AHEAD: usize = 48;

/// Turns places in the [`Census`] line into peers and edges.
///
/// A link is a swap of two places. Which places depends on counts alone, so a model can choose the
/// next batch of links while another core carries out the last one. Batches are carried out in
/// order by whoever gets there first, so the result does not depend on threads.
#[derive(Debug)]
pub struct EdgeBuilder {
    batch: Batch,
    pipeline: Arc<Pipeline>,
}

#[derive(Debug, Default)]
struct Batch {
    swaps: Vec<Swap>,
    /// The indices of the swaps that only move a joiner up the line. Each of the others is a link.
    climbs: Vec<u32>,
}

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
    pub schedule: Schedule,
    /// The peers, highest degree first. Peer i joins at place i, so the line is extended with
    /// 0, 1, 2, … as needed.
    pub line: Vec<u32>,
    /// The peer that each link of the schedule goes to.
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

    /// The starting clique, with room to grow to the final size.
    pub fn clique(params: &Params, schedule: Schedule) -> Self {
        let mut targets = large_vec(schedule.links_among(params.nodes));
        targets.extend(clique_targets(params.k));
        let edges = Edges { schedule, line: large_vec(params.nodes as usize), targets };
        Self {
            batch: Batch::default(),
            pipeline: Arc::new(Pipeline { backlog: Mutex::default(), edges: Mutex::new(edges) }),
        }
    }

    /// Links the joiner to the peer at `place`, which moves to `front`.
    #[inline]
    pub fn link(&mut self, place: u32, front: u32) {
        self.push(Swap { place, front });
    }

    /// Moves the latest joiner up the line.
    #[inline(never)]
    pub fn climb(&mut self, census: &Census) {
        for swap in census.climb() {
            self.batch.climbs.push(self.batch.swaps.len() as u32);
            self.push(swap);
        }
    }

    #[inline]
    fn push(&mut self, swap: Swap) {
        self.batch.swaps.push(swap);
        if self.batch.swaps.len() == BATCH {
            self.pass_on();
        }
    }

    /// Carries out every link so far.
    pub fn settle(&mut self) -> MutexGuard<'_, Edges> {
        let mut edges = lock(&self.pipeline.edges);
        self.pipeline.work_off(&mut edges);
        edges.carry_out(&mut self.batch);
        edges
    }

    /// Queues the batch for another core, and joins in if too many are waiting.
    #[cold]
    fn pass_on(&mut self) {
        let mut backlog = lock(&self.pipeline.backlog);
        let next = backlog
            .spare
            .pop()
            .unwrap_or_else(|| Batch { swaps: Vec::with_capacity(BATCH), climbs: Vec::new() });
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
            edges.carry_out(&mut batch);
            lock(&self.backlog).spare.push(batch);
        }
    }
}

impl Edges {
    /// Makes the swaps of a batch, and empties it.
    fn carry_out(&mut self, Batch { swaps, climbs }: &mut Batch) {
        let nodes = self.schedule.maker_of(self.targets.len() + swaps.len() - climbs.len());
        self.line.extend(self.line.len() as u32..nodes);
        let line = self.line.as_mut_slice();
        let mut swap = |index: usize, Swap { place, front }| {
            if let Some(later) = swaps.get(index + AHEAD) {
                prefetch(line, later.place as usize);
            }
            let peer = line[place as usize];
            line[place as usize] = std::mem::replace(&mut line[front as usize], peer);
            peer
        };
        let mut done = 0;
        for stop in climbs.drain(..).map(|climb| climb as usize).chain([swaps.len()]) {
            let links = swaps[done..stop].iter().enumerate();
            self.targets.extend(links.map(|(index, &link)| swap(done + index, link)));
            if let Some(&climb) = swaps.get(stop) {
                swap(stop, climb);
            }
            done = stop + 1;
        }
        swaps.clear();
    }
}
