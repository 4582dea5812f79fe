//! Choosing the two columns that hold the ends of the edges.
//!
//! The header's names come first. Without them the first two columns are taken unless the values
//! speak against that, and any doubt is a warning.

use std::cmp::Reverse;

use super::profile::{Column, HALF_SIMPLE, Likeness, SHARED};
use super::{Excerpt, Meaning, Profile, names};
use crate::base::{Error, Order, Result};

/// From this share of simple rows up, a pair does not lose to one that is simpler still.
const MOSTLY_SIMPLE: f64 = 0.9;

/// A pair this simple is taken instead of one with a row counter, as in `1,u,v` without a header.
const NEARLY_ALL_SIMPLE: f64 = 0.98;

/// With more than this share in common, plain columns rival an index or a tag, however simple that is.
const WELL_SHARED: f64 = 0.25;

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
    let all = |pair: [usize; 2], test: fn(&Column) -> bool| {
        pair.iter().all(|&column| profile.columns.get(column).is_some_and(test))
    };
    let mut pairs = names::pairs(excerpt.names.iter().map(String::as_str));
    pairs.retain(|pair| {
        let is_borne_out = all(pair.columns, |column| column.may_hold_ids)
            && !all(pair.columns, Column::is_tag)
            && profile.likeness(pair.columns).shared > 0.0;
        let are_names =
            pair.columns.iter().all(|&column| excerpt.names[column].parse::<u64>().is_err());
        are_names && (pair.is_sure() || is_borne_out)
    });
    // Of ids beside names, the ids tell more nodes apart.
    pairs.order_by_key(|pair| (pair.doubt, Reverse(profile.nodes(pair.columns))));
    let best = pairs.first()?;
    let named = profile.likeness(best.columns);
    let is_rival = |other: &Likeness| {
        other.shared >= SHARED
            && other.simple >= named.simple.min(MOSTLY_SIMPLE)
            && other.columns.iter().all(|column| !named.columns.contains(column))
            && all(other.columns, |column| !column.is_unique())
            && !all(other.columns, Column::is_tag)
            && (best.is_weak()
                || other.shared > named.shared
                || profile.nodes(other.columns) > profile.nodes(named.columns))
    };
    let Some(rival) = profile.candidates().into_iter().find(is_rival) else {
        return Some((named.columns, None));
    };
    if best.is_weak() {
        return None;
    }
    let is_outscored = FAR_AHEAD * named.score() < rival.score()
        && (named.simple < MOSTLY_SIMPLE || is_named(excerpt, rival.columns));
    let rival_wins = all(named.columns, Column::is_tag) || is_outscored;
    if !rival_wins {
        return Some((named.columns, Some(doubt(excerpt, named, rival))));
    }
    if pairs.iter().any(|pair| pair.columns == rival.columns) {
        return Some((rival.columns, None));
    }
    Some((rival.columns, Some(doubt(excerpt, rival, named))))
}

fn by_values(excerpt: &Excerpt, profile: &Profile) -> Result<([usize; 2], Option<String>)> {
    let meaning = |column: usize| {
        excerpt.names.get(column).map_or(Meaning::Unknown, |name| Meaning::of(name))
    };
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
    if usual.shared == 0.0 {
        return instead_of_unrelated(excerpt, profile, usual, candidates);
    }
    Ok(against_rivals(excerpt, profile, usual, candidates))
}

/// The choice when the first two columns have values in common, but other pairs may have too.
fn against_rivals(
    excerpt: &Excerpt,
    profile: &Profile,
    usual: Likeness,
    mut rivals: Vec<Likeness>,
) -> ([usize; 2], Option<String>) {
    let has_unique =
        |pair: &Likeness| pair.columns.iter().any(|&column| profile.columns[column].is_unique());
    let has_tag =
        |pair: &Likeness| pair.columns.iter().any(|&column| profile.columns[column].is_tag());
    rivals.retain(|rival| {
        // An index makes any pair simple.
        let is_as_simple = rival.simple >= usual.simple
            && (has_unique(&usual) || !has_unique(rival) || has_tag(&usual));
        let is_likelier =
            (has_unique(&usual) || has_tag(&usual)) && !has_unique(rival) && !has_tag(rival);
        rival.shared >= usual.shared.min(SHARED)
            && (is_as_simple || is_likelier && rival.shared > usual.shared.min(WELL_SHARED))
    });
    // Small weights stand among the ids by chance.
    let is_sound = usual.simple == 1.0 && !has_unique(&usual);
    rivals.retain(|rival| {
        let is_far_behind = is_sound && usual.shared > FAR_AHEAD * rival.shared;
        (has_tag(&usual) || !has_tag(rival)) && !is_far_behind
    });
    rivals.order_by_key(has_unique);
    let Some(&rival) = rivals.first() else { return (usual.columns, None) };
    let has_counter = usual.columns.iter().any(|&column| profile.columns[column].is_counter);
    let beats_a_counter = has_counter && rival.simple >= NEARLY_ALL_SIMPLE;
    let beats_a_tag = has_tag(&usual) && rival.simple > usual.simple && rival.shared > usual.shared;
    if !has_unique(&rival) && !has_tag(&rival) && (beats_a_counter || beats_a_tag) {
        (rival.columns, Some(doubt(excerpt, rival, usual)))
    } else {
        (usual.columns, Some(doubt(excerpt, usual, rival)))
    }
}

/// The choice when the first two columns have no value in common.
fn instead_of_unrelated(
    excerpt: &Excerpt,
    profile: &Profile,
    usual: Likeness,
    mut rivals: Vec<Likeness>,
) -> Result<([usize; 2], Option<String>)> {
    let columns = |pair: &Likeness| pair.columns.map(|column| &profile.columns[column]);
    let is_plainly_wrong =
        columns(&usual).iter().any(|column| column.is_unique() || column.is_tag());
    let is_tags = |pair: &Likeness| columns(pair).iter().all(|column| column.is_tag());
    rivals.retain(|rival| {
        !is_tags(rival)
            && (is_plainly_wrong || rival.shared >= SHARED && rival.simple >= HALF_SIMPLE)
    });
    let Some(&best) = rivals.first() else { return Ok((usual.columns, None)) };
    let is_as_good = |next: &Likeness| {
        next.simple >= best.simple.min(MOSTLY_SIMPLE) && next.shared >= SHARED.min(best.shared)
    };
    if rivals.get(1).is_some_and(is_as_good) {
        return Err(several_ends(excerpt, &rivals));
    }
    let has_tag = columns(&best).iter().any(|column| column.is_tag());
    if rivals.len() == 1 && is_plainly_wrong && !has_tag {
        Ok((best.columns, None))
    } else if has_tag && is_number_pair(excerpt, best) {
        Ok((usual.columns, Some(doubt(excerpt, usual, best))))
    } else {
        Ok((best.columns, Some(doubt(excerpt, best, usual))))
    }
}

/// Small numbers meet by chance, as a hub's id and a weight do. Names do not.
fn is_number_pair(excerpt: &Excerpt, pair: Likeness) -> bool {
    excerpt.rows[0].record.cell(pair.columns[0]).parse::<f64>().is_ok()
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

fn several_ends(excerpt: &Excerpt, pairs: &[Likeness]) -> Error {
    let listed: Vec<_> =
        pairs.iter().take(LISTED_PAIRS).map(|pair| both(excerpt, pair.columns)).collect();
    Error::invalid(format!(
        "the ends of the edges may be columns {}; choose with --columns A,B",
        listed.join(", or ")
    ))
}
