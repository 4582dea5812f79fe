//! Finding the nodes and the edges among a document's lists.

use foldhash::HashSet;
use serde_json::value::RawValue;

use super::document::Found;
use super::records::Records;
use super::values::{Fields, Id, is_list, items};
use crate::base::{Error, Result, text::quoted};
use crate::experiment::Layout;
use crate::io::foreign::{self, Foreign};
use crate::io::graphs::builder::{Builder, push};
use crate::io::graphs::{Reading, table::is_a_header, table::names_the_ends};

/// The keys under which a node may have its id.
const NODE_KEYS: [&str; 3] = ["id", "pub_key", "name"];

/// The keys under which a list holds edges.
const EDGE_KEYS: [&str; 2] = ["links", "edges"];

/// What a document holds. Edges may come first, and only the nodes tell whether their ends are ids or
/// positions.
#[derive(Default)]
pub struct Contents {
    /// As the builder's keys. A node may lack an id.
    nodes: Vec<Option<u64>>,
    /// The keys that have or lead to a list of edges, once for each list.
    edge_lists: Vec<String>,
    /// The latest key, until it is known to have edges.
    new_key: Option<String>,
    /// Whether the first edge reads like the names of two columns.
    has_header: bool,
    is_lnd: bool,
    /// Any other lists of objects or of rows, by their keys.
    tables: Vec<(String, Records)>,
    /// The format that a key gives away.
    other: Option<Foreign>,
}

impl Contents {
    pub fn take(
        &mut self,
        key: &str,
        found: Found,
        layout: &Layout,
        builder: &mut Builder,
    ) -> Result<()> {
        match (key, found) {
            ("nodes", Found::Field(id, _)) => push(&mut self.nodes, Some(builder.ids.key(id)))?,
            ("nodes", Found::Item(node)) => {
                let id = Fields::of(node).map_or(Id::of(node), |node| node.id(&NODE_KEYS));
                push(&mut self.nodes, id.map(|id| builder.ids.key(&id.text)))?;
            }
            ("adjacency", _) => self.other = Some(foreign::ADJACENCY_JSON),
            ("elements", Found::Field(..)) => self.other = Some(foreign::CYTOSCAPE_JSON),
            (_, Found::Item(item)) => self.take_item(key, item, layout, builder)?,
            (_, Found::Field(inner, value)) if EDGE_KEYS.contains(&inner) => {
                let first = items(value).and_then(|items| items.first().copied());
                let has_edges =
                    first.is_some_and(|item| is_list(item) || Fields::of(item).is_some());
                self.edge_lists.extend(has_edges.then(|| key.into()));
            }
            (_, Found::Key) => self.new_key = Some(key.into()),
            _ => {}
        }
        Ok(())
    }

    /// A list whose first item is plainly an edge must hold only edges. Any other list is a table.
    fn take_item(
        &mut self,
        key: &str,
        item: &RawValue,
        layout: &Layout,
        builder: &mut Builder,
    ) -> Result<()> {
        if let Some((_, records)) = self.tables.iter_mut().rfind(|(name, _)| name == key) {
            return records.push(item);
        }
        let is_named = EDGE_KEYS.contains(&key);
        let must_hold_edges = is_named || key.is_empty();
        if must_hold_edges && layout.columns.is_none() {
            let ends = match Fields::of(item).filter(|_| is_named) {
                Some(fields) => self.ends(&fields),
                None => pair(item),
            };
            if let Some([from, to]) = ends {
                self.has_header |= builder.edges.is_empty() && is_a_header([&from.text, &to.text]);
                self.edge_lists.extend(self.new_key.take());
                return builder.named_edge(&from.text, &to.text);
            }
            if !builder.edges.is_empty() {
                return Err(Error::invalid(format!(
                    "edge {} is not an object with a `source` and a `target`, or a list of two ids",
                    builder.edges.len() + 1
                )));
            }
        }
        if must_hold_edges || Fields::of(item).is_some() {
            let mut records = Records::default();
            records.push(item)?;
            self.tables.push((key.into(), records));
        }
        Ok(())
    }

    fn ends(&mut self, edge: &Fields) -> Option<[Id; 2]> {
        self.is_lnd |= edge.id(&["node1_pub"]).is_some();
        Some([edge.id(&["source", "node1_pub"])?, edge.id(&["target", "node2_pub"])?])
    }

    /// `table_format` is the name of the format if the edges turn out to be a table.
    pub fn finish(
        mut self,
        table_format: &'static str,
        layout: &Layout,
        builder: &mut Builder,
    ) -> Result<Reading> {
        let has_ends = |(_, records): &(String, Records)| names_the_ends(&records.names, layout);
        if !builder.edges.is_empty() || self.tables.iter().any(has_ends) {
            self.tables.retain(has_ends);
        }
        let mut reading = if builder.edges.is_empty() {
            self.only_table()?.read(table_format, layout, builder)?
        } else {
            Reading::of(if self.is_lnd { "lnd JSON" } else { "node-link JSON" })
        };
        if self.has_header {
            reading
                .warnings
                .push("its first pair was read as an edge; if it is a header, remove it".into());
        }
        self.edge_lists.extend(self.tables.into_iter().map(|(key, _)| key));
        if let [first, second, ..] = &self.edge_lists[..] {
            let [first, second] = [first, second].map(|key| quoted(key));
            reading.warnings.push(format!(
                "it has edges under both {first} and {second}, so it may hold two graphs; keep one list"
            ));
        }

        // In D3, the ends of the edges count the nodes from 0 instead of naming them.
        let ids: HashSet<_> = self.nodes.iter().flatten().collect();
        let ends = || builder.edges.as_flattened().iter();
        let count = self.nodes.len() as u64;
        if ends().any(|end| !ids.contains(end)) && ends().all(|&end| end < count) {
            self.nodes = (0..count).map(Some).collect();
            if reading.format != table_format {
                reading.format = "node-link JSON, its links by position";
            }
        }
        for (number, node) in (1..).zip(self.nodes) {
            let missing =
                || Error::invalid(format!("node {number} has no id; give each node an `id`"));
            builder.node(node.ok_or_else(missing)?)?;
        }
        Ok(reading)
    }

    fn only_table(&mut self) -> Result<Records> {
        let why = match (self.other, &self.tables[..]) {
            (Some(format), _) => format.refusal(),
            (None, [_]) => return Ok(self.tables.remove(0).1),
            (None, [(first, _), (second, _), ..]) => format!(
                "it has several lists, such as {} and {}; keep only that of the edges",
                quoted(first),
                quoted(second)
            ),
            (None, []) => {
                "it has no list of edges such as {\"source\": 1, \"target\": 2} or [1, 2]. If each \
                key is a node with its neighbours, give --adjacency"
                    .into()
            }
        };
        Err(Error::invalid(why))
    }
}

/// The ends of an edge that is written `[1, 2]`, or `[1, 2, {}]` with its attributes.
fn pair(item: &RawValue) -> Option<[Id; 2]> {
    let items = items(item)?;
    let [from, to, attributes @ ..] = &items[..] else { return None };
    let is_a_pair = attributes.iter().all(|value| Fields::of(value).is_some());
    is_a_pair.then_some([Id::of(from)?, Id::of(to)?])
}
