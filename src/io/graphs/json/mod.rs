//! JSON: nodes and links as NetworkX, D3 and lnd write them, lists of records, and JSON lines.

mod contents;
mod document;
mod guard;
mod neighbours;
mod records;
mod values;

use super::{Reading, builder::Builder};
use crate::base::Result;
use crate::experiment::Layout;
use crate::io::decode::Stream;
use contents::Contents;
use document::walk;
use neighbours::Neighbours;

/// `is_lines` says whether each line has one object. Those count as the items of one list.
pub(super) fn read(
    stream: Stream,
    is_lines: bool,
    layout: &Layout,
    builder: &mut Builder,
) -> Result<Reading> {
    if layout.is_adjacency {
        let mut neighbours = Neighbours::default();
        walk(stream, is_lines, &mut |key, found| neighbours.take(key, found, layout, builder))?;
        return neighbours.finish(builder);
    }
    let mut contents = Contents::default();
    walk(stream, is_lines, &mut |key, found| contents.take(key, found, layout, builder))?;
    contents.finish(if is_lines { "JSON lines" } else { "JSON records" }, layout, builder)
}
