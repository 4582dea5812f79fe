//! GML: keys, each followed by a value or by a list in square brackets.

use std::io::BufRead;

use super::{DEEPEST, LONGEST_TOKEN, Reading, builder::Builder, too_deep, too_long};
use crate::base::{Error, Result, text::quoted};
use crate::io::decode::{Stream, at_line, unreadable};

enum Token {
    Open,
    Close,
    /// A key, a number, or a string without its quotes.
    Text(String),
}

struct Tokens<'a> {
    stream: Stream<'a>,
}

impl Tokens<'_> {
    fn refuse(&self, why: impl std::fmt::Display) -> Error {
        at_line(self.stream.line(), why)
    }

    /// The bytes before the first that `ends` them, and that one, which stays unread.
    fn until(&mut self, ends: impl Fn(u8) -> bool) -> Result<(Vec<u8>, Option<u8>)> {
        let mut taken = Vec::new();
        while taken.len() as u64 <= LONGEST_TOKEN {
            let chunk = self.stream.fill_buf().map_err(unreadable)?;
            let length = chunk.iter().position(|&byte| ends(byte)).unwrap_or(chunk.len());
            let end = chunk.get(length).copied();
            let is_over = chunk.is_empty();
            taken.extend(&chunk[..length]);
            self.stream.consume(length);
            if end.is_some() || is_over {
                return Ok((taken, end));
            }
        }
        Err(self.refuse(too_long()))
    }

    fn next(&mut self) -> Result<Option<Token>> {
        let text = |bytes: Vec<u8>| Token::Text(String::from_utf8_lossy(&bytes).into_owned());
        loop {
            let (_, first) = self.until(|byte| !byte.is_ascii_whitespace())?;
            match first {
                None => return Ok(None),
                Some(b'#') => {
                    self.until(|byte| byte == b'\n')?;
                }
                Some(b'[') => {
                    self.stream.consume(1);
                    return Ok(Some(Token::Open));
                }
                Some(b']') => {
                    self.stream.consume(1);
                    return Ok(Some(Token::Close));
                }
                Some(b'"') => {
                    self.stream.consume(1);
                    let (string, closing_quote) = self.until(|byte| byte == b'"')?;
                    if closing_quote.is_some() {
                        self.stream.consume(1);
                    }
                    return Ok(Some(text(string)));
                }
                Some(_) => {
                    let (word, _) =
                        self.until(|byte| byte.is_ascii_whitespace() || b"[]".contains(&byte))?;
                    return Ok(Some(text(word)));
                }
            }
        }
    }
}

/// The keys of the node or edge that is being read.
#[derive(Default)]
struct Element {
    id: Option<u64>,
    source: Option<u64>,
    target: Option<u64>,
}

pub(super) fn read(stream: Stream, builder: &mut Builder) -> Result<Reading> {
    let mut tokens = Tokens { stream };
    let mut path = Vec::<String>::new();
    let mut element = Element::default();
    let mut graphs = 0;
    while let Some(token) = tokens.next()? {
        let inside = match &path[..] {
            [graph, inside] if graph == "graph" => inside.as_str(),
            _ => "",
        };
        let key = match token {
            Token::Text(key) => key.to_lowercase(),
            Token::Close if !path.is_empty() => {
                match (inside, &element) {
                    ("node", &Element { id: Some(id), .. }) => builder.node(id)?,
                    ("edge", &Element { source: Some(u), target: Some(v), .. }) => {
                        builder.edge([u, v])?;
                    }
                    ("node", _) => return Err(tokens.refuse("this node has no `id`; add one")),
                    ("edge", _) => {
                        return Err(tokens.refuse("this edge needs a `source` and a `target`"));
                    }
                    _ => {}
                }
                path.pop();
                continue;
            }
            Token::Open | Token::Close => {
                return Err(tokens.refuse("the GML is broken: a bracket stands where a key should"));
            }
        };
        let mut key_of = |id: String| builder.ids.key(&id);
        match (tokens.next()?, inside, key.as_str()) {
            (Some(Token::Text(id)), "node", "id") => element.id = Some(key_of(id)),
            (Some(Token::Text(id)), "edge", "source") => element.source = Some(key_of(id)),
            (Some(Token::Text(id)), "edge", "target") => element.target = Some(key_of(id)),
            (Some(Token::Text(_)), ..) => {}
            (Some(Token::Open), ..) if path.len() >= DEEPEST => {
                return Err(tokens.refuse(too_deep()));
            }
            (Some(Token::Open), ..) => {
                graphs += u32::from(path.is_empty() && key == "graph");
                if graphs > 1 {
                    return Err(
                        tokens.refuse("a second graph starts here; save each in a file of its own")
                    );
                }
                if path.len() == 1 {
                    element = Element::default();
                }
                path.push(key);
            }
            (Some(Token::Close), ..) => {
                return Err(
                    tokens.refuse(format!("the GML is broken: {} has no value", quoted(&key)))
                );
            }
            (None, ..) => path.push(key),
        }
    }
    if !path.is_empty() {
        return Err(tokens.refuse("the file ends before its closing `]`; is it cut off?"));
    }
    Ok(Reading::of("GML"))
}
