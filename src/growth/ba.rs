//! Barabási–Albert preferential attachment, under the cutoff.
//!
//! A free peer is chosen with probability proportional to its degree: first a degree d with weight
//! d·n_d, then a uniform peer of it. The scan for d starts among the common low degrees, so its
//! expected length is O(k log m).

use super::Protocol;
use super::engine::Engine;
use super::growing::{Draw, Picture, Reason};
use super::rule::{Choice, Origin, Rule, Spec};
use crate::base::{random::Rng, text};
use crate::graph::{Census, EdgeBuilder};

pub(super) const SPEC: Spec = Spec {
    id: "ba",
    name: "BA",
    full_name: "the Barabási–Albert model",
    idea: "A joiner picks peers with a chance in proportion to their degree.",
    gist: "prefers hubs",
    knowledge: "every peer's degree",
    uses_gamma: false,
    origin: Origin::Paper,
    since: 1,
    protocol: Protocol::AllDegrees,
    expected_hops: None,
    extra_bytes: |_| 0,
    start: |params| Ok(Engine::start(&SPEC, params.growable()?, Ba { ticket: 0 })),
};

struct Ba {
    ticket: u64,
}

impl Rule for Ba {
    #[inline]
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, rng: &mut Rng) -> Choice {
        self.ticket = rng.below_u64(census.weight::<1>());
        Choice::any_of(census.holder::<1>(self.ticket))
    }

    fn explain(&self, &Choice { degree, .. }: &Choice, census: &Census) -> Reason {
        let total = census.weight::<1>();
        let share = |d: u32| f64::from(d) * f64::from(census.free()[d as usize]) / total as f64;
        let text = format!(
            "A peer of degree {degree} has a chance of {degree} in {}. That gives the {} of this degree {:.1}%.",
            text::count(total),
            text::plural(census.free()[degree as usize], "free peer"),
            100.0 * share(degree)
        );
        let ranges = census.open().iter().scan(0.0, |end, &d| {
            *end += share(d);
            Some((d, *end))
        });
        Reason {
            text,
            picture: Some(Picture::Draw(Draw::new(
                (self.ticket as f64 + 0.5) / total as f64,
                ranges,
            ))),
        }
    }
}
