//! Dialogs and their keys.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyEvent};

use super::action::Action;
use super::import_form::ImportForm;
use super::prompt::{Answered, Prompt, Purpose};
use crate::base::{Result, text::shown_path};
use crate::growth::Model;
use crate::io::preset;
use crate::theory::Fix;
use crate::tui::context::Context;
use crate::tui::glossary::Term;
use crate::tui::tabs::Tab;
use crate::tui::widgets::Scroll;

pub enum Dialog {
    Help(Scroll),
    Prompt(Prompt),
    Import(ImportForm),
    /// Asks before the prompt's answer replaces these files, of which there is at least one.
    Overwrite(Prompt, Vec<PathBuf>),
    /// Asks before a saved preset's file is deleted. The prompt is the list to go back to.
    Delete(Prompt, PathBuf),
    Alert {
        title: &'static str,
        text: String,
    },
    /// The shell command for the view.
    Command {
        line: String,
        caveat: Option<String>,
        remark: String,
    },
    Citation,
    Meaning(&'static Term),
    Fixes {
        fixes: Vec<Fix>,
        marked: usize,
    },
    /// The menu of models, with the index of the marked one.
    Models(usize),
}

/// What follows a key in a dialog.
pub(super) enum AfterKey {
    /// The same dialog, or another in its place.
    Show(Dialog),
    Close,
    CloseAnd(Action),
}

impl Dialog {
    /// Scrolls the help or moves a prompt's mark.
    pub(super) fn scroll(&mut self, by: i32) {
        match self {
            Self::Help(scroll) => scroll.by(by.into()),
            Self::Prompt(prompt) => prompt.mark(by),
            Self::Import(form) => form.mark(by),
            _ => {}
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        match self {
            Self::Prompt(prompt) => prompt.paste(text),
            Self::Import(form) => form.paste(text),
            _ => {}
        }
    }

    /// Acts on a key. An error closes the dialog.
    pub(super) fn key(
        self,
        key: KeyEvent,
        cx: &mut Context,
        tab: &mut dyn Tab,
    ) -> Result<AfterKey> {
        let moved = |index: usize, count: usize| match key.code {
            KeyCode::Up | KeyCode::Char('k') => (index + count - 1) % count,
            KeyCode::Down | KeyCode::Char('j') => (index + 1) % count,
            _ => index,
        };
        Ok(match (self, key.code) {
            (Self::Overwrite(prompt, _), KeyCode::Char('y' | 'Y')) => submit(prompt, true, cx, tab),
            (Self::Delete(prompt, file), KeyCode::Char('y' | 'Y')) => {
                AfterKey::Show(Self::Prompt(delete(prompt, &file, cx)))
            }
            (Self::Overwrite(prompt, _), KeyCode::Char('n' | 'N') | KeyCode::Esc)
            | (Self::Delete(prompt, _), _) => AfterKey::Show(Self::Prompt(prompt)),
            (asking @ Self::Overwrite(..), _) => AfterKey::Show(asking),
            (_, KeyCode::Esc)
            | (Self::Alert { .. } | Self::Command { .. } | Self::Citation | Self::Meaning(_), _) => {
                AfterKey::Close
            }
            (Self::Prompt(prompt), KeyCode::Enter) => submit(prompt, false, cx, tab),
            (Self::Prompt(prompt), _) => AfterKey::Show(after_typing(prompt, key)),
            (Self::Import(mut form), KeyCode::Enter) => {
                form.submit(cx);
                if form.error.is_some() {
                    AfterKey::Show(Self::Import(form))
                } else {
                    AfterKey::Close
                }
            }
            (Self::Import(mut form), _) => {
                form.key(key);
                AfterKey::Show(Self::Import(form))
            }
            (_, KeyCode::Char('q' | '?' | 'm'))
            | (Self::Help(_) | Self::Models(_), KeyCode::Enter) => AfterKey::Close,
            (Self::Help(mut scroll), code) => {
                match code {
                    KeyCode::Up | KeyCode::Char('k') => scroll.by(-1),
                    KeyCode::Down | KeyCode::Char('j') => scroll.by(1),
                    KeyCode::PageUp => scroll.by_pages(-1),
                    KeyCode::PageDown | KeyCode::Char(' ') => scroll.by_pages(1),
                    KeyCode::Home => scroll.by(i32::MIN.into()),
                    KeyCode::End => scroll.by(i32::MAX.into()),
                    _ => {}
                }
                AfterKey::Show(Self::Help(scroll))
            }
            (Self::Fixes { fixes, marked }, KeyCode::Enter) => {
                cx.apply_fix(&fixes[marked])?;
                AfterKey::Close
            }
            (Self::Fixes { fixes, marked }, _) => {
                AfterKey::Show(Self::Fixes { marked: moved(marked, fixes.len()), fixes })
            }
            (Self::Models(index), KeyCode::Char(' ')) => {
                cx.toggle_model(Model::ALL[index])?;
                AfterKey::Show(Self::Models(index))
            }
            (Self::Models(index), _) => {
                AfterKey::Show(Self::Models(moved(index, Model::ALL.len())))
            }
        })
    }
}

/// Acts on a prompt's answer. One that is refused stays on the screen, with the reason.
fn submit(mut prompt: Prompt, overwrite: bool, cx: &mut Context, tab: &mut dyn Tab) -> AfterKey {
    match prompt.answer(overwrite, cx, tab) {
        Ok(Answered::Done) => AfterKey::Close,
        Ok(Answered::Do(action)) => AfterKey::CloseAnd(action),
        Ok(Answered::InTheWay(files)) => AfterKey::Show(Dialog::Overwrite(prompt, files)),
        Err(error) => {
            log::error!("{error}");
            prompt.error = Some(error.to_string());
            AfterKey::Show(Dialog::Prompt(prompt))
        }
    }
}

/// The prompt after a key, or the question that the key has raised.
fn after_typing(mut prompt: Prompt, key: KeyEvent) -> Dialog {
    match prompt.preset_to_delete(key).map(preset::Entry::file_to_delete) {
        Some(Ok(file)) => {
            let file = file.to_owned();
            return Dialog::Delete(prompt, file);
        }
        Some(Err(refusal)) => prompt.error = Some(refusal.to_string()),
        None => prompt.key(key),
    }
    Dialog::Prompt(prompt)
}

/// Deletes a preset's file, and returns the list of the presets that are left.
fn delete(mut prompt: Prompt, file: &Path, cx: &mut Context) -> Prompt {
    if let Err(error) = std::fs::remove_file(file) {
        prompt.error = Some(format!("cannot delete {}: {error}", shown_path(file)));
        return prompt;
    }
    cx.preset.take_if(|name| preset::destination(name).is_ok_and(|path| path == file));
    cx.announce(format!("deleted {}", shown_path(file)));
    Prompt::new(Purpose::Open(preset::list()))
}
