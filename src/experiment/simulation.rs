//! A model grown by messages over several runs, beside its ideal.

use rayon::prelude::*;

use super::study::wave_size;
use super::{Cost, Measured, Study, Subject};
use crate::base::{Progress, Result, sort_floats};
use crate::graph::{Graph, Overlay};
use crate::measure::Mean;
use crate::protocol::{self, Conditions, MessageCounts, Outcome};

/// What to simulate. Equal simulations give equal results.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Simulation {
    /// The ideal. Its model, parameters, runs and searches are the protocol's too.
    pub study: Study,
    pub conditions: Conditions,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Simulated {
    /// Its one cost is the mean over the last tenth of the joins.
    pub by_messages: Measured,
    pub ideal: Measured,
    pub runs: u32,
    /// Over the last tenth of the joins, if any of them succeeded.
    pub join_ms: Option<JoinTimes>,
    /// Sums over the runs.
    pub retries: u64,
    pub failed_joins: u64,
    pub right_count_share: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct JoinTimes {
    pub median: f64,
    pub p95: f64,
}

impl Simulation {
    pub fn bytes(&self) -> u64 {
        self.study.bytes() + protocol::bytes(&self.study.params)
    }

    /// Fails at once if it could not run.
    pub fn admit(&self) -> Result<()> {
        let Study { model, params, runs, .. } = self.study;
        model.require_feasible(&params.check()?)?;
        protocol::admit(model, &params, &self.conditions, runs)
    }

    /// The results, and the overlay of the first run.
    pub fn run(&self, progress: &Progress) -> Result<(Simulated, Overlay)> {
        self.admit()?;
        self.measure(progress)
    }

    /// Like [`Self::run`], however many runs there are.
    pub(super) fn measure(&self, progress: &Progress) -> Result<(Simulated, Overlay)> {
        let runs: Vec<_> = (0..self.study.runs).map(|run| self.study.only_run(run)).collect();
        let each = progress.part(0.95 / runs.len() as f64);
        let mut first = None;
        let mut measured = Vec::new();
        let mut times = Vec::new();
        let mut shares = Vec::new();
        let mut retries = 0;
        let mut failed_joins = 0;
        for wave in runs.chunks(wave_size(self.bytes())?) {
            let done = wave.par_iter().with_max_len(1).map(|run| self.once(run, &each));
            for (result, outcome) in done.collect::<Result<Vec<_>>>()? {
                measured.push(result);
                times.extend(outcome.late_times);
                if let Some(share) = outcome.right_count_share {
                    shares.push(share);
                }
                retries += outcome.retries;
                failed_joins += u64::from(outcome.failed_joins);
                first.get_or_insert(outcome.overlay);
            }
        }
        sort_floats(&mut times);
        let quantile = |share: f64| {
            times.get(((share * times.len() as f64).ceil() as usize).max(1) - 1).copied()
        };
        let nodes = Mean::of(measured.iter().map(|run| f64::from(run.nodes))).value.round() as u32;
        let simulated = Simulated {
            by_messages: Measured { nodes, ..self.study.pool(&measured) },
            ideal: self.study.run(&progress.part(0.05))?,
            runs: self.study.runs,
            join_ms: quantile(0.5)
                .zip(quantile(0.95))
                .map(|(median, p95)| JoinTimes { median, p95 }),
            retries,
            failed_joins,
            right_count_share: (!shares.is_empty()).then(|| Mean::of(shares.iter().copied()).value),
        };
        Ok((simulated, first.expect("there is at least one run")))
    }

    fn once(&self, run: &Study, progress: &Progress) -> Result<(Measured, Outcome)> {
        let outcome =
            protocol::simulate(run.model, &run.params, &self.conditions, &progress.part(0.95))?;
        let overlay = &outcome.overlay;
        let MessageCounts { announce, replies, walk } = outcome.late_messages;
        let nodes = overlay.params.nodes;
        let mut search = None;
        if let Some(plan) = run.search {
            let graph = Graph::build(nodes, overlay.edges(), progress)?;
            search = Some(plan.run(&graph, run.params.seed, &progress.part(0.05))?);
        }
        let per_join = |sum| sum as f64 / f64::from(outcome.late_joins.max(1));
        let subject = Subject::Model(run.model);
        let measured = Measured {
            search,
            overhead: vec![Cost::of(nodes, per_join(announce), per_join(replies), per_join(walk))],
            ..Measured::of_degrees(subject, nodes, overlay.histogram().clone(), overlay.fit())
        };
        Ok((measured, outcome))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::{Runs, Settings};
    use crate::growth::Model;
    use crate::measure::{Search, Shape, Sources};
    use crate::theory::{Params, gamma_pure};

    fn simulated(
        model: Model,
        params: Params,
        runs: u32,
        conditions: Conditions,
    ) -> (Simulated, Overlay) {
        let study = Settings { params, runs: Runs::Count(runs), ttl: 8, ..Settings::default() }
            .study(model);
        Simulation { study, conditions }.run(&Progress::default()).unwrap()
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
            let found = Shape::of(&first.to_graph(), Sources::Count(1), 1, &Progress::default())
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
