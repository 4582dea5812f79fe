//! Undo and redo of changes to the settings. Files are never touched.

use super::App;
use crate::base::{Error, Result};
use crate::experiment::Settings;

/// How many changes can be undone.
const DEPTH: usize = 1000;

pub struct History {
    undo: Vec<Settings>,
    redo: Vec<Settings>,
    /// The settings when they were last looked at.
    present: Settings,
}

/// What going back or forth to `stored` gives. An open real overlay stays open, and one that was
/// closed comes back.
fn restored(stored: Settings, present: &Settings) -> Settings {
    Settings { graph: present.graph.clone().or(stored.graph), ..stored }
}

impl History {
    pub fn new(present: Settings) -> Self {
        Self { undo: Vec::new(), redo: Vec::new(), present }
    }

    /// Notes the settings, as one step if they have changed.
    pub fn record(&mut self, settings: &Settings) {
        let before = std::mem::replace(&mut self.present, settings.clone());
        if restored(before.clone(), settings) != *settings {
            self.undo.push(before);
            self.undo.drain(..self.undo.len().saturating_sub(DEPTH));
            self.redo.clear();
        }
    }
}

impl App {
    pub(super) fn undo(&mut self) -> Result<()> {
        self.travel("undo", "undone", |history| (&mut history.undo, &mut history.redo))
    }

    pub(super) fn redo(&mut self) -> Result<()> {
        self.travel("redo", "redone", |history| (&mut history.redo, &mut history.undo))
    }

    /// Takes settings from the first of `stacks`, and leaves the present ones on the second.
    fn travel(
        &mut self,
        verb: &str,
        done: &str,
        stacks: fn(&mut History) -> (&mut Vec<Settings>, &mut Vec<Settings>),
    ) -> Result<()> {
        let (present, (from, to)) = (self.cx.settings.clone(), stacks(&mut self.history));
        let mut stored = std::iter::from_fn(|| from.pop()).map(|stored| restored(stored, &present));
        let next = stored.find(|next| *next != present);
        let next = next
            .ok_or_else(|| Error::invalid(format!("there is no change of settings to {verb}")))?;
        let news = match self.cx.differences(&next) {
            none if none.is_empty() => done.into(),
            differences => format!("{done}: {differences}"),
        };
        to.push(present);
        self.history.present = next.clone();
        self.cx.adopt(next)?;
        self.cx.announce(news);
        Ok(())
    }
}
