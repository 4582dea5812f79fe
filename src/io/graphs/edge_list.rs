//! Edge lists in their many dialects, and Cytoscape's SIF.

use foldhash::HashSet;

use super::ids::{is_error, is_fraction, is_missing, is_number, is_rounded, plain, whole};
use super::table::{self, Excerpt, Hashes, Profile, Record, Separator};
use super::{Reading, builder::Builder};
use crate::base::{Error, Result, text::quoted};
use crate::experiment::Layout;
use crate::io::decode::{Lines, at_line};

/// In fewer rows, it may be chance that two columns share no id, or that the first row fits the
/// numbers of nodes and edges.
const FEWEST_FOR_A_DOUBT: u64 = 4;

/// Ids are numbers if at most so many rows have a word, such as a footer `Total 12`.
const MOST_WORDED_ROWS: usize = 2;

/// Such rows must also be fewer than one in so many.
const WORDED_ONE_IN: usize = 3;

/// A number with at most so many digits is below 2⁶³, and so is its own key.
const SAFE_DIGITS: usize = 18;

/// A refusal quotes so many cells of a row.
const QUOTED_CELLS: usize = 8;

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
    builder.dropped.headers = excerpt.headers as u64;
    let profile = Profile::of(&excerpt.rows, excerpt.width);
    let is_sif = layout.columns.is_none() && is_sif(&excerpt, &profile, is_named_sif);
    let columns = match &layout.columns {
        Some(asked) => excerpt.resolve(asked)?.try_into().map_err(|_| {
            Error::invalid(format!(
                "an edge has two ends; give two columns of: {}",
                excerpt.describe_all()
            ))
        })?,
        None if is_sif => [0, 2],
        None => {
            table::other_format(&excerpt)?;
            let (columns, doubt) = table::choose(&excerpt, &profile)?;
            if let Some(doubt) = doubt.or_else(|| table::doubt_of_shape(&excerpt)) {
                excerpt.warnings.push(doubt);
            }
            columns
        }
    };

    let mut ids = Ids::new(&excerpt, columns);
    let mut rows = 0;
    let skipped = table::each_row(&mut lines, &excerpt, |number, record| {
        rows += 1;
        let mut key = |column| ids.key(record, column, builder).map_err(|why| at_line(number, why));
        let from = key(columns[0])?;
        if !is_sif {
            let to = key(columns[1])?;
            return builder.edge([from, to]);
        }
        // A row of SIF is a lone node, or a node, a relation and one or more others.
        let width = record.cells().filter(|cell| !cell.is_empty()).count();
        let target_columns = if width == 1 { 0..0 } else { 2..width.max(3) };
        let targets = target_columns.map(key).collect::<Result<Vec<_>>>()?;
        builder.node(from)?;
        targets.into_iter().try_for_each(|to| builder.edge([from, to]))
    })?;

    if let Some(doubt) = ids.doubt {
        excerpt.warnings.push(doubt);
    }
    if let Some(id) = builder.padded_twin() {
        excerpt.warnings.push(format!(
            "{} and the same number without its zeros were read as two nodes; if they are one, write it in one way",
            quoted(id)
        ));
    }
    if layout.header.is_none()
        && let Some(doubt) = doubt_of_counts(&excerpt, &profile, rows)
    {
        excerpt.warnings.push(doubt);
    }
    let is_vouched_for = layout.columns.is_some() || is_sif || table::is_named(&excerpt, columns);
    if !is_vouched_for
        && rows >= FEWEST_FOR_A_DOUBT
        && profile.likeness(columns).shared == 0.0
        && !builder.has_shared_ends()
    {
        let [a, b] = columns.map(|column| column + 1);
        excerpt.warnings.push(format!(
            "columns {a} and {b} have no id in common; if they are the ends of the edges all the same, give --columns {a},{b}"
        ));
    }
    Ok(excerpt.reading(if is_sif { "SIF" } else { "an edge list" }, &columns, skipped))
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

/// Turns cells into keys, in the way that suits the excerpt's ids.
struct Ids {
    /// A word among such ids is a footer or a slip, not a name.
    are_numbers: bool,
    /// With ids such as `1.10`, `1.0` is not 1.
    are_dotted: bool,
    are_quoted: bool,
    hashes: Hashes,
    doubt: Option<String>,
}

impl Ids {
    fn new(excerpt: &Excerpt, columns: [usize; 2]) -> Self {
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
    fn key(
        &mut self,
        record: &Record,
        column: usize,
        builder: &mut Builder,
    ) -> Result<u64, String> {
        let id = record.cell(column);
        if id.len() <= SAFE_DIGITS
            && let Some(number) = plain(id)
        {
            return Ok(number);
        }
        let refuse = |why: &str| Err(format!("{} {why}", quoted(id)));
        let is_absent = is_missing(id) && !record.is_quoted(column);
        if id.is_empty() {
            let row =
                quoted(record.cells().take(QUOTED_CELLS).collect::<Vec<_>>().join(" ").trim());
            return Err(format!(
                "{row} is not two node ids; mend the line, or use analyze --degrees for a list of degrees"
            ));
        } else if is_error(id) || is_absent && (self.are_quoted || self.are_numbers) {
            return refuse("is a missing value, not a node id; mend the line or remove it");
        } else if is_rounded(id) {
            return refuse(
                "has been rounded by a spreadsheet, so ids may have merged; save the column as text",
            );
        } else if !self.are_dotted
            && let Some(number) = whole(id)
        {
            return Ok(builder.key(itoa::Buffer::new().format(number)));
        } else if self.are_numbers && (!is_number(id) || !self.are_dotted && is_fraction(id)) {
            return refuse(
                "is no whole number, unlike a node id here; mend the line or put # before it",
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
            return Ok(builder.key(id));
        };
        self.doubt.get_or_insert_with(|| {
            format!("{} was read as a node; if it is {other}, mend its line", quoted(id))
        });
        Ok(builder.key(id))
    }
}
