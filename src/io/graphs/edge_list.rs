//! Edge lists in their many dialects, and Cytoscape's SIF.

use foldhash::HashSet;

use super::cell_keys::CellKeys;
use super::cell_text::{is_fraction, is_number};
use super::table::{self, Excerpt, Profile, Record, Row, Sections, Separator};
use super::{Reading, builder::Builder, first_rows};
use crate::base::{Error, Result};
use crate::experiment::Layout;
use crate::io::decode::Lines;

/// In fewer rows, it may be chance that two columns share no id.
const FEWEST_FOR_A_DOUBT: usize = 4;

/// `is_named_sif` says whether the file's name ends in `.sif`.
pub(super) fn read(
    mut lines: Lines,
    layout: &Layout,
    is_named_sif: bool,
    builder: &mut Builder,
) -> Result<Reading> {
    let mut excerpt = table::look_ahead(&mut lines, layout)?;
    if layout.header.is_none() && first_rows::is_a_size_line(&excerpt) {
        excerpt.rows.remove(0);
        excerpt.headers += 1;
    }
    builder.headers = excerpt.headers as u64;
    let mut ends = Ends::choose(&mut excerpt, layout, is_named_sif)?;
    let sections = table::each_row(&mut lines, &excerpt, |number, record| {
        ends.take(record, builder).map_err(|why| excerpt.refusal_at(number, why))
    })?;
    let format = match ends.kind {
        Kind::Edges => "an edge list",
        Kind::Bipartite => "a bipartite edge list",
        Kind::Sif => "SIF",
    };
    if ends.kind == Kind::Edges {
        excerpt.warnings.extend(sections.doubt_of_widths());
    }
    let columns = ends.finish(&mut excerpt, layout, builder)?;
    Ok(excerpt.reading(format, &columns, &sections))
}

/// Reads rows whose cells and names are known, as those of JSON records are.
pub(super) fn read_records(
    format: &'static str,
    names: Vec<String>,
    rows: &[Row],
    layout: &Layout,
    builder: &mut Builder,
) -> Result<Reading> {
    let mut excerpt = Excerpt::of_records(names, rows);
    let mut ends = Ends::choose(&mut excerpt, layout, false)?;
    for Row { number, record } in rows {
        ends.take(record, builder).map_err(|why| excerpt.refusal_at(*number, why))?;
    }
    let columns = ends.finish(&mut excerpt, layout, builder)?;
    Ok(excerpt.reading(format, &columns, &Sections::default()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Edges,
    /// The second end has ids of its own, which may equal those of the first.
    Bipartite,
    /// A row is a lone node, or a node, a relation and one or more others.
    Sif,
}

/// Takes the edges out of rows.
struct Ends {
    kind: Kind,
    columns: [usize; 2],
    profile: Profile,
    keys: CellKeys,
}

impl Ends {
    fn choose(excerpt: &mut Excerpt, layout: &Layout, is_named_sif: bool) -> Result<Self> {
        let profile = Profile::of(&excerpt.rows, excerpt.width);
        let kind = if layout.columns.is_none() && is_sif(excerpt, &profile, is_named_sif) {
            Kind::Sif
        } else if excerpt.is_bipartite() {
            Kind::Bipartite
        } else {
            Kind::Edges
        };
        let (columns, doubt) = match (&layout.columns, kind) {
            (Some(asked), _) => {
                let columns = excerpt.resolve(asked)?.try_into().map_err(|_| {
                    Error::invalid(format!(
                        "an edge has two ends; give two columns of: {}",
                        excerpt.describe_all()
                    ))
                })?;
                (columns, table::doubt_of_lists(excerpt, &profile, columns, true))
            }
            (None, Kind::Sif) => ([0, 2], None),
            (None, Kind::Bipartite) => ([0, 1], None),
            (None, Kind::Edges) => {
                table::other_format(excerpt, &profile)?;
                let (columns, of_columns) = table::choose(excerpt, &profile)?;
                let of_lists = table::doubt_of_lists(excerpt, &profile, columns, false);
                (columns, of_lists.or(of_columns).or_else(|| table::doubt_of_degrees(excerpt)))
            }
        };
        excerpt.warnings.extend(doubt);
        Ok(Self { kind, columns, profile, keys: CellKeys::new(excerpt, columns) })
    }

    #[inline]
    fn take(&mut self, record: &Record, builder: &mut Builder) -> Result<()> {
        let [first, second] = self.columns;
        let mut key =
            |column| self.keys.key(record, column, &mut builder.ids).map_err(Error::invalid);
        let from = key(first)?;
        if self.kind == Kind::Sif {
            let width = record.cells().filter(|cell| !cell.is_empty()).count();
            let target_columns = if width == 1 { 0..0 } else { 2..width.max(3) };
            let targets = target_columns.map(key).collect::<Result<Vec<_>>>()?;
            builder.node(from)?;
            return targets.into_iter().try_for_each(|to| builder.edge([from, to]));
        }
        let mut to = key(second)?;
        if self.kind == Kind::Bipartite {
            // No file has a NUL, so this is no id of the first end.
            to = builder.ids.key(&format!("\0{to}"));
        }
        builder.edge([from, to])
    }

    /// Adds the doubts that only the whole table can raise. Returns the columns.
    fn finish(
        self,
        excerpt: &mut Excerpt,
        layout: &Layout,
        builder: &Builder,
    ) -> Result<[usize; 2]> {
        let Self { kind, columns, profile, keys } = self;
        let edges = &builder.edges[..];
        excerpt.warnings.extend(keys.doubt);
        let ends_in_a_tag = excerpt.width > 2 && edges.len() > 1 && profile.columns[1].is_tag();
        if kind != Kind::Edges || edges.len() < FEWEST_FOR_A_DOUBT && !ends_in_a_tag {
            return Ok(columns);
        }
        excerpt.warnings.extend(first_rows::doubt(excerpt, edges, layout)?);
        let are_unrelated = || {
            let starts: HashSet<_> = edges.iter().map(|[from, _]| from).collect();
            !edges.iter().any(|[_, to]| starts.contains(to))
        };
        let is_vouched_for = layout.columns.is_some() || table::is_named(excerpt, columns);
        if !is_vouched_for && profile.likeness(columns).shared == 0.0 && are_unrelated() {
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
        Ok(columns)
    }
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
