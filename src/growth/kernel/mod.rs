//! Kernel: a free peer of degree d is chosen with weight A_d = a_d / f_d.
//!
//! The target is the fixed point of this rule, and a degree with too many peers is chosen more often,
//! so the counts correct themselves. With a cutoff in the thousands that fails: the weights rise so
//! fast that a few early hubs take most links. The idea of growing a chosen distribution by a
//! suitable attachment rule is Ghoshal and Newman's (arXiv physics/0608057).

mod sampler;

use super::Protocol;
use super::engine::Engine;
use super::growing::{Draw, Picture, Reason};
use super::rule::{Choice, Origin, Rule, Spec};
use crate::base::{random::Rng, text};
use crate::graph::{Census, EdgeBuilder};
use crate::theory::{Distribution, Target};
use sampler::{Pick, Sampler};

pub(super) const SPEC: Spec = Spec {
    id: "kernel",
    name: "Kernel",
    full_name: "a weighted walk",
    idea: "A joiner walks the overlay, and each peer accepts it with a chance that depends on its degree and leads to the target.",
    gist: "weighs degrees",
    knowledge: "none",
    uses_gamma: true,
    origin: Origin::Elsewhere,
    since: 2,
    protocol: Protocol::WeightedWalk,
    expected_hops: Some(Target::kernel_hops),
    extra_bytes: |params| 16 * u64::from(params.m),
    start: |params| {
        let sampler = Sampler::new(Distribution::new(&params.target()?));
        let rule = Kernel { sampler, latest: Pick::default() };
        Ok(Engine::start(&SPEC, params.growable()?, rule))
    },
};

struct Kernel {
    sampler: Sampler,
    latest: Pick,
}

impl Rule for Kernel {
    #[inline]
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, rng: &mut Rng) -> Choice {
        self.latest = self.sampler.pick(census, rng);
        Choice::any_of(self.latest.degree)
    }

    fn explain(&self, &Choice { degree, .. }: &Choice, census: &Census) -> Reason {
        let total = self.sampler.total(census).max(f64::MIN_POSITIVE);
        let share = |degree| self.sampler.weight(census, degree) / total;
        let text = format!(
            "A peer of degree {degree} has the weight {}. That gives the {} of this degree a chance of {:.1}%.",
            text::decimal(self.sampler.weights[degree as usize], 3),
            text::plural(census.free()[degree as usize], "free peer"),
            100.0 * share(degree)
        );
        let below: f64 = census
            .open()
            .iter()
            .take_while(|&&other| other < degree)
            .map(|&other| share(other))
            .sum();
        let ranges = census.open().iter().scan(0.0, |end, &degree| {
            *end += share(degree);
            Some((degree, *end))
        });
        let at = below + share(degree) * (self.latest.ticket / self.latest.tickets).min(1.0);
        Reason { text, picture: Some(Picture::Draw(Draw::new(at, ranges))) }
    }
}
