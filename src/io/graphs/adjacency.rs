//! Adjacency lists: each line has a node, and then its neighbours.

use foldhash::{HashMap, HashSet};

use super::ids::{is_missing, plain, whole};
use super::table::{Separator, says_nothing};
use super::{Reading, builder::Builder};
use crate::base::{Error, Result, text::quoted};
use crate::experiment::Layout;
use crate::io::decode::{Lines, at_line};
use crate::io::foreign;

/// A hub's neighbours all stand on one line.
const LONGEST_LINE: usize = 64 << 20;

/// So many lines decide how the lines are split.
const SAMPLED_LINES: usize = 5000;

/// In fewer lines, a first one that shares no id with the others, or a second id that always equals
/// the number of the rest, may be chance.
const FEWEST_FOR_A_DOUBT: usize = 5;

/// The characters that may part the ids, in the order of preference. The later sets allow for ids that
/// hold commas or spaces.
const SEPARATORS: [&[char]; 4] =
    [&[' ', '\t', ',', ';', '|'], &[' ', '\t'], &['\t', ',', ';', '|'], &['\t']];

pub(super) fn read(mut lines: Lines, layout: &Layout, builder: &mut Builder) -> Result<Reading> {
    lines.longest = LONGEST_LINE;
    let mut sample = Vec::new();
    for index in 0..SAMPLED_LINES {
        match lines.look_ahead(index)? {
            Some(line) if !says_nothing(line) => sample.push(line.to_owned()),
            Some(_) => {}
            None => break,
        }
    }
    let separators = best_separators(&sample);
    let mut reading = Reading::of("an adjacency list");
    let mut has_header = layout.header == Some(true);
    let rows: Vec<_> = sample.iter().map(|line| ids(line, separators)).collect();
    if rows.get(1).and_then(|row| row.get(1)).is_some_and(|id| id.starts_with('{')) {
        return Err(Error::invalid(foreign::MULTILINE.refusal()));
    }
    if layout.header.is_none() && starts_apart(&rows) {
        reading.warnings.push(format!(
            "its first line, {}, shares no id with the others and was read as data; give --header or --no-header",
            quoted(&sample[0])
        ));
    }
    if has_counts(&rows[usize::from(has_header).min(rows.len())..]) {
        return Err(Error::invalid(foreign::with_command(
            "an adjacency list with the number of neighbours after each node",
            "awk -F'[ \\t,]+' '!/^#/ {print $1, $1; for (i = 3; i <= NF; i++) if ($i != \"\") print $1, $i}' FILE > edges.txt",
        )));
    }

    while let Some((number, line)) = lines.read()? {
        if says_nothing(&line) {
            reading.skipped_lines += 1;
            continue;
        }
        if std::mem::take(&mut has_header) {
            reading.skipped_lines += 1;
            builder.dropped.headers = 1;
            continue;
        }
        let ids = ids(&line, separators);
        let Some((&node, neighbours)) = ids.split_first().filter(|(node, _)| !is_missing(node))
        else {
            return Err(at_line(
                number,
                format!("{} does not start with a node's id", quoted(&line)),
            ));
        };
        let node = key(node, builder);
        builder.node(node)?;
        // A spreadsheet or pandas fills the shorter rows with missing values.
        for neighbour in neighbours.iter().filter(|id| !is_missing(id)) {
            let neighbour = key(neighbour, builder);
            builder.edge([node, neighbour])?;
        }
    }
    Ok(reading)
}

/// Only `7.0` is taken for 7: in other reals the fraction may be part of a name, as in `1.10`.
fn key(id: &str, builder: &mut Builder) -> u64 {
    builder.key(id.strip_suffix(".0").filter(|number| plain(number).is_some()).unwrap_or(id))
}

/// The ids on a line such as `0 1 2`, `a,b,c`, `0: [1, 2]` or `a -> "b c" d`.
fn ids<'a>(line: &'a str, separators: &[char]) -> Vec<&'a str> {
    let line = line.split(" #").next().unwrap_or_default().trim().trim_end_matches([',', ';']);
    let mut ids = Vec::new();
    let mut rest = line;
    if let Some((node, neighbours)) = split_lead(line) {
        ids.push(unquoted(node));
        let neighbours = neighbours.trim();
        let bracketed = |(open, close)| neighbours.strip_prefix(open)?.strip_suffix(close);
        rest = [('[', ']'), ('{', '}'), ('(', ')')]
            .into_iter()
            .find_map(bracketed)
            .unwrap_or(neighbours);
    }
    let mut is_in_quotes = false;
    let pieces = rest.split(|c: char| {
        is_in_quotes ^= c == '"';
        !is_in_quotes && separators.contains(&c)
    });
    ids.extend(pieces.map(unquoted).filter(|id| !id.is_empty()));
    ids
}

/// The node and the rest, where a colon or an arrow follows the node.
fn split_lead(line: &str) -> Option<(&str, &str)> {
    // An address such as `10.0.0.1:8333` has a colon of its own.
    let by_colon = line.match_indices(':').find_map(|(at, _)| {
        let node = &line[..at];
        let rest = &line[at + 1..];
        let is_after_a_number = plain(node).is_some() && !rest.contains(':');
        let is_apart =
            rest.chars().next().is_none_or(|next| " \t[".contains(next)) && !node.ends_with(':');
        (is_after_a_number || is_apart).then_some((node, rest))
    });
    by_colon.or_else(|| Separator::Arrow.split_once(line))
}

fn unquoted(id: &str) -> &str {
    let id = id.trim();
    let inside = |quote| id.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(id)
}

/// The separators under which most of the neighbours also start a line.
fn best_separators(sample: &[String]) -> &'static [char] {
    let mut best = SEPARATORS[0];
    let mut best_share = 0.0;
    for separators in SEPARATORS {
        let rows: Vec<_> = sample.iter().map(|line| ids(line, separators)).collect();
        let nodes: HashSet<_> = rows.iter().filter_map(|row| row.first()).collect();
        let neighbours: HashSet<_> = rows.iter().flat_map(|row| row.iter().skip(1)).collect();
        let share = neighbours.intersection(&nodes).count() as f64 / neighbours.len().max(1) as f64;
        if share > best_share {
            best = separators;
            best_share = share;
        }
    }
    best
}

/// Whether the first row may be a header or a count. A lone node above others is not doubted if its id
/// is like theirs.
fn starts_apart(rows: &[Vec<&str>]) -> bool {
    let mut counts = HashMap::default();
    for id in rows.iter().flatten() {
        *counts.entry(id).or_insert(0) += 1;
    }
    let Some((first, others)) = rows.split_first() else { return false };
    let is_a_count = first.first().and_then(|id| whole(id)) == Some(others.len() as u64);
    others.len() >= FEWEST_FOR_A_DOUBT
        && first.iter().all(|id| counts[id] == 1)
        && (first.len() > 1 || is_a_count)
}

/// Whether every row's second entry counts the rest.
fn has_counts(rows: &[Vec<&str>]) -> bool {
    let is_counted = |row: &Vec<&str>| {
        row.get(1).and_then(|id| plain(id)).is_some_and(|count| count == row.len() as u64 - 2)
    };
    rows.len() >= FEWEST_FOR_A_DOUBT && rows.iter().all(is_counted)
}
