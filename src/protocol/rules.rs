//! What every peer is shipped with: tables that follow from the settings alone.

use super::Conditions;
use super::message::{Ask, Offer};
use super::network::{Clock, Tick};
use crate::base::{Progress, Result};
use crate::growth::{DegreeTarget, Model, degree_list, tight_list};
use crate::theory::{Feasibility, Params};

/// How a model's joiner finds its peers. Each goes by the name of its first [`Ask`].
pub enum Method {
    /// It draws degrees, and floods a request for them.
    Degrees,
    /// It floods a request, and peers answer by this list: k degrees for each join.
    Listed(Vec<u32>),
    Everyone,
    /// Peers wait up to so many ticks, divided by their degree.
    Soonest(f64),
    Attempts,
    /// Its walk tests a peer of degree d with the chance at index d.
    Weighted(Vec<f64>),
    Addresses,
}

pub struct Rules {
    pub k: u32,
    pub m: u32,
    pub method: Method,
    pub target: Option<DegreeTarget>,
    /// How long a joiner waits for replies.
    pub timeout: Tick,
    /// The hops after which Kernel's walk gives up on a link.
    pub most_hops: u64,
}

impl Conditions {
    /// How long a joiner waits for replies, in ms. Gaian's joiner adds the longest wait of a peer.
    pub fn timeout_ms(&self, params: &Params) -> f64 {
        // Replies go there and back across the overlay, which at k = 1 is nearly a tree and far deeper.
        let hops_per_doubling = if params.k == 1 { 10 } else { 2 };
        let hops_across = 6 + (params.nodes.ilog2() + 1) * hops_per_doubling;
        let clock = Clock::new(self.latency);
        let usual = clock.ms(2 * u64::from(hops_across) * clock.longest_delay().max(1));
        self.timeout.unwrap_or(usual)
    }
}

impl Rules {
    pub fn new(
        model: Model,
        params: &Params,
        checked: &Feasibility,
        conditions: &Conditions,
        progress: &Progress,
    ) -> Result<Self> {
        let Params { k, m, .. } = *params;
        let (clock, target) = (
            Clock::new(conditions.latency),
            checked.target().ok().filter(|_| model.uses_gamma()).map(DegreeTarget::of),
        );
        let longest_wait = clock.ticks(1000.0 * conditions.gaian_wait);
        let method = match model {
            Model::Sra => Method::Degrees,
            Model::Sda => {
                Method::Listed(degree_list(&checked.target()?, 0..params.joins(), progress)?)
            }
            Model::SdaTight => {
                Method::Listed(tight_list(&checked.target()?, params.joins(), progress)?)
            }
            Model::Ba => Method::Everyone,
            Model::Gaian => Method::Soonest(longest_wait),
            Model::Hapa => Method::Attempts,
            Model::Kernel => Method::Weighted(target.iter().flat_map(chances).collect()),
            Model::Random => Method::Addresses,
        };
        let timeout = clock.ticks(conditions.timeout_ms(params)).round() as Tick;
        let waiting = if model == Model::Gaian { longest_wait / f64::from(k) } else { 0.0 };
        Ok(Self {
            k,
            m,
            method,
            target,
            timeout: timeout.max(1) + waiting as Tick,
            most_hops: (50.0 * model.expected_hops(params).unwrap_or(0.0) / f64::from(k)) as u64,
        })
    }

    /// The list's degrees for the join into so many peers. Past its end it repeats the last.
    pub fn listed(&self, count: u32) -> &[u32] {
        let (Method::Listed(list), k) = (&self.method, self.k as usize) else { return &[] };
        let join =
            (count as usize).saturating_sub(2 * k + 1).min((list.len() / k).saturating_sub(1));
        list.chunks(k).nth(join).unwrap_or_default()
    }

    /// How well an offer suits one of the places that are asked for: 0 is best.
    #[inline]
    pub fn rank(&self, ask: &Ask, place: usize, Offer { degree, count, .. }: Offer) -> Option<u32> {
        let nearest =
            |asked: &u32| self.target.as_ref().map(|target| target.fallback_rank(*asked, degree));
        match ask {
            Ask::Degrees(asked) => (asked[place] == degree).then_some(0),
            Ask::Listed => (self.listed(count).get(place) == Some(&degree)).then_some(0),
            Ask::Nearest(asked) => nearest(&asked[place]),
            Ask::ListedAgain => nearest(self.listed(count).get(place)?),
            Ask::Soonest => Some(0),
            Ask::Everyone | Ask::Attempts { .. } | Ask::Weighted | Ask::Addresses => None,
        }
    }
}

/// (A_d/d) / top for each degree from 0.
fn chances(target: &DegreeTarget) -> Vec<f64> {
    let ratio = |degree| match target.f(degree) {
        0.0 => 0.0,
        share => target.a(degree) / share / f64::from(degree),
    };
    let top = (0..=target.m()).map(ratio).fold(0.0, f64::max);
    (0..=target.m()).map(|degree| ratio(degree) / top).collect()
}
