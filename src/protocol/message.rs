//! What peers and joiners send each other.

/// Stands for the joiner, which has no id until it has joined.
pub const JOINER: u32 = u32::MAX - 1;

/// What the network carries. A message names the round of a join that it belongs to.
#[derive(Clone, Copy)]
pub enum Envelope {
    ToPeer {
        round: u32,
        message: ToPeer,
    },
    ToJoiner {
        round: u32,
        message: ToJoiner,
    },
    /// The timer for the next joiner of a Poisson stream.
    Arrival,
}

/// A peer's answer to a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offer {
    pub peer: u32,
    pub degree: u32,
    /// How many peers it believes there are, without this joiner.
    pub count: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum ToPeer {
    /// The flood of a [`Request`].
    Request,
    Reply(Offer),
    /// A Gaian peer's own timer.
    Waited,
    /// The walk of a [`Request`].
    Step,
    /// The handshake: keep a place for me; and then make it a link, or give it up.
    Reserve,
    Commit,
    Release,
}

#[derive(Clone, Copy, Debug)]
pub enum ToJoiner {
    Reply(Offer),
    /// The walk has ended, with whatever it has found.
    Walked,
    /// Whether the sender keeps a place.
    Reserved(bool),
    /// Its own timers.
    TimeOut,
    Rested,
}

/// What one round of a join asks for. Every message of the round carries it.
#[derive(Clone, Debug)]
pub struct Request {
    pub ask: Ask,
    /// How many links are still to be made.
    pub needed: usize,
    /// The peers that the joiner has already.
    pub except: Vec<u32>,
    /// The peers that a walk or the sampling service has found.
    pub found: Vec<u32>,
    /// The hops of a walk since it last found one.
    pub hops: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ask {
    /// SRA: peers of exactly these degrees.
    Degrees(Vec<u32>),
    /// The fallback: peers of these degrees, or else of the nearest.
    Nearest(Vec<u32>),
    /// SDA: peers of the degrees on the list for their own count.
    Listed,
    /// The same, without counting again, and with fallbacks.
    ListedAgain,
    /// BA: everyone's degree.
    Everyone,
    /// Gaian: anyone, after a wait.
    Soonest,
    /// HAPA's walk, among so many peers.
    Attempts { peers: u32 },
    /// Kernel's walk.
    Weighted,
    /// Random: addresses from the sampling service.
    Addresses,
}

impl Ask {
    pub fn is_flooded(&self) -> bool {
        !matches!(self, Self::Attempts { .. } | Self::Weighted | Self::Addresses)
    }
}
