//! What a cutoff buys and what it costs: a table by cutoff, and the answer in words.

use ratatui::prelude::*;

use super::change::{Change, LONG, MANY, OFTEN, compared};
use super::curves::MeasuredCurve;
use crate::base::text::{duration, listed, percent, three_digits};
use crate::experiment::tuning::{Best, Knob};
use crate::experiment::{Criterion, Settings};
use crate::growth::Model;
use crate::io::figures::{Pen, Series, Stroke};
use crate::measure::Mean;
use crate::theory::Params;
use crate::tui::theme::{FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{Panel, Ui, take_last_rows, wrap};

const LABELS: [&str; 4] = [
    "cutoff m",
    "peers reached by a search",
    "hubs' messages per query",
    "time to broadcast to all",
];
const LABEL_WIDTH: usize = 25;

/// The answer mostly takes so many lines on a small screen.
const ANSWER_HEIGHT: u16 = 4;

/// With fewer rows left for the charts, the table gives way to them. The price of another cutoff does so sooner.
const LEAST_CHART_HEIGHT: u16 = 7;
const AIRY_CHART_HEIGHT: u16 = 10;

/// The answer holds the quickest cutoff against one at least so many times as high.
const CLEARLY_HIGHER: f64 = 2.0;

/// The cutoff with the quickest broadcast, once all are measured and if it stands out.
fn quickest(time: &MeasuredCurve) -> Option<Best> {
    if time.is_final { time.best().filter(Best::is_clear) } else { None }
}

/// The mark of that cutoff in the chart of the time.
pub fn star(time: &MeasuredCurve) -> Option<Series> {
    let cutoff = quickest(time)?.value;
    let point = time.series().points.into_iter().find(|point| point.x == cutoff)?;
    let label = format!("quickest for {}", time.model.name());
    Some(Series::new(label, Pen { marker: '★', ..time.model.into() }, Stroke::Points, [point]))
}

/// Random links give no peer many links, so their curve is level above some cutoff. Of the cutoffs
/// there, this keeps only the first, the last, and those that the answer may name, given the tuned
/// model's `time`.
pub fn keep_for_the_yardstick(cutoffs: &mut Vec<f64>, params: &Params, time: &MeasuredCurve) {
    /// Among a million peers, hardly any accepts more than so many times a joiner's mean links.
    const MOST_ACCEPTED: f64 = 15.0;
    let joiners = params.joiners();
    let highest_degree = f64::from(joiners.largest_size()) + MOST_ACCEPTED * joiners.mean();
    let is_level = |cutoff: f64| cutoff >= highest_degree;
    let mut kept = vec![f64::from(params.m)];
    kept.extend(cutoffs.iter().find(|&&cutoff| is_level(cutoff)));
    kept.extend(cutoffs.last());
    kept.extend(quickest(time).map(|best| best.value));
    // Below 3k, growth can reach a dead end.
    let lowest = f64::from(3 * params.k);
    cutoffs.retain(|&cutoff| kept.contains(&cutoff) || (cutoff >= lowest && !is_level(cutoff)));
}

/// One model's three curves over the cutoffs.
pub struct Trade<'a> {
    pub settings: &'a Settings,
    pub hits: &'a MeasuredCurve<'a>,
    pub load: &'a MeasuredCurve<'a>,
    pub time: &'a MeasuredCurve<'a>,
    /// The same three for random links.
    pub random: [&'a MeasuredCurve<'a>; 3],
}

impl Trade<'_> {
    /// Draws the panel at the bottom of `area`, and takes those rows from it.
    pub fn draw(&self, panel: Panel, area: &mut Rect, ui: &mut Ui) {
        let width = area.width - 4;
        let mut lines = self.answer(width);
        let mut height = ANSWER_HEIGHT.max(lines.len() as u16) + 2;
        if area.height >= height + LABELS.len() as u16 + LEAST_CHART_HEIGHT {
            lines.splice(..0, self.table(width));
            height += LABELS.len() as u16;
        }
        let price = self.price().map(|price| wrap("", &price, PLAIN, width)).unwrap_or_default();
        if area.height >= lines.len() as u16 + price.len() as u16 + 2 + AIRY_CHART_HEIGHT {
            lines.extend(price);
            height = height.max(lines.len() as u16 + 2);
        }
        let mut inner = panel.draw(take_last_rows(area, height), ui);
        ui.lines(lines, "", &mut inner);
    }

    fn present(&self) -> f64 {
        self.settings.params.m.into()
    }

    fn cutoffs(&self) -> impl Iterator<Item = f64> {
        self.time.points.iter().map(|&(cutoff, _)| cutoff)
    }

    /// The cutoff to hold against the quickest: a clearly higher one, and the present one if that is.
    fn rival(&self, quickest: f64) -> Option<f64> {
        let present = self.cutoffs().filter(|&cutoff| cutoff == self.present());
        let others = || self.cutoffs().filter(|&cutoff| cutoff != quickest);
        let higher = present.chain(others()).find(|&cutoff| cutoff >= CLEARLY_HIGHER * quickest);
        higher.or(others().find(|&cutoff| cutoff == self.present())).or(others().last())
    }

    /// The cutoffs that the answer names, and of the others as many as make `most`.
    fn columns(&self, most: usize) -> Vec<f64> {
        let quickest = quickest(self.time).map(|best| best.value);
        let named =
            [Some(self.present()), quickest, quickest.and_then(|cutoff| self.rival(cutoff))];
        let mut columns: Vec<f64> = self.cutoffs().collect();
        while columns.len() > most {
            // A column is worth as much as the gap that it would leave. Few users consider cutoffs in
            // the thousands, so those go before 20 does, although their gaps are wider.
            let worth = |index: usize| {
                let below = columns[index.saturating_sub(1)];
                let above = columns.get(index + 1).unwrap_or(&columns[index]);
                let gap = (above / below).ln();
                gap / columns[index].sqrt()
            };
            let spare = (0..columns.len()).filter(|&index| !named.contains(&Some(columns[index])));
            let Some(dropped) = spare.min_by(|&a, &b| worth(a).total_cmp(&worth(b))) else { break };
            columns.remove(dropped);
        }
        columns
    }

    /// A cutoff's cell for each of [`LABELS`], and their style.
    fn column(&self, cutoff: f64) -> ([String; 4], Style) {
        let mut heading = Knob::Cutoff.show(cutoff);
        let mut style = PLAIN;
        if quickest(self.time).is_some_and(|best| best.value == cutoff) {
            heading = format!("★ {heading}");
            style = ink(self.time.model).bold();
        } else if cutoff == self.present() {
            heading = format!("▸{heading}");
            style = KEY;
        }
        let cell = |curve: &MeasuredCurve, show: fn(f64) -> String| {
            let missing = if curve.is_final { "-" } else { "…" };
            curve.at(cutoff).map_or(missing.into(), |reading| show(reading.value))
        };
        let chance = |value: f64| percent(value / 100.0);
        let cells = [
            heading,
            cell(self.hits, if self.settings.has_copies() { chance } else { three_digits }),
            cell(self.load, three_digits),
            cell(self.time, duration),
        ];
        (cells, style)
    }

    fn table(&self, width: u16) -> [Line<'static>; 4] {
        let room = usize::from(width).saturating_sub(LABEL_WIDTH);
        let cells = self.cutoffs().flat_map(|cutoff| {
            let (cells, _) = self.column(cutoff);
            cells
        });
        let narrowest = cells.map(|cell| cell.chars().count()).max().unwrap_or(0).max(6) + 2;
        let columns = self.columns(room / narrowest);
        let width = (room / columns.len().max(1)).min(2 * narrowest);
        let mut labels = LABELS;
        if self.settings.has_copies() {
            labels[1] = "chance to find the item";
        }
        let mut lines =
            labels.map(|label| Line::from(Span::styled(format!("{label:LABEL_WIDTH$}"), FAINT)));
        for (cells, style) in columns.into_iter().map(|cutoff| self.column(cutoff)) {
            for (line, cell) in lines.iter_mut().zip(cells) {
                line.push_span(Span::styled(format!("{cell:>width$}"), style));
            }
        }
        lines
    }

    fn is_final(&self) -> bool {
        self.hits.is_final && self.load.is_final && self.time.is_final
    }

    /// Which cutoff to use, and whether the model is better than random links there.
    fn answer(&self, width: u16) -> Vec<Line<'static>> {
        if !self.is_final() {
            let wait =
                "These numbers are from the first run. The advice follows when all runs are done…";
            return wrap("", wait, FAINT, width);
        }
        if let Some(failure) = self.time.failure.filter(|_| self.time.points.is_empty()) {
            return wrap("", &format!("There is no advice: {failure}."), FAINT, width);
        }
        let quickest = quickest(self.time);
        let style = if quickest.is_some() { ink(self.time.model).bold() } else { KEY };
        let mut lines = wrap("", &self.advice(quickest), style, width);
        if self.random.iter().any(|curve| !curve.is_final) {
            lines.push(Line::styled("The comparison with random links is to come…", FAINT));
        } else if let Some(verdict) =
            self.against_random(quickest.map_or(self.present(), |best| best.value))
        {
            lines.extend(wrap("", &verdict, PLAIN, width));
        }
        lines
    }

    fn advice(&self, quickest: Option<Best>) -> String {
        let case = format!(
            "{} if {}",
            self.settings.broadcast.message,
            self.settings.transfer().assumption()
        );
        let Some(quickest) = quickest else {
            return format!("No cutoff is clearly the quickest for {case}.");
        };
        let [best, lowest] = [quickest.value, quickest.lowest_tied].map(|m| Knob::Cutoff.show(m));
        let runs = if self.settings.run_count() == 1 { "In this run, " } else { "" };
        let advice = format!("★ {runs}m = {best} is quickest for {case}.");
        if quickest.lowest_tied < quickest.value {
            return format!("{advice} m = {lowest} is not clearly slower, and has less load.");
        }
        advice
    }

    /// What the model gains and loses against random links with the same cutoff.
    fn against_random(&self, cutoff: f64) -> Option<String> {
        let model = self.time.model;
        if model == Model::Random {
            return Some(
                "Random links are the yardstick. Tune another model to compare it with them."
                    .into(),
            );
        }
        let Criterion::Hits { ttl, .. } = self.hits.criterion else { return None };
        let own = [self.hits, self.load, self.time];
        let readings =
            std::array::from_fn(|index| own[index].at(cutoff).zip(self.random[index].at(cutoff)));
        let [hits, load, time] = self.changes(readings)?;
        // Few peers have the highest degree among random links, so their load is the least certain.
        let caveat =
            if load.is_gain || load.is_loss { "" } else { " The hubs' load is too close to call." };
        let mut changes = vec![hits, load, time];
        // At the same TTL, a search that reaches more peers pays for them.
        let messages = self.hits.messages_at(cutoff).zip(self.random[0].messages_at(cutoff))?;
        changes.push(Change::of_cost(
            format!("a search takes {} messages", compared(messages, MANY)),
            messages,
        ));
        let words = |is_wanted: fn(&&Change) -> bool| {
            listed(
                &changes.iter().filter(is_wanted).map(|change| &change.words).collect::<Vec<_>>(),
            )
        };
        let gains = words(|change| change.is_gain);
        let losses = words(|change| change.is_loss);
        let outcome = match (gains.is_empty(), losses.is_empty()) {
            (true, true) => "nothing clearly changes".into(),
            (true, false) => format!("nothing is gained, and {losses}"),
            (false, true) => format!("{gains}, with no clear loss"),
            (false, false) => format!("{gains}, but {losses}"),
        };
        Some(format!(
            "With {model} instead of random links at m = {} and TTL {ttl}, {outcome}.{caveat}",
            Knob::Cutoff.show(cutoff)
        ))
    }

    /// What another cutoff than the quickest would do.
    fn price(&self) -> Option<String> {
        let base = quickest(self.time).filter(|_| self.is_final())?.value;
        let other = self.rival(base)?;
        let changes = self.changes(
            [self.hits, self.load, self.time].map(|curve| curve.at(other).zip(curve.at(base))),
        )?;
        let [base, other] = [base, other].map(|cutoff| Knob::Cutoff.show(cutoff));
        Some(format!(
            "At m = {other} instead of {base}, {}.",
            listed(&changes.map(|change| change.words))
        ))
    }

    /// How the hits, the load and the time differ, given each as a value and its base.
    fn changes(&self, [hits, load, time]: [Option<(Mean, Mean)>; 3]) -> Option<[Change; 3]> {
        let search = if self.settings.has_copies() {
            format!("a search succeeds {}", compared(hits?, OFTEN))
        } else {
            format!("a search reaches {} peers", compared(hits?, MANY))
        };
        Some([
            Change::of_benefit(search, hits?),
            Change::of_cost(
                format!("the busiest peers send {} messages", compared(load?, MANY)),
                load?,
            ),
            Change::of_cost(format!("a broadcast takes {}", compared(time?, LONG)), time?),
        ])
    }
}
