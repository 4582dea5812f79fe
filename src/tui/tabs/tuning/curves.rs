//! Each model's results along the knob that is tuned.

use super::charts;
use crate::experiment::tuning::{Best, Knob};
use crate::experiment::{Criterion, Measured, Settings};
use crate::growth::Model;
use crate::io::figures::{Point, Series, Stroke};
use crate::measure::Mean;
use crate::tui::context::{Context, Measurement};

/// The points at which one model is measured.
pub struct CurvePlan {
    pub model: Model,
    criterion: Criterion,
    /// The knob's values, ascending, each with its job. A model that ignores γ is a level across γ,
    /// and has the same job at every point.
    points: Vec<(f64, Measurement)>,
    /// Values between the points at which the model is infeasible.
    gaps: Vec<f64>,
}

impl CurvePlan {
    pub fn new(
        settings: &Settings,
        knob: Knob,
        values: &[f64],
        model: Model,
        criterion: Criterion,
        last_ttl: u32,
    ) -> Self {
        let mut points = Vec::new();
        let mut turned = settings.with_few_sources();
        for &value in values {
            turned.params = knob.turned(&settings.params, value);
            if model.is_feasible(&turned.params) {
                let job = Measurement::new(&turned, model, charts::detail(criterion));
                points.push((value, job.until(last_ttl)));
            }
        }
        let middles = values.array_windows().map(|&[low, high]| low.midpoint(high));
        let is_gap = |&value: &f64| !model.is_feasible(&knob.turned(&settings.params, value));
        Self { model, criterion, points, gaps: middles.filter(is_gap).collect() }
    }

    pub fn into_jobs(self) -> impl Iterator<Item = Measurement> {
        self.points.into_iter().map(|(_, job)| job)
    }

    /// The results so far: for each point the final one, or else the rough one.
    pub fn results<'a>(&self, cx: &'a Context) -> MeasuredCurve<'a> {
        let Self { model, criterion, .. } = *self;
        let mut results = MeasuredCurve {
            model,
            criterion,
            points: Vec::new(),
            gaps: self.gaps.clone(),
            failure: None,
            is_final: true,
        };
        for (value, job) in &self.points {
            results.is_final &= cx.results.get(job).is_some();
            match cx.results.best_so_far(job) {
                Some(Ok(result)) => results.points.push((*value, result)),
                Some(Err(failure)) => results.failure = Some(failure),
                None => {}
            }
        }
        results
    }
}

/// One model's results at the points that are in.
pub struct MeasuredCurve<'a> {
    pub model: Model,
    pub criterion: Criterion,
    pub points: Vec<(f64, &'a Measured)>,
    gaps: Vec<f64>,
    pub failure: Option<&'a str>,
    /// Whether every point is in, and none is rough.
    pub is_final: bool,
}

impl MeasuredCurve<'_> {
    /// The reading at one of the knob's values.
    pub fn at(&self, value: f64) -> Option<Mean> {
        Some(self.criterion.read(self.result_at(value)?))
    }

    /// The messages that the search sends there, if the curve is that of a search.
    pub fn messages_at(&self, value: f64) -> Option<Mean> {
        let Criterion::Hits { search, ttl } = self.criterion else { return None };
        Some(self.result_at(value)?.search.as_ref()?[search].messages_at(ttl))
    }

    fn result_at(&self, value: f64) -> Option<&Measured> {
        self.points.iter().find(|(measured, _)| *measured == value).map(|&(_, result)| result)
    }

    /// Whether the two have values of the knob in common, and read the same at all of them.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let both = |&(value, _): &(f64, _)| self.at(value).zip(other.at(value));
        let pairs: Vec<_> = self.points.iter().filter_map(both).collect();
        !pairs.is_empty() && pairs.iter().all(|(own, others)| own.value == others.value)
    }

    pub fn best(&self) -> Option<Best> {
        let scores =
            self.points.iter().map(|&(value, result)| (value, self.criterion.score(result)));
        Best::among(&scores.collect::<Vec<_>>())
    }

    pub fn series(&self) -> Series {
        let points = self.points.iter().map(|&(x, result)| {
            let Mean { value, ci95, .. } = charts::height(self.criterion, result);
            Point { x, y: value, ci95 }
        });
        let series = Series::new(self.model.title(), self.model.into(), Stroke::Curve, points);
        Series { gaps: self.gaps.clone(), ..series }
    }
}
