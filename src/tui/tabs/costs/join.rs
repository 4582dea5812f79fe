//! The messages that one join costs.

use super::view::CostView;
use crate::base::text::{count, mean};
use crate::experiment::{Cost, Measured, Settings};
use crate::io::cost_tables::Intervals;
use crate::io::figures::{Figure, Sheet, charts};
use crate::measure::Mean;
use crate::tui::context::{Comparison, Context, Detail};

/// The parts of a bar differ in thickness, in the order of [`Cost::PARTS`].
const FILLS: [&str; 3] = ["▇", "▄", "▂"];

/// What the chart calls each of [`Cost::PARTS`].
const TITLES: [&str; Cost::PARTS.len()] =
    ["Announcements", "Replies", "Hops of the walk", "All messages"];

pub struct JoinView {
    /// The index of the one of [`Cost::PARTS`] that the chart shows.
    part: usize,
}

impl JoinView {
    /// The first panel shows the total, which is the last of the parts.
    pub fn of_panel(panel: usize) -> Self {
        Self { part: (panel + Cost::PARTS.len() - 1) % Cost::PARTS.len() }
    }
}

impl CostView for JoinView {
    fn detail(&self) -> Detail {
        Detail::Overhead
    }

    fn title(&self, settings: &Settings) -> String {
        format!("Messages for one join at n = {}", count(settings.params.nodes))
    }

    fn story(&self, _: &Settings) -> String {
        "A joiner floods the overlay to announce itself, and peers reply. SRA floods again if no \
         peer fits. A HAPA joiner walks from peer to peer instead."
            .into()
    }

    fn headings(&self) -> &'static [&'static str] {
        &Cost::PARTS
    }

    fn cells(&self, result: &Measured, intervals: Intervals) -> Vec<String> {
        result
            .final_cost()
            .parts()
            .map(
                |part| {
                    if intervals == Intervals::Shown { part.to_string() } else { mean(part.value) }
                },
            )
            .into()
    }

    fn cost(&self, result: &Measured) -> Mean {
        result.final_cost().total
    }

    fn parts(&self, result: &Measured) -> Vec<(f64, &'static str)> {
        result.final_cost().parts().iter().map(|part| part.value).zip(FILLS).collect()
    }

    fn excuse(&self, result: &Measured) -> &'static [&'static str] {
        if !result.subject.needs_a_service() {
            return &[];
        }
        &[
            "it asks a service for addresses, which is not counted",
            "service not counted",
            "not counted",
        ]
    }

    fn foot(&self, _: &Comparison) -> String {
        let key = FILLS.iter().zip(Cost::PARTS).map(|(fill, part)| format!("{fill} {part}"));
        key.collect::<Vec<_>>().join("  ")
    }

    fn chart(&self, results: &[&Measured]) -> Figure {
        let title = format!("{} as the overlay grows", TITLES[self.part]);
        Figure { title, ..charts::overhead(results, self.part) }
    }

    fn sheet(&self, cx: &Context, shown: &Comparison, chart: Figure) -> Sheet {
        let mut panels = vec![chart];
        if !cx.zoomed {
            panels.insert(0, charts::stacked_overhead(&shown.results()));
        }
        Sheet::new("overhead", cx.caption(), panels)
    }
}
