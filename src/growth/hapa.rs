//! HAPA, hop-and-attempt preferential attachment (Guclu and Yuksel).
//!
//! The joiner starts at a uniform peer, links to it with probability degree / 2Kn if it is free,
//! hops to a uniform neighbour, and repeats. That takes O(n) hops a link, so most are skipped:
//!
//! - With D the highest free degree, an attempt is a *candidate* with probability D / 2Kn, and a
//!   candidate at degree d succeeds with probability d / D. Gaps between candidates are geometric,
//!   and the hops of a gap are walked only if a candidate comes soon enough to need them.
//! - A link still open after [`exact_hops`] attempts treats the walk as mixed. The walker then
//!   stands on a peer in proportion to degree, so the link goes to a free peer in proportion to
//!   degree², after a geometric number of further hops. This step is an approximation.

use super::Protocol;
use super::engine::Engine;
use super::growing::Reason;
use super::rule::{Choice, Origin, Rule, Spec};
use crate::base::{random::Rng, text};
use crate::graph::{Census, EdgeBuilder, Links};

pub(super) const SPEC: Spec = Spec {
    id: "hapa",
    name: "HAPA",
    full_name: "hop-and-attempt preferential attachment",
    idea: "A joiner hops from peer to peer and tries to link at each stop, with a better chance at a higher degree.",
    gist: "hops and tries",
    knowledge: "the number of peers",
    uses_gamma: false,
    origin: Origin::Paper,
    since: 1,
    protocol: Protocol::AttemptWalk,
    expected_hops: None,
    extra_bytes: |params| Links::bytes(&params.joiners(), params.nodes),
    start: |params| {
        let links = Links::new(&params.joiners(), params.nodes);
        Ok(Engine::start(
            &SPEC,
            params.growable()?,
            Hapa { links, ends: 0, trail: Vec::new(), mixed: false },
        ))
    },
};

/// How many attempts of each link are simulated exactly. At k = 1 the overlay is nearly a tree,
/// where a walk mixes slowly.
fn exact_hops(k: u32) -> u64 {
    if k == 1 { 1024 } else { 128 }
}

/// A longer route is shown by its two ends.
const MOST_STOPS_SHOWN: usize = 8;

struct Hapa {
    /// Brought up to date only when a walk needs it.
    links: Links,
    /// The sum of all degrees before this join.
    ends: u64,
    /// The peers visited for the latest link, starting where the walker stood.
    trail: Vec<u32>,
    /// Whether the latest link outlasted the exact walk.
    mixed: bool,
}

impl Hapa {
    /// Walks on until `hops` hops of this link are made. Chooses the peer
    /// reached, if it is free and passes the candidate's test against `highest`.
    fn attempt(
        &mut self,
        hops: u64,
        highest: u32,
        census: &Census,
        builder: &mut EdgeBuilder,
        rng: &mut Rng,
    ) -> Option<Choice> {
        let edges = builder.settle();
        let line = &edges.line;
        let targets = &edges.targets;
        let (standing, chosen) = targets.split_at(targets.len() - census.links_made() as usize);
        self.links.catch_up(&edges.schedule, standing);
        if self.trail.is_empty() {
            let start = chosen.last().copied().unwrap_or_else(|| rng.below(census.nodes()));
            self.trail.push(start);
        }
        let mut at = self.trail[self.trail.len() - 1];
        for _ in self.trail.len() as u64..=hops {
            at = rng.pick(self.links.of(at));
            self.trail.push(at);
        }
        let degree = self.links.of(at).len() as u32;
        if degree == census.m() || chosen.contains(&at) || rng.below(highest) >= degree {
            return None;
        }
        // Large stretches are reached so rarely that this search costs O(1) a link on average.
        let place = census.stretch(degree).find(|&place| line[place as usize] == at)?;
        Some(Choice { place: Some(place), hops, ..Choice::any_of(degree) })
    }
}

impl Rule for Hapa {
    fn choose(&mut self, census: &Census, builder: &mut EdgeBuilder, rng: &mut Rng) -> Choice {
        if census.links_made() == 0 {
            self.ends = census.ends();
        }
        let ends = self.ends as f64;
        let highest = *census.open().last().expect("a peer is free");
        let exact = exact_hops(census.k());
        // A join's first attempt is made where the walk starts; every other follows a hop.
        let unhopped = u64::from(census.links_made() == 0);
        self.trail.clear();
        self.mixed = false;

        let mut attempts = rng.trials(f64::from(highest) / ends);
        while attempts <= exact {
            let hops = attempts - unhopped;
            if let Some(choice) = self.attempt(hops, highest, census, builder, rng) {
                return choice;
            }
            attempts += rng.trials(f64::from(highest) / ends);
        }
        self.mixed = true;
        let weight = census.weight::<2>();
        let hops = exact - unhopped + rng.trials(weight as f64 / (ends * ends));
        Choice { hops, ..Choice::any_of(census.holder::<2>(rng.below_u64(weight))) }
    }

    fn explain(&self, &Choice { degree, hops, .. }: &Choice, _: &Census) -> Reason {
        let stops = |peers: &[u32]| peers.iter().map(u32::to_string).collect::<Vec<_>>().join("→");
        let length = self.trail.len();
        let route = if self.mixed {
            "long enough to forget where it began".into()
        } else if length <= MOST_STOPS_SHOWN {
            stops(&self.trail)
        } else {
            format!("{}→…→{}", stops(&self.trail[..4]), stops(&self.trail[length - 3..]))
        };
        let text = format!(
            "The joiner walked {} ({route}) until a try succeeded, with a chance of {degree} in {}.",
            text::plural(hops, "hop"),
            text::count(self.ends)
        );
        Reason { text, picture: None }
    }
}
