//! The command line that gives a view's numbers.

use std::fmt::{self, Display};

use super::Field;
use crate::experiment::{GraphFile, Settings};
use crate::growth::Model;

pub struct Command {
    words: Vec<String>,
}

impl Command {
    /// A command with the flags of those `fields` that it takes. Beyond k, m, γ and n, a flag that
    /// has its default is left out.
    pub fn new(name: &str, settings: &Settings, fields: &[Field]) -> Self {
        let mut command = Self { words: vec!["sftui".into(), name.into()] };
        let (params, usual) = (settings.params, Settings::default());
        for &field in fields {
            command = match field {
                Field::K => command.with("-k", params.k),
                Field::M => command.with("-m", params.m),
                Field::Gamma => command.with("-g", params.gamma),
                Field::Nodes | Field::Size => command.with("-n", params.nodes),
                _ if !field.differs(settings, &usual) => command,
                Field::Seed => command.with("--seed", params.seed),
                Field::Runs => command.with("--runs", settings.runs),
                Field::Ttl => command.with("--ttl", settings.ttl),
                Field::Sources => command.with("--sources", settings.sources),
                Field::Leaves => command.with("--leaves", settings.leaves()),
                Field::Joins => command.with("--joins", settings.churn.joins),
                Field::Loss => command.with("--loss", settings.protocol.conditions.loss),
                Field::Rate => command.with_list("--rate", settings.protocol.conditions.rate),
            };
        }
        command
    }

    /// `sftui compare`, with the models and the real overlay that are shown.
    pub fn compare(settings: &Settings, fields: &[Field]) -> Self {
        let mut command = Self::new("compare", settings, fields);
        if settings.models != Model::published() {
            command = command.with_models(&settings.models);
        }
        let Some(GraphFile { path, layout }) = &settings.graph else { return command };
        command = command.with("--graph", path.display()).with("--fanout", settings.fanout);
        if let Some(columns) = &layout.columns {
            command = command.with("--columns", columns);
        }
        match layout.header {
            Some(true) => command.with_word("--header"),
            Some(false) => command.with_word("--no-header"),
            None => command,
        }
    }

    pub fn with(self, flag: &str, value: impl Display) -> Self {
        match value.to_string() {
            value if value.starts_with('-') && flag.starts_with("--") => {
                self.with_word(&format!("{flag}={value}"))
            }
            value => self.with_word(flag).with_word(&value),
        }
    }

    pub fn with_list(self, flag: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
        self.with(flag, Vec::from_iter(values.into_iter().map(|value| value.to_string())).join(","))
    }

    pub fn with_models(self, models: &[Model]) -> Self {
        self.with_list("--models", models.iter().map(|model| model.id()))
    }

    pub fn with_word(mut self, word: &str) -> Self {
        self.words.push(word.into());
        self
    }
}

/// The words as a POSIX shell needs them.
impl Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let quoted = |word: &String| match word
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || ",.-".contains(c))
        {
            true => word.clone(),
            false => {
                shlex::Quoter::new().allow_nul(true).quote(word).unwrap_or_default().into_owned()
            }
        };
        f.write_str(&Vec::from_iter(self.words.iter().map(quoted)).join(" "))
    }
}
