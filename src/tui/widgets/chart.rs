//! Draws a figure with true log axes, and with markers that keep coinciding curves visible.
//! ratatui's `Chart` has neither.

use std::collections::BTreeMap;

use ratatui::prelude::*;
use ratatui::symbols::Marker;
use ratatui::widgets::canvas::{self, Canvas};

use super::{marker, take_last_rows, take_rows, title};
use crate::base::text::tick;
use crate::io::figures::{Figure, Pen, Scale, Series, Stroke};
use crate::tui::theme::{FAINT, colour, ink};

pub struct Chart<'a> {
    pub figure: &'a Figure,
    pub chosen: bool,
    /// An x value to mark with a vertical line.
    pub cursor: Option<f64>,
    /// A series above which the chart is shaded.
    pub floor: Option<&'a Series>,
}

/// The area inside the axes.
#[derive(Clone, Copy)]
struct Plot {
    area: Rect,
    x: Scale,
    y: Scale,
}

impl<'a> Chart<'a> {
    pub fn new(figure: &'a Figure, chosen: bool) -> Self {
        Self { figure, chosen, cursor: None, floor: None }
    }

    /// The title, then as much of the y label and the legend as fits.
    fn heading(&self, width: u16) -> Line<'a> {
        let mut line = Line::from(title(&self.figure.title, self.chosen));
        let entry = |series: &Series| {
            let sign = if series.stroke == Stroke::Guide {
                Span::styled("─", ink(series.pen))
            } else {
                marker(series.pen)
            };
            [Span::raw("  "), sign, Span::styled(format!(" {}", series.label), FAINT)]
        };
        let legend = |guides: bool| -> Vec<Span> {
            let listed = self
                .figure
                .series
                .iter()
                .filter(|series| (series.stroke == Stroke::Guide) == guides);
            listed.flat_map(entry).collect()
        };
        let label = &self.figure.y.label;
        let unit =
            (!self.figure.title.contains(label)).then(|| Span::styled(format!(" {label}"), FAINT));
        for extra in [Vec::from_iter(unit), legend(true), legend(false)] {
            if line.width() + extra.iter().map(Span::width).sum::<usize>() <= width.into() {
                line.extend(extra);
            }
        }
        line
    }
}

impl Widget for Chart<'_> {
    fn render(self, mut area: Rect, buf: &mut Buffer) {
        self.heading(area.width).render(take_rows(&mut area, 1), buf);
        if area.height < 3 || area.width < 14 || self.figure.series.is_empty() {
            return;
        }
        let (x, y) = self.figure.scales();
        let foot = take_last_rows(&mut area, 1);
        let y_ticks = y.ticks(usize::from(area.height / 3 + 2).min(area.height.into()).min(9));
        let margin =
            y_ticks.iter().map(|&value| tick(value).len() as u16).max().unwrap_or(0).min(7) + 1;
        let plot =
            Plot { area: Rect { x: area.x + margin, width: area.width - margin, ..area }, x, y };

        let axis = plot.area.x - 1;
        (area.top()..area.bottom()).for_each(|row| buf.set_string(axis, row, "│", FAINT));
        for value in y_ticks {
            let label = format!("{:>1$.1$}┤", tick(value), usize::from(margin) - 1);
            buf.set_string(area.x, plot.row(y.position(value)), label, FAINT);
        }
        plot.x_axis(&self.figure.x.label, foot.y, buf);
        if let Some(column) = self.cursor.map(|value| plot.column(x.position(value))) {
            (area.top()..area.bottom()).for_each(|row| buf.set_string(column, row, "│", FAINT));
        }
        self.floor.into_iter().for_each(|floor| plot.shade_above(floor, buf));
        plot.lines(&self.figure.series, buf);
        plot.markers(&self.figure.series, buf);
    }
}

impl Plot {
    /// The cell that holds a position's Braille dot.
    fn column(&self, position: f64) -> u16 {
        self.area.x
            + (position.clamp(0.0, 1.0) * f64::from(2 * self.area.width - 1)).round() as u16 / 2
    }

    fn row(&self, position: f64) -> u16 {
        self.area.y
            + ((1.0 - position.clamp(0.0, 1.0)) * f64::from(4 * self.area.height - 1)).round()
                as u16
                / 4
    }

    fn positions(&self, series: &Series) -> Vec<(f64, f64)> {
        series
            .points
            .iter()
            .map(|point| (self.x.position(point.x), self.y.position(point.y)))
            .collect()
    }

    /// The axis line, with the tick labels set into it and its name at the end.
    fn x_axis(&self, name: &str, row: u16, buf: &mut Buffer) {
        buf.set_string(
            self.area.x - 1,
            row,
            format!("└{}", "─".repeat(self.area.width.into())),
            FAINT,
        );
        let end =
            self.area.right().saturating_sub(name.chars().count() as u16 + 1).max(self.area.x);
        buf.set_stringn(end, row, format!(" {name}"), (self.area.right() - end).into(), FAINT);
        let mut free = self.area.x;
        for value in self.x.ticks(usize::from(self.area.width / 7 + 3).min(11)) {
            let (label, column) = (tick(value), self.column(self.x.position(value)));
            let start = column.saturating_sub((label.len() as u16 - 1) / 2).max(self.area.x);
            if start >= free && start + label.len() as u16 <= end {
                free = start + label.len() as u16 + 1;
                buf.set_string(start, row, label, Style::new().fg(Color::Reset));
            }
        }
    }

    /// Where a line crosses the middle of the plot's `column`-th column.
    fn on_line(&self, line: &[(f64, f64)], column: usize) -> Option<(f64, f64)> {
        let x = (column as f64 + 0.5) / f64::from(self.area.width);
        let pair = line.windows(2).find(|pair| (pair[0].0..pair[1].0).contains(&x))?;
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        Some((x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)))
    }

    /// Dots the area above a line, and above y = 0 where the line has not begun.
    fn shade_above(&self, floor: &Series, buf: &mut Buffer) {
        let line = self.positions(floor);
        for (index, column) in (self.area.left()..self.area.right()).enumerate().step_by(2) {
            let level = self.on_line(&line, index).map_or(self.y.position(0.0), |point| point.1);
            (self.area.top()..self.row(level))
                .for_each(|row| buf.set_string(column, row, "·", ink(floor.pen)));
        }
    }

    fn lines(&self, all: &[Series], buf: &mut Buffer) {
        let paint = |context: &mut canvas::Context| {
            for series in all.iter().filter(|series| series.stroke != Stroke::Points) {
                for pair in self.positions(series).windows(2) {
                    context.draw(&canvas::Line::new(
                        pair[0].0,
                        pair[0].1,
                        pair[1].0,
                        pair[1].1,
                        colour(series.pen),
                    ));
                }
            }
        };
        let bounds = [-1e-9, 1.0 + 1e-9];
        Canvas::default()
            .marker(Marker::Braille)
            .x_bounds(bounds)
            .y_bounds(bounds)
            .paint(paint)
            .render(self.area, buf);
    }

    /// Curves take turns along the columns, and points that share a cell take turns from one cell
    /// to the next, so no series vanishes behind another.
    fn markers(&self, all: &[Series], buf: &mut Buffer) {
        let curves = all.iter().filter(|series| series.stroke == Stroke::Curve).count().max(1);
        let stride =
            (usize::from(self.area.width) / (6 * curves)).max(if curves < 3 { 2 } else { 1 });
        let mut cells: BTreeMap<(u16, u16), Vec<Pen>> = BTreeMap::new();
        for (index, series) in
            all.iter().filter(|series| series.stroke != Stroke::Guide).enumerate()
        {
            let mut marks = self.positions(series);
            if series.stroke == Stroke::Curve && marks.len() > 1 {
                let columns = (index * stride..self.area.width.into()).step_by(curves * stride);
                marks = columns.filter_map(|column| self.on_line(&marks, column)).collect();
            }
            for (x, y) in marks {
                let pens = cells.entry((self.column(x), self.row(y))).or_default();
                pens.extend((pens.last() != Some(&series.pen)).then_some(series.pen));
            }
        }
        let mut shared = 0;
        for ((column, row), mut pens) in cells {
            if pens.iter().any(|&pen| pen != Pen::GREY) {
                pens.retain(|&pen| pen != Pen::GREY);
            }
            shared += usize::from(pens.len() > 1);
            buf.set_span(column, row, &marker(pens[shared % pens.len()]), 1);
        }
    }
}
