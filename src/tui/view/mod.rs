//! Draws the state. Nothing here changes it or computes a result.

mod bars;
mod dialogs;
mod help;
mod tabs;
mod theme;
mod widgets;

use ratatui::prelude::*;
use ratatui::widgets::{Block, Borders};
use tui_logger::TuiLoggerWidget;

#[cfg(test)]
pub use theme::Colours;
pub use theme::Theme;

use super::state::App;
use theme::{BAD, FAINT};
use widgets::{placeholder, take_last_rows};

/// The smallest usable terminal.
const SMALLEST: (u16, u16) = (80, 24);

pub fn draw(frame: &mut Frame, app: &App, theme: Theme) {
    let (whole, buf) = (frame.area(), frame.buffer_mut());
    app.spots.borrow_mut().clear();
    let mut cursor = None;
    if whole.width < SMALLEST.0 || whole.height < SMALLEST.1 {
        let (needed, found) =
            (format!("{}x{}", SMALLEST.0, SMALLEST.1), format!("{}x{}", whole.width, whole.height));
        placeholder(
            &format!("sftui needs {needed}; this terminal is {found}. Enlarge it, or press q."),
            whole,
            buf,
        );
    } else {
        let mut area = whole;
        bars::header(app, &mut area, buf);
        bars::footer(app, &mut area, buf);
        if app.log_shown {
            let height = (area.height / 3).max(7);
            log(take_last_rows(&mut area, height), buf);
        }
        tabs::draw(app, area.inner(Margin::new(1, 0)), buf);
        cursor = app.dialog.as_ref().and_then(|dialog| dialogs::draw(app, dialog, whole, buf));
    }
    theme.adapt(buf);
    if let Some(position) = cursor {
        frame.set_cursor_position(position);
    }
}

fn log(area: Rect, buf: &mut Buffer) {
    TuiLoggerWidget::default()
        .block(Block::new().borders(Borders::TOP).border_style(FAINT).title("─ Log "))
        .style_error(BAD)
        .output_separator(' ')
        .output_timestamp(Some("%H:%M:%S".into()))
        .output_level(None)
        .output_target(false)
        .output_file(false)
        .output_line(false)
        .render(area, buf);
}
