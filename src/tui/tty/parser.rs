//! Turns the terminal's bytes into events, however a slow link cuts them.
//!
//! The byte ESC is the Esc key, the start of a sequence such as an arrow's, and the way that
//! terminals send Alt. Only time tells them apart, by these rules:
//!
//! - Ctrl-C ends whatever is unfinished.
//! - After a silence, a lone ESC acts as Esc. Unfinished bytes are kept, as their rest may still come.
//! - What arrives after such a silence is *in doubt*, because a person may have typed it. It is the rest
//!   of the sequence if several bytes come together, or if it finishes something that nobody would
//!   type. Otherwise it is read again as keys, as is all that comes byte by byte after an Esc.
//!
//! A key that follows ESC at once gets the modifier META, and the application decides whether that
//! is Alt with the key, or Esc and the key. Only Tab differs, as that is the Linux console's Shift-Tab.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::framing::{END_OF_PASTE, ESC, Frame, START_OF_PASTE, frame};

pub const CTRL_C: u8 = 0x03;

/// How long a lone ESC waits for the rest of a sequence. It is too short to be felt.
pub const ESC_TIMEOUT: Duration = Duration::from_millis(50);
/// How long any other unfinished sequence waits.
pub const SEQUENCE_TIMEOUT: Duration = Duration::from_millis(400);

/// So many typed keys can finish a sequence by chance.
const MOST_BY_CHANCE: usize = 2;

/// A longer sequence or paste loses its middle.
const LONGEST: usize = 1 << 16;

#[derive(Default)]
pub struct Parser {
    /// The bytes of an event that is not yet complete.
    pending: Vec<u8>,
    /// Where in them the bytes begin that are in doubt.
    doubt_from: Option<usize>,
    /// Whether their ESC has already acted as Esc. They would then act on the wrong screen.
    has_acted: bool,
    /// Whether an ESC of its own came right before them.
    has_prefix: bool,
    /// Whether the next byte was already there when the last one was read.
    is_in_a_burst: bool,
}

impl Parser {
    /// Takes a byte, which `is_last` of those that have arrived so far.
    pub fn push(&mut self, byte: u8, is_last: bool, events: &mut Vec<Event>) {
        // Strings come only when asked for, so the keys that start one need not wait after Esc.
        let follows_esc = self.has_acted && self.pending == [ESC];
        let is_a_key_after_esc = follows_esc && is_last && !b"[O".contains(&byte);
        if byte == CTRL_C || is_a_key_after_esc {
            *self = Self::default();
        }
        // An arrow is one key although it has several bytes, and it starts with ESC.
        if !self.is_in_a_burst && !is_last && byte != ESC {
            self.doubt_from = None;
        }
        self.take(byte, events);
        self.is_in_a_burst = !is_last;
    }

    /// The silence after which to call [`Self::time_out`], if one would change anything.
    pub fn timeout(&self) -> Option<Duration> {
        match self.pending[..] {
            [] => None,
            _ if self.doubt_from == Some(self.pending.len()) => None,
            [ESC] => Some(ESC_TIMEOUT),
            _ => Some(SEQUENCE_TIMEOUT),
        }
    }

    pub fn time_out(&mut self, events: &mut Vec<Event>) {
        if let Some(from) = self.doubt_from {
            return self.read_again(from, false, events);
        }
        if self.pending == [ESC] {
            self.finish(events);
            *self = Self { pending: vec![ESC], has_acted: true, ..Self::default() };
        }
        self.doubt_from = Some(self.pending.len());
    }

    /// Whether the terminal seems to be in the middle of sending something.
    pub fn is_in_a_sequence(&self) -> bool {
        self.pending.len() > 1 && self.doubt_from.is_none()
    }

    fn take(&mut self, byte: u8, events: &mut Vec<Event>) {
        self.pending.push(byte);
        let length = self.pending.len();
        match frame(&self.pending) {
            Frame::Unfinished if length > 2 * LONGEST => {
                self.pending.drain(LONGEST..length - END_OF_PASTE.len());
                self.doubt_from = None;
            }
            Frame::Unfinished => {}
            Frame::Whole => match self.doubt_from {
                Some(from) if self.may_be_chance(from) => {
                    self.read_again(from, false, events);
                }
                _ => self.finish(events),
            },
            Frame::Broken => {
                let next_event = match self.pending[..] {
                    [_] => length,
                    [_, .., ESC, _] => length - 2,
                    _ => length - 1,
                };
                self.read_again(self.doubt_from.unwrap_or(next_event), false, events);
            }
            Frame::Prefixed => {
                if self.has_prefix {
                    events.push(Event::Key(KeyCode::Esc.into()));
                }
                self.read_again(1, !self.has_acted, events);
            }
        }
    }

    /// Whether typed keys, from this place on, may have finished the pending bytes by chance.
    fn may_be_chance(&self, from: usize) -> bool {
        let doubted = &self.pending[from..];
        let is_short_and_unknown =
            doubted.len() <= MOST_BY_CHANCE && decode(&self.pending).is_none();
        !doubted.contains(&ESC) && (self.has_acted || is_short_and_unknown)
    }

    /// Drops the pending bytes before this place, and starts afresh with the others.
    fn read_again(&mut self, from: usize, has_prefix: bool, events: &mut Vec<Event>) {
        let rest = self.pending.split_off(from);
        *self = Self { has_prefix, ..Self::default() };
        for byte in rest {
            self.take(byte, events);
        }
    }

    fn finish(&mut self, events: &mut Vec<Event>) {
        let Self { pending, has_acted, has_prefix, .. } = std::mem::take(self);
        match decode(&pending) {
            _ if has_acted => {}
            Some(Event::Key(key)) if has_prefix && key.code == KeyCode::Tab => {
                events.push(Event::Key(KeyEvent::new(KeyCode::BackTab, KeyModifiers::SHIFT)));
            }
            Some(Event::Key(key)) if has_prefix => {
                let modifiers = key.modifiers | KeyModifiers::META;
                events.push(Event::Key(KeyEvent { modifiers, ..key }));
            }
            other if has_prefix => {
                events.push(Event::Key(KeyCode::Esc.into()));
                events.extend(other);
            }
            other => events.extend(other),
        }
    }
}

/// The event that a whole frame stands for, if it is a known one.
fn decode(frame: &[u8]) -> Option<Event> {
    let is_unknown_to_terminput = matches!(frame, [ESC, second, ..] if !b"[O".contains(second));
    if is_unknown_to_terminput || is_off_screen(frame) {
        return None;
    }
    terminput_crossterm::to_crossterm(terminput::Event::parse_from(frame).ok()??).ok()
}

/// Whether this is a mouse report with a coordinate of 0, from which terminput would subtract 1.
fn is_off_screen(frame: &[u8]) -> bool {
    match frame {
        _ if frame.starts_with(START_OF_PASTE) => false,
        [ESC, b'[', b'M', ..] => false,
        [ESC, b'[', fields @ .., b'M' | b'm'] => {
            let mut coordinates = fields.split(|&byte| byte == b';').skip(1).take(2);
            coordinates.any(|number| !number.iter().any(|digit| (b'1'..=b'9').contains(digit)))
        }
        _ => false,
    }
}
