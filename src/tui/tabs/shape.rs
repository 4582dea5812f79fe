//! What the overlays are like, what they survive, and the price of a cutoff.

use ratatui::prelude::*;

use super::{About, Place, Tab, TabKey, Tip, one_run_note, readiness_note};
use crate::base::text::{count, percent};
use crate::base::{Order, Result};
use crate::experiment::{Measured, Setting, Settings, Subject, tuning::Knob};
use crate::io::figures::charts::{self, Removed};
use crate::io::figures::{Axis, Figure, Point, Series, Sheet, Stroke, Ticks};
use crate::io::shape_table;
use crate::measure::{Mean, Shape};
use crate::tui::context::{Command, Comparison, Context, Detail, Measurement, Readiness, cycle};
use crate::tui::theme::{KEY, ink};
use crate::tui::widgets::{
    Panel, Plot, Spot, Table, Ui, change, fitting, label, legend, mark_stale, short_label, shorten,
    take_last_rows, take_rows, with_gutter,
};
use crate::tui::work::AnyJob;

const ABOUT: About = About {
    name: "Shape",
    purpose: "This tab shows how far apart the peers are, and how much of the overlay stays connected when peers are removed.",
    offered: &[
        Setting::K,
        Setting::M,
        Setting::Gamma,
        Setting::Nodes,
        Setting::Seed,
        Setting::Runs,
        Setting::Sources,
        Setting::Mix,
    ],
    panels: 3,
    hints: &[
        ("v", "who is removed"),
        ("[ ]", "model"),
        ("P", "pin"),
        ("c", "chart"),
        ("z", "zoom"),
    ],
    tips: &[Tip::Always("Change m. A low one makes paths longer, but leaves no hubs to attack.")],
    terms: &[
        "distance",
        "clustering",
        "assortativity",
        "attack",
        "component",
        "tie",
        "queries",
        "runs",
        "pin",
    ],
};

/// The charts, in the order that `c` chooses them.
const ATTACK: usize = 0;
const DISTANCE: usize = 1;
const LEFT: usize = 2;

/// From this height the two charts against m stand one above the other.
const STACKED_HEIGHT: u16 = 22;
/// From this width the table has the models' full names.
const WITH_FULL_NAMES: u16 = 90;
/// From this width the last chart's title says how many peers are attacked.
const WITH_FULL_TITLE: u16 = 32;

const REMOVED: [Removed; 2] = [Removed::Hubs, Removed::Random];

#[derive(Default)]
pub struct ShapeTab {
    removed: Removed,
}

/// The focused model at each cutoff that it allows, the present one among them.
fn cutoffs(cx: &Context) -> impl Iterator<Item = (f64, Measurement)> {
    let job = |m| {
        let settings =
            Settings { params: Knob::Cutoff.turned(&cx.settings.params, m), ..cx.settings.clone() };
        cx.focus
            .is_feasible(&settings.params)
            .then(|| (m, Measurement::new(&settings, cx.focus, Detail::Shape)))
    };
    let mut values = Knob::Cutoff.values(&cx.settings.params);
    let present = f64::from(cx.settings.params.m);
    // Below 3k growth can reach a dead end, and far above it the charts are flat.
    let k = f64::from(cx.settings.params.k);
    values.retain(|m| (3.0 * k..=present.max(100.0 * k)).contains(m));
    if let Err(place) = values.binary_search_by(|m| m.total_cmp(&present)) {
        values.insert(place, present);
    }
    values.into_iter().filter_map(job)
}

impl ShapeTab {
    fn figures(&self, cx: &Context, shown: &Comparison) -> [Figure; 3] {
        let focus = Subject::Model(cx.focus);
        let ghost =
            pinned(cx).map(|result| charts::attack_series(result, self.removed).into_ghost());
        let mut results = shown.results();
        results.order_by_key(|result| result.subject == focus);
        let curves = results.into_iter().map(|result| charts::attack_series(result, self.removed));

        let by_cutoff = |title: &str, y: Axis, chart: usize| {
            let points = self.by_cutoff(cx, chart).into_iter();
            let points = points.map(|(m, mean)| Point { x: m, y: mean.value, ci95: mean.ci95 });
            let x = Axis::log("m").covering(cutoffs(cx).map(|(m, _)| m));
            Figure::new(title, x, y, vec![Series::of(&focus, Stroke::Curve, points)])
        };
        let left = Axis::linear("largest component, % of peers")
            .with_ticks(Ticks::Percent)
            .covering([0.0, 100.0]);
        let share = Shape::REFERENCE_PERCENT;
        let after = match self.removed {
            Removed::Hubs => format!("After an attack on {share}%"),
            Removed::Random => format!("After {share}% fail"),
        };
        [
            charts::attack(ghost.into_iter().chain(curves).collect(), self.removed),
            by_cutoff("Mean distance", Axis::linear("mean distance"), DISTANCE),
            by_cutoff(&after, left, LEFT),
        ]
    }

    /// The values of one of the two charts against m, each with its cutoff.
    fn by_cutoff(&self, cx: &Context, chart: usize) -> Vec<(f64, Mean)> {
        let point = |(m, job): (f64, Measurement)| {
            let result = cx.results.best_so_far(&job)?.ok()?;
            let shape = result.shape.as_ref()?;
            if chart == DISTANCE {
                return Some((m, shape.distance));
            }
            Some((m, self.removed.left(shape.reference_removal(), result.nodes)))
        };
        cutoffs(cx).filter_map(point).collect()
    }

    fn chart(&self, cx: &Context, figure: &Figure, index: usize, area: Rect, ui: &mut Ui) {
        let is_cramped = index == LEFT && area.width < WITH_FULL_TITLE;
        let title = match self.removed {
            Removed::Hubs if is_cramped => "After an attack",
            _ => &figure.title,
        };
        let mut panel = Panel::new(title).numbered(index, cx);
        if cx.zoomed {
            panel = panel.foot(legend(&figure.series));
            if index != ATTACK {
                panel = panel.note(one_run_note(&cx.settings).unwrap_or_default());
            }
        }
        let focus = Span::styled(cx.focus.name(), ink(cx.focus));
        let panel = match index {
            ATTACK => panel
                .note(figure.y.label.as_str())
                .note("largest component")
                .note("% connected")
                .hints(&ABOUT.hints_for(&["v"])),
            DISTANCE => panel.note(focus).hints(&ABOUT.hints_for(&["[ ]"])),
            _ => panel
                .note(Line::from(vec![focus.clone(), "'s largest component".into()]))
                .note(focus),
        };
        let mut inner = panel.draw_for_chart(area, ui);
        if figure.series.is_empty() {
            return ui.placeholder(
                if cx.waiting {
                    "computing…"
                } else {
                    "This model cannot grow at these settings."
                },
                inner,
            );
        }
        if index == ATTACK {
            Plot::draw(figure, None, inner, ui);
            return;
        }
        let mut lesson = self.lesson(cx, index).unwrap_or_default();
        if cx.settings.run_count() == 1 && !lesson.is_empty() {
            lesson = fitting([format!("in this run, {lesson}"), lesson], inner.width);
        }
        ui.line(Line::styled(lesson, KEY).centered(), &mut take_last_rows(&mut inner, 1));
        Plot::draw(figure, Some(cx.settings.params.m.into()), inner, ui);
    }

    /// What a cutoff of a fifth of the present one, or the nearest tried, would change. There is
    /// nothing to say until all runs are in, or if the model cannot grow at the present one.
    fn lesson(&self, cx: &Context, chart: usize) -> Option<String> {
        if cx.waiting {
            return None;
        }
        let present_m = f64::from(cx.settings.params.m);
        let points = self.by_cutoff(cx, chart);
        let &(_, present) = points.iter().find(|(m, _)| *m == present_m)?;
        let from_a_fifth = |m: f64| (5.0 * m / present_m).ln().abs();
        let below = points.iter().filter(|(m, _)| *m < present_m);
        let &(m, lower) =
            below.min_by(|(a, _), (b, _)| from_a_fifth(*a).total_cmp(&from_a_fifth(*b)))?;
        let outcome = if lower.ties(present) {
            "similar".into()
        } else if chart == LEFT {
            format!("{} remain", percent(lower.value / 100.0))
        } else {
            let word = if lower.value > present.value { "longer" } else { "shorter" };
            format!("{} {word}", change(lower.value, present.value).replace(['+', '-'], ""))
        };
        Some(format!("{outcome} if m = {m}"))
    }
}

/// The focused model's pinned result.
fn pinned(cx: &Context) -> Option<&Measured> {
    cx.pinned_comparison(Detail::Shape)?.of(&Subject::Model(cx.focus))
}

/// A pinned result's row. A value that differs from the present one only by chance reads `tie`.
fn pinned_cells(pinned: &Measured, present: Option<&Measured>) -> Result<Vec<String>, String> {
    let shape = pinned.shape.as_ref().ok_or("no shape")?;
    let mut cells = shape_table::cells(shape, pinned.nodes);
    if let Some(Measured { shape: Some(present), nodes, .. }) = present {
        let pairs = shape_table::values(shape, pinned.nodes)
            .into_iter()
            .zip(shape_table::values(present, *nodes));
        for (cell, pair) in cells.iter_mut().zip(pairs) {
            if let (Some(before), Some(now)) = pair
                && before.value != now.value
                && before.ties(now)
            {
                *cell = "tie".into();
            }
        }
    }
    Ok(cells.into())
}

fn table(cx: &Context, shown: &Comparison, area: Rect, ui: &mut Ui) {
    let real =
        shown.results().into_iter().find(|result| result.nodes != shown.settings.params.nodes);
    let size = real.map(|real| {
        format!("{} has {} peers; press M to match it", real.subject, count(real.nodes))
    });
    let is_sampled = shown
        .results()
        .iter()
        .any(|result| result.shape.as_ref().is_some_and(|shape| !shape.is_exact));
    let sampled = is_sampled.then(|| {
        format!(
            "≈ estimate, ≥ lower bound; set {} to all for exact values",
            Setting::Sources.words().label
        )
    });
    let runs = shown.settings.run_count();
    let means =
        (runs > 1 && shown.readiness == Readiness::Final).then(|| format!("means of {runs} runs"));
    let notes = [readiness_note(shown, cx), one_run_note(shown.settings), size, sampled, means];
    let notes: Vec<String> = notes.into_iter().flatten().collect();
    let share = Shape::REFERENCE_PERCENT;
    let mut inner = Panel::new("Shape")
        .note(notes.join(" · "))
        .note(notes.first().cloned().unwrap_or_default())
        .foot(shape_table::footnote())
        .foot(format!(
            "Last two columns: still connected after {share}% are removed, hubs or random"
        ))
        .draw(area, ui);
    inner = with_gutter(inner);
    let name = |subject: &Subject, is_focused| match inner.width {
        ..WITH_FULL_NAMES => shorten(short_label(subject, is_focused), 13),
        _ => label(subject, is_focused),
    };
    let cells = |result: &Measured| {
        result
            .shape
            .as_ref()
            .map(|shape| shape_table::cells(shape, result.nodes).into())
            .ok_or("no shape".into())
    };
    let mut headings = shape_table::HEADINGS;
    if inner.width < WITH_FULL_NAMES {
        headings = headings.map(|heading| heading.trim_start_matches("after "));
    }
    let mut table = Table::new(headings);
    for row in &shown.rows {
        let is_focused = row.subject == Subject::Model(cx.focus);
        let values = row.result.map_err(String::from).and_then(cells);
        table.row(name(&row.subject, is_focused), values, Spot::focus(&row.subject));
        if is_focused && let Some(pinned) = pinned(cx) {
            table.ghost_row("pinned", pinned_cells(pinned, row.result.ok()));
        }
    }
    table.draw(&mut inner, ui);
}

impl Tab for ShapeTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn keys() -> Vec<TabKey<Self>> {
        let victims = TabKey::<Self>::new("v", "remove the hubs, or random peers", |tab, _| {
            tab.removed = cycle(&REMOVED, tab.removed, 1);
            Ok(())
        });
        [victims].into_iter().chain(super::focus_keys()).collect()
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let mut measures = cx.comparison_measures(&[Detail::Shape]);
        measures.extend(cutoffs(cx).map(|(_, job)| job));
        let mut jobs = cx.results.previews_first(measures);
        jobs.extend(cx.import_jobs(Detail::Shape));
        jobs
    }

    fn draw(&mut self, cx: &Context, whole: Rect, ui: &mut Ui) {
        let shown = cx.comparison(Detail::Shape);
        let mut area = whole;
        let figures = self.figures(cx, &shown);
        if cx.zoomed {
            self.chart(cx, &figures[cx.panel], cx.panel, area, ui);
        } else {
            let rows = shown.rows.len() + usize::from(pinned(cx).is_some());
            table(cx, &shown, take_rows(&mut area, rows + 3), ui);
            let places = if area.height < STACKED_HEIGHT {
                Layout::horizontal([Constraint::Fill(4), Constraint::Fill(3), Constraint::Fill(3)])
                    .areas(area)
            } else {
                let [left, right] =
                    Layout::horizontal([Constraint::Fill(3), Constraint::Fill(2)]).areas(area);
                let [top, bottom] = Layout::vertical([Constraint::Fill(1); 2]).areas(right);
                [left, top, bottom]
            };
            for (index, (figure, place)) in figures.iter().zip(places).enumerate() {
                self.chart(cx, figure, index, place, ui);
            }
        }
        if shown.readiness == Readiness::Earlier {
            mark_stale(whole, ui);
        }
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["shape", "shape-random"]
    }

    fn place(&self, _: &Context) -> Place {
        Place { view: self.removed as usize, at: Vec::new() }
    }

    fn go_to(&mut self, place: &Place, _: &mut Context) -> Result<()> {
        self.removed = REMOVED[place.view];
        Ok(())
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let mut figures = self.figures(cx, &cx.comparison(Detail::Shape));
        let about = cx.settings.about_overlays();
        figures[ATTACK].caption = Some(about.clone());
        for chart in [DISTANCE, LEFT] {
            figures[chart].caption = Some(Knob::Cutoff.varied_in(&about));
        }
        let caption = format!("{about}; m is varied where it is an axis");
        vec![Sheet::new("shape", caption, figures.into())]
    }

    fn command(&self, cx: &Context) -> Command {
        Command::compare(&cx.settings, ABOUT.offered).with_word("--shape")
    }
}
