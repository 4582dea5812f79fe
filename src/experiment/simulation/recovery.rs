//! How an overlay fares in a turnover and after it, over several runs.

use super::timings::Timings;
use crate::experiment::{Measured, Study, Subject};
use crate::graph::Histogram;
use crate::measure::{Checkpoint, Mean};
use crate::protocol::turnover::{RepairTally, TimeCounts, TimedCheckpoint};

/// With fewer than this share of the peers connected, an overlay has fallen apart.
const WHOLE: f64 = 0.995;

#[derive(Clone, Debug, PartialEq)]
pub struct Recovery {
    /// The first run, whose overlay is also the one that is written.
    pub first: RepairTally,
    pub series: Vec<TimedCheckpoint>,
    /// The rest is over all runs. A mean is `None` if nothing happened to take it over.
    pub redial_hops: Option<f64>,
    pub messages_per_leave: Option<f64>,
    pub repair_ms: Option<Timings>,
    pub given_up: u64,
    pub during: During,
    /// The share of the peers that are in the largest component at the end.
    pub connected: Mean,
    /// The same at the worst of each run's samples.
    pub least_connected: Mean,
}

/// The overlay while peers are crashing. Once they stop, its repairs catch up and flatter it.
#[derive(Clone, Debug, PartialEq)]
pub struct During {
    /// Its mean size, and the pooled degrees of all samples with their fit.
    pub degrees: Measured,
    /// The share of the peers that are in the largest component.
    pub connected: Mean,
    /// The peers that a flood reaches, by TTL.
    pub hits: Vec<Mean>,
}

impl During {
    fn over(study: &Study, runs: &[&[TimedCheckpoint]]) -> Self {
        let mean = |value: &dyn Fn(&TimedCheckpoint) -> f64| {
            Mean::of(runs.iter().map(|samples| Mean::of(samples.iter().map(value)).value))
        };
        let nodes = mean(&|sample| sample.checkpoint.nodes.into()).value.round() as u32;
        let one_run = |samples: &&[TimedCheckpoint]| {
            let histogram: Histogram =
                samples.iter().flat_map(|sample| sample.histogram.bins()).copied().collect();
            let fit = histogram.fit_below_cutoff(&study.params);
            Measured::of_degrees(Subject::Model(study.model), nodes, histogram, fit)
        };
        let pooled = study.pool(&runs.iter().map(one_run).collect::<Vec<_>>());
        let samples_each = Mean::of(runs.iter().map(|samples| samples.len() as f64)).value;
        let target = study.model.target_gamma(&study.params);
        let fit = pooled.fit.clone().map(|fit| fit.of_repeats(samples_each).aimed_at(target));
        let ttls = 0..runs[0][0].hits.len();
        let degrees = Measured { nodes, fit, ..pooled };
        Self {
            connected: mean(&|sample| sample.checkpoint.connected()),
            hits: ttls.map(|ttl| degrees.for_ranking(mean(&|sample| sample.hits[ttl]))).collect(),
            degrees,
        }
    }
}

/// The samples from the second half of a run's turnover, until its last crash. If there are none, as
/// with a mass crash alone, it is the first sample after the crashes.
fn while_crashing<'a>(tally: &RepairTally, series: &'a [TimedCheckpoint]) -> &'a [TimedCheckpoint] {
    let first_with = |leaves| series.partition_point(|sample| sample.checkpoint.leaves < leaves);
    // As many peers join as crash one by one, and the others crashed at once.
    let halfway = first_with(tally.leaves - tally.joins / 2);
    let end = first_with(tally.leaves);
    &series[halfway..end.max(halfway + 1)]
}

impl Recovery {
    /// From each run's tally and series, or `None` without any.
    pub fn over(study: &Study, runs: &[(RepairTally, Vec<TimedCheckpoint>)]) -> Option<Self> {
        let (first, series) = runs.first()?.clone();
        let sum =
            |part: fn(&RepairTally) -> u64| runs.iter().map(|(tally, _)| part(tally)).sum::<u64>();
        let ratio = |amount: u64, each: u64| (each > 0).then(|| amount as f64 / each as f64);
        let hops = sum(|tally| tally.redial_hops);
        let messages = hops + sum(|tally| tally.redial_direct);
        let mut times = TimeCounts::default();
        for (tally, _) in runs {
            times.add_all(&tally.repair_times);
        }
        let crashing: Vec<_> =
            runs.iter().map(|(tally, series)| while_crashing(tally, series)).collect();
        let connected = |sample: &TimedCheckpoint| sample.checkpoint.connected();
        let at_the_end = runs.iter().filter_map(|(_, series)| series.last().map(connected));
        let at_worst =
            runs.iter().map(|(_, series)| series.iter().map(connected).fold(1.0, f64::min));
        Some(Self {
            first,
            series,
            redial_hops: ratio(hops, sum(|tally| tally.redials)),
            messages_per_leave: ratio(messages, sum(|tally| tally.leaves.into())),
            repair_ms: Timings::of(|percent| times.quantile(percent)),
            given_up: sum(|tally| tally.given_up),
            during: During::over(study, &crashing),
            connected: Mean::of(at_the_end),
            least_connected: Mean::of(at_worst),
        })
    }

    /// The first run's final overlay.
    pub fn end(&self) -> &Checkpoint {
        &self.series.last().expect("a turnover ends with a sample").checkpoint
    }

    pub fn is_whole(&self) -> bool {
        self.connected.value >= WHOLE
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Progress;
    use crate::experiment::{Runs, Settings, Simulated};
    use crate::growth::{Model, churn::Victims};
    use crate::theory::Params;

    const FOUR_SETTINGS: [(u32, u32, f64); 4] =
        [(2, 20, 3.0), (2, 50, 3.0), (2, 50, 2.4656), (3, 30, 2.6)];

    fn simulated((k, m, gamma): (u32, u32, f64), change: impl Fn(&mut Settings)) -> Simulated {
        let params = Params { k, m, gamma, ..Params::default() };
        let mut settings = Settings { params, runs: Runs::Count(4), ttl: 1, ..Settings::default() };
        change(&mut settings);
        let (result, _) = settings.simulation(Model::Kernel).run(&Progress::default()).unwrap();
        result
    }

    fn gamma(result: &Simulated) -> f64 {
        result.by_messages.gamma().unwrap().value
    }

    #[test]
    fn short_sessions_are_judged_by_the_overlay_before_its_last_repairs() {
        let result = simulated((2, 50, 3.0), |settings| {
            settings.params.nodes = 2000;
            settings.runs = Runs::ONE;
            settings.protocol.turnovers = 3.0;
            settings.protocol.session = 60.0;
        });
        let recovery = result.recovery.unwrap();
        let late = recovery.series.iter().filter(|sample| (95.0..175.0).contains(&sample.seconds));
        let late: Vec<_> = late.map(|sample| sample.checkpoint).collect();
        let gamma = Mean::of(late.iter().map(|checkpoint| checkpoint.fit.unwrap().gamma)).value;
        let connected = Mean::of(late.iter().map(Checkpoint::connected)).value;
        let During { degrees, connected: found, .. } = &recovery.during;
        assert!((degrees.gamma().unwrap().value - gamma).abs() < 0.03, "{gamma}");
        assert!((found.value - connected).abs() < 0.01 && connected < 0.95, "{connected}");
        assert!(recovery.is_whole());
    }

    #[test]
    fn many_samples_of_one_small_overlay_do_not_make_chance_a_miss() {
        let is_marked = |&seed: &u64| {
            let result = simulated((2, 50, 3.0), |settings| {
                settings.params = Params { nodes: 300, seed, ..settings.params };
                settings.runs = Runs::ONE;
                settings.protocol.turnovers = 1.0;
            });
            !result.recovery.unwrap().during.degrees.fit.unwrap().caveats().is_empty()
        };
        assert!((1..=20).filter(is_marked).count() <= 1);
    }

    #[test]
    fn a_mass_crash_alone_is_judged_before_any_repair() {
        let result = simulated((2, 50, 3.0), |settings| {
            settings.params.nodes = 1000;
            settings.protocol.crash = 0.5;
        });
        let During { degrees, hits, .. } = result.recovery.unwrap().during;
        // Half of each survivor's four links are left.
        assert!(degrees.nodes == 500 && (hits[1].value - 2.0).abs() < 0.3, "{hits:?}");
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn the_law_and_the_overlay_survive_turnover_and_a_mass_crash() {
        for setting @ (_, _, target) in FOUR_SETTINGS {
            for (turnovers, crash) in [(3.0, 0.0), (1.0, 0.3)] {
                let result = simulated(setting, |settings| {
                    settings.protocol.conditions.loss = 0.01;
                    settings.protocol.turnovers = turnovers;
                    settings.protocol.crash = crash;
                });
                assert!((gamma(&result) - target).abs() < 0.06, "{setting:?}: {}", gamma(&result));
                let recovery = result.recovery.unwrap();
                assert!(
                    recovery.is_whole() && recovery.messages_per_leave.unwrap() <= 300.0,
                    "{setting:?}"
                );
            }
        }
    }

    /// The reference values come from an independent prototype that handles one event at a time.
    #[test]
    #[ignore = "long: many seeded trials"]
    fn the_reference_values_of_the_walk_reappear() {
        let expected = [
            (2.980, 86.0, 0.0585),
            (2.992, 90.0, 0.0171),
            (2.465, 15.0, 0.0001),
            (2.588, 70.0, 0.0245),
        ];
        for (setting @ (_, m, _), (expected, hops, at_cutoff)) in
            FOUR_SETTINGS.into_iter().zip(expected)
        {
            let result = simulated(setting, |settings| settings.protocol.turnovers = 5.0);
            assert!((gamma(&result) - expected).abs() < 0.03, "{setting:?}: {}", gamma(&result));
            let histogram = &result.by_messages.histogram;
            let share = histogram.count(m, m) as f64 / histogram.total() as f64;
            assert!((share - at_cutoff).abs() < 0.002, "{setting:?}: {share}");
            let found = result.recovery.unwrap().redial_hops.unwrap();
            assert!((found / hops - 1.0).abs() < 0.1, "{setting:?}: {found}");
        }
        for (victims, crash, turnovers, expected) in [
            (Victims::Random, 1.0 / 3.0, 0.0, 2.76),
            (Victims::Random, 1.0 / 3.0, 1.0, 2.98),
            (Victims::Hubs, 0.1, 0.0, 2.27),
            (Victims::Hubs, 0.1, 1.0, 3.00),
        ] {
            let result = simulated(FOUR_SETTINGS[0], |settings| {
                settings.churn.victims = victims;
                settings.protocol.crash = crash;
                settings.protocol.turnovers = turnovers;
            });
            assert!(
                (gamma(&result) - expected).abs() < 0.05,
                "{victims} {turnovers}: {}",
                gamma(&result)
            );
        }
    }
}
