//! Adjacency lists that can change.

use super::Schedule;
use crate::base::memory::{large_vec, prefetch};
use crate::theory::Joiners;

/// Every peer's neighbours, in one pool. A list that outgrows its block moves to one twice the
/// size, so ten million lists are two allocations and are freed at once.
#[derive(Debug)]
pub struct Links {
    blocks: Vec<Block>,
    pool: Vec<u32>,
    first_capacity: u32,
}

#[derive(Clone, Copy, Debug)]
struct Block {
    start: usize,
    length: u32,
    capacity: u32,
}

impl Links {
    /// No peers yet, with room for `nodes` peers that join as `joiners` do.
    pub fn new(joiners: &Joiners, nodes: u32) -> Self {
        let pool = large_vec(Self::pool_size(joiners, nodes) as usize);
        Self { blocks: large_vec(nodes as usize), pool, first_capacity: 2 * joiners.k }
    }

    /// The blocks of a peer of degree d add up to less than 2k + 4(d−k) entries.
    fn pool_size(joiners: &Joiners, nodes: u32) -> u64 {
        8 * joiners.links_of(nodes) - 2 * u64::from(joiners.k) * u64::from(nodes)
    }

    /// The bytes that so many peers take at most.
    pub fn bytes(joiners: &Joiners, nodes: u32) -> u64 {
        size_of::<Block>() as u64 * u64::from(nodes) + 4 * Self::pool_size(joiners, nodes)
    }

    /// The number of ids in use.
    pub fn peers(&self) -> u32 {
        self.blocks.len() as u32
    }

    /// Adds a peer without links and returns its id.
    pub fn add_peer(&mut self) -> u32 {
        let start = self.pool.len();
        let capacity = self.first_capacity;
        self.pool.resize(start + capacity as usize, 0);
        self.blocks.push(Block { start, length: 0, capacity });
        self.peers() - 1
    }

    #[inline]
    pub fn of(&self, peer: u32) -> &[u32] {
        let Block { start, length, .. } = self.blocks[peer as usize];
        &self.pool[start..start + length as usize]
    }

    /// Starts loading where a peer's list is.
    #[inline(always)]
    pub fn prefetch_block(&self, peer: u32) {
        prefetch(&self.blocks, peer as usize);
    }

    /// Starts loading a peer's list.
    #[inline(always)]
    pub fn prefetch_list(&self, peer: u32) {
        prefetch(&self.pool, self.blocks[peer as usize].start);
    }

    /// Adds the peers of a growing overlay that are not here yet.
    pub fn catch_up(&mut self, schedule: &Schedule, targets: &[u32]) {
        const AHEAD: usize = 16;
        let known = self.peers();
        let nodes = schedule.maker_of(targets.len());
        for _ in known..nodes {
            self.add_peer();
        }
        let mut edge = schedule.links_among(known);
        for (joiner, peers) in schedule.split(targets, known..nodes) {
            for &peer in peers {
                if let Some(&later) = targets.get(edge + 2 * AHEAD) {
                    prefetch(&self.blocks, later as usize);
                    let soon = self.blocks[targets[edge + AHEAD] as usize];
                    prefetch(&self.pool, soon.start + soon.length as usize);
                }
                self.connect(joiner, peer);
                edge += 1;
            }
        }
    }

    pub fn connected(&self, a: u32, b: u32) -> bool {
        // The shorter list is the quicker to search.
        if self.of(a).len() <= self.of(b).len() {
            self.of(a).contains(&b)
        } else {
            self.of(b).contains(&a)
        }
    }

    #[inline]
    pub fn connect(&mut self, a: u32, b: u32) {
        self.push(a, b);
        self.push(b, a);
    }

    /// Removes an edge that exists.
    pub fn disconnect(&mut self, a: u32, b: u32) {
        for (peer, other) in [(a, b), (b, a)] {
            let index = self.of(peer).iter().rposition(|&v| v == other).expect("the edge exists");
            let block = &mut self.blocks[peer as usize];
            block.length -= 1;
            self.pool.swap(block.start + index, block.start + block.length as usize);
        }
    }

    #[inline]
    fn push(&mut self, peer: u32, neighbour: u32) {
        let block = &mut self.blocks[peer as usize];
        if block.length == block.capacity {
            let start = self.pool.len();
            self.pool.extend_from_within(block.start..block.start + block.length as usize);
            block.start = start;
            block.capacity *= 2;
            self.pool.resize(start + block.capacity as usize, 0);
        }
        self.pool[block.start + block.length as usize] = neighbour;
        block.length += 1;
    }
}
