//! Going through a JSON document's lists one item at a time, so that it need not be held whole.

use std::fmt;
use std::io::BufReader;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::error::Category;
use serde_json::value::RawValue;

use super::guard::Guard;
use crate::base::{Error, Result};
use crate::io::decode::{Stream, at_line, unreadable};

/// What is found at the top of a document.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    /// A key of the top object, whatever its value.
    Key,
    /// An item of the list under that key, or of the top list.
    Item(&'a RawValue),
    /// A key and its value in the object under that key.
    Field(&'a str, &'a RawValue),
}

/// Hands each find to `take`, with its key. That is empty for the items of a top list.
pub fn walk(
    stream: Stream,
    is_lines: bool,
    take: &mut dyn FnMut(&str, Found) -> Result<()>,
) -> Result<()> {
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(Guard::new(stream)));
    if is_lines {
        let mut items = parser.into_iter::<Box<RawValue>>();
        return items.try_for_each(|item| take("", Found::Item(&item.map_err(complaint)?)));
    }
    // The parser can pass on only its own errors.
    let mut refusal = None;
    let mut accepts = |key: &str, found: Found| {
        refusal = take(key, found).err();
        refusal.is_none()
    };
    let parsed = Part { accepts: &mut accepts, key: None }.deserialize(&mut parser);
    parsed.map_err(|error| refusal.unwrap_or_else(|| complaint(error)))?;
    parser.end().map_err(|error| {
        at_line(
            error.line() as u64,
            "more follows the end of the JSON; put everything into one list, or give each line one object",
        )
    })
}

fn complaint(error: serde_json::Error) -> Error {
    match error.classify() {
        Category::Io => unreadable(error.into()),
        Category::Eof => Error::invalid("the JSON ends too early; is it cut off?"),
        Category::Syntax | Category::Data => at_line(
            error.line() as u64,
            format!(
                "the JSON is broken near character {}; its strings need double quotes, and commas \
                 stand only between values",
                error.column()
            ),
        ),
    }
}

/// Visits one value of a document: the whole, or that under one of its keys.
struct Part<'a> {
    accepts: &'a mut dyn FnMut(&str, Found) -> bool,
    key: Option<&'a str>,
}

impl Part<'_> {
    fn hand<E: serde::de::Error>(&mut self, key: &str, found: Found) -> Result<(), E> {
        if (self.accepts)(key, found) { Ok(()) } else { Err(E::custom("refused")) }
    }
}

impl<'de> DeserializeSeed<'de> for Part<'_> {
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

impl<'de> Visitor<'de> for Part<'_> {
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
                self.hand(outer, Found::Field(&key, &map.next_value::<Box<RawValue>>()?))?;
            } else {
                self.hand(&key, Found::Key)?;
                map.next_value_seed(Part { accepts: self.accepts, key: Some(&key) })?;
            }
        }
        Ok(())
    }
}
