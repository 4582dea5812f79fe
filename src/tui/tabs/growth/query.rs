//! A query on its way through the drawn networks.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use super::steps::{Outcomes, Steps};
use crate::base::text::{count, plural};
use crate::base::{Error, Progress, Result, random};
use crate::experiment::DRAWN;
use crate::graph::Graph;
use crate::growth::Model;
use crate::measure::{self, Message, Search, SearchPlan};
use crate::tui::context::Context;

/// Seconds for one hop.
const HOP: f64 = 0.7;

/// The same query from the latest peer of each model's network.
pub struct ShownQuery {
    through: Steps,
    search: Search,
    /// Counts the queries in a row, so that each draws afresh.
    pub number: u64,
    /// The messages of each hop.
    traces: BTreeMap<Model, Vec<Vec<Message>>>,
    /// The hops that have passed.
    clock: f64,
}

/// A query at one moment.
pub struct QueryState<'a> {
    pub source: u32,
    /// The messages that have arrived.
    pub arrived: Vec<Message>,
    /// Those under way.
    pub flying: &'a [Message],
    /// How far those have come, from 0 to 1.
    pub way: f64,
    /// The peers that have seen it, the source too.
    pub reached: BTreeSet<u32>,
    /// What has happened so far, in full and in brief.
    pub words: [String; 2],
}

impl ShownQuery {
    pub fn new(
        through: &Steps,
        outcomes: &Outcomes,
        search: Search,
        number: u64,
        cx: &Context,
    ) -> Result<Self> {
        let params = through.params;
        let nodes = params.clique() + through.joins;
        if nodes > DRAWN {
            let remedy = match DRAWN.checked_sub(params.clique()) {
                Some(join) => format!("g goes back to join {join} or before"),
                None => "lower k".into(),
            };
            return Err(Error::invalid(format!(
                "a query is shown in up to {DRAWN} peers, not {}; {remedy}",
                count(nodes)
            )));
        }
        let plan = SearchPlan { fanout: params.k, ..cx.settings.real_search() };
        let mut traces = BTreeMap::new();
        for (&model, outcome) in outcomes {
            if let Some(sketch) = outcome.as_ref().ok().and_then(|step| step.sketch.as_ref()) {
                let graph =
                    Graph::build(nodes, sketch.links.iter().copied(), &Progress::default())?;
                traces.insert(
                    model,
                    search.trace(&measure::Query {
                        graph: &graph,
                        source: nodes - 1,
                        plan: &plan,
                        seed: random::derive(params.seed, number),
                    }),
                );
            }
        }
        if !traces.contains_key(&cx.focus) {
            return Err(Error::invalid(format!(
                "{} has no network to send a query through",
                cx.focus
            )));
        }
        Ok(Self { through: through.clone(), search, number, traces, clock: 0.0 })
    }

    pub fn is_through(&self, steps: &Steps) -> bool {
        self.through == *steps
    }

    pub fn is_moving(&self) -> bool {
        self.traces.values().any(|hops| self.clock < hops.len() as f64)
    }

    pub fn advance(&mut self, elapsed: Duration) {
        self.clock += elapsed.as_secs_f64().min(HOP) / HOP;
    }

    pub fn state(&self, model: Model) -> Option<QueryState<'_>> {
        let hops = self.traces.get(&model)?;
        let nodes = self.through.params.clique() + self.through.joins;
        let done = (self.clock as usize).min(hops.len());
        let mut arrived = hops[..done].concat();
        let mut flying = hops.get(done).map_or(&[][..], Vec::as_slice);
        let mut way = self.clock.fract();
        if self.search == Search::Rw && !flying.is_empty() {
            // A walker takes the steps of a TTL one after another.
            let steps = way * flying.len() as f64;
            let (taken, rest) = flying.split_at(steps as usize);
            arrived.extend(taken);
            flying = &rest[..1];
            way = steps.fract();
        }
        let source = nodes - 1;
        let reached: BTreeSet<_> =
            arrived.iter().map(|message| message.to).chain([source]).collect();
        let name = self.search.short();
        let hits = reached.len() - 1;
        let others = nodes - 1;
        let messages = plural(arrived.len() as u64, "message");
        let steps = plural(arrived.len() as u64, "step");
        let words = match self.search {
            Search::Rw => [
                format!("RW reached {hits} of {others} in {steps}, NF's messages by TTL {done}"),
                format!("RW: {hits} of {others} in {steps}"),
            ],
            _ => [
                format!("{name}, TTL {done}: reached {hits} of {others} peers with {messages}"),
                format!("{name} TTL {done}: {hits} of {others}, {messages}"),
            ],
        };
        Some(QueryState { source, arrived, flying, way, reached, words })
    }
}
