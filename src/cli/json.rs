//! What the JSON of several commands has in common. Scripts rely on these fields: add, but never
//! rename or remove.

use serde::Serialize;

use super::output::to_stdout;
use crate::base::{Result, VERSION};
use crate::experiment::Settings;
use crate::graph::Histogram;
use crate::measure::{Fit, NoFit, Sources};
use crate::theory::Params;

#[derive(Serialize)]
struct Versioned<T> {
    version: &'static str,
    #[serde(flatten)]
    body: T,
}

#[derive(Serialize)]
struct Seeded<T> {
    seed: u64,
    parameters: Parameters,
    #[serde(flatten)]
    body: T,
}

#[derive(Serialize)]
struct Parameters {
    #[serde(flatten)]
    params: Params,
    runs: u32,
    ttl: u32,
    sources: Sources,
    /// NF's fan-out on the real overlay if there is one, and otherwise on the grown ones.
    fanout: u32,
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

/// Prints a result under the version, seed and parameters.
pub fn print(settings: &Settings, body: impl Serialize) -> Result<()> {
    let Settings { params, ttl, sources, .. } = *settings;
    let runs = settings.run_count();
    let fanout = if settings.graph.is_some() { settings.fanout } else { params.k };
    print_versioned(Seeded {
        seed: params.seed,
        parameters: Parameters { params, runs, ttl, sources, fanout },
        body,
    })
}

/// Prints a result under the version alone.
pub fn print_versioned(body: impl Serialize) -> Result<()> {
    to_stdout(|out| {
        serde_json::to_writer(&mut *out, &Versioned { version: VERSION, body })?;
        writeln!(out)
    })
}
