//! JSON that is read with `--adjacency`: a list of neighbours under each node's id, or in its record.

use serde_json::value::RawValue;

use super::document::Found;
use super::values::{Fields, Id};
use crate::base::{Error, Result};
use crate::experiment::{Columns, Layout};
use crate::io::graphs::{Reading, builder::Builder, builder::push};

/// The keys under which a record may have its node's id.
const ID_KEYS: [&str; 6] = ["id", "node", "peer", "name", "pub_key", "address"];

pub struct Neighbours<'a> {
    builder: &'a mut Builder,
    layout: &'a Layout,
    /// The keys of the top object. They are the nodes, unless records stand under them.
    keys: Vec<String>,
    has_records: bool,
}

impl<'a> Neighbours<'a> {
    pub fn new(layout: &'a Layout, builder: &'a mut Builder) -> Self {
        Self { builder, layout, keys: Vec::new(), has_records: false }
    }

    pub fn take(&mut self, key: &str, found: Found) -> Result<()> {
        match found {
            Found::Key => push(&mut self.keys, key.to_owned()),
            Found::InnerKey(neighbour) => self.link(key, neighbour),
            Found::Item(item) => {
                match Fields::of(item).filter(|fields| fields.lists().next().is_some()) {
                    Some(record) => self.take_record(&record),
                    None if key.is_empty() => Err(unlike_a_list()),
                    None => self.take_neighbour(key, item),
                }
            }
        }
    }

    /// Takes a record such as `{"id": 1, "peers": [2, 3]}`.
    pub fn take_record(&mut self, record: &Fields) -> Result<()> {
        self.has_records = true;
        let mut lists: Vec<_> = record.lists().collect();
        let node = match self.layout.columns.as_ref().map(Columns::words) {
            Some([node, list]) => {
                lists.retain(|(key, _)| key == list);
                record.id(&[node])
            }
            _ => record.id(&ID_KEYS),
        };
        let (Some(node), [(_, neighbours)]) = (node, &lists[..]) else {
            return Err(Error::invalid(
                "each record needs an `id` and one list of neighbours; name their two keys with --columns A,B",
            ));
        };
        self.add_node(&node.text)?;
        neighbours.iter().try_for_each(|neighbour| self.take_neighbour(&node.text, neighbour))
    }

    fn take_neighbour(&mut self, node: &str, neighbour: &RawValue) -> Result<()> {
        match Id::of(neighbour) {
            Some(id) if !neighbour.get().starts_with('[') => self.link(node, &id.text),
            _ => Err(unlike_a_list()),
        }
    }

    fn add_node(&mut self, id: &str) -> Result<()> {
        let node = self.builder.ids.key(id);
        self.builder.node(node)
    }

    fn link(&mut self, node: &str, neighbour: &str) -> Result<()> {
        let ends = [node, neighbour].map(|id| self.builder.ids.key(id));
        self.builder.edge(ends)
    }

    pub fn finish(mut self) -> Result<Reading> {
        if !self.has_records {
            for key in std::mem::take(&mut self.keys) {
                self.add_node(&key)?;
            }
        }
        Ok(Reading::of("a JSON adjacency list"))
    }
}

fn unlike_a_list() -> Error {
    Error::invalid(
        r#"with --adjacency, JSON must look like {"a": ["b", "c"]} or [{"id": "a", "peers": ["b", "c"]}]"#,
    )
}
