//! Means over runs, their intervals, and rankings that admit ties.

use std::fmt;

use crate::base::{Order, text};

/// The half-width of a normal 95% interval, in standard errors.
const NORMAL_95: f64 = 1.96;

/// A mean over runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mean {
    pub value: f64,
    /// The half-width of Student's 95% interval, if there were several runs.
    pub ci95: Option<f64>,
    /// The standard error from sampling within the runs, where it is known.
    pub sampling_error: f64,
    /// How many runs `ci95` rests on. It means nothing without one.
    pub runs: u32,
    /// Whether it is so near the most that is possible that a lead would mean nothing.
    pub is_saturated: bool,
    /// The share of it by which another must differ, to differ in a way that matters.
    pub least_lead: f64,
}

impl Mean {
    /// The mean of at least one value.
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let runs = values.clone().count();
        let value = values.clone().sum::<f64>() / runs as f64;
        let squares: f64 = values.map(|x| (x - value) * (x - value)).sum();
        let ci95 =
            (runs > 1).then(|| student(runs - 1) * (squares / (runs * (runs - 1)) as f64).sqrt());
        Self { value, ci95, runs: runs as u32, ..Self::default() }
    }

    /// The mean of at least one run's value, with what is left of their sampling errors.
    pub fn over(runs: impl Iterator<Item = Self> + Clone) -> Self {
        let variance: f64 = runs.clone().map(|run| run.sampling_error.powi(2)).sum();
        let sampling_error = variance.sqrt() / runs.clone().count() as f64;
        Self { sampling_error, ..Self::of(runs.map(|run| run.value)) }
    }

    /// One run's value.
    pub fn single(value: f64) -> Self {
        Self::sampled(value, 0.0)
    }

    /// One run's value, estimated from a sample.
    pub fn sampled(value: f64, sampling_error: f64) -> Self {
        Self { value, sampling_error, ..Self::default() }
    }

    /// The same mean in another unit.
    pub fn times(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            ci95: self.ci95.map(|width| width * factor),
            sampling_error: self.sampling_error * factor,
            ..self
        }
    }

    /// The same mean with the other sign, so that a lower cost ranks higher.
    pub fn negated(self) -> Self {
        Self { value: -self.value, ..self }
    }

    /// Whether chance could explain the difference between the two.
    ///
    /// Two means over runs tie if their intervals overlap. A single overlay ties with a model if the
    /// model could have grown it. Two single overlays tie only within their sampling errors, which
    /// says nothing about their models. Two saturated values always tie, and so do two that are
    /// closer than the least lead.
    pub fn ties(self, other: Self) -> bool {
        if self.is_saturated && other.is_saturated {
            return true;
        }
        // The interval that holds 95% of a model's overlays, rather than their mean.
        let spread = |ci95: f64, runs: u32| ci95 * f64::from(runs + 1).sqrt();
        let sampling = |single: Self| NORMAL_95 * single.sampling_error;
        let explained = match (self.ci95, other.ci95) {
            (Some(own), Some(others)) => own + others,
            (Some(own), None) => spread(own, self.runs).hypot(sampling(other)),
            (None, Some(others)) => spread(others, other.runs).hypot(sampling(self)),
            (None, None) => sampling(self).hypot(sampling(other)),
        };
        let negligible = |mean: Self| mean.least_lead * mean.value.abs();
        (self.value - other.value).abs() <= explained.max(negligible(self)).max(negligible(other))
    }

    /// Whether this is higher, and no tie.
    pub fn beats(self, other: Self) -> bool {
        self.value > other.value && !self.ties(other)
    }
}

impl fmt::Display for Mean {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let interval = self.ci95.map_or(String::new(), |width| format!(" ±{}", text::mean(width)));
        f.pad(&(text::mean(self.value) + &interval))
    }
}

/// Ranks entries in tiers, the highest first. Every entry beats all those in the tiers below its own,
/// and no tier can be split so that this still holds.
pub fn tiers<T>(entries: impl IntoIterator<Item = T>, score: impl Fn(&T) -> Mean) -> Vec<Vec<T>> {
    let mut entries: Vec<T> = entries.into_iter().collect();
    entries.order_by(|a, b| score(b).value.total_cmp(&score(a).value));
    let scores: Vec<Mean> = entries.iter().map(score).collect();
    let mut tiers: Vec<Vec<T>> = Vec::new();
    for (place, entry) in entries.into_iter().enumerate() {
        let (above, below) = scores.split_at(place);
        let is_apart = above.iter().all(|high| below.iter().all(|&low| high.beats(low)));
        match tiers.last_mut() {
            Some(tier) if !is_apart => tier.push(entry),
            _ => tiers.push(vec![entry]),
        }
    }
    tiers
}

/// The 97.5% point of Student's t: tabulated at first, then by Fisher's expansion.
fn student(freedom: usize) -> f64 {
    const TABLE: [f64; 9] =
        [12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624, 2.306004, 2.262157];
    const SERIES: [f64; 5] = [1.589534, 2.555850, 2.822499, 2.372271, 1.959964];
    let expansion = || SERIES.iter().fold(0.0, |sum, term| sum / freedom as f64 + term);
    TABLE.get(freedom - 1).copied().unwrap_or_else(expansion)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_match_published_quantiles() {
        for (freedom, published) in [(10, 2.228139), (30, 2.042272), (120, 1.979930)] {
            assert!((student(freedom) - published).abs() < 2e-5);
        }
        let mean = Mean::of([1.0, 2.0, 3.0].into_iter());
        assert!((mean.ci95.unwrap() - 4.302653 / 3f64.sqrt()).abs() < 1e-9);
        assert_eq!(Mean::of([5.0].into_iter()), Mean { value: 5.0, runs: 1, ..Mean::default() });
    }

    #[test]
    fn single_runs_tie_within_their_sampling_errors() {
        let run = Mean::sampled;
        assert!(run(100.0, 3.0).ties(run(109.7, 4.0)) && run(109.9, 4.0).beats(run(100.0, 3.0)));
        assert!(run(100.1, 0.0).beats(run(100.0, 0.0)) && run(7.0, 0.0).ties(run(7.0, 0.0)));
    }

    fn model(value: f64, ci95: f64) -> Mean {
        Mean { value, ci95: Some(ci95), runs: 8, ..Mean::default() }
    }

    #[test]
    fn overlapping_intervals_tie() {
        let entries = [("c", 5.0), ("a", 10.0), ("b", 8.5)];
        let ranked = tiers(entries, |&(_, value)| model(value, 1.0));
        assert_eq!(ranked, [vec![("a", 10.0), ("b", 8.5)], vec![("c", 5.0)]]);
    }

    #[test]
    fn the_best_does_not_win_if_it_ties_with_any_other() {
        let means = [model(10.0, 0.1), model(9.0, 0.1), model(8.0, 3.0)];
        assert_eq!(tiers(means, |&mean| mean).len(), 1);
    }

    #[test]
    fn one_overlay_differs_from_a_model_only_beyond_the_spread_of_its_overlays() {
        // Eight runs and the one overlay make the spread three times the interval of the mean.
        assert!(Mean::sampled(12.9, 0.0).ties(model(10.0, 1.0)));
        assert!(model(10.0, 1.0).beats(Mean::sampled(6.9, 0.0)));
    }
}
