//! Graph files, read and written.

mod adjacency;
mod builder;
mod cell_keys;
mod cell_text;
mod degree_counts;
mod degrees;
mod edge_list;
mod first_rows;
mod gml;
mod ids;
mod json;
mod listing;
mod matrix_market;
mod pajek;
mod reading;
mod sniff;
mod table;
#[cfg(test)]
mod tests;
mod write;
mod xml;

use std::path::Path;

pub use builder::Dropped;
pub(super) use degrees::read as parse_degrees;
pub use reading::Reading;
pub use write::{Format, write};

use super::{decode::Lines, files};
use crate::base::text::{printable, shown_path};
use crate::base::{Progress, Result};
use crate::experiment::Layout;
use crate::graph::{Graph, Histogram};
use sniff::FileKind;

/// XML, GML and JSON may stand on one line, so their limits are on nesting and on a single token.
const DEEPEST: usize = 100;
const LONGEST_TOKEN: u64 = 16 << 20;

fn too_deep() -> String {
    format!(
        "it nests deeper than the limit of {DEEPEST} levels; save the graph without its attributes"
    )
}

fn too_long() -> String {
    let limit = LONGEST_TOKEN >> 20;
    format!("one value is longer than the limit of {limit} MiB; is a closing quote missing?")
}

/// A graph from a file, made simple and undirected.
pub struct Imported {
    /// The file's name without its extensions, fit to print.
    pub name: String,
    pub graph: Graph,
    pub dropped: Dropped,
    pub reading: Reading,
}

/// Reads a graph. `-` is standard input.
pub fn read(path: &Path, layout: &Layout, progress: &Progress) -> Result<Imported> {
    with_lines(path, progress, |lines| parse(path, lines, layout, progress))
}

/// Reads a list or a table of degrees. `-` is standard input.
pub fn read_degrees(path: &Path, layout: &Layout) -> Result<(Histogram, Reading)> {
    with_lines(path, &Progress::default(), |lines| parse_degrees(lines, layout))
}

/// A quick look at a graph file.
pub struct Preview {
    /// The first lines that are not comments, fit to print.
    pub lines: Vec<String>,
    /// What reading gives: of a large table, its start. A large file of another format is not read.
    pub outcome: Option<Result<Imported>>,
    pub is_whole: bool,
}

/// Looks at a regular file, and keeps so many of its lines.
pub fn preview(path: &Path, layout: &Layout, shown: usize, progress: &Progress) -> Result<Preview> {
    const QUICK_BYTES: u64 = 4 << 20;
    const QUICK_LINES: u64 = 20_000;
    /// More of a line than the dialog can show. A whole file may stand on one line.
    const KEPT_CHARS: usize = 200;
    let is_whole = path.metadata().is_ok_and(|file| file.len() <= QUICK_BYTES);
    with_lines(path, progress, |mut lines| {
        let content_lines =
            lines.head.split(['\r', '\n']).filter(|line| !table::says_nothing(line));
        let start =
            |line: &str| line.chars().take(KEPT_CHARS).collect::<String>().replace('\t', "  ");
        let first = content_lines.take(shown).map(|line| printable(&start(line))).collect();
        if !is_whole {
            lines.last = QUICK_LINES;
        }
        let is_quick = is_whole || matches!(sniff::kind(&lines.head), Ok(FileKind::Table) | Err(_));
        let outcome = is_quick.then(|| parse(path, lines, layout, progress));
        Ok(Preview { lines: first, outcome, is_whole })
    })
}

fn with_lines<T>(
    path: &Path,
    progress: &Progress,
    read: impl FnOnce(Lines) -> Result<T>,
) -> Result<T> {
    files::open(path, progress)
        .and_then(|source| read(Lines::new(source, progress)?))
        .map_err(|error| error.in_file(path))
}

pub(super) fn parse(
    path: &Path,
    lines: Lines,
    layout: &Layout,
    progress: &Progress,
) -> Result<Imported> {
    let mut builder = builder::Builder::default();
    let kind = sniff::kind(&lines.head)?;
    let mut reading = match kind {
        FileKind::Table if layout.is_adjacency => adjacency::read(lines, layout, &mut builder)?,
        FileKind::Table => {
            let file = path.to_string_lossy().to_lowercase();
            let is_sif =
                Path::new(file.trim_end_matches(".gz")).extension() == Some("sif".as_ref());
            edge_list::read(lines, layout, is_sif, &mut builder)?
        }
        FileKind::MatrixMarket => matrix_market::read(lines, &mut builder)?,
        FileKind::Xml => xml::read(lines.into_stream(), &mut builder)?,
        FileKind::Gml => gml::read(lines.into_stream(), &mut builder)?,
        FileKind::Json => json::read(lines.into_stream(), false, layout, &mut builder)?,
        FileKind::JsonLines => json::read(lines.into_stream(), true, layout, &mut builder)?,
        FileKind::Pajek => pajek::read(lines, &mut builder)?,
    };
    reading.warnings.extend(builder.settle_ids());
    let is_json = matches!(kind, FileKind::Json | FileKind::JsonLines);
    if layout.is_adjacency && (is_json || kind == FileKind::Table) {
        reading.warnings.extend(builder.doubt_of_neighbours());
    } else if layout.is_adjacency {
        reading.warnings.push(format!("it is {}, so --adjacency is ignored", reading.format));
    }
    if matches!(kind, FileKind::Xml | FileKind::Gml) || is_json && !layout.is_adjacency {
        reading.warnings.extend(builder.doubts_of_nodes());
    }
    let ignores_columns =
        layout.columns.is_some() && reading.columns.is_empty() && !(is_json && layout.is_adjacency);
    let ignores_header = layout.header.is_some() && kind != FileKind::Table;
    if ignores_columns || ignores_header {
        reading.warnings.push(format!("{} has no columns or header to choose", reading.format));
    }
    let (graph, dropped) = builder.finish(progress)?;
    let name = if path == Path::new("-") {
        "stdin".into()
    } else {
        shown_path(path.file_prefix().unwrap_or_default().as_ref())
    };
    Ok(Imported { name, graph, dropped, reading })
}
