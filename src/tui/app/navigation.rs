//! Takes the user to a tab: by its index, for one of its settings, or along the tour.

use super::{App, STOPS, Tour};
use crate::base::{Error, Result};
use crate::experiment::Setting;
use crate::tui::tabs::{self, About};

impl App {
    pub fn show(&mut self, index: usize) {
        self.is_new_here = false;
        self.tabs[self.shown].leave();
        self.panels[self.shown] = self.cx.panel;
        self.shown = index;
        self.cx.panel = self.panels[index];
        self.cx.zoomed = false;
        self.select_an_offered_setting();
    }

    /// Another tab or view may not offer the setting that was selected.
    pub fn select_an_offered_setting(&mut self) {
        if !self.tab().about().offered.contains(&self.selected) {
            self.selected = Setting::K;
        }
    }

    /// Selects a setting. If it is not on screen, a view of this tab or else of the first tab that
    /// offers it is shown.
    pub(super) fn go_to_setting(&mut self, setting: Setting) {
        let offers_it = |about: &About| about.offered.contains(&setting);
        let view_with_it =
            |tab: usize| Some((tab, self.tabs[tab].views().into_iter().position(offers_it)?));
        if !offers_it(self.tab().about())
            && let Some((tab, view)) =
                [self.shown].into_iter().chain(0..self.tabs.len()).find_map(view_with_it)
        {
            self.show(tab);
            if !offers_it(self.tab().about()) {
                self.tabs[tab].show_view(view);
                self.cx.panel = 0;
            }
        }
        self.selected = setting;
    }

    /// Starts the tour, goes on, or ends it after the last stop.
    pub(super) fn tour_on(&mut self) -> Result<()> {
        match self.tour.as_ref().map_or(0, |tour| tour.stop + 1) {
            next if next < STOPS.len() => self.visit(next),
            _ => self.end_tour(),
        }
    }

    pub(super) fn tour_back(&mut self) -> Result<()> {
        match self.tour.as_ref().map(|tour| tour.stop) {
            None => Err(Error::invalid("no tour is under way; t starts it")),
            Some(0) => Err(Error::invalid("this is the first stop; Esc ends the tour")),
            Some(stop) => self.visit(stop - 1),
        }
    }

    pub(super) fn end_tour(&mut self) -> Result<()> {
        if let Some(tour) = self.tour.take() {
            let tab = tour.end(&mut self.cx)?;
            self.show(tab);
        }
        Ok(())
    }

    fn visit(&mut self, index: usize) -> Result<()> {
        let tour = self.tour.get_or_insert_with(|| Tour::begin(&self.cx, self.shown));
        let stop = tour.go_to(index, &mut self.cx)?;
        let tab = self.tabs.iter().position(|tab| tab.about().name == stop.tab);
        let tab = tab.expect("the tour visits tabs that exist");
        // The stop speaks of the tab as it is at the start.
        self.tabs[tab] = tabs::all().swap_remove(tab);
        self.tabs[tab].show_view(stop.view);
        self.show(tab);
        self.cx.panel = stop.panel;
        self.selected = stop.selected;
        self.log = None;
        match stop.step {
            Some(number) => self.tabs[self.shown].answer(&mut self.cx, &number.to_string()),
            None => Ok(()),
        }
    }
}
