//! Figures as plain data. The terminal draws them, and they are saved as SVG with a CSV beside it.

pub mod charts;
pub mod degrees;
mod pen;
mod scale;
mod sheets;
mod svg;
mod table;

use std::path::{Path, PathBuf};

pub use pen::Pen;
pub use scale::{Scale, spaced};
pub use sheets::{analysis, broadcast, churn, compare, degrees, paper, simulation};

use super::files;
use crate::base::{Result, text};
use crate::experiment::Subject;

/// The panels of one file.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    /// The file's name, without an extension.
    pub name: &'static str,
    /// The parameters behind it.
    pub caption: String,
    pub panels: Vec<Figure>,
}

/// One chart.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub label: String,
    pub spacing: Spacing,
    /// Values that the axis covers whatever the data.
    pub covers: Vec<f64>,
    pub ticks: Ticks,
}

/// How the values at an axis' ticks are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ticks {
    /// `20k`
    Short,
    /// `20010`
    Full,
    /// `20%`
    Percent,
    /// `+20%`
    Gain,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Spacing {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Whole,
    Log,
    /// The values 0, 1, 2, … stand for these.
    Names(Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub label: String,
    pub pen: Pen,
    pub stroke: Stroke,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    /// Markers alone.
    Points,
    /// Many points, which the terminal draws small.
    Scatter,
    /// A line with markers.
    Curve,
    /// A plain line, for a target or a fit. It does not stretch the y axis if there is data.
    Guide,
    /// A dotted line, for results of other settings.
    Ghost,
    /// Bars that stand on those of the series before.
    Stacked,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    /// The half-width of y's 95% interval.
    pub ci95: Option<f64>,
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y, ci95: None }
    }
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            spacing: Spacing::Linear,
            covers: Vec::new(),
            ticks: Ticks::Short,
        }
    }

    pub fn whole(label: impl Into<String>) -> Self {
        Self { spacing: Spacing::Whole, ..Self::linear(label) }
    }

    pub fn named(label: impl Into<String>, names: Vec<String>) -> Self {
        let covers = vec![-0.5, names.len() as f64 - 0.5];
        Self { spacing: Spacing::Names(names), covers, ..Self::linear(label) }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { spacing: Spacing::Log, ..Self::linear(label) }
    }

    pub fn covering(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        self.covers.extend(values);
        self
    }

    pub fn with_ticks(self, ticks: Ticks) -> Self {
        Self { ticks, ..self }
    }

    /// The name that a value stands for, on an axis of names.
    fn name(&self, value: f64) -> Option<&str> {
        let Spacing::Names(names) = &self.spacing else { return None };
        names.get(value as usize).map(String::as_str)
    }

    /// The label of a tick.
    pub fn tick(&self, value: f64) -> String {
        match (self.name(value), self.ticks) {
            (Some(name), _) => name.into(),
            (None, Ticks::Short) => text::tick(value),
            (None, Ticks::Full) => format!("{value:.0}"),
            (None, Ticks::Gain) if value > 0.0 => format!("+{}%", text::tick(value)),
            (None, Ticks::Gain | Ticks::Percent) => format!("{}%", text::tick(value)),
        }
    }

    /// Whether the value has a place on this axis.
    fn holds(&self, value: f64) -> bool {
        value.is_finite() && (self.spacing != Spacing::Log || value > 0.0)
    }
}

impl Series {
    #[expect(clippy::needless_pass_by_value, reason = "a label may be lent or given")]
    pub fn new<P: Into<Point>>(
        label: impl ToString,
        pen: Pen,
        stroke: Stroke,
        points: impl IntoIterator<Item = P>,
    ) -> Self {
        Self {
            label: label.to_string(),
            pen,
            stroke,
            points: points.into_iter().map(Into::into).collect(),
        }
    }

    /// The points of a model or a real overlay, with its name and its pen.
    pub fn of<P: Into<Point>>(
        subject: &Subject,
        stroke: Stroke,
        points: impl IntoIterator<Item = P>,
    ) -> Self {
        Self::new(subject, subject.into(), stroke, points)
    }

    /// The same points as the ghost of pinned results.
    pub fn into_ghost(self, label: impl ToString) -> Self {
        Self::new(label, Pen::GREY, Stroke::Ghost, self.points)
    }
}

impl Figure {
    /// Drops the points that have no place on the axes, so that no NaN or log(0) is ever drawn.
    #[expect(clippy::needless_pass_by_value, reason = "a title may be lent or given")]
    pub fn new(title: impl ToString, x: Axis, y: Axis, mut series: Vec<Series>) -> Self {
        for series in &mut series {
            series.points.retain(|point| x.holds(point.x) && y.holds(point.y));
        }
        series.retain(|series| !series.points.is_empty());
        Self { title: title.to_string(), x, y, series }
    }

    /// The x and y scales that hold the data.
    pub fn scales(&self) -> (Scale, Scale) {
        let has_data = self.series.iter().any(|series| series.stroke != Stroke::Guide);
        let data = self.series.iter().filter(|series| series.stroke != Stroke::Guide || !has_data);
        let xs = self.series.iter().flat_map(|series| &series.points).map(|point| point.x);
        (
            Scale::new(&self.x, xs),
            Scale::new(&self.y, data.flat_map(|series| &series.points).map(|point| point.y)),
        )
    }
}

impl Sheet {
    /// Where its SVG and its CSV go in `folder`.
    pub fn paths(&self, folder: &Path) -> [PathBuf; 2] {
        ["svg", "csv"].map(|extension| folder.join(self.name).with_extension(extension))
    }
}

/// Writes each sheet as an SVG and a CSV, and returns the files' paths.
pub fn save(sheets: &[Sheet], folder: &Path) -> Result<Vec<PathBuf>> {
    files::prepare_folder(folder)?;
    for sheet in sheets {
        let [picture, numbers] = sheet.paths(folder);
        files::write(&picture, |out| out.write_all(svg::draw(sheet)?.as_bytes()))?;
        files::write(&numbers, |out| table::write(sheet, out))?;
    }
    Ok(sheets.iter().flat_map(|sheet| sheet.paths(folder)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_impossible_points_are_dropped() {
        let points = [(1.0, 2.0), (2.0, 0.0), (f64::NAN, 1.0), (3.0, f64::INFINITY)];
        let series = vec![Series::new("=<b>&\"x\"", Pen::REAL, Stroke::Curve, points)];
        let panels = vec![Figure::new("t", Axis::linear("x"), Axis::log("y"), series)];
        let folder = tempfile::tempdir().unwrap();
        let paths =
            save(&[Sheet { name: "f", caption: String::new(), panels }], folder.path()).unwrap();
        let [svg, csv] = [0, 1].map(|file| std::fs::read_to_string(&paths[file]).unwrap());
        assert!(svg.contains("=&lt;b&gt;&amp;") && !svg.contains("NaN"));
        assert_eq!(
            csv,
            "panel,series,x_axis,x,y_axis,y,y_ci95\nt,\"'=<b>&\"\"x\"\"\",x,1.0,y,2.0,\n"
        );
    }
}
