//! Going through a JSON document's lists one item at a time, so that it need not be held whole.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::base::{Error, Result};

/// What is found at the top of a document.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    /// A key of the top object, whatever its value.
    Key,
    /// An item of the list under that key, or of the top list.
    Item(&'a RawValue),
    /// A key of the object under that key.
    InnerKey(&'a str),
}

/// Hands each find to `take`, with its key. That is empty for the items of a top list.
pub struct Document<'a> {
    pub take: &'a mut dyn FnMut(&str, Found) -> Result<()>,
    /// What `take` has refused. The parser can pass on only its own errors.
    pub refusal: Option<Error>,
}

/// Visits one value of a document: the whole, or that under one of its keys.
pub struct Part<'a, 'b> {
    pub document: &'a mut Document<'b>,
    pub key: Option<&'a str>,
}

impl Part<'_, '_> {
    fn hand<E: serde::de::Error>(&mut self, key: &str, found: Found) -> Result<(), E> {
        (self.document.take)(key, found).map_err(|refusal| {
            self.document.refusal = Some(refusal);
            E::custom("refused")
        })
    }
}

impl<'de> DeserializeSeed<'de> for Part<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! ignore {
    ($($visit:ident($kind:ty)),*) => {
        $(fn $visit<E>(self, _: $kind) -> Result<(), E> {
            Ok(())
        })*
    };
}

impl<'de> Visitor<'de> for Part<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    ignore!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element::<Box<RawValue>>()? {
            self.hand(self.key.unwrap_or_default(), Found::Item(&item))?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            if let Some(outer) = self.key {
                self.hand(outer, Found::InnerKey(&key))?;
                map.next_value::<IgnoredAny>()?;
            } else {
                self.hand(&key, Found::Key)?;
                map.next_value_seed(Part { document: self.document, key: Some(&key) })?;
            }
        }
        Ok(())
    }
}
