//! Telling titles and the header from the data below them.

use foldhash::{HashMap, HashSet};

use super::evidence::Likeness;
use super::rows::{cell_counts, usual_width};
use super::{Evidence, Meaning, Record, Row, Sample, Separator, names};
use crate::base::text::quoted;
use crate::experiment::Layout;
use crate::io::graphs::ids::{is_error, is_missing, is_number, plain, shape};

/// The most rows of titles and header.
const MOST: usize = 5;

/// Takes the titles and the header out of the sample's rows, and notes the columns' names.
pub(super) fn separate(sample: &mut Sample, layout: &Layout) {
    let asked = layout.columns.iter().flat_map(|columns| columns.words());
    let asked: Vec<_> = asked.filter(|word| plain(word).is_none_or(|number| number == 0)).collect();
    let has_asked = |record: &Record| {
        !asked.is_empty()
            && asked.iter().all(|word| record.cells().any(|cell| cell.eq_ignore_ascii_case(word)))
    };
    let top = &sample.rows[..sample.rows.len().min(MOST)];
    let commented =
        commented(sample).filter(|record| has_asked(record) || is_header_by_names(record));
    sample.headers = match (layout.header, top.iter().position(|row| has_asked(&row.record))) {
        (Some(false), _) => 0,
        (_, Some(index)) => index + 1,
        (Some(true), None) => {
            count(&sample.rows).max(usize::from(commented.is_none())).min(top.len())
        }
        (None, None) => count(&sample.rows),
    };
    let header = sample.rows.drain(..sample.headers).next_back();
    sample.width = usual_width(&sample.rows);
    let is_indented = header
        .as_ref()
        .is_some_and(|row| sample.lines[row.number as usize - 1].starts_with([' ', '\t']));
    match header.map(|row| row.record).or(commented.filter(|_| layout.header != Some(false))) {
        Some(record) => {
            sample.names = record.cells().map(String::from).collect();
            make_room_for_row_names(sample, is_indented);
            if layout.columns.is_some() {
                sample.warnings.clear();
            }
        }
        None if layout.header.is_none() => sample.warnings.extend(doubt_of_first_row(sample)),
        None => {}
    }
}

/// The comment just above the first row, as cells, if it has as many as a row.
fn commented(sample: &Sample) -> Option<Record> {
    let above = sample.lines.iter().take(sample.first_line() as usize - 1);
    let texts = above.rev().map(|line| line.trim_start_matches(['#', '%', ' ']).trim_end());
    let text = texts.into_iter().find(|text| text.contains(char::is_alphabetic))?;
    let records = [sample.separator]
        .into_iter()
        .chain(Separator::ALL)
        .map(|separator| Record::of(text, separator));
    records.into_iter().find(|record| record.width() == sample.width)
}

fn is_header_by_names(record: &Record) -> bool {
    let has_degrees = record.cells().any(|cell| Meaning::of(cell) == Meaning::Degree);
    !record.cells().any(is_number) && (has_degrees || !names::pairs(record.cells()).is_empty())
}

/// How many rows stand above the data.
fn count(rows: &[Row]) -> usize {
    let top = || (0..rows.len().min(MOST)).map(|index| Candidate::new(rows, index));
    let named = top().position(|row| row.names_the_ends());
    let found = named.or_else(|| top().take(1).position(|row| row.is_unlike_the_rest()));
    found.map_or(0, |index| index + 1).max(words_above_numbers(rows))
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

    fn names_the_ends(&self) -> bool {
        let is_header = |pair: &names::Pair| {
            // The whole header may come again, where files were joined.
            let others =
                || self.below.iter().filter(|row| !row.record.cells().eq(self.record.cells()));
            let is_alone = |column| {
                others().all(|row| row.record.cells().all(|cell| cell != self.record.cell(column)))
            };
            pair.doubt == 0 && pair.columns.into_iter().any(is_alone)
                || pair.columns.into_iter().all(|column| self.stands_out(column))
        };
        !self.record.cells().any(is_number)
            && names::pairs(self.record.cells()).first().is_some_and(is_header)
    }

    fn is_unlike_the_rest(&self) -> bool {
        let Self { record, below, cells_below } = self;
        let columns = || 0..record.width().min(100);
        let is_word = |cell: &str| {
            !is_number(cell)
                && !is_missing(cell)
                && !is_error(cell)
                && !cells_below.contains_key(cell)
        };
        let is_over_numbers = |column| {
            !record.cell(column).is_empty()
                && below.iter().take(50).all(|row| is_number(row.record.cell(column)))
        };
        let is_known = |column| {
            Meaning::of(record.cell(column)) != Meaning::Unknown && self.stands_out(column)
        };
        let breaks_a_pattern = |column| {
            below.len() >= 4 && self.shapes_below(column).len() == 1 && self.stands_out(column)
        };
        let are_words =
            !below.is_empty() && record.cells().all(|cell| cell.is_empty() || is_word(cell));
        are_words
            && (columns().any(is_over_numbers)
                || columns().any(is_known)
                || (0..2).all(breaks_a_pattern))
            || is_numbered_by_pandas(record, below)
    }
}

fn words_above_numbers(rows: &[Row]) -> usize {
    let is_words = |row: &&Row| {
        let first = row.record.cell(0);
        !is_number(first) && !is_missing(first) && !is_error(first)
    };
    let words = rows.iter().take(MOST).take_while(is_words).count();
    // Below a header, a row with a number in it is data, however broken.
    let is_data = |pair: &[Row]| {
        let [header, row] = [&pair[0].record, &pair[1].record];
        is_header_by_names(header) && row.cells().any(is_number)
    };
    if let Some(index) = rows[..words].windows(2).position(is_data) {
        return index + 1;
    }
    let below = &rows[words..];
    let width = usual_width(below).min(2);
    let is_numbers = |row: &Row| (0..width).all(|column| is_number(row.record.cell(column)));
    // A word that comes again below is a node's name.
    let counts = cell_counts(below);
    let comes_again =
        |row: &Row| !row.record.cell(0).is_empty() && counts.contains_key(row.record.cell(0));
    let is_header = !below.is_empty()
        && below.iter().take(8).all(is_numbers)
        && !rows[..words].iter().any(comes_again);
    if is_header { words } else { 0 }
}

fn counts_from_zero<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    cells.zip(0..).all(|(cell, number)| plain(cell) == Some(number))
}

/// Without names, pandas numbers the columns. That is plain to see beside an index, or above
/// something else than whole numbers.
fn is_numbered_by_pandas(record: &Record, below: &[Row]) -> bool {
    let is_unlike =
        |column| below.iter().take(50).all(|row| plain(row.record.cell(column)).is_none());
    let is_beside_index =
        record.cell(0).is_empty() && record.width() > 1 && counts_from_zero(record.cells().skip(1));
    is_beside_index
        || record.width() > 1
            && below.len() >= 4
            && counts_from_zero(record.cells())
            && (0..record.width()).any(is_unlike)
}

/// R, and pandas with blanks, write no name above the row names.
fn make_room_for_row_names(sample: &mut Sample, is_indented: bool) {
    if sample.names.len() + 1 != sample.width {
        return;
    }
    let evidence = Evidence::of(&sample.rows, sample.width);
    let firsts = || sample.rows.iter().map(|row| row.record.cell(0));
    let is_unique = HashSet::from_iter(firsts()).len() == sample.rows.len();
    let starts_counting = (0..=1)
        .any(|start| firsts().zip(start..).all(|(cell, number)| plain(cell) == Some(number)));
    let is_marked = is_indented || sample.rows[0].record.is_quoted(0);
    let is_shifted =
        |pair: &Likeness| pair.columns[0] > 0 && !evidence.columns[pair.columns[1]].is_tag();
    let looks_shifted = evidence.candidates().iter().any(is_shifted);
    if !is_unique {
        return;
    }
    let has_row_names = sample.width == 2 || is_marked && starts_counting || looks_shifted;
    if has_row_names {
        sample.names.insert(0, String::new());
    }
    if sample.width > 2
        && (looks_shifted && !is_marked
            || !has_row_names && evidence.columns[2].may_hold_ids && sample.rows.len() > 3)
    {
        let verb = if has_row_names { "was" } else { "was not" };
        sample.warnings.push(format!(
            "the header is one name short, and the first column {verb} taken for row names; if that is wrong, give --columns"
        ));
    }
}

/// A first row whose ids stand nowhere else, when nearly all others' do, may be a header.
fn doubt_of_first_row(sample: &Sample) -> Option<String> {
    let (first, others) = sample.rows.split_first()?;
    let counts = cell_counts(&sample.rows);
    let is_alone = |row: &&Row| row.record.cells().take(2).all(|cell| counts[cell] == 1);
    let is_numbered =
        counts_from_zero(first.record.cells()) && sample.separator != Separator::Spaces;
    let is_same = |row: &Row| row.record.cells().take(2).eq(first.record.cells().take(2));
    let is_odd = is_alone(&first) && (is_numbered || !is_number(first.record.cell(0)));
    let has_doubt = is_odd && 5 * others.iter().filter(is_alone).count() < others.len()
        || is_numbered && (sample.width > 2 || others.iter().any(is_same));
    (has_doubt && sample.width > 1 && others.len() >= 2).then(|| {
        let cells = Vec::from_iter(first.record.cells().take(4)).join(" ");
        format!(
            "line {}, {}, was read as data, but it may be a header; give --header or --no-header",
            first.number,
            quoted(&cells)
        )
    })
}
