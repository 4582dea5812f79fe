//! What the values in a table's columns say of them.

use foldhash::{HashMap, HashSet};

use super::Row;
use crate::base::Order;
use crate::io::graphs::cell_text::{is_fraction, whole};

/// Later columns are not weighed.
const MOST_COLUMNS: usize = 32;

/// In fewer rows, a column may be unique, count up or keep to one pattern by chance.
pub(super) const FEWEST_FOR_A_PATTERN: usize = 4;

/// Ends have at least this share of their values in common, unless the header vouches for them.
pub(super) const SHARED: f64 = 0.1;

/// In ends that nothing else speaks for, at least this share of the rows is neither a loop nor a
/// repeat.
pub(super) const HALF_SIMPLE: f64 = 0.5;

/// What the values say of each column.
pub struct Profile {
    pub columns: Vec<Column>,
}

pub struct Column {
    /// Its cells as numbers that are equal if the cells are.
    values: Vec<u32>,
    distinct: HashSet<u32>,
    /// Whether at least half of its cells are filled, and not with fractions.
    pub may_hold_ids: bool,
    /// Whether it counts up by one.
    is_counter: bool,
}

/// How much two columns look like the ends of edges.
#[derive(Clone, Copy, Debug, Default)]
pub struct Likeness {
    pub columns: [usize; 2],
    /// How many values they have, and the share of those that stand in both.
    pub nodes: usize,
    pub shared: f64,
    /// The share of rows that are neither a loop nor a repeat.
    pub simple: f64,
    /// How many of the two are nearly constant.
    pub tags: usize,
    /// Whether one of them never repeats, and whether it even counts up.
    pub has_index: bool,
    pub has_counter: bool,
}

impl Column {
    /// Whether no two rows agree, among enough of them for that to mean something.
    pub fn is_unique(&self) -> bool {
        self.values.len() >= FEWEST_FOR_A_PATTERN && self.distinct.len() == self.values.len()
    }

    /// Whether it is nearly constant, as a relation or a tag is.
    pub fn is_tag(&self) -> bool {
        self.distinct.len().pow(2) <= self.values.len()
    }
}

impl Profile {
    pub fn of(rows: &[Row], width: usize) -> Self {
        let mut codes = HashMap::default();
        let column = |column| {
            let cells = || rows.iter().map(move |row| row.record.cell(column));
            let code = |cell| {
                let next = codes.len() as u32;
                // `3` and `3.0` are one value; any other cell is known by its text.
                let value = whole(cell).ok_or(cell);
                *codes.entry(value).or_insert(next)
            };
            let values: Vec<u32> = cells().map(code).collect();
            let unfit = cells().filter(|cell| cell.is_empty() || is_fraction(cell)).count();
            let follows = |(a, b)| whole(a).is_some_and(|a| whole(b) == a.checked_add(1));
            Column {
                distinct: values.iter().copied().collect(),
                values,
                may_hold_ids: 2 * unfit <= rows.len(),
                is_counter: rows.len() >= FEWEST_FOR_A_PATTERN
                    && cells().zip(cells().skip(1)).all(follows),
            }
        };
        Self { columns: (0..width.clamp(2, MOST_COLUMNS)).map(column).collect() }
    }

    pub fn likeness(&self, columns: [usize; 2]) -> Likeness {
        let [Some(a), Some(b)] = columns.map(|column| self.columns.get(column)) else {
            return Likeness { columns, ..Likeness::default() };
        };
        let both = a.distinct.intersection(&b.distinct).count();
        let nodes = a.distinct.len() + b.distinct.len() - both;
        let edges: HashSet<_> = a.values.iter().zip(&b.values).filter(|(a, b)| a != b).collect();
        Likeness {
            columns,
            nodes,
            shared: both as f64 / nodes.max(1) as f64,
            simple: edges.len() as f64 / a.values.len().max(1) as f64,
            tags: usize::from(a.is_tag()) + usize::from(b.is_tag()),
            has_index: a.is_unique() || b.is_unique(),
            has_counter: a.is_counter || b.is_counter,
        }
    }

    /// The pairs of columns that may hold ids and have values in common, the likeliest first.
    pub fn candidates(&self) -> Vec<Likeness> {
        let fit = || (0..self.columns.len()).filter(|&column| self.columns[column].may_hold_ids);
        let pairs = fit().flat_map(|a| fit().filter(move |&b| b > a).map(move |b| [a, b]));
        let mut found: Vec<_> =
            pairs.map(|pair| self.likeness(pair)).filter(|pair| pair.shared > 0.0).collect();
        found.order_by(|a, b| b.score().total_cmp(&a.score()));
        found
    }
}

impl Likeness {
    /// Whether a column looks more like an index or a tag than like an end.
    pub fn is_odd(self) -> bool {
        self.has_index || self.tags > 0
    }

    pub fn score(self) -> f64 {
        self.shared * self.simple.powi(2)
    }
}
