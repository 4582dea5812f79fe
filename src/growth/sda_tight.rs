//! SDA-tight, sftui's variant of SDA.
//!
//! A link to degree d adds one to the number of peers above d and changes no other such number. So
//! each link goes to the open degree d that minimises the peers above d, less their target: the tail
//! that lags most. At link c of its s, the joiner counts as c/s of a peer of degree s.
//!
//! SDA's errors can pile up behind a degree that looks right on its own; tails cannot. A link
//! takes time in proportion to the number of occupied degrees.

use super::engine::Engine;
use super::growing::Reason;
use super::rule::{Choice, Origin, Rule, Spec};
use super::sda::{TIE, arrived};
use super::{DegreeList, Protocol};
use crate::base::{Progress, Result, random::Rng};
use crate::graph::{Census, EdgeBuilder};
use crate::theory::{Distribution, Target};

pub(super) const SPEC: Spec = Spec {
    id: "sda-tight",
    name: "SDA-tight",
    full_name: "a stricter SDA",
    idea: "A joiner links to the degree that has the greatest shortage of peers above it.",
    gist: "fills shortfalls",
    knowledge: "the number of peers",
    uses_gamma: true,
    origin: Origin::Ours,
    since: 1,
    protocol: Protocol::ListedDegrees(DegreeList::SdaTight),
    expected_hops: None,
    extra_bytes: |_| 0,
    start: |params| {
        let rule = Tight::new(&params.target()?);
        Ok(Engine::start(&SPEC, params.growable()?, rule))
    },
};

pub(super) struct Tight {
    /// The share of the peers that should be above each degree.
    shares_above: Vec<f64>,
}

impl Tight {
    pub fn new(target: &Target) -> Self {
        Self { shares_above: Distribution::new(target).shares_above() }
    }

    /// How many more peers are above `degree` than a network of `size` peers should have there.
    #[inline]
    pub fn excess(&self, census: &Census, size: f64, degree: u32) -> f64 {
        f64::from(census.above()[degree as usize]) - size * self.shares_above[degree as usize]
    }

    #[inline]
    pub fn pick(&self, census: &Census) -> Choice {
        let arrived = arrived(census);
        let size = f64::from(census.nodes()) + arrived;
        let mut best = 0;
        let mut to_beat = f64::INFINITY;
        let mut weigh = |degree: u32, excess: f64| {
            if excess < to_beat {
                best = degree;
                to_beat = excess - TIE;
            }
        };
        let open = census.open();
        let below_joiner = open.iter().take_while(|&&degree| degree < census.joining()).count();
        for &degree in &open[..below_joiner] {
            weigh(degree, self.excess(census, size, degree) + arrived);
        }
        for &degree in &open[below_joiner..] {
            weigh(degree, self.excess(census, size, degree));
        }
        Choice::any_of(best)
    }
}

/// The degrees of so many joins without a mix, k for each, as far as a dead end allows.
pub fn tight_list(target: &Target, joins: u32, progress: &Progress) -> Result<Vec<u32>> {
    let k = target.params().k;
    let rule = Tight::new(target);
    let mut census = Census::clique(k, target.params().m);
    let mut list = Vec::new();
    for join in 0..joins as usize {
        progress.check()?;
        for _ in 0..k {
            if census.open().is_empty() {
                list.truncate(join * k as usize);
                return Ok(list);
            }
            let degree = rule.pick(&census).degree;
            census.choose(degree);
            list.push(degree);
        }
        census.end_join();
    }
    Ok(list)
}

impl Rule for Tight {
    #[inline]
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, _: &mut Rng) -> Choice {
        self.pick(census)
    }

    fn explain(&self, &Choice { degree, .. }: &Choice, census: &Census) -> Reason {
        let above = census.above()[degree as usize];
        let size = f64::from(census.nodes()) + arrived(census);
        let wanted = size * self.shares_above[degree as usize];
        let text = format!(
            "The target asks for {wanted:.2} peers above degree {degree}, and the overlay has {above}. \
             No other degree that has a free peer is further behind."
        );
        Reason { text, picture: None }
    }
}
