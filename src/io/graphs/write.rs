//! The formats that graphs are written in.

use std::io::{self, Write};
use std::{path::Path, str::FromStr};

use crate::base::{Error, Result, text::quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    EdgeList,
    Csv,
    GraphMl,
    Dot,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::EdgeList, Self::Csv, Self::GraphMl, Self::Dot];

    pub fn name(self) -> &'static str {
        ["edge list", "CSV", "GraphML", "DOT"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["txt", "csv", "graphml", "dot"][self as usize]
    }

    /// The format that a file's extension asks for; an edge list if it has none.
    pub fn of_path(path: &Path) -> Result<Self> {
        path.extension().map_or(Ok(Self::EdgeList), |extension| extension.to_string_lossy().parse())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "edgelist" | "edge-list" | "edges" | "el" | "txt" => Ok(Self::EdgeList),
            "csv" => Ok(Self::Csv),
            "graphml" => Ok(Self::GraphMl),
            "dot" | "gv" => Ok(Self::Dot),
            _ => Err(Error::invalid(format!(
                "{} is not a format that sftui writes; use txt, edgelist, csv, graphml or dot",
                quoted(text)
            ))),
        }
    }
}

/// Writes a graph. `header` is one line of sftui's own words, which goes in a comment.
pub fn write(
    out: &mut dyn Write,
    format: Format,
    header: &str,
    nodes: u32,
    mut edges: impl Iterator<Item = (u32, u32)>,
) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    let header = header.replace('γ', "gamma");
    let ([before, between, after], end) = match format {
        Format::EdgeList => writeln!(out, "# {header}").map(|()| (["", " ", "\n"], ""))?,
        Format::Csv => writeln!(out, "Source,Target").map(|()| (["", ",", "\n"], ""))?,
        Format::GraphMl => {
            writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- {header} -->")?;
            writeln!(
                out,
                "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n<graph edgedefault=\"undirected\">"
            )?;
            (0..nodes).try_for_each(|node| writeln!(out, "<node id=\"{node}\"/>"))?;
            (["<edge source=\"", "\" target=\"", "\"/>\n"], "</graph>\n</graphml>\n")
        }
        Format::Dot => {
            writeln!(out, "// {header}\ngraph overlay {{")?;
            (0..nodes).try_for_each(|node| writeln!(out, "  {node};"))?;
            (["  ", " -- ", ";\n"], "}\n")
        }
    };
    let (mut left, mut right) = (itoa::Buffer::new(), itoa::Buffer::new());
    edges.try_for_each(|(u, v)| {
        [before, left.format(u), between, right.format(v), after]
            .iter()
            .try_for_each(|part| out.write_all(part.as_bytes()))
    })?;
    out.write_all(end.as_bytes())?;
    out.flush()
}
