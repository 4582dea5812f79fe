//! Cuts the terminal's bytes into events.
//!
//! The byte ESC is the Esc key, the start of a sequence such as an arrow's, and the way that
//! terminals send Alt. No key of the application needs Alt, so ESC and a key are two presses. The
//! exception is Alt-Backspace, which deletes a word in a line of text.

use std::time::Duration;

use crossterm::event::{Event, KeyCode};

pub const ESC: u8 = 0x1b;
const BACKSPACE: u8 = 0x7f;
const START_OF_PASTE: &[u8] = b"\x1b[200~";

/// How long a lone ESC waits for the rest of a sequence. It is too short to be felt.
const ESC_TIMEOUT: Duration = Duration::from_millis(25);
/// `ESC [` and `ESC O` are far more often a sequence that a slow link has cut than two keys.
const INTRODUCER_TIMEOUT: Duration = Duration::from_millis(500);

pub struct Parser {
    /// The bytes of an event that is not yet complete.
    pending: Vec<u8>,
}

impl Parser {
    pub const fn new() -> Self {
        Self { pending: Vec::new() }
    }

    pub fn push(&mut self, byte: u8, events: &mut Vec<Event>) {
        let ends_pending = match self.pending[..] {
            [ESC] => !matches!(byte, b'[' | b'O' | BACKSPACE),
            _ => byte == ESC && !self.pending.starts_with(START_OF_PASTE),
        };
        if ends_pending {
            self.flush(events);
        }
        self.pending.push(byte);
        if self.pending == [ESC] {
            return;
        }
        match terminput::Event::parse_from(&self.pending) {
            Ok(None) => return,
            Ok(Some(event)) => events.extend(terminput_crossterm::to_crossterm(event)),
            Err(_) => {}
        }
        self.pending.clear();
    }

    /// If the pending bytes may be keys of their own, the silence after which to [`Self::flush`].
    pub fn timeout(&self) -> Option<Duration> {
        match self.pending[..] {
            [ESC] => Some(ESC_TIMEOUT),
            [ESC, _] => Some(INTRODUCER_TIMEOUT),
            _ => None,
        }
    }

    /// Expects no more of the pending event. A sequence that has broken off is dropped.
    pub fn flush(&mut self, events: &mut Vec<Event>) {
        let press = |code: KeyCode| Event::Key(code.into());
        match self.pending[..] {
            [ESC] => events.push(press(KeyCode::Esc)),
            [ESC, key] => events.extend([KeyCode::Esc, KeyCode::Char(key.into())].map(press)),
            _ => {}
        }
        self.pending.clear();
    }
}
