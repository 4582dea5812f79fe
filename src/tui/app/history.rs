//! Undo and redo of changes to the settings. Files are never touched.

use crate::base::{Error, Result};
use crate::experiment::{GraphFile, Settings};
use crate::tui::context::Context;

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

/// Takes the next settings that differ from the present ones off `from`, and leaves the way back on
/// `to`.
fn travel(
    from: &mut Vec<Settings>,
    to: &mut Vec<Settings>,
    present: &Settings,
) -> Option<Settings> {
    loop {
        let next = restored(from.pop()?, present);
        if next != *present {
            to.push(step(present.clone(), &next));
            return Some(next);
        }
    }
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

    pub fn undo(&mut self, cx: &mut Context) -> Result<()> {
        let earlier = travel(&mut self.undo, &mut self.redo, &cx.settings)
            .ok_or_else(|| Error::invalid("there is no change of settings to undo"))?;
        self.arrive(earlier, "undone", cx)
    }

    pub fn redo(&mut self, cx: &mut Context) -> Result<()> {
        let later = travel(&mut self.redo, &mut self.undo, &cx.settings)
            .ok_or_else(|| Error::invalid("there is no change of settings to redo"))?;
        self.arrive(later, "redone", cx)
    }

    /// Adopts `settings` without making that a step, and says what has changed.
    fn arrive(&mut self, settings: Settings, done: &str, cx: &mut Context) -> Result<()> {
        let differences = cx.differences(&settings);
        let news =
            if differences.is_empty() { done.into() } else { format!("{done}: {differences}") };
        self.present = settings.clone();
        cx.adopt(settings)?;
        cx.announce(news);
        Ok(())
    }
}
