//! What a simulation gives back.

use super::port::MessageCounts;
use super::tape::Sent;
use crate::graph::Overlay;

/// An overlay in which a peer may have made any number of links.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EdgeList {
    pub nodes: u32,
    /// Each with the peer that dialled it first.
    pub edges: Vec<(u32, u32)>,
}

/// What came of one run.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The peers that joined, numbered in the order in which they did.
    pub overlay: Overlay,
    /// The last tenth of the joins: how many they are, their messages, and the time in ms of each
    /// that succeeded.
    pub late_joins: u32,
    pub late_messages: MessageCounts,
    pub late_times: Vec<f64>,
    /// The rounds after a join's first.
    pub retries: u64,
    pub failed_joins: u32,
    /// The share of peers that know how many there are, in the models that count.
    pub right_count_share: Option<f64>,
}

/// The last join of a run, message by message, with the times from its start.
#[derive(Clone, Debug, PartialEq)]
pub struct Replay {
    pub overlay: Overlay,
    pub tape: Vec<Sent>,
    /// Whether the tape ran out before the join had died down.
    pub is_cut: bool,
    /// When it had all its links or gave up, and its id if it joined.
    pub ended: f64,
    pub joiner: Option<u32>,
    /// When each peer joined. Where joins overlap, some do so after this one has begun.
    pub joined: Vec<f64>,
}
