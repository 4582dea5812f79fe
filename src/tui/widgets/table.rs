//! Labels, bars and small aligned tables.

use ratatui::prelude::*;

use super::{Spot, Ui, shorten};
use crate::experiment::Subject;
use crate::io::figures::Pen;
use crate::measure::Mean;
use crate::tui::theme::{FAINT, KEY, PLAIN, ink};

pub fn marker(pen: impl Into<Pen>) -> Span<'static> {
    let pen = pen.into();
    Span::styled(pen.marker.to_string(), ink(pen))
}

/// A series' marker and name, with an arrow if it has the focus.
pub fn label(subject: &Subject, focused: bool) -> Line<'static> {
    named(subject, format!(" {subject}"), focused)
}

/// The same where room is short.
pub fn short_label(subject: &Subject, focused: bool) -> Line<'static> {
    named(subject, format!(" {}", subject.short_name()), focused)
}

/// The same without even a space after the marker.
pub fn tight_label(subject: &Subject, focused: bool) -> Line<'static> {
    named(subject, subject.short_name().into(), focused)
}

fn named(subject: &Subject, name: String, focused: bool) -> Line<'static> {
    const WIDEST: u16 = 20;
    let name = Span::styled(name, if focused { KEY } else { PLAIN });
    let arrow = Span::styled(if focused { "▸" } else { " " }, KEY);
    shorten(Line::from(vec![arrow, marker(subject), name]), WIDEST)
}

/// A bar over `fraction` of `width` cells. Anything above zero shows, and bars in neighbouring
/// rows do not touch.
pub fn bar(fraction: f64, width: u16) -> String {
    match (fraction.min(1.0) * f64::from(width)).round() as usize {
        0 if fraction > 0.0 && width > 0 => "▏".into(),
        cells => "▇".repeat(cells),
    }
}

/// How much `now` differs from `before`, as a percentage or, where that is large, a factor.
pub fn change(now: f64, before: f64) -> String {
    match now / before {
        _ if now == before => "0%".into(),
        ratio if !ratio.is_finite() => "new".into(),
        ratio if ratio >= 10.0 => format!("{ratio:.0}x"),
        ratio if (ratio - 1.0).abs() < 0.0005 => "≈0%".into(),
        ratio if (ratio - 1.0).abs() < 0.0095 => format!("{:+.1}%", 100.0 * (ratio - 1.0)),
        ratio => format!("{:+.0}%", 100.0 * (ratio - 1.0)),
    }
}

/// Like [`change`], but `≈pin` if chance could explain the change from the pinned value.
pub fn clear_change(now: Mean, before: Mean) -> String {
    if now.value == before.value {
        return "0%".into();
    }
    if now.ties(before) {
        return "≈pin".into();
    }
    change(now.value, before.value) + doubt(now, before)
}

/// The mark of a difference between single overlays, which the next two may not repeat.
pub fn doubt(a: Mean, b: Mean) -> &'static str {
    if a.ci95.is_none() && b.ci95.is_none() { "?" } else { "" }
}

/// Rows of right-aligned cells under a header.
pub struct Table {
    header: Vec<String>,
    rows: Vec<TableRow>,
    /// Whether an empty line stands above each row.
    pub is_airy: bool,
}

struct TableRow {
    label: Line<'static>,
    /// The cells, or a remark that takes their place.
    cells: Result<Vec<String>, String>,
    style: Style,
    spot: Option<Spot>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            header: header.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            is_airy: false,
        }
    }

    pub fn row(
        &mut self,
        label: Line<'static>,
        cells: Result<Vec<String>, String>,
        spot: Option<Spot>,
    ) {
        self.rows.push(TableRow { label, cells, style: Style::new(), spot });
    }

    /// Grey values that belong to the row above.
    pub fn ghost_row(&mut self, name: &str, cells: Result<Vec<String>, String>) {
        let label = Span::styled(format!("   {name}"), FAINT).into();
        self.rows.push(TableRow { label, cells, style: FAINT, spot: None });
    }

    /// Draws the table at the top of `area`, and takes those rows from it. Columns at the right
    /// that do not fit are replaced by an ellipsis.
    pub fn draw(&self, area: &mut Rect, ui: &mut Ui) {
        let indent = self.rows.iter().map(|row| row.label.width()).max().unwrap_or(0);
        let filled = || self.rows.iter().flat_map(|row| &row.cells).chain([&self.header]);
        let widest =
            |column: usize| filled().map(|cells| cells[column].chars().count()).max().unwrap_or(0);
        let mut widths: Vec<_> = (0..self.header.len()).map(widest).collect();
        let room = usize::from(area.width).saturating_sub(indent);
        let fits = |widths: &[usize]| widths.iter().map(|width| width + 2).sum::<usize>() <= room;
        while !fits(&widths) && widths.len() > 1 {
            widths.pop();
        }
        let more = if widths.len() < self.header.len() { "…" } else { "" };
        let room = room.saturating_sub(more.chars().count());
        let gap = (room.saturating_sub(widths.iter().sum()) / widths.len()).clamp(1, 6);
        let aligned = |cells: &[String]| -> String {
            let padded = |(cell, width): (&String, &usize)| format!("{cell:>0$}", width + gap);
            cells.iter().zip(&widths).map(padded).collect()
        };

        let mut lines =
            vec![Line::styled(format!("{:indent$}{}{more}", "", aligned(&self.header)), FAINT)];
        let pitch = 1 + usize::from(self.is_airy);
        for (row, place) in self.rows.iter().zip(area.rows().step_by(pitch).skip(1)) {
            if let Some(spot) = row.spot {
                ui.spot(place, spot);
            }
        }
        for row in &self.rows {
            lines.extend(self.is_airy.then(Line::default));
            let mut line = row.label.clone();
            line.push_span(" ".repeat(indent - row.label.width()));
            line.push_span(match &row.cells {
                Ok(cells) => Span::styled(aligned(cells), row.style),
                Err(remark) => Span::styled(format!("  {remark}"), FAINT),
            });
            lines.push(line);
        }
        ui.lines(lines, "", area);
    }
}
