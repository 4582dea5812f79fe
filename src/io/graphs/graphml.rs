//! GraphML.

use std::io::{self, BufReader, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{builder::Builder, not_read};
use crate::base::{Result, text::printable};
use crate::io::decode::{Lines, at_line};

/// Hands the XML parser one decoded line at a time, so that the line number is always known.
struct Feed<'a> {
    lines: Lines<'a>,
    pending: io::Cursor<String>,
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            let line = self.lines.read().map_err(io::Error::other)?;
            self.pending =
                io::Cursor::new(line.map_or(String::new(), |line| format!("\n{}", line.1)));
        }
        self.pending.read(buffer)
    }
}

pub(super) fn read(first: String, lines: Lines, builder: &mut Builder) -> Result<()> {
    let mut reader =
        Reader::from_reader(BufReader::new(Feed { lines, pending: io::Cursor::new(first) }));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let refuse = |why: &str| at_line(reader.get_ref().get_ref().lines.number, printable(why));
        let id = |tag: &BytesStart, name: &str| {
            let attribute = tag.try_get_attribute(name).ok().flatten();
            let value = attribute.and_then(|attribute| {
                attribute.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
            });
            value.ok_or_else(|| {
                refuse(&format!("this element has no readable `{name}` attribute; add one"))
            })
        };
        match event.map_err(|error| refuse(&format!("the XML is broken: {error}")))? {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().into_inner() {
                "gexf" => return Err(refuse(&not_read("GEXF"))),
                "hyperedge" => return Err(refuse(&not_read("a hypergraph"))),
                "node" => {
                    let key = builder.key(&id(&tag, "id")?);
                    builder.node(key)?;
                }
                "edge" => builder.edge(&id(&tag, "source")?, &id(&tag, "target")?)?,
                _ => {}
            },
            Event::End(tag) if tag.local_name().into_inner() == "graphml" => return Ok(()),
            Event::Eof => {
                return Err(refuse(
                    "the file ends before </graphml>; it is cut off, or not GraphML",
                ));
            }
            _ => {}
        }
    }
}
