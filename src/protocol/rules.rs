//! What every peer is shipped with: tables that follow from the settings alone.

use super::Conditions;
use super::message::{Offer, Wanted};
use super::network::{Clock, Tick};
use crate::base::{Progress, Result};
use crate::growth::{DegreeList, DegreeTarget, Model, Protocol, degree_list, tight_list};
use crate::theory::{Dialling, Distribution, Params};

/// Kernel's walk gives up on a link after this many times the hops that it expects to take.
const MOST_HOPS_FACTOR: f64 = 50.0;

pub struct Rules {
    pub k: u32,
    pub m: u32,
    pub protocol: Protocol,
    /// `None` for a model that ignores γ.
    pub target: Option<DegreeTarget>,
    /// k degrees for each join, if the protocol has a list.
    list: Vec<u32>,
    /// The chance that a peer accepts a weighted walk, by its degree.
    pub chances: Vec<f64>,
    /// Where the first answers win, a peer waits up to so many ticks, divided by its degree.
    pub longest_wait: f64,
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
        conditions: &Conditions,
        progress: &Progress,
    ) -> Result<Self> {
        let Params { k, m, .. } = *params;
        let clock = Clock::new(conditions.latency);
        let timeout = clock.ticks(conditions.timeout_ms(params)).round() as Tick;
        let hops = model.expected_hops(params).unwrap_or(0.0);
        let mut rules = Self {
            k,
            m,
            protocol: model.protocol(),
            target: None,
            list: Vec::new(),
            chances: Vec::new(),
            longest_wait: clock.ticks(1000.0 * conditions.gaian_wait),
            timeout: timeout.max(1),
            most_hops: (MOST_HOPS_FACTOR * hops / f64::from(k)) as u64,
        };
        if model.uses_gamma() {
            rules.target = Some(DegreeTarget::of(params.target()?));
        }
        match rules.protocol {
            Protocol::ListedDegrees(DegreeList::Sda) => {
                rules.list = degree_list(&params.target()?, 0..params.joins(), progress)?.concat();
            }
            Protocol::ListedDegrees(DegreeList::SdaTight) => {
                rules.list = tight_list(&params.target()?, params.joins(), progress)?;
            }
            // The peers with the fewest links, k, wait the longest.
            Protocol::FirstAnswers => rules.timeout += (rules.longest_wait / f64::from(k)) as Tick,
            Protocol::WeightedWalk => {
                rules.chances = Distribution::new(&params.target()?).chances(Dialling::Join);
            }
            _ => {}
        }
        Ok(rules)
    }

    /// The list's degrees for the join into so many peers. Past its end it repeats the last.
    pub fn listed(&self, count: u32) -> &[u32] {
        let k = self.k as usize;
        let last_join = (self.list.len() / k).saturating_sub(1);
        let join = (count as usize).saturating_sub(2 * k + 1).min(last_join);
        self.list.chunks(k).nth(join).unwrap_or_default()
    }

    /// How well an offer suits the link at `place` among those wanted: 0 is best, and `None` is not
    /// at all.
    #[inline]
    pub fn rank(&self, wanted: &Wanted, place: usize, offer: Offer) -> Option<u32> {
        let as_fallback =
            |asked: u32| Some(self.target.as_ref()?.fallback_rank(asked, offer.degree));
        let listed = || self.listed(offer.count).get(place).copied();
        match wanted {
            Wanted::Any => Some(0),
            Wanted::Exactly(degrees) => (degrees[place] == offer.degree).then_some(0),
            Wanted::Listed => (listed() == Some(offer.degree)).then_some(0),
            Wanted::Nearest(degrees) => as_fallback(degrees[place]),
            Wanted::ListedAgain => as_fallback(listed()?),
        }
    }
}
