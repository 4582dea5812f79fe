//! The parameters of an overlay and their limits.

use std::{fmt, str::FromStr};

use serde::Serialize;

use super::bounds::HIGHEST_GAMMA;
use super::law::Law;
use super::{Joiners, Mix, gamma_min, gamma_pure, gamma_ranges, round_up};
use crate::base::{Error, OutOfRange, Result, parse, text::count};

/// Everything that decides which overlay a model grows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Params {
    /// Links that a joiner makes unless the mix gives it more. It is also the lowest degree.
    pub k: u32,
    #[serde(skip_serializing_if = "Mix::is_none")]
    pub mix: Mix,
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
        Self { k: 2, mix: Mix::NONE, m: 50, gamma: 3.0, nodes: 10_000, seed: 1 }
    }
}

impl Params {
    /// Refuses values that sftui does not handle, feasible or not.
    pub(crate) fn within_limits(&self) -> Result<()> {
        Limit::K.admit(self.k.into())?;
        Limit::M.admit(self.m.into())?;
        Limit::NODES.admit(self.nodes.into())?;
        self.admit_edges()?;
        Gamma::admit(self.gamma).map(drop)
    }

    pub fn admit_edges(&self) -> Result<()> {
        let name = if self.mix.is_none() { Limit::EDGES.name } else { "the number of links" };
        Limit { name, ..Limit::EDGES }.admit(self.edges()).map(drop)
    }

    pub fn joiners(&self) -> Joiners {
        Joiners { k: self.k, mix: self.mix }
    }

    /// K·n. That is the number of links, but for a few that the earliest joiners of a mix cannot make.
    pub(crate) fn edges(&self) -> u64 {
        self.joiners().links_of(self.nodes)
    }

    /// The target's shares, for parameters that can grow.
    pub fn law(&self) -> Law {
        Law::new(&self.joiners(), self.m.into(), self.gamma)
    }

    /// Refuses a mix, for work that repairs an overlay or grows it by messages. The `remedy` says how
    /// to clear it.
    pub fn require_no_mix(&self, remedy: &str) -> Result<()> {
        if self.mix.is_none() {
            return Ok(());
        }
        let then = match gamma_min(self.k, self.m) {
            Some(lowest) if self.gamma < lowest => {
                format!(". SRA, SDA and Kernel then need a γ of at least {}", round_up(lowest))
            }
            _ => String::new(),
        };
        Err(Error::invalid(format!(
            "the mix {} cannot be used here, because the rules for messages and repair assume that every peer dialled k links; {remedy}{then}",
            self.mix
        )))
    }

    /// A size of the mix that is not above k and below m.
    pub fn misplaced_size(&self) -> Option<u32> {
        let mut sizes = self.mix.groups().iter().map(|group| group.size);
        sizes.find(|&size| size <= self.k || size >= self.m)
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
        let Self { k, mix, m, gamma, nodes, seed } = *self;
        write!(f, "k = {k}, ")?;
        if !mix.is_none() {
            write!(f, "mix = {mix}, ")?;
        }
        write!(f, "m = {m}, γ = {}, n = {}, seed {seed}", show_gamma(gamma), count(nodes))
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
    /// The lowest feasible exponent for the other parameters.
    Min,
    /// The exponent at which degree m obeys the power law too.
    Pure,
}

impl Gamma {
    fn admit(gamma: f64) -> Result<f64> {
        if !gamma.is_finite() {
            Err(Error::invalid(format!("γ = {gamma} is not finite; give a number such as 2.5")))
        } else if gamma > HIGHEST_GAMMA {
            let gamma = show_gamma(gamma);
            Err(Error::invalid(format!(
                "γ = {gamma} is above the limit of {HIGHEST_GAMMA}; lower it"
            )))
        } else {
            Ok(gamma)
        }
    }

    /// The number meant at the k, mix and m of `params`.
    pub fn resolve(self, params: &Params) -> Result<f64> {
        let Params { k, mix, m, .. } = *params;
        let joiners = params.joiners();
        let (found, name, rule) = match self {
            Self::Value(gamma) => return Ok(gamma),
            Self::Min => (gamma_min(joiners, m), "γ_min", "m > 3k+1"),
            Self::Pure => (gamma_pure(joiners, m), "γ_pure", "m > 3k"),
        };
        found.ok_or_else(|| {
            if mix.is_none() {
                return Error::invalid(format!(
                    "k = {k} and m = {m} have no {name}, which needs k ≥ 1 and {rule}; give γ as a number"
                ));
            }
            let why = if let Some(size) = params.misplaced_size() {
                format!("the size {size} is not above k and below m; change it")
            } else if gamma_ranges(joiners, m).is_empty() {
                "no γ is feasible; give γ as a number to be offered fixes".into()
            } else {
                "some peers pile up at m however low γ is; give γ as a number".into()
            };
            Error::invalid(format!("k = {k}, m = {m} and the mix {mix} have no {name}, as {why}"))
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
