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
/// A shorter error bar lies within its marker or its line.
const SHORTEST_ERROR_BAR: f64 = 2.0;
const ERROR_CAP: f64 = 1.2;
/// Half the width of a bar, where the bars are 1 apart.
const HALF_BAR: f64 = 0.3;

pub fn draw(canvas: &mut Canvas, figure: &Figure, frame: &Frame) {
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
            error_bars(canvas, curve.pen, points, frame);
        }
        for (index, curve) in curves.iter().enumerate() {
            for at in turns(&marked, index, frame) {
                marks::marker(canvas, curve, at);
            }
        }
        // Points without a line cannot take turns, so they show through each other as scattered ones do.
        let lone =
            |curve: &&Series| Series::new("", curve.pen, Stroke::Scatter, curve.lone_points());
        let lone: Vec<_> = curves.iter().map(lone).collect();
        for series in &lone {
            error_bars(canvas, series.pen, &series.points, frame);
        }
        let apart: Vec<_> = with(Stroke::Scatter).chain(with(Stroke::Points)).collect();
        for series in lone.iter().chain(apart) {
            for point in &series.points {
                marks::marker(canvas, series, place(frame, point));
            }
        }
    });
}

fn place(frame: &Frame, point: &Point) -> Place {
    frame.place(point.x, point.y)
}

/// The points on a curve's line that get a marker and an error bar.
fn marked_points(curve: &Series, frame: &Frame) -> Vec<Point> {
    let joined = curve.pieces().filter(|piece| piece.len() > 1);
    let mut points: Vec<Point> = joined.flatten().copied().collect();
    if points.len() > MOST_MARKERS {
        points.dedup_by(|next, last| {
            place(frame, next).distance(place(frame, last)) < BETWEEN_MARKERS
        });
    }
    points
}

/// Where one of the curves shows its marker. Curves that coincide take turns, so that each is seen.
fn turns(curves: &[Vec<Point>], index: usize, frame: &Frame) -> Vec<Place> {
    let mut places = Vec::new();
    for (turn, point) in curves[index].iter().enumerate() {
        let at = place(frame, point);
        let is_here = |curve: &&Vec<Point>| {
            curve.iter().any(|other| place(frame, other).distance(at) < COINCIDING)
        };
        let before = curves[..index].iter().filter(is_here).count();
        let sharing = curves.iter().filter(is_here).count();
        if turn % sharing == before {
            places.push(at);
        }
    }
    places
}

fn error_bars(canvas: &mut Canvas, pen: Pen, points: &[Point], frame: &Frame) {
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
        }
    }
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
