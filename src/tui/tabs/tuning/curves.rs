//! Each model's results along the knob that is tuned.

use crate::experiment::tuning::{Best, Knob};
use crate::experiment::{Measured, Settings};
use crate::growth::Model;
use crate::io::figures::{Point, Series, Stroke};
use crate::measure::{Mean, Search};
use crate::tui::context::{Context, Detail, Measurement};

/// The points at which one model is measured.
pub struct CurvePlan {
    pub model: Model,
    /// The knob's values, ascending, each with its settings.
    points: Vec<(f64, Settings)>,
}

impl CurvePlan {
    pub fn new(settings: &Settings, knob: Knob, model: Model) -> Self {
        let point = |value| {
            (value, Settings { params: knob.turned(&settings.params, value), ..settings.clone() })
        };
        let points = knob
            .values(&settings.params)
            .into_iter()
            .map(point)
            .filter(|(_, settings)| model.is_feasible(&settings.params));
        Self { model, points: points.collect() }
    }

    fn job(&self, settings: &Settings) -> Measurement {
        Measurement::new(settings, self.model, Detail::Searches)
    }

    /// A model that ignores γ is a level across γ, and has the same job at every point.
    pub fn jobs(&self) -> impl Iterator<Item = Measurement> {
        self.points.iter().map(|(_, settings)| self.job(settings))
    }

    /// The results so far: for each point the final one, or else the rough one.
    pub fn results<'a>(&self, cx: &'a Context) -> MeasuredCurve<'a> {
        let mut results =
            MeasuredCurve { model: self.model, points: Vec::new(), failure: None, is_final: true };
        for (value, settings) in &self.points {
            let job = self.job(settings);
            results.is_final &= cx.results.get(&job).is_some();
            match cx.results.best_so_far(&job) {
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
    pub points: Vec<(f64, &'a Measured)>,
    pub failure: Option<&'a str>,
    /// Whether every point is in, and none is rough.
    pub is_final: bool,
}

impl MeasuredCurve<'_> {
    /// The knob's values with their hits.
    pub fn hits(&self, search: Search, ttl: u32) -> Vec<(f64, Mean)> {
        self.points.iter().map(|(value, result)| (*value, result.hits(search, ttl))).collect()
    }

    pub fn best(&self, search: Search, ttl: u32) -> Option<Best> {
        Best::among(&self.hits(search, ttl))
    }

    pub fn series(&self, search: Search, ttl: u32) -> Series {
        let points = self.hits(search, ttl).into_iter().map(|(x, hits)| Point {
            x,
            y: hits.value,
            ci95: hits.ci95,
        });
        Series::new(self.model.title(), self.model.into(), Stroke::Curve, points)
    }
}
