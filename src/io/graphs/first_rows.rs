//! Rows above the edges that are no edges: a line of counts, or a block with a row for each node.

use foldhash::HashSet;

use super::cell_text::plain;
use super::table::{Excerpt, says_nothing};
use crate::base::{Error, Result};
use crate::experiment::Layout;

/// Fewer rows are not taken for a block.
const SMALLEST_BLOCK: usize = 4;

/// The number of the first line that is no comment, and the whole numbers that it starts with.
fn counts(excerpt: &Excerpt) -> (u64, Vec<u64>) {
    let first = (1..).zip(&excerpt.lines).find(|(_, line)| !says_nothing(line));
    let Some((number, line)) = first else { return (0, Vec::new()) };
    let words = line.split([' ', '\t', ',', ';', '|', '"']).filter(|word| !word.is_empty());
    (number, words.map_while(plain).collect())
}

/// Matrix Market without its banner: `30 30 56` above 56 rows.
pub fn is_a_size_line(excerpt: &Excerpt) -> bool {
    let (number, counts) = counts(excerpt);
    let [rows, columns, entries] = counts[..] else { return false };
    let others = excerpt.rows.len().saturating_sub(1) as u64;
    let is_count = entries == others || !excerpt.is_whole && entries > others;
    number == excerpt.first_line() && rows == columns && is_count && others > 1
}

/// What is in doubt once all rows have been read as `edges`. Fails if counts confirm a block.
pub fn doubt(excerpt: &Excerpt, edges: &[[u64; 2]], layout: &Layout) -> Result<Option<String>> {
    let mut nodes = HashSet::default();
    let listed = edges.iter().take_while(|[node, _]| nodes.insert(*node)).count();
    let (block, below) = edges.split_at(listed);
    let (number, counts) = counts(excerpt);
    if let [node_count, edge_count @ (1..), ..] = counts[..] {
        let is_a_row = number == excerpt.first_line() && excerpt.names.is_empty();
        let rows = edges.len() as u64 - u64::from(is_a_row);
        let has_a_block = (SMALLEST_BLOCK..=listed).contains(&(node_count as usize));
        if has_a_block && rows.checked_sub(node_count) == Some(edge_count) {
            return Err(Error::invalid(format!(
                "it has two blocks, as line {number} counts them: {node_count} rows of nodes and \
                 {edge_count} rows of edges; keep only the edges"
            )));
        }
        // The row's own two numbers may be among the ids.
        let ids = || HashSet::from_iter(edges.as_flattened()).len().saturating_sub(2) as u64;
        if is_a_row && layout.header.is_none() && rows == edge_count && node_count >= ids() {
            return Ok(Some(format!(
                "line {number} was read as an edge, but it may count the nodes and edges; give --header or --no-header"
            )));
        }
    }
    // In a wheel or a tree too, a value is no node of the block, but it is always the same one.
    let values: HashSet<_> = block.iter().map(|[_, value]| value).collect();
    let has_other_values = values.iter().filter(|value| !nodes.contains(**value)).count() > 1;
    let are_linked_below =
        2 * below.len() >= listed && below.as_flattened().iter().all(|end| nodes.contains(end));
    Ok((listed >= SMALLEST_BLOCK && has_other_values && are_linked_below).then(|| {
        format!("its first {listed} rows were read as edges, but they may list the nodes of the edges below them")
    }))
}
