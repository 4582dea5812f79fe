//! Telling titles and the header from the data below them.

use foldhash::{HashMap, HashSet};

use super::profile::{FEWEST_FOR_A_PATTERN, Likeness};
use super::rows::{cell_counts, usual_width};
use super::{Excerpt, Meaning, Profile, Record, Row, Separator, names};
use crate::experiment::{Columns, Layout};
use crate::io::graphs::cell_text::{is_error, is_missing, is_number, plain, shape};

/// The most rows of titles and header. A report's title and date above `Source,Target` make three.
const MOST_HEADERS: usize = 5;

/// A column's kind is told from so many cells below a possible header.
const CELLS_FOR_A_KIND: usize = 50;

/// Words are a header if so many rows below them start with numbers, as in `von;nach` above `1;11`.
const NUMERIC_ROWS: usize = 8;

/// A first row whose ids stand nowhere else is odd if fewer than one in so many others is like it,
/// as `0,1` is above ids from 100 up.
const ODD_ONE_IN: usize = 5;

/// A first row can be odd only beside at least so many others.
const FEWEST_OTHERS: usize = 2;

/// Takes the titles and the header out of the excerpt's rows, and notes the columns' names.
pub(super) fn separate(excerpt: &mut Excerpt, layout: &Layout) {
    let asked = layout.columns.iter().flat_map(Columns::words);
    let asked: Vec<_> = asked.filter(|word| plain(word).is_none_or(|number| number == 0)).collect();
    let has_asked = |record: &Record| {
        !asked.is_empty()
            && asked.iter().all(|word| record.cells().any(|cell| cell.eq_ignore_ascii_case(word)))
    };
    let top = &excerpt.rows[..excerpt.rows.len().min(MOST_HEADERS)];
    let commented =
        commented(excerpt).filter(|record| has_asked(record) || is_header_by_names(record));
    excerpt.headers = match (layout.header, top.iter().position(|row| has_asked(&row.record))) {
        (Some(false), _) => 0,
        (_, Some(index)) => index + 1,
        (Some(true), None) => {
            count(&excerpt.rows).max(usize::from(commented.is_none())).min(top.len())
        }
        (None, None) => count(&excerpt.rows),
    };
    if layout.header.is_none() && asked.is_empty() {
        excerpt.warnings = doubts_of_dropping(&excerpt.rows, excerpt.headers);
    }
    let header = excerpt.rows.drain(..excerpt.headers).next_back();
    excerpt.width = usual_width(&excerpt.rows);
    let is_indented = header
        .as_ref()
        .is_some_and(|row| excerpt.lines[row.number as usize - 1].starts_with([' ', '\t']));
    let names = match header {
        Some(row) => Some(row.record),
        None if layout.header == Some(false) => None,
        None => commented,
    };
    match names {
        Some(record) => {
            excerpt.names = record.cells().map(String::from).collect();
            let doubt = make_room_for_row_names(excerpt, is_indented);
            excerpt.warnings.extend(doubt.filter(|_| layout.columns.is_none()));
        }
        None if layout.header.is_none() => {
            excerpt.warnings.extend(doubt_of_first_row(excerpt));
        }
        None => {}
    }
}

/// A warning for each of the first `headers` rows that could be data after all.
fn doubts_of_dropping(rows: &[Row], headers: usize) -> Vec<String> {
    let (dropped, data) = rows.split_at(headers);
    let named = dropped.iter().position(|row| is_header_by_names(&row.record));
    let width = usual_width(data).clamp(1, 2);
    let has_numbers = data.iter().take(NUMERIC_ROWS).all(|row| row.record.cells().any(is_number));
    let could_be_data = |index: usize, record: &Record| {
        let is_full = (0..width).all(|column| !record.cell(column).is_empty());
        let is_known = record.cells().any(|cell| Meaning::of(cell) != Meaning::Unknown);
        let is_doubtful = match named {
            // Titles stand above the names.
            Some(named) => index > named,
            None if index + 1 < headers => record.width() == usual_width(data),
            None if is_numbered_by_pandas(record, data) => false,
            None => {
                record.cell(0).starts_with(|c: char| c.is_ascii_digit())
                    || width > 1 && is_number(record.cell(1))
                    || !is_known && !has_numbers
            }
        };
        is_full && is_doubtful
    };
    let doubtful =
        dropped.iter().enumerate().filter(|(index, row)| could_be_data(*index, &row.record));
    let doubt = |(_, Row { number, record }): (_, &Row)| {
        format!(
            "line {number}, {}, was skipped as a header; give --header if it is one, and otherwise \
             --no-header, with any real header removed",
            record.shown()
        )
    };
    doubtful.map(doubt).collect()
}

/// The comment just above the first row, as cells, if it has as many as a row.
fn commented(excerpt: &Excerpt) -> Option<Record> {
    let above = excerpt.lines.iter().take(excerpt.first_line() as usize - 1);
    let mut texts = above.rev().map(|line| line.trim_start_matches(['#', '%', ' ']).trim_end());
    let text = texts.find(|text| text.contains(char::is_alphabetic))?;
    std::iter::once(excerpt.separator)
        .chain(Separator::ALL)
        .map(|separator| Record::of(text, separator))
        .find(|record| record.width() == excerpt.width)
}

fn is_header_by_names(record: &Record) -> bool {
    let has_degrees = record.cells().any(|cell| Meaning::of(cell) == Meaning::Degree);
    !record.cells().any(is_number) && (has_degrees || !names::pairs(record.cells()).is_empty())
}

/// How many rows stand above the data.
fn count(rows: &[Row]) -> usize {
    // Titles stand only above a header that has data below it.
    let candidates = rows.len().saturating_sub(1).clamp(1, MOST_HEADERS).min(rows.len());
    let mut top = (0..candidates).map(|index| Candidate::new(rows, index));
    let headers = match top.position(|row| row.names_the_ends()) {
        Some(index) => index + 1,
        None if !rows.is_empty() && Candidate::new(rows, 0).is_unlike_the_rest() => 1,
        None => 0,
    };
    headers.max(words_above_numbers(rows))
}

/// A row that may be the header.
struct Candidate<'a> {
    record: &'a Record,
    below: &'a [Row],
    cells_below: HashMap<&'a str, usize>,
}

impl<'a> Candidate<'a> {
    fn new(rows: &'a [Row], index: usize) -> Self {
        let below = &rows[index + 1..];
        Self { record: &rows[index].record, below, cells_below: cell_counts(below) }
    }

    fn shapes_below(&self, column: usize) -> HashSet<String> {
        self.below.iter().map(|row| shape(row.record.cell(column))).collect()
    }

    /// `node1 node2` above `node3 node4` does not: it may as well be the first edge.
    fn stands_out(&self, column: usize) -> bool {
        let cell = self.record.cell(column);
        !self.cells_below.contains_key(cell) && !self.shapes_below(column).contains(&shape(cell))
    }

    /// An edge may have no weight, but a header has a name above each column after the first.
    fn lacks_a_value(&self) -> bool {
        let is_filled_below =
            |column| self.below.first().is_some_and(|row| !row.record.cell(column).is_empty());
        (1..self.record.width()).any(|column| {
            let cell = self.record.cell(column);
            (cell.is_empty() || is_missing(cell)) && is_filled_below(column)
        })
    }

    fn names_the_ends(&self) -> bool {
        let is_header = |pair: &names::Pair| {
            // The whole header may come again, where files were joined.
            let others =
                || self.below.iter().filter(|row| !row.record.cells().eq(self.record.cells()));
            let is_alone = |column| {
                others().all(|row| row.record.cells().all(|cell| cell != self.record.cell(column)))
            };
            pair.is_sure() && pair.columns.into_iter().any(is_alone)
                || pair.columns.into_iter().all(|column| self.stands_out(column))
                    && !self.lacks_a_value()
        };
        !self.record.cells().any(is_number)
            && names::pairs(self.record.cells()).first().is_some_and(is_header)
    }

    fn is_unlike_the_rest(&self) -> bool {
        let Self { record, below, cells_below } = self;
        let columns = || 0..record.width().min(names::MOST_NAMES);
        let is_word = |cell: &str| !is_a_value(cell) && !cells_below.contains_key(cell);
        let is_over_numbers = |column| {
            !record.cell(column).is_empty()
                && below.iter().take(CELLS_FOR_A_KIND).all(|row| is_number(row.record.cell(column)))
        };
        let is_known = |column| {
            Meaning::of(record.cell(column)) != Meaning::Unknown && self.stands_out(column)
        };
        let breaks_a_pattern = |column| {
            below.len() >= FEWEST_FOR_A_PATTERN
                && self.shapes_below(column).len() == 1
                && self.stands_out(column)
        };
        let are_words =
            !below.is_empty() && record.cells().all(|cell| cell.is_empty() || is_word(cell));
        let has_odd_words = columns().any(is_known) || (0..2).all(breaks_a_pattern);
        are_words && (columns().any(is_over_numbers) || has_odd_words && !self.lacks_a_value())
            || is_numbered_by_pandas(record, below)
    }
}

/// Whether a cell is a number or stands for one, also with a comment glued to it.
fn is_a_value(cell: &str) -> bool {
    let uncommented = cell.split(['#', '%']).next().unwrap_or_default().trim();
    is_number(uncommented) || is_missing(uncommented) || is_error(cell)
}

fn words_above_numbers(rows: &[Row]) -> usize {
    let is_words = |row: &&Row| !is_a_value(row.record.cell(0));
    let words = rows.iter().take(MOST_HEADERS).take_while(is_words).count();
    // Below a header, a row with a number in it is data, however broken.
    let is_header = |index: usize| {
        let has_degrees =
            rows[index].record.cells().any(|cell| Meaning::of(cell) == Meaning::Degree);
        has_degrees && is_header_by_names(&rows[index].record)
            || Candidate::new(rows, index).names_the_ends()
    };
    let is_above_data = |index: usize| rows[index + 1].record.cells().any(is_number);
    if let Some(index) =
        (0..words.saturating_sub(1)).find(|&index| is_header(index) && is_above_data(index))
    {
        return index + 1;
    }
    let below = &rows[words..];
    let width = usual_width(below).min(2);
    let is_numbers = |row: &Row| (0..width).all(|column| is_number(row.record.cell(column)));
    // A word that comes again below is a node's name.
    let counts = cell_counts(below);
    let comes_again =
        |row: &Row| !row.record.cell(0).is_empty() && counts.contains_key(row.record.cell(0));
    let are_headers = !below.is_empty()
        && below.iter().take(NUMERIC_ROWS).all(is_numbers)
        && !rows[..words].iter().any(comes_again);
    if are_headers { words } else { 0 }
}

fn counts_from_zero<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    cells.zip(0..).all(|(cell, number)| plain(cell) == Some(number))
}

/// Without names, pandas numbers the columns. That is plain to see beside an index, or above
/// something else than whole numbers.
fn is_numbered_by_pandas(record: &Record, below: &[Row]) -> bool {
    let is_unlike = |column| {
        below.iter().take(CELLS_FOR_A_KIND).all(|row| plain(row.record.cell(column)).is_none())
    };
    let is_beside_index =
        record.cell(0).is_empty() && record.width() > 1 && counts_from_zero(record.cells().skip(1));
    is_beside_index
        || record.width() > 1
            && below.len() >= FEWEST_FOR_A_PATTERN
            && counts_from_zero(record.cells())
            && (0..record.width()).any(is_unlike)
}

/// R, and pandas with blanks, write no name above the row names. Returns what is in doubt.
fn make_room_for_row_names(excerpt: &mut Excerpt, is_indented: bool) -> Option<String> {
    let firsts = || excerpt.rows.iter().map(|row| row.record.cell(0));
    let is_unique = firsts().collect::<HashSet<_>>().len() == excerpt.rows.len();
    if excerpt.names.len() + 1 != excerpt.width || !is_unique {
        return None;
    }
    let profile = Profile::of(&excerpt.rows, excerpt.width);
    let starts_counting = (0..=1)
        .any(|start| firsts().zip(start..).all(|(cell, number)| plain(cell) == Some(number)));
    let is_marked = is_indented || excerpt.rows[0].record.is_quoted(0);
    let is_shifted =
        |pair: &Likeness| pair.columns[0] > 0 && !profile.columns[pair.columns[1]].is_tag();
    let looks_shifted = profile.candidates().iter().any(is_shifted);
    let has_row_names = excerpt.width == 2 || is_marked && starts_counting || looks_shifted;
    if has_row_names {
        excerpt.names.insert(0, String::new());
    }
    let is_doubtful = if has_row_names {
        looks_shifted && !is_marked
    } else {
        profile.columns.get(2).is_some_and(|third| third.may_hold_ids)
            && excerpt.rows.len() >= FEWEST_FOR_A_PATTERN
    };
    let verb = if has_row_names { "was" } else { "was not" };
    (excerpt.width > 2 && is_doubtful).then(|| {
        format!(
            "the header is one name short, and the first column {verb} taken for row names; if that is wrong, give --columns"
        )
    })
}

/// A first row whose ids stand nowhere else, when nearly all others' do, may be a header.
fn doubt_of_first_row(excerpt: &Excerpt) -> Option<String> {
    let (first, others) = excerpt.rows.split_first()?;
    let counts = cell_counts(&excerpt.rows);
    let is_alone = |row: &&Row| row.record.cells().take(2).all(|cell| counts[cell] == 1);
    let is_numbered =
        counts_from_zero(first.record.cells()) && excerpt.separator != Separator::Spaces;
    let is_same = |row: &Row| row.record.cells().take(2).eq(first.record.cells().take(2));
    let is_odd = is_alone(&first) && (is_numbered || !is_number(first.record.cell(0)));
    let has_doubt = is_odd && ODD_ONE_IN * others.iter().filter(is_alone).count() < others.len()
        || is_numbered && (excerpt.width > 2 || others.iter().any(is_same));
    (has_doubt && excerpt.width > 1 && others.len() >= FEWEST_OTHERS).then(|| {
        format!(
            "line {}, {}, was read as data, but it may be a header; give --header or --no-header",
            first.number,
            first.record.shown()
        )
    })
}
