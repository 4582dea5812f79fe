//! Means over runs, their intervals, and rankings that admit ties.

use std::fmt;

use crate::base::text;

/// A mean over runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mean {
    pub value: f64,
    /// The half-width of Student's 95% interval, if there were several runs.
    pub ci95: Option<f64>,
    /// The standard error from sampling within the runs, where it is known.
    pub sampling_error: f64,
}

impl Mean {
    /// The mean of at least one value.
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let runs = values.clone().count();
        let value = values.clone().sum::<f64>() / runs as f64;
        let squares: f64 = values.map(|x| (x - value) * (x - value)).sum();
        let ci95 =
            (runs > 1).then(|| student(runs - 1) * (squares / (runs * (runs - 1)) as f64).sqrt());
        Self { value, ci95, sampling_error: 0.0 }
    }

    /// The mean of at least one run's value, with what is left of their sampling errors.
    pub fn over(runs: impl Iterator<Item = Self> + Clone) -> Self {
        let variance: f64 = runs.clone().map(|run| run.sampling_error.powi(2)).sum();
        let sampling_error = variance.sqrt() / runs.clone().count() as f64;
        Self { sampling_error, ..Self::of(runs.map(|run| run.value)) }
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
        }
    }

    /// Whether the two intervals over runs overlap. A single run has none, and ties if its sampling
    /// error could explain the difference at about the 5% level.
    pub fn ties(self, other: Self) -> bool {
        let width = |mean: Self| mean.ci95.unwrap_or(1.96 * mean.sampling_error);
        let explained = match (self.ci95, other.ci95) {
            (None, None) => width(self).hypot(width(other)),
            _ => width(self) + width(other),
        };
        (self.value - other.value).abs() <= explained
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

/// Sorts entries from the highest mean down, each with the word that goes before it: nothing for
/// the first, then `tie` if its interval overlaps the one before and `>` if not.
pub fn rank<T>(entries: impl IntoIterator<Item = (T, Mean)>) -> Vec<(&'static str, T, Mean)> {
    let mut entries: Vec<_> = entries.into_iter().collect();
    entries.sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
    let mut above: Option<Mean> = None;
    let placed = entries.into_iter().map(|(item, mean)| {
        let word =
            above.replace(mean).map_or("", |above| if above.ties(mean) { " tie " } else { " > " });
        (word, item, mean)
    });
    placed.collect()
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
        assert_eq!(Mean::of([5.0].into_iter()), Mean { value: 5.0, ..Mean::default() });
    }

    #[test]
    fn single_runs_tie_within_their_sampling_errors() {
        let run = |value, sampling_error| Mean { value, ci95: None, sampling_error };
        assert!(run(100.0, 3.0).ties(run(109.7, 4.0)) && run(109.9, 4.0).beats(run(100.0, 3.0)));
        assert!(run(100.1, 0.0).beats(run(100.0, 0.0)) && run(7.0, 0.0).ties(run(7.0, 0.0)));
    }

    #[test]
    fn overlapping_intervals_tie() {
        let mean = |value| Mean { value, ci95: Some(1.0), sampling_error: 0.0 };
        let ranked = rank([("c", mean(5.0)), ("a", mean(10.0)), ("b", mean(8.5))]);
        assert_eq!(
            ranked.iter().flat_map(|entry| [entry.0, entry.1]).collect::<String>(),
            "a tie b > c"
        );
    }
}
