//! How long a message takes over a link.

use std::{fmt, str::FromStr};

use serde::Serialize;

use super::{Error, Result, parse};

/// The range of a link's one-way delay, in ms.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Latency {
    pub least: f64,
    pub most: f64,
}

impl Latency {
    /// For a reader. Its display is what a user types.
    pub fn in_words(&self) -> String {
        let Self { least, most } = self;
        if least == most { format!("{least} ms") } else { format!("{least} to {most} ms") }
    }
}

impl fmt::Display for Latency {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.least, self.most)
    }
}

/// `10:100` or `10 to 100 ms`, or one number for a fixed delay.
impl FromStr for Latency {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const LONGEST: f64 = 3.6e6;
        const LATENCY: &str =
            "a latency range; give A:B in ms with 0 ≤ A ≤ B ≤ 3,600,000, such as 10:100";
        let range = text.replace("ms", "").replace(" to ", ":");
        let (least, most) = range.split_once(':').unwrap_or((&range, &range));
        match (parse::real(least), parse::real(most)) {
            (Ok(least), Ok(most)) if 0.0 <= least && least <= most && most <= LONGEST => {
                Ok(Self { least: least.abs(), most: most.abs() })
            }
            _ => Err(parse::is_not(text, LATENCY)),
        }
    }
}
