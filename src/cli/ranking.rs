//! Results in order, in one line. Those that tie stand together.

use super::output;
use crate::experiment::{Criterion, Measured, RankedTtl, Ranking, Settings};
use crate::measure::{Search, Yardstick, tiers};

/// The ranking by a search's success, why its TTL is not the usual one, and why the winner wins.
pub fn of_search(search: Search, settings: &Settings, results: &[&Measured]) -> String {
    let RankedTtl { ttl, lowered_from } = settings.ranked_ttl(search, results);
    let criterion = Criterion::Hits { search, ttl };
    let mut lines = vec![line(criterion, settings, results)];
    if let Some(usual) = lowered_from {
        lines.push(format!(
            " The TTL was lowered from {usual}, {}.",
            RankedTtl::reason(settings.has_copies())
        ));
    }
    let reason = criterion.rank(results, settings).reason(search, settings.params.k);
    lines.extend(reason.map(|reason| output::note(&reason)));
    lines.join("\n")
}

/// The ranking by the distance from the target, among the results that can be held against the models.
pub fn by_distance(yardstick: &Yardstick, settings: &Settings, results: &[&Measured]) -> String {
    let ranked = results.iter().copied().filter(|result| settings.is_comparable(result));
    let tiers = tiers(ranked, |result| result.off_target(yardstick).negated());
    let scope = if settings.run_count() == 1 { ", on these overlays only" } else { "" };
    format!(" Nearest to the target at the final size{scope}: {}", in_order(&tiers, " < "))
}

/// The names in each tier, with `sign` between the tiers.
fn in_order(tiers: &[Vec<&Measured>], sign: &str) -> String {
    if tiers.len() == 1 && tiers[0].len() > 1 {
        return "no clear winner".into();
    }
    let names = |tier: &Vec<&Measured>| {
        tier.iter().map(|result| result.subject.to_string()).collect::<Vec<_>>().join(", ")
    };
    tiers.iter().map(names).collect::<Vec<_>>().join(sign)
}

pub fn line(criterion: Criterion, settings: &Settings, results: &[&Measured]) -> String {
    let Ranking { tiers, unranked } = criterion.rank(results, settings);
    let about = match criterion {
        Criterion::Hits { ttl, .. } => format!("Ranking at TTL {ttl}"),
        Criterion::Load { .. } => "The busiest peers' load".into(),
        Criterion::Broadcast => "The time until every peer has the message".into(),
    };
    let scope = match (settings.run_count(), criterion) {
        (1, Criterion::Broadcast) => ", on these overlays and delays only",
        (1, _) => ", on these overlays only",
        _ => "",
    };
    let is_saturated = |result: &&Measured| criterion.read(result).is_saturated;
    let order = if tiers.len() == 1 && tiers[0].iter().all(is_saturated) {
        let why = if settings.has_copies() {
            "the item is nearly always found"
        } else {
            "nearly everyone is reached"
        };
        format!("no winner, as {why}")
    } else {
        in_order(&tiers, if criterion.is_cost() { " < " } else { " > " })
    };
    let mut lines = vec![format!(" {about}{scope}: {order}")];
    // Below the hits, one paragraph says it for all three searches.
    if criterion.is_cost() {
        lines.extend(unranked.iter().map(|phrase| format!(" {phrase}.")));
    }
    lines.join("\n")
}
