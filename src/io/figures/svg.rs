//! Draws a sheet as SVG.

use std::{error::Error, io, ops::Range};

use plotters::coord::Shift;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Figure, Pen, Scale, Series, Sheet, Stroke};
use crate::base::text;

const PANEL_WIDTH: u32 = 440;
const PANEL_HEIGHT: u32 = 370;
const CAPTION: u32 = 28;
const LEGEND: u32 = 56;
const FONT: &str = "sans-serif";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

pub(super) fn draw(sheet: &Sheet) -> io::Result<String> {
    let mut svg = String::new();
    draw_into(sheet, &mut svg).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(svg)
}

fn draw_into(sheet: &Sheet, svg: &mut String) -> Drawn {
    let count = sheet.panels.len().max(1);
    let columns = if matches!(count, 4 | 8) { count / 2 } else { count.min(3) };
    let rows = count.div_ceil(columns);
    let width = (PANEL_WIDTH * columns as u32).max(640);
    let height = PANEL_HEIGHT * rows as u32;
    let root = SVGBackend::with_string(svg, (width, height + CAPTION)).into_drawing_area();
    root.fill(&WHITE)?;
    let (body, foot) = root.split_vertically(height);
    for (area, figure) in body.split_evenly((rows, columns)).iter().zip(&sheet.panels) {
        let (chart, key) = area.split_vertically(PANEL_HEIGHT - LEGEND);
        panel(&chart, figure)?;
        legend(&key, &figure.series)?;
    }
    foot.draw_text(&sheet.caption, &(FONT, 14).into_font().color(&RGBColor(90, 90, 90)), (16, 6))?;
    Ok(root.present()?)
}

fn panel(area: &Area, figure: &Figure) -> Drawn {
    let (x, y) = figure.scales();
    let x = x.padded();
    let y = y.padded();
    let mut chart = ChartBuilder::on(area)
        .caption(&figure.title, (FONT, 18))
        .margin(10)
        .x_label_area_size(42)
        .y_label_area_size(62)
        .build_cartesian_2d(x, y)?;
    let x_tick = |x: &f64| figure.x.tick(*x);
    let y_tick = |y: &f64| figure.y.tick(*y);
    let mut mesh = chart.configure_mesh();
    mesh.x_label_formatter(&x_tick)
        .y_label_formatter(&y_tick)
        .x_desc(&figure.x.label)
        .y_desc(&figure.y.label)
        .label_style((FONT, 15))
        .axis_desc_style((FONT, 16));
    mesh.light_line_style(TRANSPARENT).bold_line_style(RGBColor(232, 232, 232)).draw()?;

    let (left, top) = area.get_base_pixel();
    let pixel = |x: f64, y: f64| {
        let (column, row) = chart.backend_coord(&(x, y));
        (column - left, row - top)
    };
    for (index, series) in figure.series.iter().enumerate() {
        let ink = colour(series.pen);
        if series.stroke == Stroke::Stacked {
            for (at, point) in series.points.iter().enumerate() {
                let base: f64 = figure.series[..index].iter().map(|below| below.points[at].y).sum();
                let corners = [pixel(point.x - 0.3, base + point.y), pixel(point.x + 0.3, base)];
                area.draw(&Rectangle::new(corners, ink.filled()))?;
            }
            continue;
        }
        let points: Vec<_> =
            series.points.iter().filter(|point| (y.low..=y.high).contains(&point.y)).collect();
        line(area, points.iter().map(|point| pixel(point.x, point.y)).collect(), series)?;
        // Curves that coincide take turns at showing their markers.
        let every = if series.stroke == Stroke::Curve { points.len().div_ceil(16) } else { 1 };
        let turn = |at: &usize| has_markers(series) && (at + index).is_multiple_of(every);
        for point in (0..points.len()).filter(turn).map(|at| points[at]) {
            if let Some(width) = point.ci95 {
                let ends = [point.y - width, point.y + width]
                    .map(|end| pixel(point.x, end.clamp(y.low, y.high)));
                area.draw(&PathElement::new(ends, ink))?;
            }
            marker(area, pixel(point.x, point.y), series.pen)?;
        }
    }
    Ok(())
}

fn legend(area: &Area, series: &[Series]) -> Drawn {
    let style = TextStyle::from((FONT, 14)).pos(Pos::new(HPos::Left, VPos::Center));
    let mut x = 40;
    let mut y = 6;
    for series in series {
        let width = 38 + 7 * series.label.chars().count() as i32;
        let (area_width, _) = area.dim_in_pixel();
        if x > 40 && x + width > area_width as i32 {
            x = 40;
            y += 17;
        }
        line(area, vec![(x, y), (x + 22, y)], series)?;
        if has_markers(series) {
            marker(area, (x + 11, y), series.pen)?;
        }
        area.draw_text(&series.label, &style, (x + 27, y))?;
        x += width;
    }
    Ok(())
}

fn colour(pen: Pen) -> RGBColor {
    let [red, green, blue] = pen.rgb();
    RGBColor(red, green, blue)
}

fn has_markers(series: &Series) -> bool {
    matches!(series.stroke, Stroke::Points | Stroke::Scatter | Stroke::Curve)
}

/// Joins points as the series' stroke says.
fn line(area: &Area, points: Vec<(i32, i32)>, series: &Series) -> Drawn {
    let ink = colour(series.pen);
    match series.stroke {
        Stroke::Points | Stroke::Scatter => {}
        Stroke::Curve | Stroke::Guide => area.draw(&PathElement::new(points, ink))?,
        Stroke::Ghost => area.draw(&DashedPathElement::new(points, 4, 3, ink))?,
        Stroke::Stacked => area.draw(&PathElement::new(points, ink.stroke_width(9)))?,
    }
    Ok(())
}

/// Draws the pen's marker as a shape, so that it needs no font. All are outlines, through which
/// coinciding markers show, except that a hollow one in the terminal gets a dot.
fn marker(area: &Area, (x, y): (i32, i32), pen: Pen) -> Drawn {
    let corners: &[(i32, i32)] = match pen.marker {
        '■' | '□' => &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
        '▲' | '△' => &[(0, -4), (4, 3), (-4, 3)],
        '▼' => &[(0, 4), (4, -3), (-4, -3)],
        '◆' | '◇' => &[(0, -4), (4, 0), (0, 4), (-4, 0)],
        '×' => &[(-3, -3), (3, 3), (0, 0), (3, -3), (-3, 3), (0, 0)],
        '★' => &[(0, -8), (5, 6), (-8, -3), (8, -3), (-5, 6)],
        _ => &[],
    };
    let ink = colour(pen);
    if corners.is_empty() {
        area.draw(&Circle::new((x, y), 3, ink))?;
    } else {
        let outline: Vec<_> =
            corners.iter().chain(&corners[..1]).map(|(dx, dy)| (x + dx, y + dy)).collect();
        area.draw(&PathElement::new(outline, ink))?;
    }
    if matches!(pen.marker, '□' | '○' | '△' | '◇') {
        area.draw(&Circle::new((x, y), 1, ink.filled()))?;
    }
    Ok(())
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.position(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks(8)
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Scale {
    fn format(value: &f64) -> String {
        text::tick(*value)
    }
}
