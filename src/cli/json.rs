//! What the JSON of several commands has in common. Scripts rely on these fields: add, but never
//! rename or remove.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};

use super::output::to_stdout;
use crate::base::{Result, VERSION};
use crate::experiment::{Runs, Section, Setting, Settings};
use crate::graph::{DegreeHistory, Histogram};
use crate::measure::{Fit, NoFit, OffTarget, Yardstick};

#[derive(Serialize)]
struct Versioned<T> {
    version: &'static str,
    #[serde(flatten)]
    body: T,
}

#[derive(Serialize)]
struct Seeded<T> {
    seed: u64,
    /// The settings at the top of a preset, unless they are unset.
    parameters: Value,
    #[serde(flatten)]
    body: T,
}

/// A graph's degrees and their fit.
#[derive(Serialize)]
pub struct Degrees<'a> {
    histogram: &'a Histogram,
    fit: Option<Fit>,
    /// Why `fit` is null.
    no_fit: Option<String>,
}

impl<'a> Degrees<'a> {
    pub fn new(histogram: &'a Histogram, fit: &Result<Fit, NoFit>) -> Self {
        Self {
            histogram,
            fit: fit.as_ref().ok().copied(),
            no_fit: fit.as_ref().err().map(NoFit::to_string),
        }
    }
}

/// How far overlays are from the target. Without a target, the values are null and the list is empty.
#[derive(Default, Serialize)]
#[expect(clippy::struct_field_names, reason = "the fields stand among others in the JSON")]
pub struct Distance {
    off_target: Option<f64>,
    off_target_ci95: Option<f64>,
    off_target_by_size: Vec<DistanceAtSize>,
}

#[derive(Serialize)]
struct DistanceAtSize {
    nodes: u32,
    off_target: f64,
}

impl Distance {
    pub fn new(settings: &Settings, runs: &[Arc<DegreeHistory>]) -> Self {
        let Some(yardstick) = Yardstick::of(&settings.params) else { return Self::default() };
        let last = yardstick.at_the_end(runs).share;
        let at_size =
            |OffTarget { nodes, share }| DistanceAtSize { nodes, off_target: share.value };
        Self {
            off_target: Some(last.value),
            off_target_ci95: last.ci95,
            off_target_by_size: yardstick.by_size(runs).into_iter().map(at_size).collect(),
        }
    }
}

/// Prints a result under the version, seed and parameters.
pub fn print(settings: &Settings, body: impl Serialize) -> Result<()> {
    // Scripts get the number of runs even for `auto`, and the fan-out that NF really had.
    let mut used = settings.clone();
    used.runs = Runs::Count(settings.run_count());
    if settings.graph.is_none() {
        used.fanout = settings.params.k;
    }
    let top = Setting::in_section(Section::Top);
    let values = top.map(|setting| (setting.id(), json!(setting.get(&used))));
    let parameters = values.filter(|(_, value)| !value.is_null()).collect();
    print_versioned(Seeded { seed: settings.params.seed, parameters, body })
}

/// Prints a result under the version alone.
pub fn print_versioned(body: impl Serialize) -> Result<()> {
    to_stdout(|out| {
        serde_json::to_writer(&mut *out, &Versioned { version: VERSION, body })?;
        writeln!(out)
    })
}
