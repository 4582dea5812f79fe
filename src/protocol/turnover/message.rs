//! What peers send each other during a turnover, and their timers.

use crate::protocol::network::{Address, Tick};
use crate::theory::Dialling;

/// A peer that can be sent to, and the ticks that a message takes to get there.
#[derive(Clone, Copy)]
pub struct Contact {
    pub address: Address,
    pub delay: u32,
}

/// One try at finding one neighbour. It travels from peer to peer.
#[derive(Clone, Copy)]
pub struct Walk {
    pub dialler: Address,
    /// The dialler numbers its tries, so that it knows a late answer for what it is.
    pub attempt: u32,
    pub dialling: Dialling,
    pub hops: u32,
    /// Whether many tries have failed, so that even a peer without any link will do.
    pub is_urgent: bool,
}

#[derive(Clone, Copy)]
pub enum PeerMessage {
    Walk(Walk),
    /// The sender keeps a place for the dialler.
    Offer(Walk),
    /// The walk has ended without finding anybody.
    Nobody(Walk),
    /// The dialler takes the place, or has no use for it.
    Commit {
        attempt: u32,
    },
    Release {
        attempt: u32,
    },
    /// A timer: the neighbour that this walk was passed to has not acknowledged it.
    Unanswered(Walk),
    /// A timer: nothing has come of this attempt.
    TimeOut {
        attempt: u32,
    },
    /// A timer: the dialler has neither taken nor released its place.
    Expired {
        attempt: u32,
    },
    /// A timer: a neighbour's keep-alive messages have stopped. The time of its crash serves only to
    /// measure the repair.
    Gone {
        crashed: Tick,
    },
}

/// What the network carries.
#[derive(Clone, Copy)]
pub enum Event {
    /// The network knows peers by their slots, so the rest of the two addresses travels here.
    Message {
        to_life: u32,
        from_life: u32,
        message: PeerMessage,
    },
    /// The timers of the two Poisson streams.
    Crash,
    Join,
    /// The timers at which the overlay is measured: again and again, and once.
    Sample,
    ExtraSample,
}
