//! Splitting lines into cells. Quotes follow RFC 4180, with every separator, and blanks may stand
//! around them; a CSV library allows neither that nor runs of blanks as a separator.

use std::ops::Range;

use crate::base::text::quoted;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Separator {
    Tab,
    Semicolon,
    #[default]
    Comma,
    Bar,
    /// `->`, `--`, `<->`, `=>` or `→`.
    Arrow,
    /// Any run of white space outside round brackets, which hold NetworkX's tuples.
    Spaces,
}

const ARROWS: [&str; 6] = ["<->", "-->", "->", "--", "=>", "→"];

/// A tuple that is a node, such as NetworkX's `(0, 7)`, closes within so many bytes.
const LONGEST_TUPLE: usize = 200;

/// A message quotes so many cells of a row.
const QUOTED_CELLS: usize = 6;

/// No separator takes more bytes than this.
const LONGEST_SEPARATOR: usize = 4;

impl Separator {
    /// In the order of preference.
    pub const ALL: [Self; 6] =
        [Self::Tab, Self::Semicolon, Self::Comma, Self::Bar, Self::Arrow, Self::Spaces];

    pub fn is_arrow(text: &str) -> bool {
        ARROWS.contains(&text)
    }

    /// The text before and after its first place.
    pub fn split_once(self, text: &str) -> Option<(&str, &str)> {
        self.find(text).map(|place| (&text[..place.start], &text[place.end..]))
    }

    /// Where it first stands in `text`.
    #[inline]
    fn find(self, text: &str) -> Option<Range<usize>> {
        let byte = |wanted: u8| text.bytes().position(|byte| byte == wanted).map(|at| at..at + 1);
        match self {
            Self::Tab => byte(b'\t'),
            Self::Semicolon => byte(b';'),
            Self::Comma => byte(b','),
            Self::Bar => byte(b'|'),
            Self::Arrow => text.char_indices().find_map(|(at, _)| {
                ARROWS
                    .iter()
                    .find(|&&arrow| text[at..].starts_with(arrow))
                    .map(|arrow| at..at + arrow.len())
            }),
            Self::Spaces => {
                let from = if text.starts_with('(') { tuple_length(text) } else { 0 };
                let blank = text[from..].char_indices().find(|(_, c)| c.is_whitespace());
                blank.map(|(at, blank)| from + at..from + at + blank.len_utf8())
            }
        }
    }
}

/// The length of the tuple that `text` starts with, or 0 if it does not close soon.
fn tuple_length(text: &str) -> usize {
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    };
    text.bytes().take(LONGEST_TUPLE).position(closes).map_or(0, |at| at + 1)
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    /// Where it ends in its record's text. The next one starts there.
    end: usize,
    is_quoted: bool,
}

/// The cells of one row, without their quotes and outer blanks.
#[derive(Clone, Debug, Default)]
pub struct Record {
    text: String,
    cells: Vec<Cell>,
    /// Whether a quoted cell goes on in the next line.
    is_open: bool,
}

impl Record {
    pub fn of(line: &str, separator: Separator) -> Self {
        let mut record = Self::default();
        record.take(line, separator);
        record
    }

    /// Adds a cell that needs no splitting.
    pub fn push(&mut self, text: &str, is_quoted: bool) {
        self.text.push_str(text);
        self.cells.push(Cell { end: self.text.len(), is_quoted });
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// A cell beyond the last is empty.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let Some(cell) = self.cells.get(column) else { return "" };
        let start = if column == 0 { 0 } else { self.cells[column - 1].end };
        &self.text[start..cell.end]
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// Its first cells, for a message.
    pub fn shown(&self) -> String {
        quoted(self.cells().take(QUOTED_CELLS).collect::<Vec<_>>().join(" ").trim())
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.is_quoted)
    }

    /// Starts a new row with `line`, or goes on with an open one.
    pub fn take(&mut self, line: &str, separator: Separator) {
        if self.is_open {
            self.text.push('\n');
        } else {
            self.text.clear();
            self.cells.clear();
        }
        let is_loose = matches!(separator, Separator::Spaces | Separator::Arrow);
        let is_blank = |c: char| c.is_whitespace() && (c != '\t' || separator != Separator::Tab);
        let mut rest = if is_loose { line.trim_end().trim_end_matches(';') } else { line };
        loop {
            if !self.is_open {
                rest = rest.trim_start_matches(is_blank);
                if separator == Separator::Spaces && self.ends_at(rest) {
                    return;
                }
                if let Some(inside) = rest.strip_prefix('"') {
                    rest = inside.trim_start_matches(' ');
                    self.is_open = true;
                }
            }
            let is_quoted = self.is_open;
            if is_quoted {
                let Some(after) = self.take_quoted(rest, separator) else { return };
                rest = after;
            }
            let gap = separator.find(rest);
            let cell = &rest[..gap.as_ref().map_or(rest.len(), |gap| gap.start)];
            let cell = if gap.is_none() && !is_loose { without_comment(cell) } else { cell };
            self.text.push_str(cell.trim_end());
            self.cells.push(Cell { end: self.text.len(), is_quoted });
            let Some(gap) = gap else { return };
            rest = &rest[gap.end..];
        }
    }

    /// Whether a row of blank-separated cells is over: at its end, at a comment, or at NetworkX's
    /// attributes.
    #[inline]
    fn ends_at(&self, rest: &str) -> bool {
        match rest.as_bytes() {
            [] => true,
            [b'#' | b'%'] | [b'#' | b'%', b' ', ..] => self.width() >= 1,
            [b'#' | b'%', ..] | [b'{', b'\'' | b'"' | b'}', ..] => self.width() >= 2,
            _ => false,
        }
    }

    /// Takes the text up to the closing quote, and returns what follows that.
    fn take_quoted<'a>(&mut self, mut rest: &'a str, separator: Separator) -> Option<&'a str> {
        while let Some((inside, after)) = rest.split_once('"') {
            self.text.push_str(inside);
            // R's `write.table` escapes a quote with a backslash.
            let goes_on = || {
                !after.is_empty()
                    && separator
                        .find(&after[..after.floor_char_boundary(LONGEST_SEPARATOR)])
                        .is_none_or(|gap| gap.start > 0)
            };
            rest = match after.strip_prefix('"') {
                _ if inside.ends_with('\\') && separator == Separator::Spaces && goes_on() => after,
                Some(after) => after,
                None => {
                    let start = self.cells.last().map_or(0, |cell| cell.end);
                    self.text.truncate(start + self.text[start..].trim_end().len());
                    self.is_open = false;
                    return Some(after);
                }
            };
            self.text.push('"');
        }
        self.text.push_str(rest);
        None
    }
}

/// A last cell that is a number may have a comment after it.
fn without_comment(cell: &str) -> &str {
    let digits = cell.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count();
    let (number, rest) = cell.split_at(digits);
    if digits > 0 && rest.starts_with(' ') && rest.trim_start().starts_with('#') {
        number
    } else {
        cell
    }
}
