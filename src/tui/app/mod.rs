//! The shell around the tabs: input, dialogs, and the keys that work everywhere.

mod action;
mod dialog;
mod history;
pub mod import_form;
mod input;
mod keymap;
mod navigation;
pub mod palette;
mod prompt;
mod tour;
mod word_edit;

use std::path::PathBuf;
use std::time::Duration;

use ratatui::layout::Rect;

pub use dialog::Dialog;
pub use import_form::ImportForm;
pub use prompt::{Prompt, Purpose, matching_presets};
pub use tour::{STOPS, Tour};

use super::context::{Command, Context, Export, Import, Real};
use super::logger::LogPages;
use super::tabs::{self, Tab};
use super::terminal::Selectable;
use super::widgets::Spot;
use super::work::{AnyJob, Finished, Job, PANICKED};
use crate::base::Result;
use crate::experiment::{Setting, Settings};
use crate::io::figures::Sheet;
use history::History;

/// What the application asks of the event loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoopRequest {
    Quit,
    /// Stop until `fg`, with whatever script has started the program.
    Suspend,
    Redraw,
    /// Offer this text to the clipboard.
    Copy(String),
}

pub struct App {
    pub cx: Context,
    pub tabs: Vec<Box<dyn Tab>>,
    /// The index of the present tab.
    pub shown: usize,
    /// The panel that was chosen when each tab was left.
    panels: Vec<usize>,
    /// The setting that the arrow keys adjust.
    pub selected: Setting,
    /// The position in the log, while that is shown.
    pub log: Option<LogPages>,
    pub dialog: Option<Dialog>,
    pub tour: Option<Tour>,
    /// Whether this is the first start, at which the footer points to the tour until another tab
    /// is shown.
    pub is_new_here: bool,
    /// What the worker is doing, and how far it has come.
    pub activity: Option<(String, f64)>,
    /// Where the last frame put what the mouse can reach.
    pub spots: Vec<(Rect, Spot)>,
    /// What the last frame offered for selecting.
    pub selectable: Option<Selectable>,
    /// The spot that the mouse button went down on, while it stays down.
    held: Option<input::Held>,
    history: History,
    exports: Vec<AnyJob>,
    /// The command that draws the figures of the latest export, and their folder.
    exported: Option<(Command, PathBuf)>,
    quits_after_export: bool,
    /// How many import dialogs have been opened.
    import_forms: u32,
    request: Option<LoopRequest>,
}

impl App {
    pub fn new(settings: Settings) -> Result<Self> {
        let tabs = tabs::all();
        Ok(Self {
            history: History::new(settings.clone()),
            cx: Context::new(settings)?,
            panels: vec![0; tabs.len()],
            tabs,
            shown: 0,
            selected: Setting::K,
            log: None,
            dialog: None,
            tour: None,
            is_new_here: false,
            activity: None,
            spots: Vec::new(),
            selectable: None,
            held: None,
            exports: Vec::new(),
            exported: None,
            quits_after_export: false,
            import_forms: 0,
            request: None,
        })
    }

    /// The present tab.
    pub fn tab(&self) -> &dyn Tab {
        self.tabs[self.shown].as_ref()
    }

    /// The jobs still to be done, the most urgent first. A `running` job that another tab wants is
    /// left to finish, unless it holds up one of this tab's.
    pub fn pending_jobs(&mut self, running: &[AnyJob]) -> Vec<AnyJob> {
        let jobs = |tab: &dyn Tab, cx: &Context| {
            if tab.check_settings(cx).is_ok() { tab.jobs(cx) } else { Vec::new() }
        };
        let mut wanted = Vec::new();
        if let Some(Dialog::Import(form)) = &self.dialog
            && let Some(preview) = form.preview()
        {
            wanted.push(preview.erased());
        }
        if let Some(import) = self.cx.import_job() {
            wanted.push(import.erased());
        }
        wanted.extend(jobs(self.tab(), &self.cx));
        let mut pending = self.cx.results.missing(wanted);
        pending.extend(self.exports.iter().cloned());
        self.cx.waiting = !pending.is_empty();
        let busy: Vec<_> = pending.iter().map(|job| job.lane()).collect();
        for job in running {
            let is_wanted =
                || self.tabs.iter().any(|tab| job.is_among(&jobs(tab.as_ref(), &self.cx)));
            if !busy.contains(&job.lane()) && is_wanted() {
                pending.push(job.clone());
            }
        }
        pending
    }

    /// The present view's sheets that have something on them.
    pub fn sheets(&self) -> Vec<Sheet> {
        let mut sheets = self.tab().sheets(&self.cx);
        sheets.retain(|sheet| sheet.panels.iter().any(|panel| !panel.series.is_empty()));
        self.cx.name_the_pin(&mut sheets);
        sheets
    }

    /// The exports that have not been written yet.
    pub fn exports(&self) -> &[AnyJob] {
        &self.exports
    }

    pub fn receive(&mut self, job: AnyJob, finished: Finished) -> Option<LoopRequest> {
        let Some(export) = job.downcast::<Export>() else {
            self.keep(job, finished);
            return None;
        };
        self.exported = export.drawing().filter(|_| finished.is_ok());
        self.exports.retain(|export| !export.equals(&job));
        let quits = std::mem::take(&mut self.quits_after_export) && finished.is_ok();
        match finished {
            Ok(news) => self.cx.announce(news.downcast_ref().cloned().unwrap_or_default()),
            Err(error) => self.alert("Nothing was exported", error),
        }
        quits.then_some(LoopRequest::Quit)
    }

    fn keep(&mut self, job: AnyJob, finished: Finished) {
        let import = job.downcast::<Import>();
        let is_new_graph =
            import.is_some_and(|import| self.cx.end_opening(import, finished.is_ok()));
        let is_preview = job.downcast::<import_form::PreviewJob>().is_some();
        match &finished {
            Err(error) if is_new_graph => {
                self.history.forget_graph(self.cx.settings.graph.clone());
                return self.alert("The graph was not opened", error.clone());
            }
            // A panic has logged itself, and the import dialog shows why a preview failed.
            Err(error) if error == PANICKED || is_preview => {}
            Err(error) => log::error!("{}: {error}", job.label()),
            Ok(output) => {
                if is_new_graph && let Some(real) = output.downcast_ref() {
                    self.announce_graph(&job.label(), real);
                }
            }
        }
        self.cx.results.insert(job, finished);
    }

    fn announce_graph(&mut self, name: &str, Real { reading, .. }: &Real) {
        self.cx.announce(format!(
            "{name} is now on Compare, Degrees, Costs and Shape · M matches the models to it"
        ));
        if !reading.warnings.is_empty() {
            let doubts = reading.warnings.join(". ");
            let text = format!("{doubts}. It was {reading}; i sets how its rows are read.");
            self.alert("The graph was opened, with a doubt", text);
        }
    }

    /// Moves the present tab on in time.
    pub fn tick(&mut self, elapsed: Duration) {
        match self.tab().check_settings(&self.cx) {
            Ok(()) => self.tabs[self.shown].tick(&self.cx, elapsed),
            Err(_) => self.tabs[self.shown].leave(),
        }
    }

    /// Shows a failure in a dialog, unless that would throw away what the user is typing.
    fn alert(&mut self, title: &'static str, text: String) {
        log::error!("{text}");
        match self.dialog {
            None => self.dialog = Some(Dialog::Alert { title, text }),
            Some(_) => self.cx.complain(text),
        }
    }
}
