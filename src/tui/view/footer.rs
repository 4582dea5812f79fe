//! The last row: keys, news, and the work under way.

use ratatui::prelude::*;
use ratatui::widgets::Clear;

use crate::tui::app::App;
use crate::tui::theme::{ACCENT, BAD, CHOSEN, GOOD, KEY, Theme};
use crate::tui::widgets::{Hint, Spot, Ui, draw_hint, hint_width, shorten, take_last_rows, wrap};

/// Always shown, at the right.
const LAST: [Hint; 2] = [("?", "help"), ("q", "quit")];
const FIND: Hint = (":", "find");
const PRESETS: [Hint; 2] = [("s", "save"), ("o", "open")];
const OTHERS: [Hint; 5] =
    [("t", "tour"), ("Enter", "type"), ("u", "undo"), ("e", "export"), ("y", "command")];

/// Draws the footer over the bottom of `screen`. Long news covers a few rows more.
pub fn draw(app: &App, theme: Theme, mut screen: Rect, ui: &mut Ui) {
    if let Some(notice) = &app.cx.notice {
        let style = if notice.is_error { BAD } else { GOOD };
        let lines = wrap(" ", &notice.text, style, screen.width - 1);
        let mut rows = take_last_rows(&mut screen, lines.len().min(4) as u16);
        Clear.render(rows, ui);
        return ui.lines(lines, "; L shows the log", &mut rows);
    }
    let row = take_last_rows(&mut screen, 1);
    let mut end = row.right() - LAST.iter().map(hint_width).sum::<u16>();
    let mut at = Position::new(end, row.y);
    for hint in &LAST {
        draw_hint(hint, &mut at, ui);
    }

    if app.is_new_here && !app.cx.waiting {
        let pointer = Span::styled(" New here? t for a tour ", ACCENT.patch(CHOSEN));
        end -= pointer.width() as u16;
        ui.set_span(end, row.y, &pointer, row.width);
        ui.spot(Rect { x: end, width: pointer.width() as u16, ..row }, Spot::Key("t"));
    } else if app.cx.waiting && !app.tab().is_moving() {
        let doing = match &app.activity {
            Some((job, done)) => {
                format!("│ {} {:.0}%… ", shorten(job.as_str().into(), 16), 100.0 * done)
            }
            None => "│ working… ".into(),
        };
        let doing = Span::styled(doing, ACCENT);
        end -= doing.width() as u16;
        ui.set_span(end, row.y, &doing, row.width);
    }

    // In ASCII the arrows would look like the keys v, < and >.
    let [select, adjust] = if theme.ascii { ["k j", "h l"] } else { ["↑ ↓", "← →"] };
    let arrows = [(select, "select"), (adjust, "adjust")];
    let mut at = row.as_position();
    if let Some(pinned) = &app.cx.pinned {
        let ghost = format!("{} ", app.cx.differences(pinned));
        draw_hint(&("P", "unpin"), &mut at, ui);
        let ghost = shorten(Line::styled(ghost.trim_start(), KEY), (end - at.x) / 2);
        (at.x, _) = ui.set_line(at.x, at.y, &ghost, row.width);
    }
    let is_in_a_frame = |key| ui.spots.iter().any(|&(_, spot)| spot == Spot::Key(key));
    let mut own = app.tab().about().hints.to_vec();
    own.retain(|(keys, _)| !keys.split(' ').all(is_in_a_frame));
    let mut others = OTHERS.to_vec();
    others.retain(|&(key, _)| !is_in_a_frame(key));

    let (main, minor) = own.split_at(own.len().min(1));
    let by_need = [&arrows[..], &PRESETS, main, &[FIND], minor, &others].concat();
    let mut room = end - at.x;
    let mut shown = Vec::new();
    for hint in by_need {
        if let Some(rest) = room.checked_sub(hint_width(&hint)) {
            room = rest;
            shown.push(hint);
        }
    }
    for hint in [&arrows[..], &own, &PRESETS, &others].concat() {
        if shown.contains(&hint) {
            draw_hint(&hint, &mut at, ui);
        }
    }
    if shown.contains(&FIND) {
        draw_hint(&FIND, &mut Position::new(end - hint_width(&FIND), row.y), ui);
    }
}
