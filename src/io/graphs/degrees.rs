//! Degrees without their graph: a list, a column of a table, or a table of counts.

use super::cell_text::{amount, is_error, is_fraction, is_number};
use super::degree_counts::DegreeCounts;
use super::sniff::{self, FileKind};
use super::table::{self, Column, Excerpt, Meaning, Profile, Record, most};
use super::{Reading, listing};
use crate::base::{Error, Result, text::quoted};
use crate::experiment::Layout;
use crate::graph::Histogram;
use crate::io::decode::{Lines, at_line};

/// All degrees may stand on one line.
const LONGEST_LINE: usize = 256 << 20;

/// Counts that fall off, such as 90, 40, 9, 8, 1, 1, are recognised from so many rows up.
const FEWEST_COUNTS: usize = 6;

/// They rise in fewer than one in so many rows.
const RISE_ONE_IN: usize = 10;

/// Later columns are not searched for degrees.
const MOST_COLUMNS: usize = 1000;

pub fn read(mut lines: Lines, layout: &Layout) -> Result<(Histogram, Reading)> {
    lines.longest = LONGEST_LINE;
    let mut counts = DegreeCounts::default();
    let reading = if listing::start(&lines.head).is_some() {
        listing::read(lines, &mut counts)?
    } else if sniff::kind(&lines.head)? == FileKind::Table {
        read_table(lines, layout, &mut counts)?
    } else {
        return Err(Error::invalid(
            "this is no list of degrees; if it is a graph, leave --degrees out",
        ));
    };
    if counts.total == 0 {
        return Err(Error::invalid("it holds no degree; give one on each line"));
    }
    Ok((counts.by_degree.into_iter().collect(), reading))
}

fn read_table(mut lines: Lines, layout: &Layout, counts: &mut DegreeCounts) -> Result<Reading> {
    let mut excerpt = table::look_ahead(&mut lines, layout)?;
    let filled =
        |row: &table::Row| before_comment(&row.record).filter(|cell| !cell.is_empty()).count();
    // R prints a vector's names above its values.
    let is_named_vector = excerpt.names.len() == excerpt.width
        && excerpt.names.iter().all(|name| Meaning::of(name) != Meaning::Degree);
    let is_one_line =
        excerpt.rows.len() == 1 && excerpt.is_whole && (excerpt.names.len() < 2 || is_named_vector);
    let is_one_column = excerpt.rows.iter().all(|row| filled(row) <= 1) && excerpt.names.len() < 2;
    if layout.columns.is_none() && (is_one_line || is_one_column) {
        let sections = table::each_row(&mut lines, &excerpt, |number, record| {
            let mut values = before_comment(record)
                .flat_map(|cell| cell.split([' ', ',', ';']))
                .filter(|value| !value.is_empty());
            if !is_one_line && values.clone().count() > 1 {
                return Err(at_line(
                    number,
                    "this line has several values, unlike those above; give one on each",
                ));
            }
            values.try_for_each(|value| counts.add(number, value, 1))
        })?;
        let has_one_zero = counts.by_degree.get(&0) == Some(&1);
        let starts_with_zero = excerpt.names.is_empty()
            && excerpt.rows.first().is_some_and(|row| row.record.cell(0) == "0");
        if layout.header.is_none() && !is_one_line && starts_with_zero && has_one_zero {
            excerpt.warnings.push("the first value is the only 0, so it may be pandas' header; give --header or --no-header".into());
        }
        excerpt.warnings.extend(counts.doubt_of_order());
        return Ok(excerpt.reading("a list of degrees", &[], &sections));
    }
    read_columns(lines, excerpt, layout, counts)
}

/// A column of degrees among others, and perhaps one of their counts.
fn read_columns(
    mut lines: Lines,
    mut excerpt: Excerpt,
    layout: &Layout,
    counts: &mut DegreeCounts,
) -> Result<Reading> {
    let columns = match &layout.columns {
        Some(asked) => excerpt.resolve(asked)?,
        None => choose(&excerpt)?,
    };
    if layout.columns.is_none() && columns == [1] && may_be_value_counts(&excerpt) {
        excerpt.warnings.push(
            "its values fall off, so they may be counts of the degrees in column 1; if so, give --columns 1,2".into(),
        );
    }
    let sections = table::each_row(&mut lines, &excerpt, |number, record| {
        let times = if let Some(&column) = columns.get(1) {
            let cell = uncommented(record.cell(column));
            let why = || format!("{} is not a count; give whole numbers, not shares", quoted(cell));
            amount(cell).ok_or_else(|| at_line(number, why()))?
        } else {
            1
        };
        counts.add(number, uncommented(record.cell(columns[0])), times)
    })?;
    let format =
        if columns.len() == 2 { "a table of degrees and counts" } else { "a column of degrees" };
    Ok(excerpt.reading(format, &columns, &sections))
}

/// pandas' `value_counts` leaves the name `degree` above the counts, which it sorts.
fn may_be_value_counts(excerpt: &Excerpt) -> bool {
    let column = |column| excerpt.rows.iter().map(move |row| amount(row.record.cell(column)));
    let rises = column(1).zip(column(1).skip(1)).filter(|(a, b)| a < b).count();
    let falls = RISE_ONE_IN * rises < excerpt.rows.len();
    let ends_with_one = column(1).next_back() == Some(Some(1));
    excerpt.width == 2
        && excerpt.rows.len() >= FEWEST_COUNTS
        && column(0).all(|cell| cell.is_some())
        && (falls || ends_with_one && column(0).is_sorted() && column(0).nth(1) > Some(Some(1)))
}

/// The cells of a row, up to the mark that starts its comment.
fn before_comment(record: &Record) -> impl Iterator<Item = &str> + Clone {
    let has_mark = |cell: &str| cell.contains(['#', '%']) && !is_error(cell);
    let count = record.cells().position(has_mark).map_or(record.width(), |last| last + 1);
    record.cells().take(count).map(uncommented)
}

fn uncommented(cell: &str) -> &str {
    if is_error(cell) { cell } else { cell.split(['#', '%']).next().unwrap_or_default().trim() }
}

/// The column of degrees, and that of their counts if there is one.
fn choose(excerpt: &Excerpt) -> Result<Vec<usize>> {
    if !excerpt.names.is_empty() && excerpt.names.len() != excerpt.width {
        return Err(unclear(excerpt));
    }
    let profile = Profile::of(&excerpt.rows, excerpt.width);
    let cells = |column| excerpt.rows.iter().map(move |row| uncommented(row.record.cell(column)));
    let meaning = |column| excerpt.meaning(column);
    let is_numeric =
        |&column: &usize| most(cells(column), |cell| is_number(cell) || is_fraction(cell));
    let is_unique = |column: usize| profile.columns.get(column).is_some_and(Column::is_unique);
    let is_index = |column: usize| {
        meaning(column) == Meaning::Index || meaning(column) == Meaning::Node && is_unique(column)
    };
    let numeric: Vec<_> = (0..excerpt.width.min(MOST_COLUMNS))
        .filter(is_numeric)
        .filter(|&column| !is_index(column))
        .collect();
    let with = |wanted| {
        numeric.iter().copied().filter(|&column| meaning(column) == wanted).collect::<Vec<_>>()
    };

    let mut degrees = with(Meaning::Degree);
    if degrees.len() > 1 {
        degrees.retain(|&column| excerpt.names[column].eq_ignore_ascii_case("degree"));
    }
    let has_broken_counts = (0..excerpt.names.len())
        .any(|column| meaning(column) == Meaning::Count && !numeric.contains(&column));
    let others = numeric.len().saturating_sub(1);
    let has_nodes = (0..excerpt.width).any(|column| {
        !numeric.contains(&column)
            && (meaning(column) != Meaning::Index || !excerpt.names[column].is_empty())
    });
    match (&degrees[..], &with(Meaning::Count)[..], &numeric[..]) {
        (&[degree], &[count], _) if is_unique(degree) || excerpt.width == 2 => {
            Ok(vec![degree, count])
        }
        _ if has_broken_counts => Err(unclear(excerpt)),
        // Where no degree comes twice, the other column may say how often it occurs.
        (&[degree], ..) if others == 0 || !is_unique(degree) || has_nodes => Ok(vec![degree]),
        ([], &[count], &[degree, last]) if count == last && is_unique(degree) => {
            Ok(vec![degree, count])
        }
        ([], [], &[only]) if !excerpt.names.is_empty() || excerpt.width == 2 => Ok(vec![only]),
        _ => Err(unclear(excerpt)),
    }
}

fn unclear(excerpt: &Excerpt) -> Error {
    Error::invalid(format!(
        "it is not plain which column holds the degrees; give --columns D, or D,C with a column of counts, of: {}",
        excerpt.describe_all()
    ))
}
