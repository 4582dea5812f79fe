//! Telling a file's format from its start.

use super::table::says_nothing;
use crate::base::{Error, Result};
use crate::io::decode::at_line;
use crate::io::foreign;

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
    /// One JSON object on each line.
    JsonLines,
    Pajek,
}

/// Fails for a format that is known and not read.
pub fn kind(head: &str) -> Result<FileKind> {
    let head = head.to_lowercase().replace("\r\n", "\n");
    let lines = (1..).zip(head.split(['\n', '\r']).map(str::trim));
    let mut content_lines = lines.filter(|(_, line)| is_banner(line) || !says_nothing(line));
    let Some((_, first)) = content_lines.clone().next() else { return Ok(FileKind::Table) };
    let second = content_lines.clone().nth(1).map_or("", |(_, line)| line);
    let starts = |marks: &[&str]| marks.iter().any(|mark| first.starts_with(mark));
    if is_banner(first) {
        Ok(FileKind::MatrixMarket)
    } else if starts(&["<?xml", "<!", "<graph", "<gexf", "<html", "<head", "<svg"]) {
        Ok(FileKind::Xml)
    } else if is_json(first) {
        let is_one_of_many =
            first.starts_with('{') && first.ends_with('}') && second.starts_with('{');
        Ok(if is_one_of_many { FileKind::JsonLines } else { FileKind::Json })
    } else if opens_a_gml_graph(content_lines.clone().map(|(_, line)| line)) {
        Ok(FileKind::Gml)
    } else if first.starts_with("version https://git-lfs") {
        Err(Error::invalid("this is a Git LFS pointer, not the data; fetch it with git lfs pull"))
    } else {
        for (number, line) in content_lines.by_ref().take(FOREIGN_MARK_LINES) {
            if PAJEK_MARKS.iter().any(|mark| line.starts_with(mark)) {
                return Ok(FileKind::Pajek);
            }
            if let Some(format) = foreign::of_line(line) {
                return Err(at_line(number, format.refusal()));
            }
        }
        Ok(FileKind::Table)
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

/// Whether `graph [` stands by itself, or any keys, each with a value, lead up to it.
fn opens_a_gml_graph<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let lines: Vec<_> = lines.collect();
    if lines.contains(&"graph [") || lines.windows(2).any(|pair| pair == ["graph", "["]) {
        return true;
    }
    let text = lines.join(" ");
    // Every other piece is a string, and stands as one word.
    let outside_strings: Vec<_> = text.split('"').step_by(2).collect();
    let spaced = outside_strings.join(" 0 ").replace('[', " [ ").replace(']', " ] ");
    let mut words = spaced.split_whitespace();
    while let Some(key) = words.next() {
        let is_key = key.starts_with(char::is_alphabetic)
            && key.chars().all(|c| c.is_alphanumeric() || c == '_');
        match words.next() {
            Some("[") if key == "graph" => return true,
            Some(_) if is_key => {}
            _ => return false,
        }
    }
    false
}

const PAJEK_MARKS: [&str; 4] = ["*vertices", "*network", "*arcs", "*edges"];
