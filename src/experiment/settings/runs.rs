//! How many overlays are grown of each model.

use std::{fmt, str::FromStr};

use crate::base::{Error, Result};
use crate::theory::{Limit, Params};

/// Simulating so many messages takes about as long as growing and searching one edge.
const MESSAGES_PER_EDGE: f64 = 200.0;

/// A run grows one overlay. Only several runs show how much a model varies from one to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {
    /// Enough to compare the models. The number follows from the settings alone, and never from the
    /// results or the speed of the machine, so that it is the same everywhere.
    Auto,
    Count(u32),
}

impl Runs {
    pub const ONE: Self = Self::Count(1);

    /// The number of runs of an ideal model.
    pub fn count(self, params: &Params) -> u32 {
        self.count_at(params.edges() as f64)
    }

    /// The number of runs of a protocol, if one run sends so many `messages`.
    pub fn count_by_messages(self, params: &Params, messages: f64) -> u32 {
        self.count(params).min(self.count_at(messages / MESSAGES_PER_EDGE))
    }

    /// Large overlays take longer, and also vary less.
    fn count_at(self, edges: f64) -> u32 {
        match self {
            Self::Count(count) => count,
            Self::Auto if edges <= 100_000.0 => 10,
            Self::Auto if edges <= 1_000_000.0 => 5,
            Self::Auto => 3,
        }
    }
}

impl FromStr for Runs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        let count = Limit::RUNS.parse(text);
        count.map(Self::Count).map_err(|error| Error::invalid(format!("{error}, or use auto")))
    }
}

impl fmt::Display for Runs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Count(count) => count.fmt(f),
        }
    }
}
