//! Messages per join against the size of the network.

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey};
use crate::base::Result;
use crate::base::text::count;
use crate::experiment::{Cost, Measured};
use crate::io::figures::charts;
use crate::tui::context::{Context, Field, Offer};
use crate::tui::widgets::Ui;
use crate::tui::work::AnyJob;

use crate::tui::theme::FAINT;
use crate::tui::widgets::{
    Chart, grid, mark_stale, panels, prose, ready, result_table, take_last_rows,
};

const ABOUT: About = About {
    name: "Overhead",
    purpose: "The messages that one join costs, as the network grows",
    fields: &[Field::K, Field::M, Field::Gamma, Field::Nodes, Field::Seed, Field::Runs],
    panels: 4,
    hints: &[("[ ]", "model"), ("c", "choose"), ("z", "zoom")],
};

pub struct Overhead;

impl Keys for Overhead {
    fn keys() -> Vec<TabKey<Self>> {
        super::focus_keys().into()
    }
}

impl Tab for Overhead {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.measure_jobs()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        draw(cx, area, ui);
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        cx.comparison_offers(&["overhead"])
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        cx.move_focus(notches)
    }
}

fn draw(cx: &Context, mut area: Rect, buf: &mut Ui) {
    let rows = cx.rows(false);
    let (results, stale) = ready(&rows);
    if !cx.zoomed {
        let cells =
            |result: &Measured| Ok(result.final_cost().parts().map(|part| part.to_string()).into());
        let mut foot = take_last_rows(&mut area, rows.len() as u16 + 3);
        result_table(cx, &Cost::PARTS, &rows, cells, &mut foot, buf);
        let note = format!(
            "Messages per join at n = {}. A joiner floods an announcement (SRA twice after a fallback) and peers reply; HAPA walks instead.",
            count(cx.settings.params.nodes)
        );
        prose(Span::styled(note, FAINT), foot, buf);
    }
    for (part, cell) in panels(cx, area, grid(area, Cost::PARTS.len()), buf) {
        Chart::new(&charts::overhead(&results, part), part == cx.panel).render(cell, buf);
    }
    if stale {
        mark_stale(area, buf);
    }
}
