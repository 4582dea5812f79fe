//! The log pane.

use ratatui::prelude::*;
use tui_logger::{ExtLogRecord, LogFormatter, TuiLoggerWidget};

use crate::tui::logger::LogPages;
use crate::tui::theme::{BAD, PLAIN};
use crate::tui::widgets::{Panel, Spot, Ui, wrap};

pub fn draw(pages: &LogPages, area: Rect, ui: &mut Ui) {
    ui.spot(area, Spot::Log);
    let inner = Panel::new("Log").hints(&[("PgUp PgDn", "scroll"), ("L", "close")]).draw(area, ui);
    TuiLoggerWidget::default().state(&pages.state).formatter(Box::new(ByWords)).render(inner, ui);
}

/// tui-logger's own formatter breaks lines in the middle of words.
struct ByWords;

impl LogFormatter for ByWords {
    fn min_width(&self) -> u16 {
        20
    }

    fn format(&self, width: usize, record: &ExtLogRecord) -> Vec<Line<'_>> {
        let time = record.timestamp.strftime("%H:%M:%S ").to_string();
        let style = if record.level == log::Level::Error { BAD } else { PLAIN };
        wrap(&time, record.msg(), style, width as u16)
    }
}
