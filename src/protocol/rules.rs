//! What every peer is shipped with: tables that follow from the settings alone.

use super::Conditions;
use super::message::{Ask, Offer};
use super::queue::Tick;
use super::transport::Clock;
use crate::base::{Progress, Result};
use crate::growth::{DegreeTarget, Model, degree_list, tight_list};
use crate::theory::Params;

/// How a model's joiner finds its peers.
pub enum Method {
    /// It draws degrees, and floods a request for them.
    Draws,
    /// It floods a request, and peers answer by this list: k degrees for each join.
    List(Vec<u32>),
    Census,
    /// Peers wait up to so many ticks, divided by their degree.
    Race(f64),
    Attempts,
    /// Its walk tests a peer of degree d with the chance at index d.
    Weights(Vec<f64>),
    Sampling,
}

pub struct Rules {
    pub k: u32,
    pub m: u32,
    pub method: Method,
    pub target: Option<DegreeTarget>,
    /// How long a joiner waits for replies.
    pub patience: Tick,
    /// The hops after which Kernel's walk gives up on a link.
    pub most_hops: u64,
}

impl Rules {
    pub fn new(
        model: Model,
        params: &Params,
        conditions: &Conditions,
        progress: &Progress,
    ) -> Result<Self> {
        let (Params { k, m, nodes, .. }, checked) = (*params, params.check()?);
        model.accepts(&checked)?;
        let (clock, target) = (
            Clock::new(conditions.latency),
            checked.target().ok().filter(|_| model.uses_gamma()).map(DegreeTarget::of),
        );
        let longest_wait = clock.ticks(1000.0 * conditions.gaian_wait);
        let method = match model {
            Model::Sra => Method::Draws,
            Model::Sda => {
                Method::List(degree_list(&checked.target()?, 0..params.joins(), progress)?)
            }
            Model::SdaTight => {
                Method::List(tight_list(&checked.target()?, params.joins(), progress)?)
            }
            Model::Ba => Method::Census,
            Model::Gaian => Method::Race(longest_wait),
            Model::Hapa => Method::Attempts,
            Model::Kernel => Method::Weights(target.iter().flat_map(chances).collect()),
            Model::Random => Method::Sampling,
        };
        // There and back across the overlay, which at k = 1 is nearly a tree and far deeper.
        let across = 6 + Tick::from(nodes.ilog2() + 1) * if k == 1 { 10 } else { 2 };
        let waiting = if model == Model::Gaian { longest_wait / f64::from(k) } else { 0.0 };
        Ok(Self {
            k,
            m,
            method,
            target,
            patience: 2 * across * clock.longest_delay().max(1) + waiting as Tick,
            most_hops: (50.0 * model.expected_hops(params).unwrap_or(0.0) / f64::from(k)) as u64,
        })
    }

    /// The list's degrees for the join into so many peers. Past its end it repeats the last.
    pub fn listed(&self, count: u32) -> &[u32] {
        let (Method::List(list), k) = (&self.method, self.k as usize) else { return &[] };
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

/// What to know of a model's protocol before trusting its numbers.
pub fn remark(model: Model, k: u32) -> &'static str {
    match model {
        Model::Sra => {
            "Ideal growth takes a uniform peer of each degree. First responders are near the entry peer, and so near each other, which costs hits."
        }
        Model::Sda | Model::SdaTight => {
            "First responders are near each other, which costs hits. A peer that misses a request reads the wrong place in the list from then on."
        }
        Model::Ba => {
            "Every peer sends its degree, and the joiner waits for a time-out before it draws."
        }
        Model::Gaian => {
            "Near peers answer first unless the waits dwarf the latency, so hubs gain less than in BA."
        }
        Model::Hapa => {
            "The joiner walks until enough peers accept. It is told the true size of the network."
        }
        Model::Kernel if k == 1 => "At k = 1 the walk does not mix, so γ comes out too low.",
        Model::Kernel => {
            "The walk is long enough to forget where it began, so it gives the ideal overlay without a flood."
        }
        Model::Random => {
            "It needs a peer sampling service, whose messages are not counted. It ignores γ."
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

/// Gives a candidate the first place whose holder it beats. The holder then tries the later places,
/// so that the places end up as if each in turn had taken the best of all candidates. Says whether
/// the candidate got one.
#[inline]
pub fn seat<T: Copy>(
    places: &mut [T],
    is_empty: impl Fn(T) -> bool,
    mut candidate: T,
    rank: impl Fn(usize, T) -> Option<u32>,
) -> bool {
    let mut is_seated = false;
    for (place, holder) in places.iter_mut().enumerate() {
        let Some(own) = rank(place, candidate) else { continue };
        if is_empty(*holder) {
            *holder = candidate;
            return true;
        }
        if rank(place, *holder).is_some_and(|held| own < held) {
            (candidate, is_seated) = (std::mem::replace(holder, candidate), true);
        }
    }
    is_seated
}
