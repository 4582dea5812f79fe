//! Whether degrees follow a power law, as Clauset, Shalizi and Newman (2009) test it.

mod bootstrap;

use std::fmt;

use serde::Serialize;

use super::power_law::Law;
use super::rivals::{self, Contest, LEVEL, Ratio};
use crate::base::text::{count, p_value, plural};
use crate::base::{Progress, Result};
use crate::graph::Histogram;
use crate::measure::{Fit, NoFit};

/// Enough to give p to about two digits.
pub const RESAMPLES: u32 = 2500;

/// With fewer values in the fitted range, the test passes nearly anything.
const FEWEST: u64 = 50;
const FEWEST_DIFFERENT: usize = 4;

/// Where a fit's lower end came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Xmin {
    Given,
    Searched,
}

/// Why the data allow no verdict.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Untestable {
    #[error(transparent)]
    NoFit(NoFit),
    #[error(
        "the fit rests on {}, {different} of them different, and the test needs {FEWEST} and {FEWEST_DIFFERENT}",
        plural(*values, "value")
    )]
    TooFew { values: u64, different: usize },
    #[error(
        "the fitted law has {:.2}% of its values above {}, the most that the test can draw",
        100.0 * share,
        count(u32::MAX)
    )]
    TooHeavy { share: f64 },
    #[error(
        "each resample would have {} values above {}, and the test draws at most {}",
        count(*values),
        count(*above),
        count(bootstrap::MOST_RARE)
    )]
    TooManyRare { values: u64, above: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::IntoStaticStr)]
#[serde(into = "&str")]
pub enum Standing {
    #[strum(serialize = "ruled out")]
    RuledOut,
    #[strum(serialize = "not ruled out")]
    NotRuledOut,
    #[strum(serialize = "plausible")]
    Plausible,
}

impl Standing {
    /// A short tail passes for a power law whatever the data, so p alone makes none plausible.
    fn of(p: f64, exponential: Ratio, lognormal: Ratio) -> Self {
        if p < LEVEL {
            Self::RuledOut
        } else if exponential.contest() == Contest::Won && lognormal.contest() != Contest::Lost {
            Self::Plausible
        } else {
            Self::NotRuledOut
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Plausibility {
    pub standing: Standing,
    /// The share of samples from the fitted law that fit their own law no better than the data does.
    pub p: f64,
    pub resamples: u32,
    pub exponential: Ratio,
    pub lognormal: Ratio,
    /// The number of those samples.
    #[serde(skip)]
    pub as_bad: u32,
    #[serde(skip)]
    pub fit: Fit,
}

impl Plausibility {
    pub fn is_ruled_out(&self) -> bool {
        self.standing == Standing::RuledOut
    }

    /// Tests a `fit` of the histogram. The outer error is a cancellation.
    pub fn of(
        histogram: &Histogram,
        fit: &Result<Fit, NoFit>,
        xmin: Xmin,
        resamples: u32,
        seed: u64,
        progress: &Progress,
    ) -> Result<Result<Self, Untestable>> {
        let fit = match testable(histogram, fit) {
            Ok(fit) => fit,
            Err(reason) => return Ok(Err(reason)),
        };
        let as_bad = bootstrap::count_as_bad(histogram, &fit, xmin, resamples, seed, progress)?;
        let p = f64::from(as_bad) / f64::from(resamples);
        let law = Law { bins: fitted_bins(histogram, &fit), samples: fit.samples, ..fit.law() };
        let exponential = rivals::exponential(&law);
        let lognormal = rivals::lognormal(&law);
        let standing = Standing::of(p, exponential, lognormal);
        Ok(Ok(Self { standing, p, resamples, exponential, lognormal, as_bad, fit }))
    }
}

fn fitted_bins<'a>(histogram: &'a Histogram, fit: &Fit) -> &'a [(u32, u64)] {
    histogram.within(fit.xmin, fit.xmax.unwrap_or(u32::MAX))
}

fn testable(histogram: &Histogram, fit: &Result<Fit, NoFit>) -> Result<Fit, Untestable> {
    let fit = fit.clone().map_err(Untestable::NoFit)?;
    let values = fit.samples;
    let different = fitted_bins(histogram, &fit).len();
    if values < FEWEST || different < FEWEST_DIFFERENT {
        return Err(Untestable::TooFew { values, different });
    }
    bootstrap::check(&fit)?;
    Ok(fit)
}

/// One sentence, with p so early that no line breaks inside it.
impl fmt::Display for Plausibility {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Fit { xmin, xmax, samples, .. } = self.fit;
        let range = xmax.map_or("up".into(), |xmax| format!("to {}", count(xmax)));
        let against = |ratio: Ratio| match ratio.contest() {
            Contest::Won => "fits better than",
            Contest::Open => "cannot be told apart from",
            Contest::Lost => "fits worse than",
        };
        write!(
            f,
            "A power law is {} ({}) for the {} values from {} {range}; it {} an exponential, and {} a log-normal.",
            <&str>::from(self.standing),
            p_value(self.p),
            count(samples),
            count(xmin),
            against(self.exponential),
            against(self.lognormal)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Rng;

    /// A sample by inversion of the weights of the values from 1.
    fn sample(size: usize, seed: u64, values: u32, weight: impl Fn(f64) -> f64) -> Histogram {
        let sums = (1..=values).scan(0.0, |sum, value| {
            *sum += weight(value.into());
            Some(*sum)
        });
        let sums: Vec<_> = sums.collect();
        let mut rng = Rng::new(seed, "sample");
        let mut draw = || {
            let ticket = rng.unit() * sums[sums.len() - 1];
            1 + sums.partition_point(|&sum| sum <= ticket) as u32
        };
        (0..size).map(|_| (draw(), 1)).collect()
    }

    fn verdict(
        histogram: &Histogram,
        xmin: Option<u32>,
        xmax: Option<u32>,
        seed: u64,
    ) -> Result<Plausibility, Untestable> {
        let (fit, xmin) = match xmin {
            Some(xmin) => (histogram.fit(xmin, xmax), Xmin::Given),
            None => (crate::measure::fit_tail(histogram, xmax), Xmin::Searched),
        };
        Plausibility::of(histogram, &fit, xmin, 200, seed, &Progress::default()).unwrap()
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn p_is_roughly_uniform_on_a_true_power_law() {
        for (xmin, xmax, gamma) in [
            (None, None, 2.5),
            (Some(3), None, 2.2),
            (Some(2), Some(40), 0.7),
            (None, Some(60), 2.0),
        ] {
            let p = |seed| {
                verdict(
                    &sample(2000, seed, xmax.unwrap_or(60_000), |x| x.powf(-gamma)),
                    xmin,
                    xmax,
                    seed,
                )
                .unwrap()
                .p
            };
            let mut values: Vec<_> = (0..50).map(p).collect();
            values.sort_by(f64::total_cmp);
            // The 1% point of Kolmogorov's distance for 50 values.
            let gap = values
                .iter()
                .zip(0..)
                .map(|(p, rank)| (p - (f64::from(rank) + 0.5) / 50.0).abs())
                .fold(0.0, f64::max);
            assert!(gap < 0.23, "{xmin:?} {xmax:?}: {values:?}");
        }
    }

    #[test]
    fn a_geometric_sample_is_ruled_out_and_loses_to_the_exponential() {
        for seed in 0..10 {
            let data = sample(5000, seed, 500, |x| 0.8f64.powf(x));
            let Plausibility { p, exponential, .. } = verdict(&data, Some(2), None, seed).unwrap();
            assert!(p == 0.0 && exponential.z < -10.0 && exponential.p < 1e-9);
        }
        // A free xmin retreats to the last few values, where p is often large, as plfit's is too.
        let free =
            |seed| verdict(&sample(20_000, seed, 500, |x| 0.8f64.powf(x)), None, None, seed).ok();
        let sentences: Vec<_> =
            (0..20).filter_map(free).map(|verdict| verdict.to_string()).collect();
        assert!(
            sentences.len() > 15 && !sentences.concat().contains("plausible"),
            "{sentences:#?}"
        );
    }

    #[test]
    fn a_log_normal_wins_on_its_own_sample_and_ties_where_it_turns_into_the_power_law() {
        let bent = sample(5000, 1, 5000, |x| (-(x.ln() - 1.5).powi(2) / 2.0).exp() / x);
        let found = verdict(&bent, Some(2), None, 1).unwrap();
        assert!(
            found.lognormal.z < -10.0 && found.to_string().contains("fits worse than a log-normal")
        );
        let heavier = sample(5000, 1, 60_000, |x| x.powf(-3.0) + 0.01 * x.powf(-1.8));
        assert_eq!(
            verdict(&heavier, Some(1), None, 1).unwrap().lognormal,
            Ratio { z: 0.0, p: 1.0 }
        );
    }

    #[test]
    fn sdas_overlay_passes_only_with_its_upper_bound() {
        let params = crate::theory::Params::default();
        let overlay = crate::growth::Model::Sda.overlay(&params).unwrap();
        let p = |xmax| verdict(overlay.histogram(), Some(2), xmax, 1).unwrap().p;
        assert!(p(Some(49)) > 0.9 && p(None) == 0.0);
    }

    #[test]
    fn a_law_that_loses_to_the_log_normal_is_never_called_plausible() {
        let won = Ratio { z: 3.0, p: 0.003 };
        let open = Ratio { z: -1.0, p: 0.32 };
        let lost = Ratio { z: -2.0, p: 0.046 };
        assert_eq!(Standing::of(0.5, won, open), Standing::Plausible);
        assert_eq!(Standing::of(0.5, won, lost), Standing::NotRuledOut);
        assert_eq!(Standing::of(0.09, won, won), Standing::RuledOut);
    }

    #[test]
    fn a_tail_too_heavy_to_resample_gives_the_reason_and_passes_with_a_bound() {
        let flat = (0..32).map(|power| (1 << power, 5)).collect::<Histogram>();
        assert!(
            verdict(&flat, Some(1), None, 1)
                .unwrap_err()
                .to_string()
                .contains("above 4,294,967,295")
        );
        let huge = (1..50).map(|d| (d, 10u64.pow(15) / u64::from(d * d))).collect::<Histogram>();
        assert!(verdict(&huge, Some(1), None, 1).unwrap_err().to_string().contains("above 16,385"));
        assert!(verdict(&flat, Some(1), Some(1 << 31), 1).is_ok());
        assert!(verdict(&huge, Some(1), Some(16385), 1).is_ok());
    }

    #[test]
    fn too_little_data_gives_the_reason() {
        assert!(
            verdict(&sample(40, 1, 99, |x| 1.0 / x), None, None, 1)
                .unwrap_err()
                .to_string()
                .contains("needs 50")
        );
        assert!(
            verdict(&Histogram::from_iter([(3, 99)]), None, None, 1)
                .unwrap_err()
                .to_string()
                .contains("only degree")
        );
    }
}
