//! Text as people save it: with a BOM, in UTF-16 or Windows-1252, gzipped, with any line ending.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::foreign;
use crate::base::{Error, Progress, Result};

/// The usual limit on a line, in bytes.
pub const LONGEST_LINE: usize = 1 << 20;

/// How much of a text is looked at to tell its format, and the size of the pieces of a long line.
const PIECE: usize = 1 << 16;

/// The lines of a text, one at a time.
pub struct Lines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    after_cr: bool,
    /// The number of the latest line, from 1.
    pub number: u64,
    /// The limit on a line, in bytes.
    pub longest: usize,
    /// The text counts as ended after this line.
    pub last: u64,
    /// The start of the text.
    pub head: String,
    /// Lines that have been looked at and are still to be read.
    ahead: VecDeque<String>,
    progress: Progress,
}

/// The error of sftui's own that has passed through a reader, or else a new one.
pub fn unreadable(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|error| {
        // Only unpacking fails in these ways without a word from the system.
        let is_damaged = matches!(
            error.kind(),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof
        );
        if is_damaged && error.raw_os_error().is_none() {
            return Error::invalid("its gzip data is damaged or cut off; fetch the file again");
        }
        Error::invalid(format!("cannot be read: {error}"))
    })
}

/// The first bytes, and a reader that still yields them.
fn peek<'a>(mut source: impl Read + 'a, bytes: usize) -> Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::new();
    source.by_ref().take(bytes as u64).read_to_end(&mut head).map_err(unreadable)?;
    Ok((head.clone(), Box::new(io::Cursor::new(head).chain(source))))
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + 'a, progress: &Progress) -> Result<Self> {
        let (mut head, mut source) = peek(source, 512)?;
        if head.starts_with(b"\x1f\x8b") {
            (head, source) = peek(flate2::read::MultiGzDecoder::new(source), 512)?;
        }
        if let Some(format) = foreign::of_bytes(&head) {
            return Err(Error::invalid(format.refusal()));
        }
        let unmarked = match head[..] {
            [1..=255, 0, _, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, 0, _, ..] => Some(UTF_16BE),
            _ => None,
        };
        let mut decoder = DecodeReaderBytesBuilder::new();
        let text = decoder.encoding(unmarked).utf8_passthru(true).strip_bom(true).build(source);
        let (head, text) = peek(text, PIECE)?;
        Ok(Self {
            source: BufReader::with_capacity(PIECE, text),
            line: Vec::new(),
            after_cr: false,
            number: 0,
            longest: LONGEST_LINE,
            last: u64::MAX,
            head: String::from_utf8_lossy(&head).into_owned(),
            ahead: VecDeque::new(),
            progress: progress.clone(),
        })
    }

    /// The next line with its number.
    pub fn read(&mut self) -> Result<Option<(u64, Cow<'_, str>)>> {
        self.number += 1;
        let number = self.number;
        let line = match self.ahead.pop_front() {
            Some(line) => Some(line.into()),
            None => self.fetch(number)?,
        };
        Ok(line.map(|line| (number, line)))
    }

    /// One of the lines to come, counted from 0, which stays to be read.
    pub fn look_ahead(&mut self, index: usize) -> Result<Option<&str>> {
        while self.ahead.len() <= index {
            let number = self.number + 1 + self.ahead.len() as u64;
            let Some(line) = self.fetch(number)?.map(Cow::into_owned) else { return Ok(None) };
            self.ahead.push_back(line);
        }
        Ok(Some(&self.ahead[index]))
    }

    fn fetch(&mut self, number: u64) -> Result<Option<Cow<'_, str>>> {
        self.line.clear();
        if number > self.last {
            return Ok(None);
        }
        let ending = self.gather(self.longest)?;
        if self.line.len() > self.longest {
            let limit = self.longest >> 20;
            return Err(at_line(
                number,
                format!("it is longer than the limit of {limit} MiB; break it up"),
            ));
        }
        if ending == Ending::Text && self.line.is_empty() {
            return Ok(None);
        }
        decoded(&self.line, number).map(Some)
    }

    /// Adds to `line` up to its end, or until it holds more than `most` bytes.
    fn gather(&mut self, most: usize) -> Result<Ending> {
        self.progress.check()?;
        while self.line.len() <= most {
            let chunk = self.source.fill_buf().map_err(unreadable)?;
            let Some(&first) = chunk.first() else { return Ok(Ending::Text) };
            if std::mem::take(&mut self.after_cr) && first == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', chunk);
            let taken = end.unwrap_or(chunk.len());
            self.line.extend_from_slice(&chunk[..taken]);
            self.after_cr = chunk.get(taken) == Some(&b'\r');
            self.source.consume(taken + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Ending::Line);
            }
        }
        Ok(Ending::None)
    }

    /// The whole text as UTF-8, for a format whose lines may have any length. None may have been
    /// read or looked at.
    pub fn into_stream(mut self) -> Stream<'a> {
        self.line.clear();
        Stream { lines: self, piece: io::Cursor::default(), ending: Ending::Line }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Line,
    Text,
    /// The line goes on.
    None,
}

/// A line that is not UTF-8 is read as Windows-1252.
fn decoded(bytes: &[u8], number: u64) -> Result<Cow<'_, str>> {
    if memchr::memchr(0, bytes).is_some() {
        return Err(at_line(number, "it holds binary data; give a text file"));
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let (text, _had_errors) = WINDOWS_1252.decode_without_bom_handling(bytes);
    Ok(text)
}

/// Text that is handed over in pieces of one line, so that the line's number is always known.
pub struct Stream<'a> {
    lines: Lines<'a>,
    piece: io::Cursor<String>,
    ending: Ending,
}

impl Stream<'_> {
    /// A complaint about the line that is being read.
    pub fn refuse(&self, why: impl std::fmt::Display) -> Error {
        at_line(self.lines.number, why)
    }

    fn next_piece(&mut self) -> Result<()> {
        let Self { lines, piece, ending } = self;
        let is_new_line = *ending == Ending::Line;
        *ending = lines.gather(PIECE)?;
        if is_new_line && (*ending != Ending::Text || !lines.line.is_empty()) {
            lines.number += 1;
        }
        // A character that the cut has split waits for the next piece.
        let whole = match str::from_utf8(&lines.line) {
            Err(cut) if *ending == Ending::None && cut.error_len().is_none() => cut.valid_up_to(),
            _ => lines.line.len(),
        };
        piece.set_position(0);
        piece.get_mut().clear();
        piece.get_mut().push_str(&decoded(&lines.line[..whole], lines.number)?);
        if *ending == Ending::Line {
            piece.get_mut().push('\n');
        }
        lines.line.drain(..whole);
        Ok(())
    }
}

impl BufRead for Stream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.piece.fill_buf()?.is_empty() && self.ending != Ending::Text {
            self.next_piece().map_err(io::Error::other)?;
        }
        self.piece.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.piece.consume(amount);
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.piece.read(buffer)
    }
}

/// A complaint about one line.
pub fn at_line(number: u64, complaint: impl std::fmt::Display) -> Error {
    Error::invalid(format!("line {number}: {complaint}"))
}
