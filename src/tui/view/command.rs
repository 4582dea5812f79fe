//! The dialog with a view's command. Many terminals ignore the request to copy it, so it stands on
//! rows of its own, with no frame beside it, where it can be selected.

use ratatui::prelude::*;
use ratatui::widgets::Clear;

use super::dialog_box::recede;
use crate::tui::terminal::Selectable;
use crate::tui::theme::{ACCENT, BAD, FAINT, KEY};
use crate::tui::widgets::{Ui, take_rows, wrap};

/// Returns where the command stands, unless it is too long for the screen.
pub fn draw(
    command: &str,
    caveat: Option<&str>,
    remark: &str,
    screen: Rect,
    ui: &mut Ui,
) -> Option<Selectable> {
    const COPYING: &str = "It was offered to the clipboard. If your terminal does not allow that, select it with the mouse.";
    /// A rule above and below, and an empty row after the command.
    const AROUND: usize = 3;
    let rows = in_rows(command, screen.width);
    let mut notes = Vec::new();
    notes.extend(caveat.into_iter().flat_map(|caveat| wrap("", caveat, BAD, screen.width)));
    notes
        .extend([COPYING, remark].into_iter().flat_map(|text| wrap("", text, FAINT, screen.width)));

    let height = (rows.len() + notes.len() + AROUND).min(screen.height.into()) as u16;
    let mut area = screen.centered_vertically(Constraint::Length(height));
    recede(screen, ui);
    Clear.render(area, ui);
    let rule = |text: &str| {
        Line::styled(format!("{:─<1$}", format!("─ {text} "), screen.width.into()), ACCENT)
    };
    ui.line(rule("This view as a command"), &mut area);
    area.height -= 1;
    ui.line_in(rule("any key closes"), Rect { y: area.bottom(), height: 1, ..area });
    let place = take_rows(&mut area, rows.len());
    let is_whole = usize::from(place.height) == rows.len();
    ui.lines_in(rows, place);
    take_rows(&mut area, 1);
    ui.lines_in(notes, area);
    is_whole.then(|| Selectable { rows: place, text: command.into() })
}

/// The text as the terminal wraps it: each row is filled before the next begins.
fn in_rows(text: &str, width: u16) -> Vec<Line<'static>> {
    let mut rows = Vec::new();
    let mut row = Line::default();
    let mut taken = 0;
    for grapheme in Span::raw(text).styled_graphemes(KEY) {
        let span = Span::styled(grapheme.symbol.to_owned(), KEY);
        if taken + span.width() > width.into() {
            rows.push(std::mem::take(&mut row));
            taken = 0;
        }
        taken += span.width();
        row.push_span(span);
    }
    rows.push(row);
    rows
}
