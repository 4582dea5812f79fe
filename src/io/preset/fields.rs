//! Collecting the fields of a preset, whose names come from the table of settings.

use std::fmt;
use std::sync::LazyLock;

use ron::value::RawValue;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, Visitor};
use strum::VariantArray;

use crate::experiment::{Section, Setting};

/// What a preset holds. Values stay raw, to be read by the same code as flags and typed values.
#[derive(Default)]
pub struct Fields<'a> {
    pub settings: Vec<(Setting, &'a RawValue)>,
    pub models: Option<Vec<&'a RawValue>>,
    pub graph: Option<String>,
    pub columns: Option<&'a RawValue>,
    pub header: Option<bool>,
    pub adjacency: Option<bool>,
}

/// The names that a section may hold.
fn names(section: Section) -> &'static [&'static str] {
    static NAMES: LazyLock<Vec<Vec<&str>>> = LazyLock::new(|| {
        let ids = |&section| Setting::in_section(section).map(Setting::id).collect();
        let mut names: Vec<Vec<_>> = Section::VARIANTS.iter().map(ids).collect();
        let others =
            ["models", "graph", "columns", "header", "adjacency", "churn", "protocol", "broadcast"];
        names[0] = [&["version", "name"][..], &names[0], &others].concat();
        names
    });
    &NAMES[section as usize]
}

/// Reads one section into `fields`. It refuses a name that is unknown or given twice.
pub struct Reader<'f, 'de> {
    pub section: Section,
    pub fields: &'f mut Fields<'de>,
}

impl<'de> DeserializeSeed<'de> for Reader<'_, 'de> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_struct(self.section.into(), names(self.section), self)
    }
}

impl<'de> Visitor<'de> for Reader<'_, 'de> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("fields in brackets")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self { section, fields } = self;
        let mut seen = Vec::new();
        while let Some(name) = map.next_key_seed(NameIn(section))? {
            if seen.contains(&name) {
                return Err(de::Error::duplicate_field(name));
            }
            seen.push(name);
            if let Some(setting) = Setting::in_section(section).find(|setting| setting.id() == name)
            {
                if let Some(raw) = map.next_value()? {
                    fields.settings.push((setting, raw));
                }
                continue;
            }
            match name {
                "version" => drop(map.next_value::<Option<u64>>()?),
                "name" => drop(map.next_value::<Option<String>>()?),
                "models" => fields.models = map.next_value()?,
                "graph" => fields.graph = map.next_value()?,
                "columns" => fields.columns = map.next_value()?,
                "header" => fields.header = map.next_value()?,
                "adjacency" => fields.adjacency = map.next_value()?,
                _ => {
                    let section = name.parse().expect("the other names are those of sections");
                    map.next_value_seed(Reader { section, fields })?;
                }
            }
        }
        Ok(())
    }
}

/// Reads the name of a field of this section.
struct NameIn(Section);

impl<'de> DeserializeSeed<'de> for NameIn {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for NameIn {
    type Value = &'static str;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the name of a field")
    }

    fn visit_str<E: de::Error>(self, found: &str) -> Result<Self::Value, E> {
        let known = names(self.0);
        known
            .iter()
            .copied()
            .find(|&name| name == found)
            .ok_or_else(|| E::unknown_field(found, known))
    }
}
