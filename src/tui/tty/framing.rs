//! Where a sequence of the terminal ends, by the grammar of ECMA-48.
//!
//! The grammar alone decides, so a sequence that nobody knows is still passed over whole.

pub const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;

pub const START_OF_PASTE: &[u8] = b"\x1b[200~";
pub const END_OF_PASTE: &[u8] = b"\x1b[201~";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    Unfinished,
    /// One key, one character or one sequence.
    Whole,
    /// The last byte cannot belong to those before it.
    Broken,
    /// The ESC at the start begins no sequence. It is Esc or Alt, and the rest stands by itself.
    Prefixed,
}

/// What these bytes are, given that all but the last are unfinished.
pub fn frame(bytes: &[u8]) -> Frame {
    if bytes.starts_with(START_OF_PASTE) {
        return whole_if(bytes.ends_with(END_OF_PASTE));
    }
    match *bytes {
        [ESC] | [ESC, b'[' | b'O' | b']' | b'P' | b'_' | b'^' | b'X'] => Frame::Unfinished,
        [ESC, b'[' | b'O', ref body @ ..] => control_sequence(bytes[1] == b'[', body),
        // Esc and these keys are worth keeping apart from strings, which start with a number or a sign,
        // or with the letter of xterm's title report.
        [ESC, b']' | b'P', first] if !is_parameter(first) && !b"lL".contains(&first) => {
            Frame::Prefixed
        }
        [ESC, b']' | b'P' | b'_' | b'^' | b'X', ref body @ ..] => control_string(body),
        [ESC, ..] => Frame::Prefixed,
        _ => match str::from_utf8(bytes) {
            Ok(_) => Frame::Whole,
            Err(error) if error.error_len().is_none() => Frame::Unfinished,
            Err(_) => Frame::Broken,
        },
    }
}

/// The frame of what follows `ESC [`, or `ESC O` if it is not `bracketed`.
fn control_sequence(bracketed: bool, body: &[u8]) -> Frame {
    match *body {
        [.., last] if last < b' ' => Frame::Broken,
        // A terminal that lacks the newer mouse reports sends three raw bytes.
        [b'M', ref report @ ..] if bracketed => whole_if(report.len() == 3),
        // The Linux console's function keys have a second bracket.
        [b'['] if bracketed => Frame::Unfinished,
        [b'[', key] if !(b'A'..=b'E').contains(&key) => Frame::Broken,
        // rxvt ends a key that has Shift with this sign.
        [ref number @ .., b'$'] if number.iter().all(u8::is_ascii_digit) => Frame::Whole,
        [.., last] if is_parameter(last) => Frame::Unfinished,
        [.., b'@'..=b'~'] => Frame::Whole,
        _ => Frame::Broken,
    }
}

/// The frame of a string, such as a terminal's answer about its colours, after its first two bytes.
fn control_string(body: &[u8]) -> Frame {
    match *body {
        [.., BELL] | [.., ESC, b'\\'] => Frame::Whole,
        [.., ESC, _] => Frame::Broken,
        [.., last] if last.is_ascii_control() && last != ESC => Frame::Broken,
        _ => Frame::Unfinished,
    }
}

/// Whether a byte can stand inside a control sequence, before its final letter.
fn is_parameter(byte: u8) -> bool {
    (b' '..=b'?').contains(&byte)
}

fn whole_if(is_complete: bool) -> Frame {
    if is_complete { Frame::Whole } else { Frame::Unfinished }
}
