//! Adjacency lists: each line has a node, and then its neighbours.

use foldhash::HashSet;

use super::cell_text::{is_missing, is_number, plain, unquoted, whole, words};
use super::table::{self, Excerpt, Sections, Separator, may_be_a_name, says_nothing};
use super::{Reading, builder::Builder};
use crate::base::{Error, Result, text::quoted};
use crate::experiment::Layout;
use crate::io::decode::{Lines, at_line};
use crate::io::foreign;

/// A hub's neighbours all stand on one line.
const LONGEST_LINE: usize = 64 << 20;

/// In fewer lines, a first one that shares no id with the others, or a second id that always equals
/// the number of the rest, may be chance.
const FEWEST_FOR_A_DOUBT: usize = 5;

/// The characters that may part the ids, in the order of preference. The later sets allow for ids that
/// hold commas or spaces, and the last two for a list in quotes or brackets, as pandas writes one.
const SEPARATORS: [&[char]; 6] = [
    &[' ', '\t', ',', ';', '|'],
    &[' ', '\t'],
    MARKS,
    &['\t'],
    &['\t', ',', ';', '|', '"', '[', ']', '{', '}', '(', ')'],
    &[' ', '\t', ',', ';', '|', '"', '[', ']', '{', '}', '(', ')'],
];

/// The separators that hardly stand inside a name.
const MARKS: &[char] = &['\t', ',', ';', '|'];

pub(super) fn read(mut lines: Lines, layout: &Layout, builder: &mut Builder) -> Result<Reading> {
    lines.longest = LONGEST_LINE;
    let excerpt = table::look_ahead(&mut lines, &Layout::default())?;
    let sample: Vec<_> = excerpt.lines.iter().filter(|line| !says_nothing(line)).cloned().collect();
    let marked = marked_ids(&excerpt.lines);
    let headers = usize::from(layout.header == Some(true)).min(sample.len());
    let separators = best_separators(&sample[headers..], &marked);
    let rows: Vec<_> =
        sample[headers..].iter().map(|line| ids(line, separators, &marked)).collect();
    refuse_other_formats(&excerpt, &rows)?;
    let mut reading = Reading::of("an adjacency list");
    if layout.header.is_none() && starts_apart(&rows) {
        reading.warnings.push(format!(
            "its first line, {}, shares no id with the others and was read as data; give --header or --no-header",
            quoted(&sample[0])
        ));
    }

    // R fills the shorter rows with `NA`, which is a name only if it has a line of its own.
    let sampled_nodes: HashSet<_> = rows.iter().filter_map(|row| row.first().copied()).collect();
    let is_filling = |id: &str| is_missing(id) && !sampled_nodes.contains(id);
    let mut sections = Sections::default();
    let mut doubt_of_filling = None;
    while let Some((number, line)) = lines.read()? {
        let ids = ids(&line, separators, &marked);
        let is_header = builder.headers < headers as u64 && !says_nothing(&line);
        if is_header || says_nothing(&line) {
            builder.headers += u64::from(is_header);
            sections.skip(number, &line, may_be_a_name(&line) && ids.len() > 1);
            continue;
        }
        let Some((&name, neighbours)) = ids.split_first() else {
            return Err(at_line(
                number,
                format!("{} does not start with a node's id", quoted(&line)),
            ));
        };
        sections.add_row(ids.len());
        builder.named_node(name)?;
        for neighbour in neighbours {
            if !is_filling(neighbour) {
                builder.named_edge(name, neighbour)?;
            } else if !is_number(name) {
                doubt_of_filling.get_or_insert_with(|| {
                    format!("{} was taken for an empty cell; if it is a node, give it a line of its own", quoted(neighbour))
                });
            }
        }
    }
    reading.skipped_lines = sections.skipped;
    reading.warnings.extend(doubt_of_filling.or(sections.doubt_of_skipping()));
    Ok(reading)
}

/// Fails for a file that would read as an adjacency list, and give a wrong graph.
fn refuse_other_formats(excerpt: &Excerpt, rows: &[Vec<&str>]) -> Result<()> {
    if let Some(refusal) = table::foreign_format(excerpt) {
        return Err(Error::invalid(refusal));
    }
    if excerpt.is_bipartite() {
        return Err(Error::invalid("this is a bipartite edge list; leave --adjacency out"));
    }
    if has_counts(rows) {
        return Err(Error::invalid(foreign::with_command(
            "an adjacency list with the number of neighbours after each node",
            "awk -F'[ \\t,]+' '!/^#/ {print $1, $1; for (i = 3; i <= NF; i++) if ($i != \"\") print $1, $i}' FILE > edges.txt",
        )));
    }
    Ok(())
}

/// The ids that start a line and have a mark which the file shows to be a part of them: `#rust` and
/// `a:` if they are neighbours too, and `a:` if `a` has a line of its own.
fn marked_ids(lines: &[String]) -> HashSet<&str> {
    let rows = || lines.iter().map(|line| words(line, "\"", |c| SEPARATORS[0].contains(&c)));
    let nodes: HashSet<_> = rows().filter_map(|mut row| row.next()).collect();
    let twins = nodes
        .iter()
        .copied()
        .filter(|id| id.strip_suffix(':').is_some_and(|bare| nodes.contains(bare)));
    rows().flat_map(|row| row.skip(1)).filter(|id| nodes.contains(id)).chain(twins).collect()
}

/// The ids on a line such as `0 1 2`, `a,b,c`, `0: [1, 2]` or `a -> "b c" d`.
fn ids<'a>(line: &'a str, separators: &[char], marked: &HashSet<&str>) -> Vec<&'a str> {
    let has_marked = |test: fn(&str) -> bool| {
        line.split(SEPARATORS[0]).any(|id| test(id) && marked.contains(id))
    };
    // Among names, `#rust` is one too.
    let has_numbers =
        line.split(separators).next().is_some_and(|id| is_number(id.trim_end_matches(':')));
    let has_colon_name = has_marked(|id| id.ends_with(':'));
    let comment = if has_numbers && !has_marked(|id| id.starts_with('#')) { " #" } else { " # " };
    let line = line.split(comment).next().unwrap_or_default().trim().trim_end_matches([',', ';']);
    let mut ids = Vec::new();
    let mut rest = line;
    if let Some((node, neighbours)) = split_lead(line).filter(|_| !has_colon_name) {
        ids.push(unquoted(node));
        let neighbours = neighbours.trim();
        let bracketed = |(open, close)| neighbours.strip_prefix(open)?.strip_suffix(close);
        rest = [('[', ']'), ('{', '}'), ('(', ')')]
            .into_iter()
            .find_map(bracketed)
            .unwrap_or(neighbours);
    }
    let pieces = words(rest, "\"", |c| separators.contains(&c));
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

/// The separators under which most of the neighbours also start a line.
fn best_separators(sample: &[String], marked: &HashSet<&str>) -> &'static [char] {
    // If none starts a line, spaces part the ids only where nothing else does.
    let has_marks = sample.iter().all(|line| line.contains(MARKS));
    let has_names = !sample.iter().all(|line| line.starts_with(|c: char| c.is_ascii_digit()));
    let mut best = if has_marks && has_names { MARKS } else { SEPARATORS[0] };
    let mut best_share = 0.0;
    for separators in SEPARATORS {
        let rows: Vec<_> = sample.iter().map(|line| ids(line, separators, marked)).collect();
        let nodes: HashSet<_> = rows.iter().filter_map(|row| row.first()).chain(marked).collect();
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
    let Some((first, others)) = rows.split_first() else { return false };
    let is_a_count = first.first().and_then(|id| whole(id)) == Some(others.len() as u64);
    let own: HashSet<_> = first.iter().collect();
    others.len() >= FEWEST_FOR_A_DOUBT
        && !others.iter().flatten().any(|id| own.contains(id))
        && (first.len() > 1 || is_a_count)
}

/// Whether every row's second entry counts the rest.
fn has_counts(rows: &[Vec<&str>]) -> bool {
    let is_counted = |row: &Vec<&str>| {
        row.get(1).and_then(|id| plain(id)).is_some_and(|count| count == row.len() as u64 - 2)
    };
    rows.len() >= FEWEST_FOR_A_DOUBT && rows.iter().all(is_counted)
}
