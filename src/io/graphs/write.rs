//! The formats that graphs are written in.

use std::io::{self, Write};
use std::path::Path;

use crate::base::{Error, Result, text::quoted};

/// A format is known by any of its extensions, and shown by its name.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantArray,
)]
#[strum(ascii_case_insensitive, parse_err_ty = Error, parse_err_fn = unknown_format)]
pub enum Format {
    #[strum(to_string = "edge list", serialize = "edgelist", serialize = "edge-list")]
    #[strum(serialize = "edges", serialize = "txt")]
    EdgeList,
    #[strum(to_string = "CSV")]
    Csv,
    #[strum(to_string = "GraphML")]
    GraphMl,
    #[strum(to_string = "DOT", serialize = "gv")]
    Dot,
    /// An edge list for the tools that know no comments.
    #[strum(to_string = "bare pairs", serialize = "el", serialize = "ncol")]
    Pairs,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::EdgeList => "txt",
            Self::Csv => "csv",
            Self::GraphMl => "graphml",
            Self::Dot => "dot",
            Self::Pairs => "el",
        }
    }

    /// The format that a file's extension asks for; an edge list if it has none.
    pub fn of_path(path: &Path) -> Result<Self> {
        path.extension().map_or(Ok(Self::EdgeList), |extension| extension.to_string_lossy().parse())
    }
}

fn unknown_format(text: &str) -> Error {
    Error::invalid(format!(
        "{} is not a format that sftui writes; use txt, edgelist, el, ncol, csv, graphml or dot",
        quoted(text)
    ))
}

/// The text that a format puts around the two ends of each edge, and after the last edge.
struct Punctuation {
    before: &'static str,
    between: &'static str,
    after: &'static str,
    end: &'static str,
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
    let Punctuation { before, between, after, end } = match format {
        Format::EdgeList => {
            writeln!(out, "# {header}")?;
            Punctuation { before: "", between: " ", after: "\n", end: "" }
        }
        Format::Pairs => Punctuation { before: "", between: " ", after: "\n", end: "" },
        Format::Csv => {
            writeln!(out, "Source,Target")?;
            Punctuation { before: "", between: ",", after: "\n", end: "" }
        }
        Format::GraphMl => {
            writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- {header} -->")?;
            writeln!(out, "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">")?;
            writeln!(out, "<graph edgedefault=\"undirected\">")?;
            (0..nodes).try_for_each(|node| writeln!(out, "<node id=\"{node}\"/>"))?;
            Punctuation {
                before: "<edge source=\"",
                between: "\" target=\"",
                after: "\"/>\n",
                end: "</graph>\n</graphml>\n",
            }
        }
        Format::Dot => {
            writeln!(out, "// {header}\ngraph overlay {{")?;
            (0..nodes).try_for_each(|node| writeln!(out, "  {node};"))?;
            Punctuation { before: "  ", between: " -- ", after: ";\n", end: "}\n" }
        }
    };
    let mut left = itoa::Buffer::new();
    let mut right = itoa::Buffer::new();
    edges.try_for_each(|(u, v)| {
        [before, left.format(u), between, right.format(v), after]
            .iter()
            .try_for_each(|part| out.write_all(part.as_bytes()))
    })?;
    out.write_all(end.as_bytes())?;
    out.flush()
}
