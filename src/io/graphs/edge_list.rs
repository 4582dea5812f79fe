//! Edge lists in their many dialects, and Cytoscape's SIF.

use foldhash::HashSet;

use super::cell_keys::CellKeys;
use super::cell_text::{is_fraction, is_number, plain};
use super::table::{self, Excerpt, Profile, Record, Row, Separator};
use super::{Reading, builder::Builder};
use crate::base::{Error, Result};
use crate::experiment::Layout;
use crate::io::decode::Lines;

/// In fewer rows, it may be chance that two columns share no id, or that the first row fits the
/// numbers of nodes and edges.
const FEWEST_FOR_A_DOUBT: u64 = 4;

/// `is_named_sif` says whether the file's name ends in `.sif`.
pub(super) fn read(
    mut lines: Lines,
    layout: &Layout,
    is_named_sif: bool,
    builder: &mut Builder,
) -> Result<Reading> {
    let mut excerpt = table::look_ahead(&mut lines, layout)?;
    if layout.header.is_none() && starts_with_a_size_line(&excerpt) {
        excerpt.rows.remove(0);
        excerpt.headers += 1;
    }
    builder.headers = excerpt.headers as u64;
    let mut table = EdgeTable::new(excerpt, layout, is_named_sif)?;
    let EdgeTable { excerpt, ends, .. } = &mut table;
    let skipped = table::each_row(&mut lines, excerpt, |number, record| {
        ends.take(record, builder).map_err(|why| excerpt.refusal_at(number, why))
    })?;
    let format = match (table.ends.is_sif, table.ends.is_bipartite) {
        (true, _) => "SIF",
        (false, true) => "a bipartite edge list",
        (false, false) => "an edge list",
    };
    table.finish(format, layout, builder, skipped)
}

/// Reads rows whose cells and names are known, as those of JSON records are.
pub(super) fn read_records(
    format: &'static str,
    names: Vec<String>,
    rows: &[Row],
    layout: &Layout,
    builder: &mut Builder,
) -> Result<Reading> {
    let mut table = EdgeTable::new(Excerpt::of_records(names, rows), layout, false)?;
    for Row { number, record } in rows {
        table.ends.take(record, builder).map_err(|why| table.excerpt.refusal_at(*number, why))?;
    }
    table.finish(format, layout, builder, 0)
}

/// A table whose columns have been chosen.
struct EdgeTable {
    excerpt: Excerpt,
    profile: Profile,
    ends: Ends,
}

/// Takes the edges out of rows.
struct Ends {
    columns: [usize; 2],
    is_sif: bool,
    /// Whether the second end has ids of its own, which may equal those of the first.
    is_bipartite: bool,
    keys: CellKeys,
    rows: u64,
}

impl Ends {
    #[inline]
    fn take(&mut self, record: &Record, builder: &mut Builder) -> Result<()> {
        let [first, second] = self.columns;
        self.rows += 1;
        let mut key =
            |column| self.keys.key(record, column, &mut builder.ids).map_err(Error::invalid);
        let from = key(first)?;
        if !self.is_sif {
            let mut to = key(second)?;
            if self.is_bipartite {
                // No file has a NUL, so this is no id of the first end.
                to = builder.ids.key(&format!("\0{to}"));
            }
            return builder.edge([from, to]);
        }
        // A row of SIF is a lone node, or a node, a relation and one or more others.
        let width = record.cells().filter(|cell| !cell.is_empty()).count();
        let target_columns = if width == 1 { 0..0 } else { 2..width.max(3) };
        let targets = target_columns.map(key).collect::<Result<Vec<_>>>()?;
        builder.node(from)?;
        targets.into_iter().try_for_each(|to| builder.edge([from, to]))
    }
}

impl EdgeTable {
    fn new(mut excerpt: Excerpt, layout: &Layout, is_named_sif: bool) -> Result<Self> {
        let profile = Profile::of(&excerpt.rows, excerpt.width);
        let is_sif = layout.columns.is_none() && is_sif(&excerpt, &profile, is_named_sif);
        let is_bipartite = excerpt.is_bipartite();
        let mut doubt = None;
        let columns = match &layout.columns {
            Some(asked) => {
                let columns = excerpt.resolve(asked)?.try_into().map_err(|_| {
                    Error::invalid(format!(
                        "an edge has two ends; give two columns of: {}",
                        excerpt.describe_all()
                    ))
                })?;
                doubt = table::doubt_of_lists(&excerpt, &profile, columns, true);
                columns
            }
            None if is_sif => [0, 2],
            None if is_bipartite => [0, 1],
            None => {
                table::other_format(&excerpt, &profile)?;
                let (columns, of_columns) = table::choose(&excerpt, &profile)?;
                let of_lists = table::doubt_of_lists(&excerpt, &profile, columns, false);
                doubt = of_lists.or(of_columns).or_else(|| table::doubt_of_shape(&excerpt));
                columns
            }
        };
        excerpt.warnings.extend(doubt);
        let ends =
            Ends { columns, is_sif, is_bipartite, keys: CellKeys::new(&excerpt, columns), rows: 0 };
        Ok(Self { excerpt, profile, ends })
    }

    /// Adds the doubts that only the whole table can raise.
    fn finish(
        self,
        format: &'static str,
        layout: &Layout,
        builder: &Builder,
        skipped: u64,
    ) -> Result<Reading> {
        let Self { mut excerpt, profile, ends: Ends { columns, is_sif, is_bipartite, keys, rows } } =
            self;
        excerpt.warnings.extend(keys.doubt);
        if layout.header.is_none()
            && let Some(doubt) = doubt_of_counts(&excerpt, &profile, rows)
        {
            excerpt.warnings.push(doubt);
        }
        let is_vouched_for = layout.columns.is_some()
            || is_sif
            || is_bipartite
            || table::is_named(&excerpt, columns);
        let are_unrelated = || {
            let starts: HashSet<_> = builder.edges.iter().map(|[from, _]| from).collect();
            !builder.edges.iter().any(|[_, to]| starts.contains(to))
        };
        if !is_vouched_for
            && rows >= FEWEST_FOR_A_DOUBT
            && profile.likeness(columns).shared == 0.0
            && are_unrelated()
        {
            let [a, b] = columns.map(|column| column + 1);
            let is_unique = |end: usize| profile.columns[columns[end]].is_unique();
            let has_many_words = |row: &Row| row.record.cells().all(|cell| cell.contains(' '));
            let are_descriptions = is_unique(1) && excerpt.rows.iter().all(has_many_words);
            if is_unique(0) && (excerpt.width > 2 || are_descriptions) {
                return Err(Error::invalid(format!(
                    "each of its rows seems to describe one node, and no two columns have an id in common. \
                     If the rows name neighbours, remove all but the ids and give --adjacency. If each is \
                     an edge, give --columns {a},{b}"
                )));
            }
            excerpt.warnings.push(format!(
                "columns {a} and {b} have no id in common, so it was read as a graph of two kinds of node; if \
                 that is right, --columns {a},{b} says so"
            ));
        }
        Ok(excerpt.reading(format, &columns, skipped))
    }
}

/// Matrix Market without its banner: `30 30 56` above rows of two.
fn starts_with_a_size_line(excerpt: &Excerpt) -> bool {
    let Some((first, others)) = excerpt.rows.split_first() else { return false };
    let [Some(rows), Some(columns), Some(entries)] =
        [0, 1, 2].map(|column| plain(first.record.cell(column)))
    else {
        return false;
    };
    let is_count = if excerpt.is_whole {
        entries == others.len() as u64
    } else {
        entries >= others.len() as u64
    };
    rows == columns && first.record.width() == 3 && is_count && others.len() > 1
}

/// A first row such as `30 56` above 56 edges among 30 nodes.
fn doubt_of_counts(excerpt: &Excerpt, profile: &Profile, rows: u64) -> Option<String> {
    if !excerpt.names.is_empty() || rows < FEWEST_FOR_A_DOUBT {
        return None;
    }
    let first = excerpt.rows.first()?;
    let nodes = plain(first.record.cell(0))?;
    let edges = plain(first.record.cell(1))?;
    // The row's own two numbers may be among the ids.
    (edges + 1 == rows && nodes + 2 >= profile.nodes([0, 1]) as u64).then(|| {
        format!(
            "line {} was read as an edge, but it may count the nodes and edges; give --header or --no-header",
            first.number
        )
    })
}

/// A relation between the ends tells SIF: a word that is no node, and that many rows share.
fn is_sif(excerpt: &Excerpt, profile: &Profile, is_named_sif: bool) -> bool {
    let records = || excerpt.rows.iter().map(|row| &row.record);
    let linking = || records().filter(|record| record.width() > 1);
    if !excerpt.names.is_empty()
        || linking().any(|record| record.width() == 2)
        || linking().next().is_none()
    {
        return false;
    }
    let relations: HashSet<_> = linking().map(|record| record.cell(1)).collect();
    let sources: HashSet<_> = records().map(|record| record.cell(0)).collect();
    let targets = || linking().flat_map(|record| record.cells().skip(2));
    let is_relation =
        |word: &&str| !is_number(word) && !Separator::is_arrow(word) && !sources.contains(word);
    let has_own_widths =
        records().any(|record| record.width() != excerpt.width) || excerpt.width == 3;
    let has_numbers_after_names =
        || targets().any(is_number) && !sources.iter().any(|id| is_number(id));
    is_named_sif
        || matches!(excerpt.separator, Separator::Tab | Separator::Spaces)
            && has_own_widths
            && relations.iter().all(is_relation)
            && relations.len().pow(2) <= linking().count()
            && targets().any(|id| sources.contains(id))
            && !has_numbers_after_names()
            && !targets().any(|id| relations.contains(id) || is_fraction(id))
            && profile.likeness([0, 1]).shared == 0.0
}
