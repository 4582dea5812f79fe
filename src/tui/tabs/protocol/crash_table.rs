//! What a turnover leaves of each model that can redial.

use ratatui::prelude::*;

use super::table::{Results, WIDE, basis, caveats, ranked_ttl, ties};
use crate::base::text::{brief, count, duration, percent};
use crate::experiment::{Measured, Settings, Simulated, Subject};
use crate::measure::{Caveat, Search};
use crate::tui::context::Context;
use crate::tui::theme::FAINT;
use crate::tui::widgets::{Panel, Spot, Table, Ui, short_label, with_gutter};

pub fn draw(
    cx: &Context,
    settings: &Settings,
    results: &Results,
    panel: Panel,
    area: Rect,
    ui: &mut Ui,
) {
    let ttl = ranked_ttl(Search::Fl, settings, results).ttl;
    let ties = ties(settings);
    let inner = panel
        .note(format!("at {} peers, {}", count(settings.params.nodes), basis(cx, results)))
        .note(basis(cx, results))
        .foot(format!("Flooding: peers reached at TTL {ttl}. Messages are per crash.{ties}"))
        .draw(area, ui);
    if !settings.has_turnover() {
        return ui
            .placeholder("No peer crashes at these settings. Raise turnover or crash.", inner);
    }
    let cells = |result: &Simulated| {
        let recovery = result.recovery.as_ref()?;
        let hits = |result: &Measured| result.hits(Search::Fl, ttl);
        Some(vec![
            super::table::gammas(result),
            super::table::pair(result, &hits, &brief, 4),
            percent(recovery.connected.value),
            percent(recovery.least_connected.value),
            recovery.messages_per_leave.map_or("none".into(), brief),
            recovery.repair_ms.map_or("none".into(), |times| duration(times.median)),
        ])
    };
    let mut table = Table::new(if inner.width >= WIDE {
        [
            "fitted γ",
            "flooding",
            "connected at the end",
            "at worst",
            "messages",
            "median time to repair",
        ]
    } else {
        ["fitted γ", "flooding", "connected", "at worst", "messages", "repair in"]
    });
    for &(model, result) in results {
        let cells =
            result.map_err(String::from).and_then(|result| cells(result).ok_or_else(String::new));
        table.row(
            short_label(&Subject::Model(model), model == cx.repairer),
            cells,
            (model != cx.repairer).then_some(Spot::Key("]")),
        );
    }
    let mut inner = with_gutter(inner);
    table.draw(&mut inner, ui);
    ui.line(Line::styled(format!(" {}", Caveat::key(&caveats(results))), FAINT), &mut inner);
}
