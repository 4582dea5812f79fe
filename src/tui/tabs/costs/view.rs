//! The three kinds of cost. Each is shown as a bar and a row of numbers for each overlay, above a
//! chart.

use crate::base::text::{count, duration, mean};
use crate::experiment::{Cost, Criterion, Measured, Ranking, Settings};
use crate::io::cost_tables::{self, Intervals};
use crate::io::figures::{Figure, charts};
use crate::measure::{Mean, Search};
use crate::tui::context::{Comparison, Detail, Readiness};

/// What the chart calls each of [`Cost::PARTS`].
const TITLES: [&str; Cost::PARTS.len()] =
    ["Announcements", "Replies", "Hops of the walk", "All messages"];

#[derive(Clone, Copy)]
pub enum CostView {
    /// The messages that one join costs. The chart shows the one of [`Cost::PARTS`] with this index.
    Join { part: usize },
    /// The load that a search puts on the peers.
    Load { search: Search, ttl: u32 },
    /// The time until one message has reached every peer.
    Broadcast,
}

impl CostView {
    pub fn detail(self) -> Detail {
        match self {
            Self::Join { .. } => Detail::Overhead,
            Self::Load { search, ttl } => Detail::Load { search, ttl },
            Self::Broadcast => Detail::Broadcast,
        }
    }

    /// The title of the bars.
    pub fn title(self, settings: &Settings) -> String {
        match self {
            Self::Join { .. } => {
                format!("Messages for one join at n = {}", count(settings.params.nodes))
            }
            Self::Load { search, ttl } => {
                format!("Load of {} {}", search.name(), search.at_ttl(ttl))
            }
            Self::Broadcast => format!("Time to broadcast {}", settings.broadcast.message),
        }
    }

    /// What the numbers mean, in at most two lines of a small screen.
    pub fn story(self, settings: &Settings) -> String {
        const JOIN: &str = "A joiner floods the overlay to announce itself, and peers reply. SRA \
            floods again if no peer fits. A HAPA joiner walks from peer to peer instead.";
        const LOAD: &str = "Load is the number of messages that a peer sends per query. The busiest \
            peers have the highest degree. The top 1% are ranked by degree too.";
        match self {
            Self::Join { .. } => JOIN.into(),
            Self::Load { .. } => LOAD.into(),
            Self::Broadcast if settings.transfer().fast.is_some() => format!(
                "Peers pass the message on one copy at a time. It is assumed that {}.",
                settings.transfer().assumption()
            ),
            Self::Broadcast => format!(
                "Peers pass the message on one copy at a time, and a copy takes {} at {}. Hubs speed \
                 up a small message, but hold up a large one.",
                duration(settings.transfer().send_ms()),
                settings.transfer().upload
            ),
        }
    }

    /// The last column is the [`Self::cost`].
    pub fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Join { .. } => &Cost::PARTS,
            Self::Load { .. } => &cost_tables::LOAD_HEADINGS,
            Self::Broadcast => &cost_tables::BROADCAST_HEADINGS,
        }
    }

    pub fn cells(self, result: &Measured, intervals: Intervals) -> Vec<String> {
        let messages = |part: Mean| match intervals {
            Intervals::Shown => part.to_string(),
            Intervals::Hidden => mean(part.value),
        };
        match self {
            Self::Join { .. } => result.final_cost().parts().map(messages).into(),
            Self::Load { search, .. } => cost_tables::load_cells(result, search, intervals),
            Self::Broadcast => cost_tables::broadcast_cells(result, intervals),
        }
    }

    /// What the bars show and are ordered by.
    pub fn cost(self, result: &Measured) -> Mean {
        match self {
            Self::Join { .. } => result.final_cost().total,
            Self::Load { search, ttl } => Criterion::Load { search, ttl }.read(result),
            Self::Broadcast => Criterion::Broadcast.read(result),
        }
    }

    /// Words to stand in the place of a bar that would mislead, from the fullest to the briefest.
    pub fn excuse(self, result: &Measured) -> &'static [&'static str] {
        match self {
            Self::Join { .. } if result.subject.needs_a_service() => &[
                "it asks a service for addresses, which is not counted",
                "service not counted",
                "not counted",
            ],
            _ => &[],
        }
    }

    /// The line below the bars.
    pub fn foot(self, shown: &Comparison) -> String {
        match self {
            Self::Join { .. } => "the bars show the total".into(),
            Self::Load { search, ttl } => {
                winners("lightest load", Criterion::Load { search, ttl }, shown)
            }
            Self::Broadcast => winners("quickest", Criterion::Broadcast, shown),
        }
    }

    pub fn chart(self, results: &[&Measured]) -> Figure {
        match self {
            Self::Join { part } => {
                let title = format!("{} as the overlay grows", TITLES[part]);
                Figure { title, ..charts::overhead(results, part) }
            }
            Self::Load { search, .. } => charts::load(results, search),
            Self::Broadcast => charts::broadcast(results),
        }
    }
}

/// The overlays with the lowest cost, if several runs set them apart from the others.
fn winners(best: &str, criterion: Criterion, shown: &Comparison) -> String {
    if shown.readiness != Readiness::Final || shown.settings.run_count() == 1 {
        return String::new();
    }
    let Ranking { tiers, unranked } = criterion.rank(&shown.results(), shown.settings);
    // The bars of an overlay that is left out could seem to contradict any verdict.
    if let Some(phrase) = unranked.into_iter().next() {
        return phrase;
    }
    match &tiers[..] {
        [first, _, ..] => {
            let names: Vec<_> = first.iter().map(|result| result.subject.short_name()).collect();
            format!("{best}: {}", names.join(", "))
        }
        [tied] if tied.len() > 1 => format!("none is clearly the {best}"),
        _ => String::new(),
    }
}
