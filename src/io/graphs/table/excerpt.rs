//! The first rows of a table, with its separator and its header.

use super::rows::{cell_counts, ends_in_a_hash_name, may_be_a_name, rows, usual_width};
use super::{Meaning, Record, Row, Sections, Separator, says_nothing, separator::separator};
use crate::base::text::quoted;
use crate::base::{Error, Result};
use crate::experiment::Columns;
use crate::io::decode::{Lines, at_line};
use crate::io::graphs::{Reading, cell_text::is_number, cell_text::words};

/// The size of the excerpt, without the comments above it.
const LINES: usize = 5000;
const BYTES: usize = 4 << 20;

/// Comments above it are passed over up to this size.
const COMMENT_BYTES: usize = 64 << 20;

/// What holding a line costs beyond its text, in bytes.
const LINE_OVERHEAD: usize = 64;

/// A message lists so many columns.
const LISTED_COLUMNS: usize = 12;

/// The start of a table, from which its layout is told.
#[derive(Default)]
pub struct Excerpt {
    pub separator: Separator,
    /// The rows of data.
    pub rows: Vec<Row>,
    /// The number of cells in most of them.
    pub width: usize,
    /// The columns' names, or none.
    pub names: Vec<String>,
    /// How many titles and headers stand above the data.
    pub headers: usize,
    /// Whether these are all the rows.
    pub is_whole: bool,
    pub warnings: Vec<String>,
    /// Whether its rows are JSON records, which are numbered as such and have no separator.
    pub(super) is_of_records: bool,
    /// The lines as they are in the file, from its first.
    pub lines: Vec<String>,
    pub hashes: Hashes,
}

/// What it means when a full row starts like `#rust`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Hashes {
    #[default]
    Comments,
    Names,
    /// A name, unless it reads like a sentence.
    InDoubt,
}

impl Excerpt {
    /// Looks at the start of `lines`, and leaves it to be read. Titles and the header are still
    /// among the rows.
    pub(super) fn take(lines: &mut Lines) -> Result<Self> {
        let mut texts = Vec::new();
        let mut is_whole = false;
        // What is left of the limits, which start anew at the first row.
        let mut has_rows = false;
        let mut lines_left = usize::MAX;
        let mut bytes_left = COMMENT_BYTES;
        while lines_left > 0 && bytes_left > 0 {
            let Some(line) = lines.look_ahead(texts.len())? else {
                is_whole = true;
                break;
            };
            if !has_rows && (!says_nothing(line) || may_be_a_name(line)) {
                has_rows = true;
                lines_left = LINES;
                bytes_left = BYTES;
            }
            lines_left -= 1;
            bytes_left = bytes_left.saturating_sub(line.len() + LINE_OVERHEAD);
            texts.push(line.to_owned());
        }

        let separator = separator(&texts);
        let rows = rows(&texts, separator, |_| false);
        let width = usual_width(&rows);
        let mut excerpt =
            Self { separator, rows, width, is_whole, lines: texts, ..Self::default() };
        excerpt.admit_hash_names();
        Ok(excerpt)
    }

    /// The start of a table whose cells and names are known.
    pub fn of_records(names: Vec<String>, records: &[Row]) -> Self {
        let mut rows = records[..records.len().min(LINES)].to_vec();
        for Row { record, .. } in &mut rows {
            for _ in record.width()..names.len() {
                record.push("", false);
            }
        }
        let is_whole = rows.len() == records.len();
        let width = usual_width(&rows);
        Self {
            rows,
            width,
            names,
            is_whole,
            is_of_records: true,
            hashes: Hashes::Names,
            ..Self::default()
        }
    }

    /// A complaint about the row with this number.
    pub fn refusal_at(&self, number: u64, complaint: impl std::fmt::Display) -> Error {
        if self.is_of_records {
            Error::invalid(format!("record {number}: {complaint}"))
        } else {
            at_line(number, complaint)
        }
    }

    /// Whether it starts as KONECT's bipartite graphs do, in which each column has ids of its own.
    pub fn is_bipartite(&self) -> bool {
        let first = self.lines.first().map_or("", |line| line.trim_start_matches('"'));
        let mut words = words(first.strip_prefix('%').unwrap_or(""), "", |c| " \t,;".contains(c));
        words.next() == Some("bip")
    }

    /// The number of the line on which the data starts.
    pub fn first_line(&self) -> u64 {
        self.rows.first().map_or(self.lines.len() as u64 + 1, |row| row.number)
    }

    /// Whether a line that looks like a comment is a row.
    pub fn starts_with_a_name(&self, line: &str) -> bool {
        if self.hashes == Hashes::Comments || !may_be_a_name(line) {
            return false;
        }
        let record = Record::of(line, self.separator);
        let is_full = record.is_open() || record.width() == self.width;
        let is_sentence = record.cell(0).contains(' ') || line.contains(", ");
        is_full && (self.hashes == Hashes::Names || !is_sentence)
    }

    /// Whether a line that is skipped may be a row that starts with a name such as `#rust` after all.
    pub fn may_be_data(&self, number: u64, line: &str) -> bool {
        if !may_be_a_name(line) {
            return false;
        }
        let record = Record::of(line, self.separator);
        let is_known =
            || self.rows.iter().any(|row| row.record.cells().any(|cell| cell == record.cell(1)));
        record.width() == self.width && (number > self.first_line() || is_known())
    }

    /// Files that were joined have their header several times.
    #[inline]
    pub fn is_header_again(&self, record: &Record) -> bool {
        self.headers > 0
            && self.names.len() > 1
            && !is_number(&self.names[1])
            && record.cells().eq(self.names.iter().map(String::as_str))
    }

    /// Among numbers, `#` always starts a comment. Among names it may start one of them.
    fn what_hashes_are(&self) -> Hashes {
        let is_numeric = |row: &&Row| row.record.cells().take(2).all(is_number);
        let commented = self.lines.iter().filter(|line| says_nothing(line) && may_be_a_name(line));
        let commented: Vec<_> = commented.map(|line| Record::of(line, self.separator)).collect();
        let known = cell_counts(&self.rows);
        let is_struck_out =
            |record: &Record| record.cell(0).get(1..).is_some_and(|name| known.contains_key(name));
        if self.rows.iter().any(|row| ends_in_a_hash_name(&row.record))
            || self.rows.len() <= 1 && commented.iter().any(ends_in_a_hash_name)
        {
            Hashes::Names
        } else if self.separator == Separator::Spaces
            || 2 * self.rows.iter().filter(is_numeric).count() >= self.rows.len()
            || commented.iter().any(is_struck_out)
        {
            Hashes::Comments
        } else if commented.iter().any(|record| known.contains_key(record.cell(1))) {
            Hashes::Names
        } else if self.separator == Separator::Tab && !commented.is_empty() {
            Hashes::Comments
        } else {
            Hashes::InDoubt
        }
    }

    fn admit_hash_names(&mut self) {
        self.hashes = self.what_hashes_are();
        if self.hashes == Hashes::Comments {
            return;
        }
        if self.rows.is_empty() {
            self.width = usual_width(&rows(&self.lines, self.separator, may_be_a_name));
        }
        let first_plain = self.first_line();
        let mut all = rows(&self.lines, self.separator, |line| self.starts_with_a_name(line));
        // Above the first plain row it is more likely a comment, unless its names come again.
        let counts = cell_counts(&all);
        let is_comment = |row: &&Row| {
            row.number < first_plain
                && !ends_in_a_hash_name(&row.record)
                && row.record.cells().all(|cell| counts[cell] == 1)
        };
        let comments = all.iter().take_while(is_comment).count();
        all.drain(..comments);
        self.rows = all;
    }

    pub fn meaning(&self, column: usize) -> Meaning {
        self.names.get(column).map_or(Meaning::Unknown, |name| Meaning::of(name))
    }

    /// A column by its number from 1, with its name if it has one.
    pub fn describe(&self, column: usize) -> String {
        match self.names.get(column) {
            Some(name) if !name.is_empty() => format!("{} {}", column + 1, quoted(name)),
            _ => (column + 1).to_string(),
        }
    }

    /// All columns, for a message.
    pub fn describe_all(&self) -> String {
        let Some(first) = self.rows.first() else { return "none, as it has no rows".into() };
        let describe = |column| {
            if self.names.is_empty() {
                format!("{} ({}, …)", column + 1, quoted(first.record.cell(column)))
            } else {
                self.describe(column)
            }
        };
        let mut listed: Vec<_> = (0..self.width.min(LISTED_COLUMNS)).map(describe).collect();
        if self.width > LISTED_COLUMNS {
            listed.push("…".into());
        }
        listed.join(", ")
    }

    /// The columns that the user means. Numbers come before names, unless one is 0.
    pub fn resolve(&self, asked: &Columns) -> Result<Vec<usize>> {
        let widest = self.rows.iter().map(|row| row.record.width()).max().unwrap_or(0);
        let has_zero = asked.words().iter().any(|word| word == "0");
        let find = |word: &String| {
            let by_number =
                word.parse().ok().filter(|number| (1..=widest).contains(number) && !has_zero);
            let by_name = || {
                let exact = self.names.iter().position(|name| name == word);
                exact.or_else(|| {
                    self.names.iter().position(|name| name.to_lowercase() == word.to_lowercase())
                })
            };
            by_number.map(|number| number - 1).or_else(by_name).ok_or_else(|| {
                Error::invalid(format!(
                    "there is no column {}; give a name or a number from 1, of: {}",
                    quoted(word),
                    self.describe_all()
                ))
            })
        };
        let columns = asked.words().iter().map(find).collect::<Result<Vec<_>>>()?;
        if columns.get(1) == columns.first() {
            return Err(Error::invalid(format!(
                "column {} is given twice; choose two",
                self.describe(columns[0])
            )));
        }
        Ok(columns)
    }

    /// How the table was read.
    pub fn reading(
        mut self,
        format: &'static str,
        columns: &[usize],
        sections: &Sections,
    ) -> Reading {
        self.warnings.extend(sections.doubt_of_skipping());
        Reading {
            format,
            separator: (self.width > 1 && !self.is_of_records).then(|| self.separator.into()),
            columns: columns.iter().map(|column| column + 1).collect(),
            column_names: columns
                .iter()
                .map_while(|&column| self.names.get(column).cloned())
                .collect(),
            skipped_lines: sections.skipped,
            warnings: self.warnings,
        }
    }
}
