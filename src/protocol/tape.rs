//! The record of one join's transmissions, for watching it.

/// No more transmissions are recorded.
pub const LONGEST_TAPE: usize = 100_000;

/// A recorded transmission. `None` is the joiner, and the times are in ms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sent {
    pub kind: Kind,
    /// The round of the join that it belongs to, from 1.
    pub round: u32,
    pub from: Option<u32>,
    pub to: Option<u32>,
    pub leaves: f64,
    pub arrives: f64,
    pub is_lost: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Request,
    /// With the peer that answers.
    Reply(u32),
    Step,
    Handshake,
    /// A peer has no place left for the joiner.
    Refusal,
}
