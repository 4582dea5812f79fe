//! Draws charts as SVG. Each is as wide as a column of a paper, with type of 8 and 9 points.

mod axes;
mod canvas;
mod data;
mod legend;
mod marks;

use super::{Figure, Sheet};
use crate::base::VERSION;
use axes::Frame;
use canvas::{Canvas, Place, Setting, wrapped};
use legend::Legend;

/// 3.5 inches, as in the IEEE's journals.
const COLUMN_WIDTH: f64 = 252.0;
const MARGIN: f64 = 4.0;
const TYPE: f64 = 9.0;
const SMALL_TYPE: f64 = 8.0;
/// From one line of text to the next.
const LINE: f64 = 11.0;

const ORIGIN: Place = Place { x: 0.0, y: 0.0 };

/// One chart above its own caption, or else its sheet's `caption`. The version and the `command` that made it are only in the file.
pub(super) fn chart(figure: &Figure, caption: &str, command: &str) -> String {
    let mut canvas = Canvas::default();
    let Drawn { bottom, has_error_bars } = panel(&mut canvas, figure, ORIGIN, title(figure).len());
    let caption = explained(figure.caption.as_deref().unwrap_or(caption), has_error_bars);
    let bottom = key(&mut canvas, &Legend::of(figure), ORIGIN.moved(0.0, bottom), COLUMN_WIDTH);
    let corner = foot(&mut canvas, &caption, Place { x: COLUMN_WIDTH, y: bottom });
    canvas.finish(corner, &with_version(&format!("{}: {caption}", figure.heading())), command)
}

/// All charts of a sheet above its caption. If their legends are alike, they share one.
pub(super) fn sheet(sheet: &Sheet, command: &str) -> String {
    let count = sheet.panels.len().max(1);
    let columns = if matches!(count, 4 | 8) { count / 2 } else { count.min(3) };
    let width = COLUMN_WIDTH * columns as f64;
    let legends: Vec<_> = sheet.panels.iter().map(Legend::of).collect();
    let shared = legends.first().filter(|&first| legends.iter().all(|legend| legend == first));

    let mut canvas = Canvas::default();
    let mut bottom = 0.0;
    let mut has_error_bars = false;
    for (row, legends) in sheet.panels.chunks(columns).zip(legends.chunks(columns)) {
        let title_lines = row.iter().map(|figure| title(figure).len()).max().unwrap_or(0);
        let mut corner = ORIGIN.moved(0.0, bottom);
        for (figure, legend) in row.iter().zip(legends) {
            let drawn = panel(&mut canvas, figure, corner, title_lines);
            has_error_bars |= drawn.has_error_bars;
            let mut end = drawn.bottom;
            if shared.is_none() {
                end = key(&mut canvas, legend, Place { y: end, ..corner }, COLUMN_WIDTH) + MARGIN;
            }
            bottom = end.max(bottom);
            corner.x += COLUMN_WIDTH;
        }
    }
    if let Some(legend) = shared {
        bottom = key(&mut canvas, legend, ORIGIN.moved(0.0, bottom), width) + MARGIN;
    }
    let caption = with_version(&explained(&sheet.caption, has_error_bars));
    let corner = foot(&mut canvas, &caption, Place { x: width, y: bottom });
    canvas.finish(corner, &caption, command)
}

fn explained(caption: &str, has_error_bars: bool) -> String {
    format!("{caption}{}", if has_error_bars { "; error bars are 95% intervals" } else { "" })
}

fn with_version(text: &str) -> String {
    format!("{text} · sftui {VERSION}")
}

/// Writes a caption below a page that ends at the lower right `corner`, and returns its new one.
fn foot(canvas: &mut Canvas, caption: &str, mut corner: Place) -> Place {
    for line in wrapped(caption, SMALL_TYPE, corner.x - 3.0 * MARGIN) {
        corner.y += LINE;
        canvas.text(&line, Place { x: 2.0 * MARGIN, ..corner }, SMALL_TYPE, Setting::Start);
    }
    corner.moved(0.0, 1.5 * MARGIN)
}

fn title(figure: &Figure) -> Vec<String> {
    wrapped(figure.heading(), TYPE, COLUMN_WIDTH - 10.0 * MARGIN)
}

struct Drawn {
    /// Where the chart ends below.
    bottom: f64,
    has_error_bars: bool,
}

/// Draws a chart without its legend, with room for so many lines of title.
fn panel(canvas: &mut Canvas, figure: &Figure, corner: Place, title_lines: usize) -> Drawn {
    let below_title = corner.moved(0.0, MARGIN + LINE * title_lines as f64 + MARGIN);
    let mut baseline = below_title.moved(COLUMN_WIDTH / 2.0 + 4.0 * MARGIN, -MARGIN - 1.0);
    for line in title(figure).iter().rev() {
        canvas.text(line, baseline, TYPE, Setting::Middle);
        baseline.y -= LINE;
    }
    let (frame, bottom) = Frame::draw(canvas, figure, below_title);
    Drawn { bottom, has_error_bars: data::draw(canvas, figure, &frame) }
}

/// Draws a legend within the margins of `width`, and returns where it ends below.
fn key(canvas: &mut Canvas, legend: &Legend, corner: Place, width: f64) -> f64 {
    legend.draw(canvas, corner.moved(2.0 * MARGIN, MARGIN / 2.0), width - 3.0 * MARGIN)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::figures::{Axis, Pen, Series, Stroke};

    fn power_law(pen: usize) -> Series {
        let points = (2..12).map(|degree| (f64::from(degree), f64::from(degree).powi(-3)));
        Series::new(format!("model {pen}"), Pen::nth(pen), Stroke::Curve, points)
    }

    fn drawn(series: Vec<Series>) -> String {
        chart(&Figure::new("t", Axis::log("x"), Axis::log("y"), series), "", "")
    }

    #[test]
    fn a_power_law_is_a_straight_line() {
        let svg = drawn(vec![power_law(0)]);
        let curve = svg.lines().find(|line| line.contains(r#"stroke-width="1.1""#)).unwrap();
        let points = curve.split('"').nth(1).unwrap().split(' ');
        let points = points.map(|point| point.split_once(',').unwrap());
        let points: Vec<(f64, f64)> =
            points.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect();
        let [(left, top), .., (right, bottom)] = points[..] else { panic!("{curve}") };
        for (x, y) in points {
            assert!((y - top - (x - left) * (bottom - top) / (right - left)).abs() < 0.02);
        }
    }

    #[test]
    fn the_order_of_the_series_does_not_matter_and_coinciding_ones_take_turns() {
        let svg = drawn(vec![power_law(0), power_law(1)]);
        assert_eq!(svg, drawn(vec![power_law(1), power_law(0)]));
        // Each has half of the ten points, and a marker in the legend. The frame is a polygon too.
        assert_eq!((svg.matches("<circle").count(), svg.matches("<polygon").count()), (6, 7));
    }

    #[test]
    fn error_bars_are_explained_only_if_one_can_be_seen() {
        for (share, is_seen) in [(0.001, false), (0.5, true)] {
            let mut series = power_law(0);
            series.points[3].ci95 = Some(share * series.points[3].y);
            assert_eq!(drawn(vec![series]).contains("95% intervals"), is_seen);
        }
    }

    #[test]
    fn the_axis_reaches_the_top_of_an_error_bar() {
        let mut series = power_law(0);
        let has_decade = |series: &Series| drawn(vec![series.clone()]).contains(">1</tspan>");
        assert!(!has_decade(&series));
        series.points[0].ci95 = Some(20.0);
        assert!(has_decade(&series));
    }

    #[test]
    fn a_long_text_is_wrapped_whole_within_its_room() {
        let text = format!("k = 2, m = 50, γ = 3 {} 日本語 end", "W".repeat(70));
        let lines = wrapped(&text, TYPE, 100.0);
        assert!(lines.iter().all(|line| canvas::width(line, TYPE) <= 100.0));
        assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
        assert_eq!(
            wrapped("k = 2, m = 50, n = 2,000", TYPE, 100.0),
            ["k = 2, m = 50,", "n = 2,000"]
        );
    }
}
