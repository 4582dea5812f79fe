//! What the network does to messages, and how fast peers arrive.

use std::fmt;

use serde::Serialize;

use crate::base::{Latency, Result, parse};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Conditions {
    pub latency: Latency,
    /// The chance that one transmission is lost.
    pub loss: f64,
    /// Joins a second. `None` starts each when the last has died down.
    pub rate: Option<f64>,
    /// A Gaian peer waits up to so many seconds, divided by its degree.
    pub gaian_wait: f64,
    /// How long a joiner waits for replies, in ms. `None` suits it to the final size of the overlay.
    pub timeout: Option<f64>,
}

impl Default for Conditions {
    fn default() -> Self {
        Self {
            latency: Latency { least: 10.0, most: 100.0 },
            loss: 0.0,
            rate: None,
            gaian_wait: 10.0,
            timeout: None,
        }
    }
}

impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { latency, loss, rate, timeout, .. } = self;
        write!(f, "latency {}, loss {loss}, ", latency.in_words())?;
        if let Some(timeout) = timeout {
            write!(f, "time-out {timeout} ms, ")?;
        }
        match rate {
            Some(rate) => write!(f, "{rate} joins a second"),
            None => f.write_str("one join at a time"),
        }
    }
}

/// `0.01` or `1%`.
pub fn parse_loss(text: &str) -> Result<f64> {
    parse::share(text).ok_or_else(|| {
        parse::is_not(text, "a loss, which is at least 0 and below 1; give it like 0.01 or 1%")
    })
}

/// Joins a second, or `none`.
pub fn parse_rate(text: &str) -> Result<Option<f64>> {
    if ["none", "off", "in turn"].contains(&text.trim().to_lowercase().as_str()) {
        return Ok(None);
    }
    let rate = parse::real(text).ok().filter(|rate| (1e-6..=1e9).contains(rate));
    let rule = "a rate, which is above 0: from 1e-6 to 1e9 joins a second; give none for one join at a time";
    rate.map(Some).ok_or_else(|| parse::is_not(text, rule))
}

/// Gaian's longest wait in seconds.
pub fn parse_wait(text: &str) -> Result<f64> {
    let wait = parse::real(text).ok().filter(|wait| (0.0..=1e6).contains(wait)).map(f64::abs);
    wait.ok_or_else(|| parse::is_not(text, "a wait; give seconds from 0 to 1e6, such as 10"))
}

/// A time-out in ms: `5000`, `5000ms` or `5s`. `auto` gives `None`.
pub fn parse_timeout(text: &str) -> Result<Option<f64>> {
    const ONE_DAY_MS: f64 = 86_400_000.0;
    let typed = text.trim().to_lowercase();
    if typed == "auto" {
        return Ok(None);
    }
    let ms = match (typed.strip_suffix("ms"), typed.strip_suffix('s')) {
        (Some(ms), _) => parse_ms(ms),
        (None, Some(seconds)) => parse::real(seconds).map(|seconds| 1000.0 * seconds),
        (None, None) => parse_ms(&typed),
    };
    match ms {
        Ok(ms) if ms > 0.0 && ms <= ONE_DAY_MS => Ok(Some(ms)),
        _ => Err(parse::is_not(
            text,
            "a time-out, which is above 0 and at most a day; give it like 5000 (in ms) or 5s, or auto",
        )),
    }
}

/// `5,000` is five thousand, as sftui prints it, and `2,5` is two and a half.
fn parse_ms(text: &str) -> Result<f64> {
    // In a count, `5m` is five million. Here it would be meant as minutes.
    if text.ends_with(char::is_alphabetic) {
        return parse::real(text);
    }
    parse::whole(text).map(|ms| ms as f64).or_else(|_| parse::real(text))
}
