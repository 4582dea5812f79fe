//! Dialogs and their keys.

use crossterm::event::{KeyCode, KeyEvent};

use super::{App, ImportForm, Prompt};
use crate::base::{Error, Result};
use crate::growth::Model;
use crate::tui::widgets::Scroll;

pub enum Dialog {
    Help(Scroll),
    Prompt(Prompt),
    Import(ImportForm),
    /// Asks before the prompt's answer replaces the named file.
    Overwrite(Prompt, String),
    Alert {
        title: &'static str,
        text: String,
    },
    /// The shell command for the view.
    Command(String),
    /// Menus, with the index of the marked line.
    Fixes(usize),
    Models(usize),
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
}

impl App {
    /// Handles a key in `dialog`, which has been taken off the screen and returns if it stays open.
    pub(super) fn key_in(&mut self, dialog: Dialog, key: KeyEvent) -> Result<()> {
        let moved = |index: usize, count: usize| match key.code {
            KeyCode::Up | KeyCode::Char('k') => (index + count - 1) % count,
            KeyCode::Down | KeyCode::Char('j') => (index + 1) % count,
            _ => index,
        };
        self.dialog = match (dialog, key.code) {
            (Dialog::Overwrite(prompt, _), KeyCode::Char('y' | 'Y')) => self.submit(prompt, true),
            (Dialog::Overwrite(prompt, _), KeyCode::Char('n' | 'N') | KeyCode::Esc) => {
                Some(Dialog::Prompt(prompt))
            }
            (asking @ Dialog::Overwrite(..), _) => Some(asking),
            (_, KeyCode::Esc) | (Dialog::Alert { .. } | Dialog::Command(_), _) => None,
            (Dialog::Prompt(prompt), KeyCode::Enter) => self.submit(prompt, false),
            (Dialog::Prompt(mut prompt), _) => {
                prompt.key(key);
                Some(Dialog::Prompt(prompt))
            }
            (Dialog::Import(form), KeyCode::Enter) => self.submit_import(form),
            (Dialog::Import(mut form), _) => {
                form.key(key);
                Some(Dialog::Import(form))
            }
            (_, KeyCode::Char('q' | '?' | 'm'))
            | (Dialog::Help(_) | Dialog::Models(_), KeyCode::Enter) => None,
            (Dialog::Help(mut scroll), code) => {
                match code {
                    KeyCode::Up | KeyCode::Char('k') => scroll.by(-1),
                    KeyCode::Down | KeyCode::Char('j') => scroll.by(1),
                    KeyCode::PageUp => scroll.by_pages(-1),
                    KeyCode::PageDown | KeyCode::Char(' ') => scroll.by_pages(1),
                    _ => {}
                }
                Some(Dialog::Help(scroll))
            }
            (Dialog::Fixes(index), KeyCode::Enter) => return self.apply_fix(index),
            (Dialog::Fixes(index), _) => {
                Some(Dialog::Fixes(moved(index, self.cx.feasibility.fixes().len())))
            }
            (Dialog::Models(index), KeyCode::Char(' ')) => {
                self.toggle(Model::ALL[index])?;
                Some(Dialog::Models(index))
            }
            (Dialog::Models(index), _) => Some(Dialog::Models(moved(index, Model::ALL.len()))),
        };
        Ok(())
    }

    fn toggle(&mut self, model: Model) -> Result<()> {
        self.cx.edit(|settings| {
            match settings.models.binary_search(&model) {
                Ok(_) if settings.models.len() == 1 => {
                    return Err(Error::invalid("at least one model must stay shown"));
                }
                Ok(index) => drop(settings.models.remove(index)),
                Err(index) => settings.models.insert(index, model),
            }
            Ok(())
        })
    }
}
