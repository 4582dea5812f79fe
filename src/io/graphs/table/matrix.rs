//! Telling a matrix from a table of edges.

use super::{Excerpt, Row};
use crate::io::foreign;
use crate::io::graphs::cell_text::{amount, is_number};

/// The fewest rows and columns of a matrix, as in `0 1 1`, `1 0 0`, `1 0 0`.
const SMALLEST: usize = 3;

/// The same for a matrix that is told by its symmetry alone, or below an unclear row of labels.
const SMALLEST_UNCLEAR: usize = 4;

/// Why the table is refused, if it is a matrix. Its first row and its first column may hold labels.
pub fn refusal(excerpt: &Excerpt) -> Option<String> {
    let corners = [(0, 0), (0, 1), (1, 0), (1, 1)];
    let matrices: Vec<_> =
        corners.into_iter().filter_map(|(top, left)| Matrix::of(excerpt, top, left)).collect();
    let is_convertible =
        |matrix: &&Matrix| !excerpt.is_of_records && matrix.is_of_one_kind(excerpt.is_whole);
    if let Some(matrix) = matrices.iter().find(is_convertible) {
        return Some(foreign::matrix_refusal(matrix.size, matrix.rows[0].number));
    }
    matrices.first().map(|_| {
        foreign::without_command("a matrix whose rows and columns may be two kinds of node")
    })
}

struct Matrix<'a> {
    rows: &'a [Row],
    /// The column in which the numbers start, and how many each row has.
    left: usize,
    size: usize,
    has_column_labels: bool,
    /// Whether the rows have the labels of the columns, in their order.
    has_same_labels: bool,
}

impl<'a> Matrix<'a> {
    fn of(excerpt: &'a Excerpt, top: usize, left: usize) -> Option<Self> {
        let (above, rows) = excerpt.rows.split_at_checked(top)?;
        let size = excerpt.width.checked_sub(left)?;
        let labels: Vec<_> = match above {
            [labels] => labels.record.cells().collect(),
            _ => excerpt.names.iter().map(String::as_str).collect(),
        };
        let last_labels = &labels[labels.len().saturating_sub(size)..];
        let has_same_labels = left == 1
            && last_labels.len() == size
            && (top == 0 || rows.len() <= size)
            && rows.iter().zip(last_labels).all(|(row, &label)| row.record.cell(0) == label);
        let matrix =
            Self { rows, left, size, has_column_labels: !labels.is_empty(), has_same_labels };
        let is_binary = || matrix.cells().all(|cell| matches!(amount(cell), Some(0 | 1)));
        let has_empty_diagonal =
            || (0..rows.len()).all(|row| amount(matrix.at(row, row)) == Some(0));
        let is_large = size >= SMALLEST_UNCLEAR;
        let has_telling_numbers = || {
            is_binary()
                || size >= rows.len() && has_empty_diagonal()
                || is_large && size == rows.len() && matrix.is_symmetric()
        };
        let is_told = has_same_labels
            || (top == 0 || is_large) && matrix.cells().all(is_number) && has_telling_numbers();
        (rows.len().min(size) >= SMALLEST && is_told).then_some(matrix)
    }

    fn at(&self, row: usize, column: usize) -> &str {
        self.rows[row].record.cell(self.left + column)
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flat_map(|row| row.record.cells().skip(self.left))
    }

    fn is_symmetric(&self) -> bool {
        let is_mirrored = |row| (0..row).all(|column| self.at(row, column) == self.at(column, row));
        (0..self.rows.len()).all(is_mirrored)
    }

    /// Whether row and column i are surely the same node, so that converting it gives the right graph.
    fn is_of_one_kind(&self, is_whole: bool) -> bool {
        let is_square = self.rows.len() == self.size || !is_whole && self.rows.len() < self.size;
        let has_two_sets_of_labels = self.left == 1 && self.has_column_labels;
        is_square
            && self.cells().all(is_number)
            && (self.has_same_labels || !has_two_sets_of_labels && self.is_symmetric())
    }
}
