//! A real overlay's file, and what the user has said about the table in it.

use std::{fmt, path::PathBuf, str::FromStr};

use crate::base::{Error, Result, text::quoted};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphFile {
    pub path: PathBuf,
    pub layout: Layout,
}

/// Whatever is `None` is told from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub columns: Option<Columns>,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// Whether each row has a node and its neighbours. That is never guessed.
    pub is_adjacency: bool,
}

/// One or two columns, each by its name or its number from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(Vec<String>);

impl Columns {
    /// `None` unless there are one or two words, and none is empty.
    pub fn new(words: Vec<String>) -> Option<Self> {
        (matches!(words.len(), 1 | 2) && !words.iter().any(String::is_empty)).then_some(Self(words))
    }

    pub fn words(&self) -> &[String] {
        &self.0
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(text.split(',').map(|word| word.trim().into()).collect()).ok_or_else(|| {
            Error::invalid(format!(
                "{} is not two columns; give names or numbers from 1, such as from,to or 2,3",
                quoted(text)
            ))
        })
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.join(","))
    }
}
