//! Random: a uniform free peer. It is the baseline that the paper lacks, as many deployed overlays
//! dial random peers up to a cap. The degrees fall off exponentially, so a link takes O(k) time.

use super::Protocol;
use super::engine::Engine;
use super::growing::Reason;
use super::rule::{Choice, Origin, Rule, Spec};
use crate::base::{random::Rng, text};
use crate::graph::{Census, EdgeBuilder};

pub(super) const SPEC: Spec = Spec {
    id: "random",
    name: "Random",
    full_name: "uniform choice",
    idea: "A joiner picks any peer below the cutoff, as a peer sampling service would offer them.",
    gist: "picks anyone",
    knowledge: "a sample of peers",
    uses_gamma: false,
    origin: Origin::Elsewhere,
    since: 2,
    protocol: Protocol::PeerSampling,
    expected_hops: None,
    extra_bytes: |_| 0,
    start: |params| Ok(Engine::start(&SPEC, params.growable()?, Random)),
};

struct Random;

/// The degree of a uniform free peer.
#[inline]
pub(super) fn any_free(census: &Census, rng: &mut Rng) -> u32 {
    let full = census.stretch(census.m()).end;
    loop {
        // A place may hold a peer that this joiner has chosen already.
        let place = full + rng.below(census.nodes() - full);
        let reaching = census.open().iter().find(|&&degree| census.stretch(degree).start <= place);
        if let Some(&degree) = reaching
            && place - census.stretch(degree).start < census.free()[degree as usize]
        {
            return degree;
        }
    }
}

impl Rule for Random {
    #[inline]
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, rng: &mut Rng) -> Choice {
        Choice::any_of(any_free(census, rng))
    }

    fn explain(&self, _: &Choice, census: &Census) -> Reason {
        let free: u32 = census.open().iter().map(|&degree| census.free()[degree as usize]).sum();
        Reason {
            text: format!(
                "The joiner picked among {}, all equally likely.",
                text::plural(free, "free peer")
            ),
            picture: None,
        }
    }
}
