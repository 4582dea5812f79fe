//! Pieces that several tabs use.

mod chart;
mod dots;
mod panel;
mod plot;
mod ruler;
mod scroll;
mod table;
mod text;
mod ui;

use std::ops::Range;

use ratatui::prelude::*;
use ratatui::widgets::{Paragraph, Wrap};

pub use chart::Chart;
pub use dots::{Dot, Dots};
pub use panel::{Hint, Panel, draw_hint, hint_width};
pub use plot::{Plot, legend};
pub use ruler::Ruler;
pub use scroll::Scroll;
pub use table::{Table, bar, change, label, marker};
pub use text::{shorten, wrap};
pub use ui::{Spot, Ui};

use crate::tui::context::Context;
use crate::tui::theme::{CHOSEN, FAINT, KEY};
use crate::tui::work::Job;

/// Splits `height` rows off the top of `area`.
pub fn take_rows(area: &mut Rect, height: usize) -> Rect {
    let top = Rect { height: area.height.min(height.try_into().unwrap_or(u16::MAX)), ..*area };
    (area.y, area.height) = (area.y + top.height, area.height - top.height);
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

/// A panel's title, marked if the panel is the chosen one.
pub fn title(text: &str, chosen: bool) -> Span<'static> {
    if chosen {
        Span::styled(format!("▸{text} "), CHOSEN)
    } else {
        Span::styled(format!(" {text} "), KEY)
    }
}

pub fn prose<'a>(text: impl Into<Text<'a>>, area: Rect, buf: &mut Buffer) {
    Paragraph::new(text).wrap(Wrap { trim: false }).render(area, buf);
}

/// Says, in the middle of `area`, why there is nothing to see.
pub fn placeholder(text: &str, area: Rect, buf: &mut Buffer) {
    let lines: Vec<Line> = textwrap::wrap(text, usize::from(area.width.saturating_sub(2)))
        .into_iter()
        .map(Line::from)
        .collect();
    let area = area.centered_vertically(Constraint::Length(lines.len() as u16));
    Paragraph::new(lines).centered().render(area, buf);
}

/// Greys out what was drawn for earlier settings.
pub fn mark_stale(area: Rect, buf: &mut Buffer) {
    buf.set_style(area, FAINT.add_modifier(Modifier::ITALIC));
}

/// Cuts `area` into `count` cells, in the number of columns that makes the cells most like charts.
pub fn grid(area: Rect, count: usize) -> Vec<Rect> {
    let roominess = |&columns: &usize| {
        let (width, height) =
            (usize::from(area.width) / columns, usize::from(area.height) / count.div_ceil(columns));
        width.min(4 * height.saturating_sub(2))
    };
    let columns = (1..=count.max(1))
        .max_by_key(|columns| if count == 0 { 0 } else { roominess(columns) })
        .unwrap_or(1);
    let rows = Layout::vertical(vec![Constraint::Fill(1); count.div_ceil(columns)]).split(area);
    let across = Layout::horizontal(vec![Constraint::Fill(1); columns]);
    rows.iter().flat_map(|&row| across.split(row).to_vec()).take(count).collect()
}

/// The places of the present tab's panels: the chosen one alone when zoomed, otherwise `areas`.
/// The mouse can reach each.
pub fn panels(
    cx: &Context,
    whole: Rect,
    areas: impl IntoIterator<Item = Rect>,
    ui: &mut Ui,
) -> Vec<(usize, Rect)> {
    let placed: Vec<_> =
        if cx.zoomed { vec![(cx.panel, whole)] } else { areas.into_iter().enumerate().collect() };
    placed.iter().for_each(|&(index, area)| ui.spot(area, Spot::Panel(index)));
    placed
}

/// Which rows of a list are in view, in words.
pub fn window_note(window: &Range<u32>, total: u32) -> Span<'static> {
    let (above, below) =
        (if window.start > 0 { "↑" } else { "" }, if window.end < total { "↓" } else { "" });
    Span::styled(format!("{above}{below}"), FAINT)
}

/// Draws a job's output, or else the latest of its kind, greyed unless `is_fresh` accepts its job.
pub fn with_output<J: Job>(
    cx: &Context,
    job: crate::base::Result<J>,
    is_fresh: fn(&J, &J) -> bool,
    area: Rect,
    ui: &mut Ui,
    draw: impl FnOnce(&J, &J::Output, &mut Ui),
) {
    let job = match job {
        Ok(job) => job,
        Err(error) => return placeholder(&error.to_string(), area, ui),
    };
    match cx.results.or_latest(&job) {
        Ok((shown, output)) => {
            draw(shown, output, ui);
            if !is_fresh(shown, &job) {
                mark_stale(area, ui);
            }
        }
        Err(remark) => placeholder(remark, area, ui),
    }
}
