//! JSON values, kept as their text so that no digit of a long id is lost.

use indexmap::IndexMap;
use serde_json::value::RawValue;

/// The keys and values of an object, in their order.
pub struct Fields<'a>(pub IndexMap<String, &'a RawValue, foldhash::fast::FixedState>);

impl<'a> Fields<'a> {
    /// `None` unless the value is an object.
    pub fn of(value: &'a RawValue) -> Option<Self> {
        serde_json::from_str(value.get()).ok().map(Self)
    }

    /// The keys whose values are lists, each with its items.
    pub fn lists(&self) -> impl Iterator<Item = (&str, Vec<&'a RawValue>)> {
        let Self(fields) = self;
        fields.iter().filter_map(|(key, value)| Some((key.as_str(), items(value)?)))
    }

    /// The value of the first of these keys that has an id.
    pub fn id(&self, keys: &[&str]) -> Option<Id> {
        let Self(fields) = self;
        keys.iter().find_map(|&key| Id::of(fields.get(key)?))
    }
}

pub fn is_list(value: &RawValue) -> bool {
    value.get().starts_with('[')
}

/// `None` unless the value is a list.
pub fn items(value: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(value.get()).ok()
}

/// A value as a node's id.
pub struct Id {
    pub text: String,
    pub is_string: bool,
}

impl Id {
    /// `None` for a missing value.
    pub fn of(value: &RawValue) -> Option<Self> {
        let raw = value.get();
        let text = match raw.as_bytes().first()? {
            b'n' => return None,
            _ if raw.ends_with(super::guard::INFINITY) => return None,
            // After a simulation, D3 has put the nodes themselves at the ends of its links.
            b'{' => return Fields::of(value)?.id(&["id", "name", "index"]),
            b'"' => serde_json::from_str(raw).ok()?,
            // NetworkX writes a tuple as a list, whose spacing must not matter.
            b'[' => {
                let exact =
                    |id: Self| if id.is_string { format!("{:?}", id.text) } else { id.text };
                let texts = items(value)?
                    .into_iter()
                    .map(|item| Self::of(item).map_or_else(String::new, exact));
                format!("[{}]", texts.collect::<Vec<_>>().join(","))
            }
            _ => raw.to_owned(),
        };
        (!text.is_empty()).then(|| Self { text, is_string: raw.starts_with('"') })
    }
}
