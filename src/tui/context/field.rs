//! The fields of the parameter bar: how each is shown, adjusted and typed.

use crate::base::{Result, parse, text::count};
use crate::experiment::{Runs, Settings};
use crate::measure::Sources;
use crate::protocol::{parse_loss, parse_rate};
use crate::theory::{Gamma, Limit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    K,
    M,
    Gamma,
    Nodes,
    Seed,
    Runs,
    Ttl,
    Sources,
    Leaves,
    Joins,
    Size,
    Loss,
    Rate,
}

/// How far one key moves a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Small,
    Large,
}

/// What the screen says about a field.
pub struct Words {
    pub label: &'static str,
    /// A word or two beside a label that is only a symbol.
    pub name: &'static str,
    pub meaning: &'static str,
    /// What can be typed.
    pub typed: &'static str,
}

impl Field {
    pub const ALL: [Self; 13] = [
        Self::K,
        Self::M,
        Self::Gamma,
        Self::Nodes,
        Self::Seed,
        Self::Runs,
        Self::Ttl,
        Self::Sources,
        Self::Leaves,
        Self::Joins,
        Self::Size,
        Self::Loss,
        Self::Rate,
    ];

    /// Whether the field was set differently. The leaves follow n until they are set.
    pub fn differs(self, a: &Settings, b: &Settings) -> bool {
        match self {
            Self::Gamma => a.params.gamma != b.params.gamma,
            Self::Loss => a.protocol.conditions.loss != b.protocol.conditions.loss,
            Self::Leaves => a.churn.leaves != b.churn.leaves,
            _ => self.value(a) != self.value(b),
        }
    }

    pub fn words(self) -> Words {
        let words = |label, name, meaning, typed| Words { label, name, meaning, typed };
        match self {
            Self::K => words(
                "k",
                "links per join",
                "links that each joiner makes",
                "a whole number up to 256",
            ),
            Self::M => words(
                "m",
                "cutoff",
                "the most links that a peer accepts",
                "a whole number up to 1M",
            ),
            Self::Gamma => words(
                "γ",
                "exponent",
                "the share of peers with i links falls as i^−γ",
                "a number up to 20, min or pure",
            ),
            Self::Nodes => {
                words("n", "peers", "peers in the finished overlay", "such as 50000, 50k or 5e4")
            }
            Self::Seed => words("seed", "", "the same seed, the same overlay", "any whole number"),
            Self::Runs => words(
                "runs",
                "",
                "overlays grown of each model",
                "a number, or auto for enough to compare",
            ),
            Self::Ttl => words("TTL", "", "most hops a query travels", "1 to 100"),
            Self::Sources => {
                words("sources", "", "peers that start a search", "a number, all or auto")
            }
            Self::Leaves => words("leaves", "", "peers that leave", "such as 5000 or 5k"),
            Self::Joins => words("joins", "", "peers that join meanwhile", "such as 5000 or 5k"),
            Self::Size => {
                words("size", "", "peers to simulate; a flood costs as many", "such as 2000 or 2k")
            }
            Self::Loss => {
                words("loss", "", "the chance that a transmission is lost", "such as 0.01 or 1%")
            }
            Self::Rate => {
                words("rate", "", "joins a second, so that they overlap", "a number, or none")
            }
        }
    }

    pub fn value(self, settings: &Settings) -> String {
        let params = &settings.params;
        match self {
            Self::K => count(params.k),
            Self::M => count(params.m),
            Self::Gamma if params.gamma.abs() >= 1e3 => format!("{:.1e}", params.gamma),
            Self::Gamma if (params.gamma * 100.0).round() / 100.0 == params.gamma => {
                format!("{:.2}", params.gamma)
            }
            Self::Gamma => format!("{:.4}", params.gamma),
            Self::Nodes => count(params.nodes),
            Self::Seed => params.seed.to_string(),
            Self::Runs => settings.runs.to_string(),
            Self::Ttl => count(settings.ttl),
            Self::Sources => settings.sources.to_string(),
            Self::Leaves => count(settings.leaves()),
            Self::Joins => count(settings.churn.joins),
            Self::Size => count(settings.protocol.size),
            Self::Loss => format!("{}%", (1e8 * settings.protocol.conditions.loss).round() / 1e6),
            Self::Rate => {
                settings.protocol.conditions.rate.map_or("none".into(), |rate| format!("{rate}/s"))
            }
        }
    }

    /// Sets the field from typed text.
    pub fn set(self, settings: &mut Settings, text: &str) -> Result<()> {
        let params = &mut settings.params;
        match self {
            Self::K => params.k = Limit::K.parse(text)?,
            Self::M => params.m = Limit::M.parse(text)?,
            Self::Gamma => params.gamma = text.parse::<Gamma>()?.resolve(params.k, params.m)?,
            Self::Nodes => params.nodes = Limit::NODES.parse(text)?,
            Self::Seed => params.seed = parse::whole(text)?,
            Self::Runs => settings.runs = text.parse()?,
            Self::Ttl => settings.ttl = Limit::TTL.parse(text)?,
            Self::Sources => settings.sources = text.parse()?,
            Self::Leaves => settings.churn.leaves = Some(Limit::LEAVES.parse(text)?),
            Self::Joins => settings.churn.joins = Limit::JOINS.parse(text)?,
            Self::Size => settings.protocol.size = Limit::NODES.parse(text)?,
            Self::Loss => settings.protocol.conditions.loss = parse_loss(text)?,
            Self::Rate => {
                settings.protocol.conditions.rate = parse_rate(text.trim().trim_end_matches("/s"))?
            }
        }
        Ok(())
    }

    /// Moves the field a step up or down, stopping at its limits.
    pub fn adjust(self, settings: &mut Settings, up: bool, stride: Stride) {
        let far = stride == Stride::Large;
        let sign = if up { 1 } else { -1 };
        let within =
            |value: i64, limit: Limit| value.clamp(limit.least.into(), limit.most.into()) as u32;
        let by = |value: u32, large: i64, limit| {
            within(i64::from(value) + sign * if far { large } else { 1 }, limit)
        };
        let scaled = |value: u32, limit| within(rung(value.into(), up, far), limit);
        let leaves = settings.leaves();
        let params = &mut settings.params;
        match self {
            Self::K => params.k = by(params.k, 5, Limit { least: 1, ..Limit::K }),
            Self::M => {
                params.m = by(
                    params.m,
                    (i64::from(params.m) / 100 * 10).max(10),
                    Limit { least: 1, ..Limit::M },
                )
            }
            Self::Gamma => {
                let per_unit = if far { 10.0 } else { 100.0 };
                let steps = params.gamma * per_unit;
                let next =
                    if up { (steps + 1e-6).floor() + 1.0 } else { (steps - 1e-6).ceil() - 1.0 };
                params.gamma = (next / per_unit).clamp(0.01, Gamma::MOST);
            }
            Self::Nodes => params.nodes = scaled(params.nodes, Limit { least: 1, ..Limit::NODES }),
            Self::Seed => {
                params.seed = params.seed.saturating_add_signed(sign * if far { 10 } else { 1 })
            }
            Self::Runs => {
                // `auto` lies just below 1.
                settings.runs = match settings.runs {
                    Runs::Auto | Runs::ONE if !up => Runs::Auto,
                    Runs::Auto => Runs::Count(by(0, 10, Limit::RUNS)),
                    Runs::Count(count) => Runs::Count(by(count, 10, Limit::RUNS)),
                }
            }
            Self::Ttl => settings.ttl = by(settings.ttl, 5, Limit::TTL),
            Self::Sources => {
                let ladder = [Sources::Count(100), Sources::Auto, Sources::All];
                let at = ladder.iter().position(|&sources| sources == settings.sources);
                settings.sources =
                    at.map_or(Sources::Auto, |at| ladder[(at as i64 + sign).clamp(0, 2) as usize]);
            }
            Self::Leaves => settings.churn.leaves = Some(scaled(leaves, Limit::LEAVES)),
            Self::Joins if settings.churn.joins == 0 && up => {
                settings.churn.joins = (leaves / 5).max(1)
            }
            Self::Joins => settings.churn.joins = scaled(settings.churn.joins, Limit::JOINS),
            Self::Size => {
                settings.protocol.size =
                    scaled(settings.protocol.size, Limit { least: 10, ..Limit::NODES })
            }
            Self::Loss => {
                const LOSSES: [f64; 10] = [0.0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5];
                let loss = &mut settings.protocol.conditions.loss;
                *loss = next_among(&LOSSES, *loss, up, far);
            }
            Self::Rate => {
                const RATES: [f64; 12] =
                    [0.0, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 1000.0];
                let rate = &mut settings.protocol.conditions.rate;
                *rate = Some(next_among(&RATES, rate.unwrap_or(0.0), up, far))
                    .filter(|&rate| rate > 0.0);
            }
        }
    }
}

/// The next of the ascending `steps` from `value`, or the third next.
fn next_among(steps: &[f64], value: f64, up: bool, far: bool) -> f64 {
    let mut beyond: Vec<_> =
        steps.iter().filter(|&&step| if up { step > value } else { step < value }).collect();
    if !up {
        beyond.reverse();
    }
    beyond.into_iter().take(if far { 3 } else { 1 }).next_back().map_or(value, |&step| step)
}

/// The next value on the ladder 1, 2, … 9, 10, 20, … 90, 100, 200, or ten times as far.
fn rung(value: i64, up: bool, far: bool) -> i64 {
    let unit = |value: i64| 10i64.pow(value.max(1).ilog10());
    match (up, far) {
        (true, true) => (value * 10).max(1),
        (false, true) => value / 10,
        (true, false) => (value / unit(value) + 1) * unit(value),
        (false, false) => (value - 1) / unit(value - 1) * unit(value - 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_land_on_round_values() {
        assert_eq!([10_000, 6301, 0].map(|n| rung(n, true, false)), [20_000, 7000, 1]);
        assert_eq!([10_000, 6301, 1].map(|n| rung(n, false, false)), [9000, 6000, 0]);
        let mut settings = Settings::default();
        Field::Gamma.set(&mut settings, "min").unwrap();
        (0..3).for_each(|_| Field::Gamma.adjust(&mut settings, true, Stride::Small));
        assert_eq!(settings.params.gamma, 2.49);
    }
}
