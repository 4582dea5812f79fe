//! Edge lists in their many dialects, and Matrix Market.

use super::{builder::Builder, foreign, is_number, not_read, whole};
use crate::base::{Result, memory, text::quoted};
use crate::io::decode::{Lines, at_line};

/// The dialect is told from so many rows.
const SAMPLE: usize = 100;

const SOURCES: [&str; 9] =
    ["source", "from", "src", "node1", "fromnodeid", "id1", "node_1", "sender", "start"];
const TARGETS: [&str; 9] =
    ["target", "to", "dst", "node2", "tonodeid", "id2", "node_2", "receiver", "end"];

/// The fields of a row, without quotes. A `delimiter` of `None` means any white space.
fn fields(line: &str, delimiter: Option<char>) -> impl Iterator<Item = &str> {
    let mut inside = false;
    let parts = line.split(move |c: char| {
        inside ^= c == '"';
        !inside && delimiter.map_or(c.is_whitespace(), |delimiter| c == delimiter)
    });
    parts
        .filter(move |part| delimiter.is_some() || !part.is_empty())
        .map(|part| part.trim().trim_matches('"').trim())
}

/// Whether a line is empty or a comment. A spreadsheet's error value is neither.
pub(super) fn says_nothing(line: &str) -> bool {
    const ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
    let line = line.trim_start_matches([' ', '\t', ',', ';', '"']);
    let comment =
        line.starts_with(['#', '%']) && !ERRORS.iter().any(|error| line.starts_with(error));
    line.is_empty() || comment || line.starts_with("sep=")
}

/// The delimiter of most rows. Two numbers with space between them settle it, whatever follows.
fn delimiter(rows: &[(u64, String)]) -> Option<char> {
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * rows.iter().filter(|row| test(&row.1)).count() >= rows.len()
    };
    let number = |field: &str| is_number(field.trim_matches('"'));
    if most(&|row| row.split_whitespace().take(2).filter(|field| number(field)).count() == 2) {
        return None;
    }
    let splits = |row: &str, delimiter| {
        fields(row.split('{').next().unwrap_or(row), Some(delimiter)).count() > 1
    };
    ['\t', ';', ','].into_iter().find(|&delimiter| most(&|row| splits(row, delimiter)))
}

pub(super) fn read(first: (u64, String), lines: &mut Lines, builder: &mut Builder) -> Result<()> {
    let mut rows = vec![first];
    while rows.len() < SAMPLE {
        let Some((number, line)) = lines.read()? else { break };
        if let Some(format) = foreign(&line.to_lowercase()) {
            return Err(at_line(number, not_read(format)));
        }
        rows.extend((!says_nothing(&line)).then(|| (number, line.into_owned())));
    }
    let delimiter = delimiter(&rows);
    let table: Vec<Vec<&str>> =
        rows.iter().map(|row| fields(&row.1, delimiter).collect()).collect();
    let (headers, columns) = header(&table);
    builder.dropped.headers = headers as u64;

    let data = &table[headers..];
    let counting = |row: &&Vec<&str>| row.iter().all(|field| whole(field).is_some());
    let matrix = data.len() > 2
        && data.iter().all(|row| {
            row.len() >= data.len() && row.iter().all(|&f| matches!(whole(f), Some(0 | 1)))
        });
    if let Some(index) = data.iter().position(|row| {
        matrix || (row.len() != data[0].len() && row.len().max(data[0].len()) > 4 && counting(&row))
    }) {
        return Err(at_line(rows[headers + index].0, not_read("an adjacency list or matrix")));
    }
    let numbered = |row: &&Vec<&str>| {
        columns.iter().all(|&column| row.get(column).is_some_and(|id| is_number(id)))
    };
    // A word or two among numbers is a footer or a slip, not a node's name.
    let worded = data.len() - data.iter().filter(numbered).count();
    let numbers_only = worded <= 2 && data.len() > 3 * worded;

    let mut add = |number: u64, line: &str| {
        let mut row = fields(line, delimiter);
        let ends = [row.nth(columns[0]), row.nth(columns[1] - columns[0] - 1)]
            .map(|id| id.filter(|id| !id.is_empty()));
        let [Some(from), Some(to)] = ends else {
            return Err(at_line(
                number,
                format!(
                    "{} is not two node ids; mend the line, or use analyze --degrees for a list of degrees",
                    quoted(line)
                ),
            ));
        };
        let odd = |id: &&str| {
            whole(id).is_none() && if is_number(id) { id.contains('.') } else { numbers_only }
        };
        match [from, to].into_iter().find(odd) {
            Some(id) => Err(at_line(
                number,
                format!(
                    "{} is no whole number, unlike a node id here; mend the line or put # before it",
                    quoted(id)
                ),
            )),
            None => builder.edge(from, to),
        }
    };
    rows[headers..].iter().try_for_each(|row| add(row.0, &row.1))?;
    while let Some((number, line)) = lines.read()? {
        if !says_nothing(&line) {
            add(number, &line)?;
        }
    }
    Ok(())
}

/// How many rows are a title or header, and which two columns hold the ids.
fn header(table: &[Vec<&str>]) -> (usize, [usize; 2]) {
    for (index, row) in table.iter().take(5).enumerate() {
        let find =
            |names: &[&str]| row.iter().position(|field| names.contains(&&*field.to_lowercase()));
        if let (Some(source), Some(target)) = (find(&SOURCES), find(&TARGETS)) {
            return (index + 1, [source.min(target), source.max(target)]);
        }
    }
    // Words above rows of numbers are a header too.
    let numeric = |row: &Vec<&str>| row.len() >= 2 && row[..2].iter().all(|field| is_number(field));
    let words = table
        .iter()
        .take(5)
        .take_while(|row| row.first().is_none_or(|field| !is_number(field)))
        .count();
    let headers =
        if words < table.len() && table[words..].iter().take(8).all(numeric) { words } else { 0 };
    let indexed = headers > 0 && matches!(table[headers - 1][..], ["", _, _, ..]);
    (headers, if indexed { [1, 2] } else { [0, 1] })
}

pub(super) fn read_matrix_market(
    banner: &str,
    lines: &mut Lines,
    builder: &mut Builder,
) -> Result<()> {
    if !banner.contains("coordinate") {
        return Err(at_line(lines.number, not_read("a dense Matrix Market array")));
    }
    let (mut size, mut entries) = (None, 0);
    while let Some((number, line)) = lines.read()? {
        let row: Vec<_> = line.split_whitespace().collect();
        match (size, &row.iter().map(|field| whole(field)).collect::<Vec<_>>()[..]) {
            _ if says_nothing(&line) => {}
            (None, &[Some(rows), Some(columns), Some(count)]) if rows == columns => {
                memory::require(rows.saturating_mul(200))?;
                (1..=rows).try_for_each(|node| builder.node(node))?;
                size = Some((rows, count));
            }
            (None, _) => {
                return Err(at_line(
                    number,
                    "the size line must give equal rows and columns, then the entries",
                ));
            }
            (Some((nodes, _)), &[Some(u), Some(v), ..]) if u.min(v) >= 1 && u.max(v) <= nodes => {
                builder.edge(row[0], row[1])?;
                entries += 1;
            }
            (Some((nodes, _)), _) => {
                return Err(at_line(
                    number,
                    format!("{} is not two ids in 1..={nodes}", quoted(&line)),
                ));
            }
        }
    }
    match size {
        Some((_, count)) if count != entries => Err(at_line(
            lines.number - 1,
            format!("the file ends after {entries} entries, but its size line promises {count}"),
        )),
        _ => Ok(()),
    }
}
