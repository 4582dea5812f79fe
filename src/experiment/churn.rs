//! A churn run: grow an overlay, then follow it through leaves and joins.

use super::Settings;
use crate::base::{Error, Progress, Result, memory, text::count};
use crate::graph::{Graph, Histogram, MutableGraph};
use crate::growth::Model;
use crate::growth::churn::{ChurnEvent, ChurningOverlay, Costs, Victims, repairing};
use crate::measure::{Checkpoint, Fit, NoFit, Search, SearchPlan, largest_component, mean_hits};
use crate::theory::{Limit, Params};

/// A run's history has so many evenly spaced checkpoints after the first.
const CHECKPOINTS: u32 = 40;

/// A churn run that the network can bear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    pub params: Params,
    pub model: Model,
    pub leaves: u32,
    pub joins: u32,
    pub victims: Victims,
    pub repair: bool,
    /// The TTL of the flood whose hit rate is followed.
    pub ttl: u32,
}

impl Plan {
    /// Refuses a run that would shrink the network below its starting clique.
    pub fn new(settings: &Settings) -> Result<Self> {
        let params = settings.params;
        let churn = settings.churn;
        repairing(churn.model)?;
        churn.model.require_feasible(&params)?;
        let leaves = settings.leaves();
        let joins = churn.joins;
        // A leave comes before the join that makes up for it.
        let most = if params.joins() == 0 { 0 } else { params.joins() + joins.saturating_sub(1) };
        if leaves > most {
            return Err(Error::invalid(format!(
                "{} leaves would take {} peers below the smallest network, 2k+1 = {}; ask for at \
                 most {} leaves, or for more joins or peers",
                count(leaves),
                count(params.nodes),
                params.clique(),
                count(most)
            )));
        }
        let ttl = settings.ttl.min(Search::Fl.reference_ttl());
        let plan = Self {
            params,
            model: churn.model,
            leaves,
            joins,
            victims: churn.victims,
            repair: churn.repair,
            ttl,
        };
        Limit::EDGES.admit(u64::from(params.k) * u64::from(plan.most_peers()))?;
        Ok(plan)
    }

    pub fn events(&self) -> u32 {
        self.leaves + self.joins
    }

    /// The fit to the overlay's degrees at some moment.
    pub fn fit(&self, histogram: &Histogram) -> Result<Fit, NoFit> {
        let fit = histogram.fit_below_cutoff(&self.params)?;
        Ok(fit.aimed_at(self.model.target_gamma(&self.params)))
    }

    fn most_peers(&self) -> u32 {
        self.params.nodes + self.joins.saturating_sub(self.leaves)
    }

    /// How many of the first `events` are joins. They are spread evenly among the leaves.
    fn joins_among(&self, events: u32) -> u32 {
        (u64::from(events) * u64::from(self.joins) / u64::from(self.events().max(1))) as u32
    }

    fn bytes(&self) -> u64 {
        let k = self.params.k;
        let nodes = self.most_peers();
        let graph = Graph::bytes(nodes, u64::from(k) * u64::from(nodes));
        let dialled = 8 * u64::from(k) * u64::from(nodes);
        self.model.bytes(&self.params)
            + MutableGraph::bytes(k, nodes)
            + graph
            + dialled
            + SearchPlan::bytes(nodes)
    }
}

/// A run at one moment.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub plan: Plan,
    /// The checkpoints so far. The last is of this moment.
    pub history: Vec<Checkpoint>,
    pub histogram: Histogram,
    pub latest: Option<ChurnEvent>,
    pub costs: Costs,
}

impl State {
    pub fn now(&self) -> &Checkpoint {
        self.history.last().expect("a run starts with a checkpoint")
    }
}

/// A churn run under way.
pub struct Run {
    plan: Plan,
    network: ChurningOverlay,
    done: u32,
    history: Vec<Checkpoint>,
    latest: Option<ChurnEvent>,
}

impl Run {
    /// Grows the overlay.
    pub fn start(plan: Plan, progress: &Progress) -> Result<Self> {
        memory::require(plan.bytes())?;
        let mut growth = plan.model.start(&plan.params)?;
        growth.grow_to(plan.params.nodes, &progress.part(0.0))?;
        let network = ChurningOverlay::new(
            &growth.finish(),
            plan.model,
            plan.repair,
            plan.most_peers(),
            progress,
        )?;
        let mut run = Self { plan, network, done: 0, history: Vec::new(), latest: None };
        run.history.push(run.checkpoint(progress)?);
        Ok(run)
    }

    /// Whether this run can go on to the moment after `events` events of `plan`.
    pub fn can_reach(&self, plan: &Plan, events: u32) -> bool {
        self.plan == *plan && self.done <= events
    }

    /// Goes on until `events` events have happened. After an error the run must be dropped.
    pub fn advance(&mut self, events: u32, progress: &Progress) -> Result<State> {
        let plan = self.plan;
        let interval = plan.events().div_ceil(CHECKPOINTS);
        let part = 1.0 / f64::from(events - self.done);
        while self.done < events {
            self.step(progress)?;
            if self.done.is_multiple_of(interval) {
                self.history.push(self.checkpoint(progress)?);
            }
            progress.advance(part)?;
        }
        let mut history = self.history.clone();
        if history.last().is_some_and(|last| last.events < self.done) {
            history.push(self.checkpoint(progress)?);
        }
        let histogram = self.network.graph().census().histogram();
        Ok(State {
            plan,
            history,
            histogram,
            latest: self.latest.clone(),
            costs: self.network.costs(),
        })
    }

    fn step(&mut self, progress: &Progress) -> Result<()> {
        let plan = self.plan;
        let is_join = plan.joins_among(self.done + 1) > plan.joins_among(self.done);
        self.latest = Some(if is_join {
            self.network.join()
        } else {
            self.network.leave(plan.victims, progress)?
        });
        self.done += 1;
        Ok(())
    }

    /// The mean messages that a leave costs over the whole run. It takes no further checkpoints.
    pub fn messages_per_leave(mut self, progress: &Progress) -> Result<f64> {
        while self.done < self.plan.events() {
            self.step(progress)?;
            progress.advance(1.0 / f64::from(self.plan.events()))?;
        }
        Ok(self.network.costs().messages() as f64 / f64::from(self.plan.leaves.max(1)))
    }

    /// The network as it stands, renumbered from 0.
    pub fn graph(&self, progress: &Progress) -> Result<Graph> {
        self.network.graph().to_graph(progress)
    }

    fn checkpoint(&self, progress: &Progress) -> Result<Checkpoint> {
        let Plan { params, ttl, .. } = self.plan;
        let graph = self.network.graph();
        let edges = self.network.edges();
        let nodes = graph.census().nodes();
        let joins = self.plan.joins_among(self.done);
        let (hits, largest) = rayon::join(
            || mean_hits(graph, edges, ttl, params.seed, progress),
            || largest_component(&graph.links, progress),
        );
        Ok(Checkpoint {
            events: self.done,
            leaves: self.done - joins,
            joins,
            nodes,
            edges,
            fit: self.plan.fit(&graph.census().histogram()).ok(),
            largest_component: largest?,
            hit_rate: hits? / f64::from(nodes - 1),
        })
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;
    use crate::experiment::settings::ChurnSettings;
    use crate::measure::health::SOURCES;
    use crate::measure::search::flood::flood;
    use crate::measure::statistics::strata::sample;

    fn plan(params: Params, leaves: u32, joins: u32) -> Result<Plan> {
        let churn = ChurnSettings { leaves: Some(leaves), joins, ..Settings::default().churn };
        Plan::new(&Settings { params, churn, ttl: 1, ..Settings::default() })
    }

    fn finish(plan: Plan) -> (State, Graph) {
        let progress = Progress::default();
        let mut run = Run::start(plan, &progress).unwrap();
        (run.advance(plan.events(), &progress).unwrap(), run.graph(&progress).unwrap())
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn repair_keeps_the_overlay_whole_and_scale_free() {
        let mut cases = Vec::new();
        for (k, gamma) in [(2, 2.5), (2, 3.0), (3, 2.5), (3, 3.0)] {
            for (model, tolerance) in [(Model::Sra, 0.1), (Model::SdaTight, 0.01)] {
                for (leaves, joins, victims) in [
                    (25_000, 0, Victims::Random),
                    (10_000, 0, Victims::Hubs),
                    (50_000, 50_000, Victims::Random),
                ] {
                    let params = Params { k, m: 20, gamma, nodes: 50_000, ..Params::default() };
                    cases.push((
                        Plan { model, victims, ..plan(params, leaves, joins).unwrap() },
                        tolerance,
                    ));
                }
            }
        }
        cases.into_par_iter().for_each(|(plan, tolerance)| {
            let (state, graph) = finish(plan);
            let now = state.now();
            let k = plan.params.k;
            assert_eq!(now.nodes, 50_000 + plan.joins - plan.leaves);
            let distinct: std::collections::BTreeSet<_> = graph.edges().collect();
            assert_eq!(
                (now.edges, distinct.len() as u32),
                ((k * now.nodes).into(), k * now.nodes),
                "{plan:?}"
            );
            assert_eq!(graph.histogram().count(k, 20), u64::from(now.nodes), "{plan:?}");
            assert_eq!(now.largest_component, now.nodes, "{plan:?}");
            assert!(
                (now.fit.unwrap().gamma - plan.params.gamma).abs() < tolerance,
                "{plan:?}: {now:?}"
            );
        });
    }

    /// The mean γ and the share at the cutoff of six runs, all of which must stay connected.
    fn redialled(model: Model, params: Params, leaves: u32, joins: u32) -> (f64, f64) {
        let run = |seed| {
            let plan = Plan { model, ..plan(Params { seed, ..params }, leaves, joins).unwrap() };
            let (state, _) = finish(plan);
            let now = *state.now();
            assert_eq!(
                (now.largest_component, now.edges),
                (now.nodes, (params.k * now.nodes).into())
            );
            let at_cutoff = state.histogram.count(params.m, params.m) as f64 / f64::from(now.nodes);
            (now.fit.unwrap().gamma / 6.0, at_cutoff / 6.0)
        };
        let (gammas, shares): (Vec<f64>, Vec<f64>) = (1..=6).into_par_iter().map(run).unzip();
        (gammas.iter().sum(), shares.iter().sum())
    }

    /// The reference values come from an independent prototype. One run's γ varies by about 0.02.
    #[test]
    #[ignore = "long: many seeded trials"]
    fn redialling_gives_the_reference_values() {
        for (k, m, gamma, expected_gamma, expected_share) in [
            (2, 20, 3.0, 2.984, 0.0599),
            (2, 50, 3.0, 3.008, 0.0190),
            (2, 50, 2.4656, 2.463, 0.0002),
            (3, 30, 2.6, 2.600, 0.0260),
        ] {
            let params = Params { k, m, gamma, ..Params::default() };
            let (found, share) = redialled(Model::Kernel, params, 50_000, 50_000);
            assert!((found - expected_gamma).abs() < 0.03, "{params}: {found}");
            assert!((share - expected_share).abs() < 0.002, "{params}: {share}");
        }
        let (halved, _) = redialled(Model::Kernel, Params { m: 20, ..Params::default() }, 5000, 0);
        assert!((halved - 2.95).abs() < 0.05, "{halved}");
    }

    #[test]
    fn a_checkpoint_equals_that_of_the_finished_graph() {
        for (repair, ttl, leaves) in
            [(true, 2, 9000), (true, 4, 9000), (false, 4, 9000), (false, 4, 19_000)]
        {
            let params = Params { nodes: 20_000, ..Params::default() };
            let (state, graph) = finish(Plan { repair, ttl, ..plan(params, leaves, 500).unwrap() });
            let now = state.now();
            let progress = Progress::default();
            let curve = flood(&graph, &sample(SOURCES, graph.nodes(), params.seed), ttl, &progress)
                .unwrap();
            assert_eq!((now.nodes, now.edges), (graph.nodes(), graph.edge_count()));
            assert_eq!(now.largest_component, graph.components(&progress).unwrap()[0]);
            assert_eq!(now.hit_rate, curve.hits[ttl as usize] / f64::from(now.nodes - 1));
        }
    }

    #[test]
    fn with_large_hubs_the_hit_rate_is_near_the_exact_one() {
        for (seed, ttl) in [(1, 1), (1, 2), (2, 2), (3, 2), (4, 4)] {
            let gamma = crate::theory::gamma_pure(2, 3000).unwrap();
            let params = Params { m: 3000, gamma, nodes: 20_000, seed, ..Params::default() };
            let (state, graph) = finish(Plan { ttl, ..plan(params, 1, 0).unwrap() });
            let exact = graph.flood(4).hits[ttl as usize] / f64::from(graph.nodes() - 1);
            let found = state.now().hit_rate;
            assert!((found / exact - 1.0).abs() < 0.03, "{found} against {exact}");
        }
    }

    #[test]
    fn without_repair_an_attack_on_the_hubs_shatters_it() {
        let params = Params { m: 20, gamma: 2.5, nodes: 50_000, ..Params::default() };
        let (state, _) = finish(Plan {
            victims: Victims::Hubs,
            repair: false,
            ..plan(params, 10_000, 0).unwrap()
        });
        assert!(state.now().largest_component < 400);
        assert_eq!(state.costs, Costs::default());
    }

    #[test]
    fn exactly_the_runs_that_stay_above_the_clique_are_allowed() {
        let cases = (5..14).flat_map(|nodes| (0..14).map(move |leaves| (nodes, leaves)));
        let cases =
            cases.flat_map(|(nodes, leaves)| (0..7).map(move |joins| (nodes, leaves, joins)));
        for (nodes, leaves, joins) in cases {
            let params = Params { nodes, ..Params::default() };
            let unchecked = Plan { leaves, joins, ..plan(params, 0, 0).unwrap() };
            let size =
                |events| i64::from(nodes + 2 * unchecked.joins_among(events)) - i64::from(events);
            let bearable = (0..=leaves + joins).all(|events| size(events) >= 5);
            assert_eq!(plan(params, leaves, joins).is_ok(), bearable, "{nodes} −{leaves} +{joins}");
        }
    }
}
