//! Load: the messages that a peer sends for one query, as a mean over all sources.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::graph::Graph;
use crate::measure::Mean;

/// One peer in so many counts as a hub.
const PEERS_PER_HUB: u32 = 100;

/// How one search's messages are shared among the peers.
#[derive(Clone, Debug, PartialEq)]
pub struct Load {
    pub ttl: u32,
    pub sources: u32,
    /// The mean load of all peers.
    pub mean: Mean,
    /// The mean load of the peers with the highest degree. The highest load of any peer would mostly
    /// measure the noise of sampling.
    pub busiest: Mean,
    /// The share of all messages that the best-linked hundredth of the peers send. Each counts with
    /// the mean load of its degree.
    pub hub_share: Mean,
    /// By ascending degree.
    pub by_degree: Vec<DegreeLoad>,
}

/// The peers of one degree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DegreeLoad {
    pub degree: u32,
    pub peers: u64,
    pub mean: f64,
    /// The half-width of its 95% interval, if several runs have this degree.
    pub ci95: Option<f64>,
}

impl Load {
    /// Whether a graph of this size has any hubs. Without, `hub_share` is 0.
    pub fn has_hubs(nodes: u32) -> bool {
        nodes >= PEERS_PER_HUB
    }

    /// The summary of every peer's load, without sampling errors.
    pub(super) fn of_peers(roles: &Roles, ttl: u32, sources: u32, loads: &[f64]) -> Self {
        let mut sums = vec![0.0; roles.highest_degree as usize + 1];
        let mut of_hubs = 0.0;
        for (peer, &load) in (0..).zip(loads) {
            sums[roles.degree(peer) as usize] += load;
            of_hubs += load * roles.hub_weight(peer);
        }
        let group = |&(degree, peers): &(u32, u64)| DegreeLoad {
            degree,
            peers,
            mean: sums[degree as usize] / peers as f64,
            ci95: None,
        };
        let by_degree: Vec<_> = roles.graph.histogram().bins().iter().map(group).collect();
        let total: f64 = sums.iter().sum();
        Self {
            ttl,
            sources,
            mean: Mean::single(total / loads.len() as f64),
            busiest: Mean::single(by_degree.last().map_or(0.0, |group| group.mean)),
            hub_share: Mean::single(if total > 0.0 { of_hubs / total } else { 0.0 }),
            by_degree,
        }
    }

    /// Adds the errors that come from sampling `queries`.
    ///
    /// `standard_error` gives the error of the mean of one value for each query. It is also told how
    /// far, at the least, the value of a query that the sample has missed may lie from the others.
    /// Such a query may be the only one to reach a hub, which then sends `per_visit` messages.
    pub(super) fn set_errors(
        &mut self,
        queries: &[QueryLoad],
        per_visit: u32,
        standard_error: impl Fn(&[f64], f64) -> f64,
    ) {
        let error = |value: &dyn Fn(&QueryLoad) -> f64| {
            standard_error(&queries.iter().map(value).collect::<Vec<_>>(), per_visit.into())
        };
        let peers = self.by_degree.iter().map(|group| group.peers).sum::<u64>() as f64;
        let busiest_peers = self.by_degree.last().map_or(1, |group| group.peers) as f64;
        self.mean.sampling_error = error(&|query| query.all as f64) / peers;
        self.busiest.sampling_error = error(&|query| query.by_busiest as f64) / busiest_peers;
        let share = self.hub_share.value;
        let messages = self.mean.value * peers;
        if messages > 0.0 && Self::has_hubs(peers as u32) {
            // The error of a ratio is that of what each query has beyond the ratio.
            let beyond = error(&|query| query.by_hubs - share * query.all as f64);
            self.hub_share.sampling_error = beyond / messages;
        }
    }

    /// The mean over runs, or `None` without any. The peers of each degree are pooled.
    pub fn over(runs: &[&Self]) -> Option<Self> {
        let mean = |of: fn(&Self) -> Mean| Mean::over(runs.iter().map(|&run| of(run)));
        let mut by_degree = BTreeMap::<u32, Vec<DegreeLoad>>::new();
        for &group in runs.iter().flat_map(|run| &run.by_degree) {
            by_degree.entry(group.degree).or_default().push(group);
        }
        let pool = |(degree, groups): (u32, Vec<DegreeLoad>)| {
            let peers = groups.iter().map(|group| group.peers).sum();
            let part = |group: &DegreeLoad| group.mean * (group.peers as f64 / peers as f64);
            let ci95 = Mean::of(groups.iter().map(|group| group.mean)).ci95;
            DegreeLoad { degree, peers, mean: groups.iter().map(part).sum(), ci95 }
        };
        Some(Self {
            ttl: runs.first()?.ttl,
            sources: runs.iter().map(|run| run.sources).max()?,
            mean: mean(|run| run.mean),
            busiest: mean(|run| run.busiest),
            hub_share: mean(|run| run.hub_share),
            by_degree: by_degree.into_iter().map(pool).collect(),
        })
    }
}

/// Which of a graph's peers are the busiest, and which are hubs.
pub struct Roles<'a> {
    graph: &'a Graph,
    pub highest_degree: u32,
    /// The peers above this degree are hubs, and those of it share the places that are left.
    border_degree: u32,
    places_per_border_peer: f64,
}

impl<'a> Roles<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let histogram = graph.histogram();
        let highest_degree = histogram.highest();
        let mut roles = Self {
            graph,
            highest_degree,
            border_degree: highest_degree,
            places_per_border_peer: 0.0,
        };
        let mut places_left = u64::from(graph.nodes() / PEERS_PER_HUB);
        for &(degree, peers) in histogram.bins().iter().rev() {
            if peers > places_left {
                roles.border_degree = degree;
                roles.places_per_border_peer = places_left as f64 / peers as f64;
                break;
            }
            places_left -= peers;
        }
        roles
    }

    #[inline]
    fn degree(&self, peer: u32) -> u32 {
        self.graph.neighbours(peer).len() as u32
    }

    /// The part of this peer's messages that counts as sent by hubs.
    #[inline]
    fn hub_weight(&self, peer: u32) -> f64 {
        match self.degree(peer).cmp(&self.border_degree) {
            Ordering::Greater => 1.0,
            Ordering::Equal => self.places_per_border_peer,
            Ordering::Less => 0.0,
        }
    }

    /// What it adds to a query if this peer sends so many messages.
    #[inline]
    pub fn sending(&self, peer: u32, messages: u32) -> QueryLoad {
        let all = u64::from(messages);
        QueryLoad {
            all,
            by_busiest: if self.degree(peer) == self.highest_degree { all } else { 0 },
            by_hubs: f64::from(messages) * self.hub_weight(peer),
        }
    }
}

/// The messages of one query, by who sent them.
#[derive(Clone, Copy, Default)]
pub struct QueryLoad {
    all: u64,
    by_busiest: u64,
    by_hubs: f64,
}

impl std::ops::AddAssign for QueryLoad {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.all += other.all;
        self.by_busiest += other.by_busiest;
        self.by_hubs += other.by_hubs;
    }
}
