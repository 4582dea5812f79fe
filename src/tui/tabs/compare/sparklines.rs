//! Degree histograms as bars on common log–log axes. ratatui's `Sparkline` would drop the degrees
//! past its width and draw the rare ones blank, which is the whole tail.

use std::ops::{Range, RangeInclusive};

use ratatui::prelude::*;

use crate::base::text::tick;
use crate::graph::Histogram;
use crate::theory::Target;
use crate::tui::theme::FAINT;
use crate::tui::widgets::rising_bar;

/// Up to this width, only powers of ten are labelled between the ends.
const FEW_TICKS_WIDTH: u16 = 24;

/// The columns and the scale that several histograms share.
pub struct Sparklines {
    /// The degrees in each column.
    columns: Vec<RangeInclusive<u32>>,
    /// The target's level in each column.
    target: Vec<Option<f64>>,
    /// The logarithms of the least and the greatest share.
    levels: Range<f64>,
}

impl Sparklines {
    /// Spreads the degrees over `width` columns. If the cutoff is the highest, it has the last to
    /// itself.
    pub fn new(histograms: &[&Histogram], cutoff: u32, target: Option<Target>, width: u16) -> Self {
        let degrees =
            || histograms.iter().flat_map(|histogram| histogram.bins()).map(|&(degree, _)| degree);
        let lowest = degrees().filter(|&degree| degree > 0).min().unwrap_or(1);
        let highest = degrees().max().unwrap_or(1).max(lowest);
        let piled = highest == cutoff && lowest < cutoff;
        let spread = width - u16::from(piled);
        let end = if piled { f64::from(highest) } else { f64::from(highest) + 1.0 };
        let edge = |column: u16| {
            let ratio = (end / f64::from(lowest)).powf(f64::from(column) / f64::from(spread));
            (f64::from(lowest) * ratio + 1e-6) as u32
        };
        let mut columns: Vec<_> = (0..spread)
            .map(|column| edge(column)..=edge(column).max(edge(column + 1) - 1))
            .collect();
        if piled {
            columns.push(cutoff..=cutoff);
        }

        let wanted = |degrees: &RangeInclusive<u32>| {
            let target = target?;
            let (from, to) = degrees.clone().into_inner();
            let allowed = target.params().k..=target.params().m;
            let middle = (f64::from(from) * f64::from(to)).sqrt().round() as u32;
            allowed.contains(&middle).then(|| target.law().share(middle).ln())
        };
        let mut lines =
            Self { target: columns.iter().map(wanted).collect(), columns, levels: 0.0..0.0 };
        let levels = || histograms.iter().flat_map(|histogram| lines.levels(histogram)).flatten();
        lines.levels = levels().fold(0.0, f64::min)..levels().fold(f64::MIN, f64::max);
        lines
    }

    /// For each column with any peers, the logarithm of their share per degree.
    fn levels(&self, histogram: &Histogram) -> impl Iterator<Item = Option<f64>> {
        let total = histogram.total() as f64;
        self.columns.iter().map(move |degrees| {
            let from = *degrees.start();
            let to = *degrees.end();
            let count = histogram.count(from, to);
            (count > 0).then(|| (count as f64 / total / f64::from(to - from + 1)).ln())
        })
    }

    /// The height of a level among `steps`, from 1 for the least that occurs.
    fn height(&self, level: f64, steps: u16) -> i32 {
        let fraction =
            1.0 - (self.levels.end - level) / (self.levels.end - self.levels.start).max(1e-9);
        1 + (f64::from(steps.saturating_sub(1)) * fraction.clamp(0.0, 1.0)).round() as i32
    }

    pub fn draw(&self, histogram: &Histogram, style: Style, area: Rect, buffer: &mut Buffer) {
        self.bars(self.levels(histogram), style, area, buffer);
    }

    pub fn draw_target(&self, area: Rect, buffer: &mut Buffer) {
        self.bars(self.target.iter().copied(), FAINT, area, buffer);
    }

    fn bars(
        &self,
        levels: impl Iterator<Item = Option<f64>>,
        style: Style,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        for (level, column) in levels.zip(area.columns()) {
            let eighths = level.map_or(0, |level| self.height(level, 8 * area.height));
            rising_bar(eighths, style, column, buffer);
        }
    }

    /// The lowest and the highest degree.
    pub fn ends(&self) -> [u32; 2] {
        [*self.columns[0].start(), *self.columns[self.columns.len() - 1].end()]
    }

    /// Labels the first and the last degree, and round ones between.
    pub fn ticks(&self, row: Rect, buffer: &mut Buffer) {
        if row.is_empty() {
            return;
        }
        let [first, last] = self.ends();
        let name = |degree: u32| {
            if degree.is_multiple_of(1000) { tick(degree.into()) } else { degree.to_string() }
        };
        let end = row.right().saturating_sub(name(last).len() as u16).max(row.x);
        buffer.set_stringn(end, row.y, name(last), row.width.into(), FAINT);

        let multiples: &[u32] = if row.width > FEW_TICKS_WIDTH { &[1, 2, 5] } else { &[1] };
        let round = (0..7)
            .flat_map(|power| multiples.iter().map(move |multiple| multiple * 10u32.pow(power)));
        let mut free = row.x;
        for degree in [first].into_iter().chain(round.filter(|&degree| first < degree)) {
            let column = self.columns.iter().position(|degrees| degrees.contains(&degree));
            let start = row.x + column.unwrap_or(0) as u16;
            let text = name(degree);
            if degree < last && start >= free && start + (text.len() as u16) < end {
                free = start + text.len() as u16 + 2;
                buffer.set_string(start, row.y, text, FAINT);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_peer_in_the_tail_shows_and_the_cutoff_has_its_own_bar() {
        let histogram = Histogram::from_iter([(2, 1_000_000), (900, 1), (1000, 5000)]);
        let area = Rect::new(0, 0, 30, 1);
        let lines = Sparklines::new(&[&histogram], 1000, None, 30);
        let mut buf = Buffer::empty(area);
        lines.draw(&histogram, Style::new(), area, &mut buf);
        let drawn: String = buf.content.iter().map(buffer::Cell::symbol).collect();
        assert!(drawn.starts_with('█') && drawn.ends_with("▁▆"), "{drawn}");
    }
}
