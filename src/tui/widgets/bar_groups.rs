//! Upright bars in groups. Each series has a column of cells in every group, so none can hide
//! another, and its marker stands below it for a screen without colour.

use ratatui::prelude::*;

use super::{marker, take_last_rows};
use crate::io::figures::{Axis, Pen, Scale};
use crate::tui::theme::{CHOSEN, FAINT, FRAME, KEY, ink};

/// A cell that is filled from below, by eighths.
const RISING: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
/// The same from above, for which there are only three signs.
const HANGING: [char; 9] = [' ', '▔', '▔', '▀', '▀', '▀', '█', '█', '█'];
const SHADED: [char; 9] = [' ', '▁', '▁', '▁', '░', '░', '░', '░', '░'];

/// The columns for the ticks' values and the axis.
const MARGIN: u16 = 6;
/// The least and the most columns between two groups.
const GAP: u16 = 2;
const WIDEST_GAP: u16 = 8;
/// The columns that a group's label needs.
const LABEL: u16 = 5;
const WIDEST_BAR: u16 = 4;

pub struct BarGroups {
    /// What the groups' labels are values of.
    pub x_name: &'static str,
    pub y: Axis,
    pub series: Vec<BarSeries>,
    pub groups: Vec<Group>,
}

#[derive(Clone, Copy)]
pub struct BarSeries {
    pub pen: Pen,
    /// Whether it is set apart, as it cannot be held against the others.
    pub is_shaded: bool,
}

pub struct Group {
    pub label: String,
    pub has_the_cursor: bool,
    /// One for each series.
    pub values: Vec<Option<f64>>,
}

/// Fills a column of cells from its bottom, up to so many eighths of a cell.
pub fn rising_bar(eighths: i32, style: Style, column: Rect, buffer: &mut Buffer) {
    fill(&RISING, eighths, style, column.rows().rev(), buffer);
}

fn fill(
    signs: &[char; 9],
    eighths: i32,
    style: Style,
    rows: impl Iterator<Item = Rect>,
    buffer: &mut Buffer,
) {
    for (full, row) in (0..).zip(rows).take_while(|(full, _)| 8 * full < eighths) {
        let sign = signs[(eighths - 8 * full).min(8) as usize];
        for at in row.positions() {
            buffer[at].set_char(sign).set_style(style);
        }
    }
}

/// Where values lie among the rows. Bars start between two rows, and negative ones hang from there.
struct Heights {
    scale: Scale,
    /// The position on the scale at which the bars start.
    base: f64,
    rows_below: u16,
    /// The part of the scale that one row stands for.
    per_row: f64,
}

impl Heights {
    fn new(scale: Scale, rows: u16) -> Self {
        if scale.low >= 0.0 {
            return Self { scale, base: 0.0, rows_below: 0, per_row: 1.0 / f64::from(rows) };
        }
        let base = scale.position(0.0);
        let rows_below =
            ((base * f64::from(rows)).round() as u16).min(rows - rows.div_ceil(3)).max(1);
        let above = (1.0 - base) / f64::from(rows - rows_below);
        Self { scale, base, rows_below, per_row: above.max(base / f64::from(rows_below)) }
    }

    /// The rows from the start of the bars up to a value.
    fn rows_to(&self, value: f64) -> f64 {
        (self.scale.position(value) - self.base) / self.per_row
    }
}

impl BarGroups {
    /// How many groups of so many bars have room.
    pub fn room_for(bars: usize, width: u16) -> usize {
        let group = (bars as u16).max(LABEL) + GAP;
        usize::from((width + GAP).saturating_sub(MARGIN + 1) / group)
    }

    /// Draws the chart if it has room, and returns the area of each group.
    pub fn draw(&self, mut area: Rect, buffer: &mut Buffer) -> Vec<Rect> {
        let whole = area;
        let count = self.groups.len() as u16;
        if area.height < 4
            || !(1..=Self::room_for(self.series.len(), area.width)).contains(&count.into())
        {
            return Vec::new();
        }
        let labels = take_last_rows(&mut area, 1);
        let markers = take_last_rows(&mut area, 1);
        let heights = Heights::new(self.y.scale(self.values()), area.height);
        self.y_axis(&heights, area, buffer);
        buffer.set_stringn(labels.x, labels.y, self.x_name, MARGIN.into(), FAINT);

        let bars = self.series.len() as u16;
        let slot = (area.width + GAP - MARGIN - 1) / count;
        let pitch = ((slot - GAP) / bars).clamp(1, WIDEST_BAR);
        let width = (pitch * bars).max(LABEL);
        let slot = slot.min(width + WIDEST_GAP);
        let mut places = Vec::new();
        for (index, group) in (0..).zip(&self.groups) {
            let x = area.x + MARGIN + 1 + index * slot;
            let first = x + (width - pitch * bars) / 2;
            for (place, (&series, value)) in (0..).zip(self.series.iter().zip(&group.values)) {
                let Some(value) = value.filter(|&value| self.y.holds(value)) else { continue };
                // Wide bars can spare a column that parts them.
                let thickness = if pitch > 2 { pitch - 1 } else { pitch };
                let column = Rect { x: first + place * pitch, width: thickness, ..area };
                Self::bar(&heights, value, series, column, buffer);
                buffer.set_span(column.x + (thickness - 1) / 2, markers.y, &marker(series.pen), 1);
            }
            let style = if group.has_the_cursor { KEY.patch(CHOSEN) } else { FAINT };
            let label = format!("{:^1$}", group.label, width.into());
            buffer.set_stringn(x, labels.y, label, (labels.right() - x).into(), style);
            places.push(Rect { x: x - 1, width: slot, ..whole });
        }
        places
    }

    /// The values that the axis must hold. Shaded bars may run off it, unless there are no others.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        let bars = self.groups.iter().flat_map(|group| group.values.iter().zip(&self.series));
        let bars = bars.filter_map(|(&value, series)| Some((value?, series.is_shaded)));
        let all_are_shaded = bars.clone().all(|(_, is_shaded)| is_shaded);
        bars.filter(move |&(_, is_shaded)| all_are_shaded || !is_shaded).map(|(value, _)| value)
    }

    /// Any value that is not zero shows.
    fn bar(
        heights: &Heights,
        value: f64,
        series: BarSeries,
        mut column: Rect,
        buffer: &mut Buffer,
    ) {
        let style = ink(series.pen);
        let below = take_last_rows(&mut column, heights.rows_below);
        let rows = heights.rows_to(value) * value.signum();
        let eighths = ((8.0 * rows).round() as i32).max(1);
        if value > 0.0 {
            let signs = if series.is_shaded { &SHADED } else { &RISING };
            fill(signs, eighths, style, column.rows().rev(), buffer);
        } else if value < 0.0 {
            fill(&HANGING, eighths, style, below.rows(), buffer);
        }
    }

    fn y_axis(&self, heights: &Heights, area: Rect, buffer: &mut Buffer) {
        let line = area.x + MARGIN - 1;
        for row in area.rows() {
            buffer.set_string(line, row.y, "│", FRAME);
        }
        let lowest_above = area.bottom() - 1 - heights.rows_below;
        if heights.rows_below > 0 {
            buffer.set_string(
                line + 1,
                lowest_above,
                "_".repeat((area.width - MARGIN).into()),
                FRAME,
            );
        }
        let top = heights
            .scale
            .value(heights.base + heights.per_row * f64::from(area.height - heights.rows_below));
        let in_sight = self.y.scale([heights.scale.low, top].into_iter());
        for value in
            in_sight.ticks(usize::from(area.height / 3 + 2 + heights.rows_below.min(1)).min(9))
        {
            let rows_up = heights.rows_to(value);
            let y = (f64::from(lowest_above) - rows_up.floor())
                .clamp(area.y.into(), (area.bottom() - 1).into());
            // The tick shows where in its row the value lies.
            let sign = match rows_up - (f64::from(lowest_above) - y) {
                ..0.25 => "▁",
                0.75.. => "▔",
                _ => "┤",
            };
            let y = y as u16;
            let tick = self.y.tick(value);
            let room = usize::from(MARGIN - 1);
            // A value that is too long takes the place of its tick.
            buffer.set_stringn(area.x, y, format!("{tick:>room$}"), room + 2, FAINT);
            if tick.len() <= room {
                buffer.set_string(line, y, sign, FRAME);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(y: Axis, values: [f64; 3]) -> Vec<String> {
        let group =
            Group { label: "4".into(), has_the_cursor: true, values: values.map(Some).into() };
        let chart = BarGroups {
            x_name: "TTL",
            y,
            series: [0, 1, 2]
                .map(|index| BarSeries { pen: Pen::nth(index), is_shaded: false })
                .into(),
            groups: vec![group],
        };
        let mut buffer = Buffer::empty(Rect::new(0, 0, 12, 6));
        chart.draw(buffer.area, &mut buffer);
        let column = |x| (0..5).map(|y| buffer[(x, y)].symbol()).collect();
        [8, 9, 10].map(column).into()
    }

    #[test]
    fn each_bar_has_its_own_column_and_marker_and_the_least_still_shows() {
        let from_zero = || Axis::linear("").covering([0.0]);
        assert_eq!(drawn(from_zero(), [32.0, 28.0, 0.001]), ["████●", "▄███■", "   ▁▲"]);
        assert_eq!(drawn(from_zero(), [20.0, -15.0, -20.0]), ["██  ●", " _█▀■", " _██▲"]);
        assert_eq!(
            drawn(Axis::log("").covering([1.0]), [100.0, 10.0, 0.0]),
            ["████●", "  ██■", "     "]
        );
    }
}
