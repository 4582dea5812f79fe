//! Hits against γ or m, and the best value for each search.

mod curves;
mod lesson;

use ratatui::prelude::*;
use std::fmt::Write;

use super::{About, Keys, Tab, TabKey, one_run_note};
use crate::base::{Error, Order, Result};
use crate::experiment::{Setting, tuning::Knob};
use crate::growth::Model;
use crate::io::figures::{Axis, Figure, Sheet};
use crate::measure::Search;
use crate::tui::context::{Command, Context, ExportChoice, cycle};
use crate::tui::widgets::{Panel, Plot, Ui, legend, take_last_rows};
use crate::tui::work::AnyJob;
use curves::{CurvePlan, MeasuredCurve};
use lesson::{Lesson, tied_values};

const ABOUT: About = About {
    name: "Tuning",
    purpose: "Which γ, or which m, reaches the most peers with each search",
    offered: super::SEARCH_SETTINGS,
    panels: Search::ALL.len(),
    hints: &[
        ("a", "adopt"),
        (", .", "TTL"),
        ("v", "γ or m"),
        ("c", "search"),
        ("[ ]", "model"),
        ("P", "pin"),
        ("z", "zoom"),
    ],
    tips: &[
        "choose a search with c, and adopt its best value with a.",
        "v tunes the cutoff m instead of γ.",
    ],
    terms: &["γ_min", "FL", "NF", "RW", "TTL, hits", "tie"],
};

pub struct TuningTab {
    knob: Knob,
    /// The TTL at which each search is read.
    ttls: [u32; Search::ALL.len()],
}

impl Default for TuningTab {
    fn default() -> Self {
        Self { knob: Knob::default(), ttls: Search::ALL.map(Search::reference_ttl) }
    }
}

impl TuningTab {
    fn ttl(&self, cx: &Context, panel: usize) -> u32 {
        self.ttls[panel].min(cx.settings.ttl)
    }

    /// Whether the knob changes what a model grows.
    fn affects(&self, model: Model) -> bool {
        self.knob == Knob::Cutoff || model.uses_gamma()
    }

    /// The model whose best value is sought: the focused one, if the knob affects it.
    fn tuned(&self, cx: &Context) -> Model {
        if self.affects(cx.focus) { cx.focus } else { Model::Sra }
    }

    /// The other models' curves, then the tuned model's. Across γ the others are the levels.
    fn curves(&self, cx: &Context) -> Vec<CurvePlan> {
        let tuned = self.tuned(cx);
        let is_beside =
            |model: &Model| *model != tuned && (self.knob == Knob::Cutoff || !model.uses_gamma());
        let models = cx.settings.models.iter().copied().filter(is_beside).chain([tuned]);
        models.map(|model| CurvePlan::new(&cx.settings, self.knob, model)).collect()
    }

    fn pinned_curve(&self, cx: &Context) -> Option<CurvePlan> {
        Some(CurvePlan::new(cx.pinned.as_ref()?, self.knob, self.tuned(cx)))
    }

    fn results<'a>(&self, cx: &'a Context) -> Vec<MeasuredCurve<'a>> {
        self.curves(cx).iter().map(|curve| curve.results(cx)).collect()
    }

    fn figure(&self, cx: &Context, results: &[MeasuredCurve], panel: usize) -> Figure {
        let search = Search::ALL[panel];
        let ttl = self.ttl(cx, panel);
        let mut series = Vec::new();
        if cx.pinned.as_ref().is_some_and(|pinned| ttl <= pinned.ttl)
            && let Some(curve) = self.pinned_curve(cx)
        {
            series.push(curve.results(cx).series(search, ttl).into_ghost("pinned"));
        }
        series.extend(results.iter().map(|results| results.series(search, ttl)));
        // A margin keeps the highest and the lowest level off the frame.
        let hits = || series.iter().flat_map(|series| &series.points).map(|point| point.y);
        let low = hits().fold(f64::INFINITY, f64::min);
        let high = hits().fold(0.0, f64::max);
        let margin = (0.12 * (high - low)).max(0.02 * high);
        let y = Axis::linear("hits").covering([(low - margin).max(0.0), high + margin]);
        let x = Axis::log(self.knob.symbol()).covering(self.knob.values(&cx.settings.params));
        Figure::new(format!("{} at TTL {ttl}", search.title()), x, y, series)
    }

    fn search(
        &self,
        cx: &Context,
        results: &[MeasuredCurve],
        panel: usize,
        area: Rect,
        ui: &mut Ui,
    ) {
        let search = Search::ALL[panel];
        let ttl = self.ttl(cx, panel);
        let title = if area.width >= super::FULL_TITLE_WIDTH {
            search.title()
        } else {
            search.heading().into()
        };
        let mut inner = Panel::new(title)
            .numbered(panel, cx)
            .note(format!("peers reached at TTL {ttl}"))
            .note(format!("hits, TTL {ttl}"))
            .note(format!("TTL {ttl}"))
            .hints(&if panel == cx.panel { ABOUT.hints_for(&["a", ", ."]) } else { Vec::new() })
            .draw_for_chart(area, ui);
        let (tuned, others) = results.split_last().expect("the tuned model has a curve");
        if results.iter().all(|results| results.points.is_empty()) {
            let failure = results.iter().find_map(|results| results.failure);
            return ui.placeholder(failure.unwrap_or("computing…"), inner);
        }
        let lesson =
            Lesson { settings: &cx.settings, knob: self.knob, search, ttl, width: inner.width };
        let lines = lesson.lines(tuned, others).into_iter().map(Line::centered).collect();
        ui.lines(lines, "", &mut take_last_rows(&mut inner, lesson::HEIGHT));
        Plot::draw(
            &self.figure(cx, results, panel),
            Some(self.knob.value(&cx.settings.params)),
            inner,
            ui,
        );
    }

    fn move_cursor(&mut self, cx: &Context, by: i32) -> Result<()> {
        let moved = self.ttl(cx, cx.panel).saturating_add_signed(by);
        if !(1..=cx.settings.ttl).contains(&moved) {
            return Err(super::cursor_at_end(cx));
        }
        self.ttls[cx.panel] = moved;
        Ok(())
    }

    fn move_focus(&mut self, cx: &mut Context, by: i32) -> Result<()> {
        let models: Vec<_> =
            cx.settings.models.iter().copied().filter(|&model| self.affects(model)).collect();
        if models.iter().all(|&model| model == self.tuned(cx)) {
            return Err(Error::invalid("no other shown model can be tuned; m shows more"));
        }
        cx.focus = cycle(&models, self.tuned(cx), by);
        Ok(())
    }

    fn adopt(&mut self, cx: &mut Context) -> Result<()> {
        let search = Search::ALL[cx.panel];
        let ttl = self.ttl(cx, cx.panel);
        let symbol = self.knob.symbol();
        let tuned = CurvePlan::new(&cx.settings, self.knob, self.tuned(cx)).results(cx);
        if !tuned.is_final {
            let wait = format!("the best {symbol} is not known until the curve is complete");
            return Err(Error::invalid(wait));
        }
        let best = tuned.best(search, ttl).ok_or_else(|| {
            Error::invalid(format!("{} cannot grow at any {symbol} here", tuned.model))
        })?;
        let purpose = format!("{}'s {} at TTL {ttl}", tuned.model, search.name());
        if !best.is_clear() {
            return Err(Error::invalid(format!("no {symbol} is clearly best for {purpose}")));
        }
        cx.set_params(self.knob.turned(&cx.settings.params, best.value))?;
        let mut news =
            format!("adopted {symbol} = {}, the best for {purpose}", self.knob.show(best.value));
        if best.lowest_tied < best.highest_tied {
            let _ = write!(news, "; {} tie", tied_values(self.knob, &best));
        }
        if let Some(note) = one_run_note(&cx.settings) {
            let _ = write!(news, " ({note})");
        }
        cx.announce(news);
        Ok(())
    }
}

impl Keys for TuningTab {
    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        vec![
            key("a", "adopt the best value for the chosen search", Self::adopt),
            key("v", "tune γ or the cutoff m", |tab, _| {
                tab.knob = cycle(&[Knob::Gamma, Knob::Cutoff], tab.knob, 1);
                Ok(())
            }),
            key(".", "raise the chosen search's TTL", |tab, cx| tab.move_cursor(cx, 1)),
            key(",", "lower the chosen search's TTL", |tab, cx| tab.move_cursor(cx, -1)),
            key("]", "tune the next model", |tab, cx| tab.move_focus(cx, 1)),
            key("[", "tune the previous model", |tab, cx| tab.move_focus(cx, -1)),
        ]
    }
}

impl Tab for TuningTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    /// The whole range roughly, and only then each point in full.
    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let curves: Vec<CurvePlan> =
            self.curves(cx).into_iter().rev().chain(self.pinned_curve(cx)).collect();
        cx.results.previews_first(curves.iter().flat_map(CurvePlan::jobs).collect())
    }

    fn draw(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        let results = self.results(cx);
        let symbol = self.knob.symbol();
        let means = format!("means of {} ideal overlays", cx.settings.run_count());
        let basis = one_run_note(&cx.settings).unwrap_or(means);
        let mut key = Panel::new(format!("Legend: {} by {symbol}", self.tuned(cx)))
            .note(match self.knob {
                Knob::Gamma => "level lines ignore γ · │ is the present γ",
                Knob::Cutoff => "│ is the present m",
            })
            .foot(basis)
            .hints(&ABOUT.hints_for(&["v", "c", "[ ]"]))
            .draw(take_last_rows(&mut area, 3), ui);
        ui.line(legend(&self.figure(cx, &results, cx.panel).series), &mut key);
        if cx.zoomed {
            return self.search(cx, &results, cx.panel, area, ui);
        }
        let columns = Layout::horizontal([Constraint::Fill(1); Search::ALL.len()]).split(area);
        for (panel, &column) in columns.iter().enumerate() {
            self.search(cx, &results, panel, column, ui);
        }
    }

    fn export_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        let results = self.results(cx);
        let figures: Vec<_> =
            (0..ABOUT.panels).map(|panel| self.figure(cx, &results, panel)).collect();
        let sheet = Sheet::new("tuning", cx.caption(), cx.in_view(&figures).to_vec());
        let overlay = cx.overlay_export_choices(self.tuned(cx), cx.settings.params.nodes);
        ExportChoice::figures(vec![sheet]).into_iter().chain(overlay).collect()
    }

    fn command(&self, cx: &Context) -> Command {
        let tuned = match self.knob {
            Knob::Gamma => Setting::Gamma,
            Knob::Cutoff => Setting::M,
        };
        let mut wanted = ABOUT.offered.to_vec();
        wanted.retain(|&setting| setting != tuned && setting != Setting::Ttl);
        let mut models: Vec<_> = self.curves(cx).iter().map(|curve| curve.model).collect();
        models.order();
        Command::new("sweep", &cx.settings, &wanted)
            .with_list(&tuned.flag_name(), self.knob.values(&cx.settings.params))
            .with(&Setting::Ttl.flag_name(), self.ttl(cx, cx.panel))
            .with_models(&models)
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.move_cursor(cx, notches)
    }
}
