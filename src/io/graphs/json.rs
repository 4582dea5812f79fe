//! Node-link JSON as NetworkX and D3 write it, and lnd's `describegraph`.

use std::fmt;
use std::io::{self, BufReader, Read};
use std::marker::PhantomData;

use foldhash::HashSet;
use serde::Deserialize;
use serde::de::{
    DeserializeSeed, Deserializer, Error as _, IgnoredAny, MapAccess, SeqAccess, Visitor,
};
use serde_json::Value;

use super::sniff::not_read;
use super::{DEEPEST, LONGEST_TOKEN, Reading, builder::Builder, too_deep, too_long};
use crate::base::text::{plural, printable};
use crate::base::{Error, Result, memory};
use crate::io::decode::{Stream, at_line, unreadable};

/// serde's complaint is cut to so many characters, as it quotes the wrong value however long that is.
const LONGEST_COMPLAINT: usize = 400;

#[derive(Deserialize)]
#[serde(expecting = "a node as an object with an `id`")]
struct Node {
    id: Option<Value>,
    pub_key: Option<Value>,
    name: Option<Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "an edge as an object with a `source` and a `target`")]
struct Edge {
    source: Option<Value>,
    target: Option<Value>,
    node1_pub: Option<Value>,
    node2_pub: Option<Value>,
}

/// The lists, as the builder's keys. Edges may come first, and only the nodes tell whether their
/// ends are ids or positions.
struct Lists<'a> {
    builder: &'a mut Builder,
    nodes: Vec<Option<u64>>,
    edges: Option<Vec<[u64; 2]>>,
    is_lnd: bool,
    /// The format that another key gives away.
    other: Option<&'static str>,
}

pub(super) fn read(stream: Stream, builder: &mut Builder) -> Result<Reading> {
    let mut lists = Lists { builder, nodes: Vec::new(), edges: None, is_lnd: false, other: None };
    let guarded =
        Guard { stream, depth: 0, run: 0, in_string: false, after_backslash: false, word: 0 };
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(guarded));
    parser.deserialize_any(&mut lists).and_then(|()| parser.end()).map_err(|error| {
        let text = printable(&error.to_string());
        match error.classify() {
            serde_json::error::Category::Io => unreadable(error.into()),
            serde_json::error::Category::Eof => {
                Error::invalid("the JSON ends too early; is it cut off?")
            }
            serde_json::error::Category::Syntax => {
                Error::invalid(not_read(&format!("broken JSON or JSON lines ({text})")))
            }
            serde_json::error::Category::Data => {
                Error::invalid(text.chars().take(LONGEST_COMPLAINT).collect::<String>())
            }
        }
    })?;
    lists.finish()
}

impl Lists<'_> {
    /// After a simulation, D3 has put the nodes themselves at the ends of its links.
    fn key(&mut self, id: &Value) -> Option<u64> {
        match id {
            Value::Null => None,
            Value::String(text) => Some(self.builder.key(text)),
            Value::Object(node) => {
                self.key(["id", "name", "index"].iter().find_map(|&key| node.get(key))?)
            }
            other => Some(self.builder.key(&other.to_string())),
        }
    }

    fn finish(self) -> Result<Reading> {
        let Self { builder, nodes, edges, is_lnd, other } = self;
        let format = other.unwrap_or("JSON without a list of `links` or `edges`");
        let edges = edges.ok_or_else(|| Error::invalid(not_read(format)))?;
        let mut reading = Reading::of(if is_lnd { "lnd JSON" } else { "node-link JSON" });
        let ids: HashSet<_> = nodes.iter().flatten().copied().collect();
        let ends = || edges.as_flattened().iter();
        let unlisted: HashSet<_> = ends().filter(|end| !ids.contains(end)).collect();
        if !unlisted.is_empty() && ends().all(|&end| end < nodes.len() as u64) {
            reading.format = "node-link JSON, its links by position";
            (0..nodes.len() as u64).try_for_each(|node| builder.node(node))?;
        } else if ids.len() < nodes.len() {
            return Err(Error::invalid(
                "some nodes have no id, or share one; give each its own `id`",
            ));
        } else {
            if !unlisted.is_empty() && !nodes.is_empty() {
                let count = plural(unlisted.len() as u64, "id");
                reading.warnings.push(format!(
                    "its edges use {count} that `nodes` does not list; they were added"
                ));
            }
            nodes.iter().flatten().try_for_each(|&node| builder.node(node))?;
        }
        edges.iter().try_for_each(|&ends| builder.edge(ends))?;
        Ok(reading)
    }
}

impl<'de> Visitor<'de> for &mut Lists<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object with `nodes` and `links`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> Result<(), A::Error> {
        let remedy = not_read("a JSON or Python list");
        Err(A::Error::custom(format!(
            "{remedy}. For a list of degrees use analyze --degrees. It starts"
        )))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "nodes" => map.next_value_seed(Each::new(|Node { id, pub_key, name }| {
                    let key = id.or(pub_key).or(name).and_then(|id| self.key(&id));
                    push(&mut self.nodes, key)
                }))?,
                "links" | "edges" => map.next_value_seed(Each::new(|edge: Edge| {
                    self.is_lnd |= edge.node1_pub.is_some();
                    let ends = [edge.source.or(edge.node1_pub), edge.target.or(edge.node2_pub)];
                    let [Some(u), Some(v)] = ends.map(|end| self.key(&end?)) else {
                        return Err(Error::invalid("add `source` and `target` to the edge"));
                    };
                    push(self.edges.get_or_insert_default(), [u, v])
                }))?,
                other => {
                    self.other = self.other.or(match other {
                        "adjacency" => Some("NetworkX's adjacency JSON"),
                        "elements" => Some("Cytoscape's JSON"),
                        _ => None,
                    });
                    map.next_value::<IgnoredAny>()?;
                }
            }
        }
        Ok(())
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    if list.len() == list.capacity() {
        memory::require(80 * list.len() as u64)?;
    }
    list.push(item);
    Ok(())
}

/// Hands the items of a list to a function, one at a time.
struct Each<F, T> {
    take: F,
    item: PhantomData<T>,
}

impl<T, F: FnMut(T) -> Result<()>> Each<F, T> {
    fn new(take: F) -> Self {
        Self { take, item: PhantomData }
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<()>> DeserializeSeed<'de> for Each<F, T> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<()>> Visitor<'de> for Each<F, T> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of objects")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            (self.take)(item).map_err(A::Error::custom)?;
        }
        Ok(())
    }
}

/// Holds the text to the limits, which the parser does not for the values that it skips. It also
/// turns the `NaN` and `Infinity` that Python writes into numbers of the same length.
struct Guard<'a> {
    stream: Stream<'a>,
    depth: usize,
    /// The bytes since the last bracket or comma.
    run: u64,
    in_string: bool,
    after_backslash: bool,
    /// The letters still to come of such a word.
    word: usize,
}

impl Read for Guard<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        for byte in &mut buffer[..length] {
            self.run += 1;
            match (self.in_string, *byte) {
                (true, _) if self.after_backslash => self.after_backslash = false,
                (true, b'\\') => self.after_backslash = true,
                (_, b'"') => self.in_string = !self.in_string,
                (false, b'a'..=b'z' | b'N') if self.word > 0 => {
                    *byte = b'1';
                    self.word -= 1;
                }
                (false, b'N') => {
                    *byte = b'1';
                    self.word = "aN".len();
                }
                (false, b'I') => {
                    *byte = b'1';
                    self.word = "nfinity".len();
                }
                (false, b'[' | b'{') => {
                    self.depth += 1;
                    self.run = 0;
                }
                (false, b']' | b'}') => {
                    self.depth = self.depth.saturating_sub(1);
                    self.run = 0;
                }
                (false, b',') => self.run = 0,
                _ => {}
            }
            if self.depth > DEEPEST || self.run > LONGEST_TOKEN {
                let why = if self.depth > DEEPEST { too_deep() } else { too_long() };
                return Err(io::Error::other(at_line(self.stream.line(), why)));
            }
        }
        Ok(length)
    }
}
