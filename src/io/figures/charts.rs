//! Results as single charts.

use super::degrees::counts;
use super::{Axis, Figure, Pen, Point, Series, Stroke, Ticks};
use crate::base::Order;
use crate::experiment::churn::State;
use crate::experiment::{Cost, Measured, Recovery, Simulated};
use crate::measure::{Checkpoint, Fit, Mean, Removal, Search, Yardstick};
use crate::theory::m_max;

fn point(x: f64, mean: Mean, unit: f64) -> Point {
    Point { x, y: mean.value / unit, ci95: mean.ci95.map(|width| width / unit) }
}

/// A search's hit rate against TTL, or its chance to find an item with several copies.
pub fn hit_rate_series(result: &Measured, search: Search) -> Series {
    let ttls = result.search.as_ref().map_or(0, |searches| searches[search].hits.len() as u32);
    let percent = result.full_success() / 100.0;
    let points = (0..ttls).map(|ttl| point(ttl.into(), result.success(search, ttl), percent));
    Series::of(&result.subject, Stroke::Curve, points)
}

/// What [`hit_rate_series`] shows of these results.
pub fn rate_name(results: &[&Measured]) -> &'static str {
    let has_copies = results.iter().any(|result| result.searches_for_copies().is_some());
    if has_copies { "chance to find" } else { "hit rate" }
}

pub fn hit_rates(results: &[&Measured], search: Search) -> Figure {
    let series = results.iter().map(|result| hit_rate_series(result, search)).collect();
    Figure::new(
        search.title(),
        Axis::whole("TTL"),
        Axis::linear(format!("{}, %", rate_name(results))).covering([0.0]),
        series,
    )
}

/// How far a result is off target, in percent, against its size.
pub fn off_target_series(result: &Measured, yardstick: &Yardstick) -> Series {
    let by_size = result.off_target_by_size(yardstick);
    let points = by_size.iter().map(|at| point(at.nodes.into(), at.share, 0.01));
    Series::of(&result.subject, Stroke::Curve, points)
}

pub fn off_target(series: Vec<Series>) -> Figure {
    let y = Axis::log("off target, % of peers").with_ticks(Ticks::Percent);
    Figure::new("By size", Axis::log("peers"), y, series)
        .headed("Distance from the target during growth")
}

/// One of [`Cost::PARTS`] against the size of the network.
pub fn overhead(results: &[&Measured], part: usize) -> Figure {
    let paying = results
        .iter()
        .filter(|result| result.overhead.iter().any(|cost| cost.parts()[part].value > 0.0));
    let series = paying.map(|result| {
        let points =
            result.overhead.iter().map(|cost| point(cost.nodes.into(), cost.parts()[part], 1.0));
        Series::of(&result.subject, Stroke::Curve, points)
    });
    let y = Axis::linear("messages per join").covering([0.0]);
    Figure::new(Cost::PARTS[part], Axis::whole("peers").covering([0.0]), y, series.collect())
}

/// The parts of a join's cost at the final size, stacked, with the cheapest model first.
pub fn stacked_overhead(results: &[&Measured]) -> Figure {
    // What a service costs is not counted, and an empty bar would say that it is free.
    let mut results = results.to_vec();
    results.retain(|result| !result.subject.needs_a_service());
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
        .headed("Cost of a join at the final size")
}

/// A search's load against the peers' degree.
pub fn load(results: &[&Measured], search: Search) -> Figure {
    let mut title = search.title();
    let mut heading = search.title();
    let mut series = Vec::new();
    for result in results {
        let Some(load) = result.loads.of(search) else { continue };
        title = format!("{} at TTL {}", search.title(), load.ttl);
        heading = format!("{} {}", search.title(), search.at_ttl(load.ttl));
        let points = load.by_degree.iter().map(|group| Point {
            x: group.degree.into(),
            y: group.mean,
            ci95: group.ci95,
        });
        series.push(Series::of(&result.subject, Stroke::Curve, points));
    }
    Figure::new(
        title,
        Axis::log("degree"),
        Axis::log("messages that a peer sends per query"),
        series,
    )
    .headed(heading)
}

/// The share of the peers that have a broadcast message, against the time.
pub fn broadcast(results: &[&Measured]) -> Figure {
    let mut series = Vec::new();
    for result in results {
        let Some(broadcast) = &result.broadcast else { continue };
        let points = broadcast.curve().map(|(ms, share)| (ms / 1000.0, 100.0 * share));
        let points = [(0.0, 0.0)].into_iter().chain(points);
        series.push(Series::of(&result.subject, Stroke::Curve, points));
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
    Series::of(&result.subject, Stroke::Curve, points)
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

/// One overlay while peers leave it.
struct Course<'a> {
    label: String,
    pen: Pen,
    /// Each with its place on the x axis.
    checkpoints: Vec<(f64, &'a Checkpoint)>,
    /// Its fit. The legend of the chart of γ names this fit's caveats.
    fit: Option<Fit>,
}

/// For each course, the curve of one value of its checkpoints.
fn curves(courses: &[Course], value: fn(&Checkpoint) -> Option<f64>) -> Vec<Series> {
    let curve = |Course { label, pen, checkpoints, .. }: &Course| {
        let points =
            checkpoints.iter().filter_map(|&(x, checkpoint)| Some((x, value(checkpoint)?)));
        Series::new(label, *pen, Stroke::Curve, points)
    };
    courses.iter().map(curve).collect()
}

/// The fitted γ, on an axis that covers the `expected` values, and the largest component.
fn gamma_and_component(courses: &[Course], x: &Axis, expected: &[f64]) -> [Figure; 2] {
    let mut gammas = curves(courses, |checkpoint| checkpoint.fit.map(|fit| fit.gamma));
    for (series, course) in gammas.iter_mut().zip(courses) {
        if let Some(fit) = &course.fit {
            series.label += &fit.caveats_in_brackets();
        }
    }
    // A margin keeps the noise of the fit from filling the chart.
    let margins = expected.iter().flat_map(|gamma| [gamma - 0.2, gamma + 0.2]);
    let connected = curves(courses, |checkpoint| Some(100.0 * checkpoint.connected()));
    let percent = Axis::linear("% of peers").covering([90.0, 100.0]).with_ticks(Ticks::Percent);
    [
        Figure::new("Fitted γ", x.clone(), Axis::linear("γ").covering(margins), gammas),
        Figure::new("Largest component", x.clone(), percent, connected),
    ]
}

/// The fitted γ and the largest component against time, in the first run of each turnover.
pub fn turnover(results: &[&Simulated]) -> Vec<Figure> {
    let mut courses = Vec::new();
    for Simulated { ideal, recovery, .. } in results {
        let Some(Recovery { series, during, .. }) = recovery else { continue };
        courses.push(Course {
            label: ideal.subject.to_string(),
            pen: (&ideal.subject).into(),
            checkpoints: series.iter().map(|sample| (sample.seconds, &sample.checkpoint)).collect(),
            fit: during.degrees.fit.clone().ok(),
        });
    }
    let grown = results.iter().filter_map(|result| Some(result.ideal.gamma()?.value));
    gamma_and_component(&courses, &Axis::linear("seconds"), &grown.collect::<Vec<_>>()).into()
}

/// A churn run's degrees, fitted γ, largest component and hit rate.
pub fn churn(states: &[&State]) -> Vec<Figure> {
    let Some(plan) = states.first().map(|state| state.plan) else { return Vec::new() };
    let mut histograms = Vec::new();
    let mut courses = Vec::new();
    for state in states.iter().rev() {
        let label = if state.plan.repair { "with repair" } else { "no repair" };
        let pen = if state.plan.repair { plan.model.into() } else { Pen::GREY };
        histograms.push(Series::new(label, pen, Stroke::Scatter, counts(&state.histogram, 1.0)));
        let checkpoints = state.history.iter().map(|then| (then.events.into(), then)).collect();
        courses.push(Course { label: label.into(), pen, checkpoints, fit: state.now().fit });
    }
    let degrees = Figure::new("Degrees", Axis::log("degree"), Axis::log("peers"), histograms);
    let x = Axis::whole("events").covering([0.0, plan.events().into()]);
    let [gamma, component] = gamma_and_component(&courses, &x, &[plan.params.gamma]);
    let y = Axis::linear(format!("% of peers, TTL {}", plan.ttl)).with_ticks(Ticks::Percent);
    let hit_rates = curves(&courses, |checkpoint| Some(100.0 * checkpoint.hit_rate));
    let hit_rate = Figure::new("Flooding hit rate", x, y.covering([0.0]), hit_rates);
    vec![degrees, gamma, component, hit_rate]
}
