//! Growth by messages: a discrete-event simulation of the paper's protocol.
//!
//! A [`peer::Peer`] and a [`joiner::Joiner`] are state machines. Each is handed one message, the
//! [`rules::Rules`] that all peers are shipped with, and a [`transport::Port`] to send through. None of
//! these leads to another peer or to a census: only [`simulator`] holds those.

mod conditions;
mod estimate;
mod joiner;
mod message;
mod outcome;
mod peer;
mod queue;
mod rounds;
mod rules;
mod seating;
mod simulator;
#[cfg(test)]
mod tests;
mod transport;

pub use conditions::{Conditions, Latency, parse_loss, parse_rate, parse_timeout, parse_wait};
pub use estimate::{MOST_MESSAGES, admit, bytes, expected_messages};
pub use outcome::{Outcome, Replay};
pub use simulator::{replay, simulate};
pub use transport::{Kind, MessageCounts, Sent};
