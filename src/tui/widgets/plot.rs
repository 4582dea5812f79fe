//! Draws a figure with true log axes, and with markers that keep coinciding curves visible.
//! ratatui's `Chart` has neither.

use std::{collections::BTreeSet, ops::Range};

use ratatui::prelude::*;

use super::{Dot, Dots, marker, take_last_rows};
use crate::base::Order;
use crate::io::figures::{Axis, Figure, Point, Scale, Series, Stroke};
use crate::tui::theme::{FAINT, FRAME, ink};

/// The least room for axes with something inside them.
const SMALLEST: Size = Size::new(14, 3);
/// Below this height a whole cell is too coarse for most points.
const FINE_HEIGHT: u16 = 8;
/// Below this height the y axis is widened, so that its ticks fall exactly on rows.
const FREE_TICKS_HEIGHT: u16 = 14;
/// From this width the corner can be widened for the name of the x axis.
const NAMED_CORNER_WIDTH: u16 = 44;

/// The value of a tick on the x axis, and the columns that it takes.
struct TickLabel {
    columns: Range<u16>,
    text: String,
}

/// A figure and the area inside its axes.
#[derive(Clone, Copy, Debug)]
pub struct Plot {
    pub area: Rect,
    x: Scale,
    y: Scale,
}

impl Plot {
    /// Draws a whole figure, with a vertical line at `cursor`.
    pub fn draw(
        figure: &Figure,
        cursor: Option<f64>,
        area: Rect,
        buffer: &mut Buffer,
    ) -> Option<Self> {
        let plot = Self::axes(figure, area, buffer)?;
        if let Some(x) = cursor.filter(|&x| (plot.x.low..=plot.x.high).contains(&x)) {
            let column = plot.cell(x, plot.y.low).x;
            plot.vertical_line(column, buffer);
        }
        plot.series(&figure.series, cursor, buffer);
        Some(plot)
    }

    /// Draws the axes alone, if there is room and something to show.
    pub fn axes(figure: &Figure, mut area: Rect, buffer: &mut Buffer) -> Option<Self> {
        if area.height < SMALLEST.height || area.width < SMALLEST.width || figure.series.is_empty()
        {
            return None;
        }
        let (x, y) = figure.scales();
        let foot = take_last_rows(&mut area, 1);
        let aligned = if area.height < FREE_TICKS_HEIGHT { y.on_rows(area.height) } else { None };
        let most = usize::from(area.height / 3 + 2).min(area.height.into()).min(9);
        let (y, ticks) = aligned.unwrap_or_else(|| (y, y.ticks(most)));
        let widest =
            ticks.iter().map(|&value| figure.y.tick(value).len()).max().unwrap_or(0).min(7);
        // The corner holds the name of the x axis if that is short, or if the plot is wide.
        let name = figure.x.label.chars().count();
        let widest =
            if name <= 3 || area.width >= NAMED_CORNER_WIDTH { widest.max(name) } else { widest };
        let margin = widest as u16 + 1;
        let plot =
            Self { area: Rect { x: area.x + margin, width: area.width - margin, ..area }, x, y };

        plot.vertical_line(plot.area.x - 1, buffer);
        for value in ticks {
            let row = plot.cell(x.low, value).y;
            buffer.set_string(
                area.x,
                row,
                format!("{:>widest$.widest$}", figure.y.tick(value)),
                FAINT,
            );
            buffer.set_string(plot.area.x - 1, row, "┤", FRAME);
        }
        plot.x_axis(&figure.x, foot, buffer);
        Some(plot)
    }

    pub fn vertical_line(&self, column: u16, buffer: &mut Buffer) {
        for row in self.area.rows() {
            buffer.set_string(column, row.y, "│", FRAME);
        }
    }

    /// The axis line with the ticks' values set into it. Its name stands before them all, and one
    /// that is too long for the corner takes the place of the first.
    fn x_axis(&self, axis: &Axis, row: Rect, buffer: &mut Buffer) {
        let Rect { x: left, width, .. } = self.area;
        buffer.set_string(left - 1, row.y, format!("└{}", "─".repeat(width.into())), FRAME);
        let mut labels: Vec<TickLabel> = Vec::new();
        for value in self.x.ticks(usize::from(width / 7 + 3).min(11)).into_iter().rev() {
            let label = axis.tick(value);
            let column = self.cell(value, self.y.low).x;
            let length = label.len() as u16;
            let start = column
                .saturating_sub((length - 1) / 2)
                .min(row.right().saturating_sub(length))
                .max(left);
            if start + length < labels.first().map_or(row.right() + 1, |next| next.columns.start) {
                labels.insert(0, TickLabel { columns: start..start + length, text: label });
            }
        }

        let name = axis.label.chars().count() as u16;
        let start = (left - 1).saturating_sub(name).max(row.x);
        buffer.set_stringn(start, row.y, format!("{} ", axis.label), row.width.into(), FAINT);
        labels.retain(|label| label.columns.start > start + name);
        for label in &labels {
            buffer.set_string(label.columns.start, row.y, &label.text, FAINT);
        }
    }

    pub fn dot(&self, x: f64, y: f64) -> Dot {
        Dots::at(self.area, self.x.position(x), 1.0 - self.y.position(y))
    }

    /// The cell of a point, or the nearest one inside the axes.
    pub fn cell(&self, x: f64, y: f64) -> Position {
        Dots::cell(self.area, self.dot(x, y))
    }

    /// The point in the middle of a cell, or of the nearest one inside the axes.
    pub fn point(&self, at: Position) -> (f64, f64) {
        let fraction = |at: u16, start: u16, cells: u16| {
            (f64::from(at.saturating_sub(start).min(cells - 1)) + 0.5) / f64::from(cells)
        };
        let across = fraction(at.x, self.area.x, self.area.width);
        let down = fraction(at.y, self.area.y, self.area.height);
        (self.x.value(across), self.y.value(1.0 - down))
    }

    /// Whether a whole cell is too coarse for most points.
    pub fn is_small(&self) -> bool {
        self.area.height < FINE_HEIGHT
    }

    /// Draws series, each over the one before.
    pub fn series(&self, all: &[Series], cursor: Option<f64>, buffer: &mut Buffer) {
        let mut dots = Dots::new(self.area);
        for (index, series) in all.iter().enumerate() {
            // Curves that coincide take turns, except that the last stays whole.
            dots.shares_cells = index + 1 < all.len();
            let style = ink(series.pen);
            let dot = |point: &Point| self.dot(point.x, point.y);
            let mut join = |spacing| {
                for [from, to] in series.pieces().flat_map(<[Point]>::array_windows) {
                    dots.line(dot(from), dot(to), spacing, style);
                }
            };
            match series.stroke {
                Stroke::Curve | Stroke::Guide => join(1),
                Stroke::Ghost => {
                    join(2);
                    for point in series.lone_points() {
                        dots.set(dot(&point), style);
                    }
                }
                Stroke::Scatter if self.is_small() => {
                    for point in &series.points {
                        dots.set(dot(point), style);
                    }
                }
                Stroke::Scatter | Stroke::Points | Stroke::Stacked => {}
            }
        }
        dots.draw(buffer);
        for series in
            all.iter().filter(|series| series.stroke == Stroke::Scatter && !self.is_small())
        {
            for at in series.points.iter().map(|point| self.cell(point.x, point.y)) {
                buffer.set_string(at.x, at.y, "•", ink(series.pen));
            }
        }
        self.markers(all, cursor, buffer);
    }

    /// Markers stand on data points only. Curves take turns at showing theirs, so that none
    /// vanishes behind another, and all show the one at the cursor. In a small plot one marker
    /// of each colour is enough.
    fn markers(&self, all: &[Series], cursor: Option<f64>, buffer: &mut Buffer) {
        let curves: Vec<_> = all.iter().filter(|series| series.stroke == Stroke::Curve).collect();
        let spacing = (3 * curves.len() as u16).max(self.area.width / 5);
        let mut taken = BTreeSet::new();
        let mut mark = |series: &Series, point: &Point| {
            let at = self.cell(point.x, point.y);
            let is_free = taken.insert((at.x, at.y));
            if is_free {
                buffer.set_span(at.x, at.y, &marker(series.pen), 1);
            }
            is_free
        };
        let mut marked = Vec::new();
        for (index, series) in all.iter().enumerate().rev() {
            let lone = series.lone_points();
            let scattered_above =
                all[index..].iter().filter(|above| above.stroke == Stroke::Scatter);
            let is_covered = |point: &Point| {
                let mut above = scattered_above.clone().flat_map(|above| &above.points);
                above.any(|other| self.cell(other.x, other.y) == self.cell(point.x, point.y))
            };
            let always = |point: &&Point| match series.stroke {
                Stroke::Points => !is_covered(point),
                Stroke::Curve => cursor == Some(point.x) || lone.contains(point),
                _ => false,
            };
            for point in series.points.iter().filter(always) {
                if mark(series, point) {
                    marked.push(series.pen.cube);
                }
            }
        }
        for (turn, series) in (0..).zip(curves.iter().rev()) {
            let mut due = self.area.right().saturating_sub(turn * spacing / curves.len() as u16);
            for point in series.points.iter().rev() {
                let column = self.cell(point.x, point.y).x;
                let is_needed = !self.is_small() || !marked.contains(&series.pen.cube);
                if is_needed && column < due && mark(series, point) {
                    due = column.saturating_sub(spacing);
                    marked.push(series.pen.cube);
                }
            }
        }
    }
}

/// The signs and names of a figure's series, each name once.
pub fn legend<'a>(series: impl IntoIterator<Item = &'a Series>) -> Line<'static> {
    let mut line = Line::default();
    let mut named = BTreeSet::new();
    let mut series = Vec::from_iter(series);
    series.order_by_key(|series| series.pen.rank());
    for series in series.into_iter().filter(|series| named.insert(&series.label)) {
        let sign = match series.stroke {
            Stroke::Guide => Span::styled("⠒⠒", ink(series.pen)),
            Stroke::Ghost => Span::styled("⠂⠂", ink(series.pen)),
            Stroke::Scatter => Span::styled("•", ink(series.pen)),
            Stroke::Points | Stroke::Curve | Stroke::Stacked => marker(series.pen),
        };
        let gap = if line.spans.is_empty() { "" } else { "  " };
        line.extend([gap.into(), sign, Span::styled(format!(" {}", series.label), FAINT)]);
    }
    line
}

/// The [`legend`] within `width` if it can be, for which the names may lose what they have in brackets.
pub fn fitting_legend<'a>(
    series: impl IntoIterator<Item = &'a Series>,
    width: u16,
) -> Line<'static> {
    let mut line = legend(series);
    if line.width() > width.into() {
        for span in &mut line.spans {
            span.content = span.content.split(" (").next().unwrap_or_default().to_owned().into();
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::figures::Pen;

    #[test]
    fn markers_stand_on_data_points_and_coinciding_curves_all_show() {
        let points = || (1..=10).map(|x| (f64::from(x), f64::from(x * x)));
        let series =
            (0..5).map(|index| Series::new(index, Pen::nth(index), Stroke::Curve, points()));
        let figure = Figure::new("", Axis::linear("x"), Axis::log("y"), series.collect());
        let mut buffer = Buffer::empty(Rect::new(0, 0, 40, 12));
        let plot = Plot::draw(&figure, None, buffer.area, &mut buffer).unwrap();
        let data: Vec<_> = points().map(|(x, y)| plot.cell(x, y)).collect();
        for pen in (0..5).map(Pen::nth) {
            let marked =
                plot.area.positions().filter(|&at| buffer[at].symbol().starts_with(pen.marker));
            let marked: Vec<_> = marked.collect();
            assert!(!marked.is_empty() && marked.iter().all(|at| data.contains(at)), "{pen:?}");
        }
    }
}
