//! The keys that work on every tab, and what they do.

use super::{App, Dialog, Prompt, Purpose, Request};
use crate::base::{Error, Result};
use crate::io::preset;
use crate::tui::context::cycle;
use crate::tui::keys::{Key, Label};
use crate::tui::widgets::Scroll;

type AppKey = Key<fn(&mut App) -> Result<()>>;

fn keys() -> Vec<AppKey> {
    let key = AppKey::new;
    vec![
        key("↓ j", "select the next parameter", |app| app.select(1)),
        key("↑ k", "select the previous parameter", |app| app.select(-1)),
        key("→ l", "raise the parameter", |app| app.adjust(1)),
        key("← h", "lower the parameter", |app| app.adjust(-1)),
        key("> Shift-→", "raise it by a large step", |app| app.adjust_far(1)),
        key("< H Shift-←", "lower it by a large step", |app| app.adjust_far(-1)),
        key("Enter", "type a value: 2.5, 50k, 5e4, min, pure", |app| {
            app.ask(Purpose::Value(app.field))
        }),
        key("f", "fix infeasible parameters", |app| app.apply_fix(0)),
        key("F", "choose among the fixes", App::offer_fixes),
        key("Tab", "show the next tab; a digit shows that tab", |app| app.turn(1)),
        key("Shift-Tab", "show the previous tab", |app| app.turn(-1)),
        key("c", "choose the next panel", App::choose_panel),
        key("z", "zoom the chosen panel", App::zoom),
        key("m", "hide and show models, SDA-tight too", |app| {
            app.open(Dialog::Models(app.cx.focus as usize))
        }),
        key("P", "pin the results as a ghost, or unpin them", |app| app.cx.toggle_pin()),
        key("s", "save a preset", |app| app.ask(Purpose::Save)),
        key("o", "open a preset", |app| app.ask(Purpose::Open(preset::list()))),
        key("e", "export this view's figures, or a graph", App::export),
        key("i", "import a real overlay from a graph file", |app| app.ask(Purpose::Import)),
        key("M", "match n, k and m to the real overlay", |app| app.cx.match_real()),
        key("L", "show or hide the log", App::toggle_log),
        key("Esc", "close a dialog, the zoom or the log", App::back),
        key("?", "help: keys, symbols and models", |app| app.open(Dialog::Help(Scroll::default()))),
        key("q Ctrl-C", "quit", |app| app.request(Request::Quit)),
        key("Ctrl-Z", "suspend", |app| app.request(Request::Suspend)),
        key("Ctrl-L", "redraw the screen", |app| app.request(Request::Redraw)),
    ]
}

impl App {
    /// The keys that work on every tab.
    pub fn labels() -> Vec<Label> {
        keys().iter().map(|key| key.label).collect()
    }

    /// Acts on the named key.
    pub(super) fn press(&mut self, name: &str) -> Result<()> {
        if let Some(outcome) = self.tabs[self.shown].press(name, &mut self.cx) {
            outcome?;
            return self
                .cx
                .question
                .take()
                .map_or(Ok(()), |asked| self.ask(Purpose::Answer(asked)));
        }
        if let Some(key) = keys().iter().find(|key| key.label.has(name)) {
            return (key.action)(self);
        }
        if let Some(number) = name.parse().ok().filter(|n| (1..=self.tabs.len()).contains(n)) {
            self.show(number - 1);
        }
        Ok(())
    }

    fn select(&mut self, by: i32) -> Result<()> {
        self.field = cycle(self.tab().about().fields, self.field, by);
        Ok(())
    }

    pub(super) fn adjust(&mut self, by: i32) -> Result<()> {
        let mut settings = self.cx.settings.clone();
        self.field.adjust(&mut settings, by > 0, false);
        self.cx.adopt(settings)
    }

    fn adjust_far(&mut self, by: i32) -> Result<()> {
        let mut settings = self.cx.settings.clone();
        self.field.adjust(&mut settings, by > 0, true);
        self.cx.adopt(settings)
    }

    fn turn(&mut self, by: i32) -> Result<()> {
        self.show((self.shown as i32 + by).rem_euclid(self.tabs.len() as i32) as usize);
        Ok(())
    }

    fn choose_panel(&mut self) -> Result<()> {
        self.cx.panel = (self.cx.panel + 1) % self.tab().about().panels;
        Ok(())
    }

    fn zoom(&mut self) -> Result<()> {
        self.cx.zoomed = !self.cx.zoomed;
        Ok(())
    }

    fn toggle_log(&mut self) -> Result<()> {
        self.log_shown = !self.log_shown;
        Ok(())
    }

    fn back(&mut self) -> Result<()> {
        if self.tabs[self.shown].dismiss() {
            return Ok(());
        }
        if !self.cx.zoomed && !self.log_shown {
            return Err(Error::invalid("there is nothing to close; q quits"));
        }
        (self.cx.zoomed, self.log_shown) = (false, false);
        Ok(())
    }

    fn needs_fixing(&self) -> Result<()> {
        match self.cx.feasibility.is_feasible() {
            true => Err(Error::invalid("nothing to fix: every check passes")),
            false => Ok(()),
        }
    }

    fn offer_fixes(&mut self) -> Result<()> {
        self.needs_fixing()?;
        self.open(Dialog::Fixes(0))
    }

    pub(super) fn apply_fix(&mut self, index: usize) -> Result<()> {
        self.needs_fixing()?;
        let fix = self.cx.feasibility.fixes()[index];
        self.cx.set_params(fix.applied_to(&self.cx.settings.params))?;
        self.cx.announce(format!("fixed: {fix}"));
        Ok(())
    }

    fn export(&mut self) -> Result<()> {
        // Keys earlier in this batch may have changed what the tab is waiting for.
        if !self.pending_jobs(&[]).is_empty() {
            return Err(Error::invalid(
                "results are still coming in; export when they are complete",
            ));
        }
        let offers = self.tab().offers(&self.cx);
        if offers.is_empty() {
            return Err(Error::invalid("there is nothing to export at these settings"));
        }
        self.ask(Purpose::Export(offers))
    }

    fn ask(&mut self, purpose: Purpose) -> Result<()> {
        self.open(Dialog::Prompt(Prompt::new(purpose)))
    }

    fn open(&mut self, dialog: Dialog) -> Result<()> {
        self.dialog = Some(dialog);
        Ok(())
    }

    fn request(&mut self, request: Request) -> Result<()> {
        self.request = Some(request);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::{keys, tabs};

    #[test]
    fn every_key_exists_and_none_hides_another() {
        for tab in tabs::all() {
            let labels = [tab.labels(), App::labels()].concat();
            for name in labels.iter().flat_map(|label| label.keys.split(' ')) {
                assert_eq!(keys::name(keys::named(name)), name);
                assert_eq!(labels.iter().filter(|label| label.has(name)).count(), 1, "{name}");
            }
        }
    }
}
