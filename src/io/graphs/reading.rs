//! How a file was read.

use std::fmt;

use serde::Serialize;

use crate::base::text::{plural, quoted};

/// What goes with every result from a file, so that a misreading can be seen.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Reading {
    pub format: &'static str,
    pub separator: Option<&'static str>,
    /// The columns that were used, counted from 1.
    pub columns: Vec<usize>,
    /// Their names, if there is a header.
    pub column_names: Vec<String>,
    /// Titles, headers, comments and empty lines.
    pub skipped_lines: u64,
    /// What the file left in doubt, fit to print.
    pub warnings: Vec<String>,
}

impl Reading {
    pub(super) fn of(format: &'static str) -> Self {
        Self { format, ..Self::default() }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "read as {}", self.format)?;
        if let Some(separator) = self.separator {
            write!(f, "; separator {separator}")?;
        }
        let lead = if self.columns.len() == 1 { "; column" } else { "; columns" };
        for (index, number) in self.columns.iter().enumerate() {
            write!(f, "{} {number}", if index == 0 { lead } else { " and" })?;
            if let Some(name) = self.column_names.get(index) {
                write!(f, " {}", quoted(name))?;
            }
        }
        write!(f, "; {} skipped", plural(self.skipped_lines, "line"))
    }
}
