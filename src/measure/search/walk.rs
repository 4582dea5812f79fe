//! Random walks (RW). A step waits on memory twice, so several walkers take turns, and each asks for
//! what it needs a turn ahead.

use std::hint::select_unpredictable as select;

use super::normalised::Reach;
use crate::base::{Progress, Result, memory::prefetch, random::Quick};
use crate::graph::Graph;

/// How many walkers are under way together: one bit of a node's marks each.
pub const WALKERS: usize = u16::BITS as usize;

/// The most turns between checks for cancellation.
const STRIDE: u64 = 1 << 12;

/// With fewer steps than one for so many nodes, wiping along a trail beats a pass over all nodes.
const NODES_PER_STEP: u32 = 32;

/// One walk to make.
pub struct Walk<'a> {
    pub source: u32,
    pub rng: Quick,
    /// By TTL from 1: the messages are its steps, and the hits are filled in.
    pub by_ttl: &'a mut [Reach],
}

/// The working space of [`WALKERS`] walks at a time.
pub struct Walkers<'a> {
    graph: &'a Graph,
    /// Which walkers have been at each node.
    marks: Vec<u16>,
    /// Every step of short walks, so that their marks can be wiped without a pass over all nodes.
    trail: Vec<u32>,
}

/// A walker that has chosen its next step, and not yet taken it.
struct Walker<'a> {
    rng: Quick,
    bit: u16,
    previous: u32,
    at: u32,
    /// The chosen neighbour of `at`, and the one that stands in for it if it is `previous`.
    chosen: &'a u32,
    stand_in: &'a u32,
    hits: u32,
}

/// Where a walker's hits are noted next. It is kept apart from the [`Walker`], which every step reads.
struct Milestone {
    /// The index of its walk.
    walk: usize,
    /// The index into that walk's `by_ttl`.
    ttl: usize,
}

impl<'a> Walkers<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, marks: vec![0; graph.nodes() as usize], trail: Vec::new() }
    }

    /// The most memory that it takes on a graph of this size.
    pub fn bytes(nodes: u32) -> u64 {
        3 * u64::from(nodes)
    }

    /// Makes up to [`WALKERS`] walks. A walker turns back only at a dead end.
    pub fn walk(&mut self, walks: &mut [Walk], progress: &Progress) -> Result<()> {
        let graph = self.graph;
        let length = |walk: &Walk| walk.by_ttl.last().map_or(0, |reach| reach.messages);
        let leaves_a_trail =
            walks.iter().map(length).sum::<u64>() < u64::from(graph.nodes() / NODES_PER_STEP);

        let mut walkers = Vec::new();
        let mut milestones = Vec::new();
        for (index, walk) in walks.iter_mut().enumerate() {
            for reach in &mut *walk.by_ttl {
                reach.hits = 0;
            }
            if length(walk) > 0 {
                let neighbours = graph.neighbours(walk.source);
                let bit = 1 << index;
                let mut rng = walk.rng;
                let chosen = &neighbours[rng.below(neighbours.len() as u32) as usize];
                self.marks[walk.source as usize] |= bit;
                self.trail.push(walk.source);
                walkers.push(Walker {
                    rng,
                    bit,
                    previous: walk.source,
                    at: walk.source,
                    chosen,
                    stand_in: chosen,
                    hits: 0,
                });
                milestones.push(Milestone { walk: index, ttl: 0 });
            }
        }

        let mut steps = 0;
        while let Some(due) =
            milestones.iter().map(|next| walks[next.walk].by_ttl[next.ttl].messages).min()
        {
            progress.check()?;
            let until = due.min(steps + STRIDE);
            for _ in steps..until {
                self.turn(&mut walkers);
                if leaves_a_trail {
                    self.trail.extend(walkers.iter().map(|walker| walker.at));
                }
            }
            steps = until;
            for index in (0..walkers.len()).rev() {
                let Milestone { walk, ttl } = &mut milestones[index];
                let by_ttl = &mut *walks[*walk].by_ttl;
                while let Some(reach) = by_ttl.get_mut(*ttl)
                    && reach.messages == steps
                {
                    reach.hits = walkers[index].hits;
                    *ttl += 1;
                }
                if *ttl == by_ttl.len() {
                    walkers.swap_remove(index);
                    milestones.swap_remove(index);
                }
            }
        }
        for node in self.trail.drain(..) {
            self.marks[node as usize] = 0;
        }
        if !leaves_a_trail {
            self.marks.fill(0);
        }
        Ok(())
    }

    /// Every walker takes its step, and then every walker chooses the next.
    #[inline]
    fn turn(&mut self, walkers: &mut [Walker<'a>]) {
        let graph = self.graph;
        let marks = &mut self.marks[..];
        for walker in walkers.iter_mut() {
            let next = select(*walker.chosen == walker.previous, *walker.stand_in, *walker.chosen);
            walker.previous = walker.at;
            walker.at = next;
            graph.prefetch_bounds(next);
            prefetch(marks, next as usize);
        }
        for walker in walkers {
            let mark = &mut marks[walker.at as usize];
            walker.hits += u32::from(*mark & walker.bit == 0);
            *mark |= walker.bit;
            // The last neighbour stands in for the one that the walker came from. At a dead end
            // the draw is 0, and they are the same.
            let neighbours = graph.neighbours(walker.at);
            let last = neighbours.len() - 1;
            let chosen = walker.rng.below(last as u32) as usize;
            walker.chosen = &neighbours[chosen];
            walker.stand_in = &neighbours[last];
            prefetch(neighbours, chosen);
            prefetch(neighbours, last);
        }
    }
}
