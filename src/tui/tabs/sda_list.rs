//! SDA's list, which two tabs show as a strip of degree against join.

use std::ops::Range;

use ratatui::prelude::*;

use crate::base::{Progress, Result};
use crate::growth::{Model, degree_list};
use crate::io::figures::{Axis, Figure, Series, Stroke, Ticks};
use crate::theory::Target;
use crate::tui::theme::{KEY, ink};
use crate::tui::widgets::{Dots, Plot};
use crate::tui::work::{Job, Lane, Scratch};

/// The list is computed in pages of this many joins, three at a time.
const PAGE: u32 = 256;

/// The list's entries for some joins, counted from 1.
#[derive(PartialEq)]
pub struct SdaListJob {
    target: Target,
    joins: Range<u32>,
}

/// A part of the list.
pub struct Entries {
    first: u32,
    /// The degrees of each join.
    degrees: Vec<Vec<u32>>,
}

impl SdaListJob {
    /// The part of the list that holds at least a page on each side of `join`.
    pub fn around(join: u32, target: Target) -> Self {
        let first = (join / PAGE).saturating_sub(1) * PAGE;
        let last = target.params().joins();
        Self { target, joins: first + 1..last.min(first + 3 * PAGE) + 1 }
    }

    pub fn has_the_target_of(&self, other: &Self) -> bool {
        self.target == other.target
    }
}

impl Job for SdaListJob {
    type Output = Entries;
    const LANE: Lane = Lane::Measurements;
    const KEPT: usize = 2;

    fn name(&self) -> String {
        "SDA's list".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Entries> {
        let degrees =
            degree_list(&self.target, self.joins.start - 1..self.joins.end - 1, progress)?;
        Ok(Entries { first: self.joins.start, degrees })
    }
}

impl Entries {
    pub fn of(&self, join: u32) -> Option<&[u32]> {
        self.degrees.get(join.checked_sub(self.first)? as usize).map(Vec::as_slice)
    }

    /// Degree against join, for up to `count` joins with `present` in their middle.
    pub fn figure(&self, present: u32, count: u32) -> Figure {
        let end = (present.saturating_sub(count / 2).max(self.first) + count)
            .min(self.first + self.degrees.len() as u32);
        let joins = end.saturating_sub(count).max(self.first)..end;
        let points = joins.flat_map(|join| {
            self.of(join)
                .into_iter()
                .flatten()
                .map(move |&degree| (f64::from(join), f64::from(degree)))
        });
        let series = Series::new("SDA's list", Model::Sda.into(), Stroke::Scatter, points);
        Figure::new(
            "SDA's list",
            Axis::whole("join").with_ticks(Ticks::Full),
            // Most entries are low degrees, which would share a row on a linear axis.
            Axis::log("degree"),
            vec![series],
        )
    }

    /// Draws a dash for each entry and a column for each join, with `present` marked.
    pub fn draw_strip(&self, present: u32, area: Rect, buffer: &mut Buffer) -> Option<Plot> {
        let figure = self.figure(present, strip_joins(area.width));
        let plot = Plot::axes(&figure, area, buffer)?;
        let points = &figure.series[0].points;
        if points.iter().any(|point| point.x == f64::from(present)) {
            let column = plot.cell(present.into(), 1.0).x;
            plot.vertical_line(column, buffer);
        }
        let mut dots = Dots::new(plot.area);
        for (x, y) in points.iter().map(|point| plot.dot(point.x, point.y)) {
            dots.line((x / 2 * 2, y), (x / 2 * 2 + 1, y), 1, ink(Model::Sda));
        }
        if plot.is_small() {
            dots.draw(buffer);
        } else {
            plot.series(&figure.series, None, buffer);
        }
        for &degree in self.of(present).into_iter().flatten() {
            let at = plot.cell(present.into(), degree.into());
            buffer.set_string(at.x, at.y, "■", KEY);
        }
        Some(plot)
    }
}

/// How many joins a strip of this width shows.
fn strip_joins(width: u16) -> u32 {
    u32::from(width.saturating_sub(4)).clamp(1, PAGE)
}
