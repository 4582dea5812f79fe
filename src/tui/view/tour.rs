//! The panel of the tour's present stop.

use ratatui::prelude::*;

use crate::tui::app::{STOPS, Tour};
use crate::tui::theme::{ACCENT, PLAIN};
use crate::tui::widgets::{Panel, Ui, take_last_rows, wrap};

/// Draws the panel at the bottom of `area`, and takes those rows from it.
pub fn draw(tour: &Tour, area: &mut Rect, ui: &mut Ui) {
    let stop = &STOPS[tour.stop];
    let width = area.width - 4;
    let mut lines = wrap("", stop.look, PLAIN, width);
    lines.extend(wrap("Try: ", stop.attempt, ACCENT.bold(), width));
    let onward = if tour.stop + 1 < STOPS.len() { "next" } else { "finish" };
    let hints = [("t", onward), ("T", "back"), ("Esc", "leave")];
    let panel = Panel::new(format!("Tour {} of {}: {}", tour.stop + 1, STOPS.len(), stop.title));
    let mut inner =
        panel.in_front().hints(&hints).draw(take_last_rows(area, lines.len() as u16 + 2), ui);
    ui.lines(lines, "", &mut inner);
}
