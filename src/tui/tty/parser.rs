//! Turns the terminal's bytes into events, however a slow link cuts them.
//!
//! The byte ESC is the Esc key, the start of a sequence such as an arrow's, and the way that
//! terminals send Alt. Only time tells them apart, by these rules:
//!
//! - Ctrl-C ends whatever is unfinished.
//! - After a silence, what is unfinished becomes *stale*, and a lone ESC acts as Esc.
//! - Stale bytes are kept, because their rest may still come. A key that arrives by itself was typed,
//!   and ends them. Bytes that arrive together, or that finish a known sequence, go on with them.
//!
//! A key that follows ESC at once gets the modifier META, and the application decides whether that
//! is Alt with the key, or Esc and the key.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::framing::{
    END_OF_PASTE, END_OF_STRING, ESC, Frame, START_OF_PASTE, frame, is_parameter,
};

const CTRL_C: u8 = 0x03;

/// How long a lone ESC waits for the rest of a sequence. It is too short to be felt.
pub const ESC_TIMEOUT: Duration = Duration::from_millis(50);
/// How long any other unfinished sequence waits before it is stale.
pub const SEQUENCE_TIMEOUT: Duration = Duration::from_millis(500);
/// How long Esc is remembered. Meanwhile the key `[` is late, as it may be the rest of a sequence.
pub const ESC_MEMORY: Duration = Duration::from_secs(3);

/// A longer sequence or paste loses its middle.
const LONGEST: usize = 1 << 16;

#[derive(Default)]
pub struct Parser {
    /// The bytes of an event that is not yet complete.
    pending: Vec<u8>,
    is_stale: bool,
    /// Whether the pending ESC has already acted as Esc.
    has_acted: bool,
    /// Whether an ESC of its own came right before the pending bytes.
    has_prefix: bool,
}

impl Parser {
    /// Takes a byte, which `is_last` of those that have arrived so far.
    pub fn push(&mut self, byte: u8, is_last: bool, events: &mut Vec<Event>) {
        if byte == CTRL_C {
            *self = Self::default();
        } else if self.is_stale && (byte == ESC || (is_last && !self.goes_on_with(byte))) {
            self.give_up(events);
        }
        if self.may_be_two_keys() && is_last && !self.goes_on_with(byte) {
            self.give_up(events);
        }
        self.is_stale = false;
        self.pending.push(byte);
        match frame(&self.pending) {
            Frame::Unfinished if self.pending.len() > 2 * LONGEST => {
                self.pending.drain(LONGEST..self.pending.len() - END_OF_PASTE.len());
            }
            Frame::Unfinished => {}
            Frame::Whole => self.finish(events),
            Frame::Broken => {
                let is_alone = self.pending.len() == 1;
                self.pending.pop();
                self.give_up(events);
                if !is_alone {
                    self.push(byte, is_last, events);
                }
            }
            Frame::Prefixed => self.split_off_esc(is_last, events),
        }
    }

    /// The silence after which to call [`Self::time_out`], if one would change anything.
    pub fn timeout(&self) -> Option<Duration> {
        match self.pending[..] {
            [] => None,
            [ESC] if self.is_stale => Some(ESC_MEMORY),
            [ESC] => Some(ESC_TIMEOUT),
            _ if self.is_stale => None,
            _ => Some(SEQUENCE_TIMEOUT),
        }
    }

    pub fn time_out(&mut self, events: &mut Vec<Event>) {
        if self.is_stale {
            *self = Self::default();
            return;
        }
        if self.pending == [ESC] {
            self.finish(events);
            *self = Self { pending: vec![ESC], has_acted: true, ..Self::default() };
        } else if self.may_be_two_keys() {
            events.extend(decode(&self.pending[1..]));
            self.has_acted = false;
        }
        self.is_stale = true;
    }

    /// Whether the pending bytes are just what pressing Esc and then `[` or `O` would send.
    fn may_be_two_keys(&self) -> bool {
        self.has_acted && matches!(self.pending[..], [ESC, b'[' | b'O'])
    }

    /// Whether a byte that arrives by itself is more likely the rest of the pending bytes than a key.
    fn goes_on_with(&self, byte: u8) -> bool {
        let longer = [&self.pending[..], &[byte]].concat();
        match frame(&longer) {
            Frame::Whole => longer == END_OF_STRING || decode(&longer).is_some(),
            Frame::Unfinished if self.pending == [ESC] => matches!(byte, b'[' | b'O'),
            Frame::Unfinished => !self.is_stale && (is_parameter(byte) || byte == b'M'),
            Frame::Broken | Frame::Prefixed => false,
        }
    }

    /// Drops the pending bytes, unless they were keys after all.
    fn give_up(&mut self, events: &mut Vec<Event>) {
        if self.may_be_two_keys() {
            events.extend(decode(&self.pending[1..]));
        }
        *self = Self::default();
    }

    /// Reads again what follows an ESC that began no sequence.
    fn split_off_esc(&mut self, is_last: bool, events: &mut Vec<Event>) {
        let rest = self.pending.split_off(1);
        if self.has_prefix {
            events.push(Event::Key(KeyCode::Esc.into()));
        }
        *self = Self { has_prefix: !self.has_acted, ..Self::default() };
        for (index, &byte) in rest.iter().enumerate() {
            self.push(byte, is_last && index + 1 == rest.len(), events);
        }
    }

    fn finish(&mut self, events: &mut Vec<Event>) {
        let Self { pending, has_prefix, .. } = std::mem::take(self);
        match decode(&pending) {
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
