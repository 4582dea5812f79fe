//! Degree distributions on log–log axes.

use super::{Axis, Figure, Pen, Series, Stroke, spaced};
use crate::base::Order;
use crate::experiment::Measured;
use crate::graph::Histogram;
use crate::theory::{Params, Target};

/// What is plotted at each degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Measure {
    /// The share of peers with that degree.
    #[default]
    Share,
    /// The share with that degree or a higher one.
    Cumulative,
}

/// Each degree with its count in `unit`s.
pub fn counts(histogram: &Histogram, unit: f64) -> impl Iterator<Item = (f64, f64)> {
    histogram.bins().iter().map(move |&(degree, count)| (f64::from(degree), count as f64 / unit))
}

/// The target's line below the cutoff, and its point at the cutoff, for `size` peers whose degrees
/// go up to `highest`.
pub fn target_series(target: &Target, size: f64, highest: u32) -> Vec<Series> {
    let Params { k, m, .. } = *target.params();
    let law = target.law();
    let at = |degree: u32| (f64::from(degree), size * law.share(degree));
    let line = spaced(k, highest.clamp(k + 1, m - 1)).into_iter().map(at);
    let cutoff = (highest >= m).then(|| at(m)).filter(|&(_, peers)| peers > 1e-9);
    vec![
        Series::new("target", Pen::GREY, Stroke::Guide, line),
        Series::new("target at m", Pen::GREY, Stroke::Points, cutoff),
    ]
}

impl Measure {
    fn points(self, histogram: &Histogram) -> Vec<(f64, f64)> {
        let total = histogram.total();
        if self == Self::Share {
            return counts(histogram, total as f64).collect();
        }
        let mut points = Vec::new();
        let mut from_here_up = total;
        for &(degree, count) in histogram.bins() {
            points.push((f64::from(degree), from_here_up as f64 / total as f64));
            from_here_up -= count;
        }
        points
    }

    /// A line that is steady enough to follow among others. Shares are averaged over bins that widen
    /// by a quarter. The cutoff and the degree below it each have a bin of their own. The pile at the
    /// cutoff stands apart, since a line up to it would read as a rising tail.
    pub fn smoothed(self, result: &Measured, cutoff: u32) -> Series {
        let histogram = &result.histogram;
        if self == Self::Cumulative {
            return Series::of(&result.subject, Stroke::Curve, self.points(histogram));
        }
        let mut points = Vec::new();
        let highest = histogram.highest();
        let mut from = histogram.within(1, highest).first().map_or(1, |&(degree, _)| degree);
        while from <= highest {
            let widest = from.saturating_add(from / 4).min(highest);
            // The last bin before those two takes in a remainder that would be narrower than itself.
            let is_last = from <= cutoff && widest.saturating_add(from / 4) >= cutoff - 1;
            let to = if is_last { from.max(cutoff.saturating_sub(2)) } else { widest };
            let share = histogram.count(from, to) as f64 / histogram.total() as f64;
            let middle = (f64::from(from) * f64::from(to)).sqrt();
            points.push((middle, share / f64::from(to - from + 1)));
            from = to + 1;
        }
        let gaps = Vec::from_iter((highest == cutoff).then(|| f64::from(cutoff) - 0.5));
        Series { gaps, ..Series::of(&result.subject, Stroke::Curve, points) }
    }

    fn target(self, target: &Target, highest: u32) -> Vec<Series> {
        if self == Self::Share {
            return target_series(target, 1.0, highest);
        }
        let Params { k, m, .. } = *target.params();
        let law = target.law();
        let line = spaced(k, highest.clamp(k + 1, m)).into_iter();
        vec![Series::new(
            "target",
            Pen::GREY,
            Stroke::Guide,
            line.map(|degree| (f64::from(degree), law.share_from(degree))),
        )]
    }

    /// The fitted law. Cumulatively, the peers above the fitted range are added as measured.
    fn fit(self, result: &Measured) -> Option<Series> {
        let fit = result.fit.as_ref().ok()?;
        let histogram = &result.histogram;
        let last = fit.xmax.unwrap_or(u32::MAX);
        let total = histogram.total() as f64;
        let beyond = histogram.count(last.saturating_add(1), u32::MAX) as f64;
        let expected = fit.expected();
        let expected_from = fit.expected_from();
        let line =
            spaced(fit.xmin, histogram.highest().min(last)).into_iter().map(|degree| match self {
                Self::Share => (f64::from(degree), expected(degree) / total),
                Self::Cumulative => (f64::from(degree), (expected_from(degree) + beyond) / total),
            });
        Some(Series::new(
            format!("fit, γ = {:.3}{}", fit.gamma, fit.caveats_in_brackets()),
            (&result.subject).into(),
            Stroke::Guide,
            line,
        ))
    }

    fn figure(self, title: impl ToString, series: Vec<Series>) -> Figure {
        let y = match self {
            Self::Share => "share of peers",
            Self::Cumulative => "share with this degree or more",
        };
        Figure::new(title, Axis::log("degree"), Axis::log(y).covering([1.0]), series)
    }

    /// The target's series, then the fit of `fitted`.
    fn guides(
        self,
        results: &[&Measured],
        fitted: Option<&Measured>,
        target: Option<&Target>,
    ) -> Vec<Series> {
        let highest = results.iter().map(|result| result.histogram.highest()).max().unwrap_or(0);
        let mut series = Vec::new();
        if let Some(target) = target {
            series.extend(self.target(target, highest));
        }
        if let Some(fit) = fitted.and_then(|result| self.fit(result)) {
            series.push(fit);
        }
        series
    }
}

/// Every degree of each result as a point, with the target and the fitted line of `fitted`.
pub fn scattered(
    title: impl ToString,
    results: &[&Measured],
    fitted: Option<&Measured>,
    target: Option<&Target>,
    measure: Measure,
) -> Figure {
    let mut series = measure.guides(results, fitted, target);
    series.extend(results.iter().map(|result| {
        Series::of(&result.subject, Stroke::Scatter, measure.points(&result.histogram))
    }));
    measure.figure(title, series)
}

/// A smoothed line for each result, with that of `focused` on top, and its fit.
pub fn together(
    results: &[&Measured],
    focused: Option<&Measured>,
    target: Option<&Target>,
    cutoff: u32,
    measure: Measure,
) -> Figure {
    let mut series = measure.guides(results, None, target);
    if let Some(focused) = focused
        && let Some(fit) = measure.fit(focused)
    {
        series.push(Series {
            label: format!("{}'s {}", focused.subject.short_name(), fit.label),
            ..fit
        });
    }
    let mut results = results.to_vec();
    results.order_by_key(|result| focused.is_some_and(|focused| focused.subject == result.subject));
    series.extend(results.iter().map(|result| measure.smoothed(result, cutoff)));
    let title =
        if measure == Measure::Share { "Degree distribution" } else { "Cumulative degrees" };
    measure.figure(title, series)
}

/// One of [`scattered`] for each result, all on the same axes.
pub fn panels(results: &[&Measured], target: Option<&Target>, measure: Measure) -> Vec<Figure> {
    let (x, y) = scattered("", results, None, None, measure).scales();
    let panel = |result: &&Measured| {
        let figure = scattered(&result.subject, &[result], Some(result), target, measure)
            .headed(format!("Degrees of {}", result.subject));
        Figure {
            x: figure.x.covering([x.low, x.high]),
            y: figure.y.covering([y.low, y.high]),
            ..figure
        }
    };
    results.iter().map(panel).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Progress;
    use crate::experiment::Study;
    use crate::growth::Model;

    #[test]
    fn sda_lies_on_its_target_and_its_fit_by_either_measure() {
        let params = Params { m: 20, nodes: 100_000, ..Params::default() };
        let result = Study::degrees(Model::Sda, params, 1).run(&Progress::default()).unwrap();
        let target = params.target().unwrap();
        for measure in [Measure::Share, Measure::Cumulative] {
            let figure = scattered("", &[&result], Some(&result), Some(&target), measure);
            let (measured, guides) = figure.series.split_last().unwrap();
            for point in guides.iter().flat_map(|guide| &guide.points) {
                let same = measured.points.iter().find(|other| other.x == point.x).unwrap();
                assert!((same.y / point.y - 1.0).abs() < 0.03, "{measure:?} {point:?} {same:?}");
            }
        }
        let smoothed = Measure::Share.smoothed(&result, 20);
        let measured =
            |degree| (f64::from(degree), result.histogram.count(degree, degree) as f64 / 1e5);
        assert!(smoothed.points.ends_with(&[measured(19).into(), measured(20).into()]));
        assert_eq!(smoothed.lone_points(), [measured(20).into()]);
    }
}
