//! Dialogs with a line to type in, and what their answers do.

use std::path::PathBuf;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::{Input, InputRequest, backend::crossterm::EventHandler};

use super::action::Action;
use super::palette::{self, Effect};
use super::word_edit::WordEdit;
use crate::base::{Result, text::shown_path};
use crate::experiment::Setting;
use crate::io::{files, preset};
use crate::tui::context::{Context, ExportChoice, Question};
use crate::tui::tabs::Tab;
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
    /// Whether the last key erased text forwards. One more such key is then no wish to delete a preset.
    is_erasing: bool,
}

pub enum Purpose {
    Value(Setting),
    /// The present tab asked.
    Answer(Question),
    Save,
    Open(Vec<preset::Entry>),
    Export(Vec<ExportChoice>),
    Palette(Vec<palette::PaletteItem>),
}

/// What has come of an answer.
pub(super) enum Answered {
    Done,
    /// The rest is the application's to do.
    Do(Action),
    /// Nothing was written, as these files exist.
    InTheWay(Vec<PathBuf>),
}

/// Gives a key to a line of input, and says whether its text has changed.
pub(super) fn edit(input: &mut Input, key: KeyEvent) -> bool {
    match WordEdit::of(key) {
        Some(edit) => edit.apply(input),
        None if key.code.as_char().is_some_and(char::is_control) => false,
        None => input.handle_event(&Event::Key(key)).is_some_and(|change| change.value),
    }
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
        Self { purpose, input: Input::default(), marked: 0, error: None, is_erasing: false }
    }

    pub(super) fn key(&mut self, key: KeyEvent) {
        self.error = None;
        self.is_erasing = is_delete(key);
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
            Purpose::Export(choices) => choices.len(),
            Purpose::Palette(items) => palette::matching(items, self.input.value()).len().max(1),
            _ => 1,
        };
        self.marked = (self.marked as i32 + by).rem_euclid(lines as i32) as usize;
    }

    /// The marked preset, if this key asks to delete it. Before the end of the text, the same keys
    /// delete a character.
    pub(super) fn preset_to_delete(&self, key: KeyEvent) -> Option<&preset::Entry> {
        let Purpose::Open(entries) = &self.purpose else { return None };

        let is_at_end = self.input.cursor() == self.input.value().chars().count();
        if is_delete(key) && is_at_end && !self.is_erasing {
            matching_presets(entries, self.input.value()).get(self.marked).copied()
        } else {
            None
        }
    }

    /// Acts on what has been typed or marked. A file is replaced only with `overwrite`.
    pub(super) fn answer(
        &self,
        overwrite: bool,
        cx: &mut Context,
        tab: &mut dyn Tab,
    ) -> Result<Answered> {
        let text = self.input.value().trim();
        let path_text = files::unquoted(text);
        let in_the_way = |path: &PathBuf| !overwrite && path.exists();
        match &self.purpose {
            Purpose::Value(_) | Purpose::Answer(_) if text.is_empty() => {}
            Purpose::Value(setting) => cx.edit(|settings| setting.set(settings, text))?,
            Purpose::Answer(_) => tab.answer(cx, text)?,
            Purpose::Save => {
                let name = match cx.name_to_save() {
                    Some(offered) if text.is_empty() => offered,
                    _ => path_text,
                };
                let path = preset::destination(&name)?;
                if in_the_way(&path) {
                    return Ok(Answered::InTheWay(vec![path]));
                }
                preset::save(&path, &cx.settings)?;
                cx.announce(format!("saved {}; if you edit it, O reloads it", shown_path(&path)));
                cx.preset = Some(name);
            }
            Purpose::Open(entries) => match matching_presets(entries, text).get(self.marked) {
                Some(entry) => cx.open_preset(entry.typed_name())?,
                None => cx.open_preset(&path_text)?,
            },
            Purpose::Palette(items) => match palette::chosen(items, text, self.marked)? {
                Effect::Do(action) => return Ok(Answered::Do(action.clone())),
                Effect::OpenPreset(name) => cx.open_preset(name)?,
            },
            Purpose::Export(choices) => {
                let choice = &choices[self.marked];
                let path = if text.is_empty() { &choice.path } else { &path_text };
                let export = choice.export_to(files::expand(path))?;
                let existing: Vec<_> = export.files()?.into_iter().filter(in_the_way).collect();
                if !existing.is_empty() {
                    return Ok(Answered::InTheWay(existing));
                }
                return Ok(Answered::Do(Action::Export(export.erased())));
            }
        }
        Ok(Answered::Done)
    }
}

fn is_delete(key: KeyEvent) -> bool {
    let is_control_d = key.code == KeyCode::Char('d') && key.modifiers == KeyModifiers::CONTROL;
    key.code == KeyCode::Delete || is_control_d
}
