//! Checking that the cells of a table hold ids, before they get their keys.

use super::cell_text::{is_error, is_fraction, is_missing, is_number, is_rounded};
use super::ids::Ids;
use super::table::{Excerpt, Hashes, Record};
use crate::base::text::quoted;

/// Ids are numbers if at most so many rows have a word, such as a footer `Total 12`.
const MOST_WORDED_ROWS: usize = 2;

/// Such rows must also be fewer than one in so many.
const WORDED_ONE_IN: usize = 3;

/// Turns cells into keys, in the way that suits the excerpt's ids.
pub(super) struct CellKeys {
    /// A word among such ids is a footer or a slip, not a name.
    are_numbers: bool,
    /// Among ids such as `1.10`, a fraction is no slip.
    are_dotted: bool,
    are_quoted: bool,
    hashes: Hashes,
    pub doubt: Option<String>,
}

impl CellKeys {
    pub fn new(excerpt: &Excerpt, columns: [usize; 2]) -> Self {
        let count = |test: &dyn Fn(&Record, usize) -> bool| {
            excerpt
                .rows
                .iter()
                .filter(|row| columns.iter().any(|&column| test(&row.record, column)))
                .count()
        };
        let worded = count(&|record, column| !is_number(record.cell(column)));
        Self {
            are_numbers: worded <= MOST_WORDED_ROWS && excerpt.rows.len() > WORDED_ONE_IN * worded,
            are_dotted: count(&|record, column| is_fraction(record.cell(column))) > 1,
            are_quoted: 2 * count(&Record::is_quoted) > excerpt.rows.len(),
            hashes: excerpt.hashes,
            doubt: None,
        }
    }

    #[inline]
    pub fn key(&mut self, record: &Record, column: usize, ids: &mut Ids) -> Result<u64, String> {
        let id = record.cell(column);
        if !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(ids.key(id));
        }
        let refuse = |why: &str| Err(format!("{} {why}", quoted(id)));
        let is_absent = is_missing(id) && !record.is_quoted(column);
        if id.is_empty() {
            let remedy = if record.width() > column {
                "fill it in or remove the row"
            } else {
                "each row must be one edge. Give --header if this one is a title, --adjacency if each has \
                 a node and its neighbours, or --degrees for a list of degrees"
            };
            return Err(format!(
                "{} has no node id in column {}; {remedy}",
                record.shown(),
                column + 1
            ));
        } else if is_error(id) || is_absent && (self.are_quoted || self.are_numbers) {
            return refuse("is a missing value, not a node id; mend the line or remove it");
        } else if is_rounded(id) {
            return refuse(
                "has been rounded by a spreadsheet, so ids may have merged; save the column as text",
            );
        } else if self.are_numbers && (!is_number(id) || !self.are_dotted && is_fraction(id)) {
            return refuse(
                "is no whole number, unlike the other ids in its column; each row must be one edge",
            );
        }
        let other = if is_absent {
            "a missing value"
        } else if ["total", "grand total"].iter().any(|sum| id.eq_ignore_ascii_case(sum)) {
            "a sum"
        } else if column == 0 && self.hashes == Hashes::InDoubt && id.starts_with(['#', '%']) {
            "a comment"
        } else if id.contains(" # ") {
            "partly a comment"
        } else {
            return Ok(ids.key(id));
        };
        self.doubt.get_or_insert_with(|| {
            format!("{} was read as a node; if it is {other}, mend its line", quoted(id))
        });
        Ok(ids.key(id))
    }
}
