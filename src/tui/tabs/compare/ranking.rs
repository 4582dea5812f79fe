//! One search's models as ranked bars, under a line that says who wins.

use ratatui::prelude::*;

use super::{View, headline};
use crate::base::text::{count, mean, percent};
use crate::experiment::{Measured, Subject};
use crate::measure::{Mean, Search, tiers};
use crate::tui::context::{Comparison, Readiness};
use crate::tui::theme::{FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{Ui, bar, clear_change, fitting, label, short_label, shorten};

/// From these widths a row has room for intervals, and for the marks of models that are not the paper's.
const WITH_INTERVALS: u16 = 39;
const WITH_FULL_NAMES: u16 = 57;

/// The columns for any model's arrow, marker and name.
const LONGEST_MODEL: u16 = 12;

/// A shorter bar shows too little.
const SHORTEST_BAR: usize = 4;

pub struct Ranking<'a> {
    /// The best first. Each tier beats those after it.
    tiers: Vec<Vec<Place<'a>>>,
    apart: Vec<Unranked<'a>>,
    readiness: Readiness,
    runs: u32,
    ttl: u32,
    /// Whether the scores are chances in percent, and not peers.
    has_copies: bool,
    /// The messages for which all are compared, if they are not compared at the TTL.
    pub cost: Option<f64>,
}

struct Place<'a> {
    subject: &'a Subject,
    score: Mean,
    hit_rate: f64,
    pinned: Option<Mean>,
}

struct Unranked<'a> {
    subject: &'a Subject,
    /// What stands in the place of its bar, from the fullest wording to the briefest.
    wordings: Vec<String>,
}

impl<'a> Ranking<'a> {
    pub fn new(
        shown: &'a Comparison,
        pinned: Option<&Comparison>,
        view: View,
        search: Search,
        ttl: u32,
    ) -> Self {
        let pinned = pinned.filter(|pinned| {
            ttl <= pinned.settings.ttl
                && pinned.settings.has_copies() == shown.settings.has_copies()
        });
        let cost = (view == View::Messages).then(|| least_cost(shown, search, ttl));
        let read = |result: &Measured| match cost {
            Some(messages) => result.success_for(search, messages),
            None => Some(result.success(search, ttl)),
        };
        let place = |result: &'a Measured| {
            // A search that never sends so many messages has reached all that it will.
            let score = read(result).unwrap_or(result.success(search, shown.settings.ttl));
            let before = pinned.and_then(|pinned| pinned.of(&result.subject));
            Place {
                subject: &result.subject,
                score,
                hit_rate: score.value / result.full_success(),
                pinned: before.and_then(read),
            }
        };
        let mut places = Vec::new();
        let mut apart = Vec::new();
        for row in &shown.rows {
            match row.result {
                Ok(result) if shown.settings.is_comparable(result) => places.push(place(result)),
                Ok(result) => apart.push(place(result).unranked(result)),
                Err(remark) => {
                    apart.push(Unranked { subject: &row.subject, wordings: vec![remark.into()] });
                }
            }
        }
        let tiers = tiers(places, |place| place.score);
        Self {
            tiers,
            apart,
            readiness: shown.readiness,
            runs: shown.settings.run_count(),
            ttl,
            has_copies: shown.settings.has_copies(),
            cost,
        }
    }

    fn places(&self) -> impl Iterator<Item = &Place<'a>> + Clone {
        self.tiers.iter().flatten()
    }

    pub fn height(&self) -> u16 {
        1 + (self.places().count() + self.apart.len()) as u16
    }

    /// Who wins, and by how much over the best of the rest, within `width`.
    fn headline(&self, width: u16) -> Span<'static> {
        match &self.tiers[..] {
            [] => Span::default(),
            _ if self.readiness == Readiness::Earlier => {
                Span::styled("for earlier settings…", FAINT)
            }
            _ if self.readiness == Readiness::Rough => Span::styled("rough; more to come…", FAINT),
            [only] if only.len() == 1 => {
                Span::styled(format!("{} alone", only[0].subject.short_name()), KEY)
            }
            _ if self.has_copies && self.places().all(|place| place.score.is_saturated) => {
                Span::styled("nearly always found", KEY)
            }
            _ if self.places().all(|place| place.score.is_saturated) => {
                let mut wordings = vec!["all reach nearly everyone", "nearly everyone reached"];
                if self.ttl > 1 {
                    wordings.insert(0, "all reach nearly everyone; the comma key lowers the TTL");
                }
                Span::styled(fitting(wordings.into_iter().map(String::from), width), KEY)
            }
            // These are estimates, whose errors no interval covers, so they name no winner.
            _ if let Some(cost) = self.cost => {
                let cost = brief(cost);
                let wordings =
                    [format!("for {cost} messages each"), format!("for {cost} messages")];
                Span::styled(fitting(wordings, width), KEY)
            }
            [_] if self.runs == 1 => Span::styled("this run: no clear lead", KEY),
            [_] => Span::styled("no clear winner", KEY),
            [leaders, rest, ..] => {
                let subjects: Vec<_> = leaders.iter().map(|place| place.subject).collect();
                let ratio = leaders[leaders.len() - 1].score.value / rest[0].score.value;
                let wordings = headline::lead(&subjects, rest[0].subject, ratio, self.runs);
                let style = if leaders.len() == 1 { ink(leaders[0].subject).bold() } else { KEY };
                Span::styled(fitting(wordings, width), style)
            }
        }
    }

    /// The columns of numbers beside the bars, which share `width` with them.
    fn columns(&self, width: usize, has_intervals: bool) -> Vec<RankingColumn> {
        let scores = self.column(KEY, |Place { score, .. }| {
            let unit = if self.has_copies { "%" } else { "" };
            if has_intervals && self.readiness == Readiness::Final && self.cost.is_none() {
                let interval = score.ci95.map(|width| format!(" ±{}", mean(width)));
                return Some(format!(
                    "{}{unit}{}",
                    mean(score.value),
                    interval.unwrap_or_default()
                ));
            }
            Some(format!("{}{unit}", brief(score.value)))
        });
        let rates = self.column(PLAIN, |place| (!self.has_copies).then(|| percent(place.hit_rate)));
        let changes = self.column(FAINT, |place| Some(clear_change(place.score, place.pinned?)));
        if scores.width + rates.width + changes.width + SHORTEST_BAR <= width {
            return vec![scores, rates, changes];
        }
        if has_intervals {
            return self.columns(width, false);
        }
        vec![scores, changes]
    }

    fn column(&self, style: Style, cell: impl Fn(&Place) -> Option<String>) -> RankingColumn {
        let padded = |place| cell(place).map_or(String::new(), |text| format!(" {text}"));
        let cells: Vec<String> = self.places().map(padded).collect();
        let width = cells.iter().map(|text| text.chars().count()).max().unwrap_or(0);
        RankingColumn { cells, width, style }
    }

    pub fn draw(&self, focus: &Subject, mut area: Rect, ui: &mut Ui) {
        let label = if area.width < WITH_FULL_NAMES { short_label } else { label };
        let name = |subject| {
            shorten(label(subject, subject == focus), (area.width / 3).max(LONGEST_MODEL))
        };
        let ranked = self.places().map(|place| place.subject);
        let subjects = ranked.chain(self.apart.iter().map(|unranked| unranked.subject));
        let names_width =
            subjects.clone().map(|subject| name(subject).width()).max().unwrap_or(0) + 1;
        let begin_row = |subject| {
            let mut line = name(subject);
            line.push_span(" ".repeat(names_width - line.width()));
            line
        };
        let width = usize::from(area.width).saturating_sub(names_width);
        let columns = self.columns(width, area.width >= WITH_INTERVALS);
        let bar_width = width.saturating_sub(columns.iter().map(|column| column.width).sum());
        let best = self.places().map(|place| place.score.value).fold(f64::MIN_POSITIVE, f64::max);

        let mut lines =
            vec![Line::from(vec![" ".into(), self.headline(area.width.saturating_sub(1))])];
        for (index, place) in self.places().enumerate() {
            let mut line = begin_row(place.subject);
            let bar = bar(place.score.value / best, bar_width as u16);
            line.push_span(Span::styled(format!("{bar:bar_width$}"), ink(place.subject)));
            for RankingColumn { cells, width, style } in &columns {
                line.push_span(Span::styled(format!("{:>width$}", cells[index]), *style));
            }
            lines.push(line);
        }
        for Unranked { subject, wordings } in &self.apart {
            let mut line = begin_row(subject);
            line.push_span(Span::styled(fitting(wordings.clone(), width as u16), FAINT));
            lines.push(line);
        }
        for (subject, row) in subjects.zip(area.rows().skip(1)) {
            ui.focus_spot(row, subject);
        }
        ui.lines(lines, "; z zooms", &mut area);
    }
}

impl<'a> Place<'a> {
    /// The row of a real overlay that does not match the models.
    fn unranked(self, result: &Measured) -> Unranked<'a> {
        let score = brief(self.score.value);
        let in_brief = percent(self.hit_rate);
        let nodes = count(result.nodes);
        let in_full = match result.searches_for_copies() {
            Some(_) => format!("{in_brief} among {nodes} peers"),
            None => format!("{score}, or {in_brief} of {nodes}"),
        };
        let wordings = vec![
            format!("{in_full}; unranked until you press M"),
            format!("{in_full}; M ranks it"),
            format!("{in_brief}, unranked; M ranks it"),
            format!("{in_brief}, unranked"),
            format!("{in_brief} unranked"),
        ];
        Unranked { subject: self.subject, wordings }
    }
}

/// The fewest messages that any of the ranked overlays sends by a TTL.
fn least_cost(shown: &Comparison, search: Search, ttl: u32) -> f64 {
    let ranked = shown.results().into_iter().filter(|result| shown.settings.is_comparable(result));
    ranked.map(|result| result.messages(search, ttl)).reduce(f64::min).unwrap_or(0.0)
}

/// One right-aligned cell for each place.
struct RankingColumn {
    cells: Vec<String>,
    width: usize,
    style: Style,
}

/// A mean with three digits, or all of its whole ones.
fn brief(value: f64) -> String {
    if value >= 99.95 { count(value.round() as u64) } else { mean(value) }
}
