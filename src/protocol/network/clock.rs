//! Simulated time, and the delays of links.

use super::queue::{Tick, WHEEL};
use crate::base::{Latency, random::Rng};

/// Time moves in ticks of 1/500 of the longest latency.
#[derive(Clone, Copy)]
pub struct Clock {
    latency: Latency,
    ms_per_tick: f64,
}

const TICKS: f64 = 500.0;
const _: () = assert!(TICKS < WHEEL as f64);

impl Clock {
    pub fn new(latency: Latency) -> Self {
        Self { latency, ms_per_tick: (latency.most / TICKS).max(1e-3) }
    }

    pub fn ticks(self, ms: f64) -> f64 {
        ms / self.ms_per_tick
    }

    pub fn ms(self, ticks: Tick) -> f64 {
        ticks as f64 * self.ms_per_tick
    }

    pub fn longest_delay(self) -> Tick {
        self.ticks(self.latency.most).round() as Tick
    }

    /// The delay of a new link.
    pub fn draw_delay(self, rng: &mut Rng) -> u32 {
        let Latency { least, most } = self.latency;
        self.ticks(least + (most - least) * rng.unit()).round() as u32
    }
}
