//! Growth by messages: a discrete-event simulation of the paper's protocol.
//!
//! The [`network`] carries messages and timers, and knows nothing of joins. The rest is the join
//! protocol on top of it, and the [`turnover`] that may follow the growth.
//!
//! A [`peer::Peer`] and a [`joiner::Joiner`] are state machines. Each is handed one message, the
//! [`rules::Rules`] that all peers are shipped with, and a [`port::Port`] to send through. None of
//! these leads to another peer or to a census: only [`simulator`] holds those.

mod best_offers;
mod conditions;
mod estimate;
mod flood_memory;
mod joiner;
mod message;
mod network;
mod outcome;
mod peer;
mod port;
mod rounds;
mod rules;
mod simulator;
mod tape;
#[cfg(test)]
mod tests;
pub mod turnover;
mod walk;

pub use conditions::{Conditions, parse_loss, parse_rate, parse_timeout, parse_wait};
pub use estimate::{MOST_MESSAGES, admit, bytes, expected_messages};
pub use outcome::{EdgeList, Outcome, Replay};
pub use port::MessageCounts;
pub use simulator::{replay, simulate};
pub use tape::{Kind, Sent};
