//! How peers crash and join after the overlay has grown.

use std::fmt;

use serde::Serialize;

use crate::base::text::{count, exact_percent};
use crate::base::{Error, Result, parse};
use crate::growth::{Model, churn::Victims};
use crate::theory::Params;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Turnover {
    /// So many times n peers crash, and as many join.
    pub turnovers: f64,
    /// A peer's mean stay, in seconds.
    pub session: f64,
    /// The seconds until a peer notices that a neighbour is gone.
    pub detect: f64,
    /// The share of the peers that crash together at the start.
    pub crash: f64,
    /// Who those are.
    pub victims: Victims,
}

impl Turnover {
    /// How many peers crash one by one, and how many join.
    pub fn events(&self, params: &Params) -> u32 {
        (self.turnovers * f64::from(params.nodes)).round() as u32
    }

    /// How many of so many peers crash together.
    pub fn crashed_at_once(&self, nodes: u32) -> u32 {
        (self.crash * f64::from(nodes)).round() as u32
    }

    /// Refuses a model that cannot redial, and a crash that leaves too few peers.
    pub fn admit(&self, model: Model, params: &Params) -> Result<()> {
        if !model.protocol().redials() {
            return Err(Error::invalid(format!(
                "{model} cannot replace a link that a crash has broken; with --turnover or --crash, \
                 use the model kernel or random"
            )));
        }
        let left = params.nodes - self.crashed_at_once(params.nodes);
        if left < params.clique() {
            return Err(Error::invalid(format!(
                "a crash of {} leaves {} of {} peers, and the smallest overlay has 2k+1 = {}; lower \
                 the crash, or raise n",
                exact_percent(self.crash),
                count(left),
                count(params.nodes),
                params.clique()
            )));
        }
        Ok(())
    }
}

impl fmt::Display for Turnover {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { turnovers, session, detect, crash, victims } = *self;
        if crash > 0.0 {
            write!(f, "{} crash at once ({victims}), ", exact_percent(crash))?;
        }
        write!(f, "turnover {turnovers}, sessions of {session} s, crashes noticed after {detect} s")
    }
}

pub fn parse_turnovers(text: &str) -> Result<f64> {
    let turnovers = parse::real(text).ok().filter(|turnovers| (0.0..=1e6).contains(turnovers));
    turnovers
        .map(f64::abs)
        .ok_or_else(|| parse::is_not(text, "a number of turnovers from 0 to 1e6, such as 3 or 0.5"))
}

/// `0.3` or `30%`.
pub fn parse_crash(text: &str) -> Result<f64> {
    parse::share(text).ok_or_else(|| {
        parse::is_not(text, "a share of the peers, at least 0 and below 1, such as 0.3 or 30%")
    })
}

pub fn parse_session(text: &str) -> Result<f64> {
    let session = seconds(text).filter(|&seconds| seconds >= 0.001);
    session.ok_or_else(|| {
        parse::is_not(
            text,
            "a session from 0.001 s to 100 days, such as 3600 (in seconds), 10min or 1h",
        )
    })
}

pub fn parse_detect(text: &str) -> Result<f64> {
    seconds(text).ok_or_else(|| {
        parse::is_not(text, "a time from 0 s to 100 days, such as 10 (in seconds) or 500ms")
    })
}

/// A time that is in seconds unless it has a unit.
fn seconds(text: &str) -> Option<f64> {
    const DAY: f64 = 86_400.0;
    let typed = text.trim().to_lowercase();
    let number = typed.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    // `3,600` is an hour, as sftui prints it, and `2,5` is two and a half.
    let amount =
        parse::whole(number).map(|whole| whole as f64).or_else(|_| parse::real(number)).ok()?;
    let seconds = match &typed[number.len()..] {
        "ms" => amount / 1000.0,
        "" | "s" | "sec" => amount,
        "m" | "min" => 60.0 * amount,
        "h" => 3600.0 * amount,
        "d" => DAY * amount,
        _ => return None,
    };
    (0.0..=100.0 * DAY).contains(&seconds).then_some(seconds.abs())
}
