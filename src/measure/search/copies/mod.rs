//! The item that a query looks for, and the chance to find it.
//!
//! Its copies lie on uniformly random peers other than the source. If c of those N peers hold it, a
//! query that reaches h of them misses it with the chance C(N − h, c) / C(N, c).

use std::{fmt, str::FromStr};

use crate::base::text::{count, exact_percent};
use crate::base::{Error, Result, parse};

/// How many peers hold the item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Copies {
    Count(u32),
    /// A share of the peers other than the source.
    Share(f64),
}

impl Copies {
    /// With one copy, the chance to find the item is the hit rate.
    pub const ONE: Self = Self::Count(1);

    /// How many they are in an overlay of so many peers. Refuses none, and more than there is room for.
    pub fn among(self, nodes: u32) -> Result<u32> {
        let others = nodes.saturating_sub(1).max(1);
        let copies = match self {
            Self::Count(copies) => copies,
            Self::Share(share) => (share * f64::from(others)).round() as u32,
        };
        if (1..=others).contains(&copies) {
            return Ok(copies);
        }
        let fault = if copies == 0 { "is no whole peer" } else { "is too many" };
        Err(Error::invalid(format!(
            "copies = {self} {fault} in an overlay of {} peers; give 1 to {} copies",
            count(nodes),
            count(others)
        )))
    }

    /// What the chance is of, such as "an item with 10 copies".
    pub fn item(self) -> String {
        match self {
            Self::Count(copies) => format!("an item with {} copies", count(copies)),
            Self::Share(_) => format!("an item on {self} of the peers"),
        }
    }
}

impl FromStr for Copies {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const RULE: &str = "a number of copies from 1 to n − 1, or a share of the peers above 0% and \
            up to 100%; give it like 10 or 0.1%";
        let copies = if text.trim().ends_with('%') {
            parse::fraction(text).filter(|&share| share > 0.0).map(Self::Share)
        } else {
            let copies = parse::whole(text).ok().and_then(|copies| u32::try_from(copies).ok());
            copies.filter(|&copies| copies > 0).map(Self::Count)
        };
        copies.ok_or_else(|| parse::is_not(text, RULE))
    }
}

impl fmt::Display for Copies {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Count(copies) => copies.fmt(f),
            Self::Share(share) => f.write_str(&exact_percent(share)),
        }
    }
}

/// The chance to find an item, by the number of peers that a query reaches. Chances are whole
/// numbers of steps, so that the order of adding them cannot matter.
pub struct Chances {
    /// It ends where the item is certain to be found.
    by_hits: Vec<u32>,
}

impl Chances {
    /// The steps of a certain find.
    pub const CERTAIN: f64 = u32::MAX as f64;

    pub fn new(copies: u32, nodes: u32) -> Self {
        let mut by_hits = Vec::new();
        let mut miss = 1.0;
        for unseen in (1..nodes).rev() {
            let steps = (Self::CERTAIN * (1.0 - miss)).round() as u32;
            if steps == u32::MAX {
                break;
            }
            by_hits.push(steps);
            miss *= f64::from(unseen.saturating_sub(copies)) / f64::from(unseen);
        }
        Self { by_hits }
    }

    #[inline]
    pub fn steps(&self, hits: u32) -> u32 {
        self.by_hits.get(hits as usize).copied().unwrap_or(u32::MAX)
    }

    pub fn of(&self, hits: u32) -> f64 {
        f64::from(self.steps(hits)) / Self::CERTAIN
    }
}

#[cfg(test)]
mod tests;
