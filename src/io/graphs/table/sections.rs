//! Whether a table is all of one piece, as its lines show when they are read.

use foldhash::HashSet;

use crate::base::text::quoted;
use crate::io::graphs::cell_text::shape;

/// So many rows of one width make a block.
const SMALLEST_BLOCK: u64 = 4;

/// Two lines are alike if they start with so many words of one shape, or are comments with no more.
const OPENING_WORDS: usize = 2;

/// Counts the lines that are skipped, and notes where the file starts anew.
#[derive(Default)]
pub struct Sections {
    pub skipped: u64,
    rows: u64,
    /// How the comments and headers above the first row start, and any labels below.
    openings: HashSet<String>,
    /// The first later line that starts in the same way, and how many rows stand above it.
    second_opening: Option<(String, u64)>,
    /// The first comment that could as well be a row.
    like_a_row: Option<String>,
    /// The width of the latest row, and the rows above each of the first changes of width.
    width: usize,
    changes: Vec<u64>,
}

impl Sections {
    pub fn skip(&mut self, number: u64, line: &str, is_like_a_row: bool) {
        self.skipped += 1;
        let named = || format!("line {number}, {},", quoted(line));
        if is_like_a_row {
            self.like_a_row.get_or_insert_with(named);
        } else if self.rows == 0 && line.starts_with("# ") {
            // Whatever stands above a plain comment is a part of the preamble.
            self.like_a_row = None;
        }
        let words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let words: Vec<_> = words.take(OPENING_WORDS + 1).collect();
        let is_a_label = words.len() <= OPENING_WORDS && line.starts_with(['#', '%']);
        let opening = match &words[..] {
            [] => return,
            _ if is_a_label => String::new(),
            _ => shape(&words[..words.len().min(OPENING_WORDS)].join(" ")),
        };
        if self.rows > 0 && self.openings.contains(&opening) {
            self.second_opening.get_or_insert_with(|| (named(), self.rows));
        } else if self.rows == 0 || is_a_label {
            self.openings.insert(opening);
        }
    }

    #[inline]
    pub fn add_row(&mut self, width: usize) {
        if self.rows > 0 && width != self.width && self.changes.len() < 2 {
            self.changes.push(self.rows);
        }
        self.width = width;
        self.rows += 1;
    }

    /// A heading that comes again may start a second graph, or say something of the rows below it.
    pub fn doubt_of_skipping(&self) -> Option<String> {
        if let Some(line) = &self.like_a_row {
            return Some(format!(
                "{line} was skipped as a comment; if it is one, put a space after its mark, and otherwise rename its first node"
            ));
        }
        let (line, rows_above) = self.second_opening.as_ref()?;
        (self.rows > *rows_above).then(|| {
            format!(
                "{line} is like an earlier heading, so the file may hold several graphs, or data in \
                 its comments; such lines were skipped, and all rows were read as one whole"
            )
        })
    }

    pub fn doubt_of_widths(&self) -> Option<String> {
        let [above] = self.changes[..] else { return None };
        (above.min(self.rows - above) >= SMALLEST_BLOCK).then(|| {
            format!("its first {above} rows have other columns than the rest, but all were read as edges")
        })
    }
}
