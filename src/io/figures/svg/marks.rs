//! How a series looks on paper. Its dashes and its marker tell it from the others in grey print too.

use super::canvas::{Canvas, Colour, Ink, Place};
use crate::io::figures::{Pen, Series, Stroke};

/// The dashes of the models' pens, in their order. BA and Gaian often coincide, so one has long
/// dashes and the other dots.
const DASHES: [&str; 8] =
    ["none", "3 1.5", "7 3", "6 1.5 1 1.5", "1 1.5", "9 1.5 1 1.5 1 1.5", "2 3", "10 2"];

/// Those of every other pen.
const GREY_DASHES: &str = "4 2";

const MARKER_RADIUS: f64 = 2.3;
const SCATTER_RADIUS: f64 = 1.7;
pub const OUTLINE: f64 = 0.7;

pub fn colour(pen: Pen) -> Colour {
    Colour(pen.rgb())
}

/// The ink of the line that joins a series' points, if it has one.
pub fn line_ink(series: &Series) -> Option<Ink> {
    let (width, dashes) = match series.stroke {
        Stroke::Points | Stroke::Scatter | Stroke::Stacked => return None,
        Stroke::Curve => (1.1, DASHES.get(series.pen.rank()).copied().unwrap_or(GREY_DASHES)),
        Stroke::Guide if series.pen == Pen::GREY => (0.8, GREY_DASHES),
        Stroke::Guide => (0.6, "none"),
        Stroke::Ghost => (1.3, "1.3 2.2"),
    };
    Some(Ink { colour: colour(series.pen), width, dashes })
}

/// The fill of a part of a stacked bar: dark, pale or white, from the lowest part up.
pub fn bar_fill(pen: Pen) -> Colour {
    let paled = |level: u8| 255 - (255 - level) / 2;
    match pen.rank() % 3 {
        0 => colour(pen),
        1 => Colour(pen.rgb().map(paled)),
        _ => Colour::WHITE,
    }
}

/// Draws a series' marker, if it has one. It is a shape, so that it needs no font.
pub fn marker(canvas: &mut Canvas, series: &Series, at: Place) {
    let Pen { marker, .. } = series.pen;
    let ink = Ink::solid(colour(series.pen), OUTLINE);
    let (radius, fill) = match series.stroke {
        Stroke::Guide | Stroke::Ghost | Stroke::Stacked => return,
        // Many points overlap, and show through each other's outlines.
        Stroke::Scatter => (SCATTER_RADIUS, None),
        _ if matches!(marker, '□' | '○' | '△' | '◇') => {
            (MARKER_RADIUS, Some(Colour::WHITE))
        }
        _ => (MARKER_RADIUS, Some(ink.colour)),
    };
    let corners: &[(f64, f64)] = match marker {
        '■' | '□' => &[(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
        '▲' | '△' => &[(0.0, -1.15), (1.1, 0.8), (-1.1, 0.8)],
        '▼' => &[(0.0, 1.15), (1.1, -0.8), (-1.1, -0.8)],
        '◆' | '◇' => &[(0.0, -1.2), (1.0, 0.0), (0.0, 1.2), (-1.0, 0.0)],
        '×' => &[(-1.0, -1.0), (1.0, 1.0), (0.0, 0.0), (1.0, -1.0), (-1.0, 1.0), (0.0, 0.0)],
        '★' => &[(0.0, -2.4), (1.4, 1.9), (-2.3, -0.7), (2.3, -0.7), (-1.4, 1.9)],
        _ => &[],
    };
    if corners.is_empty() {
        canvas.circle(at, radius, ink, fill);
    } else {
        let corner = |&(right, down): &(f64, f64)| at.moved(radius * right, radius * down);
        canvas.shape(&corners.iter().map(corner).collect::<Vec<_>>(), ink, fill);
    }
    // Without a fill, a dot tells the pens that are hollow on screen from their solid twins.
    if series.stroke == Stroke::Scatter && matches!(marker, '□' | '○' | '△' | '◇') {
        canvas.circle(at, 0.2, ink, Some(ink.colour));
    }
}
