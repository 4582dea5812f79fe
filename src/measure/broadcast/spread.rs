//! One broadcast: Dijkstra's algorithm, in which a copy also waits for its turn on the uplink.
//!
//! Whether a copy is the first to reach a peer cannot be predicted, and a branch on it would take
//! most of the time. So arrivals are handled a block at a time, in passes that write every entry and
//! count only those to be kept.

use std::hint::select_unpredictable as select;

use super::arrivals::{Arrival, Arrivals};
use super::links::{Delays, Transfer, Uplinks};
use crate::base::memory::{filled, prefetch};
use crate::base::random::{self, Quick};
use crate::base::{Progress, Result, quantile};
use crate::graph::Graph;

/// How many arrivals are handled together.
const BLOCK: usize = 256;

/// A graph with more peers outgrows the cache, and is prefetched.
const FITS_THE_CACHE: u32 = 1 << 15;

/// Where a hop can take no time at all, a slice is this share of the slowest hop.
const SHORTEST_SLICE: f64 = 1e-9;

/// The earliest arrival of a peer that has the message. No copy can beat it.
const SERVED: f64 = f64::NEG_INFINITY;

/// The working space of one broadcast at a time.
pub struct Broadcaster<'a> {
    graph: &'a Graph,
    delays: Delays,
    uplinks: Uplinks,
    seed: u64,
    /// For each peer, when the earliest copy that is under way will arrive.
    earliest: Vec<f64>,
    arrivals: Arrivals,
    /// Room for the copies that one block sends.
    copies: Vec<Arrival>,
    /// When the peers got the message, slice after slice, and where each slice ends.
    times: Vec<f64>,
    slice_ends: Vec<usize>,
}

impl<'a> Broadcaster<'a> {
    pub fn new(graph: &'a Graph, transfer: &Transfer, uplinks: Uplinks, seed: u64) -> Self {
        let quickest_hop = transfer.fast_send_ms().min(transfer.send_ms()) + transfer.latency.least;
        let slowest_hop = transfer.send_ms() + transfer.latency.most;
        Self {
            graph,
            delays: Delays::new(transfer.latency, seed),
            uplinks,
            seed,
            earliest: filled(0.0, graph.nodes() as usize),
            arrivals: Arrivals::new(quickest_hop.max(SHORTEST_SLICE * slowest_hop.max(1.0))),
            copies: Vec::new(),
            times: Vec::with_capacity(graph.nodes() as usize),
            slice_ends: Vec::new(),
        }
    }

    /// The most memory that it takes on a graph of this size. The buckets of the arrivals keep the
    /// room that they once needed.
    pub fn bytes(nodes: u32) -> u64 {
        (16 + 6 * size_of::<Arrival>() as u64) * u64::from(nodes)
    }

    /// Spreads the message from `source` until all that can get it have it.
    pub fn spread(&mut self, source: u32, progress: &Progress) -> Result<()> {
        self.earliest.fill(f64::INFINITY);
        self.earliest[source as usize] = 0.0;
        self.times.clear();
        self.slice_ends.clear();
        self.arrivals.rewind();
        self.arrivals.push(Arrival { ms: 0.0, peer: source, sender: source });
        let orders = random::derive(self.seed, source.into());
        let mut slice = Vec::new();
        while self.arrivals.take_slice(&mut slice) {
            for block in slice.chunks_mut(BLOCK) {
                progress.check()?;
                let served = self.serve(block);
                let sent = self.send(served, orders);
                self.keep_the_earliest(sent);
            }
            if self.slice_ends.last() != Some(&self.times.len()) {
                self.slice_ends.push(self.times.len());
            }
        }
        Ok(())
    }

    fn is_large(&self) -> bool {
        self.graph.nodes() > FITS_THE_CACHE
    }

    /// Gives peers the message, and returns the arrivals that were the first at their peers.
    fn serve<'b>(&mut self, block: &'b mut [Arrival]) -> &'b [Arrival] {
        if self.is_large() {
            for arrival in &*block {
                prefetch(&self.earliest, arrival.peer as usize);
                self.graph.prefetch_bounds(arrival.peer);
            }
        }
        let mut served = 0;
        for index in 0..block.len() {
            let arrival = block[index];
            let earliest = &mut self.earliest[arrival.peer as usize];
            let is_first = *earliest == arrival.ms;
            *earliest = f64::from_bits(select(is_first, SERVED.to_bits(), earliest.to_bits()));
            block[served] = arrival;
            served += usize::from(is_first);
        }
        self.times.extend(block[..served].iter().map(|arrival| arrival.ms));
        &block[..served]
    }

    /// Writes down the copies that these peers send, and says how many they are.
    fn send(&mut self, served: &[Arrival], orders: u64) -> usize {
        if self.is_large() {
            for arrival in served {
                self.graph.prefetch_neighbours(arrival.peer);
            }
        }
        let mut sent = 0;
        for &arrival in served {
            let neighbours = self.graph.neighbours(arrival.peer);
            if self.copies.len() < sent + neighbours.len() {
                self.copies.resize(sent + neighbours.len(), Arrival::default());
            }
            let rng = Quick::keyed(orders, arrival.peer.into());
            let send_ms = self.uplinks.send_ms(arrival.peer, neighbours.len() as u32);
            sent += pass_on(arrival, neighbours, send_ms, rng, &mut self.copies[sent..]);
        }
        sent
    }

    /// Adds their links' delays to so many copies, and keeps those that no earlier one beats.
    fn keep_the_earliest(&mut self, sent: usize) {
        if self.is_large() {
            for copy in &self.copies[..sent] {
                prefetch(&self.earliest, copy.peer as usize);
            }
        }
        let copies = &mut self.copies[..sent];
        let mut kept = 0;
        for index in 0..sent {
            let Arrival { ms, peer, sender } = copies[index];
            let ms = ms + self.delays.between(sender, peer);
            let earliest = &mut self.earliest[peer as usize];
            let is_earlier = ms < *earliest;
            *earliest = if is_earlier { ms } else { *earliest };
            copies[kept] = Arrival { ms, peer, sender };
            kept += usize::from(is_earlier);
        }
        for &copy in &copies[..kept] {
            self.arrivals.push(copy);
        }
    }

    /// The peers that got the last broadcast, without its source.
    pub fn reached(&self) -> u32 {
        self.times.len() as u32 - 1
    }

    /// For each of the ascending `percents`, the time until so many of the peers that got the last
    /// broadcast had it. Its source is not among them.
    pub fn times_until<const N: usize>(&mut self, percents: [u32; N]) -> [f64; N] {
        let others = self.reached().into();
        // The times before this place are no later than those from it on.
        let mut settled = 0;
        percents.map(|percent| {
            // The source stands first, so a rank among the others is a place in the list.
            let place = quantile::rank(percent, others) as usize;
            if place >= settled {
                let slice = self.slice_ends.partition_point(|&end| end <= place);
                let start = if slice == 0 { 0 } else { self.slice_ends[slice - 1] }.max(settled);
                let unordered = &mut self.times[start..self.slice_ends[slice]];
                // Times are not negative, so their bits have their order.
                unordered.select_nth_unstable_by_key(place - start, |ms| ms.to_bits());
                settled = place + 1;
            }
            self.times[place]
        })
    }
}

/// Writes a copy for each neighbour but the sender, in a random order, and says how many they are.
/// A copy's time is when it has left the uplink.
#[inline(always)]
pub fn pass_on(
    Arrival { mut ms, peer, sender }: Arrival,
    neighbours: &[u32],
    send_ms: f64,
    mut rng: Quick,
    copies: &mut [Arrival],
) -> usize {
    let Some(&last) = neighbours.last() else { return 0 };
    let is_source = sender == peer;
    let count = neighbours.len() - usize::from(!is_source);
    for (turn, &next) in neighbours[..count].iter().enumerate() {
        // The last neighbour stands in for the sender.
        let receiver = select(next == sender, last, next);
        ms += send_ms;
        copies[turn] = Arrival { ms, peer: receiver, sender: peer };
        // The receiver swaps turns with any so far, which shuffles them (Fisher and Yates).
        let drawn = rng.below(turn as u32 + 1) as usize;
        copies[turn].peer = copies[drawn].peer;
        copies[drawn].peer = receiver;
    }
    count
}
