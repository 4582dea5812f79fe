//! How long a copy of the message takes from one peer to the next.

use std::fmt;

use crate::base::Latency;
use crate::base::random::{self, Quick};
use crate::base::text::{duration, plural};
use crate::base::units::{BitsPerSecond, Bytes};

/// The message, and the network that carries it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub message: Bytes,
    /// The speed of each peer's uplink.
    pub upload: BitsPerSecond,
    pub latency: Latency,
}

impl Transfer {
    /// How long one copy occupies its sender.
    pub fn send_ms(&self) -> f64 {
        let Bytes(bytes) = self.message;
        let BitsPerSecond(bits_per_second) = self.upload;
        8000.0 * bytes as f64 / bits_per_second as f64
    }

    /// The settings in a few words, for a caption.
    pub fn in_brief(&self) -> String {
        format!("{} at {}, latency {} ms", self.message, self.upload, self.latency)
    }
}

/// Sentences that show how the size and the speed were read.
impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { message, upload, latency: Latency { least, most } } = *self;
        let Bytes(bytes) = message;
        let delay = if least == most { least.to_string() } else { format!("{least} to {most}") };
        write!(
            f,
            "The message has {message} ({}). On an uplink of {upload}, each copy takes {} to send. \
             A link delays it by {delay} ms.",
            plural(bytes, "byte"),
            duration(self.send_ms())
        )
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
