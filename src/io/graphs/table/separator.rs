//! Telling the separator from the first lines.

use super::profile::{HALF_SIMPLE, SHARED};
use super::rows::{may_be_a_name, rows, usual_width};
use super::{Profile, Record, Row, Separator, says_nothing};
use crate::io::graphs::cell_text::is_number;

/// The first separator that splits most rows, unless that leaves columns with nothing in common or
/// some rows whole, and a later one does not.
pub fn separator(lines: &[String]) -> Separator {
    let is_all_hashed = lines.iter().filter(|line| !says_nothing(line)).count() <= 1;
    let split_by = |separator| rows(lines, separator, |line| is_all_hashed && may_be_a_name(line));
    let most = |rows: &[Row], test: &dyn Fn(&Record) -> bool| {
        2 * rows.iter().filter(|row| test(&row.record)).count() >= rows.len()
    };
    let starts_with_numbers =
        |record: &Record| record.width() >= 2 && record.cells().take(2).all(is_number);
    let spaced = split_by(Separator::Spaces);
    // Two numbers, or an arrow between two words, settle it whatever follows.
    if most(&spaced, &starts_with_numbers) {
        let is_tabbed = lines.iter().any(|line| line.contains('\t'))
            && most(&split_by(Separator::Tab), &|record| {
                starts_with_numbers(record)
                    && record.cells().take(3).all(|cell| !is_spaced_numbers(cell))
            });
        return if is_tabbed { Separator::Tab } else { Separator::Spaces };
    }
    if most(&spaced, &|record| Separator::is_arrow(record.cell(1))) {
        return Separator::Spaces;
    }
    // A mark inside quotes, a tuple or among NetworkX's attributes separates nothing.
    let splits = |record: &Record| {
        let first = record.cell(0);
        let is_cut = first.contains("{'")
            || first.contains("{\"")
            || first.starts_with('(') && !first.contains(')');
        let is_in_quotes = first.matches('"').count() % 2 == 1
            && [" \"", "|\"", ",\""].iter().any(|opening| first.contains(opening));
        record.width() > 1 && !is_in_quotes && (!is_cut || record.is_quoted(0))
    };
    let tables = Separator::ALL.into_iter().map(|separator| (separator, split_by(separator)));
    let mut possible = tables.filter(|(_, rows)| most(rows, &splits));
    let Some((first, rows)) = possible.next() else { return Separator::Spaces };
    let splits_all = rows.iter().skip(1).all(|row| row.record.width() > 1);
    if splits_all && !Profile::of(&rows, usual_width(&rows)).candidates().is_empty() {
        return first;
    }
    let is_convincing = |rows: &[Row]| {
        let ends = Profile::of(rows, 2).likeness([0, 1]);
        let width = usual_width(rows);
        ends.shared >= SHARED
            && ends.simple >= HALF_SIMPLE
            && rows.iter().skip(1).all(|row| row.record.width() == width)
    };
    possible.find(|(_, rows)| is_convincing(rows)).map_or(first, |(separator, _)| separator)
}

fn is_spaced_numbers(cell: &str) -> bool {
    cell.contains(' ') && cell.split_whitespace().all(is_number)
}
