//! The Gaian scheme of Bent et al.: every peer below the cutoff waits a time uniform in
//! (0, 1/degree), and the first to answer win.
//!
//! A peer of degree d that is still waiting at time t answers at the rate d / (1 − d·t). With D the
//! highest free degree, that is at most d / (1 − D·t). So BA's draws, made at the total of these
//! higher rates and each kept with probability (1 − D·t) / (1 − d·t), give the answers in order
//! with exactly the right law, at the cost of BA.

use super::Protocol;
use super::engine::Engine;
use super::growing::Reason;
use super::rule::{Choice, Origin, Rule, Spec};
use crate::base::{random::Rng, text::decimal};
use crate::graph::{Census, EdgeBuilder};

pub(super) const SPEC: Spec = Spec {
    id: "gaian",
    name: "Gaian",
    full_name: "a race of answers",
    idea: "Every peer answers the joiner after a random delay, which is shorter for a higher degree, and the first k get the links.",
    gist: "takes first answers",
    knowledge: "none",
    uses_gamma: false,
    origin: Origin::Paper,
    since: 1,
    protocol: Protocol::FirstAnswers,
    expected_hops: None,
    extra_bytes: |_| 0,
    start: |params| Ok(Engine::start(&SPEC, params.growable()?, Gaian::default())),
};

#[derive(Default)]
struct Gaian {
    /// The time of the latest draw that has been worked out.
    known: f64,
    /// The draws since. In a large network nearly every draw is kept whatever its exact time, so
    /// times are worked out only when a bound on them does not decide.
    waits: Vec<Wait>,
    /// An upper bound on the time of the latest draw.
    latest: f64,
}

/// What decides the time from one draw to the next.
struct Wait {
    /// Uniform in (0, 1]: the chance of a longer wait.
    luck: f64,
    /// The highest free degree, D.
    top: f64,
    /// The sum of the free degrees.
    weight: f64,
}

impl Gaian {
    /// The exact time of the latest draw.
    fn time(&self) -> f64 {
        self.waits.iter().fold(self.known, |time, Wait { luck, top, weight }| {
            time - libm::expm1(libm::log(*luck) * top / weight) * (1.0 / top - time)
        })
    }
}

impl Rule for Gaian {
    #[inline]
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, rng: &mut Rng) -> Choice {
        if census.links_made() == 0 {
            self.known = 0.0;
            self.latest = 0.0;
            self.waits.clear();
        }
        let highest = *census.open().last().expect("a peer is free");
        let top = f64::from(highest);
        let weight = census.weight::<1>() as f64;
        loop {
            let degree = census.holder::<1>(rng.below_u64(census.weight::<1>()));
            let luck = 1.0 - rng.unit();
            let test = rng.unit();
            self.waits.push(Wait { luck, top, weight });
            self.latest += (1.0 - luck) / (luck * weight);
            if degree == highest || test < 1.0 - top * self.latest {
                return Choice::any_of(degree);
            }
            let time = self.time();
            self.known = time;
            self.latest = time;
            self.waits.clear();
            if test * (1.0 - f64::from(degree) * time) < 1.0 - top * time {
                return Choice::any_of(degree);
            }
        }
    }

    fn explain(&self, &Choice { degree, .. }: &Choice, census: &Census) -> Reason {
        let text = format!(
            "Answer {} came after a delay of {}. A peer of degree {degree} waits at most 1/{degree} = {}.",
            census.links_made() + 1,
            decimal(self.time(), 5),
            decimal(1.0 / f64::from(degree), 5)
        );
        Reason { text, picture: None }
    }
}
