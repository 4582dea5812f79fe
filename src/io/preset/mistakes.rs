//! The causes of what the RON parser refuses.

use ron::error::SpannedError;

use crate::base::text::{likeliest, printable, quoted};
use crate::base::{Error, Result};
use crate::io::decode::at_line;

pub const BACKSLASHES: &str =
    r"a backslash starts an escape, so write a path as C:/data/net.txt or C:\\data\\net.txt";

/// The text without its comments and the insides of its strings. Its lines keep their numbers.
fn outline(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    let mut in_string = false;
    // Block comments can nest.
    let mut comments = 0;
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            '\n' => kept.push(first),
            '\\' if in_string && rest[1..].starts_with(['"', '\\']) => length = 2,
            '"' if comments == 0 => {
                in_string = !in_string;
                kept.push(first);
            }
            _ if in_string => {}
            _ if rest.starts_with("/*") => {
                comments += 1;
                length = 2;
            }
            _ if comments > 0 && rest.starts_with("*/") => {
                comments -= 1;
                length = 2;
            }
            _ if comments > 0 => {}
            _ if rest.starts_with("//") => length = rest.find('\n').unwrap_or(rest.len()),
            _ => kept.push(first),
        }
        rest = &rest[length..];
    }
    kept
}

/// Refuses what the parser would explain badly, or take very long over.
pub fn check_outline(text: &str) -> Result<()> {
    let outline = outline(text);
    if outline.trim().is_empty() {
        return Err(Error::invalid("it is empty; a preset looks like (k: 2, m: 50, gamma: 3)"));
    }
    let first_sign = outline.chars().find(|sign| "(:[{=".contains(*sign));
    if first_sign == Some(':') {
        return Err(Error::invalid(
            "its fields stand in no brackets; put ( before the first and ) after the last",
        ));
    }
    if outline.matches(['(', '[', '{']).count() > 200 {
        return Err(Error::invalid(
            "it has more than 200 brackets, and a preset needs five; is it one?",
        ));
    }
    Ok(())
}

pub fn explain(error: &SpannedError, text: &str) -> Error {
    let number = error.span.end.line.clamp(1, text.trim_end().lines().count().max(1));
    let outline = outline(text);
    let line = outline.lines().nth(number - 1).unwrap_or_default();
    let has_decimal_comma = line
        .as_bytes()
        .windows(3)
        .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    let is_hash_comment =
        |line: &str| line.contains('#') && !line.contains("#!") && !line.contains("r#");
    let cause = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            match likeliest(found, expected.iter().copied()) {
                Some(field) => {
                    format!("there is no field {}; did you mean `{field}`?", quoted(found))
                }
                None => format!("there is no field {}; use {}", quoted(found), expected.join(", ")),
            }
        }
        ron::Error::InvalidEscape(_) => BACKSLASHES.into(),
        _ if is_hash_comment(line) => "`#` starts no comment in a preset; use //".into(),
        _ if has_decimal_comma => {
            "a comma ends a field; write numbers as 2.5 and 10000, with no comma inside".into()
        }
        _ if outline.matches('(').count() > outline.matches(')').count() => {
            "the closing `)` is missing; is the file cut off?".into()
        }
        other => printable(&other.to_string()),
    };
    at_line(number as u64, cause)
}
