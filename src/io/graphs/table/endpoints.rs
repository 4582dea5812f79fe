//! Choosing the two columns that hold the ends of the edges.
//!
//! The header's names come first. Without them the first two columns are taken unless the values
//! speak against that, and any doubt is a warning.

use std::cmp::Reverse;

use super::evidence::{Column, Likeness};
use super::{Evidence, Meaning, Sample, names};
use crate::base::{Error, Result};

/// Ends have at least this share of their values in common, unless the header vouches for them.
const SHARED: f64 = 0.1;

/// The columns, and what is doubtful about them.
pub fn choose(sample: &Sample, evidence: &Evidence) -> Result<([usize; 2], Option<String>)> {
    match by_names(sample, evidence) {
        Some(choice) => Ok(choice),
        None if sample.width <= 2 => Ok(([0, 1], None)),
        None => by_values(sample, evidence),
    }
}

/// Whether the header names these columns as the ends.
pub fn is_named(sample: &Sample, columns: [usize; 2]) -> bool {
    names::pairs(sample.names.iter().map(String::as_str))
        .iter()
        .any(|pair| pair.columns == columns && pair.doubt < 2)
}

/// The pair that the header names, if the values bear it out.
fn by_names(sample: &Sample, evidence: &Evidence) -> Option<([usize; 2], Option<String>)> {
    let all = |pair: [usize; 2], test: fn(&Column) -> bool| {
        pair.iter().all(|&column| evidence.columns.get(column).is_some_and(test))
    };
    let mut pairs = names::pairs(sample.names.iter().map(String::as_str));
    pairs.retain(|pair| {
        let is_borne_out = all(pair.columns, |column| column.may_hold_ids)
            && !all(pair.columns, Column::is_tag)
            && evidence.likeness(pair.columns).shared > 0.0;
        let are_names =
            pair.columns.iter().all(|&column| sample.names[column].parse::<u64>().is_err());
        are_names && (pair.doubt == 0 || is_borne_out)
    });
    // Of ids beside names, the ids tell more nodes apart.
    pairs.sort_by_key(|pair| (pair.doubt, Reverse(evidence.nodes(pair.columns))));
    let best = pairs.first()?;
    let named = evidence.likeness(best.columns);
    let is_rival = |other: &Likeness| {
        other.shared >= SHARED
            && other.simple >= named.simple.min(0.9)
            && other.columns.iter().all(|column| !named.columns.contains(column))
            && all(other.columns, |column| !column.is_unique())
            && !all(other.columns, Column::is_tag)
            && (best.doubt >= 2
                || other.shared > named.shared
                || evidence.nodes(other.columns) > evidence.nodes(named.columns))
    };
    let mut rivals = evidence.candidates().into_iter().filter(is_rival);
    Some(match rivals.next() {
        None => (named.columns, None),
        Some(_) if best.doubt >= 2 => return None,
        Some(rival)
            if all(named.columns, Column::is_tag)
                || named.score() < 0.5 * rival.score()
                    && (named.simple < 0.9 || is_named(sample, rival.columns)) =>
        {
            let is_named_too = pairs.iter().any(|pair| pair.columns == rival.columns);
            (rival.columns, (!is_named_too).then(|| doubt(sample, rival, named)))
        }
        Some(rival) => (named.columns, Some(doubt(sample, named, rival))),
    })
}

fn by_values(sample: &Sample, evidence: &Evidence) -> Result<([usize; 2], Option<String>)> {
    let meaning =
        |column: usize| sample.names.get(column).map_or(Meaning::Unknown, |name| Meaning::of(name));
    let is_index = |column: usize| {
        let is_unnamed = sample.names.get(column).is_some_and(String::is_empty);
        is_unnamed || meaning(column) == Meaning::Index && evidence.columns[column].is_unique()
    };
    let is_attribute = |column: usize| {
        matches!(meaning(column), Meaning::Attribute | Meaning::Count | Meaning::Degree)
    };
    let is_fit = |column: usize| evidence.columns[column].may_hold_ids && !is_attribute(column);
    let mut candidates = evidence.candidates();
    candidates.retain(|pair| pair.columns.into_iter().all(is_fit));
    let is_unindexed = |pair: &Likeness| !pair.columns.into_iter().any(is_index);
    let has_index =
        candidates.iter().any(is_unindexed) || sample.names.first().is_some_and(String::is_empty);
    candidates.retain(|pair| !has_index || is_unindexed(pair));

    let mut usable = (0..evidence.columns.len())
        .filter(|&column| is_fit(column) && !(has_index && is_index(column)));
    let (Some(first), Some(second)) = (usable.next(), usable.next()) else {
        return Err(unsettled(sample, [].into_iter()));
    };
    let usual = evidence.likeness([first, second]);
    candidates.retain(|pair| pair.columns != usual.columns);
    // A table of nodes has an id, and attributes that meet the ids only by chance.
    let names_a_node =
        |column| meaning(column) == Meaning::Node || names::is_an_end(sample.names.get(column));
    let has_ends = usual.shared > 0.0 && names_a_node(second)
        || candidates.iter().any(|pair| is_unindexed(pair) || names_a_node(pair.columns[1]));
    if is_index(first) && !has_ends {
        return Err(unsettled(sample, [].into_iter()));
    }
    if usual.shared == 0.0 {
        return instead_of_unrelated(sample, evidence, usual, candidates);
    }

    let has_unique =
        |pair: &Likeness| pair.columns.iter().any(|&column| evidence.columns[column].is_unique());
    let has_tag =
        |pair: &Likeness| pair.columns.iter().any(|&column| evidence.columns[column].is_tag());
    candidates.retain(|rival| {
        // An index makes any pair simple.
        let is_as_simple = rival.simple >= usual.simple
            && (has_unique(&usual) || !has_unique(rival) || has_tag(&usual));
        let is_likelier =
            (has_unique(&usual) || has_tag(&usual)) && !has_unique(rival) && !has_tag(rival);
        rival.shared >= usual.shared.min(SHARED)
            && (is_as_simple || is_likelier && rival.shared > usual.shared.min(0.25))
    });
    // Small weights stand among the ids by chance.
    let is_sound = usual.simple == 1.0 && !has_unique(&usual);
    candidates.retain(|rival| {
        (has_tag(&usual) || !has_tag(rival)) && !(is_sound && usual.shared > 2.0 * rival.shared)
    });
    candidates.sort_by_key(has_unique);
    let Some(&rival) = candidates.first() else { return Ok((usual.columns, None)) };
    let has_counter = usual.columns.iter().any(|&column| evidence.columns[column].is_counter);
    let is_far_better = !has_unique(&rival)
        && !has_tag(&rival)
        && (has_counter && rival.simple >= 0.98
            || has_tag(&usual) && rival.simple > usual.simple && rival.shared > usual.shared);
    let [taken, other] = if is_far_better { [rival, usual] } else { [usual, rival] };
    Ok((taken.columns, Some(doubt(sample, taken, other))))
}

/// The choice when the first two columns have no value in common.
fn instead_of_unrelated(
    sample: &Sample,
    evidence: &Evidence,
    usual: Likeness,
    mut rivals: Vec<Likeness>,
) -> Result<([usize; 2], Option<String>)> {
    let columns = |pair: &Likeness| pair.columns.map(|column| &evidence.columns[column]);
    let is_plainly_wrong =
        columns(&usual).iter().any(|column| column.is_unique() || column.is_tag());
    let is_tags = |pair: &Likeness| columns(pair).iter().all(|column| column.is_tag());
    rivals.retain(|rival| {
        !is_tags(rival) && (is_plainly_wrong || rival.shared >= SHARED && rival.simple >= 0.5)
    });
    match rivals[..] {
        [] => Ok((usual.columns, None)),
        [best, next, ..]
            if next.simple >= best.simple.min(0.9) && next.shared >= SHARED.min(best.shared) =>
        {
            Err(unsettled(sample, rivals.iter().map(|rival| rival.columns)))
        }
        [best] if is_plainly_wrong && !columns(&best).iter().any(|column| column.is_tag()) => {
            Ok((best.columns, None))
        }
        [best, ..]
            if columns(&best).iter().any(|column| column.is_tag())
                && is_number_pair(sample, best) =>
        {
            Ok((usual.columns, Some(doubt(sample, usual, best))))
        }
        [best, ..] => Ok((best.columns, Some(doubt(sample, best, usual)))),
    }
}

/// Small numbers meet by chance, as a hub's id and a weight do. Names do not.
fn is_number_pair(sample: &Sample, pair: Likeness) -> bool {
    sample.rows[0].record.cell(pair.columns[0]).parse::<f64>().is_ok()
}

fn both(sample: &Sample, [a, b]: [usize; 2]) -> String {
    format!("{} and {}", sample.describe(a), sample.describe(b))
}

fn doubt(sample: &Sample, taken: Likeness, other: Likeness) -> String {
    let [a, b] = other.columns.map(|column| column + 1);
    format!(
        "columns {} were read as the ends of the edges, but {} could be too; to take those, give --columns {a},{b}",
        both(sample, taken.columns),
        both(sample, other.columns)
    )
}

fn unsettled(sample: &Sample, candidates: impl Iterator<Item = [usize; 2]>) -> Error {
    let listed: Vec<_> = candidates.take(4).map(|pair| both(sample, pair)).collect();
    Error::invalid(if listed.is_empty() {
        format!(
            "no two columns look like the ends of edges; choose them with --columns A,B from: {}",
            sample.describe_all()
        )
    } else {
        format!(
            "the ends of the edges may be columns {}; choose with --columns A,B",
            listed.join(", or ")
        )
    })
}
