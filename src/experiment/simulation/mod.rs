//! A model grown by messages over several runs, beside its ideal.

pub mod recovery;
pub mod remarks;
pub mod timings;

use rayon::prelude::*;

use super::comparison::study::wave_size;
use super::{Cost, Measured, Recovery, Study, Subject, Timings};
use crate::base::{Progress, Result, quantile, sort_floats};
use crate::graph::{DegreeHistory, Graph};
use crate::measure::{Mean, Search};
use crate::protocol::turnover::{self, TurnedOver, Turnover};
use crate::protocol::{self, Conditions, EdgeList, MessageCounts, Outcome};

/// What to simulate. Equal simulations give equal results.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Simulation {
    /// The ideal. Its model, parameters, runs and searches are the protocol's too.
    pub study: Study,
    pub conditions: Conditions,
    /// What follows the growth. The ideal has none.
    pub turnover: Option<Turnover>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Simulated {
    /// Its one cost is the mean over the last tenth of the joins.
    pub by_messages: Measured,
    pub ideal: Measured,
    pub runs: u32,
    /// Over the last tenth of the joins, if any of them succeeded.
    pub join_ms: Option<Timings>,
    /// Sums over the runs.
    pub retries: u64,
    pub failed_joins: u64,
    pub right_count_share: Option<f64>,
    /// With a turnover, `by_messages` describes the overlay after it.
    pub recovery: Option<Recovery>,
}

impl Simulated {
    pub fn both(&self) -> [&Measured; 2] {
        [&self.ideal, &self.by_messages]
    }
}

/// What one run gave.
struct OneRun {
    measured: Measured,
    growth: Outcome,
    turnover: Option<TurnedOver>,
}

impl Simulation {
    pub fn bytes(&self) -> u64 {
        let params = &self.study.params;
        self.study.bytes()
            + protocol::bytes(params)
            + self.turnover.map_or(0, |_| turnover::bytes(params))
    }

    /// Fails at once if it could not run.
    pub fn admit(&self) -> Result<()> {
        let Study { model, params, runs, .. } = self.study;
        model.require_feasible(&params)?;
        if let Some(turnover) = &self.turnover {
            turnover::admit(model, &params, &self.conditions, turnover, runs)?;
        }
        protocol::admit(model, &params, &self.conditions, runs)
    }

    /// The results, and the overlay of the first run.
    pub fn run(&self, progress: &Progress) -> Result<(Simulated, EdgeList)> {
        self.admit()?;
        self.measure(progress)
    }

    /// Like [`Self::run`], however many runs there are.
    pub(super) fn measure(&self, progress: &Progress) -> Result<(Simulated, EdgeList)> {
        let runs: Vec<_> = (0..self.study.runs).map(|run| self.study.only_run(run)).collect();
        let each = progress.part(0.95 / runs.len() as f64);
        let mut first = None;
        let mut measured = Vec::new();
        let mut times = Vec::new();
        let mut shares = Vec::new();
        let mut turnovers = Vec::new();
        let mut retries = 0;
        let mut failed_joins = 0;
        for wave in runs.chunks(wave_size(self.bytes())?) {
            let done = wave.par_iter().with_max_len(1).map(|run| self.once(run, &each));
            for run in done.collect::<Result<Vec<_>>>()? {
                let outcome = run.growth;
                measured.push(run.measured);
                times.extend(outcome.late_times);
                if let Some(share) = outcome.right_count_share {
                    shares.push(share);
                }
                retries += outcome.retries;
                failed_joins += u64::from(outcome.failed_joins);
                if let Some(TurnedOver { overlay, tally, series }) = run.turnover {
                    first.get_or_insert(overlay);
                    turnovers.push((tally, series));
                }
                first.get_or_insert_with(|| EdgeList {
                    nodes: outcome.overlay.params.nodes,
                    edges: outcome.overlay.edges().collect(),
                });
            }
        }
        sort_floats(&mut times);
        let quantile = |percent| {
            times.get(quantile::rank(percent, times.len() as u64).checked_sub(1)? as usize).copied()
        };
        let nodes = Mean::of(measured.iter().map(|run| f64::from(run.nodes))).value.round() as u32;
        let simulated = Simulated {
            by_messages: Measured { nodes, ..self.study.pool(&measured) },
            ideal: self.study.run(&progress.part(0.05))?,
            runs: self.study.runs,
            join_ms: Timings::of(quantile),
            recovery: Recovery::over(&self.study, &turnovers),
            retries,
            failed_joins,
            right_count_share: (!shares.is_empty()).then(|| Mean::of(shares.iter().copied()).value),
        };
        Ok((simulated, first.expect("there is at least one run")))
    }

    fn once(&self, run: &Study, progress: &Progress) -> Result<OneRun> {
        let Study { model, params, search, .. } = *run;
        let growing = if self.turnover.is_some() { 0.2 } else { 0.95 };
        let growth = protocol::simulate(model, &params, &self.conditions, &progress.part(growing))?;
        let grown = &growth.overlay;
        let mut turnover = None;
        let graph = if let Some(plan) = &self.turnover {
            let ttl = Search::Fl.reference_ttl().min(search.map_or(1, |search| search.ttl));
            let progress = progress.part(0.95 - growing);
            let after =
                turnover::turn_over(model, &params, grown, &self.conditions, plan, ttl, &progress)?;
            let EdgeList { nodes, edges } = &turnover.insert(after).overlay;
            Graph::build(*nodes, edges.iter().copied(), &progress)?
        } else {
            Graph::build(grown.params.nodes, grown.edges(), progress)?
        };

        let histogram = graph.histogram();
        let fit = histogram.fit_below_cutoff(&params);
        let mut measured =
            Measured::of_degrees(Subject::Model(model), graph.nodes(), histogram, fit);
        if turnover.is_none() {
            measured.histories = vec![DegreeHistory::recount(grown).into()];
        }
        if let Some(plan) = search {
            measured.search = Some(plan.run(&graph, params.seed, &progress.part(0.05))?);
        }
        let MessageCounts { announce, replies, walk } = growth.late_messages;
        let per_join = |sum| sum as f64 / f64::from(growth.late_joins.max(1));
        let cost =
            Cost::of(grown.params.nodes, per_join(announce), per_join(replies), per_join(walk));
        measured.overhead.push(cost);
        Ok(OneRun { measured, growth, turnover })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::{Runs, Settings};
    use crate::growth::Model;
    use crate::measure::{Shape, Sources};
    use crate::theory::{Params, gamma_pure};

    fn simulated(
        model: Model,
        params: Params,
        runs: u32,
        conditions: Conditions,
    ) -> (Simulated, EdgeList) {
        let study = Settings { params, runs: Runs::Count(runs), ttl: 8, ..Settings::default() }
            .study(model);
        Simulation { study, conditions, turnover: None }.run(&Progress::default()).unwrap()
    }

    fn figures(result: &Measured) -> [f64; 3] {
        [
            result.fit.as_ref().unwrap().gamma,
            result.hits(Search::Fl, 4).value,
            result.hits(Search::Nf, 8).value,
        ]
    }

    fn assert_near(found: &[f64], reference: &[f64], tolerance: f64) {
        let is_near =
            |(found, reference): (&f64, &f64)| (found / reference - 1.0).abs() <= tolerance;
        assert!(found.iter().zip(reference).all(is_near), "{found:?} against {reference:?}");
    }

    fn low_cutoff(nodes: u32) -> Params {
        Params { m: 10, gamma: gamma_pure(2, 10).unwrap(), nodes, ..Params::default() }
    }

    /// The references here and below are from an independent prototype.
    #[test]
    #[ignore = "long: many seeded trials"]
    fn first_responders_cluster_and_lose_hits_and_kernels_walk_does_not() {
        for (model, reference, clustered) in [
            (Model::Sra, [1.53, 193.0, 125.0], 0.12),
            (Model::Sda, [1.534, 168.0, 104.0], 0.16),
            (Model::Gaian, [2.73, 389.0, 172.0], 0.03),
            (Model::Kernel, [1.54, 340.0, 246.0], 0.003),
        ] {
            let (result, first) = simulated(model, low_cutoff(2000), 6, Conditions::default());
            assert_near(&figures(&result.by_messages), &reference, 0.1);
            // The reference has one or two digits.
            let graph = Graph::from_edges(first.edges).unwrap();
            let found = Shape::of(&graph, Sources::Count(1), 1, &Progress::default())
                .unwrap()
                .clustering
                .value;
            assert!((found - clustered).abs() < 0.2 * clustered + 0.003, "{model}: {found}");
            if model == Model::Sra {
                assert_near(&figures(&result.ideal), &[1.53, 339.0, 245.0], 0.1);
            }
        }
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn gaian_is_like_ba_only_when_its_wait_dwarfs_the_latency() {
        let patient = Conditions { gaian_wait: 10_000.0, ..Conditions::default() };
        let (gaian, _) = simulated(Model::Gaian, low_cutoff(2000), 2, patient);
        assert_near(&figures(&gaian.by_messages)[..1], &[2.13], 0.05);
        let (ba, _) = simulated(Model::Ba, low_cutoff(2000), 2, Conditions::default());
        assert_near(&figures(&ba.by_messages)[1..], &[395.0, 220.0], 0.1);
        assert_near(
            &[ba.by_messages.final_cost().announce.value],
            &[0.95 * ba.ideal.final_cost().announce.value],
            0.01,
        );
    }

    #[test]
    fn kernels_walk_gives_its_ideal_for_a_few_hops() {
        for (params, reference, hops) in [
            (Params::default(), [2.98, 2949.0, 172.0], 129.0),
            (low_cutoff(10_000), [1.54, 414.0, 270.0], 29.0),
        ] {
            let (result, _) = simulated(Model::Kernel, params, 4, Conditions::default());
            assert_near(&figures(&result.by_messages), &reference, 0.05);
            assert_near(
                &[
                    result.by_messages.final_cost().total.value,
                    result.ideal.final_cost().walk.value,
                ],
                &[hops; 2],
                0.1,
            );
        }
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn hapa_and_random_by_messages_are_their_ideals() {
        for model in [Model::Hapa, Model::Random] {
            let (result, _) = simulated(model, low_cutoff(1000), 8, Conditions::default());
            assert_near(&figures(&result.by_messages), &figures(&result.ideal), 0.05);
        }
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn loss_drags_sdas_exponent_down_and_leaves_sras() {
        #[derive(Debug)]
        struct Found {
            gamma: f64,
            right_counts: Option<f64>,
        }
        let at = |model, loss| {
            let params = Params { m: 20, nodes: 2000, ..Params::default() };
            let (result, _) =
                simulated(model, params, 4, Conditions { loss, ..Conditions::default() });
            Found { gamma: figures(&result.by_messages)[0], right_counts: result.right_count_share }
        };
        let [none, some, much] = [0.0, 0.01, 0.05].map(|loss| at(Model::Sda, loss));
        assert!(
            (none.gamma - 3.005).abs() < 0.005 && some.gamma < 2.9 && much.gamma < some.gamma - 0.1,
            "{none:?} {some:?} {much:?}"
        );
        assert!(
            none.right_counts == Some(1.0)
                && some.right_counts < Some(0.9)
                && much.right_counts < Some(0.1),
            "{some:?} {much:?}"
        );
        assert_near(
            &[0.0, 0.01, 0.05].map(|loss| at(Model::Sra, loss).gamma),
            &[2.90, 2.90, 2.87],
            0.04,
        );
    }
}
