//! JSON that is read with `--adjacency`: a list of neighbours under each node's id, or in its record.

use serde_json::value::RawValue;

use super::document::Found;
use super::values::{Fields, Id, is_list};
use crate::base::{Error, Result};
use crate::experiment::{Columns, Layout};
use crate::io::graphs::Reading;
use crate::io::graphs::builder::{Builder, push};

/// The keys under which a record may have its node's id.
const ID_KEYS: [&str; 6] = ["id", "node", "peer", "name", "pub_key", "address"];

#[derive(Default)]
pub struct Neighbours {
    /// The keys of the top object. They are the nodes, unless records stand under them.
    keys: Vec<String>,
    has_records: bool,
    /// A neighbour under which a list stands. Unless it is a node, it is a field such as `peers`.
    key_of_a_list: Option<String>,
}

impl Neighbours {
    pub fn take(
        &mut self,
        key: &str,
        found: Found,
        layout: &Layout,
        builder: &mut Builder,
    ) -> Result<()> {
        match found {
            Found::Key => push(&mut self.keys, key.to_owned()),
            Found::Field(neighbour, value) => {
                if is_list(value) {
                    self.key_of_a_list = Some(neighbour.to_owned());
                }
                builder.named_edge(key, neighbour)
            }
            Found::Item(item) => {
                match Fields::of(item).filter(|fields| fields.lists().next().is_some()) {
                    Some(record) => {
                        self.has_records = true;
                        take_record(&record, layout, builder)
                    }
                    None if key.is_empty() => Err(unlike_a_list()),
                    None => link(key, item, builder),
                }
            }
        }
    }

    pub fn finish(self, builder: &mut Builder) -> Result<Reading> {
        if self.key_of_a_list.is_some_and(|key| !self.keys.contains(&key)) {
            return Err(unlike_a_list());
        }
        if !self.has_records {
            self.keys.iter().try_for_each(|id| builder.named_node(id))?;
        }
        Ok(Reading::of("a JSON adjacency list"))
    }
}

/// Takes a record such as `{"id": 1, "peers": [2, 3]}`.
fn take_record(record: &Fields, layout: &Layout, builder: &mut Builder) -> Result<()> {
    let mut lists: Vec<_> = record.lists().collect();
    let node = match layout.columns.as_ref().map(Columns::words) {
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
    builder.named_node(&node.text)?;
    neighbours.iter().try_for_each(|neighbour| link(&node.text, neighbour, builder))
}

fn link(node: &str, neighbour: &RawValue, builder: &mut Builder) -> Result<()> {
    let id = Id::of(neighbour).filter(|_| !is_list(neighbour)).ok_or_else(unlike_a_list)?;
    builder.named_edge(node, &id.text)
}

fn unlike_a_list() -> Error {
    Error::invalid(
        r#"with --adjacency, JSON must look like {"a": ["b", "c"]} or [{"id": "a", "peers": ["b", "c"]}]"#,
    )
}
