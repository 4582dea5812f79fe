//! What stands between a JSON text and its parser.

use std::io::{self, Read};

use crate::io::decode::Stream;
use crate::io::graphs::{DEEPEST, LONGEST_TOKEN, too_deep, too_long};

/// What stands for `Infinity`: a number of its length that no file has.
pub const INFINITY: &str = "0e999999";

/// Holds the text to the limits, which the parser does not for the values that it skips. It also
/// turns the `NaN` that Python writes into an empty string, and its `Infinity` into a number.
pub struct Guard<'a> {
    stream: Stream<'a>,
    depth: usize,
    /// The bytes since the last bracket or comma.
    run: u64,
    in_string: bool,
    after_backslash: bool,
    /// What is still to be written over such a word.
    replacement: &'static [u8],
}

impl<'a> Guard<'a> {
    pub fn new(stream: Stream<'a>) -> Self {
        Self {
            stream,
            depth: 0,
            run: 0,
            in_string: false,
            after_backslash: false,
            replacement: b"",
        }
    }

    fn replace_word(&mut self, letter: &mut u8) {
        if self.replacement.is_empty() {
            self.replacement = match *letter {
                b'N' => b"\"\" ",
                b'I' => INFINITY.as_bytes(),
                _ => b"",
            };
        }
        if let Some((&first, rest)) = self.replacement.split_first() {
            *letter = first;
            self.replacement = rest;
        }
    }
}

impl Read for Guard<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        for byte in &mut buffer[..length] {
            self.run += 1;
            match (self.in_string, *byte) {
                (true, _) if self.after_backslash => self.after_backslash = false,
                (true, b'\\') => self.after_backslash = true,
                (_, b'"') => self.in_string = !self.in_string,
                (false, b'a'..=b'z' | b'N' | b'I') => self.replace_word(byte),
                (false, b'[' | b'{') => {
                    self.depth += 1;
                    self.run = 0;
                }
                (false, b']' | b'}') => {
                    self.depth = self.depth.saturating_sub(1);
                    self.run = 0;
                }
                (false, b',') => self.run = 0,
                _ => {}
            }
            if self.depth > DEEPEST || self.run > LONGEST_TOKEN {
                let why = if self.depth > DEEPEST { too_deep() } else { too_long() };
                return Err(io::Error::other(self.stream.refuse(why)));
            }
        }
        Ok(length)
    }
}
