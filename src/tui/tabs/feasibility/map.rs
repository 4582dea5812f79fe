//! The map of feasible m and γ at the present k and mix.

use std::ops::Range;

use ratatui::prelude::*;

use super::MAP;
use crate::base::{Progress, Result};
use crate::io::figures::{Axis, Figure, Pen, Series, Stroke, spaced};
use crate::theory::{Joiners, Limit, Params, cutoff_range, gamma_min, gamma_pure, smallest_cutoff};
use crate::tui::context::{Context, round_cutoff};
use crate::tui::theme::{BAD, GOOD, KEY};
use crate::tui::widgets::{Panel, Plot, Ui, legend, mark_stale};
use crate::tui::work::{Job, Lane, Scratch};

/// The line of γ_pure and the edge of the feasible region, up to a highest m.
#[derive(PartialEq)]
pub struct Boundary {
    joiners: Joiners,
    highest: u32,
    highest_gamma: f64,
}

impl Boundary {
    /// The map widens in steps, so that it stands still while m changes a little.
    pub fn around(params: &Params) -> Self {
        let k = params.k.max(1);
        let mut steps = (0..).map(|power| (100 * k).saturating_mul(10u32.saturating_pow(power)));
        Self {
            joiners: Joiners { k, mix: params.mix },
            highest: steps.find(|&step| step >= params.m).unwrap_or(params.m).min(Limit::M.most),
            highest_gamma: params.gamma.ceil().max(4.0),
        }
    }

    /// m_max against γ, in pieces where it leaves the map. With a mix, one m can have two ranges of γ, but one γ has one range of m.
    fn highest_cutoffs(&self, lowest: u32, progress: &Progress) -> Result<Vec<Series>> {
        const STEPS: u32 = 200;
        let mut points = Vec::new();
        for step in 1..=STEPS {
            progress.check()?;
            let gamma = self.highest_gamma * f64::from(step) / f64::from(STEPS);
            let range = cutoff_range(self.joiners, gamma);
            points.push((range.map_or(lowest, |range| range.nearest(self.highest)), gamma));
        }
        let is_on_a_border = |m: u32| m == lowest || m == self.highest;
        let pieces = points.chunk_by(|&(m, _), &(next, _)| m != next || !is_on_a_border(m));
        let series = pieces.filter(|piece| piece.len() > 1).map(|piece| {
            let points = piece.iter().map(|&(m, gamma)| (f64::from(m), gamma));
            Series::new("m_max", Pen::GOOD, Stroke::Guide, points)
        });
        Ok(series.collect())
    }

    /// The cells of a row that are feasible, which lie side by side.
    fn feasible_columns(&self, plot: &Plot, row: Rect) -> Range<u16> {
        let Joiners { k, mix } = self.joiners;
        let params_at = |&x: &u16| {
            let (m, gamma) = plot.point(Position { x, y: row.y });
            Params { k, mix, m: m.round() as u32, gamma, ..Params::default() }
        };
        let columns: Vec<u16> = (row.x..row.right()).collect();
        let too_low = columns.partition_point(|x| params_at(x).m < smallest_cutoff(self.joiners));
        let feasible = columns[too_low..].partition_point(|x| params_at(x).passes());
        row.x + too_low as u16..row.x + (too_low + feasible) as u16
    }
}

pub struct BoundaryLines {
    gamma_pure: Series,
    edge: Vec<Series>,
}

impl Job for Boundary {
    type Output = BoundaryLines;
    const LANE: Lane = Lane::Steps;
    const KEPT: usize = 32;

    fn name(&self) -> String {
        "map".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<BoundaryLines> {
        let joiners = self.joiners;
        // A size of the mix may lie beyond the map.
        let lowest = smallest_cutoff(joiners).min(self.highest - 1);
        let rising = spaced((3 * joiners.k).max(lowest + 1), self.highest);
        let cutoffs: Vec<_> = [lowest].into_iter().chain(rising).collect();
        let line = |label, pen, exponent: fn(Joiners, u32) -> Option<f64>| {
            let points =
                cutoffs.iter().map(|&m| (f64::from(m), exponent(joiners, m).unwrap_or(0.0)));
            Series::new(label, pen, Stroke::Guide, points)
        };
        let edge = if joiners.mix.is_none() {
            vec![line("γ_min", Pen::GOOD, gamma_min)]
        } else {
            self.highest_cutoffs(lowest, progress)?
        };
        Ok(BoundaryLines { gamma_pure: line("γ_pure", Pen::GREY, gamma_pure), edge })
    }
}

/// The map with the present point, and the pinned one if it has the same joiners.
fn with_points(cx: &Context, lines: &BoundaryLines) -> Figure {
    let point = |label, pen, params: &Params| {
        Series::new(label, pen, Stroke::Points, [(f64::from(params.m), params.gamma.max(-1.0))])
    };
    let params = &cx.settings.params;
    let pinned = cx.pinned.as_ref().map(|pinned| &pinned.params);
    let mut series = vec![lines.gamma_pure.clone()];
    series.extend(lines.edge.iter().cloned());
    if let Some(pinned) = pinned
        && pinned.joiners() == params.joiners()
    {
        series.push(point("pinned", Pen::GREY, pinned));
    }
    series.push(point("these settings", Pen::ACCENT, params));
    Figure::new(
        if params.mix.is_none() { "Feasible above γ_min" } else { "Feasible up to m_max" },
        Axis::log("m").covering([0.8 * lines.gamma_pure.points[0].x]),
        Axis::linear("γ").covering([0.0, 4.0]),
        series,
    )
}

pub fn figure(cx: &Context) -> Option<Figure> {
    Some(with_points(cx, cx.results.output(&Boundary::around(&cx.settings.params))?))
}

#[derive(Default)]
pub struct Map {
    plot: Option<Plot>,
    /// The map as it was when the mouse button went down, which a drag goes by.
    held: Option<Plot>,
}

impl Map {
    pub fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        let wanted = Boundary::around(&cx.settings.params);
        let shown = if wanted.joiners.start_at_k() {
            cx.results.or_latest(&wanted)
        } else {
            Err("No m and γ are feasible until the mix's sizes are above k.")
        };
        let figure = shown.map(|(_, lines)| with_points(cx, lines));
        let named = || {
            figure
                .iter()
                .flat_map(|figure| &figure.series)
                .filter(|series| series.pen != Pen::ACCENT)
        };
        let inner = Panel::new("γ against m")
            .numbered(MAP, cx)
            .note("a click sets both")
            .note("click it")
            .foot(legend(named()))
            .foot(legend(named().filter(|series| series.label != "γ_pure")))
            .draw(area, ui);
        self.plot = None;
        let ((job, _), figure) = match (shown, figure) {
            (Ok(shown), Ok(figure)) => (shown, figure),
            (Err(remark), _) | (_, Err(remark)) => return ui.placeholder(remark, inner),
        };
        self.plot = Plot::axes(&figure, inner, ui);
        let Some(plot) = self.plot else { return };

        let feasible: Vec<_> =
            plot.area.rows().map(|row| job.feasible_columns(&plot, row)).collect();
        let is_feasible = |at: Position| feasible[usize::from(at.y - plot.area.y)].contains(&at.x);
        let dotted = plot.area.positions().filter(|at| (at.x + at.y) % 2 == 0);
        for at in dotted.filter(|&at| is_feasible(at)) {
            ui.set_string(at.x, at.y, "·", GOOD);
        }
        let right = plot.area.right();
        plot.series(&figure.series, None, ui);

        // The pinned point has its name in the legend.
        if let Some(here) = figure.series.last().and_then(|series| series.points.first()) {
            let at = plot.cell(here.x, here.y);
            let (sign, style) =
                if cx.feasibility.is_feasible() { ("●", KEY) } else { ("✗", BAD) };
            let (label, start) = if at.x + 6 <= right {
                (format!("{sign} you "), at.x)
            } else {
                (format!(" you {sign}"), at.x - 5)
            };
            ui.set_string(start, at.y, label, style);
        }
        // Each region is named where the name covers nothing, if there is such a place in it.
        for is_feasible_region in [true, false] {
            let (name, style, x) = if is_feasible_region {
                (" feasible ", GOOD.bold(), plot.area.x + plot.area.width / 8)
            } else {
                (" infeasible ", BAD, right.saturating_sub(13))
            };
            let is_free = |place: &Rect| {
                place.positions().all(|at| {
                    plot.area.contains(at)
                        && matches!(ui[at].symbol(), " " | "·")
                        && is_feasible(at) == is_feasible_region
                })
            };
            let mut places =
                plot.area.rows().map(|row| Rect { x, width: name.len() as u16, ..row });
            let place =
                if is_feasible_region { places.find(is_free) } else { places.rfind(is_free) };
            match place {
                Some(place) => ui.set_string(place.x, place.y, name, style),
                // The other name alone would seem to stand for the whole map.
                None if is_feasible_region && feasible.iter().any(|row| !row.is_empty()) => break,
                None => {}
            }
        }
        if *job != wanted {
            mark_stale(inner, ui);
        }
    }

    /// Sets m and γ to the point under the mouse.
    pub fn point(&mut self, cx: &mut Context, from: Position, to: Position) -> Result<()> {
        if from == to {
            self.held = self.plot.filter(|plot| plot.area.contains(from));
        }
        let Some((m, gamma)) = self.held.map(|plot| plot.point(to)) else { return Ok(()) };
        cx.set_params(Params {
            m: round_cutoff(m),
            gamma: (gamma * 20.0).round() / 20.0,
            ..cx.settings.params
        })
    }
}
