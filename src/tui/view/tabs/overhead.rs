//! Messages per join against the size of the network.

use ratatui::prelude::*;

use crate::base::text::count;
use crate::experiment::{Cost, Measured};
use crate::io::figures::charts;
use crate::tui::state::App;
use crate::tui::view::theme::FAINT;
use crate::tui::view::widgets::{
    Chart, grid, mark_stale, panels, prose, ready, result_table, take_last_rows,
};

pub fn draw(app: &App, mut area: Rect, buf: &mut Buffer) {
    let rows = app.rows(false);
    let (results, stale) = ready(&rows);
    if !app.zoomed {
        let cells =
            |result: &Measured| Ok(result.final_cost().parts().map(|part| part.to_string()).into());
        let mut foot = take_last_rows(&mut area, rows.len() as u16 + 3);
        result_table(app, &Cost::PARTS, &rows, cells, &mut foot, buf);
        let note = format!(
            "Messages per join at n = {}. A joiner floods an announcement (SRA twice after a fallback) and peers reply; HAPA walks instead.",
            count(app.settings.params.nodes)
        );
        prose(Span::styled(note, FAINT), foot, buf);
    }
    for (part, cell) in panels(app, area, grid(area, Cost::PARTS.len())) {
        Chart::new(&charts::overhead(&results, part), part == app.panel()).render(cell, buf);
    }
    if stale {
        mark_stale(area, buf);
    }
}
