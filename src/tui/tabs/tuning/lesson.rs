//! What the chart of one search shows, in a few lines.

use ratatui::prelude::*;

use super::curves::MeasuredCurve;
use crate::base::text::{count, percent, plural};
use crate::experiment::Settings;
use crate::experiment::tuning::{Best, Knob};
use crate::growth::Model;
use crate::tui::theme::{FAINT, PLAIN, ink};
use crate::tui::widgets::fitting;

pub const HEIGHT: u16 = 3;

pub struct Lesson<'a> {
    pub settings: &'a Settings,
    pub knob: Knob,
    pub width: u16,
}

impl Lesson<'_> {
    /// The best value for the tuned model, what it gives, and which of the others reach more.
    pub fn lines(&self, tuned: &MeasuredCurve, others: &[MeasuredCurve]) -> Vec<Line<'static>> {
        if !tuned.is_final {
            return vec![Line::styled("more runs to come…", FAINT)];
        }
        let Some(best) = tuned.best() else {
            return vec![Line::styled(format!("{} cannot grow", tuned.model), FAINT)];
        };
        let mut lines =
            vec![Line::styled(self.best_value(tuned.model, &best), ink(tuned.model).bold())];
        lines.push(Line::styled(self.outcome(&best), PLAIN));
        lines.push(Line::styled(self.rivals(&best, others), FAINT));
        lines
    }

    fn best_value(&self, model: Model, best: &Best) -> String {
        let symbol = self.knob.symbol();
        if !best.is_clear() {
            return format!("no {symbol} is clearly best");
        }
        let values = tied_values(self.knob, best);
        if best.score.is_saturated {
            return format!("at {values}");
        }
        let wordings = if self.settings.run_count() == 1 {
            [format!("best in this run of {model}: {values}"), format!("this run: {values}")]
        } else {
            [format!("best for {model}: {values}"), format!("best: {values}")]
        };
        fitting(wordings.into_iter().chain([values]), self.width)
    }

    fn outcome(&self, best: &Best) -> String {
        match (self.settings.has_copies(), best.score.is_saturated) {
            (true, true) => "nearly always found".into(),
            (true, false) => format!("{} chance to find", percent(best.score.value / 100.0)),
            (false, true) => "nearly everyone reached".into(),
            (false, false) => format!("{} peers reached", count(best.score.value.round() as u64)),
        }
    }

    /// The end of the knob's range at which the best values lie, if they lie at just one.
    pub fn limit(&self, tuned: &MeasuredCurve) -> Option<String> {
        let model = tuned.model;
        let best = tuned.best().filter(|_| tuned.is_final)?;
        let params = &self.settings.params;
        let (value, end) = match (best.reaches_low_end, best.reaches_high_end) {
            _ if best.score.is_saturated => return None,
            (true, false) => (best.lowest_tied, self.knob.low_end(params, best.lowest_tied)),
            (false, true) => {
                (best.highest_tied, self.knob.high_end(model, params, best.highest_tied))
            }
            _ => return None,
        };
        if !end.starts_with("the ") {
            return Some(end.into());
        }
        Some(fitting(
            [
                format!("{} is {end}", self.knob.show(value)),
                format!("({end})"),
                format!("({})", end.trim_start_matches("the ")),
            ],
            self.width,
        ))
    }

    /// The other models whose best beats the tuned model's.
    fn rivals(&self, best: &Best, others: &[MeasuredCurve]) -> String {
        if others.iter().any(|other| !other.is_final) {
            return "other models to come…".into();
        }
        let is_ahead =
            |other: &&MeasuredCurve| other.best().is_some_and(|own| own.score.beats(best.score));
        let names: Vec<_> =
            others.iter().filter(is_ahead).map(|other| other.model.name()).collect();
        if names.is_empty() {
            return String::new();
        }
        let [one, several] =
            if self.settings.has_copies() { ["finds", "find"] } else { ["reaches", "reach"] };
        let verb = if names.len() == 1 { one } else { several };
        let listed = names.join(", ");
        let others = plural(names.len() as u64, "other");
        if self.settings.run_count() == 1 {
            let wordings = [listed, others].map(|who| format!("this run: {who} ahead"));
            return fitting(wordings, self.width);
        }
        fitting([listed, others].map(|who| format!("{who} {verb} more")), self.width)
    }
}

/// `γ = 4`, or `γ 4 to 6` if other values tie with the best.
pub fn tied_values(knob: Knob, best: &Best) -> String {
    let symbol = knob.symbol();
    let lowest = knob.show(best.lowest_tied);
    if best.lowest_tied == best.highest_tied {
        return format!("{symbol} = {lowest}");
    }
    format!("{symbol} {lowest} to {}", knob.show(best.highest_tied))
}
