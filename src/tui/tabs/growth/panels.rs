//! The panels of the Growth tab, and where they go.

use ratatui::prelude::*;

use super::network::NetworkPicture;
use super::reasons::Explanation;
use super::steps::{Outcomes, SIDE_BY_SIDE, Steps, beside};
use super::{ABOUT, DEGREES, GrowthTab, NETWORK, REASONS, choices, forces, reasons};
use crate::base::Order;
use crate::base::text::{count, plural};
use crate::experiment::{Subject, stepping::Frame};
use crate::growth::Model;
use crate::io::figures::degrees::{counts, target_series};
use crate::io::figures::{Axis, Figure, Series, Stroke};
use crate::theory::Target;
use crate::tui::context::Context;
use crate::tui::tabs::sda_list::Entries;
use crate::tui::widgets::{
    Panel, Plot, Spot, Ui, legend, marker, take_last_columns, take_last_rows, take_rows,
    with_gutter,
};

/// The columns that a network needs to stand beside another.
const COLUMN: u16 = 34;
/// With room for fewer, one large network shows more.
const FEWEST_COLUMNS: usize = 3;
/// The rows that networks need to stand side by side, each above its reasons.
const SIDE_BY_SIDE_HEIGHT: u16 = 34;
/// The rows that the reasons and the degrees need to share a column.
const SHARED_HEIGHT: u16 = 21;

/// A growing network's degree counts against n·f_i.
pub fn degree_figure(frame: &Frame) -> Figure {
    let nodes = frame.histogram.total() as f64;
    let highest = frame.histogram.highest();
    let target = Target::of(&frame.params);
    let mut series: Vec<_> =
        target.iter().flat_map(|target| target_series(target, nodes, 2 * highest)).collect();
    let points = counts(&frame.histogram, 1.0);
    series.push(Series::of(&Subject::Model(frame.model), Stroke::Points, points));
    let x = Axis::log("degree").covering([frame.params.k.into()]);
    Figure::new(
        format!("{}'s degrees", frame.model),
        x,
        Axis::log("peers").covering([0.5, nodes]),
        series,
    )
}

fn heading(model: Model, text: String) -> Line<'static> {
    Line::from(vec![marker(model), " ".into(), text.into()])
}

impl GrowthTab {
    pub(super) fn draw_panels(
        &mut self,
        cx: &Context,
        job: &Steps,
        outcomes: &Outcomes,
        mut area: Rect,
        ui: &mut Ui,
    ) {
        // Results for an earlier choice of models may lack the focused one.
        let focus = if job.models.contains(&cx.focus) { cx.focus } else { job.models[0] };
        let list = if job.params == cx.settings.params {
            self.list_job(cx).and_then(|list| cx.results.output(&list))
        } else {
            None
        };
        let shown = Shown { cx, job, outcomes, focus, list };
        match (cx.zoomed, cx.panel) {
            (true, NETWORK) => return self.network(&shown, focus, area, ui),
            (true, DEGREES) => return shown.degrees(area, ui),
            (true, _) => return self.all_reasons(&shown, area, ui),
            (false, _) => {}
        }

        let columns = usize::from(area.width / COLUMN).clamp(1, SIDE_BY_SIDE);
        let choices = job.models.len() as u16 + 2;
        if columns >= FEWEST_COLUMNS && area.height >= SIDE_BY_SIDE_HEIGHT {
            let height = (area.height / 5).max(choices + 1);
            let mut foot = take_last_rows(&mut area, height);
            shown.degrees(take_last_columns(&mut foot, area.width * 3 / 5), ui);
            self.choices(&shown, foot, ui);
            let models = beside(&job.models, focus, columns);
            let places = Layout::horizontal(vec![Constraint::Fill(1); models.len()]).split(area);
            for (&model, mut column) in models.iter().zip(places.iter().copied()) {
                shown.reasons(
                    model,
                    take_last_rows(&mut column, (area.height * 3 / 8).max(14)),
                    ui,
                );
                self.network(&shown, model, column, ui);
            }
            return;
        }

        let width = (area.width * 2 / 5).max(39);
        let mut side = take_last_columns(&mut area, width);
        self.choices(&shown, take_rows(&mut side, choices.into()), ui);
        let has_room_for_both = side.height >= SHARED_HEIGHT;
        if has_room_for_both {
            let height = side.height * 2 / 5;
            shown.degrees(take_last_rows(&mut side, height), ui);
        }
        if cx.panel == DEGREES && !has_room_for_both {
            shown.degrees(side, ui);
        } else {
            shown.reasons(focus, side, ui);
        }
        self.network(&shown, focus, area, ui);
    }

    fn network(&mut self, shown: &Shown, model: Model, area: Rect, ui: &mut Ui) {
        let peers = plural(shown.job.params.clique() + shown.job.joins, "peer");
        let step = shown.outcomes[&model].as_ref();
        let sketch = step.ok().and_then(|step| Some((step, step.sketch.as_ref()?)));
        let inner = area.inner(Margin::new(2, 1));
        let mut note = "";
        let size = if step.is_ok() { format!(", {peers}") } else { String::new() };
        let panel = Panel::new(heading(model, format!("{model}{size}")));
        match sketch {
            None => ui.placeholder(step.err().map_or("computing…", String::as_str), inner),
            Some((step, sketch)) => {
                let places = if sketch.is_whole {
                    self.on_screen.push(model);
                    let layout = self.layouts.entry(model).or_default();
                    layout.follow(sketch);
                    layout.places()
                } else {
                    forces::fanned(sketch)
                };
                let query = self.query.as_ref().filter(|query| query.is_through(shown.job));
                let query = query.and_then(|query| query.state(model));
                note = NetworkPicture { frame: &step.frame, sketch, places, query }.draw(inner, ui);
            }
        }
        if model == shown.focus {
            panel
                .note(note)
                .numbered(NETWORK, shown.cx)
                .hints(&ABOUT.hints_for(&["Space", "Backspace", "p", "g", "- +", "x n w"]))
                .draw(area, ui);
        } else {
            panel.note(note).draw(area, ui);
            ui.spot(area, Spot::Focus(model));
        }
    }

    fn choices(&self, shown: &Shown, area: Rect, ui: &mut Ui) {
        let Steps { params, joins, .. } = shown.job;
        let (lines, meaning) = choices::table(shown.outcomes, params, shown.focus, area.width - 3);
        let panel = if *joins == 0 {
            Panel::new(format!("The first {}", plural(params.clique(), "peer")))
        } else {
            Panel::new(format!("Join {} of {}", count(*joins), count(params.joins())))
        };
        let [pace, _] = self.player.pace();
        let foot = if self.player.playing { pace } else { meaning.into() };
        let inner =
            panel.note("off target").foot(foot).hints(&ABOUT.hints_for(&["[ ]"])).draw(area, ui);
        let mut inner = with_gutter(inner);
        for (&model, row) in shown.outcomes.keys().zip(inner.rows()) {
            ui.spot(row, Spot::Focus(model));
        }
        ui.lines(lines, "", &mut inner);
    }

    /// Every model's reasons in one list that scrolls, the focused model's first.
    fn all_reasons(&mut self, shown: &Shown, area: Rect, ui: &mut Ui) {
        let mut inner = Panel::new(format!(
            "Why each model chose as it did at join {}",
            count(shown.job.joins)
        ))
        .numbered(REASONS, shown.cx)
        .hints(&[("PgUp PgDn", "scroll"), ("r", "back")])
        .draw(area, ui);
        let mut models = shown.job.models.clone();
        models.order_by_key(|&model| model != shown.focus);
        let explain = |&model: &Model| {
            reasons::explain(
                model,
                &shown.outcomes[&model],
                shown.list,
                Size::new(inner.width, u16::MAX),
            )
            .lines
        };
        let lines = models.iter().map(explain).collect::<Vec<_>>().join(&Line::default());
        let window = self.scroll.window(lines.len() as u32, inner.height);
        ui.lines(lines[window.start as usize..window.end as usize].to_vec(), "", &mut inner);
        ui.scroll_signs(&self.scroll, area);
    }
}

/// The results on screen.
struct Shown<'a> {
    cx: &'a Context,
    job: &'a Steps,
    outcomes: &'a Outcomes,
    focus: Model,
    list: Option<&'a Entries>,
}

impl Shown<'_> {
    fn reasons(&self, model: Model, area: Rect, ui: &mut Ui) {
        let title = if self.outcomes[&model].is_err() {
            format!("Why {model} cannot grow")
        } else if self.job.joins == 0 {
            format!("How {model} chooses")
        } else {
            format!("Why {model} chose them")
        };
        let size = area.inner(Margin::new(2, 1)).as_size();
        let Explanation { lines, note } =
            reasons::explain(model, &self.outcomes[&model], self.list, size);
        let mut panel = Panel::new(title).note(note);
        if model == self.focus {
            panel = panel.numbered(REASONS, self.cx).hints(&[("r", "all reasons"), ("c", "panel")]);
        }
        let inner = panel.draw(area, ui);
        ui.lines_in(lines, inner);
    }

    fn degrees(&self, area: Rect, ui: &mut Ui) {
        let figure = self.outcomes[&self.focus].as_ref().map(|step| degree_figure(&step.frame));
        let series = || figure.iter().flat_map(|figure| &figure.series);
        let inner = Panel::new(format!("{}'s degrees", self.focus))
            .numbered(DEGREES, self.cx)
            .note("peers by degree")
            .foot(legend(series()))
            .foot(legend(series().filter(|series| series.stroke == Stroke::Guide)))
            .draw(area, ui);
        match &figure {
            Ok(figure) => _ = Plot::draw(figure, None, inner, ui),
            Err(_) => ui.placeholder("It cannot grow.", inner),
        }
    }
}
