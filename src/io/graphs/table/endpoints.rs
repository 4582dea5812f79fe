//! Choosing the two columns that hold the ends of the edges.
//!
//! The header's names come first. Without them the first two columns are taken unless the values
//! speak against that, and any doubt is a warning.

use std::cmp::Reverse;

use super::profile::{HALF_SIMPLE, Likeness, SHARED};
use super::{Excerpt, Meaning, Profile, names};
use crate::base::{Error, Order, Result};
use crate::io::graphs::cell_text::is_number;

/// From this share of simple rows up, a pair does not lose to one that is simpler still.
const MOSTLY_SIMPLE: f64 = 0.9;

/// A pair this simple is taken instead of one with a row counter, as in `1,u,v` without a header.
const NEARLY_ALL_SIMPLE: f64 = 0.98;

/// One pair is far ahead of another when it leads by more than this factor.
const FAR_AHEAD: f64 = 2.0;

/// A refusal lists so many of the possible pairs.
const LISTED_PAIRS: usize = 4;

/// The columns, and what is doubtful about them.
pub fn choose(excerpt: &Excerpt, profile: &Profile) -> Result<([usize; 2], Option<String>)> {
    match by_names(excerpt, profile) {
        Some(choice) => Ok(choice),
        None if excerpt.width <= 2 => Ok(([0, 1], None)),
        None => by_values(excerpt, profile),
    }
}

/// Whether the header names these columns as the ends.
pub fn is_named(excerpt: &Excerpt, columns: [usize; 2]) -> bool {
    names::pairs(excerpt.names.iter().map(String::as_str))
        .iter()
        .any(|pair| pair.columns == columns && !pair.is_weak())
}

/// The pair that the header names, if the values bear it out.
fn by_names(excerpt: &Excerpt, profile: &Profile) -> Option<([usize; 2], Option<String>)> {
    let mut pairs = names::pairs(excerpt.names.iter().map(String::as_str));
    let candidates = profile.candidates();
    pairs.retain(|pair| {
        let is_unrivalled = candidates.is_empty() && pair.names_nodes() && !pair.is_weak();
        let is_borne_out =
            candidates.iter().any(|seen| seen.columns == pair.columns && seen.tags < 2);
        let are_names =
            pair.columns.iter().all(|&column| excerpt.names[column].parse::<u64>().is_err());
        are_names && (pair.is_sure() || is_borne_out || is_unrivalled)
    });
    // Of ids beside names, the ids tell more nodes apart.
    pairs.order_by_key(|pair| (pair.doubt, Reverse(profile.likeness(pair.columns).nodes)));
    let best = pairs.first()?;
    let named = profile.likeness(best.columns);
    let is_rival = |other: &Likeness| {
        other.shared >= SHARED
            && other.simple >= named.simple.min(MOSTLY_SIMPLE)
            && other.columns.iter().all(|column| !named.columns.contains(column))
            && !other.has_index
            && other.tags < 2
            && (best.is_weak() || other.shared > named.shared || other.nodes > named.nodes)
    };
    let Some(rival) = candidates.into_iter().find(is_rival) else {
        return Some((named.columns, None));
    };
    if best.is_weak() {
        return None;
    }
    let is_outscored = FAR_AHEAD * named.score() < rival.score()
        && (named.simple < MOSTLY_SIMPLE || is_named(excerpt, rival.columns));
    let rival_wins = named.tags == 2 || is_outscored;
    if !rival_wins {
        return Some((named.columns, Some(doubt(excerpt, named, rival))));
    }
    if pairs.iter().any(|pair| pair.columns == rival.columns) {
        return Some((rival.columns, None));
    }
    Some((rival.columns, Some(doubt(excerpt, rival, named))))
}

fn by_values(excerpt: &Excerpt, profile: &Profile) -> Result<([usize; 2], Option<String>)> {
    let meaning = |column| excerpt.meaning(column);
    let is_index = |column: usize| {
        let is_unnamed = excerpt.names.get(column).is_some_and(String::is_empty);
        is_unnamed || meaning(column) == Meaning::Index && profile.columns[column].is_unique()
    };
    let is_attribute = |column: usize| {
        matches!(meaning(column), Meaning::Attribute | Meaning::Count | Meaning::Degree)
    };
    let is_fit = |column: usize| profile.columns[column].may_hold_ids && !is_attribute(column);
    let mut candidates = profile.candidates();
    candidates.retain(|pair| pair.columns.into_iter().all(is_fit));
    let is_unindexed = |pair: &Likeness| !pair.columns.into_iter().any(is_index);
    let has_index =
        candidates.iter().any(is_unindexed) || excerpt.names.first().is_some_and(String::is_empty);
    candidates.retain(|pair| !has_index || is_unindexed(pair));

    let mut usable = (0..profile.columns.len())
        .filter(|&column| is_fit(column) && !(has_index && is_index(column)));
    let (Some(first), Some(second)) = (usable.next(), usable.next()) else {
        return Err(no_ends(excerpt));
    };
    let usual = profile.likeness([first, second]);
    candidates.retain(|pair| pair.columns != usual.columns);
    // A table of nodes has an id, and attributes that meet the ids only by chance.
    let names_a_node =
        |column| meaning(column) == Meaning::Node || names::is_an_end(excerpt.names.get(column));
    let has_ends = usual.shared > 0.0 && names_a_node(second)
        || candidates.iter().any(|pair| is_unindexed(pair) || names_a_node(pair.columns[1]));
    if is_index(first) && !has_ends {
        return Err(no_ends(excerpt));
    }
    candidates.retain(|&other| is_rival(other, usual));
    let are_unrelated = usual.shared == 0.0;
    if !are_unrelated {
        candidates.order_by_key(|pair| pair.has_index);
    }
    let Some(&rival) = candidates.first() else { return Ok((usual.columns, None)) };
    let is_as_good = |next: &Likeness| {
        next.simple >= rival.simple.min(MOSTLY_SIMPLE) && next.shared >= SHARED.min(rival.shared)
    };
    if are_unrelated && candidates.get(1).is_some_and(is_as_good) {
        let pairs = candidates.iter().take(LISTED_PAIRS).map(|pair| both(excerpt, pair.columns));
        return Err(Error::invalid(format!(
            "the ends of the edges may be columns {}; choose with --columns A,B",
            pairs.collect::<Vec<_>>().join(", or ")
        )));
    }
    let rival_wins = if are_unrelated {
        // Small numbers meet by chance, as a hub's id and a weight do. Names do not.
        rival.tags == 0 || !is_number(excerpt.rows[0].record.cell(rival.columns[0]))
    } else {
        let beats_a_counter = usual.has_counter && rival.simple >= NEARLY_ALL_SIMPLE;
        let beats_a_tag =
            usual.tags > 0 && rival.simple > usual.simple && rival.shared > usual.shared;
        !rival.is_odd() && (beats_a_counter || beats_a_tag)
    };
    let is_plain = are_unrelated && usual.is_odd() && candidates.len() == 1 && rival.tags == 0;
    let [taken, other] = if rival_wins { [rival, usual] } else { [usual, rival] };
    Ok((taken.columns, (!is_plain).then(|| doubt(excerpt, taken, other))))
}

/// Whether another pair of columns could be the ends instead of the usual, first two.
fn is_rival(other: Likeness, usual: Likeness) -> bool {
    if usual.shared == 0.0 {
        let is_convincing = other.shared >= SHARED && other.simple >= HALF_SIMPLE;
        return other.tags < 2 && (usual.is_odd() || is_convincing);
    }
    // An index makes any pair simple, and small weights stand among the ids by chance.
    let is_as_simple = other.simple >= usual.simple && (usual.is_odd() || !other.has_index);
    let is_far_behind =
        usual.simple == 1.0 && !usual.has_index && usual.shared > FAR_AHEAD * other.shared;
    other.shared >= usual.shared.min(SHARED)
        && (usual.tags > 0 || other.tags == 0)
        && (is_as_simple || usual.is_odd() && !other.is_odd())
        && !is_far_behind
}

fn both(excerpt: &Excerpt, [a, b]: [usize; 2]) -> String {
    format!("{} and {}", excerpt.describe(a), excerpt.describe(b))
}

fn doubt(excerpt: &Excerpt, taken: Likeness, other: Likeness) -> String {
    let [a, b] = other.columns.map(|column| column + 1);
    format!(
        "columns {} were read as the ends of the edges, but {} could be too; to take those, give --columns {a},{b}",
        both(excerpt, taken.columns),
        both(excerpt, other.columns)
    )
}

fn no_ends(excerpt: &Excerpt) -> Error {
    Error::invalid(format!(
        "no two columns look like the ends of edges; choose them with --columns A,B from: {}",
        excerpt.describe_all()
    ))
}
