//! The key below a chart, in an order that depends on nothing but its series.

use super::canvas::{Canvas, Ink, Place, Setting, width, wrapped};
use super::{LINE, SMALL_TYPE, marks};
use crate::base::Order;
use crate::io::figures::{Figure, Point, Series, Stroke};

/// The length of a sample of a series' line, and the gaps after it and after its label.
const SAMPLE: f64 = 21.0;
const AFTER_SAMPLE: f64 = 3.0;
const AFTER_LABEL: f64 = 5.0;
/// The columns may add up to a little more than their row.
const ROUNDING: f64 = 1e-6;

/// A figure's series in the order of the legend: the results by their pens, and then what they are
/// held against.
pub fn in_order(figure: &Figure) -> Vec<&Series> {
    let mut series: Vec<_> = figure.series.iter().collect();
    series.order_by_key(|series| {
        (matches!(series.stroke, Stroke::Guide | Stroke::Ghost), series.pen.rank())
    });
    series
}

#[derive(PartialEq)]
pub struct Legend {
    /// The series without their points.
    entries: Vec<Series>,
}

impl Legend {
    pub fn of(figure: &Figure) -> Self {
        let mut entries = Vec::new();
        for series in in_order(figure) {
            let entry = Series::new::<Point>(&series.label, series.pen, series.stroke, []);
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
        Self { entries }
    }

    /// Draws it in rows of `room` from its upper left `corner`, and returns where it ends below.
    pub fn draw(&self, canvas: &mut Canvas, corner: Place, room: f64) -> f64 {
        let whole =
            |entry: &Series| SAMPLE + AFTER_SAMPLE + width(&entry.label, SMALL_TYPE) + AFTER_LABEL;
        let is_one_row = self.entries.iter().map(whole).sum::<f64>() <= room + AFTER_LABEL;
        // In several rows, the short entries stand in columns, and a long one has a row of its own.
        let is_short = |entry: &&Series| whole(entry) <= room / 2.0;
        let widest_short = self.entries.iter().filter(is_short).map(whole).fold(0.0, f64::max);
        let column = room / (room / widest_short).floor();
        let mut at = corner;
        let mut bottom = corner.y;
        for entry in &self.entries {
            let lines = wrapped(&entry.label, SMALL_TYPE, room - SAMPLE - AFTER_SAMPLE);
            let widest = lines.iter().map(|line| width(line, SMALL_TYPE)).fold(0.0, f64::max);
            let needed = SAMPLE + AFTER_SAMPLE + widest;
            let step = if is_one_row {
                needed + AFTER_LABEL
            } else if is_short(&entry) {
                column
            } else {
                room
            };
            if at.x > corner.x && !is_one_row && at.x + step > corner.x + room + ROUNDING {
                at = Place { y: bottom, ..corner };
            }
            sample(canvas, entry, at.moved(0.0, LINE / 2.0));
            let mut baseline = at.moved(SAMPLE + AFTER_SAMPLE, 0.76 * LINE);
            for line in &lines {
                canvas.text(line, baseline, SMALL_TYPE, Setting::Start);
                baseline.y += LINE;
            }
            bottom = bottom.max(at.y + LINE * lines.len() as f64);
            at.x += step;
        }
        bottom
    }
}

fn sample(canvas: &mut Canvas, series: &Series, start: Place) {
    let middle = start.moved(SAMPLE / 2.0, 0.0);
    if series.stroke == Stroke::Stacked {
        let ink = Ink::solid(marks::colour(series.pen), marks::OUTLINE);
        let fill = Some(marks::bar_fill(series.pen));
        canvas.rectangle(middle.moved(-7.0, -3.0), middle.moved(7.0, 3.0), ink, fill);
    }
    if let Some(ink) = marks::line_ink(series) {
        canvas.line(&[start, start.moved(SAMPLE, 0.0)], ink);
    }
    marks::marker(canvas, series, middle);
}
