//! Settings as the text of a preset.

use ron::{extensions::Extensions, ser::PrettyConfig, value::RawValue};
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::experiment::{GraphFile, Layout, Runs, Section, Setting, Settings, Value};
use crate::growth::Model;
use crate::measure::Sources;

/// The text of a preset that gives these settings again, to the last bit.
pub(super) fn text(name: &str, settings: &Settings) -> String {
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let style = PrettyConfig::new().depth_limit(1).new_line("\n");
    let whole = Whole { name, settings };
    options.to_string_pretty(&whole, style).expect("every field has a form in RON") + "\n"
}

/// The lowest version that can hold these settings, so that older releases open it where they can.
fn lowest_version(settings: &Settings) -> u64 {
    let usual = Settings::default();
    let changed = Setting::ALL.iter().filter(|setting| setting.differs(settings, &usual));
    let fields = changed.map(|setting| setting.spec().since);
    let models = settings.models.iter().map(|model| model.since());
    let layout = settings.graph.as_ref().map(|file| file.layout.clone()).unwrap_or_default();
    // The values that are newer than their fields.
    let values = [
        (layout != Layout::default(), 2),
        (layout.is_adjacency, 3),
        (settings.runs == Runs::Auto, 3),
        (matches!(settings.churn.model, Model::Kernel | Model::Random), 3),
        (settings.sources == Sources::Few, 4),
    ];
    let values = values.into_iter().filter_map(|(is_used, since)| is_used.then_some(since));
    fields.chain(models).chain(values).max().unwrap_or(1)
}

/// Writes a setting, unless it is unset or newer than the preset's version.
fn write<S: SerializeStruct>(
    setting: Setting,
    settings: &Settings,
    out: &mut S,
) -> Result<(), S::Error> {
    if setting.spec().since > lowest_version(settings) {
        return Ok(());
    }
    match setting.get(settings) {
        Value::Unset => Ok(()),
        Value::Word(word) => {
            let bare = RawValue::from_ron(&word).expect("a keyword is valid RON");
            out.serialize_field(setting.id(), bare)
        }
        value => out.serialize_field(setting.id(), &value),
    }
}

/// RON does not count a struct's fields.
const UNCOUNTED: usize = 1;

struct Whole<'a> {
    name: &'a str,
    settings: &'a Settings,
}

impl Serialize for Whole<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { name, settings } = *self;
        let mut out = serializer.serialize_struct("Preset", UNCOUNTED)?;
        out.serialize_field("version", &lowest_version(settings))?;
        out.serialize_field("name", name)?;
        for setting in Setting::in_section(Section::Top) {
            write(setting, settings, &mut out)?;
            if setting == Setting::Sources {
                out.serialize_field("models", &settings.models)?;
            }
        }
        out.serialize_field("churn", &WrittenSection { section: Section::Churn, settings })?;
        if let Some(GraphFile { path, layout }) = &settings.graph {
            let absolute = std::path::absolute(path).unwrap_or_else(|_| path.clone());
            out.serialize_field("graph", &absolute.to_string_lossy())?;
            if let Some(columns) = &layout.columns {
                out.serialize_field("columns", columns.words())?;
            }
            if let Some(header) = layout.header {
                out.serialize_field("header", &header)?;
            }
            if layout.is_adjacency {
                out.serialize_field("adjacency", &true)?;
            }
        }
        for (name, section) in [("protocol", Section::Protocol), ("broadcast", Section::Broadcast)]
        {
            let usual = Settings::default();
            if Setting::in_section(section).any(|setting| setting.differs(settings, &usual)) {
                out.serialize_field(name, &WrittenSection { section, settings })?;
            }
        }
        out.end()
    }
}

struct WrittenSection<'a> {
    section: Section,
    settings: &'a Settings,
}

impl Serialize for WrittenSection<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut out = serializer.serialize_struct("Section", UNCOUNTED)?;
        for setting in Setting::in_section(self.section) {
            write(setting, self.settings, &mut out)?;
        }
        out.end()
    }
}
