//! Results in order, in one line. Those that tie stand together.

use crate::experiment::{Criterion, Measured, RankedTtl, Ranking, Settings};
use crate::measure::Search;

/// The ranking by a search's hits, and why its TTL is not the usual one.
pub fn of_search(search: Search, settings: &Settings, results: &[&Measured]) -> String {
    let RankedTtl { ttl, lowered_from } = settings.ranked_ttl(search, results);
    let ranking = line(Criterion::Hits { search, ttl }, settings, results);
    match lowered_from {
        Some(usual) => {
            format!("{ranking}\n The TTL was lowered from {usual}, {}.", RankedTtl::REASON)
        }
        None => ranking,
    }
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
        "no winner, as nearly everyone is reached".into()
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
