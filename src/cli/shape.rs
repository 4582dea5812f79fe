//! `--shape`, for `compare` and `analyze`.

use serde::Serialize;
use serde_json::Number;

use super::output;
use crate::base::text::plural;
use crate::experiment::Measured;
use crate::io::shape_table;
use crate::measure::{Removal, Shape};

/// With several runs, the values are means.
#[derive(Serialize)]
pub struct Json {
    distance: f64,
    /// The standard error from sampling, which is 0 if `exact`.
    distance_se: f64,
    distance_ci95: Option<f64>,
    diameter: Option<Number>,
    diameter_ci95: Option<f64>,
    /// If not, `distance` is an estimate from `sources` peers, and `diameter` a lower bound.
    exact: bool,
    sources: u32,
    clustering: f64,
    /// Null if all degrees are equal.
    assortativity: Option<f64>,
    attack: Vec<AttackStep>,
}

/// The size of the largest component once a share of the peers is removed.
#[derive(Serialize)]
struct AttackStep {
    share: f64,
    removed: u32,
    hubs: Option<Number>,
    random: f64,
}

/// A count, which a mean over runs may leave with a fraction.
fn number(value: f64) -> Option<Number> {
    if value.fract() == 0.0 { Some((value as u64).into()) } else { Number::from_f64(value) }
}

impl From<&Shape> for Json {
    fn from(shape: &Shape) -> Self {
        let step = |&Removal { percent, removed, hubs, random }| AttackStep {
            share: f64::from(percent) / 100.0,
            removed,
            hubs: number(hubs.value),
            random: random.value,
        };
        Self {
            distance: shape.distance.value,
            distance_se: shape.distance.sampling_error,
            distance_ci95: shape.distance.ci95,
            diameter: number(shape.diameter.value),
            diameter_ci95: shape.diameter.ci95,
            exact: shape.is_exact,
            sources: shape.sources,
            clustering: shape.clustering.value,
            assortativity: shape.assortativity.map(|mean| mean.value),
            attack: shape.attack.iter().map(step).collect(),
        }
    }
}

/// A row for each result that has a shape, if any has.
pub fn table(results: &[&Measured]) -> Option<String> {
    let shaped = || results.iter().filter_map(|result| Some((result, result.shape.as_ref()?)));
    shaped().next()?;
    let rows = shaped()
        .map(|(result, shape)| output::row(result, shape_table::cells(shape, result.nodes)));
    let sampled = shaped().find(|(_, shape)| !shape.is_exact).map(|(_, shape)| {
        format!(
            "\n ≈ marks an estimate and ≥ a bound. Distances were measured from {};\n --sources all makes them exact.",
            plural(shape.sources, "peer")
        )
    });
    Some(format!(
        "{}\n{}{}",
        output::table(&[&["shape"][..], &shape_table::HEADINGS].concat(), rows),
        output::note(&shape_table::footnote()),
        sampled.unwrap_or_default()
    ))
}
