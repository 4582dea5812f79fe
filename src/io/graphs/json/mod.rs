//! JSON: nodes and links as NetworkX, D3 and lnd write them, lists of records, and JSON lines.

mod document;
mod guard;
mod records;
mod values;

use std::io::BufReader;

use foldhash::{HashMap, HashSet};
use serde::de::DeserializeSeed;
use serde_json::error::Category;
use serde_json::value::RawValue;

use super::table::names_the_ends;
use super::{Reading, builder::Builder, edge_list};
use crate::base::{Error, Result, memory, text::quoted};
use crate::experiment::Layout;
use crate::io::decode::{Stream, at_line, unreadable};
use crate::io::foreign::{self, Foreign};
use document::{Document, Found, Part};
use guard::Guard;
use records::Records;
use values::{Fields, Id};

/// What a document holds. Edges may come first, and only the nodes tell whether their ends are ids or
/// positions.
struct Contents<'a> {
    builder: &'a mut Builder,
    layout: &'a Layout,
    /// As the builder's keys. A node may lack an id.
    nodes: Vec<Option<u64>>,
    /// Whether each node's id is a string.
    kinds: HashMap<u64, bool>,
    edges: Vec<[u64; 2]>,
    is_lnd: bool,
    /// Any other lists of objects, by their keys.
    tables: Vec<(String, Records)>,
    /// Whether some list has items that are no objects.
    has_plain_lists: bool,
    /// The format that a key gives away.
    other: Option<Foreign>,
}

pub(super) fn read(stream: Stream, layout: &Layout, builder: &mut Builder) -> Result<Reading> {
    let mut contents = Contents {
        builder,
        layout,
        nodes: Vec::new(),
        kinds: HashMap::default(),
        edges: Vec::new(),
        is_lnd: false,
        tables: Vec::new(),
        has_plain_lists: false,
        other: None,
    };
    let mut document =
        Document { take: &mut |key, found| contents.take(key, found), refusal: None };
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(Guard::new(stream)));
    let parsed = Part { document: &mut document, key: None }.deserialize(&mut parser);
    if let Some(refusal) = document.refusal {
        return Err(refusal);
    }
    parsed.map_err(complaint)?;
    parser.end().map_err(|error| {
        at_line(
            error.line() as u64,
            "more follows the end of the JSON; put each record on one line, or all into one list",
        )
    })?;
    contents.finish()
}

pub(super) fn read_lines(
    stream: Stream,
    layout: &Layout,
    builder: &mut Builder,
) -> Result<Reading> {
    let mut records = Records::default();
    let parser = serde_json::Deserializer::from_reader(BufReader::new(Guard::new(stream)));
    for value in parser.into_iter::<Box<RawValue>>() {
        let value = value.map_err(complaint)?;
        let fields = Fields::of(&value).ok_or_else(|| not_an_object(records.rows.len()))?;
        records.push(fields)?;
    }
    edge_list::read_records("JSON lines", records.names, &records.rows, layout, builder)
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
            (_, Found::Key) if self.layout.is_adjacency => {
                let node = self.builder.key(key);
                self.builder.node(node)
            }
            (_, Found::Item(neighbour)) if self.layout.is_adjacency => {
                self.take_neighbour(key, neighbour)
            }
            (_, Found::InnerKey(neighbour)) if self.layout.is_adjacency => {
                let ends = [key, neighbour].map(|id| self.builder.key(id));
                self.builder.edge(ends)
            }
            ("nodes", Found::InnerKey(id)) => {
                self.take_node(Some(Id { text: id.into(), is_string: true }))
            }
            ("nodes", Found::Item(node)) => match Fields::of(node) {
                Some(fields) => self.take_node(fields.id(&["id", "pub_key", "name"])),
                None => self.take_node(Id::of(node)),
            },
            ("adjacency", _) => self.give_away(foreign::ADJACENCY_JSON),
            ("elements", Found::InnerKey(_)) => self.give_away(foreign::CYTOSCAPE_JSON),
            (_, Found::Item(item)) => self.take_item(key, item),
            _ => Ok(()),
        }
    }

    #[expect(clippy::unnecessary_wraps, reason = "it stands among the other ways to take a find")]
    fn give_away(&mut self, format: Foreign) -> Result<()> {
        self.other = Some(format);
        Ok(())
    }

    fn take_neighbour(&mut self, node: &str, neighbour: &RawValue) -> Result<()> {
        let Some(Id { text, .. }) = Id::of(neighbour).filter(|_| !node.is_empty()) else {
            return Err(Error::invalid(
                r#"with --adjacency, JSON must look like {"a": ["b", "c"], "b": ["c"]}"#,
            ));
        };
        let ends = [node, &text].map(|id| self.builder.key(id));
        self.builder.edge(ends)
    }

    fn take_node(&mut self, id: Option<Id>) -> Result<()> {
        let Some(Id { text, is_string }) = id else { return push(&mut self.nodes, None) };
        let key = self.builder.key(&text);
        // Many files write a node as 1 and the ends of its edges as "1", so the two are one id.
        if *self.kinds.entry(key).or_insert(is_string) != is_string {
            return Err(Error::invalid(format!(
                "two nodes share one id, {}, as a number and as a string; rename one",
                quoted(&text)
            )));
        }
        push(&mut self.nodes, Some(key))
    }

    fn take_item(&mut self, key: &str, item: &RawValue) -> Result<()> {
        let is_an_edge = matches!(key, "links" | "edges") && self.layout.columns.is_none();
        let table = self.tables.iter().rposition(|(name, _)| name == key);
        let Some(fields) = Fields::of(item) else {
            self.has_plain_lists = true;
            return match table {
                Some(index) => {
                    let (_, records) = &self.tables[index];
                    Err(not_an_object(records.rows.len()))
                }
                None if is_an_edge => Err(not_an_edge(self.edges.len())),
                None => Ok(()),
            };
        };
        if is_an_edge && table.is_none() {
            self.is_lnd |= fields.id(&["node1_pub"]).is_some();
            let from = fields.id(&["source", "node1_pub"]);
            let to = fields.id(&["target", "node2_pub"]);
            if let (Some(from), Some(to)) = (from, to) {
                let ends = [from, to].map(|end| self.builder.key(&end.text));
                return push(&mut self.edges, ends);
            }
            if !self.edges.is_empty() {
                return Err(not_an_edge(self.edges.len()));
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
        if self.layout.is_adjacency {
            return Ok(Reading::of("a JSON adjacency list"));
        }
        if self.edges.is_empty() {
            return self.finish_table();
        }
        let ids: HashSet<_> = self.nodes.iter().flatten().collect();
        let ends = || self.edges.as_flattened().iter();
        let count = self.nodes.len() as u64;
        let are_positions = ends().any(|end| !ids.contains(end)) && ends().all(|&end| end < count);
        let mut format = if self.is_lnd { "lnd JSON" } else { "node-link JSON" };
        if are_positions {
            format = "node-link JSON, its links by position";
            self.nodes = (0..count).map(Some).collect();
        }
        self.declare_nodes()?;
        self.edges.iter().try_for_each(|&ends| self.builder.edge(ends))?;
        Ok(Reading::of(format))
    }

    fn declare_nodes(&mut self) -> Result<()> {
        for (number, node) in (1..).zip(&self.nodes) {
            let missing =
                || Error::invalid(format!("node {number} has no id; give each node an `id`"));
            self.builder.declare(node.ok_or_else(missing)?)?;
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
        self.declare_nodes()?;
        edge_list::read_records(
            "JSON records",
            records.names,
            &records.rows,
            self.layout,
            self.builder,
        )
    }

    fn no_edges(&self) -> Error {
        Error::invalid(if self.has_plain_lists {
            "its lists do not hold objects such as {\"source\": 1, \"target\": 2}. For each node's \
             neighbours under its id, give --adjacency; for a list of degrees, use analyze --degrees"
        } else {
            "it has no list of edges; add `links`, with objects such as {\"source\": 1, \"target\": 2}"
        })
    }
}

fn not_an_edge(edges_before: usize) -> Error {
    Error::invalid(format!(
        "edge {} is not an object with a `source` and a `target`",
        edges_before + 1
    ))
}

fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    if list.len() == list.capacity() {
        memory::require(80 * list.len() as u64)?;
    }
    list.push(item);
    Ok(())
}
