//! The exact discrete maximum-likelihood fit of a power law.

pub mod caveat;
mod missing_links;
#[cfg(feature = "app")]
pub mod plausibility;
pub mod power_law;
mod rivals;
mod xmin_search;

use serde::Serialize;

use super::Mean;
use crate::graph::{Graph, Histogram, Overlay};
use crate::theory::{Params, power_sum};
use missing_links::lowest_slid_degree;
use power_law::{Law, NoFit};
use rivals::{Contest, Ratio};
use xmin_search::{Tails, scattered};

/// A power law fitted to the degrees in `xmin..=xmax`, and normalised over that range.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The maximum-likelihood exponent. It is not clamped to any range.
    pub gamma: f64,
    /// The exponent's standard error, from the Fisher information.
    pub standard_error: f64,
    /// Σ (o−e)²/e over observed and expected frequencies that each sum to 1: a distance.
    pub chi_square: f64,
    /// The Kolmogorov–Smirnov distance.
    pub ks: f64,
    /// The lowest degree fitted.
    pub xmin: u32,
    /// The highest degree fitted, or `None` for no bound.
    pub xmax: Option<u32>,
    /// How many nodes have a degree in the range.
    pub samples: u64,
    /// The half-width of γ's 95% interval, if several runs were pooled and each has a fit.
    pub(crate) gamma_ci95: Option<f64>,
    #[serde(skip)]
    pub(super) runs: u32,
    /// How the power law fares against an exponential law.
    #[serde(skip)]
    pub(super) exponential: Ratio,
    /// Whether that fits the same degrees better. A model that aims at a power law is given the
    /// benefit of the doubt.
    pub(crate) exponential_fits_better: bool,
    /// Whether the overlay's model aims at a γ that is clearly another.
    pub(crate) misses_target: bool,
}

impl Overlay {
    /// The fit over degrees k..=m−1. Degree m is left out, as the cutoff piles peers up there.
    ///
    /// # Errors
    /// If fewer than two different degrees lie in that range.
    pub fn fit(&self) -> Result<Fit, NoFit> {
        self.histogram.fit_below_cutoff(&self.params)
    }
}

impl Graph {
    /// The fit to the tail of the degrees, from the lowest degree that gives the least KS distance
    /// (Clauset, Shalizi and Newman, 2009). [`Histogram::fit`] takes a range of your own.
    ///
    /// Give the overlay's `cutoff` if it has one. Peers pile up at that degree, and would make the
    /// exponent far too low, so only the degrees below it are fitted.
    ///
    /// # Errors
    /// If fewer than two different degrees lie between 0 and the cutoff.
    pub fn fit(&self, cutoff: Option<u32>) -> Result<Fit, NoFit> {
        fit_tail(&self.histogram(), cutoff.map(|cutoff| cutoff.saturating_sub(1)))
    }
}

impl Histogram {
    /// The fit over degrees `xmin..=xmax`, or `xmin..` without an `xmax`. Degree 0 is left out.
    ///
    /// # Errors
    /// If fewer than two different degrees lie in the range.
    pub fn fit(&self, xmin: u32, xmax: Option<u32>) -> Result<Fit, NoFit> {
        let law = Law::estimate(self, xmin.max(1), xmax)?;
        Ok(law.assess(law.ks(f64::INFINITY)))
    }

    /// The fit from degree k up to the peers that are at the cutoff, or have slid down from it.
    pub(crate) fn fit_below_cutoff(&self, &Params { k, m, .. }: &Params) -> Result<Fit, NoFit> {
        let slid_to = lowest_slid_degree(self, k, m);
        // Over less than this, the slope says more about how links were lost than about the law.
        let least_xmax = k + k.div_ceil(2);
        if slid_to < m && slid_to <= least_xmax {
            return Err(NoFit(format!(
                "so many links are missing that peers have slid from the cutoff to degree {slid_to}"
            )));
        }
        self.fit(k, Some(slid_to - 1))
    }
}

impl Fit {
    /// The fit of several runs' pooled degrees, with the interval that their own `gammas` give it. That
    /// is Student's, widened by the distance from their mean to the pooled γ.
    pub(crate) fn over_runs(self, gammas: &[Option<f64>]) -> Self {
        let runs = gammas.len() as u32;
        if gammas.contains(&None) {
            return Self { runs, ..self };
        }
        let mean = Mean::of(gammas.iter().flatten().copied());
        let gamma_ci95 = mean.ci95.map(|width| width + (mean.value - self.gamma).abs());
        Self { gamma_ci95, runs, ..self }
    }

    /// The same fit, where each overlay was counted so many times. It is no surer for that.
    pub(crate) fn of_repeats(self, times: f64) -> Self {
        Self {
            standard_error: self.standard_error * times.sqrt(),
            exponential: Ratio::of(self.exponential.z / times.sqrt()),
            ..self
        }
    }

    /// The same fit, held against the γ that its model aims at, if there is one.
    pub(crate) fn aimed_at(self, target: Option<f64>) -> Self {
        /// A clear miss is wider than this share of the target, and than the least miss.
        const SHARE_OF_TARGET: f64 = 0.05;
        const LEAST_MISS: f64 = 0.1;
        /// Without an interval, chance explains a miss of so many standard errors.
        const ERRORS: f64 = 3.0;
        let Some(target) = target else { return self };
        let chance = self.gamma_ci95.unwrap_or(ERRORS * self.standard_error);
        let allowed = chance.max(SHARE_OF_TARGET * target).max(LEAST_MISS);
        Self {
            misses_target: (self.gamma - target).abs() > allowed,
            exponential_fits_better: self.exponential.contest() == Contest::Lost,
            ..self
        }
    }

    /// γ as a mean that can be held against another, unless it pools runs and has no interval.
    pub(crate) fn mean(&self) -> Option<Mean> {
        let Self { gamma, gamma_ci95, runs, .. } = *self;
        let is_comparable = runs == 1 || gamma_ci95.is_some();
        is_comparable.then_some(Mean { ci95: gamma_ci95, runs, ..Mean::single(gamma) })
    }

    /// The function from a degree to the number of nodes that the fit expects there.
    pub(crate) fn expected(&self) -> impl Fn(u32) -> f64 + use<> {
        let law = self.law();
        let samples = self.samples as f64;
        let total = law.total();
        move |degree| samples * law.weight(degree) / total
    }

    /// Like [`Self::expected`], for that degree and all higher ones in the fitted range.
    pub(crate) fn expected_from(&self) -> impl Fn(u32) -> f64 + use<> {
        let law = self.law();
        let samples = self.samples as f64;
        let total = law.total();
        move |degree| samples * power_sum(law.gamma, degree.into(), law.top(), law.unit()) / total
    }

    fn law(&self) -> Law<'static> {
        Law { bins: &[], samples: 0, gamma: self.gamma, xmin: self.xmin, xmax: self.xmax }
    }
}

/// The fit whose xmin gives the least KS distance (Clauset, Shalizi and Newman, 2009).
pub fn fit_tail(histogram: &Histogram, xmax: Option<u32>) -> Result<Fit, NoFit> {
    /// A KS distance below this is rounding, and no other tail can do better.
    const PERFECT: f64 = 1e-8;
    let bins = histogram.within(1, xmax.unwrap_or(u32::MAX));
    let lowest = bins.first().map_or(1, |&(degree, _)| degree);
    let mut best = Law::estimate(histogram, lowest, xmax)?;
    let tails = Tails::new(bins);
    let mut least = best.ks(f64::INFINITY);
    if least < PERFECT {
        return Ok(best.assess(least));
    }
    // In this order a good tail comes early, and the others can be dismissed at a glance.
    for tail in scattered(tails.count()).skip(1) {
        let xmin = tails.lowest_degree(tail);
        let (unsolved, observed) = tails.under(tail, Law { xmin, ..best });
        let rounding = rounding_of_sums(observed);
        if !tails.may_be_within(tail, &unsolved.solved(observed), least + rounding) {
            continue;
        }
        let law = Law::estimate(histogram, xmin, xmax)?;
        let ks = law.ks(least);
        if (ks, xmin) < (least, best.xmin) {
            best = law;
            least = ks;
        }
    }
    Ok(best.assess(least))
}

/// More than the running sums of [`Tails`] can be off by, as a KS distance. A narrow tail, whose
/// `observed` mean of ln(degree / xmin) is near 0, loses most digits.
fn rounding_of_sums(observed: f64) -> f64 {
    const LEAST: f64 = 1e-7;
    const IN_THE_MEAN: f64 = 1e-9;
    const MOST: f64 = 1e-5;
    (LEAST + IN_THE_MEAN / observed.abs()).min(MOST)
}

impl Law<'_> {
    fn assess(&self, ks: f64) -> Fit {
        let Self { gamma, xmin, xmax, samples, .. } = *self;
        let total = self.total();
        // A degree that nobody has adds its expected frequency, so those sum to 1 − the rest.
        let mut chi_square = 0.0;
        let mut unseen = 1.0;
        for &(degree, count) in self.bins {
            let observed = count as f64 / samples as f64;
            let expected = self.weight(degree) / total;
            chi_square += (observed - expected) * (observed - expected) / expected;
            unseen -= expected;
        }
        let chi_square = (chi_square + unseen.max(0.0)).min(f64::MAX);
        let information = samples as f64 * self.log_variance().max(f64::MIN_POSITIVE);
        let exponential = rivals::exponential(self);
        Fit {
            gamma,
            standard_error: information.sqrt().recip(),
            chi_square,
            ks,
            xmin,
            xmax,
            samples,
            gamma_ci95: None,
            runs: 1,
            exponential,
            exponential_fits_better: exponential.z < 0.0,
            misses_target: false,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::random::Rng;

    #[test]
    fn the_chosen_tail_is_the_best_of_all_when_each_is_fitted_alone() {
        let free = u32::MAX;
        for (seed, cap, xmax) in [
            (1, free, None),
            (2, free, Some(3000)),
            (3, free, None),
            (4, free, Some(700)),
            (5, 2000, None),
            (6, 2000, Some(2000)),
        ] {
            let mut rng = Rng::new(seed, "bent");
            let values = (0..600).map(|_| (100.0 * (rng.exponential() + rng.unit()).exp()) as u32);
            let data = of(&values.map(|value| value.min(cap)).collect::<Vec<_>>());
            let bins = data.within(1, xmax.unwrap_or(u32::MAX));
            let fits =
                bins[..bins.len() - 2].iter().map(|&(xmin, _)| data.fit(xmin, xmax).unwrap());
            let best = fits.filter(|fit| fit.samples >= 10).min_by(|a, b| a.ks.total_cmp(&b.ks));
            assert_eq!(fit_tail(&data, xmax).ok(), best);
        }
    }

    #[test]
    fn of_many_perfect_tails_the_longest_is_chosen() {
        assert_eq!(fit_tail(&of(&(1..=500).collect::<Vec<_>>()), Some(500)).unwrap().xmin, 1);
    }

    fn of(degrees: &[u32]) -> Histogram {
        degrees.iter().map(|&degree| (degree, 1)).collect()
    }

    #[test]
    fn two_degrees_have_a_closed_form() {
        for (few, many) in [(1, 8), (8, 1), (1, 1_000_000), (5, 5)] {
            let fit = Histogram::from_iter([(2, many), (3, few)]).fit(2, Some(3)).unwrap();
            assert!((fit.gamma - (many as f64 / few as f64).ln() / 1.5f64.ln()).abs() < 1e-5);
            assert!(fit.ks < 1e-7 && fit.chi_square < 1e-9, "{fit:?}");
        }
    }

    #[test]
    fn recovers_exponents_on_a_bounded_range_without_clamping() {
        let mut rng = Rng::new(1, "test");
        for gamma in [0.8, 3.5, -1.0] {
            let accepted = |(degree, luck): &(u32, f64)| {
                *luck < (f64::from(*degree) / if gamma > 0.0 { 3.0 } else { 60.0 }).powf(-gamma)
            };
            let draws = std::iter::repeat_with(|| (3 + rng.below(58), rng.unit())).filter(accepted);
            let histogram: Histogram = draws.take(50_000).map(|(degree, _)| (degree, 1)).collect();
            let fit = histogram.fit(3, Some(60)).unwrap();
            assert!((fit.gamma - gamma).abs() < 3.0 * fit.standard_error, "{fit:?}");
            assert!(fit.standard_error < 0.015);
        }
    }

    #[test]
    fn zeros_are_left_out_and_one_degree_is_no_fit() {
        let fit = fit_tail(&of(&[8, 8, 3, 0, 0, 0, 0]), None).unwrap();
        assert_eq!(fit, of(&[8, 8, 3]).fit(3, None).unwrap());
        let reason = fit_tail(&of(&[8, 8, 0, 0, 0, 0]), None).unwrap_err().to_string();
        assert_eq!(reason, "no fit: the only degree from 8 up is 8, and a slope needs two");
        assert!(fit_tail(&of(&[0]), None).is_err());
    }

    #[test]
    fn extreme_data_gives_finite_numbers() {
        let lopsided = Histogram::from_iter([(999_998, 1), (999_999, 1_000_000)]);
        let apart = of(&[1, u32::MAX]);
        for fit in [lopsided.fit(1, Some(999_999)), lopsided.fit(999_998, None), apart.fit(1, None)]
        {
            let fit = fit.unwrap();
            assert!(
                [fit.gamma, fit.standard_error, fit.chi_square, fit.ks]
                    .iter()
                    .all(|x| x.is_finite())
            );
        }
    }

    proptest! {
        #![proptest_config(crate::base::seeded(100))]

        #[test]
        fn matches_the_definitions_term_by_term(
            xmin in 1..20u32,
            width in 30..400u32,
            counts in prop::collection::btree_map(0..=30u32, 1..500u64, 2..20),
        ) {
            let histogram: Histogram = counts.iter().map(|(d, &count)| (xmin + d, count)).collect();
            let fit = histogram.fit(xmin, Some(xmin + width)).unwrap();
            let degrees = xmin..=xmin + width;
            let total: f64 = degrees.clone().map(|d| f64::from(d).powf(-fit.gamma)).sum();
            let mut score = 0.0;
            let mut mean = 0.0;
            let mut square = 0.0;
            let mut chi = 0.0;
            let mut gap = 0.0f64;
            let mut ks = 0.0f64;
            for d in degrees {
                let e = f64::from(d).powf(-fit.gamma) / total;
                let ln = f64::from(d).ln();
                let o = histogram.count(d, d) as f64 / fit.samples as f64;
                score += (e - o) * ln;
                mean += e * ln;
                square += e * ln * ln;
                chi += (o - e).powi(2) / e;
                gap += o - e;
                ks = ks.max(gap.abs());
            }
            let variance = square - mean * mean;
            prop_assert!((score / variance).abs() < 1e-7, "γ is off by {}", score / variance);
            prop_assert!((fit.standard_error * (fit.samples as f64 * variance).sqrt() - 1.0).abs() < 1e-4);
            prop_assert!((fit.chi_square / chi - 1.0).abs() < 1e-9 && (fit.ks - ks).abs() < 1e-12);
        }
    }
}
