//! What Alt or Option with a key does to a line of text, as in a shell.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_input::{Input, InputRequest};

#[derive(Clone, Copy)]
pub enum WordEdit {
    Back,
    Forward,
    DeleteBack,
    DeleteForward,
}

impl WordEdit {
    pub fn of(key: KeyEvent) -> Option<Self> {
        // Terminals differ in which of these they report for the Option key.
        let option = KeyModifiers::ALT | KeyModifiers::META | KeyModifiers::SUPER;
        if !key.modifiers.intersects(option) {
            return None;
        }
        match (key.code, key.modifiers - option) {
            (KeyCode::Char('b') | KeyCode::Left, KeyModifiers::NONE) => Some(Self::Back),
            (KeyCode::Char('f') | KeyCode::Right, KeyModifiers::NONE) => Some(Self::Forward),
            (KeyCode::Char('d'), KeyModifiers::NONE) => Some(Self::DeleteForward),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), KeyModifiers::CONTROL) => {
                Some(Self::DeleteBack)
            }
            _ => None,
        }
    }

    /// Says whether the text has changed.
    pub fn apply(self, input: &mut Input) -> bool {
        let length_before = input.value().len();
        // tui-input's own forward requests go on to the start of the next word.
        let (request, times) = match self {
            Self::Back => (InputRequest::GoToPrevWord, 1),
            Self::DeleteBack => (InputRequest::DeletePrevWord, 1),
            Self::Forward => (InputRequest::GoToNextChar, to_end_of_word(input)),
            Self::DeleteForward => (InputRequest::DeleteNextChar, to_end_of_word(input)),
        };
        for _ in 0..times {
            input.handle(request);
        }
        input.value().len() != length_before
    }
}

/// The characters from the cursor to the end of this word or the next.
fn to_end_of_word(input: &Input) -> usize {
    let ahead = input.value().chars().skip(input.cursor());
    let gap = ahead.clone().take_while(|character| !character.is_alphanumeric()).count();
    gap + ahead.skip(gap).take_while(|character| character.is_alphanumeric()).count()
}
