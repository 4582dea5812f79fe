//! What a search must provide, and what it is given.

use super::copies::Chances;
use super::forward::{Forwarded, Forwarding, Queries};
use super::plan::{ForwardingSources, SearchPlan};
use crate::base::{Progress, Result};
use crate::graph::Graph;
use crate::measure::statistics::strata::sample;
use crate::measure::{Curve, Load, Message};

/// A search's facts, its measures and its plain form.
pub struct SearchSpec {
    /// The name in JSON.
    pub id: &'static str,
    pub short: &'static str,
    pub name: &'static str,
    /// The name in a narrow heading.
    pub heading: &'static str,
    /// The TTL at which overlays of the paper's size differ most clearly.
    pub reference_ttl: u32,
    /// Whether its reach depends on how many neighbours NF forwards to.
    pub has_fanout: bool,
    /// The mean curve over the plan's sources.
    pub measure: fn(&mut Session) -> Result<Curve>,
    /// The load at the plan's TTL, from the same sources.
    pub load: fn(&mut Session) -> Result<Load>,
    /// The messages of one query for each TTL from 1, until it dies out.
    pub trace: fn(&Query) -> Vec<Vec<Message>>,
}

/// One query, to be followed message by message.
pub struct Query<'a> {
    pub graph: &'a Graph,
    pub source: u32,
    pub plan: &'a SearchPlan,
    pub seed: u64,
}

/// The searches of one graph, and what they find out for each other.
pub struct Session<'a> {
    pub graph: &'a Graph,
    pub plan: &'a SearchPlan,
    pub seed: u64,
    /// One search's share of the work.
    pub progress: Progress,
    /// `None` if the item has one copy, as the hits then say it all.
    pub chances: Option<&'a Chances>,
    pub is_known_connected: bool,
    pub forwarded: Option<Forwarded>,
}

impl<'a> Session<'a> {
    pub fn new(graph: &'a Graph, plan: &'a SearchPlan, seed: u64, progress: Progress) -> Self {
        Self {
            graph,
            plan,
            seed,
            progress,
            chances: None,
            is_known_connected: false,
            forwarded: None,
        }
    }

    /// The load of NF or RW. Only measuring their hits tells how many sources they need.
    pub fn forwarded_load(&mut self, forwarding: Forwarding) -> Result<Load> {
        let Self { graph, plan, seed, .. } = *self;
        let progress = self.progress.clone();
        self.progress = progress.part(0.25);
        let queries = Queries { graph, fanout: plan.fanout, seed, chances: None };
        queries.load(forwarding, &self.forwarded()?.sources, plan.ttl, &progress.part(0.5))
    }

    /// NF and RW, which are measured together because a walker takes as many steps as NF sent
    /// messages from its source.
    pub fn forwarded(&mut self) -> Result<&Forwarded> {
        let Self { graph, plan, seed, chances, .. } = *self;
        let queries = Queries { graph, fanout: plan.fanout, seed, chances };
        let both = self.progress.part(2.0);
        let found = match (self.forwarded.take(), plan.counts(graph.nodes()).forwarding) {
            (Some(known), _) => known,
            (None, ForwardingSources::Count(count)) => {
                queries.over(&sample(count, graph.nodes(), seed), plan.ttl, &both)?
            }
            (None, ForwardingSources::Within(budget)) => {
                queries.until_precise(plan.ttl, budget, self.is_known_connected, &both)?
            }
        };
        Ok(self.forwarded.insert(found))
    }
}
