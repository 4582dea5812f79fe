//! What the chart of one search shows, in three lines.

use ratatui::prelude::*;

use super::curves::MeasuredCurve;
use crate::base::text::{mean, plural};
use crate::experiment::Settings;
use crate::experiment::tuning::{Best, Knob};
use crate::growth::Model;
use crate::tui::tabs::SATURATED;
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
            return vec![Line::styled("≈ rough; sharpening…", FAINT)];
        }
        let Some(best) = tuned.best() else {
            return vec![Line::styled(format!("{} cannot grow", tuned.model), FAINT)];
        };
        vec![
            Line::styled(self.best_value(tuned.model, &best), ink(tuned.model).bold()),
            Line::styled(self.outcome(tuned.model, &best), PLAIN),
            Line::styled(self.rivals(&best, others), FAINT),
        ]
    }

    fn best_value(&self, model: Model, best: &Best) -> String {
        let symbol = self.knob.symbol();
        if !best.is_clear() {
            return format!("no {symbol} is clearly best");
        }
        let values = tied_values(self.knob, best);
        let wordings = if self.settings.run_count() == 1 {
            [format!("best of {model}'s overlays: {values}"), format!("this run: {values}")]
        } else {
            [format!("best for {model}: {values}"), format!("best: {values}")]
        };
        fitting(wordings.into_iter().chain([values]), self.width)
    }

    fn outcome(&self, model: Model, best: &Best) -> String {
        let hits = format!("{} peers", mean(best.score.value));
        let params = &self.settings.params;
        if best.score.value >= SATURATED * f64::from(params.nodes - 1) {
            let wordings = ["it reaches 99%; the , key lowers the TTL", "≥99%; lower the TTL"];
            return fitting(wordings.map(String::from), self.width);
        }
        let end = match (best.reaches_low_end, best.reaches_high_end) {
            (true, false) => self.knob.low_end(params, best.lowest_tied),
            (false, true) => self.knob.high_end(model, params, best.highest_tied),
            _ => return format!("{hits} reached"),
        };
        let is_range = best.lowest_tied < best.highest_tied;
        let joint = match (is_range, best.reaches_low_end) {
            (false, _) => "at",
            (true, true) => "from",
            (true, false) => "up to",
        };
        fitting(
            [
                format!("{hits}, {joint} {end}"),
                format!("{joint} {end}"),
                format!("{joint} {}", end.trim_start_matches("the ")),
            ],
            self.width,
        )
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
        let verb = if names.len() == 1 { "reaches" } else { "reach" };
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
