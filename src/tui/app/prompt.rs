//! Dialogs with a line to type in, and what their answers do.

use std::path::{Path, PathBuf};

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::{Input, InputRequest, backend::crossterm::EventHandler};

use super::{App, Dialog, palette};
use crate::base::{Result, text::shown_path};
use crate::experiment::Setting;
use crate::io::{files, preset};
use crate::tui::context::{Offer, Question};
use crate::tui::work::Job;

/// More than any path or number needs.
const LONGEST: usize = 4096;

pub struct Prompt {
    pub purpose: Purpose,
    pub input: Input,
    /// The marked line of the list, if the purpose has one.
    pub marked: usize,
    /// Why the last answer was refused.
    pub error: Option<String>,
}

pub enum Purpose {
    Value(Setting),
    /// The present tab asked.
    Answer(Question),
    Save,
    Open(Vec<preset::Entry>),
    Export(Vec<Offer>),
    Palette(Vec<palette::PaletteItem>),
}

/// Gives a key to a line of input, and says whether its text has changed.
pub(super) fn edit(input: &mut Input, key: KeyEvent) -> bool {
    !key.code.as_char().is_some_and(char::is_control)
        && input.handle_event(&Event::Key(key)).is_some_and(|change| change.value)
}

/// Lines stay apart, so that two pasted numbers do not become one.
pub(super) fn insert(input: &mut Input, text: &str) {
    for character in text.trim().chars().take(LONGEST) {
        let visible = if character.is_control() { '\u{fffd}' } else { character };
        input.handle(InputRequest::InsertChar(visible));
    }
}

/// The presets whose name holds the typed text. One with just that name comes first.
pub fn matching_presets<'a>(entries: &'a [preset::Entry], typed: &str) -> Vec<&'a preset::Entry> {
    let typed = typed.trim();
    let part = typed.to_lowercase();
    let (mut found, others): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| entry.name == typed);
    found.extend(others.into_iter().filter(|entry| entry.name.to_lowercase().contains(&part)));
    found
}

impl Prompt {
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, input: Input::default(), marked: 0, error: None }
    }

    pub(super) fn key(&mut self, key: KeyEvent) {
        self.error = None;
        match key.code {
            KeyCode::Up | KeyCode::BackTab => self.mark(-1),
            KeyCode::Down | KeyCode::Tab => self.mark(1),
            _ => {
                if edit(&mut self.input, key) {
                    self.retyped();
                }
            }
        }
    }

    /// A list that follows the text has its mark go back to the top.
    fn retyped(&mut self) {
        if matches!(self.purpose, Purpose::Palette(_) | Purpose::Open(_)) {
            self.marked = 0;
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        self.error = None;
        self.retyped();
        insert(&mut self.input, text);
    }

    pub(super) fn mark(&mut self, by: i32) {
        let lines = match &self.purpose {
            Purpose::Open(entries) => matching_presets(entries, self.input.value()).len().max(1),
            Purpose::Export(offers) => offers.len(),
            Purpose::Palette(items) => palette::matching(items, self.input.value()).len().max(1),
            _ => 1,
        };
        self.marked = (self.marked as i32 + by).rem_euclid(lines as i32) as usize;
    }
}

impl App {
    /// Acts on a prompt's answer, and returns the dialog to show next.
    pub(super) fn submit(&mut self, mut prompt: Prompt, overwrite: bool) -> Option<Dialog> {
        match self.answer(&prompt, overwrite) {
            // The answer may have opened the next dialog.
            Ok(None) => self.dialog.take(),
            Ok(Some(existing)) => Some(Dialog::Overwrite(prompt, shown_path(&existing))),
            Err(error) => {
                log::error!("{error}");
                prompt.error = Some(error.to_string());
                Some(Dialog::Prompt(prompt))
            }
        }
    }

    pub(super) fn open_preset(&mut self, name: &str) -> Result<()> {
        self.cx.adopt(preset::load(name)?.settings()?)?;
        self.cx.announce(format!("opened {}", shown_path(Path::new(name))));
        Ok(())
    }

    /// Returns the file that is in the way, if there is one and `overwrite` is not given.
    fn answer(&mut self, prompt: &Prompt, overwrite: bool) -> Result<Option<PathBuf>> {
        let text = prompt.input.value().trim();

        let in_the_way = |path: &PathBuf| !overwrite && path.exists();
        match &prompt.purpose {
            Purpose::Value(_) | Purpose::Answer(_) if text.is_empty() => {}
            Purpose::Value(field) => self.cx.edit(|settings| field.set(settings, text))?,
            Purpose::Answer(_) => self.tabs[self.shown].answer(&mut self.cx, text)?,
            Purpose::Save => {
                let path = preset::destination(text)?;
                if in_the_way(&path) {
                    return Ok(Some(path));
                }
                preset::save(&path, &self.cx.settings)?;
                self.cx.announce(format!("saved {}", shown_path(&path)));
            }
            Purpose::Open(entries) => match matching_presets(entries, text).get(prompt.marked) {
                Some(entry) => self.open_preset(&entry.key)?,
                None => self.open_preset(text)?,
            },
            Purpose::Palette(items) => self.run_item(items, text, prompt.marked)?,
            Purpose::Export(offers) => {
                let offer = &offers[prompt.marked];
                let path = if text.is_empty() { &offer.path } else { text };
                let export = offer.export_to(files::expand(path))?;
                if let Some(existing) = export.files()?.into_iter().find(in_the_way) {
                    return Ok(Some(existing));
                }
                self.exports.push(export.erased());
            }
        }
        Ok(None)
    }
}
