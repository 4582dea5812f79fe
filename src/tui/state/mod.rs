//! Everything the application knows. Views read it, and only input and finished jobs change it.

mod actions;
mod dialog;
mod exports;
mod field;
mod input;
mod needs;
mod player;
mod prompt;
mod scroll;
mod tab;

use std::cell::RefCell;
use std::path::PathBuf;

use ratatui::layout::Rect;

pub use dialog::Dialog;
pub use field::Field;
pub use needs::Row;
pub use player::Player;
pub use prompt::{Prompt, Purpose};
pub use scroll::Scroll;
pub use tab::Tab;

use super::keymap::Action;
use super::work::{Finished, Job, Outcome, Results};
use crate::base::Result;
use crate::experiment::Settings;
use crate::growth::Model;
use crate::measure::Search;
use crate::theory::Feasibility;

/// What the application asks of the event loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Suspend,
    Redraw,
}

/// What a click or the wheel means at a place on screen.
#[derive(Clone, Copy, Debug)]
pub enum Spot {
    Action(Action),
    Field(Field),
    Panel(usize),
}

/// A line of news that stays until the next key.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

pub struct App {
    pub settings: Settings,
    /// The verdict on `settings.params`.
    pub feasibility: Feasibility,
    pub results: Results,
    /// What the worker is doing, and how far it has come.
    pub activity: Option<(String, f64)>,
    waiting: bool,

    pub tab: Tab,
    pub field: Field,
    pub focus: Model,
    /// The chosen panel of each tab.
    panels: [usize; Tab::ALL.len()],
    pub zoomed: bool,
    pub log_shown: bool,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    /// Where the last frame put what the mouse can reach.
    pub spots: RefCell<Vec<(Rect, Spot)>>,

    pub table_scroll: Scroll,
    pub list_scroll: Scroll,
    pub joins: Player,
    pub events: Player,
    pub playing: bool,
    /// The TTL that Compare reads off, and those at which Tuning reads each search.
    pub cursor: u32,
    pub tuning_ttls: [u32; 3],
    pub one_panel_each: bool,

    /// How many times a graph file has been opened, and the file to go back to if this one fails.
    opened: u32,
    fallback_graph: Option<Option<PathBuf>>,
    exports: Vec<Job>,
}

impl App {
    pub fn new(settings: Settings) -> Result<Self> {
        let mut app = Self {
            feasibility: settings.params.check()?,
            results: Results::default(),
            activity: None,
            waiting: false,
            tab: Tab::Feasibility,
            field: Field::K,
            focus: Model::Sra,
            panels: Default::default(),
            zoomed: false,
            log_shown: false,
            dialog: None,
            notice: None,
            spots: RefCell::default(),
            table_scroll: Scroll::default(),
            list_scroll: Scroll::default(),
            joins: Player::at_speed(1),
            events: Player::at_speed(8),
            playing: false,
            cursor: Search::Fl.telling_ttl(),
            tuning_ttls: Search::ALL.map(Search::telling_ttl),
            one_panel_each: false,
            opened: 0,
            fallback_graph: None,
            exports: Vec::new(),
            settings: Settings::default(),
        };
        app.adopt(settings)?;
        Ok(app)
    }

    /// Takes new settings, or refuses them and changes nothing.
    fn adopt(&mut self, settings: Settings) -> Result<()> {
        self.feasibility = settings.params.check()?;
        if settings.graph != self.settings.graph {
            self.opened += 1;
            self.fallback_graph = Some(self.settings.graph.take());
        }
        if !settings.models.contains(&self.focus) {
            self.focus = settings.models[0];
        }
        self.settings = settings;
        self.joins.limit(self.settings.params.joins());
        self.events.limit(self.settings.leaves() + self.settings.churn.joins);
        Ok(())
    }

    /// Edits a copy of the settings and adopts it.
    fn edit(&mut self, change: impl FnOnce(&mut Settings) -> Result<()>) -> Result<()> {
        let mut settings = self.settings.clone();
        change(&mut settings)?;
        self.adopt(settings)
    }

    /// The chosen panel of the present tab.
    pub fn panel(&self) -> usize {
        self.panels[self.tab as usize]
    }

    /// Whether some result is still to come.
    pub fn is_waiting(&self) -> bool {
        self.waiting
    }

    pub fn receive(&mut self, job: Job, finished: Finished) {
        let is_new_graph = self.real_job().as_ref() == Some(&job) && self.fallback_graph.is_some();
        match (&job, &finished) {
            (Job::Export(..), _) => {
                self.exports.retain(|export| *export != job);
                match finished {
                    Ok(Outcome::Exported(news)) => self.announce(news),
                    Err(error) => self.alert("Nothing was exported", error),
                    Ok(_) => {}
                }
                return;
            }
            (_, Err(error)) if is_new_graph => {
                self.settings.graph = self.fallback_graph.take().flatten();
                self.opened += 1;
                return self.alert("The graph was not opened", error.clone());
            }
            (_, Ok(_)) if is_new_graph => {
                self.fallback_graph = None;
                self.announce(format!(
                    "{job} is now on Compare and Degrees · M matches n, k and m to it"
                ));
            }
            (_, Err(error)) => log::error!("{job}: {error}"),
            _ => {}
        }
        self.results.insert(job, finished);
    }

    fn announce(&mut self, text: String) {
        log::info!("{text}");
        self.notice = Some(Notice { text, is_error: false });
    }

    /// Shows a failure in a dialog, unless that would throw away what the user is typing.
    fn alert(&mut self, title: &'static str, text: String) {
        log::error!("{text}");
        match self.dialog {
            None => self.dialog = Some(Dialog::Alert { title, text }),
            Some(_) => self.notice = Some(Notice { text, is_error: true }),
        }
    }
}
