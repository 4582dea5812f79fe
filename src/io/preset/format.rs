//! The preset format, version 1.

use std::fmt::Write;

use ron::{Options, error::SpannedError, extensions::Extensions, value::RawValue};
use serde::Deserialize;

use crate::base::text::{likeliest, printable, quoted};
use crate::base::{Error, Result, parse};
use crate::experiment::Settings;
use crate::growth::{Model, churn};
use crate::io::decode::at_line;
use crate::theory::{Gamma, Limit};

const VERSION: u64 = 1;

/// Settings whose γ may still be `min` or `pure`, so that it follows a k or m given later.
#[derive(Clone, Debug)]
pub struct Preset {
    pub base: Settings,
    pub gamma: Gamma,
}

/// Values stay raw, to be read by the same code as flags and typed values.
type Raw<'a> = Option<&'a RawValue>;

#[derive(Deserialize)]
#[serde(rename = "Preset")]
struct Versioned {
    version: Option<u64>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Preset", default, deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct Fields<'a> {
    #[serde(rename = "version")]
    _version: Option<u64>,
    #[serde(rename = "name")]
    _name: Option<String>,
    k: Raw<'a>,
    m: Raw<'a>,
    gamma: Raw<'a>,
    nodes: Raw<'a>,
    seed: Raw<'a>,
    runs: Raw<'a>,
    ttl: Raw<'a>,
    sources: Raw<'a>,
    models: Option<Vec<&'a RawValue>>,
    graph: Option<String>,
    fanout: Raw<'a>,
    churn: Churn<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct Churn<'a> {
    leaves: Raw<'a>,
    joins: Raw<'a>,
    victims: Raw<'a>,
    repair: Option<bool>,
    model: Raw<'a>,
}

impl Default for Preset {
    fn default() -> Self {
        let base = Settings::default();
        Self { gamma: Gamma::Value(base.params.gamma), base }
    }
}

impl Preset {
    /// The settings, held to the limits. They may be infeasible.
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = self.base.clone();
        settings.params.gamma = self.gamma.resolve(settings.params.k, settings.params.m)?;
        settings.params.within_limits()?;
        settings.models.sort_unstable();
        settings.models.dedup();
        if settings.models.is_empty() {
            return Err(Error::invalid("the list of models is empty; name at least one"));
        }
        churn::repairing(settings.churn.model)?;
        Ok(settings)
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        if text.matches(['(', '[', '{']).count() > 200 {
            return Err(Error::invalid(
                "it has more than 200 brackets, and a preset needs three; is it one?",
            ));
        }
        let options = Options::default()
            .with_default_extension(Extensions::IMPLICIT_SOME)
            .with_recursion_limit(16);
        let text = match options.from_str::<Versioned>(text) {
            Ok(Versioned { version: Some(version) }) if version > VERSION => {
                return Err(Error::invalid(format!(
                    "it has version {version}, and this sftui reads up to {VERSION}; update sftui"
                )));
            }
            Err(SpannedError {
                code: ron::Error::ExpectedDifferentStructName { found, .. },
                span,
            }) => {
                let renamed = |(number, line): (usize, &str)| {
                    if number == span.end.line {
                        line.replacen(&found, "Preset", 1)
                    } else {
                        line.into()
                    }
                };
                return Self::parse_renamed(
                    &(1..).zip(text.lines()).map(renamed).collect::<Vec<_>>().join("\n"),
                    text,
                );
            }
            _ => text,
        };
        let fields: Fields = options.from_str(text).map_err(|error| explain(&error, text))?;

        let mut preset = Self::default();
        let Self {
            base: Settings { params, runs, ttl, sources, models, graph, fanout, churn },
            gamma,
        } = &mut preset;
        for (slot, raw, limit) in [
            (&mut params.k, fields.k, Limit::K),
            (&mut params.m, fields.m, Limit::M),
            (&mut params.nodes, fields.nodes, Limit::NODES),
            (runs, fields.runs, Limit::RUNS),
            (ttl, fields.ttl, Limit::TTL),
            (fanout, fields.fanout, Limit::FANOUT),
            (&mut churn.joins, fields.churn.joins, Limit::JOINS),
        ] {
            set(slot, raw, text, |value| limit.parse(value))?;
        }
        set(gamma, fields.gamma, text, str::parse)?;
        set(&mut params.seed, fields.seed, text, parse::whole)?;
        set(sources, fields.sources, text, str::parse)?;
        set(&mut churn.leaves, fields.churn.leaves, text, |value| {
            Limit::LEAVES.parse(value).map(Some)
        })?;
        set(&mut churn.victims, fields.churn.victims, text, str::parse)?;
        set(&mut churn.model, fields.churn.model, text, str::parse)?;
        churn.repair = fields.churn.repair.unwrap_or(churn.repair);
        *graph = fields.graph.map(crate::io::files::expand);
        if let Some(names) = fields.models {
            *models = vec![Model::Sra; names.len()];
            models
                .iter_mut()
                .zip(names)
                .try_for_each(|(slot, name)| set(slot, Some(name), text, str::parse))?;
        }
        Ok(preset)
    }

    /// Parses a text whose struct name has been replaced, since any name is accepted.
    fn parse_renamed(renamed: &str, original: &str) -> Result<Self> {
        if renamed.trim_end() == original.trim_end() {
            Err(Error::invalid("its struct name cannot be read; leave it out"))
        } else {
            Self::parse(renamed)
        }
    }
}

/// Reads a raw value, which is a slice of `text`, into `slot`.
fn set<T>(slot: &mut T, raw: Raw, text: &str, read: impl Fn(&str) -> Result<T>) -> Result<()> {
    let Some(value) = raw.map(|raw| raw.trim().get_ron()) else { return Ok(()) };
    let line = text[..value.as_ptr().addr() - text.as_ptr().addr()].matches('\n').count() + 1;
    *slot = read(value.trim_matches('"')).map_err(|error| at_line(line as u64, error))?;
    Ok(())
}

fn explain(error: &SpannedError, text: &str) -> Error {
    let line = text.lines().nth(error.span.end.line.saturating_sub(1)).unwrap_or_default();
    let decimal_comma = line
        .as_bytes()
        .windows(3)
        .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    let cause = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            match likeliest(found, expected.iter().copied()) {
                Some(field) => {
                    format!("there is no field {}; did you mean `{field}`?", quoted(found))
                }
                None => format!("there is no field {}; use {}", quoted(found), expected.join(", ")),
            }
        }
        _ if decimal_comma => {
            "a comma ends a field; write numbers as 2.5 and 10000, with no comma inside".into()
        }
        _ if text.matches('(').count() > text.matches(')').count() => {
            "the closing `)` is missing; is the file cut off?".into()
        }
        other => printable(&other.to_string()),
    };
    at_line(error.span.end.line as u64, cause)
}

/// The text of a preset that gives these settings again, to the last bit.
pub(super) fn text(name: &str, settings: &Settings) -> String {
    let Settings { params, runs, ttl, sources, models, graph, fanout, churn } = settings;
    let string = |text: &str| ron::to_string(text).unwrap_or_default();
    let graph =
        graph.as_ref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()));
    let leaves = churn.leaves.map_or(String::new(), |leaves| format!("leaves: {leaves}, "));
    let (victims, model) = (churn.victims.id(), churn.model.id());
    let fields = [
        ("version", VERSION.to_string()),
        ("name", string(name)),
        ("k", params.k.to_string()),
        ("m", params.m.to_string()),
        ("gamma", format!("{:?}", params.gamma)),
        ("nodes", params.nodes.to_string()),
        ("seed", params.seed.to_string()),
        ("runs", runs.to_string()),
        ("ttl", ttl.to_string()),
        ("sources", sources.to_string()),
        ("models", format!("{:?}", Vec::from_iter(models.iter().map(|model| model.id())))),
        ("fanout", fanout.to_string()),
        (
            "churn",
            format!(
                "({leaves}joins: {}, victims: {victims}, repair: {}, model: {model:?})",
                churn.joins, churn.repair
            ),
        ),
    ];
    let mut text = String::from("(\n");
    for (field, value) in
        fields.into_iter().chain(graph.map(|path| ("graph", string(&path.to_string_lossy()))))
    {
        let _ = writeln!(text, "    {field}: {value},");
    }
    text + ")\n"
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const FROZEN: &str = include_str!("../../../tests/presets/version-1.ron");

    fn settings(text: &str) -> Result<Settings> {
        Preset::parse(text)?.settings()
    }

    #[test]
    fn the_frozen_version_1_opens_whole_and_survives_saving() {
        let frozen = settings(FROZEN).unwrap();
        assert_eq!(text("Frozen é", &frozen), FROZEN);
        assert_eq!((frozen.params.gamma, frozen.churn.leaves), (2.6180339887498945, Some(70)));
    }

    #[test]
    fn fields_may_be_left_out_and_the_struct_named() {
        for text in
            ["()", "(gamma: 3 /* c */)", "// Mine\nMine(version: 1, k: 2)", "Preset(nodes: 1e4)"]
        {
            assert_eq!(settings(text).unwrap(), Settings::default(), "{text}");
        }
    }

    #[test]
    fn mistakes_are_named() {
        for (text, cause) in [
            ("(\ngama: 2.5)", "line 2: there is no field `gama`; did you mean `gamma`?"),
            ("(gamma: 2,5)", "a comma ends a field"),
            ("(k: 2,\n gamma: NaN)", "line 2: `NaN` is not finite"),
            ("Mine(future: 1, version: 99)", "version 99"),
            ("(k: 2, m: ", "cut off"),
            ("(k: 257)", "limit of 256"),
            (&"(".repeat(10_000), "brackets"),
        ] {
            let error = settings(text).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }

    proptest! {
        #![proptest_config(crate::base::seeded(5000))]

        #[test]
        fn a_mutated_preset_is_refused_or_survives_saving(at in any::<prop::sample::Index>(), new in "[ -~\n\x1bé]{0,3}") {
            let mut characters: Vec<char> = FROZEN.chars().collect();
            let at = at.index(characters.len());
            characters.splice(at..=at, new.chars());
            match settings(&String::from_iter(characters)) {
                Ok(read) => prop_assert_eq!(settings(&text("", &read)).unwrap().params, read.params),
                Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
            }
        }
    }
}
