//! The parameters of an overlay and their limits.

use std::{fmt, str::FromStr};

use serde::Serialize;

use super::{gamma_min, gamma_pure};
use crate::base::{Error, OutOfRange, Result, parse, text::count};

/// Everything that decides which overlay a model grows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Params {
    /// Links that each joiner makes, which is also the lowest degree.
    pub k: u32,
    /// The hard cutoff: the highest degree.
    pub m: u32,
    /// The exponent γ of the target power law.
    pub gamma: f64,
    /// The final number of peers, n.
    pub nodes: u32,
    /// The same seed gives the same overlay on every platform.
    pub seed: u64,
}

impl Default for Params {
    fn default() -> Self {
        Self { k: 2, m: 50, gamma: 3.0, nodes: 10_000, seed: 1 }
    }
}

impl Params {
    /// Refuses values that sftui does not handle, feasible or not.
    pub(crate) fn within_limits(&self) -> Result<()> {
        Limit::K.admit(self.k.into())?;
        Limit::M.admit(self.m.into())?;
        Limit::NODES.admit(self.nodes.into())?;
        Limit::EDGES.admit(self.edges())?;
        Gamma::admit(self.gamma).map(drop)
    }

    pub(crate) fn edges(&self) -> u64 {
        u64::from(self.k) * u64::from(self.nodes)
    }

    /// The size of the starting clique.
    pub(crate) fn clique(&self) -> u32 {
        2 * self.k + 1
    }

    /// The joins that take the clique to the final size.
    pub(crate) fn joins(&self) -> u32 {
        self.nodes.saturating_sub(self.clique())
    }
}

impl fmt::Display for Params {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { k, m, gamma, nodes, seed } = *self;
        write!(f, "k = {k}, m = {m}, γ = {}, n = {}, seed {seed}", show_gamma(gamma), count(nodes))
    }
}

/// γ with at most six decimals.
pub fn show_gamma(gamma: f64) -> String {
    const LONGEST: usize = "2.123456".len();
    let exact = gamma.to_string();
    if exact.len() <= LONGEST { exact } else { crate::base::text::decimal(gamma, 6) }
}

/// The range that a whole-number setting must lie in.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub name: &'static str,
    pub least: u32,
    pub most: u32,
}

impl Limit {
    pub const K: Self = Self { name: "k", least: 0, most: 256 };
    pub const M: Self = Self { name: "m", least: 0, most: 1_000_000 };
    pub const NODES: Self = Self { name: "n", least: 0, most: 1_000_000_000 };
    pub const EDGES: Self = Self { name: "k·n", least: 0, most: 1_000_000_000 };
    pub const TTL: Self = Self { name: "TTL", least: 1, most: 100 };
    pub const RUNS: Self = Self { name: "runs", least: 1, most: 10_000 };
    pub const SOURCES: Self = Self { name: "sources", least: 1, ..Self::NODES };
    pub const FANOUT: Self = Self { name: "fan-out", least: 1, ..Self::M };
    pub const LEAVES: Self = Self { name: "leaves", ..Self::NODES };
    pub const JOINS: Self = Self { name: "joins", ..Self::NODES };

    /// `value`, if it is within the limit.
    pub fn check(self, value: u64) -> Result<u32, OutOfRange> {
        let Self { name, least, most } = self;
        let within = u32::try_from(value).ok().filter(|value| (least..=most).contains(value));
        within.ok_or(OutOfRange {
            name,
            value: value as f64,
            least: least.into(),
            most: most.into(),
        })
    }

    /// Like [`Self::check`], for a function that can fail in other ways too.
    pub fn require(self, value: u64) -> Result<u32> {
        self.check(value).map_err(Error::OutOfRange)
    }

    /// Like [`Self::check`], for a value that a user has given.
    pub fn admit(self, value: u64) -> Result<u32> {
        self.check(value).map_err(|error| Error::invalid(error.to_string()))
    }

    /// Reads a typed value and holds it to the limit.
    pub fn parse(self, text: &str) -> Result<u32> {
        self.admit(parse::whole(text)?)
    }
}

/// γ as a user gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gamma {
    Value(f64),
    /// The lowest feasible exponent for k and m.
    Min,
    /// The exponent at which degree m obeys the power law too.
    Pure,
}

impl Gamma {
    pub const MOST: f64 = 20.0;

    fn admit(gamma: f64) -> Result<f64> {
        if !gamma.is_finite() {
            Err(Error::invalid(format!("γ = {gamma} is not finite; give a number such as 2.5")))
        } else if gamma > Self::MOST {
            let gamma = show_gamma(gamma);
            Err(Error::invalid(format!(
                "γ = {gamma} is above the limit of {}; lower it",
                Self::MOST
            )))
        } else {
            Ok(gamma)
        }
    }

    /// The number meant at this k and m.
    pub fn resolve(self, k: u32, m: u32) -> Result<f64> {
        let (found, name, rule) = match self {
            Self::Value(gamma) => return Ok(gamma),
            Self::Min => (gamma_min(k, m), "γ_min", "m > 3k+1"),
            Self::Pure => (gamma_pure(k, m), "γ_pure", "m > 3k"),
        };
        found.ok_or_else(|| {
            Error::invalid(format!(
                "k = {k} and m = {m} have no {name}, which needs k ≥ 1 and {rule}; give γ as a number"
            ))
        })
    }
}

impl FromStr for Gamma {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "min" => Ok(Self::Min),
            "pure" => Ok(Self::Pure),
            _ => parse::real(text)
                .map_err(|error| Error::invalid(format!("{error}, or min or pure")))
                .and_then(Self::admit)
                .map(Self::Value),
        }
    }
}
