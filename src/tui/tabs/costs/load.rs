//! The load that a search puts on the peers.

use super::{bars::winners, view::CostView};
use crate::experiment::{Criterion, Measured, Settings};
use crate::io::cost_tables::{self, Intervals};
use crate::io::figures::{Figure, Sheet, charts};
use crate::measure::{Mean, Search};
use crate::tui::context::{Comparison, Context, Detail};

pub struct LoadView {
    pub search: Search,
    pub ttl: u32,
}

impl LoadView {
    fn criterion(&self) -> Criterion {
        Criterion::Load { search: self.search, ttl: self.ttl }
    }
}

impl CostView for LoadView {
    fn detail(&self) -> Detail {
        Detail::Load { search: self.search, ttl: self.ttl }
    }

    fn title(&self, _: &Settings) -> String {
        format!("Load of {} at TTL {}", self.search.name(), self.ttl)
    }

    fn story(&self, _: &Settings) -> String {
        "Load is the number of messages that a peer sends per query. The busiest peers have the \
         highest degree. The top 1% are ranked by degree too."
            .into()
    }

    fn headings(&self) -> &'static [&'static str] {
        &cost_tables::LOAD_HEADINGS
    }

    fn cells(&self, result: &Measured, intervals: Intervals) -> Vec<String> {
        cost_tables::load_cells(result, self.search, intervals)
    }

    fn cost(&self, result: &Measured) -> Mean {
        self.criterion().read(result)
    }

    fn foot(&self, shown: &Comparison) -> String {
        winners("lightest load", self.criterion(), shown)
    }

    fn chart(&self, results: &[&Measured]) -> Figure {
        charts::load(results, self.search)
    }

    fn sheet(&self, cx: &Context, _: &Comparison, chart: Figure) -> Sheet {
        Sheet::new("load", cx.caption(), vec![chart])
    }
}
