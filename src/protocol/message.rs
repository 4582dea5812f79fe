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
    pub wanted: Wanted,
    /// The true number of peers, which only HAPA's walk reads, as in the paper.
    pub peers: u32,
    /// How many links are still to be made.
    pub needed: usize,
    /// The peers that the joiner has already.
    pub except: Vec<u32>,
    /// The peers that a walk or the sampling service has found.
    pub found: Vec<u32>,
    /// The hops of a walk since it last found one.
    pub hops: u64,
}

/// The degrees that a request asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Any degree will do.
    Any,
    /// Exactly these, one for each link.
    Exactly(Vec<u32>),
    /// These, or else their fallbacks.
    Nearest(Vec<u32>),
    /// Those on the list for the answering peer's own count of the peers.
    Listed,
    /// The same, without counting the joiner again, and with fallbacks.
    ListedAgain,
}
