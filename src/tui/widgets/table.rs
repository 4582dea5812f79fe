//! Small aligned tables.

use ratatui::prelude::*;

use super::{mark_stale, take_rows};
use crate::experiment::{Measured, Subject};
use crate::io::figures::Pen;
use crate::tui::context::{Context, Row};
use crate::tui::theme::{FAINT, KEY, ink};

/// The width of a [`label`].
const LABEL: usize = 19;

pub fn marker(pen: impl Into<Pen>) -> Span<'static> {
    let pen = pen.into();
    Span::styled(pen.marker.to_string(), ink(pen))
}

/// A series' marker and name, with an arrow if it has the focus.
pub fn label(subject: &Subject, focused: bool) -> Line<'static> {
    let name: String = subject.to_string().chars().take(LABEL - 3).collect();
    let name = Span::styled(format!(" {name}"), if focused { KEY } else { Style::new() });
    Line::from(vec![Span::raw(if focused { "▸" } else { " " }), marker(subject), name])
}

/// Draws a header and rows at the top of `area`, and takes those rows from it. A row has a label
/// and either right-aligned cells or a remark.
pub fn table(
    header: &[&str],
    rows: &[(Line, Result<Vec<String>, String>)],
    area: &mut Rect,
    buf: &mut Buffer,
) {
    let header =
        (Line::default(), Ok(header.iter().map(|&name| name.to_owned()).collect::<Vec<_>>()));
    let all = || std::iter::once(&header).chain(rows);
    let indent = all().map(|row| row.0.width()).max().unwrap_or(0);
    let width = |column: usize| {
        all().flat_map(|row| &row.1).map(|cells| cells[column].chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..header.1.as_ref().map_or(0, Vec::len)).map(width).collect();
    let needed = indent + widths.iter().sum::<usize>();
    let gap = (usize::from(area.width).saturating_sub(needed) / widths.len().max(1)).clamp(1, 3);
    for (index, (label, cells)) in all().enumerate() {
        let mut line = label.clone();
        line.push_span(" ".repeat(indent - label.width()));
        match cells {
            Ok(cells) => {
                let text: String = cells
                    .iter()
                    .zip(&widths)
                    .map(|(cell, width)| format!("{cell:>0$}", width + gap))
                    .collect();
                line.push_span(Span::styled(text, if index == 0 { FAINT } else { Style::new() }));
            }
            Err(remark) => line.push_span(Span::styled(format!("  {remark}"), FAINT)),
        }
        line.render(take_rows(area, 1), buf);
    }
}

/// A [`table`] with a row for each series, stale ones marked.
pub fn result_table(
    cx: &Context,
    header: &[&str],
    rows: &[Row],
    cells: impl Fn(&Measured) -> Result<Vec<String>, String>,
    area: &mut Rect,
    buf: &mut Buffer,
) {
    let line = |row: &Row| {
        (
            label(&row.subject, row.subject == Subject::Model(cx.focus)),
            row.result.clone().and_then(&cells),
        )
    };
    let top = *area;
    table(header, &rows.iter().map(line).collect::<Vec<_>>(), area, buf);
    top.rows()
        .skip(1)
        .zip(rows)
        .filter(|(_, row)| row.stale)
        .for_each(|(line, _)| mark_stale(line, buf));
}
