//! The position in a sequence of joins or churn events, and how fast it plays.

use std::time::Duration;

/// Steps per second.
const SPEEDS: [u32; 16] =
    [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 50_000, 200_000, 1_000_000];

#[derive(Debug, Default)]
pub struct Player {
    pub at: u32,
    pub end: u32,
    speed: usize,
    /// The part of a step that is due but not yet taken.
    owed: f64,
}

impl Player {
    pub fn at_speed(speed: usize) -> Self {
        Self { speed, ..Self::default() }
    }

    pub fn speed(&self) -> u32 {
        SPEEDS[self.speed]
    }

    pub fn change_speed(&mut self, by: i32) {
        self.speed = self.speed.saturating_add_signed(by as isize).min(SPEEDS.len() - 1);
    }

    pub fn limit(&mut self, end: u32) {
        (self.at, self.end) = (self.at.min(end), end);
    }

    pub fn step(&mut self, by: i32) {
        self.at = self.at.saturating_add_signed(by).min(self.end);
    }

    pub fn play(&mut self, elapsed: Duration) {
        self.owed += elapsed.as_secs_f64().min(1.0) * f64::from(self.speed());
        self.step(self.owed as i32);
        self.owed = self.owed.fract();
    }
}
