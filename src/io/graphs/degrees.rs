//! Degrees without their graph: a list, a column of a table, or a table of counts.

use std::collections::BTreeMap;

use super::ids::{amount, is_error, is_fraction, is_number};
use super::sniff::{self, Kind};
use super::table::{self, Evidence, Meaning, Sample};
use super::{Reading, listing};
use crate::base::{Error, Result, text::count, text::quoted};
use crate::experiment::Layout;
use crate::graph::Histogram;
use crate::io::decode::{Lines, at_line};

/// All degrees may stand on one line.
const LONGEST_LINE: usize = 256 << 20;

/// More values than this could not be counted exactly.
const MOST_VALUES: u64 = 1_000_000_000_000;

#[derive(Default)]
pub(super) struct Counts {
    by_degree: BTreeMap<u32, u64>,
    total: u64,
    /// The first few values.
    first: Vec<u32>,
}

impl Counts {
    pub fn is_empty(&self) -> bool {
        self.total == 0
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    /// NetworkX's `degree_histogram` starts with 0, peaks at once, and has gaps in its tail.
    pub fn doubt_of_order(&self) -> Option<String> {
        let (highest, zeros) = (self.by_degree.keys().next_back()?, self.by_degree.get(&0)?);
        (self.first[0] == 0 && self.first.contains(highest) && self.total > 10 && zeros * 10 > self.total).then(|| {
            "it may give the count of each degree from 0; if so, save it as a table under the header degree,count".into()
        })
    }

    /// Counts the degree in `cell`, from line `number`, so many times.
    pub fn add(&mut self, number: u64, cell: &str, times: u64) -> Result<()> {
        let degree =
            amount(cell).and_then(|degree| u32::try_from(degree).ok()).ok_or_else(|| {
                at_line(
                    number,
                    format!("{} is not a degree; give whole numbers from 0 up", quoted(cell)),
                )
            })?;
        self.total = self.total.saturating_add(times);
        if self.total > MOST_VALUES {
            return Err(at_line(
                number,
                format!("the counts pass the limit of {}; are they counts?", count(MOST_VALUES)),
            ));
        }
        if self.first.len() < 10 {
            self.first.push(degree);
        }
        if times > 0 {
            *self.by_degree.entry(degree).or_insert(0) += times;
        }
        Ok(())
    }
}

pub fn read(mut lines: Lines, layout: &Layout) -> Result<(Histogram, Reading)> {
    lines.longest = LONGEST_LINE;
    let mut counts = Counts::default();
    let reading = if listing::start(&lines.head).is_some() {
        listing::read(lines, &mut counts)?
    } else if sniff::kind(&lines.head)? == Kind::Table {
        read_table(lines, layout, &mut counts)?
    } else {
        return Err(Error::invalid(
            "this is no list of degrees; if it is a graph, leave --degrees out",
        ));
    };
    if counts.is_empty() {
        return Err(Error::invalid("it holds no degree; give one on each line"));
    }
    Ok((counts.by_degree.into_iter().collect(), reading))
}

fn read_table(mut lines: Lines, layout: &Layout, counts: &mut Counts) -> Result<Reading> {
    let mut sample = Sample::take(&mut lines, layout)?;
    let filled =
        |row: &table::Row| row.record.cells().filter(|cell| !uncommented(cell).is_empty()).count();
    // R prints a vector's names above its values.
    let is_named_vector = sample.names.len() == sample.width
        && sample.names.iter().all(|name| Meaning::of(name) != Meaning::Degree);
    let is_one_line =
        sample.rows.len() == 1 && sample.is_whole && (sample.names.len() < 2 || is_named_vector);
    if layout.columns.is_none()
        && (is_one_line || sample.rows.iter().all(|row| filled(row) <= 1) && sample.names.len() < 2)
    {
        let skipped = table::each_row(&mut lines, &sample, |number, record| {
            let cells =
                record.cells().take_while(|cell| !cell.starts_with(['#', '%']) || is_error(cell));
            let mut values = cells
                .flat_map(|cell| uncommented(cell).split([' ', ',', ';']))
                .filter(|value| !value.is_empty());
            if !is_one_line && values.clone().count() > 1 {
                return Err(at_line(
                    number,
                    "this line has several values, unlike those above; give one on each",
                ));
            }
            values.try_for_each(|value| counts.add(number, value, 1))
        })?;
        let starts_with_zero = sample.names.is_empty()
            && sample.rows.first().is_some_and(|row| row.record.cell(0) == "0");
        sample.warnings.clear();
        if layout.header.is_none() && !is_one_line && starts_with_zero && counts.by_degree[&0] == 1
        {
            sample.warnings.push("the first value is the only 0, so it may be pandas' header; give --header or --no-header".into());
        }
        sample.warnings.extend(counts.doubt_of_order());
        return Ok(sample.reading("a list of degrees", &[], skipped));
    }

    let columns = match &layout.columns {
        Some(asked) => sample.resolve(asked)?,
        None => choose(&sample)?,
    };
    if layout.columns.is_none() && columns == [1] && may_be_value_counts(&sample) {
        sample.warnings.push(
            "its values fall off, so they may be counts of the degrees in column 1; if so, give --columns 1,2".into(),
        );
    }
    let skipped = table::each_row(&mut lines, &sample, |number, record| {
        let times = columns.get(1).map_or(Ok(1), |&column| {
            let cell = uncommented(record.cell(column));
            amount(cell).ok_or_else(|| {
                at_line(
                    number,
                    format!("{} is not a count; give whole numbers, not shares", quoted(cell)),
                )
            })
        })?;
        counts.add(number, uncommented(record.cell(columns[0])), times)
    })?;
    let format =
        if columns.len() == 2 { "a table of degrees and counts" } else { "a column of degrees" };
    Ok(sample.reading(format, &columns, skipped))
}

/// pandas' `value_counts` leaves the name `degree` above the counts, which it sorts.
fn may_be_value_counts(sample: &Sample) -> bool {
    let column = |column| sample.rows.iter().map(move |row| amount(row.record.cell(column)));
    let falls =
        10 * column(1).zip(column(1).skip(1)).filter(|(a, b)| a < b).count() < sample.rows.len();
    let ends_with_one = column(1).next_back() == Some(Some(1));
    sample.width == 2
        && sample.rows.len() > 5
        && column(0).all(|cell| cell.is_some())
        && (falls || ends_with_one && column(0).is_sorted() && column(0).nth(1) > Some(Some(1)))
}

fn uncommented(cell: &str) -> &str {
    if is_error(cell) { cell } else { cell.split(['#', '%']).next().unwrap_or_default().trim() }
}

/// The column of degrees, and that of their counts if there is one.
fn choose(sample: &Sample) -> Result<Vec<usize>> {
    if !sample.names.is_empty() && sample.names.len() != sample.width {
        return Err(unclear(sample));
    }
    let evidence = Evidence::of(&sample.rows, sample.width);
    let cells = |column| sample.rows.iter().map(move |row| uncommented(row.record.cell(column)));
    let meaning =
        |column: usize| sample.names.get(column).map_or(Meaning::Unknown, |name| Meaning::of(name));
    let is_numeric = |column: &usize| {
        2 * cells(*column).filter(|cell| is_number(cell) || is_fraction(cell)).count()
            > sample.rows.len()
    };
    let is_unique =
        |column: usize| evidence.columns.get(column).is_some_and(|column| column.is_unique());
    let is_index = |column: usize| {
        meaning(column) == Meaning::Index || meaning(column) == Meaning::Node && is_unique(column)
    };
    let numeric: Vec<_> = (0..sample.width.min(1000))
        .filter(is_numeric)
        .filter(|&column| !is_index(column))
        .collect();
    let with = |wanted| {
        Vec::from_iter(numeric.iter().copied().filter(|&column| meaning(column) == wanted))
    };

    let mut degrees = with(Meaning::Degree);
    if degrees.len() > 1 {
        degrees.retain(|&column| sample.names[column].eq_ignore_ascii_case("degree"));
    }
    let has_broken_counts = (0..sample.names.len())
        .any(|column| meaning(column) == Meaning::Count && !numeric.contains(&column));
    let others = numeric.len().saturating_sub(1);
    let has_nodes = (0..sample.width).any(|column| {
        !numeric.contains(&column)
            && (meaning(column) != Meaning::Index || !sample.names[column].is_empty())
    });
    match (&degrees[..], &with(Meaning::Count)[..], &numeric[..]) {
        (&[degree], &[count], _) if is_unique(degree) || sample.width == 2 => {
            Ok(vec![degree, count])
        }
        _ if has_broken_counts => Err(unclear(sample)),
        // Where no degree comes twice, the other column may say how often it occurs.
        (&[degree], ..) if others == 0 || !is_unique(degree) || has_nodes => Ok(vec![degree]),
        ([], &[count], &[degree, last]) if count == last && is_unique(degree) => {
            Ok(vec![degree, count])
        }
        ([], [], &[only]) if !sample.names.is_empty() || sample.width == 2 => Ok(vec![only]),
        _ => Err(unclear(sample)),
    }
}

fn unclear(sample: &Sample) -> Error {
    Error::invalid(format!(
        "it is not plain which column holds the degrees; give --columns D, or D,C with a column of counts, of: {}",
        sample.describe_all()
    ))
}
