//! How each model that can redial fares in a turnover, and after it.

use ratatui::prelude::*;

use super::table::{self, WIDE, basis, caveats, ranked_ttl, ties};
use crate::base::text::{brief, count, duration, percent};
use crate::experiment::{During, Recovery, Settings, Simulated, Subject};
use crate::measure::{Caveat, Search};
use crate::tui::context::Context;
use crate::tui::theme::FAINT;
use crate::tui::widgets::{Panel, Spot, Table, Ui, short_label, with_gutter};

pub fn draw(cx: &Context, settings: &Settings, panel: Panel, area: Rect, ui: &mut Ui) {
    let results = &table::results(cx, settings);
    let ranked = ranked_ttl(Search::Fl, settings, results);
    let ttl = ranked.ttl;
    let why = table::why_lowered(ranked.is_lowered());
    let ties = ties(settings);
    let inner = panel
        .note(format!("at {} peers, {}", count(settings.params.nodes), basis(cx, results)))
        .note(basis(cx, results))
        .foot(format!("Flooding: peers reached at TTL {ttl}{why}. Messages are per crash. The second row is after the last repair.{ties}"))
        .foot(format!("Flooding: peers reached at TTL {ttl}{why}. Messages are per crash.{ties}"))
        .foot(format!("Flooding at TTL {ttl}{why}.{ties}"))
        .draw(area, ui);
    if !settings.has_turnover() {
        return ui
            .placeholder("No peer crashes at these settings. Raise turnover or crash.", inner);
    }
    let is_wide = inner.width >= WIDE;
    let mut table = Table::new(if is_wide {
        vec![
            "fitted γ",
            "flooding",
            "connected",
            "messages",
            "median time to repair",
            "connected at worst",
        ]
    } else {
        vec!["fitted γ", "flooding", "connected", "messages", "repair in"]
    });
    for &(model, result) in results {
        let name = short_label(&Subject::Model(model), model == cx.repairer);
        let spot = (model != cx.repairer).then_some(Spot::Key("]"));
        match result {
            Ok(result @ Simulated { recovery: Some(recovery), .. }) => {
                table.row(name, Ok(while_crashing(result, recovery, ttl)), spot);
                table.ghost_row("afterwards", Ok(afterwards(result, recovery, ttl)));
            }
            _ => table.row(name, Err(result.err().unwrap_or_default().into()), spot),
        }
    }
    let mut inner = with_gutter(inner);
    table.draw(&mut inner, ui);
    ui.line(Line::styled(format!(" {}", Caveat::key(&caveats(results))), FAINT), &mut inner);
}

fn while_crashing(result: &Simulated, recovery: &Recovery, ttl: u32) -> Vec<String> {
    let During { degrees, connected, hits } = &recovery.during;
    vec![
        table::gammas(result, degrees),
        table::pair(result, [result.ideal.hits(Search::Fl, ttl), hits[ttl as usize]], &brief, 4),
        percent(connected.value),
        recovery.messages_per_leave.map_or("none".into(), brief),
        recovery.repair_ms.map_or("none".into(), |times| duration(times.median)),
        percent(recovery.least_connected.value),
    ]
}

/// The overlay after the last repair, which has nothing for the last three columns.
fn afterwards(result: &Simulated, recovery: &Recovery, ttl: u32) -> Vec<String> {
    let state = [
        table::gamma(&result.by_messages),
        brief(result.by_messages.hits(Search::Fl, ttl).value),
        percent(recovery.connected.value),
    ];
    [state, Default::default()].concat()
}
