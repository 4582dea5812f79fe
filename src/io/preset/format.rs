//! The preset format. Each version adds fields or values to the one before.

use std::path::PathBuf;

use ron::{Options, Value, error::SpannedError, extensions::Extensions, value::RawValue};
use serde::Deserialize;

use super::fields::{Fields, Reader};
use super::mistakes::{BACKSLASHES, check_outline, explain};
use crate::base::{Error, Order, Result, text::quoted};
use crate::experiment::{Columns, GraphFile, Layout, Section, Setting, Settings};
use crate::growth::churn;
use crate::io::decode::at_line;
use crate::theory::Gamma;

const VERSION: u64 = 4;

/// Settings that flags may still change. γ may be `min` or `pure`, so that it follows a k or m given
/// later, and the layout waits for its graph.
#[derive(Clone, Debug)]
pub struct Preset {
    pub base: Settings,
    pub gamma: Gamma,
    pub graph: Option<PathBuf>,
    pub layout: Layout,
}

#[derive(Deserialize)]
#[serde(rename = "Preset")]
struct Versioned {
    version: Option<u64>,
}

impl Default for Preset {
    fn default() -> Self {
        let base = Settings::default();
        Self {
            gamma: Gamma::Value(base.params.gamma),
            base,
            graph: None,
            layout: Layout::default(),
        }
    }
}

impl Preset {
    /// Sets one setting from the text of a file or a flag.
    pub fn set(&mut self, setting: Setting, text: &str) -> Result<()> {
        if setting == Setting::Gamma {
            self.gamma = text.parse()?;
            return Ok(());
        }
        setting.set(&mut self.base, text)
    }

    /// The settings, held to the limits. They may be infeasible.
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = self.base.clone();
        settings.params.gamma = self.gamma.resolve(&settings.params)?;
        settings.params.within_limits()?;
        settings.graph =
            self.graph.clone().map(|path| GraphFile { path, layout: self.layout.clone() });
        settings.models.order();
        settings.models.dedup();
        if settings.models.is_empty() {
            return Err(Error::invalid("the list of models is empty; name at least one"));
        }
        settings.broadcast.admit()?;
        churn::repairing(settings.churn.model)?;
        Ok(settings)
    }

    pub fn parse(text: &str) -> Result<Self> {
        check_outline(text)?;
        let options = Options::default()
            .with_default_extension(Extensions::IMPLICIT_SOME)
            .with_recursion_limit(16);
        let text = match options.from_str::<Versioned>(text) {
            Ok(Versioned { version: Some(version) }) if version > VERSION => {
                return Err(Error::invalid(format!(
                    "it has version {version}, and this sftui reads up to {VERSION}; update sftui"
                )));
            }
            Ok(Versioned { version: Some(0) }) => {
                return Err(Error::invalid(
                    "it has version 0, and versions start at 1; write version: 1",
                ));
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
        let mut fields = Fields::default();
        let reader = Reader { section: Section::Top, fields: &mut fields };
        options.from_str_seed(text, reader).map_err(|error| explain(&error, text))?;

        let mut preset = Self::default();
        for (setting, raw) in fields.settings {
            read(raw, text, |value| preset.set(setting, value))?;
        }
        if let Some(path) = fields.graph.as_ref().filter(|path| path.contains(char::is_control)) {
            return Err(Error::invalid(format!(
                "the graph {} has a control character; {BACKSLASHES}",
                quoted(path)
            )));
        }
        preset.graph = fields.graph.map(crate::io::files::expand);
        preset.layout.header = fields.header;
        preset.layout.is_adjacency = fields.adjacency.unwrap_or(false);
        if let Some(raw) = fields.columns {
            preset.layout.columns = Some(read(raw, text, |_| columns(raw))?);
        }
        if let Some(names) = fields.models {
            let models = names.into_iter().map(|name| read(name, text, str::parse));
            preset.base.models = models.collect::<Result<_>>()?;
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

/// Reads a raw value, which is a slice of `text`. A complaint about it names its line.
fn read<T>(raw: &RawValue, text: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let value = raw.trim().get_ron();
    let offset = value.as_ptr().addr() - text.as_ptr().addr();
    let line = text[..offset].matches('\n').count() + 1;
    parse(value.trim_matches('"')).map_err(|error| at_line(line as u64, error))
}

/// `["from", "to"]`, `[2, 3]` or `"from,to"`.
fn columns(raw: &RawValue) -> Result<Columns> {
    let word = |value: Value| match value {
        Value::String(name) => name,
        Value::Number(number) => number.into_f64().to_string(),
        _ => String::new(),
    };
    let found = match raw.into_rust() {
        Ok(Value::String(text)) => return text.parse(),
        Ok(Value::Seq(values)) => Columns::new(values.into_iter().map(word).collect()),
        Ok(single) => Columns::new(vec![word(single)]),
        Err(_) => None,
    };
    found.ok_or_else(|| {
        let given = quoted(raw.trim().get_ron());
        Error::invalid(format!(r#"{given} is not two columns; write ["from", "to"] or [2, 3]"#))
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::experiment::Runs;
    use crate::io::preset::writing::text;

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
    fn the_frozen_version_2_opens_whole_and_survives_saving() {
        let saved = include_str!("../../../tests/presets/version-2.ron");
        let frozen = settings(saved).unwrap();
        assert_eq!(text("Frozen é", &frozen), saved);
        assert_eq!(
            frozen.protocol.conditions.to_string(),
            "latency 0.5 to 20 ms, loss 0.01, 2.5 joins a second"
        );
        let Layout { columns, header, .. } = frozen.graph.unwrap().layout;
        assert_eq!(
            (columns.unwrap().words(), header),
            (&["a, b".into(), "3".into()][..], Some(true))
        );
    }

    #[test]
    fn the_frozen_version_3_opens_whole_and_survives_saving() {
        let saved = include_str!("../../../tests/presets/version-3.ron");
        let frozen = settings(saved).unwrap();
        assert_eq!(text("Frozen é", &frozen), saved);
        assert_eq!((frozen.runs, frozen.protocol.conditions.timeout), (Runs::Auto, Some(2500.5)));
        let turnover = "25% crash at once (hubs), turnover 1.5, sessions of 600 s, crashes noticed after 2.5 s";
        assert_eq!(frozen.turnover().to_string(), turnover);
        assert!(frozen.graph.as_ref().unwrap().layout.is_adjacency);
        assert_eq!(frozen.transfer().send_ms(), 1.5 * 1_048_576.0 * 8.0 / 2500.0);
    }

    #[test]
    fn the_frozen_version_4_opens_whole_and_survives_saving() {
        let saved = include_str!("../../../tests/presets/version-4.ron");
        let frozen = settings(saved).unwrap();
        assert_eq!(text("Frozen é", &frozen), saved);
        assert_eq!(frozen.sources, crate::measure::Sources::Few);
        let saved = include_str!("../../../tests/presets/version-4-unequal.ron");
        let frozen = settings(saved).unwrap();
        assert_eq!(text("Frozen é", &frozen), saved);
        assert_eq!(frozen.copies.among(501).unwrap(), 7);
        assert_eq!(frozen.transfer().fast_among(500).unwrap(), 125);
        assert_eq!(frozen.transfer().fast_send_ms(), 0.8);
        let saved = include_str!("../../../tests/presets/version-4-mix.ron");
        let frozen = settings(saved).unwrap();
        assert_eq!(text("Frozen é", &frozen), saved);
        assert_eq!(frozen.params.joiners().mean(), 5.2825);
    }

    #[test]
    fn columns_may_be_a_list_or_a_text() {
        for columns in ["[2, \"to\"]", "(\"2\", \"to\")", "\"2, to\""] {
            let layout = Preset::parse(&format!("(columns: {columns})")).unwrap().layout;
            assert_eq!(layout.columns, "2,to".parse().ok());
        }
    }

    #[test]
    fn brackets_in_comments_and_names_do_not_count() {
        let brackets = "([{".repeat(100);
        let text = format!("// {brackets}\n(name: \"\\\"{brackets}\" /* /* */ {brackets} */)");
        assert_eq!(settings(&text).unwrap(), Settings::default());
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
            ("(k: 2,\nm: \n", "line 2: the closing `)` is missing"),
            ("// Nothing\n", "it is empty"),
            ("(version: 0)", "versions start at 1"),
            ("(\n# low\nk: 2)", "line 2: `#` starts no comment"),
            (r#"(graph: "C:\Users\a.txt")"#, "backslash"),
            (r#"(graph: "C:\temp\net.txt")"#, "backslash"),
            ("(columns: [1, 2, 3])", "not two columns"),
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
