//! JSON: nodes and links as NetworkX, D3 and lnd write them, lists of records, and JSON lines.

mod document;
mod guard;
mod neighbours;
mod records;
mod values;

use std::io::BufReader;

use foldhash::{HashMap, HashSet};
use serde::de::DeserializeSeed;
use serde_json::error::Category;
use serde_json::value::RawValue;

use super::table::names_the_ends;
use super::{Reading, builder::Builder, builder::push};
use crate::base::{Error, Result, text::quoted};
use crate::experiment::Layout;
use crate::io::decode::{Stream, at_line, unreadable};
use crate::io::foreign::{self, Foreign};
use document::{Document, Found, Part};
use guard::Guard;
use neighbours::Neighbours;
use records::Records;
use values::{Fields, Id, items};

/// What a document holds. Edges may come first, and only the nodes tell whether their ends are ids or
/// positions.
struct Contents<'a> {
    builder: &'a mut Builder,
    layout: &'a Layout,
    /// As the builder's keys. A node may lack an id.
    nodes: Vec<Option<u64>>,
    /// Whether each node's id is a string.
    kinds: HashMap<u64, bool>,
    /// How many edges have gone to the builder.
    edges: usize,
    is_lnd: bool,
    /// Any other lists of objects, by their keys.
    tables: Vec<(String, Records)>,
    /// Whether some list has items that are no objects.
    has_plain_lists: bool,
    /// The format that a key gives away.
    other: Option<Foreign>,
}

pub(super) fn read(stream: Stream, layout: &Layout, builder: &mut Builder) -> Result<Reading> {
    if layout.is_adjacency {
        let mut neighbours = Neighbours::new(layout, builder);
        walk(stream, &mut |key, found| neighbours.take(key, found))?;
        return neighbours.finish();
    }
    let mut contents = Contents {
        builder,
        layout,
        nodes: Vec::new(),
        kinds: HashMap::default(),
        edges: 0,
        is_lnd: false,
        tables: Vec::new(),
        has_plain_lists: false,
        other: None,
    };
    walk(stream, &mut |key, found| contents.take(key, found))?;
    contents.finish()
}

/// Hands each find in a document to `take`.
fn walk(stream: Stream, take: &mut dyn FnMut(&str, Found) -> Result<()>) -> Result<()> {
    let mut document = Document { take, refusal: None };
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(Guard::new(stream)));
    let parsed = Part { document: &mut document, key: None }.deserialize(&mut parser);
    if let Some(refusal) = document.refusal {
        return Err(refusal);
    }
    parsed.map_err(complaint)?;
    parser.end().map_err(|error| {
        at_line(
            error.line() as u64,
            "more follows the end of the JSON; put everything into one list, or give each line one object",
        )
    })
}

pub(super) fn read_lines(
    stream: Stream,
    layout: &Layout,
    builder: &mut Builder,
) -> Result<Reading> {
    if layout.is_adjacency {
        let mut neighbours = Neighbours::new(layout, builder);
        each_line(stream, &mut |record| neighbours.take_record(&record))?;
        return neighbours.finish();
    }
    let mut records = Records::default();
    each_line(stream, &mut |record| records.push(record))?;
    records.read("JSON lines", layout, builder)
}

fn each_line(stream: Stream, take: &mut dyn FnMut(Fields) -> Result<()>) -> Result<()> {
    let parser = serde_json::Deserializer::from_reader(BufReader::new(Guard::new(stream)));
    for (index, value) in parser.into_iter::<Box<RawValue>>().enumerate() {
        let value = value.map_err(complaint)?;
        take(Fields::of(&value).ok_or_else(|| not_an_object(index))?)?;
    }
    Ok(())
}

fn complaint(error: serde_json::Error) -> Error {
    match error.classify() {
        Category::Io => unreadable(error.into()),
        Category::Eof => Error::invalid("the JSON ends too early; is it cut off?"),
        Category::Syntax | Category::Data => at_line(
            error.line() as u64,
            format!(
                "the JSON is broken near character {}; its strings need double quotes, and commas \
                 stand only between values",
                error.column()
            ),
        ),
    }
}

fn not_an_object(objects_before: usize) -> Error {
    Error::invalid(format!(
        "record {} is not an object, unlike those before it; mend or remove it",
        objects_before + 1
    ))
}

impl Contents<'_> {
    fn take(&mut self, key: &str, found: Found) -> Result<()> {
        match (key, found) {
            ("nodes", Found::InnerKey(id)) => {
                self.take_node(Some(Id { text: id.into(), is_string: true }))
            }
            ("nodes", Found::Item(node)) => match Fields::of(node) {
                Some(fields) => self.take_node(fields.id(&["id", "pub_key", "name"])),
                None => self.take_node(Id::of(node)),
            },
            ("adjacency", _) => {
                self.other = Some(foreign::ADJACENCY_JSON);
                Ok(())
            }
            ("elements", Found::InnerKey(_)) => {
                self.other = Some(foreign::CYTOSCAPE_JSON);
                Ok(())
            }
            (_, Found::Item(item)) => self.take_item(key, item),
            _ => Ok(()),
        }
    }

    fn take_node(&mut self, id: Option<Id>) -> Result<()> {
        let Some(Id { text, is_string }) = id else { return push(&mut self.nodes, None) };
        let key = self.builder.ids.key(&text);
        // Many files write a node as 1 and the ends of its edges as "1", so the two are one id.
        if *self.kinds.entry(key).or_insert(is_string) != is_string {
            return Err(Error::invalid(format!(
                "two nodes share one id, {}, as a number and as a string; rename one",
                quoted(&text)
            )));
        }
        push(&mut self.nodes, Some(key))
    }

    fn take_edge(&mut self, ends: [Id; 2]) -> Result<()> {
        self.edges += 1;
        let keys = ends.map(|end| self.builder.ids.key(&end.text));
        self.builder.edge(keys)
    }

    fn take_item(&mut self, key: &str, item: &RawValue) -> Result<()> {
        let is_an_edge = matches!(key, "links" | "edges") && self.layout.columns.is_none();
        let table = self.tables.iter().rposition(|(name, _)| name == key);
        let may_be_a_pair = is_an_edge || (key.is_empty() && !self.has_plain_lists);
        if may_be_a_pair
            && table.is_none()
            && let Some(ends) = pair(item)
        {
            return self.take_edge(ends);
        }
        if key.is_empty() && self.edges > 0 {
            return Err(not_an_edge(self.edges));
        }
        let Some(fields) = Fields::of(item) else {
            self.has_plain_lists = true;
            return match table {
                Some(index) => {
                    let (_, records) = &self.tables[index];
                    Err(not_an_object(records.rows.len()))
                }
                None if is_an_edge => Err(not_an_edge(self.edges)),
                None => Ok(()),
            };
        };
        if is_an_edge && table.is_none() {
            self.is_lnd |= fields.id(&["node1_pub"]).is_some();
            let from = fields.id(&["source", "node1_pub"]);
            let to = fields.id(&["target", "node2_pub"]);
            if let (Some(from), Some(to)) = (from, to) {
                return self.take_edge([from, to]);
            }
            if self.edges > 0 {
                return Err(not_an_edge(self.edges));
            }
        }
        let index = table.unwrap_or_else(|| {
            self.tables.push((key.into(), Records::default()));
            self.tables.len() - 1
        });
        let (_, records) = &mut self.tables[index];
        records.push(fields)
    }

    fn finish(mut self) -> Result<Reading> {
        if self.edges == 0 {
            return self.finish_table();
        }
        let is_by_position = self.are_linked_by_position();
        let format = if is_by_position {
            "node-link JSON, its links by position"
        } else if self.is_lnd {
            "lnd JSON"
        } else {
            "node-link JSON"
        };
        self.declare_nodes(is_by_position)?;
        Ok(Reading::of(format))
    }

    /// Whether the ends of the edges count the nodes from 0, as in D3, instead of naming them.
    fn are_linked_by_position(&self) -> bool {
        let ids: HashSet<_> = self.nodes.iter().flatten().collect();
        let ends = || self.builder.edges.as_flattened().iter();
        ends().any(|end| !ids.contains(end)) && ends().all(|&end| end < self.nodes.len() as u64)
    }

    fn declare_nodes(&mut self, is_by_position: bool) -> Result<()> {
        if is_by_position {
            self.nodes = (0..self.nodes.len() as u64).map(Some).collect();
        }
        for (number, node) in (1..).zip(&self.nodes) {
            let missing =
                || Error::invalid(format!("node {number} has no id; give each node an `id`"));
            self.builder.node(node.ok_or_else(missing)?)?;
        }
        Ok(())
    }

    /// Reads the list of records that names the ends of edges, or else the only one.
    fn finish_table(mut self) -> Result<Reading> {
        if let Some(format) = self.other {
            return Err(Error::invalid(format.refusal()));
        }
        let mut tables = std::mem::take(&mut self.tables);
        let has_ends =
            |(_, records): &(String, Records)| names_the_ends(&records.names, self.layout);
        if tables.iter().any(has_ends) {
            tables.retain(has_ends);
        }
        let keys: Vec<_> = tables.iter().take(2).map(|(key, _)| quoted(key)).collect();
        let Some((_, records)) = tables.pop() else { return Err(self.no_edges()) };
        if !tables.is_empty() {
            let keys = keys.join(" and ");
            return Err(Error::invalid(format!(
                "it has several lists, such as {keys}; keep only that of the edges"
            )));
        }
        let reading = records.read("JSON records", self.layout, self.builder)?;
        self.declare_nodes(self.are_linked_by_position())?;
        Ok(reading)
    }

    fn no_edges(&self) -> Error {
        Error::invalid(if self.has_plain_lists {
            "its lists do not hold edges such as {\"source\": 1, \"target\": 2} or [1, 2]. If each key is a \
             node with its neighbours, give --adjacency; for a list of degrees, use analyze --degrees"
        } else {
            "it has no list of edges; add `links`, with objects such as {\"source\": 1, \"target\": 2}"
        })
    }
}

/// The ends of an edge that is written `[1, 2]`, or `[1, 2, {}]` with its attributes.
fn pair(item: &RawValue) -> Option<[Id; 2]> {
    match items(item)?[..] {
        [from, to] => Some([Id::of(from)?, Id::of(to)?]),
        [from, to, attributes] if Fields::of(attributes).is_some() => {
            Some([Id::of(from)?, Id::of(to)?])
        }
        _ => None,
    }
}

fn not_an_edge(edges_before: usize) -> Error {
    Error::invalid(format!(
        "edge {} is not an object with a `source` and a `target`, or a list of two ids",
        edges_before + 1
    ))
}
