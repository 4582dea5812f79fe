//! One search's models as ranked bars, under a line that says who wins.

use ratatui::prelude::*;

use super::View;
use crate::base::text::{count, mean};
use crate::experiment::Subject;
use crate::measure::{Mean, Search};
use crate::tui::context::{Comparison, Standing};
use crate::tui::theme::{FAINT, KEY, ink};
use crate::tui::widgets::{Spot, Ui, bar, change, label, short_label, shorten};

pub struct Ranking<'a> {
    /// The best first.
    places: Vec<Place<'a>>,
    /// Those that cannot be ranked, each with the reason in full and in brief.
    apart: Vec<(&'a Subject, [String; 2])>,
    standing: Standing,
    view: View,
    ttl: u32,
}

struct Place<'a> {
    subject: &'a Subject,
    score: Mean,
    pinned: Option<f64>,
}

impl<'a> Ranking<'a> {
    pub fn new(
        shown: &'a Comparison,
        pinned: Option<&Comparison>,
        view: View,
        search: Search,
        ttl: u32,
    ) -> Self {
        let pinned = pinned.filter(|pinned| ttl <= pinned.settings.ttl);
        let (mut places, mut apart) = (Vec::new(), Vec::new());
        for row in &shown.rows {
            let subject = &row.subject;
            match row.result {
                Ok(result) if shown.settings.is_comparable(result) => {
                    let before = pinned.and_then(|pinned| pinned.of(subject));
                    let pinned = before.map(|before| view.score(before, search, ttl).value);
                    places.push(Place { subject, score: view.score(result, search, ttl), pinned });
                }
                Ok(result) => {
                    let (score, nodes) =
                        (mean(view.score(result, search, ttl).value), count(result.nodes));
                    apart.push((
                        subject,
                        [format!("{score} of {nodes}; M matches n, k"), format!("{score}; see M")],
                    ));
                }
                Err(remark) => apart.push((subject, [remark.into(), remark.into()])),
            }
        }
        places.sort_by(|a, b| b.score.value.total_cmp(&a.score.value));
        Self { places, apart, standing: shown.standing, view, ttl }
    }

    pub fn height(&self) -> u16 {
        1 + (self.places.len() + self.apart.len()) as u16
    }

    /// What the bars measure.
    pub fn caption(&self) -> String {
        let what =
            if self.view == View::Messages { "hits per 100 messages" } else { "peers reached" };
        let is_pinned = self.places.iter().any(|place| place.pinned.is_some());
        format!("{what} at TTL {}{}", self.ttl, if is_pinned { ", and Δ from pinned" } else { "" })
    }

    pub fn brief_caption(&self) -> String {
        let is_pinned = self.places.iter().any(|place| place.pinned.is_some());
        match self.view {
            View::Messages => format!("hits/100 msgs, TTL {}", self.ttl),
            _ if is_pinned => format!("hits at TTL {}, Δ pin", self.ttl),
            _ => format!("hits at TTL {}", self.ttl),
        }
    }

    /// Who wins, and by how much over the best of the rest, within `width`.
    fn verdict(&self, width: u16) -> Line<'static> {
        let Some(best) = self.places.first() else { return Line::default() };
        let leaders = self.places.iter().take_while(|place| place.score.ties(best.score)).count();
        let names: Vec<_> =
            self.places[..leaders].iter().map(|place| place.subject.short_name()).collect();
        let lead = self.places.get(leaders).map(|next| change(best.score.value, next.score.value));
        let lead = lead.as_deref().map(|lead| lead.trim_start_matches('+'));
        let (names, style) =
            (names.join(", "), if leaders == 1 { ink(best.subject).bold() } else { KEY });
        let next = self.places.get(leaders).map_or("", |next| next.subject.short_name());
        let choices = match (self.standing, leaders, lead) {
            (Standing::Earlier, ..) => return Line::styled("for earlier settings…", FAINT),
            (Standing::Rough, ..) => return Line::styled("≈ rough; sharpening…", FAINT),
            (_, 1, None) => vec![format!("{names} alone")],
            (_, 1, Some(lead)) => {
                vec![format!("{names} wins: {lead} over {next}"), format!("{names} wins by {lead}")]
            }
            (_, _, None) => vec!["all tie".into()],
            (_, _, Some(lead)) => vec![
                format!("{names} tie, {lead} over {next}"),
                format!("{names}: {lead} over {next}"),
                format!("{names} win by {lead}"),
                format!("{leaders} tie, {lead} ahead"),
            ],
        };
        Line::styled(fitting(&choices, width).to_owned(), style)
    }

    pub fn draw(&self, focus: &Subject, mut area: Rect, ui: &mut Ui) {
        let name = |subject: &Subject| {
            let label = if area.width < 57 { short_label } else { label };
            shorten(label(subject, subject == focus), (area.width / 3).max(9))
        };
        let subjects = self
            .places
            .iter()
            .map(|place| place.subject)
            .chain(self.apart.iter().map(|entry| entry.0));
        let names =
            subjects.clone().map(|subject| name(subject).width() as u16).max().unwrap_or(0) + 1;
        let value = |place: &Place| match self.standing {
            Standing::Rough => format!("≈{}", mean(place.score.value)),
            _ if area.width >= 40 => place.score.to_string(),
            _ => mean(place.score.value),
        };
        let gain = |place: &Place| {
            place
                .pinned
                .map_or(String::new(), |before| format!(" {}", change(place.score.value, before)))
        };
        let widest = |text: &dyn Fn(&Place) -> String| {
            self.places.iter().map(|place| text(place).chars().count()).max().unwrap_or(0)
        };
        let (values, gains) = (widest(&value) + 1, widest(&gain));
        let room = area.width.saturating_sub(names + (values + gains) as u16);

        let begin = |subject: &Subject| {
            let mut line = name(subject);
            line.push_span(" ".repeat(usize::from(names) - line.width()));
            line
        };
        let mut verdict = self.verdict(area.width.saturating_sub(1));
        verdict.spans.insert(0, " ".into());
        let mut lines = vec![verdict];
        for place in &self.places {
            let length =
                bar(place.score.value / self.places[0].score.value.max(f64::MIN_POSITIVE), room);
            let mut line = begin(place.subject);
            line.extend([
                Span::styled(format!("{length:0$}", usize::from(room)), ink(place.subject)),
                Span::styled(format!("{:>values$}", value(place)), KEY),
                Span::styled(format!("{:>gains$}", gain(place)), FAINT),
            ]);
            lines.push(line);
        }
        for (subject, reasons) in &self.apart {
            let mut line = begin(subject);
            line.push_span(Span::styled(fitting(reasons, area.width.saturating_sub(names)), FAINT));
            lines.push(line);
        }
        for (subject, row) in subjects.zip(area.rows().skip(1)) {
            ui.spots.extend(Spot::focus(subject).map(|spot| (row, spot)));
        }
        ui.lines(lines, "; z zooms", &mut area);
    }
}

/// The first of the wordings that fits in `width`, or else the last.
fn fitting(choices: &[String], width: u16) -> &str {
    let fitting = choices.iter().find(|choice| choice.chars().count() <= width.into());
    fitting.or(choices.last()).map_or("", String::as_str)
}
