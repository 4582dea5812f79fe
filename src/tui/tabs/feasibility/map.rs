//! The map of feasible m and γ at the present k.

use ratatui::prelude::*;

use super::MAP;
use crate::base::{Progress, Result};
use crate::io::figures::{Axis, Figure, Pen, Series, Stroke, spaced};
use crate::theory::{Limit, Params, gamma_min, gamma_pure, smallest_cutoff};
use crate::tui::context::{Context, round_cutoff};
use crate::tui::theme::{BAD, GOOD, KEY};
use crate::tui::widgets::{Panel, Plot, Ui, legend, mark_stale};
use crate::tui::work::{Job, Lane, Scratch};

/// The lines of γ_pure and γ_min against m, up to a highest m.
#[derive(PartialEq)]
pub struct Boundary {
    k: u32,
    highest: u32,
}

impl Boundary {
    /// The map widens in steps, so that it stands still while m changes a little.
    pub fn around(params: &Params) -> Self {
        let k = params.k.max(1);
        let mut steps = (0..).map(|power| (100 * k).saturating_mul(10u32.saturating_pow(power)));
        Self {
            k,
            highest: steps.find(|&step| step >= params.m).unwrap_or(params.m).min(Limit::M.most),
        }
    }
}

pub struct BoundaryLines {
    gamma_pure: Series,
    gamma_min: Series,
}

impl Job for Boundary {
    type Output = BoundaryLines;
    const LANE: Lane = Lane::Steps;
    const KEPT: usize = 32;

    fn name(&self) -> String {
        "map".into()
    }

    fn run(&self, _: &mut Scratch, _: &Progress) -> Result<BoundaryLines> {
        let k = self.k;
        let lowest = smallest_cutoff(self.k);
        let cutoffs: Vec<_> =
            [lowest].into_iter().chain(spaced((3 * k).max(lowest + 1), self.highest)).collect();
        let line = |label, pen, exponent: fn(u32, u32) -> Option<f64>| {
            let points = cutoffs.iter().map(|&m| (f64::from(m), exponent(k, m).unwrap_or(0.0)));
            Series::new(label, pen, Stroke::Guide, points)
        };
        Ok(BoundaryLines {
            gamma_pure: line("γ_pure", Pen::GREY, gamma_pure),
            gamma_min: line("γ_min", Pen::GOOD, gamma_min),
        })
    }
}

/// The map with the present point, and the pinned one if it has the same k.
fn with_points(cx: &Context, lines: &BoundaryLines) -> Figure {
    let point = |label, pen, params: &Params| {
        Series::new(label, pen, Stroke::Points, [(f64::from(params.m), params.gamma.max(-1.0))])
    };
    let params = &cx.settings.params;
    let pinned = cx.pinned.as_ref().map(|pinned| &pinned.params);
    let mut series = vec![lines.gamma_pure.clone(), lines.gamma_min.clone()];
    if let Some(pinned) = pinned
        && pinned.k == params.k
    {
        series.push(point("pinned", Pen::GREY, pinned));
    }
    series.push(point("you", Pen::ACCENT, params));
    Figure::new(
        "Feasible above γ_min",
        Axis::log("m").covering([0.8 * lines.gamma_min.points[0].x]),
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
        let shown = cx.results.or_latest(&wanted);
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
        let ((job, lines), figure) = match (shown, figure) {
            (Ok(shown), Ok(figure)) => (shown, figure),
            (Err(remark), _) | (_, Err(remark)) => return ui.placeholder(remark, inner),
        };
        self.plot = Plot::axes(&figure, inner, ui);
        let Some(plot) = self.plot else { return };

        let is_feasible = |at: Position| {
            let (m, gamma) = plot.point(at);
            let floor = &lines.gamma_min.points;
            m >= floor[0].x
                && floor.iter().find(|point| point.x >= m).is_some_and(|point| gamma > point.y)
        };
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
            if let Some(place) = place {
                ui.set_string(place.x, place.y, name, style);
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
