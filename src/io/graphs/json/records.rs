//! A list of JSON objects as a table with a column for each key, or edges with weights as rows.

use std::collections::BTreeSet;

use foldhash::HashMap;
use serde_json::value::RawValue;

use super::values::{Fields, Id, is_list, items};
use crate::base::{Error, Result, memory, text::quoted};
use crate::experiment::Layout;
use crate::io::graphs::table::{Record, Row, names_the_ends};
use crate::io::graphs::{Reading, builder::Builder, edge_list};

/// Later keys get no column. Objects with so many are maps rather than records.
const MOST_COLUMNS: usize = 200;

/// What a cell takes beside its text.
const CELL_BYTES: usize = 16;

#[derive(Default)]
pub struct Records {
    /// A key inside another is named like `peer.id`.
    pub names: Vec<String>,
    columns: HashMap<String, usize>,
    /// Numbered from 1. A row may end before the columns do.
    rows: Vec<Row>,
    bytes: u64,
    /// The keys under which some record has a list.
    lists: BTreeSet<String>,
}

impl Records {
    pub fn push(&mut self, item: &RawValue) -> Result<()> {
        let number = self.rows.len() as u64 + 1;
        let mut cells = Vec::new();
        if let Some(fields) = Fields::of(item) {
            self.collect("", fields, &mut cells);
        } else if let Some(values) =
            items(item).filter(|row| self.names.is_empty() && row.len() <= 3)
        {
            cells.extend(values.into_iter().map(Id::of));
        } else {
            return Err(Error::invalid(format!(
                "item {number} of its list is neither a record nor an edge such as [1, 2, 0.5]; for a list of degrees, \
                 use analyze --degrees"
            )));
        }
        let mut record = Record::default();
        for cell in cells {
            match cell {
                Some(Id { text, is_string }) => record.push(&text, is_string),
                None => record.push("", false),
            }
        }
        self.bytes += (record.bytes() + CELL_BYTES * record.width() + size_of::<Row>()) as u64;
        if self.rows.len() == self.rows.capacity() {
            memory::require(2 * self.bytes)?;
        }
        self.rows.push(Row { number, record });
        Ok(())
    }

    /// Reads the records as an edge list.
    pub fn read(
        self,
        format: &'static str,
        layout: &Layout,
        builder: &mut Builder,
    ) -> Result<Reading> {
        let list = match &layout.columns {
            Some(asked) => self.lists.iter().find(|key| asked.words().contains(key)),
            None if names_the_ends(&self.names, layout) => None,
            None => self.lists.first(),
        };
        if let Some(key) = list {
            return Err(Error::invalid(format!(
                "its records have a list under {}; if that names a node's neighbours, give --adjacency, \
                 and otherwise give the two ends of an edge with --columns A,B",
                quoted(key)
            )));
        }
        edge_list::read_records(format, self.names, &self.rows, layout, builder)
    }

    /// Puts an object's values into the cells of their columns. A list gives an empty cell.
    fn collect(&mut self, prefix: &str, Fields(fields): Fields, cells: &mut Vec<Option<Id>>) {
        for (key, value) in fields {
            let name = format!("{prefix}{key}");
            if let Some(inner) = Fields::of(value) {
                self.collect(&format!("{name}."), inner, cells);
            } else if let Some(column) = self.column(&name) {
                cells.resize_with(cells.len().max(column + 1), || None);
                if is_list(value) {
                    self.lists.insert(name);
                } else {
                    cells[column] = Id::of(value);
                }
            }
        }
    }

    fn column(&mut self, name: &str) -> Option<usize> {
        if !self.columns.contains_key(name) && self.names.len() < MOST_COLUMNS {
            self.columns.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
        }
        self.columns.get(name).copied()
    }
}
