//! NF and RW from many sources: from a given number, or from as many as each TTL needs.
//!
//! With `auto`, 32 sources go to the full TTL, or 300 if a query can die out in a leaf or a small
//! component. A TTL that costs at most 1,000 messages a query gets 300 too, and a very cheap one up to
//! 2,000. Each TTL then takes more while its standard error is above 1% of its value. Low TTLs are
//! noisy but cheap, and high ones are nearly constant once a query covers the overlay.
//!
//! Each source has its own random streams, so a sample is a part of what all sources give.

mod load;

use std::collections::BTreeSet;
use std::ops::{Add, Range};

use rayon::prelude::*;

pub use load::Forwarding;

use super::copies::Chances;
use super::curve::Curve;
use super::normalised::{Forwarder, Reach};
use super::walk::{WALKERS, Walk, Walkers};
use crate::base::{Progress, Result, random, random::Quick};
use crate::graph::Graph;
use crate::measure::Mean;
use crate::measure::statistics::strata::{UNSEEN_SOURCES, spread_out};

/// The standard error that `auto` aims for, as a share of the hits.
pub const PRECISION: f64 = 0.01;

/// How much may be spent on [`PRECISION`].
#[derive(Clone, Copy)]
pub struct Budget {
    /// The sources to start from, which go to the full TTL.
    first_sources: u32,
    /// No TTL takes further sources once NF has sent so many messages for it.
    most_messages: f64,
}

impl Budget {
    pub const AUTO: Self = Self { first_sources: 32, most_messages: 1e9 };
    pub const FEW: Self = Self { first_sources: 8, most_messages: 1e5 };
}

/// A few sources may all miss the rare ones that reach much less. So many do that only if those are
/// less than about 1% of the nodes. They are taken where queries can die out, and where they are
/// cheap.
const WARY: u32 = 300;

/// A query of at most so many messages is cheap.
const CHEAP: f64 = 1000.0;

/// Where a few sources reach far more than the rest, a sample without them looks precise, and stopping
/// there would bias the mean. So very cheap queries get sources until they have sent this many
/// messages, or are one in [`LEAST_ONE_IN`] of the sources that are available.
const LEAST_MESSAGES: f64 = 20_000.0;
const LEAST_ONE_IN: usize = 5;

/// A round takes a few more sources than foreseen, so that one is mostly enough.
const OVERSHOOT: f64 = 1.1;

/// No TTL takes more sources than this.
const MOST_SOURCES: u32 = 10_000;

/// The random streams of NF and RW from a source. They do not depend on how far a query goes.
pub struct Streams {
    pub spreading: Quick,
    pub walking: Quick,
}

impl Streams {
    pub fn of(seed: u64, source: u32) -> Self {
        let stream = |index| Quick::new(random::derive(seed, 2 * u64::from(source) + index));
        Self { spreading: stream(0), walking: stream(1) }
    }
}

/// The mean curves of NF and RW.
pub struct Forwarded {
    pub normalised: Curve,
    pub walks: Curve,
    /// The sources whose queries went as far as the last TTL.
    pub sources: Vec<u32>,
}

/// The graph and the draws that all queries share.
#[derive(Clone, Copy)]
pub struct Queries<'a> {
    pub graph: &'a Graph,
    pub fanout: u32,
    pub seed: u64,
    pub chances: Option<&'a Chances>,
}

/// Sums over the sources whose queries went as far as one TTL. They are whole numbers, so the order
/// of adding cannot matter.
#[derive(Clone, Copy, Default)]
struct Sums {
    sources: u32,
    messages: u64,
    normalised: Hits,
    walks: Hits,
    /// The steps of their [`Chances`] to find the item.
    normalised_found: Hits,
    walks_found: Hits,
}

/// One search's hits or steps of chance, and their squares, summed over sources.
#[derive(Clone, Copy, Default)]
struct Hits {
    sum: u64,
    squares: u128,
}

impl Hits {
    fn of(value: u32) -> Self {
        Self { sum: value.into(), squares: u128::from(value).pow(2) }
    }
}

impl Add for Hits {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { sum: self.sum + other.sum, squares: self.squares + other.squares }
    }
}

impl Queries<'_> {
    /// The memory that searching takes, beside the graph.
    pub fn bytes(nodes: u32) -> u64 {
        (Forwarder::bytes(nodes) + Walkers::bytes(nodes)) * rayon::current_num_threads() as u64
    }

    /// The mean NF and RW curves over `sources`.
    pub fn over(self, sources: &[u32], ttl: u32, progress: &Progress) -> Result<Forwarded> {
        let sums = self.send(sources, ttl as usize, progress)?;
        Ok(curves(&sums, sources, self.chances, self.has_dead_ends()))
    }

    /// The curves from as many sources as bring every value within [`PRECISION`].
    ///
    /// Hits at a low TTL are cheap and noisy. At a high one they are dear, and nearly constant once
    /// a query covers the network. So each TTL asks for its own number of sources, and a query goes
    /// only as far as the last TTL that asked for it. A value therefore does not depend on `ttl`.
    /// `is_connected` says whether the graph is known to be.
    pub fn until_precise(
        self,
        ttl: u32,
        budget: Budget,
        is_connected: bool,
        progress: &Progress,
    ) -> Result<Forwarded> {
        let order = spread_out(MOST_SOURCES, self.graph.nodes(), self.seed);
        let may_die_out =
            self.has_dead_ends() || (!is_connected && self.graph.components(progress)?.len() > 1);
        let first = if may_die_out { WARY } else { budget.first_sources };
        let first = order.len().min(first as usize);
        let mut sums = self.send(&order[..first], ttl as usize, &progress.part(0.5))?;
        let mut share = 0.5;
        loop {
            let wanted: Vec<_> = sums
                .iter()
                .map(|sums| sums.next_sources(order.len(), budget, may_die_out))
                .collect();
            let open = wanted.iter().filter(|range| !range.is_empty());
            let cuts: BTreeSet<_> = open.flat_map(|range| [range.start, range.end]).collect();
            if cuts.is_empty() {
                break;
            }
            share /= 2.0;
            let part = progress.part(share / (cuts.len() - 1) as f64);
            for (&from, &to) in cuts.iter().zip(cuts.iter().skip(1)) {
                let Some(last) = wanted.iter().rposition(|range| range.contains(&from)) else {
                    part.advance(1.0)?;
                    continue;
                };
                let round = self.send(&order[from..to], last + 1, &part)?;
                for ttl in (0..=last).filter(|&ttl| wanted[ttl].contains(&from)) {
                    sums[ttl] = sums[ttl] + round[ttl];
                }
            }
        }
        progress.advance(share)?;
        Ok(curves(&sums, &order, self.chances, may_die_out))
    }

    fn has_dead_ends(self) -> bool {
        (0..self.graph.nodes()).any(|node| self.graph.neighbours(node).len() < 2)
    }

    /// The sums for each TTL from 1 to `ttl`.
    fn send(self, sources: &[u32], ttl: usize, progress: &Progress) -> Result<Vec<Sums>> {
        let Self { graph, fanout, seed, chances } = self;
        // Each thread takes one long share, so that its working space is made once. A few walkers
        // are no faster apart than together.
        let each = sources.len().div_ceil(rayon::current_num_threads()).max(WALKERS / 2);
        let search = |share: &[u32]| {
            let mut forwarder = Forwarder::new(graph, fanout);
            let mut walkers = Walkers::new(graph);
            let mut sums = vec![Sums::default(); ttl];
            let mut flooded = vec![Reach::default(); WALKERS * ttl];
            for group in share.chunks(WALKERS) {
                for (&source, by_ttl) in group.iter().zip(flooded.chunks_mut(ttl)) {
                    let rng = Streams::of(seed, source).spreading;
                    forwarder.send(source, rng, by_ttl, progress)?;
                }
                let mut walked = flooded[..group.len() * ttl].to_vec();
                let walk = |(&source, by_ttl)| Walk {
                    source,
                    rng: Streams::of(seed, source).walking,
                    by_ttl,
                };
                let mut walks: Vec<_> =
                    group.iter().zip(walked.chunks_mut(ttl)).map(walk).collect();
                walkers.walk(&mut walks, progress)?;
                for (index, (nf, rw)) in flooded.iter().zip(&walked).enumerate() {
                    sums[index % ttl] = sums[index % ttl] + Sums::of(nf, rw, chances);
                }
                progress.advance(group.len() as f64 / sources.len() as f64)?;
            }
            Ok(sums)
        };
        let add =
            |a: Vec<Sums>, b: Vec<Sums>| Ok(a.into_iter().zip(b).map(|(a, b)| a + b).collect());
        sources.par_chunks(each).map(search).try_reduce(|| vec![Sums::default(); ttl], add)
    }
}

impl Sums {
    fn of(nf: &Reach, rw: &Reach, chances: Option<&Chances>) -> Self {
        let found =
            |reach: &Reach| Hits::of(chances.map_or(0, |chances| chances.steps(reach.hits)));
        Self {
            sources: 1,
            messages: nf.messages,
            normalised: Hits::of(nf.hits),
            walks: Hits::of(rw.hits),
            normalised_found: found(nf),
            walks_found: found(rw),
        }
    }

    fn mean(&self, sum: u64) -> f64 {
        sum as f64 / f64::from(self.sources.max(1))
    }

    /// The standard error of a search's mean hits. One source says nothing of the spread, so its
    /// error is taken to be as large as its value. Nor do sources that all agree prove that there is
    /// none, so it allows for unseen sources. They differ by as much as the mean, except from a query
    /// that has spread widely and cannot die out, where they differ by `one_hit`.
    fn standard_error(&self, hits: Hits, one_hit: u32, may_die_out: bool) -> f64 {
        let count = u128::from(self.sources);
        let sum = u128::from(hits.sum);
        if count < 2 {
            return sum as f64;
        }
        let variance =
            (count * hits.squares - sum * sum) as f64 / (count * count * (count - 1)) as f64;
        let mean = self.mean(hits.sum);
        let is_small = self.mean(self.messages) <= CHEAP;
        let surprise = if may_die_out || is_small { mean } else { mean.min(one_hit.into()) };
        (variance + UNSEEN_SOURCES * (surprise / count as f64).powi(2)).sqrt()
    }

    /// The places, in an order of `available` sources, of those to try next. It is empty once the
    /// values are precise or a cap is reached.
    fn next_sources(&self, available: usize, budget: Budget, may_die_out: bool) -> Range<usize> {
        let used = self.sources as usize;
        let cost = self.mean(self.messages).max(1.0);
        let fewest =
            ((LEAST_MESSAGES / cost) as usize).min(available / LEAST_ONE_IN).max(WARY as usize);
        let shortfall = self.shortfall(may_die_out);
        let more = if cost <= CHEAP && used < fewest {
            fewest - used
        } else if shortfall <= 0.0 {
            return used..used;
        } else {
            (OVERSHOOT * shortfall).max(budget.first_sources.into()) as usize
        };
        let affordable = (budget.most_messages / cost) as usize;
        used..used.saturating_add(more).min(affordable).min(available)
    }

    /// How many more sources the noisier search needs to come within [`PRECISION`].
    fn shortfall(&self, may_die_out: bool) -> f64 {
        let excess = |hits: Hits| {
            let error = self.standard_error(hits, 1, may_die_out);
            let allowed = PRECISION * self.mean(hits.sum);
            if error == 0.0 { 0.0 } else { (error / allowed).powi(2) - 1.0 }
        };
        f64::from(self.sources) * excess(self.normalised).max(excess(self.walks))
    }
}

impl Add for Sums {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            sources: self.sources + other.sources,
            messages: self.messages + other.messages,
            normalised: self.normalised + other.normalised,
            walks: self.walks + other.walks,
            normalised_found: self.normalised_found + other.normalised_found,
            walks_found: self.walks_found + other.walks_found,
        }
    }
}

/// TTLs can rest on different sources, so chance could make a flat curve dip. It is held level
/// instead, with the error of the value held, as the true one never falls. Each TTL has used a
/// beginning of `order`.
fn curves(sums: &[Sums], order: &[u32], chances: Option<&Chances>, may_die_out: bool) -> Forwarded {
    let sources = sums.iter().map(|sums| sums.sources).max().unwrap_or(0);
    let rising = |hits_of: fn(&Sums) -> Hits, one_hit: u32| {
        let mut means = vec![Mean::default()];
        for (before, sums) in sums.iter().enumerate() {
            let hits = hits_of(sums);
            let mean =
                Mean::sampled(sums.mean(hits.sum), sums.standard_error(hits, one_hit, may_die_out));
            means.push(if mean.value < means[before].value { means[before] } else { mean });
        }
        means
    };
    let mut messages = vec![0.0];
    for (before, sums) in sums.iter().enumerate() {
        messages.push(sums.mean(sums.messages).max(messages[before]));
    }
    let curve = |hits_of, found_of| {
        let (hits, errors) =
            rising(hits_of, 1).iter().map(|mean| (mean.value, mean.sampling_error)).unzip();
        let mut curve = Curve::new(sources, hits, errors, messages.clone());
        for steps in chances.into_iter().flat_map(|chances| rising(found_of, chances.steps(1))) {
            curve.push_found(steps.times(1.0 / Chances::CERTAIN));
        }
        curve
    };
    let used = sums.last().map_or(0, |sums| sums.sources as usize);
    Forwarded {
        normalised: curve(|sums| sums.normalised, |sums| sums.normalised_found),
        walks: curve(|sums| sums.walks, |sums| sums.walks_found),
        sources: order[..used].to_vec(),
    }
}

#[cfg(test)]
mod tests;
