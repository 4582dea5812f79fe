//! The box that every dialog stands in, and text that is fitted to it.

use ratatui::prelude::*;
use ratatui::widgets::Clear;
use tui_input::Input;

use crate::base::text::printable;
use crate::tui::theme::{FAINT, FRAME};
use crate::tui::widgets::{Panel, Ui, wrap};

/// The width of a dialog's text.
pub(super) const WIDTH: u16 = 72;

/// The most lines of one text, so that its dialog fits on the smallest screen.
const LONGEST_TEXT: usize = 12;

/// The part of a line of input that fits in `width`, or else `hint`, and the cursor's place in it.
pub(super) fn typed(input: &Input, hint: String, width: u16) -> (Span<'static>, u16) {
    let skipped = input.visual_scroll(width.into());
    let shown = match input.value() {
        "" => Span::styled(hint, FAINT),
        text => printable(&text.chars().skip(skipped).collect::<String>()).into(),
    };
    (shown, input.visual_cursor().saturating_sub(skipped) as u16)
}

pub(super) fn wrapped(text: &str, style: Style) -> Vec<Line<'static>> {
    wrap("", text, style, WIDTH).into_iter().take(LONGEST_TEXT).collect()
}

/// Greys out what lies behind a dialog.
pub(super) fn recede(screen: Rect, ui: &mut Ui) {
    ui.set_style(screen, FRAME.remove_modifier(Modifier::BOLD | Modifier::REVERSED));
}

/// Draws a box around `lines` in the middle of the screen, and returns its inside.
pub(super) fn frame(title: &str, keys: &str, lines: Vec<Line>, screen: Rect, ui: &mut Ui) -> Rect {
    let area =
        screen.centered(Constraint::Length(WIDTH + 4), Constraint::Length(lines.len() as u16 + 2));
    recede(screen, ui);
    Clear.render(area.outer(Margin::new(2, 0)).intersection(screen), ui);
    let inner = Panel::new(title).foot(keys).in_front().draw(area, ui);
    ui.lines_in(lines, inner);
    inner
}
