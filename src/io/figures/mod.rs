//! Figures as plain data. The terminal draws them, and they are saved as SVG with a CSV beside it.

pub mod charts;
pub mod degrees;
mod folder;
mod pen;
mod scale;
mod sheets;
mod svg;
mod table;

use std::path::{Path, PathBuf};

pub use folder::check_targets;
pub use pen::Pen;
pub use scale::{Scale, spaced};
pub use sheets::{analysis, broadcast, churn, compare, degrees, off_target, paper, simulation};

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
    /// Its name, also in the CSV and in the name of its file, where scripts rely on it.
    pub title: String,
    /// What stands above it on paper, if the title alone would say too little.
    pub heading: Option<String>,
    /// The parameters behind it, if its sheet's caption would mislead where it stands alone.
    pub caption: Option<String>,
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
    /// The values of x that its line does not cross.
    pub gaps: Vec<f64>,
    /// The course of its line, where straight lines between the points would mislead.
    pub route: Option<Vec<Point>>,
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

    /// The range that holds these values.
    pub fn scale(&self, values: impl Iterator<Item = f64>) -> Scale {
        Scale::new(self, values)
    }

    /// Whether the value has a place on this axis.
    pub fn holds(&self, value: f64) -> bool {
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
            gaps: Vec::new(),
            route: None,
        }
    }

    /// The runs of points that its line joins.
    pub fn pieces(&self) -> impl Iterator<Item = &[Point]> {
        let course = self.route.as_ref().unwrap_or(&self.points);
        course.chunk_by(|a, b| !self.gaps.iter().any(|gap| (a.x..b.x).contains(gap)))
    }

    /// The points that no line leads to, so that only a marker can show them.
    pub fn lone_points(&self) -> Vec<Point> {
        self.pieces().filter(|piece| piece.len() == 1).flatten().copied().collect()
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
    pub fn into_ghost(self) -> Self {
        let label = format!("pinned {}", self.label);
        Self { label, pen: Pen::GREY, stroke: Stroke::Ghost, ..self }
    }

    /// Whether [`Self::into_ghost`] made it.
    pub fn is_pinned(&self) -> bool {
        self.pen == Pen::GREY && self.stroke == Stroke::Ghost
    }
}

impl Figure {
    #[expect(clippy::needless_pass_by_value, reason = "a title may be lent or given")]
    pub fn new(title: impl ToString, x: Axis, y: Axis, series: Vec<Series>) -> Self {
        let title = title.to_string();
        Self { title, heading: None, caption: None, x, y, series }.without_impossible_points()
    }

    /// Drops the points that have no place on the axes, so that no NaN or log(0) is ever drawn.
    pub fn without_impossible_points(mut self) -> Self {
        for series in &mut self.series {
            series.points.retain(|point| self.x.holds(point.x) && self.y.holds(point.y));
        }
        self.series.retain(|series| !series.points.is_empty());
        self
    }

    pub fn headed(self, heading: impl Into<String>) -> Self {
        Self { heading: Some(heading.into()), ..self }
    }

    pub fn heading(&self) -> &str {
        self.heading.as_ref().unwrap_or(&self.title)
    }

    /// The x and y scales that hold the data.
    pub fn scales(&self) -> (Scale, Scale) {
        let has_data = self.series.iter().any(|series| series.stroke != Stroke::Guide);
        let data = self.series.iter().filter(|series| series.stroke != Stroke::Guide || !has_data);
        let xs = self.series.iter().flat_map(|series| &series.points).map(|point| point.x);
        (
            self.x.scale(xs),
            self.y.scale(data.flat_map(|series| &series.points).map(|point| point.y)),
        )
    }
}

impl Sheet {
    /// The charts that have something on them, each with the name of its own file.
    fn charts(&self) -> Vec<(String, &Figure)> {
        let mut charts: Vec<(String, &Figure)> = Vec::new();
        for (number, figure) in (1..).zip(&self.panels) {
            let mut name = format!("{}-{}", self.name, file_words(&figure.title));
            if name.ends_with('-') || charts.iter().any(|(taken, _)| *taken == name) {
                name = format!("{}-{number}", name.trim_end_matches('-'));
            }
            if !figure.series.is_empty() {
                charts.push((name, figure));
            }
        }
        charts
    }

    /// Where its files go in `folder`: the whole sheet, its numbers, and each chart alone.
    pub fn paths(&self, folder: &Path) -> Vec<PathBuf> {
        let whole = ["svg", "csv"].map(|extension| format!("{}.{extension}", self.name));
        let charts = self.charts().into_iter().map(|(name, _)| format!("{name}.svg"));
        whole.into_iter().chain(charts).map(|name| folder.join(name)).collect()
    }
}

/// A title's first words, without what stands in brackets, as a part of a file's name.
fn file_words(title: &str) -> String {
    const LONGEST: usize = 60;
    let outside: Vec<_> = title.split(['(', ')']).step_by(2).collect();
    let plain = outside.join(" ").to_lowercase().replace('γ', "gamma").replace("'s", "");
    let words = plain.split(|c: char| !c.is_ascii_alphanumeric() && c != '.');
    let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    name.truncate(LONGEST);
    name
}

/// Writes the files of each sheet, and says what was written. Each SVG names the `command` that draws it.
pub fn save(sheets: &[Sheet], command: &str, folder: &Path) -> Result<String> {
    files::prepare_folder(folder)?;
    let write = |name: &str, svg: String| {
        files::write(&folder.join(name), |out| out.write_all(svg.as_bytes()))
    };
    for sheet in sheets {
        write(&format!("{}.svg", sheet.name), svg::sheet(sheet, command))?;
        files::write(&folder.join(format!("{}.csv", sheet.name)), |out| table::write(sheet, out))?;
        for (name, figure) in sheet.charts() {
            write(&format!("{name}.svg"), svg::chart(figure, &sheet.caption, command))?;
        }
    }
    let names: Vec<_> = sheets.iter().map(|sheet| format!("{}.svg", sheet.name)).collect();
    let example = sheets.iter().flat_map(Sheet::charts).next();
    let example = example.map_or(String::new(), |(name, _)| format!(", such as {name}.svg"));
    let leftovers =
        folder::leftovers(sheets, folder).map_or(String::new(), |remark| format!("; {remark}"));
    Ok(format!(
        "wrote {} in {}, with CSV and each chart alone{example}{leftovers}",
        names.join(", "),
        text::shown_path(folder)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_chart_has_a_file_of_its_own_within_the_folder() {
        let chart = |title| {
            let series = vec![Series::new("s", Pen::REAL, Stroke::Curve, [(1.0, 2.0)])];
            Figure::new(title, Axis::linear("x"), Axis::linear("y"), series)
        };
        let titles = ["Flooding (FL)", "SRA's degrees, γ = 2.5", "flooding", "../x", "日本"];
        let sheet = Sheet { name: "f", caption: String::new(), panels: titles.map(chart).into() };
        let names = ["f-flooding", "f-sra-degrees-gamma-2.5", "f-flooding-3", "f-..-x", "f-5"];
        assert_eq!(
            sheet.paths(Path::new(""))[2..],
            names.map(|name| PathBuf::from(format!("{name}.svg")))
        );
    }

    #[test]
    fn names_stay_text_and_impossible_points_are_dropped() {
        let points = [(1.0, 2.0), (2.0, 0.0), (f64::NAN, 1.0), (3.0, f64::INFINITY)];
        let series = vec![Series::new("=<b>&\"x\"", Pen::REAL, Stroke::Curve, points)];
        let panels = vec![Figure::new("t", Axis::linear("x"), Axis::log("y"), series)];
        let folder = tempfile::tempdir().unwrap();
        let sheet = Sheet { name: "f", caption: "<\u{1}".into(), panels };
        let paths = sheet.paths(folder.path());
        save(&[sheet], "sftui --graph '<a&b>'", folder.path()).unwrap();
        let [svg, csv] = [0, 1].map(|file| std::fs::read_to_string(&paths[file]).unwrap());
        assert!(svg.contains("<desc>sftui --graph '&lt;a&amp;b&gt;'") && !svg.contains('\u{1}'));
        assert!(svg.contains("=&lt;b&gt;&amp;") && !svg.contains("NaN"));
        assert_eq!(
            csv,
            "panel,series,x_axis,x,y_axis,y,y_ci95\n\"t\",\"'=<b>&\"\"x\"\"\",\"x\",1.0,\"y\",2.0,\n"
        );
    }
}
