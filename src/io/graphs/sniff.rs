//! Telling a file's format from its start.

use super::table::says_nothing;
use crate::base::{Error, Result};
use crate::io::decode::at_line;

/// GML opens its graph within so many lines. `Creator` and `Version` may come first, and a value or
/// the bracket may stand on a line of its own.
const GML_OPENING_LINES: usize = 8;

/// A format that is not read is looked for in so many lines, as its mark may follow a preamble such
/// as DIMACS's `c` lines.
const FOREIGN_MARK_LINES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Table,
    MatrixMarket,
    Xml,
    Gml,
    Json,
}

/// Fails for a format that is known and not read.
pub fn kind(head: &str) -> Result<FileKind> {
    let head = head.to_lowercase().replace("\r\n", "\n");
    let lines = (1..).zip(head.split(['\n', '\r']).map(str::trim));
    let mut content_lines = lines.filter(|(_, line)| is_banner(line) || !says_nothing(line));
    let Some((_, first)) = content_lines.clone().next() else { return Ok(FileKind::Table) };
    let start: Vec<_> =
        content_lines.clone().take(GML_OPENING_LINES).map(|(_, line)| line).collect();
    let starts = |marks: &[&str]| marks.iter().any(|mark| first.starts_with(mark));
    if is_banner(first) {
        Ok(FileKind::MatrixMarket)
    } else if starts(&["<?xml", "<!", "<graph", "<gexf", "<html", "<head", "<svg"]) {
        Ok(FileKind::Xml)
    } else if is_json(first) {
        Ok(FileKind::Json)
    } else if starts(&["creator", "version", "graph"]) && opens_a_gml_graph(&start.join(" ")) {
        Ok(FileKind::Gml)
    } else if first.starts_with("version https://git-lfs") {
        Err(Error::invalid("this is a Git LFS pointer, not the data; fetch it with git lfs pull"))
    } else {
        let known = content_lines
            .by_ref()
            .take(FOREIGN_MARK_LINES)
            .find_map(|(number, line)| Some((number, foreign(line)?)));
        known.map_or(Ok(FileKind::Table), |(number, format)| Err(at_line(number, not_read(format))))
    }
}

/// Whether a line in lower case opens a Matrix Market file.
pub fn is_banner(line: &str) -> bool {
    line.starts_with('%') && line.trim_start_matches(['%', ' ']).starts_with("matrixmarket matrix")
        || line.starts_with("%%matrixmarket")
}

/// Ids may start with a bracket too: `[2001:db8::1]:8333`, `{3f2504e0-4f89}`.
fn is_json(line: &str) -> bool {
    if let Some(rest) = line.strip_prefix('{') {
        return rest.trim_start().chars().next().is_none_or(|next| "\"'}".contains(next));
    }
    let Some(rest) = line.strip_prefix('[').map(str::trim_start) else { return false };
    rest.chars().next().is_none_or(|next| "{[(\"']".contains(next))
        || rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(',')
}

fn opens_a_gml_graph(text: &str) -> bool {
    text.split("graph").skip(1).any(|after| after.trim_start().starts_with('['))
}

/// Formats that are not read, each with the ways in which one of its lines starts.
const FOREIGN: [(&str, &[&str]); 10] = [
    ("Pajek", &["*vertices", "*network", "*arcs", "*edges"]),
    ("DOT", &["digraph ", "digraph{", "strict graph", "graph {", "graph{"]),
    ("DIMACS", &["p edge ", "p sp ", "p col ", "p max ", "p tw "]),
    ("GDF", &["nodedef>", "edgedef>"]),
    ("UCINET DL", &["dl n=", "dl n =", "dl nr"]),
    ("VNA", &["*node data", "*tie data"]),
    ("LEDA", &["leda.graph"]),
    ("Tulip", &["(tlp "]),
    ("graph6", &[">>graph6", ">>sparse6"]),
    ("RTF", &["{\\rtf"]),
];

fn foreign(line: &str) -> Option<&'static str> {
    let starts = |marks: &[&str]| marks.iter().any(|mark| line.starts_with(mark));
    if starts(&["graph", "strict "]) && line.contains('{') && !line.contains(['\'', '}']) {
        return Some("DOT");
    }
    if line == "dl" {
        return Some("UCINET DL");
    }
    FOREIGN.iter().find(|(_, marks)| starts(marks)).map(|&(format, _)| format)
}

pub fn not_read(format: &str) -> String {
    format!(
        "this is {format}, which sftui does not read; save it as an edge list, GraphML, GML, \
         node-link JSON or Matrix Market"
    )
}
