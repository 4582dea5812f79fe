//! The frame of a chart, with its grid, its ticks and the names of its axes.

use super::canvas::{Canvas, Colour, Ink, Place, Setting, width, wrapped};
use super::{COLUMN_WIDTH, LINE, MARGIN, SMALL_TYPE, TYPE};
use crate::io::figures::{Axis, Figure, Scale, Spacing, Ticks};

const PLOT_HEIGHT: f64 = 150.0;
/// The frame starts at least so far from the left edge, so that most charts have the same one.
const LEAST_LEFT: f64 = 42.0;
const TICK: f64 = 3.0;
const MINOR_TICK: f64 = 1.6;
const MOST_TICKS: usize = 8;

const FRAME: Ink = Ink::solid(Colour::BLACK, 0.6);
const MINOR: Ink = Ink::solid(Colour::BLACK, 0.4);
const GRID: Ink = Ink::solid(Colour([226; 3]), 0.4);

/// Where a chart's values lie on the page.
pub struct Frame {
    pub top_left: Place,
    pub bottom_right: Place,
    x: Scale,
    y: Scale,
}

struct Tick {
    value: f64,
    /// The label, or its exponent if it is written as a power of ten.
    text: String,
    is_power: bool,
}

impl Frame {
    pub fn place(&self, x: f64, y: f64) -> Place {
        let size = self.bottom_right.moved(-self.top_left.x, -self.top_left.y);
        self.top_left.moved(size.x * self.x.position(x), size.y * (1.0 - self.y.position(y)))
    }

    /// Draws the axes in a column from its upper left `corner`. Also returns where they end below.
    pub fn draw(canvas: &mut Canvas, figure: &Figure, corner: Place) -> (Self, f64) {
        let (x, y) = with_room_for_error_bars(figure).scales();
        let x = x.padded();
        let y = y.padded();
        let y_ticks = ticks(&figure.y, &y.ticks(MOST_TICKS));
        let y_name = wrapped(&figure.y.label, TYPE, PLOT_HEIGHT + LINE);
        let left = MARGIN + LINE * y_name.len() as f64 + widest(&y_ticks) + 2.0 * TICK;
        let frame = Self {
            top_left: corner.moved(left.max(LEAST_LEFT), 0.0),
            bottom_right: corner.moved(COLUMN_WIDTH - 2.0 * MARGIN, PLOT_HEIGHT),
            x,
            y,
        };
        let mut baseline = corner.moved(MARGIN + 0.75 * TYPE, PLOT_HEIGHT / 2.0);
        for line in &y_name {
            canvas.text(line, baseline, TYPE, Setting::Upright);
            baseline.x += LINE;
        }
        frame.y_ticks(canvas, &y_ticks);
        let mut bottom = frame.x_ticks(canvas, &figure.x);
        let middle = frame.top_left.x.midpoint(frame.bottom_right.x);
        bottom += LINE;
        canvas.text(&figure.x.label, Place { x: middle, y: bottom }, TYPE, Setting::Middle);
        canvas.rectangle(frame.top_left, frame.bottom_right, FRAME, None);
        (frame, bottom + TICK)
    }

    fn y_ticks(&self, canvas: &mut Canvas, ticks: &[Tick]) {
        for tick in ticks {
            let at = self.place(self.x.low, tick.value);
            canvas.line(&[at, Place { x: self.bottom_right.x, ..at }], GRID);
            canvas.line(&[at, at.moved(-TICK, 0.0)], FRAME);
            tick.write(canvas, at.moved(-TICK - 2.0, 0.35 * SMALL_TYPE), Setting::End);
        }
        for value in self.y.minor_ticks() {
            let at = self.place(self.x.low, value);
            canvas.line(&[at, at.moved(-MINOR_TICK, 0.0)], MINOR);
        }
    }

    /// Takes as many ticks as have room. Names are all kept, and slant if they must. Returns where the
    /// labels end below.
    fn x_ticks(&self, canvas: &mut Canvas, axis: &Axis) -> f64 {
        let across = |value: f64| self.place(value, self.y.low).x;
        let have_room = |ticks: &[Tick]| {
            ticks
                .windows(2)
                .all(|pair| across(pair[1].value) - across(pair[0].value) > widest(pair) + TICK)
        };
        let mut ticks = match &axis.spacing {
            Spacing::Names(names) => ticks(axis, &self.x.ticks(names.len())),
            _ => (2..=MOST_TICKS)
                .rev()
                .map(|most| ticks(axis, &self.x.ticks(most)))
                .find(|ticks| have_room(ticks))
                .unwrap_or_default(),
        };
        // A label at the very end must not leave the page.
        let edge = self.bottom_right.x + 2.0 * MARGIN;
        let is_slanted = !have_room(&ticks);
        ticks.retain(|tick| is_slanted || across(tick.value) + tick.width() / 2.0 <= edge);
        for tick in &ticks {
            let at = self.place(tick.value, self.y.low);
            canvas.line(&[at, Place { y: self.top_left.y, ..at }], GRID);
            canvas.line(&[at, at.moved(0.0, TICK)], FRAME);
            if is_slanted {
                tick.write(canvas, at.moved(TICK, TICK + 0.75 * SMALL_TYPE), Setting::Slanted);
            } else {
                tick.write(canvas, at.moved(0.0, TICK + SMALL_TYPE + 1.0), Setting::Middle);
            }
        }
        for value in self.x.minor_ticks() {
            let at = self.place(value, self.y.low);
            canvas.line(&[at, at.moved(0.0, MINOR_TICK)], MINOR);
        }
        let slant = if is_slanted { 0.6 * widest(&ticks) } else { 0.0 };
        self.bottom_right.y + TICK + SMALL_TYPE + 1.0 + slant
    }
}

/// The figure with a y axis that covers its error bars. A bar that would cross 0, or that runs down a
/// logarithmic axis, still ends at the frame, as it could otherwise dwarf the data.
fn with_room_for_error_bars(figure: &Figure) -> Figure {
    let mut figure = figure.clone();
    for point in figure.series.iter().flat_map(|series| &series.points) {
        let Some(width) = point.ci95 else { continue };
        figure.y.covers.push(point.y + width);
        if figure.y.spacing != Spacing::Log {
            let lower = point.y - width;
            figure.y.covers.push(if point.y < 0.0 { lower } else { lower.max(0.0) });
        }
    }
    figure
}

impl Tick {
    fn width(&self) -> f64 {
        width(&self.text, SMALL_TYPE) + if self.is_power { width("10", SMALL_TYPE) } else { 0.0 }
    }

    fn write(&self, canvas: &mut Canvas, place: Place, setting: Setting) {
        if self.is_power {
            canvas.power_of_ten(&self.text, place, SMALL_TYPE, setting);
        } else {
            canvas.text(&self.text, place, SMALL_TYPE, setting);
        }
    }
}

fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().map(Tick::width).fold(0.0, f64::max)
}

/// The ticks at these values. Decades that span more than a few are written as powers, and a unit that
/// the axis' name has is not repeated.
fn ticks(axis: &Axis, values: &[f64]) -> Vec<Tick> {
    let exponent = |value: f64| libm::log10(value).round() as i32;
    let is_decade = |&value: &f64| (libm::log10(value) - f64::from(exponent(value))).abs() < 1e-9;
    let is_power = axis.spacing == Spacing::Log
        && axis.ticks == Ticks::Short
        && values.iter().all(is_decade)
        && values.iter().any(|&value| exponent(value).abs() > 2);
    let tick = |&value: &f64| {
        let mut text = if is_power { exponent(value).to_string() } else { axis.tick(value) };
        if axis.label.contains('%') {
            text = text.replace('%', "");
        }
        if let Some(digits) = text.strip_prefix('-') {
            text = format!("−{digits}");
        }
        Tick { value, text, is_power }
    };
    values.iter().map(tick).collect()
}
