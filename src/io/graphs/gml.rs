//! GML: keys, each followed by a value or by a list in square brackets.

use std::io::BufRead;

use super::{DEEPEST, LONGEST_TOKEN, Reading, builder::Builder, too_deep, too_long};
use crate::base::{Result, text::quoted};
use crate::io::decode::{Stream, unreadable};

enum Token {
    Open,
    Close,
    /// A key, a number, or a string without its quotes.
    Text(String),
}

/// The bytes before the first that `ends` them. That one stays unread.
fn until(stream: &mut Stream, ends: impl Fn(u8) -> bool) -> Result<String> {
    let mut taken = Vec::new();
    while taken.len() as u64 <= LONGEST_TOKEN {
        let chunk = stream.fill_buf().map_err(unreadable)?;
        let length = chunk.iter().position(|&byte| ends(byte)).unwrap_or(chunk.len());
        let is_over = length < chunk.len() || chunk.is_empty();
        taken.extend(&chunk[..length]);
        stream.consume(length);
        if is_over {
            return Ok(String::from_utf8_lossy(&taken).into_owned());
        }
    }
    Err(stream.refuse(too_long()))
}

fn next_token(stream: &mut Stream) -> Result<Option<Token>> {
    loop {
        until(stream, |byte| !byte.is_ascii_whitespace())?;
        let token = match stream.fill_buf().map_err(unreadable)?.first() {
            None => return Ok(None),
            Some(b'#') => {
                until(stream, |byte| byte == b'\n')?;
                continue;
            }
            Some(b'[') => Token::Open,
            Some(b']') => Token::Close,
            Some(b'"') => {
                stream.consume(1);
                Token::Text(until(stream, |byte| byte == b'"')?)
            }
            Some(_) => {
                let ends = |byte: u8| byte.is_ascii_whitespace() || b"[]".contains(&byte);
                return Ok(Some(Token::Text(until(stream, ends)?)));
            }
        };
        // The bracket, or the closing quote.
        stream.consume(1);
        return Ok(Some(token));
    }
}

/// The keys of the node or edge that is being read.
#[derive(Default)]
struct Element {
    id: Option<Field>,
    source: Option<Field>,
    target: Option<Field>,
}

struct Field {
    id: String,
    /// Whether its key is in lower case, as the format has it.
    is_exact: bool,
}

impl Field {
    /// The first exact key counts. Beside it, one such as `Source` is an attribute.
    fn offer(self, place: &mut Option<Self>) {
        if place.as_ref().is_none_or(|known| self.is_exact && !known.is_exact) {
            *place = Some(self);
        }
    }
}

pub(super) fn read(mut stream: Stream, builder: &mut Builder) -> Result<Reading> {
    let mut path = Vec::<String>::new();
    let mut element = Element::default();
    let mut graphs = 0;
    while let Some(token) = next_token(&mut stream)? {
        let inside = match &path[..] {
            [graph, inside] if graph == "graph" => inside.as_str(),
            _ => "",
        };
        let written = match token {
            Token::Text(key) => key,
            Token::Close if !path.is_empty() => {
                match (inside, &element) {
                    ("node", Element { id: Some(node), .. }) => builder.named_node(&node.id)?,
                    ("edge", Element { source: Some(u), target: Some(v), .. }) => {
                        builder.named_edge(&u.id, &v.id)?;
                    }
                    ("node", _) => return Err(stream.refuse("this node has no `id`; add one")),
                    ("edge", _) => {
                        return Err(stream.refuse("this edge needs a `source` and a `target`"));
                    }
                    _ => {}
                }
                path.pop();
                continue;
            }
            Token::Open | Token::Close => {
                return Err(stream.refuse("the GML is broken: a bracket stands where a key should"));
            }
        };
        let key = written.to_lowercase();
        let field = |id: String| Field { id, is_exact: key == written };
        match (next_token(&mut stream)?, inside, key.as_str()) {
            (Some(Token::Text(id)), "node", "id") => field(id).offer(&mut element.id),
            (Some(Token::Text(id)), "edge", "source") => field(id).offer(&mut element.source),
            (Some(Token::Text(id)), "edge", "target") => field(id).offer(&mut element.target),
            (Some(Token::Text(_)), ..) => {}
            (Some(Token::Open), ..) if path.len() >= DEEPEST => {
                return Err(stream.refuse(too_deep()));
            }
            (Some(Token::Open), ..) => {
                graphs += u32::from(path.is_empty() && key == "graph");
                if graphs > 1 {
                    return Err(
                        stream.refuse("a second graph starts here; save each in a file of its own")
                    );
                }
                if path.len() == 1 {
                    element = Element::default();
                }
                path.push(key);
            }
            (Some(Token::Close), ..) => {
                return Err(
                    stream.refuse(format!("the GML is broken: {} has no value", quoted(&key)))
                );
            }
            (None, ..) => path.push(key),
        }
    }
    if !path.is_empty() {
        return Err(stream.refuse("the file ends before its closing `]`; is it cut off?"));
    }
    Ok(Reading::of("GML"))
}
