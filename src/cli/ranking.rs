//! Results in order, in one line. Those that tie stand together.

use super::output;
use crate::experiment::{Criterion, Measured, RankedTtl, Ranking, Settings};
use crate::measure::Search;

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
    let names = |tier: &Vec<&Measured>| {
        tier.iter().map(|result| result.subject.to_string()).collect::<Vec<_>>().join(", ")
    };
    let is_saturated = |result: &&Measured| criterion.read(result).is_saturated;
    let order = if tiers.len() == 1 && tiers[0].iter().all(is_saturated) {
        let why = if settings.has_copies() {
            "the item is nearly always found"
        } else {
            "nearly everyone is reached"
        };
        format!("no winner, as {why}")
    } else if tiers.len() == 1 && tiers[0].len() > 1 {
        "no clear winner".into()
    } else {
        let sign = if criterion.is_cost() { " < " } else { " > " };
        tiers.iter().map(names).collect::<Vec<_>>().join(sign)
    };
    let mut lines = vec![format!(" {about}{scope}: {order}")];
    // Below the hits, one paragraph says it for all three searches.
    if criterion.is_cost() {
        lines.extend(unranked.iter().map(|phrase| format!(" {phrase}.")));
    }
    lines.join("\n")
}
