//! Pajek's `.net` files: sections that each start with a line such as `*Vertices 31` or `*Edges`.

use foldhash::HashMap;

use super::cell_text::{amount, unquoted, words};
use super::{Reading, builder::Builder, table::says_nothing};
use crate::base::{Error, Result, text::quoted};
use crate::io::decode::{Lines, at_line};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Before the first of the others.
    Preamble,
    Vertices,
    /// One edge on each line.
    Edges,
    /// A node and its neighbours on each line.
    Lists,
    /// One row on each line.
    Matrix,
    /// A project's partitions and vectors, which have `*Vertices` lines of their own.
    Other,
    /// Such as `*Description`. It does no harm as long as no row stands under it.
    Unknown,
}

struct Network<'a> {
    builder: &'a mut Builder,
    section: Section,
    /// How many nodes `*Vertices` has promised.
    nodes: Option<u64>,
    /// In a two-mode network, how many of them are of the first kind.
    first_kind: u64,
    matrix_rows: u64,
    /// Some programs number the nodes from 0, or name them by their labels in the edges.
    first_number: u64,
    labels: HashMap<String, u64>,
}

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<Reading> {
    let mut network = Network {
        builder,
        section: Section::Preamble,
        nodes: None,
        first_kind: 0,
        matrix_rows: 0,
        first_number: 1,
        labels: HashMap::default(),
    };
    let mut reading = Reading::of("Pajek");
    while let Some((number, line)) = lines.read()? {
        let line = line.trim();
        let taken = if says_nothing(line) && !line.starts_with('"') {
            reading.skipped_lines += 1;
            Ok(())
        } else if line.starts_with('*') {
            network.start_section(line)
        } else if network.section == Section::Preamble {
            reading.skipped_lines += 1;
            reading
                .warnings
                .push(format!("line {number} stands above `*Vertices`, and was skipped"));
            Ok(())
        } else {
            network.take(line)
        };
        taken.map_err(|error| at_line(number, error))?;
    }
    network.end_section()?;
    Ok(reading)
}

impl Network<'_> {
    fn end_section(&self) -> Result<()> {
        let rows = if self.first_kind > 0 { self.first_kind } else { self.nodes.unwrap_or(0) };
        if self.section == Section::Matrix && self.matrix_rows < rows {
            return Err(Error::invalid(format!(
                "the matrix ends after {} of its {rows} rows; is it cut off?",
                self.matrix_rows
            )));
        }
        Ok(())
    }

    fn start_section(&mut self, line: &str) -> Result<()> {
        self.end_section()?;
        let mut words = line.split_whitespace();
        let name = words.next().unwrap_or_default().to_lowercase();
        self.section = match name.as_str() {
            "*vertices" if self.section == Section::Other => Section::Other,
            "*network" | "*vertices" if self.nodes.is_some() => {
                return Err(Error::invalid(
                    "a second network starts here; save each in a file of its own",
                ));
            }
            "*network" => Section::Preamble,
            "*vertices" => {
                let count = words.next().and_then(amount);
                let nodes = count.ok_or_else(|| {
                    Error::invalid("`*Vertices` must be followed by their number")
                })?;
                self.builder.numbered_nodes(nodes)?;
                self.nodes = Some(nodes);
                self.first_kind = words.next().and_then(amount).unwrap_or(0);
                Section::Vertices
            }
            "*edges" | "*arcs" => Section::Edges,
            "*edgeslist" | "*arcslist" => Section::Lists,
            "*matrix" => Section::Matrix,
            "*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy" => Section::Other,
            _ => Section::Unknown,
        };
        self.matrix_rows = 0;
        Ok(())
    }

    /// The node that a word names. In quotes it is a label, if there is such a label.
    fn node(&self, word: &str) -> Result<u64> {
        let first = self.first_number;
        let last = (self.nodes.unwrap_or(u32::MAX.into()) + first).saturating_sub(1);
        let labelled = self.labels.get(unquoted(word)).copied();
        // In a list, a minus sign asks Pajek to draw the line dotted.
        let sign: &[char] = if self.section == Section::Lists { &['-'] } else { &[] };
        let numbered = amount(unquoted(word).trim_start_matches(sign))
            .filter(|number| (first..=last).contains(number))
            .map(|number| number + 1 - first);
        let is_a_label = word.starts_with('"') && self.section != Section::Vertices;
        let node = if is_a_label { labelled.or(numbered) } else { numbered.or(labelled) };
        node.ok_or_else(|| {
            Error::invalid(format!(
                "{} is not a node's number from {first} to {last}; mend the line or `*Vertices`",
                quoted(unquoted(word))
            ))
        })
    }

    fn take(&mut self, line: &str) -> Result<()> {
        let mut words = words(line, "\"", char::is_whitespace);
        match self.section {
            Section::Preamble | Section::Other => Ok(()),
            Section::Unknown => Err(Error::invalid(
                "the heading above this row is no section of a Pajek network, such as `*Vertices`, \
                 `*Edges` or `*Arcs`",
            )),
            Section::Vertices => {
                let number = words.next().unwrap_or_default();
                if unquoted(number) == "0" && self.labels.is_empty() {
                    self.first_number = 0;
                }
                // The node is there already, and only its label is new.
                let node = self.node(number)?;
                self.labels.entry(unquoted(words.next().unwrap_or(number)).into()).or_insert(node);
                Ok(())
            }
            Section::Edges => {
                // `2: 1 5` is an edge of the second relation.
                let mut ends = words.skip_while(|word| word.ends_with(':'));
                let from = self.node(ends.next().unwrap_or_default())?;
                let to = self.node(ends.next().unwrap_or_default())?;
                self.builder.edge([from, to])
            }
            Section::Lists => {
                let from = self.node(words.next().unwrap_or_default())?;
                words.try_for_each(|word| self.builder.edge([from, self.node(word)?]))
            }
            Section::Matrix => self.take_matrix_row(line),
        }
    }

    fn take_matrix_row(&mut self, line: &str) -> Result<()> {
        let weights: Option<Vec<f64>> =
            line.split_whitespace().map(|word| word.parse().ok()).collect();
        let nodes = self.nodes.unwrap_or(0);
        let columns = nodes.saturating_sub(self.first_kind);
        self.matrix_rows += 1;
        let Some(weights) =
            weights.filter(|weights| weights.len() as u64 == columns && self.matrix_rows <= nodes)
        else {
            return Err(Error::invalid(format!(
                "this is not a row of the matrix, with {columns} numbers"
            )));
        };
        for (to, weight) in (self.first_kind + 1..).zip(weights) {
            if weight != 0.0 {
                self.builder.edge([self.matrix_rows, to])?;
            }
        }
        Ok(())
    }
}
