//! Each model's results along the knob that is tuned.

use crate::experiment::tuning::Knob;
use crate::experiment::{Measured, Settings};
use crate::growth::Model;
use crate::io::figures::{Point, Series, Stroke};
use crate::measure::{Mean, Search};
use crate::tui::context::{Context, Detail, Measure};

/// The points at which one model is measured.
pub struct Curve {
    pub model: Model,
    /// The knob's values, ascending, each with its settings.
    points: Vec<(f64, Settings)>,
}

impl Curve {
    pub fn new(settings: &Settings, knob: Knob, model: Model) -> Self {
        let point = |value| {
            (value, Settings { params: knob.turned(&settings.params, value), ..settings.clone() })
        };
        let points = knob
            .values(&settings.params)
            .into_iter()
            .map(point)
            .filter(|point| model.allows(&point.1.params));
        Self { model, points: points.collect() }
    }

    /// A model that ignores γ is a level across γ, which takes one measurement.
    pub fn jobs(&self, detail: Detail) -> Vec<Measure> {
        let mut jobs: Vec<_> =
            self.points.iter().map(|point| Measure(detail.study(&point.1, self.model))).collect();
        jobs.dedup();
        jobs
    }

    /// The results so far: for each point the final one, or else the rough one.
    pub fn results<'a>(&self, cx: &'a Context) -> Results<'a> {
        let mut results =
            Results { model: self.model, points: Vec::new(), failure: None, is_final: true };
        for (value, settings) in &self.points {
            let [sharp, rough] = [Detail::Searches, Detail::RoughSearches]
                .map(|detail| cx.results.get(&Measure(detail.study(settings, self.model))));
            results.is_final &= sharp.is_some();
            match sharp.or(rough) {
                Some(Ok(result)) => results.points.push((*value, result)),
                Some(Err(failure)) => results.failure = Some(failure),
                None => {}
            }
        }
        results
    }
}

pub struct Results<'a> {
    pub model: Model,
    pub points: Vec<(f64, &'a Measured)>,
    pub failure: Option<&'a str>,
    /// Whether every point is in, and none is rough.
    pub is_final: bool,
}

impl Results<'_> {
    /// The knob's values with their hits.
    pub fn hits(&self, search: Search, ttl: u32) -> Vec<(f64, Mean)> {
        self.points.iter().map(|(value, result)| (*value, result.hits(search, ttl))).collect()
    }

    /// The point with the most hits.
    pub fn best(&self, search: Search, ttl: u32) -> Option<(f64, Mean)> {
        self.hits(search, ttl).into_iter().max_by(|a, b| a.1.value.total_cmp(&b.1.value))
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
