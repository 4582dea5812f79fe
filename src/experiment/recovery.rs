//! How well an overlay has come through a turnover, over several runs.

use super::timings::Timings;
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
    /// The share of the peers that are in the largest component at the end.
    pub connected: Mean,
    /// The same at the worst of each run's samples.
    pub least_connected: Mean,
}

impl Recovery {
    /// From each run's tally and series, or `None` without any.
    pub fn over(runs: &[(RepairTally, Vec<TimedCheckpoint>)]) -> Option<Self> {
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
        let connected = |TimedCheckpoint { checkpoint, .. }: &TimedCheckpoint| {
            f64::from(checkpoint.largest_component) / f64::from(checkpoint.nodes)
        };
        let at_the_end = runs.iter().filter_map(|(_, series)| series.last().map(connected));
        let at_worst =
            runs.iter().map(|(_, series)| series.iter().map(connected).fold(1.0, f64::min));
        Some(Self {
            first,
            series,
            redial_hops: ratio(hops, sum(|tally| tally.redials)),
            messages_per_leave: ratio(messages, sum(|tally| tally.leaves.into())),
            repair_ms: Timings::of(|share| times.quantile(share)),
            given_up: sum(|tally| tally.given_up),
            connected: Mean::of(at_the_end),
            least_connected: Mean::of(at_worst),
        })
    }

    /// The first run's final overlay.
    pub fn end(&self) -> &Checkpoint {
        &self.series.last().expect("a turnover ends with a sample").checkpoint
    }

    pub fn was_always_whole(&self) -> bool {
        self.least_connected.value >= WHOLE
    }

    pub fn is_whole(&self) -> bool {
        self.connected.value >= WHOLE
    }
}

#[cfg(test)]
mod tests {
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
