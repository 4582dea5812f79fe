//! The numbers in the table, line by line.

use ratatui::prelude::*;

use super::View;
use super::ranking::{Ranking, Reading};
use super::scene::{Row, Scene};
use crate::base::text::{percent, three_digits, tick};
use crate::experiment::{Measured, RankedTtl};
use crate::measure::Search;
use crate::tui::context::{Comparison, Readiness};
use crate::tui::tabs::gamma_change;
use crate::tui::theme::{FAINT, PLAIN, ink};
use crate::tui::widgets::clear_change;

/// A share as a percentage, with enough digits that a winner does not read the same as the next.
pub fn share(share: f64) -> String {
    match 100.0 * share {
        percent @ 9.995..99.5 => format!("{percent:.1}%"),
        percent @ 0.0995..9.995 => format!("{percent:.2}%"),
        percent @ 0.00001..0.0995 => {
            format!("{percent:.*}%", (1.0 - percent.log10().floor()) as usize)
        }
        _ => percent(share),
    }
}

#[derive(Default)]
pub struct Cell {
    pub value: String,
    style: Style,
    is_best: bool,
    /// How it differs from the pinned value.
    change: Option<String>,
}

impl Cell {
    pub fn new(value: String, style: Style) -> Self {
        Self { value, style, ..Self::default() }
    }

    /// The value ends after `digits` columns, so that those above each other line up.
    pub fn line(&self, digits: usize, with_change: bool) -> Line<'static> {
        let star = if self.is_best { "★" } else { " " };
        let mut line =
            Line::from(Span::styled(format!("{:>digits$}{star}", self.value), self.style));
        if let Some(change) = self.change.as_ref().filter(|_| with_change) {
            let gap = if self.is_best { " " } else { "" };
            line.push_span(Span::styled(format!("{gap}{change}"), FAINT));
        }
        line
    }
}

/// One line of numbers.
pub struct Numbers {
    pub label: String,
    pub brief_label: String,
    /// The row that a click on it chooses.
    pub row: Option<Row>,
    /// Whether it only adds to the line above it.
    pub is_detail: bool,
    pub is_stale: bool,
    pub cells: Vec<Cell>,
}

impl Numbers {
    fn new(label: &str, shown: &Comparison, cell: impl Fn(&Measured) -> Cell) -> Self {
        Self {
            label: label.into(),
            brief_label: label.into(),
            row: None,
            is_detail: false,
            is_stale: shown.readiness == Readiness::Earlier,
            cells: shown
                .rows
                .iter()
                .map(|row| row.result.map_or(Cell::new("–".into(), FAINT), &cell))
                .collect(),
        }
    }

    fn fitted_gamma(scene: &Scene) -> Self {
        Self::new("fitted γ", &scene.grown, |result| {
            let Ok(fit) = &result.fit else { return Cell::new("no fit".into(), FAINT) };
            let before = scene.pinned.as_ref().and_then(|pinned| pinned.of(&result.subject));
            let change = before.and_then(|before| gamma_change(result, before, 2, "≈pin"));
            Cell { change, ..Cell::new(fit.marked(2), PLAIN) }
        })
    }

    fn ranked(row: Row, label: String, brief_label: String, ranking: &Ranking) -> Self {
        let cells = ranking.entries.iter().enumerate().map(|(index, entry)| {
            let Ok(score) = entry.score else { return Cell::new("–".into(), FAINT) };
            let is_best = ranking.is_best(index);
            let plain = if ranking.is_ranked(index) { PLAIN } else { FAINT };
            Cell {
                value: share(score.share.value),
                style: if is_best { ink(entry.subject).bold() } else { plain },
                is_best,
                change: entry.pinned.map(|pinned| clear_change(score.share, pinned.share)),
            }
        });
        let is_stale = ranking.shown.readiness == Readiness::Earlier;
        Self {
            label,
            brief_label,
            row: Some(row),
            is_detail: false,
            is_stale,
            cells: cells.collect(),
        }
    }

    /// A search's line, and then those of the peers that it reaches and the messages that it sends.
    fn of_search(scene: &Scene, search: Search) -> [Self; 3] {
        let row = Row::Search(search);
        let ranking = scene.ranking(row);
        let cursor @ RankedTtl { ttl, .. } = scene.cursor(search);
        let arrow = if cursor.is_lowered() { "↓" } else { "" };
        let name = if search == Search::Nf { "Norm. flood" } else { search.heading() };
        let (label, brief_label) = match (scene.view, search) {
            // A walk has no TTL of its own, and at equal cost no search has.
            (_, Search::Rw) | (View::Messages, _) => (name.into(), search.short().into()),
            _ => (
                format!("{name}, TTL {ttl}{arrow}"),
                format!("{} TTL {ttl}{arrow}", search.short()),
            ),
        };
        let detail = |label: &str, brief_label: &str, value: &dyn Fn(&Measured) -> f64| {
            let cell = |result: &Measured| Cell::new(three_digits(value(result)), FAINT);
            let brief_label = brief_label.into();
            Self {
                brief_label,
                row: Some(row),
                is_detail: true,
                ..Self::new(label, &scene.searched, cell)
            }
        };
        // At equal cost, a search that never sends so many messages stands at its last TTL.
        let last = scene.searched.settings.ttl;
        let peers = |result: &Measured| match ranking.reading {
            Reading::AtCost { messages, .. } => {
                let searches = result.search.as_ref();
                let estimate =
                    searches.and_then(|searches| searches[search].hits_for(messages, result.nodes));
                estimate.unwrap_or(result.hits(search, last)).value
            }
            _ => result.hits(search, ttl).value,
        };
        let messages = |result: &Measured| match ranking.reading {
            Reading::AtCost { messages, .. } => messages.min(result.messages(search, last)),
            _ => result.messages(search, ttl),
        };
        [
            Self::ranked(row, label, brief_label, &ranking),
            detail("  peers reached", "  peers", &peers),
            detail("  messages sent", "  messages", &messages),
        ]
    }
}

pub fn numbers(scene: &Scene, has_details: bool) -> Vec<Numbers> {
    let distances = scene.ranking(Row::OffTarget);
    let (label, brief_label) = match scene.earlier_size() {
        Some(nodes) => (
            format!("off target at {}", tick(nodes.into())),
            format!("off, {}", tick(nodes.into())),
        ),
        None => ("off target".into(), "off target".into()),
    };
    let mut lines = vec![
        Numbers::fitted_gamma(scene),
        Numbers::ranked(Row::OffTarget, label, brief_label, &distances),
    ];
    lines.extend(Search::ALL.into_iter().flat_map(|search| Numbers::of_search(scene, search)));
    lines.retain(|line| has_details || !line.is_detail);
    // Searches for an earlier choice of models would stand in the wrong columns.
    let subjects = |shown: &Comparison| -> Vec<_> {
        shown.rows.iter().map(|row| row.subject.clone()).collect()
    };
    if subjects(&scene.searched) != subjects(&scene.grown) {
        for line in lines.iter_mut().filter(|line| matches!(line.row, Some(Row::Search(_)))) {
            line.cells.clear();
        }
    }
    lines
}
