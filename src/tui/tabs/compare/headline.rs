//! The line that says who wins a search, and the caption that says what it rests on.

use crate::base::text::percent;
use crate::experiment::Subject;

/// How the `leaders` beat the `next`, who is the best of the rest, from the fullest wording to the
/// briefest. `ratio` is the last leader's score, divided by that of `next`. One run speaks of
/// overlays, and names no winner.
pub fn lead(leaders: &[&Subject], next: &Subject, ratio: f64, runs: u32) -> Vec<String> {
    let names: Vec<_> = leaders.iter().map(|leader| leader.short_name()).collect();
    let names = names.join(", ");
    let count = leaders.len();
    let next = next.short_name();
    let margin = if ratio < 11.0 { percent(ratio - 1.0) } else { ">1000%".into() };
    if runs == 1 {
        return vec![
            format!("these overlays only: {names} +{margin} over {next}"),
            format!("this run: {names} +{margin} over {next}"),
            format!("this run: {names} +{margin}"),
            format!("this run: top {count} +{margin}"),
        ];
    }
    if count == 1 {
        return vec![
            format!("{names} wins: {margin} over {next}"),
            format!("{names} wins by {margin}"),
            format!("the first wins by {margin}"),
        ];
    }
    vec![
        format!("{names} lead: {margin} over {next}"),
        format!("{names} lead by {margin}"),
        format!("top {count} beat rest by {margin}"),
    ]
}

/// The caption under the charts, from the fullest wording to the briefest. It starts with `what`
/// they show, or else with the `brief` form of that.
pub fn captions(what: &str, brief: &str, runs: u32) -> Vec<String> {
    const PROTOCOL: &str = "Tab 8 shows how joining by messages changes them.";
    if runs == 1 {
        let remedy = "Set runs to auto to compare models.";
        return vec![
            format!("{what} in one ideal overlay each. {remedy} {PROTOCOL}"),
            format!("{what} in one ideal overlay each (see tab 8). {remedy}"),
            format!("{what} in one ideal overlay each. {remedy}"),
            format!("{what}: one overlay each. {remedy}"),
            format!("{what}: one overlay each. Set runs to auto."),
            format!("{what}: one run"),
            format!("{brief} in one run"),
        ];
    }
    vec![
        format!("{what}, as means of {runs} ideal overlays of each model. {PROTOCOL}"),
        format!("{what}, as means of {runs} ideal overlays (see tab 8)"),
        format!("{what}: means of {runs} overlays each"),
        format!("{what}, {runs} runs"),
        format!("{brief}, means of {runs} runs"),
    ]
}
