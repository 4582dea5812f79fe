//! Text as people save it: with a BOM, in UTF-16 or Windows-1252, gzipped, with any line ending.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::base::{Error, Progress, Result};

const LONGEST_LINE: usize = 1 << 20;

const BINARY: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "an xlsx workbook or another zip archive"),
    (b"\xd0\xcf\x11\xe0", "an xls workbook"),
    (b"BZh91", "bzip2 data"),
    (b"\xfd7zXZ", "xz data"),
    (b"\x28\xb5\x2f\xfd", "zstd data"),
];

/// The lines of a text, one at a time.
pub struct Lines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    after_cr: bool,
    /// The number of the latest line, from 1.
    pub number: u64,
    progress: Progress,
}

fn unreadable(error: io::Error) -> Error {
    Error::invalid(format!("cannot be read: {error}"))
}

/// The first bytes, and a reader that still yields them.
fn peek<'a>(mut source: impl Read + 'a) -> Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::new();
    source.by_ref().take(8).read_to_end(&mut head).map_err(unreadable)?;
    Ok((head.clone(), Box::new(io::Cursor::new(head).chain(source))))
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + 'a, progress: &Progress) -> Result<Self> {
        let (mut head, mut source) = peek(source)?;
        if head.starts_with(b"\x1f\x8b") {
            (head, source) = peek(flate2::read::MultiGzDecoder::new(source))?;
        }
        if let Some((_, name)) = BINARY.iter().find(|format| head.starts_with(format.0)) {
            return Err(Error::invalid(format!(
                "this is {name}; unpack it, or save it as text or CSV"
            )));
        }
        let unmarked = match head[..] {
            [1..=255, 0, _, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, 0, _, ..] => Some(UTF_16BE),
            _ => None,
        };
        let mut decoder = DecodeReaderBytesBuilder::new();
        let text = decoder.encoding(unmarked).utf8_passthru(true).strip_bom(true).build(source);
        let source = BufReader::with_capacity(1 << 16, Box::new(text) as Box<dyn Read>);
        Ok(Self {
            source,
            line: Vec::new(),
            after_cr: false,
            number: 0,
            progress: progress.clone(),
        })
    }

    /// The next line with its number. One that is not UTF-8 is read as Windows-1252.
    pub fn read(&mut self) -> Result<Option<(u64, Cow<'_, str>)>> {
        self.progress.check()?;
        self.line.clear();
        self.number += 1;
        loop {
            let chunk = self.source.fill_buf().map_err(unreadable)?;
            if chunk.is_empty() && self.line.is_empty() {
                return Ok(None);
            }
            if std::mem::take(&mut self.after_cr) && chunk.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', chunk);
            let (taken, done) = (end.unwrap_or(chunk.len()), end.is_some() || chunk.is_empty());
            self.line.extend_from_slice(&chunk[..taken]);
            self.after_cr = chunk.get(taken) == Some(&b'\r');
            self.source.consume(taken + usize::from(end.is_some()));
            if self.line.len() > LONGEST_LINE {
                return Err(at_line(
                    self.number,
                    "it is longer than the limit of 1 MiB; break it up",
                ));
            }
            if done {
                break;
            }
        }
        if self.line.contains(&0) {
            return Err(at_line(self.number, "it holds binary data; give a text file"));
        }
        let legacy = |_| WINDOWS_1252.decode_without_bom_handling(&self.line).0;
        Ok(Some((self.number, str::from_utf8(&self.line).map_or_else(legacy, Cow::from))))
    }
}

/// A complaint about one line.
pub fn at_line(number: u64, complaint: impl std::fmt::Display) -> Error {
    Error::invalid(format!("line {number}: {complaint}"))
}
