//! What each action does.

use std::time::Duration;

use super::{App, Dialog, Field, Notice, Player, Prompt, Purpose, Request, Scroll, Tab};
use crate::base::{Error, Result};
use crate::experiment::{analysis, tuning};
use crate::growth::churn::{self, Victims};
use crate::io::preset;
use crate::measure::Search;
use crate::theory::{Params, show_gamma};
use crate::tui::keymap::Action;

/// The item `by` places after `current`, going round.
fn cycle<T: Copy + PartialEq>(items: &[T], current: T, by: i32) -> T {
    let at = items.iter().position(|&item| item == current).unwrap_or(0);
    items[(at as i32 + by).rem_euclid(items.len() as i32) as usize]
}

impl App {
    pub(super) fn perform(&mut self, action: Action) -> Option<Request> {
        if let Err(error) = self.try_perform(action) {
            self.notice = Some(Notice { text: error.to_string(), is_error: true });
        }
        (action == Action::Quit).then_some(Request::Quit)
    }

    fn try_perform(&mut self, action: Action) -> Result<()> {
        let (tab, field) = (self.tab, self.field);
        match action {
            Action::Show(tab) => self.show(tab),
            Action::NextTab(by) => self.show(cycle(&Tab::ALL, tab, by)),
            Action::Select(by) => self.field = cycle(tab.fields(), field, by),
            Action::Adjust(by) | Action::AdjustFar(by) => {
                let mut settings = self.settings.clone();
                field.adjust(&mut settings, by > 0, action == Action::AdjustFar(by));
                self.adopt(settings)?;
            }
            Action::Type => self.ask(Purpose::Value(field)),
            Action::Fix | Action::ChooseFix if self.feasibility.is_feasible() => {
                self.notice = Some(Notice {
                    text: "nothing to fix: every check passes".into(),
                    is_error: false,
                });
            }
            Action::Fix => self.apply_fix(0)?,
            Action::ChooseFix => self.dialog = Some(Dialog::Fixes(0)),
            Action::Step(by) => {
                self.playing = false;
                self.player().step(by);
            }
            Action::Play => {
                let player = self.player();
                player.at = if player.at == player.end { 0 } else { player.at };
                self.playing = !self.playing;
            }
            Action::Speed(by) => self.player().change_speed(by),
            Action::GoTo => self.ask(Purpose::GoTo),
            Action::Focus(by) if tab == Tab::Churn => {
                self.settings.churn.model = cycle(&churn::MODELS, self.settings.churn.model, by);
            }
            Action::Focus(by) => {
                let mut models = self.settings.models.clone();
                if tab == Tab::Tuning && models.iter().any(|model| model.uses_gamma()) {
                    models.retain(|model| model.uses_gamma());
                }
                self.focus = cycle(&models, self.focus, by);
            }
            Action::Models => self.dialog = Some(Dialog::Models(self.focus as usize)),
            Action::NextPanel => self.panels[tab as usize] = (self.panel() + 1) % tab.panels(),
            Action::Zoom => self.zoomed = !self.zoomed,
            Action::Cursor(by) => {
                let (ttl, search) = (self.settings.ttl, self.panel());
                let cursor = if tab == Tab::Tuning {
                    &mut self.tuning_ttls[search]
                } else {
                    &mut self.cursor
                };
                *cursor = (*cursor).min(ttl).saturating_add_signed(by).clamp(1, ttl);
            }
            Action::Page(by) => self.scrolled().by_pages(by),
            Action::Jump(by) if tab == Tab::Feasibility => self.scrolled().by_pages(by * i32::MAX),
            Action::Jump(by) => self.try_perform(Action::Step(by * i32::MAX))?,
            Action::Panels => self.one_panel_each = !self.one_panel_each,
            Action::Adopt => self.adopt_best_gamma()?,
            Action::Victims => {
                self.settings.churn.victims =
                    cycle(&[Victims::Random, Victims::Hubs], self.settings.churn.victims, 1);
            }
            Action::Repair => self.settings.churn.repair = !self.settings.churn.repair,
            Action::Import => self.ask(Purpose::Import),
            Action::Match => self.match_real()?,
            Action::Save => self.ask(Purpose::Save),
            Action::Open => self.ask(Purpose::Open(preset::list())),
            Action::Export => self.ask(Purpose::Export(self.offers()?)),
            Action::Log => self.log_shown = !self.log_shown,
            Action::Help => self.dialog = Some(Dialog::Help(Scroll::default())),
            Action::Back => (self.zoomed, self.log_shown) = (false, false),
            Action::Quit => {}
        }
        Ok(())
    }

    /// Moves the playing tab on, once the step it shows has been computed.
    pub fn play(&mut self, elapsed: Duration) {
        let job = if self.tab == Tab::Churn { self.churn_job() } else { self.frames_job() };
        match job.as_ref().map(|job| self.results.get(job)) {
            Ok(Some(Ok(_))) => self.player().play(elapsed),
            Ok(None) => {}
            _ => self.playing = false,
        }
        self.playing &= self.player().at < self.player().end;
    }

    fn show(&mut self, tab: Tab) {
        (self.tab, self.zoomed, self.playing) = (tab, false, false);
        if !tab.fields().contains(&self.field) {
            self.field = Field::K;
        }
    }

    fn ask(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Prompt(Prompt::new(purpose)));
    }

    pub(super) fn player(&mut self) -> &mut Player {
        if self.tab == Tab::Churn { &mut self.events } else { &mut self.joins }
    }

    /// The list that scrolling moves on the Feasibility tab.
    pub(super) fn scrolled(&self) -> &Scroll {
        if self.panel() == 2 { &self.list_scroll } else { &self.table_scroll }
    }

    fn set_params(&mut self, params: Params, news: String) -> Result<()> {
        self.adopt(crate::experiment::Settings { params, ..self.settings.clone() })?;
        self.announce(news);
        Ok(())
    }

    pub(super) fn apply_fix(&mut self, index: usize) -> Result<()> {
        let fix = self.feasibility.fixes()[index];
        self.set_params(fix.applied_to(&self.settings.params), format!("fixed: {fix}"))
    }

    fn adopt_best_gamma(&mut self) -> Result<()> {
        let search = Search::ALL[self.panel()];
        let ttl = self.tuning_ttl(search);
        let best = tuning::best(&self.tuning_curve().0, search, ttl).filter(|_| !self.waiting);
        let (gamma, _) = best
            .ok_or_else(|| Error::invalid("the best γ is not known until the curve is complete"))?;
        let news = format!(
            "adopted γ = {}, the best for {} at TTL {ttl}",
            show_gamma(gamma),
            search.name()
        );
        self.set_params(Params { gamma, ..self.settings.params }, news)
    }

    fn match_real(&mut self) -> Result<()> {
        let real = self.real_job().and_then(|job| self.results.measured(&job));
        let real = real.ok_or_else(|| {
            Error::invalid("there is no real overlay to match yet; i imports one")
        })?;
        let params = analysis::matching(real, &self.settings.params);
        let highest = real.histogram.highest();
        let news = format!(
            "matched k = {}, m = {} (its highest degree is {highest}) and n",
            params.k, params.m
        );
        // NF must forward equally on both for the comparison to be fair.
        self.settings.fanout = params.k;
        self.set_params(params, news)
    }
}
