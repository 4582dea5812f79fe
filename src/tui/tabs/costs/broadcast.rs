//! The time until one message has reached every peer.

use super::{bars::winners, view::CostView};
use crate::base::text::duration;
use crate::experiment::{Measured, Settings};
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
            "Each peer passes the message on to its neighbours, one after another. At {} a copy \
             takes {}, so a hub keeps the last ones waiting.",
            transfer.upload,
            duration(transfer.send_ms())
        )
    }

    fn headings(&self) -> &'static [&'static str] {
        &cost_tables::BROADCAST_HEADINGS
    }

    fn cells(&self, result: &Measured, intervals: Intervals) -> Vec<String> {
        cost_tables::broadcast_cells(result, intervals)
    }

    fn cost(&self, result: &Measured) -> Mean {
        result.broadcast_ms()
    }

    fn foot(&self, shown: &Comparison) -> String {
        winners("quickest", self, shown)
    }

    fn chart(&self, results: &[&Measured]) -> Figure {
        charts::broadcast(results)
    }

    fn sheet(&self, cx: &Context, _: &Comparison, chart: Figure) -> Sheet {
        figures::broadcast(cx.caption(), &cx.settings, vec![chart])
    }
}
