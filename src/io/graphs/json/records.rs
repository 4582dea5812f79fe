//! A list of JSON objects as a table, with a column for each key.

use foldhash::HashMap;

use super::values::{Fields, Id};
use crate::base::{Result, memory};
use crate::io::graphs::table::{Record, Row};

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
    pub rows: Vec<Row>,
    bytes: u64,
}

impl Records {
    pub fn push(&mut self, fields: Fields) -> Result<()> {
        let mut cells = Vec::new();
        self.collect("", fields, &mut cells);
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
        self.rows.push(Row { number: self.rows.len() as u64 + 1, record });
        Ok(())
    }

    /// Puts an object's values into the cells of their columns. A list gives an empty cell.
    fn collect(&mut self, prefix: &str, Fields(fields): Fields, cells: &mut Vec<Option<Id>>) {
        for (key, value) in fields {
            let name = format!("{prefix}{key}");
            if let Some(inner) = Fields::of(value) {
                self.collect(&format!("{name}."), inner, cells);
            } else if let Some(column) = self.column(&name) {
                cells.resize_with(cells.len().max(column + 1), || None);
                if !value.get().starts_with('[') {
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
