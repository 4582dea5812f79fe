//! The line that says who wins.

use ratatui::prelude::*;

use super::ranking::{Ranking, Reading};
use crate::base::text::{count, percent};
use crate::experiment::{Settings, Subject};
use crate::tui::context::Readiness;
use crate::tui::theme::{FAINT, KEY, ink};
use crate::tui::widgets::fitting;

/// Who wins, and by how much over the best of the rest, within `width`.
pub fn of(ranking: &Ranking, width: u16) -> Span<'static> {
    let settings = ranking.shown.settings;
    let subject = |index: usize| ranking.entries[index].subject;
    let all_succeed = ranking.places().all(|(_, score)| score.mean.is_saturated);
    let mut style = KEY;
    let wordings: Vec<String> = match &ranking.tiers[..] {
        [] => Vec::new(),
        _ if ranking.shown.readiness == Readiness::Earlier => {
            return Span::styled("for earlier settings…", FAINT);
        }
        _ if ranking.shown.readiness == Readiness::Rough => {
            return Span::styled("rough; more to come…", FAINT);
        }
        [only] if let [(index, _)] = only[..] => {
            vec![format!("{} alone", subject(index).short_name())]
        }
        _ if all_succeed && settings.has_copies() => vec!["nearly always found".into()],
        _ if all_succeed => {
            vec!["all reach nearly everyone".into(), "nearly everyone reached".into()]
        }
        _ if let Reading::AtCost { messages, .. } = ranking.reading => {
            let cost = count(messages.round() as u64);
            vec![
                format!("estimates for {cost} messages each"),
                format!("for {cost} messages each"),
                format!("for {cost} messages"),
            ]
        }
        [_] if settings.run_count() == 1 => vec!["this run: no clear lead".into()],
        [_] if ranking.reading.is_off_target() => {
            vec!["no clear winner; more runs may tell".into(), "no clear winner".into()]
        }
        [_] => vec!["no clear winner".into()],
        [leaders, rest, ..] => {
            let subjects: Vec<_> = leaders.iter().map(|&(index, _)| subject(index)).collect();
            if let [winner] = subjects[..] {
                style = ink(winner).bold();
            }
            let (_, last_leader) = leaders[leaders.len() - 1];
            let (next, next_score) = rest[0];
            if ranking.reading.is_off_target() {
                nearest(&subjects, settings.run_count())
            } else {
                let ratio = last_leader.mean.value / next_score.mean.value;
                lead(&subjects, subject(next), ratio, settings)
            }
        }
    };
    Span::styled(fitting(wordings, width), style)
}

fn names(subjects: &[&Subject]) -> String {
    subjects.iter().map(|subject| subject.short_name()).collect::<Vec<_>>().join(", ")
}

/// Who is least off target, from the fullest wording to the briefest.
fn nearest(leaders: &[&Subject], runs: u32) -> Vec<String> {
    let names = names(leaders);
    if runs == 1 {
        return vec![format!("these overlays only: {names} nearest"), format!("this run: {names}")];
    }
    if leaders.len() == 1 {
        return vec![format!("{names} holds the law best"), format!("nearest: {names}")];
    }
    vec![
        format!("{names} tie for nearest; more runs may tell"),
        format!("{names} tie for nearest"),
        format!("top {} tie for nearest", leaders.len()),
    ]
}

/// How the `leaders` beat the `next`, who is the best of the rest, from the fullest wording to the
/// briefest. `ratio` is the last leader's score, divided by that of `next`. One run speaks of
/// overlays, and names no winner.
fn lead(leaders: &[&Subject], next: &Subject, ratio: f64, settings: &Settings) -> Vec<String> {
    let names = names(leaders);
    let count = leaders.len();
    let next = next.short_name();
    let margin = if ratio < 11.0 { percent(ratio - 1.0) } else { ">1000%".into() };
    let more = if settings.has_copies() { "more finds" } else { "more peers" };
    if settings.run_count() == 1 {
        return vec![
            format!("these overlays only: {names} +{margin} over {next}"),
            format!("this run: {names} +{margin} over {next}"),
            format!("this run: {names} +{margin}"),
            format!("this run: top {count} +{margin}"),
        ];
    }
    if count == 1 {
        return vec![
            format!("{names} wins: {margin} {more} than {next}"),
            format!("{names} wins: {margin} over {next}"),
            format!("{names} wins by {margin}"),
            format!("the first wins by {margin}"),
        ];
    }
    vec![
        format!("{names} lead: {margin} {more} than {next}"),
        format!("{names} lead: {margin} over {next}"),
        format!("{names} lead by {margin}"),
        format!("top {count} beat rest by {margin}"),
    ]
}
