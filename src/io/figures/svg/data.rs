//! The series of a chart.

use super::axes::Frame;
use super::canvas::{Canvas, Ink, Place};
use super::{legend, marks};
use crate::io::figures::{Figure, Pen, Point, Series, Stroke};

/// A curve with more points than this marks only those that lie so far apart.
const MOST_MARKERS: usize = 14;
const BETWEEN_MARKERS: f64 = 16.0;
/// Markers that are nearer than this would hide each other.
const COINCIDING: f64 = 3.0;
/// A shorter error bar lies within its marker.
const SHORTEST_ERROR_BAR: f64 = 6.0;
const ERROR_CAP: f64 = 1.2;
/// Half the width of a bar, where the bars are 1 apart.
const HALF_BAR: f64 = 0.3;

/// Draws the series, and says whether any error bar was long enough to be drawn.
pub fn draw(canvas: &mut Canvas, figure: &Figure, frame: &Frame) -> bool {
    let mut has_error_bars = false;
    let all = legend::in_order(figure);
    let with = |stroke| all.iter().copied().filter(move |series| series.stroke == stroke);
    let curves: Vec<_> = with(Stroke::Curve).collect();
    canvas.within(frame.top_left, frame.bottom_right, |canvas| {
        bars(canvas, &with(Stroke::Stacked).collect::<Vec<_>>(), frame);
        // Guides lie lowest. The dashed curves come after the solid one, which shows in their gaps,
        // and a ghost's dots lie on top of any curve that it follows.
        for series in with(Stroke::Guide).chain(with(Stroke::Curve)).chain(with(Stroke::Ghost)) {
            let Some(ink) = marks::line_ink(series) else { continue };
            for piece in series.pieces() {
                let places: Vec<_> = piece.iter().map(|point| place(frame, point)).collect();
                canvas.line(&places, ink);
            }
        }
        let marked: Vec<_> = curves.iter().map(|curve| marked_points(curve, frame)).collect();
        for (curve, points) in curves.iter().zip(&marked) {
            has_error_bars |= error_bars(canvas, curve.pen, points, frame);
        }
        for (index, curve) in curves.iter().enumerate() {
            let lone = curve.lone_points();
            for (turn, point) in marked[index].iter().enumerate() {
                if lone.contains(point) || has_turn(&marked, index, turn, frame) {
                    marks::marker(canvas, curve, place(frame, point));
                }
            }
        }
        for series in with(Stroke::Scatter).chain(with(Stroke::Points)) {
            for point in &series.points {
                marks::marker(canvas, series, place(frame, point));
            }
        }
    });
    has_error_bars
}

fn place(frame: &Frame, point: &Point) -> Place {
    frame.place(point.x, point.y)
}

/// The points of a curve that get a marker and an error bar.
fn marked_points(curve: &Series, frame: &Frame) -> Vec<Point> {
    let mut points = curve.points.clone();
    if points.len() > MOST_MARKERS {
        let lone = curve.lone_points();
        points.dedup_by(|next, last| {
            let is_near = place(frame, next).distance(place(frame, last)) < BETWEEN_MARKERS;
            is_near && !lone.contains(next)
        });
    }
    points
}

/// Whether the curve at `index` marks its point number `turn`. Curves that coincide take turns, so
/// that each is seen.
fn has_turn(curves: &[Vec<Point>], index: usize, turn: usize, frame: &Frame) -> bool {
    let at = place(frame, &curves[index][turn]);
    let is_here = |curve: &&Vec<Point>| {
        curve.iter().any(|other| place(frame, other).distance(at) < COINCIDING)
    };
    let before = curves[..index].iter().filter(is_here).count();
    let sharing = curves.iter().filter(is_here).count();
    turn % sharing == before
}

fn error_bars(canvas: &mut Canvas, pen: Pen, points: &[Point], frame: &Frame) -> bool {
    let mut has_drawn = false;
    let ink = Ink::solid(marks::colour(pen), 0.5);
    for &Point { x, y, ci95 } in points {
        let Some(width) = ci95 else { continue };
        let top = frame.place(x, y + width);
        let mut bottom = frame.place(x, y - width);
        // On a logarithmic axis, an interval that reaches 0 has no lower end.
        if !bottom.y.is_finite() {
            bottom.y = frame.bottom_right.y + 1.0;
        }
        if top.distance(bottom) >= SHORTEST_ERROR_BAR {
            let cap = |end: Place| [end.moved(-ERROR_CAP, 0.0), end.moved(ERROR_CAP, 0.0), end];
            canvas.line(&[&cap(top)[..], &[bottom], &cap(bottom)].concat(), ink);
            has_drawn = true;
        }
    }
    has_drawn
}

/// Each of the `parts` stands on those before it.
fn bars(canvas: &mut Canvas, parts: &[&Series], frame: &Frame) {
    for (index, part) in parts.iter().enumerate() {
        let ink = Ink::solid(marks::colour(part.pen), marks::OUTLINE);
        for (bar, point) in part.points.iter().enumerate().filter(|(_, point)| point.y > 0.0) {
            let base: f64 = parts[..index].iter().map(|below| below.points[bar].y).sum();
            let corner = frame.place(point.x - HALF_BAR, base + point.y);
            let opposite = frame.place(point.x + HALF_BAR, base);
            canvas.rectangle(corner, opposite, ink, Some(marks::bar_fill(part.pen)));
        }
    }
}
