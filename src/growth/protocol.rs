//! How a model's joiner finds its peers by messages.

/// A model names its protocol once, in its `SPEC`. The simulator, the count of a join's messages and
/// the estimate of a simulation's cost all follow from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    /// The joiner draws degrees, and floods a request for them. The peers of those degrees answer,
    /// and each peer passes on as many answers as are wanted.
    DrawnDegrees,
    /// The same, with the degrees that stand on a list for the present number of peers.
    ListedDegrees(DegreeList),
    /// The joiner floods a request, and every peer's degree travels all the way back to it.
    AllDegrees,
    /// The joiner floods a request, and each peer below the cutoff answers after a wait. Each peer
    /// passes on the first k answers.
    FirstAnswers,
    /// The joiner walks, and a peer accepts it with the chance degree / 2kn.
    AttemptWalk,
    /// The joiner walks, and a peer accepts it with a chance that follows from the target.
    WeightedWalk,
    /// A peer sampling service gives the joiner addresses.
    PeerSampling,
}

/// Whose list the peers are shipped with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DegreeList {
    Sda,
    SdaTight,
}

impl Protocol {
    /// Whether a peer can replace a lost link by dialling one new neighbour.
    pub fn redials(self) -> bool {
        matches!(self, Self::WeightedWalk | Self::PeerSampling)
    }

    /// Whether a service hands the joiner its peers. Its messages are not counted anywhere.
    pub fn needs_a_service(self) -> bool {
        self == Self::PeerSampling
    }

    /// Whether the joiner floods a request.
    pub fn floods(self) -> bool {
        !matches!(self, Self::AttemptWalk | Self::WeightedWalk | Self::PeerSampling)
    }

    /// Whether every peer replies and no reply is held back, so that the joiner waits for them all.
    #[inline]
    pub fn passes_on_every_reply(self) -> bool {
        self == Self::AllDegrees
    }
}
