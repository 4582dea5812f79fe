//! How each criterion is measured and charted.

use crate::experiment::{Criterion, Measured, Settings};
use crate::io::figures::{Axis, Figure};
use crate::measure::Mean;
use crate::tui::context::Detail;

pub fn detail(criterion: Criterion) -> Detail {
    match criterion {
        Criterion::Hits { .. } => Detail::Searches,
        Criterion::Load { search, ttl } => Detail::Load { search, ttl },
        Criterion::Broadcast => Detail::Broadcast,
    }
}

/// A result's value in the unit of its chart.
pub fn height(criterion: Criterion, result: &Measured) -> Mean {
    let value = criterion.read(result);
    if criterion == Criterion::Broadcast { value.times(0.001) } else { value }
}

/// The title in an exported figure.
pub fn title(criterion: Criterion) -> String {
    match criterion {
        Criterion::Hits { search, ttl } => format!("{} {}", search.title(), search.at_ttl(ttl)),
        Criterion::Load { search, ttl } => {
            format!("Highest load of {} at TTL {ttl}", search.name())
        }
        Criterion::Broadcast => "Time of a broadcast".into(),
    }
}

/// An axis for values from `low` to `high`. A margin keeps them off the frame.
pub fn axis(criterion: Criterion, settings: &Settings, low: f64, high: f64) -> Axis {
    /// Costs that differ by more than this factor get a logarithmic axis.
    const WIDE_RANGE: f64 = 8.0;
    let label = match criterion {
        Criterion::Hits { .. } if settings.has_copies() => "chance to find, %",
        Criterion::Hits { .. } => "peers reached",
        Criterion::Load { .. } => "messages per query",
        Criterion::Broadcast => "seconds",
    };
    if criterion.is_cost() && low > 0.0 && high > WIDE_RANGE * low {
        return Axis::log(label).covering([low / 1.2, high * 1.2]);
    }
    let margin = (0.12 * (high - low)).max(0.02 * high);
    Axis::linear(label).covering([(low - margin).max(0.0), high + margin])
}

/// Ends a chart against γ soon after the value that is `needed`. Little changes at the highest
/// exponents, and they would squeeze the usual ones into the edge.
pub fn end_early(figure: &mut Figure, needed: f64) {
    const USUAL_END: f64 = 5.0;
    let tried = &mut figure.x.covers;
    let least = tried.first().map_or(0.0, |lowest| 2.0 * lowest).max(USUAL_END);
    let Some(&end) = tried.iter().find(|&&gamma| gamma > needed && gamma >= least) else { return };
    tried.retain(|&gamma| gamma <= end);
    for series in &mut figure.series {
        series.points.retain(|point| point.x <= end);
    }
}
