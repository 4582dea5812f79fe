//! Tables that are not edge lists, though their first two columns could be read as one.

use foldhash::{HashMap, HashSet};

use super::{Excerpt, Meaning, Profile, Record, Row, Separator, matrix, most, names, says_nothing};
use crate::base::{Error, Result};
use crate::io::foreign;
use crate::io::graphs::cell_text::{is_fraction, is_number, plain};

/// The fewest rows in which METIS' lists or measurements are recognised.
const FEWEST_ROWS: usize = 3;

/// The fewest rows in which an adjacency list is told by its nodes naming each other.
const FEWEST_LISTS: usize = 4;

/// The fewest rows in which a first column that only rises suggests nodes beside their degrees.
const FEWEST_INDEXED: usize = 8;

/// So many of a node's neighbours are checked for listing it in turn.
const CHECKED_NEIGHBOURS: usize = 8;

/// Rows of two lengths may be edges with and without attributes, up to this many cells.
const WIDEST_EDGE: usize = 4;

/// A column holds lists, such as `p1|p2|p3`, if more than one in so many of its cells does.
const LIST_ONE_IN: usize = 10;

/// Fails with the name of what the table is, if that is no edge list.
pub fn other_format(excerpt: &Excerpt, profile: &Profile) -> Result<()> {
    let has_degrees = excerpt.names.iter().any(|name| Meaning::of(name) == Meaning::Degree);
    let pairs = names::pairs(excerpt.names.iter().map(String::as_str));
    let has_ends = pairs.iter().any(names::Pair::names_nodes);
    let is_beside_nodes = (0..2).all(|column| excerpt.meaning(column) == Meaning::Node);
    if has_degrees && !has_ends && !is_beside_nodes {
        return Err(Error::invalid(
            "this is a table of degrees, not of edges; measure it with analyze --degrees",
        ));
    }
    let why = if let Some(refusal) = foreign_format(excerpt) {
        refusal
    } else if is_adjacency_list(excerpt) {
        "this is an adjacency list, in which each row has a node and its neighbours; give --adjacency".into()
    } else if excerpt.width >= WIDEST_EDGE && may_be_even_lists(excerpt, profile) {
        "this may be an adjacency list, in which each row has a node and its neighbours; then give \
         --adjacency. If its first column only numbers the rows, give the ends with --columns A,B"
            .into()
    } else if has_positions(excerpt) {
        "this is a table of nodes; give the file with the edges instead".into()
    } else if is_points(&excerpt.rows) {
        "this looks like a table of measurements; if its numbers are ids, give --columns 1,2".into()
    } else {
        return Ok(());
    };
    Err(excerpt.refusal_at(excerpt.first_line(), why))
}

/// The refusal of a table that is neither an edge list nor an adjacency list.
pub fn foreign_format(excerpt: &Excerpt) -> Option<String> {
    if let Some(refusal) = matrix::refusal(excerpt) {
        Some(refusal)
    } else if has_nodes_in_comments(excerpt) {
        Some(foreign::without_command(
            "a list in which each comment names one end of the edges below it",
        ))
    } else if is_metis(excerpt) {
        Some(foreign::METIS.refusal())
    } else if is_tgf(excerpt) {
        Some(foreign::TGF.refusal())
    } else if is_multiline(&excerpt.rows) {
        Some(foreign::MULTILINE.refusal())
    } else if has_weighted_neighbours(excerpt) {
        Some(foreign::with_command(
            "an adjacency list with a weight after each neighbour",
            "awk '!/^[#%]/ && NF {print $1, $1; for (i = 2; i <= NF; i++) {split($i, part, /[:,]/); print $1, part[1]}}' FILE > edges.txt",
        ))
    } else {
        None
    }
}

/// Lines such as `1 0:5 3:2`, some with more neighbours than others.
fn has_weighted_neighbours(Excerpt { lines, .. }: &Excerpt) -> bool {
    let rows =
        || lines.iter().filter(|line| !says_nothing(line)).map(|line| line.split_whitespace());
    let is_weighted = |word: &str| {
        word.split_once([':', ','])
            .is_some_and(|(id, weight)| plain(id).is_some() && is_number(weight))
    };
    let widths: HashSet<_> = rows().map(Iterator::count).collect();
    widths.len() > 1
        && widths.iter().any(|&width| width > 2)
        && rows().all(|mut words| words.next().and_then(plain).is_some() && words.all(is_weighted))
}

/// Says so if reading these columns may leave out most of an adjacency list. `is_chosen` says whether
/// the user has chosen them.
pub fn doubt_of_lists(
    excerpt: &Excerpt,
    profile: &Profile,
    columns: [usize; 2],
    is_chosen: bool,
) -> Option<String> {
    let Excerpt { rows, names, width, .. } = excerpt;
    let is_uneven = names.len() <= 2 && rows.iter().any(|row| row.record.width() != *width);
    let are_lists = may_be_even_lists(excerpt, profile)
        || if is_chosen {
            is_adjacency_list(excerpt)
        } else {
            is_uneven && has_ids_beyond_two(rows)
        };
    let [a, b] = columns.map(|column| column + 1);
    let starts_later = !columns.contains(&0);
    let otherwise =
        if starts_later { format!(", and otherwise --columns {a},{b}") } else { String::new() };
    (are_lists && !(is_chosen && starts_later)).then(|| {
        format!(
            "only columns {a} and {b} were read, but each row may have a node and all its neighbours; if so, give --adjacency{otherwise}"
        )
    })
}

/// Rows of one length and without a header, in which the first column has each id once and all the
/// others draw on it. A row counter beside the two ends of edges looks the same.
fn may_be_even_lists(excerpt: &Excerpt, profile: &Profile) -> bool {
    /// A neighbour may lack a row of its own in one of so many cells.
    const UNLISTED_ONE_IN: usize = 10;
    let Excerpt { rows, names, width, is_whole, .. } = excerpt;
    let nodes: HashSet<_> = rows.iter().map(|row| row.record.cell(0)).collect();
    let draws_on_them = |column: usize| {
        let unlisted = rows.iter().filter(|row| !nodes.contains(row.record.cell(column))).count();
        // The rows of most neighbours lie beyond the start of a long file.
        let are_listed = if *is_whole {
            UNLISTED_ONE_IN * unlisted <= rows.len()
        } else {
            unlisted < rows.len()
        };
        are_listed && !profile.columns[column].is_tag()
    };
    names.is_empty()
        && *width > 2
        && profile.columns[0].is_unique()
        && (1..profile.columns.len()).all(draws_on_them)
}

/// Says so if two columns may be nodes and their degrees.
pub fn doubt_of_degrees(Excerpt { rows, names, width, .. }: &Excerpt) -> Option<String> {
    // A list of each node's parent has an index too, but there one id is always the larger.
    let pairs: Vec<_> = rows
        .iter()
        .map(|row| Some((plain(row.record.cell(0))?, plain(row.record.cell(1))?)))
        .collect::<Option<_>>()?;
    let rising = pairs.iter().filter(|(a, b)| a < b).count();
    let is_indexed =
        pairs.is_sorted_by(|(id, _), (next, _)| id < next) && rising.min(pairs.len() - rising) > 1;
    let is_named = !names::pairs(names.iter().map(String::as_str)).is_empty();
    (*width == 2 && !is_named && pairs.len() >= FEWEST_INDEXED && is_indexed).then(|| {
        "its first column never repeats, so it may be a table of degrees; for that use analyze --degrees, or else give --columns 1,2".into()
    })
}

/// Whether the comments name nodes, and each row below one gives it another neighbour.
fn has_nodes_in_comments(Excerpt { rows, lines, .. }: &Excerpt) -> bool {
    let comments =
        (1..).zip(lines).filter_map(|(at, line)| Some((at, line.strip_prefix('#')?.trim())));
    let comments: Vec<_> = comments.collect();
    let above = |row: &Row| {
        Some(comments[..comments.partition_point(|&(at, _)| at < row.number)].last()?.1)
    };
    let edges: HashSet<_> =
        rows.iter().filter_map(|row| Some((above(row)?, row.record.cell(0)))).collect();
    let nodes: HashSet<_> = edges.iter().map(|&(node, _)| node).collect();
    let names_its_node =
        |row: &Row| row.record.cells().take(2).any(|cell| Some(cell) == above(row));
    edges.len() == rows.len()
        && nodes.len() >= FEWEST_ROWS
        && rows.iter().any(|row| nodes.contains(row.record.cell(0)))
        && !most(rows, names_its_node)
}

/// A row with the numbers of nodes and edges, and then each node's neighbours.
fn is_metis(Excerpt { rows, is_whole, .. }: &Excerpt) -> bool {
    let Some((first, lists)) = rows.split_first() else { return false };
    let entries: usize = lists.iter().map(|row| row.record.width()).sum();
    let lists_back = |(node, row): (u64, &Row)| {
        let back = |other| lists.get((plain(other)? as usize).checked_sub(1)?);
        row.record.cells().take(CHECKED_NEIGHBOURS).all(|other| {
            back(other)
                .is_some_and(|back| back.record.cells().any(|cell| plain(cell) == Some(node)))
        })
    };
    *is_whole
        && lists.len() >= FEWEST_ROWS
        && plain(first.record.cell(0)) == Some(lists.len() as u64)
        && plain(first.record.cell(1)) == Some(entries as u64 / 2)
        && (1..).zip(lists).all(lists_back)
}

/// Nodes with their labels, a line with `#` alone, and edges between those nodes.
fn is_tgf(Excerpt { rows, lines, .. }: &Excerpt) -> bool {
    let Some(first) = rows.first() else { return false };
    let mark = (1..).zip(lines).find(|(number, line)| *number > first.number && line.trim() == "#");
    let Some((mark, _)) = mark else { return false };
    let (nodes, edges) = rows.split_at(rows.partition_point(|row| row.number < mark));
    let ids: HashSet<_> = nodes.iter().map(|row| row.record.cell(0)).collect();
    let is_an_edge =
        |row: &Row| ids.contains(row.record.cell(1)) && row.record.cell(0) != row.record.cell(1);
    !edges.is_empty()
        && ids.len() == nodes.len()
        && !nodes.iter().all(is_an_edge)
        && edges.iter().all(|row| row.record.cells().take(2).all(|id| ids.contains(id)))
}

/// NetworkX's multiline form has a neighbour and its attributes on each line.
fn is_multiline(rows: &[Row]) -> bool {
    let has_attributes = |row: &Row| row.record.cell(1).starts_with('{');
    matches!(rows, [first, second, ..] if !has_attributes(first) && has_attributes(second))
}

fn is_adjacency_list(Excerpt { rows, separator, names, .. }: &Excerpt) -> bool {
    let filled = |row: &Row| row.record.cells().filter(|cell| !cell.is_empty()).count();
    let widths: HashSet<_> = rows.iter().map(filled).collect();
    let has_colons = most(rows, |row| {
        let first = row.record.cell(0);
        first.ends_with(':') && !first.ends_with("::")
            || first.split_once(": ").is_some_and(|(id, _)| plain(id).is_some())
            || row.record.cell(1) == ":"
    });
    let is_chained = |row: &Row| match separator {
        Separator::Arrow => row.record.width() > 2 || row.record.cell(1).contains(','),
        _ => {
            Separator::is_arrow(row.record.cell(1))
                && (row.record.cell(2).contains([',', '{'])
                    || Separator::is_arrow(row.record.cell(3)))
        }
    };
    let lists: HashMap<_, _> = rows.iter().map(|row| (row.record.cell(0), &row.record)).collect();
    let is_one_row_each = lists.len() == rows.len();
    let is_all_numbers = rows
        .iter()
        .all(|row| row.record.cells().all(|cell| cell.is_empty() || plain(cell).is_some()));
    let is_uneven =
        widths.len() > 2 || widths.len() == 2 && widths.iter().any(|&width| width > WIDEST_EDGE);
    let is_padded = rows.iter().all(|row| row.record.width() == rows[0].record.width());
    let is_mutual = |row: &Row| {
        let lists_back = |other| {
            lists
                .get(other)
                .is_some_and(|back| back.cells().skip(1).any(|id| id == row.record.cell(0)))
        };
        row.record.width() > 2
            && row.record.cells().skip(1).take(CHECKED_NEIGHBOURS).all(lists_back)
    };
    let lists_named_nodes = |row: &Row| {
        !is_number(row.record.cell(0))
            && (1..=2).all(|column| lists.contains_key(row.record.cell(column)))
    };
    let may_be_lists = is_one_row_each && rows.len() >= FEWEST_LISTS;
    has_colons
        || has_lists_in_cells(rows, &lists)
        || may_be_lists && most(rows, lists_named_nodes)
        || rows.iter().any(is_chained)
        || is_uneven
            && (is_all_numbers && !is_padded && names.is_empty()
                || is_one_row_each && has_ids_beyond_two(rows))
        || may_be_lists && rows.iter().all(is_mutual)
}

/// Whether most cells after the second are also among the first two of some row.
fn has_ids_beyond_two(rows: &[Row]) -> bool {
    let ids: HashSet<_> = rows.iter().flat_map(|row| row.record.cells().take(2)).collect();
    let later = rows.iter().flat_map(|row| row.record.cells().skip(2));
    most(later.filter(|cell| !cell.is_empty()), |cell| ids.contains(cell))
}

fn has_positions(Excerpt { names, .. }: &Excerpt) -> bool {
    let lower: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
    matches!(&lower[..], [id, x, y, ..] if [x, y] == ["x", "y"] && ["id", "node", "name"].contains(&id.as_str()))
}

/// Whether many cells of the second column list nodes of the first.
fn has_lists_in_cells(rows: &[Row], nodes: &HashMap<&str, &Record>) -> bool {
    let is_list = |cell: &str| {
        let items =
            cell.split([',', ';', '|', ' ', '[', ']', '\'']).filter(|item| !item.is_empty());
        let is_node = |item: &str| nodes.contains_key(item) || plain(item).is_some();
        let has_nodes = items.clone().all(is_node)
            || items.clone().any(|item| !is_number(item) && is_node(item));
        items.count() > 1 && has_nodes && !nodes.contains_key(cell)
    };
    nodes.len() == rows.len()
        && LIST_ONE_IN * rows.iter().filter(|row| is_list(row.record.cell(1))).count() > rows.len()
}

/// Two columns of fractions that hardly ever come again.
fn is_points(rows: &[Row]) -> bool {
    let is_measured = |column: usize| {
        let values: HashSet<_> = rows
            .iter()
            .map(|row| row.record.cell(column))
            .filter(|cell| is_fraction(cell))
            .collect();
        let comes_again = rows.iter().any(|row| values.contains(row.record.cell(1 - column)));
        2 * values.len() > rows.len() && !comes_again
    };
    rows.len() >= FEWEST_ROWS
        && rows.iter().all(|row| row.record.width() == 2)
        && (0..2).any(is_measured)
}
