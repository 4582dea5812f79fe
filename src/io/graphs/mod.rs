//! Graph files, read and written.

mod builder;
mod degrees;
mod edge_list;
mod graphml;
#[cfg(test)]
mod tests;
mod write;

use std::{fs::File, io::Read, path::Path};

pub use builder::Dropped;
pub use write::{Format, write};

use super::decode::{Lines, at_line};
use crate::base::{Error, Progress, Result, text::shown_path};
use crate::graph::{Graph, Histogram};

/// A graph from a file, made simple and undirected.
pub struct Imported {
    /// The file's name without its extensions, fit to print.
    pub name: String,
    pub graph: Graph,
    pub dropped: Dropped,
}

/// Reads a graph. `-` is standard input.
pub fn read(path: &Path, progress: &Progress) -> Result<Imported> {
    let (graph, dropped) = with_lines(path, progress, |lines| parse(lines, progress))?;
    let name = if path == Path::new("-") {
        "stdin".into()
    } else {
        shown_path(path.file_prefix().unwrap_or_default().as_ref())
    };
    Ok(Imported { name, graph, dropped })
}

/// Reads a list of degrees. `-` is standard input.
pub fn read_degrees(path: &Path) -> Result<Histogram> {
    with_lines(path, &Progress::default(), degrees::read)
}

fn with_lines<T>(
    path: &Path,
    progress: &Progress,
    read: impl FnOnce(Lines) -> Result<T>,
) -> Result<T> {
    let source: std::io::Result<Box<dyn Read>> = if path == Path::new("-") {
        Ok(Box::new(std::io::stdin()))
    } else {
        File::open(path).map(|file| Box::new(file) as _)
    };
    let source = source.map_err(|error| Error::invalid(format!("cannot be opened: {error}")));
    source
        .and_then(|source| read(Lines::new(source, progress)?))
        .map_err(|error| error.in_file(path))
}

/// Tells the format by the first line that says anything.
fn parse(mut lines: Lines, progress: &Progress) -> Result<(Graph, Dropped)> {
    let mut builder = builder::Builder::default();
    while let Some((number, line)) = lines.read()? {
        let first = line.trim().to_owned();
        let lower = first.to_lowercase();
        if lower.starts_with("%%matrixmarket") {
            edge_list::read_matrix_market(&lower, &mut lines, &mut builder)?;
        } else if edge_list::says_nothing(&first) || first.starts_with("//") {
            continue;
        } else if ["<?xml", "<graphml", "<gexf", "<!"].iter().any(|start| lower.starts_with(start))
        {
            graphml::read(first, lines, &mut builder)?;
        } else if let Some(format) = foreign(&lower) {
            return Err(at_line(number, not_read(format)));
        } else {
            edge_list::read((number, first), &mut lines, &mut builder)?;
        }
        break;
    }
    builder.finish(progress)
}

fn foreign(line: &str) -> Option<&'static str> {
    let starts = |words: &[&str]| words.iter().any(|word| line.starts_with(word));
    match () {
        () if starts(&["*vertices", "*network"]) => Some("Pajek"),
        () if starts(&["digraph ", "strict "]) || (starts(&["graph"]) && line.contains('{')) => {
            Some("DOT")
        }
        () if starts(&["creator \"", "graph [", "graph["]) || line == "graph" => Some("GML"),
        () if starts(&["{", "["]) => Some("JSON"),
        () if starts(&["p edge ", "p sp "]) => Some("DIMACS"),
        () => None,
    }
}

fn not_read(format: &str) -> String {
    format!(
        "this is {format}, which sftui does not read; save it as an edge list, Matrix Market or GraphML"
    )
}

/// A whole number, also when written as `3.0` or `3.0000000e+00`.
fn whole(text: &str) -> Option<u64> {
    let exact = |value: &f64| (0.0..9e15).contains(value) && value.fract() == 0.0;
    text.parse().ok().or_else(|| text.parse::<f64>().ok().filter(exact).map(|value| value as u64))
}

fn is_number(text: &str) -> bool {
    text.parse::<f64>().is_ok_and(f64::is_finite)
}
