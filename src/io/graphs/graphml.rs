//! GraphML.

use std::io::Read;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::sniff::not_read;
use super::{DEEPEST, LONGEST_TOKEN, Reading, builder::Builder, too_deep, too_long};
use crate::base::{Result, text::printable, text::quoted};
use crate::io::decode::{Stream, at_line};

pub(super) fn read(stream: Stream, builder: &mut Builder) -> Result<Reading> {
    let mut reader = Reader::from_reader(stream.take(LONGEST_TOKEN));
    let mut buffer = Vec::new();
    let mut depth = 0usize;
    let mut graphs = 0;
    loop {
        buffer.clear();
        reader.get_mut().set_limit(LONGEST_TOKEN);
        let event = reader.read_event_into(&mut buffer);
        let refuse = |why: &str| at_line(reader.get_ref().get_ref().line(), printable(why));
        if reader.get_ref().limit() == 0 {
            return Err(refuse(&too_long()));
        }
        let id = |tag: &BytesStart, name: &str| {
            let attribute = tag.try_get_attribute(name).ok().flatten();
            let value = attribute.and_then(|attribute| {
                attribute.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
            });
            value.ok_or_else(|| {
                refuse(&format!("this element has no readable `{name}` attribute; add one"))
            })
        };
        let event = event.map_err(|error| refuse(&format!("the XML is broken: {error}")))?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            match (depth, tag.local_name().into_inner()) {
                (0, "graphml") => {}
                (0, root) => return Err(refuse(&other_xml(root))),
                (DEEPEST.., _) => return Err(refuse(&too_deep())),
                (1, "graph") => graphs += 1,
                (_, "hyperedge") => return Err(refuse(&not_read("a hypergraph"))),
                (_, "node") => {
                    let key = builder.key(&id(tag, "id")?);
                    builder.node(key)?;
                }
                (_, "edge") => {
                    let ends = [id(tag, "source")?, id(tag, "target")?].map(|id| builder.key(&id));
                    builder.edge(ends)?;
                }
                _ => {}
            }
        }
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth > 1 => depth -= 1,
            Event::End(_) => break,
            Event::Eof => {
                return Err(refuse(
                    "the file ends before </graphml>; it is cut off, or not GraphML",
                ));
            }
            _ => {}
        }
    }
    let mut reading = Reading::of("GraphML");
    if graphs > 1 {
        reading
            .warnings
            .push(format!("its {graphs} graphs were read as one; save each in a file of its own"));
    }
    Ok(reading)
}

/// Why XML with this root element is refused.
fn other_xml(root: &str) -> String {
    match root.to_lowercase().as_str() {
        "html" | "head" | "body" => {
            "this is an HTML page, perhaps from a failed download; fetch the raw file".into()
        }
        "gexf" => not_read("GEXF"),
        "graph" => not_read("XGMML"),
        _ => not_read(&format!("XML with the root {}", quoted(root))),
    }
}
