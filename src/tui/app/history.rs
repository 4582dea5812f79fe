//! Undo and redo of changes to the settings. Files are never touched.

use super::App;
use crate::base::{Error, Result};
use crate::experiment::{GraphFile, Settings};

/// How many changes can be undone.
const DEPTH: usize = 1000;

/// A step holds a graph only if the change closed or replaced it.
pub struct History {
    undo: Vec<Settings>,
    redo: Vec<Settings>,
    /// The settings when they were last looked at.
    present: Settings,
}

/// The step that leads back from `after` to `before`.
fn step(before: Settings, after: &Settings) -> Settings {
    Settings { graph: before.graph.filter(|graph| after.graph.as_ref() != Some(graph)), ..before }
}

/// What going back or forth to `stored` gives. A real overlay that was closed or replaced comes
/// back, and otherwise the open one stays.
fn restored(stored: Settings, present: &Settings) -> Settings {
    Settings { graph: stored.graph.or_else(|| present.graph.clone()), ..stored }
}

impl History {
    pub fn new(present: Settings) -> Self {
        Self { undo: Vec::new(), redo: Vec::new(), present }
    }

    /// Notes the settings, as one step if they have changed.
    pub fn record(&mut self, settings: &Settings) {
        let before = std::mem::replace(&mut self.present, settings.clone());
        if restored(before.clone(), settings) != *settings {
            self.undo.push(step(before, settings));
            self.undo.drain(..self.undo.len().saturating_sub(DEPTH));
            self.redo.clear();
        }
    }

    /// Makes it as if the latest graph had never been asked for, and `open` had stayed.
    pub fn forget_graph(&mut self, open: Option<GraphFile>) {
        let failed = std::mem::replace(&mut self.present.graph, open);
        for stored in self.undo.iter_mut().chain(&mut self.redo) {
            stored.graph.take_if(|graph| failed.as_ref() == Some(graph));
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
        let present = self.cx.settings.clone();
        let (from, to) = stacks(&mut self.history);
        let next = loop {
            let Some(stored) = from.pop() else {
                return Err(Error::invalid(format!("there is no change of settings to {verb}")));
            };
            let next = restored(stored, &present);
            if next != present {
                break next;
            }
        };
        let differences = self.cx.differences(&next);
        let news =
            if differences.is_empty() { done.into() } else { format!("{done}: {differences}") };
        to.push(step(present, &next));
        self.history.present = next.clone();
        self.cx.adopt(next)?;
        self.cx.announce(news);
        Ok(())
    }
}
