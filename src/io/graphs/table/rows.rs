//! Lines as rows, and what can be counted in them.

use foldhash::HashMap;

use super::{Record, Separator, says_nothing};

#[derive(Clone)]
pub struct Row {
    pub number: u64,
    pub record: Record,
}

/// Whether a line that looks like a comment could start with a name, such as `#rust`.
pub fn may_be_a_name(line: &str) -> bool {
    let line = line.trim_start();
    let bare = line.strip_prefix('"').unwrap_or(line);
    bare.strip_prefix(['#', '%']).is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

pub fn ends_in_a_hash_name(record: &Record) -> bool {
    record.cell(1).starts_with(['#', '%'])
}

/// How often each cell's text occurs.
pub fn cell_counts(rows: &[Row]) -> HashMap<&str, usize> {
    let mut counts = HashMap::default();
    for cell in rows.iter().flat_map(|row| row.record.cells()) {
        *counts.entry(cell).or_insert(0) += 1;
    }
    counts
}

/// The rows in `lines`. One that looks like a comment is skipped unless it `is_data`.
pub fn rows(lines: &[String], separator: Separator, is_data: impl Fn(&str) -> bool) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (number, line) in (1..).zip(lines) {
        match rows.last_mut() {
            Some(open) if open.record.is_open() => open.record.take(line, separator),
            _ if says_nothing(line) && !is_data(line) => {}
            _ => rows.push(Row { number, record: Record::of(line, separator) }),
        }
    }
    rows
}

/// The commonest width, and of equally common ones the last.
pub fn usual_width(rows: &[Row]) -> usize {
    let mut seen = HashMap::default();
    for (index, row) in rows.iter().enumerate() {
        let (count, last) = seen.entry(row.record.width()).or_insert((0, 0));
        *count += 1;
        *last = index;
    }
    seen.into_iter().max_by_key(|&(_, rank)| rank).map_or(0, |(width, _)| width)
}
