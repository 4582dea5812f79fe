//! Draws what surrounds the present tab: the bars, the log and the dialogs.

mod bars;
mod dialogs;
mod help;

use ratatui::prelude::*;
use ratatui::widgets::{Block, Borders};
use tui_logger::TuiLoggerWidget;

use super::app::App;
use super::theme::{BAD, FAINT, Theme};
use super::widgets::{Ui, placeholder, take_last_rows};

/// The smallest usable terminal.
const SMALLEST: (u16, u16) = (80, 24);

pub fn draw(frame: &mut Frame, app: &mut App, theme: Theme) {
    let whole = frame.area();
    let buf = &mut Ui { buffer: frame.buffer_mut(), spots: Vec::new() };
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
        app.tabs[app.shown].draw(&app.cx, area.inner(Margin::new(1, 0)), buf);
        cursor = dialogs::draw(app, whole, buf);
    }
    app.spots = std::mem::take(&mut buf.spots);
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
