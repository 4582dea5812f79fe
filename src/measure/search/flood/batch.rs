//! Floods from up to 512 sources at once, with one bit for each source (MS-BFS, Then et al., 2014).

use multiversion::multiversion;
use rayon::prelude::*;

use crate::base::{Progress, Result, memory::filled, memory::prefetch};
use crate::graph::Graph;

/// A batch has this many groups of sources, and each group has the bits of one word.
pub const GROUPS: usize = 8;
pub const GROUP_SIZE: usize = u64::BITS as usize;

/// How many sources flood together: one cache line of bits.
pub const BATCH: usize = GROUPS * GROUP_SIZE;

/// How many nodes one task updates.
pub const CHUNK: usize = 1 << 15;

/// How many nodes are counted together, while they are still in the nearest cache. A count of so
/// many must fit in a byte.
const BLOCK: usize = 128;

/// How many nodes ahead a graph too large for the cache is prefetched.
const AHEAD: usize = 4;

/// Which of a batch's sources have reached a node.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
struct Reached {
    /// A word for each group, with a bit for each of its sources.
    words: [u64; GROUPS],
}

/// How closely the hits are counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counting {
    ByGroup,
    /// Slower, but it shows how much the sources differ.
    BySource,
}

/// What a batch's sources have done by one TTL.
#[derive(Clone, Default)]
pub struct Level {
    /// The sums for each group.
    pub hits: [u64; GROUPS],
    pub messages: [u64; GROUPS],
    /// [`GROUP_SIZE`] places for each group in turn. Empty unless they are counted by source.
    pub hits_by_source: Vec<u32>,
}

/// A batch's levels from TTL 0. They end early if nothing changes any more.
pub struct Levels {
    by_ttl: Vec<Level>,
}

impl Levels {
    pub fn at(&self, ttl: u32) -> &Level {
        &self.by_ttl[(ttl as usize).min(self.by_ttl.len() - 1)]
    }
}

/// The working space of one batch at a time.
pub struct Flooder<'a> {
    graph: &'a Graph,
    counting: Counting,
    before: Vec<Reached>,
    after: Vec<Reached>,
}

impl<'a> Flooder<'a> {
    pub fn new(graph: &'a Graph, counting: Counting) -> Self {
        let space = || filled(Reached::default(), graph.nodes() as usize);
        Self { graph, counting, before: space(), after: space() }
    }

    /// The memory that it takes on a graph of this size.
    pub fn bytes(nodes: u32) -> u64 {
        2 * size_of::<Reached>() as u64 * u64::from(nodes)
    }

    /// Floods from up to [`GROUPS`] groups of up to [`GROUP_SIZE`] sources.
    pub fn flood(&mut self, groups: &[&[u32]], ttl: u32, progress: &Progress) -> Result<Levels> {
        self.before.fill(Reached::default());
        let mut everyone = Reached::default();
        let mut coverage = Coverage::new(self.counting);
        for (group, sources) in groups.iter().enumerate() {
            for (bit, &source) in sources.iter().enumerate() {
                self.before[source as usize].words[group] |= 1 << bit;
                everyone.words[group] |= 1 << bit;
                coverage.reached[group] += 1;
                coverage.links[group] += self.graph.neighbours(source).len() as u64;
            }
        }
        let sources = coverage.reached;
        let all_pairs = coverage.total() * u64::from(self.graph.nodes());
        let level = |coverage: &Coverage, messages| Level {
            hits: std::array::from_fn(|group| coverage.reached[group] - sources[group]),
            messages,
            hits_by_source: coverage
                .by_source
                .iter()
                .map(|count| count.saturating_sub(1))
                .collect(),
        };

        let mut levels = vec![level(&coverage, [0; GROUPS])];
        for hop in 0..ttl {
            // A source sends along each of its links, and any other node along all but one.
            let messages = std::array::from_fn(|group| {
                coverage.links[group] + sources[group] - coverage.reached[group]
            });
            let reached_before = coverage.total();
            if reached_before < all_pairs {
                coverage = self.hop(&everyone, progress)?;
            }
            levels.push(level(&coverage, messages));
            if coverage.total() == reached_before {
                progress.advance(f64::from(ttl - hop) / f64::from(ttl))?;
                break;
            }
            progress.advance(1.0 / f64::from(ttl))?;
        }
        Ok(Levels { by_ttl: levels })
    }

    /// After a flood: a word for each group, with a bit for each source that has reached the node.
    #[inline]
    pub fn sources_that_reached(&self, node: u32) -> &[u64; GROUPS] {
        &self.before[node as usize].words
    }

    fn hop(&mut self, everyone: &Reached, progress: &Progress) -> Result<Coverage> {
        let spread_chunk = |(chunk, after): (usize, &mut [Reached])| {
            progress.check()?;
            Ok(spread(self.graph, &self.before, chunk * CHUNK, after, everyone, self.counting))
        };
        let chunks = self.after.par_chunks_mut(CHUNK).enumerate();
        let parts: Vec<Coverage> = chunks.map(spread_chunk).collect::<Result<_>>()?;
        std::mem::swap(&mut self.before, &mut self.after);
        Ok(parts.iter().fold(Coverage::new(self.counting), Coverage::add))
    }
}

/// The pairs of a source and a node that it has reached, itself included.
struct Coverage {
    /// How many there are in each group.
    reached: [u64; GROUPS],
    /// The sum of those nodes' degrees in each group.
    links: [u64; GROUPS],
    /// How many there are for each source, or nothing if that is not counted.
    by_source: Vec<u32>,
}

impl Coverage {
    fn new(counting: Counting) -> Self {
        let by_source = if counting == Counting::BySource { vec![0; BATCH] } else { Vec::new() };
        Self { reached: [0; GROUPS], links: [0; GROUPS], by_source }
    }

    fn total(&self) -> u64 {
        self.reached.iter().sum()
    }

    fn add(mut self, other: &Self) -> Self {
        for group in 0..GROUPS {
            self.reached[group] += other.reached[group];
            self.links[group] += other.links[group];
        }
        for (count, more) in self.by_source.iter_mut().zip(&other.by_source) {
            *count += more;
        }
        self
    }
}

/// One hop for the nodes from `first` on: each hears from whichever sources its neighbours had
/// heard from.
#[multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512vl+avx512vpopcntdq",
    "x86_64+avx2+popcnt",
    "x86_64+popcnt"
))]
fn spread(
    graph: &Graph,
    before: &[Reached],
    first: usize,
    after: &mut [Reached],
    everyone: &Reached,
    counting: Counting,
) -> Coverage {
    let mut reached = [0; GROUPS];
    let mut links = [0; GROUPS];
    let mut by_source = Coverage::new(counting).by_source;
    // Counting apart from hearing leaves a short loop of vector loads, many of which can be waited
    // for together.
    for (first, block) in (first..).step_by(BLOCK).zip(after.chunks_mut(BLOCK)) {
        for (node, slot) in (first..).zip(&mut *block) {
            if before.len() > CHUNK && node + AHEAD < before.len() {
                for &later in graph.neighbours((node + AHEAD) as u32) {
                    prefetch(before, later as usize);
                }
            }
            let mut heard = before[node].words;
            let missing = heard.iter().zip(everyone.words).fold(0, |bits, (a, b)| bits | (a ^ b));
            if missing != 0 {
                for &neighbour in graph.neighbours(node as u32) {
                    let theirs = before[neighbour as usize].words;
                    heard.iter_mut().zip(theirs).for_each(|(own, theirs)| *own |= theirs);
                }
            }
            slot.words = heard;
        }
        for (node, heard) in (first..).zip(&*block) {
            let degree = u64::from(graph.neighbours(node as u32).len() as u32);
            for group in 0..GROUPS {
                let count = u64::from(heard.words[group].count_ones());
                reached[group] += count;
                links[group] += count * degree;
            }
        }
        if counting == Counting::BySource {
            count_each_bit(block, &mut by_source);
        }
    }
    Coverage { reached, links, by_source }
}

/// Adds to each source's count the nodes of `block` that it has reached.
///
/// The counters are bytes, laid out so that one vector addition counts the same bit of many bytes.
#[inline(always)]
fn count_each_bit(block: &[Reached], by_source: &mut [u32]) {
    const BYTES: usize = BATCH / 8;
    let mut counters = [[0u8; BYTES]; 8];
    for heard in block {
        let mut bytes = [0u8; BYTES];
        for (bytes, word) in bytes.chunks_exact_mut(8).zip(heard.words) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        for (bit, counters) in counters.iter_mut().enumerate() {
            for (counter, byte) in counters.iter_mut().zip(bytes) {
                *counter += (byte >> bit) & 1;
            }
        }
    }
    for (bit, counters) in counters.iter().enumerate() {
        for (byte, &count) in counters.iter().enumerate() {
            by_source[8 * byte + bit] += u32::from(count);
        }
    }
}
