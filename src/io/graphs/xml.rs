//! GraphML and GEXF. Both write `<node id>` and `<edge source target>`. Whatever stands in an
//! attribute's `<data>`, or in an element of another namespace, is no part of the graph.

use std::io::Read;
use std::sync::Arc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use quick_xml::{NsReader, XmlVersion};

use super::{DEEPEST, LONGEST_TOKEN, Reading, builder::Builder, too_deep, too_long};
use crate::base::{Result, text::printable, text::quoted};
use crate::io::decode::{Stream, unreadable};
use crate::io::foreign;

pub(super) fn read(stream: Stream, builder: &mut Builder) -> Result<Reading> {
    let mut reader = NsReader::from_reader(stream.take(LONGEST_TOKEN));
    let mut buffer = Vec::new();
    let mut depth = 0usize;
    let mut own_namespace = None;
    // The depth of the element whose content is being passed over.
    let mut skipped_from = None;
    let mut graphs = 0;
    let mut format = "GraphML";
    loop {
        buffer.clear();
        reader.get_mut().set_limit(LONGEST_TOKEN);
        let event = reader.read_event_into(&mut buffer);
        let refuse = |why: &str| reader.get_ref().get_ref().refuse(printable(why));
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
        let event = event.map_err(|error| match error {
            quick_xml::Error::Io(error) => {
                Arc::try_unwrap(error).map_or_else(|_| refuse("it cannot be read"), unreadable)
            }
            _ => refuse(
                "the XML is broken here; a tag or a quote may be unclosed, or the file cut off",
            ),
        })?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            let namespace = match reader.resolver().resolve_element(tag.name()) {
                (ResolveResult::Bound(namespace), _) => Some(namespace.into_inner()),
                _ => None,
            };
            let name = tag.local_name().into_inner();
            // A root without a namespace leaves it to its graph, as in converted XGMML.
            if depth == 0 || (depth == 1 && name == "graph" && own_namespace.is_none()) {
                own_namespace = namespace.map(String::from);
            }
            let is_foreign =
                namespace.is_some_and(|namespace| Some(namespace) != own_namespace.as_deref());
            if skipped_from.is_none_or(|from| depth <= from) {
                skipped_from = (is_foreign || name == "data").then_some(depth);
            }
            match (depth, name) {
                (0, "graphml") => {}
                (0, "gexf") => format = "GEXF",
                (0, root) => return Err(refuse(&other_xml(root))),
                (DEEPEST.., _) => return Err(refuse(&too_deep())),
                _ if skipped_from.is_some() => {}
                (1, "graph") => graphs += 1,
                (_, "hyperedge") => return Err(refuse(&foreign::without_command("a hypergraph"))),
                (_, "node") => builder.named_node(&id(tag, "id")?)?,
                (_, "edge") => builder.named_edge(&id(tag, "source")?, &id(tag, "target")?)?,
                _ => {}
            }
        }
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof if depth == 0 => break,
            Event::Eof => {
                return Err(refuse("the file ends before its last closing tag; is it cut off?"));
            }
            _ => {}
        }
    }
    let mut reading = Reading::of(format);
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
        "graph" => foreign::XGMML.refusal(),
        _ => foreign::without_command(&format!("XML with the root {}", quoted(root))),
    }
}
