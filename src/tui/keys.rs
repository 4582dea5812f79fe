//! Keys go by the names that the help shows, so one table feeds dispatch, help and the mouse.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// One action and the keys that cause it.
pub struct Key<Action> {
    pub label: Label,
    pub action: Action,
}

/// An action as the user sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// The names of its keys, with spaces between them.
    pub keys: &'static str,
    pub does: &'static str,
}

impl<Action> Key<Action> {
    pub fn new(keys: &'static str, does: &'static str, action: Action) -> Self {
        Self { label: Label { keys, does }, action }
    }
}

impl Label {
    pub fn has(&self, name: &str) -> bool {
        self.keys.split(' ').any(|key| key == name)
    }
}

/// The name of a key press, such as `k`, `Space` or `Shift-←`.
pub fn name(key: KeyEvent) -> String {
    let name = match (key.code, key.modifiers) {
        (KeyCode::Char('h'), KeyModifiers::CONTROL) | (KeyCode::Backspace, _) => "Backspace",
        (KeyCode::Char(' '), _) => "Space",
        (KeyCode::Char(letter), KeyModifiers::CONTROL) => {
            return format!("Ctrl-{}", letter.to_ascii_uppercase());
        }
        (KeyCode::Char(letter), _) => return letter.into(),
        (KeyCode::Left, KeyModifiers::SHIFT) => "Shift-←",
        (KeyCode::Right, KeyModifiers::SHIFT) => "Shift-→",
        (KeyCode::Left, _) => "←",
        (KeyCode::Right, _) => "→",
        (KeyCode::Up, _) => "↑",
        (KeyCode::Down, _) => "↓",
        (KeyCode::BackTab, _) => "Shift-Tab",
        (KeyCode::PageUp, _) => "PgUp",
        (KeyCode::PageDown, _) => "PgDn",
        (KeyCode::Enter, _) => "Enter",
        (other, _) => return other.to_string(),
    };
    name.into()
}

/// A key press with this name.
#[cfg(test)]
pub fn named(wanted: &str) -> KeyEvent {
    use KeyCode::*;
    let special =
        [Backspace, Left, Right, Up, Down, Tab, BackTab, PageUp, PageDown, Enter, Esc, Home, End];
    let codes = special.into_iter().chain((' '..='~').map(Char));
    let modifiers = [KeyModifiers::NONE, KeyModifiers::SHIFT, KeyModifiers::CONTROL];
    let mut presses = modifiers
        .into_iter()
        .flat_map(|modifiers| codes.clone().map(move |code| KeyEvent::new(code, modifiers)));
    presses.find(|&key| name(key) == wanted).unwrap_or_else(|| panic!("no key is named {wanted}"))
}
