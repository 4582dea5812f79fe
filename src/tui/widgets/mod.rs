//! Pieces that several tabs use.

mod bar_groups;
mod dots;
mod panel;
mod plot;
mod ruler;
mod scroll;
mod table;
mod text;
mod ui;

use ratatui::prelude::*;

pub use bar_groups::{BarGroups, BarSeries, Group, rising_bar};
pub use dots::{Dot, Dots, distance, partway};
pub use panel::{Hint, Panel, draw_hint, hint_width, with_gutter};
pub use plot::{Plot, fitting_legend, legend};
pub use ruler::Ruler;
pub use scroll::Scroll;
pub use table::{Table, bar, change, clear_change, doubt, label, marker, short_label, tight_label};
pub use text::{fitting, shorten, whole_sentences, wrap};
pub use ui::{Spot, Ui};

use crate::tui::theme::FAINT;

/// Splits `height` rows off the top of `area`.
pub fn take_rows(area: &mut Rect, height: usize) -> Rect {
    let top = Rect { height: area.height.min(height.try_into().unwrap_or(u16::MAX)), ..*area };
    area.y += top.height;
    area.height -= top.height;
    top
}

/// Splits `height` rows off the bottom of `area`.
pub fn take_last_rows(area: &mut Rect, height: u16) -> Rect {
    let rest = take_rows(area, area.height.saturating_sub(height).into());
    std::mem::replace(area, rest)
}

/// Splits `width` columns off the right of `area`.
pub fn take_last_columns(area: &mut Rect, width: u16) -> Rect {
    let width = width.min(area.width);
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}

/// What `draw` puts on a buffer of this size, as lines that can stand among text.
pub fn lines_of(size: Size, draw: impl FnOnce(&mut Buffer)) -> Vec<Line<'static>> {
    let mut buffer = Buffer::empty(Rect::from((Position::ORIGIN, size)));
    draw(&mut buffer);
    let line = |row: Rect| {
        row.positions()
            .map(|at| Span::styled(buffer[at].symbol().to_owned(), buffer[at].style()))
            .collect()
    };
    buffer.area.rows().map(line).collect()
}

/// Greys out what was drawn for earlier settings.
pub fn mark_stale(area: Rect, buf: &mut Buffer) {
    buf.set_style(area, FAINT.add_modifier(Modifier::ITALIC));
}

/// Cuts `area` into `count` cells, in the number of columns that makes the cells most like charts.
pub fn grid(area: Rect, count: usize) -> Vec<Rect> {
    if count == 0 {
        return Vec::new();
    }
    let roominess = |&columns: &usize| {
        let width = usize::from(area.width) / columns;
        let height = usize::from(area.height) / count.div_ceil(columns);
        width.min(4 * height.saturating_sub(2))
    };
    let columns = (1..=count).max_by_key(roominess).unwrap_or(1);
    let rows = Layout::vertical(vec![Constraint::Fill(1); count.div_ceil(columns)]).split(area);
    let across = Layout::horizontal(vec![Constraint::Fill(1); columns]);
    rows.iter().flat_map(|&row| across.split(row).to_vec()).take(count).collect()
}
