//! The keys that work on every tab, and what they do.

use super::{App, Dialog, ImportForm, LoopRequest, Prompt, Purpose, palette};
use crate::base::{Error, Result, text::printable};
use crate::experiment::Stride;
use crate::io::preset;
use crate::theory::{Fix, Mix};
use crate::tui::context::{ExportChoice, cycle};
use crate::tui::keys::{Key, Label};
use crate::tui::logger::LogPages;
use crate::tui::widgets::Scroll;

type AppKey = Key<fn(&mut App) -> Result<()>>;

/// The keys that give the terminal back.
pub const QUIT: &str = "q Ctrl-C";
pub const SUSPEND: &str = "Ctrl-Z";

/// The keys below that act on what the tab shows.
const ON_THE_TAB: [&str; 3] = ["c", "z", "e"];

fn keys() -> Vec<AppKey> {
    let key = AppKey::new;
    vec![
        key("↓ j", "select the next parameter", |app| app.select(1)),
        key("↑ k", "select the previous parameter", |app| app.select(-1)),
        key("→ l", "raise the parameter", |app| app.adjust(1, Stride::Small)),
        key("← h", "lower the parameter", |app| app.adjust(-1, Stride::Small)),
        key("> Shift-→", "raise the parameter by a large step", |app| {
            app.adjust(1, Stride::Large)
        }),
        key("< H Shift-←", "lower the parameter by a large step", |app| {
            app.adjust(-1, Stride::Large)
        }),
        key("Enter", "type a value: 2.5, 50k, 5e4, min, pure", |app| {
            app.ask(Purpose::Value(app.selected))
        }),
        key("f", "fix infeasible parameters", App::fix),
        key("F", "choose among the fixes", App::offer_fixes),
        key("Tab", "show the next tab; a digit shows that tab", |app| app.turn(1)),
        key("Shift-Tab", "show the previous tab", |app| app.turn(-1)),
        key("c", "choose the next panel", App::choose_panel),
        key("z", "zoom the chosen panel", App::zoom),
        key("m", "hide and show models, among them three extra ones", |app| {
            app.open(Dialog::Models(app.cx.focus as usize))
        }),
        key("u", "undo a change of settings", |app| app.history.undo(&mut app.cx)),
        key("U", "redo an undone change", |app| app.history.redo(&mut app.cx)),
        key("P", "pin the results to compare later ones with, or unpin them", |app| {
            app.cx.toggle_pin()
        }),
        key("s", "save a preset", |app| app.ask(Purpose::Save)),
        key("o", "open a preset, or delete one", |app| app.ask(Purpose::Open(preset::list()))),
        key("O", "reload the last preset, after you have edited it", |app| app.cx.reload_preset()),
        key("e", "export this view's figures, or a graph", App::export),
        key("i", "import a real overlay from a graph file", App::ask_for_graph),
        key("M", "match n, k and m to the real overlay", |app| app.cx.match_real()),
        key(
            "y",
            "show and copy the command for this view; after e, for its charts",
            App::copy_command,
        ),
        key(":", "find any action, preset or word by name", |app| {
            app.ask(Purpose::Palette(palette::items(&app.tabs, app.shown, App::labels())))
        }),
        key("t", "take the tour, or go to its next stop", App::tour_on),
        key("T", "go to the tour's previous stop", App::tour_back),
        key("L", "show or hide the log, which PgUp and PgDn scroll", App::toggle_log),
        key("Esc", "close a dialog, a query, the zoom, the log or the tour", App::back),
        key("?", "help: keys, words and models", |app| app.open(Dialog::Help(Scroll::default()))),
        key(QUIT, "quit", App::quit),
        key(SUSPEND, "suspend", |app| app.request(LoopRequest::Suspend)),
        key("Ctrl-L", "redraw the screen", |app| app.request(LoopRequest::Redraw)),
    ]
}

#[expect(
    clippy::unnecessary_wraps,
    reason = "the actions in the table of keys share one signature"
)]
impl App {
    /// The keys that work on every tab.
    pub fn labels() -> Vec<Label> {
        keys().iter().map(|key| key.label).collect()
    }

    /// Acts on the named key.
    pub(super) fn press(&mut self, name: &str) -> Result<()> {
        if let Some(log) = &self.log
            && ["PgUp", "PgDn"].contains(&name)
        {
            log.turn(if name == "PgUp" { -1 } else { 1 });
            return Ok(());
        }
        if ON_THE_TAB.contains(&name) || self.tab().labels().iter().any(|label| label.has(name)) {
            self.tab().check_settings(&self.cx)?;
        }
        if let Some(outcome) = self.tabs[self.shown].press(name, &mut self.cx) {
            outcome?;
            self.select_an_offered_setting();
            return match self.cx.question.take() {
                Some(question) => self.ask(Purpose::Answer(question)),
                None => Ok(()),
            };
        }
        if let Some(key) = keys().iter().find(|key| key.label.has(name)) {
            return (key.action)(self);
        }
        if let Some(number) = name.parse().ok().filter(|n| (1..=self.tabs.len()).contains(n)) {
            self.show(number - 1);
            return Ok(());
        }
        let having_it =
            self.tabs.iter().filter(|tab| tab.labels().iter().any(|label| label.has(name)));
        let tabs: Vec<_> = having_it.map(|tab| tab.about().name).collect();
        let name = printable(name);
        Err(Error::invalid(if tabs.is_empty() {
            format!(
                "{name} does nothing; Enter types a value, ? lists the keys, and : finds an action"
            )
        } else {
            format!("{name} does nothing on this tab; it works on {}", tabs.join(", "))
        }))
    }

    fn select(&mut self, by: i32) -> Result<()> {
        self.selected = cycle(self.tab().about().offered, self.selected, by);
        Ok(())
    }

    pub(super) fn adjust(&mut self, by: i32, stride: Stride) -> Result<()> {
        let mut settings = self.cx.settings.clone();
        self.selected.adjust(&mut settings, by > 0, stride);
        if settings == self.cx.settings {
            let label = self.selected.words().label;
            let value = self.selected.shown(&settings);
            let end = if by > 0 { "highest" } else { "lowest" };
            return Err(Error::invalid(format!("{label} = {value} is its {end} step")));
        }
        self.cx.adopt(settings)
    }

    fn turn(&mut self, by: i32) -> Result<()> {
        self.show((self.shown as i32 + by).rem_euclid(self.tabs.len() as i32) as usize);
        Ok(())
    }

    fn choose_panel(&mut self) -> Result<()> {
        if self.tab().about().panels == 1 {
            return Err(Error::invalid("this tab has only one panel to choose"));
        }
        self.cx.panel = (self.cx.panel + 1) % self.tab().about().panels;
        Ok(())
    }

    fn zoom(&mut self) -> Result<()> {
        self.cx.zoomed = !self.cx.zoomed;
        Ok(())
    }

    fn toggle_log(&mut self) -> Result<()> {
        self.log = if self.log.is_some() { None } else { Some(LogPages::default()) };
        Ok(())
    }

    fn back(&mut self) -> Result<()> {
        if std::mem::take(&mut self.quits_after_export) || self.tabs[self.shown].dismiss() {
            return Ok(());
        }
        if self.cx.zoomed || self.log.is_some() {
            self.cx.zoomed = false;
            self.log = None;
            return Ok(());
        }
        if self.tour.is_none() {
            return Err(Error::invalid("there is nothing to close; q quits"));
        }
        self.end_tour()
    }

    /// Whether there is a mix, and the tab takes none.
    pub fn refuses_the_mix(&self) -> bool {
        !self.tab().about().takes_a_mix() && !self.cx.settings.params.mix.is_none()
    }

    /// The fixes that suit this tab, the nearest first. Fails if there is nothing to fix.
    fn fixes(&self) -> Result<Vec<Fix>> {
        if self.refuses_the_mix() {
            return Ok(vec![Fix { mix: Some(Mix::NONE), ..Fix::default() }]);
        }
        if self.cx.feasibility.is_feasible() {
            return Err(Error::invalid("nothing to fix: every check passes"));
        }
        // The list cannot become empty: for parameters without a mix, only the last fix adds one.
        let mut fixes = self.cx.fixes.clone();
        fixes.retain(|fix| fix.mix.is_none() || self.tab().about().takes_a_mix());
        Ok(fixes)
    }

    fn fix(&mut self) -> Result<()> {
        let nearest = self.fixes()?[0];
        self.cx.apply_fix(&nearest)
    }

    fn offer_fixes(&mut self) -> Result<()> {
        self.open(Dialog::Fixes { fixes: self.fixes()?, marked: 0 })
    }

    fn ask_for_graph(&mut self) -> Result<()> {
        self.import_forms += 1;
        let form = ImportForm::new(self.import_forms, self.cx.take_failed_import());
        self.open(Dialog::Import(form))
    }

    fn copy_command(&mut self) -> Result<()> {
        let drawing = self.drawing_command();
        let numbers = self.tab().command(&self.cx);
        let (command, remark) = match &self.exported {
            Some((exported, folder)) if *exported == drawing => (
                drawing.with("--plot", folder.display()),
                format!(
                    "It draws the exported charts again. For the results as tables, run:\n{}",
                    printable(&numbers.to_string())
                ),
            ),
            _ => (
                numbers,
                "After you export with e, y shows the command that draws the charts.".into(),
            ),
        };
        let line = printable(&command.to_string());
        self.open(Dialog::Command { line: line.clone(), caveat: command.caveat, remark })?;
        self.request(LoopRequest::Copy(line))
    }

    /// An export is finished first, unless the user insists.
    fn quit(&mut self) -> Result<()> {
        if self.exports.is_empty() || self.quits_after_export {
            return self.request(LoopRequest::Quit);
        }
        self.quits_after_export = true;
        self.cx.announce("finishing the export, then quitting · q abandons it · Esc stays".into());
        Ok(())
    }

    fn export(&mut self) -> Result<()> {
        if !self.exports.is_empty() {
            return Err(Error::invalid("an export is being written; export again when it is done"));
        }
        // Keys earlier in this batch may have changed what the tab is waiting for.
        if !self.pending_jobs(&[]).is_empty() {
            return Err(Error::invalid(
                "results are still coming in; export when they are complete",
            ));
        }
        let sheets = self.sheets();
        let mut choices = self.tab().graph_choices(&self.cx);
        if !sheets.is_empty() {
            choices.insert(0, ExportChoice::figures(sheets, self.drawing_command()));
        }
        if choices.is_empty() {
            return Err(Error::invalid("there is nothing to export at these settings"));
        }
        self.ask(Purpose::Export(choices))
    }

    pub(super) fn ask(&mut self, purpose: Purpose) -> Result<()> {
        self.open(Dialog::Prompt(Prompt::new(purpose)))
    }

    fn open(&mut self, dialog: Dialog) -> Result<()> {
        self.dialog = Some(dialog);
        Ok(())
    }

    fn request(&mut self, request: LoopRequest) -> Result<()> {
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
            let hints = tab.views().into_iter().flat_map(|about| about.hints);
            for name in hints.flat_map(|(keys, _)| keys.split(' ')) {
                assert!(
                    labels.iter().any(|label| label.has(name)),
                    "{name} is hinted but not bound"
                );
            }
            for name in labels.iter().flat_map(|label| label.keys.split(' ')) {
                assert_eq!(keys::name(keys::named(name)), name);
                assert_eq!(labels.iter().filter(|label| label.has(name)).count(), 1, "{name}");
            }
        }
    }
}
