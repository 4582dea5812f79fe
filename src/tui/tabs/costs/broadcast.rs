//! The time until one message has reached every peer.

use super::{bars::winners, view::CostView};
use crate::base::text::duration;
use crate::experiment::{Criterion, Measured, Settings};
use crate::io::cost_tables::{self, Intervals};
use crate::io::figures::{self, Figure, Sheet, charts};
use crate::measure::Mean;
use crate::tui::context::{Comparison, Context, Detail};

pub struct BroadcastView;

impl CostView for BroadcastView {
    fn detail(&self) -> Detail {
        Detail::Broadcast
    }

    fn title(&self, settings: &Settings) -> String {
        format!("Time to broadcast {}", settings.broadcast.message)
    }

    fn story(&self, settings: &Settings) -> String {
        let transfer = settings.transfer();
        format!(
            "Peers pass the message on one copy at a time, and a copy takes {} at {}. Hubs speed up a \
             small message, but hold up a large one.",
            duration(transfer.send_ms()),
            transfer.upload
        )
    }

    fn headings(&self) -> &'static [&'static str] {
        &cost_tables::BROADCAST_HEADINGS
    }

    fn cells(&self, result: &Measured, intervals: Intervals) -> Vec<String> {
        cost_tables::broadcast_cells(result, intervals)
    }

    fn cost(&self, result: &Measured) -> Mean {
        Criterion::Broadcast.read(result)
    }

    fn foot(&self, shown: &Comparison) -> String {
        winners("quickest", Criterion::Broadcast, shown)
    }

    fn chart(&self, results: &[&Measured]) -> Figure {
        charts::broadcast(results)
    }

    fn sheet(&self, cx: &Context, _: &Comparison, chart: Figure) -> Sheet {
        figures::broadcast(cx.caption(), &cx.settings, vec![chart])
    }
}
