//! A ranking as level bars, the best first. The longest fills its row, so a small lead shows
//! however low the scores are.

use ratatui::prelude::*;

use super::numbers::share;
use super::ranking::{Entry, Ranking, Score};
use crate::base::text::{count, mean, percent, three_digits};
use crate::experiment::{Settings, Subject};
use crate::tui::theme::{FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{Ui, bar, clear_change, fitting, label, short_label, shorten};

/// From this width a row has room for the marks of models that are not the paper's.
const WITH_FULL_NAMES: u16 = 57;
/// The columns for any model's arrow, marker and name.
const LONGEST_MODEL: u16 = 12;
/// On a shorter bar, a lead of 15% may take less than a cell.
const SHORTEST_BAR: usize = 7;
/// More numbers are shown only while they leave the bars this length.
const GOOD_BAR: usize = 16;

/// One right-aligned cell for each place.
struct Column {
    cells: Vec<String>,
    width: usize,
    style: Style,
}

impl Column {
    fn new(
        ranking: &Ranking,
        style: Style,
        cell: impl Fn(&Entry, Score) -> Option<String>,
    ) -> Self {
        let padded =
            |(entry, score)| cell(entry, score).map_or(String::new(), |text| format!(" {text}"));
        let cells: Vec<String> = ranking.places().map(padded).collect();
        let width = cells.iter().map(|text| text.chars().count()).max().unwrap_or(0);
        Self { cells, width, style }
    }
}

/// The columns of numbers beside the bars, which share `width` with them.
fn columns(ranking: &Ranking, width: usize) -> Vec<Column> {
    let exact = Column::new(ranking, KEY, |_, score| {
        let interval = score
            .mean
            .ci95
            .filter(|_| ranking.is_settled())
            .map(|width| format!(" ±{}", mean(width)));
        let value =
            if ranking.is_in_percent() { share(score.share.value) } else { mean(score.mean.value) };
        Some(value + &interval.unwrap_or_default())
    });
    let rates = Column::new(ranking, PLAIN, |_, score| {
        (!ranking.is_in_percent()).then(|| format!(" {}", percent(score.share.value)))
    });
    let changes = Column::new(ranking, FAINT, |entry, score| {
        Some(clear_change(score.mean, entry.pinned?.mean))
    });
    if exact.width + rates.width + changes.width + GOOD_BAR <= width {
        return vec![exact, changes, rates];
    }
    let brief = Column::new(ranking, KEY, |_, score| Some(in_brief(ranking, score)));
    if brief.width + changes.width + SHORTEST_BAR <= width {
        vec![brief, changes]
    } else {
        vec![brief]
    }
}

fn in_brief(ranking: &Ranking, score: Score) -> String {
    if ranking.is_in_percent() { share(score.share.value) } else { three_digits(score.mean.value) }
}

/// What stands in the place of a bar, from the fullest wording to the briefest.
fn why_unranked(ranking: &Ranking, entry: &Entry) -> Vec<String> {
    let score = match entry.score {
        Ok(score) => score,
        Err(remark) => return vec![remark.into()],
    };
    let share = percent(score.share.value);
    let nodes = count(entry.result.map_or(0, |result| result.nodes));
    let in_full = if ranking.is_in_percent() {
        format!("{share} among {nodes} peers")
    } else {
        format!("{}, or {share} of {nodes}", in_brief(ranking, score))
    };
    let Settings { fanout, params, .. } = ranking.shown.settings;
    let has_their_size = entry.result.is_some_and(|result| result.nodes == params.nodes);
    let obstacle =
        if has_their_size { format!("fan-out {fanout}") } else { format!("{nodes} peers") };
    vec![
        format!("{in_full}, with fan-out {fanout}; unranked until you press M"),
        format!("{in_full}; M ranks it"),
        format!("{obstacle}; M ranks it"),
        format!("{obstacle}; press M"),
        obstacle,
    ]
}

/// An arrow marks the `focus`, if there is one to show.
pub fn draw(ranking: &Ranking, focus: Option<&Subject>, mut area: Rect, ui: &mut Ui) {
    let label = if area.width < WITH_FULL_NAMES { short_label } else { label };
    let name = |subject| {
        shorten(label(subject, Some(subject) == focus), (area.width / 3).max(LONGEST_MODEL))
    };
    let names_width =
        ranking.entries.iter().map(|entry| name(entry.subject).width()).max().unwrap_or(0) + 1;
    let begin_row = |subject| {
        let mut line = name(subject);
        line.push_span(" ".repeat(names_width - line.width()));
        line
    };
    let width = usize::from(area.width).saturating_sub(names_width);
    let columns = columns(ranking, width);
    let bar_width = width.saturating_sub(columns.iter().map(|column| column.width).sum());
    let longest =
        ranking.places().map(|(_, score)| score.mean.value).fold(f64::MIN_POSITIVE, f64::max);

    let mut rows = Vec::new();
    for (index, (entry, score)) in ranking.places().enumerate() {
        let mut line = begin_row(entry.subject);
        let bar = bar(score.mean.value / longest, bar_width as u16);
        line.push_span(Span::styled(format!("{bar:bar_width$}"), ink(entry.subject)));
        for Column { cells, width, style } in &columns {
            line.push_span(Span::styled(format!("{:>width$}", cells[index]), *style));
        }
        rows.push((entry.subject, line));
    }
    for (_, entry) in
        ranking.entries.iter().enumerate().filter(|&(index, _)| !ranking.is_ranked(index))
    {
        let mut line = begin_row(entry.subject);
        line.push_span(Span::styled(fitting(why_unranked(ranking, entry), width as u16), FAINT));
        rows.push((entry.subject, line));
    }
    for ((subject, _), row) in rows.iter().zip(area.rows()) {
        ui.focus_spot(row, subject);
    }
    ui.lines(rows.into_iter().map(|(_, line)| line).collect(), "; z zooms", &mut area);
}
