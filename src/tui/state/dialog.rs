//! Dialogs and their keys.

use crossterm::event::{KeyCode, KeyEvent};

use super::{App, Notice, Prompt, Scroll};
use crate::base::Error;
use crate::growth::Model;

pub enum Dialog {
    Help(Scroll),
    Prompt(Prompt),
    /// Asks before the prompt's answer replaces the named file.
    Overwrite(Prompt, String),
    Alert {
        title: &'static str,
        text: String,
    },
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
            _ => {}
        }
    }
}

impl App {
    /// Handles a key in a dialog, and returns the dialog to show next.
    pub(super) fn key_in(&mut self, dialog: Dialog, key: KeyEvent) -> Option<Dialog> {
        let moved = |index: usize, count: usize| match key.code {
            KeyCode::Up | KeyCode::Char('k') => (index + count - 1) % count,
            KeyCode::Down | KeyCode::Char('j') => (index + 1) % count,
            _ => index,
        };
        let outcome = match (dialog, key.code) {
            (Dialog::Overwrite(prompt, _), KeyCode::Char('y' | 'Y')) => {
                return self.submit(prompt, true);
            }
            (Dialog::Overwrite(prompt, _), KeyCode::Char('n' | 'N') | KeyCode::Esc) => {
                Ok(Some(Dialog::Prompt(prompt)))
            }
            (asking @ Dialog::Overwrite(..), _) => Ok(Some(asking)),
            (_, KeyCode::Esc) | (Dialog::Alert { .. }, _) => Ok(None),
            (Dialog::Prompt(prompt), KeyCode::Enter) => return self.submit(prompt, false),
            (Dialog::Prompt(mut prompt), _) => {
                prompt.key(key);
                Ok(Some(Dialog::Prompt(prompt)))
            }
            (_, KeyCode::Char('q' | '?' | 'm'))
            | (Dialog::Help(_) | Dialog::Models(_), KeyCode::Enter) => Ok(None),
            (Dialog::Help(scroll), code) => {
                match code {
                    KeyCode::Up | KeyCode::Char('k') => scroll.by(-1),
                    KeyCode::Down | KeyCode::Char('j') => scroll.by(1),
                    KeyCode::PageUp => scroll.by_pages(-1),
                    KeyCode::PageDown | KeyCode::Char(' ') => scroll.by_pages(1),
                    _ => {}
                }
                Ok(Some(Dialog::Help(scroll)))
            }
            (Dialog::Fixes(index), KeyCode::Enter) => self.apply_fix(index).map(|()| None),
            (Dialog::Fixes(index), _) => {
                Ok(Some(Dialog::Fixes(moved(index, self.feasibility.fixes().len()))))
            }
            (Dialog::Models(index), KeyCode::Char(' ')) => {
                self.toggle(Model::ALL[index]).map(|()| Some(Dialog::Models(index)))
            }
            (Dialog::Models(index), _) => Ok(Some(Dialog::Models(moved(index, Model::ALL.len())))),
        };
        outcome.unwrap_or_else(|error| {
            self.notice = Some(Notice { text: error.to_string(), is_error: true });
            None
        })
    }

    fn toggle(&mut self, model: Model) -> Result<(), Error> {
        self.edit(|settings| {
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
