//! Peers crash without a word and others join, while the rest replace their lost links by redialling.
//!
//! A [`member::Member`] is a state machine. It is handed one message, the [`rules::DialRules`] that all
//! peers are shipped with, and the [`post::Post`] to send through. Only the [`swarm`] sees other peers.

mod cost;
mod member;
mod message;
mod plan;
mod post;
mod replay;
mod rules;
mod run;
mod swarm;
mod tally;
#[cfg(test)]
mod tests;

pub use cost::{admit, bytes, expected_messages};
pub use plan::{Turnover, parse_crash, parse_detect, parse_session, parse_turnovers};
pub use post::{RedialStep, Transmission};
pub use replay::{CrashReplay, replay_crash};
pub use run::{TimedCheckpoint, TurnedOver, turn_over};
pub use tally::{RepairTally, TimeCounts};
