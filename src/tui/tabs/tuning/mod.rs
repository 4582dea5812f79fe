//! Results against γ or m, and the best value for each purpose.

mod bests;
mod change;
mod charts;
mod curves;
mod lesson;
mod trade;
mod views;

use std::fmt::Write;

use ratatui::prelude::*;

use super::ttl_cursors::{self, TtlCursors};
use super::{About, Place, Tab, TabKey, one_run_note};
use crate::base::{Error, Order, Result, text::capitalised};
use crate::experiment::{Criterion, RankedTtl, Setting, Settings, tuning::Knob};
use crate::growth::Model;
use crate::io::figures::{Axis, Figure, Sheet};
use crate::measure::Search;
use crate::tui::context::{Command, Context, Detail, ExportChoice, Readiness, cycle};
use crate::tui::theme::FAINT;
use crate::tui::widgets::{Panel, Plot, Ui, fitting, fitting_legend, legend, take_last_rows};
use crate::tui::work::AnyJob;
use curves::{CurvePlan, MeasuredCurve};
use lesson::{Lesson, tied_values};
use trade::Trade;
use views::{PANELS, TuningView};

#[derive(Default)]
pub struct TuningTab {
    view: TuningView,
    ttls: TtlCursors,
}

impl TuningTab {
    /// The search whose TTL a panel follows.
    fn search(&self, panel: usize) -> Search {
        if self.view == TuningView::Trade { Search::Fl } else { Search::ALL[panel] }
    }

    /// The searches whose TTLs the panels follow, each once.
    fn searches(&self) -> Vec<Search> {
        let mut searches: Vec<_> = (0..PANELS).map(|panel| self.search(panel)).collect();
        searches.dedup();
        searches
    }

    /// A cursor places itself by the shown models at the present settings, as on Compare.
    fn cursor(&self, cx: &Context, search: Search) -> RankedTtl {
        self.ttls.of(search, &cx.settings, &cx.comparison(Detail::RoughSearches).results())
    }

    fn criterion(&self, cx: &Context, panel: usize) -> Criterion {
        let search = self.search(panel);
        let ttl = self.cursor(cx, search).ttl;
        match self.view {
            TuningView::Trade => [
                Criterion::Hits { search, ttl },
                Criterion::Load { search, ttl },
                Criterion::Broadcast,
            ][panel],
            _ => Criterion::Hits { search, ttl },
        }
    }

    /// Whether the knob changes what a model grows.
    fn affects(&self, model: Model) -> bool {
        self.view.knob() == Knob::Cutoff || model.uses_gamma()
    }

    /// The model whose best value is sought: the focused one, or else the first that the knob affects.
    fn tuned(&self, cx: &Context) -> Model {
        let mut by_preference = [&cx.focus].into_iter().chain(&cx.settings.models).copied();
        by_preference.find(|&model| self.affects(model)).unwrap_or(Model::Sra)
    }

    /// The other models that are shown, and then the tuned one. Across γ the others are the levels,
    /// and in the trade the only other is the yardstick.
    fn models(&self, cx: &Context) -> Vec<Model> {
        let tuned = self.tuned(cx);
        let shown = cx.settings.models.iter().copied();
        let mut models = match self.view {
            TuningView::Gamma => shown.filter(|model| !model.uses_gamma()).collect(),
            TuningView::Trade => vec![Model::Random],
            TuningView::Cutoff => shown.collect(),
        };
        models.retain(|&model| model != tuned);
        models.push(tuned);
        models
    }

    fn plan(
        &self,
        cx: &Context,
        settings: &Settings,
        model: Model,
        criterion: Criterion,
    ) -> CurvePlan {
        let mut values = self.view.values(&settings.params);
        if self.view == TuningView::Trade && model != self.tuned(cx) {
            let time = self.plan(cx, settings, self.tuned(cx), Criterion::Broadcast).results(cx);
            trade::keep_for_the_yardstick(&mut values, &settings.params, &time);
        }
        CurvePlan::new(settings, self.view.knob(), &values, model, criterion, self.last_ttl(cx))
    }

    /// How far the searches are measured. High TTLs cost the most, so those above where the cursors
    /// place themselves wait until the user moves one there.
    fn last_ttl(&self, cx: &Context) -> u32 {
        let results = cx.comparison(Detail::RoughSearches).results();
        let highest = |cursors: &TtlCursors| {
            let ttls =
                (0..PANELS).map(|panel| cursors.of(self.search(panel), &cx.settings, &results).ttl);
            ttls.max().unwrap_or(1)
        };
        let unmoved = highest(&TtlCursors::default());
        if highest(&self.ttls) <= unmoved { unmoved } else { cx.settings.ttl }
    }

    fn pinned_plan(&self, cx: &Context, criterion: Criterion) -> Option<CurvePlan> {
        let pinned = cx.pinned.as_ref()?;
        let has_other_unit = pinned.has_copies() != cx.settings.has_copies();
        let is_unlike =
            matches!(criterion, Criterion::Hits { ttl, .. } if ttl > pinned.ttl || has_other_unit);
        (!is_unlike).then(|| self.plan(cx, pinned, self.tuned(cx), criterion))
    }

    /// A curve for each of [`Self::models`].
    fn results<'a>(&self, cx: &'a Context, panel: usize) -> Vec<MeasuredCurve<'a>> {
        let criterion = self.criterion(cx, panel);
        let curve = |model| self.plan(cx, &cx.settings, model, criterion).results(cx);
        self.models(cx).into_iter().map(curve).collect()
    }

    fn figure(&self, cx: &Context, results: &[MeasuredCurve], panel: usize) -> Figure {
        let criterion = self.criterion(cx, panel);
        let mut series = Vec::new();
        if let Some(plan) = self.pinned_plan(cx, criterion)
            && let [.., tuned] = results
        {
            let pinned = plan.results(cx);
            if !pinned.is_same_as(tuned) {
                series.push(pinned.series().into_ghost());
            }
        }
        series.extend(results.iter().map(MeasuredCurve::series));
        if let [.., tuned] = results
            && criterion == Criterion::Broadcast
            && let Some(star) = trade::star(tuned)
        {
            series.push(star);
        }
        let readings = || series.iter().flat_map(|series| &series.points).map(|point| point.y);
        let y = charts::axis(
            criterion,
            &cx.settings,
            readings().fold(f64::INFINITY, f64::min),
            readings().fold(0.0, f64::max),
        );
        let x =
            Axis::log(self.view.knob().symbol()).covering(self.view.values(&cx.settings.params));
        Figure::new(charts::title(criterion), x, y, series)
    }

    fn frame(&self, cx: &Context, panel: usize, width: u16) -> Panel<'static> {
        let is_wide = width >= super::FULL_TITLE_WIDTH;
        let frame = match self.criterion(cx, panel) {
            Criterion::Hits { search, .. } if self.view == TuningView::Trade => Panel::new(
                capitalised(cx.settings.name_of_success()),
            )
            .notes(ttl_cursors::notes("by a search", search, self.cursor(cx, search))),
            Criterion::Hits { search, .. } => {
                Panel::new(if is_wide { search.title() } else { search.heading().into() }).notes(
                    ttl_cursors::notes(
                        cx.settings.name_of_success(),
                        search,
                        self.cursor(cx, search),
                    ),
                )
            }
            Criterion::Load { .. } => Panel::new("Busiest peers' load").note("messages per query"),
            Criterion::Broadcast => Panel::new("Seconds to broadcast").note("to every peer"),
        };
        let keys: &[&str] = match self.view {
            TuningView::Trade if panel == PANELS - 1 => &["a"],
            TuningView::Trade if panel == 0 => &[", ."],
            TuningView::Gamma | TuningView::Cutoff if panel == cx.panel => &["a", ", ."],
            _ => &[],
        };
        let hints = self.about().hints_for(keys);
        frame.numbered(panel, cx).hints(&hints)
    }

    fn chart(
        &self,
        cx: &Context,
        results: &[MeasuredCurve],
        panel: usize,
        area: Rect,
        ui: &mut Ui,
    ) {
        let knob = self.view.knob();
        let (tuned, others) = results.split_last().expect("the tuned model has a curve");
        let lesson = Lesson { settings: &cx.settings, knob, width: area.width.saturating_sub(4) };
        let lesson = (self.view != TuningView::Trade).then_some(lesson);
        let limit = lesson.as_ref().and_then(|lesson| lesson.limit(tuned));
        let frame = self.frame(cx, panel, area.width).foot(limit.unwrap_or_default());
        let mut inner = frame.draw_for_chart(area, ui);
        if results.iter().all(|results| results.points.is_empty()) {
            let failure = results.iter().find_map(|results| results.failure);
            return ui.placeholder(failure.unwrap_or("computing…"), inner);
        }
        if let Some(lesson) = lesson {
            let mut lines: Vec<_> =
                lesson.lines(tuned, others).into_iter().map(Line::centered).collect();
            lines.resize(lesson::HEIGHT.into(), Line::default());
            if inner.height >= bests::ROOMY_HEIGHT + 2 * results.len() as u16 {
                lines.insert(0, Line::default());
                lines.extend(bests::lines(&lesson, results, inner.width));
            }
            let height = lines.len() as u16;
            ui.lines_in(lines, take_last_rows(&mut inner, height));
        }
        let present = knob.value(&cx.settings.params);
        let mut figure = self.figure(cx, results, panel);
        if knob == Knob::Gamma && !cx.zoomed {
            charts::end_early(
                &mut figure,
                present.max(tuned.best().map_or(0.0, |best| best.value)),
            );
        }
        Plot::draw(&figure, Some(present), inner, ui);
    }

    /// What stands below the charts, which takes its rows from `area`: the legend, or the trade.
    fn summary(
        &self,
        cx: &Context,
        results: &[Vec<MeasuredCurve>; PANELS],
        area: &mut Rect,
        ui: &mut Ui,
    ) {
        let model = self.tuned(cx);
        let means = format!("means of {} runs", cx.settings.run_count());
        let basis = one_run_note(&cx.settings).unwrap_or(means);
        if self.view == TuningView::Trade {
            let [hits, load, time] = results.each_ref().map(|curves| &curves[curves.len() - 1]);
            let random = results.each_ref().map(|curves| &curves[0]);
            let trade = Trade { settings: &cx.settings, hits, load, time, random };
            let cursor = self.cursor(cx, Search::Fl);
            let ttl = cursor.ttl;
            let key = cursor.is_lowered().then(|| format!("TTL {ttl}, {}", RankedTtl::LOWERED));
            let panel = Panel::new(format!("What a cutoff buys with {model}"))
                .note(legend(&self.figure(cx, &results[0], 0).series))
                .foot(format!(
                    "flooding at {}; {basis}",
                    key.clone().unwrap_or(format!("TTL {ttl}"))
                ))
                .foot(key.unwrap_or_default())
                .foot(basis)
                .hints(&self.about().hints_for(&["v", "[ ]"]));
            return trade.draw(panel, area, ui);
        }
        let cursors = Search::ALL.map(|search| self.cursor(cx, search));
        let mut row = take_last_rows(area, 1).inner(Margin::new(1, 0));
        let figure = self.figure(cx, &results[cx.panel], cx.panel);
        let names = fitting_legend(&figure.series, row.width);
        let room = row.width.saturating_sub(names.width() as u16 + 2);
        let upright = format!("│ is your {}", self.view.knob().symbol());
        let mut remarks = vec![basis, upright];
        remarks.splice(1..1, ttl_cursors::lowered_key(cursors));
        if self.view.knob() == Knob::Gamma {
            remarks.push("flat lines ignore γ".into());
        }
        let wordings = (0..=remarks.len()).rev().map(|count| remarks[..count].join(" · "));
        Line::styled(fitting(wordings, room), FAINT).right_aligned().render(row, ui);
        ui.line(names, &mut row);
    }

    fn move_cursor(&mut self, cx: &Context, by: i32) -> Result<()> {
        let results = cx.comparison(Detail::RoughSearches).results();
        self.ttls.move_by(by, self.search(cx.panel), &cx.settings, &results)
    }

    fn move_focus(&mut self, cx: &mut Context, by: i32) -> Result<()> {
        let models: Vec<_> =
            cx.settings.models.iter().copied().filter(|&model| self.affects(model)).collect();
        if models.iter().all(|&model| model == self.tuned(cx)) {
            return Err(Error::invalid(
                "no other shown model can be tuned; press m to show more models",
            ));
        }
        cx.focus = cycle(&models, self.tuned(cx), by);
        Ok(())
    }

    fn adopt(&mut self, cx: &mut Context) -> Result<()> {
        let search = self.search(cx.panel);
        let ttl = self.cursor(cx, search).ttl;
        let mut criterion = Criterion::Hits { search, ttl };
        let mut aim = format!("{} {}", search.name(), search.at_ttl(ttl));
        if self.view == TuningView::Trade {
            criterion = Criterion::Broadcast;
            aim = format!("broadcast if {}", cx.settings.transfer().assumption());
        }
        let knob = self.view.knob();
        let symbol = knob.symbol();
        let tuned = self.plan(cx, &cx.settings, self.tuned(cx), criterion).results(cx);
        if !tuned.is_final {
            let wait = format!("the best {symbol} is not known until the curve is complete");
            return Err(Error::invalid(wait));
        }
        let best = tuned.best().ok_or_else(|| {
            Error::invalid(format!("{} cannot grow at any {symbol} here", tuned.model))
        })?;
        let purpose = format!("{}'s {aim}", tuned.model);
        if !best.is_clear() && best.score.is_saturated {
            let outcome = if cx.settings.has_copies() {
                "nearly always succeeds"
            } else {
                "reaches nearly everyone"
            };
            return Err(Error::invalid(format!("{purpose} {outcome} at any {symbol}")));
        }
        if !best.is_clear() {
            return Err(Error::invalid(format!("no {symbol} is clearly best for {purpose}")));
        }
        cx.set_params(knob.turned(&cx.settings.params, best.value))?;
        let mut news =
            format!("adopted {symbol} = {}, the best for {purpose}", knob.show(best.value));
        if best.lowest_tied < best.highest_tied {
            let _ = write!(news, "; {} are about as good", tied_values(knob, &best));
        }
        if let Some(note) = one_run_note(&cx.settings) {
            let _ = write!(news, " ({note})");
        }
        cx.announce(news);
        Ok(())
    }
}

impl Tab for TuningTab {
    fn about(&self) -> &'static About {
        self.view.about()
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        vec![
            key("a", "adopt the best value, or the quickest cutoff", Self::adopt),
            key(
                "v",
                "show the best γ, what a cutoff buys, or the best m for each search",
                |tab, cx| {
                    tab.view = cycle(&TuningView::ALL, tab.view, 1);
                    cx.panel = tab.view.first_panel();
                    Ok(())
                },
            ),
            key(".", "raise the chosen search's TTL", |tab, cx| tab.move_cursor(cx, 1)),
            key(",", "lower the chosen search's TTL", |tab, cx| tab.move_cursor(cx, -1)),
            key("]", "tune the next model", |tab, cx| tab.move_focus(cx, 1)),
            key("[", "tune the previous model", |tab, cx| tab.move_focus(cx, -1)),
        ]
    }

    fn views(&self) -> Vec<&'static About> {
        TuningView::ALL.map(TuningView::about).into()
    }

    fn show_view(&mut self, index: usize) {
        self.view = TuningView::ALL[index];
    }

    fn check_settings(&self, cx: &Context) -> Result<()> {
        if self.view.values(&cx.settings.params).is_empty() {
            // The mix leaves no γ to try.
            cx.settings.params.target()?;
        }
        cx.settings.params.growable().map(drop)
    }

    /// What places the cursors, then the whole range roughly, and only then each point in full.
    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let mut jobs = cx.comparison_measures(&[Detail::RoughSearches]);
        if cx.comparison(Detail::RoughSearches).readiness != Readiness::Final {
            return cx.results.previews_first(jobs);
        }
        let mut criteria: Vec<Criterion> =
            (0..PANELS).map(|panel| self.criterion(cx, panel)).collect();
        criteria.dedup_by_key(|&mut criterion| charts::detail(criterion));
        let mut plans = Vec::new();
        for model in self.models(cx).into_iter().rev() {
            plans.extend(
                criteria.iter().map(|&criterion| self.plan(cx, &cx.settings, model, criterion)),
            );
        }
        plans.extend(
            (0..PANELS).filter_map(|panel| self.pinned_plan(cx, self.criterion(cx, panel))),
        );
        jobs.extend(plans.into_iter().flat_map(CurvePlan::into_jobs));
        cx.results.previews_first(jobs)
    }

    fn draw(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        let results: [_; PANELS] = std::array::from_fn(|panel| self.results(cx, panel));
        if !(cx.zoomed && self.view == TuningView::Trade) {
            self.summary(cx, &results, &mut area, ui);
        }
        if cx.zoomed {
            return self.chart(cx, &results[cx.panel], cx.panel, area, ui);
        }
        let columns = Layout::horizontal([Constraint::Fill(1); PANELS]).split(area);
        for (panel, &column) in columns.iter().enumerate() {
            self.chart(cx, &results[panel], panel, column, ui);
        }
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["tuning-gamma", "trade", "tuning-m"]
    }

    fn place(&self, cx: &Context) -> Place {
        let at = self.searches().into_iter().map(|search| self.cursor(cx, search).ttl);
        Place { view: self.view as usize, at: at.collect() }
    }

    fn go_to(&mut self, place: &Place, cx: &mut Context) -> Result<()> {
        self.show_view(place.view);
        cx.panel = self.view.first_panel();
        for (search, &ttl) in self.searches().into_iter().zip(&place.at) {
            self.ttls.choose(search, ttl, &cx.settings);
        }
        Ok(())
    }

    fn focus(&self, cx: &Context) -> Model {
        self.tuned(cx)
    }

    fn set_focus(&self, model: Model, cx: &mut Context) -> Result<()> {
        if !self.affects(model) {
            return Err(Error::invalid(format!(
                "{model} does not use γ, so it has no best one; focus sra or sda, or use the view tuning-m"
            )));
        }
        cx.focus_on(model)
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let searches = self.view.knob().varied_in(&cx.settings.to_string());
        let overlays = self.view.knob().varied_in(&cx.settings.about_overlays());
        let transfer = cx.settings.transfer().in_brief();
        let figure = |panel| {
            let caption = match self.criterion(cx, panel) {
                Criterion::Hits { .. } => searches.clone(),
                Criterion::Load { .. } => overlays.clone(),
                Criterion::Broadcast => format!("{overlays}; {transfer}"),
            };
            Figure { caption: Some(caption), ..self.figure(cx, &self.results(cx, panel), panel) }
        };
        let figures = (0..PANELS).map(figure).collect();
        let caption = if self.view == TuningView::Trade {
            format!("{searches}; {transfer}")
        } else {
            searches
        };
        vec![Sheet::new("tuning", caption, figures)]
    }

    fn graph_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        cx.graph_choices(self.tuned(cx), cx.settings.params.nodes)
    }

    fn command(&self, cx: &Context) -> Command {
        let tuned = match self.view.knob() {
            Knob::Gamma => Setting::Gamma,
            Knob::Cutoff => Setting::M,
        };
        let mut wanted = self.about().offered.to_vec();
        wanted.retain(|&setting| setting != tuned && setting != Setting::Ttl);
        let mut models = self.models(cx);
        models.order();
        let command = Command::new("sweep", &cx.settings.with_few_sources(), &wanted)
            .with_list(&tuned.flag_name(), self.view.values(&cx.settings.params))
            .with(&Setting::Ttl.flag_name(), self.cursor(cx, self.search(cx.panel)).ttl)
            .with_models(&models);
        if self.view != TuningView::Trade {
            return command;
        }
        command.with_load(charts::detail(self.criterion(cx, 1)))
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.move_cursor(cx, notches)
    }
}
