//! What is said in the frames below the table and the charts.

use super::scene::{Row, Scene};
use super::{View, bars};
use crate::base::text::{listed, plural};
use crate::experiment::{Measured, Subject, remark_on_aimless};
use crate::io::figures::Pen;
use crate::measure::Caveat;
use crate::tui::tabs::{one_run_note, readiness_note, ttl_cursors};
use crate::tui::widgets::fitting;

/// The remarks that have room in `width`, the most important first. Each has its wordings, from the
/// fullest to the briefest, and is worded more fully only with the room that the others leave.
fn within(remarks: Vec<Vec<String>>, width: u16) -> String {
    const BETWEEN: &str = " · ";
    let length = |text: &String| (text.chars().count() + BETWEEN.chars().count()) as u16;
    let mut spare = width + BETWEEN.chars().count() as u16;
    let mut kept = Vec::new();
    for wordings in remarks {
        if let Some(briefest) = wordings.last().map(length).filter(|&briefest| briefest <= spare) {
            spare -= briefest;
            kept.push((wordings, briefest));
        }
    }
    let mut texts = Vec::new();
    for (wordings, briefest) in kept {
        let text = fitting(wordings, spare + briefest - BETWEEN.chars().count() as u16);
        spare = spare + briefest - length(&text);
        texts.push(text);
    }
    texts.join(BETWEEN)
}

/// What the table's marks mean. So many of its columns are `hidden`.
pub fn under_the_table(scene: &Scene, hidden: usize, has_changes: bool, width: u16) -> String {
    let grown = &scene.grown;
    let unfinished =
        readiness_note(grown, scene.cx).or_else(|| readiness_note(&scene.searched, scene.cx));
    let mut remarks = vec![Vec::from_iter(unfinished)];
    if hidden > 0 {
        remarks.push(vec![format!("[ ] for {hidden} more")]);
    }
    if let Some(real) =
        grown.results().into_iter().find(|result| result.nodes != grown.settings.params.nodes)
    {
        let size =
            format!("{} has {}", Pen::from(&real.subject).marker, plural(real.nodes, "peer"));
        remarks.push(vec![format!("{size}, so it is not ranked"), size]);
    }
    remarks.push(Vec::from_iter(grown.results().into_iter().find_map(fitted_range)));
    let caveats = grown.caveats();
    if !caveats.is_empty() {
        remarks.push(vec![Caveat::key(&caveats), Caveat::brief_key(&caveats)]);
    }
    if grown.settings.run_count() > 1 {
        remarks.push(vec!["★ best, by more than chance".into(), "★ best".into()]);
    } else {
        remarks.push(vec!["★ best in this run".into(), "★ best".into()]);
    }
    if scene.pinned.is_some() && has_changes {
        remarks.push(vec![
            "grey: relative change from the pin".into(),
            "grey: against the pin".into(),
        ]);
    }
    if scene.view == View::Messages {
        remarks.push(vec!["searches at equal cost".into()]);
    } else if scene.pinned.is_none()
        && !grown.settings.has_copies()
        && grown.settings.run_count() > 1
    {
        remarks.push(vec!["every % is a share of the peers".into()]);
    }
    remarks.push(basis(scene));
    within(remarks, width)
}

/// A model's γ is fitted to all degrees below the cutoff, but a real overlay's only to its tail.
fn fitted_range(result: &Measured) -> Option<String> {
    let Subject::Real(_) = result.subject else { return None };
    let marker = Pen::from(&result.subject).marker;
    Some(format!("γ of {marker} is for degrees ≥ {}", result.fit.as_ref().ok()?.xmin))
}

/// What the numbers rest on.
fn basis(scene: &Scene) -> Vec<String> {
    const IDEAL: &str = "grown with a view of all peers; tab 8 grows them by messages";
    let settings = scene.searched.settings;
    if let Some(warning) = one_run_note(settings) {
        return vec![format!("{warning} to compare the models"), warning, "one run".into()];
    }
    let runs = settings.run_count();
    vec![
        format!("means of {runs} overlays each, {IDEAL}"),
        format!("means of {runs} overlays; tab 8 grows them by messages"),
        format!("means of {runs} overlays each"),
        format!("means of {runs} runs"),
        format!("{runs} runs"),
    ]
}

/// What must be known to read the charts of these `rows`. Without the table, also what they rest on.
pub fn under_the_charts(scene: &Scene, rows: &[Row], has_table: bool, width: u16) -> String {
    let settings = scene.searched.settings;
    let searches = rows.iter().filter_map(|&row| match row {
        Row::Search(search) => Some(search),
        Row::OffTarget => None,
    });
    let cursors: Vec<_> = searches.map(|search| scene.cursor(search)).collect();
    let has_searches = !cursors.is_empty();
    let lowered = ttl_cursors::lowered_key(cursors).filter(|_| scene.view != View::Messages);
    let mut remarks = vec![Vec::from_iter(lowered)];
    if rows.iter().any(|&row| bars::has_a_pin(scene, &scene.ranking(row))) {
        remarks.push(vec![format!("{} pinned {}", Pen::GREY.marker, scene.cx.focus)]);
    }
    if has_searches && settings.has_copies() {
        remarks.push(vec![format!("chance to find {}", settings.copies.item())]);
    }
    // Narrow panels have no room to say this in their titles.
    if rows.len() > 1 && !(settings.has_copies() && scene.view == View::Rate) {
        remarks.push(vec![scene.view.in_brief(&scene.searched, scene.cx.focus)]);
    }
    if !has_table {
        remarks.push(basis(scene));
    }
    let steered = settings.models.iter().filter(|model| model.uses_gamma());
    let steered: Vec<_> = steered.map(|model| model.name()).collect();
    if has_searches && !steered.is_empty() {
        let follow = format!(
            "{} {} γ",
            listed(&steered),
            if steered.len() == 1 { "follows" } else { "follow" }
        );
        remarks.push(vec![
            format!("only {follow}, and Tuning (tab 6) finds the best γ for a search"),
            format!("only {follow}; Tuning finds the best γ for a search"),
            format!("{follow}; see Tuning"),
        ]);
    }
    if rows.contains(&Row::OffTarget) {
        remarks.push(Vec::from_iter(remark_on_aimless(&settings.models)));
    }
    within(remarks, width)
}
