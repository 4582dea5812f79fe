//! Results as single charts.

use super::degrees::counts;
use super::{Axis, Figure, Pen, Point, Series, Stroke, Ticks};
use crate::base::Order;
use crate::experiment::churn::State;
use crate::experiment::{Cost, Measured, Simulated};
use crate::measure::{Caveat, Checkpoint, Fit, Mean, Removal, Search};
use crate::theory::m_max;

fn point(x: f64, mean: Mean, unit: f64) -> Point {
    Point { x, y: mean.value / unit, ci95: mean.ci95.map(|width| width / unit) }
}

/// A search's hit rate against TTL.
pub fn hit_rate_series(result: &Measured, search: Search) -> Series {
    let ttls = result.search.as_ref().map_or(0, |searches| searches[search].hits.len() as u32);
    let percent = f64::from(result.nodes.saturating_sub(1)) / 100.0;
    let points = (0..ttls).map(|ttl| point(ttl.into(), result.hits(search, ttl), percent));
    Series::new(&result.subject, (&result.subject).into(), Stroke::Curve, points)
}

pub fn hit_rates(results: &[&Measured], search: Search) -> Figure {
    let series = results.iter().map(|result| hit_rate_series(result, search)).collect();
    Figure::new(
        search.title(),
        Axis::whole("TTL"),
        Axis::linear("hit rate, %").covering([0.0]),
        series,
    )
}

/// One of [`Cost::PARTS`] against the size of the network.
pub fn overhead(results: &[&Measured], part: usize) -> Figure {
    let paying = results
        .iter()
        .filter(|result| result.overhead.iter().any(|cost| cost.parts()[part].value > 0.0));
    let series = paying.map(|result| {
        let points =
            result.overhead.iter().map(|cost| point(cost.nodes.into(), cost.parts()[part], 1.0));
        Series::new(&result.subject, (&result.subject).into(), Stroke::Curve, points)
    });
    let y = Axis::linear("messages per join").covering([0.0]);
    Figure::new(Cost::PARTS[part], Axis::whole("peers").covering([0.0]), y, series.collect())
}

/// The parts of a join's cost at the final size, stacked, with the cheapest model first.
pub fn stacked_overhead(results: &[&Measured]) -> Figure {
    let mut results = results.to_vec();
    let total = |result: &Measured| result.final_cost().total.value;
    results.order_by(|a, b| total(a).total_cmp(&total(b)));
    // The last part is the total.
    let series = (0..Cost::PARTS.len() - 1).map(|part| {
        let points = (0..)
            .zip(&results)
            .map(|(at, result)| point(at.into(), result.final_cost().parts()[part], 1.0));
        Series::new(Cost::PARTS[part], Pen::nth(part), Stroke::Stacked, points)
    });
    let series = series.collect();
    let y = Axis::linear("messages per join").covering(results.iter().map(|result| total(result)));
    let x = Axis::named("model", results.iter().map(|result| result.subject.to_string()).collect());
    Figure::new("At the final size", x, y.covering([0.0]), series)
}

/// A search's load against the peers' degree.
pub fn load(results: &[&Measured], search: Search) -> Figure {
    let mut title = search.title();
    let mut series = Vec::new();
    for result in results {
        let Some(load) = result.loads.of(search) else { continue };
        title = format!("{} at TTL {}", search.title(), load.ttl);
        let points = load.by_degree.iter().map(|group| Point {
            x: group.degree.into(),
            y: group.mean,
            ci95: group.ci95,
        });
        series.push(Series::new(&result.subject, (&result.subject).into(), Stroke::Curve, points));
    }
    Figure::new(
        title,
        Axis::log("degree"),
        Axis::log("messages that a peer sends per query"),
        series,
    )
}

/// The share of the peers that have a broadcast message, against the time.
pub fn broadcast(results: &[&Measured]) -> Figure {
    let mut series = Vec::new();
    for result in results {
        let Some(broadcast) = &result.broadcast else { continue };
        let points = broadcast.curve().map(|(ms, share)| (ms / 1000.0, 100.0 * share));
        let points = [(0.0, 0.0)].into_iter().chain(points);
        series.push(Series::new(&result.subject, (&result.subject).into(), Stroke::Curve, points));
    }
    let y =
        Axis::linear("peers that have the message").with_ticks(Ticks::Percent).covering([100.0]);
    Figure::new("How the message spreads", Axis::linear("seconds"), y, series)
}

/// Who is removed in an attack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Removed {
    #[default]
    Hubs,
    Random,
}

impl Removed {
    /// The largest component after a removal, in percent of the `nodes` before it.
    pub fn left(self, removal: &Removal, nodes: u32) -> Mean {
        let largest = match self {
            Self::Hubs => removal.hubs,
            Self::Random => removal.random,
        };
        largest.times(100.0 / f64::from(nodes))
    }
}

/// The largest component's share of the first peers, against the share that is removed.
pub fn attack_series(result: &Measured, removed: Removed) -> Series {
    let steps = result.shape.iter().flat_map(|shape| &shape.attack);
    let points =
        steps.map(|step| point(step.percent.into(), removed.left(step, result.nodes), 1.0));
    Series::new(&result.subject, (&result.subject).into(), Stroke::Curve, points)
}

/// Ends soon after every overlay has fallen apart.
pub fn attack(mut series: Vec<Series>, removed: Removed) -> Figure {
    let standing = series.iter().flat_map(|series| &series.points).filter(|point| point.y > 2.0);
    let end = standing.map(|point| point.x).fold(0.0, f64::max) + 5.0;
    for series in &mut series {
        series.points.retain(|point| point.x <= end);
    }
    let title = if removed == Removed::Hubs { "Hubs removed" } else { "Random peers removed" };
    let percent = |label| Axis::linear(label).with_ticks(Ticks::Percent).covering([0.0]);
    Figure::new(
        title,
        percent("removed"),
        percent("largest component, % of peers").covering([100.0]),
        series,
    )
}

/// The highest feasible cutoff against γ, until it leaves the chart.
pub fn highest_cutoffs() -> Figure {
    let series = [1, 2, 3, 4, 5].into_iter().enumerate().map(|(index, k)| {
        let exponents = (50..150).map(|step| f64::from(step) / 50.0);
        let points = exponents
            .map_while(|gamma| Some((gamma, m_max(k, gamma).filter(|&m| m <= 10_000)? as f64)));
        Series::new(format!("k = {k}"), Pen::nth(index), Stroke::Curve, points)
    });
    Figure::new(
        "Highest feasible cutoff",
        Axis::linear("γ").covering([3.0]),
        Axis::log("cutoff m"),
        series.collect(),
    )
}

/// The fitted γ and the largest component against time, in the first run of each turnover.
pub fn turnover(results: &[&Simulated]) -> Vec<Figure> {
    let over_time = |title: &str, y: Axis, value: fn(&Checkpoint) -> Option<f64>| {
        let mut series = Vec::new();
        for Simulated { ideal: Measured { subject, .. }, recovery, .. } in results {
            let samples = recovery.iter().flat_map(|recovery| &recovery.series);
            let points =
                samples.filter_map(|sample| Some((sample.seconds, value(&sample.checkpoint)?)));
            series.push(Series::new(subject, subject.into(), Stroke::Curve, points));
        }
        Figure::new(title, Axis::linear("seconds"), y, series)
    };
    // A margin keeps the noise of the fit from filling the chart.
    let grown = results.iter().filter_map(|result| result.ideal.gamma());
    let gamma =
        Axis::linear("γ").covering(grown.flat_map(|gamma| [gamma.value - 0.2, gamma.value + 0.2]));
    let fits = results.iter().filter_map(|result| {
        Some((
            (&result.ideal.subject).into(),
            result.recovery.as_ref()?.during.degrees.fit.clone().ok()?,
        ))
    });
    let percent = Axis::linear("% of peers").covering([90.0, 100.0]).with_ticks(Ticks::Percent);
    vec![
        with_caveats(over_time("Fitted γ", gamma, fitted_gamma), &fits.collect::<Vec<_>>()),
        over_time("Largest component", percent, connected_percent),
    ]
}

/// Marks each series of a chart of γ with the caveats of the fit that has its pen.
fn with_caveats(mut figure: Figure, fits: &[(Pen, Fit)]) -> Figure {
    for series in &mut figure.series {
        if let Some((_, fit)) = fits.iter().find(|(pen, _)| *pen == series.pen) {
            series.label += &Caveat::marks(&fit.caveats());
        }
    }
    let caveats = Caveat::among(fits.iter().map(|(_, fit)| fit));
    if !caveats.is_empty() {
        figure.y.label = format!("γ  {}", Caveat::key(&caveats));
    }
    figure
}

fn fitted_gamma(checkpoint: &Checkpoint) -> Option<f64> {
    checkpoint.fit.map(|fit| fit.gamma)
}

#[expect(clippy::unnecessary_wraps, reason = "it stands in for values that may be missing")]
fn connected_percent(checkpoint: &Checkpoint) -> Option<f64> {
    Some(100.0 * checkpoint.connected())
}

/// A churn run's degrees, fitted γ, largest component and hit rate.
pub fn churn(states: &[&State]) -> Vec<Figure> {
    let Some(plan) = states.first().map(|state| state.plan) else { return Vec::new() };
    let pen = |state: &State| if state.plan.repair { plan.model.into() } else { Pen::GREY };
    let series = |state: &State, stroke, points: Vec<(f64, f64)>| {
        let label = if state.plan.repair { "with repair" } else { "no repair" };
        Series::new(label, pen(state), stroke, points)
    };
    let over_time = |title: &str, y: Axis, value: fn(&Checkpoint) -> Option<f64>| {
        let curve = |state: &&State| {
            let points = state
                .history
                .iter()
                .filter_map(|checkpoint| Some((checkpoint.events.into(), value(checkpoint)?)));
            series(state, Stroke::Curve, points.collect())
        };
        let x = Axis::whole("events").covering([0.0, plan.events().into()]);
        Figure::new(title, x, y, states.iter().rev().map(curve).collect())
    };
    let histograms = states
        .iter()
        .rev()
        .map(|state| series(state, Stroke::Scatter, counts(&state.histogram, 1.0).collect()));
    let gamma = Axis::linear("γ").covering([-0.2, 0.2].map(|margin| plan.params.gamma + margin));
    let fits = states.iter().filter_map(|state| Some((pen(state), state.now().fit?)));
    let percent = |ends| Axis::linear("% of peers").covering(ends).with_ticks(Ticks::Percent);
    vec![
        Figure::new("Degrees", Axis::log("degree"), Axis::log("peers"), histograms.collect()),
        with_caveats(over_time("Fitted γ", gamma, fitted_gamma), &fits.collect::<Vec<_>>()),
        over_time("Largest component", percent([90.0, 100.0]), connected_percent),
        over_time(
            "Flooding hit rate",
            Axis { label: format!("% of peers, TTL {}", plan.ttl), ..percent([0.0; 2]) },
            |checkpoint| Some(100.0 * checkpoint.hit_rate),
        ),
    ]
}
