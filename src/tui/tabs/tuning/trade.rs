//! What a cutoff buys and what it costs: a table by cutoff, and the answer in words.

use ratatui::prelude::*;

use super::curves::MeasuredCurve;
use crate::base::text::{count, duration, mean, three_digits};
use crate::experiment::Settings;
use crate::experiment::tuning::{Best, Knob};
use crate::measure::Mean;
use crate::tui::theme::{FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{Ui, wrap};

/// The rows of the table, with its headings.
pub const TABLE_HEIGHT: u16 = 4;

const LABELS: [&str; 4] =
    ["cutoff m", "peers a flood reaches", "load on the busiest", "time to broadcast"];
const LABEL_WIDTH: usize = 21;
const COLUMN_WIDTH: usize = 8;

/// The answer names a cutoff at least so many times the best, unless the present one is higher.
const CLEARLY_HIGHER: f64 = 3.0;

/// One model's three curves over the cutoffs.
pub struct Trade<'a> {
    pub settings: &'a Settings,
    pub hits: &'a MeasuredCurve<'a>,
    pub load: &'a MeasuredCurve<'a>,
    pub time: &'a MeasuredCurve<'a>,
}

impl Trade<'_> {
    fn present(&self) -> f64 {
        self.settings.params.m.into()
    }

    fn cutoffs(&self) -> impl Iterator<Item = f64> {
        self.time.points.iter().map(|&(cutoff, _)| cutoff)
    }

    /// The cutoff with the quickest broadcast, once all are measured.
    fn quickest(&self) -> Option<Best> {
        if self.time.is_final { self.time.best() } else { None }
    }

    /// The cutoff to hold against the quickest.
    fn higher_than(&self, quickest: &Best) -> Option<f64> {
        if self.present() > quickest.value && self.time.at(self.present()).is_some() {
            return Some(self.present());
        }
        let higher = || self.cutoffs().filter(|&cutoff| cutoff > quickest.value);
        higher().find(|&cutoff| cutoff >= CLEARLY_HIGHER * quickest.value).or(higher().last())
    }

    /// The cutoffs that the answer names, and of the others as many as fit, spread out.
    fn columns(&self, most: usize) -> Vec<f64> {
        let quickest = self.quickest();
        let named = [
            Some(self.present()),
            quickest.map(|best| best.value),
            quickest.and_then(|best| self.higher_than(&best)),
        ];
        let mut columns: Vec<f64> = self.cutoffs().collect();
        while columns.len() > most {
            // The gap that dropping a column leaves. High cutoffs matter less, so they go sooner.
            let gap = |index: usize| {
                let below = columns[index.saturating_sub(1)];
                let above = columns.get(index + 1).unwrap_or(&columns[index]);
                (above / below).ln() / columns[index].sqrt()
            };
            let spare = (0..columns.len()).filter(|&index| !named.contains(&Some(columns[index])));
            let Some(dropped) = spare.min_by(|&a, &b| gap(a).total_cmp(&gap(b))) else { break };
            columns.remove(dropped);
        }
        columns
    }

    pub fn draw_table(&self, area: &mut Rect, ui: &mut Ui) {
        let room = usize::from(area.width).saturating_sub(LABEL_WIDTH);
        let columns = self.columns(room / COLUMN_WIDTH);
        let width = (room / columns.len().max(1)).min(2 * COLUMN_WIDTH);
        let quickest = self.quickest().filter(Best::is_clear).map(|best| best.value);
        let mut lines =
            LABELS.map(|label| Line::from(Span::styled(format!("{label:LABEL_WIDTH$}"), FAINT)));
        for cutoff in columns {
            let (mark, style) = if quickest == Some(cutoff) {
                ("★ ", ink(self.time.model).bold())
            } else if cutoff == self.present() {
                ("now ", KEY)
            } else {
                ("", PLAIN)
            };
            let cell = |curve: &MeasuredCurve, show: fn(f64) -> String| {
                curve.at(cutoff).map_or("…".into(), |reading| show(reading.value))
            };
            let cells = [
                format!("{mark}{}", count(cutoff as u64)),
                cell(self.hits, three_digits),
                cell(self.load, three_digits),
                cell(self.time, |seconds| duration(1000.0 * seconds)),
            ];
            for (line, cell) in lines.iter_mut().zip(cells) {
                line.push_span(Span::styled(format!("{cell:>width$}"), style));
            }
        }
        ui.lines(lines.into(), "", area);
    }

    /// Which cutoff to use, and what a higher one would do.
    pub fn answer(&self, width: u16) -> Vec<Line<'static>> {
        if !(self.hits.is_final && self.load.is_final && self.time.is_final) {
            return wrap(
                "",
                "These are first runs. The answer follows when all are in…",
                FAINT,
                width,
            );
        }
        let Some(quickest) = self.quickest() else { return Vec::new() };
        let advice = self.advice(&quickest);
        let mut lines = wrap("", &advice, ink(self.time.model).bold(), width);
        if let Some(price) =
            self.higher_than(&quickest).and_then(|higher| self.price(quickest.value, higher))
        {
            lines.extend(wrap("", &price, PLAIN, width));
        }
        lines
    }

    fn advice(&self, quickest: &Best) -> String {
        let message = self.settings.broadcast.message;
        if !quickest.is_clear() {
            return format!("No cutoff is clearly the quickest for {message}.");
        }
        let show = |cutoff| Knob::Cutoff.show(cutoff);
        let runs = if self.settings.run_count() == 1 { "In this run, " } else { "" };
        let mut ties = String::new();
        if quickest.lowest_tied < quickest.highest_tied {
            ties =
                format!("; {} to {} tie", show(quickest.lowest_tied), show(quickest.highest_tied));
        }
        format!(
            "★ {runs}m = {} gets {message} to every peer the soonest{ties}.",
            show(quickest.value)
        )
    }

    /// What changes from the cutoff `low` to `high`.
    fn price(&self, low: f64, high: f64) -> Option<String> {
        let times = |curve: &MeasuredCurve| Some(times_as(curve.at(high)?, curve.at(low)?));
        Some(format!(
            "With m = {}, a flood reaches {} many peers. The busiest peers send {} many messages, and a \
             broadcast takes {} long.",
            Knob::Cutoff.show(high),
            times(self.hits)?,
            times(self.load)?,
            times(self.time)?
        ))
    }
}

/// The start of "5.1 times as many", or of "about as many" if chance could explain the difference.
fn times_as(value: Mean, base: Mean) -> String {
    let ratio = value.value / base.value;
    match ratio {
        _ if value.ties(base) || !ratio.is_finite() => "about as".into(),
        9.95.. => format!("{} times as", count(ratio.round() as u64)),
        1.15.. => format!("{ratio:.1} times as"),
        _ => format!("{} times as", mean(ratio)),
    }
}
