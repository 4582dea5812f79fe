//! Text in rows and columns. The separator, the header and the columns are told from an excerpt of
//! its first rows; then every row is read in that way.

mod endpoints;
mod excerpt;
mod header;
mod matrix;
mod names;
mod profile;
mod rows;
mod sections;
mod separator;
mod shapes;
mod split;

pub use endpoints::{choose, is_named};
pub use excerpt::{Excerpt, Hashes};
pub use names::{Meaning, is_a_header};
pub use profile::{Column, Profile};
pub use rows::{Row, may_be_a_name};
pub use sections::Sections;
pub use shapes::{doubt_of_degrees, doubt_of_lists, foreign_format, other_format};
pub use split::{Record, Separator};

use super::cell_text::is_error;
use crate::base::Result;
use crate::experiment::Layout;
use crate::io::decode::{Lines, at_line};

/// Whether a line is empty or looks like a comment.
pub fn says_nothing(line: &str) -> bool {
    if line.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let line = line.trim_start_matches([' ', '\t', ',', ';', '"']).trim_end();
    let is_comment = line.starts_with(['#', '%']) && !is_error(line) || line.starts_with("// ");
    let is_rule = line.contains("--") && line.chars().all(|c| "-|:+,; \t".contains(c));
    line.is_empty() || is_comment || is_rule || line.starts_with("sep=")
}

/// Whether more than half of the items pass the test.
pub fn most<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> bool {
    items.into_iter().map(|item| if test(item) { 1 } else { -1 }).sum::<i64>() > 0
}

/// Whether these names include the columns that were asked for, or else the two ends of an edge.
pub fn names_the_ends(names: &[String], layout: &Layout) -> bool {
    match &layout.columns {
        Some(asked) => asked.words().iter().all(|word| names.contains(word)),
        None => !names::pairs(names.iter().map(String::as_str)).is_empty(),
    }
}

/// Tells the separator and the header from the start of `lines`, and leaves that to be read.
pub fn look_ahead(lines: &mut Lines, layout: &Layout) -> Result<Excerpt> {
    let mut excerpt = Excerpt::take(lines)?;
    header::separate(&mut excerpt, layout);
    Ok(excerpt)
}

/// Hands `visit` each row of data with the number of its first line.
pub fn each_row(
    lines: &mut Lines,
    excerpt: &Excerpt,
    mut visit: impl FnMut(u64, &Record) -> Result<()>,
) -> Result<Sections> {
    let mut record = Record::default();
    let mut start = 0;
    let mut sections = Sections::default();
    let longest = lines.longest;
    while let Some((number, line)) = lines.read()? {
        if !record.is_open() {
            start = number;
            if number < excerpt.first_line()
                || says_nothing(&line) && !excerpt.starts_with_a_name(&line)
            {
                sections.skip(number, &line, excerpt.may_be_data(number, &line));
                continue;
            }
        }
        record.take(&line, excerpt.separator);
        if record.is_open() {
            if record.bytes() > longest {
                break;
            }
        } else if excerpt.is_header_again(&record) {
            sections.skip(number, &line, false);
        } else {
            sections.add_row(record.width());
            visit(start, &record)?;
        }
    }
    if record.is_open() {
        return Err(at_line(start, "a quote opens here and never closes; close it, or remove it"));
    }
    Ok(sections)
}
