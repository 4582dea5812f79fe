//! How long a copy of the message takes from one peer to the next.

use std::fmt;

use crate::base::random::{self, Quick};
use crate::base::text::{count, duration, exact_percent, plural};
use crate::base::units::{BitsPerSecond, Bytes};
use crate::base::{Error, Latency, Result};
use crate::graph::Graph;

/// The message, and the network that carries it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub message: Bytes,
    /// The speed of an ordinary peer's uplink.
    pub upload: BitsPerSecond,
    pub fast: Option<FastPeers>,
    pub latency: Latency,
}

/// The best-linked peers, who are taken to have a faster uplink.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FastPeers {
    pub share: f64,
    pub upload: BitsPerSecond,
}

impl Transfer {
    /// How long one copy occupies an ordinary sender.
    pub fn send_ms(&self) -> f64 {
        self.send_ms_at(self.upload)
    }

    /// The same for a fast sender, or for any if none is fast.
    pub fn fast_send_ms(&self) -> f64 {
        self.send_ms_at(self.fast.map_or(self.upload, |fast| fast.upload))
    }

    fn send_ms_at(&self, BitsPerSecond(bits_per_second): BitsPerSecond) -> f64 {
        let Bytes(bytes) = self.message;
        8000.0 * bytes as f64 / bits_per_second as f64
    }

    /// How many of so many peers are fast. Refuses a share that comes to none.
    pub fn fast_among(&self, nodes: u32) -> Result<u32> {
        let Some(FastPeers { share, .. }) = self.fast else { return Ok(0) };
        let peers = (share * f64::from(nodes)).round() as u32;
        if peers == 0 {
            return Err(Error::invalid(format!(
                "fast peers = {} is no whole peer in an overlay of {} peers; give a larger share, or none",
                exact_percent(share),
                count(nodes)
            )));
        }
        Ok(peers)
    }

    /// What is assumed about the uplinks, to follow the word "if".
    pub fn assumption(&self) -> String {
        match self.fast {
            Some(FastPeers { share, upload }) if share < 1.0 && upload != self.upload => format!(
                "the best-linked {} of the peers upload {upload} and the rest {}",
                exact_percent(share),
                self.upload
            ),
            all => format!("every peer uploads {}", all.map_or(self.upload, |fast| fast.upload)),
        }
    }

    /// The settings in a few words, for a caption.
    pub fn in_brief(&self) -> String {
        let fast = self
            .fast
            .map(|fast| format!(" (best-linked {}: {})", exact_percent(fast.share), fast.upload));
        format!(
            "{} at {}{}, latency {}",
            self.message,
            self.upload,
            fast.unwrap_or_default(),
            self.latency.in_words()
        )
    }
}

/// Sentences that show how the size and the speeds were read.
impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { message, upload, fast, latency: Latency { least, most } } = *self;
        let Bytes(bytes) = message;
        let delay = if least == most { least.to_string() } else { format!("{least} to {most}") };
        write!(
            f,
            "The message has {message} ({}). On an uplink of {upload}, each copy takes {} to send. \
             A link delays it by {delay} ms.",
            plural(bytes, "byte"),
            duration(self.send_ms())
        )?;
        let Some(FastPeers { share, upload }) = fast else { return Ok(()) };
        if share == 1.0 {
            return write!(f, " But all peers are fast, and upload {upload}.");
        }
        write!(
            f,
            " The best-linked {} of the peers are assumed to upload {upload}, which is the best case for hubs.",
            exact_percent(share)
        )
    }
}

/// How long each peer takes to send a copy. Peers are ranked by their degree, and by lot among those
/// of one degree, so only the rank of the last fast one is stored.
#[derive(Clone, Copy)]
pub struct Uplinks {
    ordinary_ms: f64,
    fast_ms: f64,
    /// The lowest rank that is fast.
    least_degree: u32,
    least_lot: u32,
    seed: u64,
}

impl Uplinks {
    pub fn new(graph: &Graph, transfer: &Transfer, seed: u64) -> Result<Self> {
        let mut uplinks = Self {
            ordinary_ms: transfer.send_ms(),
            fast_ms: transfer.fast_send_ms(),
            least_degree: u32::MAX,
            least_lot: 0,
            seed: random::derive(seed, u64::MAX - 1),
        };
        let fast = transfer.fast_among(graph.nodes())? as usize;
        if fast > 0 {
            let rank = |peer| (graph.neighbours(peer).len() as u32, uplinks.lot(peer));
            let mut ranks: Vec<_> = (0..graph.nodes()).map(rank).collect();
            let (_, &mut last, _) = ranks.select_nth_unstable(graph.nodes() as usize - fast);
            (uplinks.least_degree, uplinks.least_lot) = last;
        }
        Ok(uplinks)
    }

    #[inline(always)]
    pub fn send_ms(&self, peer: u32, degree: u32) -> f64 {
        let is_fast = degree > self.least_degree
            || degree == self.least_degree && self.lot(peer) >= self.least_lot;
        if is_fast { self.fast_ms } else { self.ordinary_ms }
    }

    #[inline(always)]
    fn lot(&self, peer: u32) -> u32 {
        Quick::keyed(self.seed, peer.into()).below(u32::MAX)
    }
}

/// The links' one-way delays. Each follows from the seed and the link's two ends, so none is stored.
#[derive(Clone, Copy)]
pub struct Delays {
    least: f64,
    ms_per_step: f64,
    seed: u64,
}

impl Delays {
    pub fn new(Latency { least, most }: Latency, seed: u64) -> Self {
        // The streams of a source have the indices below 2³².
        let seed = random::derive(seed, u64::MAX);
        Self { least, ms_per_step: (most - least) / f64::from(u32::MAX), seed }
    }

    #[inline(always)]
    pub fn between(&self, a: u32, b: u32) -> f64 {
        let link = u64::from(a.max(b)) << 32 | u64::from(a.min(b));
        self.least + self.ms_per_step * f64::from(Quick::keyed(self.seed, link).below(u32::MAX))
    }
}
